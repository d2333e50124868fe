//! Following curves of solutions, and finding where test functions change sign along them.

mod implicit;
pub(crate) mod scan;
mod seeds;
mod sheet;
mod singular;
mod trace;

pub(crate) use implicit::{Implicit, Metric, Spot, difference};
pub(crate) use seeds::{Seeds, Space};
pub(crate) use sheet::{Passage, Solutions};
pub(crate) use singular::Singular;
pub(crate) use trace::{Atlas, Branch, End, Finding, Monitor, Node};
