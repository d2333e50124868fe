//! `report/results.json`.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Quantity, is_default};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Results {
    pub format: u32,
    /// Of the program that computed them.
    #[serde(default)]
    pub version: String,
    pub studies: IndexMap<String, StudyResults>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct StudyResults {
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub source: Option<Citation>,
    /// SHA-256 of the study's declarations and data, and of the program's version.
    pub input_hash: String,
    pub models: IndexMap<String, ModelRecord>,
    /// The ids of the figures whose data belongs to these results.
    pub figures: Vec<String>,
    pub claims: IndexMap<String, ClaimResult>,
}

/// The work whose statements a study checks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Citation {
    pub author: Option<String>,
    pub title: Option<String>,
    pub kind: Option<String>,
    pub institution: Option<String>,
    pub year: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ModelRecord {
    /// Such as `x' = a*x`.
    pub equations: Vec<String>,
    pub parameters: IndexMap<String, Quantity>,
    #[serde(skip_serializing_if = "is_default")]
    pub change: Option<ChangeRecord>,
}

/// How a model was derived from another, in expressions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ChangeRecord {
    #[serde(skip_serializing_if = "is_default")]
    pub from: String,
    /// Such as `x = K*u`.
    pub substitution: Vec<String>,
    /// What the field was multiplied by.
    pub factor: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Confirmed,
    Corrected,
    Refuted,
    Undecided,
}

/// From the strongest to the weakest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Evidence {
    #[default]
    Proved,
    Computed,
    Sampled,
    Argued,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ClaimResult {
    /// None for a number that the source does not state.
    #[serde(skip_serializing_if = "is_default")]
    pub verdict: Option<Verdict>,
    pub evidence: Evidence,
    #[serde(skip_serializing_if = "is_default")]
    pub value: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub error: Option<f64>,
    #[serde(rename = "where", skip_serializing_if = "is_default")]
    pub place: String,
    #[serde(skip_serializing_if = "is_default")]
    pub says: String,
    #[serde(skip_serializing_if = "is_default")]
    pub model: Option<String>,
    /// The source's number, with its digits.
    #[serde(skip_serializing_if = "is_default")]
    pub printed: Option<String>,
    /// The source's formula, as expressions.
    #[serde(skip_serializing_if = "is_default")]
    pub formula: Option<String>,
    /// The ranges that all cases of the standing statement share, as expressions.
    #[serde(skip_serializing_if = "is_default")]
    pub region: Vec<String>,
    /// The number of cases that it was checked in.
    #[serde(skip_serializing_if = "is_default")]
    pub cases: usize,
    /// The points behind the evidence `sampled`.
    #[serde(skip_serializing_if = "is_default")]
    pub samples: usize,
    /// Further numbers that the claim shows.
    #[serde(skip_serializing_if = "is_default")]
    pub values: IndexMap<String, Quantity>,
    #[serde(skip_serializing_if = "is_default")]
    pub counterexample: Option<Counterexample>,
    #[serde(skip_serializing_if = "is_default")]
    pub correction: Option<Correction>,
    /// Why the verdict is `undecided`, or the argument behind the evidence `argued`.
    #[serde(skip_serializing_if = "is_default")]
    pub remark: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub maybe_transcription: bool,
}

impl ClaimResult {
    pub fn quantity(&self) -> Option<Quantity> {
        self.value.map(|value| Quantity { value, error: self.error.unwrap_or(0.0) })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Counterexample {
    /// The condition that fails, as the study spells it.
    pub condition: String,
    pub at: IndexMap<String, f64>,
    /// The two sides of the comparison that fails.
    #[serde(skip_serializing_if = "is_default")]
    pub sides: Option<[Quantity; 2]>,
    /// What does not exist there, if that is why it fails.
    #[serde(skip_serializing_if = "is_default")]
    pub undefined: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Correction {
    pub says: String,
    #[serde(skip_serializing_if = "is_default")]
    pub formula: Option<String>,
}
