//! Rough orbits of one system, found with no starting guess.

use std::cell::Cell;

use super::simulation::{self, Lap};
use super::{Chart, Orbit, Summary, return_map, sizes_within};
use crate::dynamics::equilibria::{Equilibrium, Kind};
use crate::dynamics::flow::{Accuracy, Flow, work_of_a_step};
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::scalar::spread;

/// How many widths of the box a cycle may reach beyond it.
pub(crate) const FAR: f64 = 20.0;

pub(crate) struct Search<'a> {
    system: &'a System,
    pub(super) bounds: Vec<[f64; 2]>,
    /// The typical size of each variable.
    pub(super) sizes: &'a [f64],
    equilibria: &'a [Equilibrium],
    /// The distance from each to the nearest other, in typical sizes, and at most 1.
    rooms: Vec<f64>,
    /// For one system alone, and not as one of many along a diagram.
    pub(super) is_thorough: bool,
    /// Longer than any period, in the system's own time.
    pub(super) horizon: f64,
    /// A relative displacement below this is the integrator's error.
    pub(super) noise: f64,
    /// Of all trajectories so far.
    pub(super) steps: Cell<usize>,
    /// See [`Guesses::wanders`].
    pub(super) wanders: Cell<bool>,
}

#[derive(Default)]
pub(crate) struct Guesses {
    /// Rough orbits, each with its chart. The same cycle may come several times.
    pub orbits: Vec<(Chart, Orbit)>,
    /// Those of the cycles that a return map shows to exist.
    pub periods: Vec<f64>,
    /// The equilibria around which even the closest orbits move against their stability, so that a cycle lies nearer still.
    pub ringed: Vec<[f64; 2]>,
    /// See [`return_map::Survey::is_flat`].
    pub is_flat: bool,
    /// A trajectory kept moving without repeating itself, as on a torus or in chaos.
    pub wanders: bool,
    /// See [`crate::dynamics::effort`].
    pub work: usize,
}

fn accuracy(relative: f64) -> Accuracy {
    Accuracy { relative, absolute: None, most_steps: 50_000 }
}

impl<'a> Search<'a> {
    pub fn new(
        system: &'a System,
        ranges: &[[Number; 2]],
        sizes: &'a [f64],
        equilibria: &'a [Equilibrium],
        is_thorough: bool,
    ) -> Self {
        let bounds: Vec<_> = ranges.iter().map(|[low, high]| [low.value, high.value]).collect();
        // The plane has its return map, and in space a slow cycle must be waited for.
        let horizon =
            if bounds.len() > 2 { 1e16 } else { 1e10 } * crate::dynamics::flow::time_scale(system, &bounds);
        let apart = |a: &Equilibrium, b: &Equilibrium| {
            sizes
                .iter()
                .enumerate()
                .map(|(i, size)| (a.state[i].value - b.state[i].value).abs() / size)
                .fold(0.0, f64::max)
        };
        let rooms = equilibria
            .iter()
            .map(|a| equilibria.iter().map(|b| apart(a, b)).filter(|&gap| gap > 0.0).fold(1.0, f64::min))
            .collect();
        Self {
            system,
            bounds,
            sizes,
            equilibria,
            rooms,
            is_thorough,
            horizon,
            noise: if is_thorough { 1e-7 } else { 1e-4 },
            steps: Cell::new(0),
            wanders: Cell::new(false),
        }
    }

    pub(super) fn is_far_outside(&self, state: &[f64]) -> bool {
        let reach = if self.is_thorough { FAR } else { 2.0 };
        state
            .iter()
            .zip(&self.bounds)
            .any(|(x, [low, high])| !(low - reach * (high - low)..=high + reach * (high - low)).contains(x))
    }

    /// Whether `state` has all but reached an equilibrium that attracts in this direction of time.
    pub(super) fn comes_to_rest(&self, state: &[f64], direction: f64) -> bool {
        self.rests_elsewhere(state, direction, &[])
    }

    pub(super) fn rests_elsewhere(&self, state: &[f64], direction: f64, except: &[f64]) -> bool {
        self.equilibria.iter().zip(&self.rooms).any(|(equilibrium, room)| {
            // The approach to a degenerate one is far slower.
            let reach = room * if equilibrium.shape.is_some() { 1e-2 } else { 1e-4 };
            let is_near = equilibrium
                .state
                .iter()
                .zip(state)
                .zip(self.sizes)
                .all(|((at, x), size)| (at.value - x).abs() < size * reach);
            is_near
                && !equilibrium.state.iter().map(|x| &x.value).eq(except)
                && equilibrium.takes_in(state, direction)
        })
    }

    /// Starts beside each unstable equilibrium, and scattered over the box.
    fn starts(&self, hints: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let n = self.sizes.len();
        let beside = |equilibrium: &Equilibrium, side: f64| {
            let shifted =
                |i: usize| equilibrium.state[i].value + side * 0.01 * self.sizes[i] * (0.3 + spread(4, i));
            (0..n).map(shifted).collect::<Vec<_>>()
        };
        let unstable =
            self.equilibria.iter().filter(|equilibrium| n > 2 && equilibrium.stable != Some(true)).take(12);
        let scattered = |k: usize| {
            (0..n)
                .map(|i| self.bounds[i][0] + spread(k, i) * (self.bounds[i][1] - self.bounds[i][0]))
                .collect()
        };
        let count = if n == 2 { 1 } else { 4 } * if self.is_thorough { 4 } else { 1 };
        // A diagram also wants the cycles of the populations that are left when some are absent.
        let in_a_plane = |equilibrium: &Equilibrium| {
            let present = equilibrium.state.iter().filter(|x| !x.bounds.contains(0.0)).count();
            let kept = |(x, own): (f64, &Number)| if own.bounds.contains(0.0) { 0.0 } else { x };
            (!self.is_thorough
                && (2..n).contains(&present)
                && equilibrium.eigenvalues.iter().filter(|e| e.re.low > 0.0).count() > 1)
                .then(|| beside(equilibrium, 1.0).into_iter().zip(&equilibrium.state).map(kept).collect())
        };
        let starts = (unstable.clone())
            .flat_map(|equilibrium| [1.0, -1.0].map(|side| beside(equilibrium, side)))
            .chain(unstable.filter_map(in_a_plane))
            .chain((0..count).map(scattered));
        let in_box = |start: &Vec<f64>| {
            start.iter().zip(&self.bounds).all(|(x, [low, high])| (low..=high).contains(&x))
        };
        starts.filter(in_box).chain(hints.iter().cloned()).collect()
    }

    pub fn guesses(&self, hints: &[Vec<f64>], parameter: f64) -> Guesses {
        let mut guesses = Guesses::default();
        let mut flow = Flow::new(self.system, accuracy(1e-3 * self.noise)).with_long_steps();
        let (mut laps, chart): (Vec<Lap>, _) = (Vec::new(), Chart::around(self.system, &[1.0; 2]));
        for (equilibrium, room) in self
            .equilibria
            .iter()
            .zip(&self.rooms)
            .filter(|(equilibrium, _)| equilibrium.may_lie_in_a_cycle())
        {
            // An equilibrium on an invariant axis has no cycle around it.
            if let [x, y] = equilibrium.values()[..]
                && !(x == 0.0 && chart.is_logarithmic(0) || y == 0.0 && chart.is_logarithmic(1))
            {
                let survey = return_map::survey(self, &mut flow, [x, y], room * self.sizes[0]);
                let in_box = |lap: &&Lap| lap.start[0] <= self.bounds[0][1];
                guesses.periods.extend(survey.laps.iter().filter(in_box).map(|lap| lap.duration.abs()));
                guesses.is_flat |= survey.is_flat;
                if survey.winds_in.zip(equilibrium.stable).is_some_and(|(inwards, stable)| inwards != stable)
                {
                    guesses.ringed.push([x, y]);
                }
                laps.extend(survey.laps);
            }
        }
        let mut flow = Flow::new(
            self.system,
            accuracy(if self.is_thorough || self.sizes.len() > 2 { 1e-8 } else { 1e-6 }),
        );
        let most_steps = if self.is_thorough { 20_000 } else { 5000 };
        laps.extend(self.starts(hints).iter().filter_map(|start| {
            // Once one has wandered, most others will, and are given up sooner.
            let most_steps =
                if self.wanders.get() && !self.is_thorough { most_steps / 2 } else { most_steps };
            simulation::settle(self, &mut flow, start, 1.0, most_steps)
        }));
        // A cycle that hugs a saddle's loop is the limit of that saddle's manifold.
        let separatrices = self
            .equilibria
            .iter()
            .filter(|e| e.kind == Kind::Saddle)
            .flat_map(|saddle| saddle.separatrices(self.system, self.sizes));
        // A variable that keeps its sign holds the orbit on an axis, or on a side of it that the box may not reach.
        let may_wind = |(start, _): &(Vec<f64>, f64)| {
            let is_shut_out = |x: f64, [low, high]: [f64; 2]| {
                (x <= 0.0 && low >= 0.0) || (x >= 0.0 && high <= 0.0) || x == 0.0
            };
            !(0..2).any(|i| chart.is_logarithmic(i) && is_shut_out(start[i], self.bounds[i]))
        };
        laps.extend(separatrices.filter(may_wind).filter_map(|(start, direction)| {
            simulation::settle(self, &mut flow, &start, direction, most_steps / 4)
        }));
        guesses.orbits.extend(laps.into_iter().filter_map(|lap| self.orbit_of(lap, &mut flow, parameter)));
        (guesses.wanders, guesses.work) =
            (self.wanders.get(), self.steps.get() * work_of_a_step(self.system));
        guesses
    }

    /// The rough orbit that the trajectory from `start` approaches in this direction of time.
    pub(super) fn guess_from(&self, start: &[f64], direction: f64) -> Option<(Chart, Orbit)> {
        let mut flow = Flow::new(self.system, accuracy(1e-9));
        let lap = simulation::settle(self, &mut flow, start, direction, 40_000)?;
        self.orbit_of(lap, &mut flow, 0.0)
    }

    fn orbit_of(&self, mut lap: Lap, flow: &mut Flow, parameter: f64) -> Option<(Chart, Orbit)> {
        let (mut chart, n) = (Chart::around(self.system, &lap.start), lap.start.len());
        let orbit = lap.orbit(flow, &chart, parameter)?;
        // A population that is still dying out is absent from the cycle.
        let is_falling = |i: usize| orbit.values[orbit.values.len() - n + i] < orbit.values[i] - 0.02;
        let fades = |&i: &usize| {
            chart.is_logarithmic(i) && orbit.range(i)[1] < libm::log(1e-4 * self.sizes[i]) && is_falling(i)
        };
        let fading: Vec<_> = (0..n).filter(fades).collect();
        if fading.is_empty() {
            return Some((chart, orbit));
        }
        fading.into_iter().for_each(|i| (lap.start[i], chart.0[i]) = (0.0, 0));
        lap.orbit(flow, &chart, parameter).map(|orbit| (chart, orbit))
    }

    /// Whether a solved guess is worth keeping. Closed orbits around a centre are no limit cycles, and
    /// in space an unstable cycle found by chance is one of the countless ones in a chaotic attractor.
    pub fn accepts(&self, summary: &Summary) -> bool {
        summary.meets(&self.bounds) && summary.stable().is_some_and(|stable| stable || self.sizes.len() == 2)
    }
}

/// Of the variables, judged by the equilibria.
pub(crate) fn typical_sizes(ranges: &[[Number; 2]], equilibria: &[Equilibrium]) -> Vec<f64> {
    let widths: Vec<_> = ranges.iter().map(|[low, high]| high.value - low.value).collect();
    let farthest = |i: usize| equilibria.iter().map(|e| e.state[i].value.abs()).fold(0.0, f64::max);
    sizes_within((0..ranges.len()).map(farthest), &widths)
}
