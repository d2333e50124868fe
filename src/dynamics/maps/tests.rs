use super::*;
use crate::dynamics::diagram::tests::{assert_points, diagram};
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
        found.cascades[0].accumulation.bounds.contains(3.569_945_671_870_945) && found.warnings.is_empty(),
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
    assert_points(&diagram("x(t+1)=p*x*(1-y);y(t+1)=x", [1.5, 2.5], &[[0.1, 1.0]]), &[("torus", 2.0)], 1e-10);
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
    assert!(
        subcritical.warnings[0].to_string().contains("no stable orbit of period 2"),
        "{:?}",
        subcritical.warnings
    );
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
    let shares = &orbit_diagram(&family, |state, _| state[0], family.parameter_range(), [1, 4])[0].shares;
    assert!(
        shares.iter().zip([2.0, 1.0, 1.0, 2.0]).all(|(share, sixths)| (share - sixths / 6.0).abs() < 0.02),
        "{shares:?}"
    );
}
