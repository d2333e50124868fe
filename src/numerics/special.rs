//! Bounds on the special functions, which are taken to be accurate to twelve digits.

use super::Interval;
use crate::expr::Special;

fn enclosed(function: Special, x: f64) -> Interval {
    let value = function.at(x);
    // These have zeros, beside which only their absolute error is small.
    let floor = if matches!(function, Special::BesselJ(_) | Special::BesselY(_) | Special::LogGamma(0 | 1)) {
        1.0
    } else {
        1e-290
    };
    if value.is_infinite() {
        Interval::point(value).hull(Interval::point(f64::MAX.copysign(value)))
    } else {
        let accuracy = if matches!(function, Special::Exprel(0)) { 4e-15 } else { 1e-12 };
        Interval::around(value, accuracy * (value.abs() + floor))
    }
}

pub(super) fn bounds(function: Special, x: Interval) -> Interval {
    /// The least value of the gamma function's logarithm lies here.
    const DIP: f64 = 1.461_632_144_968_362_3;
    let monotone = |turn: f64| {
        [x.low, x.high, turn.clamp(x.low, x.high)]
            .map(|at| enclosed(function, at))
            .into_iter()
            .fold(enclosed(function, x.low), Interval::hull)
    };
    let with_slope = |slope: f64| {
        enclosed(function, x.middle()) + Interval::new(-slope, slope) * (x - Interval::point(x.middle()))
    };
    let found = match function {
        Special::Floor => {
            Interval { low: x.low.floor(), high: x.high.floor(), regular: x.low.floor() == x.high.floor() }
        }
        Special::BesselY(_) | Special::LogGamma(_) if x.high <= 0.0 => Interval::EMPTY,
        Special::BesselY(_) | Special::LogGamma(_) if x.low <= 0.0 => Interval::ENTIRE,
        Special::Erf | Special::Erfc | Special::BesselI(_) | Special::LogGamma(1..) => monotone(0.0),
        Special::Exprel(_) => monotone(0.0).intersection(Interval::new(0.0, f64::INFINITY)),
        Special::LogGamma(0) => monotone(DIP),
        Special::BesselJ(_) if x.width() < 2.0 => with_slope(1.0),
        Special::BesselJ(_) => Interval::new(-1.0, 1.0),
        Special::BesselY(_) if !x.is_bounded() => Interval::ENTIRE,
        // The modulus of a Bessel function falls with the argument, and rises with the order.
        Special::BesselY(n) => with_slope(
            1.01 * libm::hypot(
                Special::BesselJ(n.abs() + 1).at(x.low),
                Special::BesselY(n.abs() + 1).at(x.low),
            ),
        ),
    };
    Interval { regular: found.regular && x.regular, ..found }
}
