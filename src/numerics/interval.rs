//! Interval arithmetic with outward rounding.
//!
//! The four operations and the square root are correctly rounded, so one step outwards encloses them.
//! The other functions are accurate to about two units in the last place, and get four steps.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::expr::{Arithmetic, Function, Rational, rational};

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

    /// The part inside a function's domain.
    fn within(self, low: f64, high: f64) -> Self {
        let domain = Self::new(low, high);
        self.intersection(domain).regular_if(domain.encloses(self))
    }

    fn abs(self) -> Self {
        match self {
            _ if self.is_empty() || self.low >= 0.0 => self,
            _ => Self { low: (-self.high).max(0.0), high: self.magnitude(), ..self },
        }
    }

    fn increasing(self, function: Function) -> Self {
        if self.is_empty() {
            return self;
        }
        let (low, high) = (enclosed(function, self.low).low, enclosed(function, self.high).high);
        Self { low, high, ..self }
    }

    /// Whether `offset` plus some multiple of `period` may lie inside.
    fn may_contain_phase(self, offset: f64, period: f64) -> bool {
        let slack = 1e-15 * (1.0 + self.magnitude());
        ((self.low - offset) / period - slack).ceil() <= (self.high - offset) / period + slack
    }

    fn wave(self, function: Function, crest: f64) -> Self {
        let ends = enclosed(function, self.low).hull(enclosed(function, self.high));
        let reaches =
            |phase| !self.is_bounded() || (self.low < self.high && self.may_contain_phase(phase, 2.0 * PI));
        let low = if reaches(crest + PI) { -1.0 } else { ends.low.max(-1.0) };
        Self { low, high: if reaches(crest) { 1.0 } else { ends.high.min(1.0) }, ..self }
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

fn widened(value: f64) -> Interval {
    if is_plain(value) {
        return Interval::new(stepped(value, -4), stepped(value, 4));
    }
    (0..4).fold(Interval::point(value), |i, _| Interval::new(i.low.next_down(), i.high.next_up()))
}

fn enclosed(function: Function, x: f64) -> Interval {
    let value = function.at(x);
    let is_exact = match function {
        Function::Ln | Function::Log10 | Function::Acos => x == 1.0,
        _ => x == 0.0,
    };
    if is_exact { Interval::point(value) } else { widened(value) }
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

impl Arithmetic for Interval {
    const UNDEFINED: Self = Self::EMPTY;
    const PI: Self = Self::new(PI, PI.next_up());

    fn constant(value: &Rational) -> Self {
        let nearest = rational::to_f64(value);
        let denominator = value.denom();
        let is_binary =
            denominator.trailing_zeros() == Some(denominator.bits() - 1) && denominator.bits() < 900;
        let digits = value.numer().bits() - value.numer().trailing_zeros().unwrap_or(0);
        match is_binary && digits <= 53 && nearest.is_finite() {
            true => Self::point(nearest),
            false => Self::new(nearest.next_down(), nearest.next_up()),
        }
    }

    fn whole_power(self, exponent: i32) -> Self {
        if exponent == 2 {
            let square = self.abs() * self.abs();
            return Self { regular: self.regular, ..square };
        }
        let raised = |x: f64| {
            let (mut result, mut square, mut rest) =
                (Self::point(1.0), Self::point(x), exponent.unsigned_abs());
            while rest > 0 {
                if rest % 2 == 1 {
                    result = square * result;
                }
                rest /= 2;
                if rest > 0 {
                    square = square * square;
                }
            }
            result
        };
        let base = if exponent % 2 == 0 { self.abs() } else { self };
        let power = Self { low: raised(base.low).low, high: raised(base.high).high, ..self };
        if exponent < 0 { Self::point(1.0) / power } else { power }
    }

    fn power(self, exponent: Self) -> Self {
        if exponent.low == exponent.high && exponent.low == f64::from(exponent.low as i32) {
            return self.whole_power(exponent.low as i32).regular_if(exponent.regular);
        }
        // A negative base has a power only at whole exponents, with either sign.
        if self.low < 0.0 && exponent.low.ceil() <= exponent.high {
            let size = self.abs().power(exponent);
            return size.hull(-size).regular_if(false);
        }
        let base = self.within(0.0, f64::INFINITY);
        if base.is_empty() || exponent.is_empty() || (base.is_zero() && exponent.high < 0.0) {
            return Self::EMPTY;
        }
        let corner = |x: f64, y: f64| match x {
            0.0 if y > 0.0 => Self::ZERO,
            _ => widened(crate::expr::powers::pow(x.abs(), y)),
        };
        // A power rises with its exponent where the base is above 1, and with its base where the exponent is positive.
        let least = |x: f64| corner(x, if x >= 1.0 { exponent.low } else { exponent.high }).low;
        let greatest = |x: f64| corner(x, if x >= 1.0 { exponent.high } else { exponent.low }).high;
        let range = match exponent.sign() {
            Some(Ordering::Greater) => Self::new(least(base.low), greatest(base.high)),
            Some(Ordering::Less) => Self::new(least(base.high), greatest(base.low)),
            _ => {
                Self::new(least(base.low).min(least(base.high)), greatest(base.low).max(greatest(base.high)))
            }
        };
        let regular = base.regular && exponent.regular && (base.low > 0.0 || exponent.low > 0.0);
        range.intersection(Self::new(0.0, f64::INFINITY)).regular_if(regular)
    }

    fn apply(self, function: Function) -> Self {
        use Function::*;
        let at_least = |value: Self, low: f64| value.intersection(Self::new(low, f64::INFINITY));
        match function {
            _ if self.is_empty() => self,
            Abs => self.abs(),
            Sqrt => {
                let x = self.within(0.0, f64::INFINITY);
                let high = if x.high == 0.0 { 0.0 } else { x.high.sqrt().next_up() };
                at_least(Self { low: x.low.sqrt().next_down(), high, ..x }, 0.0)
            }
            Exp => at_least(self.increasing(Exp), 0.0),
            Ln | Log10 if self.high <= 0.0 => Self::EMPTY,
            Ln | Log10 => self.within(0.0, f64::INFINITY).increasing(function).regular_if(self.low > 0.0),
            Sin => self.wave(Sin, FRAC_PI_2),
            Cos => self.wave(Cos, 0.0),
            Tan if self.may_contain_phase(FRAC_PI_2, PI) => Self::ENTIRE,
            Tan | Atan | Sinh | Tanh => self.increasing(function),
            Asin => self.within(-1.0, 1.0).increasing(Asin),
            Acos => {
                let x = self.within(-1.0, 1.0);
                Self { low: enclosed(Acos, x.high).low, high: enclosed(Acos, x.low).high, ..x }
            }
            Cosh => self.abs().increasing(Cosh),
            Special(special) => super::special::bounds(special, self),
        }
    }

    fn least(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self::new(self.low.min(other.low), self.high.min(other.high))
            .regular_if(self.regular && other.regular)
    }

    fn switch(self, above: Self, below: Self) -> Self {
        match self {
            _ if self.is_empty() => self,
            _ if self.low >= 0.0 => above.regular_if(self.regular),
            _ if self.high < 0.0 => below.regular_if(self.regular),
            _ => above.hull(below).regular_if(false),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::expr::Tape;
    use crate::expr::tests::{any_expression, expr, seeded};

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
