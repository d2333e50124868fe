//! Special functions of one argument, and the rounding down that `mod` is built on.

use super::{Expr, Function};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Special {
    Floor,
    Erf,
    Erfc,
    /// Each with its order.
    BesselJ(i16),
    BesselY(i16),
    BesselI(i16),
    /// This derivative of the gamma function's logarithm, for a positive argument.
    LogGamma(u8),
    /// This derivative of (eˣ − 1)/x, which stands in for quotients of the form 0/0.
    Exprel(u8),
}

impl Special {
    pub fn at(self, x: f64) -> f64 {
        match self {
            Self::Floor => x.floor(),
            Self::Erf => libm::erf(x),
            Self::Erfc => libm::erfc(x),
            Self::BesselJ(n) => libm::jn(n.into(), x),
            Self::BesselY(n) => libm::yn(n.into(), x),
            Self::BesselI(n) => bessel_i(n.unsigned_abs().into(), x),
            Self::LogGamma(_) if x <= 0.0 => f64::NAN,
            Self::LogGamma(0) => libm::lgamma(x),
            Self::LogGamma(order) => polygamma((order - 1).into(), x),
            Self::Exprel(order) => exprel(order.into(), x),
        }
    }

    pub(super) fn slope(self, x: Expr) -> Expr {
        let (of, two) = (|special| x.apply(Function::Special(special)), Expr::integer(2));
        match self {
            Self::Floor => Expr::integer(0),
            Self::Erf => two / Expr::pi().apply(Function::Sqrt) * (-x.powi(2)).apply(Function::Exp),
            Self::Erfc => -Self::Erf.slope(x),
            Self::BesselJ(n) => (of(Self::BesselJ(n - 1)) - of(Self::BesselJ(n + 1))) / two,
            Self::BesselY(n) => (of(Self::BesselY(n - 1)) - of(Self::BesselY(n + 1))) / two,
            Self::BesselI(n) => (of(Self::BesselI(n - 1)) + of(Self::BesselI(n + 1))) / two,
            Self::LogGamma(order) => of(Self::LogGamma(order.saturating_add(1))),
            Self::Exprel(order) => of(Self::Exprel(order.saturating_add(1))),
        }
    }

    /// Its name, and the order that goes before its argument.
    pub(super) fn spelling(self) -> (&'static str, Option<i16>) {
        match self {
            Self::Floor => ("floor", None),
            Self::Erf => ("erf", None),
            Self::Erfc => ("erfc", None),
            Self::BesselJ(n) => ("besselj", Some(n)),
            Self::BesselY(n) => ("bessely", Some(n)),
            Self::BesselI(n) => ("besseli", Some(n)),
            Self::LogGamma(0) => ("lgamma", None),
            Self::LogGamma(order) => ("polygamma", Some(i16::from(order) - 1)),
            Self::Exprel(order) => ("exprel", Some(order.into())),
        }
    }
}

/// The integral of sᵏ·exp(sx) from 0 to 1: by parts where that is stable, and otherwise by a series of positive
/// terms, which for a negative argument is that of Kummer's transformation.
fn exprel(order: u32, x: f64) -> f64 {
    let (k, power) = (f64::from(order), super::powers::exp(x));
    if x.abs() > 2.0 * k + 1.0 || x.is_nan() {
        let by_parts = (1..=order).fold((power - 1.0) / x, |lower, j| (power - f64::from(j) * lower) / x);
        return if power.is_infinite() { power } else { by_parts };
    }
    if order == 0 {
        return if x == 0.0 { 1.0 } else { libm::expm1(x) / x };
    }
    let (mut term, mut sum) = (1.0 / (k + 1.0), 0.0);
    for j in (1..).map(f64::from) {
        sum += term;
        term *= x.abs() / (k + j + 1.0) * if x < 0.0 { 1.0 } else { (k + j) / j };
        if term <= 1e-17 * sum {
            break;
        }
    }
    if x < 0.0 { power * sum } else { sum }
}

/// By its power series, whose terms all have one sign.
fn bessel_i(order: u32, x: f64) -> f64 {
    let mut term = (1..=order).fold(1.0, |term, k| term * 0.5 * x / f64::from(k));
    let mut sum = term;
    for k in 1..1000 {
        term *= 0.25 * x * x / f64::from(k * (k + order));
        sum += term;
        if term.abs() <= 1e-17 * sum.abs() {
            break;
        }
    }
    sum
}

/// By the recurrence up to a large argument, and there by the asymptotic series (Abramowitz and Stegun, 6.4.11).
fn polygamma(order: u32, x: f64) -> f64 {
    const BERNOULLI: [f64; 6] =
        [1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 5.0 / 66.0, -691.0 / 2730.0];
    let (n, shift) = (f64::from(order), 20 + 2 * order);
    let (far, factorial) = (x + f64::from(shift), |k: f64| libm::tgamma(k + 1.0));
    let near: f64 = (0..shift).map(|k| libm::pow(x + f64::from(k), -n - 1.0)).sum();
    let leading = if order == 0 { -libm::log(far) } else { factorial(n - 1.0) * libm::pow(far, -n) };
    let term = |(bernoulli, k): (&f64, u32)| {
        bernoulli * factorial(f64::from(k) + n - 1.0) / factorial(k.into())
            * libm::pow(far, -f64::from(k) - n)
    };
    let size = leading
        + factorial(n) * (near + 0.5 * libm::pow(far, -n - 1.0))
        + BERNOULLI.iter().zip((2..).step_by(2)).map(term).sum::<f64>();
    if order % 2 == 1 { size } else { -size }
}
