use std::f64::consts::PI;

use libm::{cos, exp, sin};
use proptest::prelude::*;

use super::*;
use crate::expr::tests::seeded;
use crate::model::tests::ode;
use crate::numerics::Numbers;

fn flow(text: &str) -> Flow {
    Flow::new(
        &ode(text).system(&[], &Numbers::default()),
        Accuracy { most_steps: 200_000, ..Accuracy::default() },
    )
}

fn end(text: &str, start: &[f64], until: f64) -> Ending {
    flow(text).run_unobserved(start, [0.0, until], None)
}

#[test]
fn dense_output_is_as_accurate_as_the_steps() {
    for (mut flow, most_steps) in [(flow("x'=y;y'=-x"), 750), (flow("x'=y;y'=-x").with_long_steps(), 90)] {
        let mut worst = 0.0_f64;
        let ending = flow.run(&[1.0, 0.0], [0.0, 20.0], None, &mut |step| {
            let (t, mut state) = (step.from + 0.37 * (step.to - step.from), [0.0; 2]);
            (step.solution)(t, &mut state);
            worst = worst.max((state[0] - cos(t)).abs()).max((state[1] + sin(t)).abs());
            ControlFlow::Continue(())
        });
        assert!(worst < 1e-9, "{worst}");
        assert!(ending.steps < most_steps && !ending.stiff, "{ending:?}");
    }
}

#[test]
fn an_event_is_located_between_steps() {
    let ending = flow("x'=y;y'=-x").run_unobserved(&[1.0, 0.0], [0.0, 20.0], Some(&mut |_, y| y[0]));
    assert!(ending.outcome == Outcome::Event && (ending.time - PI / 2.0).abs() < 1e-10, "{ending:?}");
}

#[test]
fn each_way_of_ending_is_named_with_its_time() {
    for (text, start, outcome, time) in [
        ("x'=x^2", 1.0, Outcome::BlowUp, 1.0),
        ("x'=1+x^2", 0.0, Outcome::BlowUp, PI / 2.0),
        ("x'=exp(x)", 0.0, Outcome::BlowUp, 1.0),
        ("x'=x", 1.0, Outcome::Overflow, 300.0 * std::f64::consts::LN_10),
        ("x'=-1/x", 1.0, Outcome::Singular, 0.5),
        ("x'=sqrt(2-t)", 5.0, Outcome::LeftDomain, 2.0),
        ("x'=-1+0*sqrt(x)", 3.0, Outcome::LeftDomain, 3.0),
        ("x'=ln(x)", -1.0, Outcome::LeftDomain, 0.0),
    ] {
        let ending = end(text, &[start], 1000.0);
        assert!(ending.outcome == outcome && (ending.time - time).abs() < 1e-8, "{text}: {ending:?}");
        assert!(ending.state[0].is_finite());
    }
    assert_ne!(end("x'=-sign(x)", &[1.0], 5.0).outcome, Outcome::BlowUp);
}

#[test]
fn tiny_values_keep_their_relative_accuracy() {
    assert!((end("x'=-x*(1+cos(t))", &[1.0], 200.0).state[0] / exp(-200.0 - sin(200.0)) - 1.0).abs() < 1e-7);
    assert!((end("x'=1e-12-x", &[0.0], 3.0).state[0] / (1e-12 * (1.0 - exp(-3.0))) - 1.0).abs() < 1e-8);
    assert_eq!(end("x'=x*(x-2);y'=y", &[2.0, 0.0], 1000.0).state, [2.0, 0.0]);
}

/// The values are those of the IVP test set of Mazzia and Magherini (University of Bari).
#[test]
fn stiff_problems_change_to_the_implicit_method() {
    let robertson = end("a'=-.04*a+1e4*b*c;b'=.04*a-1e4*b*c-3e7*b^2;c'=3e7*b^2", &[1.0, 0.0, 0.0], 1e11);
    assert!(robertson.stiff && robertson.steps < 20_000, "{robertson:?}");
    assert!((robertson.state[0] / 2.083_340_149_7e-8 - 1.0).abs() < 1e-3, "{robertson:?}");
    let van_der_pol = end("x'=y;y'=((1-x^2)*y-x)/1e-6", &[2.0, 0.0], 2.0);
    assert!(van_der_pol.stiff && (van_der_pol.state[0] - 1.706_167_732_17).abs() < 1e-7, "{van_der_pol:?}");
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn logistic_growth_matches_its_closed_form(a in 0.1..5.0_f64, start in 0.01..0.99_f64, t in -3.0..20.0) {
        let exact = start / (start + (1.0 - start) * exp(-a * t));
        let ending = end(&format!("x'={a}*x*(1-x)"), &[start], t);
        prop_assert!((ending.state[0] / exact - 1.0).abs() < 1e-7, "{ending:?} against {exact}");
    }
}
