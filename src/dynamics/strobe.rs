//! Rough periodic orbits of a map, or of a forced flow seen once in each period, with no starting guess.

use super::cycles::{Chart, Forcing, Guesses, Lap, Orbit};
use super::flow::{Accuracy, Flow, Outcome, per_capita_rates, work_of_a_step};
use super::forced::rough_responses;
use super::maps::Map;
use crate::expr::Symbol;
use crate::model::System;
use crate::numerics::scalar::spread;

/// The longest period of an attractor that is recognised, in steps of a map and in periods of a forcing.
const LONGEST_PERIODS: [usize; 2] = [16, 12];
/// How long an orbit is followed, in the same units.
const MOST_STEPS: [usize; 2] = [3000, 400];
/// The first orbit that keeps moving is followed so many times longer, since it may only be slow.
const PATIENCE: usize = 3;
/// How many widths of the box an orbit may stray beyond it.
const REACH: f64 = 20.0;

/// A system at fixed parameters, in its box.
pub(super) struct Strobe<'a> {
    pub system: &'a System,
    pub forcing: Option<&'a Forcing>,
    pub bounds: &'a [[f64; 2]],
    /// Further places to start from.
    pub hints: &'a [Vec<f64>],
    /// Of the orbits that are returned.
    pub parameter: f64,
}

impl Strobe<'_> {
    fn apart(&self, a: &[f64], b: &[f64]) -> f64 {
        let gap = |(i, [low, high]): (usize, &[f64; 2])| {
            (a[i] - b[i]).abs() / (high - low).min(a[i].abs() + b[i].abs() + 1e-4 * (high - low))
        };
        self.bounds.iter().enumerate().map(gap).fold(0.0, f64::max)
    }

    /// Every third lies close to the lower faces, where populations are small.
    fn scattered(&self, k: usize) -> Vec<f64> {
        let share = |i: usize| libm::pow(spread(k, i), if k % 3 == 2 { 4.0 } else { 1.0 });
        self.bounds.iter().enumerate().map(|(i, [low, high])| low + share(i) * (high - low)).collect()
    }

    /// The hints, so many scattered ones, and one in each plane in which a population is absent.
    fn starts(&self, count: usize) -> Vec<Vec<f64>> {
        let planes = per_capita_rates(self.system).into_iter().enumerate().filter(|(_, rate)| rate.is_some());
        let without = |(i, _)| {
            let mut start = self.scattered(i);
            start[i] = 0.0;
            start
        };
        let scattered = (0..count).map(|k| self.scattered(k));
        self.hints.iter().cloned().chain(scattered).chain(planes.map(without).take(4)).collect()
    }

    /// The states of the periodic orbit that the iterates approach. Where they keep moving instead, `wanders` is set.
    fn settle(
        &self,
        start: Vec<f64>,
        step: &mut dyn FnMut(&mut [f64]) -> bool,
        wanders: &mut bool,
    ) -> Option<Vec<Vec<f64>>> {
        let kind = usize::from(self.forcing.is_some());
        let (mut path, longest) = (vec![start], LONGEST_PERIODS[kind]);
        let gap = |path: &[Vec<f64>], k: usize| self.apart(&path[path.len() - 1], &path[path.len() - 1 - k]);
        let closed = |path: &[Vec<f64>], closeness: f64| {
            (1..=longest.min(path.len() - 1))
                .find(|&k| gap(path, k) < closeness)
                .map(|k| path[path.len() - k..].to_vec())
        };
        // Newton's method finishes a forced solution far sooner than its transient dies.
        let (closeness, mut limit, mut was_closed) = ([1e-6, 1e-3][kind], MOST_STEPS[kind], false);
        loop {
            let mut state = path[path.len() - 1].clone();
            let is_near = |(x, [low, high]): (&f64, &[f64; 2])| (x - low).abs() < REACH * (high - low);
            (step(&mut state) && state.iter().zip(self.bounds).all(is_near)).then_some(())?;
            path.push(state);
            if path.len() % 8 == 0 {
                // In chaos an orbit may close once by chance.
                let orbit = closed(&path, closeness);
                if std::mem::replace(&mut was_closed, orbit.is_some()) && orbit.is_some() {
                    return orbit;
                }
            }
            if path.len() < limit {
                continue;
            }
            // At the end a slow approach is worth a try too.
            if let Some(period) = (1..=longest).find(|&period| self.fades(&path, period)) {
                return Some(path[path.len() - period..].to_vec());
            }
            if *wanders || limit > MOST_STEPS[kind] {
                *wanders = true;
                return None;
            }
            limit *= PATIENCE;
        }
    }

    /// Whether the changes over this period have clearly fallen in the second half of a path, or all go one way.
    fn fades(&self, path: &[Vec<f64>], period: usize) -> bool {
        let apart = |a: usize, b: usize| {
            self.bounds
                .iter()
                .enumerate()
                .map(|(i, [low, high])| (path[a][i] - path[b][i]).abs() / (high - low))
                .fold(0.0, f64::max)
        };
        let (last, laps) = (path.len() - 1, path.len() / (4 * period));
        let travel = |end: usize| {
            (0..laps).map(|lap| apart(end - lap * period, end - (lap + 1) * period)).sum::<f64>()
        };
        travel(last) < 0.6 * travel(last / 2) || travel(last) < 1.5 * apart(last, last - laps * period)
    }

    /// Adds the states of an orbit, unless it is there already.
    fn collect(&self, found: &mut Vec<Vec<Vec<f64>>>, new: Vec<Vec<f64>>) {
        let is_same = |old: &Vec<Vec<f64>>| {
            new.len().is_multiple_of(old.len())
                && old.iter().any(|state| {
                    self.apart(state, &new[0]) < if self.forcing.is_some() { 3e-3 } else { 1e-4 }
                })
        };
        if !found.iter().any(is_same) {
            found.push(new);
        }
    }

    /// The attractors that so many scattered starts reach. With `periods`, Newton's method also looks for
    /// unstable orbits: of a map up to that period, and under a forcing with the forcing's own.
    pub fn guesses(&self, starts: usize, periods: usize) -> Guesses {
        self.forcing.map_or_else(
            || self.of_map(starts, periods),
            |forcing| self.of_flow(forcing, starts, periods > 0),
        )
    }

    fn of_map(&self, starts: usize, periods: usize) -> Guesses {
        /// Starts of Newton's method for each step of the period.
        const STARTS: usize = 25;
        let (mut map, mut guesses, mut found) =
            (Map::new(self.system, Symbol::time()), Guesses::default(), Vec::new());
        let (mut steps, mut visited) = (0, Vec::new());
        for start in self.starts(starts) {
            let mut step = |state: &mut [f64]| {
                steps += 1;
                visited.extend((steps % 37 == 0).then(|| state.to_vec()));
                map.step(state, 0.0).is_ok()
            };
            self.settle(start, &mut step, &mut guesses.wanders)
                .into_iter()
                .for_each(|orbit| self.collect(&mut found, orbit));
        }
        let (widths, planes): (Vec<_>, _) =
            (self.bounds.iter().map(|[low, high]| high - low).collect(), self.starts(0));
        for (period, k) in (2..=periods).flat_map(|period| (0..STARTS * period).map(move |k| (period, k))) {
            // Unstable orbits lie densely in a chaotic attractor.
            let mut start = visited
                .get(k)
                .filter(|_| guesses.wanders && k % 2 == 0)
                .cloned()
                .unwrap_or_else(|| self.scattered(k));
            if let Some(plane) = planes.get(k % 8) {
                start.iter_mut().zip(plane).filter(|(_, own)| **own == 0.0).for_each(|(x, _)| *x = 0.0);
            }
            steps += 30 * period * widths.len();
            let Some(orbit) = map.periodic(&start, 0.0, period, &widths) else { continue };
            if orbit.states[1..].iter().all(|state| self.apart(state, &orbit.states[0]) > 1e-6) {
                self.collect(&mut found, orbit.states);
            }
        }
        let chart = Chart(vec![0; widths.len()]);
        guesses.orbits =
            found.iter().map(|states| (chart.clone(), Orbit::of_map(states, self.parameter))).collect();
        Guesses { work: steps * work_of_a_step(self.system) / 8, ..guesses }
    }

    fn of_flow(&self, forcing: &Forcing, starts: usize, shoots: bool) -> Guesses {
        let period = self.system.numbers.bounds(forcing.period).middle();
        let mut flow =
            Flow::new(self.system, Accuracy { relative: 1e-7, absolute: None, most_steps: 20_000 });
        let (mut guesses, mut found, mut steps) = (Guesses::default(), Vec::new(), 0);
        for start in self.starts(starts) {
            /// Of the integrator, from one start.
            const MOST: usize = 80_000;
            let before = steps;
            let mut step = |state: &mut [f64]| {
                let ending = flow.run(state, [0.0, period], None, &mut |_| {
                    (steps += 1, std::ops::ControlFlow::Continue(())).1
                });
                state.copy_from_slice(&ending.state);
                ending.outcome == Outcome::Reached && steps < before + MOST
            };
            self.settle(start, &mut step, &mut guesses.wanders)
                .into_iter()
                .for_each(|orbit| self.collect(&mut found, orbit));
        }
        let mut laps: Vec<_> =
            found.into_iter().map(|mut states| (states.len(), states.swap_remove(0), 1.0)).collect();
        if shoots {
            let shot = rough_responses(self.system, period, self.bounds, starts, &mut guesses.work);
            laps.extend(shot.into_iter().map(|(start, direction)| (1, start, direction)));
        }
        for (count, mut start, direction) in laps {
            // A population that has all but died out is absent.
            let ending = flow.run_unobserved(&start, [0.0, period * count as f64], None);
            for (i, [low, high]) in self.bounds.iter().enumerate() {
                if start[i].abs() < 1e-7 * (high - low) && ending.state[i].abs() < 0.98 * start[i].abs() {
                    start[i] = 0.0;
                }
            }
            let (chart, lap) = (
                Chart::around(self.system, &start),
                Lap { start, duration: direction * period * count as f64 },
            );
            guesses.orbits.extend(
                lap.forced(&mut flow, &chart, self.parameter, count, forcing).map(|orbit| (chart, orbit)),
            );
        }
        guesses.work += steps * work_of_a_step(self.system) / 2;
        guesses
    }
}
