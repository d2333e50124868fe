//! The branches of equilibria, with their folds, branch points and Hopf points.
//!
//! The test functions are the real parts of the eigenvalues, in falling order. They vanish at every
//! bifurcation, multiple ones too, and never at a neutral saddle. For a map they are |μ|² − 1.

use super::branch_point::{self, Branching, Verdict};
use super::cycle_points::describe_orbit_of_map;
use super::{Branch, Diagram, End, Family, Hopf, Kind, Point, Sample, coincidences, corners};
use crate::dynamics::equilibria::{by_falling_growth, growth};
use crate::dynamics::flow::{Accuracy, Flow};
use crate::dynamics::maps::Map;
use crate::dynamics::normal_forms::Forms;
use crate::expr::{Tape, jacobian};
use crate::numerics::continuation::scan::{Crossing, Test, all_negative};
use crate::numerics::continuation::{
    self, Atlas, Finding, Implicit, Metric, Monitor, Node, Seeds, Space, Spot,
};
use crate::numerics::eigen::{self, Eigenvalue};
use crate::numerics::scalar::spread;
use crate::numerics::{Interval, Number};
use crate::warning::Doubt;

struct Spectrum<'a> {
    family: &'a Family,
    /// The right sides, then their Jacobian by the variables.
    bounds: Tape<Interval>,
    /// Where an eigenvalue jumps across zero.
    jumps: Vec<Vec<f64>>,
}

impl Spectrum<'_> {
    fn eigenvalues(&mut self, u: &[f64]) -> Option<Vec<Eigenvalue>> {
        let n = u.len() - 1;
        let around: Vec<_> = u.iter().map(|&x| Interval::around(x, 8.0 * f64::EPSILON * x.abs())).collect();
        let (rates, slopes) = self.bounds.run(&around).split_at(n);
        let found =
            rates.iter().all(|rate| rate.is_bounded()).then(|| eigen::enclose_roughly(slopes, n))??;
        Some(by_falling_growth(&self.family.system, found))
    }

    /// The first place of a stretch on which fast rates drown a slow eigenvalue in rounding, so that its sign is unknown.
    fn drowned_along<'b>(&mut self, branch: &'b continuation::Branch) -> Option<&'b [f64]> {
        /// A stretch has at least so many nodes, and there the eigenvalue is known to no more than this share of its size.
        const NODES: usize = 4;
        const BLUR: f64 = 1e-6;
        let (is_map, [low, high]) = (self.family.system.is_map, self.family.parameter_range());
        let is_drowned = |own: &Eigenvalue| {
            let (growth, size) = (growth(is_map, own), libm::hypot(own.re.middle(), own.im.middle()));
            size > 0.0 && growth.middle().abs() <= 2.0 * growth.width() && growth.width() > BLUR * size
        };
        let mut is_in_doubt = |node: &Node| {
            node.tests.iter().any(|test| test.value.abs() <= test.noise)
                && self.eigenvalues(&node.spot.u).is_some_and(|all| all.iter().any(is_drowned))
        };
        let is_long = |nodes: &[Node]| {
            let [first, last] = [0, NODES - 1].map(|k| nodes[k].spot.u.last().copied().unwrap_or_default());
            (last - first).abs() > 1e-3 * (high - low)
        };
        let mut stretches = branch.nodes.windows(NODES).filter(|nodes| is_long(nodes));
        stretches.find(|nodes| nodes.iter().all(&mut is_in_doubt)).map(|nodes| &nodes[0].spot.u[..])
    }

    /// Whether the slopes are unbounded at a corner beside `u`, as those of `sqrt(max(0, x))` are. The tests then mean nothing.
    fn is_singular_corner(&mut self, u: &[f64], metric: &Metric) -> bool {
        let (system, units) = (&self.family.system, metric.units(u));
        let around: Vec<_> =
            u.iter().zip(units).map(|(&x, unit)| Interval::around(x, corners::NEAR * unit)).collect();
        let seams: Vec<_> = system.rates.iter().flat_map(|rate| rate.seams()).collect();
        let is_corner = || {
            system
                .numbers
                .interval_tape(&seams, &self.family.unknowns())
                .run(&around)
                .iter()
                .any(|seam| seam.contains(0.0))
        };
        !self.bounds.run(&around).iter().all(|entry| entry.is_bounded()) && is_corner()
    }
}

impl Monitor for Spectrum<'_> {
    type Event = Point;

    fn tests(&mut self, spot: &Spot) -> Option<Vec<Test>> {
        Some(
            self.eigenvalues(&spot.u)?
                .iter()
                .map(|e| growth(self.family.system.is_map, e))
                .map(|growth| Test { value: growth.middle(), noise: 2.0 * growth.width() })
                .collect(),
        )
    }

    fn may_hide_events(&mut self, nodes: [&Node; 3]) -> bool {
        nodes[0].tests.len() > 2
            && !self.family.system.is_map
            && coincidences::may_swap(nodes, |u| self.eigenvalues(u))
    }

    fn explain(
        &mut self,
        curve: &mut Implicit,
        [a, b]: [&Node; 2],
        k: usize,
        crossing: &Crossing<Node>,
    ) -> Finding<Point> {
        let (spot, n) = (&crossing.node.spot, a.tests.len());
        let Some(mut eigenvalues) = self.eigenvalues(&spot.u) else { return Finding::Nothing };
        // Eigenvalues that cross together come in any order, so each test takes its own by their frequencies.
        let slack = 1e-9 * (a.tests[k].value - b.tests[k].value).abs();
        let is_critical = |test: &Test| test.value.abs() <= slack + test.noise;
        let crosses = |i: usize| {
            is_critical(&crossing.node.tests[i]) && (a.tests[i].value < 0.0) != (b.tests[i].value < 0.0)
        };
        if let Some((first, last)) = (0..n).find(|&i| crosses(i)).zip((0..n).rfind(|&i| crosses(i))) {
            let key = |own: &Eigenvalue| libm::atan2(own.im.middle(), 1.0) + 1e-6 * own.re.middle();
            eigenvalues[first..=last].sort_by(|a, b| key(b).total_cmp(&key(a)));
        }
        let eigenvalue = eigenvalues[k];
        let (mut place, length) =
            (curve.located([a, b], crossing), curve.metric.distance(&a.spot.u, &b.spot.u));
        let (mut point, is_zero) =
            (Point::new(Kind::Fold, place.remove(n), place), crossing.is_zero([a, b], k));
        let turns = (a.spot.tangent[n] < 0.0) != (b.spot.tangent[n] < 0.0);
        let system = &self.family.system;
        // The pair's other half crosses at the same point.
        if is_zero && !eigenvalue.is_real() && eigenvalue.im.middle() < 0.0 {
            return Finding::Nothing;
        }
        if is_zero && system.is_map && (!eigenvalue.is_real() || eigenvalue.re.middle() < 0.0) {
            point.kind = if eigenvalue.is_real() { Kind::PeriodDoubling } else { Kind::Torus };
            let fixed = Map::new(system, self.family.parameter).periodic(
                &spot.u[..n],
                spot.u[n],
                1,
                &curve.metric.widths,
            );
            point.cycle =
                fixed.map(|orbit| orbit.summary(&point.state.iter().map(Number::error).collect::<Vec<_>>()));
            let rank = self.eigenvalues(&spot.u).and_then(|all| {
                all.iter().position(|own| own.re == eigenvalue.re && own.im == eigenvalue.im)
            });
            describe_orbit_of_map(
                self.family,
                &curve.metric,
                &mut point,
                &[spot.u[..n].to_vec()],
                rank.unwrap_or(k),
            );
            return Finding::Event { event: point, at: None, branches: false };
        }
        if is_zero && !eigenvalue.is_real() {
            let mut forms = Forms::new(system, &self.family.unknowns(), 3);
            (point.kind, point.hopf) = (Kind::Hopf, Hopf::at(&mut forms, &spot.u, eigenvalue.im.middle()));
            return Finding::Event { event: point, at: None, branches: false };
        }
        if is_zero && turns {
            return Finding::Event { event: point, at: None, branches: false };
        }
        if turns && let Some(corner) = corners::corner_near(self.family, &curve.metric, &spot.u) {
            let at = corner.iter().map(|x| x.value).collect();
            return Finding::Event { event: corners::fold_at(corner), at: Some(at), branches: false };
        }
        point.kind = Kind::BranchPoint;
        if is_zero && branch_point::meets_another_factor(self.family, curve, [&a.spot.u, &b.spot.u]) {
            return Finding::Event { event: point, at: None, branches: false };
        }
        match branch_point::refine(self.family, curve, spot, length) {
            Verdict::Crossing(mut place) => {
                let at = place.iter().map(|x| x.value).collect();
                (point.parameter, point.state) = (place.remove(n), place);
                Finding::Event { event: point, at: Some(at), branches: true }
            }
            Verdict::NearMiss => Finding::Jump,
            Verdict::Degenerate if is_zero => Finding::Event { event: point, at: None, branches: true },
            Verdict::Degenerate if length > 1e-7 => Finding::Jump,
            Verdict::Degenerate => {
                self.jumps.push(spot.u.clone());
                Finding::Nothing
            }
        }
    }
}

pub(super) fn trace(family: &Family) -> (Diagram, Metric) {
    let (system, unknowns) = (&family.system, family.unknowns());
    let space = Space {
        equations: &system.resting(),
        unknowns: &unknowns,
        numbers: &system.numbers,
        ranges: &family.ranges,
    };
    let (mut seeds, n) = (space.seeds(), system.variables.len());
    let mut diagram = Diagram::default();
    if seeds.slices_incomplete {
        add_guessed_seeds(family, space, &mut seeds);
        diagram.warnings.add(Doubt::MissedBranches);
    } else if seeds.turns_incomplete {
        diagram.warnings.add(Doubt::SmallIsolas);
    }
    let mut metric = space.metric(&seeds);
    metric.floors[n] = metric.floors[n].clamp(1e-6 * metric.widths[n], 0.1 * metric.widths[n]);
    let outputs = [&system.rates[..], &jacobian(&system.rates, &system.variables)].concat();
    let mut spectrum =
        Spectrum { family, bounds: system.numbers.interval_tape(&outputs, &unknowns), jumps: Vec::new() };
    let atlas = Atlas::trace(space, &seeds, metric.clone(), &mut spectrum);
    diagram.warnings.extend(atlas.is_cut_short.then_some(Doubt::TooManyBranches));
    diagram.branches = atlas.branches.iter().map(|branch| describe(branch, n)).collect();
    for u in atlas.branches.iter().filter_map(|branch| spectrum.drowned_along(branch)) {
        diagram.warnings.add(Doubt::DrownedEigenvalue.at(family.place(u[n])));
    }
    // The arms of a pitchfork turn at its branch point, where rounding can feign a fold.
    let crossings: Vec<_> =
        atlas.events.iter().filter(|point| point.kind == Kind::BranchPoint).map(Point::place).collect();
    let of_a_flow = atlas.branches.iter().filter(|_| !system.is_map);
    let hidden: Vec<_> = of_a_flow
        .flat_map(|branch| coincidences::in_gaps(family, &metric, branch, |u| spectrum.eigenvalues(u)))
        .collect();
    for point in atlas.events.into_iter().chain(hidden).chain(corners::join(family, &metric, &mut diagram)) {
        let place = point.place();
        // Continuation passes a blunt corner without stalling.
        let corner =
            (point.kind == Kind::Fold).then(|| corners::corner_near(family, &metric, &place)).flatten();
        let point = corner.map_or(point, corners::fold_at);
        let is_at = |crossing: &Vec<f64>| {
            metric.distance(crossing, &place) < 1e-3
                && (crossing[n] - place[n]).abs() <= 1e-10 * metric.widths[n] + 4.0 * point.parameter.error()
        };
        if point.is_smooth && spectrum.is_singular_corner(&place, &metric) {
            spectrum.jumps.push(place);
        } else if point.kind != Kind::Fold || !crossings.iter().any(is_at) {
            diagram.add_point(point, &metric);
        }
    }
    let mut classifier = None;
    for point in diagram.points.iter_mut().filter(|point| point.kind == Kind::BranchPoint) {
        let place = point.state.iter().chain([&point.parameter]);
        let error = place.zip(&metric.widths).map(|(x, width)| x.error() / width).fold(0.0, f64::max);
        let classifier = classifier
            .get_or_insert_with(|| branch_point::Classifier::new(&family.system, &family.unknowns()));
        let branching = classifier.branching(&point.place(), error, &metric.widths);
        point.branching = Some(branching.unwrap_or(Branching::Degenerate));
    }
    branch_point::merge_twins(&mut diagram.points, &metric.widths);
    for u in spectrum.jumps {
        if !diagram
            .points
            .iter()
            .any(|point| !point.is_smooth && metric.distance(&point.place(), &u) < corners::NEAR)
        {
            diagram.warnings.add(Doubt::EigenvalueJumps.at(family.place(u[n])));
        }
    }
    (diagram, metric)
}

fn describe(branch: &continuation::Branch, n: usize) -> Branch {
    let sample = |node: &Node| Sample {
        parameter: node.spot.u[n],
        state: node.spot.u[..n].to_vec(),
        stable: all_negative(&node.tests).filter(|_| !node.is_special),
        cycle: None,
    };
    Branch {
        of_cycles: false,
        doublings: 0,
        samples: branch.nodes.iter().map(sample).collect(),
        ends: branch.ends.map(|end| End::of_branch(end, n)),
    }
}

/// Where the interval search gives up, as with many variables, Newton's method from scattered points
/// and from the ends of trajectories still finds most branches.
fn add_guessed_seeds(family: &Family, space: Space, seeds: &mut Seeds) {
    let (bounds, n) = (space.bounds(), family.system.variables.len());
    let scattered = |k: usize| {
        (0..=n).map(|i| bounds[i][0] + spread(k, i) * (bounds[i][1] - bounds[i][0])).collect::<Vec<_>>()
    };
    let mut guesses: Vec<_> = (0..60).map(scattered).collect();
    for (k, guess) in guesses.iter_mut().enumerate().take(24) {
        // Equal values suit models of many like parts.
        (0..n)
            .filter(|_| k % 3 == 1)
            .for_each(|i| guess[i] = bounds[i][0] + spread(k, 0) * (bounds[i][1] - bounds[i][0]));
        if let Some(hint) = family.hint.as_ref().filter(|_| k % 3 == 0) {
            guess[..n].copy_from_slice(hint);
        }
        if k % 2 == 0 {
            let mut flow = Flow::new(
                &family.at(guess[n]),
                Accuracy { relative: 1e-6, absolute: None, most_steps: 1000 },
            );
            let state = flow.run_unobserved(&guess[..n], [0.0, 1e9], None).state;
            guess[..n].copy_from_slice(&state);
        }
    }
    let widths: Vec<_> = bounds.iter().map(|[low, high]| high - low).collect();
    for (index, equations) in seeds.systems.iter().enumerate() {
        let mut curve = space.curve(equations, &Metric { floors: widths.clone(), widths: widths.clone() });
        seeds.points.extend(guesses.iter().filter_map(|guess| Some((index, curve.approach(guess)?))));
    }
}
