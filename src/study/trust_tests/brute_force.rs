//! Seeded random queries, each compared with plain evaluation through `at`.

use proptest::prelude::*;
use proptest::sample::select;

use super::{Stated, claim, value, values};
use crate::expr::tests::seeded;
use crate::results::Verdict;

/// Every quantity below is smooth in each parameter over this range.
const RANGE: [f64; 2] = [0.5, 1.5];
const MODEL: &str = r#"equations = ["x' = a - x - b*x*y/(1 + x)", "y' = c*x - y - y^2"]
parameters = { a = 1, b = 1, c = 1 }
initial = { x = 0.3, y = 0.6 }
box = { x = [0, 3], y = [0, 3] }"#;
const CLOCK: &str = r#"equations = ["x' = 1"]"#;

/// A formula in the results of two analyses, and in the parameters.
fn quantity() -> impl Strategy<Value = String> {
    let analysis = || {
        select(vec![
            "equilibria()[1].x",
            "equilibria()[1].y",
            "trace(jacobian(equilibria()[1]))",
            "flow(t = 2).x",
            "flow(t = 2*a).y",
            "flow(x = b, t = [c, 3]).x",
            "flow(y = equilibria()[1].y, t = 1).x",
            "roots(u^3 + a*u - b*c, u = [0, 9])[1]",
            "maximum(b*u*exp(-a*u), u = [0, 9]).value",
            "at(equilibria()[1].x, b = a*c)",
            "sum([flow(t = 1).y for c in [a, 2]])",
        ])
    };
    let form =
        select(vec!["P + Q*a*b*c", "P*Q/(a + b + c)", "exp(-P)*(a*b*c - 0.8)^2 + Q", "P*sin(4*a*b*c) - Q"]);
    (form, analysis(), analysis()).prop_map(|(form, p, q)| form.replace('P', p).replace('Q', q))
}

fn parameter() -> impl Strategy<Value = &'static str> {
    select(vec!["a", "b", "c"])
}

fn at(model: &str, query: &str, name: &str, x: f64) -> Stated {
    value(model, &format!("at({query} + 0*{name}, {name} = {x:e})"))
}

fn grid([low, high]: [f64; 2], parts: u32) -> impl Iterator<Item = f64> {
    (0..=parts).map(move |k| low + (high - low) * f64::from(k) / f64::from(parts))
}

/// A function of `u` with corners and, if `jumps`, with jumps too. These lie at whole numbers and halves.
fn piecewise(jumps: bool) -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        (-4..5_i32).prop_map(|k| format!("(u - ({k}))")),
        (-4..5_i32).prop_map(|k| format!("({k} - 2*u)")),
        (1..6_i32).prop_map(|k| k.to_string()),
    ];
    let mut forms = vec![
        "(P + Q)",
        "(P - Q)",
        "P*Q",
        "min(P, Q)",
        "max(P, Q)",
        "abs(P)",
        "sqrt((P)^2)",
        "P/(1 + abs(Q))",
    ];
    if jumps {
        forms.extend(["heav(P)*Q", "sign(P)", "floor(u)*P", "mod(u, 2)*P", "if(u < 3, P, Q)"]);
    }
    leaf.prop_recursive(3, 8, 2, move |inner| {
        (select(forms.clone()), inner.clone(), inner)
            .prop_map(|(form, p, q)| form.replace('P', &p).replace('Q', &q))
    })
}

/// None if the program says that it cannot tell.
fn answer(query: &str) -> Option<Stated> {
    let result = claim(CLOCK, &format!("value = '{query}'")).ok()?;
    Some(Stated { value: result.value?, error: result.error? })
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn derivatives_of_analyses_agree_with_differences(query in quantity(), name in parameter()) {
        const STEP: f64 = 1e-4;
        let [below, above] = [1.0 - STEP, 1.0 + STEP].map(|x| at(MODEL, &query, name, x));
        let slope = value(MODEL, &format!("diff({query}, {name})"));
        let slack = (below.error + above.error) / (2.0 * STEP) + 50.0 * STEP * STEP;
        let quotient = (above.value - below.value) / (2.0 * STEP);
        prop_assert!(slope.covers(quotient, slack) && slope.error < 1e-5, "{slope:?} for {quotient}");
    }

    #[test]
    fn lists_of_analyses_agree_with_single_values(query in quantity(), name in parameter()) {
        let (item, single) = (value(MODEL, &format!("[{query} for {name} in [1, 0.75]][2]")), at(MODEL, &query, name, 0.75));
        prop_assert!(item.covers(single.value, single.error), "{item:?} for {single:?}");
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_maximum_over_an_analysis_is_reached_and_never_passed(query in quantity(), name in parameter()) {
        let search = format!("maximum({query}, {name} = {RANGE:?})");
        let (top, place) = (value(MODEL, &format!("{search}.value")), value(MODEL, &format!("{search}.{name}")));
        let there = at(MODEL, &query, name, place.value);
        prop_assert!(top.covers(there.value, there.error + 10.0 * place.error), "{top:?} for {there:?}");
        for other in grid(RANGE, 14).map(|x| at(MODEL, &query, name, x)) {
            prop_assert!(other.value - other.error <= top.value + top.error, "{other:?} above {top:?}");
        }
    }

    #[test]
    fn roots_over_an_analysis_include_a_planted_one(query in quantity(), name in parameter(), root in 0.6..1.4_f64) {
        let level = at(MODEL, &query, name, root).value;
        let found = values(MODEL, &format!("roots({query} - ({level:e}), {name} = {RANGE:?})"));
        prop_assert!(found.iter().any(|x| x.covers(root, 1e-7)), "{found:?}");
        for x in found {
            prop_assert!(at(MODEL, &query, name, x.value).covers(level, 1e-7), "{x:?} is no root");
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_limit_agrees_with_values_far_out(f in piecewise(true), g in piecewise(false)) {
        let ratio = format!("({f})/(1 + abs({g}))");
        if let Some(limit) = answer(&format!("limit({ratio}, u, inf)")) {
            for far in [1e12, 3e12 + 1.25] {
                let there = at(CLOCK, &ratio, "u", far);
                prop_assert!(limit.covers(there.value, 1e-6), "{limit:?} for {there:?}");
            }
        }
    }

    #[test]
    fn a_maximum_with_corners_is_reached_and_never_passed(f in piecewise(true)) {
        let search = format!("maximum({f}, u = [-5, 5])");
        if let (Some(top), Some(place)) = (answer(&format!("{search}.value")), answer(&format!("{search}.u"))) {
            prop_assert!(top.covers(at(CLOCK, &f, "u", place.value).value, 1e-6));
            prop_assert!(grid([-5.0, 5.0], 40).all(|u| at(CLOCK, &f, "u", u).value <= top.value + 1e-9), "{top:?}");
        }
    }

    #[test]
    fn a_verdict_in_one_unknown_agrees_with_a_grid(f in piecewise(true), g in piecewise(true), sign in select(vec!["<", "<="])) {
        let holds_at = |u: f64| value(CLOCK, &format!("at(if({f} {sign} {g} + 0*u, 1, 0), u = {u:e})")).value == 1.0;
        let result = claim(CLOCK, &format!("over = '-6 < u < 6'\nholds = '{f} {sign} {g} + 0*u'")).unwrap();
        match (result.verdict.unwrap(), result.counterexample) {
            (Verdict::Confirmed, _) => prop_assert!(grid([-5.75, 5.75], 46).all(holds_at)),
            // A place that is no double is printed rounded, so its neighbours count.
            (Verdict::Refuted, Some(example)) => {
                let u = example.at["u"];
                let gap = at(CLOCK, &format!("{f} - ({g})"), "u", u).value;
                prop_assert!(!holds_at(u) || gap.abs() < 1e-12, "it holds at {u}");
            }
            (verdict, _) => prop_assert_eq!(verdict, Verdict::Undecided),
        }
    }
}

/// The tests above pass over what the program declines to answer. It must not decline the ordinary.
#[test]
fn most_questions_about_corners_are_answered() {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    let functions: Vec<_> =
        (0..60).map(|_| piecewise(false).new_tree(&mut runner).unwrap().current()).collect();
    for form in ["maximum(F + u/7, u = [-5, 5]).value", "limit(1/(1 + abs(F + u/7)), u, inf)"] {
        let declined: Vec<_> = functions.iter().filter(|f| answer(&form.replace('F', f)).is_none()).collect();
        assert!(declined.len() <= 6, "{form}: {declined:?}");
    }
}
