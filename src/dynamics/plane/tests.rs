use proptest::prelude::*;

use super::*;
use crate::expr::rational::shortest_decimal;
use crate::expr::tests::seeded;
use crate::model::tests::ode;
use crate::numerics::Numbers;

const UNIT: [[f64; 2]; 2] = [[-1.0, 1.0]; 2];

/// In the parameters `a` and `b`. One range serves for all variables.
pub(crate) fn survey(text: &str, ranges: [[f64; 2]; 2], range: [f64; 2]) -> Survey {
    let (model, parameters) = (ode(&format!("par a=0,b=0;{text}")), ["a", "b"].map(Symbol::new));
    let ranges = vec![range; model.variables.len()].into_iter().chain(ranges);
    let ranges = ranges.map(|ends| ends.map(|end| Number::exact(shortest_decimal(end).unwrap()))).collect();
    Survey::new(model.system(&parameters, &Numbers::default()), parameters, ranges, None, Default::default())
        .unwrap()
}

/// The points must be these and no others. `rounding` is that of the expected values.
#[track_caller]
fn assert_points(plane: &Plane, expected: &[(Kind, [f64; 2])], rounding: f64) {
    let found: Vec<_> = plane.points.iter().map(|point| (point.kind, parameters_of(&point.place))).collect();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for (kind, wanted) in expected {
        let agrees = |(x, wanted): (&Number, &f64)| {
            (x.value - wanted).abs() <= x.error() + rounding
                && (x.error() < 1e-8 * wanted.abs().max(1e-2) || *kind == Kind::SaddleNodeLoop)
        };
        assert!(
            found.iter().any(|(own, place)| own == kind && place.iter().zip(wanted).all(agrees)),
            "{kind:?} {wanted:?} in {found:?}"
        );
    }
    assert!(plane.warnings.iter().all(|warning| warning.is_routine()), "{:?}", plane.warnings);
}

pub(super) fn curves(plane: &Plane, kind: CurveKind) -> Vec<&Curve> {
    plane.curves.iter().filter(|curve| curve.kind == kind).collect()
}

#[track_caller]
fn assert_coefficient(point: &Point, name: &str, wanted: f64, share: f64) {
    assert!((point.coefficient(name).unwrap().value / wanted - 1.0).abs() < share, "{point:?}");
}

/// Three of the curve's points, each against a diagram in the first parameter.
fn assert_agrees_with_diagrams(survey: &Survey, curve: &Curve) {
    for k in 1..4 {
        let [a, b] = parameters_of(&curve.places[k * curve.places.len() / 4]);
        let points = survey.slice(0, b).diagram(true).points;
        assert!(
            points
                .iter()
                .any(|point| point.kind.name() == curve.kind.name()
                    && (point.parameter.value - a).abs() < 1e-8),
            "{a}, {b}"
        );
    }
}

#[test]
fn curves_of_branch_points_are_transcritical_or_pitchforks() {
    use diagram::Branching::{Pitchfork, Transcritical};
    for (text, wanted) in [
        ("x' = x*(a - b^2 - x); y' = x - y", Some(Transcritical)),
        ("x' = x*(a - b^2 - y); y' = x^2 - y", Some(Pitchfork)),
        // The quadratic term changes its sign on the way.
        ("x' = x*(a - b*x - x^2)", Some(Transcritical)),
        ("x' = x*(a - b^2 - x^3)", None),
    ] {
        let plane = survey(text, UNIT, [-2.0, 2.0]).plane(false);
        let found = curves(&plane, CurveKind::BranchPoint);
        assert!(!found.is_empty() && found.iter().all(|curve| curve.branching == wanted), "{text}");
    }
}

#[test]
fn the_hopf_curve_ends_at_the_bogdanov_takens_point_and_the_loops_start_there() {
    let survey = survey("x'=y;y'=a+b*x+x^2-x*y", UNIT, [-3.0, 3.0]);
    let plane = survey.plane(true);
    assert_points(&plane, &[(Kind::BogdanovTakens, [0.0, 0.0])], 0.0);
    assert_coefficient(&plane.points[0], "a", 1.0, 1e-12);
    assert_coefficient(&plane.points[0], "b", -1.0, 1e-12);
    let [hopf, neutral, loops] = [CurveKind::Hopf, CurveKind::NeutralSaddle, CurveKind::Homoclinic]
        .map(|kind| curves(&plane, kind)[0]);
    assert!(
        plane.curves.len() == 4
            && hopf.is_supercritical == Some(true)
            && hopf.ends.contains(&End::At(Kind::BogdanovTakens))
    );
    assert!(hopf.places.iter().all(|u| u[3] < 1e-12) && neutral.places.iter().all(|u| u[3] > -1e-12));
    let [a, b] = parameters_of(&loops.places[3]);
    assert!((a / (b * b) + 6.0 / 25.0).abs() < 0.1 * b.abs(), "{a}, {b}");
    assert_agrees_with_diagrams(&survey, loops);
}

#[test]
fn the_folds_of_cycles_of_the_normal_form_lie_on_their_parabola() {
    let plane = survey("r=x^2+y^2;g=a+b*r-r^2;x'=g*x-y;y'=x+g*y", UNIT, [-2.0, 2.0]).plane(true);
    assert_points(&plane, &[(Kind::GeneralizedHopf, [0.0, 0.0])], 0.0);
    assert_coefficient(&plane.points[0], "l2", -4.0, 1e-10);
    let folds = &curves(&plane, CurveKind::CycleFold)[0].places;
    assert!(folds.iter().all(|u| (u[2] + u[3] * u[3] / 4.0).abs() < 1e-9) && folds.last().unwrap()[3] == 1.0);
}

#[test]
fn curves_between_the_lines_of_the_grid_are_found() {
    let lips = survey("x'=a-.13+(1e-4-(b-.21)^2)*x-x^3", UNIT, [-2.0, 2.0]).plane(true);
    assert_points(&lips, &[(Kind::Cusp, [0.13, 0.2]), (Kind::Cusp, [0.13, 0.22])], 1e-16);
    let ring = survey("g=1e-4-(a-.2)^2-(b-.3)^2-x^2-y^2;x'=g*x-y;y'=x+g*y", UNIT, [-2.0, 2.0]).plane(true);
    let [curve] = &ring.curves[..] else { panic!("{:?}", ring.curves) };
    assert!(curve.ends[0].name() == "closed" && curve.turns.len() == 4 && ring.warnings.is_empty());
}

#[test]
fn branch_points_are_followed_with_and_without_factors() {
    let pitchfork = survey("x'=a*x+b*x^3-x^5", UNIT, [-2.0, 2.0]).plane(true);
    assert_points(&pitchfork, &[], 0.0);
    assert!(
        curves(&pitchfork, CurveKind::BranchPoint).len() == 1
            && curves(&pitchfork, CurveKind::Fold).len() == 1
    );
    let lorenz = survey("x'=b*(y-x);y'=x*(a-z)-y;z'=x*y-8/3*z", [[0.0, 60.0], [1.0, 20.0]], [-60.0, 60.0])
        .plane(false);
    let [branch_points] = curves(&lorenz, CurveKind::BranchPoint)[..] else { panic!("not one curve") };
    assert!(
        branch_points.places.iter().all(|u| (u[3] - 1.0).abs() < 1e-12)
            && branch_points.ends.map(End::name) == ["range"; 2]
    );
    let hopf = curves(&lorenz, CurveKind::Hopf);
    assert!(
        hopf.len() == 2
            && hopf[0]
                .places
                .iter()
                .all(|u| (u[3] * (u[4] - 11.0 / 3.0) / (u[4] * (u[4] + 17.0 / 3.0)) - 1.0).abs() < 1e-10)
    );
}

#[test]
fn planted_zero_hopf_and_double_hopf_points_are_located() {
    let zero = survey("x'=a-.1+x^2+y^2+z^2;y'=(b+.2+x)*y-z;z'=y+(b+.2+x)*z", UNIT, [-2.0, 2.0]).plane(false);
    assert_points(&zero, &[(Kind::ZeroHopf, [0.1, -0.2])], 1e-16);
    let text = "g=a-.1-x^2-y^2-u^2;h=b+a*a-.3-u^2-v^2;x'=g*x-y;y'=x+g*y;u'=h*u-1.7*v+x*x;v'=1.7*u+h*v";
    assert_points(&survey(text, UNIT, [-1.0, 1.0]).plane(false), &[(Kind::DoubleHopf, [0.1, 0.29])], 1e-16);
}

/// The oxidation of carbon monoxide. The values are those that MatCont gives for this example of its manual. Its second Lyapunov
/// coefficient is not divided by the frequency.
#[test]
fn a_catalytic_oscillator_has_its_published_points() {
    let text = "z=1-x-y-s;x'=5*z^2-2*x^2-10*x*y;y'=a*z-.1*y-10*x*y;s'=.0675*(z-b*s)";
    let plane = survey(text, [[0.5, 2.0], [0.05, 2.0]], [0.0, 1.0]).plane(false);
    let expected = [
        (Kind::Cusp, [1.006408, 0.355991]),
        (Kind::BogdanovTakens, [1.161199, 0.722339]),
        (Kind::BogdanovTakens, [1.417628, 0.971397]),
        (Kind::GeneralizedHopf, [0.891319, 0.232487]),
        (Kind::GeneralizedHopf, [0.924255, 0.305879]),
    ];
    assert_points(&plane, &expected, 1e-6);
    assert_coefficient(&plane.points[0], "c", 0.3627887, 1e-5);
    assert_coefficient(&plane.points[1], "a", -0.04822563, 1e-5);
    assert_coefficient(&plane.points[1], "b", -1.937633, 1e-5);
    assert_coefficient(
        &plane.points[3],
        "l2",
        -776.8996 / plane.points[3].coefficient("frequency").unwrap().value,
        1e-4,
    );
}

#[test]
fn a_curve_of_loops_ends_where_it_becomes_a_snic() {
    let survey =
        survey("x'=x-x*y/(1+a*x)-.01*x^2;y'=-y+x*y/(1+a*x)-b*y^2", [[0.2, 0.6], [0.1, 0.3]], [0.0, 110.0]);
    let plane = survey.plane(true);
    let [loops] = curves(&plane, CurveKind::Homoclinic)[..] else { panic!("not one curve") };
    assert_eq!(loops.ends, [Kind::BogdanovTakens, Kind::SaddleNodeLoop].map(End::At));
    assert_agrees_with_diagrams(&survey, loops);
    let [_, b] = parameters_of(loops.places.last().unwrap());
    for (shift, kind) in [(-0.003, diagram::Kind::Snic), (0.003, diagram::Kind::Homoclinic)] {
        assert!(
            survey.slice(0, b + shift).diagram(true).points.iter().any(|point| point.kind == kind),
            "{kind:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(15))]

    #[test]
    fn a_cusp_is_found_once_wherever_and_however_it_lies(a in -0.8..0.8_f64, b in -0.8..0.8_f64, turn in 0.0..6.3_f64, exponent in -6_i32..7) {
        let (unit, rotated) = (libm::exp10(exponent.into()), format!("p=(a-({a}))*cos({turn})+(b-({b}))*sin({turn});q=(b-({b}))*cos({turn})-(a-({a}))*sin({turn})"));
        let plane = survey(&format!("{rotated};u=x/1e{exponent}-.3;x'=p+q*u-u^3"), UNIT, [-3.0 * unit, 3.0 * unit]).plane(true);
        assert_points(&plane, &[(Kind::Cusp, [a, b])], 1e-15);
        assert_coefficient(&plane.points[0], "c", -1.0 / (unit * unit * unit), 1e-8);
    }
}

#[test]
fn a_tiny_closed_curve_is_found_on_the_surface_of_equilibria() {
    // Hopf points on the circle of radius 1e-4 around (0.3, 0.2).
    let survey = survey("x'=y;y'=1-x+(1e-8-(a-.3)^2-(b-.2)^2-(x-1)^2)*y", UNIT, [-2.0, 2.0]);
    let plane = survey.plane(false);
    let [curve] = &plane.curves[..] else { panic!("{:?}", plane.curves.len()) };
    assert!(plane.warnings.is_empty() && curve.kind == CurveKind::Hopf, "{:?}", plane.warnings);
    assert!(
        curve.places.iter().all(|place| (libm::hypot(place[2] - 0.3, place[3] - 0.2) - 1e-4).abs() < 1e-10)
    );
}

#[test]
fn a_hopf_curve_that_is_started_at_its_bogdanov_takens_point_has_no_false_point_there() {
    let text = "d=a+x+.227*x^2;x'=x*(1-x/6.811-y/d);y'=y*(1.126*x/d-b-.07*y)";
    let plane = survey(text, [[0.05, 2.0], [0.1, 1.2]], [0.0, 8.0]).plane(false);
    assert_eq!(plane.points.iter().map(|point| point.kind).collect::<Vec<_>>(), [Kind::BogdanovTakens]);
    assert_eq!(curves(&plane, CurveKind::Hopf).len(), 1);
}

#[test]
fn equilibria_behind_a_factor_that_only_substitution_shows_are_not_lost() {
    // With y = x the second equation is x·(z² + z³/9 − a), so away from x = 0 there are folds at a = 0.
    let text = "x'=y-x;y'=x*(z^2+z^3/9)-a*y;z'=x^2+x^4-z-z^5-2-b^2";
    let plane = survey(text, UNIT, [-3.0, 3.0]).plane(false);
    let is_away =
        |curve: &&&Curve| curve.places.iter().all(|place| place[0].abs() > 0.9 && place[3].abs() < 1e-9);
    assert_eq!(curves(&plane, CurveKind::Fold).iter().filter(is_away).count(), 2);
}

/// On a + b = 2 the model of May and Leonard (1975) has a family of closed orbits.
#[test]
fn a_hopf_curve_that_is_degenerate_throughout_has_no_criticality() {
    let text = "x'=x*(1-x-a*y-b*z);y'=y*(1-b*x-y-a*z);z'=z*(1-a*x-b*y-z)";
    let plane = survey(text, [[0.1, 1.9]; 2], [0.0, 1.1]).plane(false);
    let hopf = curves(&plane, CurveKind::Hopf);
    assert!(!hopf.is_empty() && hopf.iter().all(|curve| curve.is_supercritical.is_none()));
    assert!(plane.points.iter().all(|point| point.kind != Kind::GeneralizedHopf), "{:?}", plane.points);
}

#[test]
fn a_fast_variable_does_not_hide_the_criticality() {
    let plane = survey("g=a+b*z-z^2;x'=g*x-y;y'=x+g*y;z'=1e8*(x^2+y^2-z)", UNIT, [-1.0, 1.0]).plane(false);
    assert_points(&plane, &[(Kind::GeneralizedHopf, [0.0, 0.0])], 0.0);
    assert!(curves(&plane, CurveKind::Hopf).iter().all(|curve| curve.is_supercritical.is_some()));
}

#[test]
fn branches_that_cross_without_factors_are_left_to_the_lines() {
    let lorenz = survey("x'=10*(y-x);y'=x*(a-z)-y;z'=x*y-b*z", [[0.0, 30.0], [1.0, 4.0]], [-40.0, 40.0]);
    assert!(seeds::on_sheets(&lorenz).is_none());
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_surface_of_equilibria_shows_all_that_lines_do(c in prop::array::uniform6(-1.5..1.5_f64), is_population: bool) {
        let [p, q, r, s, u, v] = c.map(|x| format!("({x:.3})"));
        let survey = match is_population {
            false => survey(&format!("x'=y+{p}*x^2+{q}*x-x^3+a;y'=b+{r}*x+{s}*y+{u}*x*y+{v}*x^2"), UNIT, [-3.0, 3.0]),
            true => survey(
                &format!("x'=x*(1-x/(3+{p})-y/(a+x+{q}^2*x^2));y'=y*((2+{r})*x/(a+x+{q}^2*x^2)-b-.1*{s}^2*y)"),
                [[0.05, 2.0]; 2],
                [0.0, 8.0],
            ),
        };
        let passages = seeds::on_sheets(&survey);
        prop_assume!(passages.is_some());
        let [by_sheets, by_lines] = [passages, None].map(|passages| local_curves::trace_through(&survey, passages).0);
        for kind in CurveKind::ALL {
            prop_assert_eq!(curves(&by_sheets, kind).len(), curves(&by_lines, kind).len(), "{:?}", kind);
        }
        let expected: Vec<_> = by_lines.points.iter().map(|point| (point.kind, parameters_of(&point.values()))).collect();
        assert_points(&by_sheets, &expected, 1e-9);
    }
}
