//! The attractors at one point of a plane that are no equilibria, where no complete search for them exists.

use super::{Plane, Survey, parameters_of};
use crate::dynamics::cycles::{Clock, Equations, Search, Solver, Summary, sizes_within, typical_sizes};
use crate::dynamics::effort::Budget;
use crate::dynamics::equilibria::Equilibrium;
use crate::dynamics::strobe::Strobe;
use crate::expr::Symbol;
use crate::numerics::polyline::Point;

pub(crate) struct Attractors {
    /// For each stable cycle, its period in steps of a map or periods of a forcing, and otherwise 1; then the
    /// variables that are absent from it. In rising order.
    pub laps: Vec<(usize, Vec<usize>)>,
    /// A solution kept moving without repeating itself.
    pub wanders: bool,
}

impl Plane {
    /// Points along the lines, each with the number of stable cycles that its diagram has there.
    pub fn witnesses(&self, survey: &Survey) -> Vec<(Point, usize)> {
        const PER_LINE: u32 = 60;
        let mut found = Vec::new();
        for line in &self.lines {
            let [low, high] = parameters_of(&survey.bounds())[line.varied];
            for value in
                (0..PER_LINE).map(|k| low + (high - low) * (f64::from(k) + 0.5) / f64::from(PER_LINE))
            {
                let at = [0, 1].map(|k| if k == line.varied { value } else { line.other });
                found.extend(line.diagram.stable_cycles_at(value).map(|cycles| (at, cycles.len())));
            }
        }
        found
    }

    /// Those that trajectories reach: from scattered starts, and from the stable cycles on the nearest lines.
    pub fn attractors_at(
        &self,
        survey: &Survey,
        at: Point,
        equilibria: &[Equilibrium],
        budget: &mut Budget,
    ) -> Attractors {
        const STARTS: usize = 6;
        let (system, bounds, ranges) =
            (survey.at(at), survey.state_bounds(), &survey.ranges[..survey.dimension()]);
        let nearest = |varied: usize| {
            let lines = self.lines.iter().filter(|line| line.varied == varied);
            let line = lines.min_by(|a, b| {
                (a.other - at[1 - varied]).abs().total_cmp(&(b.other - at[1 - varied]).abs())
            })?;
            line.diagram.stable_cycles_at(at[varied])
        };
        let known = (0..2).filter_map(nearest).flatten().map(|sample| sample.state.clone());
        let (hints, forcing): (Vec<_>, _) =
            (known.chain(survey.hint.clone()).collect(), survey.forcing.as_ref());
        let guesses = if forcing.is_some() || system.is_map {
            Strobe { system: &system, forcing, bounds: &bounds, hints: &hints, parameter: 0.0 }
                .guesses(STARTS, 0)
        } else {
            Search::new(&system, ranges, &typical_sizes(ranges, equilibria), equilibria, false)
                .guesses(&hints, 0.0)
        };
        let (widths, mut found): (Vec<_>, Vec<(Summary, usize)>) =
            (bounds.iter().map(|[low, high]| high - low).collect(), Vec::new());
        budget.spend(guesses.work);
        let has_laps = guesses.orbits.iter().any(|(_, own)| own.intervals() > 1);
        for (chart, guess) in guesses.orbits {
            let sizes = sizes_within(chart.farthest(&guess), &widths);
            let mut solver = Solver::new(
                Equations { system: &system, forcing, parameters: &[Symbol::new("#none")] },
                chart,
                &sizes,
                1.0,
            );
            let cycle = solver.solve(&guess);
            budget.spend(solver.take_work());
            let Some(cycle) = cycle else { continue };
            let laps = if guess.clock == Clock::Free { 1 } else { cycle.orbit.period().round() as usize };
            let is_new = |summary: &Summary| found.iter().all(|(old, _)| !old.matches(summary, 1e-3));
            let summary = solver
                .summary(&cycle)
                .filter(|own| own.stable() == Some(true) && own.meets(&bounds) && is_new(own));
            found.extend(summary.filter(|_| laps > 1 || !system.is_map).map(|summary| (summary, laps)));
        }
        let mut laps: Vec<_> = found.into_iter().map(|(summary, laps)| (laps, summary.absent())).collect();
        laps.sort_unstable();
        // On a thin torus a solution all but closes, on a cycle that repels.
        let is_unexplained =
            has_laps && laps.is_empty() && equilibria.iter().all(|own| own.stable == Some(false));
        Attractors { laps, wanders: guesses.wanders || is_unexplained }
    }
}
