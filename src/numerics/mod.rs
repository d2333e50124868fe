//! Numerical methods on expressions and arrays.
//!
//! Knows nothing of models, files or figures.

mod affine;
pub(crate) mod areas;
pub(crate) mod continuation;
pub(crate) mod eigen;
pub(crate) mod faces;
pub(crate) mod graph;
pub(crate) mod integrate;
mod interval;
pub(crate) mod linear;
mod number;
pub(crate) mod polyline;
pub(crate) mod scalar;
pub(crate) mod series;
mod special;
pub(crate) mod zeros;

pub(crate) use interval::Interval;
pub(crate) use number::{Number, Numbers};
