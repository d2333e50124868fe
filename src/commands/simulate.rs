//! One solution of a model, at evenly spaced times.

use std::ops::ControlFlow;

use super::draw::{Easel, Picture, quoted};
use crate::dynamics::flow::{Accuracy, Checkpoints, Discrepancy, Ending, Flow, Outcome};
use crate::dynamics::maps::Map;
use crate::expr::Symbol;
use crate::model::{Model, System};
use crate::numerics::Numbers;
use crate::source::{Error, Result, Span};

const MOST_ROWS: f64 = 1e8;

/// What to simulate. Start from [`Simulation::until`] and change what differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// The time of the initial values.
    pub from: f64,
    /// The end time, which may be the earlier one.
    pub until: f64,
    /// The time between rows; if None, a thousandth of the span, or 1 for a map. It does not affect the accuracy.
    pub step: Option<f64>,
    /// The relative tolerance of each step.
    pub rtol: f64,
    /// The absolute tolerance; chosen from each variable's size if None.
    pub atol: Option<f64>,
    /// A condition such as `x < 0.1`, at which the solution ends.
    pub stop_when: Option<String>,
    /// Rows before this time are left out.
    pub transient: Option<f64>,
    /// Each row ends with the model's [auxiliary quantities](Model::auxiliaries).
    pub auxiliaries: bool,
}

/// How a simulation ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SimulationEnd {
    /// Why, when and where.
    pub ending: Ending,
    /// An estimate of the largest error along the solution, relative to the largest size of each variable, from a
    /// second run at a looser tolerance. None if the solution was interrupted, or failed and the second run did too.
    pub error: Option<f64>,
    /// The time at which it is largest.
    pub error_time: Option<f64>,
}

impl SimulationEnd {
    fn new(ending: Ending, worst: Option<Discrepancy>) -> Self {
        Self { ending, error: worst.map(|worst| worst.share), error_time: worst.map(|worst| worst.time) }
    }
}

/// Whether an estimated error is far larger than this tolerance leads one to expect.
pub(crate) fn has_grown(error: f64, rtol: f64) -> bool {
    error > (1e4 * rtol).clamp(1e-6, 1e-2)
}

impl Simulation {
    /// From the time 0, with the default tolerances.
    pub fn until(until: f64) -> Self {
        Self {
            from: 0.0,
            until,
            step: None,
            rtol: Accuracy::default().relative,
            atol: None,
            stop_when: None,
            transient: None,
            auxiliaries: false,
        }
    }

    /// With the start and the rows that an XPPAUT file asks for. Without `until`, its length and transient count too.
    pub fn of(model: &Model, from: Option<f64>, until: Option<f64>) -> Result<Self> {
        let (run, from) = (&model.run, from.unwrap_or(model.run.start));
        let end = until.or(run.duration.map(|duration| tidy(from + duration)));
        let end =
            end.ok_or_else(|| Error::input("this model names no end time").help("give it as `--until 100`"))?;
        let step = run.step.filter(|step| (end - from).abs() <= 1e6 * step);
        Ok(Self { from, step, transient: run.transient.filter(|_| until.is_none()), ..Self::until(end) })
    }

    /// The solution as a time series, up to where it has ended. The `options` are the TOML keys of a study's figure.
    pub fn picture(&self, model: &Model, end: &SimulationEnd, options: &str) -> Result<Picture> {
        let last = if end.ending.outcome == Outcome::Event { end.ending.time } else { self.until };
        let (first, last) = (self.from.min(last), self.from.max(last));
        let mut keys = format!("kind = 'time-series'\nbox.t = [{first:?}, {last:?}]\n");
        if self.until < self.from {
            keys += &format!("starts = [{{ t = {:?} }}]\n", self.from);
        }
        keys.extend(
            self.transient
                .filter(|&time| first < time && time < last)
                .map(|time| format!("transient = {:?}\n", time - first)),
        );
        if self.auxiliaries {
            keys += &format!(
                "curves = [{}]\n",
                [model.variables(), model.auxiliaries()]
                    .concat()
                    .iter()
                    .map(quoted)
                    .collect::<Vec<_>>()
                    .join(", ")
            );
        }
        // The box of a single variable would become the vertical axis, and the solution need not stay in it.
        let (mut model, has_several) = (model.clone(), model.variables.len() > 1);
        model.ranges.retain(|_, _| has_several);
        let easel = Easel::new(&model, keys);
        easel.draw(&easel.request(options)?.with_tolerances(self.rtol, self.atol))
    }

    /// The iterates of a map from one row to the next.
    pub(super) fn checked_stride(&self) -> Result<usize> {
        let (count, stride) = (self.until - self.from, self.step.unwrap_or(1.0));
        match count.fract() == 0.0 && stride.fract() == 0.0 && (0.0..=MOST_ROWS).contains(&count) {
            true => Ok(stride as usize),
            false => {
                Err(Error::input("a map runs forwards, by whole steps, and at most 100 million of them"))
            }
        }
    }

    /// The time between rows, with the sign of the span.
    pub(super) fn checked_step(&self) -> Result<f64> {
        let span = self.until - self.from;
        let step = self.step.unwrap_or(span.abs() / 1000.0);
        let faults = [
            (!span.is_finite(), "the start and end times must be finite numbers"),
            (
                self.step.is_some() && !(step > 0.0 && step.is_finite()),
                "the step between rows must be a positive number",
            ),
            (span.abs() > MOST_ROWS * step, "that step would give more than 100 million rows"),
            (!(1e-15..1.0).contains(&self.rtol), "rtol must lie between 1e-15 and 1"),
            (
                self.atol.is_some_and(|atol| !(0.0..f64::INFINITY).contains(&atol)),
                "atol must be a finite number, and not negative",
            ),
        ];
        faults
            .iter()
            .find(|fault| fault.0)
            .map_or(Ok(step.copysign(span)), |fault| Err(Error::input(fault.1)))
    }
}

/// Integrates from the model's initial values, and passes each row's time and state to `row`, which may
/// interrupt. A solution that blows up or leaves its domain is no error: its ending says so.
///
/// ```
/// use phasebook::{Model, Outcome, Simulation, simulate};
/// let model = Model::from_ode("x' = x^2\ninit x=1")?;
/// let end = simulate(&model, &Simulation::until(2.0), |_, _| std::ops::ControlFlow::Continue(()))?;
/// assert_eq!(end.ending.outcome, Outcome::BlowUp);
/// assert!((end.ending.time - 1.0).abs() < 1e-8);
/// # Ok::<(), phasebook::Error>(())
/// ```
pub fn simulate(
    model: &Model,
    simulation: &Simulation,
    mut row: impl FnMut(f64, &[f64]) -> ControlFlow<()>,
) -> Result<SimulationEnd> {
    let (step, system) = (simulation.checked_step()?, model.system(&[], &Numbers::default()));
    let outputs: Vec<_> = model
        .outputs
        .iter()
        .filter(|_| simulation.auxiliaries)
        .map(|(_, output)| model.close(*output, &[]))
        .collect();
    let (mut outputs, mut cells) = (system.numbers.tape(&outputs, &system.variables_and_time()), Vec::new());
    let mut row = |t: f64, state: &[f64]| {
        if simulation.transient.is_some_and(|transient| t.abs() < transient && t != simulation.until) {
            return ControlFlow::Continue(());
        }
        outputs.set(state.len(), t);
        cells.clear();
        cells.extend(state.iter().chain(outputs.run(state)));
        row(t, &cells)
    };
    let stride = system.is_map.then(|| simulation.checked_stride()).transpose()?;
    let (start, n) = (model.initial_state(&system.numbers)?, system.variables.len());
    let condition = simulation
        .stop_when
        .as_ref()
        .map(|text| model.condition(&Span::new("the condition for stopping", text)))
        .transpose()?;
    let mut tape = system.numbers.tape(condition.as_slice(), &system.variables_and_time());
    let mut event = |t: f64, state: &[f64]| {
        tape.set(n, t);
        if tape.run(state) == [1.0] { -1.0 } else { 1.0 }
    };
    let (from, stops_at_once) = (simulation.from, event(simulation.from, &start) < 0.0);
    let mut wish = row(from, &start);
    let until = if stops_at_once || wish.is_break() { from } else { simulation.until };
    if let Some(stride) = stride {
        let mut end = iterate(&system, start, [from, until], stride, &mut event, &mut row);
        end.ending.outcome = if stops_at_once { Outcome::Event } else { end.ending.outcome };
        return Ok(end);
    }
    let accuracy = Accuracy { relative: simulation.rtol, absolute: simulation.atol, ..Accuracy::default() };
    let (mut next, mut state, mut checkpoints) = (1.0, start.clone(), Checkpoints::new(&start, from));
    let mut flow = Flow::careful(&system, &[], accuracy);
    let mut ending = flow.run(&start, [from, until], condition.map(|_| &mut event as _), &mut |taken| {
        while wish.is_continue() {
            let t = tidy(from + next * step);
            if (taken.to - t) / step < 0.0 || (until - t) / step < 1e-6 {
                break;
            }
            (taken.solution)(t, &mut state);
            checkpoints.add(t, &state);
            (wish, next) = (row(t, &state), next + 1.0);
        }
        (taken.solution)(taken.to, &mut state);
        checkpoints.add_unless_abrupt(taken, &state, until - from);
        wish
    });
    if stops_at_once {
        ending.outcome = Outcome::Event;
    }
    if !matches!(ending.outcome, Outcome::Reached | Outcome::Event) {
        let doubt = flow.doubt_of(&ending, &checkpoints, until);
        return Ok(SimulationEnd::new(ending, doubt));
    }
    if until == from || wish.is_break() || row(ending.time, &ending.state).is_break() {
        return Ok(SimulationEnd::new(ending, None));
    }
    let worst = flow.discrepancy(checkpoints, &ending);
    Ok(SimulationEnd::new(ending, Some(worst)))
}

/// The error is the drift of a second orbit that is nudged by a rounding error at every step.
fn iterate(
    system: &System,
    mut state: Vec<f64>,
    [from, until]: [f64; 2],
    stride: usize,
    event: &mut dyn FnMut(f64, &[f64]) -> f64,
    row: &mut dyn FnMut(f64, &[f64]) -> ControlFlow<()>,
) -> SimulationEnd {
    let (mut map, mut twin, mut sizes) = (Map::new(system, Symbol::time()), state.clone(), state.clone());
    let (mut steps, mut outcome, mut worst) = (0, Outcome::Reached, Discrepancy { share: 0.0, time: from });
    while from + (steps as f64) < until && outcome == Outcome::Reached {
        let time = from + steps as f64;
        if let Err(failure) = map.step(&mut state, time) {
            outcome = failure;
            break;
        }
        twin.iter_mut().for_each(|x| *x *= 1.0 + f64::EPSILON);
        sizes.iter_mut().zip(&state).for_each(|(size, x)| *size = size.abs().max(x.abs()));
        let share = map.step(&mut twin, time).map_or(1.0, |()| {
            (0..state.len()).map(|i| (state[i] - twin[i]).abs() / sizes[i]).fold(0.0, f64::max)
        });
        if share > worst.share {
            worst = Discrepancy { share, time: time + 1.0 };
        }
        steps += 1;
        outcome = if event(time + 1.0, &state) < 0.0 { Outcome::Event } else { outcome };
        if (steps % stride == 0 || time + 1.0 >= until || outcome == Outcome::Event)
            && row(time + 1.0, &state).is_break()
        {
            outcome = Outcome::Event;
        }
    }
    let ending =
        Ending { outcome, time: from + steps as f64, state, steps, stiff: false, is_unreliable: false };
    SimulationEnd::new(ending, matches!(outcome, Outcome::Reached | Outcome::Event).then_some(worst))
}

/// Turns 0.30000000000000004 into 0.3.
pub(super) fn tidy(t: f64) -> f64 {
    format!("{t:.14e}").parse().unwrap_or(t)
}
