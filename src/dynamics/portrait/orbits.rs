//! Orbits as lines of a picture, each followed until its fate is plain. Lengths are in units of the window's sides.

use std::ops::ControlFlow;

use super::winding::Winding;
use crate::dynamics::diagram::weak_focus_attracts;
use crate::dynamics::equilibria::{Equilibrium, Kind};
use crate::dynamics::flow::{Accuracy, Flow, Outcome, time_scale};
use crate::expr::{Expr, Tape};
use crate::model::System;
use crate::numerics::Scale;
use crate::numerics::graph::sample;
use crate::numerics::polyline::{Point, Window, between, distance, distance_to_line};
use crate::numerics::proximity::Lines;
use crate::warning::{Doubt, Warning};

pub(crate) type Line = Vec<Point>;

/// The distance between the points that stand for a line.
pub(super) const GRAIN: f64 = 0.005;
const MOST_STEPS: usize = 20_000;
/// Of an orbit whose end time is given.
const MOST_TIMED_STEPS: usize = 500_000;
/// How far an orbit is followed in the plane, in a projection, and to a given time.
const LONGEST: [f64; 3] = [24.0, 96.0, 5000.0];
/// The turns and the length for which it goes on, faintly, after it has closed in.
const LONGEST_TAIL: [f64; 2] = [5.0, 7.0];
/// An orbit that is this near a cycle is hidden by it.
const ON_CYCLE: f64 = 2e-3;
/// A manifold is darker than other orbits, so a second turn of it would already read as a cycle.
const MANIFOLD_TURNS: f64 = 0.9;

/// What a portrait's axes show.
pub(crate) struct Axes {
    /// Functions of the variables and the time. In the plane they are the two variables.
    pub shown: [Expr; 2],
    pub scales: [Scale; 2],
    pub window: Window,
    /// Orbits are started only where this function of the variables is not negative.
    pub margin: Option<Expr>,
}

/// The times over which the orbit from a given start is drawn.
#[derive(Clone, Copy, Default)]
pub(crate) struct Duration {
    pub transient: f64,
    /// Without it, until its fate is plain.
    pub until: Option<f64>,
}

/// A stretch of an orbit, with the steps by which it has faded.
pub(crate) struct Strand {
    pub line: Line,
    pub fade: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Surface {
    Plane,
    /// The upper half of the unit sphere.
    Sphere,
    /// A space of more dimensions, in which orbits may seem to meet.
    Projection,
}

/// What an equilibrium does to the orbits near it.
pub(super) struct Stop {
    /// How near an orbit counts as taken in, backwards in time and forwards; zero if none is.
    pub reaches: [f64; 2],
    pub is_centre: bool,
}

impl Stop {
    pub fn new(system: &System, equilibrium: &Equilibrium) -> Self {
        // Orbits crawl into a degenerate equilibrium, and its mark hides their last stretch.
        let reach = if equilibrium.shape.is_some() { 8e-3 } else { 1e-3 };
        let attracts = (equilibrium.kind == Kind::Center).then(|| weak_focus_attracts(system, equilibrium));
        let captures = |direction: f64| {
            equilibrium.captures([0.0, 7.0], direction) || attracts == Some(Some(direction > 0.0))
        };
        Self {
            reaches: [-1.0, 1.0].map(|direction| if captures(direction) { reach } else { 0.0 }),
            is_centre: attracts == Some(None),
        }
    }
}

/// Where half an orbit ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    /// With the index of the stop.
    Rests(usize),
    /// It winds around for as long as it is followed.
    Winds,
    /// Through this side of the window, counted along its two ranges.
    Leaves(usize),
    Open,
}

/// Half an orbit, in the direction in which it was followed.
pub(super) struct Half {
    pub line: Line,
    pub fate: Fate,
    winding: Winding,
    direction: f64,
}

impl Half {
    pub fn turns(&self) -> f64 {
        self.winding.turns()
    }

    pub fn hardly_drifts(&self) -> bool {
        self.winding.hardly_drifts()
    }

    /// In the direction of time. See [`Winding::fading`].
    pub fn strands(&self, most_turns: f64) -> Vec<Strand> {
        self.cut_at([self.winding.fading(most_turns), vec![self.line.len() - 1]].concat())
    }

    /// The same for its beginning alone. See [`Winding::arc`].
    pub fn arc(&self) -> Vec<Strand> {
        self.cut_at(self.winding.arc())
    }

    fn cut_at(&self, ends: Vec<usize>) -> Vec<Strand> {
        let cuts = [vec![0], ends].concat();
        let strand = |(ends, fade): (&[usize], u8)| {
            let mut line = self.line[ends[0]..=ends[1]].to_vec();
            if self.direction < 0.0 {
                line.reverse();
            }
            Strand { line, fade }
        };
        let mut strands: Vec<_> = cuts.windows(2).zip(0..).map(strand).collect();
        if self.direction < 0.0 {
            strands.reverse();
        }
        strands
    }
}

pub(super) struct Orbits {
    system: System,
    flow: Flow,
    /// From the variables and the time.
    shown: Tape<f64>,
    margin: Option<Tape<f64>>,
    scales: [Scale; 2],
    pub window: Window,
    surface: Surface,
    horizon: f64,
    /// Each with its place in the unit square, like the cycles and all that is drawn so far.
    pub stops: Vec<(Stop, Point)>,
    pub cycles: Vec<Line>,
    on_cycles: Lines,
    pub drawn: Lines,
    /// Those lines beside which no others have been started.
    pub unvisited: std::collections::VecDeque<Line>,
    failure: Option<Outcome>,
}

fn flow(system: &System, most_steps: usize) -> Flow {
    Flow::new(system, Accuracy { relative: 1e-9, absolute: None, most_steps })
}

impl Orbits {
    pub fn new(system: &System, bounds: &[[f64; 2]], surface: Surface, axes: &Axes) -> Self {
        Self {
            system: system.clone(),
            flow: flow(system, MOST_STEPS),
            shown: system.numbers.tape(&axes.shown, &system.variables_and_time()),
            margin: axes.margin.map(|margin| system.numbers.tape(&[margin], &system.variables)),
            scales: axes.scales,
            window: axes.window,
            horizon: 1e9 * time_scale(system, bounds),
            surface,
            stops: Vec::new(),
            cycles: Vec::new(),
            on_cycles: Lines::default(),
            drawn: Lines::default(),
            unvisited: Default::default(),
            failure: None,
        }
    }

    pub fn add_stop(&mut self, stop: Stop, place: Point) {
        self.stops.push((stop, self.window.to_unit(place)));
    }

    pub fn add_cycle(&mut self, line: &[Point]) {
        let cycle = Window::UNIT.thin(&self.window.in_unit(line), 1e-4);
        self.note(line);
        self.on_cycles.add(&cycle);
        self.cycles.push(cycle);
    }

    pub fn note(&mut self, line: &[Point]) {
        for piece in Window::UNIT.clip(&self.window.in_unit(line)) {
            let piece = Window::UNIT.thin(&piece, 1e-3);
            self.drawn.add(&piece);
            self.unvisited.push_back(piece);
        }
    }

    /// The point of the picture that shows a state at the time 0.
    pub fn project(&mut self, state: &[f64]) -> Point {
        self.shown.set(state.len(), 0.0);
        let values = self.shown.run(state);
        [0, 1].map(|i| self.scales[i].coordinate(values[i]))
    }

    /// The state under a point of the unit square, if an orbit may start there.
    pub fn lift(&mut self, point: Point) -> Option<Vec<f64>> {
        let at = self.window.place(point);
        let [x, y] = [0, 1].map(|i| self.scales[i].value(at[i]));
        let state = if self.surface == Surface::Sphere {
            vec![x, y, (1.0 - x * x - y * y).sqrt()]
        } else {
            vec![x, y]
        };
        let is_admitted = self.margin.as_mut().is_none_or(|margin| margin.run(&state)[0] >= 0.0);
        let is_inside = point.iter().all(|x| (0.01..0.99).contains(x));
        (is_admitted && is_inside && state.iter().all(|x| x.is_finite())).then_some(state)
    }

    pub fn warning(&self) -> Option<Warning> {
        self.failure.map(|outcome| Warning::from(Doubt::TrajectoryEnds).caused_by(outcome.cause()))
    }

    /// Integrates for as long as need be, and asks `goes_on` about each point of the unit square with the length so far.
    /// The line ends at the first point refused.
    pub fn trace(&mut self, start: &[f64], direction: f64, goes_on: impl FnMut(Point, f64) -> bool) -> Line {
        self.trace_over(start, [0.0, direction * self.horizon], goes_on).0
    }

    fn trace_over(
        &mut self,
        start: &[f64],
        times: [f64; 2],
        mut goes_on: impl FnMut(Point, f64) -> bool,
    ) -> (Line, Outcome) {
        let (window, scales, shown, n) = (self.window, self.scales, &mut self.shown, start.len());
        let mut inputs = [start, &[times[0]]].concat();
        let mut project = |inputs: &[f64]| {
            let values = shown.run(inputs);
            [0, 1].map(|i| scales[i].coordinate(values[i]))
        };
        let (mut line, mut length, mut fresh) = (vec![project(&inputs)], 0.0, Vec::new());
        let ending = self.flow.run(start, times, None, &mut |step| {
            let mut curve = |t: f64| {
                (step.solution)(t, &mut inputs[..n]);
                inputs[n] = t;
                project(&inputs)
            };
            sample(&mut curve, step.from, step.to, window, &mut fresh);
            for point in fresh.drain(..) {
                let last = line[line.len() - 1];
                let gap = distance(window.to_unit(last), window.to_unit(point)).min(10.0);
                let parts = (gap / GRAIN).ceil().max(1.0);
                for part in 1..=parts as u32 {
                    let between = between(last, point, f64::from(part) / parts);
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
        (line, ending.outcome)
    }

    /// The orbit from `start` until it has as good as reached its fate.
    pub fn follow(&mut self, start: &[f64], direction: f64) -> Half {
        /// How far outside the window an orbit may go, and still be expected back.
        const ROAMING: std::ops::Range<f64> = -3.0..4.0;
        let is_planar = self.surface != Surface::Projection;
        let stops: Vec<_> =
            self.stops.iter().map(|(stop, at)| (*at, stop.reaches[usize::from(direction > 0.0)])).collect();
        let (cycles, mut winding) = (std::mem::take(&mut self.on_cycles), Winding::default());
        let (mut index, mut arrival) = (0, None);
        let line = self.trace(start, direction, |point, length| {
            index += 1;
            let mut is_settled = false;
            if is_planar && length > 1e-3 {
                // After so near a miss of a saddle, the saddle's own manifold shows how it goes on.
                let is_reached = |&(at, reach): &(Point, f64)| {
                    distance(point, at) < reach.min(0.1 * length).max(1e-4 * length.min(1.0))
                };
                arrival = stops.iter().position(is_reached);
                let is_on_cycle = cycles.has_within(point, ON_CYCLE);
                winding.add(point, length, index, GRAIN, is_on_cycle);
                let has_ended = |tail: [f64; 2]| is_on_cycle || (0..2).any(|i| tail[i] > LONGEST_TAIL[i]);
                is_settled = arrival.is_some() || winding.since_closing_in().is_some_and(has_ended);
            }
            !is_settled
                && length < LONGEST[usize::from(!is_planar)]
                && point.iter().all(|x| ROAMING.contains(x))
        });
        self.on_cycles = cycles;
        let visible =
            self.window.clip(&line).pop().and_then(|piece| piece.last().map(|&end| self.window.to_unit(end)));
        let side =
            visible.and_then(|end| (0..4).find(|side| (end[side / 2] - (side % 2) as f64).abs() < 1e-6));
        let fate = match (arrival, side) {
            (Some(stop), _) => Fate::Rests(stop),
            _ if winding.since_closing_in().is_some() || winding.turns() > 2.0 => Fate::Winds,
            (_, side) => side.map_or(Fate::Open, Fate::Leaves),
        };
        Half { line, fate, winding, direction }
    }

    /// The orbit from a start that the user has given.
    pub fn given(&mut self, start: &[f64], Duration { transient, until }: Duration) -> Vec<Strand> {
        let usual = std::mem::replace(&mut self.flow, flow(&self.system, MOST_TIMED_STEPS));
        let skipped = (transient > 0.0).then(|| self.flow.run_unobserved(start, [0.0, transient], None));
        let start = skipped.as_ref().map_or(start, |ending| &ending.state);
        let mut outcome = skipped.as_ref().map_or(Outcome::Reached, |ending| ending.outcome);
        let timed = until.filter(|_| outcome == Outcome::Reached).map(|until| {
            let line;
            (line, outcome) = self.trace_over(start, [transient, until], |_, length| length < LONGEST[2]);
            vec![Strand { line, fade: 0 }]
        });
        self.flow = usual;
        let strands = match (timed, outcome) {
            (Some(strands), _) => strands,
            (None, Outcome::Reached) => match self.closed_orbit(start) {
                Some(line) => vec![Strand { line, fade: 0 }],
                None => self.follow(start, 1.0).strands(f64::INFINITY),
            },
            _ => Vec::new(),
        };
        if outcome != Outcome::Reached {
            self.failure = Some(if outcome == Outcome::Event { Outcome::TooManySteps } else { outcome });
        }
        strands.iter().for_each(|strand| self.note(&strand.line));
        strands
    }

    /// The separatrices from these starts that lead in, and those that lead out. Each comes with the place of its equilibrium,
    /// and the direction of time that leads away from there.
    pub fn manifolds(&mut self, starts: &[(Point, (Vec<f64>, f64))]) -> [Vec<Strand>; 2] {
        let mut manifolds: [Vec<Strand>; 2] = Default::default();
        for (origin, (start, direction)) in starts {
            let first = self.project(start);
            // One that leaves the box at once is no part of the picture.
            if !self.window.contains(first) {
                continue;
            }
            let origin = Some(*origin)
                .filter(|&at| distance(self.window.to_unit(at), self.window.to_unit(first)) > 1e-5);
            let mut strands = self.follow(start, *direction).strands(MANIFOLD_TURNS);
            match (origin, &mut strands[..]) {
                (Some(origin), [first, ..]) if *direction > 0.0 => first.line.insert(0, origin),
                (Some(origin), [.., last]) => last.line.push(origin),
                _ => {}
            }
            strands.iter().for_each(|strand| self.note(&strand.line));
            manifolds[usize::from(*direction > 0.0)].extend(strands);
        }
        manifolds
    }

    /// Around a centre: the whole orbit, if it comes back to its start as exactly as can be told. Cut short, it would
    /// look like a spiral.
    pub fn closed_orbit(&mut self, start: &[f64]) -> Option<Line> {
        const MISS: f64 = 6e-5;
        self.stops.iter().find(|(stop, _)| stop.is_centre && self.surface != Surface::Projection)?;
        let first = self.project(start);
        let origin = self.window.to_unit(first);
        let (mut previous, mut has_left, mut is_closed) = (origin, false, false);
        let mut line = self.trace(start, 1.0, |point, length| {
            is_closed = has_left && distance_to_line(origin, &[previous, point]) < MISS;
            (previous, has_left) = (point, has_left || distance(point, origin) > 2.0 * GRAIN);
            !is_closed && length < 8.0
        });
        *line.last_mut()? = first;
        is_closed.then_some(line)
    }
}
