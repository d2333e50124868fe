use super::*;
use crate::expr::rational::integer;
use crate::model::tests::ode;
use crate::numerics::Numbers;
use crate::numerics::polyline::distance_to_line;

fn of(text: &str, low: i64, high: i64) -> Portrait {
    let range = [low, high].map(|end| Number::exact(integer(end)));
    let (system, ranges) = (ode(text).system(&[], &Numbers::default()), [range.clone(), range]);
    let all = crate::dynamics::equilibria::find(&system, &ranges);
    portrait(
        &system,
        &ranges,
        all.clone(),
        &crate::dynamics::cycles::census(&system, &ranges, &all, None),
        &[],
        true,
    )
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
    assert_eq!(found.equilibria.found.iter().map(|e| e.values()).collect::<Vec<_>>(), [[2.0, 0.5]]);
}

#[test]
fn a_saddles_manifolds_follow_their_closed_forms_to_the_edge() {
    let found = of("x'=x;y'=-y+x^2", -2, 2);
    let [stable, unstable] = found.manifolds.each_ref().map(|branches| branches.concat());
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
    for point in (0..100).map(|k| [k % 10, k / 10].map(|i| f64::from(i) / 5.0 - 0.9)) {
        assert!(found.trajectories.iter().any(|line| distance_to_line(point, line) < 0.2), "{point:?}");
    }
    assert!(
        found.trajectories.iter().all(|line| line.first() == line.last()) && found.trajectories.len() < 12
    );
}

#[test]
fn a_factor_of_both_rates_is_a_curve_of_equilibria() {
    let found = of("s'=-2*s*i;i'=2*s*i-i", 0, 1);
    assert!(matches!(&found.resting[..], [line] if line.iter().all(|point| point[1] == 0.0)));
}
