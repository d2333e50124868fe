//! The first cycle of a branch: at a Hopf point, at a doubling, at a junction, or from a search.

use super::cycle_branches::{Offshoot, Traced, Tracer};
use super::cycle_ends::{DOUBLING_OFFSET, Ending, NEAR_ITS_PARENT};
use super::cycle_path::{CyclePath, Node, resembles};
use super::{End, Kind};
use crate::dynamics::cycles::{
    Chart, Clock, Cycle, Guesses, Orbit, PROBE, Search, Solver, Summary, sizes_within, typical_sizes,
};
use crate::dynamics::equilibria;
use crate::dynamics::strobe::Strobe;
use crate::numerics::scalar::spread;
use crate::warning::Doubt;

/// Scattered starts at each searched value, for a map or a forced flow.
const STARTS: usize = 6;
/// The same on a line of a plane.
const FEWER_STARTS: usize = 3;
/// For each searched value, a map's attractors are looked for at so many more, since its windows are narrow.
const WINDOWS: usize = 25;
/// The share of the work that is left which one search may take, with the branches that it finds.
const SHARE_OF_A_SEARCH: f64 = 0.6;

impl Tracer<'_> {
    /// `units` are those of the variables, then of the parameter.
    fn path(&self, chart: Chart, units: &[f64]) -> CyclePath {
        let (parameter_unit, sizes) = (0.25 * units[units.len() - 1], &units[..units.len() - 1]);
        CyclePath::new(
            Solver::new(self.family.equations(), chart, sizes, parameter_unit),
            &self.metric.widths,
        )
    }

    /// The same with the units of another path, in other coordinates.
    fn path_like(&self, other: &CyclePath, chart: Chart, summary: &Summary) -> CyclePath {
        self.path(
            chart,
            &[summary.sizes(&self.metric.widths), vec![4.0 * other.solver.parameter_unit]].concat(),
        )
    }

    /// Starts with a cycle so small that the linearisation describes it.
    pub(super) fn start_at_hopf(&mut self, index: usize) {
        let point = self.diagram.points[index].clone();
        let (place, n) = (point.place(), point.state.len());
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
            self.trace(Traced::new(path, vec![first], 0), Some(Ending::at(Kind::Hopf, index)));
        }
    }

    /// A map's fixed point, which doubles at this point, as an orbit of one step.
    pub(super) fn queue_fixed_point(&mut self, index: usize) {
        let point = &self.diagram.points[index];
        let Some((chart, orbit)) = point.cycle.as_ref().and_then(|cycle| cycle.orbit.as_deref()) else {
            return;
        };
        let (n, mut units) = (orbit.dimension, self.metric.units(&point.place()));
        units[..n]
            .copy_from_slice(&sizes_within(point.state.iter().map(|x| x.value.abs()), &self.metric.widths));
        let mut path = self.path(chart.clone(), &units);
        let node =
            path.solver.correct(orbit, &orbit.parameter_direction(), 4).and_then(|cycle| path.node(cycle));
        match node {
            Some(node) => {
                self.offshoots.push(Offshoot { point: index, path, node, other: None, doublings: 1 })
            }
            None => self.warn_at(self.diagram.points[index].parameter.value, Doubt::OffshootNotStarted),
        }
    }

    /// None if the new branch cannot be started.
    pub(super) fn branch_off(
        &mut self,
        Offshoot { point, mut path, node, other, doublings }: Offshoot,
    ) -> Option<()> {
        if self.diagram.points[point].kind == Kind::PeriodDoubling {
            let first = first_doubled(&mut path, &node.cycle);
            self.budget.spend(path.take_work());
            let (first, [low, high]) = (first?, self.family.parameter_range());
            if (low..=high).contains(&first.parameter()) {
                self.trace(
                    Traced::new(path, vec![first], doublings),
                    Some(Ending::at(Kind::PeriodDoubling, point)),
                );
            }
            return Some(());
        }
        let positive = Chart::around(&self.family.system, &vec![1.0; node.cycle.orbit.dimension]);
        let own = path.solver.chart.clone();
        let invaders: Vec<_> = (node.summary.absent().into_iter())
            .filter(|&i| positive.is_logarithmic(i) && !own.is_logarithmic(i))
            .filter_map(|i| Some((i, path.solver.invader(&node.cycle.orbit, i)?)))
            .collect();
        for (i, logarithms) in &invaders {
            self.invade(point, (&path, &node), (*i, logarithms), doublings)?;
        }
        if invaders.is_empty() {
            let other =
                other.or_else(|| path.solver.null_direction(&node.cycle.orbit, &node.cycle.tangent))?;
            let moves = (other.parameter / node.cycle.units.parameter).abs() > 1e-4;
            let mut nodes = path.around(&Cycle { tangent: other, ..node.cycle }, 0.0, moves)?.to_vec();
            if self.is_known(&nodes[0]) || self.is_known(&nodes[2]) {
                return Some(());
            }
            let is_inside = |node: &Node| self.meets_box(&node.summary);
            if !is_inside(&nodes[2]) {
                nodes = nodes.into_iter().rev().map(Node::reversed).collect();
            }
            let start =
                (!is_inside(&nodes[0])).then(|| (nodes.remove(0), End::At(Kind::CycleBranchPoint).into()).1);
            let points = vec![(nodes.len() - 2, point)];
            if is_inside(&nodes[nodes.len() - 1]) {
                self.trace(Traced { points, ..Traced::new(path, nodes, doublings) }, start);
            }
        }
        Some(())
    }

    /// The branches on which the `i`-th variable is present, on each side of zero that the box reaches. Its `logarithms`
    /// along the cycle are known up to a constant.
    fn invade(
        &mut self,
        point: usize,
        (parent, node): (&CyclePath, &Node),
        (i, logarithms): (usize, &[f64]),
        doublings: usize,
    ) -> Option<()> {
        let ([low, high], orbit) = (self.family.bounds()[i], &node.cycle.orbit);
        for sign in [(1, high > 0.0), (-1, low < 0.0)].into_iter().filter(|own| own.1).map(|own| own.0) {
            if self.traced.iter().any(|branch| branch.touches(point) && branch.path.solver.chart.0[i] == sign)
            {
                continue;
            }
            let mut chart = parent.solver.chart.clone();
            chart.0[i] = sign;
            let mut path = self.path_like(parent, chart, &node.summary);
            let mut rise = orbit.since(orbit);
            rise.values[i..].iter_mut().step_by(orbit.dimension).for_each(|x| *x = 1.0);
            let first = [1e-5, 1e-7, 1e-10, 1e-14].into_iter().find_map(|share| {
                let (mut guess, level) = (orbit.clone(), libm::log(share * (high - low)));
                guess.values[i..]
                    .iter_mut()
                    .step_by(orbit.dimension)
                    .zip(logarithms)
                    .for_each(|(x, own)| *x = level + own);
                let cycle = path.solver.correct(&guess, &rise, 10)?;
                let is_near =
                    (cycle.orbit.parameter - orbit.parameter).abs() < 1e-4 * path.solver.parameter_unit;
                is_near.then(|| path.node(cycle))?.filter(|node| node.is_nearly_singular(0.05))
            })?;
            self.trace(
                Traced::new(path, vec![first], doublings),
                Some(Ending::at(Kind::CycleBranchPoint, point)),
            );
        }
        Some(())
    }

    /// Follows the branch of a cycle of another diagram, unless it is known.
    pub(super) fn start_from(&mut self, cycle: &Summary) {
        let Some((chart, orbit)) = cycle.orbit.as_deref() else { return };
        let sizes = cycle.sizes(&self.metric.widths);
        let unit = self.metric.units(&[&sizes[..], &[orbit.parameter]].concat())[sizes.len()];
        let mut guess = orbit.clone();
        // Rounding must not move it out of the range.
        guess.parameter +=
            1e-12 * (self.family.parameter_range().iter().sum::<f64>() - 2.0 * orbit.parameter);
        self.start_at(self.path(chart.clone(), &[&sizes[..], &[unit]].concat()), &guess, &|_| true);
    }

    /// Where a branch ends on a cycle that is not known yet, follows that one too.
    pub(super) fn start_at_parent(&mut self, index: usize, side: usize) {
        let branch = &self.traced[index];
        if !branch.ends[side].is_loose() {
            return;
        }
        let (tip, mut chart) = (branch.tip(side), branch.path.solver.chart.clone());
        let guess =
            match self.ends.sinking(&branch.path, tip).filter(|_| branch.ends[side].end == End::Vanishes) {
                Some(i) => {
                    chart.0[i] = 0;
                    let mut orbit = tip.cycle.orbit.clone();
                    orbit.values[i..].iter_mut().step_by(orbit.dimension).for_each(|x| *x = 0.0);
                    orbit
                }
                None if branch.ends[side].end == End::Vanishes => return,
                None => tip.cycle.orbit.part(2),
            };
        // A step aside keeps the start clear of the bifurcation.
        let (path, [low, high]) =
            (self.path_like(&branch.path, chart, &tip.summary), self.family.parameter_range());
        let inwards = (low.midpoint(high) - guess.parameter).signum() * path.solver.parameter_unit;
        for share in [1e-3, 1e-5, 0.0] {
            let moved = guess.moved(share * inwards, &guess.parameter_direction());
            if self.start_at(path.fresh(), &moved, &|_| true) {
                return;
            }
        }
    }

    /// Looks for cycles at these values of the parameter, and follows the new ones.
    pub(super) fn search(&mut self, places: &[f64]) {
        let ([low, high], count) = (self.family.parameter_range(), WINDOWS * self.depth.searches);
        let windows = (0..count).map(|k| low + (high - low) * (k as f64 + spread(k, 0)) / count as f64);
        let windows = windows.filter(|_| self.family.system.is_map).map(|place| (place, false));
        let mut has_wandered = false;
        for (place, is_thorough) in
            places.iter().map(|&place| (place, true)).chain(windows).collect::<Vec<_>>()
        {
            if !self.has_room() {
                break;
            }
            let limit = self.budget.narrow(SHARE_OF_A_SEARCH);
            if self.search_at(place, is_thorough) && (is_thorough || !has_wandered) {
                has_wandered = true;
                self.warn_at(place, Doubt::Wandering);
            }
            self.budget.restore(limit);
        }
    }

    /// Whether a trajectory kept moving without repeating itself.
    fn search_at(&mut self, parameter: f64, is_thorough: bool) -> bool {
        let (system, ranges) =
            (self.family.at(parameter), &self.family.ranges[..self.family.ranges.len() - 1]);
        let (hints, forcing, bounds) =
            (self.family.hint.as_slice(), self.family.forcing.as_ref(), self.family.bounds());
        let (is_free, mut sizes) = (forcing.is_none() && !system.is_map, Vec::new());
        let Guesses { orbits, wanders, work, .. } = if is_free {
            let equilibria = equilibria::find_with_effort(&system, ranges, 0.01).found;
            sizes = typical_sizes(ranges, &equilibria);
            Search::new(&system, ranges, &sizes, &equilibria, false).guesses(hints, parameter)
        } else {
            let strobe = Strobe { system: &system, forcing, bounds: &bounds, hints, parameter };
            if is_thorough {
                strobe.guesses(if self.depth.is_thorough { STARTS } else { FEWER_STARTS }, self.depth.periods)
            } else {
                strobe.guesses(2, 0)
            }
        };
        let longest = if system.is_map { self.depth.periods } else { 1 };
        for (chart, guess) in orbits {
            let is_fixed_point = guess.clock == Clock::Steps && guess.intervals() == 1;
            let is_alike =
                |branch: &Traced| branch.nodes.array_windows().any(|[a, b]| resembles(a, b, &chart, &guess));
            if is_fixed_point || (is_free && self.traced.iter().any(is_alike)) || !self.has_room() {
                continue;
            }
            if !is_free {
                sizes = sizes_within(chart.farthest(&guess), &self.metric.widths);
            }
            let parameter_unit = self.metric.units(&[&sizes[..], &[parameter]].concat())[sizes.len()];
            // Closed orbits around a centre are no limit cycles, and in space an unstable cycle that is found by chance
            // is one of the countless ones in a chaotic attractor. One in a coordinate plane attracts within it.
            let accepts = |summary: &Summary| {
                let is_short = !is_free && guess.period().round() as usize <= longest;
                let attracts_in_a_plane = !summary.absent().is_empty()
                    && summary.unstable_count(0.0) <= Some(summary.absent().len());
                is_short
                    || summary
                        .stable()
                        .is_some_and(|stable| stable || guess.is_planar() || attracts_in_a_plane)
            };
            self.start_at(self.path(chart, &[&sizes[..], &[parameter_unit]].concat()), &guess, &accepts);
        }
        // Charged last, so that a costly search still has its finds followed.
        self.budget.spend(work);
        wanders && system.independent().len() + usize::from(!is_free) * 2 > 2
    }

    /// Whether a traced branch runs through this cycle, or ends right beside it.
    pub(super) fn is_known(&mut self, node: &Node) -> bool {
        let [low, high] = self.family.parameter_range();
        let has_it = |branch: &mut Traced| {
            // The stretch between a branch's last cycle and the point that it ends at belongs to it too.
            let is_at = |side: usize| {
                let (tip, end) = (branch.tip(side), branch.ends[side].end);
                (tip.cycle.orbit.is_planar()
                    || !matches!(end, End::Range | End::At(Kind::CycleBranchPoint) | End::Vanishes))
                    && tip.summary.matches(&node.summary, 0.02)
                    && (tip.parameter() - node.parameter()).abs() < 1e-3 * (high - low)
            };
            is_at(0) || is_at(1) || branch.nodes.array_windows().any(|[a, b]| branch.path.passes(a, b, node))
        };
        let is_known = self.traced.iter_mut().any(has_it);
        self.traced.iter_mut().for_each(|branch| self.budget.spend(branch.path.take_work()));
        is_known
    }

    /// Follows the branch through a rough orbit both ways, unless it is known. False if there is no such cycle.
    fn start_at(&mut self, mut path: CyclePath, guess: &Orbit, accepts: &dyn Fn(&Summary) -> bool) -> bool {
        let start = path.solver.solve(guess).and_then(|cycle| path.node(cycle));
        self.budget.spend(path.take_work());
        let Some(start) = start else { return false };
        let ([low, high], orbit) = (self.family.parameter_range(), &start.cycle.orbit);
        let doublings = orbit.doublings(&start.cycle.units.variables);
        // Within a cascade, trajectories find the doublings that were left out on purpose.
        if (low..=high).contains(&start.parameter())
            && (orbit.clock != Clock::Steps || orbit.intervals() > 1)
            && doublings <= self.depth.doublings
            && self.meets_box(&start.summary)
            && accepts(&start.summary)
            && !self.is_known(&start)
            && self.has_room()
        {
            self.trace(Traced::new(path, vec![start], doublings), None);
        }
        true
    }
}

/// The doubled cycle so near its parent that it has had no bifurcation of its own.
fn first_doubled(path: &mut CyclePath, parent: &Cycle) -> Option<Node> {
    let (orbit, tangent) = (parent.orbit.doubled(), parent.tangent.doubled());
    // The equations of a map may be singular to the last bit.
    let direction = path.solver.null_direction(&orbit.moved(1e-10, &tangent), &tangent)?;
    let pace = orbit.moved(PROBE, &direction).asymmetry(&parent.units.variables) / PROBE;
    let at = |share: f64| {
        let cycle =
            path.solver.correct(&orbit.moved(share * DOUBLING_OFFSET / pace, &direction), &direction, 10)?;
        path.node(cycle)
    };
    [1.0, 0.1, 0.01, 1e-3].into_iter().filter_map(at).find(|node| node.is_nearly_singular(NEAR_ITS_PARENT))
}
