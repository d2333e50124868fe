//! Searches along one real variable.

/// Where `f` changes sign between two arguments at which it has opposite signs, to the last bit.
/// The result is on the side of `b`.
pub(crate) fn sign_change(a: f64, b: f64, mut f: impl FnMut(f64) -> f64) -> f64 {
    bracket([(a, f(a)), (b, f(b))], 0.0, |x| Some(f(x)))[1].0
}

/// Narrows two arguments with values of opposite sign until they are `tolerance` apart, a value is
/// zero, or `f` fails. False position with the Illinois rule, and a halving where that is slow.
pub(crate) fn bracket(
    mut ends: [(f64, f64); 2],
    tolerance: f64,
    mut f: impl FnMut(f64) -> Option<f64>,
) -> [(f64, f64); 2] {
    let (mut weights, mut last_moved, mut earlier_width) = ([1.0; 2], 2, f64::INFINITY);
    for step in 0..300 {
        let [(a, at_a), (b, at_b)] = ends;
        let (width, middle) = ((b - a).abs(), a.midpoint(b));
        if width <= tolerance || middle == a || middle == b || at_b == 0.0 {
            break;
        }
        let is_slow = step % 4 == 3 && width > 0.25 * std::mem::replace(&mut earlier_width, width);
        let secant = a + (b - a) * weights[0] * at_a / (weights[0] * at_a - weights[1] * at_b);
        let x = if !is_slow && a.min(b) < secant && secant < a.max(b) { secant } else { middle };
        let Some(value) = f(x) else { break };
        let moved = usize::from(value == 0.0 || (value < 0.0) == (at_b < 0.0));
        (ends[moved], weights[moved]) = ((x, value), 1.0);
        if std::mem::replace(&mut last_moved, moved) == moved {
            weights[1 - moved] *= 0.5;
        }
    }
    ends
}

/// The zero of `f` near 0 by the secant method, with what `f` gave there and the step that was left. `slope` is a first
/// guess, which is trusted only for a step of `probe`. None if no zero is found within `reach`.
pub(crate) fn secant<T>(
    mut slope: f64,
    [tolerance, probe, reach]: [f64; 3],
    mut f: impl FnMut(f64) -> Option<(f64, T)>,
) -> Option<(T, f64)> {
    const MOST_STEPS: usize = 10;
    let (mut x, (mut value, mut found)) = (0.0, f(0.0)?);
    for round in 0..MOST_STEPS {
        let step = if value == 0.0 { 0.0 } else { -value / slope };
        // Rounding may keep the last digits from settling.
        if step.abs() < tolerance * if round < MOST_STEPS / 2 { 1.0 } else { 1e3 } {
            return Some((found, step.abs()));
        }
        let step = if round == 0 { step.abs().min(probe.abs()).copysign(step) } else { step };
        x = Some(x + step).filter(|x| x.abs() < reach)?;
        let earlier = value;
        (value, found) = f(x)?;
        slope = (value - earlier) / step;
    }
    None
}

/// The `index`-th of a sequence of points that fill the unit cube evenly, along one `axis`: the
/// fractional parts of multiples of square roots of primes.
pub(crate) fn spread(index: usize, axis: usize) -> f64 {
    let primes = || (2_u32..).filter(|n| (2..*n).take_while(|d| d * d <= *n).all(|d| n % d != 0));
    let prime = [2, 3, 5, 7, 11, 13].get(axis).copied().or_else(|| primes().nth(axis)).unwrap_or(2);
    ((index + 1) as f64 * f64::from(prime).sqrt()).fract()
}
