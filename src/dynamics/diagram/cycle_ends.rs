//! Recognising that a branch of cycles has come to its end.

use std::f64::consts::TAU;

use super::cycle_path::{CyclePath, Node};
use super::{End, Family, Kind, Point};
use crate::dynamics::cycles::{Chart, Clock, Connector, Cycle, FAR, Orbit, PROBE, Solver, Summary};
use crate::expr::jacobian;
use crate::numerics::continuation::{Implicit, Metric};
use crate::numerics::{Interval, Number, eigen};

/// A doubled cycle starts this far from the cycle that it doubles, and ends there too.
pub(super) const DOUBLING_OFFSET: f64 = 0.004;
/// Until a doubled cycle's multiplier has moved this far from 1, it has had no bifurcation of its own.
pub(super) const NEAR_ITS_PARENT: f64 = 0.2;

pub(super) struct Ends<'a> {
    family: &'a Family,
    metric: &'a Metric,
    /// The curve of all equilibria, of an autonomous flow.
    equilibria: Option<Implicit>,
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

/// How far the parameter has moved while the period grew by a sixth.
fn last_change(nodes: &[Node]) -> Option<f64> {
    let node = nodes.last()?;
    let since =
        nodes.iter().rposition(|earlier| earlier.summary.period.value < 0.85 * node.summary.period.value)?;
    Some(
        nodes[since..]
            .iter()
            .map(|earlier| (earlier.parameter() - node.parameter()).abs())
            .fold(0.0, f64::max),
    )
}

impl Ending {
    pub fn at(kind: Kind, point: usize) -> Self {
        Self { end: End::At(kind), known: Some(point), new: None }
    }

    /// Whether the branch runs into another, at a point that is not known yet.
    pub fn is_loose(&self) -> bool {
        self.known.is_none() && matches!(self.end, End::At(Kind::PeriodDoubling) | End::Vanishes)
    }
}

impl<'a> Ends<'a> {
    pub fn new(family: &'a Family, metric: &'a Metric) -> Self {
        let system = &family.system;
        let equilibria = (family.forcing.is_none() && !system.is_map)
            .then(|| Implicit::new(&system.rates, &family.unknowns(), &system.numbers, metric.clone()));
        Self { family, metric, equilibria }
    }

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
        let joins = self.sinks(path, previous, node).or_else(|| Self::undoubles(previous, node));
        if node.cycle.orbit.clock != Clock::Free {
            return joins;
        }
        let shortest = nodes.iter().map(|node| node.summary.period.value).fold(f64::INFINITY, f64::min);
        let is_slowing =
            summary.period.value > previous.summary.period.value && summary.period.value > 1.3 * shortest;
        self.shrinks_to_hopf(path, previous, node, points)
            .or(joins)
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
        let (size, summary) = (path.solver.amplitude(&node.cycle.orbit), &node.summary);
        if size >= path.solver.amplitude(&previous.cycle.orbit) {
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

    /// The population that is all but absent from a cycle, while the branch moves nothing else.
    pub fn sinking(&self, path: &CyclePath, node: &Node) -> Option<usize> {
        let is_still = (node.cycle.tangent.parameter / node.cycle.units.parameter).abs() < 1e-6;
        let top = |i: usize| node.cycle.orbit.range(i)[1] - libm::log(self.metric.widths[i]);
        let mut logarithmic =
            (0..node.summary.crest.len()).filter(|&i| is_still && path.solver.chart.is_logarithmic(i));
        let falls_alone = |&i: &usize| {
            let (tangent, unit) = (&node.cycle.tangent, node.cycle.units.variables[i]);
            (tangent.values[i] / unit).abs() > 0.999 && top(i) < libm::log(1e-3)
        };
        logarithmic.find(falls_alone)
    }

    /// A population dies out along the branch, which meets a cycle in a coordinate plane.
    fn sinks(&self, path: &CyclePath, previous: &Node, node: &Node) -> Option<Ending> {
        let i = self.sinking(path, node)?;
        (node.cycle.orbit.range(i)[1] < previous.cycle.orbit.range(i)[1]).then(|| End::Vanishes.into())
    }

    fn undoubles(previous: &Node, node: &Node) -> Option<Ending> {
        /// One that comes this close ends in any case, and one that is closer than that is its parent run twice.
        const LEAST_ASYMMETRY: [f64; 2] = [1e-5, 1e-8];
        let asymmetry = (!node.cycle.orbit.is_planar()).then(|| node.asymmetry())?;
        let is_close = node.is_nearly_singular(NEAR_ITS_PARENT) || asymmetry < LEAST_ASYMMETRY[0];
        let approaches = asymmetry < previous.asymmetry().min(2.0 * DOUBLING_OFFSET);
        ((approaches && is_close) || asymmetry < LEAST_ASYMMETRY[1])
            .then(|| End::At(Kind::PeriodDoubling).into())
    }

    /// The known point at which a branch with this loose end and this last node meets its parent.
    pub fn parent(&self, path: &CyclePath, tip: &Node, end: End, points: &[Point]) -> Option<Ending> {
        let (mut own, Cycle { orbit, tangent, units }) = (tip.summary.clone(), &tip.cycle);
        let (kind, reach) = if end == End::Vanishes {
            let i = self.sinking(path, tip)?;
            [&mut own.least, &mut own.greatest]
                .into_iter()
                .for_each(|extreme| extreme[i] = Number::estimate(0.0, 0.0));
            (Kind::CycleBranchPoint, 1e-4 * units.parameter)
        } else {
            own.period.value /= 2.0;
            // The parameter is quadratic in the asymmetry, which leaves half of this to go.
            let pace = (orbit.moved(PROBE, tangent).asymmetry(&units.variables) - tip.asymmetry()) / PROBE;
            (
                Kind::PeriodDoubling,
                (tangent.parameter * tip.asymmetry() / pace).abs() + 1e-7 * units.parameter,
            )
        };
        let distance = |index: &usize| (points[*index].parameter.value - tip.parameter()).abs();
        let is_parent = |index: &usize| {
            let agrees = |parent: &Summary| {
                let is_near = |i: usize| {
                    let unit = if path.solver.chart.is_logarithmic(i) {
                        own.greatest[i].value.abs().max(own.least[i].value.abs())
                    } else {
                        1.0
                    };
                    let slack =
                        5.0 * DOUBLING_OFFSET * units.variables[i] * unit + parent.greatest[i].error();
                    (parent.least[i].value - own.least[i].value).abs() <= slack
                        && (parent.greatest[i].value - own.greatest[i].value).abs() <= slack
                };
                (parent.period.value / own.period.value - 1.0).abs() < 0.02
                    && (0..orbit.dimension).all(is_near)
            };
            points[*index].kind == kind
                && distance(index) <= reach
                && points[*index].cycle.as_ref().is_some_and(agrees)
        };
        (0..points.len())
            .filter(is_parent)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .map(|index| Ending::at(kind, index))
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
    fn eigenvalues(&self, place: &[f64]) -> Vec<eigen::Eigenvalue> {
        let system = &self.family.system;
        let slopes = jacobian(&system.rates, &system.variables);
        let place: Vec<_> = place.iter().copied().map(Interval::point).collect();
        let mut tape = system.numbers.interval_tape(&slopes, &self.family.unknowns());
        eigen::enclose_roughly(tape.run(&place), system.variables.len()).unwrap_or_default()
    }

    fn is_saddle(&self, place: &[f64]) -> bool {
        let all = self.eigenvalues(place);
        all.iter().any(|e| e.re.low > 0.0) && all.iter().any(|e| e.re.high < 0.0)
    }

    /// Shilnikov's condition for infinitely many cycles: the eigenvalues nearest the imaginary axis are complex.
    pub fn is_wild(&self, point: &Point) -> bool {
        let nearest = self
            .eigenvalues(&point.place())
            .into_iter()
            .min_by(|a, b| a.re.magnitude().total_cmp(&b.re.magnitude()));
        point.kind == Kind::Homoclinic && nearest.is_some_and(|own| !own.is_real())
    }

    /// The loop that a branch approaches, as a connection of saddles. It must lie where the parameter is heading.
    pub fn solved_loop(&mut self, path: &mut CyclePath, nodes: &[Node]) -> Option<Ending> {
        /// What the cut tails and Newton's method leave, in the parameter's unit.
        const TRUNCATION: f64 = 1e-9;
        self.equilibria.as_ref()?;
        let (node, change, n) = (&nodes[nodes.len() - 1], last_change(nodes)?, self.metric.widths.len() - 1);
        let (sizes, unit) = (node.summary.sizes(&self.metric.widths), path.solver.parameter_unit);
        let solver = |chart: Chart| Solver::new(self.family.equations(), chart, &sizes, unit);
        let (chart, orbit) = (path.solver.chart.clone(), &node.cycle.orbit);
        let passages = solver(Chart(vec![0; n])).passages(&chart, orbit);
        let solve = |(chart, guess): (Chart, Orbit)| {
            let mut connector = Connector::in_one_parameter(&solver(chart), &guess)?;
            let found = connector.settle(&guess, &[0.0, 1.0]).and_then(|coarse| {
                let Cycle { orbit, .. } = coarse.refined();
                Some([connector.correct(&orbit, &orbit.plane_direction([0.0, 1.0]))?.orbit, coarse.orbit])
            });
            path.other_work += connector.solver.take_work();
            found.map(|both| both.map(|own| (own.parameter, connector.saddle(&own, 0))))
        };
        let [(value, at), (rough, beside)] =
            Connector::legs(&chart, orbit, &passages, 0.0).into_iter().find_map(solve)?;
        let ([low, high], distance) = (self.family.parameter_range(), (value - node.parameter()).abs());
        (distance <= 2.0 * change + TRUNCATION * unit && (low..=high).contains(&value)).then_some(())?;
        // A cycle with several passages may be heading for a longer loop, right beside this one.
        let error = 2.0 * (value - rough).abs()
            + TRUNCATION * unit
            + if passages.len() > 1 { distance + change } else { 0.0 };
        let moved =
            self.equilibria.as_mut()?.approach(&[&at[..], &[value + error]].concat()).unwrap_or(beside);
        let state =
            (0..n).map(|i| Number::estimate(at[i], (at[i] - moved[i]).abs() + 1e-10 * Self::extent(node, i)));
        let point = Point::new(Kind::Homoclinic, Number::estimate(value, error), state.collect());
        let heteroclinic =
            passages.iter().any(|own| Self::apart(node, &own.saddle, &passages[0].saddle) > 1e-3);
        let new = Point { cycle: Some(node.summary.clone()), heteroclinic, ..point };
        Some(Ending { end: End::At(Kind::Homoclinic), known: None, new: Some(new) })
    }

    /// Before a saddle loop the parameter converges exponentially in the period, so its last change
    /// bounds what is left.
    fn saddle_loop(&mut self, path: &mut CyclePath, nodes: &[Node]) -> Option<Ending> {
        let (node, n) = (&nodes[nodes.len() - 1], self.metric.widths.len() - 1);
        let change = last_change(nodes)?;
        let scale = self.metric.widths[n].min(node.parameter().abs().max(0.01 * self.metric.widths[n]));
        // In space the cycles may wind about the limit for long, and the loop itself is far cheaper to solve for.
        let solved = (!node.cycle.orbit.is_planar() && change < 3e-7 * scale)
            .then(|| self.solved_loop(path, nodes))
            .flatten();
        if solved.is_some() || change > 1e-8 * scale {
            return solved;
        }
        let mut saddles: Vec<Vec<f64>> = Vec::new();
        for state in self.slow_states(path, node) {
            let found = self.equilibria.as_mut()?.approach(&[&state[..], &[node.parameter()]].concat());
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
        let equilibria = self.equilibria.as_mut()?;
        let [at, beside] = [value, value + error]
            .map(|p| equilibria.approach(&[&saddle[..n], &[p]].concat()).unwrap_or(saddle.clone()));
        let state = (0..n)
            .map(|i| Number::estimate(at[i], (at[i] - beside[i]).abs() + 1e-12 * Self::extent(node, i)))
            .collect();
        let point = Point::new(Kind::Homoclinic, Number::estimate(value, error), state);
        let new = Point { cycle: Some(node.summary.clone()), heteroclinic: saddles.len() > 1, ..point };
        Some(Ending { end: End::At(Kind::Homoclinic), known: None, new: Some(new) })
    }
}
