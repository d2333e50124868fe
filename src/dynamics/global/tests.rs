use std::f64::consts::PI;

use super::*;
use crate::dynamics::cycles::census;
use crate::dynamics::equilibria;
use crate::expr::rational::integer;
use crate::model::System;
use crate::model::tests::ode;
use crate::numerics::{Number, Numbers};

fn system(text: &str) -> System {
    ode(text).system(&[], &Numbers::default())
}

/// The number of attractors, and the area of each basin.
fn surveyed(text: &str, low: i64, high: i64) -> (usize, Vec<(Fate, f64)>) {
    let (system, ranges) =
        (system(text), [(); 2].map(|()| [low, high].map(|end| Number::exact(integer(end)))));
    let all = equilibria::find(&system, &ranges);
    let mut landscape = Landscape::new(&system, &ranges, &all, &census(&system, &ranges, &all, None));
    let found = basins(&mut landscape);
    assert_eq!(found.open_share, 0.0);
    let area = |loops: &[Vec<[f64; 2]>]| {
        loops.iter().map(|line| crate::numerics::polyline::signed_area(line)).sum::<f64>()
            * ((high - low) * (high - low)) as f64
    };
    (landscape.attractors().len(), found.areas.iter().map(|(fate, loops)| (*fate, area(loops))).collect())
}

#[track_caller]
fn assert_areas(found: &[(Fate, f64)], wanted: &[(Fate, f64)], tolerance: f64) {
    assert!(
        found.len() == wanted.len()
            && found.iter().zip(wanted).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < tolerance),
        "{found:?}"
    );
}

#[test]
fn an_unstable_cycle_bounds_a_basin() {
    let (count, areas) = surveyed("r=x^2+y^2;g=-0.001*(r-1)*(r-2);x'=g*x-y;y'=x+g*y", -2, 2);
    assert_eq!(count, 2);
    assert_areas(&areas, &[(Fate::Equilibrium(0), PI), (Fate::Cycle(1), 16.0 - PI)], 2e-3);
}

#[test]
fn a_stable_manifold_bounds_a_basin() {
    // With u = x - y^2/4 the flow is u' = u - u^3, y' = -y.
    let (count, areas) = surveyed("u=x-y^2/4;x'=u-u^3-y^2/2;y'=-y", -2, 2);
    assert_eq!(count, 2);
    assert_areas(
        &areas,
        &[(Fate::Equilibrium(0), 8.0 + 4.0 / 3.0), (Fate::Equilibrium(2), 8.0 - 4.0 / 3.0)],
        2e-3,
    );
}

#[test]
fn a_saddle_node_has_a_basin_on_one_side() {
    let (count, areas) = surveyed("x'=x^2;y'=-y", -1, 2);
    assert_eq!(count, 1);
    assert_areas(&areas, &[(Fate::Equilibrium(0), 3.0), (Fate::Leaves, 6.0)], 0.04);
}

#[test]
fn a_border_that_belongs_to_no_equilibrium_is_found_by_bisection() {
    // The line x = 0.3 is invariant, and runs off to infinity.
    let (_, areas) = surveyed("x'=-(x+1)*(0.3-x);y'=x+1-y*(0.3-x)", -2, 2);
    assert_areas(&areas, &[(Fate::Equilibrium(0), 9.2), (Fate::Leaves, 6.8)], 0.2);
}

/// The kind, the direction, and whether finite orbits end and start there.
type Described = (&'static str, [f64; 2], [bool; 2]);

fn infinity(text: &str, low: f64) -> Option<Vec<Described>> {
    let sphere = Sphere::new(&system(text), &[[low, 1.0]; 2]).unwrap();
    let describe = |point: &AtInfinity| {
        (
            point.equilibrium.kind.name(),
            point.direction(&sphere).map(|x| (1e3 * x).round() / 1e3),
            [1.0, -1.0].map(|direction| point.is_reached(direction, &sphere).unwrap()),
        )
    };
    Some(sphere.at_infinity().unwrap()?.iter().map(describe).collect())
}

/// The first two are examples 1 and 2 of Perko's section 3.10.
#[test]
fn equilibria_at_infinity_are_those_of_the_textbook() {
    let (sink, source) = ([true, false], [false, true]);
    assert_eq!(
        infinity("x'=x;y'=-y", -1.0).unwrap(),
        [
            ("stable-node", [1.0, 0.0], sink),
            ("unstable-node", [0.0, 1.0], source),
            ("stable-node", [-1.0, 0.0], sink),
            ("unstable-node", [0.0, -1.0], source)
        ]
    );
    let found = infinity("x'=x^2+y^2-1;y'=5*(x*y-1)", -1.0).unwrap();
    assert_eq!(
        found[..3],
        [
            ("saddle", [1.0, 0.0], sink),
            ("stable-node", [0.447, 0.894], sink),
            ("unstable-node", [-0.447, 0.894], source)
        ]
    );
    assert_eq!(found.len(), 6);
    assert_eq!(infinity("x'=y;y'=-x", -1.0), Some(Vec::new()));
    assert_eq!(infinity("x'=x+1;y'=y", -1.0), None);
}

#[test]
fn a_pole_is_refused_unless_the_quadrant_avoids_it() {
    let text = "x'=x*(1-x)-x*y/(1+x);y'=y*(x/(1+x)-0.3)";
    assert!(Sphere::new(&system(text), &[[-1.0, 1.0]; 2]).is_err());
    let found = infinity(text, 0.0).unwrap();
    assert_eq!((found[0].0, found[0].2, found[1].2[0]), ("unstable-node", [false, true], false));
}
