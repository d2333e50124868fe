//! The branches of cycles, in the order in which they matter: those from Hopf points and those that trajectories reveal,
//! then those that leave them, attractors and short cycles first, and last the later doublings of unstable cycles.

use std::f64::consts::TAU;

use super::cycle_ends::{Ending, Ends};
use super::cycle_path::{CyclePath, Node};
use super::cycle_points::unexplained;
use super::{Branch, Depth, Diagram, End, Family, Kind, Point, Sample};
use crate::dynamics::cycles::{Direction, Summary};
use crate::dynamics::effort::Budget;
use crate::numerics::Number;
use crate::numerics::continuation::Metric;
use crate::numerics::polyline::span;
use crate::numerics::scalar::spread;
use crate::warning::{Doubt, Subject, Warning};

/// Of cycles, and of the orbits of a map, which cost far less.
const MOST_BRANCHES: [usize; 2] = [60, 400];
/// The share of the work that is left which one branch may take, so that an endless one starves no other.
const SHARE_OF_A_BRANCH: f64 = 0.4;
/// The same for a branch that leaves another.
const SHARE_OF_AN_OFFSHOOT: f64 = 0.3;
/// The same for all doublings of unstable cycles together.
const SHARE_OF_THE_UNSTABLE: f64 = 0.5;
/// The same for the cycles beyond each end of the range, which are followed in models of up to so many variables.
const SHARE_BEYOND: f64 = 0.1;
const MOST_VARIABLES_BEYOND: usize = 8;

/// A point of a traced branch at which another one starts.
pub(super) struct Offshoot {
    /// Its index in the diagram.
    pub point: usize,
    pub path: CyclePath,
    pub node: Node,
    /// At a junction: the tangent of the other branch.
    pub other: Option<Direction>,
    /// Of the new branch.
    pub doublings: usize,
}

pub(super) struct Traced {
    pub path: CyclePath,
    pub nodes: Vec<Node>,
    /// The index of each special node, with that of its point in the diagram.
    pub points: Vec<(usize, usize)>,
    pub ends: [Ending; 2],
    pub doublings: usize,
}

impl Traced {
    pub fn new(path: CyclePath, nodes: Vec<Node>, doublings: usize) -> Self {
        Self { path, nodes, points: Vec::new(), ends: [End::Closed.into(), End::Closed.into()], doublings }
    }

    fn reverse(&mut self) {
        self.nodes = self.nodes.drain(..).rev().map(Node::reversed).collect();
        self.points =
            self.points.iter().rev().map(|&(node, point)| (self.nodes.len() - 1 - node, point)).collect();
    }

    pub fn tip(&self, side: usize) -> &Node {
        &self.nodes[side * (self.nodes.len() - 1)]
    }

    /// Whether it starts or ends at this point.
    pub fn touches(&self, point: usize) -> bool {
        self.ends.iter().any(|ending| ending.known == Some(point))
    }

    pub fn passes(&self, point: usize) -> bool {
        self.points.iter().any(|&(_, own)| own == point)
    }
}

pub(super) struct Tracer<'a> {
    pub family: &'a Family,
    pub metric: &'a Metric,
    pub diagram: &'a mut Diagram,
    pub ends: Ends<'a>,
    pub depth: Depth,
    pub budget: &'a mut Budget,
    pub traced: Vec<Traced>,
    pub offshoots: Vec<Offshoot>,
    /// The parameters at which a map's cascade has followed the doubled orbit.
    continued: &'a [f64],
}

pub(super) fn add(
    family: &Family,
    metric: &Metric,
    diagram: &mut Diagram,
    (depth, continued): (Depth, &[f64]),
    budget: &mut Budget,
) {
    let places = search_places(family, diagram, depth.searches);
    let mut tracer = Tracer { continued, ..Tracer::new(family, metric, diagram, depth, budget) };
    tracer.leave_equilibria();
    // Trajectories would find the doubled orbits of a map one by one, and in no order.
    tracer.follow_offshoots(|tracer, offshoot| family.system.is_map && tracer.is_urgent(offshoot));
    tracer.search(&places);
    tracer.follow_offshoots(Tracer::is_urgent);
    // In the plane, and in a map, the search finds unstable cycles too.
    let multipliers = family.system.independent().len() - usize::from(family.forcing.is_none());
    if depth.is_thorough && !family.system.is_map && (2..MOST_VARIABLES_BEYOND).contains(&multipliers) {
        (0..2).for_each(|side| tracer.look_beyond(side));
        tracer.follow_offshoots(Tracer::is_urgent);
    }
    let limit = tracer.budget.narrow(SHARE_OF_THE_UNSTABLE);
    tracer.follow_offshoots(|_, _| true);
    tracer.budget.restore(limit);
    tracer.finish();
}

/// So many values of the parameter, and one between any two neighbouring bifurcations of equilibria.
fn search_places(family: &Family, diagram: &Diagram, count: usize) -> Vec<f64> {
    /// The first and last lie this far inside the ends, where a branch from outside comes in.
    const MARGIN: [f64; 2] = [0.0137, 0.9871];
    /// Between two bifurcations; not the middle, where a symmetric model may be degenerate.
    const SHARE: f64 = 0.47;
    let [low, high] = family.parameter_range();
    let share =
        |k: usize| ((k as f64 + 0.2 * (spread(k, 1) - 0.5)) / (count - 1) as f64).clamp(MARGIN[0], MARGIN[1]);
    let mut places: Vec<_> = (0..count).map(|k| low + (high - low) * share(k)).collect();
    // A branch with no Hopf point often runs from one bifurcation of equilibria to the next.
    let cuts =
        diagram.points.iter().filter(|point| point.kind <= Kind::Hopf).map(|point| point.parameter.value);
    let mut cuts: Vec<_> = cuts.chain([low, high]).collect();
    cuts.sort_by(f64::total_cmp);
    for pair in cuts.windows(2).filter(|pair| pair[1] - pair[0] > 1e-7 * (high - low)) {
        if places.len() < 4 * count && !places.iter().any(|place| (pair[0]..pair[1]).contains(place)) {
            places.push(pair[0] + SHARE * (pair[1] - pair[0]));
        }
    }
    places
}

impl<'a> Tracer<'a> {
    fn new(
        family: &'a Family,
        metric: &'a Metric,
        diagram: &'a mut Diagram,
        depth: Depth,
        budget: &'a mut Budget,
    ) -> Self {
        let ends = Ends::new(family, metric);
        Self {
            family,
            metric,
            diagram,
            ends,
            depth,
            budget,
            traced: Vec::new(),
            offshoots: Vec::new(),
            continued: &[],
        }
    }

    fn leave_equilibria(&mut self) {
        for index in 0..self.diagram.points.len() {
            let Point { kind, doublings, .. } = self.diagram.points[index];
            if kind == Kind::Hopf
                && !self.traced.iter().any(|branch| branch.touches(index))
                && self.has_room()
            {
                self.start_at_hopf(index);
            } else if kind == Kind::PeriodDoubling && doublings == 0 {
                self.queue_fixed_point(index);
            }
        }
    }

    /// The branches' last cycles at this end of the range.
    fn cycles_on(&self, edge: f64) -> Vec<Summary> {
        let tips = self.traced.iter().flat_map(|branch| [branch.tip(0), branch.tip(1)]);
        tips.filter(|tip| tip.parameter() == edge).map(|tip| tip.summary.clone()).collect()
    }

    /// No trajectory reveals a saddle cycle. It may come in from a Hopf point, a fold or a doubling beyond the range, so the
    /// diagram is continued there for as far again, though not across zero, and what it leads back is followed.
    fn look_beyond(&mut self, side: usize) {
        let (range, mut family) = (self.family.parameter_range(), self.family.clone());
        let (edge, mirrored) = (range[side], 2.0 * range[side] - range[1 - side]);
        let is_signed = range[0] < 0.0 && range[1] > 0.0;
        let far = if mirrored * range[1 - side] > 0.0 || is_signed { mirrored } else { 1e-3 * edge };
        if (far - edge).abs() < 1e-6 * (range[1] - range[0]) || self.is_full() {
            return;
        }
        family.ranges[self.metric.widths.len() - 1] = [edge.min(far), edge.max(far)].map(Number::double);
        let ((mut diagram, metric), leaving) = (family.equilibria(), self.cycles_on(edge));
        let limit = self.budget.narrow(SHARE_BEYOND);
        let mut outer = Tracer::new(&family, &metric, &mut diagram, self.depth, self.budget);
        outer.leave_equilibria();
        leaving.iter().for_each(|cycle| outer.start_from(cycle));
        outer.follow_offshoots(|_, offshoot| offshoot.doublings <= 1);
        let entering = outer.cycles_on(edge);
        self.budget.restore(limit);
        entering.iter().for_each(|cycle| self.start_from(cycle));
    }

    fn is_full(&self) -> bool {
        let most =
            MOST_BRANCHES[usize::from(self.family.system.is_map)] as f64 * self.family.effort.factor.max(1.0);
        self.traced.len() as f64 >= most || self.budget.is_spent()
    }

    pub(super) fn has_room(&mut self) -> bool {
        if self.is_full() {
            self.diagram.warnings.add(Warning::from(Doubt::TooManyCycleBranches).about(Subject::Cycles));
        }
        !self.is_full()
    }

    pub(super) fn warn_at(&mut self, parameter: f64, doubt: Doubt) {
        self.diagram.warnings.add(doubt.at(self.family.place(parameter)).about(Subject::Cycles));
    }

    pub(super) fn warn_between(&mut self, [from, to]: [f64; 2]) {
        let places = [from.min(to), from.max(to)].map(|end| self.family.place(end));
        self.diagram.warnings.add(Doubt::UnexplainedChange.between(places).about(Subject::Cycles));
    }

    pub(super) fn meets_box(&self, summary: &Summary) -> bool {
        summary.meets(&self.family.bounds())
    }

    /// The first branch that passes this point.
    pub(super) fn owner_of(&self, point: usize) -> Option<&Traced> {
        self.traced.iter().find(|branch| branch.passes(point))
    }

    /// The stretch of the parameter over which the cycles beside a point stay stable.
    fn window(&self, point: usize) -> f64 {
        let Some(branch) = self.owner_of(point) else { return f64::INFINITY };
        let at = branch.points.iter().find(|(_, own)| *own == point).map_or(0, |(node, _)| *node);
        let is_stable = |node: &&Node| node.summary.stable() != Some(false) || node.is_special;
        let stable = branch.nodes[..at]
            .iter()
            .rev()
            .take_while(is_stable)
            .chain(branch.nodes[at..].iter().take_while(is_stable));
        span(stable.map(Node::parameter)).map_or(0.0, |[low, high]| high - low)
    }

    /// The lower, the sooner it is followed: short cycles first, and those that leave a lasting attractor ahead of their turn.
    fn rank(&self, offshoot: &Offshoot) -> f64 {
        /// The share of the range over which such an attractor lasts, and the factor by which its periods count less.
        const LASTING: f64 = 2e-4;
        const FAVOUR: f64 = 8.0;
        let (point, [low, high]) = (&self.diagram.points[offshoot.point], self.family.parameter_range());
        let period =
            offshoot.node.summary.period.value * if point.kind == Kind::PeriodDoubling { 2.0 } else { 1.0 };
        if point.bounds_an_attractor() && self.window(offshoot.point) > LASTING * (high - low) {
            period / FAVOUR
        } else {
            period
        }
    }

    /// All but the later doublings of unstable cycles.
    fn is_urgent(&self, offshoot: &Offshoot) -> bool {
        offshoot.doublings <= 1 || self.diagram.points[offshoot.point].bounds_an_attractor()
    }

    fn follow_offshoots(&mut self, is_due: impl Fn(&Self, &Offshoot) -> bool) {
        loop {
            let due = (0..self.offshoots.len()).filter(|&index| is_due(self, &self.offshoots[index]));
            let Some(offshoot) = due
                .min_by(|&a, &b| self.rank(&self.offshoots[a]).total_cmp(&self.rank(&self.offshoots[b])))
                .map(|index| self.offshoots.remove(index))
            else {
                return;
            };
            let (point, value) = (offshoot.point, self.diagram.points[offshoot.point].parameter.clone());
            let is_doubling = self.diagram.points[point].kind == Kind::PeriodDoubling;
            let is_served = match is_doubling {
                true => self.traced.iter().any(|branch| branch.touches(point)),
                false => self.traced.iter().filter(|branch| branch.passes(point)).count() > 1,
            };
            if is_served || self.continued.iter().any(|own| (own - value.value).abs() <= 4.0 * value.error())
            {
                continue;
            }
            if offshoot.doublings > self.depth.doublings
                || (is_doubling && offshoot.doublings > 1 && self.is_full())
            {
                self.warn_at(value.value, Doubt::FurtherDoublings);
            } else if self.has_room() {
                let limit = self.budget.narrow(SHARE_OF_AN_OFFSHOOT / SHARE_OF_A_BRANCH);
                let doubt = if is_doubling && offshoot.doublings > 1 {
                    Doubt::FurtherDoublings
                } else {
                    Doubt::OffshootNotStarted
                };
                if self.branch_off(offshoot).is_none() {
                    self.warn_at(value.value, doubt);
                }
                self.budget.restore(limit);
            }
        }
    }

    /// Follows a branch in one direction, with its share of the work.
    fn extend(&mut self, branch: &mut Traced, may_close: bool) -> Ending {
        /// A branch that stops this near to a loop, as a share of the range, was on its way there; and one this near has arrived.
        const NEAR: f64 = 1e-4;
        const ARRIVED: f64 = 1e-7;
        let limit = self.budget.narrow(SHARE_OF_A_BRANCH);
        let ending = self.follow(branch, may_close);
        self.budget.restore(limit);
        let ([low, high], last) = (self.family.parameter_range(), branch.tip(1).parameter());
        let found = ending.end.fault().and_then(|_| self.ends.solved_loop(&mut branch.path, &branch.nodes));
        match found.filter(|own| {
            own.new.as_ref().is_some_and(|point| (point.parameter.value - last).abs() < NEAR * (high - low))
        }) {
            Some(found)
                if found.new.as_ref().is_some_and(|point| {
                    self.ends.is_wild(point) || (point.parameter.value - last).abs() < ARRIVED * (high - low)
                }) =>
            {
                found
            }
            Some(found) => Ending { new: found.new, ..ending },
            None => ending,
        }
    }

    /// Follows a branch forwards and, unless it has a `start`, backwards too.
    pub(super) fn trace(&mut self, mut branch: Traced, start: Option<Ending>) {
        let last = self.extend(&mut branch, start.is_none());
        let first = start.or((last.end == End::Closed).then(|| End::Closed.into())).unwrap_or_else(|| {
            branch.reverse();
            let first = self.extend(&mut branch, false);
            branch.reverse();
            // It has come back to a junction of its own, though its other end is open.
            if first.end == End::Closed { End::At(Kind::CycleBranchPoint).into() } else { first }
        });
        self.budget.spend(branch.path.take_work());
        branch.ends = [first, last];
        for point in branch.ends.iter_mut().filter_map(|ending| ending.new.take()) {
            if self.ends.is_wild(&point) {
                self.warn_at(point.parameter.value, Doubt::Accumulation);
            }
            self.diagram.add_point(point, self.metric);
        }
        self.traced.push(branch);
        self.link_loose_ends();
        for side in 0..2 {
            self.start_at_parent(self.traced.len() - 1, side);
        }
    }

    /// A branch may end at a doubling or an invasion before the branch that has this point is followed.
    fn link_loose_ends(&mut self) {
        for branch in &mut self.traced {
            for side in (0..2).filter(|&side| branch.ends[side].is_loose()).collect::<Vec<_>>() {
                let ending = self.ends.parent(
                    &branch.path,
                    branch.tip(side),
                    branch.ends[side].end,
                    &self.diagram.points,
                );
                ending.into_iter().for_each(|ending| branch.ends[side] = ending);
            }
        }
    }

    /// How often the cycles of a branch have doubled, counted along the branches that it leaves.
    fn generation(&self, branch: &Traced, steps_left: usize) -> usize {
        let parents = branch.ends.iter().filter(|ending| ending.end == End::At(Kind::PeriodDoubling));
        let of_parent = |point: usize| {
            1 + self
                .owner_of(point)
                .filter(|_| steps_left > 0)
                .map_or(0, |parent| self.generation(parent, steps_left - 1))
        };
        parents.filter_map(|ending| ending.known).map(of_parent).min().unwrap_or(branch.doublings)
    }

    fn finish(mut self) {
        let generations: Vec<_> =
            self.traced.iter().map(|branch| self.generation(branch, 2 * self.depth.doublings)).collect();
        let mut owned = Vec::new();
        for (branch, doublings) in std::mem::take(&mut self.traced).into_iter().zip(generations) {
            let kinds: Vec<_> =
                branch.points.iter().map(|&(node, point)| (node, self.diagram.points[point].kind)).collect();
            unexplained(&branch.nodes, &kinds).into_iter().for_each(|ends| self.warn_between(ends));
            for &(_, point) in branch.points.iter().filter(|(_, point)| !owned.contains(point)) {
                self.diagram.points[point].doublings = doublings;
            }
            owned.extend(branch.points.iter().map(|&(_, point)| point));
            let samples = samples(&branch, &self.diagram.points);
            let ends = branch.ends.map(|ending| ending.end);
            self.diagram.branches.push(Branch { of_cycles: true, doublings, samples, ends });
        }
    }
}

/// The branch is drawn right up to the points that it leaves.
fn samples(branch: &Traced, points: &[Point]) -> Vec<Sample> {
    let sample = |parameter: f64, summary: &Summary, stable| Sample {
        parameter,
        state: summary.crest_values(),
        stable,
        cycle: Some(summary.clone()),
    };
    let limit = |side: usize| {
        let (point, neighbour) = (&points[branch.ends[side].known?], &branch.tip(side).summary);
        let summary = match (&point.hopf, &point.cycle) {
            (Some(hopf), _) => Summary {
                period: Number::estimate(TAU / hopf.frequency, 0.0),
                least: point.state.clone(),
                greatest: point.state.clone(),
                crest: point.state.clone(),
                multipliers: Vec::new(),
                orbit: None,
            },
            (_, parent) => Summary {
                period: neighbour.period.clone(),
                multipliers: Vec::new(),
                ..parent.as_ref().unwrap_or(neighbour).clone()
            },
        };
        Some(sample(point.parameter.value, &summary, None))
    };
    let inner = branch.nodes.iter().map(|node| {
        sample(node.parameter(), &node.summary, node.summary.stable().filter(|_| !node.is_special))
    });
    limit(0).into_iter().chain(inner).chain(limit(1)).collect()
}
