//! The limit cycles of one system.

use super::search::{Guesses, Search};
use super::{Chart, Orbit, Solver, Summary, typical_sizes};
use crate::dynamics::equilibria::{Equilibria, Equilibrium, Kind, find};
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::graph::sample;
use crate::numerics::polyline::{Point, Window, surrounds};
use crate::warning::{Doubt, Warning};

/// A rough period is within this share of the true one, even beside a saddle.
const SAME_PERIOD: f64 = 0.2;

pub(crate) struct Found {
    pub chart: Chart,
    pub orbit: Orbit,
    pub summary: Summary,
}

#[derive(Default)]
pub(crate) struct Census {
    /// From the smallest to the largest.
    pub found: Vec<Found>,
    /// The cycles and equilibria that were found imply another cycle, which was not.
    pub is_incomplete: bool,
    /// A closed orbit was found that neither attracts nor repels, as those around a centre do.
    pub has_neutral_orbit: bool,
    /// The equilibria that orbits may circle without a known spiral.
    pub possible_centres: Vec<Equilibrium>,
}

impl Found {
    fn amplitude(&self) -> f64 {
        self.summary.greatest[0].value - self.summary.least[0].value
    }

    /// Whether it passes through the box, and does not just surround it.
    pub fn enters(&self, ranges: &[[Number; 2]]) -> bool {
        /// Far finer than the mesh, so that a thin box is hit.
        const POINTS_PER_INTERVAL: usize = 64;
        let mut coordinates = vec![0.0; self.orbit.dimension];
        (0..self.orbit.intervals() * POINTS_PER_INTERVAL).any(|k| {
            self.orbit.within(
                k / POINTS_PER_INTERVAL,
                (k % POINTS_PER_INTERVAL) as f64 / POINTS_PER_INTERVAL as f64,
                &mut coordinates,
            );
            self.chart
                .state(&coordinates)
                .iter()
                .zip(ranges)
                .all(|(x, [low, high])| (low.value..=high.value).contains(x))
        })
    }

    pub fn crest(&self) -> Vec<f64> {
        self.summary.crest_values()
    }

    fn surrounds(&self, point: &[f64]) -> bool {
        let corners: Vec<_> =
            self.orbit.nodes().map(|node| [0, 1].map(|i| self.chart.variable(i, node[i]))).collect();
        surrounds(&corners, [point[0], point[1]])
    }

    /// Its projection on the first two variables, finely enough for this window.
    pub fn outline(&self, window: Window) -> Vec<Point> {
        self.outline_through(|state| [state[0], state[1]], window)
    }

    /// The same, in other coordinates.
    pub fn outline_through(&self, mut map: impl FnMut(&[f64]) -> Point, window: Window) -> Vec<Point> {
        let mut coordinates = vec![0.0; self.orbit.dimension];
        let mut at = |phase: f64| {
            self.orbit.at(phase, &mut coordinates);
            map(&self.chart.state(&coordinates))
        };
        let mut line = vec![at(0.0)];
        self.orbit.mesh().windows(2).for_each(|pair| sample(&mut at, pair[0], pair[1], window, &mut line));
        line
    }
}

impl Census {
    pub fn warning(&self) -> Option<Warning> {
        self.is_incomplete.then(|| Doubt::MissedCycle.into())
    }
}

/// The cycles that meet the box: in the plane the stable and the unstable ones, and otherwise the stable
/// ones that trajectories reach.
pub(crate) fn census(
    system: &System,
    ranges: &[[Number; 2]],
    all: &Equilibria,
    hint: Option<&[f64]>,
) -> Census {
    if system.independent().len() < 2 {
        return Census::default();
    }
    let sizes = typical_sizes(ranges, &all.found);
    if !system.dependent.is_empty() && system.independent().len() == 2 {
        return on_a_plane(system, ranges, &sizes);
    }
    let search = Search::new(system, ranges, &sizes, &all.found, true);
    let Guesses { orbits: mut guesses, periods, ringed, is_flat, .. } =
        search.guesses(hint.map(<[f64]>::to_vec).as_slice(), 0.0);
    let mut found = Vec::<Found>::new();
    let (possible_centres, mut has_neutral_orbit) = (
        all.found.iter().filter(|equilibrium| may_be_a_centre(equilibrium, ranges)).cloned().collect(),
        is_flat,
    );
    loop {
        let known = found.len();
        for (chart, guess) in guesses {
            let mut solver = Solver::fixed(system, chart, &sizes);
            let Some((cycle, rough)) =
                solver.solve(&guess).and_then(|cycle| Some((cycle.clone(), solver.summary(&cycle)?)))
            else {
                continue;
            };
            has_neutral_orbit |= rough.stable().is_none() && rough.meets(&search.bounds);
            if search.accepts(&rough) && !found.iter().any(|old| old.summary.matches(&rough, 1e-4)) {
                found.extend(solver.careful_summary(&cycle).map(|summary| Found {
                    chart: solver.chart,
                    orbit: cycle.orbit,
                    summary,
                }));
            }
        }
        found.sort_by(|a, b| a.amplitude().total_cmp(&b.amplitude()));
        let gaps = if sizes.len() == 2 { gaps(&found, all) } else { Vec::new() };
        if gaps.is_empty() || found.len() == known || found.len() > 50 {
            let has_period = |period: &f64| {
                found.iter().any(|cycle| (cycle.summary.period.value / period - 1.0).abs() < SAME_PERIOD)
            };
            let has_ring = |point: &[f64; 2]| found.iter().any(|cycle| cycle.surrounds(point));
            // Around a centre, the return map's noise feigns such cycles.
            let is_shown = periods.iter().all(has_period) && ringed.iter().all(has_ring);
            let is_incomplete = !gaps.is_empty() || (!is_shown && Vec::is_empty(&possible_centres));
            return Census { found, is_incomplete, has_neutral_orbit, possible_centres };
        }
        guesses = gaps.iter().filter_map(|(start, direction)| search.guess_from(start, *direction)).collect();
    }
}

/// A level set of two dimensions gets the search of the plane, which finds unstable cycles too.
fn on_a_plane(system: &System, ranges: &[[Number; 2]], sizes: &[f64]) -> Census {
    let (kept, reduced) = (system.independent(), system.reduced());
    let own: Vec<_> = kept.iter().map(|&i| ranges[i].clone()).collect();
    let mut planar = census(&reduced, &own, &find(&reduced, &own), None);
    let (count, values): (_, Vec<_>) =
        (planar.found.len(), system.dependent.iter().map(|own| own.1).collect());
    let mut values = system.numbers.tape(&values, &reduced.variables);
    let lifted = |Found { chart, orbit, .. }: &Found| {
        let mut whole = Chart(vec![0; sizes.len()]);
        kept.iter().zip(&chart.0).for_each(|(&i, &sign)| whole.0[i] = sign);
        let guess = Orbit::sampled(orbit.mesh(), sizes.len(), orbit.period(), 0.0, |phase, state| {
            let mut place = [0.0; 2];
            orbit.at(phase, &mut place);
            kept.iter().zip(place).for_each(|(&i, x)| state[i] = x);
            system
                .dependent
                .iter()
                .zip(values.run(&chart.state(&place)))
                .for_each(|((i, _), &value)| state[*i] = value);
        });
        let mut solver = Solver::fixed(system, whole, sizes);
        let cycle = solver.solve(&guess)?;
        Some(Found { summary: solver.careful_summary(&cycle)?, chart: solver.chart, orbit: cycle.orbit })
    };
    planar.found = planar.found.iter().filter_map(lifted).collect();
    planar.is_incomplete |= planar.found.len() < count;
    planar
}

/// It has imaginary eigenvalues or, inside a planar box, is of no known kind.
fn may_be_a_centre(equilibrium: &Equilibrium, ranges: &[[Number; 2]]) -> bool {
    let is_inside = equilibrium
        .state
        .iter()
        .zip(ranges)
        .all(|(x, [low, high])| low.value < x.value && x.value < high.value);
    let rotates = equilibrium.eigenvalues.iter().any(|e| !e.is_real() && e.re.contains(0.0));
    rotates || (ranges.len() == 2 && is_inside && equilibrium.stable.is_none())
}

/// By the Poincaré–Bendixson theorem, a ring without equilibria whose two edges both attract, or both
/// repel, holds a cycle. Returns a point in each such ring, and the direction of time that leads to it.
fn gaps(found: &[Found], all: &Equilibria) -> Vec<(Vec<f64>, f64)> {
    let inside = |cycle: &Found| {
        (0..all.found.len()).filter(|&i| cycle.surrounds(&all.found[i].values())).collect::<Vec<_>>()
    };
    let gap = |(index, outer): (usize, &Found)| {
        let enclosed = inside(outer);
        let inner_cycle =
            found[..index].iter().rfind(|inner| inside(inner) == enclosed && !enclosed.is_empty());
        let (edge, stable) = match (inner_cycle, &enclosed[..]) {
            (Some(inner), _) => (inner.crest(), inner.summary.stable()?),
            (None, &[only]) if all.found[only].kind != Kind::Saddle => {
                (all.found[only].values(), all.found[only].stable?)
            }
            _ => return None,
        };
        let start = outer.crest().iter().zip(edge).map(|(a, b)| a.midpoint(b)).collect();
        (outer.summary.stable()? == stable).then_some((start, if stable { -1.0 } else { 1.0 }))
    };
    found.iter().enumerate().filter_map(gap).collect()
}
