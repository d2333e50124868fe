//! The choice of steps for an explicit pair.
//!
//! Step size control and the test for stiffness are those of Hairer, Nørsett and Wanner,
//! *Solving Ordinary Differential Equations* I (II.4) and II (IV.2).

use std::cell::RefCell;

use super::field::Field;
use super::pairs::Attempt;
use super::problem::Obstacle;
use super::{Observer, Pair, Problem, Progress, Step, Stop};

/// Changing method pays only if at least this many explicit steps remain.
const STEPS_WORTH_A_CHANGE: f64 = 5000.0;
/// No step is longer than this share of the span. A run that is to show errors has a limit of its own, since equal
/// steps would make equal errors.
const LONGEST_STEP: f64 = 0.02;
const LONGEST_NUDGED_STEP: f64 = 0.033;
/// After so many rejections in a row, shortening alone does not help: the trouble looks the same at every scale.
const MOST_REJECTIONS: usize = 8;
/// Below this share of the time, a step can hardly shrink further.
const NEAR_UNDERFLOW: f64 = 1e4 * f64::EPSILON;
/// So many steps in a row that do not move the solution end it, at the edge of a domain.
const MOST_STALLS: usize = 50;

/// The binary logarithm to within 0.09, read off the bits. That is close enough for a step size.
fn rough_log(x: f64) -> f64 {
    x.to_bits().cast_signed() as f64 / (1_u64 << 52) as f64 - 1023.0
}

/// Its inverse.
fn rough_exp(x: f64) -> f64 {
    f64::from_bits(((x + 1023.0) * (1_u64 << 52) as f64) as u64)
}

/// None if the problem has turned stiff and `may_change` allows the caller to change method.
pub(super) fn integrate(
    problem: &mut Problem,
    progress: &mut Progress,
    observer: &mut Observer,
    may_change: bool,
) -> Option<Stop> {
    let restart = |pair, problem: &mut Problem, progress: &Progress| {
        Attempt::new(pair, &mut problem.field, progress.t, &progress.y)
    };
    let (mut attempt, order) = (restart(progress.pair, problem, progress), progress.pair.order);
    if !attempt.slope(0).iter().all(|rate| rate.is_finite()) {
        return Some(Stop::Undefined);
    }
    let Progress { end, span, .. } = *progress;
    let longest = span.abs() * if progress.nudge == 0.0 { LONGEST_STEP } else { LONGEST_NUDGED_STEP };
    let is_long = order > 5.0;
    let opening = |field: &mut Field, progress: &Progress, rates: &[f64]| {
        let size = first_step(progress, rates);
        if is_long { lengthened(size, field, progress, rates) } else { size }
    };
    let mut size = opening(&mut problem.field, progress, attempt.slope(0));
    let memory = if is_long { 0.0 } else { 0.04 };
    let (mut previous_error, mut rejections, mut undefined, mut stalls, mut stiff_steps) =
        (1e-4, 0, false, 0, 0);
    // At tight tolerances a stiff problem holds the step well inside the region of stability.
    let stiffness_limit = if progress.tolerances.relative.iter().all(|&r| r < 1e-6) { 1.0 } else { 2.5 }
        * if is_long { 2.0 } else { 1.0 };
    let mut reached = progress.y.clone();
    while progress.t != end {
        let t = progress.t;
        size = size.min(longest.max(1e3 * f64::EPSILON * t.abs()));
        let to = if 1.01 * size >= (end - t).abs() { end } else { t + size.copysign(span) };
        if stalls > MOST_STALLS || (to != end && size <= 4.0 * f64::EPSILON * t.abs() + 1e-300) {
            if !settle_at_zero(&mut problem.field, progress) {
                return Some(if undefined { Stop::Undefined } else { Stop::StepTooSmall });
            }
            attempt = restart(progress.pair, problem, progress);
            (size, stalls) = (first_step(progress, attempt.slope(0)), 0);
            continue;
        }
        progress.steps += 1;
        if progress.steps > progress.most_steps {
            return Some(Stop::TooManySteps);
        }
        let (h, y) = (to - t, &progress.y);
        let error = attempt.run(&mut problem.field, t, y, h, &progress.tolerances);
        let is_mixed = std::mem::take(&mut problem.field.has_left_its_piece);
        if error.is_nan() || error > 1.0 {
            (rejections, undefined) = (rejections + 1, !error.is_finite());
            size = size.min(h.abs())
                * if undefined { 0.25 } else { (0.9 * rough_exp(-rough_log(error) / order)).max(0.2) };
            if size < NEAR_UNDERFLOW * t.abs() {
                progress.tolerances.relax();
            }
            if rejections == MOST_REJECTIONS {
                progress.tolerances.relax_growing(&progress.y);
                attempt = restart(if undefined { &Pair::EULER } else { progress.pair }, problem, progress);
            }
            continue;
        }
        // Against the edge of a domain, the steps that are accepted no longer move the solution.
        if undefined && rejections > 0 {
            let is_stuck = |i: usize| attempt.new[i] == y[i] && attempt.slope(0)[i] != 0.0;
            stalls = if (0..y.len()).any(is_stuck) { stalls + 1 } else { 0 };
        }
        let parts = RefCell::new((&mut attempt, &mut problem.field));
        let solution = |time: f64, solution: &mut [f64]| {
            let (attempt, field) = &mut *parts.borrow_mut();
            attempt.interpolate(field, t, y, h, (time - t) / h, solution);
        };
        let switch = match problem.lookout.review(&Step { from: t, to, solution: &solution }, span, is_mixed)
        {
            Some(Obstacle::Retry(at)) => {
                size = (at - t).abs().min(0.98 * h.abs());
                continue;
            }
            Some(Obstacle::Switch(at)) => Some(at),
            None => None,
        };
        let wish = observer(&Step { from: t, to: switch.unwrap_or(to), solution: &solution });
        solution(switch.unwrap_or(to), &mut reached);
        let stiffness = h.abs() * attempt.fastest_rate(&progress.tolerances);
        stiff_steps = if stiffness > stiffness_limit { stiff_steps + 2 } else { (stiff_steps - 1).max(0) };
        progress.t = switch.unwrap_or(to);
        std::mem::swap(&mut progress.y, &mut reached);
        attempt.accept();
        if wish.is_break() {
            return Some(Stop::Observer);
        }
        if switch.is_some()
            && let Err(stop) = problem.switch(progress)
        {
            return Some(stop);
        }
        let is_nudged = progress.nudge != 0.0 && progress.t != end && switch.is_none();
        if is_nudged {
            nudge(&mut problem.field, progress);
        }
        if is_nudged || switch.is_some() || attempt.order() != order {
            attempt = restart(progress.pair, problem, progress);
        }
        progress.tolerances.follow(&mut problem.field, progress.t, &progress.y, h);
        if may_change && stiff_steps > 200 && (end - to) / h > STEPS_WORTH_A_CHANGE {
            return None;
        }
        let growth = 0.87
            * rough_exp(
                memory * rough_log(previous_error) - (1.0 / order - 0.75 * memory) * rough_log(error),
            );
        size = h.abs() * growth.clamp(0.2, if rejections > 0 { 1.0 } else { 10.0 });
        // The eighth-order estimate passes a far too long step by chance once in some thousand tries.
        if is_long && switch.is_some() {
            size = size.min(opening(&mut problem.field, progress, attempt.slope(0)));
        }
        (previous_error, rejections) = (error.max(1e-4), 0);
    }
    Some(Stop::Reached)
}

/// A solution can reach zero in finite time and stay there, as under `x' = -sqrt(x)`. Sets the components to zero
/// that are within their tolerance of it, if that is so. One that is merely small is left alone: zero must be the edge
/// of the equations' domain, or its own rate must fall more slowly than itself.
fn settle_at_zero(field: &mut Field, progress: &mut Progress) -> bool {
    progress.tolerances.relax();
    let (y, absolute) = (&progress.y, &progress.tolerances.absolute);
    let mut is_arriving = |i: usize| {
        let [across, here, nearer] = [-absolute[i].copysign(y[i]), y[i], y[i] / 1024.0].map(|value| {
            let (mut moved, mut rates) = (y.clone(), y.clone());
            moved[i] = value;
            field.rates(progress.t, &moved, &mut rates);
            rates
        });
        !across.iter().all(|rate| rate.is_finite()) || 512.0 * nearer[i].abs() > here[i].abs()
    };
    let is_small = |i: usize| y[i] != 0.0 && y[i].abs() <= absolute[i];
    let mut small: Vec<_> = (0..y.len()).filter(|&i| is_small(i) && is_arriving(i)).collect();
    // One that is fed by another looks as if it arrived too, so no more are settled than must be.
    small.sort_by(|&i, &j| (y[i] / absolute[i]).abs().total_cmp(&(y[j] / absolute[j]).abs()));
    let (mut settled, mut rates) = (y.clone(), y.clone());
    for (k, &i) in small.iter().enumerate() {
        settled[i] = 0.0;
        field.rates(progress.t, &settled, &mut rates);
        if rates.iter().all(|rate| rate.is_finite()) && small[..=k].iter().all(|&i| rates[i] == 0.0) {
            progress.y = settled;
            return true;
        }
    }
    false
}

/// Each component moves by an amount of its own, so that no symmetry survives. None leaves the equations' domain.
fn nudge(field: &mut Field, progress: &mut Progress) {
    const WEIGHTS: [f64; 5] = [2.0, -3.0, 4.0, -2.0, 3.0];
    let nudged = |(i, &y): (usize, &f64)| {
        // A component with a larger absolute tolerance than relative one is a logarithm, and rounds like 1.
        let is_logarithm = progress.tolerances.absolute[i] > progress.tolerances.relative[i];
        let size = y.abs().max(is_logarithm.into());
        if progress.has_moved(i) { y + WEIGHTS[i % WEIGHTS.len()] * progress.nudge * size } else { y }
    };
    let nudged: Vec<_> = progress.y.iter().enumerate().map(nudged).collect();
    let mut rates = nudged.clone();
    field.rates(progress.t, &nudged, &mut rates);
    if rates.iter().all(|rate| rate.is_finite()) {
        progress.y = nudged;
    }
}

/// A step in which the solution changes by a small multiple of the tolerance; later ones grow quickly.
fn first_step(progress: &Progress, rates: &[f64]) -> f64 {
    let tolerances = &progress.tolerances;
    let scale = |i: usize| tolerances.absolute[i] + tolerances.relative[i] * progress.y[i].abs();
    let time = (0..rates.len()).map(|i| 1e3 * scale(i) / rates[i].abs()).fold(f64::INFINITY, f64::min);
    time.min(1e-4 * (progress.end - progress.t).abs()).max(1e3 * f64::EPSILON * progress.t.abs()).max(1e-290)
}

/// The time in which the rates change by a twentieth, judged from a `short` step. Long steps are too dear
/// to spend several on growing.
fn lengthened(short: f64, field: &mut Field, progress: &Progress, rates: &[f64]) -> f64 {
    let tolerances = &progress.tolerances;
    let (h, mut later) = (short.copysign(progress.end - progress.t), rates.to_vec());
    field.rates(
        progress.t + h,
        &progress.y.iter().zip(rates).map(|(y, rate)| y + h * rate).collect::<Vec<_>>(),
        &mut later,
    );
    let size = |of: &dyn Fn(usize) -> f64| {
        (0..rates.len())
            .map(|i| of(i).abs() / (tolerances.absolute[i] + tolerances.relative[i] * progress.y[i].abs()))
            .fold(0.0, f64::max)
    };
    short * (0.05 * size(&|i| rates[i]) / size(&|i| later[i] - rates[i])).clamp(1.0, 1e7)
}
