//! Compartments as boxes in a row, with an arrow for each transfer.
//!
//! A transfer to the next box is straight. Other transfers pass over the row, and those from and to the
//! outside stand under their box.

use super::drawing::{Drawing, Extents, extent};
use super::pen::{self, Pen};
use super::style::{BOX, FRAME, Look};
use crate::numerics::polyline::{Point, distance};
use crate::results::{Colour, Scheme, Transfer};

const HALF_BOX: f64 = 10.0;
const DROP: f64 = 20.0;

struct Row<'a> {
    scheme: &'a Scheme,
    extents: &'a Extents,
    look: Look<'a>,
    /// Between the centres of each two neighbouring boxes.
    pitches: Vec<f64>,
    half_width: f64,
}

impl Row<'_> {
    fn label_size(&self, transfer: &Transfer) -> Point {
        transfer.rate.as_ref().map_or([0.0; 2], |rate| extent(self.extents, rate))
    }

    fn label_width(&self, from: Option<usize>, to: Option<usize>) -> f64 {
        let between =
            self.scheme.transfers.iter().filter(|transfer| (transfer.from, transfer.to) == (from, to));
        between.map(|transfer| self.label_size(transfer)[0]).fold(0.0, f64::max)
    }

    /// From this box to the next, so that the labels between and under the two stay clear.
    fn least_pitch(&self, index: usize) -> f64 {
        let [own, next] = [Some(index), Some(index + 1)];
        let before_next = (self.label_width(next, None) / 2.0).max(self.label_width(None, next) + 9.0);
        let under = self.label_width(own, None) / 2.0 + before_next + 8.0;
        under.max(2.0 * self.half_width + (self.label_width(own, next) + 8.0).max(16.0))
    }

    fn span(&self) -> f64 {
        self.pitches.iter().sum()
    }

    /// Gives up spare room, evenly, to span no more than `room`.
    fn tighten(&mut self, room: f64) {
        let least: Vec<_> = (0..self.pitches.len()).map(|index| self.least_pitch(index)).collect();
        let spare = self.span() - least.iter().sum::<f64>();
        let share = ((self.span() - room) / spare.max(f64::EPSILON)).clamp(0.0, 1.0);
        self.pitches.iter_mut().zip(least).for_each(|(pitch, least)| *pitch -= share * (*pitch - least));
    }

    /// The shortest first, which lie lowest.
    fn detours(&self) -> Vec<(usize, usize, &Transfer)> {
        let all = self
            .scheme
            .transfers
            .iter()
            .filter_map(|transfer| Some((transfer.from?, transfer.to?, transfer)));
        let mut detours: Vec<_> = all.filter(|&(from, to, _)| to != from + 1).collect();
        detours.sort_by_key(|&(from, to, _)| from.abs_diff(to));
        detours
    }

    /// Where on the top of a box the detour at this level ends. Those to the left lie left, and the lower ones further out.
    fn offset(&self, index: usize, level: usize) -> f64 {
        let ends =
            self.detours().into_iter().enumerate().filter(|(_, (from, to, _))| [from, to].contains(&&index));
        let mut ends: Vec<_> = ends.map(|(own, (from, to, _))| (from + to > 2 * index, own)).collect();
        ends.sort_by_key(|&(leads_right, own)| {
            (leads_right, if leads_right { usize::MAX - own } else { own })
        });
        let place = ends.iter().take_while(|(_, own)| *own != level).count();
        self.half_width * (2.0 * (place + 1) as f64 / (ends.len() + 1) as f64 - 1.0)
    }

    /// How far above the boxes the first `count` detours reach, with their labels.
    fn headroom(&self, count: usize) -> f64 {
        self.detours().into_iter().take(count).map(|(.., transfer)| 9.0 + self.label_size(transfer)[1]).sum()
    }

    fn footroom(&self) -> f64 {
        let outer =
            self.scheme.transfers.iter().filter(|transfer| transfer.from.is_none() || transfer.to.is_none());
        outer.map(|transfer| DROP + 3.0 + self.label_size(transfer)[1]).fold(0.0, f64::max)
    }

    fn draw(&self, pen: &Pen, [middle, y]: Point) {
        let half = self.half_width;
        let x = |index: usize| middle - self.span() / 2.0 + self.pitches.iter().take(index).sum::<f64>();
        for (index, name) in self.scheme.compartments.iter().enumerate() {
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]]
                .map(|[dx, dy]| [x(index) + dx * half, y + dy * HALF_BOX]);
            pen.fill(
                &corners,
                if self.look.style.colours.is_empty() { self.look.wash(BOX) } else { self.look.tint(index) },
            );
            pen.line(&corners, FRAME);
            pen.text(name, [x(index), y], false, Colour::INK);
        }
        let under = y + HALF_BOX;
        for transfer in &self.scheme.transfers {
            let [width, height] = self.label_size(transfer);
            let is_fed = |index: usize| {
                self.scheme.transfers.iter().any(|other| (other.from, other.to) == (None, Some(index)))
            };
            let (path, label) = match (transfer.from, transfer.to) {
                (Some(from), Some(to)) if to == from + 1 => (
                    vec![[x(from) + half, y], [x(to) - half, y]],
                    [x(from).midpoint(x(to)), y - 3.5 - height / 2.0],
                ),
                (Some(from), Some(to)) => {
                    let level =
                        self.detours().iter().take_while(|(.., own)| !std::ptr::eq(*own, transfer)).count();
                    let (top, ends) = (
                        y - HALF_BOX - 8.0 - self.headroom(level),
                        [from, to].map(|index| x(index) + self.offset(index, level)),
                    );
                    // No upright line runs between two boxes.
                    let gap = x(from).midpoint(x(if to > from { from + 1 } else { from.saturating_sub(1) }));
                    (
                        vec![
                            [ends[0], y - HALF_BOX],
                            [ends[0], top],
                            [ends[1], top],
                            [ends[1], y - HALF_BOX],
                        ],
                        [gap, top - 3.0 - height / 2.0],
                    )
                }
                (None, Some(0)) => (
                    vec![[x(0) - half - 26.0, y], [x(0) - half, y]],
                    [x(0) - half - (4.0 + width / 2.0).max(15.0), y - 3.5 - height / 2.0],
                ),
                (None, Some(to)) => (
                    vec![[x(to) - 5.0, under + DROP], [x(to) - 5.0, under]],
                    [x(to) - 9.0 - width / 2.0, under + DROP / 2.0 + 2.0],
                ),
                (Some(from), None) => {
                    let at = x(from) + if from > 0 && is_fed(from) { 5.0 } else { 0.0 };
                    (vec![[at, under], [at, under + DROP]], [at, under + DROP + 3.0 + height / 2.0])
                }
                (None, None) => continue,
            };
            let [.., before, tip] = path[..] else { continue };
            let heading = [0, 1].map(|i| (tip[i] - before[i]) / distance(before, tip));
            pen.line(
                &[&path[..path.len() - 1], &[[0, 1].map(|i| tip[i] - 3.0 * heading[i])]].concat(),
                FRAME,
            );
            pen.arrowhead([0, 1].map(|i| tip[i] - 3.2 * heading[i]), heading, 5.5, Colour::INK);
            transfer.rate.iter().for_each(|rate| pen.text(rate, label, false, Colour::INK));
        }
    }
}

/// Small schemes stand two to a line.
pub(super) fn draw(schemes: &[Scheme], width: f64, extents: &Extents, look: Look) -> Drawing {
    let natural = |scheme| {
        let mut row = Row { scheme, extents, look, pitches: Vec::new(), half_width: HALF_BOX };
        row.half_width = scheme
            .compartments
            .iter()
            .map(|name| extent(extents, name)[0] / 2.0 + 4.0)
            .fold(HALF_BOX, f64::max);
        let even = 2.0 * row.half_width
            + scheme.transfers.iter().map(|transfer| row.label_size(transfer)[0] + 16.0).fold(22.0, f64::max);
        row.pitches =
            (1..scheme.compartments.len()).map(|next| even.max(row.least_pitch(next - 1))).collect();
        row
    };
    let mut rows: Vec<_> = schemes.iter().map(natural).collect();
    let margin = |row: &Row| {
        let ends = [0, row.pitches.len()].map(|end| row.label_width(Some(end), None) / 2.0 - row.half_width);
        let is_fed = row.scheme.transfers.iter().any(|transfer| transfer.from.is_none());
        let inflow = if is_fed { (row.label_width(None, Some(0)) + 4.0).max(26.0) } else { 0.0 };
        2.0 * (row.half_width + inflow.max(ends[0]).max(ends[1]) + 2.0)
    };
    let columns =
        if rows.len() > 1 && rows.iter().all(|row| row.span() + margin(row) < width / 2.0) { 2 } else { 1 };
    rows.iter_mut().for_each(|row| row.tighten(width - margin(row)));
    let width = rows.iter().map(|row| row.span() + margin(row)).fold(width, f64::max);
    let (mut centres, mut height) = (Vec::new(), 0.0);
    for line in rows.chunks(columns) {
        let y = height + line.iter().map(|row| row.headroom(usize::MAX)).fold(0.0, f64::max) + HALF_BOX + 8.0;
        centres.extend((0..line.len()).map(|k| [width * (k as f64 + 0.5) / columns as f64, y]));
        height = y + HALF_BOX + line.iter().map(Row::footroom).fold(0.0, f64::max) + 5.0;
    }
    pen::drawing([width, height.ceil()], |pen| {
        rows.iter().zip(centres).for_each(|(row, centre)| row.draw(pen, centre))
    })
}
