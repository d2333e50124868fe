//! Collocation schemes on the unit interval, computed from their nodes.

use std::sync::LazyLock;

use crate::numerics::linear::{Lu, add_scaled, solve_in_place};

/// Collocation points in each interval of a mesh.
pub(super) const DEGREE: usize = 4;
/// Values that an interval holds: at its start, then at the collocation points.
pub(super) const NODES: usize = DEGREE + 1;

pub(super) struct Scheme<const N: usize> {
    /// Zero, then the collocation points.
    pub nodes: [f64; N],
    /// The coefficients of each node's Lagrange polynomial, from the constant upwards.
    pub basis: [[f64; N]; N],
    /// `slopes[i][k]` is the derivative of the k-th polynomial at the i-th node.
    pub slopes: [[f64; N]; N],
    /// The polynomials at 1.
    pub at_end: [f64; N],
}

/// Gauss–Legendre points: order 8 at the mesh points.
pub(super) static GAUSS: LazyLock<Scheme<NODES>> = LazyLock::new(|| {
    let [inner, outer] =
        [-1.0, 1.0].map(|sign: f64| 0.5 * (3.0 / 7.0 + sign * 2.0 / 7.0 * 1.2_f64.sqrt()).sqrt());
    Scheme::new([0.0, 0.5 - outer, 0.5 - inner, 0.5 + inner, 0.5 + outer])
});

/// The quadrature weight of each of those nodes.
pub(super) static WEIGHTS: LazyLock<[f64; NODES]> = LazyLock::new(|| {
    let [outer, inner] = [-1.0, 1.0].map(|sign| (18.0 + sign * 30.0_f64.sqrt()) / 72.0);
    [0.0, outer, inner, inner, outer]
});

/// Radau IIA points, which damp fast decay as the true flow does.
pub(super) static RADAU: LazyLock<Scheme<4>> =
    LazyLock::new(|| Scheme::new([0.0, 0.4 - 0.1 * 6.0_f64.sqrt(), 0.4 + 0.1 * 6.0_f64.sqrt(), 1.0]));

impl<const N: usize> Scheme<N> {
    fn new(nodes: [f64; N]) -> Self {
        let basis = std::array::from_fn(|k| {
            let mut coefficients = [0.0; N];
            coefficients[0] = 1.0;
            for other in (0..N).filter(|&other| other != k) {
                let lower = coefficients;
                let product = |d: usize| (if d > 0 { lower[d - 1] } else { 0.0 }) - nodes[other] * lower[d];
                coefficients = std::array::from_fn(|d| product(d) / (nodes[k] - nodes[other]));
            }
            coefficients
        });
        let mut scheme = Self { nodes, basis, slopes: [[0.0; N]; N], at_end: [0.0; N] };
        scheme.at_end = scheme.values(1.0);
        for (i, row) in scheme.slopes.iter_mut().enumerate() {
            *row = basis.map(|c: [f64; N]| (1..N).rev().fold(0.0, |sum, d| sum * nodes[i] + d as f64 * c[d]));
        }
        scheme
    }

    /// Each node's polynomial at `x`, from its factors, which loses no digits.
    pub fn values(&self, x: f64) -> [f64; N] {
        std::array::from_fn(|k| {
            self.basis[k][N - 1]
                * (0..N).filter(|&other| other != k).map(|other| x - self.nodes[other]).product::<f64>()
        })
    }

    /// The linearised equations of one interval of length `h`, for the values at its collocation points.
    /// `jacobians` holds an n × n matrix for each of them.
    pub fn linearised(&self, jacobians: &[f64], h: f64, n: usize) -> Option<Lu> {
        let size = (N - 1) * n;
        let mut matrix = vec![0.0; size * size];
        for (row, entries) in matrix.chunks_mut(size).enumerate() {
            let (point, i) = (row / n, row % n);
            (1..N).for_each(|k| entries[(k - 1) * n + i] = self.slopes[point + 1][k]);
            (0..n).for_each(|j| entries[point * n + j] -= h * jacobians[row * n + j]);
        }
        Lu::new(matrix, size)
    }

    /// Carries each of `columns` across one interval. `block` is room to work in.
    #[inline(always)]
    pub fn transfer(
        &self,
        jacobians: &[f64],
        h: f64,
        n: usize,
        columns: &mut [f64],
        block: &mut Vec<f64>,
    ) -> Option<()> {
        let (size, width) = ((N - 1) * n, N * n);
        block.clear();
        block.resize(size * width, 0.0);
        for (row, entries) in block[..size * width].chunks_exact_mut(width).enumerate() {
            let (point, i) = (row / n, row % n);
            (1..N).for_each(|k| entries[(k - 1) * n + i] = self.slopes[point + 1][k]);
            (0..n).for_each(|j| entries[point * n + j] -= h * jacobians[row * n + j]);
            (0..n).for_each(|c| entries[size + c] = -self.slopes[point + 1][0] * columns[c * n + i]);
        }
        solve_in_place(block, size, n)?;
        for (index, x) in columns[..n * n].iter_mut().enumerate() {
            let (c, i) = (index / n, index % n);
            *x = (1..N).fold(self.at_end[0] * *x, |sum, k| {
                sum + self.at_end[k] * block[((k - 1) * n + i) * width + size + c]
            });
        }
        Some(())
    }

    /// Turns `response` from the forcing at the collocation points, times the interval's length, into the values there.
    /// `state` goes from the interval's start to its end.
    pub fn respond(&self, lu: &Lu, state: &mut [f64], response: &mut [f64]) {
        let n = state.len();
        for (point, values) in response.chunks_exact_mut(n).enumerate() {
            add_scaled(values, -self.slopes[point + 1][0], state);
        }
        lu.solve(response);
        state.iter_mut().for_each(|x| *x *= self.at_end[0]);
        for (point, values) in response.chunks_exact(n).enumerate() {
            add_scaled(state, self.at_end[point + 1], values);
        }
    }
}
