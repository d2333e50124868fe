//! Figure data to a drawing, through plotters.
//!
//! Sees results only, never a model. Shapes become SVG; text is handed back with its place, to be set by
//! Typst in the report's fonts. All lengths are in points, with y growing downwards.

mod areas;
mod backend;
mod frame;
mod labels;
mod legend;
mod pen;
mod schemes;
mod style;
mod surface;
#[cfg(test)]
mod tests;
mod ticks;

use std::collections::BTreeMap;

use crate::numerics::polyline::{Point, distance};
use crate::results::{Curve, Figure, FigureKind, Role, Stability};
use frame::Frame;
use labels::{Owner, Space};
use legend::Legend;
use pen::Pen;
use style::{Colour, Look};

/// The size of all text in a figure.
pub(crate) const TEXT_SIZE: f64 = 8.5;

/// The width and height of each text, as Typst sets it.
pub(crate) type Extents = BTreeMap<String, Point>;

#[derive(Clone, Debug)]
pub(crate) struct PlacedText {
    /// Text with maths between backticks.
    pub markup: String,
    pub centre: Point,
    /// Reads upwards.
    pub rotated: bool,
    pub colour: (u8, u8, u8),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub size: Point,
    /// SVG elements, in points.
    pub shapes: String,
    pub texts: Vec<PlacedText>,
}

/// The texts whose extents [`draw`] needs.
pub(crate) fn texts(figure: &Figure) -> Vec<String> {
    let axes = [&figure.x].into_iter().chain(&figure.y).chain(&figure.z).map(ticks::title);
    let labels = figure
        .curves
        .iter()
        .map(|c| &c.label)
        .chain(figure.marks.iter().map(|m| &m.label))
        .flatten()
        .cloned();
    let notes = figure.notes.iter().map(|note| note.text.clone());
    let schemes = figure.schemes.iter().flat_map(|scheme| {
        scheme.compartments.iter().chain(scheme.transfers.iter().flat_map(|transfer| &transfer.rate))
    });
    axes.chain(labels)
        .chain(notes)
        .chain(schemes.cloned())
        .chain(figure.title.clone())
        .chain(Legend::of(figure, look(figure, false)).texts())
        .collect()
}

/// The key to all marks and lines that these figures' legends name, in columns.
pub(crate) fn key(figures: &[&Figure], width: f64, extents: &Extents) -> Drawing {
    Legend::of_all(figures.iter().map(|figure| (*figure, look(figure, false)))).in_columns(width, extents)
}

fn extent(extents: &Extents, text: &str) -> Point {
    extents.get(text).copied().unwrap_or([0.55 * TEXT_SIZE * text.chars().count() as f64, TEXT_SIZE])
}

/// Draws a figure `width` points wide. Curves are labelled where they run, or all in the legend if one
/// finds no clear room.
pub(crate) fn draw(figure: &Figure, width: f64, extents: &Extents) -> Drawing {
    if figure.kind == FigureKind::CompartmentDiagram {
        return schemes::draw(&figure.schemes, width, extents);
    }
    if let Some((y, z)) = figure.y.as_ref().zip(figure.z.as_ref()) {
        return surface::draw(figure, [y, z], width, extents, look(figure, false));
    }
    let attempt = |is_patterned: bool| {
        let (look, mut all_labelled) = (look(figure, is_patterned), true);
        let legend = Legend::of(figure, look);
        let frame =
            Frame::new(figure, width, legend.height(width, extents) + areas::bar_height(figure), extents);
        let drawing = pen::drawing(frame.page, |pen| {
            for region in &figure.regions {
                pen.fill(
                    &region.outline.iter().map(|&point| frame.place(point)).collect::<Vec<_>>(),
                    style::tint(region.number),
                );
            }
            areas::draw_bands(pen, &frame, figure, look);
            areas::draw_bar(pen, &frame, figure, legend.height(width, extents), extents);
            frame.draw(pen, figure, extents);
            legend.draw(pen, width, frame.left.midpoint(frame.right), extents);
            let mut space = draw_content(pen, &frame, figure, look);
            areas::draw_contours(pen, &frame, figure, look, &mut space, extents);
            areas::draw_regions(pen, &frame, figure, look, &mut space);
            for region in &figure.regions {
                let (centre, leader) = space.label_region(frame.place(region.at), [5.0, 7.0]);
                leader.iter().for_each(|leader| pen.line(leader, style::LEADER));
                leader.iter().for_each(|leader| pen.disc(leader[0], 0.7, Colour::INK));
                pen.text(&style::region_key(region.number), centre, false, Colour::INK);
            }
            label_points(pen, &mut space, &frame, figure, extents);
            all_labelled = is_patterned || label_curves(pen, &mut space, &frame, figure, look, extents);
            draw_field(pen, &space, &frame, figure, look);
        });
        (drawing, all_labelled)
    };
    match attempt(false) {
        (drawing, true) => drawing,
        _ => attempt(true).0,
    }
}

fn look(figure: &Figure, is_patterned: bool) -> Look {
    let is_portrait = matches!(figure.kind, FigureKind::PhasePortrait | FigureKind::PoincareDisc);
    let has_periodic = figure.curves.iter().any(|curve| curve.role == Role::Periodic);
    Look { has_backdrop: is_portrait || has_periodic, is_surface: figure.z.is_some(), is_patterned }
}

/// The direction field fills only the room that is left, and thins out in a small picture.
fn draw_field(pen: &Pen, space: &Space, frame: &Frame, figure: &Figure, look: Look) {
    let mut drawn: Vec<Point> = Vec::new();
    for arrow in figure.arrows.iter().filter(|arrow| arrow.role == Some(Role::Field)) {
        let at = frame.place(arrow.at);
        if space.is_clear(at, 2.0) && drawn.iter().all(|&other| distance(at, other) > 17.5) {
            style::draw_arrow(pen, look, arrow, at, frame.heading(arrow.direction));
            drawn.push(at);
        }
    }
}

fn owner(curve: &Curve) -> Owner {
    Owner::Curve(curve.role, curve.series)
}

/// Draws curves, arrows and marks, and returns the room that they leave.
fn draw_content(pen: &Pen, frame: &Frame, figure: &Figure, look: Look) -> Space {
    let mut space = Space::new(frame.label_room());
    if matches!(figure.kind, FigureKind::FunctionGraph | FigureKind::PhaseLine)
        && figure.y.as_ref().is_none_or(|y| y.range[0] < 0.0 && 0.0 < y.range[1])
    {
        let zero = figure.x.range.map(|x| frame.place([x, 0.0]));
        pen.line(&zero, if figure.kind == FigureKind::PhaseLine { style::PHASE_LINE } else { style::GUIDE });
        space.take_line(&zero, Owner::Guide);
    }
    for curve in figure.curves.iter().filter(|curve| curve.role != Role::Contour) {
        if curve.role == Role::Visits {
            // A little overlap leaves no seams between the columns.
            let half = 0.56 * (frame.right - frame.left) / figure.columns.max(1) as f64;
            for [[x, low], [_, high]] in
                curve.points.as_chunks::<2>().0.iter().map(|ends| ends.map(|end| frame.place(end)))
            {
                pen.fill(
                    &[
                        [x - half, low + 0.1],
                        [x + half, low + 0.1],
                        [x + half, high - 0.1],
                        [x - half, high - 0.1],
                    ],
                    style::stroke(look, curve).colour,
                );
            }
            continue;
        }
        if curve.role == Role::Iterates {
            let visible = curve.points.iter().filter(|&&point| figure.window().contains(point));
            visible.for_each(|&point| pen.disc(frame.place(point), 1.3, style::stroke(look, curve).colour));
        }
        if curve.role == Role::Data {
            for at in curve
                .points
                .iter()
                .filter(|&&point| figure.window().contains(point))
                .map(|&point| frame.place(point))
            {
                style::draw_datum(pen, at);
                space.take_disc(at, 2.0, owner(curve));
            }
            continue;
        }
        // plotters would clamp a point outside the axes, and so draw a wrong slope.
        for piece in figure.window().clip(&curve.points) {
            let line: Vec<_> = piece.into_iter().map(|point| frame.place(point)).collect();
            // Orbits that wind onto an unstable cycle would fill the gaps between its dashes.
            if curve.role == Role::Cycle && curve.stability != Some(Stability::Stable) {
                pen.line(&line, style::CASING);
            }
            pen.line(&line, style::stroke(look, curve));
            let is_background = look.has_backdrop && curve.role == Role::Trajectory;
            space.take_line(&line, if is_background { Owner::Background } else { owner(curve) });
        }
    }
    for arrow in figure.arrows.iter().filter(|arrow| arrow.role != Some(Role::Field)) {
        let at = frame.place(arrow.at);
        if figure.marks.iter().any(|mark| distance(at, frame.place(mark.at)) < 6.0) {
            continue;
        }
        space.take_disc(
            at,
            style::draw_arrow(pen, look, arrow, at, frame.heading(arrow.direction)),
            Owner::Guide,
        );
    }
    for mark in figure.marks.iter().filter(|mark| figure.window().contains(mark.at)) {
        style::draw_mark(pen, mark.kind, frame.place(mark.at));
        space.take_disc(frame.place(mark.at), style::MARK_RADIUS + 0.5, Owner::Mark);
    }
    space
}

fn label_points(pen: &Pen, space: &mut Space, frame: &Frame, figure: &Figure, extents: &Extents) {
    let marks = figure.marks.iter().filter_map(|mark| Some((frame.place(mark.at), mark.label.as_ref()?)));
    let mut labelled: Vec<(Point, &String)> = Vec::new();
    for (at, text) in marks.chain(figure.notes.iter().map(|note| (frame.place(note.at), &note.text))) {
        // Like points that crowd each other share a label. In a diagram the legend names each mark too,
        // so a label that would cover something is better left out.
        let is_repeat = labelled.iter().any(|&(other, same)| same == text && distance(at, other) < 7.0);
        let is_optional = figure.kind == FigureKind::BifurcationDiagram;
        if let Some((centre, leader)) =
            (!is_repeat).then(|| space.label_point(at, extent(extents, text), is_optional)).flatten()
        {
            leader.iter().for_each(|leader| pen.line(leader, style::LEADER));
            pen.text(text, centre, false, Colour::INK);
            labelled.push((at, text));
        }
    }
}

/// False if a label finds no room.
fn label_curves(
    pen: &Pen,
    space: &mut Space,
    frame: &Frame,
    figure: &Figure,
    look: Look,
    extents: &Extents,
) -> bool {
    for (index, curve) in figure.curves.iter().enumerate() {
        let is_first = !figure.curves[..index].iter().any(|earlier| owner(earlier) == owner(curve));
        let Some(text) = curve
            .label
            .as_ref()
            .filter(|_| is_first && curve.role != Role::Contour && style::curve_name(curve).is_none())
        else {
            continue;
        };
        let pieces = figure.curves.iter().filter(|piece| owner(piece) == owner(curve));
        let lines: Vec<Vec<_>> =
            pieces.map(|piece| piece.points.iter().map(|&point| frame.place(point)).collect()).collect();
        match space.label_curve(&lines, owner(curve), extent(extents, text)) {
            Some((centre, leader)) => {
                leader.iter().for_each(|leader| pen.line(leader, style::LEADER));
                pen.text(text, centre, false, style::stroke(look, curve).colour);
            }
            None => return false,
        }
    }
    true
}
