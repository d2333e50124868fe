//! Trajectories for a portrait, and their even spacing (after Jobard and Lefer, *Creating evenly-spaced
//! streamlines of arbitrary density*). Lengths are in units of the window's sides.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::Line;
use crate::dynamics::equilibria::{Equilibrium, Kind};
use crate::dynamics::flow::{Accuracy, Flow, Outcome, time_scale};
use crate::model::System;
use crate::numerics::graph::sample;
use crate::numerics::polyline::{Point, Window, along, distance, distance_to_line};
use crate::warning::{Doubt, Warning};

/// A new trajectory starts this far from all others, and ends when it comes within `CLOSEST` of one.
const SPACING: f64 = 0.115;
const CLOSEST: f64 = 0.03;
/// The distance between the points that stand for a line.
const GRAIN: f64 = 0.005;
const CELLS: usize = 25;
const MOST_STEPS: usize = 20_000;

/// Points in the unit square, by cell.
struct Cloud(Vec<Vec<Point>>);

impl Cloud {
    fn new() -> Self {
        Self(vec![Vec::new(); CELLS * CELLS])
    }

    fn cell(x: f64) -> usize {
        ((x * CELLS as f64) as usize).min(CELLS - 1)
    }

    fn add(&mut self, point: Point) {
        self.0[Self::cell(point[1]) * CELLS + Self::cell(point[0])].push(point);
    }

    fn has_within(&self, point: Point, reach: f64) -> bool {
        let [columns, rows] = point.map(|x| Self::cell(x - reach)..=Self::cell(x + reach));
        let mut cells = rows.flat_map(|row| columns.clone().map(move |column| row * CELLS + column));
        cells.any(|cell| self.0[cell].iter().any(|&other| distance(point, other) < reach))
    }
}

/// What the first two variables show.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Surface {
    Plane,
    /// The upper half of the unit sphere.
    Sphere,
    /// A space of more dimensions, in which orbits may seem to meet.
    Projection,
}

/// An equilibrium, where the picture has it.
pub(super) struct Stop {
    place: Point,
    /// How near an orbit counts as taken in, backwards in time and forwards; zero if none is.
    reaches: [f64; 2],
    is_centre: bool,
}

impl Stop {
    pub fn new(equilibrium: &Equilibrium, place: Point) -> Self {
        // Orbits crawl into a degenerate equilibrium, and its mark hides their last stretch.
        let reach = if equilibrium.shape.is_some() { 8e-3 } else { 1e-3 };
        let reaches = [-1.0, 1.0]
            .map(|direction| if equilibrium.captures([0.0, 7.0], direction) { reach } else { 0.0 });
        Self { place, reaches, is_centre: equilibrium.kind == Kind::Center }
    }
}

/// Notices when a line runs so close to its own last turn, or to a cycle, that more turns would only paint a band.
#[derive(Default)]
struct Winding {
    /// Points of the line, with its length up to each.
    trail: Vec<(Point, f64)>,
    /// The length and the number of points at which the present contact began.
    contact: Option<(f64, usize)>,
    /// The angle through which the line has turned.
    turning: f64,
    /// The number of points to keep, once it has closed in.
    cut: Option<usize>,
}

impl Winding {
    fn has_closed_in(&mut self, point: Point, length: f64, count: usize, cycles: &[Line]) -> bool {
        const TOUCHING: f64 = 0.011;
        if self.trail.last().is_some_and(|&(_, at)| length - at < GRAIN) {
            return false;
        }
        if let [.., (a, _), (b, _)] = self.trail[..] {
            let (old, new) = ([b[0] - a[0], b[1] - a[1]], [point[0] - b[0], point[1] - b[1]]);
            self.turning += libm::atan2(old[0] * new[1] - old[1] * new[0], old[0] * new[0] + old[1] * new[1]);
        }
        let earlier = self
            .trail
            .iter()
            .rev()
            .find(|&&(other, at)| length - at > 10.0 * TOUCHING && distance(point, other) < TOUCHING);
        let on_cycle = || cycles.iter().any(|cycle| distance_to_line(point, cycle) < 2e-3).then_some(1.0);
        // A whole turn in contact tells a spiral from a passage along a slow manifold; after three turns any contact does.
        let has_wound = self.turning.abs() > 3.0 * std::f64::consts::TAU;
        let needed = earlier
            .map(|(_, at)| length - at)
            .or_else(on_cycle)
            .map(|turn| if has_wound { 0.0 } else { turn });
        self.trail.push((point, length));
        self.contact = needed.map(|_| self.contact.unwrap_or((length, count)));
        self.cut = self
            .contact
            .zip(needed)
            .filter(|((since, _), needed)| length - since > *needed)
            .map(|((_, count), _)| count + 1);
        self.cut.is_some()
    }
}

pub(super) struct Orbits {
    flow: Flow,
    pub window: Window,
    surface: Surface,
    horizon: f64,
    stops: Vec<Stop>,
    cycles: Vec<Line>,
    /// All that is drawn so far, and those lines from which no neighbours have been started.
    drawn: Cloud,
    unvisited: VecDeque<Line>,
    failure: Option<Outcome>,
}

impl Orbits {
    pub fn new<'c>(
        system: &System,
        bounds: &[[f64; 2]],
        surface: Surface,
        stops: Vec<Stop>,
        cycles: impl Iterator<Item = &'c Line>,
    ) -> Self {
        let mut orbits = Self {
            flow: Flow::new(system, Accuracy { relative: 1e-9, absolute: None, most_steps: MOST_STEPS }),
            window: Window([bounds[0], bounds[1]]),
            horizon: 1e9 * time_scale(system, bounds),
            surface,
            stops,
            cycles: Vec::new(),
            drawn: Cloud::new(),
            unvisited: VecDeque::new(),
            failure: None,
        };
        for cycle in cycles {
            orbits.note(cycle);
            orbits.cycles.push(Window::UNIT.thin(&orbits.in_unit(cycle), 1e-4));
        }
        orbits
    }

    fn in_unit(&self, line: &[Point]) -> Line {
        line.iter().map(|&point| self.window.to_unit(point)).collect()
    }

    pub fn note(&mut self, line: &[Point]) {
        for piece in Window::UNIT.clip(&self.in_unit(line)) {
            along(&piece, GRAIN).into_iter().for_each(|(point, _)| self.drawn.add(point));
            self.unvisited.push_back(piece);
        }
    }

    /// The state under a point of the picture; not finite beyond the sphere.
    fn lift(&self, [x, y]: Point) -> Vec<f64> {
        if self.surface == Surface::Sphere { vec![x, y, (1.0 - x * x - y * y).sqrt()] } else { vec![x, y] }
    }

    pub fn warning(&self) -> Option<Warning> {
        self.failure.map(|outcome| Warning::from(Doubt::TrajectoryEnds).caused_by(outcome.cause()))
    }

    /// Integrates, and asks `goes_on` about each point with the length so far. The line ends at the
    /// first point refused.
    fn trace(&mut self, start: &[f64], direction: f64, mut goes_on: impl FnMut(Point, f64) -> bool) -> Line {
        let (window, mut state) = (self.window, start.to_vec());
        let (mut line, mut length, mut fresh) = (vec![[start[0], start[1]]], 0.0, Vec::new());
        let ending = self.flow.run(start, [0.0, direction * self.horizon], None, &mut |step| {
            let mut curve = |t: f64| ((step.solution)(t, &mut state), [state[0], state[1]]).1;
            sample(&mut curve, step.from, step.to, window, &mut fresh);
            for point in fresh.drain(..) {
                let last = line[line.len() - 1];
                let gap = distance(window.to_unit(last), window.to_unit(point)).min(10.0);
                let parts = (gap / GRAIN).ceil().max(1.0);
                for part in 1..=parts as u32 {
                    let between = crate::numerics::polyline::between(last, point, f64::from(part) / parts);
                    length += gap / parts;
                    line.push(between);
                    if !goes_on(window.to_unit(between), length) {
                        return ControlFlow::Break(());
                    }
                }
            }
            ControlFlow::Continue(())
        });
        if matches!(ending.outcome, Outcome::Singular | Outcome::LeftDomain)
            && window.contains(line[line.len() - 1])
            && length > GRAIN
        {
            self.failure = Some(ending.outcome);
        }
        line
    }

    /// The trajectory from `start` until it has as good as reached its fate.
    pub fn follow(&mut self, start: &[f64], direction: f64) -> Line {
        const LONGEST: f64 = 16.0;
        let is_planar = self.surface != Surface::Projection;
        let stops: Vec<_> = self
            .stops
            .iter()
            .map(|stop| (self.window.to_unit(stop.place), stop.reaches[usize::from(direction > 0.0)]))
            .collect();
        let (cycles, mut winding, mut count) = (self.cycles.clone(), Winding::default(), 0);
        let mut line = self.trace(start, direction, |point, length| {
            // After so near a miss of a saddle, the saddle's own manifold shows how it goes on.
            let arrives = stops.iter().any(|&(place, reach)| {
                distance(point, place) < reach.min(0.1 * length).max(1e-4 * length.min(1.0))
            });
            count += 1;
            let is_settled = is_planar
                && length > 1e-3
                && (arrives || winding.has_closed_in(point, length, count, &cycles));
            !is_settled
                && length < if is_planar { LONGEST } else { 6.0 * LONGEST }
                && point.iter().all(|x| (-3.0..4.0).contains(x))
        });
        line.truncate(winding.cut.unwrap_or(line.len()));
        if direction < 0.0 {
            line.reverse();
        }
        self.note(&line);
        line
    }

    /// The same, joined to the equilibrium beside its start.
    pub fn separatrix(&mut self, start: &[f64], direction: f64) -> Line {
        let gap =
            |place: &Point| distance(self.window.to_unit(*place), self.window.to_unit([start[0], start[1]]));
        let origin = self
            .stops
            .iter()
            .map(|stop| stop.place)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
            .filter(|place| gap(place) > 1e-5);
        let line = self.follow(start, direction);
        if direction > 0.0 {
            origin.into_iter().chain(line).collect()
        } else {
            line.into_iter().chain(origin).collect()
        }
    }

    /// Half a trajectory, up to where it crowds another or itself.
    fn half(&mut self, start: Point, direction: f64, own: &mut Cloud) -> Line {
        let (drawn, mut recent) = (std::mem::replace(&mut self.drawn, Cloud(Vec::new())), VecDeque::new());
        let line = self.trace(&self.lift(start), direction, |point, length| {
            if recent.back().is_none_or(|&(_, at)| length - at > 0.5 * GRAIN)
                && (length > 2.0 * CLOSEST || direction < 0.0)
            {
                recent.push_back((point, length));
            }
            while let Some((old, _)) = recent.pop_front_if(|(_, at)| length - *at > 2.0 * CLOSEST) {
                own.add(old);
            }
            !own.has_within(point, 0.6 * CLOSEST)
                && !drawn.has_within(point, CLOSEST)
                && Window::UNIT.contains(point)
        });
        self.drawn = drawn;
        line
    }

    /// The whole orbit, if it comes back to its start as exactly as can be told. Cut short, it would
    /// look like a spiral.
    fn closed_orbit(&mut self, start: Point) -> Option<Line> {
        let origin = self.window.to_unit(start);
        let (mut previous, mut has_left, mut is_closed) = (origin, false, false);
        let mut line = self.trace(&self.lift(start), 1.0, |point, length| {
            is_closed = has_left && distance_to_line(origin, &[previous, point]) < 6e-5;
            (previous, has_left) = (point, has_left || distance(point, origin) > 2.0 * GRAIN);
            !is_closed && length < 8.0
        });
        *line.last_mut()? = start;
        is_closed.then_some(line)
    }

    fn line_through(&mut self, seed: Point, clearance: f64) -> Option<Line> {
        let is_free =
            seed.iter().all(|x| (0.01..0.99).contains(x)) && !self.drawn.has_within(seed, clearance);
        let start = is_free
            .then(|| self.window.place(seed))
            .filter(|&start| self.lift(start).iter().all(|x| x.is_finite()))?;
        let has_centre = self.stops.iter().any(|stop| stop.is_centre);
        let line = has_centre.then(|| self.closed_orbit(start)).flatten().unwrap_or_else(|| {
            let mut own = Cloud::new();
            let forwards = self.half(start, 1.0, &mut own);
            self.half(start, -1.0, &mut own).into_iter().skip(1).rev().chain(forwards).collect()
        });
        let length: f64 = self.in_unit(&line).windows(2).map(|pair| distance(pair[0], pair[1])).sum();
        (length > 0.7 * SPACING).then(|| (self.note(&line), line).1)
    }

    /// Trajectories beside those drawn so far, then wherever there is room left, and then in narrow gaps,
    /// such as that between two cycles.
    pub fn fill(&mut self) -> Vec<Line> {
        const GRID: u32 = 29;
        let scattered = (0..GRID * GRID).map(|k| k * 322 % (GRID * GRID));
        let scattered = scattered
            .map(|k| [k % GRID, k / GRID].map(|i| (f64::from((i + 17) % GRID) + 0.5) / f64::from(GRID)));
        let mut lines = Vec::new();
        for (seed, share) in
            [0.93, 0.6].into_iter().flat_map(|share| scattered.clone().map(move |seed| (seed, share)))
        {
            while let Some(line) = self.unvisited.pop_front() {
                let beside = |([x, y], [dx, dy]): (Point, Point)| {
                    [SPACING, -SPACING].map(|side| [x - side * dy, y + side * dx])
                };
                let seeds = along(&line, 0.5 * SPACING).into_iter().flat_map(beside);
                lines.extend(seeds.filter_map(|seed| self.line_through(seed, 0.93 * SPACING)));
            }
            lines.extend(self.line_through(seed, share * SPACING));
        }
        lines
    }
}
