//! Phase portraits: what to draw of a planar system, chosen automatically.

mod disc;
mod nullclines;
mod orbits;
#[cfg(test)]
mod tests;

use super::cycles::{Census, Summary};
use super::equilibria::Equilibria;
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::polyline::{Point, Window};
use crate::warning::{Doubt, Warning, Warnings};
pub(crate) use disc::{Disc, disc};
pub(crate) use nullclines::zero_set;
use orbits::{Orbits, Stop, Surface};

pub(crate) type Line = Vec<Point>;

/// Lines run in the direction of time, and are projected on the first two variables.
pub(crate) struct Portrait {
    pub equilibria: Equilibria,
    /// Curves of equilibria, from a factor that both rates share.
    pub resting: Vec<Line>,
    pub cycles: Vec<(Summary, Line)>,
    /// Of the first variable, and of the second.
    pub nullclines: [Vec<Line>; 2],
    /// The branches of saddles' manifolds that lead in, and that lead out.
    pub manifolds: [Vec<Line>; 2],
    /// From the given starts, which come first, and then evenly spaced ones.
    pub trajectories: Vec<Line>,
    /// Points of a grid, each with the direction of motion.
    pub field: Vec<[Point; 2]>,
    pub warnings: Warnings,
}

/// With more than two variables only equilibria, stable cycles and the trajectories from `starts` remain.
/// With `fills`, evenly spaced trajectories fill the rest of the plane.
pub(crate) fn portrait(
    system: &System,
    ranges: &[[Number; 2]],
    equilibria: Equilibria,
    census: &Census,
    starts: &[Vec<f64>],
    fills: bool,
) -> Portrait {
    let window = Window([0, 1].map(|i| ranges[i].each_ref().map(|end| end.value)));
    let cycles: Vec<_> =
        census.found.iter().map(|cycle| (cycle.summary.clone(), cycle.outline(window))).collect();
    let is_planar = system.variables.len() == 2;
    let stops =
        equilibria.found.iter().map(|equilibrium| Stop::new(equilibrium, equilibrium.place())).collect();
    let surface = if is_planar { Surface::Plane } else { Surface::Projection };
    let mut orbits =
        Orbits::new(system, &Number::box_values(ranges), surface, stops, cycles.iter().map(|(_, line)| line));
    let (mut nullclines, mut manifolds, mut field, mut warnings) =
        (Default::default(), Default::default(), Vec::new(), Warnings::default());
    let mut resting = Vec::new();
    if is_planar {
        nullclines = [0, 1].map(|i| {
            let (lines, is_incomplete) = nullclines::zero_set(system, system.rates[i], ranges);
            warnings.extend(
                is_incomplete.then(|| Warning::from(Doubt::IncompleteNullcline).naming(system.variables[i])),
            );
            lines
        });
        let [first, second] = [0, 1].map(|i| system.rates[i].vanishing_factors(&system.variables));
        let shared = first.into_iter().filter(|factor| second.contains(factor));
        resting = shared.flat_map(|factor| nullclines::zero_set(system, factor, ranges).0).collect();
        let widths = window.0.map(|[low, high]| high - low);
        let starts: Vec<_> =
            equilibria.found.iter().flat_map(|saddle| saddle.separatrices(system, &widths)).collect();
        manifolds = self::manifolds(&mut orbits, &starts);
        field = direction_field(system, window);
    }
    let mut trajectories: Vec<_> = starts.iter().map(|start| orbits.follow(start, 1.0)).collect();
    if is_planar && fills {
        trajectories.extend(orbits.fill());
    }
    warnings.extend(census.warning());
    warnings.extend(orbits.warning());
    Portrait { equilibria, resting, cycles, nullclines, manifolds, trajectories, field, warnings }
}

/// The separatrices from these starts that lead in, and those that lead out.
fn manifolds(orbits: &mut Orbits, starts: &[(Vec<f64>, f64)]) -> [Vec<Line>; 2] {
    [-1.0, 1.0].map(|wanted| {
        let starts: Vec<_> = starts
            .iter()
            .filter(|(start, direction)| *direction == wanted && orbits.window.contains([start[0], start[1]]))
            .collect();
        starts.into_iter().map(|(start, _)| orbits.separatrix(start, wanted)).collect()
    })
}

fn direction_field(system: &System, window: Window) -> Vec<[Point; 2]> {
    const GRID: [u32; 2] = [15, 11];
    let mut rates = system.numbers.tape(&system.rates, &system.variables);
    let cells = (0..GRID[0]).flat_map(|column| (0..GRID[1]).map(move |row| [column, row]));
    let arrow = |cell: [u32; 2]| {
        let at = window.place([0, 1].map(|i| (f64::from(cell[i]) + 0.5) / f64::from(GRID[i])));
        let rates = rates.run(&at);
        (rates[0].abs() + rates[1].abs()).is_normal().then(|| [at, [rates[0], rates[1]]])
    };
    cells.filter_map(arrow).collect()
}
