//! The folds, period doublings and tori within a step, and the check that they explain every change of stability.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::cycle_path::{AT_MINUS_ONE, AT_ONE, CyclePath, MODULI, Node, ROUGH_STEP, TURN};
use super::{Family, Kind, Point};
use crate::dynamics::cycles::{Chart, Clock, Cycle, Multiplier, Orbit, Solver};
use crate::dynamics::normal_forms::Sum;
use crate::numerics::continuation::Metric;
use crate::numerics::continuation::scan::{self, Crossing};
use crate::numerics::{Number, scalar};

/// At a located point, the critical multiplier's logarithm is this near to its place on the unit circle.
const CRITICAL: f64 = 1e-2;
/// The share of its terms by which a cubic coefficient may be off, beside what a finer mesh shows.
const COEFFICIENT_ERROR: f64 = 1e-7;

/// Of a fold, as a share of the range.
const MOST_ERROR: f64 = 1e-3;

/// What a sign change turns out to be.
pub(super) enum Finding {
    Point(Box<(Node, Point)>),
    /// Another test reports it.
    Nothing,
    Unresolved,
}

/// Whether the coefficient is negative. At a strong resonance it does not tell what is born.
fn is_supercritical(critical: Multiplier, fine: Option<Sum>, coarse: Option<Sum>) -> Option<bool> {
    let is_resonant = [FRAC_PI_2, TAU / 3.0].iter().any(|&angle| (critical.angle.abs() - angle).abs() < 1e-6);
    let (fine, coarse) = (fine.filter(|_| !is_resonant)?, coarse?);
    let error = 2.0 * (fine.value - coarse.value).abs() + COEFFICIENT_ERROR * fine.size;
    (fine.value.abs() > error).then_some(fine.value < 0.0)
}

/// Adds to a point of a map what its multiplier of this `rank` tells, and the orbit through these states.
pub(super) fn describe_orbit_of_map(
    family: &Family,
    metric: &Metric,
    point: &mut Point,
    states: &[Vec<f64>],
    rank: usize,
) {
    let (chart, orbit) = (Chart(vec![0; states[0].len()]), Orbit::of_map(states, point.parameter.value));
    let mut solver = Solver::new(family.equations(), chart.clone(), &metric.widths[..orbit.dimension], 1.0);
    let cycle = Cycle { tangent: orbit.parameter_direction(), units: solver.units(&orbit), orbit };
    let Some(summary) = &mut point.cycle else { return };
    if let Some(&critical) = summary.multipliers.get(rank).filter(|_| point.kind >= Kind::PeriodDoubling) {
        let coefficient = solver.cubic_coefficient(&cycle, critical);
        point.has_coefficient = coefficient.is_some();
        point.is_supercritical = is_supercritical(critical, coefficient, coefficient);
        point.angle = (point.kind == Kind::Torus).then_some(critical.angle.abs());
    }
    summary.orbit = Some((chart, cycle.orbit).into());
}

fn changes(a: &Node, b: &Node, test: usize) -> bool {
    (a.tests[test].value < 0.0) != (b.tests[test].value < 0.0)
}

impl CyclePath {
    /// The kind of point that this test stands for, if another does not report it. A modulus stands for a torus, and for
    /// two real multipliers that cross together, whose product keeps its sign.
    fn kind_of(a: &Node, b: &Node, test: usize) -> Option<Kind> {
        if a.cycle.orbit.is_planar() {
            return Some(Kind::CycleFold);
        }
        let is_moving = [a, b].map(|node| node.tests[TURN].sign().is_some());
        let has_a_twin = || {
            [test - 1, test + 1]
                .into_iter()
                .any(|other| (MODULI..a.tests.len()).contains(&other) && changes(a, b, other))
        };
        match test {
            TURN => Some(Kind::CycleFold),
            AT_MINUS_ONE => Some(Kind::PeriodDoubling),
            AT_ONE if changes(a, b, TURN) && is_moving != [false; 2] => None,
            AT_ONE if is_moving == [true; 2] => Some(Kind::CycleBranchPoint),
            AT_ONE => Some(Kind::CycleFold),
            _ => match [a, b].map(|node| node.summary.multipliers[test - MODULI]) {
                own if own.iter().any(|own| own.angle > 0.0 && !own.is_real()) => Some(Kind::Torus),
                // Beside a second multiplier near 1, the product of the two is lost in its noise.
                own if own.iter().all(|own| own.angle == 0.0)
                    && is_moving == [false; 2]
                    && [a, b].iter().all(|node| node.tests[AT_ONE].sign().is_none()) =>
                {
                    Some(Kind::CycleFold)
                }
                _ if !has_a_twin() => None,
                own if own.iter().all(|own| own.angle == PI) && !changes(a, b, AT_MINUS_ONE) => {
                    Some(Kind::PeriodDoubling)
                }
                own if own.iter().all(|own| own.angle == 0.0) && !changes(a, b, AT_ONE) => {
                    Some(Kind::CycleBranchPoint)
                }
                _ => None,
            },
        }
    }

    /// Solves for a zero again on ever finer meshes. Returns it on the last two, and the error of its parameter.
    fn refine(&mut self, coarse: &Crossing<Node>, [a, b]: [&Node; 2], test: usize) -> ([Node; 2], f64) {
        const MOST_HALVINGS: usize = 3;
        /// In the solver's units: a change that needs no finer mesh, how far the zero may move along the branch, and the
        /// error that is assumed where no finer mesh converges.
        const SETTLED: f64 = 1e-9;
        const REACH: f64 = 0.05;
        const UNCHECKED: f64 = 1e-4;
        let (length, unit) = (a.departure().progress_to(&b.cycle.orbit), self.solver.parameter_unit);
        let (slope, span) =
            ((b.tests[test].value - a.tests[test].value) / length, (a.parameter() - b.parameter()).abs());
        let mut nodes = [coarse.node.clone(), coarse.node.clone()];
        if a.cycle.orbit.clock == Clock::Steps {
            // At a fold the parameter stands still, and the noise of its tangent does no harm.
            return (nodes, if test == TURN { 1e-12 * span } else { span * coarse.uncertainty.min(1.0) });
        }
        let (mut error, mut earlier) = (span + UNCHECKED * unit, 0.0_f64);
        for halving in 0..MOST_HALVINGS {
            let (start, mut first) = (nodes[1].cycle.refined(), None);
            let found = scalar::secant(slope, [SETTLED * length, 1e-3 * length, REACH], |offset| {
                let cycle =
                    self.solver.correct(&start.orbit.moved(offset, &start.tangent), &start.tangent, 8)?;
                first.get_or_insert(cycle.orbit.parameter);
                self.node(cycle).map(|node| (node.tests[test].value, node))
            });
            let Some((fine, left_over)) = found else {
                // The test is too rough for that, so the bracket must do, moved as the branch is.
                if let Some(moved) = first.filter(|_| halving == 0) {
                    error = span + 2.0 * (moved - start.orbit.parameter).abs();
                }
                break;
            };
            let change = (fine.parameter() - nodes[1].parameter()).abs();
            // Across a corner of the equations, one halving can change little by chance.
            error = (2.0 * change).max(earlier / 30.0) + (2.0 * left_over / length + SETTLED) * span;
            (nodes, earlier) = ([nodes[1].clone(), fine], change);
            if change < SETTLED * unit {
                break;
            }
        }
        (nodes, error)
    }

    pub fn explain(&mut self, a: &Node, b: &Node, test: usize) -> Finding {
        let Some(kind) = Self::kind_of(a, b, test) else { return Finding::Nothing };
        // A fold's defining equation is that of the tangent, which must then be accurate.
        let is_exact = a.cycle.orbit.clock == Clock::Steps;
        self.solver.last_step = match () {
            () if is_exact => 1e-12,
            () if test == TURN => 1e-9,
            () => ROUGH_STEP,
        };
        let tolerance = if is_exact { 1e-13 } else { 1e-9 };
        let coarse = scan::locate(self, a, b, test, tolerance);
        let ([before, fine], error) = self.refine(&coarse, [a, b], test);
        self.solver.last_step = ROUGH_STEP;
        let critical = |node: &Node| match test.checked_sub(MODULI) {
            Some(rank) => {
                Some(node.summary.multipliers[rank]).filter(|own| own.log_modulus.abs() < 0.1 * CRITICAL)
            }
            None => {
                let angle = if kind == Kind::PeriodDoubling { PI } else { 0.0 };
                node.summary.multipliers.iter().copied().find(|own| own.distance_from(angle) < CRITICAL)
            }
        };
        let multiplier = critical(&fine);
        // A doubled branch turns at its parent, and right beside it the tangent is too rough to tell on which side.
        let is_at_its_parent = || {
            let is_refined = is_exact || fine.cycle.orbit.intervals() > coarse.node.cycle.orbit.intervals();
            !a.cycle.orbit.is_planar()
                && coarse.node.asymmetry() < 0.02
                && (!is_refined || fine.asymmetry() < 0.5 * coarse.node.asymmetry())
        };
        match kind {
            Kind::CycleFold if is_at_its_parent() => return Finding::Nothing,
            Kind::Torus if fine.summary.multipliers[test - MODULI].is_real() => return Finding::Nothing,
            // On a rough mesh, a fold's multiplier may pass 1 just before or after the node at which the branch turns.
            Kind::CycleBranchPoint if test == AT_ONE && fine.tests[TURN].value.abs() < 1e-3 => {
                return Finding::Nothing;
            }
            // Near a saddle the multiplier passes too fast to be caught, but the turn is plain.
            Kind::CycleFold
                if test == TURN && (changes(a, b, AT_ONE) || a.tests[AT_ONE].sign().is_none()) => {}
            _ if multiplier.is_none() => return Finding::Unresolved,
            _ => {}
        }
        // A branch point that its own system could not refine is only bracketed.
        let is_bracketed = kind == Kind::CycleBranchPoint && test == AT_ONE;
        let error = error
            + if is_bracketed { (a.parameter() - b.parameter()).abs() } else { 0.0 }
            + 1e-3 * tolerance.max(1e-10) * (fine.parameter().abs() + self.solver.parameter_unit);
        let summary = fine.summary.clone().against(&before.summary);
        // On a very short range, the steps follow the bend that the mesh's error makes of a junction. That is no fold.
        if kind == Kind::CycleFold
            && !a.cycle.orbit.is_planar()
            && error > MOST_ERROR * self.widths[self.widths.len() - 1]
        {
            return Finding::Unresolved;
        }
        let mut point = Point::of_cycle(kind, Number::estimate(fine.parameter(), error), summary);
        if let (Kind::PeriodDoubling | Kind::Torus, Some(multiplier)) = (kind, multiplier) {
            let [fine, coarse] =
                [&fine, &before].map(|node| self.solver.cubic_coefficient(&node.cycle, critical(node)?));
            point.has_coefficient = fine.and(coarse).is_some();
            point.is_supercritical = is_supercritical(multiplier, fine, coarse);
            point.angle = (kind == Kind::Torus).then_some(multiplier.angle.abs());
        }
        let cycle = if coarse.share == 0.0 { a.departure() } else { &coarse.node.cycle }.clone();
        Finding::Point(Box::new((Node { is_special: true, cycle, onward: None, ..coarse.node }, point)))
    }
}

/// The stretches of a branch, by their ends' parameters, in which the number of unstable multipliers changes in a way that
/// its points do not explain. `kinds` holds the index of each special node, with the kind of its point.
pub(super) fn unexplained(nodes: &[Node], kinds: &[(usize, Kind)]) -> Vec<[f64; 2]> {
    // The node next to a point may lie on its wrong side, by the error of the mesh.
    let count = |index: usize| {
        let is_beside = kinds.iter().any(|(own, _)| own.abs_diff(index) <= 1);
        let node =
            Some(&nodes[index]).filter(|node| !node.is_special && node.tests[AT_ONE].noise.is_finite())?;
        Some((index, node.summary.unstable_count(if is_beside { 0.1 * CRITICAL } else { 0.0 })?))
    };
    let counts: Vec<_> = (0..nodes.len()).filter_map(count).collect();
    let is_unexplained = |&&[(from, before), (to, after)]: &&[(usize, usize); 2]| {
        let between = || kinds.iter().filter(|(index, _)| (from..to).contains(index)).map(|(_, kind)| *kind);
        let most: usize = between().map(|kind| if kind == Kind::CycleFold { 1 } else { 2 }).sum();
        let change = before.abs_diff(after);
        // Only folds are sure to move one multiplier each: none crosses on the arms of a pitchfork.
        change > most || (between().all(|kind| kind == Kind::CycleFold) && (most - change) % 2 == 1)
    };
    counts
        .array_windows()
        .filter(is_unexplained)
        .map(|pair| pair.map(|(index, _)| nodes[index].parameter()))
        .collect()
}
