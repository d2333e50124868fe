//! Cycles beyond the plane, and forced solutions.

use proptest::prelude::*;

use super::tests::{EXACT, assert_points, criticalities, cycles_at, diagram, ends, family};
use super::*;
use crate::expr::tests::seeded;

/// The unit circle, with the period 2π.
const CLOCK: &str = "g=1-x^2-y^2;x'=g*x-y;y'=x+g*y";
const LORENZ: &str = "x'=10*(y-x);y'=p*x-y-x*z;z'=x*y-8/3*z";
const LORENZ_BOX: [[f64; 2]; 3] = [[-100.0, 100.0], [-200.0, 200.0], [0.0, 500.0]];

fn values(found: &Diagram, kind: Kind) -> Vec<f64> {
    found.points.iter().filter(|point| point.kind == kind).map(|point| point.parameter.value).collect()
}

/// The value is from shooting with SciPy.
#[test]
fn lorenzs_pitchfork_of_cycles_is_found_on_any_range() {
    for range in [
        [250.0, 350.0],
        [300.0, 320.0],
        [240.0, 400.0],
        [312.0, 314.0],
        [280.0, 313.1],
        [312.9, 500.0],
        [260.0, 333.0],
    ] {
        let found = diagram(LORENZ, range, &LORENZ_BOX);
        assert_points(&found, &[("cycle-branch-point", 312.973_533)], 1e-8);
        // Below it, the symmetric cycle repels and both arms attract.
        let mut below = cycles_at(&found, range[0].midpoint(312.97));
        below.sort_unstable();
        assert_eq!(below, [false, true, true], "{range:?}");
    }
}

/// Here the error of the mesh spans a hundredth of the range.
#[test]
fn on_a_tiny_range_the_pitchfork_is_no_fold() {
    let found = diagram(LORENZ, [312.97, 312.98], &LORENZ_BOX);
    let is_said = values(&found, Kind::CycleBranchPoint).len() == 1
        || found.doubt_about(Kind::CycleBranchPoint).is_some();
    assert!(is_said && values(&found, Kind::CycleFold).is_empty());
}

/// Its Hopf point lies at 24.74, and its loop at 13.93.
#[test]
fn a_saddle_cycle_comes_in_from_a_hopf_point_beyond_the_range() {
    assert_eq!(cycles_at(&diagram(LORENZ, [16.0, 22.0], &LORENZ_BOX), 20.0), [false; 2]);
}

#[test]
fn both_arms_of_a_pitchfork_are_followed_once() {
    for rest in ["z'=p*z-z^3", "z'=p*sin(z)-z^3", "w=z-.3*x;z'=p*w-w^3+.3*(g*x-y)"] {
        let found = diagram(&format!("{CLOCK};{rest}"), [-1.0, 1.0], &[[-2.0, 2.0]]);
        let [value] = values(&found, Kind::CycleBranchPoint)[..] else {
            panic!("{rest}: {:?}", found.points)
        };
        assert!(
            value.abs() < 1e-9 && values(&found, Kind::CycleFold).is_empty() && found.warnings.is_empty(),
            "{rest}"
        );
        assert_eq!(cycles_at(&found, 0.5).iter().filter(|&&is_stable| is_stable).count(), 2, "{rest}");
        assert_eq!(cycles_at(&found, 0.5).len(), 3, "{rest}");
    }
}

#[test]
fn branches_that_only_come_close_have_a_fold_and_no_branch_point() {
    let found = diagram(&format!("{CLOCK};z'=2e-6+p*z-z^3"), [-1.0, 1.0], &[[-2.0, 2.0]]);
    let [value] = values(&found, Kind::CycleFold)[..] else { panic!("{:?}", found.points) };
    assert!((value - 3e-4).abs() < 1e-10 && values(&found, Kind::CycleBranchPoint).is_empty());
}

/// The cycles of radius r have p = r⁴ − 2r², and z can invade where r² = 1 + δ, at p = δ² − 1.
#[test]
fn a_fold_and_a_branch_point_side_by_side_are_told_apart() {
    for delta in [0.1, 0.01, -0.003] {
        let text = format!("r=x^2+y^2;g=p+2*r-r^2;x'=g*x-y;y'=x+g*y;z'=z*(r-1-({delta})-z)");
        let found = diagram(&text, [-1.5, -0.5], &[[-2.0, 2.0], [-2.0, 2.0], [0.0, 2.0]]);
        let in_the_plane = |point: &&Point| point.cycle.as_ref().is_some_and(|cycle| cycle.absent() == [2]);
        let points: Vec<_> = found.points.iter().filter(in_the_plane).collect();
        let [fold, crossing] = points[..] else { panic!("{delta}: {points:?}") };
        assert!(fold.kind == Kind::CycleFold && fold.parameter.bounds.contains(-1.0), "{fold:?}");
        assert!(
            crossing.kind == Kind::CycleBranchPoint
                && crossing.parameter.bounds.contains(delta * delta - 1.0),
            "{crossing:?}"
        );
        assert!(fold.parameter.error().max(crossing.parameter.error()) < 1e-8);
    }
}

/// The near-corner at z = 0 deceives the choice of the mesh. The value is from shooting with SciPy.
#[test]
fn a_fold_is_solved_for_again_on_finer_meshes() {
    let found =
        diagram("x'=y-x;y'=-x*z+.1*sqrt(z^2+.01);z'=x*y-p", [5.5, 5.8], &[[-10.0, 10.0], [-15.0, 15.0]]);
    assert_points(&found, &[("cycle-fold", 5.642_026_5)], 3e-8);
}

#[test]
fn each_branch_of_a_cascade_is_listed_once() {
    let found =
        diagram("x'=-y-z;y'=x+.2*y;z'=p+z*(x-5.7)", [0.5, 2.0], &[[-15.0, 15.0], [-15.0, 15.0], [0.0, 40.0]]);
    let mut generations: Vec<_> =
        found.branches.iter().filter(|own| own.of_cycles).map(|own| own.doublings).collect();
    generations.sort_unstable();
    assert_eq!(generations, Vec::from_iter(0..generations.len()));
    assert!(generations.len() >= 4 && criticalities(&found).iter().all(|own| *own == "supercritical"));
}

#[test]
fn coinciding_points_are_both_listed() {
    for second in ["p", "(-p)"] {
        let text = format!("a=p-x^2-y^2;x'=a*x-y;y'=x+a*y;b={second}-u^2-v^2;u'=b*u-2.3*v;v'=2.3*u+b*v");
        let found = family(&text, [-1.0, 1.3], &[[-2.0, 2.0]], Options::default()).unwrap().diagram(false);
        assert_eq!(
            found.points.iter().map(|point| point.kind.name()).collect::<Vec<_>>(),
            ["hopf"; 2],
            "{second}"
        );
        assert!(found.points.iter().all(|point| point.parameter.bounds.contains(0.0)));
        let turns: f64 = found.points.iter().filter_map(Point::rotation).sum();
        assert!((turns - 3.3).abs() < 1e-6);
    }
}

#[test]
fn hopf_points_in_opposite_directions_are_found_however_close() {
    for gap in [1e-3, 1e-5, -1e-5] {
        let text = format!("a=p-.3;x'=a*x-y;y'=x+a*y;b=.3+({gap})-p;u'=b*u-1.7*v;v'=1.7*u+b*v");
        let found = family(&text, [-0.5, 1.0], &[[-2.0, 2.0]], Options::default()).unwrap().diagram(false);
        assert_points(
            &found,
            &[("hopf", 0.3 + f64::min(gap, 0.0)), ("hopf", 0.3 + f64::max(gap, 0.0))],
            EXACT,
        );
    }
}

/// The forced Brusselator has bubbles of doublings within each other.
#[test]
fn a_doubled_branch_ends_where_it_meets_its_parent() {
    let found =
        diagram("x'=.4-2.2*x+x^2*y+.05*cos(p*t);y'=1.2*x-x^2*y", [0.6, 1.0], &[[0.0, 4.0], [0.0, 6.0]]);
    let doubled: Vec<_> = found.branches.iter().filter(|branch| branch.doublings > 1).collect();
    assert!(
        !doubled.is_empty() && doubled.iter().all(|branch| branch.ends == [End::At(Kind::PeriodDoubling); 2])
    );
    for (_, orbit) in found
        .branches
        .iter()
        .flat_map(|branch| &branch.samples)
        .filter_map(|own| own.cycle.as_ref().filter(|_| own.stable.is_some())?.orbit.as_deref())
    {
        assert!(orbit.asymmetry(&[1.0; 2]) > 1e-6);
    }
}

/// The mode w turns half as fast as the clock, and doubles it at p = −0.2. A slaved variable and a change of time make
/// every term of the normal form count, and its coefficient has the sign of c + 1.
#[test]
fn doublings_and_tori_have_the_criticality_of_their_normal_forms() {
    for (c, word) in [(-1.1, "supercritical"), (-0.9, "subcritical")] {
        for (turn, twist, kind, value) in
            [(0.5, 0.2, Kind::PeriodDoubling, -0.2), (0.37, 0.0, Kind::Torus, 0.0)]
        {
            let text = format!(
                "s=1+.3*u+.2*x*v+.4*u^2;g=1-x^2-y^2;a=p+({c})*(u^2+v^2)+z;x'=s*(g*x-y);y'=s*(x+g*y);\
                 u'=s*(a*u-{turn}*v+{twist}*(x*u+y*v));v'=s*(a*v+{turn}*u+{twist}*(y*u-x*v));z'=s*(u^2+v^2-z)"
            );
            let options = Options { effort: Effort::new(0.1).unwrap(), period: None };
            let found =
                family(&text, [value - 0.1, value + 0.05], &[[-1.5, 1.5], [-1.5, 1.5], [-0.3, 0.3]], options)
                    .unwrap()
                    .diagram(true);
            let point = found
                .points
                .iter()
                .find(|point| point.kind == kind && point.parameter.bounds.contains(value));
            assert_eq!(
                point.and_then(Point::supercriticality).map(criticality),
                Some(word),
                "{kind:?} {:?}",
                found.points
            );
        }
    }
}

#[test]
fn a_change_of_stability_with_no_point_is_reported_with_its_interval() {
    let found = diagram(&format!("{CLOCK};z'=z*(2*heav(p-.25)-1)"), [0.0, 1.0], &[[-2.0, 2.0]]);
    let warning = found.warnings.iter().find(|own| own.kind == Doubt::UnexplainedChange).unwrap();
    assert!(warning.places[0]["p"] <= 0.25 && 0.25 <= warning.places[1]["p"], "{warning}");
}

#[test]
fn the_work_limit_ends_a_diagram_with_a_warning() {
    let options = Options { effort: Effort::new(0.1).unwrap(), period: None };
    let text = "f=5*x/(1+3*x);h=.1*y/(1+2*y);x'=x*(1-x)-f*y;y'=f*y-h*z-.4*y;z'=h*z-p*z";
    let family = family(text, [0.005, 0.02], &[[0.0, 1.2], [0.0, 1.0], [0.0, 25.0]], options).unwrap();
    assert!(
        family.diagram(true).doubt_about(Kind::CycleFold).is_some() && family.effort.progress.percent() > 80
    );
}

/// The response of x'' + x'/5 + x = cos(pt) has the amplitude 1/|1 − p² + ip/5|.
#[test]
fn a_response_curve_has_the_linear_amplitude() {
    let found = diagram("x'=y;y'=cos(p*t)-y/5-x", [0.3, 2.0], &[[-8.0, 8.0]]);
    assert_eq!(ends(&found, true), [["range"; 2]]);
    for Sample { parameter: p, cycle, stable, .. } in &found.branches[0].samples {
        let cycle = cycle.as_ref().unwrap();
        assert!(
            (cycle.greatest[0].value * libm::hypot(1.0 - p * p, p / 5.0) - 1.0).abs() < 1e-5
                && *stable == Some(true)
        );
        assert!((cycle.period.value * p - std::f64::consts::TAU).abs() < 1e-12);
    }
}

#[test]
fn forced_solutions_fold_and_branch_where_their_closed_forms_do() {
    let fold = diagram("x'=cos(t)+p-(x-sin(t))^2", [-1.0, 1.0], &[[-3.0, 3.0]]);
    assert_points(&fold, &[("cycle-fold", 0.0)], 1e-6);
    assert_eq!(cycles_at(&fold, 0.5).len(), 2);
    // A population invades where its mean rate is zero, and the open season lasts 0.7 of a year.
    let seasons = diagram("x'=x*(p-heav(mod(t,1)-.3)-x)", [0.0, 2.0], &[[0.0, 3.0]]);
    assert_points(&seasons, &[("cycle-branch-point", 0.7)], EXACT);
    assert_eq!(cycles_at(&seasons, 1.5).len(), 2);
}

/// The values are AUTO-07p's.
#[test]
fn seasonal_measles_doubles() {
    let text = "b=1800*(1+p*cos(2*pi*t));s'=.02-.02*s-b*s*i;e'=b*s*i-35.86*e;i'=35.84*e-100.02*i";
    let found = values(&diagram(text, [0.01, 0.08], &[[0.0, 1.0], [0.0, 0.02]]), Kind::PeriodDoubling);
    assert!(found.len() == 1 && (found[0] - 0.054_172_6).abs() < 1e-7, "{found:?}");
}

#[test]
fn the_period_is_read_from_the_equations_or_asked_for() {
    let period = |text: &str, period: Option<i64>| {
        let options = Options { period: period.map(Expr::integer), ..Options::default() };
        let family = family(text, [1.0, 2.0], &[[-1.0, 1.0]], options).map_err(|error| error.to_string())?;
        Ok::<_, String>(family.at(1.5).numbers.bounds(family.forcing.as_ref().unwrap().period).middle())
    };
    let pi = std::f64::consts::PI;
    for (text, wanted) in [
        ("sin(t)^2", pi),
        ("sin(2*t)+cos(3*t+1)", 2.0 * pi),
        ("cos(2*p*t)", pi / 1.5),
        ("mod(t,3)", 3.0),
        ("heav(mod(t,3)-2.999)", 3.0),
        ("exp(-400*cos(t/2)^2)", 2.0 * pi),
    ] {
        assert!((period(&format!("x'={text}-p*x"), None).unwrap() - wanted).abs() < 1e-12, "{text}");
    }
    for (text, given, complaint) in [
        ("sin(t)+sin(sqrt(2)*t)", None, "no period"),
        ("exp(-t)", None, "no period"),
        ("sin(2*pi*p*t)", Some(1), "do not repeat"),
        ("sin(2*pi*t)", Some(-1), "positive"),
        ("sin(t)*heav(t-50)", None, "no period"),
        ("heav(mod(t,3)-p)", None, "jumps at phases"),
        ("1", Some(1), "do not depend on the time"),
    ] {
        assert!(period(&format!("x'={text}-p*x"), given).unwrap_err().contains(complaint), "{text}");
    }
}

/// The search for turns gives up on this model, and its fold lies beyond the last slice.
#[test]
fn equilibria_that_come_in_just_before_the_end_of_the_range_are_found() {
    let text = "r=.3*(x^2+y^2+z^2+w^2);x'=p*x-y-.068*z-1.17*x*y+.57*y*z+.16*z^2-r*x;y'=x+p*y+.13*w-.38*y*z+1.16*z*w-.86*w^2-r*y;\
        z'=(p-.7)*z-.116*x-.7*z*w+.37*w*x+1.19*x^2-r*z;w'=-.5*w-.2*y+.4*w*x+.8*x*y-.83*y^2-r*w";
    let folds = |range| {
        values(&family(text, range, &[[-9.0, 9.0]], Options::default()).unwrap().diagram(false), Kind::Fold)
    };
    assert!((folds([-0.4, 0.3])[0] - folds([0.0, 0.5])[0]).abs() < 1e-12);
}

/// A damped rotation that p makes unstable, with random couplings, and a cubic term that holds everything in the box.
fn random_model(n: usize, numbers: &[f64]) -> String {
    let mut next = numbers.iter().cycle().map(|x| format!("({x:.2})"));
    let squares: Vec<_> = (0..n).map(|i| format!("x{i}^2")).collect();
    let rate = |i: usize| {
        let own = ["p*x0-x1", "x0+p*x1", "(p-.7)*x2", "-.5*x3"][i];
        let [a, b, c, d] = [(); 4].map(|()| next.next().unwrap_or_default());
        let [j, k] = [1, 2].map(|shift| (i + shift) % n);
        format!("x{i}'={own}+.2*{a}*x{k}+{b}*x{i}*x{j}+{c}*x{j}*x{k}+{d}*x{k}^2-.5*r*x{i}")
    };
    format!("r={};{}", squares.join("+"), (0..n).map(rate).collect::<Vec<_>>().join(";"))
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_points_on_a_range_are_those_on_its_halves(n in 3_usize..=4, numbers in prop::collection::vec(-1.0..1.0, 16)) {
        let text = random_model(n, &numbers);
        let [whole, low, high] = [[-0.4, 1.0], [-0.4, 0.3], [0.3, 1.0]].map(|range| diagram(&text, range, &[[-5.0, 5.0]]));
        // A cascade is cut short on purpose.
        let listed = |points: Vec<Point>| points.into_iter().filter(|point| point.doublings < 2).map(|point| (point.kind, point.parameter));
        let (whole, halves): (Vec<_>, Vec<_>) = (listed(whole.points).collect(), listed([low.points, high.points].concat()).collect());
        let agree = whole.iter().zip(&halves).all(|(a, b)| a.0 == b.0 && a.1.bounds.meets(b.1.bounds));
        let shown = |all: &[(Kind, Number)]| all.iter().map(|own| (own.0, own.1.value)).collect::<Vec<_>>();
        prop_assert!(agree && whole.len() == halves.len() && !whole.is_empty(), "{text}: {:?} {:?}", shown(&whole), shown(&halves));
    }
}
