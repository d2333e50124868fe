//! Periodic orbits with a multiplier on the unit circle, in two parameters.
//!
//! The defining system is minimally augmented: the orbit's own equations, and one function of its multipliers. The former
//! leave a surface of orbits, along which the function's gradient comes from differences.

use super::collocation::Plane;
use super::direction::Units;
use super::{Cycle, Direction, Multiplier, Orbit, PROBE, Solver};
use crate::numerics::linear::Complex;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Condition {
    /// A real multiplier has this value, 1 or −1.
    Passage(f64),
    /// Two multipliers have the product 1, and half their sum is near this. It stays regular where they become real.
    Pair(f64),
}

/// An orbit that meets a condition.
#[derive(Clone)]
pub(crate) struct Critical {
    /// Its tangent is that of the curve.
    pub cycle: Cycle,
    /// The other direction on the surface of orbits.
    pub across: Direction,
    pub multipliers: Vec<Multiplier>,
}

/// The indices of the two multipliers that best meet [`Condition::Pair`].
pub(crate) fn critical_pair(multipliers: &[Multiplier], cosine: f64) -> Option<[usize; 2]> {
    let pairs = (0..multipliers.len()).flat_map(|j| (0..j).map(move |i| [i, j]));
    let miss = |pair: &[usize; 2]| {
        let [a, b] = pair.map(|i| multipliers[i]);
        (a.log_modulus + b.log_modulus).abs() + (0.5 * (a.value() + b.value()).re - cosine).abs()
    };
    let has_a_positive_product = |pair: &[usize; 2]| {
        let [a, b] = pair.map(|i| multipliers[i]);
        a.angle == if a.is_real() { b.angle } else { -b.angle }
    };
    pairs.filter(has_a_positive_product).min_by(|a, b| miss(a).total_cmp(&miss(b)))
}

impl Condition {
    /// The function that vanishes. A determinant is divided by exp(`scale`), which is set at the first call.
    fn value(self, multipliers: &[Multiplier], is_positive: bool, scale: &mut Option<f64>) -> Option<f64> {
        match self {
            // Along a canard, only the logarithm is near to linear.
            Self::Passage(_) if is_positive => Some(multipliers[0].log_modulus),
            Self::Passage(target) => {
                let scale = *scale.get_or_insert_with(|| {
                    multipliers.iter().map(|own| own.log_modulus.clamp(0.0, 230.0)).sum()
                });
                let share = libm::exp(-scale / multipliers.len() as f64);
                Some(multipliers.iter().map(|own| (own.value() - target) * share).product::<Complex>().re)
            }
            Self::Pair(cosine) => {
                Some(critical_pair(multipliers, cosine)?.iter().map(|&i| multipliers[i].log_modulus).sum())
            }
        }
    }
}

impl Solver {
    /// The orbit near `guess` that meets the condition, in the plane that is normal to `along`. `across` must be
    /// transverse to the curve within the surface of orbits.
    pub fn critical(
        &mut self,
        condition: Condition,
        guess: &Orbit,
        [along, across]: [&Direction; 2],
    ) -> Option<Critical> {
        const MOST_ITERATIONS: usize = 9;
        /// A step this small ends the iteration, and a larger one needs a fresh gradient.
        const SMALL: [f64; 2] = [3e-7, 1e-4];
        let (units, is_positive) =
            (self.units(guess), guess.is_planar() || (guess.dimension == 1 && !self.system.is_map));
        let (mut orbit, mut scale, mut slope, mut earlier) = (guess.clone(), None, 0.0, f64::INFINITY);
        let mut function = |solver: &mut Self, orbit: &Orbit, units: &Units| {
            let multipliers = solver.multipliers(orbit, units)?;
            Some((condition.value(&multipliers, is_positive, &mut scale)?, multipliers))
        };
        for iteration in 0..MOST_ITERATIONS {
            let elimination = self.eliminate(
                &orbit,
                &Plane { normals: &[along, across], units: &units, ends: None },
                false,
            )?;
            let (step, sideways) = (
                elimination.step(&orbit, &units),
                elimination.tangent(1, &orbit, &units).normalised(&units)?,
            );
            (step.largest(&units) < 3.0).then_some(())?;
            let on_surface = orbit.moved(1.0, &step);
            let (value, multipliers) = function(self, &on_surface, &units)?;
            if earlier > SMALL[1] {
                slope = (function(self, &on_surface.moved(PROBE, &sideways), &units)?.0 - value) / PROBE;
            }
            let shift = if value == 0.0 { 0.0 } else { -value / slope };
            let size = step.plus(shift, &sideways).largest(&units);
            if size > 3.0 || (iteration > 1 && size > earlier && size > 10.0 * SMALL[0]) {
                return None;
            }
            let next = on_surface.moved(shift, &sideways);
            if size < SMALL[0] || (size < 100.0 * SMALL[0] && size > 0.3 * earlier) {
                let forwards = elimination.tangent(0, &orbit, &units).normalised(&units)?;
                let rise = (function(self, &on_surface.moved(PROBE, &forwards), &units)?.0 - value) / PROBE;
                let multipliers =
                    if shift.abs() < 1e-13 { multipliers } else { self.multipliers(&next, &units)? };
                let units = self.units(&next);
                let tangent = forwards.plus(-rise / slope, &sideways).normalised(&units)?;
                let across = sideways.across(&tangent, &units)?;
                return Some(Critical { cycle: Cycle { orbit: next, tangent, units }, across, multipliers });
            }
            (orbit, earlier) = (next, size);
        }
        None
    }

    /// The direction of the branch in one parameter on which an orbit lies, when the other is held by `held`.
    pub fn branch_direction(&mut self, orbit: &Orbit, held: &Direction) -> Option<Direction> {
        let (units, mut arbitrary) =
            (self.units(orbit), orbit.plane_direction([self.parameter_unit, self.second_unit]));
        for (k, x) in arbitrary.values.iter_mut().enumerate() {
            *x = units.variables[k % orbit.dimension] * (crate::numerics::scalar::spread(k, 0) - 0.3);
        }
        let elimination =
            self.eliminate(orbit, &Plane { normals: &[held, &arbitrary], units: &units, ends: None }, false)?;
        elimination.tangent(1, orbit, &units).normalised(&units)
    }
}
