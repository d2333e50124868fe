//! A portrait on the Poincaré disc. Its lines are in the disc's coordinates.

use std::f64::consts::TAU;

use super::orbits::{Axes, Line, Orbits, Stop, Surface};
use super::{Portrait, Wanted};
use crate::dynamics::cycles::Census;
use crate::dynamics::equilibria::{self, Equilibria};
use crate::dynamics::global::{AtInfinity, Sphere};
use crate::expr::rational;
use crate::model::System;
use crate::numerics::polyline::Window;
use crate::numerics::{Number, Scale};
use crate::source::Result;

/// Finite equilibria are searched for up to this many scales.
const REACH: f64 = 1e4;

pub(crate) struct Disc {
    pub sphere: Sphere,
    /// The finite ones.
    pub equilibria: Equilibria,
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

impl Disc {
    pub fn new(system: &System, ranges: &[[Number; 2]]) -> Result<Self> {
        let sphere = Sphere::new(system, &Number::box_values(ranges))?;
        let at_infinity = sphere.at_infinity()?;
        let far = |i: usize, end: f64| {
            Number::exact(rational::shortest_decimal(end * REACH * sphere.scales[i]).unwrap_or_default())
        };
        let equilibria = equilibria::find(system, &[0, 1].map(|i| sphere.bounds[i].map(|end| far(i, end))));
        let angles: Vec<_> = at_infinity.iter().flatten().map(AtInfinity::angle).collect();
        Ok(Self { equator: equator(&sphere.field(), &angles), sphere, equilibria, at_infinity })
    }

    pub fn portrait(&self, system: &System, census: &Census, wanted: Wanted) -> Portrait {
        let (sphere, field) = (&self.sphere, self.sphere.field());
        let window = Window([sphere.bounds[0], sphere.bounds[1]]);
        let axes = Axes {
            shown: [0, 1].map(|i| field.variables[i].expr()),
            scales: [Scale::Linear; 2],
            window,
            margin: None,
        };
        let mut orbits =
            Orbits::new(&field, &[sphere.bounds[0], sphere.bounds[1], [0.0, 1.0]], Surface::Sphere, &axes);
        let (mut found, mut departures) = (Portrait::default(), Vec::new());
        let lift = |start: &[f64]| sphere.lift([start[0], start[1]]).to_vec();
        for equilibrium in &self.equilibria.found {
            orbits.add_stop(Stop::new(system, equilibrium), sphere.project(equilibrium.place()));
            let sizes = [0, 1].map(|i| sphere.scales[i] + equilibrium.place()[i].abs());
            let separatrices = equilibrium.separatrices(system, &sizes).into_iter();
            departures.extend(
                separatrices.map(|(start, direction)| {
                    (sphere.project(equilibrium.place()), (lift(&start), direction))
                }),
            );
        }
        // The equator is invariant, so no equilibrium on it has imaginary eigenvalues, and the system is not asked.
        for point in self.at_infinity.iter().flatten() {
            orbits.add_stop(Stop::new(system, &point.equilibrium), point.place);
            departures.extend(point.separatrices.iter().map(|start| (point.place, start.clone())));
        }
        for cycle in &census.found {
            let line = cycle.outline_through(|state| sphere.project([state[0], state[1]]), window);
            orbits.add_cycle(&line);
            found.cycles.push((cycle.summary.clone(), line));
        }
        self.equator.iter().for_each(|arc| orbits.note(arc));
        found.manifolds = orbits.manifolds(&departures);
        let starts: Vec<_> = wanted.starts.iter().map(|start| lift(start)).collect();
        found.add_orbits(&mut orbits, Wanted { starts: &starts, ..wanted }, census);
        found
    }
}
