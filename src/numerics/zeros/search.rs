//! Interval subdivision with Krawczyk's test (Neumaier, *Interval Methods for Systems of Equations*).
//!
//! Each cell is proved empty, proved to hold exactly one zero, or split. Cells are taken breadth first,
//! so a continuum of zeros cannot use up the work limit before the isolated zeros are found.

use std::collections::VecDeque;

use super::contract::contract;
use crate::expr::{Expr, Symbol, Tape, jacobian};
use crate::numerics::linear::Lu;
use crate::numerics::{Interval, Numbers};

pub(crate) type Cell = Vec<Interval>;

/// A cell is not split below this share of its position or of the box.
const FINEST: f64 = 1e-9;
/// Nor, next to zero, below this share of the box.
const FINEST_AT_ZERO: f64 = 1e-40;

/// Touching cells that were neither emptied nor solved.
pub(super) struct Cluster {
    pub cell: Cell,
    /// The search closed in on it, as on a multiple zero, and did not just run out of work.
    pub pointlike: bool,
}

#[derive(Default)]
pub(super) struct Findings {
    /// A tight enclosure of each zero, and a cell in which it is the only one.
    pub zeros: Vec<(Cell, Cell)>,
    pub clusters: Vec<Cluster>,
    pub cells: usize,
}

pub(super) fn meet(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.meets(*b))
}

fn encloses(outer: &[Interval], inner: &[Interval]) -> bool {
    outer.iter().zip(inner).all(|(outer, inner)| outer.encloses(*inner))
}

fn intersection(a: &[Interval], b: &[Interval]) -> Cell {
    a.iter().zip(b).map(|(a, b)| a.intersection(*b)).collect()
}

/// Adds a cluster, joined with all that lie within its own size of it.
pub(super) fn add_cluster(clusters: &mut Vec<Cluster>, mut new: Cluster) {
    let near = |a: &Interval, b: &Interval| {
        let gap = (a.low - b.high).max(b.low - a.high);
        gap <= a.width().min(b.width()).max(FINEST * a.magnitude())
    };
    while let Some(index) =
        clusters.iter().rposition(|old| old.cell.iter().zip(&new.cell).all(|(a, b)| near(a, b)))
    {
        let old = clusters.swap_remove(index);
        new.cell.iter_mut().zip(old.cell).for_each(|(side, other)| *side = side.hull(other));
        new.pointlike &= old.pointlike;
    }
    clusters.push(new);
}

struct Search<'a> {
    bounds: &'a [Interval],
    values: Tape<Interval>,
    /// The equations multiplied out of their denominators, which stay finite across poles.
    numerators: Tape<Interval>,
    /// The values, then the Jacobian.
    slopes: Tape<Interval>,
    registers: Vec<Interval>,
    findings: Findings,
}

/// Searches `bounds` for zeros, examining at most `most_cells` cells.
pub(super) fn search(
    equations: &[Expr],
    unknowns: &[Symbol],
    numbers: &Numbers,
    bounds: &[Interval],
    most_cells: usize,
) -> Findings {
    let numerators: Vec<_> = equations.iter().map(|f| f.as_fraction().0).collect();
    let mut search = Search {
        bounds,
        values: numbers.interval_tape(equations, unknowns),
        numerators: numbers.interval_tape(&numerators, unknowns),
        slopes: numbers.interval_tape(&[equations, &jacobian(equations, unknowns)].concat(), unknowns),
        registers: Vec::new(),
        findings: Findings::default(),
    };
    let mut queue = VecDeque::from([bounds.to_vec()]);
    while search.findings.cells < most_cells
        && let Some(cell) = queue.pop_front()
    {
        search.findings.cells += 1;
        search.examine(cell, &mut queue);
    }
    queue.into_iter().for_each(|cell| search.abandon(cell, false));
    let mut findings = search.findings;
    findings.clusters.retain(|cluster| !findings.zeros.iter().any(|(_, sole)| encloses(sole, &cluster.cell)));
    findings
}

impl Search<'_> {
    fn examine(&mut self, mut cell: Cell, queue: &mut VecDeque<Cell>) {
        if self.findings.zeros.iter().rev().take(8).any(|(_, sole)| encloses(sole, &cell))
            || !contract(&mut self.values, &mut cell, &mut self.registers)
            || !contract(&mut self.numerators, &mut cell, &mut self.registers)
        {
            return;
        }
        let mut image = self.krawczyk(&cell);
        if let Some(image) = &image {
            if !meet(image, &cell) {
                return;
            }
            let contracts = |i: usize| image[i].width() <= (0.9 * cell[i].width()).max(self.finest(&cell, i));
            let is_promising = (0..cell.len()).all(contracts);
            cell = intersection(&cell, image);
            if is_promising && self.solve(&cell) {
                return;
            }
        }
        match self.side_to_split(&cell) {
            Ok(side) => {
                let at = split_point(cell[side]);
                let mut upper = image.take().unwrap_or_default();
                upper.clone_from(&cell);
                (cell[side].high, upper[side].low) = (at, at);
                queue.extend([cell, upper]);
            }
            Err(_)
                if !self.values.run(&cell).iter().all(|value| value.contains(0.0)) || self.solve(&cell) => {}
            Err(pointlike) => self.abandon(cell, pointlike),
        }
    }

    fn abandon(&mut self, cell: Cell, pointlike: bool) {
        /// Beyond this many separate clusters, one hull stands for the rest.
        const MOST_CLUSTERS: usize = 200;
        let clusters = &mut self.findings.clusters;
        match clusters.get_mut(MOST_CLUSTERS) {
            Some(last) => {
                last.cell.iter_mut().zip(cell).for_each(|(side, other)| *side = side.hull(other));
                last.pointlike = false;
            }
            None => add_cluster(clusters, Cluster { cell, pointlike }),
        }
    }

    /// The Krawczyk operator, which holds every zero of the cell. None unless the equations are smooth.
    fn krawczyk(&mut self, cell: &[Interval]) -> Option<Cell> {
        let n = cell.len();
        let outputs = self.slopes.run(cell);
        if !outputs.iter().all(|value| value.regular && value.is_bounded()) {
            return None;
        }
        let slopes = &outputs[n..];
        let inverse = Lu::new(slopes.iter().map(|slope| slope.middle()).collect(), n)?.inverse();
        let middle: Cell = cell.iter().map(|side| Interval::point(side.middle())).collect();
        let at_middle = self.values.run(&middle);
        let image = inverse.chunks(n).enumerate().map(|(i, row)| {
            let applied = |entries: &[Interval], stride: usize| {
                let terms =
                    row.iter().enumerate().filter(|(k, y)| **y != 0.0 && !entries[k * stride].is_zero());
                terms.fold(Interval::ZERO, |sum, (k, &y)| sum + Interval::point(y) * entries[k * stride])
            };
            let shift = (0..n).fold(-applied(at_middle, 1), |shift, j| {
                let residual = Interval::point(f64::from(u8::from(i == j))) - applied(&slopes[j..], n);
                shift + residual * (cell[j] - middle[j])
            });
            middle[i] + shift
        });
        Some(image.collect::<Cell>()).filter(|image| image.iter().all(|side| side.is_bounded()))
    }

    /// Tries to prove that a cell slightly larger than this one holds exactly one zero, or none. The
    /// inflation, after Rump, also catches a zero on the cell's face.
    fn solve(&mut self, cell: &[Interval]) -> bool {
        let mut trial = cell.to_vec();
        for _ in 0..5 {
            for side in &mut trial {
                let margin = 0.125 * side.width() + 4.0 * f64::EPSILON * side.magnitude() + 1e-290;
                *side = Interval::new(side.low - margin, side.high + margin);
            }
            let Some(image) = self.krawczyk(&trial) else { return false };
            if !meet(&image, cell) {
                return true;
            }
            if trial.iter().zip(&image).all(|(outer, inner)| outer.low < inner.low && inner.high < outer.high)
            {
                let Some(zero) = self.tighten(image) else { return false };
                let is_same = |(old, sole): &(Cell, Cell)| {
                    encloses(sole, &zero) || encloses(&trial, old) || meet(old, &zero)
                };
                if meet(&zero, cell) && !self.findings.zeros.iter().any(is_same) {
                    self.findings.zeros.push((zero, trial));
                }
                return true;
            }
            trial = image;
        }
        false
    }

    /// Shrinks the cell around its one zero as far as rounding allows. None if it is still too large for that.
    fn tighten(&mut self, start: Cell) -> Option<Cell> {
        let mut cell = start.clone();
        for _ in 0..200 {
            let Some(image) = self.krawczyk(&cell).filter(|image| meet(image, &cell)) else { break };
            let tighter = intersection(&cell, &image);
            let gained = tighter.iter().zip(&cell).any(|(new, old)| new.width() < 0.97 * old.width());
            cell = tighter;
            if !gained {
                break;
            }
        }
        let noise =
            self.krawczyk(&cell.iter().map(|side| Interval::point(side.middle())).collect::<Cell>())?;
        let limit = |i: usize| {
            1e-3 * start[i].width() + 16.0 * (noise[i].width() + f64::EPSILON * cell[i].magnitude()) + 1e-280
        };
        (0..cell.len()).all(|i| cell[i].width() <= limit(i)).then_some(cell)
    }

    fn finest(&self, cell: &[Interval], i: usize) -> f64 {
        let (size, whole) = (cell[i].magnitude(), self.bounds[i].width());
        (FINEST * size.min(whole)).max(16.0 * f64::EPSILON * size).max(FINEST_AT_ZERO * whole)
    }

    /// The side along which the equations vary most, each relative to its own variation. If splitting
    /// cannot help, the error says whether the cell is as good as a point.
    fn side_to_split(&mut self, cell: &[Interval]) -> Result<usize, bool> {
        let n = cell.len();
        let open: Vec<usize> = (0..n).filter(|&i| cell[i].width() > self.finest(cell, i)).collect();
        let share = |i: usize| cell[i].width() / self.bounds[i].width();
        let best = |score: &dyn Fn(usize) -> f64| {
            open.iter().copied().max_by(|&i, &j| score(i).total_cmp(&score(j)))
        };
        let outputs = self.slopes.run(cell);
        if !outputs.iter().all(|value| value.is_bounded()) {
            return best(&share).ok_or(true);
        }
        let middle: Cell = cell.iter().map(|side| Interval::point(side.middle())).collect();
        let noise = self.values.run(&middle);
        let mut scores = vec![0.0; n];
        for (i, row) in outputs[n..].chunks(n).enumerate() {
            let variation = |j: usize| row[j].magnitude() * cell[j].width();
            let total: f64 = (0..n).map(variation).sum();
            if !outputs[i].regular {
                (0..n).for_each(|j| scores[j] += share(j));
            } else if total > noise[i].width() {
                (0..n).for_each(|j| scores[j] += variation(j) / total);
            }
        }
        best(&|i| scores[i]).filter(|&i| scores[i] > 0.0).ok_or_else(|| open.iter().all(|&i| share(i) < 1e-3))
    }
}

/// Zero if that is inside, and the geometric mean if the side spans orders of magnitude.
fn split_point(side: Interval) -> f64 {
    if side.high <= 0.0 {
        return -split_point(-side);
    }
    match side.low {
        low if low < 0.0 => 0.0,
        low if side.high > 64.0 * low => (low.sqrt() * side.high.sqrt()).max(side.high / 8.0),
        _ => side.middle(),
    }
}
