//! Floquet multipliers, without the trivial one.
//!
//! Their product is the exponential of the divergence's integral (Liouville), which in the plane is all
//! there is to know. With more variables, perturbations are carried round the cycle, and the direction of
//! motion is taken out of them at every mesh point. That keeps the trivial multiplier from blurring
//! the others near a fold or a saddle. A forced solution and an orbit of a map have no trivial multiplier.

use std::f64::consts::PI;

use super::field::Field;
use super::orbit::{Clock, Orbit};
use super::scheme::NODES;
use super::variation::Variation;
use crate::numerics::linear::{Complex, add_scaled, dot, identity, largest};
use crate::numerics::periodic_schur::{self, Block};
use crate::numerics::{Interval, Number, eigen};

/// What the discretisation leaves uncertain in a multiplier's logarithm.
const NOISE: f64 = 1e-7;
/// The same for rounding, in a map.
const ROUNDING: f64 = 1e-13;

/// In polar form, since a modulus can be far beyond the range of a double.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Multiplier {
    pub log_modulus: f64,
    /// From −π to π; exactly 0 or π for a real multiplier.
    pub angle: f64,
    /// Of the logarithm. Infinite if the multiplier is lost beside a far larger one.
    pub noise: f64,
}

impl Multiplier {
    /// The real and imaginary parts. A modulus beyond 1e300 is given as that, with an error as large.
    pub fn parts(self) -> [Number; 2] {
        const MOST: f64 = 690.0;
        let modulus = libm::exp(self.log_modulus.min(MOST));
        let error = modulus * if self.log_modulus > MOST { 1.0 } else { self.noise.min(1e6) };
        // One that underflows is still not zero.
        let error = error.max(f64::MIN_POSITIVE);
        let im = if self.is_real() {
            Number::estimate(0.0, 0.0)
        } else {
            Number::estimate(modulus * libm::sin(self.angle), error)
        };
        [Number::estimate(modulus * libm::cos(self.angle), error), im]
    }

    pub fn is_real(self) -> bool {
        self.angle == 0.0 || self.angle == PI
    }

    /// With a modulus between 1e-100 and 1e100.
    pub fn value(self) -> Complex {
        let modulus = libm::exp(self.log_modulus.clamp(-230.0, 230.0));
        let im = if self.is_real() { 0.0 } else { libm::sin(self.angle) };
        Complex::new(libm::cos(self.angle), im) * modulus
    }

    /// The distance of its logarithm from that of the multiplier on the unit circle at this angle, or of its conjugate.
    pub fn distance_from(self, angle: f64) -> f64 {
        libm::hypot(self.log_modulus, self.angle.abs() - angle)
    }
}

/// By falling modulus. The number of stages that it took is added to `stages`.
pub(super) fn multipliers(
    field: &mut Field,
    orbit: &Orbit,
    units: &[f64],
    stages: &mut usize,
) -> Option<Vec<Multiplier>> {
    if orbit.clock == Clock::Steps {
        return of_monodromy(field, orbit, units, stages);
    }
    let (mut log_product, mut size) = (0.0, 0.0);
    for (divergence, weight) in field.divergences(orbit, 1..NODES).zip(orbit.weights()) {
        let divergence = weight * divergence;
        (log_product, size) = (log_product + divergence, size + divergence.abs());
    }
    let noise = NOISE * (0.1 + size);
    if orbit.dimension == 1 || orbit.is_planar() {
        return log_product
            .is_finite()
            .then(|| vec![Multiplier { log_modulus: log_product, angle: 0.0, noise }]);
    }
    let mut all = of_monodromy(field, orbit, units, stages)?;
    // The smallest suffers most from rounding, and follows from the others.
    if let [others @ .., smallest] = &mut all[..]
        && smallest.noise > noise + others.iter().map(|m| m.noise).sum::<f64>()
        && others.iter().all(|m| m.noise.is_finite())
        && smallest.log_modulus < others[others.len() - 1].log_modulus
    {
        let negatives = others.iter().filter(|m| m.angle == PI).count();
        *smallest = Multiplier {
            log_modulus: log_product - others.iter().map(|m| m.log_modulus).sum::<f64>(),
            angle: (negatives % 2) as f64 * PI,
            noise: noise + others.iter().map(|m| m.noise).sum::<f64>(),
        };
    }
    Some(all)
}

fn of_monodromy(
    field: &mut Field,
    orbit: &Orbit,
    units: &[f64],
    stages: &mut usize,
) -> Option<Vec<Multiplier>> {
    let (n, count, is_free) = (orbit.dimension, orbit.intervals(), orbit.clock == Clock::Free);
    let variation = Variation::new(field, orbit);
    let mut factors = variation.transfers()?;
    *stages += variation.step_count();
    for (j, columns) in factors.chunks_exact_mut(n * n).enumerate() {
        let motion = is_free.then(|| heading(field, orbit, (j + 1) % count, units));
        for (column, unit) in columns.chunks_exact_mut(n).zip(units) {
            column.iter_mut().zip(units).for_each(|(x, own)| *x *= unit / own);
            motion.iter().for_each(|motion| add_scaled(column, -dot(column, motion), motion));
        }
    }
    let basis = if is_free { normal_basis(&heading(field, orbit, 0, units)) } else { identity(n) };
    let least_noise = if orbit.clock == Clock::Steps { ROUNDING * count as f64 } else { 3.0 * NOISE };
    let mut all = Vec::new();
    for Block { matrix, log_scale, is_lost } in periodic_schur::blocks(&factors, &basis, n) {
        let polar = |eigenvalue: &eigen::Eigenvalue| {
            let (re, im) =
                (eigenvalue.re.middle(), if eigenvalue.is_real() { 0.0 } else { eigenvalue.im.middle() });
            let modulus = libm::hypot(re, im).max(1e-17);
            let noise =
                if is_lost || modulus < 1e-11 { f64::INFINITY } else { least_noise + 1e-13 / modulus };
            Multiplier { log_modulus: log_scale + libm::log(modulus), angle: libm::atan2(im, re), noise }
        };
        let entries: Vec<_> = matrix.iter().copied().map(Interval::point).collect();
        all.extend(eigen::enclose_roughly(&entries, matrix.len().isqrt())?.iter().map(polar));
    }
    all.sort_by(|a, b| b.log_modulus.total_cmp(&a.log_modulus));
    Some(all)
}

/// The direction of motion at a mesh point. In a stiff model the rates magnify the orbit's error, and
/// the polynomial's own slope is better.
fn heading(field: &mut Field, orbit: &Orbit, j: usize, units: &[f64]) -> Vec<f64> {
    let normalised = |direction: Vec<f64>| {
        let size = largest(&direction);
        let length = size * direction.iter().map(|x| (x / size) * (x / size)).sum::<f64>().sqrt();
        direction.iter().map(|x| x / length).collect::<Vec<_>>()
    };
    let by_rates =
        normalised(field.at(orbit.node(j, 0)).iter().zip(units).map(|(rate, unit)| rate / unit).collect());
    let by_slope =
        normalised(units.iter().enumerate().map(|(i, unit)| orbit.slope(j, 0, i) / unit).collect());
    if dot(&by_rates, &by_slope) > 1.0 - 1e-6 { by_rates } else { by_slope }
}

/// n − 1 orthonormal vectors at right angles to a unit vector, from a Householder reflection.
fn normal_basis(direction: &[f64]) -> Vec<f64> {
    let n = direction.len();
    let axis = (0..n).max_by(|&i, &j| direction[i].abs().total_cmp(&direction[j].abs())).unwrap_or(0);
    let mut mirror = direction.to_vec();
    mirror[axis] += direction[axis].signum();
    let factor = 2.0 / dot(&mirror, &mirror);
    let reflected = |k: usize| {
        (0..n).map(|i| f64::from(u8::from(i == k)) - factor * mirror[k] * mirror[i]).collect::<Vec<_>>()
    };
    (0..n).filter(|&k| k != axis).flat_map(reflected).collect()
}
