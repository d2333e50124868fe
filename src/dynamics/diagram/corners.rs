//! Where a branch of equilibria meets a corner of the equations, such as that of `abs` or `min`.
//!
//! Continuation stalls there from both sides. The two halves are joined, and if both lie on one side of the corner's
//! parameter, it is a fold at which no eigenvalue vanishes (di Bernardo, Budd, Champneys and Kowalczyk,
//! *Piecewise-smooth Dynamical Systems*, call it a non-smooth fold).

use super::{Branch, Diagram, End, Family, Kind, Point, Sample};
use crate::expr::{Expr, jacobian};
use crate::numerics::continuation::Metric;
use crate::numerics::linear::Lu;
use crate::numerics::{Interval, Number};
use crate::warning::Doubt;

/// In the metric's units. A branch stalls far closer to a corner than this.
pub(super) const NEAR: f64 = 1e-6;
const NEWTON_STEPS: usize = 6;

/// The equilibrium on a seam of the equations that lies next to `u`, with its parameter last.
pub(super) fn corner_near(family: &Family, metric: &Metric, u: &[f64]) -> Option<Vec<Number>> {
    let (system, unknowns, size) = (&family.system, family.unknowns(), u.len());
    let solve = |seam: Expr| {
        let equations = [system.resting(), vec![seam]].concat();
        let mut tape =
            system.numbers.tape(&[equations.clone(), jacobian(&equations, &unknowns)].concat(), &unknowns);
        let (mut place, mut inverse) = (u.to_vec(), Vec::new());
        for _ in 0..NEWTON_STEPS {
            let (values, slopes) = tape.run(&place).split_at(size);
            let (lu, mut step) = (Lu::new(slopes.to_vec(), size)?, values.to_vec());
            lu.solve(&mut step);
            place.iter_mut().zip(step).for_each(|(x, step)| *x -= step);
            inverse = lu.inverse();
        }
        // At a jump these bounds hold both sides, and so are wide.
        let around: Vec<_> =
            place.iter().map(|&x| Interval::around(x, 4.0 * f64::EPSILON * x.abs() + 1e-300)).collect();
        let residuals = system.numbers.interval_tape(&equations, &unknowns).run(&around).to_vec();
        let error =
            |row: &[f64]| 4.0 * row.iter().zip(&residuals).map(|(a, r)| a.abs() * r.magnitude()).sum::<f64>();
        let (errors, units): (Vec<_>, _) = (inverse.chunks(size).map(error).collect(), metric.units(u));
        let is_found = metric.distance(u, &place) < NEAR && (0..size).all(|i| errors[i] < NEAR * units[i]);
        is_found
            .then(|| place.iter().zip(errors).map(|(&x, error)| Number::estimate(x + 0.0, error)).collect())
    };
    system.rates.iter().flat_map(|rate| rate.seams()).find_map(solve)
}

pub(super) fn fold_at(mut place: Vec<Number>) -> Point {
    Point { is_smooth: false, ..Point::new(Kind::Fold, place.remove(place.len() - 1), place) }
}

fn place_of(sample: &Sample) -> Vec<f64> {
    [&sample.state[..], &[sample.parameter]].concat()
}

impl Branch {
    fn end_place(&self, side: usize) -> Vec<f64> {
        place_of(&self.samples[side * (self.samples.len() - 1)])
    }

    /// The first sample, from one end, that is clear of it.
    fn clear_of(&self, side: usize, metric: &Metric) -> Option<&Sample> {
        let end = self.end_place(side);
        let is_clear = |sample: &&Sample| metric.distance(&end, &place_of(sample)) > 10.0 * NEAR;
        if side == 0 { self.samples.iter().find(is_clear) } else { self.samples.iter().rfind(is_clear) }
    }

    fn reverse(&mut self) {
        self.samples.reverse();
        self.ends.reverse();
    }
}

/// Joins the branches that stall in pairs at a corner, and returns the folds among those corners.
pub(super) fn join(family: &Family, metric: &Metric, diagram: &mut Diagram) -> Vec<Point> {
    let mut folds = Vec::new();
    while let Some((corner, [(i, side), (j, other_side)])) = next_pair(family, metric, &diagram.branches) {
        let values: Vec<_> = corner.iter().map(|x| x.value).collect();
        let (parameter, branches) = (values[values.len() - 1], &mut diagram.branches);
        let arms = branches[i].clear_of(side, metric).zip(branches[j].clear_of(other_side, metric));
        match arms {
            Some((a, b)) if (a.parameter - parameter) * (b.parameter - parameter) > 0.0 => {
                folds.push(fold_at(corner))
            }
            Some((a, b)) if a.stable != b.stable => {
                diagram.warnings.add(Doubt::EigenvalueJumps.at(family.place(parameter)));
            }
            _ => {}
        }
        let joint =
            Sample { parameter, state: values[..values.len() - 1].to_vec(), stable: None, cycle: None };
        if i == j {
            branches[i].samples.insert(0, joint.clone());
            branches[i].samples.push(joint);
            branches[i].ends = [End::Closed; 2];
            continue;
        }
        let mut second = branches.remove(j);
        (side == 0).then(|| branches[i].reverse());
        (other_side == 1).then(|| second.reverse());
        branches[i].samples.extend([joint].into_iter().chain(second.samples));
        branches[i].ends[1] = second.ends[1];
    }
    folds
}

/// An end of a branch: the index of the branch, and 0 for its start or 1 for its finish.
type Tip = (usize, usize);

/// A corner at which just two ends stall, with those in order.
fn next_pair(family: &Family, metric: &Metric, branches: &[Branch]) -> Option<(Vec<Number>, [Tip; 2])> {
    let all = (0..branches.len()).flat_map(|i| [(i, 0), (i, 1)]);
    let stalled: Vec<_> = all.filter(|&(i, side)| branches[i].ends[side] == End::Stalled).collect();
    stalled.iter().find_map(|&(i, side)| {
        let place = branches[i].end_place(side);
        let is_here = |&(j, side): &Tip| metric.distance(&place, &branches[j].end_place(side)) < NEAR;
        let pair = stalled.iter().copied().filter(is_here).collect::<Vec<_>>().try_into().ok()?;
        Some((corner_near(family, metric, &place)?, pair))
    })
}
