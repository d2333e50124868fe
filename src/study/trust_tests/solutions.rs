//! Solutions with switches, pulses and tiny values, against closed forms. The stated error must cover the truth.

use std::f64::consts::PI;
use std::ops::ControlFlow;

use libm::{atan, exp, log, sqrt};
use proptest::prelude::*;

use crate::expr::tests::seeded;
use crate::model::tests::ode;
use crate::{Outcome, Simulation, SimulationEnd, simulate};

/// Makes a model stiff without touching its first variable.
const STIFF: &str = ";fast'=-1e6*(fast-cos(t))";

fn solved(model: &str, until: f64) -> SimulationEnd {
    simulate(&ode(model), &Simulation::until(until), |_, _| ControlFlow::Continue(())).unwrap()
}

/// The first variable ends at `truth`, which is also about its largest size.
#[track_caller]
fn assert_ends_at(model: &str, until: f64, truth: f64) {
    let end = solved(model, until);
    let (miss, error) = ((end.ending.state[0] / truth - 1.0).abs(), end.error.unwrap_or(f64::NAN));
    assert!(
        end.ending.outcome == Outcome::Reached && miss <= error && error < 1e-6,
        "{model}: {end:?} for {truth}"
    );
}

#[test]
fn every_kind_of_switch_is_found() {
    for (model, until, truth) in [
        ("x'=heav(0.02-mod(t,7))", 69.0, 0.2),
        ("x'=if((t-floor(t))>0.999,1,0)", 30.5, 0.03),
        ("x'=max(0,1e-4-abs(t-321))", 1000.0, 1e-8),
        ("x'=-min(0,(t-77)^2-1e-4)", 1000.0, 4e-6 / 3.0),
        ("x'=heav(y-5)*heav(5.001-y);y'=y;init y=1", 9.0, log(1.0002)),
        ("x'=y^2.5;y'=heav(t-2)", 6.0, 128.0 / 3.5),
        ("x'=-heav(sin(t)-0.999999)", -100.0, 32.0 * libm::acos(0.999_999)),
        // Beyond each season, its own formula has no value.
        ("x'=max(0,1-(20*(mod(t,1)-0.5))^2)^1.5", 100.0, 1.875 * PI),
        ("x'=exp(-((mod(t,24)-12)/0.001)^2)", 2400.0, 0.1 * sqrt(PI)),
        // A pulse peaks just where it is cut off.
        ("x'=exp(-((t-40)/0.001)^2)*heav(40-t)", 100.0, 5e-4 * sqrt(PI)),
        (&format!("x'=exp(-((t-40)/0.001)^2)*heav(40-t){STIFF}"), 100.0, 5e-4 * sqrt(PI)),
        // The stock slides along the threshold of its harvest.
        ("x'=x*(1-x)-if(x>0.5,0.4,0);init x=0.1", 50.0, 0.5),
    ] {
        assert_ends_at(model, until, truth);
    }
}

#[test]
fn a_removable_quotient_takes_its_limit() {
    assert_ends_at("x'=sin(t)/t", PI, 1.851_937_051_982_466);
    assert_ends_at("x'=v/(exp(v)-1);v'=0", 3.0, 3.0);
}

#[test]
fn a_solution_may_come_to_rest_on_the_edge_of_its_domain() {
    let end = solved("x'=-sqrt(x);init x=4", 9.0);
    assert!(end.ending.outcome == Outcome::Reached && end.ending.state == [0.0], "{end:?}");
}

#[test]
fn a_solution_that_rounding_holds_at_an_equilibrium_has_a_large_error() {
    for tail in ["", ";y'=1e6*(x-y)"] {
        let end = solved(&format!("x'=(12-t)*x*(1-x){tail};init x=0.4"), 24.0);
        assert!(end.error.unwrap() > 0.1, "{end:?}");
    }
}

#[test]
fn errors_are_seen_between_the_rows() {
    let model = ode("x'=cos(pi*t/200)*x*(1-x);init x=0.5");
    let simulation = Simulation { step: Some(400.0), ..Simulation::until(400.0) };
    assert_eq!(simulate(&model, &simulation, |_, _| ControlFlow::Continue(())).unwrap().error, Some(1.0));
}

#[test]
fn the_steps_of_a_stiff_run_grow_in_step_with_its_span() {
    let [short, long] = [8e3, 48e3].map(|until| solved("x'=y;y'=1000*(1-x^2)*y-x;init x=2", until).ending);
    assert!(long.outcome == Outcome::Reached && long.steps < 8 * short.steps, "{short:?} {long:?}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_pulse_is_stepped_over(centre in 5.0..95.0_f64, power in -4.0..0.0_f64, shape in 0..4_usize, is_stiff: bool) {
        let width = libm::exp10(power).min(0.5);
        let u = format!("((t-{centre})/{width})");
        let (pulse, area) = [
            (format!("exp(-{u}^2)"), sqrt(PI)),
            (format!("1/(1+{u}^2)"), atan(centre / width) + atan((100.0 - centre) / width)),
            (format!("heav(1-abs({u}))"), 2.0),
            (format!("max(0,1-{u}^2)"), 4.0 / 3.0),
        ][shape].clone();
        assert_ends_at(&format!("x'={pulse}{}", if is_stiff { STIFF } else { "" }), 100.0, width * area);
    }

    /// An infection falls far below any absolute tolerance, and comes back.
    #[test]
    fn a_trough_is_crossed_at_any_depth(depth in 5.0..200.0_f64) {
        let model = format!("x'={depth}*(t-1)*x+y-x;y'={depth}*(t-1)*y+x-y;init x=1,y=1");
        assert_ends_at(&model, 2.1, exp(0.105 * depth));
    }
}
