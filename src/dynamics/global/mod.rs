//! The whole phase plane: where orbits end, the basins of the attractors, and infinity.

mod basins;
mod fate;
mod sphere;
#[cfg(test)]
mod tests;

pub(crate) use basins::basins;
pub(crate) use fate::{Fate, Landscape};
pub(crate) use sphere::{AtInfinity, Sphere};
