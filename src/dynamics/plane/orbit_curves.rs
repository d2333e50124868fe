//! Finding the curves of bifurcations of orbits: from the special points of equilibria, from diagrams along lines of the
//! plane, and from the special points of the curves themselves.

use std::collections::VecDeque;

use super::connections::Connections;
use super::critical_cycles::CriticalCycles;
use super::track::{Half, Node, Station, Track, Walk};
use super::{Curve, CurveKind, End, Kind, Line, Plane, Point, Survey, normal_form_starts, parameters_of};
use crate::dynamics::cycles::{Chart, Clock, Connector, Solver, Summary};
use crate::dynamics::diagram::{self, Depth};
use crate::dynamics::effort::Budget;
use crate::numerics::Number;
use crate::numerics::continuation::Metric;
use crate::numerics::polyline::{distance_to_line, distance_to_segment};
use crate::numerics::scalar::spread;
use crate::warning::{Doubt, Subject, Warning};

/// In each direction. The first and last run just inside the edges, where equations are often singular.
const LINES: usize = 5;
const EDGE: f64 = 0.001_37;
/// Shares of the work that is left: for all lines together, and for one direction of one curve.
const SHARE_OF_THE_LINES: f64 = 0.45;
const SHARE_OF_A_CURVE: f64 = 0.3;
const MOST_CURVES: usize = 60;
/// A point this near to a curve with its period lies on it, in units of the plane's sides.
const SAME: f64 = 4e-4;

/// A bifurcation of a diagram along a line.
struct Seed {
    kind: CurveKind,
    point: diagram::Point,
    parameters: [f64; 2],
    /// The index of the parameter along the line.
    varied: usize,
}

impl Seed {
    fn period(&self) -> f64 {
        self.point
            .cycle
            .as_ref()
            .filter(|_| self.kind != CurveKind::Homoclinic)
            .map_or(f64::INFINITY, |own| own.period.value)
    }
}

struct Tracer<'a> {
    survey: &'a Survey,
    metric: &'a Metric,
    plane: &'a mut Plane,
    budget: Budget,
    /// Special points of cycles, through which a curve of another kind passes.
    junctions: VecDeque<(Kind, Node, Solver, usize)>,
    count: usize,
}

/// Without cycles, only the doublings and tori of a map's fixed points are followed.
pub(super) fn add(survey: &Survey, metric: &Metric, plane: &mut Plane, with_cycles: bool) {
    let mut tracer = Tracer {
        survey,
        metric,
        plane,
        budget: survey.effort.budget(),
        junctions: VecDeque::new(),
        count: 0,
    };
    let origins: Vec<_> =
        tracer.plane.points.iter().filter(|_| with_cycles && !survey.system.is_map).cloned().collect();
    let unstarted: Vec<_> = origins.iter().rev().filter(|origin| !tracer.leave(origin)).collect();
    let mut seeds = tracer.survey_lines(with_cycles, &origins);
    // Attractors first, and among those the simplest.
    let rank = |seed: &Seed| {
        let is_simple = seed.point.bounds_an_attractor() || seed.kind == CurveKind::Homoclinic;
        (
            seed.point.doublings,
            !is_simple,
            if seed.period().is_finite() { seed.period().to_bits() } else { 0 },
        )
    };
    seeds.sort_by_key(rank);
    let failed: Vec<_> = seeds.iter().filter(|seed| !tracer.start_at(seed)).collect();
    for seed in failed.into_iter().filter(|seed| !tracer.is_drawn(seed)).collect::<Vec<_>>() {
        tracer
            .plane
            .warnings
            .add(Doubt::CurveNotFollowed.at(survey.place(&seed.parameters)).about(seed.kind.subject()));
    }
    for origin in unstarted.into_iter().filter(|origin| !tracer.is_reached(origin)).collect::<Vec<_>>() {
        let subject =
            if origin.kind == Kind::GeneralizedHopf { Subject::CycleFold } else { Subject::Homoclinic };
        let warning = Doubt::CurveNotStarted.at(survey.place(&origin.values()));
        tracer.plane.warnings.add(warning.about(subject).naming(origin.kind.name()));
    }
}

impl Tracer<'_> {
    fn has_room(&mut self) -> bool {
        let has_room = !self.budget.is_spent()
            && (self.count as f64) < MOST_CURVES as f64 * self.survey.effort.factor.max(1.0);
        self.plane
            .warnings
            .extend((!has_room).then(|| Warning::from(Doubt::TooManyCurves).about(Subject::Cycles)));
        has_room
    }

    /// Whether a curve of orbits ends at this point.
    fn is_reached(&self, origin: &Point) -> bool {
        let ends_there =
            |curve: &Curve| [curve.places.first(), curve.places.last()].contains(&Some(&origin.values()));
        self.plane.curves.iter().any(|curve| !curve.periods.is_empty() && ends_there(curve))
    }

    fn is_known(&self, kind: CurveKind, place: &[f64], period: f64) -> bool {
        let at = self.survey.in_unit(place);
        let passes = |curve: &Curve| {
            let segments = curve.places.array_windows().zip(curve.periods.array_windows());
            segments.into_iter().any(|([a, b], [first, last])| {
                (0.995 * first.min(*last)..=1.005 * first.max(*last)).contains(&period)
                    && distance_to_segment(at, self.survey.in_unit(a), self.survey.in_unit(b)) < SAME
            })
        };
        self.plane.curves.iter().any(|curve| curve.kind == kind && passes(curve))
    }

    /// Whether a curve shows this seed's own. That of a loop may run into one of folds or branch points, closer than any
    /// picture can tell.
    fn is_drawn(&self, seed: &Seed) -> bool {
        const HUGGING: f64 = 1e-6;
        let at = self.survey.in_unit(&seed.parameters);
        let is_hugged = |curve: &Curve| {
            let line: Vec<_> = curve.places.iter().map(|place| self.survey.in_unit(place)).collect();
            seed.kind == CurveKind::Homoclinic
                && curve.kind < CurveKind::Hopf
                && distance_to_line(at, &line) < HUGGING
        };
        self.is_known(seed.kind, &seed.parameters, seed.period()) || self.plane.curves.iter().any(is_hugged)
    }

    /// Follows the curve that a normal form predicts at this point. False if there is one that cannot be started.
    fn leave(&mut self, origin: &Point) -> bool {
        if self.is_reached(origin) {
            return true;
        }
        let (survey, metric) = (self.survey, self.metric);
        let started: Option<(Box<dyn Track>, _, _)> = match origin.kind {
            Kind::GeneralizedHopf => normal_form_starts::fold_of_cycles(survey, metric, origin)
                .map(|(track, node)| (Box::new(track) as _, node, CurveKind::CycleFold)),
            Kind::BogdanovTakens => normal_form_starts::saddle_loop(survey, metric, origin)
                .map(|(track, node)| (Box::new(track) as _, node, CurveKind::Homoclinic)),
            _ => return true,
        };
        let Some((mut track, node, kind)) = started else { return false };
        let start = Half {
            stations: vec![Station::at(origin.values(), node.period)],
            points: Vec::new(),
            end: End::At(origin.kind),
        };
        if self.has_room() && survey.holds(&node.place) {
            self.trace(track.as_mut(), kind, node, Some(start), 0);
        }
        true
    }

    /// Diagrams along a grid of lines, and along short ones beside the points at which a curve of orbits is still due.
    fn survey_lines(&mut self, with_cycles: bool, origins: &[Point]) -> Vec<Seed> {
        /// A short line passes so far from its point, and reaches so far to each side, as shares of the ranges.
        const BESIDE: [f64; 2] = [0.004, 0.05];
        let (survey, effort) = (self.survey, &self.survey.effort);
        let (bounds, count) = (parameters_of(&survey.bounds()), effort.more(LINES));
        let share = |varied: usize, k: usize| {
            ((k as f64 + 0.1 * (spread(k, varied) - 0.5)) / (count - 1) as f64).clamp(EDGE, 1.0 - EDGE)
        };
        let mut lines: Vec<_> =
            (0..count).flat_map(|k| [0, 1].map(|varied| (varied, share(varied, k), [0.0, 1.0]))).collect();
        let is_due = |origin: &&Point| {
            !matches!(origin.kind, Kind::Cusp | Kind::SaddleNodeLoop) && !self.is_reached(origin)
        };
        for at in origins.iter().filter(is_due).take(LINES).map(|origin| survey.in_unit(&origin.values())) {
            let short = |varied: usize, side: f64| {
                (
                    varied,
                    at[1 - varied] + side * BESIDE[0],
                    [-1.0, 1.0].map(|own| (at[varied] + own * BESIDE[1]).clamp(0.0, 1.0)),
                )
            };
            lines.extend(
                [short(0, -1.0), short(0, 1.0)].into_iter().filter(|line| (0.0..1.0).contains(&line.1)),
            );
        }
        let is_free = survey.forcing.is_none() && !survey.system.is_map;
        let doublings = effort.deeper(if is_free { 1 } else { 2 });
        let depth =
            Depth { searches: effort.more(4), doublings, periods: effort.deeper(4), is_thorough: false };
        let (mut seeds, whole) = (Vec::new(), self.budget.narrow(SHARE_OF_THE_LINES));
        for (index, &(varied, share, span)) in lines.iter().enumerate() {
            let value = |k: usize, share: f64| bounds[k][0] + share * (bounds[k][1] - bounds[k][0]);
            let (other, n) = (value(1 - varied, share), survey.dimension());
            let mut family = survey.slice(varied, other);
            if span != [0.0, 1.0] {
                family.ranges[n] = span.map(|end| Number::double(value(varied, end)));
            }
            // Most lines need less than their share, so each may take more.
            let limit = self.budget.narrow((1.7 / (lines.len() - index) as f64).min(1.0));
            let diagram = family.diagram_within(with_cycles.then_some(depth), &mut self.budget);
            self.budget.restore(limit);
            if let Some(warning) = diagram
                .doubt_about(diagram::Kind::CycleFold)
                .filter(|own| own.subject == Some(Subject::Cycles))
            {
                let line = survey.slice(1 - varied, 0.0).place(other);
                self.plane
                    .warnings
                    .add(Doubt::MissedCycleCurves.at(line).about(Subject::Cycles).because_of(warning));
            }
            let seed = |point: &diagram::Point| {
                let parameters = [0, 1].map(|k| if k == varied { point.parameter.value } else { other });
                let laps = point.cycle.as_ref()?.orbit.as_deref()?.1.period();
                (is_free || laps.round() as usize <= depth.periods).then_some(())?;
                Some(Seed { kind: CurveKind::through(point.kind)?, point: point.clone(), parameters, varied })
            };
            seeds.extend(diagram.points.iter().filter_map(seed));
            self.plane.lines.push(Line { varied, other, diagram });
        }
        self.budget.restore(whole);
        seeds
    }

    /// False if its curve is new and cannot be started.
    fn start_at(&mut self, seed: &Seed) -> bool {
        if self.is_known(seed.kind, &seed.parameters, seed.period()) || !self.has_room() {
            return true;
        }
        let Some(cycle) = &seed.point.cycle else { return false };
        let started = match seed.kind {
            CurveKind::Homoclinic => {
                self.connection(seed, cycle).map(|(track, node)| (Box::new(track) as Box<dyn Track>, node))
            }
            _ => self.critical(seed, cycle).map(|(track, node)| (Box::new(track) as _, node)),
        };
        let Some((mut track, node)) =
            started.filter(|(_, node)| self.survey.apart(&node.place, &seed.parameters) < SAME)
        else {
            return false;
        };
        self.trace(track.as_mut(), seed.kind, node, None, seed.point.doublings);
        while let Some((kind, node, solver, doublings)) = self.junctions.pop_front() {
            kind.curves_through().iter().for_each(|&kind| _ = self.cross(kind, &node, &solver, doublings));
        }
        true
    }

    /// The direction of the parameter that a line holds.
    fn held(&self, seed: &Seed) -> [f64; 2] {
        let widths = parameters_of(&self.metric.widths);
        [0, 1].map(|k| if k == seed.varied { 0.0 } else { widths[k] })
    }

    fn critical(&mut self, seed: &Seed, cycle: &Summary) -> Option<(CriticalCycles, Node)> {
        let (chart, mut orbit) = cycle.orbit.as_deref()?.clone();
        (orbit.parameter, orbit.others) = (seed.parameters[0], vec![seed.parameters[1]]);
        let mut solver = self.survey.solver(chart, &cycle.sizes(&self.metric.widths));
        if seed.kind == CurveKind::CycleBranchPoint {
            // Other branch points come from a symmetry, and have no regular system here.
            let absent = Some(cycle.absent()).filter(|absent| !absent.is_empty())?;
            solver = solver.without(&absent, orbit.period());
        }
        // The diagram's mesh was halved for its errors.
        if let Some(mesh) = solver.better_mesh(&orbit) {
            orbit = orbit.on_mesh(&mesh);
        }
        let held = orbit.plane_direction(self.held(seed));
        let across = solver.branch_direction(&orbit, &held)?;
        let mut track = CriticalCycles::new(solver, seed.kind, self.survey.state_bounds());
        let node = track.start(&orbit, [&held, &across], libm::cos(seed.point.angle.unwrap_or(0.0)));
        self.budget.spend(track.solver().take_work());
        Some((track, node?))
    }

    fn connection(&mut self, seed: &Seed, cycle: &Summary) -> Option<(Connections, Node)> {
        let ((chart, mut orbit), sizes) = (cycle.orbit.as_deref()?.clone(), cycle.sizes(&self.metric.widths));
        (orbit.parameter, orbit.others) = (seed.parameters[0], vec![seed.parameters[1]]);
        let passages = self.survey.solver(Chart(vec![0; sizes.len()]), &sizes).passages(&chart, &orbit);
        Connector::legs(&chart, &orbit, &passages, seed.parameters[1]).into_iter().find_map(
            |(chart, guess)| {
                let connector = Connector::new(self.survey.solver(chart, &sizes), &guess)?;
                let mut track = Connections { connector, bounds: self.survey.state_bounds() };
                let cycle = track.connector.settle(&guess, &self.held(seed));
                self.budget.spend(track.solver().take_work());
                let node = track.node(cycle?)?;
                Some((track, node))
            },
        )
    }

    /// Follows the curve of this kind through a special point of another, from a little way beside it.
    fn cross(&mut self, kind: CurveKind, at: &Node, solver: &Solver, doublings: usize) -> Option<()> {
        const ASIDE: f64 = 2e-3;
        let is_of_fixed_points =
            at.cycle.orbit.clock == Clock::Steps && at.period == 1.0 && kind == CurveKind::CycleFold;
        (!is_of_fixed_points && !self.is_known(kind, &at.place, at.period) && self.has_room())
            .then_some(())?;
        let (mut track, across) =
            (CriticalCycles::new(solver.clone(), kind, self.survey.state_bounds()), at.across.as_ref()?);
        let pair = at
            .multipliers
            .iter()
            .filter(|own| own.log_modulus.abs() < 0.05)
            .min_by_key(|own| own.is_real())?;
        // The two curves may touch in the plane, but they cross on the surface of orbits.
        let first = track.start(&at.cycle.orbit, [across, &at.cycle.tangent], libm::cos(pair.angle));
        let node = first.and_then(|first| {
            let (orbit, tangent) = (&first.cycle.orbit, &first.cycle.tangent);
            let beside =
                [ASIDE, -ASIDE].map(|offset| track.correct(&orbit.moved(offset, tangent), tangent, &first));
            beside.into_iter().flatten().find(|node| track.admits(node) && self.survey.holds(&node.place))
        });
        match node {
            Some(node) => self.trace(&mut track, kind, node, None, doublings),
            None => self
                .plane
                .warnings
                .add(Doubt::CurveNotFollowed.at(self.survey.place(&at.place)).about(kind.subject())),
        }
        Some(())
    }

    fn walk(&mut self, track: &mut dyn Track, kind: CurveKind, start: Node, doublings: usize) -> Half {
        let is_loose = |curve: &Curve, side: usize| {
            curve.kind == kind && curve.ends[side] == End::Like(diagram::End::WorkLimit)
        };
        let tip = |curve: &Curve, side: usize| {
            let index = side * (curve.places.len() - 1);
            Station::at(curve.places[index].clone(), curve.periods[index])
        };
        let tips = self.plane.curves.iter().flat_map(|curve| {
            (0..2).filter(move |&side| is_loose(curve, side)).map(move |side| tip(curve, side))
        });
        let loose = &tips.collect::<Vec<_>>();
        let limit = self.budget.narrow(SHARE_OF_A_CURVE);
        let mut half =
            Walk { track, survey: self.survey, known: &self.plane.points, loose, budget: &mut self.budget }
                .follow(start);
        self.budget.restore(limit);
        for (curve, side) in (0..self.plane.curves.len())
            .flat_map(|index| [(index, 0), (index, 1)])
            .filter(|_| half.end == End::Joined)
        {
            let curve = &mut self.plane.curves[curve];
            if is_loose(curve, side)
                && half.stations.last().is_some_and(|last| last.place == tip(curve, side).place)
            {
                curve.ends[side] = End::Joined;
            }
        }
        for (point, node) in half.points.drain(..) {
            let is_minor =
                doublings > 0 || (node.cycle.orbit.clock != Clock::Free && node.cycle.orbit.period() > 1.5);
            self.junctions.push_back((point.kind, node, track.solver().clone(), doublings));
            self.plane.add_orbit_point(Point { is_minor, ..point }, self.survey);
        }
        half
    }

    /// Follows a curve forwards and, unless the part `behind` is given, backwards too.
    fn trace(
        &mut self,
        track: &mut dyn Track,
        kind: CurveKind,
        start: Node,
        behind: Option<Half>,
        doublings: usize,
    ) {
        let heteroclinic =
            kind == CurveKind::Homoclinic && start.cycle.orbit.others.len() > 1 + start.cycle.orbit.dimension;
        let ahead = self.walk(track, kind, start.clone(), doublings);
        let behind = behind.unwrap_or_else(|| match ahead.end {
            End::Like(diagram::End::Closed) => {
                Half { stations: Vec::new(), points: Vec::new(), end: ahead.end }
            }
            _ => {
                let mut half = self.walk(track, kind, start.reversed(), doublings);
                half.stations.remove(0);
                half
            }
        });
        let stations: Vec<_> = behind.stations.into_iter().rev().chain(ahead.stations).collect();
        self.count += 1;
        for ([from, to], is_supercritical) in
            pieces(&stations).into_iter().filter(|([from, to], _)| from < to)
        {
            let own = &stations[from..=to];
            let inner = |index: usize| stations[index].point.map_or(End::Degenerate, End::At);
            let ends = [
                if from == 0 { behind.end } else { inner(from) },
                if to + 1 == stations.len() { ahead.end } else { inner(to) },
            ];
            self.plane.curves.push(Curve {
                is_supercritical,
                periods: own.iter().map(|station| station.period).collect(),
                turns: own.iter().filter_map(|station| station.turn.clone()).collect(),
                heteroclinic,
                doublings,
                ..Curve::new(kind, own.iter().map(|station| station.place.clone()).collect(), ends)
            });
        }
    }
}

/// The stretches of one criticality, each by the indices of its first and last station.
fn pieces(stations: &[Station]) -> Vec<([usize; 2], Option<bool>)> {
    let known: Vec<_> =
        stations.iter().enumerate().filter_map(|(index, own)| Some((index, own.is_supercritical?))).collect();
    let (mut pieces, mut from) = (Vec::new(), 0);
    for &[(before, criticality), (after, _)] in known.array_windows().filter(|[a, b]| a.1 != b.1) {
        let cut = (before..after).find(|&index| stations[index].point.is_some()).unwrap_or(after);
        pieces.push(([std::mem::replace(&mut from, cut), cut], Some(criticality)));
    }
    pieces.push(([from, stations.len() - 1], known.last().map(|last| last.1)));
    pieces
}
