//! Queries and statements whose answers are known.

use std::f64::consts::{PI, TAU};

use libm::{exp, log, sqrt};

use super::{claim, value};
use crate::results::{Evidence, Verdict};

const GOMPERTZ: &str = r#"equations = ["x' = r*x*ln(K/x) - E*x"]
parameters = { r = 0.5, K = 3, E = 0.25 }
box = { x = [0.01, 9] }"#;
const QUOTA: &str = r#"equations = ["x' = a*x*(1 - x) - p"]
parameters = { a = 2, p = 0.32 }
box = { x = [0, 1] }"#;
const SIR: &str = r#"equations = ["S' = -b*S*I", "I' = b*S*I - g*I"]
parameters = { b = 0.5, g = 0.1 }
initial = { S = 0.999, I = 0.001 }"#;
const DOSE: &str = r#"equations = ["x' = c - k*x"]
parameters = { c = 3, k = 2 }
initial = { x = 0 }"#;
const CHAIN: &str = r#"equations = ["x' = b*z - x", "y' = x - y", "z' = 4*y - z"]
parameters = { b = 2 }"#;
const HOPF: &str = r#"equations = ["x' = m*(x - y) - x*(x^2 + y^2)", "y' = m*(x + y) - y*(x^2 + y^2)"]
parameters = { m = 1 }
box = { x = [-3, 3], y = [-3, 3] }"#;
const THRESHOLD: &str = r#"equations = ["x' = if(x < 1, a, 3) + heav(t - s)"]
parameters = { a = 1, s = 1.5 }
initial = { x = 0 }"#;
const INFUSION: &str = r#"equations = ["x' = 2*heav(s - t) - x"]
parameters = { s = 4 }
initial = { x = 0 }"#;
const ALLEE: &str = r#"equations = ["x' = x*(1 - x/10)*(x/2 - 1) - E*x"]
parameters = { E = 0.35 }
box = { x = [0, 12] }"#;
/// The drug underflows long before its effect does.
const HILL: &str = r#"equations = ["C' = -5*C", "E' = C^0.7 - E"]
initial = { C = 1, E = 0 }"#;
const HOCKEY_STICK: &str = r#"equations = ["x' = min(0.9*x, 1e4) - (0.2 + F)*x"]
parameters = { F = 0.1 }
box = { x = [0, 1e5] }"#;
const TUMOUR: &str = r#"equations = ["N' = -0.01*N*ln(N) - 15e4*exp(-((mod(t, 21) - 7)/1e-4)^2)*N"]
initial = { N = 1 }"#;
const CLOCK: &str = r#"equations = ["x' = 1"]"#;

fn treated(treatment: &str) -> String {
    format!(r#"equations = ["I' = 3*(1 - I)*I - I - {treatment}"]"#)
}

#[test]
fn analyses_follow_what_they_depend_on() {
    let r0 = "next_generation([x, y, z], [b*z, x, 4*y], x = 0, y = 0, z = 0).R0";
    let peak = "maximum(flow().I, t = [0, 200]).value";
    for (model, query, truth) in [
        (GOMPERTZ, "maximum(E*equilibria()[-1].x, E = [0, 2]).value", 1.5 * exp(-1.0)),
        (GOMPERTZ, "maximum(E*equilibria()[-1].x, E = [0, 2]).E", 0.5),
        (GOMPERTZ, "diff(equilibria()[-1].x, K)", exp(-0.5)),
        (GOMPERTZ, "diff(equilibria()[-1].x, K, E)", -2.0 * exp(-0.5)),
        (GOMPERTZ, "roots(equilibria()[-1].x - 1, E = [0, 2])[1]", 0.5 * log(3.0)),
        (GOMPERTZ, "diff(equilibria()[-1].eigenvalues[1].re, r)", -1.0),
        (GOMPERTZ, "[equilibria()[-1].x for K in [1, 2]][2]", 2.0 * exp(-0.5)),
        (QUOTA, "[diff(E.x, p) for E in equilibria()][1]", 1.0 / 1.2),
        (QUOTA, "maximum(p + 0*equilibria()[1].x, p = [0, 1]).value", 0.5),
        (QUOTA, "diff(bifurcations(p = [0, 1]).fold[1].p, a)", 0.25),
        (QUOTA, "sum([count(equilibria()) for p in [0.1, 2]])", 2.0),
        (SIR, peak, 1.0 - 0.2 * (1.0 + log(0.999 / 0.2))),
        (SIR, "at(flow(t = s).S, s = maximum(flow().I, t = [0, 200]).t)", 0.2),
        (SIR, &format!("diff({peak}, b)"), 0.4 * log(0.999 / 0.2)),
        (DOSE, "diff(flow(t = 1).x, c)", (1.0 - exp(-2.0)) / 2.0),
        (DOSE, "diff(flow(t = 1).x, x)", exp(-2.0)),
        (DOSE, "at(diff(flow().x, t, t), t = 1)", -6.0 * exp(-2.0)),
        (DOSE, "at(rate(flow(x = x, t = 1).x), x = 3)", -3.0 * exp(-2.0)),
        (DOSE, "at(diff(flow(t = [s, 2]).x, s), s = 1)", -3.0 * exp(-2.0)),
        (
            r#"equations = ["x' = y", "y' = -x"]"#,
            "roots(flow(x = 1, y = 0, t = 2*s + 1).x, s = [-9, 30])[-1]",
            (18.5 * PI - 1.0) / 2.0,
        ),
        (DOSE, "roots(flow().x - 1, t = [0, 9])[1]", log(3.0) / 2.0),
        (DOSE, "at(flow(x = 1, t = 40).x, c = 0)", exp(-80.0)),
        (THRESHOLD, "diff(flow(t = 2).x, a)", 3.0),
        (THRESHOLD, "diff(flow(t = 2).x, s)", -1.0),
        (INFUSION, "diff(flow(t = 6).x, s)", 2.0 * exp(-2.0)),
        (ALLEE, "roots(flow(t = 100).x - 5, x = [0.1, 9])[1]", 3.0),
        (ALLEE, "count(roots(1/(equilibria()[-1].x - 8.1) - 2, E = [0, 0.7]))", 1.0),
        (
            ALLEE,
            "count(roots(equilibria()[-1].x^2 - 49, E = [0, 1])) + count(roots(equilibria()[-1].x - 3, E = [0, 1]))",
            1.0,
        ),
        (QUOTA, "roots(equilibria()[-1].x - 0.50001, p = [0, 1])[1]", 0.5 - 2e-10),
        (r#"equations = ["x' = max(0, sin(2*pi*t))"]"#, "flow(x = 0, t = 1000).x", 1000.0 / PI),
        (
            r#"equations = ["x' = sqrt(max(0, sin(2*pi*t)))"]"#,
            "flow(x = 0, t = 100).x",
            38.137_988_175_090_66,
        ),
        (HILL, "flow(t = 170).E", 0.4 * exp(-170.0)),
        (CLOCK, "at(diff(limit(a*u/(u + 1), u, inf), a), a = 0)", 1.0),
        (CLOCK, "maximum(min(u, 3 - u), u = [0, 5]).u", 1.5),
        (CLOCK, "maximum(if(u < 1, u, 2 - u), u = [0, 5]).value", 1.0),
        (CLOCK, "maximum(min(u, 2), u = [0, 5]).value", 2.0),
        (CLOCK, "maximum(u*(4 - u) - floor(u/3), u = [0, 5]).value", 4.0),
        (THRESHOLD, "at(rate(flow(x = x, t = [0, 1]).x), x = 0.5, t = 0)", 3.0),
        (SIR, "next_generation([I], [b*S*max(0, I)], S = 1, I = 0).R0", 5.0),
        (&treated("min(4*I, 0)"), "next_generation([I], [3*I], I = 0).R0", 3.0),
        (&treated("if(I > 0, 4*I, 0)"), "next_generation([I], [3*I], I = 0).R0", 0.6),
        (HOCKEY_STICK, "maximum(F*equilibria()[-1].x, F = [0, 1]).value", 70_000.0 / 9.0),
        (
            TUMOUR,
            "flow(t = 84).N",
            exp(-60.0 * sqrt(PI) * (0..4).map(|k| exp(-0.01 * (14.0 + 21.0 * f64::from(k)))).sum::<f64>()
                / 4.0),
        ),
        (CHAIN, &format!("diff({r0}, b)"), 1.0 / 3.0),
        (CHAIN, &format!("roots({r0} - 1, b = [0, 2])[1]"), 0.25),
        (HOPF, "diff(cycles()[1].period, m)", -TAU),
        (CLOCK, "roots(sin(flow(x = 1).x), t = [0, 20])[-1]", 6.0 * PI - 1.0),
    ] {
        let found = value(model, query);
        assert!(
            found.covers(truth, 0.0) && found.error < 1e-5 * truth.abs(),
            "{query}: {found:?} for {truth}"
        );
    }
}

#[test]
fn a_value_under_set_follows_its_parameters() {
    let keys = "set = { stock = 'equilibria()[-1].x' }\nvalue = 'at(stock, K = 1, E = 0)'";
    assert!((claim(GOMPERTZ, keys).unwrap().value.unwrap() - 1.0).abs() < 1e-12);
}

#[test]
fn what_cannot_be_done_is_an_error() {
    let lost = r#"equations = ["x' = (12 - t)*x*(1 - x)"]"#;
    for (model, query, cause) in [
        (QUOTA, "at(count(equilibria()), pp = 2)", "`pp`"),
        (QUOTA, "at(flow(x = 1, t = 1).x, aa = 2)", "`aa`"),
        (QUOTA, "[at(E.x, p = 0) for E in equilibria()][1]", "another value of `p`"),
        (QUOTA, "limit(equilibria()[-1].x, a, inf)", "no formula in a"),
        (INFUSION, "at(diff(flow().x, t), t = 4)", "not"),
        (ALLEE, "roots(abs(equilibria()[-1].x - 8.1), E = [0, 0.7])[1]", "multiple zero"),
        (CLOCK, "at(diff(limit(abs(a*u)/u, u, inf), a), a = 0)", "do not settle"),
        (CLOCK, "maximum(mod(u, 1), u = [0, 2.5]).value", "not continuous"),
        (
            r#"equations = ["x' = x*(1 - x) - E*x"]
parameters = { E = 1 }"#,
            "diff(equilibria(x = [0, 2])[-1].x, E)",
            "no derivative",
        ),
        (
            r#"equations = ["x' = (1 - x^k)/k"]
parameters = { k = 0 }"#,
            "count(equilibria(x = [0, 2]))",
            "unresolved",
        ),
        (&treated("if(I > 0, 4, 0)"), "next_generation([I], [3*I], I = 0).R0", "not defined"),
        (lost, "flow(x = 0.4, t = 24).x", "lost"),
    ] {
        let error = claim(model, &format!("value = '{query}'")).unwrap_err().to_string();
        assert!(error.starts_with("test.toml:") && error.contains(cause), "{query}: {error}");
    }
}

#[test]
fn rules_of_algebra_check_their_premises() {
    use Verdict::*;
    for (condition, verdict) in [
        ("limit(min(u, 7), u, inf) == 7", Confirmed),
        ("limit(max(2 - u, 1)/u, u, inf) == -1", Refuted),
        ("limit(abs(1 - u)/u, u, inf) == 1", Confirmed),
        ("limit(sqrt((1 - u)^2)/u, u, inf) == -1", Refuted),
        ("limit(heav(u - 3), u, inf) == 1", Confirmed),
        ("limit(floor(u)/u, u, inf) == 0", Undecided),
        ("limit(mod(u, 2)/u, u, inf) == 1", Undecided),
        ("discriminant(u^2 + abs(u) - 1, u) == 5", Undecided),
        ("maximum(2 - sqrt((u - 1)^2), u = [-1, 2]).value == 2", Confirmed),
        ("maximum(1 - ((u - 1)^2)^(1/3), u = [-1, 2]).value == 1", Confirmed),
        ("at(diff(abs(u), u), u = 0) == 1", Refuted),
        ("at(diff(heav(u^3), u), u = 0) == 0", Refuted),
        ("at(diff(abs(u^2), u, u), u = 0) == 2", Confirmed),
        ("limit(floor(u)/u, u, inf) == 0 or 1 < 2", Confirmed),
        ("1e20*(exp(1e-20) - 1) == 0", Undecided),
    ] {
        let result = claim(CLOCK, &format!("holds = '{condition}'")).unwrap();
        assert_eq!(result.verdict, Some(verdict), "{condition}\n{result:?}");
    }
}

#[test]
fn statements_over_a_region_are_tried_everywhere() {
    use {Evidence::*, Verdict::*};
    for (region, condition, verdict, evidence) in [
        ("u > 0", "(u^2 - 2)^2 > 0", Refuted, Proved),
        ("u > 0", "(u^2 - 2)^2 >= 0", Confirmed, Proved),
        ("u > 0", "u < 1e30", Refuted, Proved),
        ("u > 0", "ln(u) < 50", Refuted, Proved),
        ("u > 0", "sin(u) < u", Confirmed, Proved),
        ("u > 0", "sqrt(u) <= (1 + u)/2", Confirmed, Proved),
        ("u > 0", "u*exp(-u) < 0.3678794", Refuted, Proved),
        ("u > 0.99999", "sqrt(u - 1) >= 0", Refuted, Proved),
        ("0.3 < u < 1.7", "floor(u) < u", Refuted, Proved),
        ("0 < u < 1", "1 > 2*exp(-1e8*(u - 0.3)^2)", Refuted, Proved),
        ("1 < u < 4", "1 + cos(u) > 0", Undecided, Computed),
        ("u > 0, w > 0", "u + w < 1e4", Refuted, Proved),
        ("u > 500, w > 0", "u*w > 501*w", Refuted, Proved),
        ("u > 0, w > 0", "(u - 3)^2 + (w - 7)^2 > 1e-4", Refuted, Proved),
        ("u, w", "u^2 + w^2 > 0", Refuted, Proved),
        ("u > 0, w > 0", "u/(w + 0.0137) != 1", Refuted, Proved),
        ("u > 0, w > 0", "u^3 - 3*w != 0.7", Refuted, Proved),
        ("0 < u < 1, exp(u) < w < 9", "ln(w) > u or u > 0.9 + w", Confirmed, Sampled),
        ("0 < t < 0.5", "solves(x = t + heav(t - 1))", Confirmed, Proved),
        ("t > 0", "solves(x = t + heav(t - 1))", Refuted, Proved),
        ("t > 0", "solves(x = mod(t, 1))", Undecided, Computed),
    ] {
        let result = claim(CLOCK, &format!("over = '{region}'\nholds = '{condition}'")).unwrap();
        assert_eq!((result.verdict, result.evidence), (Some(verdict), evidence), "{condition}\n{result:?}");
    }
}

#[test]
fn what_is_not_known_to_exist_is_undecided() {
    let plane = "box = { x = [-1, 1], y = [-1, 1] }";
    for (equations, bounds, condition, verdict) in [
        (r#""x' = y", "y' = -x^3""#, plane, "count(cycles()) == 0", Verdict::Undecided),
        (r#""x' = y", "y' = -sin(x)""#, plane, "count(cycles()) == 0", Verdict::Undecided),
        (r#""x' = -y - x^3", "y' = x""#, plane, "count(cycles()) == 0", Verdict::Confirmed),
        (
            r#""x' = exp(x) - 1 - x + 1e-20""#,
            "box = { x = [-1, 1] }",
            "equilibria()[1].kind == \"semi-stable\"",
            Verdict::Undecided,
        ),
    ] {
        let result =
            claim(&format!("equations = [{equations}]\n{bounds}"), &format!("holds = '{condition}'"));
        assert_eq!(result.unwrap().verdict, Some(verdict), "{equations}");
    }
}

#[test]
fn a_count_of_cycles_is_right_or_undecided() {
    let radial = |f: &str| format!(r#""x' = -y + x*{f}", "y' = x + y*{f}""#).replace('q', "(x^2 + y^2)");
    for (equations, count) in [
        (radial("(q - 1)*(q - 1.0002)"), 2),
        (radial("(q - 1)^2"), 1),
        (radial("(1e-6 - q)"), 1),
        (radial("(1e-11 - q)"), 1),
        (radial("1e-7*(1 - q)"), 1),
        (radial("1e-10*(1 - q)"), 1),
    ] {
        let model = format!("equations = [{equations}]\nbox = {{ x = [-2, 2], y = [-2, 2] }}");
        let result = claim(&model, &format!("holds = 'count(cycles()) == {count}'")).unwrap();
        assert_ne!(result.verdict, Some(Verdict::Refuted), "{equations}");
    }
}

#[test]
fn a_focus_is_told_from_a_node_beyond_rounding() {
    let model = r#"equations = ["x' = y", "y' = (2 - 1e-20)*y - x"]
box = { x = [-1, 1], y = [-1, 1] }"#;
    let result = claim(model, "holds = 'equilibria()[1].kind == \"unstable-focus\"'").unwrap();
    assert_eq!((result.verdict, result.evidence), (Some(Verdict::Confirmed), Evidence::Proved));
}
