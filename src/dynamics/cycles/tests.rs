use std::f64::consts::TAU;

use proptest::prelude::*;

use super::*;
use crate::dynamics::equilibria;
use crate::expr::rational::shortest_decimal;
use crate::expr::tests::seeded;
use crate::model::tests::ode;
use crate::numerics::{Number, Numbers};

fn cycles(text: &str, low: f64, high: f64) -> Vec<Summary> {
    let system = ode(text).system(&[], &Numbers::default());
    let ranges =
        vec![[low, high].map(|end| Number::exact(shortest_decimal(end).unwrap())); system.variables.len()];
    let census = census(&system, &ranges, &equilibria::find(&system, &ranges), None);
    assert!(!census.is_incomplete);
    census.found.into_iter().map(|cycle| cycle.summary).collect()
}

fn stabilities(text: &str, low: f64, high: f64) -> Vec<bool> {
    cycles(text, low, high).iter().map(|cycle| cycle.stable().unwrap()).collect()
}

/// The period and amplitude for μ = 1 are those of Hairer, Nørsett and Wanner, *Solving Ordinary Differential Equations I*.
#[test]
fn van_der_pol_has_its_published_period_within_the_stated_error() {
    let [cycle] = &cycles("x'=y;y'=(1-x^2)*y-x", -4.0, 4.0)[..] else { panic!("not one cycle") };
    assert!(
        cycle.period.bounds.contains(6.663_286_859_323_13) && cycle.period.error() < 1e-8,
        "{:?}",
        cycle.period
    );
    assert!(cycle.greatest[0].bounds.contains(2.008_619_860_874_84), "{:?}", cycle.greatest[0]);
}

#[test]
fn closed_orbits_around_a_centre_are_no_limit_cycles() {
    assert!(cycles("x'=x*(1-y);y'=y*(x-1)", 0.0, 4.0).is_empty());
    assert!(cycles("x'=y;y'=-sin(x)", -7.0, 7.0).is_empty());
}

#[test]
fn cycles_close_to_each_other_or_to_a_saddle_loop_are_found() {
    assert_eq!(stabilities("g=1e-6-(x^2+y^2-1)^2;x'=g*x-y;y'=x+g*y", -2.0, 2.0), [false, true]);
    assert_eq!(stabilities("h=y^2/2-x^2/2+x^3/3;x'=y;y'=x-x^2+y*(h+1e-5)", -1.0, 3.0), [false]);
    let crowded = "u'=-u+1/(1+exp(-(13.21*u-10.4*v-2.28492)));v'=(-v+1/(1+exp(-(11.34*u-2.91*v-6.72))))/2.16";
    assert_eq!(stabilities(crowded, 0.0, 1.0), [true, false, true]);
}

#[test]
fn multipliers_in_space_match_their_closed_forms() {
    let [cycle] = &cycles("g=.3*(1-x^2-y^2);x'=g*x-y;y'=x+g*y;u'=-.1*u-.2*v+x;v'=.2*u-.1*v", -3.0, 3.0)[..]
    else {
        panic!("not one cycle")
    };
    for (multiplier, (rate, turn)) in cycle.multipliers.iter().zip([(-0.1, 0.2), (-0.1, 0.2), (-0.6, 0.0)]) {
        assert!(
            (multiplier.log_modulus - rate * TAU).abs() < 1e-8
                && (multiplier.angle.abs() - turn * TAU).abs() < 1e-8,
            "{multiplier:?}"
        );
    }
}

/// The errors of the mesh at the corner part the two laps of a guess.
#[test]
fn a_cycle_run_twice_is_no_new_cycle() {
    assert_eq!(cycles("x'=y-x;y'=-x*z+.1*abs(z);z'=x*y-5", -15.0, 15.0).len(), 1);
}

#[test]
fn a_cycle_in_space_is_found_however_slow_it_is() {
    let found = cycles("g=1-x^2-y^2;x'=1e-9*(g*x-y);y'=1e-9*(x+g*y);z'=x-z", -2.0, 2.0);
    assert!(found.len() == 1 && (found[0].period.value / (1e9 * TAU) - 1.0).abs() < 1e-7, "{found:?}");
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn planted_nested_cycles_are_all_found(tenths in prop::collection::btree_set(1..19, 1..5)) {
        let radii: Vec<_> = tenths.iter().map(|&k| f64::from(k) / 10.0).collect();
        let growth: String = radii.iter().map(|radius| format!("*({radius}^2-r)/(1+r)")).collect();
        let found = cycles(&format!("r=x^2+y^2;g=1{growth};x'=g*x-y;y'=x+g*y"), -2.0, 2.0);
        prop_assert_eq!(found.len(), radii.len());
        for (index, (cycle, radius)) in found.iter().zip(radii).enumerate() {
            prop_assert!(cycle.greatest[0].bounds.contains(radius) && cycle.period.bounds.contains(TAU), "{cycle:?}");
            prop_assert_eq!(cycle.stable(), Some(index % 2 == 0));
        }
    }
}
