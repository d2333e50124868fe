//! A portrait on the Poincaré disc. Its lines are in the disc's coordinates.

use std::f64::consts::TAU;

use super::orbits::{Orbits, Stop, Surface};
use super::{Line, Portrait, manifolds};
use crate::dynamics::cycles::Census;
use crate::dynamics::equilibria;
use crate::dynamics::global::{AtInfinity, Sphere};
use crate::expr::rational;
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::polyline::Window;
use crate::source::Result;

/// Finite equilibria are searched for up to this many scales.
const REACH: f64 = 1e4;

pub(crate) struct Disc {
    pub sphere: Sphere,
    pub portrait: Portrait,
    /// None if all of infinity is at rest.
    pub at_infinity: Option<Vec<AtInfinity>>,
    /// The arcs between its equilibria, each in the direction of the flow.
    pub equator: Vec<Line>,
}

fn equator(field: &System, stops: &[f64]) -> Vec<Line> {
    let (stops, mut rates) =
        (if stops.is_empty() { &[0.0] } else { stops }, field.numbers.tape(&field.rates, &field.variables));
    let arc = |(&from, to): (&f64, f64)| {
        let mut arc: Line = (0..=500)
            .map(|k| from + (to - from) * f64::from(k) / 500.0)
            .map(|angle| [libm::cos(angle), libm::sin(angle)])
            .collect();
        let [x, y] = arc[213];
        let motion = rates.run(&[x, y, 0.0]);
        if x * motion[1] < y * motion[0] {
            arc.reverse();
        }
        arc
    };
    stops.iter().zip(stops[1..].iter().copied().chain([stops[0] + TAU])).map(arc).collect()
}

pub(crate) fn disc(
    system: &System,
    ranges: &[[Number; 2]],
    census: &Census,
    starts: &[Vec<f64>],
    fills: bool,
) -> Result<Disc> {
    let sphere = Sphere::new(system, &Number::box_values(ranges))?;
    let (at_infinity, field) = (sphere.at_infinity()?, sphere.field());
    let far = |i: usize, end: f64| {
        Number::exact(rational::shortest_decimal(end * REACH * sphere.scales[i]).unwrap_or_default())
    };
    let equilibria = equilibria::find(system, &[0, 1].map(|i| sphere.bounds[i].map(|end| far(i, end))));
    let infinite = || at_infinity.iter().flatten();
    let finite = equilibria
        .found
        .iter()
        .map(|equilibrium| Stop::new(equilibrium, sphere.project(equilibrium.place())));
    let stops = finite.chain(infinite().map(|point| Stop::new(&point.equilibrium, point.place))).collect();
    let outline = |cycle: &crate::dynamics::cycles::Found| {
        (
            cycle.summary.clone(),
            cycle
                .outline_through(|point| sphere.project(point), Window([sphere.bounds[0], sphere.bounds[1]])),
        )
    };
    let cycles: Vec<(_, Line)> = census.found.iter().map(outline).collect();
    let mut orbits = Orbits::new(
        &field,
        &[sphere.bounds[0], sphere.bounds[1], [0.0, 1.0]],
        Surface::Sphere,
        stops,
        cycles.iter().map(|(_, line)| line),
    );
    let equator = equator(&field, &infinite().map(AtInfinity::angle).collect::<Vec<_>>());
    equator.iter().for_each(|arc| orbits.note(arc));
    let lift = |start: &[f64]| sphere.lift([start[0], start[1]]).to_vec();
    let mut departures = Vec::new();
    for equilibrium in &equilibria.found {
        let sizes = [0, 1].map(|i| sphere.scales[i] + equilibrium.place()[i].abs());
        departures.extend(
            equilibrium
                .separatrices(system, &sizes)
                .into_iter()
                .map(|(start, direction)| (lift(&start), direction)),
        );
    }
    departures.extend(infinite().flat_map(|point| point.separatrices.clone()));
    let manifolds = manifolds(&mut orbits, &departures);
    let mut trajectories: Vec<_> = starts.iter().map(|start| orbits.follow(&lift(start), 1.0)).collect();
    trajectories.extend(if fills { orbits.fill() } else { Vec::new() });
    let warnings = census.warning().into_iter().chain(orbits.warning()).collect();
    let portrait = Portrait {
        equilibria,
        resting: Vec::new(),
        cycles,
        nullclines: Default::default(),
        manifolds,
        trajectories,
        field: Vec::new(),
        warnings,
    };
    Ok(Disc { sphere, portrait, at_infinity, equator })
}
