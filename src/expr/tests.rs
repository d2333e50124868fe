use std::cmp::Ordering::{Equal, Greater, Less};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::algebra::{Algebra, Knowledge};
use super::*;
use crate::source::{Error, Span};

/// Seeded, so that a failure repeats.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

struct FreeNames;

impl Resolver for FreeNames {
    type Failure = Error;
    fn resolve(&mut self, syntax: &Syntax) -> Result<Expr, Error> {
        match &syntax.form {
            Form::Name(name) => Ok(Symbol::new(name).expr()),
            _ => Err(syntax.span.error("not arithmetic")),
        }
    }
}

/// The expression in `text`, with every name a symbol.
pub(crate) fn expr(text: &str) -> Expr {
    lower(&parse(&Span::new("test", text)).unwrap(), &mut FreeNames).unwrap()
}

/// Smooth expressions in `x` and `y`, as text.
pub(crate) fn any_expression() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["x", "y", "2", "0.3", "-1.5"]).prop_map(str::to_owned);
    leaf.prop_recursive(4, 16, 2, |inner| {
        let operator = prop::sample::select(vec!["+", "-", "*", "/"]);
        let function = prop::sample::select(FUNCTION_NAMES[..14].to_vec());
        let exponent = prop::sample::select(vec!["2", "3", "-2", "0.7", "y"]);
        prop_oneof![
            3 => (inner.clone(), operator, inner.clone()).prop_map(|(a, op, b)| format!("({a}){op}({b})")),
            1 => (function, inner.clone()).prop_map(|(f, a)| format!("{f}({a})")),
            1 => (inner, exponent).prop_map(|(a, n)| format!("({a})^({n})")),
        ]
    })
}

fn at(expr: Expr, x: f64, y: f64) -> f64 {
    Tape::value(expr, |symbol| if symbol.name() == "x" { x } else { y })
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, value) in [
        ("-x^2", -9.0),
        ("2^x^2", 512.0),
        ("x^-1*6", 2.0),
        ("1 - x - y", -4.0),
        ("12/x/y", 2.0),
        ("x**2 − .5e1", 4.0),
        ("if(1 < y <= 2 and not x == 2, 7, 8)", 7.0),
        ("if(x<y)then(1)else(2)", 2.0),
        ("sign(0*x) + sign(-x) + heav(x - 3) + min(x, y)*max(x, y)", 6.0),
    ] {
        assert_eq!(at(expr(text), 3.0, 2.0), value, "{text}");
    }
}

#[test]
fn derivatives_of_high_order_match_closed_forms() {
    let x = Symbol::new("x");
    let nth = |text, order| (0..order).fold(expr(text), |f, _| f.derivative(x));
    assert!(Algebra::is_identically_zero(nth("1/(1 - x)", 8) - expr("40320/(1 - x)^9")));
    assert!(Algebra::is_identically_zero(nth("x*exp(2*x)", 6) - expr("64*(x + 3)*exp(2*x)")));
    assert_eq!(at(nth("x^3", 4), 0.0, 0.0), 0.0);
}

#[test]
fn algebra_proves_signs_and_nothing_false() {
    let knowledge =
        |symbol: Symbol| if symbol.name() == "z" { Knowledge::Nothing } else { Knowledge::Positive };
    for (text, sign) in [
        ("1/(x*(x + 1)) - 1/x + 1/(x + 1)", Some(Equal)),
        ("0.1 + 0.2 - 0.3", Some(Equal)),
        ("sqrt(27) - 3*sqrt(3)", Some(Equal)),
        ("sqrt(4*x^2/y) - 2*x/sqrt(y)", Some(Equal)),
        ("ln(x*exp(z)/y) - ln(x) + ln(y) - z", Some(Equal)),
        ("x^(z + 1) - x*x^z", Some(Equal)),
        ("sin(z)^2 + cos(z)^2 - 1", Some(Equal)),
        ("x - sqrt(x^2 + y)", Some(Less)),
        ("x^2 - x + 1", Some(Greater)),
        ("-x*ln(x/(1 + x))", Some(Greater)),
        ("x*y*z - x*z^2 - x*y^2", Some(Less)),
        ("x^2 - 2*x + 1", None),
        ("z^2", None),
        ("sqrt(z^2) - z", None),
        ("sqrt(z)^2 - z", None),
        ("(x - x)/(y - y)", None),
        ("(x + y + z)^500 - 1", None),
    ] {
        assert_eq!(Algebra::new(&knowledge).sign(expr(text)), sign, "{text}");
    }
}

#[test]
fn multiple_roots_are_isolated_exactly() {
    let polynomial = expr("x*(x - 1/3)^2*(x^2 - 2)^3");
    let polynomial =
        Algebra::new(&|_| Knowledge::Nothing).numerator_in(polynomial, Symbol::new("x")).unwrap();
    let roots = polynomial.roots_in(&rational::integer(0), &rational::integer(5));
    let lower_ends: Vec<_> = roots.iter().map(|[low, _]| rational::to_f64(low)).collect();
    assert_eq!(lower_ends, [0.0, 1.0 / 3.0, std::f64::consts::SQRT_2]);
    assert_eq!(roots[1][0], roots[1][1]);
}

#[test]
fn extreme_nesting_and_length_are_refused() {
    for text in ["(".repeat(100_000), "-".repeat(100_000) + "x", "x+".repeat(100_000) + "x", "1e999".into()] {
        assert!(parse(&Span::new("test", text)).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn printed_text_parses_to_the_same_graph(text in any_expression()) {
        prop_assert_eq!(expr(&expr(&text).to_string()), expr(&text));
    }

    #[test]
    fn derivatives_match_differences(text in any_expression(), x in 0.1..0.9, y in 0.1..0.9) {
        let f = expr(&text);
        let difference = |h: f64| (at(f, x + h, y) - at(f, x - h, y)) / (2.0 * h);
        let (coarse, fine) = (difference(1e-5), difference(1e-6));
        let size = 1.0 + fine.abs() + at(f, x, y).abs();
        if (coarse - fine).abs() < 1e-7 * size {
            let exact = at(f.derivative(Symbol::new("x")), x, y);
            prop_assert!(!exact.is_finite() || (exact - fine).abs() < 1e-5 * size, "{exact} against {fine}");
        }
    }

    #[test]
    fn a_proved_sign_holds_at_a_random_point(text in any_expression(), x in 0.1..3.0, y in 0.1..3.0) {
        let value = at(expr(&text), x, y);
        match Algebra::new(&|_| Knowledge::Positive).sign(expr(&text)) {
            Some(Equal) if value.is_finite() => prop_assert!(value.abs() < 1e-7),
            Some(sign) if value.abs() > 1e-12 => prop_assert_eq!(value.total_cmp(&0.0), sign),
            _ => {}
        }
    }

    #[test]
    fn any_text_parses_or_is_refused_at_its_line(text in r#"[-+*/^()\[\],.<>='" xe0-9γ\\]{0,24}"#) {
        if let Err(error) = parse(&Span::new("input", text)) {
            prop_assert!(error.to_string().starts_with("input:1:"));
        }
    }
}

thread_local!(static EVALUATIONS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

pub(super) fn count_evaluations(count: usize) {
    EVALUATIONS.set(EVALUATIONS.get() + count);
}

/// How often `work` runs a tape, of any kind of number. Unlike a time, that is the same on every machine.
pub(crate) fn evaluations_in(work: impl FnOnce()) -> usize {
    let before = EVALUATIONS.get();
    work();
    EVALUATIONS.get() - before
}
