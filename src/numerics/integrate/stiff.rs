//! Stiff problems, by diffsol's backward differentiation formulas with the exact Jacobian.

use std::cell::RefCell;

use diffsol::{NalgebraLU, NalgebraMat, OdeBuilder, OdeSolverMethod, OdeSolverStopReason, Vector};

use super::field::Field;
use super::problem::Obstacle;
use super::{Observer, Problem, Progress, Step, Stop};
use crate::numerics::linear::dot;
use crate::numerics::{Interval, eigen};

/// At equal tolerances these formulas are less accurate than the explicit pair.
const TIGHTENING: f64 = 0.03;
/// The solver's tolerances are fixed, so it starts anew when those of a small value have moved by this factor.
const TOLERANCE_DRIFT: f64 = 1e3;
/// Only steps longer than this share of the span are checked for passing over an instability.
const LONG_STEP: f64 = 1e-3;
const MOST_VARIABLES_FOR_EIGENVALUES: usize = 100;

/// Why one run of the solver ends.
enum Pause {
    Stop(Stop),
    Failure,
    Switch,
    /// It goes on with new tolerances, or first as far as this time.
    Restart(Option<f64>),
}

/// None if the method fails; `progress` then holds the last accepted step.
pub(super) fn integrate(
    problem: &mut Problem,
    progress: &mut Progress,
    observer: &mut Observer,
) -> Option<Stop> {
    let mut goal = None;
    while progress.t != progress.end {
        goal = match run(problem, progress, goal.unwrap_or(progress.end), observer) {
            Pause::Stop(stop) => return Some(stop),
            Pause::Failure => return None,
            Pause::Switch => match problem.switch(progress) {
                Ok(()) => None,
                Err(stop) => return Some(stop),
            },
            Pause::Restart(goal) => goal,
        };
    }
    Some(Stop::Reached)
}

fn run(problem: &mut Problem, progress: &mut Progress, goal: f64, observer: &mut Observer) -> Pause {
    let (start, initial, n) = (progress.t, progress.y.clone(), progress.y.len());
    // The solver's own time runs forwards from zero.
    let direction = progress.span.signum();
    let time = |s: f64| start + direction * s;
    let (field, lookout) = (RefCell::new(&mut problem.field), &mut problem.lookout);
    let relative = progress.tolerances.relative.iter().copied().fold(f64::INFINITY, f64::min);
    let absolute = progress.tolerances.absolute.clone();
    let Ok(mut equations) = OdeBuilder::<NalgebraMat<f64>>::new()
        .rtol((TIGHTENING * relative).max(1e-14))
        .atol(absolute.iter().map(|absolute| TIGHTENING * absolute).collect::<Vec<_>>())
        .rhs_implicit(
            |y, _, s, rates| {
                field.borrow_mut().rates(time(s), y, rates);
                rates.iter_mut().for_each(|rate| *rate *= direction);
            },
            |y, _, s, v, product| {
                let mut field = field.borrow_mut();
                let rows = field.jacobian(time(s), y).chunks(n);
                product.iter_mut().zip(rows).for_each(|(entry, row)| *entry = direction * dot(row, v));
            },
        )
        .init(|_, _, y| y.copy_from_slice(&initial), n)
        .build()
    else {
        return Pause::Failure;
    };
    // The work limit is ours.
    equations.ode_options.max_number_timesteps = usize::MAX;
    let Ok(mut solver) = equations.bdf::<NalgebraLU<f64>>() else { return Pause::Failure };
    if solver.set_stop_time((goal - start).abs()).is_err() {
        return Pause::Failure;
    }
    let mut earlier = 0.0;
    loop {
        progress.steps += 1;
        if progress.steps > progress.most_steps {
            return Pause::Stop(Stop::TooManySteps);
        }
        let Ok(reason) = solver.step() else { return Pause::Failure };
        let finished = matches!(reason, OdeSolverStopReason::TstopReached);
        let (now, new) = (solver.state().t, solver.state().y.clone_as_vec());
        let (from, to) = (progress.t, if finished { goal } else { time(now) });
        if !new.iter().all(|y| y.is_finite()) {
            return Pause::Failure;
        }
        // The first steps from a late start can be too short for the clock.
        if to == from && !finished {
            match now < 1e3 * f64::EPSILON * start.abs() {
                true => continue,
                false => return Pause::Failure,
            }
        }
        let solution =
            |t: f64, solution: &mut [f64]| match solver.interpolate((t - start).abs().clamp(earlier, now)) {
                Ok(between) if t != to => solution.copy_from_slice(&between.clone_as_vec()),
                _ => solution.copy_from_slice(&new),
            };
        let is_mixed = std::mem::take(&mut field.borrow_mut().has_left_its_piece);
        let switch = match lookout.review(&Step { from, to, solution: &solution }, progress.span, is_mixed) {
            Some(Obstacle::Retry(at)) => return Pause::Restart(Some(at)),
            Some(Obstacle::Switch(at)) => Some(at),
            None => None,
        };
        let wish = observer(&Step { from, to: switch.unwrap_or(to), solution: &solution });
        progress.t = switch.unwrap_or(to);
        solution(progress.t, &mut progress.y);
        earlier = now;
        if progress.nudge != 0.0 && (to - from).abs() > LONG_STEP * progress.span.abs() {
            progress.is_unreliable |= damps_an_instability(&mut field.borrow_mut(), progress, to - from);
        }
        progress.tolerances.follow(&mut field.borrow_mut(), progress.t, &progress.y, to - from);
        let has_drifted = |(new, old): (&f64, &f64)| (new / old).max(old / new) > TOLERANCE_DRIFT;
        match () {
            () if wish.is_break() => return Pause::Stop(Stop::Observer),
            () if switch.is_some() => return Pause::Switch,
            () if finished => return Pause::Restart(None),
            () if now > 100.0 * (to - from).abs()
                && progress.tolerances.absolute.iter().zip(&absolute).any(has_drifted) =>
            {
                return Pause::Restart(None);
            }
            () => {}
        }
    }
}

/// An implicit step much longer than the time in which errors grow damps them instead. That holds a solution at an
/// equilibrium which the true one leaves. Components that have never moved have no error to grow.
fn damps_an_instability(field: &mut Field, progress: &Progress, h: f64) -> bool {
    let n = progress.y.len();
    let moved: Vec<_> = (0..n).filter(|&i| progress.has_moved(i)).collect();
    if moved.is_empty() || moved.len() > MOST_VARIABLES_FOR_EIGENVALUES {
        return false;
    }
    let slopes = field.jacobian(progress.t, &progress.y);
    let matrix: Vec<_> = moved
        .iter()
        .flat_map(|i| moved.iter().map(move |j| Interval::point(h * slopes[i * n + j])))
        .collect();
    eigen::enclose(&matrix, moved.len())
        .is_some_and(|all| all.iter().any(|eigenvalue| eigenvalue.re.low > 1.0))
}
