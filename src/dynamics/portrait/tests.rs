use super::*;
use crate::expr::rational::integer;
use crate::model::tests::ode;
use crate::numerics::Numbers;
use crate::numerics::polyline::{distance, distance_to_line};

fn of(text: &str, low: i64, high: i64) -> Portrait {
    let range = [low, high].map(|end| Number::exact(integer(end)));
    let (system, ranges) = (ode(text).system(&[], &Numbers::default()), [range.clone(), range]);
    let all = crate::dynamics::equilibria::find(&system, &ranges);
    let census = crate::dynamics::cycles::census(&system, &ranges, &all, None);
    let window = Window([[low as f64, high as f64]; 2]);
    let axes = Axes {
        shown: [0, 1].map(|i| system.variables[i].expr()),
        scales: [Scale::Linear; 2],
        window,
        margin: None,
    };
    portrait(&system, &ranges, (&all, &census), &axes, Wanted { fills: true, ..Wanted::default() })
}

fn radius(point: &Point) -> f64 {
    distance(*point, [0.0; 2])
}

#[test]
fn a_nullcline_with_a_pole_has_two_arms_and_nothing_between() {
    let found = of("x'=y-1/x;y'=y-0.5", -3, 3);
    let [hyperbola, level] = &found.nullclines;
    assert_eq!([hyperbola.len(), level.len()], [2, 1]);
    assert!(
        hyperbola
            .iter()
            .all(|arm| arm.iter().all(|[x, y]| (x * y - 1.0).abs() < 1e-9 && x * arm[0][0] > 0.0))
    );
}

#[test]
fn a_saddles_manifolds_follow_their_closed_forms_to_the_edge() {
    let found = of("x'=x;y'=-y+x^2", -2, 2);
    let [stable, unstable] = found
        .manifolds
        .each_ref()
        .map(|strands| strands.iter().flat_map(|strand| strand.line.clone()).collect::<Vec<_>>());
    assert!(
        stable.iter().all(|point| point[0] == 0.0)
            && stable.iter().any(|point| point[1] > 2.0)
            && stable.iter().any(|point| point[1] < -2.0)
    );
    assert!(
        unstable.iter().filter(|point| point[0].abs() < 2.0).all(|[x, y]| (y - x * x / 3.0).abs() < 1e-3)
    );
    assert!(unstable.iter().any(|point| point[0] < -2.0));
}

#[test]
fn trajectories_leave_no_large_gap_and_close_around_a_centre() {
    let found = of("x'=y;y'=-x", -1, 1);
    let lines: Vec<_> = found.leading.iter().map(|strand| &strand.line).chain(&found.filling).collect();
    for point in (0..100).map(|k| [k % 10, k / 10].map(|i| f64::from(i) / 5.0 - 0.9)) {
        assert!(lines.iter().any(|line| distance_to_line(point, line) < 0.2), "{point:?}");
    }
    assert!(lines.iter().all(|line| line.first() == line.last()) && lines.len() < 12);
}

#[test]
fn a_factor_of_both_rates_is_a_curve_of_equilibria() {
    let found = of("s'=-2*s*i;i'=2*s*i-i", 0, 1);
    assert!(matches!(&found.resting[..], [line] if line.iter().all(|point| point[1] == 0.0)));
}

/// The cycles have the radii 1 and 2, and only the outer one attracts.
#[test]
fn a_whole_orbit_runs_in_each_ring_from_its_origin_to_its_fate() {
    let found = of("r=x^2+y^2;g=-0.1*(r-1)*(r-4);x'=g*x-y;y'=x+g*y", -3, 3);
    let radii: Vec<_> = found.leading.iter().flat_map(|strand| &strand.line).map(radius).collect();
    for (low, high) in [(0.0, 0.02), (0.95, 0.99), (1.01, 1.05), (1.95, 1.99), (2.01, 2.05)] {
        assert!(radii.iter().any(|r| (low..high).contains(r)), "{low}");
    }
}

#[test]
fn each_of_several_attractors_gets_an_orbit() {
    let found = of("x'=sin(pi*x);y'=-y", -4, 4);
    for x in [-3.0, -1.0, 1.0, 3.0] {
        assert!(
            found.leading.iter().any(|strand| distance(strand.line[strand.line.len() - 1], [x, 0.0]) < 0.02),
            "{x}"
        );
    }
}

#[test]
fn a_manifold_fades_after_one_turn_and_goes_on() {
    let found = of("x'=y;y'=x-x^2-0.08*y", -1, 2);
    let crossings = |strands: &[&Strand]| {
        strands
            .iter()
            .flat_map(|strand| strand.line.windows(2))
            .filter(|pair| pair[0][1] > 0.0 && pair[1][1] <= 0.0)
            .count()
    };
    let (dark, faint): (Vec<_>, Vec<_>) = found.manifolds[1].iter().partition(|strand| strand.fade == 0);
    assert!(crossings(&dark) == 1 && crossings(&faint) > 4);
    assert!(
        found.manifolds[1]
            .windows(2)
            .filter(|pair| pair[1].fade > 0)
            .all(|pair| pair[0].line.last() == pair[1].line.first())
    );
}

#[test]
fn an_orbit_that_hardly_drifts_is_not_drawn_as_a_ring() {
    let found = of("g=1e-4*(1-x^2-y^2);x'=g*x-y;y'=x+g*y", -2, 2);
    let inner: Vec<_> =
        found.leading.iter().flat_map(|strand| &strand.line).filter(|point| radius(point) < 0.99).collect();
    let sectors: std::collections::BTreeSet<_> = inner
        .iter()
        .map(|point| (6.0 * libm::atan2(point[1], point[0]) / std::f64::consts::PI).floor() as i32)
        .collect();
    assert!((8..12).contains(&sectors.len()), "{sectors:?}");
}
