use super::*;
use crate::dynamics::diagram::tests::{assert_points, criticalities, cycles_at, diagram, family};
use crate::dynamics::diagram::{End, Family, Kind};
use crate::expr::rational::integer;
use crate::model::tests::ode;
use crate::numerics::Numbers;

const FEIGENBAUM: f64 = 4.669_201_609_102_99;

#[test]
fn the_logistic_map_has_its_closed_forms_and_feigenbaums_constant() {
    let found = diagram("x(t+1)=p*x*(1-x)", [0.5, 4.0], &[[0.0, 1.0]]);
    let exact =
        [(Kind::BranchPoint, 1.0), (Kind::PeriodDoubling, 3.0), (Kind::PeriodDoubling, 1.0 + 6.0_f64.sqrt())];
    for (point, (kind, value)) in found.points.iter().zip(exact) {
        assert!(
            point.kind == kind && point.parameter.bounds.contains(value) && point.parameter.error() < 1e-12,
            "{point:?}"
        );
    }
    assert!(
        found.cascades[0].accumulation.bounds.contains(3.569_945_671_870_945)
            && found.doubt_about(Kind::PeriodDoubling).is_none(),
        "{:?}",
        found.cascades
    );
}

#[test]
fn the_constant_is_the_same_for_other_maps_and_in_either_direction() {
    for (text, range, bounds) in [
        ("x(t+1)=x*exp(p*(1-x))", [1.0, 3.0], [0.0, 5.0]),
        ("x(t+1)=x^2+p", [-2.0, 0.0], [-2.0, 2.0]),
        ("x'=1-p*x^2+y;y'=.3*x;@ meth=discrete", [0.1, 1.4], [-1.5, 1.5]),
    ] {
        let ratio = &diagram(text, range, &[bounds]).cascades[0].feigenbaum;
        assert!(ratio.bounds.contains(FEIGENBAUM) && ratio.error() < 1e-4, "{text}: {ratio:?}");
    }
}

#[test]
fn folds_and_tori_of_fixed_points_are_located() {
    assert_points(&diagram("x(t+1)=x^2+p", [-0.5, 1.0], &[[-2.0, 2.0]]), &[("fold", 0.25)], 1e-10);
    assert_points(&diagram("x(t+1)=p*x*(1-y);y(t+1)=x", [1.5, 2.1], &[[0.1, 1.0]]), &[("torus", 2.0)], 1e-10);
}

#[test]
fn a_doubled_orbit_may_halve_again_or_be_unstable() {
    let bubble = diagram("x(t+1)=(3.2-p^2)*x*(1-x)", [-1.0, 1.0], &[[0.1, 1.0]]);
    assert_points(&bubble, &[-1.0, 1.0].map(|side| ("period-doubling", side * 0.2_f64.sqrt())), 1e-10);
    assert_eq!(
        bubble.branches[1..].iter().map(|branch| branch.ends).collect::<Vec<_>>(),
        [[End::At(Kind::PeriodDoubling); 2]]
    );
    let subcritical = diagram("x(t+1)=-p*x-x^3", [0.5, 1.5], &[[-1.0, 1.0]]);
    assert_points(&subcritical, &[("period-doubling", 1.0)], 1e-10);
    assert_eq!(
        (criticalities(&subcritical), cycles_at(&subcritical, 0.8)),
        (vec!["subcritical"], vec![false])
    );
}

/// The window of period 3 opens at 1 + √8, and Gordon (1996) gives its doubling. At p = 4 all 2ⁿ points of period n exist.
#[test]
fn windows_and_unstable_orbits_are_followed() {
    let found = diagram("x(t+1)=p*x*(1-x)", [3.6, 4.0], &[[0.0, 1.0]]);
    for (kind, value) in
        [(Kind::CycleFold, 1.0 + 8.0_f64.sqrt()), (Kind::PeriodDoubling, 3.841_499_007_543_508)]
    {
        assert!(
            found.points.iter().any(|point| point.kind == kind && point.parameter.bounds.contains(value)),
            "{kind:?}"
        );
    }
    let tips = found
        .branches
        .iter()
        .flat_map(|branch| [&branch.samples[0], &branch.samples[branch.samples.len() - 1]]);
    let periods: Vec<_> = tips
        .filter(|tip| tip.parameter == 4.0)
        .filter_map(|tip| Some(tip.cycle.as_ref()?.period.value))
        .collect();
    let counts = [2.0, 3.0, 4.0, 5.0].map(|period| periods.iter().filter(|&&own| own == period).count());
    assert_eq!(counts, [1, 2, 3, 6]);
}

/// Kuznetsov's example 4.2 is supercritical, and its inverse is not.
#[test]
fn a_neimark_sacker_point_has_its_criticality() {
    for (text, word) in
        [("x(t+1)=p*x*(1-y);y(t+1)=x", "supercritical"), ("x(t+1)=y;y(t+1)=1-x/(p*y)", "subcritical")]
    {
        assert_eq!(criticalities(&diagram(text, [1.9, 2.1], &[[0.3, 0.7]])), [word]);
    }
}

/// The fixed points ±√(1 − 1/p) both attract.
#[test]
fn an_orbit_diagram_shows_coexisting_attractors() {
    let family = family("x(t+1)=p*x*(1-x^2)", [1.4, 1.6], &[[-1.0, 1.0]], Default::default()).unwrap();
    let columns = orbit_diagram(
        (&family, &family.diagram(true)),
        |state, _| state[0].midpoint(1.0),
        [1.4, 1.6],
        [1, 4],
    );
    assert_eq!(columns[0].shares.iter().map(|share| share.round()).collect::<Vec<_>>(), [1.0, 0.0, 0.0, 1.0]);
}

/// At p = 4 the share of the iterates below x is 2·asin(√x)/π.
#[test]
fn an_orbit_diagram_has_the_invariant_density() {
    let p = Symbol::new("p");
    let ranges = [[0, 1], [3, 5]].map(|ends| ends.map(|end| Number::exact(integer(end)))).to_vec();
    let family = Family::new(
        ode("par p=0;x(t+1)=p*x*(1-x)").system(&[p], &Numbers::default()),
        p,
        ranges,
        Some(vec![0.0]),
    )
    .unwrap();
    let shares =
        &orbit_diagram((&family, &Default::default()), |state, _| state[0], family.parameter_range(), [1, 4])
            [0]
        .shares;
    assert!(
        shares.iter().zip([2.0, 1.0, 1.0, 2.0]).all(|(share, sixths)| (share - sixths / 6.0).abs() < 0.02),
        "{shares:?}"
    );
}
