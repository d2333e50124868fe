//! Graphs of functions of one variable, and phase lines.

use super::scene::{Plotted, Scene, fitted_range};
use crate::dynamics::equilibria;
use crate::expr::{Expr, Symbol, parse};
use crate::model::System;
use crate::numerics::graph::graph;
use crate::numerics::polyline::Point;
use crate::numerics::{Interval, Number};
use crate::picture::{add_phase_line, axis, mark, warn_if_incomplete};
use crate::results::{Axis, Curve, Figure, FigureKind, Mark, MarkKind, Note, Role, markup};
use crate::source::{Result, Span};
use crate::warning::Doubt;

/// Draws `curves`, or else the model's right side. Equilibria are marked where the curves meet each
/// other, or where a single curve meets the axis.
pub(super) fn function_graph(scene: &mut Scene) -> Result<Figure> {
    let x = match (scene.table.entries_of("box")?, &scene.variables()[..]) {
        ([(name, _)], _) => Symbol::new(name.text()),
        ([], &[x]) => x,
        _ => return Err(scene.table.span.error("a function graph needs exactly one range in `box`")),
    };
    let mut plotted = scene.plotted()?;
    if plotted.is_empty() {
        if scene.variables() != [x] {
            scene.table.require("curves")?;
        }
        plotted.push(Plotted {
            source: Span::new("the default curve", format!("{x}'")),
            label: markup::maths(format!("{x}'")),
        });
    }
    let mut figure = graphs(scene, FigureKind::FunctionGraph, x, &plotted)?;
    scene.name_marks(&mut figure)?;
    annotate(scene, &mut figure)?;
    Ok(figure)
}

/// Adds the straight lines under `guides`, and the labelled `points`.
fn annotate(scene: &mut Scene, figure: &mut Figure) -> Result<()> {
    let (table, [across, up]) = (scene.table, figure.window().0);
    if let Some(guides) = table.get("guides") {
        let guides = guides.table()?.allow(&["x", "y"])?;
        for (key, item) in
            ["x", "y"].into_iter().flat_map(|key| guides.items(key).iter().map(move |item| (key, item)))
        {
            let at = scene.number(0, item.expression()?)?.value;
            figure.add_line(
                &Curve::new(Role::Guide),
                &if key == "x" { up.map(|y| [at, y]) } else { across.map(|x| [x, at]) },
            );
        }
    }
    for point in table.items("points") {
        let point = point.table()?.allow(&["at", "label"])?;
        let [x, y] = point.require("at")?.ends()?.map(|source| scene.number(0, source));
        let ([x, y], label) = ([x?, y?], point.text("label")?.map(markup::without_references).transpose()?);
        if !figure.window().contains([x.value, y.value]) {
            figure.warn(Doubt::PointOutside);
            continue;
        }
        figure.marks.push(Mark {
            error: x.error().max(y.error()),
            label,
            ..Mark::new(MarkKind::Point, [x.value, y.value])
        });
    }
    Ok(())
}

/// The equilibria and the direction of motion between them, under `curves` if there are any.
pub(super) fn phase_line(scene: &mut Scene) -> Result<Figure> {
    let place = &scene.table.span;
    let &[x] = &scene.variables()[..] else {
        return Err(place.error("a phase line needs a model with one variable"));
    };
    scene.require_single()?;
    scene.allow_ranges(&[x])?;
    let (system, range, plotted) = (scene.system(0)?, scene.required_range(x)?, scene.plotted()?);
    system.require_autonomous().and(system.require_flow("a phase line")).map_err(|error| error.at(place))?;
    let mut figure = match plotted[..] {
        [] => Figure::new(FigureKind::PhaseLine, axis(x, &range), None),
        _ => graphs(scene, FigureKind::PhaseLine, x, &plotted)?,
    };
    add_phase_line(&mut figure, &system, &range);
    let middles: Vec<_> = figure.arrows.iter().map(|arrow| arrow.at[0]).collect();
    scene.name_marks(&mut figure)?;
    let names = scene.texts("intervals")?;
    if !names.is_empty() && names.len() != middles.len() {
        return Err(scene
            .table
            .require("intervals")?
            .span
            .error(format!("the line has {} interval(s) to name", middles.len())));
    }
    figure.notes =
        middles.into_iter().zip(names).map(|(middle, text)| Note { at: [middle, 0.0], text }).collect();
    Ok(figure)
}

/// What a graph is drawn from.
#[derive(Clone)]
enum Graph {
    Formula(Expr),
    Line(Vec<Point>),
}

fn graphs(scene: &mut Scene, kind: FigureKind, x: Symbol, plotted: &[Plotted]) -> Result<Figure> {
    scene.varied.push(x);
    let range = scene.required_range(x)?;
    let (horizontal, mut warnings) = (axis(x, &range), Vec::new());
    // Each member's formulas, and the graphs that are to be drawn.
    let (mut functions, mut drawn) = (vec![Vec::new(); scene.members.len()], Vec::new());
    for curve in plotted {
        let syntax = parse(&curve.source)?;
        for (member, own) in functions.iter_mut().enumerate() {
            let (graph, varies) = match scene.formula(member, &syntax, &[x])? {
                Some((function, varies)) => (own.push(function), (Graph::Formula(function), varies)).1,
                None => {
                    let (line, varies, own) = scene.sampled_graph(member, &syntax, x, horizontal.range)?;
                    (warnings.extend(own), (Graph::Line(line), varies)).1
                }
            };
            let label = scene.member_label(member)?.filter(|_| varies);
            if member == 0 || varies {
                drawn.push((
                    graph,
                    member,
                    label.or_else(|| (plotted.len() > 1).then(|| curve.label.clone())),
                ));
            }
        }
    }
    let vertical = scene.vertical_range()?.unwrap_or_else(|| {
        let [low, high] = horizontal.range;
        let places = || (0..=400).map(|i| low + (high - low) * f64::from(i) / 400.0);
        let sampled = |(graph, member, _): &(Graph, usize, _)| match graph {
            Graph::Formula(function) => {
                let mut tape = scene.members[*member].numbers.tape(&[*function], &[x]);
                places().map(|x| [x, tape.run(&[x])[0]]).collect()
            }
            // Its points crowd beside a pole, so they are taken at even distances.
            Graph::Line(line) => {
                let points: Vec<_> = line.iter().filter(|point| !point[0].is_nan()).collect();
                places()
                    .filter_map(|x| {
                        points.get(points.partition_point(|point| point[0] < x)).map(|&&point| point)
                    })
                    .collect()
            }
        };
        fitted_range(&drawn.iter().map(sampled).collect::<Vec<_>>())
    });
    let label = plotted.iter().map(|curve| curve.label.as_str()).collect::<Vec<_>>().join(", ");
    let mut figure = Figure::new(kind, horizontal, Some(Axis::new(label, vertical)));
    for (series, (source, member, label)) in drawn.into_iter().enumerate() {
        let line = match source {
            Graph::Formula(function) => graph(function, x, &scene.members[member].numbers, figure.window()),
            Graph::Line(line) => line,
        };
        figure.add_line(&Curve { series, label, ..Curve::new(Role::Graph) }, &line);
    }
    warnings.into_iter().for_each(|warning| figure.warn(warning));
    if kind == FigureKind::FunctionGraph && scene.variables() == [x] && functions[0].len() == plotted.len() {
        let used = scene.used.len();
        for (member, functions) in functions.iter().enumerate() {
            mark_meetings(&mut figure, &scene.system(member)?, &range, functions);
        }
        // Without marks, nothing of the model's own right side shows.
        if figure.marks.is_empty() {
            scene.used.truncate(used);
        }
    }
    Ok(figure)
}

fn mark_meetings(figure: &mut Figure, system: &System, range: &[Number; 2], functions: &[Expr]) {
    if !system.is_autonomous() {
        return;
    }
    let all = equilibria::find(system, std::slice::from_ref(range));
    warn_if_incomplete(figure, &all);
    for equilibrium in &all.found {
        let numbers = system.numbers.with(&system.variables, &equilibrium.state);
        let mut heights = functions
            .iter()
            .map(|&f| numbers.bounds(f))
            .chain((functions.len() == 1).then_some(Interval::ZERO));
        let common = heights.by_ref().fold(Interval::ENTIRE, Interval::intersection);
        let mut new = mark(equilibrium, [equilibrium.state[0].value, common.middle() + 0.0]);
        new.error = new.error.max(common.width());
        let is_visible = figure.window().contains(new.at);
        match figure.marks.iter_mut().find(|old| old.at == new.at) {
            Some(old) if old.kind != new.kind => old.kind = MarkKind::Shared,
            Some(_) => {}
            None if is_visible => figure.marks.push(new),
            None => {}
        }
    }
    figure.marks.sort_by(|a, b| a.at[0].total_cmp(&b.at[0]));
}
