//! `cite` and `figure`, which take a result out of a built project.

use std::io::Write;

use super::arguments::{FigureArguments, ResultArguments};
use super::{Exit, Stop, warn};
use crate::Project;
use crate::results::{Quantity, json};

pub(super) fn cite(arguments: &ResultArguments, as_json: bool, out: &mut impl Write) -> Result<Exit, Stop> {
    let found = Project::new(&arguments.project).cite(&arguments.id)?;
    found.warnings.iter().for_each(warn);
    if as_json {
        out.write_all(json::to_text(&found).as_bytes())?;
        return Ok(Exit::Fine);
    }
    let values = |values: &[f64]| {
        values
            .iter()
            .map(|&value| Quantity { value, error: 0.0 }.digits(12))
            .collect::<Vec<_>>()
            .join(" and ")
    };
    let parameters: Vec<_> =
        found.parameters.iter().map(|(name, own)| format!("{name} = {}", values(own))).collect();
    let failing: Vec<_> =
        found.counterexample.iter().map(|(name, &value)| format!("{name} = {}", values(&[value]))).collect();
    let lines = [
        ("result", Some(found.id)),
        ("says", Some(found.says)),
        ("value", found.digits),
        (
            "error",
            found.error.map(|error| {
                if error == 0.0 { "0 (exact)".into() } else { Quantity { value: 0.0, error }.error_digits() }
            }),
        ),
        ("verdict", found.verdict),
        ("fails at", Some(failing.join(", "))),
        ("correction", found.correction),
        ("formula", found.formula),
        ("evidence", found.evidence),
        ("query", found.query),
        ("model", found.model),
        ("equations", Some(found.equations.join("\n            "))),
        ("parameters", Some(parameters.join(", "))),
        ("region", Some(found.region.join(", "))),
        ("input hash", Some(found.input_hash)),
    ];
    for (name, text) in
        lines.into_iter().filter_map(|(name, text)| Some((name, text.filter(|text| !text.is_empty())?)))
    {
        writeln!(out, "{name:<11} {text}")?;
    }
    write!(out, "\n{}", found.bibtex)?;
    Ok(Exit::Fine)
}

#[cfg(feature = "report")]
pub(super) fn figure(arguments: &FigureArguments, as_json: bool, out: &mut impl Write) -> Result<Exit, Stop> {
    let warnings = Project::new(&arguments.result.project).export_with(
        &arguments.result.id,
        &arguments.output,
        &arguments.look.options()?,
    )?;
    warnings.iter().for_each(warn);
    match as_json {
        true => {
            out.write_all(json::to_versioned_text(&serde_json::json!({ "warnings": warnings })).as_bytes())?
        }
        false => writeln!(out, "Wrote {}.", arguments.output.display())?,
    }
    Ok(Exit::Fine)
}

#[cfg(not(feature = "report"))]
pub(super) fn figure(_: &FigureArguments, _: bool, _: &mut impl Write) -> Result<Exit, Stop> {
    Err(super::without_report("draw").into())
}
