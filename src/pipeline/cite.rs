//! One stored result, with all that it takes to cite it.

use indexmap::IndexMap;
use serde::Serialize;

use super::Project;
use super::stored::{File, RESULTS, Stored};
use crate::results::{FORMAT, Figure, Quantity, Settings, StudyResults, citing, markup, name_of};
use crate::source::{Error, Result, unknown_name};

/// A value, verdict or figure of the last build.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Reference {
    format: u32,
    /// `study/id`.
    pub id: String,
    /// The claim's words, or the figure's caption.
    pub says: String,
    /// The value, if it has one.
    pub value: Option<f64>,
    /// A bound on its error if the evidence is `proved`, and otherwise an estimate.
    pub error: Option<f64>,
    /// The value with the digits that its error supports.
    pub digits: Option<String>,
    /// Of a statement.
    pub verdict: Option<String>,
    /// What a statement that fails was corrected to.
    pub correction: Option<String>,
    /// The statement's formula, or that of its correction.
    pub formula: Option<String>,
    /// The values at which a statement fails.
    pub counterexample: IndexMap<String, f64>,
    /// `proved`, `computed`, `sampled` or `argued`.
    pub evidence: Option<String>,
    /// What computed the value.
    pub query: Option<String>,
    /// The model's name.
    pub model: Option<String>,
    /// Its equations.
    pub equations: Vec<String>,
    /// The values that were held fixed. A figure may have several for one parameter.
    pub parameters: IndexMap<String, Vec<f64>>,
    /// The ranges over which a statement was checked.
    pub region: Vec<String>,
    /// SHA-256 of the program's version and the study's inputs.
    pub input_hash: String,
    /// An entry for a bibliography.
    pub bibtex: String,
    /// What failed or may be missing, and whether the study has changed since.
    pub warnings: Vec<String>,
}

/// A study's part of the last build.
pub(super) struct Built {
    pub name: String,
    pub results: StudyResults,
    pub settings: Settings,
    version: String,
    stored: Stored,
    pub warnings: Vec<String>,
}

impl Built {
    pub fn figure(&self, id: &str) -> Result<Figure> {
        match self.results.figures.iter().any(|known| known == id) {
            true => {
                self.stored.whole_figure(&self.name, id).map_err(|error| error.help("run `phasebook build`"))
            }
            false => Err(unknown_name("figure", id, &self.results.figures)),
        }
    }
}

fn listed(parameters: &IndexMap<String, Quantity>) -> IndexMap<String, Vec<f64>> {
    parameters.iter().map(|(name, value)| (name.clone(), vec![value.value])).collect()
}

impl Project {
    /// The study of `study/id`, and the id within it.
    pub(super) fn built<'a>(&self, id: &'a str) -> Result<(Built, &'a str)> {
        let (name, id) =
            id.split_once('/').ok_or_else(|| Error::input(format!("expected STUDY/ID, found `{id}`")))?;
        let (stored, settings) = (Stored::read(&self.folder)?, Settings::read(&self.folder)?);
        let all = match &stored.results {
            File::Whole(all) => all,
            File::Damaged(error) => return Err(error.clone().help("run `phasebook build`")),
            File::Missing => {
                return Err(Error::input(format!("{} is missing", self.folder.join(RESULTS).display()))
                    .help("run `phasebook build`, or name the project with --project"));
            }
        };
        let results =
            all.studies.get(name).ok_or_else(|| unknown_name("study", name, all.studies.keys()))?.clone();
        let is_current = crate::study::load(&self.folder, name, settings.code_page())
            .is_ok_and(|study| study.input_hash == results.input_hash);
        let warnings = Vec::from_iter((!is_current).then(|| format!("the study {name} or the program has changed since this result was built; run `phasebook build`")));
        Ok((
            Built {
                name: name.to_owned(),
                results,
                settings,
                version: all.version_of(name).to_owned(),
                stored,
                warnings,
            },
            id,
        ))
    }

    /// The stored result `study/id`: a claim, a number that one shows, a figure, or `study/model/parameter`.
    pub fn cite(&self, id: &str) -> Result<Reference> {
        let (built, own) = self.built(id)?;
        let results = &built.results;
        let mut reference = Reference {
            format: FORMAT,
            id: id.to_owned(),
            input_hash: results.input_hash.clone(),
            bibtex: citing::result_bibtex(
                &built.settings,
                &built.version,
                &built.name,
                own,
                &results.input_hash,
            ),
            warnings: built.warnings.clone(),
            ..Reference::default()
        };
        let (claim, name) = own.split_once('.').unwrap_or((own, ""));
        if let Some(claim) = results.claims.get(claim) {
            let quantity = if name.is_empty() { claim.quantity() } else { Some(results.quantity(own)?) };
            (reference.value, reference.error, reference.digits) = (
                quantity.map(|q| q.value),
                quantity.map(|q| q.error),
                quantity.map(|q| q.digits(Quantity::ALL_DIGITS)),
            );
            (reference.says, reference.model) = (markup::spelled(&claim.says, results), claim.model.clone());
            let origin = claim.origins.get(name);
            reference.evidence = Some(name_of(&origin.map_or(claim.evidence, |origin| origin.evidence)));
            reference.query = origin.map(|origin| origin.query.clone()).or(claim.query.clone());
            reference.parameters =
                listed(origin.and_then(|origin| origin.parameters.as_ref()).unwrap_or(&claim.parameters));
            if name.is_empty() {
                (reference.verdict, reference.region) =
                    (claim.verdict.as_ref().map(name_of), claim.region.clone());
                reference.correction =
                    claim.correction.as_ref().map(|correction| markup::spelled(&correction.says, results));
                reference.formula =
                    [claim.formula.clone(), claim.correction.as_ref().and_then(|own| own.formula.clone())]
                        .into_iter()
                        .flatten()
                        .next_back();
                reference.counterexample =
                    claim.counterexample.iter().flat_map(|example| example.at.clone()).collect();
            } else if origin.is_some() {
                reference.says =
                    format!("The number `{name}`, shown beside this statement: {}", reference.says);
            }
            reference.warnings.extend(claim.remark.as_ref().map(|remark| markup::spelled(remark, results)));
        } else if results.figures.iter().any(|known| known == own) {
            let figure = built.figure(own)?;
            for panel in &figure.panels {
                reference.warnings.extend(built.figure(&panel.id)?.warnings);
            }
            (reference.says, reference.model) = (markup::spelled(&figure.caption, results), figure.model);
            reference.parameters = figure
                .parameters
                .into_iter()
                .map(|setting| (setting.name, setting.values.iter().map(|q| q.value).collect()))
                .collect();
            reference.warnings.extend(figure.warnings);
        } else if let Some((model, value)) = own
            .split_once('/')
            .and_then(|(model, name)| Some((model, results.models.get(model)?.parameters.get(name)?)))
        {
            (reference.says, reference.model) = ("A parameter of the model.".into(), Some(model.to_owned()));
            (reference.value, reference.error, reference.digits) =
                (Some(value.value), Some(value.error), Some(value.digits(Quantity::ALL_DIGITS)));
        } else {
            return Err(unknown_name("claim or figure", own, results.claims.keys().chain(&results.figures)));
        }
        reference.equations = reference
            .model
            .as_ref()
            .and_then(|name| results.models.get(name))
            .map(|model| model.equations.clone())
            .unwrap_or_default();
        Ok(reference)
    }
}
