//! Surfaces of solutions that can be written down, and a point on every curve that a condition cuts out of one.
//!
//! In most models each equation can be solved for some unknown, which leaves two unknowns free. Their plane is divided
//! until the condition is either not zero or monotone in each cell, and then every curve separates the corners of some
//! cell (after Plantinga and Vegter, *Isotopic approximation of implicit curves and surfaces*).

use super::Space;
use crate::expr::{Expr, Rational, Symbol, Tape, jacobian};
use crate::numerics::affine::Affine;
use crate::numerics::{Interval, scalar};

const MOST_CELLS: usize = 20_000;
/// Shares of the ranges: of any cell that holds a curve, of one at a face of the box, and of one that is given up.
const COARSEST: f64 = 0.15;
const AT_A_FACE: f64 = 1e-3;
const FINEST: f64 = 1e-9;
/// An uneven share, so that no special point of a textbook model lies on an edge.
const SPLIT: f64 = 0.4731;

type Cell = [Interval; 2];

pub(crate) enum Solutions<'a> {
    None,
    Sheet(Sheet<'a>),
}

/// See the fields of [`Sheet`].
struct Solved {
    lifts: Vec<Expr>,
    parts: Vec<(usize, [Expr; 2])>,
}

pub(crate) struct Sheet<'a> {
    space: Space<'a>,
    /// The indices of the free unknowns.
    free: [usize; 2],
    /// Every unknown in terms of those.
    lifts: Vec<Expr>,
    /// The index of each other unknown x, with the a and b of its equation a·x + b = 0.
    solved: Vec<(usize, [Expr; 2])>,
}

/// A point of a curve, and a cell in which that curve is alone.
pub(crate) struct Passage {
    pub point: Vec<f64>,
    pub is_at_a_face: bool,
    free: [usize; 2],
    cell: Cell,
}

impl Passage {
    /// `coordinate` gives those of another point of the sheet.
    pub fn holds(&self, coordinate: impl Fn(usize) -> f64) -> bool {
        (0..2).all(|k| self.cell[k].contains(coordinate(self.free[k])))
    }
}

impl<'a> Space<'a> {
    /// For `n` equations in `n + 2` unknowns, if each in turn is linear in one of them.
    pub fn solutions(&self) -> Option<Solutions<'a>> {
        let Some(Solved { lifts, parts: solved }) = self.solved()? else { return Some(Solutions::None) };
        let free: Vec<_> =
            (0..lifts.len()).filter(|&i| solved.iter().all(|(index, _)| *index != i)).collect();
        Some(Solutions::Sheet(Sheet { space: *self, free: free.try_into().ok()?, lifts, solved }))
    }

    /// For `n` equations in `n + 1` unknowns: whether every curve is a graph over one of them, and so cannot be closed.
    pub(super) fn is_explicit(&self) -> bool {
        self.solved().is_some()
    }

    /// Each equation in turn solved for an unknown, if that can be done; nothing if one of them never holds.
    fn solved(&self) -> Option<Option<Solved>> {
        let (mut equations, mut solved) = (self.equations.to_vec(), Vec::<(usize, [Expr; 2])>::new());
        let mut lifts: Vec<_> = self.unknowns.iter().map(|x| x.expr()).collect();
        let whole: Vec<_> = self.bounds().iter().map(|&[low, high]| Interval::new(low, high)).collect();
        let range = |f: Expr| self.numbers.interval_tape(&[f], self.unknowns).run(&whole)[0];
        while !equations.is_empty() {
            if equations.iter().any(|&f| !range(f).contains(0.0)) {
                return Some(None);
            }
            let pairs = (0..equations.len()).flat_map(|row| (0..whole.len()).map(move |index| (row, index)));
            let candidates = pairs.filter_map(|(row, index)| {
                let parts = equations[row].solved_for(self.unknowns[index])?;
                let slope = range(parts[0]);
                // Where a and b vanish together, other solutions may hide. Only in the last equation would that show, as a pole.
                let is_last = equations.len() == 1 && !parts[1].is_zero();
                (!slope.is_zero() && (is_last || !slope.contains(0.0) || !range(parts[1]).contains(0.0)))
                    .then(|| ((slope.contains(0.0), Expr::nodes_under(&parts).len()), row, index, parts))
            });
            let (_, row, index, [a, b]) = candidates.min_by_key(|(cost, ..)| *cost)?;
            equations.remove(row);
            let others =
                equations.iter_mut().chain(&mut lifts).chain(solved.iter_mut().flat_map(|(_, parts)| parts));
            let x = self.unknowns[index];
            others.for_each(|f| *f = if b.is_zero() { f.at_zero(x) } else { f.at(x, -b / a) });
            solved.push((index, [a, b]));
        }
        Some(Some(Solved { lifts, parts: solved }))
    }
}

struct Division<'a> {
    sheet: &'a Sheet<'a>,
    bounds: Vec<Interval>,
    /// The condition, the lifts, each a·x + b at both ends of the range of its x, and the equations.
    values: Tape<Interval>,
    /// The same, with bounds that are better on small cells.
    affine: Tape<Affine>,
    gradient: Tape<Affine>,
    ranges: Vec<Interval>,
    /// The condition, then the lifts.
    plain: Tape<f64>,
}

enum Verdict {
    Empty,
    /// The condition is monotone along this side.
    Simple {
        along: usize,
        is_at_a_face: bool,
    },
    /// Simple, but too large.
    Coarse,
    Open,
}

impl Sheet<'_> {
    /// At least one on each curve on which the condition vanishes, unless it barely enters the box. None if the
    /// sheet or a curve is singular somewhere, or the work limit is reached.
    pub fn passages(&self, condition: Expr) -> Option<Vec<Passage>> {
        let Space { equations, unknowns, numbers, .. } = self.space;
        let lifted =
            |f: &Expr| f.substitute(|x| Some(self.lifts[unknowns.iter().position(|&own| own == x)?]));
        let (inputs, mut outputs): ([Symbol; 2], _) =
            (self.free.map(|i| unknowns[i]), vec![lifted(&condition)]);
        outputs.extend(&self.lifts);
        let plain = numbers.tape(&outputs, &inputs);
        for &(index, [a, b]) in &self.solved {
            for end in self.space.bounds()[index] {
                outputs.push(a.times(Expr::number(Rational::from_float(end)?)) + b);
            }
        }
        outputs.extend(equations.iter().map(lifted));
        let mut division = Division {
            sheet: self,
            bounds: self.space.bounds().iter().map(|&[low, high]| Interval::new(low, high)).collect(),
            values: numbers.interval_tape(&outputs, &inputs),
            affine: numbers.affine_tape(&outputs, &inputs),
            ranges: Vec::new(),
            gradient: numbers.affine_tape(&jacobian(&outputs[..1], &inputs), &inputs),
            plain,
        };
        // Depth first, so that a singular point ends the search early.
        let (mut pending, mut passages) = (vec![self.free.map(|i| division.bounds[i])], Vec::new());
        for _ in 0..MOST_CELLS {
            let Some(cell) = pending.pop() else { return Some(passages) };
            match division.examine(cell) {
                Verdict::Empty => {}
                Verdict::Simple { along, is_at_a_face } => {
                    passages.extend(division.point_in(cell, along).map(|point| Passage {
                        point,
                        is_at_a_face,
                        free: self.free,
                        cell,
                    }))
                }
                verdict => {
                    let preferred = matches!(verdict, Verdict::Open).then(|| division.liveliest_side());
                    let shares = [0, 1].map(|k| cell[k].width() / division.bounds[self.free[k]].width());
                    let side = preferred
                        .filter(|&k| 64.0 * shares[k] > shares[1 - k])
                        .unwrap_or(usize::from(shares[1] > shares[0]));
                    let (at, mut halves) = (cell[side].low + SPLIT * cell[side].width(), [cell; 2]);
                    if shares[side] < FINEST {
                        return None;
                    }
                    (halves[0][side].high, halves[1][side].low) = (at, at);
                    pending.extend(halves);
                }
            }
        }
        None
    }
}

impl Division<'_> {
    /// Whether the latest ranges show that the cell lies outside the box, or that the condition is not zero in it.
    fn is_empty(&self) -> bool {
        let (lifts, rest) = self.ranges[1..].split_at(self.bounds.len());
        let excludes_zero = |range: Interval| range.low > 0.0 || range.high < 0.0;
        // In this form the test also works where a vanishes, and the lift has a pole.
        let is_beyond = |ends: &[Interval]| {
            !ends[0].is_empty() && !ends[1].is_empty() && excludes_zero(ends[0].hull(ends[1]))
        };
        rest.chunks(2).take(self.sheet.solved.len()).any(is_beyond)
            || (lifts.iter().all(|lift| lift.regular && lift.is_bounded())
                && (excludes_zero(self.ranges[0])
                    || lifts.iter().zip(&self.bounds).any(|(lift, range)| !lift.meets(*range))))
    }

    fn examine(&mut self, cell: Cell) -> Verdict {
        let affine = self.affine.run(&Affine::unknowns(cell));
        let is_straight = affine[0].is_mostly_linear();
        self.ranges.clear();
        self.ranges.extend(affine.iter().map(|value| value.range()));
        if self.is_empty() {
            return Verdict::Empty;
        }
        for (range, &plain) in self.ranges.iter_mut().zip(self.values.run(&cell)) {
            *range = if range.regular { range.intersection(plain) } else { plain };
        }
        if self.is_empty() {
            return Verdict::Empty;
        }
        let is_sound = |range: &Interval| range.regular && range.is_bounded();
        let gradient = (is_straight && self.ranges.iter().all(is_sound))
            .then(|| self.gradient.run(&Affine::unknowns(cell)));
        let Some(gradient) = gradient
            .map(|slopes| [0, 1].map(|k| slopes[k].range()))
            .filter(|slopes| slopes.iter().all(is_sound))
        else {
            return Verdict::Open;
        };
        let (free, bounds, lifts) = (self.sheet.free, &self.bounds, &self.ranges[1..]);
        let is_within = |share: f64, i: usize| lifts[i].width() <= share * bounds[i].width();
        // A curve could dip into the box and out again along an edge on which the condition is not monotone.
        let may_dip = |k: usize| {
            let (edge, slope) = (bounds[free[1 - k]], gradient[k]);
            (cell[1 - k].low == edge.low || cell[1 - k].high == edge.high)
                && slope.low < 0.0
                && slope.high > 0.0
        };
        let is_at_a_face =
            may_dip(0) || may_dip(1) || lifts.iter().zip(bounds).any(|(lift, range)| !range.encloses(*lift));
        let is_small = match is_at_a_face {
            true => (0..bounds.len()).all(|i| is_within(AT_A_FACE, i)),
            false => free.iter().all(|&i| is_within(COARSEST, i)),
        };
        let variations = [0, 1].map(|k| gradient[k].magnitude() * cell[k].width());
        let steeper = usize::from(variations[1] > variations[0]);
        let monotone = [steeper, 1 - steeper].into_iter().find(|&k| !gradient[k].contains(0.0));
        match monotone {
            Some(along) if is_small => Verdict::Simple { along, is_at_a_face },
            Some(_) => Verdict::Coarse,
            None => Verdict::Open,
        }
    }

    /// The side of the latest cell along which the terms change more, and so widen the bounds more.
    fn liveliest_side(&self) -> usize {
        let terms = self.affine.registers().iter().map(|term| term.dependence());
        let [first, second] = terms.fold([0.0; 2], |[a, b], [x, y]| [a + x, b + y]);
        usize::from(second > first)
    }

    /// The zero on a segment, to this share of its length, if the values at its ends have different signs.
    fn zero_between(&mut self, [a, b]: [([f64; 2], f64); 2], tolerance: f64) -> Option<[f64; 2]> {
        let at = |share: f64| {
            [0, 1].map(|k| if share == 1.0 { b.0[k] } else { a.0[k] + share * (b.0[k] - a.0[k]) })
        };
        let value = |share| Some(self.plain.run(&at(share))[0]);
        match [a.1, b.1] {
            [0.0, _] => Some(a.0),
            [first, last] if last != 0.0 && (first < 0.0) == (last < 0.0) => None,
            [first, last] => Some(at(scalar::bracket([(0.0, first), (1.0, last)], tolerance, value)[1].0)),
        }
    }

    /// A point of the curve that separates the cell's corners, inside the box and if possible inside the cell.
    fn point_in(&mut self, cell: Cell, along: usize) -> Option<Vec<f64>> {
        const TOLERANCE: f64 = 1e-10;
        let [x, y] = cell;
        let corners = [[x.low, y.low], [x.high, y.low], [x.high, y.high], [x.low, y.high]]
            .map(|at| (at, self.plain.run(&at)[0]));
        let edge = |k: usize| [corners[k], corners[(k + 1) % 4]];
        let on_edges: Vec<_> = (0..4).filter_map(|k| self.zero_between(edge(k), 0.05)).collect();
        let (first, last, across) = (on_edges.first()?, on_edges.last()?, 1 - along);
        let mut ends = [[first[across] + SPLIT * (last[across] - first[across]); 2]; 2];
        (ends[0][along], ends[1][along]) = (cell[along].low, cell[along].high);
        let inner = ends.map(|at| (at, self.plain.run(&at)[0]));
        [inner].into_iter().chain((0..4).map(edge)).find_map(|segment| {
            let at = self.zero_between(segment, TOLERANCE)?;
            let point = &self.plain.run(&at)[1..];
            point.iter().zip(&self.bounds).all(|(&x, range)| range.contains(x)).then(|| point.to_vec())
        })
    }
}
