//! Recognising that a branch of cycles has come to its end.

use std::f64::consts::TAU;

use super::cycle_path::{CyclePath, Node, amplitude};
use super::{End, Family, Kind, Point};
use crate::dynamics::cycles::FAR;
use crate::expr::jacobian;
use crate::numerics::continuation::{Implicit, Metric};
use crate::numerics::{Interval, Number, eigen};

/// A doubled cycle starts this far from the cycle that it doubles, and ends there too.
pub(super) const DOUBLING_OFFSET: f64 = 0.004;

pub(super) struct Ends<'a> {
    pub family: &'a Family,
    pub metric: &'a Metric,
    /// The curve of all equilibria.
    pub equilibria: Implicit,
}

/// How a branch ends.
pub(super) struct Ending {
    pub end: End,
    /// The index of the known point that it ends at.
    pub known: Option<usize>,
    /// A point that it reveals.
    pub new: Option<Point>,
}

impl From<End> for Ending {
    fn from(end: End) -> Self {
        Self { end, known: None, new: None }
    }
}

pub(super) fn asymmetry(node: &Node) -> f64 {
    node.cycle.orbit.asymmetry(&node.cycle.units.variables)
}

impl Ends<'_> {
    /// `nodes` is the branch so far, of at least two cycles.
    pub fn check(&mut self, path: &mut CyclePath, nodes: &[Node], points: &[Point]) -> Option<Ending> {
        let [.., previous, node] = nodes else { return None };
        let (summary, n) = (&node.summary, node.summary.crest.len());
        let is_far = |(i, [low, high]): (usize, &[Number; 2])| {
            summary.least[i].value < low.value - FAR * self.metric.widths[i]
                || summary.greatest[i].value > high.value + FAR * self.metric.widths[i]
        };
        if self.family.ranges[..n].iter().enumerate().any(is_far) {
            return Some(End::Box.into());
        }
        let shortest = nodes.iter().map(|node| node.summary.period.value).fold(f64::INFINITY, f64::min);
        let is_slowing =
            summary.period.value > previous.summary.period.value && summary.period.value > 1.3 * shortest;
        self.shrinks_to_hopf(path, previous, node, points)
            .or_else(|| self.sinks(path, previous, node))
            .or_else(|| Self::undoubles(previous, node, points))
            .or_else(|| {
                is_slowing
                    .then(|| self.snic(path, node, points).or_else(|| self.saddle_loop(path, nodes)))
                    .flatten()
            })
            .or_else(|| (summary.period.value > 1e7 * shortest).then(|| End::PeriodLimit.into()))
    }

    fn shrinks_to_hopf(
        &self,
        path: &CyclePath,
        previous: &Node,
        node: &Node,
        points: &[Point],
    ) -> Option<Ending> {
        let (size, summary) = (amplitude(path, &node.cycle.orbit), &node.summary);
        if size >= amplitude(path, &previous.cycle.orbit) {
            return None;
        }
        let is_close = |point: &Point| {
            let Some(hopf) = &point.hopf else { return false };
            let surrounds = point.state.iter().enumerate().all(|(i, x)| {
                let (low, high) = (summary.least[i].value, summary.greatest[i].value);
                (x.value - low.midpoint(high)).abs()
                    <= 0.1 * (high - low) + 1e-3 * self.metric.units(&point.place())[i]
            });
            // On the right side of the last fold, the cycles lead straight to the point.
            let approaches = (point.parameter.value - node.parameter()) * node.cycle.tangent.parameter >= 0.0;
            surrounds
                && (node.parameter() - point.parameter.value).abs() < 1e-3 * path.solver.parameter_unit
                && (summary.period.value * hopf.frequency / TAU - 1.0).abs() < 3e-3
                && ((size < 1.0 && approaches) || size < 0.02)
        };
        let distance = |index: &usize| (points[*index].parameter.value - node.parameter()).abs();
        let known = (0..points.len())
            .filter(|&index| is_close(&points[index]))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        known
            .map(|_| Ending { end: End::At(Kind::Hopf), known, new: None })
            .or((size < 1e-4).then(|| End::Vanishes.into()))
    }

    /// A population dies out along the branch, which meets a cycle in a coordinate plane.
    fn sinks(&self, path: &CyclePath, previous: &Node, node: &Node) -> Option<Ending> {
        let top = |node: &Node, i: usize| node.cycle.orbit.range(i)[1];
        let is_still = (node.cycle.tangent.parameter / node.cycle.units.parameter).abs() < 1e-6;
        let is_gone = |i: usize| {
            path.solver.chart.is_logarithmic(i)
                && top(node, i) < top(previous, i)
                && top(node, i) < libm::log(1e-7 * self.metric.widths[i])
        };
        (is_still && (0..node.summary.crest.len()).any(is_gone)).then(|| End::Vanishes.into())
    }

    fn undoubles(previous: &Node, node: &Node, points: &[Point]) -> Option<Ending> {
        if node.cycle.orbit.dimension == 2
            || asymmetry(node) >= asymmetry(previous).min(2.0 * DOUBLING_OFFSET)
        {
            return None;
        }
        let is_parent = |point: &Point| {
            let mut half = node.summary.clone();
            half.period.value /= 2.0;
            point.kind == Kind::PeriodDoubling
                && point.cycle.as_ref().is_some_and(|parent| parent.matches(&half, 5.0 * DOUBLING_OFFSET))
        };
        let distance = |index: &usize| (points[*index].parameter.value - node.parameter()).abs();
        let known = (0..points.len())
            .filter(|&index| is_parent(&points[index]))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        Some(Ending { end: End::At(Kind::PeriodDoubling), known, new: None })
    }

    /// The states at which the cycle is locally slowest, in the model's variables, the slowest first.
    fn slow_states(&self, path: &CyclePath, node: &Node) -> Vec<Vec<f64>> {
        let (orbit, chart) = (&node.cycle.orbit, &path.solver.chart);
        let speed = |j: usize| {
            let state = chart.state(orbit.node(j, 2));
            let unit =
                |i: usize| Self::extent(node, i) / if chart.is_logarithmic(i) { state[i].abs() } else { 1.0 };
            orbit.speed(j, 2, &(0..state.len()).map(unit).collect::<Vec<_>>())
        };
        let (speeds, count): (Vec<_>, _) = ((0..orbit.intervals()).map(speed).collect(), orbit.intervals());
        let mut slow: Vec<_> = (0..count)
            .filter(|&j| speeds[j] <= speeds[(j + 1) % count].min(speeds[(j + count - 1) % count]))
            .collect();
        slow.sort_by(|&a, &b| speeds[a].total_cmp(&speeds[b]));
        slow.into_iter().take(12).map(|j| chart.state(orbit.node(j, 2))).collect()
    }

    fn extent(node: &Node, i: usize) -> f64 {
        let (low, high) = (node.summary.least[i].value, node.summary.greatest[i].value);
        high - low + 1e-6 * high.abs() + 1e-100
    }

    /// The distance between two states in units of the cycle's extent.
    fn apart(node: &Node, a: &[f64], b: &[f64]) -> f64 {
        (0..node.summary.crest.len()).map(|i| (a[i] - b[i]).abs() / Self::extent(node, i)).fold(0.0, f64::max)
    }

    /// Before a saddle-node on the cycle, the distance from the fold falls as the period's inverse square.
    fn snic(&self, path: &CyclePath, node: &Node, points: &[Point]) -> Option<Ending> {
        let pace = node.cycle.tangent.parameter / node.cycle.orbit.slowing(&node.cycle.tangent);
        let is_approached = |fold: &&Point| {
            let gap = fold.parameter.value - node.parameter();
            fold.kind == Kind::Fold
                && gap.abs() < 1e-6 * self.metric.units(&fold.place())[fold.state.len()]
                && (pace / (2.0 * gap) - 1.0).abs() < 0.05
                && self
                    .slow_states(path, node)
                    .iter()
                    .any(|state| Self::apart(node, state, &fold.place()) < 0.02)
        };
        let new = Point {
            kind: Kind::Snic,
            cycle: Some(node.summary.clone()),
            ..points.iter().find(is_approached)?.clone()
        };
        Some(Ending { end: End::At(Kind::Snic), known: None, new: Some(new) })
    }

    /// Of the equilibrium at `place`, whose last entry is the parameter.
    fn is_saddle(&self, place: &[f64]) -> bool {
        let system = &self.family.system;
        let slopes = jacobian(&system.rates, &system.variables);
        let place: Vec<_> = place.iter().copied().map(Interval::point).collect();
        let mut tape = system.numbers.interval_tape(&slopes, &self.family.unknowns());
        let all = eigen::enclose_roughly(tape.run(&place), system.variables.len()).unwrap_or_default();
        all.iter().any(|e| e.re.low > 0.0) && all.iter().any(|e| e.re.high < 0.0)
    }

    /// Before a saddle loop the parameter converges exponentially in the period, so its last change
    /// bounds what is left.
    fn saddle_loop(&mut self, path: &mut CyclePath, nodes: &[Node]) -> Option<Ending> {
        let (node, n) = (&nodes[nodes.len() - 1], self.metric.widths.len() - 1);
        let since = nodes
            .iter()
            .rposition(|earlier| earlier.summary.period.value < 0.85 * node.summary.period.value)?;
        let change = nodes[since..]
            .iter()
            .map(|earlier| (earlier.parameter() - node.parameter()).abs())
            .fold(0.0, f64::max);
        if change > 1e-8 * self.metric.widths[n].min(node.parameter().abs().max(0.01 * self.metric.widths[n]))
        {
            return None;
        }
        let mut saddles: Vec<Vec<f64>> = Vec::new();
        for state in self.slow_states(path, node) {
            let found = self.equilibria.approach(&[&state[..], &[node.parameter()]].concat());
            let is_new =
                |saddle: &Vec<f64>| saddles.iter().all(|other| Self::apart(node, other, saddle) > 1e-3);
            saddles.extend(found.filter(|saddle| Self::apart(node, &state, saddle) < 1e-3 && is_new(saddle)));
        }
        // Among canards the parameter stands still too, and the cycle may pass close to a focus.
        saddles.retain(|place| self.is_saddle(place));
        // The cycle of the same period on a finer mesh shows the error of the discretisation.
        let guess = node.cycle.orbit.refined();
        let saddle = saddles.first()?;
        let value = path
            .solver
            .correct(&guess, &guess.period_direction(), 8)
            .map_or(node.parameter(), |fine| fine.orbit.parameter);
        let error = change
            + 2.0 * (value - node.parameter()).abs()
            + 1e-12 * (value.abs() + path.solver.parameter_unit);
        let [at, beside] = [value, value + error]
            .map(|p| self.equilibria.approach(&[&saddle[..n], &[p]].concat()).unwrap_or(saddle.clone()));
        let state = (0..n)
            .map(|i| Number::estimate(at[i], (at[i] - beside[i]).abs() + 1e-12 * Self::extent(node, i)))
            .collect();
        let point = Point::new(Kind::Homoclinic, Number::estimate(value, error), state);
        let new = Point { cycle: Some(node.summary.clone()), heteroclinic: saddles.len() > 1, ..point };
        Some(Ending { end: End::At(Kind::Homoclinic), known: None, new: Some(new) })
    }
}
