//! Maps: their iterates and periodic orbits.

mod attractor;
#[cfg(test)]
mod tests;

use super::cycles::{Multiplier, Summary};
use super::flow::Outcome;
use crate::expr::{Symbol, Tape, jacobian};
use crate::model::System;
use crate::numerics::linear::{Lu, identity, largest};
use crate::numerics::{Interval, Number, eigen};
pub(crate) use attractor::{Column, orbit_diagram};

/// The inputs are the state, then one more: the time, or a parameter.
pub(crate) struct Map {
    next: Tape<f64>,
    jacobian: Tape<f64>,
    independent: Vec<usize>,
}

/// An orbit that comes back to its start.
#[derive(Clone, Debug)]
pub(crate) struct Periodic {
    pub states: Vec<Vec<f64>>,
    /// By falling modulus.
    pub multipliers: Vec<Multiplier>,
}

impl Map {
    pub fn new(system: &System, last_input: Symbol) -> Self {
        let inputs = [&system.variables[..], &[last_input]].concat();
        let [next, jacobian] = [&system.rates, &jacobian(&system.rates, &system.variables)]
            .map(|outputs| system.numbers.tape(outputs, &inputs));
        Self { next, jacobian, independent: system.independent() }
    }

    /// Replaces the state by the next one, or says why there is none.
    pub fn step(&mut self, state: &mut [f64], last_input: f64) -> Result<(), Outcome> {
        self.next.set(state.len(), last_input);
        let next = self.next.run(state);
        if !next.iter().all(|x| x.is_finite()) {
            return Err(if largest(state) > 1e30 || next.iter().any(|x| x.is_infinite()) {
                Outcome::Overflow
            } else {
                Outcome::LeftDomain
            });
        }
        state.copy_from_slice(next);
        Ok(())
    }

    /// The product of the Jacobians along these states.
    fn derivative(&mut self, states: &[Vec<f64>], last_input: f64, mut product: Vec<f64>) -> Vec<f64> {
        let n = states[0].len();
        self.jacobian.set(n, last_input);
        for state in states {
            let (matrix, columns) = (self.jacobian.run(state), product.len() / n);
            product = (0..product.len())
                .map(|k| {
                    (0..n).map(|m| matrix[k / columns * n + m] * product[m * columns + k % columns]).sum()
                })
                .collect();
        }
        product
    }

    /// The orbit of this period near `guess`, by Newton's method. `widths` scale the variables.
    pub fn periodic(
        &mut self,
        guess: &[f64],
        parameter: f64,
        period: usize,
        widths: &[f64],
    ) -> Option<Periodic> {
        let (mut start, n, mut earlier) = (guess.to_vec(), guess.len(), f64::INFINITY);
        let identity = identity(n);
        for _ in 0..20 {
            let mut state = start.clone();
            let states = (0..period)
                .map(|_| Some(state.clone()).filter(|_| self.step(&mut state, parameter).is_ok()))
                .collect::<Option<Vec<_>>>()?;
            let matrix = self.derivative(&states, parameter, identity.clone());
            let mut step: Vec<_> = state.iter().zip(&start).map(|(end, start)| end - start).collect();
            Lu::new(matrix.iter().zip(&identity).map(|(a, b)| a - b).collect(), n)?.solve(&mut step);
            let size = step.iter().zip(widths).map(|(x, width)| x.abs() / width).fold(0.0, f64::max);
            if size < 1e-15 || (size < 1e-9 && size > 0.5 * earlier) {
                return Some(Periodic {
                    multipliers: multipliers(&matrix, &self.independent, 1e-9)?,
                    states,
                });
            }
            start.iter_mut().zip(step).for_each(|(x, step)| *x -= step);
            earlier = size;
        }
        None
    }
}

/// The eigenvalues of these rows and columns of a matrix in polar form, by falling modulus.
pub(crate) fn multipliers(matrix: &[f64], kept: &[usize], noise: f64) -> Option<Vec<Multiplier>> {
    let entries = kept
        .iter()
        .flat_map(|i| kept.iter().map(move |j| Interval::point(matrix[i * matrix.len().isqrt() + j])));
    let values = eigen::enclose_roughly(&entries.collect::<Vec<_>>(), kept.len())?;
    let polar = |value: &eigen::Eigenvalue| {
        let (re, im) = (value.re.middle(), if value.is_real() { 0.0 } else { value.im.middle() });
        let modulus = libm::hypot(re, im).max(1e-300);
        Multiplier {
            log_modulus: libm::log(modulus),
            angle: libm::atan2(im, re),
            noise: noise + value.re.width() / modulus,
        }
    };
    let mut multipliers: Vec<_> = values.iter().map(polar).collect();
    multipliers.sort_by(|a, b| b.log_modulus.total_cmp(&a.log_modulus));
    Some(multipliers)
}

impl Periodic {
    /// With this error for each variable.
    pub fn summary(&self, errors: &[f64]) -> Summary {
        let extreme = |i: usize, sign: f64| {
            self.states
                .iter()
                .max_by(|a, b| (sign * a[i]).total_cmp(&(sign * b[i])))
                .unwrap_or(&self.states[0])
        };
        let numbers = |state: &dyn Fn(usize) -> f64| {
            errors.iter().enumerate().map(|(i, &error)| Number::estimate(state(i), error)).collect()
        };
        Summary {
            period: Number::exact(crate::expr::rational::integer(self.states.len() as i64)),
            least: numbers(&|i| extreme(i, -1.0)[i]),
            greatest: numbers(&|i| extreme(i, 1.0)[i]),
            crest: numbers(&|i| extreme(0, 1.0)[i]),
            multipliers: self.multipliers.clone(),
            orbit: None,
        }
    }
}
