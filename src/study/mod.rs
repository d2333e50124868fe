//! Studies: files of models, figures and claims, and the results that they lead to.
//!
//! Draws nothing and writes nothing.

mod claim;
mod figure;
mod load;
mod memory;
mod models;
mod query;
mod reader;
mod table;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod trust_tests;

use std::time::{Duration, Instant};

use indexmap::IndexMap;
use rayon::prelude::*;

use crate::expr::Syntax;
use crate::model::Model;
use crate::numerics::Numbers;
use crate::results::{ChangeRecord, Citation, Evidence, Figure, ModelRecord, StudyResults, Verdict};
use crate::source::{Result, Span, unknown_name};
#[cfg(feature = "report")]
pub(crate) use claim::SAMPLES;
pub(crate) use load::load;

/// Expressions by name, each evaluated where it is used.
type Definitions = IndexMap<String, Syntax>;

/// Told the name of each figure and claim when it is done, and the time that it took.
type Finished<'a> = dyn Fn(String, Duration) + Sync + 'a;

pub(crate) struct Study {
    pub name: String,
    /// Its place among the chapters of the report.
    pub order: u32,
    /// Templates of its chapter, in the order of their file names.
    #[cfg_attr(not(feature = "report"), allow(dead_code))]
    pub prose: Vec<Span>,
    title: String,
    source: Option<Citation>,
    pub input_hash: String,
    models: IndexMap<String, Model>,
    tables: IndexMap<String, table::DataTable>,
    definitions: Definitions,
    figures: IndexMap<String, figure::Request>,
    claims: IndexMap<String, claim::Claim>,
    memory: memory::Memory,
}

/// All that a study computes.
#[derive(Clone, Default)]
pub(crate) struct Computed {
    pub results: StudyResults,
    pub figures: IndexMap<String, Figure>,
}

impl Study {
    /// The number of figures and claims.
    pub fn task_count(&self) -> usize {
        self.figures.len() + self.claims.len()
    }

    /// Computes every figure and claim, and calls `finished` after each. Of several errors the first in
    /// the order of the files is returned, whatever the number of threads.
    pub fn compute(&self, finished: &Finished) -> Result<Computed> {
        let (figures, claims) = rayon::join(
            || each("figure", &self.figures, finished, |request| figure::compute(self, request)),
            || each("claim", &self.claims, finished, |claim| claim::judge(self, claim)),
        );
        let (figures, claims) = (figures?, claims?);
        let results = StudyResults {
            title: self.title.clone(),
            source: self.source.clone(),
            input_hash: self.input_hash.clone(),
            version: None,
            models: self.models.iter().map(|(name, model)| (name.clone(), record(model))).collect(),
            figures: figures.keys().cloned().collect(),
            claims,
        };
        Ok(Computed { results, figures })
    }

    /// The model with this name. With no name it is the study's only model, or else one with no equations.
    fn model(&self, name: Option<&Span>) -> Result<(Option<String>, Model)> {
        let found = match name {
            Some(name) => {
                let unknown = || unknown_name("model", name.text(), self.models.keys()).at(name);
                Some(self.models.get_key_value(name.text()).ok_or_else(unknown)?)
            }
            None => self.models.first().filter(|_| self.models.len() == 1),
        };
        Ok(found.map(|(name, model)| (Some(name.clone()), model.clone())).unwrap_or_default())
    }
}

impl Computed {
    /// What failed or may have been missed.
    pub fn warnings(&self) -> Vec<String> {
        let figures = self
            .figures
            .iter()
            .flat_map(|(id, figure)| figure.warnings.iter().map(move |w| format!("figure {id}: {w}")));
        let claims =
            self.results.claims.iter().filter_map(|(id, claim)| match (claim.verdict, &claim.remark) {
                _ if claim.evidence == Evidence::Argued => None,
                (Some(Verdict::Undecided) | None, Some(remark)) => {
                    Some(format!("claim {id} is undecided: {remark}"))
                }
                (Some(Verdict::Refuted), _) => {
                    Some(format!("claim {id} is refuted, and no correction of it holds"))
                }
                _ => None,
            });
        figures.chain(claims).collect()
    }
}

fn each<T: Sync, R: Send>(
    kind: &str,
    items: &IndexMap<String, T>,
    finished: &Finished,
    compute: impl Fn(&T) -> Result<R> + Sync,
) -> Result<IndexMap<String, R>> {
    let one = |(id, item)| {
        let (start, result) = (Instant::now(), compute(item));
        finished(format!("{kind} {id}"), start.elapsed());
        result
    };
    let computed: Vec<_> = Vec::from_iter(items).into_par_iter().with_max_len(1).map(one).collect();
    items.keys().zip(computed).map(|(id, result)| Ok((id.clone(), result?))).collect()
}

pub(crate) fn record(model: &Model) -> ModelRecord {
    /// Functions that call each other can multiply the length of an equation without bound.
    const MOST_PRINTED: usize = 900;
    let equation = |(name, body): &(_, crate::expr::Expr)| {
        let left = model.left_side(*name);
        match body.printed_size() <= MOST_PRINTED {
            true => format!("{left} = {body}"),
            false => format!("{left} = \"too long to print\""),
        }
    };
    let value = |&name: &crate::expr::Symbol| {
        let number = Numbers::default().evaluate(model.close(name.expr(), &[]))?;
        Some((name.to_string(), (&number).into()))
    };
    ModelRecord {
        equations: model.written.iter().map(equation).collect(),
        parameters: model.parameters.keys().filter_map(value).collect(),
        change: model.derivation.as_ref().map(|derivation| ChangeRecord {
            from: derivation.from.clone(),
            substitution: derivation
                .substitution
                .iter()
                .map(|(name, image)| format!("{name} = {image}"))
                .collect(),
            factor: derivation.factor.to_string(),
        }),
    }
}
