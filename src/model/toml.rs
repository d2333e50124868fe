//! Models written in TOML, in a file of their own or as a table of a study.

use super::{Declarations, Model};
use crate::expr::{Dialect, Expr, Symbol};
use crate::source::toml::{self, Table};
use crate::source::{Result, Span};

/// The keys of a model; a study allows some more.
pub(crate) const KEYS: [&str; 4] = ["equations", "parameters", "initial", "box"];
const FORMAT: u32 = 1;

/// The keys stand at the top of the file, under `[model]`, or under a single `[model.NAME]`.
pub(super) fn read_file(file: &Span) -> Result<Declarations> {
    let root = toml::parse(file)?;
    root.check_format(FORMAT)?;
    let Some(outer) = root.get("model") else {
        return read(root.allow(&[&KEYS[..], &["format"]].concat())?, None);
    };
    let outer = outer.table()?;
    let table = match &outer.entries[..] {
        _ if outer.get("equations").is_some() => outer,
        [(_, only)] => only.table()?,
        [_, (second, _), ..] => {
            return Err(second.error("a model file holds one model, and this is a second"));
        }
        [] => outer,
    };
    // A study's file may serve as a model file, so its figures and claims are let be.
    root.allow(&["format", "model", "study", "let", "data", "figure", "claim"])?;
    read(table.allow(&KEYS)?, None)
}

/// Reads the model in `table`, on top of the declarations that it inherits.
pub(crate) fn read(table: &Table, inherited: Option<Declarations>) -> Result<Declarations> {
    if inherited.is_none() {
        table.require("equations")?;
    }
    let mut declarations = inherited.unwrap_or_else(|| Declarations::new(&table.span, Dialect::Standard));
    for equation in table.items("equations") {
        declarations.equation(equation.text()?)?;
    }
    for (name, value) in table.entries_of("parameters")? {
        declarations.redefine_parameter(name, value.expression()?)?;
    }
    for (name, value) in table.entries_of("initial")? {
        declarations.initial_value(name, value.expression()?)?;
    }
    for (name, range) in table.entries_of("box")? {
        declarations.range(name, range.ends()?)?;
    }
    Ok(declarations)
}

/// Text in quotes. JSON's escapes are TOML's too.
pub(crate) fn quoted(text: impl ToString) -> String {
    serde_json::Value::from(text.to_string()).to_string()
}

/// A name as a key, in quotes unless it is plain ASCII.
pub(crate) fn key(name: &str) -> String {
    if !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c)) {
        name.to_owned()
    } else {
        quoted(name)
    }
}

/// The keys of a model, one to a line.
pub(super) fn write(model: &Model) -> String {
    let value = |expr: &Expr| {
        Some(expr.to_string())
            .filter(|text| text.parse::<f64>().is_ok_and(f64::is_finite))
            .unwrap_or_else(|| quoted(expr))
    };
    let table = |name: &str, entries: Vec<(&Symbol, String)>| {
        let entries: Vec<_> =
            entries.iter().map(|(name, value)| format!("{} = {value}", key(name.name()))).collect();
        if entries.is_empty() { String::new() } else { format!("{name} = {{ {} }}\n", entries.join(", ")) }
    };
    let mut text = String::new();
    if let Some(derivation) = &model.derivation {
        text.extend(
            derivation.substitution.iter().map(|(name, image)| format!("# {name} becomes {image}\n")),
        );
        text.extend(
            (!derivation.factor.is_one())
                .then(|| format!("# The field is multiplied by {}\n", derivation.factor)),
        );
    }
    text += "equations = [\n";
    text.extend(
        model
            .written
            .iter()
            .map(|(name, body)| format!("    {},\n", quoted(format!("{} = {body}", model.left_side(*name))))),
    );
    text + "]\n"
        + &table("parameters", model.parameters.iter().map(|(name, expr)| (name, value(expr))).collect())
        + &table("initial", model.initial.iter().map(|(name, expr)| (name, value(expr))).collect())
        + &table(
            "box",
            model
                .ranges
                .iter()
                .map(|(name, [low, high])| (name, format!("[{}, {}]", value(low), value(high))))
                .collect(),
        )
}
