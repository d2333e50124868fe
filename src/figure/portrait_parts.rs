//! What only some portraits have: curves of equilibria, an edge, basins, and the Poincaré disc.

use super::contours::add_area;
use super::marks::{mark_within, stability};
use crate::dynamics::cycles::Census;
use crate::dynamics::equilibria::{Equilibria, inward_angles};
use crate::dynamics::global::{Fate, Landscape, basins};
use crate::dynamics::portrait::{Disc, zero_set};
use crate::expr::Expr;
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::graph::GAP;
use crate::numerics::polyline::{Point, between};
use crate::numerics::scalar::sign_change;
use crate::results::{Area, Axis, Curve, Figure, FigureKind, Quantity, Role, Stability, markup};
use crate::warning::Doubt;

/// A function of the two variables, at the points of a figure.
fn in_coordinates(figure: &Figure, system: &System, function: Expr) -> impl FnMut(Point) -> f64 + use<> {
    let (scales, mut tape) = (figure.scales(), system.numbers.tape(&[function], &system.variables));
    move |point| tape.run(&[0, 1].map(|i| scales[i].value(point[i])))[0]
}

/// Along a curve of equilibria one eigenvalue is zero, so the trace is the other.
pub(super) fn add_resting(figure: &mut Figure, system: &System, line: &[Point]) {
    let mut trace = in_coordinates(figure, system, system.trace());
    let attracts: Vec<_> = line
        .windows(2)
        .map(|pair| {
            Some(trace(between(pair[0], pair[1], 0.5)))
                .filter(|trace| trace.abs() > 1e-12)
                .map(|trace| trace < 0.0)
        })
        .collect();
    let (mut line, mut from) = (line.to_vec(), 0);
    for run in attracts.chunk_by(|a, b| a == b) {
        let to = from + run.len();
        if let Some(&next) = line.get(to + 1) {
            let [before, after] = [between(line[to - 1], line[to], 0.5), between(line[to], next, 0.5)];
            line[to] =
                between(before, after, sign_change(0.0, 1.0, |share| trace(between(before, after, share))));
        }
        figure.add_line(
            &Curve { stability: Some(stability(run[0])), ..Curve::new(Role::Equilibria) },
            &line[from..=to],
        );
        from = to;
    }
}

/// Keeps the part of a planar portrait in which `margin` is not negative, and draws its edge. Returns the test for a point.
pub(super) fn restrict(
    figure: &mut Figure,
    system: &System,
    margin: Expr,
) -> impl FnMut(Point) -> bool + use<> {
    let mut margin_at = in_coordinates(figure, system, margin);
    let mut value = move |point: Point| margin_at(point) + 1e-9;
    figure.marks.retain(|mark| value(mark.at) >= 0.0);
    let curves = std::mem::take(&mut figure.curves);
    figure.drafts.clear();
    let edges = zero_set(&system.variables, &system.numbers, margin, figure.scales(), figure.window()).0;
    edges.iter().for_each(|line| figure.add_line(&Curve::new(Role::Boundary), line));
    for curve in curves {
        let parts = curve
            .points
            .windows(2)
            .flat_map(|pair| (1..=8).map(|k| between(pair[0], pair[1], f64::from(k) / 8.0)));
        let (mut from, mut line) = (curve.points[0], Vec::new());
        for to in [from].into_iter().chain(parts) {
            if (value(from) >= 0.0) != (value(to) >= 0.0) {
                line.push(between(from, to, sign_change(0.0, 1.0, |share| value(between(from, to, share)))));
            }
            line.push(if value(to) >= 0.0 { to } else { GAP });
            from = to;
        }
        figure.add_line(&curve, &line);
    }
    move |point| value(point) >= 0.0
}

/// An equilibrium is called by its mark's label, if that has one.
pub(super) fn add_basins(
    figure: &mut Figure,
    system: &System,
    ranges: &[[Number; 2]],
    equilibria: &Equilibria,
    census: &Census,
) {
    let mut landscape = Landscape::new(system, ranges, equilibria, census);
    let basins = basins(&mut landscape);
    let attractors = landscape.attractors();
    let cycles: Vec<_> = attractors.iter().filter(|fate| matches!(fate, Fate::Cycle(_))).collect();
    for (series, (fate, loops)) in basins.areas.iter().enumerate() {
        let label = match *fate {
            Fate::Equilibrium(index) => {
                let equilibrium = &landscape.equilibria[index];
                let name = figure
                    .marks
                    .iter()
                    .find(|mark| mark.at == equilibrium.place())
                    .and_then(|mark| mark.label.clone());
                let [x, y] = [0, 1].map(|i| Quantity::from(&equilibrium.state[i]).digits(3));
                format!("to {}", name.unwrap_or_else(|| markup::maths(format!("[{x}, {y}]"))))
            }
            Fate::Cycle(_) if cycles.len() == 1 => "to the stable cycle".into(),
            Fate::Cycle(_) => {
                format!("to stable cycle {}", 1 + cycles.iter().take_while(|&&other| other != fate).count())
            }
            Fate::Leaves | Fate::Open => "escapes".into(),
        };
        add_area(figure, Area { series, label: Some(label), loops: Vec::new() }, loops, None, |_| true);
    }
    figure.attractors = Some(attractors.len());
    if basins.open_share > 1e-3 {
        figure.warn(Doubt::OpenFates);
    }
}

/// The axes of a portrait on the disc, with its equilibria and the circle at infinity.
pub(super) fn disc_frame(
    system: &System,
    Disc { sphere, equilibria, at_infinity, equator }: &Disc,
) -> Figure {
    let [x, y] = [0, 1].map(|i| match sphere.scales[i] {
        1.0 => system.variables[i].to_string(),
        scale => format!("({}/{scale})", system.variables[i]),
    });
    let axis = |i: usize| {
        Axis::new(markup::maths(format!("{}/sqrt(1 + {x}^2 + {y}^2)", [&x, &y][i])), sphere.bounds[i])
    };
    let mut figure = Figure::new(FigureKind::PoincareDisc, axis(0), Some(axis(1)));
    for equilibrium in &equilibria.found {
        let at = sphere.project(equilibrium.place());
        figure.marks.push(mark_within(system, equilibrium, at, inward_angles(at, &sphere.bounds)));
    }
    figure.marks.extend(
        at_infinity
            .iter()
            .flatten()
            .map(|point| mark_within(system, &point.equilibrium, point.place, point.inward)),
    );
    // The error of a distant equilibrium shrinks with the picture.
    figure.marks.iter_mut().for_each(|mark| mark.error = mark.error.min(1e-6));
    let edge = match at_infinity {
        Some(_) => Curve::new(Role::Infinity),
        None => Curve { stability: Some(Stability::Undetermined), ..Curve::new(Role::Equilibria) },
    };
    equator.iter().for_each(|arc| figure.add_line(&edge, arc));
    figure
}
