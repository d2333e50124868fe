//! Graphs of functions of one variable.

use super::axes::{fitted_range, warn_of_negatives};
use super::keys::{Plotted, list};
use super::marks::{mark, warn_if_incomplete};
use super::scene::Scene;
use crate::dynamics::equilibria;
use crate::expr::{Expr, Symbol, parse};
use crate::model::System;
use crate::numerics::graph::graph;
use crate::numerics::polyline::Point;
use crate::numerics::{Interval, Number};
use crate::results::{Axis, Curve, Figure, FigureKind, MarkKind, Role, markup};
use crate::source::Result;
use crate::source::toml::Table;

/// The points from which the vertical range is fitted.
const PROBES: u32 = 400;

/// Draws `curves`, or else the model's right-hand side. Equilibria are marked where the curves meet each other, or where a
/// single curve meets the axis; the fixed points of a map where it meets the diagonal.
#[derive(Clone)]
pub(super) struct FunctionGraph {
    curves: Vec<Plotted>,
}

impl FunctionGraph {
    pub fn read(table: &Table) -> Result<Self> {
        Ok(Self { curves: list(table, "curves", Plotted::read)? })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        let place = &scene.setup.place;
        let x = match (&scene.setup.ranges[..], &scene.variables()[..]) {
            ([(name, _)], _) => Symbol::new(name.text()),
            ([], &[x]) => x,
            _ => return Err(place.error("a function graph needs exactly one range in `box`")),
        };
        let mut plotted = self.curves.clone();
        if plotted.is_empty() {
            if scene.variables() != [x] {
                return Err(place.error("the key `curves` is missing"));
            }
            let label = markup::maths(scene.members[0].model.left_side(x));
            plotted.push(Plotted { label, ..Plotted::by_default(format!("{x}'")) });
        }
        let (horizontal, range) = variable_axis(scene, x, &plotted)?;
        let (mut figure, functions) = graphs(scene, FigureKind::FunctionGraph, (x, horizontal), &plotted)?;
        if scene.variables() == [x] && functions[0].len() == plotted.len() {
            let used = scene.used.len();
            for (member, functions) in functions.iter().enumerate() {
                mark_meetings(&mut figure, &scene.system(member)?, &range, functions);
            }
            // Without marks, nothing of the model's own right side shows.
            if figure.marks.is_empty() {
                scene.used.truncate(used);
            }
        }
        scene.name_marks(&mut figure)?;
        Ok(figure)
    }
}

fn logarithmic(scene: &Scene, x: Symbol, plotted: &[Plotted]) -> Result<[bool; 2]> {
    let names: Vec<_> = plotted.iter().map(|curve| curve.source.text()).collect();
    Ok(scene.wants_logarithms([&[x.name()], &names])?.map(|wanted| wanted == Some(true)))
}

/// The horizontal axis under these curves, and its range.
pub(super) fn variable_axis(
    scene: &mut Scene,
    x: Symbol,
    plotted: &[Plotted],
) -> Result<(Axis, [Number; 2])> {
    let setup = scene.setup;
    let range = match &setup.axes[0].range {
        Some(range) => (scene.own_range(x)?, scene.ends(x, range)?).1,
        None => scene.required_range(x)?,
    };
    let (ends, is_logarithmic) = (range.each_ref().map(|end| end.value), logarithmic(scene, x, plotted)?[0]);
    scene.along = [Some(x), None];
    Ok((scene.axis(0, markup::maths(x), ends, is_logarithmic.then_some(1e-3 * ends[1]))?, range))
}

/// What a graph is drawn from.
enum Graph {
    Formula(Expr),
    Line(Vec<Point>),
}

/// With each member's formulas, for those curves that have one.
pub(super) fn graphs(
    scene: &mut Scene,
    kind: FigureKind,
    (x, horizontal): (Symbol, Axis),
    plotted: &[Plotted],
) -> Result<(Figure, Vec<Vec<Expr>>)> {
    scene.varied.push(x);
    let (scale, [low, high], mut warnings) = (horizontal.scale(), horizontal.range, Vec::new());
    let (mut functions, mut drawn) = (vec![Vec::new(); scene.members.len()], Vec::new());
    for curve in plotted {
        let syntax = parse(&curve.source)?;
        for (member, own) in functions.iter_mut().enumerate() {
            let (graph, varies) = match scene.formula(member, &syntax, &[x])? {
                Some((function, varies)) => (own.push(function), (Graph::Formula(function), varies)).1,
                None => {
                    let (line, varies, own) = scene.sampled_graph(member, &syntax, x, &horizontal)?;
                    (warnings.extend(own), (Graph::Line(line), varies)).1
                }
            };
            let name = (plotted.len() > 1).then(|| curve.label.clone());
            let label = scene.member_label(member)?.filter(|_| varies).or(name);
            if member == 0 || varies {
                drawn.push((
                    graph,
                    member,
                    Curve { series: drawn.len(), label, style: curve.style, ..Curve::new(Role::Graph) },
                ));
            }
        }
    }
    let places = || (0..=PROBES).map(|i| scale.value(low + (high - low) * f64::from(i) / f64::from(PROBES)));
    let heights = |(graph, member, _): &(Graph, usize, _)| match graph {
        Graph::Formula(function) => {
            let mut tape = scene.members[*member].numbers.tape(&[*function], &[x]);
            places().map(|x| tape.run(&[x])[0]).collect::<Vec<_>>()
        }
        // Its points crowd beside a pole, so they are taken at even distances.
        Graph::Line(line) => {
            let points: Vec<_> = line.iter().filter(|point| !point[0].is_nan()).collect();
            places()
                .filter_map(|x| Some(points.get(points.partition_point(|point| point[0] < x))?[1]))
                .collect()
        }
    };
    let mut heights: Vec<_> = drawn.iter().flat_map(heights).collect();
    heights.extend(scene.data.iter().flat_map(|data| &data.points).map(|point| point[1]));
    let label = plotted.iter().map(|curve| curve.label.as_str()).collect::<Vec<_>>().join(", ");
    let vertical =
        scene.fitted_axis(label, fitted_range(&heights), &heights, logarithmic(scene, x, plotted)?[1])?;
    let mut figure = Figure::new(kind, horizontal, Some(vertical));
    warn_of_negatives(&mut figure, &heights);
    for (source, member, style) in drawn {
        match source {
            Graph::Formula(function) => {
                let function = figure.scales()[1].coordinate_of(function.at(x, scale.value_of(x.expr())));
                figure.add_line(&style, &graph(function, x, &scene.members[member].numbers, figure.window()));
            }
            Graph::Line(line) => figure.add_values(&style, &line),
        }
    }
    warnings.into_iter().for_each(|warning| figure.warn(warning));
    Ok((figure, functions))
}

fn mark_meetings(figure: &mut Figure, system: &System, range: &[Number; 2], functions: &[Expr]) {
    if !system.is_autonomous() {
        return;
    }
    let all = equilibria::find(system, std::slice::from_ref(range));
    warn_if_incomplete(figure, &all);
    let shows_map =
        system.is_map && functions.iter().any(|function| function.regularised() == system.rates[0]);
    let diagonal = Curve { series: 0, label: Some("diagonal".into()), ..Curve::new(Role::Boundary) };
    if shows_map
        && !functions.contains(&system.variables[0].expr())
        && figure.curves.iter().all(|curve| curve.role != Role::Boundary)
    {
        figure.add_values(&diagonal, &range.each_ref().map(|end| [end.value; 2]));
    }
    for equilibrium in &all.found {
        let (numbers, x) =
            (system.numbers.with(&system.variables, &equilibrium.state), &equilibrium.state[0]);
        let heights = functions
            .iter()
            .map(|&f| numbers.bounds(f))
            .chain((functions.len() == 1).then_some(Interval::ZERO));
        let common =
            if shows_map { x.bounds } else { heights.fold(Interval::ENTIRE, Interval::intersection) };
        let mut new = mark(
            system,
            equilibrium,
            figure.place([x.value, if shows_map { x.value } else { common.middle() + 0.0 }]),
        );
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
