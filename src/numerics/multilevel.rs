//! A costly function on the grid of [`areas`](super::areas), computed only where interpolation does not predict it.
//!
//! This is Harten's multiresolution scheme: each finer grid is predicted from the last by cubics, and is computed
//! around the nodes at which the last prediction failed.

use super::areas::{CELLS, NODES, ROW};

/// Every node of the grid with this spacing is computed.
const FIRST_SPACING: usize = 8;
/// A prediction fails by more than this share of the values' spread.
const TOLERANCE: f64 = 1e-3;

/// Lagrange's weights for the place `k` on the nearest lines of the grid with this spacing.
fn weights(k: usize, spacing: usize) -> Vec<(usize, f64)> {
    if k.is_multiple_of(spacing) {
        return vec![(k, 1.0)];
    }
    let first = (k / spacing).saturating_sub(1).min(CELLS / spacing - 3);
    let lines = || (first..first + 4).map(|line| line * spacing);
    let weight = |own: usize| {
        lines()
            .filter(|&line| line != own)
            .map(|line| (k as f64 - line as f64) / (own as f64 - line as f64))
            .product()
    };
    lines().map(|line| (line, weight(line))).collect()
}

/// From the grid with this spacing. None where only some of the nodes around have a value, and where they differ in
/// sign, since regions are drawn by it. So cubics do not ripple beside a stretch where the function is zero.
fn predicted(values: &[f64], [x, y]: [usize; 2], spacing: usize) -> Option<f64> {
    let (across, up) = (weights(x, spacing), weights(y, spacing));
    let terms =
        || up.iter().flat_map(|&(j, b)| across.iter().map(move |&(i, a)| (a * b, values[j * ROW + i])));
    let sum: f64 = terms().map(|(weight, value)| weight * value).sum();
    terms().all(|(_, value)| value.partial_cmp(&0.0) == sum.partial_cmp(&0.0)).then_some(sum)
}

/// The value at each node; NaN where `function` gives that.
pub(crate) fn sample<E>(mut function: impl FnMut(usize) -> Result<f64, E>) -> Result<Vec<f64>, E> {
    let grid = |spacing: usize| {
        (0..ROW).step_by(spacing).flat_map(move |y| (0..ROW).step_by(spacing).map(move |x| [x, y]))
    };
    let mut values = vec![f64::NAN; NODES];
    for [x, y] in grid(FIRST_SPACING) {
        values[y * ROW + x] = function(y * ROW + x)?;
    }
    let mut sorted: Vec<_> = values.iter().copied().filter(|x| x.is_finite()).collect();
    sorted.sort_by(f64::total_cmp);
    // The values beside a pole must not set the scale.
    let [low, high] = [1, 49].map(|share| sorted.get(sorted.len() * share / 50).copied().unwrap_or(0.0));
    let tolerance = TOLERANCE * (high - low) + 1e-9 * high.abs().max(low.abs());
    let (mut spacing, mut is_wanted) = (FIRST_SPACING, vec![false; NODES]);
    while spacing > 0 {
        let mut next = vec![false; NODES];
        for [x, y] in
            grid(spacing).filter(|[x, y]| !x.is_multiple_of(2 * spacing) || !y.is_multiple_of(2 * spacing))
        {
            let (node, guess) = (y * ROW + x, predicted(&values, [x, y], 2 * spacing));
            if spacing < FIRST_SPACING {
                values[node] = guess.filter(|_| !is_wanted[node]).map_or_else(|| function(node), Ok)?;
            }
            let fails = |guess: f64| {
                (guess - values[node]).abs() > tolerance || guess.is_nan() != values[node].is_nan()
            };
            if guess.is_some_and(fails) {
                let around = |k: usize| k.saturating_sub(spacing)..=(k + spacing).min(CELLS);
                around(y).for_each(|j| next[j * ROW..][around(x)].fill(true));
            }
        }
        (spacing, is_wanted) = (spacing / 2, next);
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::areas::node;

    #[test]
    fn a_crease_and_an_edge_are_followed_with_few_values() {
        let function = |index| {
            let [x, y] = node(index);
            (libm::sin(3.0 * x) - y).max(0.0) + 0.0 * (1.7 - x - y).sqrt()
        };
        let mut count = 0;
        let values = sample::<()>(|index| (count += 1, Ok(function(index))).1).unwrap();
        let is_right = |index: usize| match function(index) {
            wanted if wanted.is_nan() => values[index].is_nan(),
            0.0 => values[index] == 0.0,
            wanted => values[index] > 0.0 && (values[index] - wanted).abs() < 3.0 * TOLERANCE,
        };
        assert!((0..NODES).all(is_right) && count < NODES / 6, "{count}");
    }
}
