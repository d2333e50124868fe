//! Results as a thesis takes them in: macros for LaTeX and functions for Typst.

use indexmap::IndexMap;

use super::citing::key;
use super::{Language, Quantity, Results, name_of};

struct Entry {
    key: String,
    quantity: Option<Quantity>,
    verdict: Option<String>,
    evidence: Option<String>,
}

/// Every claim, every number that one shows, and every parameter of a model.
fn entries(results: &Results) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (study, own) in &results.studies {
        for (id, claim) in &own.claims {
            let (verdict, evidence) = (claim.verdict.as_ref().map(name_of), Some(name_of(&claim.evidence)));
            entries.push(Entry { key: key(study, id), quantity: claim.quantity(), verdict, evidence });
            let shown = |(name, value): (String, Quantity)| Entry {
                key: key(study, &format!("{id}.{name}")),
                quantity: Some(value),
                verdict: None,
                evidence: None,
            };
            entries.extend(claim.shown().map(shown));
        }
        for (model, name, value) in own.models.iter().flat_map(|(model, record)| {
            record.parameters.iter().map(move |(name, value)| (model, name, value))
        }) {
            entries.push(Entry {
                key: key(study, &format!("{model}/{name}")),
                quantity: Some(*value),
                verdict: None,
                evidence: None,
            });
        }
    }
    entries
}

/// With all its digits, and then with 1, 2, … of them, up to the first that is the whole.
fn roundings(quantity: Quantity) -> Vec<String> {
    let whole = quantity.digits(Quantity::ALL_DIGITS);
    let fewer =
        (1..=Quantity::ALL_DIGITS).map(|count| quantity.digits(count)).take_while(|digits| *digits != whole);
    [whole.clone()].into_iter().chain(fewer).collect()
}

pub(crate) fn tex(results: &Results, language: Language) -> String {
    let number = |digits: &str| {
        let digits = if language == Language::Czech { digits.replace('.', "{,}") } else { digits.to_owned() };
        digits
            .split_once('e')
            .map_or(digits.clone(), |(mantissa, exponent)| format!("{mantissa}\\times10^{{{exponent}}}"))
    };
    let mut text = include_str!("../../templates/citing/values.tex").to_owned();
    for Entry { key, quantity, verdict, evidence } in entries(results) {
        let numbers = quantity.into_iter().flat_map(|quantity| {
            let (all, error) = (roundings(quantity), number(&quantity.error_digits()));
            let cases = all.iter().map(|digits| number(digits)).collect::<Vec<_>>().join("\\or ");
            [
                ("value", format!("\\ifcase#1 {cases}\\else {}\\fi", number(&all[0]))),
                ("error", error),
                ("number", all[0].clone()),
            ]
        });
        for (field, body) in numbers
            .chain(verdict.map(|word| ("verdict", word)))
            .chain(evidence.map(|word| ("evidence", word)))
        {
            text += &format!("\\pbdefine{{{field}}}{{{key}}}{{{body}}}\n");
        }
    }
    text
}

pub(crate) fn typ(results: &Results, language: Language) -> String {
    let mut text = format!(
        "// Written by Phasebook, and replaced by each build.\n#let format = {}\n#let decimal-mark = \"{}\"\n#let results = (\n",
        super::FORMAT,
        if language == Language::Czech { ',' } else { '.' }
    );
    for Entry { key, quantity, verdict, evidence } in entries(results) {
        let numbers = quantity.map(|quantity| {
            format!(
                "value: (\"{}\",), error: \"{}\"",
                roundings(quantity).join("\", \""),
                quantity.error_digits()
            )
        });
        let words = [("verdict", verdict), ("evidence", evidence)]
            .into_iter()
            .filter_map(|(field, word)| Some(format!("{field}: \"{}\"", word?)));
        text +=
            &format!("  \"{key}\": ({}),\n", numbers.into_iter().chain(words).collect::<Vec<_>>().join(", "));
    }
    text + if results.studies.values().all(|study| {
        study.claims.is_empty() && study.models.values().all(|model| model.parameters.is_empty())
    }) {
        ":)\n"
    } else {
        ")\n"
    } + include_str!("../../templates/citing/values.typ")
}

/// The id that a line of either file defines.
fn key_of(line: &str) -> Option<&str> {
    let in_tex = line.strip_prefix("\\pbdefine{").and_then(|rest| rest.split_once("}{")?.1.split_once('}'));
    in_tex.or_else(|| line.strip_prefix("  \"")?.split_once("\": (")).map(|(key, _)| key)
}

/// How a file differs from the one that is `wanted`: each id that is wrong, missing or left over, and then None if
/// anything else is.
pub(crate) fn disagreements<'a>(text: &'a str, wanted: &'a str) -> Vec<(Option<&'a str>, String)> {
    let [found, wanted] = [text, wanted].map(|text| {
        let mut lines: IndexMap<_, Vec<_>> = IndexMap::new();
        text.lines()
            .filter(|line| !line.trim().is_empty())
            .for_each(|line| lines.entry(key_of(line)).or_default().push(line.trim_end()));
        lines
    });
    let keys = wanted.keys().chain(found.keys().filter(|key| !wanted.contains_key(*key)));
    let change = |&key: &Option<&'a str>| {
        let change = match (key, found.get(&key), wanted.get(&key)) {
            (_, found, wanted) if found == wanted => return None,
            (None, ..) => "its definitions are not those that a build writes".to_owned(),
            (Some(key), None, _) => format!("lacks `{key}`"),
            (Some(key), _, None) => format!("has `{key}`, which is no stored result"),
            (Some(key), ..) => format!("`{key}` disagrees with the stored results"),
        };
        Some((key, change))
    };
    keys.filter_map(change).collect()
}
