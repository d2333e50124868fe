//! The error of a whole solution, from twins of it.
//!
//! A twin has a looser tolerance and other steps, and is nudged by a few roundings after each. So it parts from the
//! solution wherever errors grow, also near an equilibrium at which rounding alone would hold both.

use std::ops::ControlFlow;

use super::{Accuracy, Ending, Flow, Outcome};
use crate::model::System;
use crate::numerics::integrate::Step;
use crate::numerics::{Number, Numbers};

/// How much looser a twin's tolerance is. Its error is then several times that of the solution.
const LOOSENING: f64 = 10.0;
/// Two failures are the same if their times agree to this share.
const SAME_TIME: f64 = 1e-4;
/// Beyond this share of a variable's size, a twin's distance no longer measures the error.
const LARGEST_ERROR: f64 = 0.05;
const MOST_CHECKPOINTS: usize = 20_000;

/// States along a solution, to compare a twin with.
pub(crate) struct Checkpoints {
    start: Vec<f64>,
    from: f64,
    states: Vec<(f64, Vec<f64>)>,
    /// The largest size of each variable.
    sizes: Vec<f64>,
    /// The number of states offered so far, and how many of them make one that is kept.
    count: usize,
    stride: usize,
}

/// The largest estimated error, as a share of its variable's largest size, and when it occurs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Discrepancy {
    pub share: f64,
    pub time: f64,
}

impl Checkpoints {
    pub fn new(start: &[f64], from: f64) -> Self {
        let sizes = start.iter().map(|x| x.abs()).collect();
        Self { start: start.to_vec(), from, states: Vec::new(), sizes, count: 0, stride: 1 }
    }

    fn measure(&mut self, state: &[f64]) {
        self.sizes.iter_mut().zip(state).for_each(|(size, x)| *size = size.max(x.abs()));
    }

    /// Adds the state at the end of a step, unless that step is so much shorter than the span that it belongs to a leap.
    /// There a shift in time that no picture could show looks like a large error.
    pub fn add_unless_abrupt(&mut self, step: &Step, state: &[f64], span: f64) {
        const SHORTEST_STEP: f64 = 1e-6;
        match (step.to - step.from).abs() > SHORTEST_STEP * span.abs() {
            true => self.add(step.to, state),
            false => self.measure(state),
        }
    }

    /// The times must come in order. Of very many, evenly spaced ones are kept.
    pub fn add(&mut self, t: f64, state: &[f64]) {
        self.measure(state);
        if self.count.is_multiple_of(self.stride) {
            self.states.push((t, state.to_vec()));
        }
        self.count += 1;
        if self.states.len() * state.len().max(50) > 50 * MOST_CHECKPOINTS {
            self.states = std::mem::take(&mut self.states).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
    }

    /// An observer for a twin, which keeps the `worst` of its distances from these states.
    fn comparing<'a>(&'a self, worst: &'a mut Discrepancy) -> impl FnMut(&Step) -> ControlFlow<()> + 'a {
        let (mut pending, mut state) = (self.states.iter().peekable(), self.start.clone());
        move |step| {
            while let Some((t, wanted)) =
                pending.next_if(|(t, _)| (t - self.from).abs() <= (step.to - self.from).abs())
            {
                (step.solution)(*t, &mut state);
                let share = (0..state.len())
                    .map(|i| (state[i] - wanted[i]).abs() / self.sizes[i])
                    .fold(0.0, f64::max);
                if share > worst.share {
                    *worst = Discrepancy { share: if share > LARGEST_ERROR { 1.0 } else { share }, time: *t };
                }
            }
            if worst.share < 1.0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        }
    }
}

impl Flow {
    /// `side` is the sign of its nudges.
    fn twin(&self, loosening: f64, side: f64) -> Self {
        let Accuracy { relative, absolute, most_steps } = self.accuracy;
        let accuracy = Accuracy {
            relative: (loosening * relative).min(0.5),
            absolute: absolute.map(|absolute| loosening * absolute),
            most_steps: most_steps.saturating_mul(2),
        };
        Self { accuracy, nudge: side * f64::EPSILON, ..self.clone() }
    }

    /// Of a solution that was to go on `until` this time. None if a twin fails at the same time. Otherwise the failure
    /// may come from errors that have grown.
    pub fn doubt_of(
        &self,
        failure: &Ending,
        Checkpoints { start, from, .. }: &Checkpoints,
        until: f64,
    ) -> Option<Discrepancy> {
        if failure.outcome == Outcome::TooManySteps {
            return None;
        }
        let reach =
            SAME_TIME.max(LOOSENING * LOOSENING * self.accuracy.relative) * (failure.time - from).abs();
        let twin = self.twin(LOOSENING, 1.0).run_unobserved(start, [*from, until], None);
        let is_alike = twin.outcome != Outcome::Reached && (twin.time - failure.time).abs() <= reach;
        (!is_alike).then_some(Discrepancy { share: 1.0, time: failure.time })
    }

    /// Of the solution that passed the `checkpoints`, and came to this `ending`.
    pub fn discrepancy(&self, mut checkpoints: Checkpoints, ending: &Ending) -> Discrepancy {
        checkpoints.measure(&ending.state);
        checkpoints.states.push((ending.time, ending.state.clone()));
        // Over a few steps, a twin may happen to be no worse than the solution.
        let least = (5.0 * self.accuracy.relative).min(self.accuracy.relative.max(1e-3));
        let (mut worst, from) = (Discrepancy { share: least, time: ending.time }, checkpoints.from);
        let twin = self.twin(LOOSENING, 1.0).run(
            &checkpoints.start,
            [from, ending.time],
            None,
            &mut checkpoints.comparing(&mut worst),
        );
        // A solution may end on the edge of its domain, which its twin then reaches a moment earlier.
        let is_lost =
            (twin.time - from).abs() < (1.0 - 1e-6) * (ending.time - from).abs() || twin.is_unreliable;
        if is_lost && worst.share < 1.0 { Discrepancy { share: 1.0, time: twin.time } } else { worst }
    }
}

/// Where a solution ends, with errors.
pub(crate) struct FinalState {
    pub outcome: Outcome,
    pub time: Number,
    /// None if errors grow too large to be estimated.
    pub state: Option<Vec<Number>>,
    /// The ends of its steps.
    pub times: Vec<f64>,
}

/// Two twins are used, since one may cross the solution just at the end. They also start within the errors of the start,
/// the times and the parameters, on opposite sides. None if they stray, or do not fail alike.
pub(crate) fn final_state(system: &System, start: &[Number], times: &[Number; 2]) -> Option<FinalState> {
    const TOLERANCE: f64 = 1e-12;
    let compile = |system: &System| {
        Flow::careful(system, &[], Accuracy { relative: TOLERANCE, ..Accuracy::default() }).with_long_steps()
    };
    let (mut flow, values): (_, Vec<_>) = (compile(system), start.iter().map(|x| x.value).collect());
    let (mut checkpoints, mut steps) = (Checkpoints::new(&values, times[0].value), Vec::new());
    let fine = flow.run(&values, [times[0].value, times[1].value], None, &mut |step| {
        let span = times[1].value - times[0].value;
        checkpoints.add_unless_abrupt(step, &step.point(step.to, values.len())[..values.len()], span);
        steps.push(step.to);
        ControlFlow::Continue(())
    });
    // A twin that has strayed on the way may come to the same wrong end. Close to a failure, every twin strays.
    let mut worst = Discrepancy { share: 0.0, time: fine.time };
    if fine.outcome != Outcome::Reached {
        checkpoints.states.clear();
    }
    let twins = [(100.0, 1), (20.0, 2)].map(|(loosening, period): (f64, usize)| {
        let side = if period == 1 { 1.0 } else { -1.0 };
        // The second takes turns, so that errors which cancel in one add up in the other.
        let shifted = |(index, x): (usize, &Number)| {
            x.value + x.error() * if index % period == 0 { side } else { -side }
        };
        let is_uncertain = |x: &Number| x.error() > 8.0 * f64::EPSILON * x.value.abs();
        let numbers = system.numbers.0.iter().enumerate().map(|(index, (&symbol, x))| {
            (symbol, if is_uncertain(x) { Number::double(shifted((index, x))) } else { x.clone() })
        });
        let numbers = Numbers(numbers.collect());
        let own = (numbers != system.numbers).then(|| compile(&System { numbers, ..system.clone() }));
        // A start that is zero within its error is taken as zero.
        let first = |(index, x): (usize, &Number)| if x.value == 0.0 { 0.0 } else { shifted((index, x)) };
        let start: Vec<_> = start.iter().enumerate().map(first).collect();
        let times = [0, 1].map(|i| shifted((i, &times[i])));
        own.as_ref().unwrap_or(&flow).twin(loosening, side).run(
            &start,
            times,
            None,
            &mut checkpoints.comparing(&mut worst),
        )
    });
    let reach = SAME_TIME * (fine.time - times[0].value).abs();
    let is_alike = |twin: &Ending| {
        twin.outcome == fine.outcome
            && (fine.outcome == Outcome::Reached || (twin.time - fine.time).abs() <= reach)
    };
    if !twins.iter().all(is_alike) && fine.outcome != Outcome::TooManySteps {
        return None;
    }
    let estimate = |value: &dyn Fn(&Ending) -> f64| {
        let apart = twins.iter().map(|twin| (value(twin) - value(&fine)).abs()).fold(0.0, f64::max);
        // A value that has underflowed is not exactly zero.
        let floor = if fine.steps > 0 && value(&fine).abs() < 1e-280 { 1e-280 } else { 0.0 };
        Number::estimate(value(&fine), 2.0 * apart + 10.0 * TOLERANCE * value(&fine).abs() + floor)
    };
    let is_absent = |i: usize| checkpoints.sizes[i] == 0.0 && twins.iter().all(|twin| twin.state[i] == 0.0);
    let state: Vec<_> = (0..values.len())
        .map(|i| if is_absent(i) { Number::estimate(0.0, 0.0) } else { estimate(&|ending| ending.state[i]) })
        .collect();
    let is_reliable = !twins.iter().any(|twin| twin.is_unreliable)
        && state
            .iter()
            .zip(&checkpoints.sizes)
            .all(|(x, &size)| size == 0.0 || x.error() <= LARGEST_ERROR * size);
    Some(FinalState {
        outcome: fine.outcome,
        time: estimate(&|ending| ending.time),
        state: is_reliable.then_some(state),
        times: steps,
    })
}
