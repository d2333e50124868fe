//! Curves of cycles, of saddle connections and of a map's orbits, and the special points on them.

use super::tests::{curves, survey};
use super::*;

const UNIT: [[f64; 2]; 2] = [[-1.0, 1.0]; 2];

/// The point must lie within its own error, which must be small.
#[track_caller]
fn assert_has(plane: &Plane, kind: Kind, wanted: [f64; 2], rounding: f64) {
    let found: Vec<_> = plane
        .points
        .iter()
        .filter(|point| point.kind == kind)
        .map(|point| parameters_of(&point.place))
        .collect();
    let agrees =
        |(x, wanted): (&Number, f64)| (x.value - wanted).abs() <= x.error() + rounding && x.error() < 1e-4;
    assert!(
        found.iter().any(|place| place.iter().zip(wanted).all(agrees)),
        "{kind:?} {wanted:?} in {found:?}"
    );
}

/// There are curves of this kind, all their places satisfy this equation, and none of them stalls.
#[track_caller]
fn assert_curve(plane: &Plane, kind: CurveKind, equation: impl Fn([f64; 2]) -> f64) {
    let all = curves(plane, kind);
    let miss = all
        .iter()
        .flat_map(|curve| &curve.places)
        .map(|place| equation(parameters_of(place)).abs())
        .reduce(f64::max);
    assert!(miss.is_some_and(|miss| miss < 1e-6), "{kind:?} misses by {miss:?}");
    assert!(plane.warnings.iter().all(|own| own.subject != Some(kind.subject())), "{:?}", plane.warnings);
}

/// With s = r² − 2, the cycles have a + bs = s³. No Hopf point lies in these ranges.
#[test]
fn folds_of_cycles_are_found_with_no_special_point_and_pass_their_cusp() {
    for third in ["", ";z'=x-3*z"] {
        let text = format!("s=x^2+y^2-2;g=a+b*s-s^3;x'=g*x-y;y'=x+g*y{third}");
        let plane = survey(&text, UNIT, [-3.0, 3.0]).plane(true);
        assert_curve(&plane, CurveKind::CycleFold, |[a, b]| 27.0 * a * a - 4.0 * b * b * b);
        assert_has(&plane, Kind::CycleCusp, [0.0, 0.0], 0.0);
        assert_eq!(curves(&plane, CurveKind::CycleFold).len(), 1);
    }
}

/// The mode w = u + iv has w' = (a + iω + b|w|² − |w|⁴)w, and a forcing at twice its frequency if ω = 1/2.
#[test]
fn the_cubic_coefficients_of_doublings_and_tori_vanish_where_they_must() {
    let model = |turn: f64, twist: f64| {
        format!(
            "r=u^2+v^2;g=a+b*r-r^2;u'=g*u-{turn}*v+{twist}*(cos(t)*u+sin(t)*v)+z;v'=g*v+{turn}*u+{twist}*(sin(t)*u-cos(t)*v);z'=-z*(2+sin(t))"
        )
    };
    let doubling = survey(&model(0.5, 0.1), [[-0.3, 0.0], [-0.5, 0.6]], [-1.5, 1.5]).plane(true);
    assert_has(&doubling, Kind::GeneralizedPeriodDoubling, [-0.1, 0.0], 0.0);
    let first = curves(&doubling, CurveKind::PeriodDoubling);
    for curve in first.iter().filter(|curve| curve.places.iter().all(|place| (place[3] + 0.1).abs() < 1e-7)) {
        assert_eq!(curve.is_supercritical, Some(curve.places.iter().any(|place| place[4] < -0.1)));
    }
    assert!(
        curves(&doubling, CurveKind::CycleFold)
            .iter()
            .any(|curve| curve.ends.contains(&End::At(Kind::GeneralizedPeriodDoubling)))
    );
    let torus = survey(&model(0.37, 0.0), [[-0.2, 0.1], [-0.5, 0.6]], [-1.5, 1.5]).plane(true);
    assert_curve(&torus, CurveKind::Torus, |[a, _]| a);
    assert_has(&torus, Kind::Chenciner, [0.0, 0.0], 0.0);
}

#[test]
fn the_invasion_of_a_cycle_is_a_curve() {
    let text = "g=b+2-x^2-y^2;x'=g*x-y;y'=x+g*y;z'=z*(2*x^2-2-a-z)";
    assert_curve(
        &survey(text, [[-0.8, 0.9], [-1.0, 1.0]], [-4.0, 4.0]).plane(true),
        CurveKind::CycleBranchPoint,
        |[a, b]| a - b,
    );
}

/// The first is Sandstede's model, which has a loop at c = 0. In the second, the damping then vanishes on the saddles' level set.
#[test]
fn homoclinic_and_heteroclinic_curves_are_followed_in_any_dimension() {
    const LOOP: &str = "x'=2*y-x+x^2;y'=(2-c)*x-y-3*x^2+1.5*x*y";
    for (equations, heteroclinic) in [
        (LOOP.to_owned(), false),
        (format!("{LOOP};z'=x-5*z"), false),
        (format!("{LOOP};z'=x-5*z-w;w'=z-5*w"), false),
        ("x'=y;y'=x^3-x+y*(c-(y^2/2+x^2/2-x^4/4-1/4))".to_owned(), true),
    ] {
        let plane =
            survey(&format!("c=a-b^2/20;{equations}"), [[-0.1, 0.11], [-1.0, 1.0]], [-2.0, 2.0]).plane(true);
        assert_curve(&plane, CurveKind::Homoclinic, |[a, b]| a - b * b / 20.0);
        let [curve] = curves(&plane, CurveKind::Homoclinic)[..] else {
            panic!("not one curve in {equations}")
        };
        assert!(
            curve.heteroclinic == heteroclinic && curve.ends.map(End::name) == ["range"; 2],
            "{equations}"
        );
    }
}

/// The values are those of AUTO-07p's HomCont, for Scheffer's plankton model.
#[test]
fn loops_that_start_at_no_special_point_end_at_saddle_nodes() {
    let text = "g=.4*x/(.6+x);x'=.5*x*(1-x/b)-y*g+.01*b;y'=.6*g*y-.15*y-a*y^2/(y^2+.25)";
    let plane = survey(text, [[0.01, 0.25], [1.0, 10.0]], [0.0, 12.0]).plane(true);
    assert_has(&plane, Kind::SaddleNodeLoop, [0.069_324_8, 6.610_46], 5e-6);
    assert_eq!(curves(&plane, CurveKind::Homoclinic).len(), 2);
}

/// The fixed points of Hénon's map have the determinant b.
#[test]
fn a_map_has_its_resonances_and_no_point_at_their_poles() {
    let plane = survey("x(t+1)=y;y(t+1)=a-b*x-y^2", [[-2.0, 4.1], [-2.0, 2.0]], [-4.0, 4.0]).plane(false);
    let expected = [
        (Kind::Resonance1, [-1.0, 1.0]),
        (Kind::Resonance2, [3.0, 1.0]),
        (Kind::Resonance3, [1.25, 1.0]),
        (Kind::Resonance4, [0.0, 1.0]),
        (Kind::FoldFlip, [0.0, -1.0]),
    ];
    expected.into_iter().for_each(|(kind, place)| assert_has(&plane, kind, place, 0.0));
    assert_eq!(plane.points.len(), expected.len(), "{:?}", plane.points);
    assert_curve(&plane, CurveKind::Fold, |[a, b]| 4.0 * a + (1.0 + b) * (1.0 + b));
    assert_curve(&plane, CurveKind::PeriodDoubling, |[a, b]| 4.0 * a - 3.0 * (1.0 + b) * (1.0 + b));
    assert_curve(&plane, CurveKind::Torus, |[_, b]| b - 1.0);
}

#[test]
fn the_pole_at_a_zero_hopf_point_is_no_generalized_hopf_point() {
    let text = "x'=(-x+b*ln(1+exp((3.07*u*y*x+a)/b)))/.013;y'=(1-y)/.2-u*y*x;u'=(.3-u)/1.5+.3*(1-u)*x";
    let plane = survey(text, [[-2.3, -2.0], [2.0, 2.3]], [0.0, 60.0]).plane(false);
    assert_eq!(plane.points.iter().map(|point| point.kind).collect::<Vec<_>>(), [Kind::Cusp, Kind::ZeroHopf]);
}

#[test]
fn a_plane_names_the_curves_that_it_did_not_look_for() {
    let survey = survey("x'=a-x;y'=b-y;z'=-z", UNIT, [-2.0, 2.0]);
    assert_eq!(
        survey.omitted(false)[..5],
        ["cycle-fold", "homoclinic", "period-doubling", "torus", "cycle-branch-point"]
    );
    assert!(survey.omitted(true).iter().all(|name| CurveKind::ALL.iter().all(|kind| kind.name() != *name)));
}
