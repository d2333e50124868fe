//! Single steps along a branch of cycles, and the test functions at its nodes.

use crate::dynamics::cycles::{Chart, Clock, Cycle, Multiplier, Orbit, Solver, Summary, Unfolded, Units};
use crate::numerics::continuation::scan::{Path, Test};

/// The indices of the tests for a multiplier at 1, for one at −1 and for a turn of the parameter. The moduli follow
/// them. A planar cycle has only the first.
pub(super) const AT_ONE: usize = 0;
pub(super) const AT_MINUS_ONE: usize = 1;
pub(super) const TURN: usize = 2;
pub(super) const MODULI: usize = 3;
/// The last Newton step along a branch, where a tangent only predicts the next cycle.
pub(super) const ROUGH_STEP: f64 = 1e-6;
/// Where a multiplier is this near to 1, another branch may be near.
pub(super) const NEARLY_SINGULAR: f64 = 0.1;

#[derive(Clone)]
pub(super) struct Node {
    pub cycle: Cycle,
    /// The same on a new mesh, which the nodes after this one share.
    pub onward: Option<Cycle>,
    pub summary: Summary,
    pub tests: Vec<Test>,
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
        self.tests.get_mut(TURN).into_iter().for_each(|test| test.value = -test.value);
        self
    }

    /// Whether a real multiplier lies this near to 1.
    pub fn is_nearly_singular(&self, nearness: f64) -> bool {
        self.summary.multipliers.iter().any(|own| own.distance_from(0.0) < nearness)
    }

    pub fn asymmetry(&self) -> f64 {
        self.cycle.orbit.asymmetry(&self.cycle.units.variables)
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
    /// Built at the first junction.
    pub unfolded: Option<Unfolded>,
    /// That of further solvers.
    pub other_work: usize,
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
    Test { value: multipliers.iter().map(factor).product(), noise: noise.fold(1e-12, f64::max) }
}

/// Whether each node leads smoothly to the next. A jump from one branch to another leaves a kink.
pub(super) fn is_smooth(nodes: &[Node]) -> bool {
    const LEAST_COSINE: f64 = 0.85;
    /// Over a shorter chord, rounding blurs its direction.
    const SHORTEST: f64 = 1e-6;
    nodes.array_windows().all(|[a, b]| {
        let agree = |units: &Units, least: f64| {
            let chord = b.cycle.orbit.since(&a.departure().orbit);
            let length = chord.length(units);
            let follows = |own: &&Cycle| {
                own.tangent.product(&chord, units) > least * length * own.tangent.length(units)
            };
            length < SHORTEST || [a.departure(), &b.cycle].iter().all(follows)
        };
        // Where the parameter outweighs the orbit, two branches that meet differ only in the orbit's own direction.
        let may_meet = a.is_nearly_singular(NEARLY_SINGULAR) || b.is_nearly_singular(NEARLY_SINGULAR);
        agree(&b.cycle.units, LEAST_COSINE)
            && (!may_meet || agree(&b.cycle.units.without_parameter(), LEAST_COSINE))
    })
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
        && (rough.period()
            / (a.cycle.orbit.period() + share * (b.cycle.orbit.period() - a.cycle.orbit.period()))
            - 1.0)
            .abs()
            < 0.01
        && (0..rough.dimension).all(agrees)
}

impl CyclePath {
    pub fn new(mut solver: Solver, widths: &[f64]) -> Self {
        solver.last_step = ROUGH_STEP;
        Self { solver, widths: widths.to_vec(), unfolded: None, other_work: 0 }
    }

    /// Another path with the same solver.
    pub fn fresh(&self) -> Self {
        Self::new(self.solver.clone(), &self.widths)
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.other_work)
            + self.solver.take_work()
            + self.unfolded.as_mut().map_or(0, Unfolded::take_work)
    }

    pub fn node(&mut self, cycle: Cycle) -> Option<Node> {
        let summary = self.solver.summary(&cycle)?;
        let mut tests = vec![passage_test(&summary.multipliers, 1.0)];
        if !cycle.orbit.is_planar() {
            tests.push(passage_test(&summary.multipliers, -1.0));
            tests.push(Test {
                value: cycle.tangent.parameter / cycle.units.parameter,
                noise: 10.0 * ROUGH_STEP,
            });
            // Only complex pairs are left to the moduli, and those far from 1 are of no interest.
            tests.extend(summary.growth().iter().map(|test| Test { value: libm::tanh(test.value), ..*test }));
            // Very near a saddle, the direction of motion is lost in rounding.
            let speeds =
                || (0..cycle.orbit.intervals()).map(|j| cycle.orbit.speed(j, 2, &cycle.units.variables));
            if cycle.orbit.clock == Clock::Free
                && speeds().fold(f64::INFINITY, f64::min) < 1e-8 * speeds().fold(0.0, f64::max)
            {
                (0..tests.len()).filter(|&k| k != TURN).for_each(|k| tests[k].noise = f64::INFINITY);
            }
        }
        Some(Node { cycle, onward: None, summary, tests, is_special: false })
    }

    /// Beside another branch, lets the parameter weigh no more than the orbit, so that the two branches stand apart.
    pub fn balance(&mut self, node: &Node) {
        /// Shares of the tangent that the orbit has: one that is noise, and one that is enough.
        const SHARES: [f64; 2] = [1e-6, 0.5];
        const MOST_GROWTH: f64 = 4.0;
        let Cycle { orbit, tangent, units } = node.departure();
        let share = tangent.length(&units.without_parameter());
        if !orbit.is_planar()
            && node.is_nearly_singular(2.0 * NEARLY_SINGULAR)
            && (SHARES[0]..SHARES[1]).contains(&share)
        {
            self.solver.parameter_unit =
                self.solver.parameter_unit.max(units.parameter * (SHARES[1] / share).min(MOST_GROWTH));
        }
    }

    /// The next cycle, and the cosine of the turn to it.
    pub fn step(&mut self, from: &Cycle, length: f64) -> Option<(Node, f64)> {
        let guess = from.orbit.moved(length, &from.tangent);
        let to = self.solver.correct(&guess, &from.tangent, 7)?;
        let cosine = to.tangent.product(&from.tangent, &from.units) / to.tangent.length(&from.units);
        let strayed = to.orbit.since(&guess).length(&from.units);
        let is_near = (cosine > 0.9 && strayed < 0.3 * length && self.solver.is_resolved(&to.orbit))
            || (length < 1e-4 && cosine > 0.5);
        let onward = self.solver.adapt(is_near.then(|| to.clone())?, false)?;
        let onward = (onward.orbit.values != to.orbit.values).then_some(onward);
        Some((Node { onward, ..self.node(to)? }, cosine))
    }

    /// The cycle between two neighbours at which the parameter has this value.
    pub fn at_parameter(&mut self, a: &Node, b: &Node, value: f64) -> Option<Node> {
        let offset = |share: f64| a.departure().towards(&b.cycle, share).0.parameter - value;
        let ends = [(0.0, a.parameter() - value), (1.0, b.parameter() - value)];
        let share = if ends[0].1 == 0.0 {
            0.0
        } else {
            crate::numerics::scalar::bracket(ends, 1e-4, |share| Some(offset(share)))[1].0
        };
        let mut guess = a.departure().towards(&b.cycle, share).0;
        guess.parameter = value;
        let normal = guess.parameter_direction().times(b.parameter() - a.parameter());
        let mut cycle = self.solver.correct(&guess, &normal, 8)?;
        cycle.orbit.parameter = value;
        self.node(cycle)
    }

    /// Whether the branch from `a` to `b` runs through the cycle `target`.
    pub fn passes(&mut self, a: &Node, b: &Node, target: &Node) -> bool {
        let share = (target.parameter() - a.parameter()) / (b.parameter() - a.parameter());
        let [first, second, wanted] = [a, b, target].map(|node| libm::log(node.summary.period.value));
        let may_agree = |i: usize| {
            let [first, second, wanted] = [a, b, target].map(|node| node.summary.greatest[i].value);
            let swing = wanted - target.summary.least[i].value + 1e-6 * self.widths[i];
            (wanted - first.midpoint(second)).abs() <= (first - second).abs() + 0.05 * swing
        };
        (0.0..=1.0).contains(&share)
            && (0..self.widths.len() - 1).all(may_agree)
            && (wanted - first.midpoint(second)).abs() <= (first - second).abs() + 0.02
            && self
                .at_parameter(a, b, target.parameter())
                .is_some_and(|found| found.summary.matches(&target.summary, 2e-4))
    }
}

impl Path for CyclePath {
    type Node = Node;
    const MOST_HALVINGS: u32 = 10;

    fn between(&mut self, a: &Node, b: &Node, share: f64) -> Option<Node> {
        let (guess, chord) = a.departure().towards(&b.cycle, share);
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
