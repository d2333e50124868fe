//! Where a solution ends, with errors from two [twins](super::errors), since one may cross the solution just at the end.

use std::ops::ControlFlow;

use super::errors::{LARGEST_ERROR, SAME_TIME};
use super::{Accuracy, Checkpoints, Discrepancy, Ending, Flow, Outcome};
use crate::expr::Expr;
use crate::model::System;
use crate::numerics::{Number, Numbers};

const TOLERANCE: f64 = 1e-12;
/// How much looser the twins' tolerances are.
const LOOSENINGS: [f64; 2] = [100.0, 20.0];
/// A value below this may have underflowed.
const SMALLEST: f64 = 1e-280;

pub(crate) struct FinalState {
    pub outcome: Outcome,
    pub time: Number,
    /// None if errors grow too large to be estimated.
    pub state: Option<Vec<Number>>,
    /// The ends of its steps.
    pub times: Vec<f64>,
    pub course: Course,
}

/// A solution and its twins, with places from which they can be taken up again. A search along the time so pays for
/// the whole way only once.
pub(crate) struct Course {
    identity: Identity,
    flows: [Flow; 3],
    stations: Vec<Station>,
}

/// The equations, and then the numbers in them, the start and its time.
type Identity = (Vec<Expr>, Vec<Number>);

/// Of the solution, and then of its twins.
#[derive(Clone)]
struct Station {
    times: [f64; 3],
    states: [Vec<f64>; 3],
    /// The largest size of each variable so far.
    sizes: Vec<f64>,
}

/// The number with this index as a twin has it. The two lie on opposite sides, but the second takes turns, so that
/// errors which cancel in one add up in the other.
fn shifted(twin: usize, index: usize, x: &Number) -> f64 {
    x.value + x.error() * if twin == 0 || index % 2 == 1 { 1.0 } else { -1.0 }
}

fn compile(system: &System) -> [Flow; 3] {
    let accuracy = Accuracy { relative: TOLERANCE, ..Accuracy::default() };
    let compile = |system: &System| Flow::careful(system, &[], accuracy).with_long_steps();
    let flow = compile(system);
    let [first, second] = [(0, 1.0), (1, -1.0)].map(|(twin, side)| {
        let is_uncertain = |x: &Number| x.error() > 8.0 * f64::EPSILON * x.value.abs();
        let numbers = system.numbers.0.iter().enumerate().map(|(index, (&symbol, x))| {
            (symbol, if is_uncertain(x) { Number::double(shifted(twin, index, x)) } else { x.clone() })
        });
        let numbers = Numbers(numbers.collect());
        let own = (numbers != system.numbers).then(|| compile(&System { numbers, ..system.clone() }));
        own.as_ref().unwrap_or(&flow).twin(LOOSENINGS[twin], side)
    });
    [flow, first, second]
}

impl Station {
    fn new(start: &[Number], from: &Number) -> Self {
        // A start that is zero within its error is taken as zero.
        let state = |twin: usize| {
            let first =
                |(index, x): (usize, &Number)| if x.value == 0.0 { 0.0 } else { shifted(twin, index, x) };
            start.iter().enumerate().map(first).collect()
        };
        Self {
            times: [from.value, shifted(0, 0, from), shifted(1, 0, from)],
            states: [start.iter().map(|x| x.value).collect(), state(0), state(1)],
            sizes: start.iter().map(|x| x.value.abs()).collect(),
        }
    }

    /// One for each of the solution's `states` that both twins have `passed`. A value that has underflowed cannot be taken up.
    fn after(&self, states: Vec<(f64, Vec<f64>)>, passed: [Vec<Vec<f64>>; 2]) -> Vec<Self> {
        let ([first, second], mut sizes) = (passed, self.sizes.clone());
        let station = |(((time, state), first), second): (((f64, Vec<f64>), _), _)| {
            sizes.iter_mut().zip(&state).for_each(|(size, x)| *size = size.max(x.abs()));
            let is_whole = state.iter().zip(&sizes).all(|(x, &size)| size == 0.0 || x.abs() > SMALLEST);
            is_whole.then(|| Self { times: [time; 3], states: [state, first, second], sizes: sizes.clone() })
        };
        states.into_iter().zip(first).zip(second).filter_map(station).collect()
    }
}

impl Course {
    /// The last station on the way to the time `until`.
    fn station_before(&self, from: f64, until: f64) -> Option<&Station> {
        let is_on_the_way =
            |station: &Station| (0.0..1.0).contains(&((station.times[0] - from) / (until - from)));
        self.stations[..self.stations.partition_point(is_on_the_way)].last()
    }
}

/// The twins also start within the errors of the start, the times and the parameters. None if they stray, or do not
/// fail alike. One of the `known` courses may spare most of the way.
pub(crate) fn final_state<'a>(
    system: &System,
    start: &[Number],
    [from, until]: &[Number; 2],
    known: impl Iterator<Item = &'a Course>,
) -> Option<FinalState> {
    let symbols = system.rates.iter().flat_map(|rate| rate.symbols());
    let numbers = symbols.filter_map(|symbol| system.numbers.0.get(&symbol)).chain(start).chain([from]);
    let identity = (system.rates.clone(), numbers.cloned().collect());
    let resumed = known
        .filter(|course| course.identity == identity)
        .filter_map(|course| Some((course, course.station_before(from.value, until.value)?)))
        .max_by(|a, b| (a.1.times[0] - from.value).abs().total_cmp(&(b.1.times[0] - from.value).abs()));
    let (mut flows, station) = match resumed {
        Some((course, station)) => (course.flows.clone(), station.clone()),
        None => (compile(system), Station::new(start, from)),
    };
    let (mut checkpoints, mut times) = (Checkpoints::new(&station.states[0], station.times[0]), Vec::new());
    checkpoints.sizes.clone_from(&station.sizes);
    let fine = flows[0].run(&station.states[0], [station.times[0], until.value], None, &mut |step| {
        let state = &step.point(step.to, start.len())[..start.len()];
        checkpoints.add_unless_abrupt(step, state, until.value - from.value);
        times.push(step.to);
        ControlFlow::Continue(())
    });
    // A twin that has strayed on the way may come to the same wrong end. Close to a failure, every twin strays.
    if fine.outcome != Outcome::Reached {
        checkpoints.states.clear();
    }
    let (mut worst, mut passed) = (Discrepancy { share: 0.0, time: fine.time }, [Vec::new(), Vec::new()]);
    let twins = [0, 1].map(|twin| {
        let mut observer = checkpoints.comparing(&mut worst, |state| passed[twin].push(state.to_vec()));
        let times = [station.times[1 + twin], shifted(twin, 1, until)];
        flows[1 + twin].run(&station.states[1 + twin], times, None, &mut observer)
    });
    let reach = SAME_TIME * (fine.time - from.value).abs();
    let is_alike = |twin: &Ending| {
        twin.outcome == fine.outcome
            && (fine.outcome == Outcome::Reached || (twin.time - fine.time).abs() <= reach)
    };
    if !twins.iter().all(is_alike) && fine.outcome != Outcome::TooManySteps {
        return None;
    }
    let state = state_of(&fine, &twins, &checkpoints.sizes);
    let stations = if state.is_some() { station.after(checkpoints.states, passed) } else { Vec::new() };
    let (time, course) =
        (estimate(&fine, &twins, |ending| ending.time), Course { identity, flows, stations });
    Some(FinalState { outcome: fine.outcome, time, state, times, course })
}

fn estimate(fine: &Ending, twins: &[Ending; 2], value: impl Fn(&Ending) -> f64) -> Number {
    let apart = twins.iter().map(|twin| (value(twin) - value(fine)).abs()).fold(0.0, f64::max);
    let floor = if fine.steps > 0 && value(fine).abs() < SMALLEST { SMALLEST } else { 0.0 };
    Number::estimate(value(fine), 2.0 * apart + 10.0 * TOLERANCE * value(fine).abs() + floor)
}

fn state_of(fine: &Ending, twins: &[Ending; 2], sizes: &[f64]) -> Option<Vec<Number>> {
    let number = |i: usize| match sizes[i] == 0.0 && twins.iter().all(|twin| twin.state[i] == 0.0) {
        true => Some(Number::estimate(0.0, 0.0)),
        false => Some(estimate(fine, twins, |ending| ending.state[i]))
            .filter(|x| sizes[i] == 0.0 || x.error() <= LARGEST_ERROR * sizes[i]),
    };
    let is_reliable = !twins.iter().any(|twin| twin.is_unreliable);
    (0..sizes.len()).map(number).collect::<Option<_>>().filter(|_| is_reliable)
}
