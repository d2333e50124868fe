//! Choosing a mesh on which every interval has about the same error.

use super::scheme::{DEGREE, GAUSS, NODES};
use super::{Clock, Cycle, Orbit};
use crate::expr::powers;

/// An interval's length times the fifth root of the fifth derivative, in units of the amplitude. The
/// error is then about 1e-7 inside an interval, and far less in the period.
const RESOLUTION: f64 = 0.4;
const FEWEST_INTERVALS: usize = 16;
const MOST_INTERVALS: usize = 2000;

/// For a cycle that is nearly a circle.
pub(crate) fn even_mesh() -> Vec<f64> {
    (0..=FEWEST_INTERVALS).map(|j| j as f64 / FEWEST_INTERVALS as f64).collect()
}

/// How many intervals of a good mesh each interval of an orbit is worth.
pub(super) struct Loads {
    loads: Vec<f64>,
    /// The phases at which the equations jump, which are points of every mesh.
    breaks: Vec<f64>,
}

impl Loads {
    /// The fifth derivative comes from the jumps of the fourth. Changes of speed count too, which resolves
    /// the passage by a saddle.
    ///
    /// `expansion` is the integral of the divergence where that is positive; it is huge on a canard. Gauss
    /// collocation damps an error by about 40 N²/expansion over N intervals, which sets a least N.
    pub fn of(orbit: &Orbit, units: &[f64], expansion: f64, fineness: f64, breaks: Vec<f64>) -> Self {
        let (count, n) = (orbit.intervals(), orbit.dimension);
        let laps = if orbit.clock == Clock::Free { 1.0 } else { orbit.period() };
        let least_total = (0.5 * FEWEST_INTERVALS as f64 * laps)
            .max(3.0 * expansion.sqrt())
            .min(0.4 * MOST_INTERVALS as f64);
        let fourth = |index: usize| {
            let (j, i) = (index / n, index % n);
            let leading: f64 = (1..NODES)
                .map(|k| GAUSS.basis[k][DEGREE] * (orbit.node(j, k)[i] - orbit.node(j, 0)[i]))
                .sum();
            let square = orbit.width(j) * orbit.width(j);
            24.0 * leading / (square * square * units[i])
        };
        let fourth: Vec<_> = (0..count * n).map(fourth).collect();
        let root_at_start = |j: usize| {
            let before = (j + count - 1) % count;
            let jump = (0..n).map(|i| (fourth[j * n + i] - fourth[before * n + i]).abs()).fold(0.0, f64::max);
            powers::pow(jump / orbit.width(j).midpoint(orbit.width(before)), 0.2)
        };
        let mut roots: Vec<_> = (0..count).map(root_at_start).collect();
        // A derivative that jumps with the equations is no sign of a coarse mesh.
        for j in (0..count).filter(|&j| breaks.iter().any(|phase| (orbit.mesh()[j] - phase).abs() < 1e-12)) {
            roots[j] = roots[(j + 1) % count].max(roots[(j + count - 1) % count]);
        }
        // A forced solution may stand still anywhere.
        let least_speed = if orbit.clock == Clock::Free { 1e-11 } else { 1e11 };
        let load = |j: usize| {
            let [early, late] = [1, DEGREE].map(|k| orbit.speed(j, k, units) + least_speed);
            let by_shape = fineness * orbit.width(j) * roots[j].midpoint(roots[(j + 1) % count]) / RESOLUTION;
            by_shape.max(powers::ln(late / early).abs()).max(least_total * orbit.width(j))
        };
        Self { loads: (0..count).map(load).collect(), breaks }
    }

    /// Also resolves a rotation at this angular frequency, however small it is.
    pub fn with_rotation(mut self, orbit: &Orbit, frequency: f64) -> Self {
        /// The angle that one interval can turn through.
        const TURN: f64 = 1.5;
        self.loads
            .iter_mut()
            .enumerate()
            .for_each(|(j, load)| *load = load.max(orbit.duration(j) * frequency / TURN));
        self
    }

    fn total(&self) -> f64 {
        self.loads.iter().sum()
    }

    /// Even the finest mesh allowed is too coarse.
    pub fn are_too_heavy(&self) -> bool {
        self.loads.len() >= MOST_INTERVALS && self.total() > 2.0 * MOST_INTERVALS as f64
    }

    /// Above 1.3, a new mesh is due.
    pub fn heaviest(&self) -> f64 {
        self.loads.iter().copied().fold(0.0, f64::max) / (self.total() / MOST_INTERVALS as f64).max(1.0)
    }

    /// A mesh that spreads the loads evenly, unless the present one does well enough.
    pub fn better_mesh(&self, orbit: &Orbit) -> Option<Vec<f64>> {
        let total = self.total();
        let count = ((1.1 * total).ceil() as usize).clamp(FEWEST_INTERVALS, MOST_INTERVALS);
        if !total.is_finite() || (self.heaviest() <= 1.3 && 2 * orbit.intervals() <= 3 * count) {
            return None;
        }
        let (mut mesh, mut reached) = (vec![0.0], 0.0);
        for (j, load) in self.loads.iter().enumerate() {
            while let wanted = mesh.len() as f64 * total / count as f64
                && mesh.len() < count
                && wanted <= reached + load
            {
                mesh.push(orbit.mesh()[j] + orbit.width(j) * (wanted - reached) / load);
            }
            reached += load;
        }
        mesh.push(1.0);
        Some(with_breaks(mesh, &self.breaks))
    }
}

/// The mesh that a cycle should get, if `better` is the one that suits its shape. A doubled cycle near its parent needs the same
/// mesh on both halves, or the mesh's error would join the two branches and lead it onto the parent run twice.
pub(super) fn with_equal_halves(
    Cycle { orbit, units, .. }: &Cycle,
    better: Option<Vec<f64>>,
) -> Option<Vec<f64>> {
    const NEAR: f64 = 0.03;
    if orbit.is_planar() || orbit.asymmetry(&units.variables) > NEAR {
        return better;
    }
    let (own, half) = (orbit.mesh(), orbit.intervals() / 2);
    // The mesh moves with the cycle, and its halves differ as much as the cycle's do.
    let agrees = |j: usize| (orbit.width(half + j) / orbit.width(j) - 1.0).abs() < 0.1;
    if better.is_none() && orbit.intervals() == 2 * half && (0..half).all(agrees) {
        return None;
    }
    let mesh = better.as_deref().unwrap_or(own);
    let mut first: Vec<_> = mesh.iter().copied().take_while(|&phase| phase < 0.5 - 1e-9).collect();
    if let [.., before, last] = first[..]
        && 0.5 - last < 0.2 * (last - before)
        && orbit.clock == Clock::Free
    {
        first.pop();
    }
    Some(first.iter().copied().chain(first.iter().map(|phase| phase + 0.5)).chain([1.0]).collect())
}

/// With these phases as mesh points, in place of those that lie too close to them.
pub(super) fn with_breaks(mesh: Vec<f64>, breaks: &[f64]) -> Vec<f64> {
    let is_clear = |j: &usize| {
        let room = 0.3 * (mesh[j + 1] - mesh[*j]).min(mesh[*j] - mesh[j - 1]);
        breaks.iter().all(|phase| (mesh[*j] - phase).abs() > room)
    };
    let inner = (1..mesh.len() - 1).filter(is_clear).map(|j| mesh[j]);
    let mut all: Vec<_> = inner.chain(breaks.iter().copied()).chain([0.0, 1.0]).collect();
    all.sort_by(f64::total_cmp);
    all.dedup();
    all
}
