//! The equation "this matrix is singular", for matrices too large to expand their determinant.
//!
//! Newton's method needs only the ratio of the determinant to its gradient, and by Jacobi's formula
//! that comes from the inverse.

use crate::expr::{Expr, Symbol, Tape, jacobian};
use crate::numerics::linear::{Lu, largest};
use crate::numerics::scalar::spread;
use crate::numerics::{Interval, Numbers};

pub(crate) struct Singular {
    /// The entries, then the derivative of each by each unknown.
    entries: Tape<f64>,
    bounds: Tape<Interval>,
    count: usize,
    /// The matrix that is to be singular, as its size and the terms `(row, column, entry, sign)`.
    size: usize,
    terms: Vec<(usize, usize, usize, f64)>,
}

/// An equation's value and gradient, up to a common factor.
pub(super) struct Row {
    pub value: f64,
    pub gradient: Vec<f64>,
    /// The derivative by each entry.
    weights: Vec<f64>,
}

impl Singular {
    /// The square matrix has the eigenvalue zero.
    pub fn zero_eigenvalue(matrix: &[Expr], unknowns: &[Symbol], numbers: &Numbers) -> Self {
        let n = matrix.len().isqrt();
        Self {
            entries: numbers.tape(&[matrix, &jacobian(matrix, unknowns)].concat(), unknowns),
            bounds: numbers.interval_tape(matrix, unknowns),
            count: n * n,
            size: n,
            terms: (0..n * n).map(|k| (k / n, k % n, k, 1.0)).collect(),
        }
    }

    /// Two of its eigenvalues sum to zero. These sums are the eigenvalues of its action on the wedge
    /// products of pairs, the bialternate product.
    pub fn opposite_eigenvalues(matrix: &[Expr], unknowns: &[Symbol], numbers: &Numbers) -> Self {
        let (n, mut terms) = (matrix.len().isqrt(), Vec::new());
        let index = |a: usize, b: usize| a.max(b) * (a.max(b) - 1) / 2 + a.min(b);
        let sign = |a: usize, b: usize| if a < b { 1.0 } else { -1.0 };
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            terms.extend(
                (0..n).filter(|&i| i != q).map(|i| (index(i, q), index(p, q), i * n + p, sign(i, q))),
            );
            terms.extend(
                (0..n).filter(|&i| i != p).map(|i| (index(p, i), index(p, q), i * n + q, sign(p, i))),
            );
        }
        Self { size: n * (n - 1) / 2, terms, ..Self::zero_eigenvalue(matrix, unknowns, numbers) }
    }

    pub(super) fn row(&mut self, u: &[f64]) -> Option<Row> {
        let ((entries, slopes), size) = (self.entries.run(u).split_at(self.count), self.size);
        let mut matrix = vec![0.0; size * size];
        self.terms
            .iter()
            .for_each(|&(row, column, entry, sign)| matrix[row * size + column] += sign * entries[entry]);
        // Along a curve on which a whole row vanishes, Newton's method drives that row into underflow.
        let invert = |matrix: &[f64]| {
            Some(Lu::new(matrix.to_vec(), size)?.inverse())
                .filter(|inverse| inverse.iter().all(|x| x.abs() < 1e200))
        };
        let (inverse, value) = invert(&matrix).map(|inverse| (inverse, 1.0)).or_else(|| {
            // One disturbance may happen to leave it singular.
            (0..4).find_map(|attempt| {
                let shift = 1e-14 * largest(entries) + 1e-100;
                matrix.iter_mut().enumerate().for_each(|(k, entry)| *entry += shift * spread(k * k, attempt));
                Some((invert(&matrix)?, 0.0))
            })
        })?;
        let mut weights = vec![0.0; self.count];
        self.terms
            .iter()
            .for_each(|&(row, column, entry, sign)| weights[entry] += sign * inverse[column * size + row]);
        let scale = largest(&weights);
        weights.iter_mut().for_each(|weight| *weight /= scale);
        let along = |k: usize| {
            weights
                .iter()
                .zip(slopes[k..].iter().step_by(u.len()))
                .map(|(weight, slope)| weight * slope)
                .sum()
        };
        Some(Row { value: value / scale, gradient: (0..u.len()).map(along).collect(), weights })
    }

    /// The size of the row's value, with what rounding may add.
    pub(super) fn residual(&mut self, u: &[f64]) -> f64 {
        let Some(row) = self.row(u) else { return f64::INFINITY };
        let bounds = self.bounds.run(&u.iter().map(|&x| Interval::point(x)).collect::<Vec<_>>());
        let noise = |(weight, entry): (&f64, &Interval)| {
            weight.abs() * (entry.width() + 4.0 * f64::EPSILON * entry.magnitude())
        };
        row.value.abs() + row.weights.iter().zip(bounds).map(noise).sum::<f64>()
    }
}
