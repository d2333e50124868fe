//! Initial value problems, with error control and dense output.
//!
//! Integration starts with an explicit method, and changes to an implicit one when the problem turns
//! out to be stiff. The tolerances bound the error of each step in each component by
//! `absolute + relative * |y|`; the error at the end of a long run can be larger.

mod eighth_order;
mod ensemble;
mod explicit;
mod pairs;
mod stiff;

pub(crate) use ensemble::{Ensemble, Jobs};
pub(crate) use pairs::Pair;
use std::ops::ControlFlow;

/// The right side of `y' = f(t, y)`.
pub(crate) trait Field {
    fn rates(&mut self, t: f64, y: &[f64], rates: &mut [f64]);

    /// The Jacobian by `y`, row by row.
    fn jacobian(&mut self, t: f64, y: &[f64]) -> &[f64];
}

/// For each component.
#[derive(Clone)]
pub(crate) struct Tolerances {
    pub relative: Vec<f64>,
    pub absolute: Vec<f64>,
}

/// One accepted step.
pub(crate) struct Step<'a> {
    pub from: f64,
    pub to: f64,
    /// Writes the solution at any time within the step.
    pub solution: &'a dyn Fn(f64, &mut [f64]),
}

pub(crate) type Observer<'a> = dyn FnMut(&Step) -> ControlFlow<()> + 'a;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The end time was reached.
    Reached,
    /// The observer asked to stop.
    Observer,
    /// The right side is undefined or infinite just ahead.
    Undefined,
    /// The step size fell below the resolution of time.
    StepTooSmall,
    TooManySteps,
}

/// How far an integration has come.
pub(crate) struct Progress {
    pub pair: &'static Pair,
    pub t: f64,
    pub y: Vec<f64>,
    pub end: f64,
    /// Accepted and rejected.
    pub steps: usize,
    pub most_steps: usize,
    /// The implicit method was used.
    pub stiff: bool,
}

pub(crate) fn integrate(
    field: &mut dyn Field,
    progress: &mut Progress,
    tolerances: &Tolerances,
    observer: &mut Observer,
) -> Stop {
    /// After a failure of the implicit method the explicit one goes on, and names the cause if it fails too.
    const MOST_CHANGES: usize = 20;
    let mut changes = 0;
    loop {
        if let Some(stop) = explicit::integrate(field, progress, tolerances, observer, changes < MOST_CHANGES)
        {
            return stop;
        }
        changes += 1;
        progress.stiff = true;
        if let Some(stop) = stiff::integrate(field, progress, tolerances, observer) {
            return stop;
        }
    }
}
