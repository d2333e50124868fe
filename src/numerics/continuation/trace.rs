//! Pseudo-arclength continuation of every curve that has a seed, each once.
//!
//! After Allgower and Georg, *Numerical Continuation Methods*. Steps are limited by the angle between
//! tangents, and a step is taken only when every sign change in it has been explained.

use std::collections::VecDeque;

use super::implicit::difference;
use super::scan::{self, Crossing, Path, Test};
use super::{Implicit, Metric, Seeds, Space, Spot};
use crate::expr::rational;
use crate::numerics::Number;

/// In the metric's units.
const LONGEST_STEP: f64 = 0.04;
const SHORTEST_STEP: f64 = 1e-10;
/// The cosine of the largest turn in a step.
const LEAST_COSINE: f64 = 0.985;
const MOST_NODES: usize = 100_000;
const MOST_BRANCHES: usize = 300;
/// Points closer than this are the same.
const SAME: f64 = 1e-7;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub spot: Spot,
    pub tests: Vec<Test>,
    /// A test function vanishes here.
    pub is_special: bool,
}

impl Crossing<Node> {
    /// Whether the test `k` vanishes here, and does not jump, on its way between two nodes.
    pub fn is_zero(&self, [a, b]: [&Node; 2], k: usize) -> bool {
        let residual = self.node.tests[k];
        residual.value.abs() <= 1e-5 * (a.tests[k].value - b.tests[k].value).abs() + 100.0 * residual.noise
    }
}

/// Why a branch goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    /// At a face of the box, across the unknown with this index.
    Face(usize),
    Closed,
    /// No step succeeded: a corner, a singular point, or the edge of the equations' domain.
    Stalled,
    WorkLimit,
}

#[derive(Clone)]
pub(crate) struct Branch {
    system: usize,
    pub nodes: Vec<Node>,
    pub ends: [End; 2],
}

/// What a sign change turns out to be.
pub(crate) enum Finding<E> {
    /// With the point, if that was located better, and whether other curves leave it.
    Event {
        event: E,
        at: Option<Vec<f64>>,
        branches: bool,
    },
    Nothing,
    /// The step has jumped to a neighbouring curve.
    Jump,
}

/// Watches test functions along the curves.
pub(crate) trait Monitor {
    type Event;

    /// None where the point is not admitted.
    fn tests(&mut self, spot: &Spot) -> Option<Vec<Test>>;

    /// Whether something may happen between these three nodes that the signs of the tests cannot show.
    fn may_hide_events(&mut self, _: [&Node; 3]) -> bool {
        false
    }

    fn explain(
        &mut self,
        curve: &mut Implicit,
        ends: [&Node; 2],
        test: usize,
        crossing: &Crossing<Node>,
    ) -> Finding<Self::Event>;
}

struct Walk<'a, M> {
    curve: &'a mut Implicit,
    monitor: &'a mut M,
}

impl<M: Monitor> Walk<'_, M> {
    fn node(&mut self, spot: Spot) -> Option<Node> {
        Some(Node { tests: self.monitor.tests(&spot)?, spot, is_special: false })
    }

    /// One step with all its nodes but the first, and the events in it.
    fn step(&mut self, from: &Node, length: f64, is_last_try: bool) -> Option<Step<M::Event>> {
        let Spot { u, tangent } = &from.spot;
        let guess: Vec<_> = u.iter().zip(tangent).map(|(x, t)| x + length * t).collect();
        let to = self.curve.correct(&guess, tangent)?;
        let metric = &self.curve.metric;
        if metric.cosine(u, tangent, &to.tangent) < LEAST_COSINE
            || metric.distance(&guess, &to.u) > 0.15 * length
        {
            return None;
        }
        let to = self.node(to)?;
        let nodes = scan::subdivide(self, from.clone(), to)?;
        let mut placed: Vec<_> =
            nodes.iter().enumerate().skip(1).map(|(i, node)| (i as f64, node.clone(), None)).collect();
        for (i, test) in scan::sign_changes::<Self>(&nodes) {
            let crossing = scan::locate(self, &nodes[i], &nodes[i + 1], test, 1e-15);
            match self.monitor.explain(self.curve, [&nodes[i], &nodes[i + 1]], test, &crossing) {
                Finding::Event { event, at, branches } => {
                    let mut node = Node { is_special: true, ..crossing.node };
                    node.spot.u = at.unwrap_or(node.spot.u);
                    if branches {
                        // The equations have no tangent of their own at a crossing.
                        let [before, after] = [i, i + 1].map(|index| &nodes[index].spot.tangent);
                        node.spot.tangent =
                            before.iter().zip(after).map(|(a, b)| a + crossing.share * (b - a)).collect();
                    }
                    placed.push((
                        i as f64 + crossing.share.min(1.0 - 1e-9),
                        node,
                        Some(Found { event, branches }),
                    ));
                }
                Finding::Jump if !is_last_try => return None,
                Finding::Jump | Finding::Nothing => {}
            }
        }
        placed.sort_by(|a, b| a.0.total_cmp(&b.0));
        Some(placed.into_iter().map(|(_, node, found)| (node, found)).collect())
    }
}

type Step<E> = Vec<(Node, Option<Found<E>>)>;

struct Found<E> {
    event: E,
    branches: bool,
}

impl<M: Monitor> Path for Walk<'_, M> {
    type Node = Node;
    const MOST_HALVINGS: u32 = 22;

    fn between(&mut self, a: &Node, b: &Node, share: f64) -> Option<Node> {
        let spot = self.curve.between(&a.spot, &b.spot, share)?;
        self.node(spot)
    }

    fn tests(node: &Node) -> &[Test] {
        &node.tests
    }

    fn is_coarse(&mut self, a: &Node, middle: &Node, b: &Node) -> bool {
        if self.monitor.may_hide_events([a, middle, b]) {
            return true;
        }
        // A zero may lie just before the place where its test ceases to exist.
        let ceases = a.tests.iter().zip(&b.tests).any(|(a, b)| a.noise.is_finite() != b.noise.is_finite());
        let [a, middle, b] = [a, middle, b].map(|node| &node.spot.u[..]);
        let on_chord: Vec<_> = a.iter().zip(b).map(|(a, b)| a.midpoint(*b)).collect();
        let sags = (0..a.len()).any(|i| (middle[i] - on_chord[i]).abs() > 2e-4 * self.curve.metric.widths[i]);
        self.curve.metric.distance(a, b) > 2e-4
            && (sags || ceases || self.curve.may_hide_a_feature([a, middle, b]))
    }
}

/// All curves of a space that could be reached from the seeds.
pub(crate) struct Atlas<E> {
    pub branches: Vec<Branch>,
    /// Inside the box, in the order found; one at a crossing comes once for each curve.
    pub events: Vec<E>,
    /// The limit on the number of branches was reached.
    pub is_cut_short: bool,
    pub metric: Metric,
    bounds: Vec<[f64; 2]>,
    curves: Vec<Implicit>,
    /// Special points at which other curves may start.
    junctions: Vec<Spot>,
}

impl<E> Atlas<E> {
    pub fn new(metric: Metric, bounds: Vec<[f64; 2]>) -> Self {
        Self {
            branches: Vec::new(),
            events: Vec::new(),
            is_cut_short: false,
            metric,
            bounds,
            curves: Vec::new(),
            junctions: Vec::new(),
        }
    }

    /// Follows this curve from a point on it, unless it is known. False if it cannot be started.
    pub fn add<M: Monitor<Event = E>>(
        &mut self,
        mut curve: Implicit,
        point: &[f64],
        monitor: &mut M,
    ) -> bool {
        let Some(spot) = curve.settle(point).filter(|spot| self.metric.distance(point, &spot.u) < 1e-4)
        else {
            return false;
        };
        if self.outside(&spot.u).is_none() && !self.is_known(&spot) {
            self.curves.push(curve);
            self.add_branch(self.curves.len() - 1, spot, monitor);
        }
        true
    }

    pub fn trace<M: Monitor<Event = E>>(
        space: Space,
        seeds: &Seeds,
        metric: Metric,
        monitor: &mut M,
    ) -> Self {
        let curves = seeds.systems.iter().map(|equations| space.curve(equations, &metric)).collect();
        let mut atlas = Self { curves, ..Self::new(metric, space.bounds()) };
        let (mut queue, mut visited) = (VecDeque::from(seeds.points.clone()), Vec::<Vec<f64>>::new());
        while let Some((system, point)) = queue.pop_front() {
            let Some(spot) =
                atlas.curves[system].settle(&point).filter(|spot| atlas.outside(&spot.u).is_none())
            else {
                continue;
            };
            // At a junction itself no tangent tells one curve from another.
            if visited.iter().any(|junction| atlas.metric.distance(junction, &spot.u) < 2e-4)
                || atlas.is_known(&spot)
            {
                continue;
            }
            if atlas.branches.len() == MOST_BRANCHES {
                atlas.is_cut_short = true;
                break;
            }
            atlas.add_branch(system, spot, monitor);
            for junction in std::mem::take(&mut atlas.junctions) {
                if visited.iter().all(|earlier| atlas.metric.distance(earlier, &junction.u) > 1e-3) {
                    queue.extend(
                        atlas.seeds_around(space, system, &junction).into_iter().map(|point| (system, point)),
                    );
                    visited.push(junction.u);
                }
            }
        }
        atlas
    }

    /// The face beyond which `u` lies.
    fn outside(&self, u: &[f64]) -> Option<(usize, f64)> {
        let units = self.metric.units(u);
        self.bounds.iter().enumerate().find_map(|(i, &[low, high])| {
            let slack = 1e-11 * units[i] + 8.0 * f64::EPSILON * u[i].abs();
            (u[i] < low - slack).then_some((i, low)).or((u[i] > high + slack).then_some((i, high)))
        })
    }

    /// Whether the curve from `a` to `b` runs through `spot`.
    fn passes(curve: &mut Implicit, a: &Spot, b: &Spot, spot: &Spot) -> bool {
        let is_near = |i: usize| (spot.u[i] - a.u[i]).abs() <= 1.5 * LONGEST_STEP * curve.metric.widths[i];
        if !(0..spot.u.len()).all(is_near) {
            return false;
        }
        let (chord, offset, metric) = (difference(&b.u, &a.u), difference(&spot.u, &a.u), &curve.metric);
        let length = metric.distance(&a.u, &b.u);
        let share = metric.product(&a.u, &offset, &chord) / (length * length);
        if !(-1e-3..=1.001).contains(&share) || metric.distance(&a.u, &spot.u) > 1.1 * length {
            return false;
        }
        // Slide from the chord's point into the plane through the spot, and from there onto the curve.
        let along = metric.product(&spot.u, &offset, &chord) / metric.product(&spot.u, &chord, &chord);
        let guess: Vec<_> = a.u.iter().zip(&chord).map(|(a, chord)| a + along * chord).collect();
        let found = curve.between(a, b, share).map_or(guess, |near| near.u);
        let gap = difference(&spot.u, &found);
        let slide = curve.metric.product(&spot.u, &gap, &spot.tangent);
        let guess: Vec<_> = found.iter().zip(&spot.tangent).map(|(x, t)| x + slide * t).collect();
        curve.correct(&guess, &spot.tangent).is_some_and(|found| {
            curve.metric.distance(&spot.u, &found.u) < SAME
                && curve.metric.cosine(&spot.u, &chord, &spot.tangent).abs() > 0.95
        })
    }

    fn is_known(&mut self, spot: &Spot) -> bool {
        self.branches.iter().any(|branch| {
            let curve = &mut self.curves[branch.system];
            let mut ends =
                [&branch.nodes[0], &branch.nodes[branch.nodes.len() - 1]].into_iter().map(|end| &end.spot);
            let is_same = |end: &Spot| {
                self.metric.distance(&end.u, &spot.u) < SAME
                    && self.metric.cosine(&spot.u, &end.tangent, &spot.tangent).abs() > 0.95
            };
            ends.any(is_same)
                || branch.nodes.windows(2).any(|pair| Self::passes(curve, &pair[0].spot, &pair[1].spot, spot))
        })
    }

    fn add_branch<M: Monitor<Event = E>>(&mut self, system: usize, mut spot: Spot, monitor: &mut M) {
        let reverse = |spot: &mut Spot| spot.tangent.iter_mut().for_each(|x| *x = -*x);
        if spot.tangent[spot.u.len() - 1] < 0.0 {
            reverse(&mut spot);
        }
        let Some(mut start) = (Walk { curve: &mut self.curves[system], monitor }).node(spot) else { return };
        let (forwards, last) = self.follow(system, start.clone(), monitor);
        reverse(&mut start.spot);
        start.tests = monitor.tests(&start.spot).unwrap_or(start.tests);
        let (mut nodes, first) =
            if last == End::Closed { (Vec::new(), last) } else { self.follow(system, start, monitor) };
        nodes.iter_mut().for_each(|node| reverse(&mut node.spot));
        nodes.reverse();
        nodes.pop();
        nodes.extend(forwards);
        // A curve that only touches the box is none of its business.
        if nodes.iter().any(|node| self.metric.distance(&node.spot.u, &nodes[0].spot.u) > 10.0 * SAME) {
            self.branches.push(Branch { system, nodes, ends: [first, last] });
        }
    }

    fn follow<M: Monitor<Event = E>>(
        &mut self,
        system: usize,
        start: Node,
        monitor: &mut M,
    ) -> (Vec<Node>, End) {
        let (mut nodes, mut length, mut travelled) = (vec![start.clone()], 0.0137 * LONGEST_STEP, 0);
        while nodes.len() < MOST_NODES {
            let from = nodes[nodes.len() - 1].clone();
            let Some(step) =
                (Walk { curve: &mut self.curves[system], monitor }).step(&from, length, length < 1e-8)
            else {
                length *= 0.37;
                if length < SHORTEST_STEP {
                    return (nodes, self.stall(from.spot));
                }
                continue;
            };
            for (node, found) in step {
                let previous = nodes[nodes.len() - 1].clone();
                if let Some((index, face)) = self.outside(&node.spot.u) {
                    nodes.extend(self.on_face(system, &previous, node, index, face, monitor));
                    return (nodes, End::Face(index));
                }
                let is_closed = travelled > 3
                    && Self::passes(&mut self.curves[system], &previous.spot, &node.spot, &start.spot);
                if let Some(found) = found {
                    self.junctions.extend(found.branches.then(|| node.spot.clone()));
                    self.events.push(found.event);
                }
                nodes.push(if is_closed { start.clone() } else { node });
                if is_closed {
                    return (nodes, End::Closed);
                }
            }
            (length, travelled) = ((1.7 * length).min(LONGEST_STEP), travelled + 1);
        }
        (nodes, End::WorkLimit)
    }

    /// The equations may be undefined just beyond a face, so a stall there is an ordinary end.
    fn stall(&mut self, spot: Spot) -> End {
        let near_face = |i: usize| {
            let ahead = self.bounds[i][usize::from(spot.tangent[i] > 0.0)];
            spot.tangent[i] != 0.0 && (ahead - spot.u[i]).abs() <= 1e-6 * self.metric.widths[i]
        };
        (0..spot.u.len()).rfind(|&i| near_face(i)).map(End::Face).unwrap_or_else(|| {
            self.junctions.push(spot.clone());
            End::Stalled
        })
    }

    /// The point at which the curve leaves the box between two nodes, unless the first is that point.
    fn on_face<M: Monitor>(
        &mut self,
        system: usize,
        inside: &Node,
        beyond: Node,
        index: usize,
        face: f64,
        monitor: &mut M,
    ) -> Option<Node> {
        let (a, b) = (&inside.spot.u, &beyond.spot.u);
        let share = (face - a[index]) / (b[index] - a[index]);
        let (mut guess, mut normal): (Vec<_>, _) =
            (a.iter().zip(b).map(|(a, b)| a + share * (b - a)).collect(), vec![0.0; a.len()]);
        (guess[index], normal[index]) = (face, b[index] - a[index]);
        let mut walk = Walk { curve: &mut self.curves[system], monitor };
        let is_near = |spot: &Spot| self.metric.distance(&guess, &spot.u) < self.metric.distance(a, b);
        let exact = walk.curve.correct(&guess, &normal).filter(is_near).and_then(|spot| walk.node(spot));
        let mut node = exact.unwrap_or(Node {
            spot: Spot { u: guess, tangent: beyond.spot.tangent.clone() },
            ..inside.clone()
        });
        node.spot.u[index] = face;
        match self.outside(&node.spot.u) {
            Some((other, face)) if other != index => self.on_face(system, inside, node, other, face, monitor),
            _ => (share > 1e-9).then_some(node),
        }
    }

    /// Points of the curves that leave a junction: along its second null direction, and on the faces of
    /// a small cube around it.
    fn seeds_around(&mut self, space: Space, system: usize, junction: &Spot) -> Vec<Vec<f64>> {
        const RADIUS: f64 = 1e-3;
        let (curve, mut points) = (&mut self.curves[system], Vec::new());
        if let Some(direction) = curve.crossing_direction(junction) {
            for side in [RADIUS, -RADIUS] {
                let guess: Vec<_> = junction.u.iter().zip(&direction).map(|(x, d)| x + side * d).collect();
                points.extend(curve.correct(&guess, &direction).map(|spot| spot.u));
            }
        }
        let units = self.metric.units(&junction.u);
        let end = |i: usize, side: f64| {
            rational::shortest_decimal(junction.u[i] + side * units[i]).map(Number::exact)
        };
        let ranges: Option<Vec<_>> =
            (0..units.len()).map(|i| Some([end(i, -RADIUS)?, end(i, 1.3 * RADIUS)?])).collect();
        if let Some(ranges) = ranges {
            Space { equations: &curve.equations, ranges: &ranges, ..space }.faces(0.002, &mut points);
        }
        points
    }
}
