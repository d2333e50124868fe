//! Pins on the work that analyses do, so that a slowdown fails without a clock.

use super::diagram::tests::{assert_points, diagram};
use super::plane::tests::survey;
use crate::expr::tests::evaluations_in;

/// The model of `benches/auto`, in the parameters `a` and `b`.
const INTERFERENCE: &str = "g=33.734*x*y/((1.3+y)^b+8.4335*x);x'=3*x*(1-x/a)-g;y'=.7*g-y";

/// A fall shows too, so that the pin is moved.
#[track_caller]
fn assert_work(pin: usize, work: impl FnOnce()) {
    let count = evaluations_in(work);
    assert!((pin * 4 / 5..pin * 11 / 10).contains(&count), "{count} evaluations, and the pin is at {pin}");
}

/// The values are those of AUTO-07p.
#[test]
fn a_diagram_with_two_saddle_loops() {
    assert_work(106_000, || {
        let found = diagram(&format!("a=p;b=2.49;{INTERFERENCE}"), [0.05, 8.0], &[[0.0, 10.0]]);
        let expected = [
            ("branch-point", 0.126_601_42),
            ("hopf", 1.985_262_8),
            ("fold", 4.939_233_5),
            ("homoclinic", 5.163_048_7),
            ("homoclinic", 5.663_266),
            ("hopf", 5.738_981_4),
            ("fold", 5.777_028_1),
        ];
        assert_points(&found, &expected, 1e-7);
    });
}

#[test]
fn a_plane_without_cycles_and_with_them() {
    let survey = survey(INTERFERENCE, [[0.05, 8.0], [2.0, 3.0]], [0.0, 10.0]);
    assert_work(20_000, || assert_eq!(survey.plane(false).curves.len(), 4));
    assert_work(550_000, || assert_eq!(survey.plane(true).curves.len(), 5));
}
