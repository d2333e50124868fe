//! What takes room in a frame, and where the labels go between it all.

use super::drawing::{Drawing, Extents, extent};
use super::frame::Frame;
use super::glyphs::{self, Glyph};
use super::labels::{self, Owner, Space};
use super::names;
use super::pen::rectangle;
use super::style::Look;
use crate::numerics::polyline::{Point, distance, distance_to_line, span};
use crate::results::{Arrow, Colour, Curve, Figure, FigureKind, MarkKind, Note, Region, Role};

#[derive(Clone, Copy)]
pub(super) struct Painter<'a> {
    pub look: Look<'a>,
    pub extents: &'a Extents,
    /// The text of a note.
    pub say: &'a dyn Fn(&Note) -> String,
}

pub(super) struct Label {
    pub text: String,
    pub centre: Point,
    pub size: Point,
    pub leader: Option<[Point; 2]>,
    pub has_arrow: bool,
    pub colour: Colour,
}

fn owner(curve: &Curve) -> Owner {
    Owner::Curve(curve.role, curve.series)
}

pub(super) struct Layout<'a> {
    pub painter: Painter<'a>,
    pub figure: &'a Figure,
    pub frame: &'a Frame,
    /// On the page.
    pub lines: Vec<(&'a Curve, Vec<Vec<Point>>)>,
    pub space: Space,
    pub labels: Vec<Label>,
    /// Insets and a legend, each with its corner.
    pub boxes: Vec<(Drawing, Point)>,
}

impl Layout<'_> {
    pub fn dots(&self, curve: &Curve) -> Vec<Point> {
        let inside = curve.points.iter().filter(|&&point| {
            matches!(curve.role, Role::Data | Role::Iterates) && self.figure.window().contains(point)
        });
        inside.map(|&point| self.frame.place(point)).collect()
    }

    pub fn zero_line(&self) -> Option<[Point; 2]> {
        let figure = self.figure;
        let has_zero =
            figure.y.as_ref().is_none_or(|y| !y.logarithmic && y.range[0] < 0.0 && 0.0 < y.range[1]);
        (matches!(figure.kind, FigureKind::FunctionGraph | FigureKind::PhaseLine) && has_zero)
            .then(|| figure.x.range.map(|x| self.frame.place([x, 0.0])))
    }

    /// Those on curves and on a phase line, each with its curve if it has one.
    pub fn arrowheads(&self) -> Vec<(&Arrow, Option<Curve>)> {
        let is_clear = |arrow: &&Arrow| {
            self.figure
                .marks
                .iter()
                .all(|mark| distance(self.frame.place(arrow.at), self.frame.place(mark.at)) >= 6.0)
        };
        let curve = |arrow: &Arrow| {
            let own = arrow.curve.and_then(|index| self.figure.curves.get(index));
            own.map(|own| Curve { points: Vec::new(), ..own.clone() }).or(arrow.role.map(Curve::new))
        };
        self.figure
            .arrows
            .iter()
            .filter(|arrow| arrow.role != Some(Role::Field))
            .filter(is_clear)
            .map(|arrow| (arrow, curve(arrow)))
            .collect()
    }

    pub fn take_room(&mut self) {
        let look = self.painter.look;
        self.zero_line().into_iter().for_each(|line| self.space.take_line(&line, Owner::Guide));
        for (curve, lines) in self.lines.iter().filter(|(curve, _)| curve.role != Role::Contour) {
            lines.iter().for_each(|line| {
                self.space
                    .take_line(line, if look.is_background(curve) { Owner::Background } else { owner(curve) })
            });
            self.dots(curve).into_iter().for_each(|at| self.space.take_disc(at, 2.0, owner(curve)));
        }
        let arrows = self
            .arrowheads()
            .into_iter()
            .filter(|(_, curve)| curve.as_ref().is_none_or(|curve| !look.is_background(curve)));
        for at in arrows.map(|(arrow, _)| self.frame.place(arrow.at)).collect::<Vec<_>>() {
            self.space.take_disc(at, 2.2, Owner::Guide);
        }
        for mark in self.figure.marks.iter().filter(|mark| self.figure.window().contains(mark.at)) {
            self.space.take_mark(self.frame.place(mark.at), glyphs::RADIUS + 0.5);
        }
    }

    fn label(&mut self, text: &str, (centre, leader): labels::Placement, has_arrow: bool, colour: Colour) {
        self.labels.push(Label {
            text: text.to_owned(),
            centre,
            size: extent(self.painter.extents, text),
            leader,
            has_arrow,
            colour,
        });
    }

    pub fn label_regions(&mut self) {
        let (figure, frame) = (self.figure, self.frame);
        for region in &figure.regions {
            let placement =
                self.space.label_region(frame.place(region.at), [5.0, 7.0], &frame.line(&region.outline));
            self.label(&Region::letter(region.number), placement, false, Colour::INK);
        }
    }

    pub fn label_points(&mut self) {
        let (figure, frame, Painter { extents, say, look }) = (self.figure, self.frame, self.painter);
        // What an inset shows apart is named there.
        let is_inset = |at: Point| figure.insets.iter().any(|inset| inset.window().contains(at));
        let is_crowded = |at: Point| {
            is_inset(at)
                && figure
                    .marks
                    .iter()
                    .any(|other| other.at != at && distance(frame.place(other.at), frame.place(at)) < 7.0)
        };
        for (note, place) in figure.notes.iter().filter_map(|note| Some((note, frame.place(note.place?)))) {
            let size = extent(extents, &note.text);
            self.space.take_box(place, size);
            self.label(
                &note.text,
                (
                    place,
                    (note.arrow && labels::gap_to(frame.place(note.at), place, size) > 6.0)
                        .then(|| labels::leader(frame.place(note.at), place, size, 2.5)),
                ),
                true,
                Colour::INK,
            );
        }
        let mut labelled: Vec<(Point, &String)> = Vec::new();
        for (mark, text) in figure.marks.iter().filter_map(|mark| Some((mark, mark.label.as_ref()?))) {
            // Like points that crowd each other share a label. In a diagram the legend names each mark too,
            // so a label that would cover something is better left out.
            let at = frame.place(mark.at);
            let is_repeat = labelled.iter().any(|&(other, same)| same == text && distance(at, other) < 7.0);
            let is_optional = figure.kind == FigureKind::BifurcationDiagram && mark.kind != MarkKind::Point;
            let is_wanted = !is_repeat && !is_crowded(mark.at) && figure.window().contains(mark.at);
            if let Some(placement) = is_wanted
                .then(|| self.space.label_point(at, extent(extents, text), 0.0, is_optional))
                .flatten()
            {
                self.label(
                    text,
                    placement,
                    false,
                    if mark.kind == MarkKind::Start { Glyph::of(mark, look).2 } else { Colour::INK },
                );
                labelled.push((at, text));
            }
        }
        for note in figure
            .notes
            .iter()
            .filter(|note| note.place.is_none() && !(note.figure.is_some() && is_crowded(note.at)))
        {
            let text = say(note);
            // That of a cut may stand anywhere along it.
            let is_its_cut = |(curve, _): &&(&Curve, _)| {
                curve.role == Role::Cut
                    && distance_to_line(frame.place(note.at), &frame.line(&curve.points)) < 0.1
            };
            let cut = self
                .lines
                .iter()
                .find(is_its_cut)
                .filter(|_| !note.arrow && figure.marks.iter().all(|mark| mark.at != note.at));
            if let Some(placement) = cut.and_then(|(curve, lines)| {
                self.space.label_curve(lines, owner(curve), extent(extents, &text))
            }) {
                self.label(&text, placement, false, Colour::INK);
                continue;
            }
            if let Some(placement) = self.space.label_point(
                frame.place(note.at),
                extent(extents, &text),
                if note.arrow { 19.0 } else { 0.0 },
                false,
            ) {
                self.label(&text, placement, note.arrow, Colour::INK);
            }
        }
        for (band, text) in figure.bands.iter().filter_map(|band| Some((band, band.label.as_ref()?))) {
            let (size, corners) =
                (extent(extents, text), frame.line(&figure.window().clip_polygon(&rectangle(band.ranges))));
            let [Some([left, right]), Some([top, bottom])] =
                [0, 1].map(|i| span(corners.iter().map(|corner| corner[i])))
            else {
                continue;
            };
            let places = (0..9).flat_map(|k| {
                [
                    [left.midpoint(right), top + 8.0 + (bottom - top - 16.0) * f64::from(k) / 8.0],
                    [
                        right
                            - size[0] / 2.0
                            - 4.0
                            - (right - left - size[0] - 8.0).max(0.0) * f64::from(k) / 8.0,
                        top.midpoint(bottom),
                    ],
                ]
            });
            let is_tall = bottom - top > 16.0
                && (bottom - top) / (frame.edges[1][1] - frame.edges[1][0])
                    >= (right - left) / (frame.edges[0][1] - frame.edges[0][0]);
            let places: Vec<_> = places.skip(usize::from(!is_tall)).step_by(2).collect();
            let at = places.iter().copied().find(|&at| self.space.is_free(at, size)).unwrap_or(places[0]);
            let placement = self.space.label_region(at, size, &corners);
            self.label(text, placement, false, Colour::INK);
        }
    }

    /// Those that the legend does not name. False if a label finds no room.
    pub fn label_curves(&mut self) -> bool {
        let Painter { look, extents, .. } = self.painter;
        let curves: Vec<_> = self.lines.iter().map(|(curve, _)| *curve).collect();
        let is_labelled_here = |curve: &Curve| {
            curve.role == Role::Guide
                || (!look.is_patterned && curve.role != Role::Contour && names::of_curve(curve).is_none())
        };
        for (index, curve) in curves.iter().enumerate().filter(|(_, curve)| is_labelled_here(curve)) {
            let is_first = curves[..index].iter().all(|earlier| owner(earlier) != owner(curve));
            let Some(text) = names::label(curve, self.figure).filter(|_| is_first) else { continue };
            let lines: Vec<_> = self
                .lines
                .iter()
                .filter(|(piece, _)| owner(piece) == owner(curve))
                .flat_map(|(_, lines)| lines.clone())
                .collect();
            let size = extent(extents, text);
            let end = lines.concat().last().copied().filter(|_| curve.role == Role::Guide);
            match self
                .space
                .label_curve(&lines, owner(curve), size)
                .or_else(|| self.space.label_point(end?, size, 0.0, false))
            {
                Some(placement) => self.label(text, placement, false, look.stroke(curve).colour),
                None if curve.role == Role::Guide => {}
                None => return false,
            }
        }
        true
    }
}
