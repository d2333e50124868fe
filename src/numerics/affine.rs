//! Affine arithmetic in two unknowns (de Figueiredo and Stolfi, *Affine arithmetic: concepts and applications*).
//!
//! An interval forgets how a value depends on the unknowns, so terms that cancel widen it. These bounds keep the linear part
//! of that dependence, and are too wide only by the square of a cell's size.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Interval;
use crate::expr::{Arithmetic, Function, Rational, powers};

/// Covers the rounding of one operation, with that of its bound.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// `centre + slopes · (u, v) ± rest`, for u and v between −1 and 1. Finite only where the value is defined and continuous.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Affine {
    centre: f64,
    slopes: [f64; 2],
    rest: f64,
}

impl From<Interval> for Affine {
    fn from(range: Interval) -> Self {
        let centre = range.middle();
        let rest = (range.high - centre).max(centre - range.low) * (1.0 + ROUNDING);
        Self { centre, slopes: [0.0; 2], rest: if range.regular { rest } else { f64::NAN } }
    }
}

impl Affine {
    /// The two unknowns over a cell.
    pub fn unknowns(cell: [Interval; 2]) -> [Self; 2] {
        let [u, v] = cell.map(Self::from);
        [Self { slopes: [u.rest, 0.0], rest: 0.0, ..u }, Self { slopes: [0.0, v.rest], rest: 0.0, ..v }]
    }

    fn radius(self) -> f64 {
        self.slopes[0].abs() + self.slopes[1].abs() + self.rest
    }

    fn size(self) -> f64 {
        self.centre.abs() + self.radius()
    }

    /// The share of its size by which it changes with each unknown.
    pub fn dependence(self) -> [f64; 2] {
        let inverse = Some(1.0 / self.size()).filter(|x| x.is_normal());
        self.slopes.map(|slope| inverse.map_or(0.0, |inverse| slope.abs() * inverse))
    }

    pub fn is_mostly_linear(self) -> bool {
        self.rest < self.slopes[0].abs() + self.slopes[1].abs()
    }

    pub fn range(self) -> Interval {
        let reach = self.radius() + ROUNDING * self.size();
        if reach.is_finite() {
            Interval::new(self.centre - reach, self.centre + reach)
        } else {
            Interval::ENTIRE
        }
    }

    /// A function by Taylor's theorem: its value and slope at the centre, and the range of its second derivative.
    fn through(self, value: f64, slope: f64, [least, greatest]: [f64; 2]) -> Self {
        let weight = 0.25 * self.radius() * self.radius();
        let spread = weight * (greatest - least) + slope.abs() * self.rest;
        Self {
            centre: value + weight * (least + greatest),
            slopes: self.slopes.map(|x| slope * x),
            rest: spread + ROUNDING * (value.abs() + slope.abs() * self.radius() + 4.0 * spread) + 1e-300,
        }
    }

    /// One over the least size that it takes; undefined if it may be zero.
    fn steepness(self) -> f64 {
        let least = self.centre.abs() - self.radius() - ROUNDING * self.size();
        if least > 0.0 { 1.0 / least } else { f64::NAN }
    }

    fn reciprocal(self) -> Self {
        let (value, most) = (1.0 / self.centre, self.steepness());
        let bend = 2.0 * most * most * most;
        self.through(value, -value * value, if value > 0.0 { [0.0, bend] } else { [-bend, 0.0] })
    }
}

impl Neg for Affine {
    type Output = Self;
    fn neg(self) -> Self {
        Self { centre: -self.centre, slopes: self.slopes.map(|x| -x), rest: self.rest }
    }
}

impl Add for Affine {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let slopes = [0, 1].map(|k| self.slopes[k] + other.slopes[k]);
        let sum = Self { centre: self.centre + other.centre, slopes, rest: self.rest + other.rest };
        Self { rest: sum.rest + ROUNDING * sum.size(), ..sum }
    }
}

impl Sub for Affine {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Affine {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let rest =
            self.centre.abs() * other.rest + other.centre.abs() * self.rest + self.radius() * other.radius();
        Self {
            centre: self.centre * other.centre,
            slopes: [0, 1].map(|k| self.centre * other.slopes[k] + other.centre * self.slopes[k]),
            rest: rest + ROUNDING * self.size() * other.size(),
        }
    }
}

impl Div for Affine {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(other.reciprocal())
    }
}

impl Arithmetic for Affine {
    const UNDEFINED: Self = Self { centre: f64::NAN, slopes: [0.0; 2], rest: f64::NAN };
    const PI: Self = Self { centre: std::f64::consts::PI, slopes: [0.0; 2], rest: ROUNDING };

    fn constant(value: &Rational) -> Self {
        Interval::constant(value).into()
    }

    fn whole_power(self, exponent: i32) -> Self {
        match exponent {
            1 => self,
            2..=16 => self.whole_power(exponent - 1) * self,
            -16..=-1 => self.reciprocal().whole_power(-exponent),
            _ => self.range().whole_power(exponent).into(),
        }
    }

    fn power(self, exponent: Self) -> Self {
        match exponent.radius() == 0.0 && exponent.centre == f64::from(exponent.centre as i32) {
            true => self.whole_power(exponent.centre as i32),
            false => (exponent * self.apply(Function::Ln)).apply(Function::Exp),
        }
    }

    fn apply(self, function: Function) -> Self {
        let x = self.centre;
        match function {
            Function::Exp => {
                let value = powers::exp(x);
                self.through(value, value, [0.0, value * powers::exp(self.radius())])
            }
            Function::Ln => self.through(powers::ln(x), 1.0 / x, [-self.steepness() * self.steepness(), 0.0]),
            Function::Sqrt => self.power(Interval::point(0.5).into()),
            Function::Sin => self.through(libm::sin(x), libm::cos(x), [-1.0, 1.0]),
            Function::Cos => self.through(libm::cos(x), -libm::sin(x), [-1.0, 1.0]),
            _ => self.range().apply(function).into(),
        }
    }

    fn least(self, other: Self) -> Self {
        self.range().least(other.range()).into()
    }

    fn switch(self, above: Self, below: Self) -> Self {
        match self.range() {
            test if test.low >= 0.0 => above,
            test if test.high < 0.0 => below,
            _ => Self::UNDEFINED,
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
    fn what_cancels_leaves_the_square_of_the_width() {
        let [x, _] = Affine::unknowns([Interval::new(1.0, 1.001); 2]);
        let range = Tape::value(expr("exp(x)/x^2.5 - exp(x - 2.5*ln(x))"), |_| x).range();
        assert!(range.contains(0.0) && range.width() < 1e-4, "{range:?}");
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_range_encloses_each_of_its_points(text in any_expression(), low in -3.0..3.0, width in 0.0..1.0, share in 0.0..1.0) {
            let at = Tape::value(expr(&text), |_| Interval::point(low + share * width));
            let range = Tape::value(expr(&text), |_| Affine::unknowns([Interval::new(low, low + width); 2])[0]).range();
            prop_assert!(!range.regular || range.meets(at), "{at:?} is outside {range:?}");
        }
    }
}
