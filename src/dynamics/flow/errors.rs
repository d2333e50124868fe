//! The error of a whole solution, from twins of it.
//!
//! A twin has a looser tolerance and other steps, and is nudged by a few roundings after each. So it parts from the
//! solution wherever errors grow, also near an equilibrium at which rounding alone would hold both.

use std::ops::ControlFlow;

use super::{Accuracy, Ending, Flow, Outcome};
use crate::numerics::integrate::Step;

/// How much looser a twin's tolerance is. Its error is then several times that of the solution.
const LOOSENING: f64 = 10.0;
/// Two failures are the same if their times agree to this share.
pub(super) const SAME_TIME: f64 = 1e-4;
/// Beyond this share of a variable's size, a twin's distance no longer measures the error.
pub(super) const LARGEST_ERROR: f64 = 0.05;
const MOST_CHECKPOINTS: usize = 20_000;

/// States along a solution, to compare a twin with.
pub(crate) struct Checkpoints {
    start: Vec<f64>,
    from: f64,
    pub(super) states: Vec<(f64, Vec<f64>)>,
    /// The largest size of each variable.
    pub(super) sizes: Vec<f64>,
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

    /// An observer for a twin, which keeps the `worst` of its distances from these states, and `notes` its own.
    pub(super) fn comparing<'a>(
        &'a self,
        worst: &'a mut Discrepancy,
        mut notes: impl FnMut(&[f64]) + 'a,
    ) -> impl FnMut(&Step) -> ControlFlow<()> + 'a {
        let (mut pending, mut state) = (self.states.iter().peekable(), self.start.clone());
        move |step| {
            while let Some((t, wanted)) =
                pending.next_if(|(t, _)| (t - self.from).abs() <= (step.to - self.from).abs())
            {
                (step.solution)(*t, &mut state);
                let share = (0..state.len())
                    .map(|i| (state[i] - wanted[i]).abs() / self.sizes[i])
                    .fold(0.0, f64::max);
                notes(&state);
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
    pub(super) fn twin(&self, loosening: f64, side: f64) -> Self {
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
            &mut checkpoints.comparing(&mut worst, |_| {}),
        );
        // A solution may end on the edge of its domain, which its twin then reaches a moment earlier.
        let is_lost =
            (twin.time - from).abs() < (1.0 - 1e-6) * (ending.time - from).abs() || twin.is_unreliable;
        if is_lost && worst.share < 1.0 { Discrepancy { share: 1.0, time: twin.time } } else { worst }
    }
}
