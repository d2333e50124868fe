//! The commands that can draw: `portrait` and `bifurcations`.

use std::io::Write;
use std::path::Path;

use super::arguments::{BifurcationArguments, PortraitArguments, range};
use super::model_commands::{coordinates, describe_equilibria};
use super::{Exit, Stop, warn};
use crate::results::{Quantity, json};
use crate::{Error, Picture, Plane, PortraitView, Result, SpecialPoint, Variation};

/// Refuses a file that cannot be drawn before anything is computed, and otherwise gives what draws it.
#[cfg(feature = "report")]
fn output(path: &Path) -> Result<impl Fn(&Picture) -> Result<()>> {
    crate::pipeline::format_of(path).map(|_| move |picture: &Picture| picture.save(path))
}

#[cfg(not(feature = "report"))]
fn output(_: &Path) -> Result<fn(&Picture) -> Result<()>> {
    Err(super::without_report("draw"))
}

pub(super) fn portrait(
    arguments: &PortraitArguments,
    as_json: bool,
    out: &mut impl Write,
) -> Result<Exit, Stop> {
    if arguments.output.is_none() && !as_json {
        return Err(
            Error::input("name the file to draw into, as in `-o portrait.svg`, or pass --json").into()
        );
    }
    let draw = arguments.output.as_deref().map(output).transpose()?;
    let view = match (arguments.basins, arguments.disc) {
        (true, _) => PortraitView::Basins,
        (_, true) => PortraitView::Disc,
        _ => PortraitView::Plain,
    };
    let found = crate::portrait_with(&arguments.model.load()?, view)?;
    found.picture.warnings().iter().for_each(warn);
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

pub(super) fn bifurcations(
    arguments: &BifurcationArguments,
    as_json: bool,
    out: &mut impl Write,
) -> Result<Exit, Stop> {
    let variation = |vary: &String| {
        let [name, low, high] = range("--vary", vary)?;
        Ok(Variation { cycles: !arguments.no_cycles, ..Variation::new(name, low, high) })
    };
    let variations: Vec<_> = arguments.vary.iter().map(variation).collect::<Result<_>>()?;
    let (draw, model) = (arguments.output.as_deref().map(output).transpose()?, arguments.model.load()?);
    let draw = |picture: &dyn Fn() -> Result<Picture>, known: &[String]| {
        known.iter().for_each(warn);
        let Some(draw) = &draw else { return Ok(()) };
        let picture = picture()?;
        picture.warnings().iter().filter(|warning| !known.contains(warning)).for_each(warn);
        draw(&picture)
    };
    if let Some(name) = &arguments.show {
        model.find("variable", name, &model.variables)?;
    }
    let variation = match (&variations[..], &arguments.show) {
        ([variation], _) => variation,
        ([first, second], None) => {
            let found = crate::plane(&model, [first, second])?;
            draw(&|| found.picture(), &found.warnings)?;
            if as_json {
                out.write_all(json::to_text(&found).as_bytes())?
            } else {
                describe_plane(&found, out)?
            }
            return Ok(Exit::Fine);
        }
        ([_, _], _) => return Err(Error::input("--show is for one --vary; a plane shows no variable").into()),
        _ => return Err(Error::input("--vary may be given once or twice").into()),
    };
    let (found, name) = (crate::bifurcations(&model, variation)?, &variation.parameter);
    draw(&|| found.picture(arguments.show.as_deref()), &found.warnings)?;
    if as_json {
        out.write_all(json::to_text(&found).as_bytes())?;
        return Ok(Exit::Fine);
    }
    found
        .points
        .iter()
        .chain(&found.cycle_branch_points)
        .try_for_each(|point| writeln!(out, "{}", describe(point)))?;
    for cascade in &found.cascades {
        let limit = Quantity { value: cascade.accumulation, error: cascade.accumulation_error }.digits(12);
        let ratio = Quantity { value: cascade.feigenbaum, error: cascade.feigenbaum_error }.digits(12);
        writeln!(out, "the doublings accumulate at {name} = {limit}, with the ratio {ratio}")?;
    }
    for branch in &found.branches {
        let ends = [branch.points.first(), branch.points.last()]
            .map(|end| end.map(|end| Quantity { value: end.parameters[0], error: 0.0 }.digits(8)));
        let [Some(from), Some(to)] = ends else { continue };
        writeln!(
            out,
            "branch of {} from {name} = {from} ({}) to {to} ({})",
            branch.kind, branch.ends[0], branch.ends[1]
        )?;
    }
    writeln!(
        out,
        "Found {} special point(s) on {} branch(es).",
        found.points.len() + found.cycle_branch_points.len(),
        found.branches.len()
    )?;
    Ok(Exit::Fine)
}

fn describe(point: &SpecialPoint) -> String {
    let kind = if point.heteroclinic { "heteroclinic" } else { point.kind };
    let detail = match (point.criticality, &point.cycle) {
        (Some(criticality), _) => format!("; {criticality}"),
        (_, Some(cycle)) => format!("; period {}", Quantity { value: cycle.period, error: 0.0 }.digits(6)),
        _ if !point.smooth => "; not smooth, at a corner of the equations".to_owned(),
        _ => String::new(),
    };
    let (parameters, state) = (
        coordinates(&point.parameters, |_| point.error),
        coordinates(&point.state, |name| point.state_errors[name]),
    );
    format!("{kind:<15} {parameters} ± {:.0e}  at {state}{detail}", 1.5 * point.error)
}

fn describe_plane(found: &Plane, out: &mut impl Write) -> std::io::Result<()> {
    for point in found.points.iter().chain(&found.saddle_node_loops) {
        let parameters = coordinates(&point.place.parameters, |name| point.parameter_errors[name]);
        let state = coordinates(&point.place.state, |name| point.state_errors[name]);
        let coefficient = |(name, &value): (&&str, &f64)| {
            format!("; {name} = {}", Quantity { value, error: 0.0 }.digits(5))
        };
        let coefficients: String = point.coefficients.iter().map(coefficient).collect();
        writeln!(
            out,
            "{:<17} {parameters} ± {:.0e}  at {state}{coefficients}",
            point.kind,
            1.5 * point.error
        )?;
    }
    for curve in &found.branches {
        let ends = [curve.points.first(), curve.points.last()]
            .map(|end| end.map(|end| coordinates(&end.parameters, |name| 1e-6 * end.parameters[name].abs())));
        let ([Some(from), Some(to)], [first, last]) = (ends, curve.ends) else { continue };
        let criticality = curve.criticality.map(|word| format!("{word} ")).unwrap_or_default();
        writeln!(out, "{criticality}{} curve from {from} ({first}) to {to} ({last})", curve.kind)?;
    }
    writeln!(
        out,
        "Found {} special point(s) on {} curve(s).",
        found.points.len() + found.saddle_node_loops.len(),
        found.branches.len()
    )
}
