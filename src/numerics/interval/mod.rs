//! Interval arithmetic with outward rounding.
//!
//! The four operations are correctly rounded, so one step outwards encloses them.

mod functions;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// All the values that an expression takes where it is defined. Empty if it is defined nowhere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
    /// The expression is defined and continuous throughout: no pole, jump or edge of a domain.
    pub regular: bool,
}

impl Interval {
    pub const EMPTY: Self = Self { low: f64::NAN, high: f64::NAN, regular: false };
    pub const ENTIRE: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY, regular: false };
    pub const ZERO: Self = Self::point(0.0);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high, regular: true }
    }

    pub const fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    pub fn around(middle: f64, radius: f64) -> Self {
        Self::point(middle) + Self::new(-radius, radius)
    }

    pub fn is_empty(self) -> bool {
        self.low.is_nan() || self.high.is_nan()
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn is_zero(self) -> bool {
        self.low == 0.0 && self.high == 0.0
    }

    pub fn contains(self, x: f64) -> bool {
        self.low <= x && x <= self.high
    }

    pub fn encloses(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn meets(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// How every value compares with zero, if they agree.
    pub fn sign(self) -> Option<Ordering> {
        self.low.partial_cmp(&0.0).filter(|&sign| Some(sign) == self.high.partial_cmp(&0.0))
    }

    pub fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn hull(self, other: Self) -> Self {
        // `min` and `max` pass over the NaN of an empty interval.
        Self::new(self.low.min(other.low), self.high.max(other.high))
            .regular_if(self.regular && other.regular)
    }

    pub fn intersection(self, other: Self) -> Self {
        if !self.meets(other) {
            return Self::EMPTY;
        }
        Self::new(self.low.max(other.low), self.high.min(other.high)).regular_if(self.regular)
    }

    fn regular_if(self, regular: bool) -> Self {
        Self { regular: self.regular && regular, ..self }
    }
}

/// Far from zero and from infinity, so that its neighbours differ from it in the last bits alone.
fn is_plain(x: f64) -> bool {
    (1e-300..1e300).contains(&x.abs())
}

/// A plain number, moved up by so many steps.
fn stepped(x: f64, steps: i64) -> f64 {
    f64::from_bits(x.to_bits().wrapping_add_signed(if x > 0.0 { steps } else { -steps }))
}

/// `a + b` rounded down, by Knuth's error-free sum.
fn sum_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let b_part = sum - a;
    let error = (a - (sum - b_part)) + (b - b_part);
    match is_plain(sum) {
        true => stepped(sum, -i64::from(error < 0.0)),
        false if error >= 0.0 => sum,
        false => sum.next_down(),
    }
}

/// A product or quotient of `a` and `b` rounded down, keeping its sign through underflow.
fn scaled_down(result: f64, a: f64, b: f64) -> f64 {
    if b.abs() == 1.0 || (result == 0.0 && (a > 0.0) == (b > 0.0)) { result } else { result.next_down() }
}

fn product_down(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { scaled_down(a * b, a, b) }
}

fn quotient_down(a: f64, b: f64) -> f64 {
    if a == 0.0 { 0.0 } else { scaled_down(a / b, a, b) }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (low, high) = (sum_down(self.low, other.low), -sum_down(-self.high, -other.high));
        Self { low, high, regular: self.regular && other.regular }
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let corners =
            [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        self.spanning(other, corners).unwrap_or_else(|| self.careful_product(other))
    }
}

impl Interval {
    /// A product or quotient from its values at the corners, without branching on signs. None where an end may
    /// be exact, infinite or undefined.
    #[inline(always)]
    fn spanning(self, other: Self, [a, b, c, d]: [f64; 4]) -> Option<Self> {
        let (least, greatest) =
            (|a: f64, b: f64| if a < b { a } else { b }, |a: f64, b: f64| if a > b { a } else { b });
        let (low, high) = (least(least(a, b), least(c, d)), greatest(greatest(a, b), greatest(c, d)));
        let is_usual = is_plain(low)
            & is_plain(high)
            & ((a + b) + (c + d)).is_finite()
            & (other.low.abs() != 1.0)
            & (other.high.abs() != 1.0);
        is_usual.then(|| Self {
            low: stepped(low, -1),
            high: stepped(high, 1),
            regular: self.regular && other.regular,
        })
    }

    #[inline(never)]
    fn careful_product(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        // The least product of x in [a, b] and y in [c, d].
        let least = |a: f64, b: f64, c: f64, d: f64| match (a >= 0.0, b <= 0.0) {
            (true, _) => product_down(if c >= 0.0 { a } else { b }, c),
            (_, true) => product_down(if d >= 0.0 { a } else { b }, d),
            _ => product_down(a, d).min(product_down(b, c)),
        };
        let low = least(self.low, self.high, other.low, other.high);
        let high = -least(-self.high, -self.low, other.low, other.high);
        Self { low, high, regular: self.regular && other.regular }
    }
}

impl Div for Interval {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let corners =
            [self.low / other.low, self.low / other.high, self.high / other.low, self.high / other.high];
        let usual = self.spanning(other, corners).filter(|_| (other.low > 0.0) | (other.high < 0.0));
        usual.unwrap_or_else(|| self.careful_quotient(other))
    }
}

impl Interval {
    #[inline(never)]
    fn careful_quotient(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() || other.is_zero() {
            return Self::EMPTY;
        }
        if other.high <= 0.0 {
            return -self / -other;
        }
        if other.low < 0.0 {
            return if self.is_zero() { self.regular_if(false) } else { Self::ENTIRE };
        }
        let least = |x: f64| quotient_down(x, if x >= 0.0 { other.high } else { other.low.abs() });
        Self::new(least(self.low), -least(-self.high))
            .regular_if(self.regular && other.regular && other.low > 0.0)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::expr::tests::{any_expression, expr, seeded};
    use crate::expr::{Rational, Tape};

    #[test]
    fn poles_and_edges_of_domains_are_marked() {
        let over = |text, low, high| Tape::value(expr(text), |_| Interval::new(low, high));
        for text in ["1/x", "sqrt(x)", "ln(x)", "heav(x)", "tan(2*x)", "x^0.5", "asin(2*x)"] {
            assert!(!over(text, -1.0, 1.0).regular, "{text}");
            assert!(over(text, 0.25, 0.375).regular, "{text}");
        }
        assert!(over("sqrt(x)", -2.0, -1.0).is_empty() && over("x*ln(x)", 0.0, 0.0).is_empty());
        assert!(over("1/x", 0.0, 2.0).low > 0.49);
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn the_four_operations_enclose_the_exact_result(a in -1e3..1e3, b in -1e3..1e3) {
            let exact = |x| Rational::from_float(x).unwrap();
            let (x, y, p, q) = (Interval::point(a), Interval::point(b), exact(a), exact(b));
            for (bounds, value) in [(x + y, &p + &q), (x - y, &p - &q), (x * y, &p * &q), (x / y, &p / &q)] {
                prop_assert!(exact(bounds.low) <= value && value <= exact(bounds.high));
            }
        }

        #[test]
        fn a_range_encloses_each_of_its_points(
            text in any_expression(), low in -3.0..3.0, width in 0.0..4.0, share in 0.0..1.0,
        ) {
            let value: f64 = Tape::value(expr(&text), |_| low + share * width);
            let bounds = Tape::value(expr(&text), |_| Interval::new(low, low + width));
            let defined = Tape::value(expr(&text), |_| Interval::point(low + share * width)).regular;
            prop_assert!(!defined || bounds.contains(value), "{value} is outside {bounds:?}");
            prop_assert!(defined || !bounds.regular);
        }
    }
}
