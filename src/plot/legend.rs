//! The key to a figure's marks and lines. It stands above the axes, so it covers nothing.

use super::pen::Pen;
use super::style::{self, Colour, Look, Stroke};
use super::{Drawing, Extents, extent};
use crate::numerics::polyline::Point;
use crate::results::{Curve, Figure, Mark, MarkKind, Role};

const ROW: f64 = 11.5;
const BETWEEN: f64 = 9.0;

#[derive(Clone, Copy, PartialEq)]
enum Sample {
    Line(Stroke),
    Mark(MarkKind),
    Datum,
    /// With its number.
    Region(usize),
    Patch(Colour),
}

impl Sample {
    /// With the gap after it.
    fn width(self) -> f64 {
        match self {
            Self::Line(_) => 20.0,
            Self::Region(_) | Self::Patch(_) => 14.0,
            _ => 9.0,
        }
    }
}

pub(super) struct Legend(Vec<(Sample, String)>);

fn entry(look: Look, curve: &Curve, name: Option<String>) -> Option<(Sample, String)> {
    Some((
        if curve.role == Role::Data { Sample::Datum } else { Sample::Line(style::stroke(look, curve)) },
        name?,
    ))
}

impl Legend {
    pub fn of(figure: &Figure, look: Look) -> Self {
        let mut curves: Vec<_> = figure.curves.iter().collect();
        curves.sort_by_key(|curve| (curve.role as u8, curve.series, curve.stability));
        let curves = curves.into_iter().filter_map(|curve| {
            entry(
                look,
                curve,
                style::curve_name(curve).or_else(|| curve.label.clone().filter(|_| look.is_patterned)),
            )
        });
        let mut legend = Self(Vec::new());
        curves.for_each(|entry| legend.add(entry));
        legend.add_marks(&figure.marks);
        figure
            .areas
            .iter()
            .filter_map(|area| Some((Sample::Patch(style::patch(look, area.series)), area.label.clone()?)))
            .for_each(|entry| legend.add(entry));
        let mut regions: Vec<_> = figure.regions.iter().collect();
        regions.sort_by_key(|region| region.number);
        regions
            .into_iter()
            .for_each(|region| legend.add((Sample::Region(region.number), region.description.clone())));
        legend
    }

    /// What has the same meaning in every figure: the lines, then the marks.
    pub fn of_all<'a>(figures: impl Iterator<Item = (&'a Figure, Look)> + Clone) -> Self {
        let mut curves: Vec<_> = figures
            .clone()
            .filter(|(_, look)| !look.is_surface)
            .flat_map(|(figure, look)| figure.curves.iter().map(move |curve| (curve, look)))
            .collect();
        curves.retain(|(curve, look)| {
            curve.role != Role::Nullcline && !(curve.role == Role::Equilibria && look.has_backdrop)
        });
        curves.sort_by_key(|(curve, _)| (curve.role as u8, curve.stability));
        let mut legend = Self(Vec::new());
        curves
            .into_iter()
            .filter_map(|(curve, look)| entry(look, curve, style::curve_name(curve)))
            .for_each(|entry| legend.add(entry));
        legend.add_marks(figures.flat_map(|(figure, _)| &figure.marks));
        legend
    }

    pub fn in_columns(&self, width: f64, extents: &Extents) -> Drawing {
        let rows = self.0.len().div_ceil(3).max(1);
        super::pen::drawing([width, (ROW + 1.0) * rows as f64 + 2.0], |pen| {
            for (index, (sample, text)) in self.0.iter().enumerate() {
                let [x, y] = [
                    width * (index / rows) as f64 / 3.0 + 24.0 - sample.width(),
                    (ROW + 1.0) * ((index % rows) as f64 + 0.5) + 1.0,
                ];
                draw_entry(pen, *sample, text, [x, y], extents);
            }
        })
    }

    fn add(&mut self, entry: (Sample, String)) {
        if !self.0.contains(&entry) {
            self.0.push(entry);
        }
    }

    fn add_marks<'a>(&mut self, marks: impl IntoIterator<Item = &'a Mark>) {
        let mut kinds: Vec<_> =
            marks.into_iter().map(|mark| mark.kind).filter(|&kind| kind != MarkKind::Point).collect();
        kinds.sort();
        kinds.into_iter().for_each(|kind| self.add((Sample::Mark(kind), style::mark_name(kind).into())));
    }

    pub fn texts(self) -> impl Iterator<Item = String> {
        self.0.into_iter().map(|(_, text)| text)
    }

    /// As few as fit, and of similar widths.
    fn rows(&self, width: f64, extents: &Extents) -> Vec<(Vec<(usize, f64)>, f64)> {
        let fullest = self.rows_within(width, extents);
        let narrower = (1..10).map(|k| self.rows_within(width * (1.0 - 0.05 * f64::from(k)), extents));
        narrower.take_while(|rows| rows.len() == fullest.len()).last().unwrap_or(fullest)
    }

    /// The entries of each row with their offsets, and the row's width.
    fn rows_within(&self, width: f64, extents: &Extents) -> Vec<(Vec<(usize, f64)>, f64)> {
        let is_region = |index: usize| matches!(self.0[index].0, Sample::Region(_));
        let mut rows: Vec<(Vec<_>, f64)> = Vec::new();
        for (index, (sample, text)) in self.0.iter().enumerate() {
            let needed = sample.width() + extent(extents, text)[0];
            match rows.last_mut() {
                // The regions start a row of their own.
                Some((entries, used))
                    if *used + BETWEEN + needed <= width - 10.0
                        && is_region(index) == is_region(index - 1) =>
                {
                    entries.push((index, *used + BETWEEN));
                    *used += BETWEEN + needed;
                }
                _ => rows.push((vec![(index, 0.0)], needed)),
            }
        }
        rows
    }

    pub fn height(&self, width: f64, extents: &Extents) -> f64 {
        ROW * self.rows(width, extents).len() as f64
    }

    /// Centred on `middle` as far as the page's `width` allows.
    pub fn draw(&self, pen: &Pen, width: f64, middle: f64, extents: &Extents) {
        for (row, (entries, used)) in self.rows(width, extents).into_iter().enumerate() {
            let start = (middle - used / 2.0).min(width - used - 2.0).max(0.0);
            let y = ROW * (row as f64 + 0.5) + 1.0;
            for (index, offset) in entries {
                let ((sample, text), x) = (&self.0[index], start + offset);
                draw_entry(pen, *sample, text, [x, y], extents);
            }
        }
    }
}

fn draw_entry(pen: &Pen, sample: Sample, text: &str, [x, y]: Point, extents: &Extents) {
    match sample {
        Sample::Line(stroke) => pen.line(&[[x, y], [x + 16.5, y]], stroke),
        Sample::Mark(kind) => style::draw_mark(pen, kind, [x + 3.0, y]),
        Sample::Datum => style::draw_datum(pen, [x + 3.0, y]),
        Sample::Patch(colour) => {
            let corners =
                [[x, y - 4.0], [x + 11.0, y - 4.0], [x + 11.0, y + 4.0], [x, y + 4.0], [x, y - 4.0]];
            pen.fill(&corners, colour);
            pen.line(&corners, style::AXIS);
        }
        Sample::Region(number) => {
            pen.fill(
                &[[x, y - 5.0], [x + 11.0, y - 5.0], [x + 11.0, y + 5.0], [x, y + 5.0]],
                style::tint(number),
            );
            pen.text(&style::region_key(number), [x + 5.5, y - 0.3], false, Colour::INK);
        }
    }
    pen.text(text, [x + sample.width() + extent(extents, text)[0] / 2.0, y - 0.5], false, Colour::INK);
}
