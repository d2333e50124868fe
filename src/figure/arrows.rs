//! The arrowheads on a portrait's orbits, and its direction field.

use crate::numerics::polyline::{Point, Window, along, distance};
use crate::numerics::proximity::Lines;
use crate::results::{Arrow, Emphasis, Figure, Role};

/// A direction in the unit square, in the units of the axes and with few digits.
fn direction(window: Window, heading: Point) -> Point {
    [0, 1].map(|i| {
        format!("{:.3e}", (1e3 * heading[i]).round() / 1e3 * (window.0[i][1] - window.0[i][0]))
            .parse()
            .unwrap_or(0.0)
            + 0.0
    })
}

/// At least one on each orbit that has room, the important orbits first, and none crowding another. `smallness` is the
/// factor by which the frame is smaller than usual.
pub(super) fn add_arrowheads(figure: &mut Figure, smallness: f64) {
    /// The length of orbit for each arrowhead, and the room around one.
    const EVERY: f64 = 0.9;
    const CLEARANCE: f64 = 0.055;
    let (window, mut arrows) = (figure.window(), Vec::new());
    let mut taken: Vec<Point> = figure.marks.iter().map(|mark| window.to_unit(mark.at)).collect();
    let mut placed: Vec<(Point, Point)> = Vec::new();
    let is_orbit = |role| {
        matches!(
            role,
            Role::Trajectory | Role::StableManifold | Role::UnstableManifold | Role::Cycle | Role::Infinity
        )
    };
    for (index, curve) in
        figure.curves.iter().enumerate().rev().filter(|(_, curve)| is_orbit(curve.role) && curve.fade == 0)
    {
        let stations = along(&window.in_unit(&curve.points), 0.01);
        let is_filling = curve.role == Role::Trajectory && curve.emphasis == Emphasis::Filling;
        let count =
            (stations.len() as f64 * 0.01 / EVERY / smallness).ceil().min(if is_filling { 1.0 } else { 5.0 })
                as usize;
        let least = if is_filling { 20 } else { 6 };
        for part in
            stations.chunks(stations.len().div_ceil(count.max(1)).max(1)).filter(|part| part.len() >= least)
        {
            // Curves that run together need one arrow between them.
            let repeats = |(at, [dx, dy]): (Point, Point)| {
                placed.iter().any(|(other, heading)| {
                    distance(at, *other) < 0.3
                        && heading[0] * dx + heading[1] * dy > 0.9
                        && ((other[0] - at[0]) * dy - (other[1] - at[1]) * dx).abs() < 0.004
                })
            };
            let is_clear = |&k: &usize| {
                taken.iter().all(|&other| distance(part[k].0, other) > smallness * CLEARANCE)
                    && (is_filling || !repeats(part[k]))
            };
            if let Some(k) = (2..part.len() - 2).filter(is_clear).min_by_key(|k| k.abs_diff(part.len() / 2)) {
                taken.push(part[k].0);
                placed.push(part[k]);
                let arrow = Arrow::new(
                    figure.rounded(window.place(part[k].0)),
                    direction(window, part[k].1),
                    Some(curve.role),
                );
                arrows.push(Arrow { curve: Some(index), ..arrow });
            }
        }
    }
    figure.arrows = arrows;
}

/// Points with the direction of motion at each, but only where no curve runs.
pub(super) fn add_field(figure: &mut Figure, field: &[[Point; 2]]) {
    let window = figure.window();
    let mut lines: Lines = figure.curves.iter().map(|curve| window.in_unit(&curve.points)).collect();
    figure.marks.iter().for_each(|mark| lines.add_point(window.to_unit(mark.at)));
    // Among orbits that show the direction already, only a wide gap needs an arrow.
    let is_filled = figure
        .curves
        .iter()
        .any(|curve| curve.role == Role::Trajectory && curve.emphasis == Emphasis::Filling);
    for &[at, rates] in field
        .iter()
        .filter(|[at, _]| !lines.has_within(window.to_unit(*at), if is_filled { 0.11 } else { 0.02 }))
    {
        let heading = [0, 1].map(|i| rates[i] / (window.0[i][1] - window.0[i][0]));
        let size = heading[0].abs().max(heading[1].abs());
        figure.arrows.push(Arrow::new(
            figure.rounded(at),
            direction(window, heading.map(|x| x / size)),
            Some(Role::Field),
        ));
    }
}
