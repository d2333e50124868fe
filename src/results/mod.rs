//! The stored formats: figure data, values and verdicts, and the comparison of two of them.
//!
//! These types are apart from those that compute, so that the files stay stable. Text in them is
//! plain, with maths between backticks; fields named as expressions hold expression syntax alone.

pub(crate) mod citing;
mod claims;
mod compare;
pub(crate) mod csv;
mod figure;
pub(crate) mod json;
pub(crate) mod markup;
mod quantity;
mod settings;
pub(crate) mod values;

use crate::source::{Result, Span, unknown_name};
pub(crate) use claims::{
    Cell, ChangeRecord, Citation, ClaimResult, Correction, Counterexample, Evidence, Listing, ModelRecord,
    Origin, Results, Slip, StudyResults, Verdict,
};
pub use compare::Difference;
pub(crate) use compare::{Comparison, compare_figures, compare_studies};
pub(crate) use figure::{
    Area, Arrow, Axis, Curve, Figure, FigureKind, Mark, MarkKind, Note, Region, Role, Scheme, Setting,
    Stability, Transfer,
};
pub(crate) use quantity::Quantity;
pub(crate) use settings::{Language, PASSAGES, Settings, days_in};
#[cfg(feature = "report")]
pub(crate) use {compare::CURVE_TOLERANCE, settings::Paper};

/// The version of `results.json` and of figure data.
pub(crate) const FORMAT: u32 = 1;

/// That of the program.
pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The SHA-256 in hexadecimal.
pub(crate) fn digest(content: &[u8]) -> String {
    format!("{:x}", <sha2::Sha256 as sha2::Digest>::digest(content))
}

/// The name under which a value is stored.
pub(crate) fn name_of(value: &impl serde::Serialize) -> String {
    match serde_json::to_value(value) {
        Ok(serde_json::Value::String(name)) => name,
        Ok(serde_json::Value::Null) | Err(_) => "none".into(),
        Ok(other) => other.to_string(),
    }
}

/// The one of `all` that is stored under this name.
pub(crate) fn one_of<T: Copy + serde::Serialize>(what: &str, name: &Span, all: &[T]) -> Result<T> {
    let found = all.iter().find(|option| name_of(option) == name.text()).copied();
    found.ok_or_else(|| unknown_name(what, name.text(), all.iter().map(name_of)).at(name))
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
