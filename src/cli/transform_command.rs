//! The command `transform`, whose flags are the keys of a derived model.

use std::io::Write;

use serde_json::json;

use super::arguments::TransformArguments;
use super::flags::assignment;
use super::{Exit, Stop};
use crate::model::toml::{key, quoted};
use crate::results::json;
use crate::source::Span;

pub(super) fn transform(
    arguments: &TransformArguments,
    as_json: bool,
    out: &mut impl Write,
) -> Result<Exit, Stop> {
    let (model, mut keys) = (arguments.model.load()?, format!("polynomial = {}\n", arguments.polynomial));
    for (name, list) in [("variables", json!(arguments.variables)), ("weights", json!(arguments.weights))] {
        keys.extend((list != json!([])).then(|| format!("{name} = {list}\n")));
    }
    for (name, value) in
        [("blow_up", &arguments.blow_up), ("chart", &arguments.chart), ("multiply", &arguments.multiply)]
    {
        keys.extend(value.iter().map(|value| format!("{name} = {}\n", quoted(value))));
    }
    for (table, flag, entries) in [
        ("substitute", "--substitute", &arguments.substitute),
        ("at", "--at", &arguments.at),
        ("parameters", "--parameter", &arguments.parameter),
    ] {
        for entry in entries {
            let (name, value) = assignment(flag, entry)?;
            let value = match table {
                "parameters" => {
                    model.constant_expression(&Span::new(format!("the value of {name}"), value))?.to_string()
                }
                _ => value.to_owned(),
            };
            keys += &format!("{table}.{} = {}\n", key(name), quoted(value));
        }
    }
    let changed = model.transformed(&keys)?;
    let text = match as_json {
        true => json::to_versioned_text(&crate::study::record(&changed)),
        false => changed.to_toml(),
    };
    out.write_all(text.as_bytes())?;
    Ok(Exit::Fine)
}
