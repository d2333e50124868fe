//! Phase portraits: what to draw of a system, chosen automatically.

mod disc;
mod leading;
mod nullclines;
mod orbits;
mod streamlines;
#[cfg(test)]
mod tests;
mod winding;

use super::cycles::{Census, Summary};
use super::equilibria::Equilibria;
use crate::model::System;
use crate::numerics::polyline::{Point, Window};
use crate::numerics::{Number, Scale};
use crate::warning::{Doubt, Warning, Warnings};
pub(crate) use disc::Disc;
pub(crate) use nullclines::zero_set;
pub(crate) use orbits::{Axes, Duration, Line, Strand};
use orbits::{Orbits, Stop, Surface};

/// Lines run in the direction of time, in the coordinates of the [`Axes`].
#[derive(Default)]
pub(crate) struct Portrait {
    /// Curves of equilibria, from a factor that both rates share.
    pub resting: Vec<Line>,
    pub cycles: Vec<(Summary, Line)>,
    /// Of the first variable, and of the second.
    pub nullclines: [Vec<Line>; 2],
    /// The branches of saddles' manifolds that lead in, and that lead out.
    pub manifolds: [Vec<Strand>; 2],
    /// The orbit from each given start.
    pub given: Vec<Vec<Strand>>,
    /// A few whole orbits, each of which shows a fate.
    pub leading: Vec<Strand>,
    /// Evenly spaced pieces of orbits between all the others.
    pub filling: Vec<Line>,
    /// Points of a grid, each with the direction of motion.
    pub field: Vec<[Point; 2]>,
    pub warnings: Warnings,
}

/// The orbits that a portrait is to have.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wanted<'a> {
    pub starts: &'a [Vec<f64>],
    pub duration: Duration,
    /// Also those that the program chooses.
    pub fills: bool,
}

/// With more than two variables, or with forcing, only stable cycles and the orbits from the starts remain.
pub(crate) fn portrait(
    system: &System,
    ranges: &[[Number; 2]],
    (equilibria, census): (&Equilibria, &Census),
    axes: &Axes,
    wanted: Wanted,
) -> Portrait {
    let is_planar = system.variables.len() == 2 && system.is_autonomous();
    let surface = if is_planar { Surface::Plane } else { Surface::Projection };
    let mut orbits = Orbits::new(system, &Number::box_values(ranges), surface, axes);
    let mut found = Portrait::default();
    for equilibrium in &equilibria.found {
        let place = orbits.project(&equilibrium.values());
        orbits.add_stop(Stop::new(system, equilibrium), place);
    }
    for cycle in &census.found {
        let line = cycle.outline_through(|state| orbits.project(state), axes.window);
        orbits.add_cycle(&line);
        found.cycles.push((cycle.summary.clone(), line));
    }
    if is_planar {
        let zeros =
            |function| zero_set(&system.variables, &system.numbers, function, axes.scales, axes.window);
        found.nullclines = [0, 1].map(|i| {
            let (lines, is_incomplete) = zeros(system.rates[i]);
            let warning = || Warning::from(Doubt::IncompleteNullcline).naming(system.variables[i]);
            found.warnings.extend(is_incomplete.then(warning));
            lines
        });
        let [first, second] = [0, 1].map(|i| system.rates[i].vanishing_factors(&system.variables));
        let shared = first.into_iter().filter(|factor| second.contains(factor));
        found.resting = shared.flat_map(|factor| zeros(factor).0).collect();
        let mut starts = Vec::new();
        for saddle in &equilibria.found {
            // A logarithmic axis magnifies the surroundings of a small value.
            let width = |i: usize| {
                let ([low, high], scale) = (axes.window.0[i], axes.scales[i]);
                let at = scale.coordinate(saddle.state[i].value);
                if scale == Scale::Linear {
                    high - low
                } else {
                    1e3 * (scale.value(at + 1e-3 * (high - low)) - scale.value(at))
                }
            };
            let place = orbits.project(&saddle.values());
            starts.extend(
                saddle.separatrices(system, &[width(0), width(1)]).into_iter().map(|start| (place, start)),
            );
        }
        found.manifolds = orbits.manifolds(&starts);
        found.field = direction_field(system, axes);
    }
    found.add_orbits(&mut orbits, Wanted { fills: wanted.fills && is_planar, ..wanted }, census);
    found
}

impl Portrait {
    fn add_orbits(&mut self, orbits: &mut Orbits, wanted: Wanted, census: &Census) {
        self.given = wanted.starts.iter().map(|start| orbits.given(start, wanted.duration)).collect();
        if wanted.fills {
            self.leading = leading::choose(orbits, wanted.starts.len());
            self.filling = streamlines::fill(orbits);
        }
        self.warnings.extend(census.warning().into_iter().chain(orbits.warning()));
    }
}

fn direction_field(system: &System, Axes { window, scales, .. }: &Axes) -> Vec<[Point; 2]> {
    const GRID: [u32; 2] = [15, 11];
    let slope =
        |i: usize| scales[i].coordinate_of(system.variables[i].expr()).derivative(system.variables[i]);
    let mut rates = system.numbers.tape(&[0, 1].map(|i| slope(i).times(system.rates[i])), &system.variables);
    let cells = (0..GRID[0]).flat_map(|column| (0..GRID[1]).map(move |row| [column, row]));
    let arrow = |cell: [u32; 2]| {
        let at = Window::place(*window, [0, 1].map(|i| (f64::from(cell[i]) + 0.5) / f64::from(GRID[i])));
        let rates = rates.run(&[0, 1].map(|i| scales[i].value(at[i])));
        (rates[0].abs() + rates[1].abs()).is_normal().then(|| [at, [rates[0], rates[1]]])
    };
    cells.filter_map(arrow).collect()
}
