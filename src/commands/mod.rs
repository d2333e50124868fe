//! One analysis of one model, as the library's users and the command line ask for it.

mod bifurcations;
mod equilibria;
mod periodic;
mod plane;
mod portrait;
mod simulate;
mod sweep;

pub use bifurcations::{
    Bifurcations, Branch, BranchPoint, Cascade, Cycle, SpecialPoint, Variation, bifurcations,
};
pub use equilibria::{Complex, Equilibria, Equilibrium, Sector, equilibria};
pub use periodic::{PeriodicSolution, PeriodicSolutions, periodic};
pub use plane::{Place, Plane, PlaneCurve, PlanePoint, plane};
pub use portrait::{
    Attractor, InfiniteEquilibrium, Portrait, PortraitCycle, PortraitView, portrait, portrait_with,
};
pub(crate) use simulate::has_grown;
pub use simulate::{Simulation, SimulationEnd, simulate};
pub use sweep::{Sweep, SweepRow, sweep};

/// A figure's data. It serialises to the stored format of figures.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(transparent)]
pub struct Picture(pub(crate) crate::results::Figure);

impl Picture {
    /// What failed or may be missing from it.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }
}
