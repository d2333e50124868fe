//! Constants, powers and functions of intervals.
//!
//! The square root is correctly rounded. The other functions are accurate to about two units in the last place, and get
//! four steps outwards.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, PI};

use super::{Interval, is_plain, stepped};
use crate::expr::{Arithmetic, Function, Rational, powers, rational};

impl Interval {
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
            _ => widened(powers::pow(x.abs(), y)),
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
            Special(special) => crate::numerics::special::bounds(special, self),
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
