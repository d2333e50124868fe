//! Steps along a branch of cycles, and the bifurcations that the multipliers show in them.

use std::f64::consts::PI;

use super::{Kind, Point};
use crate::dynamics::cycles::{Chart, Cycle, Direction, Multiplier, Orbit, Solver, Summary};
use crate::numerics::Number;
use crate::numerics::continuation::scan::{self, Path, Test};

/// A step for a finite difference.
pub(super) const PROBE: f64 = 1e-6;
/// The indices of the tests for a multiplier at 1 and at −1. The moduli follow them.
const AT_ONE: usize = 0;
const AT_MINUS_ONE: usize = 1;

#[derive(Clone)]
pub(super) struct Node {
    pub cycle: Cycle,
    /// The same on a new mesh, which the nodes after this one share.
    pub onward: Option<Cycle>,
    pub summary: Summary,
    tests: Vec<Test>,
    pub is_special: bool,
}

impl Node {
    pub fn parameter(&self) -> f64 {
        self.cycle.orbit.parameter
    }

    pub fn reversed(mut self) -> Self {
        if let Some(onward) = &mut self.onward {
            std::mem::swap(onward, &mut self.cycle);
        }
        for cycle in [&mut self.cycle].into_iter().chain(&mut self.onward) {
            cycle.tangent = cycle.tangent.clone().times(-1.0);
        }
        self
    }

    /// The cycle that shares its nodes with the next one along the branch.
    pub fn departure(&self) -> &Cycle {
        self.onward.as_ref().unwrap_or(&self.cycle)
    }
}

pub(super) struct CyclePath {
    pub solver: Solver,
    /// The widths of the variables' ranges, then of the parameter's.
    pub widths: Vec<f64>,
    /// How often the mesh is halved for points between nodes.
    refinements: u32,
}

/// What a sign change turns out to be.
pub(super) enum Finding {
    Point(Box<(Node, Point)>),
    /// Another test reports it.
    Nothing,
    Unresolved,
}

/// The product of (μ − target)/(1 + |μ|), which changes sign when a real multiplier passes the target.
fn passage_test(multipliers: &[Multiplier], target: f64) -> Test {
    let factor = |m: &Multiplier| {
        let modulus = libm::exp(m.log_modulus.clamp(-40.0, 40.0));
        let (re, im) = (modulus * libm::cos(m.angle) - target, modulus * libm::sin(m.angle));
        (if m.is_real() { re } else { libm::hypot(re, im) }) / (1.0 + modulus)
    };
    let noise = multipliers
        .iter()
        .filter(|m| m.log_modulus.abs() < 15.0 || (m.noise.is_infinite() && m.log_modulus > 0.0))
        .map(|m| m.noise);
    Test { value: multipliers.iter().map(factor).product(), noise: noise.fold(1e-9, f64::max) }
}

/// Whether a rough orbit is so like the cycle between two neighbours that solving for it would find that one again.
pub(super) fn resembles(a: &Node, b: &Node, chart: &Chart, rough: &Orbit) -> bool {
    let share = (rough.parameter - a.parameter()) / (b.parameter() - a.parameter());
    let between = |of: &dyn Fn(&Summary) -> f64| of(&a.summary) + share * (of(&b.summary) - of(&a.summary));
    let agrees = |i: usize| {
        let ([p, q], low, high) = (
            rough.range(i).map(|u| chart.variable(i, u)),
            between(&|own| own.least[i].value),
            between(&|own| own.greatest[i].value),
        );
        (p.min(q) - low).abs().max((p.max(q) - high).abs()) <= 5e-3 * (high - low)
    };
    (0.0..=1.0).contains(&share)
        && (rough.period() / between(&|own| own.period.value) - 1.0).abs() < 0.01
        && (0..rough.dimension).all(agrees)
}

impl CyclePath {
    pub fn new(mut solver: Solver, widths: &[f64]) -> Self {
        // Here a tangent only predicts the next cycle.
        solver.last_step = 1e-6;
        Self { solver, widths: widths.to_vec(), refinements: 0 }
    }

    pub fn node(&mut self, cycle: Cycle) -> Option<Node> {
        let summary = self.solver.summary(&cycle)?;
        let mut tests = vec![passage_test(&summary.multipliers, 1.0)];
        if cycle.orbit.dimension > 2 {
            tests.push(passage_test(&summary.multipliers, -1.0));
            // Only complex pairs are left to the moduli, and those far from 1 are of no interest.
            tests.extend(summary.growth().iter().map(|test| Test { value: libm::tanh(test.value), ..*test }));
            // Very near a saddle, the direction of motion is lost in rounding.
            let speeds =
                || (0..cycle.orbit.intervals()).map(|j| cycle.orbit.speed(j, 2, &cycle.units.variables));
            if speeds().fold(f64::INFINITY, f64::min) < 1e-8 * speeds().fold(0.0, f64::max) {
                tests.iter_mut().for_each(|test| test.noise = f64::INFINITY);
            }
        }
        Some(Node { cycle, onward: None, summary, tests, is_special: false })
    }

    /// The next cycle, and the cosine of the turn to it.
    pub fn step(&mut self, from: &Cycle, length: f64) -> Option<(Node, f64)> {
        let guess = from.orbit.moved(length, &from.tangent);
        let to = self.solver.correct(&guess, &from.tangent, 7)?;
        let cosine = to.tangent.product(&from.tangent, &from.units) / to.tangent.length(&from.units);
        let strayed = to.orbit.since(&guess).length(&from.units);
        let is_near = (cosine > 0.9 && strayed < 0.3 * length && self.solver.is_resolved(&to))
            || (length < 1e-4 && cosine > 0.5);
        let onward = self.solver.adapt(is_near.then(|| to.clone())?, false)?;
        let onward = (onward.orbit.values != to.orbit.values).then_some(onward);
        Some((Node { onward, ..self.node(to)? }, cosine))
    }

    /// A cubic through two neighbours at `share` of the way, and the chord.
    fn interpolate(&self, a: &Node, b: &Node, share: f64) -> (Orbit, Direction) {
        let (a, b) = (a.departure(), &b.cycle);
        let chord = b.orbit.since(&a.orbit);
        let mut change = chord.clone();
        for (tangent, weight) in [(&a.tangent, 1.0 - share), (&b.tangent, -share)] {
            let stretch = chord.product(&chord, &b.units) / tangent.product(&chord, &b.units);
            change =
                change.plus((1.0 - share) * weight * stretch, tangent).plus((share - 1.0) * weight, &chord);
        }
        let guess = a.orbit.moved(share, &change);
        (0..self.refinements).fold((guess, chord), |(guess, chord), _| (guess.refined(), chord.refined()))
    }

    /// The cycle between two neighbours at which the parameter has this value.
    pub fn at_parameter(&mut self, a: &Node, b: &Node, value: f64) -> Option<Node> {
        let offset = |share: f64| self.interpolate(a, b, share).0.parameter - value;
        let ends = [(0.0, a.parameter() - value), (1.0, b.parameter() - value)];
        let share = if ends[0].1 == 0.0 {
            0.0
        } else {
            crate::numerics::scalar::bracket(ends, 1e-4, |share| Some(offset(share)))[1].0
        };
        let mut guess = self.interpolate(a, b, share).0;
        guess.parameter = value;
        let normal = guess.parameter_direction().times(b.parameter() - a.parameter());
        let mut cycle = self.solver.correct(&guess, &normal, 8)?;
        cycle.orbit.parameter = value;
        self.node(cycle)
    }

    /// A step short enough that no interval changes much, and that neither the amplitude nor a doubled cycle's asymmetry
    /// passes through zero.
    pub fn safe_length(&self, from: &Node, length: f64) -> f64 {
        let (cycle, ahead) =
            (from.departure(), from.departure().orbit.moved(PROBE, &from.departure().tangent));
        let limit =
            |now: f64, then: f64| if then < now { 0.6 * PROBE * now / (now - then) } else { f64::INFINITY };
        let by_asymmetry = (ahead.dimension > 2).then(|| {
            limit(cycle.orbit.asymmetry(&cycle.units.variables), ahead.asymmetry(&cycle.units.variables))
        });
        length
            .min(0.7 / cycle.tangent.largest(&cycle.units))
            .min(limit(amplitude(self, &cycle.orbit), amplitude(self, &ahead)))
            .min(by_asymmetry.unwrap_or(length))
    }

    /// Whether the branch from `a` to `b` runs through the cycle `target`.
    pub fn passes(&mut self, a: &Node, b: &Node, target: &Node) -> bool {
        let share = (target.parameter() - a.parameter()) / (b.parameter() - a.parameter());
        let [first, second, wanted] = [a, b, target].map(|node| libm::log(node.cycle.orbit.period()));
        (0.0..=1.0).contains(&share)
            && (wanted - first.midpoint(second)).abs() <= (first - second).abs() + 0.02
            && self
                .at_parameter(a, b, target.parameter())
                .is_some_and(|found| found.summary.matches(&target.summary, 1e-4))
    }

    /// Locates a sign change on ever finer meshes; the last two give the errors.
    pub fn explain(&mut self, a: &Node, b: &Node, test: usize) -> Finding {
        let is_pair = |node: &Node| {
            node.summary.multipliers[test - 2].angle > 0.0 && !node.summary.multipliers[test - 2].is_real()
        };
        if test > AT_MINUS_ONE && !is_pair(a) && !is_pair(b) {
            return Finding::Nothing;
        }
        let coarse = scan::locate(self, a, b, test, 1e-9);
        let (mut before, mut fine) = (coarse.node.clone(), coarse.node.clone());
        while self.refinements == 0
            || (self.refinements < 2
                && (fine.parameter() - before.parameter()).abs() > 1e-9 * self.solver.parameter_unit)
        {
            self.refinements += 1;
            before = std::mem::replace(&mut fine, scan::locate(self, a, b, test, 1e-9).node);
        }
        self.refinements = 0;
        let is_near = |m: &&Multiplier| m.log_modulus.abs() < 1e-3;
        let near = |angle: f64| {
            fine.summary.multipliers.iter().filter(is_near).any(|m| (m.angle.abs() - angle).abs() < 1e-2)
        };
        let is_moving =
            |node: &Node| (node.cycle.tangent.parameter / node.cycle.units.parameter).abs() > 1e-4;
        let goes_on = a.cycle.tangent.parameter * b.cycle.tangent.parameter > 0.0
            && is_moving(&fine)
            && fine.cycle.orbit.dimension > 2;
        let kind = match test {
            AT_ONE if near(0.0) && goes_on => Kind::CycleBranchPoint,
            AT_ONE if near(0.0) => Kind::CycleFold,
            AT_MINUS_ONE if near(PI) => Kind::PeriodDoubling,
            AT_ONE | AT_MINUS_ONE => return Finding::Unresolved,
            _ if !is_pair(&fine) => return Finding::Nothing,
            _ if is_near(&&fine.summary.multipliers[test - 2]) => Kind::Torus,
            _ => return Finding::Unresolved,
        };
        let left_over = (fine.tests[test].value / (a.tests[test].value - b.tests[test].value)).abs();
        let error = 2.0 * (fine.parameter() - before.parameter()).abs()
            + (2.0 * left_over + 1e-9) * (a.parameter() - b.parameter()).abs()
            + 1e-12 * (fine.parameter().abs() + self.solver.parameter_unit);
        let summary = fine.summary.clone().against(&before.summary);
        let point = Point {
            cycle: Some(summary.clone()),
            ..Point::new(kind, Number::estimate(fine.parameter(), error), summary.crest)
        };
        let cycle = if coarse.share == 0.0 { a.departure() } else { &coarse.node.cycle }.clone();
        Finding::Point(Box::new((Node { is_special: true, cycle, onward: None, ..coarse.node }, point)))
    }
}

impl Path for CyclePath {
    type Node = Node;
    const MOST_HALVINGS: u32 = 10;

    fn between(&mut self, a: &Node, b: &Node, share: f64) -> Option<Node> {
        let (guess, chord) = self.interpolate(a, b, share);
        let cycle = self.solver.correct(&guess, &chord, 6)?;
        let strayed = cycle.orbit.since(&guess).length(&cycle.units);
        (strayed < 0.2 * chord.length(&cycle.units) + 1e-5).then(|| self.node(cycle)).flatten()
    }

    fn tests(node: &Node) -> &[Test] {
        &node.tests
    }

    /// Whether the curves of the extremes would look angular.
    fn is_coarse(&mut self, a: &Node, middle: &Node, b: &Node) -> bool {
        let n = self.widths.len() - 1;
        let place = |node: &Node, i: usize| {
            let height = if i < n { &node.summary.least[i] } else { &node.summary.greatest[i - n] };
            [node.parameter() / self.widths[n], height.value / self.widths[i % n].max(height.value.abs())]
        };
        (0..2 * n).any(|i| {
            crate::numerics::polyline::distance_to_segment(place(middle, i), place(a, i), place(b, i)) > 1e-3
        })
    }
}

/// The largest amplitude, in units of the solver's floors.
pub(super) fn amplitude(path: &CyclePath, orbit: &Orbit) -> f64 {
    path.solver
        .floors
        .iter()
        .enumerate()
        .map(|(i, floor)| {
            let [low, high] = orbit.range(i);
            (high - low) / floor
        })
        .fold(0.0, f64::max)
}
