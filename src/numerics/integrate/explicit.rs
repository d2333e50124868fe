//! The choice of steps for an explicit pair.
//!
//! Step size control and the test for stiffness are those of Hairer, Nørsett and Wanner,
//! *Solving Ordinary Differential Equations* I (II.4) and II (IV.2).

use std::cell::RefCell;

use super::pairs::Attempt;
use super::{Field, Observer, Progress, Step, Stop, Tolerances};

/// Changing method pays only if at least this many explicit steps remain.
const STEPS_WORTH_A_CHANGE: f64 = 5000.0;
/// No step is longer than this share of the span, so that a quiet start does not leap over a later pulse.
const LONGEST_STEP: f64 = 0.02;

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
    field: &mut dyn Field,
    progress: &mut Progress,
    tolerances: &Tolerances,
    observer: &mut Observer,
    may_change: bool,
) -> Option<Stop> {
    let (mut attempt, order) =
        (Attempt::new(progress.pair, field, progress.t, &progress.y), progress.pair.order);
    if !attempt.slope(0).iter().all(|rate| rate.is_finite()) {
        return Some(Stop::Undefined);
    }
    let span = progress.end - progress.t;
    let mut size = first_step(progress, attempt.slope(0), tolerances);
    let is_long = order > 5.0;
    if is_long {
        size = size.max(lengthened(size, field, progress, attempt.slope(0), tolerances));
    }
    let memory = if is_long { 0.0 } else { 0.04 };
    let (mut previous_error, mut rejected, mut undefined, mut stalls, mut stiff_steps) =
        (1e-4, false, false, 0, 0);
    // At tight tolerances a stiff problem holds the step well inside the region of stability.
    let stiffness_limit = if tolerances.relative.iter().all(|&r| r < 1e-6) { 1.0 } else { 2.5 }
        * if is_long { 2.0 } else { 1.0 };
    while progress.t != progress.end {
        let Progress { t, end, ref y, .. } = *progress;
        size = size.min((LONGEST_STEP * span.abs()).max(1e3 * f64::EPSILON * t.abs()));
        let to = if 1.01 * size >= (end - t).abs() { end } else { t + size.copysign(span) };
        if to != end && size <= 4.0 * f64::EPSILON * t.abs() + 1e-300 {
            return Some(if undefined { Stop::Undefined } else { Stop::StepTooSmall });
        }
        progress.steps += 1;
        if progress.steps > progress.most_steps {
            return Some(Stop::TooManySteps);
        }
        let h = to - t;
        let error = attempt.run(field, t, y, h, tolerances);
        if error.is_nan() || error > 1.0 {
            (rejected, undefined) = (true, !error.is_finite());
            size = size.min(h.abs())
                * if undefined { 0.25 } else { (0.9 * rough_exp(-rough_log(error) / order)).max(0.2) };
            continue;
        }
        // Against the edge of a domain, the steps that are accepted no longer move the solution.
        if undefined && rejected {
            let is_stuck = |i: usize| attempt.new[i] == y[i] && attempt.slope(0)[i] != 0.0;
            stalls = if (0..y.len()).any(is_stuck) { stalls + 1 } else { 0 };
            if stalls > 50 {
                return Some(Stop::Undefined);
            }
        }
        let parts = RefCell::new((&mut attempt, &mut *field));
        let solution = |time: f64, solution: &mut [f64]| {
            let (attempt, field) = &mut *parts.borrow_mut();
            attempt.interpolate(*field, t, y, h, (time - t) / h, solution);
        };
        let wish = observer(&Step { from: t, to, solution: &solution });
        let stiffness = h.abs() * attempt.fastest_rate(tolerances);
        stiff_steps = if stiffness > stiffness_limit { stiff_steps + 2 } else { (stiff_steps - 1).max(0) };
        progress.t = to;
        progress.y.copy_from_slice(&attempt.new);
        attempt.accept();
        if wish.is_break() {
            return Some(Stop::Observer);
        }
        if may_change && stiff_steps > 200 && (end - to) / h > STEPS_WORTH_A_CHANGE {
            return None;
        }
        let growth = 0.87
            * rough_exp(
                memory * rough_log(previous_error) - (1.0 / order - 0.75 * memory) * rough_log(error),
            );
        size = h.abs() * growth.clamp(0.2, if rejected { 1.0 } else { 10.0 });
        (previous_error, rejected) = (error.max(1e-4), false);
    }
    Some(Stop::Reached)
}

/// A step in which the solution changes by a small multiple of the tolerance; later ones grow quickly.
fn first_step(progress: &Progress, rates: &[f64], tolerances: &Tolerances) -> f64 {
    let scale = |i: usize| tolerances.absolute[i] + tolerances.relative[i] * progress.y[i].abs();
    let time = (0..rates.len()).map(|i| 1e3 * scale(i) / rates[i].abs()).fold(f64::INFINITY, f64::min);
    time.min(1e-4 * (progress.end - progress.t).abs()).max(1e3 * f64::EPSILON * progress.t.abs()).max(1e-290)
}

/// The time in which the rates change by a twentieth, judged from a `short` step. Long steps are too dear
/// to spend several on growing.
fn lengthened(
    short: f64,
    field: &mut dyn Field,
    progress: &Progress,
    rates: &[f64],
    tolerances: &Tolerances,
) -> f64 {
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
