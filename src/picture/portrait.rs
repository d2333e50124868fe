//! A phase portrait.

use super::{axis, mark_within, stability, warn_if_incomplete};
use crate::dynamics::equilibria::inward_angles;
use crate::dynamics::portrait::{Portrait, zero_set};
use crate::expr::Expr;
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::graph::GAP;
use crate::numerics::polyline::{Point, Window, along, between, distance, distance_to_line};
use crate::numerics::scalar::sign_change;
use crate::results::{Arrow, Curve, Figure, FigureKind, Role, markup};
use crate::warning::{Doubt, Warning};

/// What can be left out of a portrait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Layer {
    Field,
    Nullclines,
    Manifolds,
    Trajectories,
}

impl Layer {
    pub const ALL: [Self; 4] = [Self::Field, Self::Nullclines, Self::Manifolds, Self::Trajectories];
}

pub(crate) fn portrait(
    system: &System,
    ranges: &[[Number; 2]],
    portrait: &Portrait,
    hidden: &[Layer],
) -> Figure {
    let [x, y] = [0, 1].map(|i| axis(system.variables[i], &ranges[i]));
    let mut figure = Figure::new(FigureKind::PhasePortrait, x, Some(y));
    figure.marks = portrait
        .equilibria
        .found
        .iter()
        .map(|e| mark_within(e, e.place(), inward_angles(e.place(), &figure.window().0)))
        .collect();
    // Points at which a curve of equilibria meets another nullcline are nothing special.
    let window = figure.window();
    let resting: Vec<Vec<_>> = portrait
        .resting
        .iter()
        .map(|line| line.iter().map(|&point| window.to_unit(point)).collect())
        .collect();
    figure
        .marks
        .retain(|mark| resting.iter().all(|line| distance_to_line(window.to_unit(mark.at), line) > 1e-3));
    add_lines(&mut figure, system, portrait, hidden);
    portrait.resting.iter().for_each(|line| add_resting(&mut figure, system, line));
    if !hidden.contains(&Layer::Field) {
        add_field(&mut figure, &portrait.field);
    }
    if system.variables.len() > 2 {
        figure.warn(Warning::from(Doubt::Projection).naming(system.variables.len()));
    }
    // A curve of equilibria leaves the search unresolved along it, and is drawn.
    let is_resting = |cell: &Vec<crate::numerics::Interval>| {
        let corners = [[cell[0].low, cell[1].low], [cell[0].high, cell[1].high]];
        corners
            .iter()
            .all(|&corner| resting.iter().any(|line| distance_to_line(window.to_unit(corner), line) < 1e-3))
    };
    if !portrait.equilibria.unresolved.iter().all(is_resting) {
        warn_if_incomplete(&mut figure, &portrait.equilibria);
    }
    portrait.warnings.iter().for_each(|warning| figure.warn(warning.clone()));
    figure
}

/// The orbits and nullclines, with their arrowheads.
pub(super) fn add_lines(figure: &mut Figure, system: &System, portrait: &Portrait, hidden: &[Layer]) {
    let shows = |layer| !hidden.contains(&layer);
    portrait.trajectories.iter().for_each(|line| figure.add_line(&Curve::new(Role::Trajectory), line));
    for (series, lines) in portrait.nullclines.iter().enumerate().filter(|_| shows(Layer::Nullclines)) {
        let label = Some(markup::maths(format!("{}' = 0", system.variables[series])));
        lines.iter().for_each(|line| {
            figure.add_line(&Curve { series, label: label.clone(), ..Curve::new(Role::Nullcline) }, line)
        });
    }
    for (role, lines) in [Role::StableManifold, Role::UnstableManifold].into_iter().zip(&portrait.manifolds) {
        lines
            .iter()
            .filter(|_| shows(Layer::Manifolds))
            .for_each(|line| figure.add_uncovered_line(&Curve::new(role), line));
    }
    for (summary, line) in &portrait.cycles {
        figure.add_line(
            &Curve { stability: Some(stability(summary.stable())), ..Curve::new(Role::Cycle) },
            line,
        );
    }
    add_arrowheads(figure);
}

/// Along a curve of equilibria one eigenvalue is zero, so the trace is the other.
fn add_resting(figure: &mut Figure, system: &System, line: &[Point]) {
    let mut tape = system.numbers.tape(&[system.trace()], &system.variables);
    let attracts: Vec<_> = line
        .windows(2)
        .map(|pair| {
            Some(tape.run(&between(pair[0], pair[1], 0.5))[0])
                .filter(|trace| trace.abs() > 1e-12)
                .map(|trace| trace < 0.0)
        })
        .collect();
    let (mut line, mut from) = (line.to_vec(), 0);
    for run in attracts.chunk_by(|a, b| a == b) {
        let to = from + run.len();
        if let Some(&next) = line.get(to + 1) {
            let [before, after] = [between(line[to - 1], line[to], 0.5), between(line[to], next, 0.5)];
            line[to] = between(
                before,
                after,
                sign_change(0.0, 1.0, |share| tape.run(&between(before, after, share))[0]),
            );
        }
        figure.add_line(
            &Curve { stability: Some(stability(run[0])), ..Curve::new(Role::Equilibria) },
            &line[from..=to],
        );
        from = to;
    }
}

/// Keeps the part of a planar portrait in which `margin` is not negative, and draws its edge.
pub(crate) fn restrict(figure: &mut Figure, system: &System, ranges: &[[Number; 2]], margin: Expr) {
    let mut tape = system.numbers.tape(&[margin], &system.variables);
    let mut value = |point: Point| tape.run(&point)[0] + 1e-9;
    figure.marks.retain(|mark| value(mark.at) >= 0.0);
    figure.arrows.retain(|arrow| value(arrow.at) >= 0.0);
    let curves = std::mem::take(&mut figure.curves);
    zero_set(system, margin, ranges)
        .0
        .iter()
        .for_each(|line| figure.add_line(&Curve::new(Role::Boundary), line));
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
}

fn in_unit(window: Window, curve: &Curve) -> Vec<Point> {
    curve.points.iter().map(|&point| window.to_unit(point)).collect()
}

/// A direction in the unit square, in the units of the axes and with few digits.
fn direction(window: Window, heading: Point) -> Point {
    [0, 1].map(|i| {
        format!("{:.3e}", (1e3 * heading[i]).round() / 1e3 * (window.0[i][1] - window.0[i][0]))
            .parse()
            .unwrap_or(0.0)
            + 0.0
    })
}

/// At least one on each orbit that has room, the important orbits first, and none crowding another.
fn add_arrowheads(figure: &mut Figure) {
    const EVERY: f64 = 0.9;
    const CLEARANCE: f64 = 0.05;
    let window = figure.window();
    let mut taken: Vec<Point> = figure.marks.iter().map(|mark| window.to_unit(mark.at)).collect();
    let mut arrows = Vec::new();
    for curve in figure.curves.iter().rev().filter(|curve| curve.role != Role::Nullcline) {
        let stations = along(&in_unit(window, curve), 0.01);
        let count = (stations.len() as f64 * 0.01 / EVERY).ceil().min(6.0) as usize;
        for part in
            stations.chunks(stations.len().div_ceil(count.max(1)).max(1)).filter(|part| part.len() > 5)
        {
            // Curves that run together need one arrow between them.
            let repeats = |(at, [dx, dy]): (Point, Point)| {
                taken.iter().any(|other| {
                    distance(at, *other) < 0.3
                        && ((other[0] - at[0]) * dy - (other[1] - at[1]) * dx).abs() < 0.004
                })
            };
            let is_clear = |&k: &usize| {
                taken.iter().all(|&other| distance(part[k].0, other) > CLEARANCE)
                    && (curve.role == Role::Trajectory || !repeats(part[k]))
            };
            if let Some(k) = (2..part.len() - 2).filter(is_clear).min_by_key(|k| k.abs_diff(part.len() / 2)) {
                taken.push(part[k].0);
                arrows.push(Arrow {
                    at: figure.rounded(window.place(part[k].0)),
                    direction: direction(window, part[k].1),
                    role: Some(curve.role),
                });
            }
        }
    }
    figure.arrows = arrows;
}

/// Only where no curve runs.
fn add_field(figure: &mut Figure, field: &[[Point; 2]]) {
    let window = figure.window();
    let lines: Vec<_> = figure
        .curves
        .iter()
        .map(|curve| in_unit(window, curve))
        .chain(figure.marks.iter().map(|mark| vec![window.to_unit(mark.at)]))
        .collect();
    for &[at, rates] in field {
        let heading = [0, 1].map(|i| rates[i] / (window.0[i][1] - window.0[i][0]));
        let size = heading[0].abs().max(heading[1].abs());
        if lines.iter().all(|line| distance_to_line(window.to_unit(at), line) > 0.02) {
            figure.arrows.push(Arrow {
                at: figure.rounded(at),
                direction: direction(window, heading.map(|x| x / size)),
                role: Some(Role::Field),
            });
        }
    }
}
