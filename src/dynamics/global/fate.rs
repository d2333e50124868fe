//! Where an orbit of a planar system ends.

use std::ops::ControlFlow;

use crate::dynamics::cycles::{Census, FAR};
use crate::dynamics::equilibria::{self, Equilibria, Equilibrium, inward_angles};
use crate::dynamics::flow::{Accuracy, Flow, Outcome, per_capita_rates, time_scale};
use crate::expr::rational;
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::polyline::{Point, Window, distance, distance_to_line, surrounds};

/// Equilibria this many widths beyond the box still count, since they shape the basins within it.
const MARGIN: f64 = 2.0;
/// In units of the box: an orbit has arrived this near an equilibrium, if no other is close.
/// Ten times as far will do for a degenerate one, which orbits approach very slowly.
const ARRIVAL: f64 = 1e-3;
/// It has reached a cycle when it stays this near for two periods.
const HUGGING: f64 = 2e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fate {
    /// By its index in the landscape.
    Equilibrium(usize),
    Cycle(usize),
    /// It goes far beyond the box.
    Leaves,
    /// It could not be followed to an end.
    Open,
}

struct Ring {
    /// In units of the box.
    line: Vec<Point>,
    period: f64,
    stable: Option<bool>,
    /// The indices of the equilibria inside.
    encloses: Vec<usize>,
}

/// What orbits can end at.
pub(crate) struct Landscape<'a> {
    pub system: &'a System,
    pub window: Window,
    /// Those in the box come first.
    pub equilibria: Vec<Equilibrium>,
    inside: usize,
    /// In units of the box, each with its distance from the nearest other equilibrium or cycle.
    places: Vec<(Point, f64)>,
    rings: Vec<Ring>,
    flow: Flow,
    pub horizon: f64,
}

impl<'a> Landscape<'a> {
    pub fn new(system: &'a System, ranges: &[[Number; 2]], inside: &Equilibria, census: &Census) -> Self {
        let bounds = Number::box_values(ranges);
        let (window, is_invariant) = (Window([bounds[0], bounds[1]]), per_capita_rates(system));
        let widened = |i: usize, end: usize| {
            let wider = bounds[i][end] + (2.0 * end as f64 - 1.0) * MARGIN * (bounds[i][1] - bounds[i][0]);
            let stops_at_axis = is_invariant[i].is_some()
                && bounds[i][0] * bounds[i][1] >= 0.0
                && wider * (bounds[i][0] + bounds[i][1]) < 0.0;
            Number::exact(rational::shortest_decimal(wider).filter(|_| !stops_at_axis).unwrap_or_default())
        };
        let around =
            equilibria::find_with_effort(system, &[0, 1].map(|i| [widened(i, 0), widened(i, 1)]), 0.02).found;
        let outside = around.into_iter().filter(|other| !window.contains(other.place()));
        let equilibria: Vec<_> = inside.found.iter().cloned().chain(outside).collect();
        let points: Vec<_> =
            equilibria.iter().map(|equilibrium| window.to_unit(equilibrium.place())).collect();
        let ring = |cycle: &crate::dynamics::cycles::Found| {
            let line: Vec<_> = cycle.outline(window).into_iter().map(|point| window.to_unit(point)).collect();
            let encloses = (0..points.len()).filter(|&i| surrounds(&line, points[i])).collect();
            Ring {
                line: Window::UNIT.thin(&line, 2e-5),
                period: cycle.summary.period.value,
                stable: cycle.summary.stable(),
                encloses,
            }
        };
        let rings: Vec<_> = census.found.iter().map(ring).collect();
        let room = |point: Point| {
            let others = points.iter().map(|&other| distance(point, other)).filter(|&gap| gap > 0.0);
            others.chain(rings.iter().map(|ring| distance_to_line(point, &ring.line))).fold(1.0, f64::min)
        };
        Self {
            system,
            window,
            inside: inside.found.len(),
            places: points.iter().map(|&point| (point, room(point))).collect(),
            equilibria,
            rings,
            flow: Flow::new(system, Accuracy { relative: 1e-9, absolute: None, most_steps: 200_000 }),
            horizon: 1e12 * time_scale(system, &bounds),
        }
    }

    /// The equilibria in the box on which an open part of it ends, and the stable cycles.
    pub fn attractors(&self) -> Vec<Fate> {
        let attracts = |&i: &usize| {
            self.equilibria[i].captures(inward_angles(self.equilibria[i].place(), &self.window.0), 1.0)
        };
        let cycles = (0..self.rings.len()).filter(|&k| self.rings[k].stable == Some(true));
        (0..self.inside).filter(attracts).map(Fate::Equilibrium).chain(cycles.map(Fate::Cycle)).collect()
    }

    /// In units of the box.
    pub(super) fn unstable_cycles(&self) -> impl Iterator<Item = &Vec<Point>> {
        self.rings.iter().filter(|ring| ring.stable != Some(true)).map(|ring| &ring.line)
    }

    pub fn fate(&mut self, start: Point, direction: f64) -> Fate {
        self.follow(start, direction, &mut |_| {})
    }

    /// The same, with each step shown to `observer`.
    pub fn follow(
        &mut self,
        start: Point,
        direction: f64,
        observer: &mut dyn FnMut(&crate::numerics::integrate::Step),
    ) -> Fate {
        let (mut flow, mut state, mut steps) = (self.flow.clone(), start, 0);
        // The cycle that the orbit is close to, and since when.
        let (mut hugged, mut fate) =
            (None::<(usize, f64)>, self.trapped(self.window.to_unit(start), direction));
        if let Some(fate) = fate {
            return fate;
        }
        let ending = flow.run(&start, [0.0, direction * self.horizon], None, &mut |step| {
            observer(step);
            (step.solution)(step.to, &mut state);
            let point = self.window.to_unit(state);
            fate = self
                .arrival(state, direction)
                .or((point.iter().any(|x| !(-FAR..=FAR + 1.0).contains(x))).then_some(Fate::Leaves));
            steps += 1;
            if fate.is_none() && steps % 8 == 0 && !self.rings.is_empty() {
                let gaps = self.rings.iter().map(|ring| distance_to_line(point, &ring.line)).enumerate();
                let nearest = gaps
                    .min_by(|a, b| a.1.total_cmp(&b.1))
                    .filter(|&(k, gap)| gap < HUGGING && self.rings[k].stable == Some(direction > 0.0));
                hugged =
                    nearest.map(|(k, _)| hugged.filter(|(earlier, _)| *earlier == k).unwrap_or((k, step.to)));
                let settled =
                    hugged.filter(|&(k, since)| (step.to - since).abs() > 2.0 * self.rings[k].period);
                fate = self.trapped(point, direction).or(settled.map(|(k, _)| Fate::Cycle(k)));
            }
            if fate.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let resting = self
            .places
            .iter()
            .position(|(place, room)| distance(self.window.to_unit(state), *place) < 1e-6 * room);
        fate.unwrap_or(match (ending.outcome, resting) {
            (Outcome::BlowUp | Outcome::Overflow, _) => Fate::Leaves,
            (Outcome::Reached, Some(index)) => Fate::Equilibrium(index),
            _ => Fate::Open,
        })
    }

    fn arrival(&self, state: Point, direction: f64) -> Option<Fate> {
        let point = self.window.to_unit(state);
        let arrives = |(equilibrium, (place, room)): (&Equilibrium, &(Point, f64))| {
            let (gap, at) = (distance(point, *place), equilibrium.place());
            if gap > ARRIVAL * room * if equilibrium.shape.is_some() { 10.0 } else { 1.0 } {
                return false;
            }
            // Along an invariant axis an orbit ends at whatever it meets.
            equilibrium.takes_in(&state, direction)
                || (gap < 1e-9 && (0..2).any(|i| state[i] == 0.0 && at[i] == 0.0))
        };
        self.equilibria.iter().zip(&self.places).position(arrives).map(Fate::Equilibrium)
    }

    /// In a ring with no equilibrium, or inside a cycle with just one, the edge that attracts takes every orbit.
    fn trapped(&self, point: Point, direction: f64) -> Option<Fate> {
        let outer = self.rings.iter().position(|ring| surrounds(&ring.line, point))?;
        let attracts = |k: usize| self.rings[k].stable.map(|stable| stable == (direction > 0.0));
        let (inner, inner_attracts) = match (
            self.rings[..outer].iter().rposition(|ring| ring.encloses == self.rings[outer].encloses),
            &self.rings[outer].encloses[..],
        ) {
            (Some(inner), _) => (Fate::Cycle(inner), attracts(inner)?),
            (None, &[only]) => (Fate::Equilibrium(only), self.equilibria[only].stable? == (direction > 0.0)),
            _ => return None,
        };
        (attracts(outer)? != inner_attracts).then_some(if inner_attracts {
            inner
        } else {
            Fate::Cycle(outer)
        })
    }
}
