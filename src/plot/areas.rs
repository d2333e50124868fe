//! Shaded areas, and the colour bar of a contour map.

use super::frame::Frame;
use super::labels::{Owner, Space};
use super::pen::Pen;
use super::style::{self, AXIS, Colour, Look};
use super::{Extents, extent};
use crate::numerics::polyline::{Point, Window, along, signed_area};
use crate::results::{Area, Figure, Quantity, Role, markup};

/// Of the colour bar with its numbers.
pub(super) fn bar_height(figure: &Figure) -> f64 {
    if figure.levels.is_empty() { 0.0 } else { 24.0 }
}

/// From light to dark in grey too, and light enough for black lines and numbers.
fn shade(band: usize, figure: &Figure) -> Colour {
    const STOPS: [[f64; 3]; 4] =
        [[255.0, 252.0, 226.0], [199.0, 231.0, 184.0], [112.0, 195.0, 196.0], [84.0, 140.0, 204.0]];
    let place = (3.0 * band as f64 / figure.levels.len().max(1) as f64).min(2.999);
    let [r, g, b] = [0, 1, 2].map(|i| {
        (STOPS[place as usize][i] * (1.0 - place.fract()) + STOPS[place as usize + 1][i] * place.fract())
            as u8
    });
    Colour(r, g, b)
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

/// The bands of a contour map, or the basins under a portrait.
pub(super) fn draw_bands(pen: &Pen, frame: &Frame, figure: &Figure, look: Look) {
    for area in figure.areas.iter().filter(|area| area.label.is_none() || look.has_backdrop) {
        fill(
            pen,
            frame,
            area,
            if look.has_backdrop { style::patch(look, area.series) } else { shade(area.series, figure) },
        );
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
    lines.iter().for_each(|(curve, line)| space.take_line(line, super::owner(curve)));
    for (curve, line) in lines {
        let (text, stroke) = (curve.label.as_deref().unwrap_or_default(), style::stroke(look, curve));
        let (size, dense) = (extent(extents, text), along(&line, 0.5));
        let Some(at) = (dense.len() > 60).then(|| space.label_on(&line, super::owner(curve), size)).flatten()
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
        for outline in fill(pen, frame, area, style::patch(look, area.series)) {
            pen.line(&outline, AXIS);
            space.take_line(&outline, Owner::Mark);
        }
    }
}

pub(super) fn draw_bar(pen: &Pen, frame: &Frame, figure: &Figure, top: f64, extents: &Extents) {
    let (Some(title), false) = (&figure.title, figure.levels.is_empty()) else { return };
    let (title_width, count) = (extent(extents, title)[0], figure.levels.len() + 1);
    let left = frame.left.max(title_width + 6.0).min(0.6 * frame.right);
    let (x, [upper, lower]) =
        (|k: usize| left + (frame.right - left) * k as f64 / count as f64, [top + 15.0, top + 22.0]);
    pen.text(title, [left - 5.0 - title_width / 2.0, upper + 2.5], false, Colour::INK);
    let corners = |from: usize| {
        [[x(from), upper], [x(count), upper], [x(count), lower], [x(from), lower], [x(from), upper]]
    };
    (0..count).for_each(|band| pen.fill(&corners(band), shade(band, figure)));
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
