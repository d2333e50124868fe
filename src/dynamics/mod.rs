//! Analyses of a system of equations.
//!
//! Reads no files and draws nothing. Results come with what could not be settled.

pub(crate) mod cycles;
pub(crate) mod derive;
pub(crate) mod diagram;
pub(crate) mod effort;
pub(crate) mod equilibria;
pub(crate) mod flow;
pub(crate) mod forced;
pub(crate) mod global;
pub(crate) mod maps;
mod normal_forms;
pub(crate) mod plane;
pub(crate) mod portrait;
mod strobe;
pub(crate) mod sweep;
#[cfg(test)]
mod work_tests;
