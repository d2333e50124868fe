//! Starting points on every curve of solutions in a box.
//!
//! A curve either meets a face of the box, or is closed and so turns somewhere in the last unknown.
//! Both are found by the search for all zeros, as are the points on a few slices in between.

use super::{Implicit, Metric};
use crate::expr::{Expr, Symbol, determinant, jacobian_rows, rational};
use crate::numerics::scalar::spread;
use crate::numerics::zeros::{self, Problem};
use crate::numerics::{Number, Numbers};

/// Slices between the two ends of the last unknown's range.
const SLICES: usize = 5;
/// The determinant that marks a turn is expanded term by term.
const MOST_EQUATIONS_FOR_TURNS: usize = 5;
const MOST_COMBINATIONS: usize = 256;

/// `n` equations in `n + 1` unknowns, and the box in which their solutions are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Space<'a> {
    pub equations: &'a [Expr],
    pub unknowns: &'a [Symbol],
    pub numbers: &'a Numbers,
    pub ranges: &'a [[Number; 2]],
}

#[derive(Default)]
pub(crate) struct Seeds {
    /// Each choice of one factor from every equation. Curves of different choices cross without
    /// disturbing each other.
    pub systems: Vec<Vec<Expr>>,
    /// The index of a system, and a point on one of its curves.
    pub points: Vec<(usize, Vec<f64>)>,
    /// Some slice could not be searched to the end, so any curve may be missing.
    pub slices_incomplete: bool,
    /// A curve that lies wholly between two slices may be missing.
    pub turns_incomplete: bool,
}

impl Space<'_> {
    pub fn bounds(&self) -> Vec<[f64; 2]> {
        Number::box_values(self.ranges)
    }

    pub fn seeds(&self) -> Seeds {
        let systems =
            zeros::factor_combinations(self.equations, self.unknowns, self.numbers, MOST_COMBINATIONS);
        let (last, effort) = (self.unknowns.len() - 1, 0.05 / (systems.len() as f64).sqrt());
        let [low, high] = self.bounds()[last];
        let mut seeds = Seeds::default();
        for (index, equations) in systems.iter().enumerate() {
            let (system, mut points) = (Space { equations, ..*self }, Vec::new());
            // Uneven places, which no special point of a textbook model lies on.
            let inner = (0..SLICES)
                .map(|k| low + (high - low) * (k as f64 + 0.35 + 0.3 * spread(k, 0)) / SLICES as f64);
            for value in inner.filter_map(rational::shortest_decimal).map(Number::exact) {
                seeds.slices_incomplete |= !system.slice(last, &value, effort, &mut points);
            }
            let has_all_faces = system.faces(0.1 * effort, &mut points);
            let has_all_turns = (has_all_faces && system.is_explicit()) || system.turns(effort, &mut points);
            // A curve that comes in at an end and turns before the first slice shows only on that end.
            if !has_all_faces && !has_all_turns {
                self.ranges[last].iter().for_each(|end| _ = system.slice(last, end, effort, &mut points));
            }
            seeds.turns_incomplete |= !has_all_turns;
            seeds.points.extend(points.into_iter().map(|point| (index, point)));
        }
        Seeds { systems, ..seeds }
    }

    /// The points at which a curve turns in the last unknown or meets a face, and whether all turns were found.
    pub fn extremes(&self) -> (Vec<Vec<f64>>, bool) {
        let mut points = Vec::new();
        let is_complete = self.turns(0.03, &mut points);
        self.faces(0.003, &mut points);
        (points, is_complete)
    }

    /// Adds the solutions at which the unknown `fixed` has this value. False if some may be missing.
    fn slice(&self, fixed: usize, value: &Number, effort: f64, points: &mut Vec<Vec<f64>>) -> bool {
        let (mut unknowns, mut ranges) = (self.unknowns.to_vec(), self.ranges.to_vec());
        let numbers = self.numbers.with(&[unknowns.remove(fixed)], std::slice::from_ref(value));
        ranges.remove(fixed);
        let problem =
            Problem { equations: self.equations, unknowns: &unknowns, numbers: &numbers, ranges: &ranges };
        let zeros = problem.solve_with_effort(effort);
        points.extend(zeros.found.iter().map(|zero| {
            let mut point: Vec<_> =
                zero.point.iter().map(|x| if x.bounds.contains(0.0) { 0.0 } else { x.value }).collect();
            point.insert(fixed, value.value);
            point
        }));
        problem.gap(&zeros).is_none()
    }

    /// A curve that runs along a face leaves that face unresolved, and is found on the slices. False if any is.
    pub(super) fn faces(&self, effort: f64, points: &mut Vec<Vec<f64>>) -> bool {
        let mut is_complete = true;
        for (index, ends) in self.ranges.iter().enumerate().rev() {
            if !self.equations.contains(&self.unknowns[index].expr()) {
                ends.iter().for_each(|end| is_complete &= self.slice(index, end, effort, points));
            }
        }
        is_complete
    }

    fn turns(&self, effort: f64, points: &mut Vec<Vec<f64>>) -> bool {
        let n = self.equations.len();
        let moves = |f: &Expr| f.depends_on(self.unknowns[n]);
        let is_fixed = |f: &Expr| moves(f) && !self.unknowns[..n].iter().any(|&x| f.depends_on(x));
        if !self.equations.iter().any(moves)
            || self.equations.iter().any(is_fixed)
            || n > MOST_EQUATIONS_FOR_TURNS
        {
            return n <= MOST_EQUATIONS_FOR_TURNS;
        }
        let rows = jacobian_rows(self.equations, &self.unknowns[..n]);
        let equations = [self.equations, &[determinant(&rows)]].concat();
        let problem = Problem {
            equations: &equations,
            unknowns: self.unknowns,
            numbers: self.numbers,
            ranges: self.ranges,
        };
        let zeros = problem.solve_with_effort(effort);
        let is_simple = |point: &Vec<f64>| {
            !zeros.unresolved.iter().any(|cell| cell.iter().zip(point).all(|(side, &x)| side.contains(x)))
        };
        points.extend(zeros.found.iter().map(zeros::Zero::values).filter(is_simple));
        // Where curves cross, the search leaves a speck; no curve worth the name fits in one.
        let bounds = self.bounds();
        zeros.unresolved.iter().all(|cell| {
            cell.iter().zip(&bounds).all(|(side, [low, high])| side.width() <= 1e-3 * (high - low))
        })
    }

    /// Units that resolve the smallest values that the seeds take.
    pub fn metric(&self, seeds: &Seeds) -> Metric {
        Metric::resolving(&self.bounds(), seeds.points.iter().map(|(_, point)| &point[..]))
    }

    pub fn curve(&self, equations: &[Expr], metric: &Metric) -> Implicit {
        Implicit::new(equations, self.unknowns, self.numbers, metric.clone())
    }
}
