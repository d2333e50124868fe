//! Numerical methods on expressions and arrays.
//!
//! Knows nothing of models, files or figures.

mod affine;
pub(crate) mod areas;
pub(crate) mod continuation;
pub(crate) mod descent;
pub(crate) mod eigen;
pub(crate) mod faces;
pub(crate) mod graph;
pub(crate) mod integrate;
mod interval;
pub(crate) mod linear;
pub(crate) mod multilevel;
mod number;
pub(crate) mod periodic_schur;
pub(crate) mod polyline;
pub(crate) mod proximity;
pub(crate) mod sampled;
pub(crate) mod scalar;
mod scale;
pub(crate) mod series;
pub(crate) mod sign_changes;
mod special;
pub(crate) mod subspaces;
pub(crate) mod validated;
pub(crate) mod zeros;

pub(crate) use interval::Interval;
pub(crate) use number::{Number, Numbers};
pub(crate) use scale::Scale;
