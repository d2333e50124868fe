//! Periodic orbits, as boundary value problems solved by orthogonal collocation on an adaptive mesh.
//!
//! The method is that of AUTO (Doedel, Keller and Kernévez, *Numerical analysis and control of
//! bifurcation problems* II). A variable that is a factor of its own rate is taken by its logarithm.
//! Forced solutions and the orbits of maps go through the same solver, with a clock of their own.

mod census;
mod chart;
mod collocation;
mod connection;
mod criticality;
mod defining;
mod direction;
mod field;
mod floquet;
mod forcing;
mod junction;
mod mesh;
mod orbit;
mod proof;
mod return_map;
mod scheme;
mod search;
mod simulation;
mod solver;
mod summary;
#[cfg(test)]
mod tests;
mod variation;

pub(crate) use census::{Census, Found, census};
pub(crate) use chart::Chart;
pub(crate) use connection::Connector;
pub(crate) use defining::{Condition, Critical, critical_pair};
pub(crate) use direction::{Direction, Units};
pub(crate) use floquet::Multiplier;
pub(crate) use forcing::Forcing;
pub(crate) use junction::{Junction, Unfolded};
pub(crate) use mesh::even_mesh;
pub(crate) use orbit::{Clock, Orbit};
pub(crate) use proof::{Enclosure, Obstacle, prove};
pub(crate) use search::{FAR, Guesses, Search, typical_sizes};
pub(crate) use simulation::Lap;
pub(crate) use solver::{Cycle, Equations, PROBE, Solver};
pub(crate) use summary::{Summary, sizes_within};
