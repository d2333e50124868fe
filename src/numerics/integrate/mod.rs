//! Initial value problems, with error control and dense output.
//!
//! Integration starts with an explicit method, and changes to an implicit one when the problem turns
//! out to be stiff. Either restarts at each corner and jump of the equations. The tolerances bound the error of
//! each step; the error at the end of a long run can be larger.

mod eighth_order;
mod ensemble;
mod explicit;
mod field;
mod pairs;
mod problem;
mod pulses;
mod stiff;
mod switches;
mod tolerances;

use std::ops::ControlFlow;

pub(crate) use ensemble::{Ensemble, Jobs};
pub(crate) use pairs::Pair;
pub(crate) use problem::Problem;
pub(crate) use tolerances::{ABSOLUTE_SHARE, Tolerances};

/// One accepted step.
pub(crate) struct Step<'a> {
    pub from: f64,
    pub to: f64,
    /// Writes the solution at any time within the step.
    pub solution: &'a dyn Fn(f64, &mut [f64]),
}

impl Step<'_> {
    /// The state at the time `t`, followed by that time.
    pub fn point(&self, t: f64, dimension: usize) -> Vec<f64> {
        let mut point = vec![t; dimension + 1];
        (self.solution)(t, &mut point[..dimension]);
        point
    }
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
    pub tolerances: Tolerances,
    pub t: f64,
    pub y: Vec<f64>,
    /// Accepted and rejected.
    pub steps: usize,
    pub most_steps: usize,
    /// The implicit method was used.
    pub stiff: bool,
    /// If not zero, this run is there to show how errors grow. It takes other steps, and after each it moves the
    /// state by a few times this share, as rounding might.
    pub nudge: f64,
    /// Such a run has found that errors grow in a way that it cannot show.
    pub is_unreliable: bool,
    end: f64,
    span: f64,
    first: Vec<f64>,
}

impl Progress {
    pub fn new(
        pair: &'static Pair,
        tolerances: Tolerances,
        y: Vec<f64>,
        [t, end]: [f64; 2],
        most_steps: usize,
    ) -> Self {
        let (first, span) = (y.clone(), end - t);
        Self {
            pair,
            tolerances,
            t,
            y,
            steps: 0,
            most_steps,
            stiff: false,
            nudge: 0.0,
            is_unreliable: false,
            end,
            span,
            first,
        }
    }

    fn has_moved(&self, component: usize) -> bool {
        self.y[component] != self.first[component]
    }
}

pub(crate) fn integrate(problem: &mut Problem, progress: &mut Progress, observer: &mut Observer) -> Stop {
    /// After a failure of the implicit method the explicit one goes on, and names the cause if it fails too. The
    /// implicit one is given up after this many failures in a row that came within so few steps.
    const MOST_FAILURES: usize = 20;
    const FEW_STEPS: usize = 100;
    let mut failures = 0;
    loop {
        if let Some(stop) = explicit::integrate(problem, progress, observer, failures < MOST_FAILURES) {
            return stop;
        }
        progress.stiff = true;
        let before = progress.steps;
        if let Some(stop) = stiff::integrate(problem, progress, observer) {
            return stop;
        }
        failures = if progress.steps - before < FEW_STEPS { failures + 1 } else { 0 };
    }
}
