use proptest::prelude::*;

use super::*;
use crate::expr::rational::shortest_decimal;
use crate::expr::tests::seeded;
use crate::model::tests::ode;
use crate::numerics::Numbers;

/// The equilibria with every variable in the same range.
fn search(text: &str, low: f64, high: f64) -> Equilibria {
    let system = ode(text).system(&[], &Numbers::default());
    let range = [low, high].map(|end| Number::exact(shortest_decimal(end).unwrap()));
    find(&system, &vec![range; system.variables.len()])
}

#[track_caller]
fn assert_found(found: &Equilibria, expected: &[(&[f64], &str)]) {
    let summary: Vec<_> = found.found.iter().map(|e| (e.values(), e.kind.name())).collect();
    assert_eq!(summary.len(), expected.len(), "{summary:?}");
    for ((state, kind), (wanted, wanted_kind)) in summary.iter().zip(expected) {
        let close = state.iter().zip(*wanted).all(|(a, b)| (a - b).abs() <= 1e-12 * b.abs() + 1e-200);
        assert!(close && kind == wanted_kind, "{summary:?}");
    }
}

#[track_caller]
fn assert_complete(text: &str, low: f64, high: f64, expected: &[(&[f64], &str)]) {
    let found = search(text, low, high);
    assert_found(&found, expected);
    assert!(found.unresolved.is_empty(), "{:?}", found.unresolved);
}

#[test]
fn a_factor_that_is_constant_on_an_axis_leaves_nothing_unresolved() {
    assert_complete("x'=x*(y*(x+.25)*(1-x)*(x-.125)-.23);y'=y", -0.5, 1.0, &[(&[0.0, 0.0], "saddle")]);
}

#[test]
fn lorenz_has_its_three_equilibria_in_any_box() {
    let r = 72.0_f64.sqrt();
    let expected: [(&[f64], _); 3] =
        [(&[-r, -r, 27.0], "saddle-focus"), (&[0.0; 3], "saddle"), (&[r, r, 27.0], "saddle-focus")];
    for size in [30.0, 1e10] {
        assert_complete("x'=10*(y-x);y'=x*(28-z)-y;z'=x*y-8/3*z", -size, size, &expected);
    }
}

#[test]
fn equilibria_on_faces_and_corners_belong_to_the_box() {
    let expected: [(&[f64], _); 4] = [
        (&[0.0, 0.0], "unstable-node"),
        (&[0.0, 2.0], "stable-node"),
        (&[1.0, 1.0], "saddle"),
        (&[3.0, 0.0], "stable-node"),
    ];
    assert_complete("x'=3*x-x^2-2*x*y;y'=2*y-x*y-y^2", 0.0, 3.0, &expected);
    assert_complete("x'=0.1-x", 0.1, 1.0, &[(&[0.1], "stable-node")]);
    assert_complete("x'=-1e-30-x", 0.0, 1.0, &[]);
    assert_complete("x'=y-sin(x);y'=-x-y", 0.0, 1.0, &[(&[0.0, 0.0], "stable-focus")]);
}

#[test]
fn poles_are_not_equilibria() {
    assert_complete("x'=y-1/x;y'=y-0.5", -3.0, 3.0, &[(&[2.0, 0.5], "unstable-node")]);
    assert_complete("x'=1/(x-1)", -3.0, 3.0, &[]);
    assert_complete("x'=tan(x)", 1.0, 4.0, &[(&[std::f64::consts::PI], "unstable-node")]);
    assert_complete("x'=(x^2-0.04)/(x-0.2)", 0.0, 1.0, &[]);
    assert_complete("x'=-x*ln(x/3)", 0.0, 5.0, &[(&[3.0], "stable-node")]);
}

#[test]
fn multiple_roots_of_one_variable_are_settled_exactly() {
    assert_complete("x'=x*(1-x)-0.25", 0.0, 1.0, &[(&[0.5], "semi-stable")]);
    assert_complete("x'=-x^3", -1.0, 1.0, &[(&[0.0], "stable-node")]);
    assert_complete("x'=x^4-4*x^2+4", 0.0, 2.0, &[(&[std::f64::consts::SQRT_2], "semi-stable")]);
    assert_complete("x'=x^2-2*x+1+1e-30", 0.0, 2.0, &[]);
    assert_eq!(search("x'=x^2-2*x+1-1e-24", 0.0, 2.0).found.len(), 2);
    assert_complete("x'=sqrt(1-x)", -1.0, 2.0, &[(&[1.0], "stable-node")]);
    assert_complete("x'=abs(x)", -1.0, 2.0, &[(&[0.0], "semi-stable")]);
}

#[test]
fn a_double_root_in_the_plane_is_listed_once_inside_an_unresolved_speck() {
    let found = search("x'=y-x^2-1;y'=y-2*x", -3.0, 3.0);
    assert_found(&found, &[(&[1.0, 2.0], "saddle-node")]);
    assert!(matches!(&found.unresolved[..], [cell] if cell[0].width() < 1e-5));
}

#[test]
fn a_continuum_is_unresolved_and_hides_no_isolated_point() {
    let line = search("s'=-2*s*i;i'=2*s*i-i", 0.0, 1.0);
    assert!(
        line.unresolved
            .iter()
            .any(|cell| cell[0].encloses(Interval::new(0.0, 1.0)) && cell[1].width() < 1e-6)
    );
    let circle = search("x'=x^3+x*y^2-x-3*x^2-3*y^2+3;y'=x^2*y+y^3-y-3*x^2-3*y^2+3", -4.0, 4.0);
    assert_found(&circle, &[(&[3.0, 3.0], "unstable-node")]);
    assert!(!circle.unresolved.is_empty());
    assert!(!search("x'=0", 0.0, 1.0).unresolved.is_empty());
    assert!(!search("x'=sin(1/x)", 0.0, 1.0).unresolved.is_empty());
}

#[test]
fn scales_from_tiny_to_huge_are_resolved_together() {
    let expected: [(&[f64], _); 3] =
        [(&[1e-12], "stable-node"), (&[2e-12], "unstable-node"), (&[1e10], "stable-node")];
    assert_complete("x'=(x^2-3e-12*x+2e-24)*(1e10-x)", 0.0, 2e10, &expected);
    assert_complete("x'=1e-2-x*y;y'=1e10-y+1e21*x-1e9", 0.0, 2e10, &[(&[1e-12, 1e10], "stable-node")]);
}

#[test]
fn a_linear_centre_has_no_settled_stability() {
    let found = search("x'=x*(0.3-0.7*y);y'=y*(0.1*x-0.9)", 0.1, 10.0);
    assert_found(&found, &[(&[9.0, 3.0 / 7.0], "center")]);
    assert_eq!(found.found[0].stable, None);
}

#[test]
fn four_coupled_wells_have_eighty_one_equilibria() {
    let found = search("a'=a-a^3+.05*b;b'=b-b^3+.05*c;c'=c-c^3+.05*d;d'=d-d^3+.05*a", -2.0, 2.0);
    let stable = found.found.iter().filter(|e| e.stable == Some(true)).count();
    assert_eq!((found.found.len(), stable, found.unresolved.len()), (81, 16, 0));
}

proptest! {
    #![proptest_config(seeded(40))]

    /// A sheared cubic, multiplied out so that no factor shows.
    #[test]
    fn planted_roots_are_all_enclosed(roots in prop::collection::btree_set(-40..40, 3), shear in -2..3) {
        let [a, b, c] = std::array::from_fn(|i| *roots.iter().nth(i).unwrap());
        let (sum, pairs, product) = (a + b + c, a * b + a * c + b * c, a * b * c);
        let text = format!("u=10*(x+({shear})*y);x'=u^3-({sum})*u^2+({pairs})*u-({product})+y-0.5;y'=y-0.5");
        let found = search(&text, -6.0, 6.0);
        prop_assert!(found.unresolved.is_empty() && found.found.len() == 3);
        for (equilibrium, root) in found.found.iter().zip([a, b, c]) {
            prop_assert_eq!(equilibrium.values()[0], f64::from(root - 5 * shear) / 10.0);
        }
    }
}

/// The kind of the equilibrium at the origin, and the first letters of its sectors.
fn sectors(text: &str) -> (&'static str, Result<String, Unsettled>, bool) {
    let system = crate::model::tests::ode(text).system(&[], &crate::numerics::Numbers::default());
    let ranges = [(); 2].map(|()| [-1, 1].map(|end| Number::exact(crate::expr::rational::integer(end))));
    let origin = Zero { point: vec![Number::exact(Default::default()); 2], exists: true };
    let found = classify(&system, &[origin], &ranges).remove(0);
    let letters = found
        .shape
        .unwrap()
        .map(|shape| shape.sectors.iter().map(|sector| &sector.kind.name()[..1]).collect());
    (found.kind.name(), letters, found.kind_proved)
}

/// The normal forms are those of theorems 2.19 and 3.5 of Dumortier, Llibre and Artés.
#[test]
fn degenerate_equilibria_have_the_sectors_of_their_normal_forms() {
    for (text, kind, letters) in [
        ("x'=x^2;y'=-y", "saddle-node", "hah"),
        ("x'=x^2;y'=y", "saddle-node", "hhr"),
        ("x'=x^3;y'=-y", "degenerate-saddle", "hhhh"),
        ("x'=-x^9;y'=-y", "degenerate-node", "a"),
        // The centre manifold bends, and that decides.
        ("x'=x*y-0.5*x^3;y'=-y+x^2", "degenerate-saddle", "hhhh"),
        ("x'=1-cos(x);y'=-sin(y)/(1+x)", "saddle-node", "hah"),
        ("x'=y;y'=x^2", "cusp", "hh"),
        ("x'=y;y'=x^2-x*y", "cusp", "hh"),
        ("x'=y;y'=x^3", "degenerate-saddle", "hhhh"),
        ("x'=y;y'=-x^3+4*x*y", "degenerate", "rhae"),
        ("x'=y;y'=-x^5-4*x^2*y", "degenerate-node", "a"),
        ("x'=x^2-y^2;y'=2*x*y", "degenerate", "ee"),
        ("x'=x^2-y^2;y'=-2*x*y", "degenerate", "hhhhhh"),
        ("x'=x^2;y'=y^2", "degenerate", "rhah"),
        ("x'=x*(x^2+y^2);y'=y*(x^2+y^2)", "degenerate-node", "r"),
        ("x'=x^2+y^2;y'=0", "degenerate", "hh"),
    ] {
        let (found, sectors, _) = sectors(text);
        assert_eq!((found, sectors.as_deref()), (kind, Ok(letters)), "{text}");
    }
    assert!(sectors("x'=y;y'=x^2").2 && !sectors("x'=sqrt(2)*x^2+x-sqrt(2)*x/sqrt(pi)*sqrt(pi/2);y'=-y").2);
}

#[test]
fn what_blow_ups_do_not_settle_is_said() {
    for (text, why) in [
        ("x'=y;y'=-x^3", Unsettled::Monodromic),
        ("x'=x*y;y'=-y", Unsettled::Flat),
        ("x'=x^2+y^3;y'=x*y", Unsettled::Dicritical),
    ] {
        assert_eq!(sectors(text), ("non-hyperbolic", Err(why), false), "{text}");
    }
}

proptest::proptest! {
    #![proptest_config(crate::expr::tests::seeded(300))]

    /// Bendixson's formula: the field turns 1 + (elliptic − hyperbolic)/2 times along a small circle.
    #[test]
    fn sectors_agree_with_the_index(c in proptest::array::uniform12(-2..3), is_nilpotent: bool) {
        let terms = |c: &[i32]| format!("({})*x^2+({})*x*y+({})*y^2+({})*x^3+({})*y^3+({})*x^2*y", c[0], c[1], c[2], c[3], c[4], c[5]);
        let text = format!("x'={}*y+{};y'={}", u8::from(is_nilpotent), terms(&c[..6]), terms(&c[6..]));
        if let (_, Ok(letters), _) = sectors(&text) {
            let system = crate::model::tests::ode(&text).system(&[], &crate::numerics::Numbers::default());
            let mut tape = system.numbers.tape(&system.rates, &system.variables);
            let mut heading = |angle: f64| {
                let rates = tape.run(&[2e-3 * libm::cos(angle), 2e-3 * libm::sin(angle)]);
                libm::atan2(rates[1], rates[0])
            };
            // The field turns abruptly where it nearly vanishes, so arcs are halved there.
            let (mut arcs, mut turned): (Vec<_>, _) = ((0..500).map(|k| [k, k + 1].map(|k| std::f64::consts::TAU * (f64::from(k) + 0.37) / 500.0)).collect(), 0.0);
            while let Some([from, to]) = arcs.pop() {
                let turn = libm::remainder(heading(to) - heading(from), std::f64::consts::TAU);
                if turn.abs() > 0.003 && to - from > 1e-14 { arcs.extend([[from, from.midpoint(to)], [from.midpoint(to), to]]) } else { turned += turn }
            }
            let index = 1.0 + (letters.matches('e').count() as f64 - letters.matches('h').count() as f64) / 2.0;
            proptest::prop_assert_eq!((turned / std::f64::consts::TAU).round(), index, "{}: {}", text, letters);
        }
    }
}
