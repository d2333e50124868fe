//! Dormand and Prince's embedded pairs of order 5 and 8, and one step with either.
//!
//! Coefficients and dense output are those of Hairer, Nørsett and Wanner, *Solving Ordinary Differential
//! Equations I* (II.5, II.6 and II.10).

use super::Tolerances;
use super::eighth_order::{self, Weights};
use super::field::Field;

pub(crate) struct Pair {
    pub(super) order: f64,
    /// After the first, each with its share of the step. The last is taken at the new solution.
    stages: &'static [(f64, Weights)],
    error: Weights,
    /// A rougher estimate, against which the first is scaled down.
    rough_error: Weights,
    dense_stages: &'static [(f64, Weights)],
    dense: &'static [Weights],
}

impl Pair {
    /// Its short steps show the shape of a trajectory, and pass corners cheaply.
    #[rustfmt::skip]
    pub const FIFTH: Self = Self {
        order: 5.0,
        stages: &[
            (0.2, &[(0, 0.2)]),
            (0.3, &[(0, 3.0 / 40.0), (1, 9.0 / 40.0)]),
            (0.8, &[(0, 44.0 / 45.0), (1, -56.0 / 15.0), (2, 32.0 / 9.0)]),
            (8.0 / 9.0, &[(0, 19372.0 / 6561.0), (1, -25360.0 / 2187.0), (2, 64448.0 / 6561.0), (3, -212.0 / 729.0)]),
            (1.0, &[(0, 9017.0 / 3168.0), (1, -355.0 / 33.0), (2, 46732.0 / 5247.0), (3, 49.0 / 176.0),
                    (4, -5103.0 / 18656.0)]),
            (1.0, &[(0, 35.0 / 384.0), (2, 500.0 / 1113.0), (3, 125.0 / 192.0), (4, -2187.0 / 6784.0), (5, 11.0 / 84.0)]),
        ],
        error: &[(0, 71.0 / 57600.0), (2, -71.0 / 16695.0), (3, 71.0 / 1920.0), (4, -17253.0 / 339200.0),
                 (5, 22.0 / 525.0), (6, -1.0 / 40.0)],
        rough_error: &[],
        dense_stages: &[],
        dense: &[&[(0, -12715105075.0 / 11282082432.0), (2, 87487479700.0 / 32700410799.0),
                   (3, -10690763975.0 / 1880347072.0), (4, 701980252875.0 / 199316789632.0),
                   (5, -1453857185.0 / 822651844.0), (6, 69997945.0 / 29380423.0)]],
    };

    /// Euler's step, judged by Heun's. It has no negative weight, so it can leave the edge of a domain where every
    /// step of the others has a stage outside.
    pub(super) const EULER: Self = Self {
        order: 2.0,
        stages: &[(1.0, &[(0, 1.0)])],
        error: &[(0, -0.5), (1, 0.5)],
        rough_error: &[],
        dense_stages: &[],
        dense: &[],
    };

    /// Several times cheaper at tight tolerances, where only the end of a trajectory counts.
    pub const EIGHTH: Self = Self {
        order: 8.0,
        stages: &{
            let (mut stages, mut k) = ([(1.0, eighth_order::SOLUTION); eighth_order::STAGES], 1);
            while k < eighth_order::STAGES {
                stages[k - 1] = (eighth_order::TIMES[k], eighth_order::STATES[k]);
                k += 1;
            }
            stages
        },
        error: eighth_order::FIFTH_ORDER_ERROR,
        rough_error: eighth_order::THIRD_ORDER_ERROR,
        dense_stages: &eighth_order::DENSE_STAGES,
        dense: &eighth_order::DENSE,
    };
}

/// One attempted step.
pub(super) struct Attempt {
    pair: &'static Pair,
    /// Of each stage in turn.
    slopes: Vec<f64>,
    /// The argument of the last stage, which is the new solution, and of the stage before.
    pub new: Vec<f64>,
    before_new: Vec<f64>,
    /// The terms of the dense output for each component, once they are asked for.
    terms: Vec<f64>,
    scratch: Vec<f64>,
}

/// The weighted sum of the slopes of the component `i`, of `n`.
#[inline(always)]
fn combined(weights: Weights, slopes: &[f64], n: usize, i: usize) -> f64 {
    weights.iter().fold(0.0, |sum, &(stage, weight)| sum + weight * slopes[stage * n + i])
}

impl Attempt {
    pub fn new(pair: &'static Pair, field: &mut Field, t: f64, y: &[f64]) -> Self {
        let mut slopes = vec![0.0; (1 + pair.stages.len() + pair.dense_stages.len()) * y.len()];
        field.rates(t, y, &mut slopes[..y.len()]);
        Self { pair, slopes, new: y.to_vec(), before_new: y.to_vec(), terms: Vec::new(), scratch: y.to_vec() }
    }

    pub fn order(&self) -> f64 {
        self.pair.order
    }

    /// Of the stage with this index; the first is at the start.
    pub fn slope(&self, stage: usize) -> &[f64] {
        &self.slopes[stage * self.new.len()..][..self.new.len()]
    }

    /// Runs the stages, and returns the error in units of the tolerance; NaN outside the domain.
    pub fn run(&mut self, field: &mut Field, t: f64, y: &[f64], h: f64, tolerances: &Tolerances) -> f64 {
        // Each is compiled with its loops written out.
        match (y.len(), self.pair.order) {
            (2, 5.0) => self.run_with(&Pair::FIFTH, field, t, &y[..2], h, tolerances),
            (2, 8.0) => self.run_with(&Pair::EIGHTH, field, t, &y[..2], h, tolerances),
            _ => self.run_with(self.pair, field, t, y, h, tolerances),
        }
    }

    #[inline(always)]
    fn run_with(
        &mut self,
        pair: &Pair,
        field: &mut Field,
        t: f64,
        y: &[f64],
        h: f64,
        tolerances: &Tolerances,
    ) -> f64 {
        let n = y.len();
        let (slopes, new) = (&mut self.slopes[..(1 + pair.stages.len()) * n], &mut self.new[..n]);
        self.terms.clear();
        for (stage, &(share, weights)) in pair.stages.iter().enumerate() {
            if stage + 1 == pair.stages.len() {
                self.before_new[..n].copy_from_slice(new);
            }
            (0..n).for_each(|i| new[i] = y[i] + h * combined(weights, slopes, n, i));
            field.rates(t + share * h, new, &mut slopes[(stage + 1) * n..][..n]);
        }
        let (mut fine, mut rough) = (0.0, 0.0);
        for i in 0..n {
            let scale = h / (tolerances.absolute[i] + tolerances.relative[i] * y[i].abs().max(new[i].abs()));
            let [a, b] =
                [pair.error, pair.rough_error].map(|weights| scale * combined(weights, slopes, n, i));
            let is_defined = new[i].is_finite() && slopes[pair.stages.len() * n + i].is_finite();
            (fine, rough) = (fine + if is_defined { a * a } else { f64::NAN }, rough + b * b);
        }
        if fine == 0.0 { 0.0 } else { fine / (n as f64 * (fine + 0.01 * rough)).sqrt() }
    }

    /// The solution at a `share` of the step that was last run.
    pub fn interpolate(
        &mut self,
        field: &mut Field,
        t: f64,
        y: &[f64],
        h: f64,
        share: f64,
        solution: &mut [f64],
    ) {
        if share == 1.0 {
            return solution.copy_from_slice(&self.new);
        }
        let (n, last) = (y.len(), self.pair.stages.len());
        if self.terms.is_empty() {
            for (k, &(share, weights)) in self.pair.dense_stages.iter().enumerate() {
                (0..n).for_each(|i| self.scratch[i] = y[i] + h * combined(weights, &self.slopes, n, i));
                field.rates(t + share * h, &self.scratch, &mut self.slopes[(last + 1 + k) * n..][..n]);
            }
            for (i, start) in y.iter().enumerate() {
                let change = self.new[i] - start;
                let first = h * self.slopes[i] - change;
                self.terms.extend([change, first, change - h * self.slopes[last * n + i] - first]);
                self.terms
                    .extend(self.pair.dense.iter().map(|weights| h * combined(weights, &self.slopes, n, i)));
            }
        }
        for (i, terms) in self.terms.chunks(3 + self.pair.dense.len()).enumerate() {
            let nested = |sum: f64, (k, term): (usize, &f64)| {
                (sum + term) * if k % 2 == 0 { share } else { 1.0 - share }
            };
            solution[i] = y[i] + terms.iter().enumerate().rev().fold(0.0, nested);
        }
    }

    /// An estimate of the largest eigenvalue's size, from the two stages at the end of the step.
    pub fn fastest_rate(&self, tolerances: &Tolerances) -> f64 {
        let (last, before) = (self.slope(self.pair.stages.len()), self.slope(self.pair.stages.len() - 1));
        let (mut above, mut below) = (0.0_f64, 0.0_f64);
        for (i, new) in self.new.iter().enumerate() {
            let weight = 1.0 / (tolerances.absolute[i] + tolerances.relative[i] * new.abs());
            above = above.max(weight * (last[i] - before[i]).abs());
            below = below.max(weight * (new - self.before_new[i]).abs());
        }
        above / below
    }

    /// Makes the end of this step the start of the next.
    pub fn accept(&mut self) {
        let (n, last) = (self.new.len(), self.pair.stages.len());
        (0..n).for_each(|i| self.slopes[i] = self.slopes[last * n + i]);
    }
}
