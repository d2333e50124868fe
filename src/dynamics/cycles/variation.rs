//! The equations of variation along an orbit, in steps as short as their fastest rate needs.

use super::field::Field;
use super::scheme::{GAUSS, RADAU};
use super::{Clock, Orbit};
use crate::expr::vectorised;
use crate::numerics::linear::{Lu, dot, identity, transposed};

/// An interval that would need more parts is stiff, and gets so many steps of Radau's scheme.
const MOST_PARTS: f64 = 12.0;
/// The fastest rate times the length of a part.
const REACH: f64 = 1.2;

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Gauss,
    Radau,
    Map,
}

impl Rule {
    /// The shares of a step at which the equations are evaluated.
    fn nodes(self) -> &'static [f64] {
        match self {
            Self::Gauss => &GAUSS.nodes[1..],
            Self::Radau => &RADAU.nodes[1..],
            Self::Map => &[0.0],
        }
    }
}

/// The steps of the linearised equations once round an orbit.
pub(super) struct Variation {
    dimension: usize,
    /// For each interval: its rule, the number of its steps, and their length.
    plan: Vec<(Rule, usize, f64)>,
    /// The state and the time at each point of each step.
    pub points: Vec<f64>,
    /// The Jacobian at each.
    pub jacobians: Vec<f64>,
}

/// The same, ready to be solved many times.
pub(super) struct Factored<'a> {
    variation: &'a Variation,
    /// For each step of a flow.
    factors: Vec<Option<Lu>>,
}

impl Variation {
    pub fn new(field: &mut Field, orbit: &Orbit) -> Self {
        let (n, outputs) = (orbit.dimension, field.outputs());
        let steps = |(j, outputs): (usize, &[f64])| {
            // The trace of the square, taken in absolute values, does not depend on the units.
            let jacobian = &outputs[n..n + n * n];
            let fastest =
                (0..n * n).map(|k| (jacobian[k] * jacobian[k % n * n + k / n]).abs()).sum::<f64>().sqrt();
            let (rule, parts) = match (fastest * orbit.duration(j) / REACH).ceil().max(1.0) {
                _ if orbit.clock == Clock::Steps => (Rule::Map, 1.0),
                parts if parts <= MOST_PARTS => (Rule::Gauss, parts),
                _ => (Rule::Radau, MOST_PARTS),
            };
            (rule, parts as usize, orbit.duration(j) / parts)
        };
        let plan: Vec<_> = field.along(orbit, 2..3).chunks(outputs).enumerate().map(steps).collect();
        let mut points =
            vec![0.0; plan.iter().map(|(rule, parts, _)| parts * rule.nodes().len() * (n + 1)).sum()];
        let places = plan.iter().enumerate().flat_map(|(j, &(rule, parts, _))| {
            (0..parts).flat_map(move |part| {
                rule.nodes().iter().map(move |node| (j, (part as f64 + node) / parts as f64))
            })
        });
        for ((j, share), point) in places.zip(points.chunks_exact_mut(n + 1)) {
            orbit.within(j, share, &mut point[..n]);
            point[n] = orbit.time(j, share);
        }
        let mut jacobians = Vec::with_capacity(points.len() * n);
        field
            .at_each(&points)
            .chunks(outputs)
            .for_each(|own| jacobians.extend_from_slice(&own[n..n + n * n]));
        Self { dimension: n, plan, points, jacobians }
    }

    /// Each with the index of its interval, its rule, its length and its Jacobians.
    fn steps(&self) -> impl Iterator<Item = (usize, Rule, f64, &[f64])> {
        let (mut rest, size) = (&self.jacobians[..], self.dimension * self.dimension);
        let all = self.plan.iter().enumerate().flat_map(|(j, &own)| std::iter::repeat_n((j, own), own.1));
        all.map(move |(j, (rule, _, length))| {
            let own;
            (own, rest) = rest.split_at(rule.nodes().len() * size);
            (j, rule, length, own)
        })
    }

    pub fn step_count(&self) -> usize {
        self.plan.iter().map(|(_, parts, _)| parts).sum()
    }

    /// For each interval, the matrix that carries a perturbation across it, column by column.
    pub fn transfers(&self) -> Option<Vec<f64>> {
        // Small models get copies of their own, with all loops of a known length.
        macro_rules! sized {
            ($n:expr) => {
                vectorised(
                    #[inline(always)]
                    || self.transfers_in($n),
                )
            };
        }
        match self.dimension {
            2 => sized!(2),
            3 => sized!(3),
            4 => sized!(4),
            n => sized!(n),
        }
    }

    #[inline(always)]
    fn transfers_in(&self, n: usize) -> Option<Vec<f64>> {
        let (mut all, mut block) = (identity(n).repeat(self.plan.len()), Vec::new());
        for (j, rule, length, jacobians) in self.steps() {
            let columns = &mut all[j * n * n..][..n * n];
            match rule {
                Rule::Gauss => GAUSS.transfer(jacobians, length, n, columns, &mut block)?,
                Rule::Radau => RADAU.transfer(jacobians, length, n, columns, &mut block)?,
                Rule::Map => columns.copy_from_slice(&transposed(jacobians)),
            }
        }
        Some(all)
    }

    pub fn factored(&self) -> Option<Factored<'_>> {
        let factor = |(_, rule, length, jacobians)| match rule {
            Rule::Gauss => GAUSS.linearised(jacobians, length, self.dimension).map(Some),
            Rule::Radau => RADAU.linearised(jacobians, length, self.dimension).map(Some),
            Rule::Map => Some(None),
        };
        Some(Factored { variation: self, factors: self.steps().map(factor).collect::<Option<_>>()? })
    }
}

impl Factored<'_> {
    /// Carries a perturbation round. `values` comes in as the forcing at each point, and leaves as the perturbation there.
    pub fn carry(&self, perturbation: &mut [f64], mut values: &mut [f64]) {
        let n = perturbation.len();
        for ((_, rule, length, jacobians), lu) in self.variation.steps().zip(&self.factors) {
            let own;
            (own, values) = values.split_at_mut(jacobians.len() / n);
            own.iter_mut().for_each(|x| *x *= length);
            match lu {
                Some(lu) if rule == Rule::Gauss => GAUSS.respond(lu, perturbation, own),
                Some(lu) => RADAU.respond(lu, perturbation, own),
                None => {
                    own.iter_mut()
                        .zip(jacobians.chunks_exact(n))
                        .for_each(|(x, row)| *x += dot(row, perturbation));
                    own.swap_with_slice(perturbation);
                }
            }
        }
    }
}
