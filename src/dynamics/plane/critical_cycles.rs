//! Curves of folds, period doublings, tori and invasions of periodic orbits, and the special points on them.
//!
//! The points are those of Kuznetsov, *Elements of Applied Bifurcation Theory*, chapter 9.

use std::f64::consts::PI;

use super::track::{Event, Node, TURNS, Track};
use super::{CurveKind, Kind};
use crate::dynamics::cycles::{
    Clock, Condition, Critical, Direction, Multiplier, Orbit, Solver, critical_pair,
};
use crate::numerics::continuation::scan::Test;
use crate::numerics::linear::Complex;

/// The share of its terms within which the cubic coefficient's sign means nothing, for a flow and for a map.
const COEFFICIENT_NOISE: [f64; 2] = [1e-5, 1e-9];
/// The strong resonances, each with the cosine of its angle.
const RESONANCES: [(Kind, f64); 4] =
    [(Kind::Resonance1, 1.0), (Kind::Resonance2, -1.0), (Kind::Resonance3, -0.5), (Kind::Resonance4, 0.0)];

/// The tests after those for turns.
#[derive(Clone, Copy, PartialEq)]
enum Watch {
    /// A second multiplier joins the critical one.
    Double,
    /// Another multiplier has this value.
    Passage(f64),
    /// Two others have the product 1.
    Pair,
    /// The critical pair has this cosine.
    Resonance(Kind, f64),
    Cubic,
}

pub(super) struct CriticalCycles {
    solver: Solver,
    kind: CurveKind,
    watches: Vec<Watch>,
    /// Of the variables.
    bounds: Vec<[f64; 2]>,
}

/// A real number with the sign of this product, and the size of its least factor.
fn signed_least(factors: impl Iterator<Item = Complex>) -> f64 {
    let (turn, least) = factors.fold((Complex::new(1.0, 0.0), 1.0_f64), |(turn, least), z| {
        let size = libm::hypot(z.re, z.im).max(1e-300);
        (turn * z / size, least.min(size))
    });
    least.copysign(turn.re)
}

impl CriticalCycles {
    pub fn new(solver: Solver, kind: CurveKind, bounds: Vec<[f64; 2]>) -> Self {
        let watches = match kind {
            CurveKind::CycleFold => vec![Watch::Double, Watch::Passage(-1.0), Watch::Pair],
            CurveKind::PeriodDoubling => vec![Watch::Double, Watch::Passage(1.0), Watch::Pair, Watch::Cubic],
            CurveKind::Torus => {
                let resonances = RESONANCES.into_iter().map(|(kind, cosine)| Watch::Resonance(kind, cosine));
                resonances
                    .chain([Watch::Passage(1.0), Watch::Passage(-1.0), Watch::Pair, Watch::Cubic])
                    .collect()
            }
            _ => Vec::new(),
        };
        Self { solver, kind, watches, bounds }
    }

    /// For an orbit near one with these multipliers.
    fn condition(&self, multipliers: &[Multiplier]) -> Option<Condition> {
        Some(match self.kind {
            CurveKind::Torus => Condition::Pair(Self::cosine(multipliers)?),
            CurveKind::PeriodDoubling => Condition::Passage(-1.0),
            _ => Condition::Passage(1.0),
        })
    }

    /// Half the sum of the two multipliers whose product is nearest 1. A node keeps its critical ones first.
    fn cosine(multipliers: &[Multiplier]) -> Option<f64> {
        multipliers.first_chunk().map(|[a, b]| 0.5 * (a.value() + b.value()).re)
    }

    /// The first node, near `guess` and in the plane normal to `normal`. For a torus, `cosine` is that of its angle.
    pub fn start(&mut self, guess: &Orbit, [normal, across]: [&Direction; 2], cosine: f64) -> Option<Node> {
        let condition =
            if self.kind == CurveKind::Torus { Condition::Pair(cosine) } else { self.condition(&[])? };
        let critical = self.solver.critical(condition, guess, [normal, across])?;
        self.node(critical, condition)
    }

    /// Whether a node is a bifurcation, and no neutral saddle.
    pub fn admits(&self, node: &Node) -> bool {
        self.kind != CurveKind::Torus || !node.multipliers[0].is_real()
    }

    fn node(
        &mut self,
        Critical { cycle, across, mut multipliers }: Critical,
        condition: Condition,
    ) -> Option<Node> {
        let summary = self.solver.summary_with(&cycle, multipliers.clone());
        let count = match condition {
            Condition::Pair(cosine) => {
                let [i, j] = critical_pair(&multipliers, cosine)?;
                multipliers.swap(0, i);
                multipliers.swap(1, j);
                2
            }
            Condition::Passage(target) => {
                let distance = |own: &Multiplier| own.distance_from(if target > 0.0 { 0.0 } else { PI });
                multipliers.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
                1
            }
        };
        let is_exact = cycle.orbit.clock == Clock::Steps;
        let noise = multipliers
            .iter()
            .filter(|own| own.log_modulus.abs() < 5.0)
            .map(|own| own.noise)
            .fold(1e-12, f64::max);
        let (values, mut tests): (Vec<_>, _) =
            (multipliers.iter().map(|own| own.value()).collect(), Node::turn_tests(&cycle));
        let others = &values[count..];
        for watch in &self.watches {
            let value = match (*watch, condition) {
                // The sum of the two is smooth where they collide, and neither alone is.
                (Watch::Double, Condition::Passage(target)) => {
                    let second =
                        others.first().map(|own| Complex::new((own + values[0]).re - 2.0 * target, 0.0));
                    let is_partner = others.first().is_some_and(|own| own.im == -values[0].im);
                    let factors = others
                        .iter()
                        .enumerate()
                        .map(|(k, own)| second.filter(|_| k == 0 && is_partner).unwrap_or(own - target));
                    signed_least(factors)
                }
                (Watch::Passage(target), _) => signed_least(others.iter().map(|own| own - target)),
                (Watch::Resonance(_, cosine), _) => Self::cosine(&multipliers)? - cosine,
                (Watch::Cubic, _) => {
                    let is_defined = multipliers[0].is_real() == (count == 1);
                    let found =
                        is_defined.then(|| self.solver.cubic_coefficient(&cycle, multipliers[0])).flatten();
                    // Towards a double multiplier the eigenvectors fall together, and rounding grows.
                    let gap = values[1..].iter().map(|own| (own - values[0]).norm_sqr()).fold(1.0, f64::min);
                    let share = COEFFICIENT_NOISE[usize::from(is_exact)] / gap;
                    let test = found.map(|sum| Test { value: sum.value, noise: share * sum.size });
                    tests.push(test.unwrap_or(Test { value: 0.0, noise: f64::INFINITY }));
                    continue;
                }
                _ => signed_least(
                    (0..others.len()).flat_map(|j| (0..j).map(move |i| others[i] * others[j] - 1.0)),
                ),
            };
            tests.push(Test { value, noise });
        }
        let place = [summary.crest_values(), cycle.orbit.parameters().to_vec()].concat();
        let (period, is_inside) = (summary.period.value, summary.meets(&self.bounds));
        Some(Node { cycle, across: Some(across), multipliers, place, period, is_inside, tests })
    }

    /// Whether the surface of orbits is singular here. Then a multiplier at 1 means that branches cross, and no fold.
    fn is_branching(&mut self, ends: [&Node; 2], node: &Node) -> bool {
        /// By these factors, the response is then larger than at one end, or than at both.
        const LARGER: [f64; 2] = [100.0, 5.0];
        let [a, b, own] = [ends[0], ends[1], node].map(|Node { cycle, across, .. }| {
            let response = self.solver.probe(&cycle.orbit, &[&cycle.tangent, across.as_ref()?])?;
            Some(response.length(&cycle.units))
        });
        // A doubled cycle branches off its parent.
        let is_at_its_parent =
            !node.cycle.orbit.is_planar() && node.cycle.orbit.asymmetry(&node.cycle.units.variables) < 2e-3;
        let (Some(a), Some(b), Some(own)) = (a, b, own) else { return true };
        is_at_its_parent || own > LARGER[0] * a.min(b) || own > LARGER[1] * a.max(b)
    }
}

impl Track for CriticalCycles {
    fn solver(&mut self) -> &mut Solver {
        &mut self.solver
    }

    fn correct(&mut self, guess: &Orbit, normal: &Direction, like: &Node) -> Option<Node> {
        let condition = self.condition(&like.multipliers)?;
        let critical = self.solver.critical(condition, guess, [normal, like.across.as_ref()?])?;
        self.node(critical, condition)
    }

    fn adapt(&mut self, node: &Node) -> Option<Node> {
        let orbit = &node.cycle.orbit;
        let Some(mesh) = self.solver.better_mesh(orbit) else { return Some(node.clone()) };
        let like = Node { across: Some(orbit.transfer(node.across.as_ref()?, &mesh)), ..node.clone() };
        let mut adapted =
            self.correct(&orbit.on_mesh(&mesh), &orbit.transfer(&node.cycle.tangent, &mesh), &like)?;
        // A zero must not slip through between the two meshes.
        for (own, old) in
            adapted.tests.iter_mut().zip(&node.tests).filter(|(own, old)| own.value * old.value < 0.0)
        {
            *own = *old;
        }
        self.solver.is_resolved(&adapted.cycle.orbit).then_some(adapted)
    }

    fn explain(&mut self, test: usize, ends: [&Node; 2], node: &Node) -> Event {
        let (kind, is_on_a_fold) = (self.kind, self.kind == CurveKind::CycleFold);
        let Some(watch) = test.checked_sub(TURNS).map(|index| self.watches[index]) else {
            // A cusp is where a curve of folds stands still in the plane.
            let stands_still = node.speed() < 1e-2 * ends[0].speed().max(ends[1].speed());
            return match is_on_a_fold && stands_still {
                true if self.is_branching(ends, node) => Event::Degenerate,
                true => Event::Point(Kind::CycleCusp),
                false => Event::Turn,
            };
        };
        let count = if kind == CurveKind::Torus { 2 } else { 1 };
        let has_another_pair =
            || node.multipliers[count..].iter().any(|own| !own.is_real() && own.log_modulus.abs() < 1e-4);
        // An end that is itself at the zero is far smaller than the other, and so is its noise.
        let is_beside = |end: &Node| {
            let [own, other] = [end.tests[test], ends[usize::from(std::ptr::eq(end, ends[0]))].tests[test]];
            own.value.abs().max(own.noise) < 1e-3 * other.value.abs()
                && own.noise > 0.1 * other.noise
                && other.sign().is_some()
        };
        let is_clear = |end: &Node| {
            end.tests[test].sign().is_some()
                && node.tests[test].value.abs().max(0.01 * node.tests[test].noise)
                    < 0.01 * end.tests[test].value.abs()
        };
        match (watch, kind) {
            (Watch::Double, CurveKind::CycleFold) | (Watch::Passage(1.0), _)
                if self.is_branching(ends, node) =>
            {
                Event::Nothing
            }
            (Watch::Double, _) => {
                Event::Point(if is_on_a_fold { Kind::Resonance1 } else { Kind::Resonance2 })
            }
            (Watch::Passage(target), CurveKind::Torus) => {
                Event::Point(if target > 0.0 { Kind::FoldTorus } else { Kind::FlipTorus })
            }
            (Watch::Passage(_), _) => Event::Point(Kind::FoldFlip),
            (Watch::Pair, _) if !has_another_pair() => Event::Nothing,
            (Watch::Pair, CurveKind::Torus) => Event::Point(Kind::DoubleTorus),
            (Watch::Pair, _) => Event::Point(if is_on_a_fold { Kind::FoldTorus } else { Kind::FlipTorus }),
            // Where a pair meets at 1 as branches cross, it is no resonance of a fold.
            (Watch::Resonance(Kind::Resonance1, _), _)
                if node.cycle.orbit.asymmetry(&node.cycle.units.variables) < 1e-2
                    || self.is_branching(ends, node) =>
            {
                Event::Degenerate
            }
            (Watch::Resonance(kind, cosine), _) if cosine.abs() == 1.0 => Event::Last(kind),
            (Watch::Resonance(kind, _), _) => Event::Point(kind),
            // The coefficient also changes sign through a pole, and anywhere if it vanishes all along.
            (Watch::Cubic, _) if !ends.iter().all(|end| is_beside(end) || is_clear(end)) => Event::Nothing,
            (Watch::Cubic, CurveKind::Torus) => Event::Point(Kind::Chenciner),
            (Watch::Cubic, _) => Event::Point(Kind::GeneralizedPeriodDoubling),
        }
    }

    fn is_supercritical(&self, node: &Node) -> Option<bool> {
        let test = node.tests.last().filter(|_| self.watches.last() == Some(&Watch::Cubic))?;
        test.sign().map(|is_positive| !is_positive)
    }

    fn origins(&self) -> &'static [Kind] {
        match self.kind {
            CurveKind::CycleFold => &[Kind::GeneralizedHopf, Kind::ZeroHopf],
            _ => &[Kind::ZeroHopf, Kind::DoubleHopf],
        }
    }
}
