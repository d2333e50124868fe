//! The command `bifurcations`, in one parameter or two.

use std::io::Write;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressState, ProgressStyle};

use super::arguments::BifurcationArguments;
use super::figure_commands::doubts;
use super::flags::{output, range};
use super::model_commands::coordinates;
use super::{Exit, Stop, counted, note_conserved, warn};
use crate::dynamics::effort::Progress;
use crate::results::{Quantity, json};
use crate::{Error, Picture, Plane, Result, SpecialPoint, Variation};

/// Runs `work`. If that takes long, a terminal shows how much of the work limit is used.
fn with_progress<T>(progress: &Progress, work: impl FnOnce() -> T) -> T {
    const PATIENCE: Duration = Duration::from_secs(1);
    let (bar, progress) = (ProgressBar::new_spinner(), progress.clone());
    let line = move |state: &ProgressState, out: &mut dyn std::fmt::Write| {
        if state.elapsed() > PATIENCE {
            _ = write!(out, "{} s, {}% of the work limit", state.elapsed().as_secs(), progress.percent());
        }
    };
    if let (false, Ok(style)) = (bar.is_hidden(), ProgressStyle::with_template("{work}")) {
        bar.set_style(style.with_key("work", line));
        bar.enable_steady_tick(PATIENCE / 4);
    }
    let result = work();
    bar.finish_and_clear();
    result
}

pub(super) fn bifurcations(
    arguments: &BifurcationArguments,
    as_json: bool,
    out: &mut impl Write,
) -> Result<Exit, Stop> {
    let progress = Progress::default();
    let variation = |vary: &String| {
        let [name, low, high] = range("--vary", vary)?;
        Ok(Variation {
            cycles: !arguments.no_cycles,
            period: arguments.period.clone(),
            effort: arguments.effort,
            progress: progress.clone(),
            ..Variation::new(name, low, high)
        })
    };
    let variations: Vec<_> = arguments.vary.iter().map(variation).collect::<Result<_>>()?;
    let (drawing, options) = (&arguments.drawing, arguments.drawing.options("show")?);
    let (draw, model) = (drawing.output.as_deref().map(output).transpose()?, arguments.model.load()?);
    drawing.require_output_for_options()?;
    if let ([name], None) = (&drawing.show[..], &draw) {
        model.find("variable", name, &model.variables)?;
    }
    let draw = |picture: &dyn Fn() -> Result<Picture>, known: &[String]| {
        known.iter().for_each(warn);
        let Some(draw) = &draw else { return Ok(()) };
        let picture = with_progress(&progress, picture)?;
        doubts(&picture).filter(|warning| !known.contains(warning)).for_each(warn);
        draw(&picture)
    };
    let variation = match (&variations[..], drawing.show.first()) {
        ([variation], _) => variation,
        ([first, second], None) => {
            let found = with_progress(&progress, || crate::plane(&model, [first, second]))?;
            note_conserved(&found.conserved);
            draw(&|| found.picture_with(&options), &found.warnings)?;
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
    let (found, name) =
        (with_progress(&progress, || crate::bifurcations(&model, variation))?, &variation.parameter);
    note_conserved(&found.conserved);
    draw(&|| found.picture_with(&options), &found.warnings)?;
    if as_json {
        out.write_all(json::to_text(&found).as_bytes())?;
        return Ok(Exit::Fine);
    }
    describe_forcing(found.forcing_period.as_deref(), out)?;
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
        "Found {} on {}.",
        counted(found.points.len() + found.cycle_branch_points.len(), "special point"),
        counted(found.branches.len(), "branch")
    )?;
    Ok(Exit::Fine)
}

fn describe_forcing(period: Option<&str>, out: &mut impl Write) -> std::io::Result<()> {
    period.map_or(Ok(()), |period| {
        writeln!(out, "The forcing has the period {period}, and states are those at t = 0.")
    })
}

fn describe(point: &SpecialPoint) -> String {
    let kind = if point.heteroclinic { "heteroclinic" } else { point.kind };
    let details = [
        point.criticality.or(point.branching).map(str::to_owned),
        point
            .cycle
            .as_ref()
            .map(|cycle| format!("period {}", Quantity { value: cycle.period, error: 0.0 }.digits(6))),
        (!point.smooth).then(|| "not smooth, at a corner of the equations".to_owned()),
    ];
    let detail: String = details.into_iter().flatten().map(|own| format!("; {own}")).collect();
    let (parameters, state) = (
        coordinates(&point.parameters, |_| point.error),
        coordinates(&point.state, |name| point.state_errors[name]),
    );
    format!("{kind:<15} {parameters} ± {:.0e}  at {state}{detail}", 1.5 * point.error)
}

fn describe_plane(found: &Plane, out: &mut impl Write) -> std::io::Result<()> {
    describe_forcing(found.forcing_period.as_deref(), out)?;
    let points = || found.points.iter().chain(&found.saddle_node_loops).chain(&found.cycle_points);
    for point in points() {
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
        writeln!(
            out,
            "{criticality}{} curve from {from} ({first}) to {to} ({last})",
            if curve.heteroclinic { "heteroclinic" } else { curve.kind }
        )?;
    }
    if !found.not_sought.is_empty() {
        writeln!(out, "Not looked for: {}.", found.not_sought.join("; "))?;
    }
    writeln!(out, "Found {} special point(s) on {} curve(s).", points().count(), found.branches.len())
}
