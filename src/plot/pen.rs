//! Lines, discs, arrowheads and text in points, as plotters elements.

use plotters::coord::Shift;
use plotters::prelude::{
    Circle, Color, DrawingArea, FontTransform, IntoDrawingArea, IntoFont, PathElement, Polygon, RGBColor,
    Text,
};

use super::backend::{Backend, UNITS_PER_POINT};
use super::drawing::{Drawing, TEXT_SIZE};
use crate::numerics::polyline::{Point, between, distance};
use crate::results::Colour;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stroke {
    pub colour: Colour,
    pub width: f64,
    /// Lengths that are in turn drawn and left out.
    pub dashes: &'static [f64],
}

pub(super) const fn solid(colour: Colour, width: f64) -> Stroke {
    Stroke { colour, width, dashes: &[] }
}

/// The corners between two ranges, ending where they start.
pub(super) fn rectangle([xs, ys]: [[f64; 2]; 2]) -> [Point; 5] {
    [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]].map(|[i, j]| [xs[i], ys[j]])
}

/// The backend cannot fail, so the results of drawing are dropped.
pub(super) struct Pen<'a>(DrawingArea<Backend<'a>, Shift>);

pub(super) fn drawing(size: Point, draw: impl FnOnce(&Pen)) -> Drawing {
    let mut drawing = Drawing { size, ..Drawing::default() };
    {
        let pen = Pen(Backend::new(&mut drawing).into_drawing_area());
        draw(&pen);
        let _ = pen.0.present();
    }
    drawing
}

fn units(point: Point) -> (i32, i32) {
    point.map(|length| (length * UNITS_PER_POINT).round() as i32).into()
}

fn rgb(Colour(r, g, b): Colour) -> RGBColor {
    RGBColor(r, g, b)
}

impl Pen<'_> {
    pub fn line(&self, points: &[Point], stroke: Stroke) {
        let style = rgb(stroke.colour).stroke_width((stroke.width * UNITS_PER_POINT) as u32);
        // The round ends of a thick line would close its gaps.
        let stretch = (stroke.width / 1.5).max(1.0);
        for dash in dashes(points, &stroke.dashes.iter().map(|length| stretch * length).collect::<Vec<_>>()) {
            let _ = self.0.draw(&PathElement::new(dash.into_iter().map(units).collect::<Vec<_>>(), style));
        }
    }

    pub fn fill(&self, corners: &[Point], colour: Colour) {
        let _ = self.0.draw(&Polygon::new(
            corners.iter().copied().map(units).collect::<Vec<_>>(),
            rgb(colour).filled(),
        ));
    }

    pub fn disc(&self, centre: Point, radius: f64, colour: Colour) {
        let _ =
            self.0.draw(&Circle::new(units(centre), (radius * UNITS_PER_POINT) as u32, rgb(colour).filled()));
    }

    /// Centred on `at`; `heading` has length 1.
    pub fn arrowhead(&self, at: Point, [dx, dy]: Point, length: f64, colour: Colour) {
        let corner = |[along, across]: Point| {
            [at[0] + length * (along * dx - across * dy), at[1] + length * (along * dy + across * dx)]
        };
        self.fill(&[[0.55, 0.0], [-0.45, 0.36], [-0.2, 0.0], [-0.45, -0.36]].map(corner), colour);
    }

    pub fn text(&self, markup: &str, centre: Point, rotated: bool, colour: Colour) {
        let turn = if rotated { FontTransform::Rotate270 } else { FontTransform::None };
        let font = ("serif", TEXT_SIZE * UNITS_PER_POINT).into_font().transform(turn);
        let _ = self.0.draw(&Text::new(markup, units(centre), font.color(&rgb(colour))));
    }
}

/// Cuts a line by a pattern of lengths that are in turn drawn and left out. No pattern leaves it whole.
fn dashes(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let (Some(&first), false) = (points.first(), pattern.is_empty()) else { return vec![points.to_vec()] };
    let (mut dashes, mut current, mut index, mut left) = (Vec::new(), vec![first], 0, pattern[0]);
    for pair in points.windows(2) {
        let (length, mut done) = (distance(pair[0], pair[1]), 0.0);
        while done + left < length {
            done += left;
            let cut = between(pair[0], pair[1], done / length);
            current.push(cut);
            let finished = std::mem::replace(&mut current, vec![cut]);
            dashes.extend((index % 2 == 0).then_some(finished));
            index += 1;
            left = pattern[index % pattern.len()];
        }
        left -= length - done;
        current.push(pair[1]);
    }
    dashes.extend((index % 2 == 0).then_some(current));
    dashes
}
