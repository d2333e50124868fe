//! Painting one frame with all that lies in it. Labels and insets find their room before anything is painted over it.

use super::drawing::Drawing;
use super::frame::{Fit, Frame, Trim};
use super::glyphs::{self, Glyph};
use super::labels::{self, Owner, Space};
use super::layout::{Label, Layout, Painter};
use super::pen::{Pen, drawing, rectangle, solid};
use super::style::{self};
use super::{areas, ticks, visible};
use crate::numerics::polyline::{Point, Window, along, distance, span};
use crate::results::style::LegendPlace;
use crate::results::{Colour, Curve, Figure, FigureKind, Role, Stability};

/// The shares of the frame's sides that an inset may take, the best first.
const INSETS: [(f64, Trim); 7] = [
    (0.46, Trim::Numbered),
    (0.38, Trim::Numbered),
    (0.3, Trim::Numbered),
    (0.42, Trim::Bare),
    (0.35, Trim::Bare),
    (0.29, Trim::Bare),
    (0.24, Trim::Bare),
];
/// The least side of an inset, and of the rectangle that marks its source.
const LEAST_INSET: f64 = 34.0;
const LEAST_SOURCE: f64 = 10.0;

pub(super) struct Body<'a> {
    pub drawing: Drawing,
    /// Every labelled curve found room for its label.
    pub is_labelled: bool,
    /// The insets that found none.
    pub left_over: Vec<&'a Figure>,
}

impl<'a> Painter<'a> {
    /// A `legend` goes into a corner of the frame.
    pub fn body<'f>(
        self,
        figure: &'f Figure,
        width: f64,
        fit: Fit,
        trim: Trim,
        legend: Option<(Drawing, LegendPlace)>,
    ) -> Body<'f> {
        let frame = &Frame::new(figure, width, fit, trim, self.extents);
        let on_page = |(curve, lines): (_, Vec<Vec<Point>>)| {
            (curve, lines.iter().map(|line| frame.line(line)).collect())
        };
        let lines = visible::lines(figure, self.look).into_iter().map(on_page).collect();
        let mut layout = Layout {
            painter: self,
            figure,
            frame,
            lines,
            space: Space::new(frame.label_room()),
            labels: Vec::new(),
            boxes: Vec::new(),
        };
        let (mut is_labelled, mut left_over) = (true, Vec::new());
        let mut drawing = drawing(frame.page, |pen| {
            layout.take_room();
            layout.paint_ground(pen);
            legend.into_iter().for_each(|(legend, place)| layout.place_legend(legend, place));
            layout.label_regions();
            let mut links = Vec::new();
            left_over.extend(figure.insets.iter().filter(|inset| !layout.place_inset(inset, &mut links)));
            layout.label_points();
            is_labelled = layout.label_curves();
            layout.paint_curves(pen);
            frame.draw(pen, figure, self.extents);
            links.iter().for_each(|link| pen.line(link, style::LEADER));
            layout.paint_marks(pen);
        });
        layout.boxes.into_iter().for_each(|(own, corner)| drawing.add(own, corner));
        Body { drawing, is_labelled, left_over }
    }
}

/// On white paper, so that nothing shows through.
fn on_paper(content: Drawing, margin: f64, is_framed: bool) -> Drawing {
    let size = content.size.map(|side| side + 2.0 * margin);
    let mut paper = drawing(size, |pen| {
        pen.fill(&rectangle(size.map(|side| [0.0, side])), Colour::PAPER);
        is_framed.then(|| pen.line(&rectangle(size.map(|side| [0.0, side])), style::GUIDE));
    });
    paper.add(content, [margin; 2]);
    paper
}

impl Layout<'_> {
    fn paint_ground(&mut self, pen: &Pen) {
        let (frame, figure, Painter { look, extents, .. }) = (self.frame, self.figure, self.painter);
        areas::draw_ground(pen, frame, figure, look);
        areas::draw_contours(pen, frame, figure, look, &mut self.space, extents);
        areas::draw_regions(pen, frame, figure, look, &mut self.space);
        areas::draw_bands(pen, frame, figure, look);
        (look.style.grid == Some(true) && figure.y.is_some() && figure.kind != FigureKind::Schematic)
            .then(|| frame.draw_grid(pen));
    }

    fn add_box(&mut self, content: Drawing, centre: Point) {
        self.space.take_box(centre, content.size);
        let corner = [0, 1].map(|i| centre[i] - content.size[i] / 2.0);
        self.boxes.push((content, corner));
    }

    fn place_legend(&mut self, legend: Drawing, place: LegendPlace) {
        let ends = [
            matches!(place, LegendPlace::TopRight | LegendPlace::BottomRight),
            matches!(place, LegendPlace::BottomLeft | LegendPlace::BottomRight),
        ];
        if legend.size[1] > 0.0 {
            let legend = on_paper(legend, 2.5, true);
            let centre = [0, 1].map(|i| {
                self.frame.edges[i][usize::from(ends[i])]
                    + (legend.size[i] / 2.0 + 4.0) * if ends[i] { -1.0 } else { 1.0 }
            });
            // It moves along the frame's edge, as far as it must to leave all marks in sight.
            let hides = |at: &Point| {
                self.figure
                    .marks
                    .iter()
                    .any(|mark| labels::gap_to(self.frame.place(mark.at), *at, legend.size) < 5.0)
            };
            let places = (0..120)
                .flat_map(|k| [0, 1].map(|i| (i, 3.0 * f64::from(k) * if ends[i] { -1.0 } else { 1.0 })));
            let moved = places.map(|(i, shift)| [0, 1].map(|k| centre[k] + if k == i { shift } else { 0.0 }));
            let is_inside = |at: &Point| {
                (0..2).all(|i| {
                    (at[i] - self.frame.edges[i][0]).min(self.frame.edges[i][1] - at[i])
                        > legend.size[i] / 2.0
                })
            };
            let centre = moved.filter(is_inside).find(|at| !hides(at)).unwrap_or(centre);
            self.add_box(legend, centre);
        }
    }

    /// Adds the rectangle around its source to the `links`, and a line from there. False if it finds no room.
    fn place_inset(&mut self, inset: &Figure, links: &mut Vec<Vec<Point>>) -> bool {
        let (corners, extents) = (self.frame.line(&rectangle(inset.window().0)), self.painter.extents);
        let range = |i: usize| {
            let [low, high] = span(corners.iter().map(|corner| corner[i])).unwrap_or_default();
            [-0.5, 0.5].map(|side| low.midpoint(high) + side * (high - low).max(LEAST_SOURCE))
        };
        let source = [range(0), range(1)];
        let (middle, sides) =
            (source.map(|[low, high]| low.midpoint(high)), self.frame.edges.map(|[low, high]| high - low));
        links.push(rectangle(source).to_vec());
        self.space.take_line(&rectangle(source), Owner::Guide);
        // Without its title, an axis cannot say in which unit it counts.
        let has_unit = [&inset.x].into_iter().chain(&inset.y).any(|axis| ticks::unit_exponent(axis) != 0);
        for (share, trim) in INSETS
            .into_iter()
            .filter(|&(share, trim)| share * sides[1] >= LEAST_INSET && !(has_unit && trim == Trim::Numbered))
        {
            let [width, height] = [(share * sides[0]).min(1.4 * share * sides[1]), share * sides[1]];
            let fit = Fit::of(inset, [width + 30.0, height], trim, extents);
            let width = width + fit.left + fit.right;
            let size = Frame::new(inset, width, fit, trim, extents).page;
            let Some(centre) = self.space.room_for(size, middle) else { continue };
            let [_, edge] = labels::leader(middle, centre, size.map(|side| side - 2.0), 0.0);
            let link = vec![[0, 1].map(|i| edge[i].clamp(source[i][0], source[i][1])), edge];
            self.space.take_line(&link, Owner::Guide);
            links.push(link);
            self.add_box(
                on_paper(self.painter.body(inset, width, fit, trim, None).drawing, 0.0, trim != Trim::Bare),
                centre,
            );
            return true;
        }
        false
    }

    fn is_under_label(&self, point: Point, margin: f64) -> bool {
        self.labels
            .iter()
            .any(|label| (0..2).all(|i| (point[i] - label.centre[i]).abs() < label.size[i] / 2.0 + margin))
    }

    fn paint_curves(&self, pen: &Pen) {
        let (figure, frame, look) = (self.figure, self.frame, self.painter.look);
        self.zero_line().into_iter().for_each(|line| {
            pen.line(
                &line,
                if figure.kind == FigureKind::PhaseLine { style::PHASE_LINE } else { style::GUIDE },
            )
        });
        for (curve, lines) in self.lines.iter().filter(|(curve, _)| curve.role != Role::Contour) {
            let stroke = look.stroke(curve);
            for line in lines {
                let dense = if look.is_background(curve) && !self.labels.is_empty() {
                    line.windows(2)
                        .flat_map(|pair| along(pair, 1.0))
                        .map(|(at, _)| at)
                        .chain(line.last().copied())
                        .collect()
                } else {
                    Vec::new()
                };
                // The background gives way to labels.
                if dense.iter().any(|&point| self.is_under_label(point, 1.2)) {
                    dense
                        .split(|&point| self.is_under_label(point, 1.2))
                        .filter(|piece| piece.len() > 1)
                        .for_each(|piece| pen.line(&Window::UNIT.thin(piece, 0.01), stroke));
                    continue;
                }
                // Orbits that wind onto an unstable cycle would fill the gaps between its dashes.
                if curve.role == Role::Cycle && curve.stability != Some(Stability::Stable) {
                    pen.line(line, style::CASING);
                }
                pen.line(line, stroke);
            }
            for at in self.dots(curve) {
                if curve.role == Role::Data {
                    glyphs::draw_datum(pen, at, curve.series, stroke)
                } else {
                    pen.disc(at, 1.3, stroke.colour)
                }
            }
            // A little overlap leaves no seams between the columns.
            let half = 0.56 * (frame.edges[0][1] - frame.edges[0][0]) / figure.columns.max(1) as f64;
            for [[x, low], [_, high]] in curve
                .points
                .as_chunks::<2>()
                .0
                .iter()
                .filter(|_| curve.role == Role::Visits)
                .map(|ends| ends.map(|end| frame.place(end)))
            {
                pen.fill(&rectangle([[x - half, x + half], [low + 0.1, high - 0.1]])[..4], stroke.colour);
            }
        }
        for (arrow, curve) in self
            .arrowheads()
            .into_iter()
            .filter(|(arrow, _)| !self.is_under_label(frame.place(arrow.at), 3.0))
        {
            let stroke = curve.map_or(solid(Colour::INK, 1.9), |curve| look.stroke(&curve));
            pen.arrowhead(
                frame.place(arrow.at),
                frame.heading(arrow.direction),
                style::arrow_length(stroke),
                stroke.colour,
            );
        }
        // The direction field fills only the room that is left, and thins out in a small picture.
        let mut drawn: Vec<Point> = Vec::new();
        for arrow in figure.arrows.iter().filter(|arrow| arrow.role == Some(Role::Field)) {
            let at = frame.place(arrow.at);
            if self.space.is_clear(at, 2.0) && drawn.iter().all(|&other| distance(at, other) > 17.5) {
                style::draw_field_arrow(
                    pen,
                    look.stroke(&Curve::new(Role::Field)),
                    at,
                    frame.heading(arrow.direction),
                );
                drawn.push(at);
            }
        }
    }

    fn paint_marks(&self, pen: &Pen) {
        for Label { text, centre, leader, has_arrow, colour, .. } in &self.labels {
            if let &Some([tip, end]) = leader {
                let heading = [0, 1].map(|i| (tip[i] - end[i]) / distance(tip, end).max(1e-9));
                pen.line(&[tip, end], if *has_arrow { style::AXIS } else { style::LEADER });
                has_arrow.then(|| {
                    pen.arrowhead([0, 1].map(|i| tip[i] - 1.2 * heading[i]), heading, 4.6, Colour::INK)
                });
            }
            pen.text(text, *centre, false, *colour);
        }
        for mark in self.figure.marks.iter().filter(|mark| self.figure.window().contains(mark.at)) {
            Glyph::of(mark, self.painter.look).draw(pen, self.frame.place(mark.at));
        }
    }
}
