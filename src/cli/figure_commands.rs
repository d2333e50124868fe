//! The commands whose main result is a figure: `draw` and `portrait`.

use std::io::Write;

use super::arguments::{DrawArguments, PortraitArguments};
use super::flags::{DrawingArguments, output, range};
use super::model_commands::describe_equilibria;
use super::{Exit, Stop, note_conserved, warn};
use crate::commands::{portrait_with_options, quoted};
use crate::expr::Symbol;
use crate::results::{Quantity, json};
use crate::{Picture, PortraitView, Result};

pub(super) fn draw(arguments: &DrawArguments, as_json: bool, out: &mut impl Write) -> Result<Exit, Stop> {
    let (drawing, kind) = (&arguments.drawing, arguments.kind.as_str());
    drawing.destination(as_json)?.map(output).transpose()?;
    let mut model = arguments.model.model.load()?;
    let shown = match kind {
        "time-series" | "function-graph" | "phase-line" => "curves",
        "contour-map" | "region-map" => "value",
        _ => "show",
    };
    let mut keys = drawing.options(shown)? + &format!("kind = {}\n", quoted(kind));
    for (flag, text) in arguments
        .vary
        .iter()
        .map(|text| ("vary", text))
        .chain(arguments.model.ranges.iter().map(|text| ("box", text)))
    {
        let [name, low, high] = range(&format!("--{flag}"), text)?;
        // The range of a variable is the model's, as for the other commands.
        match flag == "box"
            && model.find("variable", name, &model.variables).is_ok()
            && kind != "function-graph"
        {
            true => model.set_range(name, low, high)?,
            false => keys += &format!("{flag}.{} = [{}, {}]\n", quoted(name), quoted(low), quoted(high)),
        }
    }
    deliver(&crate::draw(&model, &keys)?, drawing, as_json, out)
}

/// For a picture that is all that a command has found.
fn deliver(
    picture: &Picture,
    drawing: &DrawingArguments,
    as_json: bool,
    out: &mut impl Write,
) -> Result<Exit, Stop> {
    picture.warnings().iter().for_each(warn);
    drawing.output.iter().try_for_each(|path| output(path)?(picture))?;
    match (as_json, &drawing.output) {
        (false, Some(path)) => writeln!(out, "Wrote {}.", path.display())?,
        _ => {
            let all = serde_json::json!({ "figure": picture, "panels": picture.panels(), "warnings": picture.warnings() });
            out.write_all(json::to_versioned_text(&all).as_bytes())?;
        }
    }
    Ok(Exit::Fine)
}

pub(super) fn portrait(
    arguments: &PortraitArguments,
    as_json: bool,
    out: &mut impl Write,
) -> Result<Exit, Stop> {
    let draw = arguments.drawing.destination(as_json)?.map(output).transpose()?;
    let view = match (arguments.basins, arguments.disc) {
        (true, _) => PortraitView::Basins,
        (_, true) => PortraitView::Disc,
        _ => PortraitView::Plain,
    };
    let (model, options) = (arguments.model.load()?, arguments.drawing.options("show")?);
    // A forced model has no equilibria to list, but its orbits can be drawn.
    if !options.is_empty()
        && view == PortraitView::Plain
        && model.rates.iter().any(|rate| rate.depends_on(Symbol::time()))
    {
        return deliver(
            &crate::draw(&model, &(options + "kind = 'phase-portrait'"))?,
            &arguments.drawing,
            as_json,
            out,
        );
    }
    let found = portrait_with_options(&model, view, &options)?;
    note_conserved(&found.equilibria.conserved);
    doubts(&found.picture).for_each(warn);
    draw.map_or(Ok(()), |draw| draw(&found.picture))?;
    if as_json {
        out.write_all(json::to_text(&found).as_bytes())?;
        return Ok(Exit::Fine);
    }
    for cycle in &found.cycles {
        let period = Quantity { value: cycle.cycle.period, error: cycle.error }.digits(10);
        writeln!(out, "{} cycle of period {period}", if cycle.stable { "stable" } else { "unstable" })?;
    }
    describe_equilibria(&found.equilibria, out)?;
    let rounded = |state: &indexmap::IndexMap<String, f64>| {
        state
            .iter()
            .map(|(name, &value)| format!("{name} = {}", Quantity { value, error: 0.0 }.digits(6)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    for point in found.infinity.iter().flatten() {
        let orbits = match point.attracts.zip(point.repels) {
            None => "not settled",
            Some((true, true)) => "finite orbits end and start there",
            Some((true, false)) => "finite orbits end there",
            Some((false, true)) => "finite orbits start there",
            Some((false, false)) => "no finite orbit reaches it",
        };
        writeln!(out, "at infinity, towards {}\n    {}; {orbits}", rounded(&point.direction), point.kind)?;
    }
    if let Some(attractors) = &found.attractors {
        attractors.iter().try_for_each(|attractor| {
            writeln!(out, "attractor: the {} at {}", attractor.kind, rounded(&attractor.state))
        })?;
        writeln!(out, "Attractors found: {}.", attractors.len())?;
    }
    Ok(Exit::Fine)
}

/// Its warnings but that of a level set, which has a note of its own.
pub(super) fn doubts(picture: &Picture) -> impl Iterator<Item = &String> {
    picture.warnings().iter().filter(|warning| !picture.0.is_a_note(warning))
}
