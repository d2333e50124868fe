//! What the templates know of the statements: tallies, the rows of their tables, and the errata.

use serde_json::{Value, json};

use super::prose::{Library, label};
use super::text;
use crate::expr::maths::{self, LIST_MARK};
use crate::results::{ClaimResult, Evidence, Quantity, Slip, StudyResults, Verdict, name_of};
use crate::source::{Error, Result};
use crate::study::Computed;

/// The digits of a recomputed number, unless its error allows fewer.
const DIGITS: usize = 10;

/// The number of statements with each verdict, evidence and kind of slip; under `by`, with each verdict and evidence.
pub(super) fn tally<'a>(studies: impl Iterator<Item = &'a Computed> + Clone) -> Value {
    use {Evidence::*, Verdict::*};
    let claims = || studies.clone().flat_map(|study| study.results.claims.values());
    let count = |counts: &dyn Fn(&ClaimResult) -> bool| {
        json!(claims().filter(|claim| claim.verdict.is_some() && counts(claim)).count())
    };
    let (verdicts, evidence) =
        ([Confirmed, Corrected, Refuted, Undecided], [Proved, Computed, Sampled, Argued]);
    let by = verdicts.map(|v| {
        (
            name_of(&v),
            evidence
                .map(|e| (name_of(&e), count(&|c| c.verdict == Some(v) && c.evidence == e)))
                .into_iter()
                .collect::<Value>(),
        )
    });
    let totals = [
        ("statements", count(&|_| true)),
        ("transcription", count(&|c| c.maybe_transcription && c.slip().is_some())),
        ("numbers", json!(claims().filter(|claim| claim.verdict.is_none() && claim.value.is_some()).count())),
        ("figures", json!(studies.clone().map(|study| study.figure_count()).sum::<usize>())),
        ("by", by.into_iter().collect()),
    ];
    let verdicts = verdicts.map(|v| (name_of(&v), count(&|c| c.verdict == Some(v))));
    let evidence = evidence.map(|e| (name_of(&e), count(&|c| c.evidence == e)));
    let slips = Slip::ALL.map(|slip| (name_of(&slip), count(&|c| c.slip() == Some(slip))));
    verdicts
        .into_iter()
        .chain(evidence)
        .chain(slips)
        .chain(totals.map(|(name, value)| (name.to_owned(), value)))
        .collect()
}

/// The statements that fail, by their kind of slip and then in the order of the report.
pub(super) fn errata<'a>(studies: impl Iterator<Item = &'a StudyResults>) -> Vec<(usize, String)> {
    let claims = studies
        .enumerate()
        .flat_map(|(index, study)| study.claims.iter().map(move |(id, claim)| (index, id, claim)));
    let mut ranked: Vec<_> =
        claims.filter_map(|(index, id, claim)| Some((claim.slip()?, (index, id.clone())))).collect();
    ranked.sort_by_key(|(slip, _)| *slip);
    ranked.into_iter().map(|(_, entry)| entry).collect()
}

/// A link to a claim's erratum, or else to its page in the appendix.
pub(super) fn reference(library: &Library, study: usize, id: &str, claim: &ClaimResult) -> Result<String> {
    match library.errata.iter().position(|(index, own)| *index == study && own == id) {
        Some(rank) => Ok(format!(
            "#link({})[{}];",
            label(study, "erratum", id),
            library.language.say(&format!("erratum {}", rank + 1)).replace(' ', "~")
        )),
        None if claim.table.is_some() => Err(Error::input("a table has no entry to refer to")),
        None => Ok(format!("#ref({}, form: \"page\");", label(study, "claim", id))),
    }
}

pub(super) fn row(library: &Library, study: usize, id: &str) -> Result<Value> {
    let results = &library.parts[study].computed.results;
    let claim = &results.claims[id];
    let content = |text: &String| text::content_of(results, text);
    let formulas = |text: Option<&String>| {
        text.map(|text| text::fitted(text)).transpose().map(Option::unwrap_or_default)
    };
    let listed =
        |items: Vec<String>| Some(items.join(&format!("{LIST_MARK} "))).filter(|list| !list.is_empty());
    let (correction, example) = (claim.correction.as_ref(), claim.counterexample.as_ref());
    // A bare name takes any value, which goes without saying.
    let ranges = claim.region.iter().filter(|range| range.contains(['<', '>', '=', '(']));
    let at = example
        .iter()
        .flat_map(|example| &example.at)
        .map(|(name, &value)| text::setting(name, &[Quantity { value, error: 0.0 }]));
    // The sides of a count or of a whole condition would tell a reader nothing.
    let sides = example
        .and_then(|example| example.sides)
        .filter(|sides| sides.iter().any(|side| side.value.fract() != 0.0));
    let distinct = |[a, b]: [Quantity; 2]| {
        (4..DIGITS).find(|&digits| a.digits(digits) != b.digits(digits)).unwrap_or(DIGITS)
    };
    let parameters = claim.parameters.iter().map(|(name, value)| text::setting(name, &[*value]));
    Ok(json!({
        "id": text::plain(id),
        "study": study,
        "label": label(study, "claim", id),
        "erratum_label": label(study, "erratum", id),
        "erratum": claim.slip().map(|_| reference(library, study, id, claim)).transpose()?,
        "slip": claim.slip(),
        "place": text::plain(&claim.place),
        "says": content(&claim.says)?,
        "printed": claim.printed.as_deref().map(text::inline).transpose()?,
        "formulas": formulas(claim.formula.as_ref())?,
        "value": claim.quantity().map(|value| text::number(value, DIGITS)),
        "error": claim.quantity().filter(|value| value.error > 0.0).map(|value| maths::number(&value.error_digits())),
        "values": listed(claim.values.iter().map(|(name, value)| text::assignment(name, *value, text::DIGITS)).collect()),
        "region": listed(ranges.map(|range| text::inline(range)).collect::<Result<_>>()?),
        "is_general": !claim.region.is_empty(),
        "cases": claim.cases,
        "counterexample": listed(at.collect()).or(listed(parameters.filter(|_| claim.value.is_some()).collect())),
        "condition": example.map(|example| maths::quoted(&example.condition.split_whitespace().collect::<Vec<_>>().join(" "))),
        "sides": sides.map(|sides| sides.map(|side| text::number(side, distinct(sides)))),
        "correction": correction.map(|correction| content(&correction.says)).transpose()?,
        "corrected": formulas(correction.and_then(|correction| correction.formula.as_ref()))?,
        "remark": claim.remark.as_ref().map(|remark| match claim.evidence {
            Evidence::Argued => content(remark),
            _ => content(&library.language.say(remark)),
        }).transpose()?,
        "maybe_transcription": claim.maybe_transcription,
        "verdict": name_of(&claim.verdict),
        "evidence": name_of(&claim.evidence),
        "samples": claim.samples,
    }))
}
