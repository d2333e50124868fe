//! The branches of cycles: from each Hopf point, from each period doubling, and from the cycles that
//! trajectories reveal at a few values of the parameter.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use super::cycle_ends::{DOUBLING_OFFSET, Ending, Ends};
use super::cycle_path::{CyclePath, Finding, Node, PROBE, resembles};
use super::{Branch, Diagram, End, Family, Kind, Point, Sample};
use crate::dynamics::cycles::{Chart, Orbit, Search, Solver, Summary, typical_sizes};
use crate::dynamics::equilibria;
use crate::numerics::continuation::{Implicit, Metric, scan};
use crate::numerics::scalar::spread;
use crate::warning::{Doubt, Subject, Warning};

/// In the units of [`Solver::units`].
const LONGEST_STEP: f64 = 0.25;
const SHORTEST_STEP: f64 = 1e-7;
const MOST_STEPS: usize = 1500;
const MOST_BRANCHES: usize = 40;
/// Doubled cycles are followed up to eight times the period.
const MOST_DOUBLINGS: usize = 3;
/// Intervals to process for a model of up to four variables: several seconds.
const MOST_WORK: usize = 2_500_000;
/// Values of the parameter at which trajectories look for further cycles.
const SEARCHES: usize = 6;

/// A point of a traced branch at which another one starts.
struct Offshoot {
    path: usize,
    node: Node,
    point: Point,
    doublings: usize,
}

struct Tracer<'a> {
    family: &'a Family,
    metric: &'a Metric,
    diagram: &'a mut Diagram,
    ends: Ends<'a>,
    traced: Vec<(CyclePath, Vec<Node>)>,
    offshoots: VecDeque<Offshoot>,
    /// The indices of the points at which a branch has started or ended.
    served: Vec<usize>,
    work_left: usize,
}

pub(super) fn add(family: &Family, metric: &Metric, diagram: &mut Diagram) {
    let (system, n) = (&family.system, family.system.variables.len());
    let ends = Ends {
        family,
        metric,
        equilibria: Implicit::new(&system.rates, &family.unknowns(), &system.numbers, metric.clone()),
    };
    let work_left = MOST_WORK / (1 + n * n / 100);
    let mut tracer = Tracer {
        family,
        metric,
        diagram,
        ends,
        traced: Vec::new(),
        offshoots: VecDeque::new(),
        served: Vec::new(),
        work_left,
    };
    for index in 0..tracer.diagram.points.len() {
        if tracer.diagram.points[index].kind == Kind::Hopf
            && !tracer.served.contains(&index)
            && tracer.has_room()
        {
            tracer.start_at_hopf(index);
        }
    }
    tracer.follow_offshoots();
    let [low, high] = family.parameter_range();
    // The first and last lie almost at the ends, where a branch from outside comes in.
    let share =
        |k: usize| ((k as f64 + 0.2 * (spread(k, 1) - 0.5)) / (SEARCHES - 1) as f64).clamp(0.0137, 0.9871);
    let mut places: Vec<_> = (0..SEARCHES).map(|k| low + (high - low) * share(k)).collect();
    // A branch with no Hopf point often runs from one bifurcation of equilibria to the next.
    let cuts = tracer
        .diagram
        .points
        .iter()
        .filter(|point| point.kind <= Kind::Hopf)
        .map(|point| point.parameter.value);
    let mut cuts: Vec<_> = cuts.chain([low, high]).collect();
    cuts.sort_by(f64::total_cmp);
    for pair in cuts.windows(2).filter(|pair| pair[1] - pair[0] > 1e-7 * (high - low)) {
        if places.len() < 4 * SEARCHES && !places.iter().any(|place| (pair[0]..pair[1]).contains(place)) {
            places.push(pair[0] + 0.47 * (pair[1] - pair[0]));
        }
    }
    for place in places {
        tracer.search_at(place);
        tracer.follow_offshoots();
    }
}

impl Tracer<'_> {
    fn has_room(&mut self) -> bool {
        let has_room = self.traced.len() < MOST_BRANCHES && self.work_left > 0;
        if !has_room {
            self.diagram.warnings.add(Warning::from(Doubt::TooManyCycleBranches).about(Subject::Cycles));
        }
        has_room
    }

    /// `units` are those of the variables, then of the parameter.
    fn path(&self, chart: Chart, units: &[f64]) -> CyclePath {
        let (parameter_unit, sizes) = (0.25 * units[units.len() - 1], &units[..units.len() - 1]);
        CyclePath::new(
            Solver::new(&self.family.system, self.family.parameter, chart, sizes, parameter_unit),
            &self.metric.widths,
        )
    }

    fn warn_at(&mut self, parameter: f64, doubt: Doubt) {
        self.diagram.warnings.add(doubt.at(self.family.place(parameter)).about(Subject::Cycles));
    }

    /// Starts with a cycle so small that the linearisation describes it.
    fn start_at_hopf(&mut self, index: usize) {
        let point = self.diagram.points[index].clone();
        let (place, n) = (point.place(), point.state.len());
        self.served.push(index);
        // A branch between two Hopf points that lie close together is as small as their distance.
        let mut units = self.metric.units(&place);
        let others = self.diagram.points.iter().filter(|other| other.kind == Kind::Hopf);
        let gaps =
            others.map(|other| (other.parameter.value - place[n]).abs()).filter(|&gap| gap > 1e-9 * units[n]);
        units[n] = gaps.fold(units[n], |least, gap| least.min(4.0 * gap));
        let (mut path, nearness) =
            (self.path(Chart::around(&self.family.system, &place[..n]), &units), 1e-4 * units[n]);
        let first = point.hopf.as_ref().and_then(|hopf| {
            let (chart, state) = (&path.solver.chart, &place[..n]);
            let size = (0..n)
                .map(|i| hopf.wave(chart, state, i).norm_sqr().sqrt() / path.solver.floors[i])
                .fold(0.0, f64::max);
            let (centre, wave) = hopf.ellipse(chart, state, place[n]);
            let direction = wave.times(1.0 / size);
            (0..12).find_map(|attempt| {
                let cycle = path.solver.correct(
                    &centre.moved(0.25 * libm::pow(0.3, attempt.into()), &direction),
                    &direction,
                    8,
                );
                let is_linear = |orbit: &Orbit| {
                    (orbit.parameter - place[n]).abs() < nearness
                        && (orbit.period() / centre.period() - 1.0).abs() < 1e-3
                };
                let node = cycle.filter(|cycle| is_linear(&cycle.orbit)).and_then(|cycle| path.node(cycle));
                // A fold so near that the first cycle lies beyond it would be missed.
                let is_before_folds = |node: &Node| {
                    let nearest = node
                        .summary
                        .growth()
                        .into_iter()
                        .min_by(|a, b| a.value.abs().total_cmp(&b.value.abs()));
                    nearest
                        .and_then(|test| test.sign())
                        .zip(hopf.is_supercritical())
                        .is_none_or(|(grows, is_supercritical)| grows != is_supercritical)
                };
                let node = node.filter(is_before_folds);
                if node.is_none() {
                    path.solver.floors.iter_mut().for_each(|floor| *floor *= 0.3);
                }
                node
            })
        });
        let Some(first) = first else {
            return self.warn_at(place[n], Doubt::HopfNotStarted);
        };
        let [low, high] = self.family.parameter_range();
        if (low..=high).contains(&first.parameter()) {
            let (nodes, last) = self.follow(&mut path, first, 0, false);
            self.record(
                path,
                nodes,
                [Ending { end: End::At(Kind::Hopf), known: Some(index), new: None }, last],
            );
        }
    }

    fn follow_offshoots(&mut self) {
        while let Some(offshoot) = self.offshoots.pop_front() {
            let same = |known: &Point| {
                known.kind == offshoot.point.kind && known.parameter.value == offshoot.point.parameter.value
            };
            let index = self.diagram.points.iter().position(same);
            if index.is_none_or(|index| self.served.contains(&index)) || !self.has_room() {
                continue;
            }
            self.served.extend(index);
            if offshoot.doublings > MOST_DOUBLINGS {
                self.warn_at(offshoot.node.parameter(), Doubt::FurtherDoublings);
            } else if self.branch_off(&offshoot, index).is_none() {
                self.warn_at(offshoot.node.parameter(), Doubt::OffshootNotStarted);
            }
        }
    }

    fn branch_off(&mut self, offshoot: &Offshoot, index: Option<usize>) -> Option<()> {
        let mut path = CyclePath::new(self.traced[offshoot.path].0.solver.fresh(), &self.metric.widths);
        let (cycle, kind) = (&offshoot.node.cycle, offshoot.point.kind);
        if kind == Kind::PeriodDoubling {
            let (orbit, tangent) = (cycle.orbit.doubled(), cycle.tangent.doubled());
            let direction = path.solver.null_direction(&orbit, &tangent)?;
            let offset =
                DOUBLING_OFFSET * PROBE / orbit.moved(PROBE, &direction).asymmetry(&cycle.units.variables);
            let first = path
                .solver
                .correct(&orbit.moved(offset, &direction), &direction, 10)
                .and_then(|cycle| path.node(cycle))?;
            let (nodes, last) = self.follow(&mut path, first, offshoot.doublings, false);
            self.record(path, nodes, [Ending { end: End::At(kind), known: index, new: None }, last]);
            return Some(());
        }
        // The new branch may need other coordinates, so its cycles start afresh.
        let direction = path.solver.null_direction(&cycle.orbit, &cycle.tangent)?;
        let beside = [0.01, -0.01]
            .map(|offset| path.solver.correct(&cycle.orbit.moved(offset, &direction), &direction, 10));
        beside.iter().any(Option::is_some).then_some(())?;
        for mut orbit in beside.into_iter().flatten().map(|cycle| cycle.orbit) {
            let dimension = orbit.dimension;
            let mut states: Vec<_> = orbit.nodes().map(|node| path.solver.chart.state(node)).collect();
            let is_absent = |i: usize| {
                states.iter().all(|state| state[i].abs() < 1e-13 * self.metric.widths[i])
                    && !path.solver.chart.is_logarithmic(i)
            };
            (0..dimension)
                .filter(|&i| is_absent(i))
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|i| states.iter_mut().for_each(|state| state[i] = 0.0));
            let chart = Chart::around(&self.family.system, &states[0]);
            orbit.values = states
                .iter()
                .flat_map(|state| state.iter().enumerate().map(|(i, &x)| chart.coordinate(i, x)))
                .collect();
            self.start_at(self.path(chart, &self.metric.units(&offshoot.point.place())), &orbit, &|_| true);
        }
        Some(())
    }

    fn search_at(&mut self, parameter: f64) {
        let (system, ranges) =
            (self.family.at(parameter), &self.family.ranges[..self.family.ranges.len() - 1]);
        let equilibria = equilibria::find_with_effort(&system, ranges, 0.01).found;
        let sizes = typical_sizes(ranges, &equilibria);
        let search = Search::new(&system, ranges, &sizes, &equilibria, false);
        for (chart, guess) in search.guesses(self.family.hint.as_deref(), parameter).orbits {
            if self
                .traced
                .iter()
                .any(|(_, nodes)| nodes.windows(2).any(|pair| resembles(&pair[0], &pair[1], &chart, &guess)))
            {
                continue;
            }
            let parameter_unit = self.metric.units(&[&sizes[..], &[parameter]].concat())[sizes.len()];
            self.start_at(self.path(chart, &[&sizes[..], &[parameter_unit]].concat()), &guess, &|summary| {
                search.accepts(summary)
            });
        }
    }

    /// Follows the branch through a rough orbit both ways, unless it is known.
    fn start_at(&mut self, mut path: CyclePath, guess: &Orbit, accepts: &dyn Fn(&Summary) -> bool) {
        let Some(start) = path.solver.solve(guess).and_then(|cycle| path.node(cycle)) else { return };
        let (summary, [low, high]) = (&start.summary, self.family.parameter_range());
        let meets_box = (0..summary.least.len()).all(|i| {
            summary.least[i].value <= self.family.ranges[i][1].value
                && summary.greatest[i].value >= self.family.ranges[i][0].value
        });
        let is_known = |(path, nodes): &mut (CyclePath, Vec<Node>)| {
            nodes.windows(2).any(|pair| path.passes(&pair[0], &pair[1], &start))
        };
        // The stretch between a branch's last cycle and the point that it ends at belongs to it too.
        let is_at_an_end = |(_, nodes): &(CyclePath, Vec<Node>)| {
            [&nodes[0], &nodes[nodes.len() - 1]].iter().any(|end| {
                end.summary.matches(summary, 0.02)
                    && (end.parameter() - start.parameter()).abs() < 1e-3 * (high - low)
            })
        };
        if !(low..=high).contains(&start.parameter())
            || !meets_box
            || !accepts(summary)
            || self.traced.iter_mut().any(is_known)
            || self.traced.iter().any(is_at_an_end)
        {
            return;
        }
        // Within a cascade, trajectories find the doublings that were left out on purpose.
        if self.doublings_in(&start) > MOST_DOUBLINGS || !self.has_room() {
            return;
        }
        let doublings = self.doublings_in(&start);
        let (forwards, last) = self.follow(&mut path, start.clone(), doublings, true);
        let (backwards, first) = if last.end == End::Closed {
            (Vec::new(), End::Closed.into())
        } else {
            self.follow(&mut path, start.reversed(), doublings, false)
        };
        let nodes: Vec<_> = backwards.into_iter().skip(1).rev().map(Node::reversed).chain(forwards).collect();
        let parents = [(&first, &nodes[0]), (&last, &nodes[nodes.len() - 1])].map(|(ending, node)| {
            (ending.end == End::At(Kind::PeriodDoubling) && ending.known.is_none())
                .then(|| node.cycle.orbit.part(2))
        });
        let solver = path.solver.fresh();
        self.record(path, nodes, [first, last]);
        for parent in parents.into_iter().flatten() {
            self.start_at(CyclePath::new(solver.clone(), &self.metric.widths), &parent, &|_| true);
        }
    }

    /// How many times the cycle nearly repeats itself after half its period.
    fn doublings_in(&self, node: &Node) -> usize {
        let halves = std::iter::successors(Some(node.cycle.orbit.clone()), |orbit| Some(orbit.part(2)));
        halves
            .take(MOST_DOUBLINGS + 1)
            .take_while(|orbit| orbit.dimension > 2 && orbit.asymmetry(&node.cycle.units.variables) < 0.3)
            .count()
    }

    /// A branch that starts at a bifurcation ends at one, so only the others `may_close`.
    fn follow(
        &mut self,
        path: &mut CyclePath,
        start: Node,
        doublings: usize,
        may_close: bool,
    ) -> (Vec<Node>, Ending) {
        let (mut nodes, mut length) = (vec![start], 0.02);
        for step in 0..MOST_STEPS {
            self.work_left = self.work_left.saturating_sub(std::mem::take(&mut path.solver.work));
            if self.work_left == 0 {
                break;
            }
            let from = nodes[nodes.len() - 1].clone();
            // The parameter's unit grows with the stretch that the branch has covered.
            let (covered, width) = (
                (from.parameter() - nodes[0].parameter()).abs(),
                self.metric.widths[from.summary.crest.len()],
            );
            path.solver.parameter_unit = path.solver.parameter_unit.max(covered.min(0.25 * width));
            length = path.safe_length(&from, length);
            let taken = path
                .step(from.departure(), length)
                .and_then(|(to, cosine)| Some((scan::subdivide(path, from, to)?, cosine)));
            let Some((fresh, cosine)) = taken else {
                length *= 0.4;
                if length < SHORTEST_STEP {
                    return (nodes, End::Stalled.into());
                }
                continue;
            };
            for (node, point) in self.with_points(path, fresh) {
                let (previous, [low, high]) = (&nodes[nodes.len() - 1], self.family.parameter_range());
                let slack = point.as_ref().map_or(1e-12 * (high - low), |point| point.parameter.error());
                if !(low - slack..=high + slack).contains(&node.parameter()) {
                    nodes.extend(path.at_parameter(previous, &node, node.parameter().clamp(low, high)));
                    return (nodes, End::Range.into());
                }
                if may_close && step > 3 && path.passes(previous, &node, &nodes[0]) {
                    nodes.push(nodes[0].clone());
                    return (nodes, End::Closed.into());
                }
                if let Some(point) = point {
                    if matches!(point.kind, Kind::PeriodDoubling | Kind::CycleBranchPoint) {
                        let offshoot = Offshoot {
                            path: self.traced.len(),
                            node: node.clone(),
                            point: point.clone(),
                            doublings: doublings + 1,
                        };
                        self.offshoots.push_back(offshoot);
                    }
                    self.diagram.add_point(point, self.metric);
                }
                nodes.push(node);
            }
            if let Some(ending) = self.ends.check(path, &nodes, &self.diagram.points) {
                return (nodes, ending);
            }
            length = (length
                * if cosine > 0.99 {
                    1.6
                } else if cosine > 0.96 {
                    1.1
                } else {
                    0.8
                })
            .min(LONGEST_STEP);
        }
        (nodes, End::WorkLimit.into())
    }

    /// The nodes of a step but the first, with the special points among them.
    fn with_points(&mut self, path: &mut CyclePath, nodes: Vec<Node>) -> Vec<(Node, Option<Point>)> {
        let (changes, mut placed) = (scan::sign_changes::<CyclePath>(&nodes), Vec::new());
        for (i, pair) in nodes.windows(2).enumerate() {
            let mut found = Vec::new();
            for &(_, test) in changes.iter().filter(|(index, _)| *index == i) {
                match path.explain(&pair[0], &pair[1], test) {
                    Finding::Point(special) => found.push((special.0, Some(special.1))),
                    Finding::Nothing => {}
                    Finding::Unresolved => self.warn_at(pair[1].parameter(), Doubt::AbruptMultiplier),
                }
            }
            let progress = |node: &Node| {
                node.cycle
                    .orbit
                    .since(&pair[1].cycle.orbit)
                    .product(&pair[1].cycle.tangent, &pair[1].cycle.units)
            };
            found.sort_by(|a, b| progress(&a.0).total_cmp(&progress(&b.0)));
            placed.extend(found.into_iter().chain([(pair[1].clone(), None)]));
        }
        placed
    }

    fn record(&mut self, path: CyclePath, nodes: Vec<Node>, endings: [Ending; 2]) {
        let sample = |parameter: f64, summary: &Summary, stable| Sample {
            parameter,
            state: summary.crest_values(),
            stable,
            cycle: Some(summary.clone()),
        };
        let mut samples: Vec<_> = nodes
            .iter()
            .map(|node| {
                sample(node.parameter(), &node.summary, node.summary.stable().filter(|_| !node.is_special))
            })
            .collect();
        let ends = endings.each_ref().map(|ending| ending.end);
        for (Ending { known, new, .. }, is_first) in endings.into_iter().zip([true, false]) {
            self.served.extend(known);
            // The branch is drawn right up to the point that it leaves.
            if let Some(point) = known.map(|index| &self.diagram.points[index]) {
                let neighbour = &nodes[if is_first { 0 } else { nodes.len() - 1 }].summary;
                let limit = match (&point.hopf, &point.cycle) {
                    (Some(hopf), _) => {
                        let period = crate::numerics::Number::estimate(TAU / hopf.frequency, 0.0);
                        Summary {
                            period,
                            least: point.state.clone(),
                            greatest: point.state.clone(),
                            crest: point.state.clone(),
                            multipliers: Vec::new(),
                            orbit: None,
                        }
                    }
                    (_, parent) => Summary {
                        period: neighbour.period.clone(),
                        multipliers: Vec::new(),
                        ..parent.as_ref().unwrap_or(neighbour).clone()
                    },
                };
                samples.insert(
                    if is_first { 0 } else { samples.len() },
                    sample(point.parameter.value, &limit, None),
                );
            }
            new.into_iter().for_each(|point| self.diagram.add_point(point, self.metric));
        }
        self.diagram.branches.push(Branch { of_cycles: true, samples, ends });
        self.traced.push((path, nodes));
    }
}
