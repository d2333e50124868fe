//! Trajectories, with events and a named outcome.
//!
//! A variable whose rate has the variable itself as a factor is integrated as `x(0) * exp(u)`. It then
//! keeps its sign and its relative accuracy however small it gets, as a population must.

mod errors;
mod final_state;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use crate::expr::{Expr, Function, Symbol, Tape, powers};
use crate::model::System;
use crate::numerics::integrate::{self, ABSOLUTE_SHARE, Pair, Problem, Progress, Step, Stop, Tolerances};
use crate::numerics::linear::largest;
use crate::numerics::{Interval, scalar};
use crate::warning::Cause;
pub(crate) use errors::{Checkpoints, Discrepancy};
pub(crate) use final_state::{Course, final_state};

/// Beyond this a state counts as having overflowed.
const LARGEST_STATE: f64 = 1e300;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    pub relative: f64,
    /// None chooses it for each variable from the variable's size.
    pub absolute: Option<f64>,
    pub most_steps: usize,
}

impl Default for Accuracy {
    fn default() -> Self {
        Self { relative: 1e-10, absolute: None, most_steps: 20_000_000 }
    }
}

/// Why a trajectory ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It reached the end time.
    Reached,
    /// The condition for stopping came true.
    Event,
    /// It grows without bound in finite time.
    BlowUp,
    /// It grew beyond the range of double precision.
    Overflow,
    /// It reached the edge of the region where the equations are defined.
    LeftDomain,
    /// It ran into a pole or a jump of the equations.
    Singular,
    /// It needed more steps than the work limit allows.
    TooManySteps,
}

impl Outcome {
    /// The name used in studies and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reached => "reached",
            Self::Event => "event",
            Self::BlowUp => "blow-up",
            Self::Overflow => "overflow",
            Self::LeftDomain => "left-domain",
            Self::Singular => "singular",
            Self::TooManySteps => "too-many-steps",
        }
    }

    /// What happened, to follow the words "the solution".
    pub(crate) fn description(self) -> &'static str {
        self.cause().phrase()
    }

    pub(crate) fn cause(self) -> Cause {
        match self {
            Self::Reached => Cause::Reached,
            Self::Event => Cause::Event,
            Self::BlowUp => Cause::BlowUp,
            Self::Overflow => Cause::Overflow,
            Self::LeftDomain => Cause::LeftDomain,
            Self::Singular => Cause::Singular,
            Self::TooManySteps => Cause::TooManySteps,
        }
    }
}

/// Where a trajectory ends.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ending {
    /// Why it ends.
    pub outcome: Outcome,
    /// The last time reached.
    pub time: f64,
    /// The state at that time.
    pub state: Vec<f64>,
    /// Accepted and rejected steps.
    pub steps: usize,
    /// Whether the model was found stiff, and integrated implicitly.
    pub stiff: bool,
    /// See [`Progress::is_unreliable`].
    pub(crate) is_unreliable: bool,
}

/// A function of time and state. The trajectory stops where it falls from positive to zero.
pub(crate) type Event<'a> = dyn FnMut(f64, &[f64]) -> f64 + 'a;

#[derive(Clone)]
pub(crate) struct Flow {
    /// In the coordinates of integration, with the start and the varied parameters as constants. The first is the
    /// quicker, for where no logarithmic variable starts at zero.
    problems: [Problem; 2],
    logarithmic: Vec<bool>,
    /// The values of the varied parameters.
    pub parameters: Vec<f64>,
    pub accuracy: Accuracy,
    pair: &'static Pair,
    /// See [`Flow::with_least_sizes`].
    least_sizes: Vec<f64>,
    is_careful: bool,
    /// See [`Progress::nudge`].
    nudge: f64,
}

/// The rate per head of each variable that cannot reach zero in finite time.
pub(crate) fn per_capita_rates(system: &System) -> Vec<Option<Expr>> {
    let rate = |(&rate, &x): (&Expr, &Symbol)| {
        let per_capita = rate.divided_by(x)?;
        // An arbitrary point of the plane x = 0.
        let elsewhere = |symbol: Symbol| match system.numbers.0.get(&symbol) {
            _ if symbol == x => Interval::ZERO,
            Some(number) => number.bounds,
            None => Interval::point(0.739_085),
        };
        Tape::value(per_capita, elsewhere).is_bounded().then_some(per_capita)
    };
    system.rates.iter().zip(&system.variables).map(rate).collect()
}

/// The time in which a typical trajectory crosses the box.
pub(crate) fn time_scale(system: &System, bounds: &[[f64; 2]]) -> f64 {
    let mut rates = system.numbers.tape(&system.rates, &system.variables);
    let speed = |k: usize| {
        let point: Vec<_> = bounds
            .iter()
            .enumerate()
            .map(|(i, [low, high])| low + scalar::spread(k, i) * (high - low))
            .collect();
        rates
            .run(&point)
            .iter()
            .zip(bounds)
            .map(|(rate, [low, high])| rate.abs() / (high - low))
            .fold(0.0, f64::max)
    };
    let mut speeds: Vec<_> = (0..15).map(speed).filter(|speed| speed.is_normal()).collect();
    speeds.sort_by(f64::total_cmp);
    speeds.get(speeds.len() / 2).map_or(1.0, |speed| 1.0 / speed)
}

/// Of one step of the integrator or a few of a map, in the units of [`super::effort`].
pub(crate) fn work_of_a_step(system: &System) -> usize {
    1 + Expr::nodes_under(&system.rates).len() / 25
}

impl Flow {
    /// For searches and pictures, which stop a solution before its small values matter.
    pub fn new(system: &System, accuracy: Accuracy) -> Self {
        Self::compile(system, &[], accuracy, false)
    }

    /// For a solution whose numbers are the answer: see [`Problem::new`]. The `varied` symbols take their values
    /// from [`Flow::parameters`].
    pub fn careful(system: &System, varied: &[Symbol], accuracy: Accuracy) -> Self {
        Self::compile(system, varied, accuracy, true)
    }

    fn compile(system: &System, varied: &[Symbol], accuracy: Accuracy, is_careful: bool) -> Self {
        let variables = &system.variables;
        let mut per_capita = per_capita_rates(system);
        if accuracy.absolute.is_some() {
            per_capita.fill(None);
        }
        let starts: Vec<_> = variables.iter().map(|x| Symbol::new(&format!("{x}(0)"))).collect();
        let in_logarithms = |expr: Expr| {
            expr.substitute(|symbol| {
                let i = variables.iter().position(|&x| x == symbol)?;
                per_capita[i].map(|_| starts[i].expr() * symbol.expr().apply(Function::Exp))
            })
        };
        let usual: Vec<_> = per_capita
            .iter()
            .zip(&system.rates)
            .map(|(own, &rate)| in_logarithms(own.unwrap_or(rate)))
            .collect();
        let rate = |i: usize| match per_capita[i] {
            // A variable that starts at zero stays there, whatever its rate per head.
            Some(_) => Expr::switch(-starts[i].expr().apply(Function::Abs), Expr::integer(0), usual[i]),
            None => usual[i],
        };
        let rates: Vec<_> = (0..variables.len()).map(rate).collect();
        let constants = [&starts, varied].concat();
        let problem =
            |rates: &[Expr]| Problem::new(rates, variables, &constants, &system.numbers, is_careful);
        let quick = problem(&usual);
        let general = if rates == usual { quick.clone() } else { problem(&rates) };
        Self {
            problems: [quick, general],
            logarithmic: per_capita.iter().map(Option::is_some).collect(),
            parameters: vec![f64::NAN; varied.len()],
            accuracy,
            pair: &Pair::FIFTH,
            least_sizes: Vec::new(),
            is_careful,
            nudge: 0.0,
        }
    }

    /// The first variables count as at least this large, however near zero they start. Otherwise one that
    /// is mere rounding would be followed to full relative accuracy.
    pub fn with_least_sizes(self, least_sizes: Vec<f64>) -> Self {
        Self { least_sizes, ..self }
    }

    /// Takes far fewer steps at a tight tolerance, which no longer show the trajectory's shape.
    pub fn with_long_steps(self) -> Self {
        Self { pair: &Pair::EIGHTH, ..self }
    }

    /// Integrates from `start` at the time `from` towards the time `to`, which may be earlier. The
    /// observer sees each step, cut short where the trajectory ends.
    pub fn run(
        &mut self,
        start: &[f64],
        [from, to]: [f64; 2],
        mut event: Option<&mut Event>,
        observer: &mut integrate::Observer,
    ) -> Ending {
        let n = start.len();
        let which = usize::from((0..n).any(|i| self.logarithmic[i] && start[i] == 0.0));
        let mut progress = self.prepare(which, start, [from, to]);
        let logarithmic = &self.logarithmic;
        let (mut time, mut state, mut earlier, mut cut) = (from, start.to_vec(), start.to_vec(), None);
        let mut scratch = vec![0.0; n];
        let stop = integrate::integrate(&mut self.problems[which], &mut progress, &mut |step| {
            let solution = |t: f64, state: &mut [f64]| {
                (step.solution)(t, state);
                (0..n).filter(|&i| logarithmic[i]).for_each(|i| state[i] = start[i] * powers::exp(state[i]));
            };
            std::mem::swap(&mut state, &mut earlier);
            time = step.to;
            solution(time, &mut state);
            let mut watch = |outcome, parts, event: &mut Event, until: &mut f64| {
                let mut value = |t: f64| {
                    solution(t, &mut scratch);
                    event(t, &scratch)
                };
                if let Some(t) = first_fall(&mut value, step.from, *until, parts) {
                    (*until, cut) = (t, Some(outcome));
                }
            };
            if largest(&state) >= LARGEST_STATE {
                watch(
                    Outcome::Overflow,
                    1,
                    &mut |_, y| 1.0 - (largest(y) / LARGEST_STATE).min(2.0),
                    &mut time,
                );
            }
            if let Some(event) = &mut event {
                watch(Outcome::Event, 4, event, &mut time);
            }
            if cut.is_some() {
                solution(time, &mut state);
            }
            let wish = observer(&Step { from: step.from, to: time, solution: &solution });
            if cut.is_some() { ControlFlow::Break(()) } else { wish }
        });
        // Steps too short for the clock still move a solution that blows up.
        let races = (0..n).any(|i| {
            state[i].abs() > (1.0 + 1e-4) * earlier[i].abs() && state[i].abs() > 2.0 * start[i].abs().max(1.0)
        });
        let outcome = match stop {
            Stop::Reached => Outcome::Reached,
            Stop::Observer => cut.unwrap_or(Outcome::Event),
            Stop::StepTooSmall | Stop::Undefined if races => Outcome::BlowUp,
            Stop::Undefined => Outcome::LeftDomain,
            Stop::StepTooSmall => Outcome::Singular,
            Stop::TooManySteps => Outcome::TooManySteps,
        };
        Ending {
            outcome,
            time,
            state,
            steps: progress.steps,
            stiff: progress.stiff,
            is_unreliable: progress.is_unreliable,
        }
    }

    pub fn run_unobserved(&mut self, start: &[f64], times: [f64; 2], event: Option<&mut Event>) -> Ending {
        self.run(start, times, event, &mut |_| ControlFlow::Continue(()))
    }

    /// The start in the coordinates of integration, with the tolerances there.
    fn prepare(&mut self, problem: usize, start: &[f64], [from, to]: [f64; 2]) -> Progress {
        let (n, Accuracy { relative, absolute, most_steps }) = (start.len(), self.accuracy);
        let y: Vec<_> = (0..n).map(|i| if self.logarithmic[i] { 0.0 } else { start[i] }).collect();
        let rates = self.problems[problem].start(from, &y, start.iter().chain(&self.parameters).copied());
        let overall = largest(start).max(largest(&rates) * (to - from).abs().min(1.0));
        let tolerance = |i: usize| match self.logarithmic[i] {
            true => (relative, (ABSOLUTE_SHARE * relative).max(1e-15)),
            false => (
                absolute
                    .unwrap_or(
                        ABSOLUTE_SHARE
                            * relative
                            * size_at_start(start[i], overall)
                                .max(self.least_sizes.get(i).copied().unwrap_or(0.0)),
                    )
                    .max(1e-300),
                relative,
            ),
        };
        let followed = (0..n).filter(|&i| self.is_careful && absolute.is_none() && !self.logarithmic[i]);
        let (absolute, relative) = (0..n).map(tolerance).unzip();
        let tolerances = Tolerances::new(relative, absolute, followed);
        let mut progress = Progress::new(self.pair, tolerances, y, [from, to], most_steps);
        progress.nudge = self.nudge;
        progress
    }
}

/// The first time at which `value` falls from positive to zero, looked for in `parts` equal parts.
fn first_fall(value: &mut dyn FnMut(f64) -> f64, from: f64, to: f64, parts: u32) -> Option<f64> {
    let mut earlier = (from, value(from));
    for part in 1..=parts {
        let t = if part == parts { to } else { from + (to - from) * f64::from(part) / f64::from(parts) };
        let now = value(t);
        if earlier.1 > 0.0 && now <= 0.0 {
            return Some(scalar::sign_change(earlier.0, t, value));
        }
        earlier = (t, now);
    }
    None
}

/// What a default absolute tolerance is a share of: the variable's own size, or `overall` where it
/// starts from zero, and never more than 1.
pub(super) fn size_at_start(value: f64, overall: f64) -> f64 {
    [value.abs(), overall].into_iter().find(|&size| size > 0.0).map_or(1.0, |size| size.min(1.0))
}
