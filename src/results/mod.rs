//! The stored formats: figure data, values and verdicts, and the comparison of two of them.
//!
//! These types are apart from those that compute, so that the files stay stable. Text in them is
//! plain, with maths between backticks; fields named as expressions hold expression syntax alone.

mod claims;
mod compare;
mod figure;
pub(crate) mod json;
pub(crate) mod markup;
mod quantity;

pub(crate) use claims::{
    ChangeRecord, Citation, ClaimResult, Correction, Counterexample, Evidence, ModelRecord, Results,
    StudyResults, Verdict,
};
pub use compare::Difference;
pub(crate) use compare::{compare_figures, compare_studies};
pub(crate) use figure::{
    Area, Arrow, Axis, Curve, Figure, FigureKind, Mark, MarkKind, Note, Region, Role, Scheme, Setting,
    Stability, Transfer,
};
pub(crate) use quantity::Quantity;

/// The version of `results.json` and of figure data.
pub(crate) const FORMAT: u32 = 1;

/// The name under which a value is stored.
pub(crate) fn name_of(value: &impl serde::Serialize) -> String {
    match serde_json::to_value(value) {
        Ok(serde_json::Value::String(name)) => name,
        Ok(serde_json::Value::Null) | Err(_) => "none".into(),
        Ok(other) => other.to_string(),
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
