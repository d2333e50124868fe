//! Shaded areas, and the colour bar of a contour map.

use super::drawing::{Drawing, Extents, extent};
use super::frame::{Fit, Frame};
use super::labels::{Owner, Space};
use super::pen::{Pen, drawing, rectangle};
use super::style::{AXIS, Look, SHADE, blend};
use crate::numerics::polyline::{Point, Window, along, signed_area};
use crate::results::{Area, Colour, Figure, Quantity, Role, markup};

/// From light to dark in grey too, and light enough for black lines and numbers.
fn shade(band: usize, figure: &Figure, look: Look) -> Colour {
    const STOPS: [Colour; 4] =
        [Colour(255, 252, 226), Colour(199, 231, 184), Colour(112, 195, 196), Colour(84, 140, 204)];
    let stops = match &look.style.colours[..] {
        _ if look.is_grey() => &STOPS[..],
        [] => &STOPS,
        [only] => &[Colour::PAPER, *only],
        given => given,
    };
    let last = stops.len() as f64 - 1.0;
    let place = (last * band as f64 / figure.levels.len().max(1) as f64).min(last - 1e-3);
    let lightening = if stops == STOPS { 0.0 } else { 0.4 };
    look.wash(blend(
        blend(stops[place as usize], stops[place as usize + 1], place.fract()),
        Colour::PAPER,
        lightening,
    ))
}

/// If there is a hole, the loops are joined by bridges of no width, so that it stays open.
fn fill(pen: &Pen, frame: &Frame, area: &Area, colour: Colour) -> Vec<Vec<Point>> {
    let loops: Vec<Vec<_>> =
        area.loops.iter().map(|points| points.iter().map(|&point| frame.place(point)).collect()).collect();
    let is_hole = |points: &Vec<Point>| signed_area(points) > 0.0;
    for group in loops.chunks(if loops.iter().any(is_hole) { loops.len() } else { 1 }) {
        pen.fill(
            &group
                .iter()
                .flat_map(|points| points.iter().chain(group[0].first()))
                .copied()
                .collect::<Vec<_>>(),
            colour,
        );
    }
    loops
}

/// All that lies under the lines: the regions of a plane, the bands of a contour map or the basins of a portrait, and shaded intervals.
pub(super) fn draw_ground(pen: &Pen, frame: &Frame, figure: &Figure, look: Look) {
    figure.regions.iter().for_each(|region| {
        pen.fill(&frame.line(&region.outline), look.tint(region.number.saturating_sub(1)))
    });
    for area in figure.areas.iter().filter(|area| area.label.is_none() || look.has_backdrop) {
        fill(
            pen,
            frame,
            area,
            if look.has_backdrop { look.tint(area.series) } else { shade(area.series, figure, look) },
        );
    }
}

/// Over other shading an interval is hatched, so that it hides nothing.
pub(super) fn draw_bands(pen: &Pen, frame: &Frame, figure: &Figure, look: Look) {
    const HATCHING: f64 = 4.0;
    for band in &figure.bands {
        let corners = frame.line(&figure.window().clip_polygon(&rectangle(band.ranges)));
        if figure.areas.is_empty() && figure.regions.is_empty() {
            pen.fill(
                &corners,
                look.wash(band.colour.map_or(SHADE, |colour| blend(colour, Colour::PAPER, 0.75))),
            );
        } else if let [Some(across), Some(up)] =
            [0, 1].map(|i| crate::numerics::polyline::span(corners.iter().map(|corner| corner[i])))
        {
            let (stroke, height) =
                (super::pen::solid(look.ink(band.colour.unwrap_or(Colour::GREY)), 0.35), up[1] - up[0]);
            let starts =
                (0..).map(|k| across[0] - height + HATCHING * f64::from(k)).take_while(|&x| x < across[1]);
            starts
                .flat_map(|x| Window([across, up]).clip(&[[x, up[1]], [x + height, up[0]]]))
                .for_each(|line| pen.line(&line, stroke));
        }
    }
}

/// A level's number stands in a gap of its line. The colour bar tells those that find no room.
pub(super) fn draw_contours(
    pen: &Pen,
    frame: &Frame,
    figure: &Figure,
    look: Look,
    space: &mut Space,
    extents: &Extents,
) {
    let contours = figure.curves.iter().filter(|curve| curve.role == Role::Contour);
    let lines: Vec<(_, Vec<_>)> = contours
        .map(|curve| (curve, curve.points.iter().map(|&point| frame.place(point)).collect()))
        .collect();
    lines.iter().for_each(|(curve, line)| space.take_line(line, Owner::Curve(curve.role, curve.series)));
    for (curve, line) in lines {
        let (text, stroke) = (curve.label.as_deref().unwrap_or_default(), look.stroke(curve));
        let (size, dense) = (extent(extents, text), along(&line, 0.5));
        let Some(at) = (dense.len() > 60)
            .then(|| space.label_on(&line, Owner::Curve(curve.role, curve.series), size))
            .flatten()
        else {
            pen.line(&line, stroke);
            continue;
        };
        let points: Vec<_> = dense.into_iter().map(|(point, _)| point).chain(line.last().copied()).collect();
        let is_covered = |point: &Point| (0..2).all(|i| (point[i] - at[i]).abs() < size[i] / 2.0 + 1.2);
        points
            .split(is_covered)
            .filter(|piece| piece.len() > 1)
            .for_each(|piece| pen.line(&Window::UNIT.thin(piece, 0.02), stroke));
        pen.text(text, at, false, Colour::INK);
    }
}

/// Each has an outline, which keeps the thinnest wedge visible.
pub(super) fn draw_regions(pen: &Pen, frame: &Frame, figure: &Figure, look: Look, space: &mut Space) {
    for area in figure.areas.iter().filter(|area| area.label.is_some() && !look.has_backdrop) {
        for outline in fill(pen, frame, area, look.area(figure, area.series)) {
            pen.line(&outline, AXIS);
            space.take_line(&outline, Owner::Guide);
        }
    }
}

/// The colour bar of a contour map, over a frame with this fit. Other figures have none.
pub(super) fn bar(figure: &Figure, look: Look, width: f64, fit: Fit, extents: &Extents) -> Drawing {
    let (Some(title), false) = (&figure.title, figure.levels.is_empty()) else { return Drawing::default() };
    drawing([width, 24.0], |pen| draw_bar(pen, figure, look, title, [fit.left, width - fit.right], extents))
}

fn draw_bar(pen: &Pen, figure: &Figure, look: Look, title: &str, [left, right]: [f64; 2], extents: &Extents) {
    let (title_width, count) = (extent(extents, title)[0], figure.levels.len() + 1);
    let left = left.max(title_width + 6.0).min(0.6 * right);
    let (x, [upper, lower]) = (|k: usize| left + (right - left) * k as f64 / count as f64, [15.0, 22.0]);
    pen.text(title, [left - 5.0 - title_width / 2.0, upper + 2.5], false, Colour::INK);
    let corners = |from: usize| rectangle([[x(from), x(count)], [upper, lower]]);
    (0..count).for_each(|band| pen.fill(&corners(band), shade(band, figure, look)));
    pen.line(&corners(0), AXIS);
    let digits: Vec<_> =
        figure.levels.iter().map(|&value| Quantity { value, error: 0.0 }.digits(12)).collect();
    let every = ((4.6 * digits.iter().map(String::len).max().unwrap_or(1) as f64 + 2.0) / (x(1) - x(0)))
        .ceil() as usize;
    for (k, digits) in digits.iter().enumerate() {
        pen.line(&[[x(k + 1), upper - 1.5], [x(k + 1), lower]], AXIS);
        if k % every.max(1) == 0 {
            pen.text(&markup::maths(digits), [x(k + 1), upper - 7.0], false, Colour::INK);
        }
    }
}
