//! The exponential, the logarithm and real powers, which most of a model's running time goes into.
//!
//! Table-driven after Tang, *Table-lookup algorithms for elementary functions and their error analysis* (1991).
//! Only the four operations are used, so the bits are the same everywhere. The error is below one unit
//! in the last place; unusual arguments go to `libm`.

use super::{LANES, Lanes};

/// The largest exponent of e that the tables serve.
const MOST: f64 = 700.0;
const SIZE: usize = 128;
const LN_2: Wide = Wide(std::f64::consts::LN_2, 2.319_046_813_846_299_6e-17);
/// With trailing zeros, so that its multiples are exact, and the rest.
const LN_2_HEAD: f64 = leading(LN_2.0, 32);
const LN_2_TAIL: f64 = (LN_2.0 - LN_2_HEAD) + LN_2.1;
/// Adding this rounds to a whole number, which then stands in the lowest bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// Mantissas run from about 0.7 to twice that, and 1 lies in the middle of one of the table's parts.
const LEAST_MANTISSA: u64 = 0x3FE6_9000_0000_0000;

/// A sum of two doubles, with about 30 digits (Dekker).
#[derive(Clone, Copy)]
struct Wide(f64, f64);

/// The first `bits` of the mantissa.
const fn leading(x: f64, bits: u32) -> f64 {
    f64::from_bits(x.to_bits() & (u64::MAX << (53 - bits)))
}

impl Wide {
    const fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let b_part = sum - a;
        Self(sum, (a - (sum - b_part)) + (b - b_part))
    }

    const fn plus(self, other: Self) -> Self {
        let Self(head, tail) = Self::sum(self.0, other.0);
        Self::sum(head, tail + self.1 + other.1)
    }

    const fn times(self, other: Self) -> Self {
        let (a, b) = (leading(self.0, 26), leading(other.0, 26));
        let (a_rest, b_rest, product) = (self.0 - a, other.0 - b, self.0 * other.0);
        let error = ((a * b - product) + a * b_rest + a_rest * b) + a_rest * b_rest;
        Self::sum(product, error + self.0 * other.1 + self.1 * other.0)
    }

    const fn over(self, divisor: f64) -> Self {
        let quotient = self.0 / divisor;
        Self::sum(quotient, self.plus(Self(-quotient, 0.0).times(Self(divisor, 0.0))).0 / divisor)
    }
}

/// 2^(j/SIZE) from its series, with the tail as a share of the head.
static POWERS_OF_TWO: [Wide; SIZE] = {
    let (mut table, mut j) = ([Wide(0.0, 0.0); SIZE], 0);
    while j < SIZE {
        let x = LN_2.times(Wide(j as f64 / SIZE as f64, 0.0));
        let (mut sum, mut term, mut k) = (Wide(1.0, 0.0), Wide(1.0, 0.0), 1.0);
        while k < 26.0 {
            term = term.times(x).over(k);
            (sum, k) = (sum.plus(term), k + 1.0);
        }
        table[j] = Wide(sum.0, sum.1 / sum.0);
        j += 1;
    }
    table
};

/// For each part of the mantissas: a factor of few bits that brings it close to 1, and minus that factor's logarithm.
static REDUCTIONS: [(f64, Wide); SIZE] = {
    let (mut table, mut j) = ([(0.0, Wide(0.0, 0.0)); SIZE], 0);
    while j < SIZE {
        let middle = f64::from_bits(LEAST_MANTISSA + ((2 * j as u64 + 1) << 44));
        let grain = if middle < 1.0 { 128.0 } else { 256.0 };
        let factor = (grain / middle + ROUNDER - ROUNDER) / grain;
        // −ln c = 2 artanh((1 − c)/(1 + c))
        let ratio = Wide(1.0 - factor, 0.0).over(1.0 + factor);
        let (mut sum, mut power, mut k) = (Wide(0.0, 0.0), ratio, 0.5);
        while k < 20.0 {
            (sum, power, k) = (sum.plus(power.over(k)), power.times(ratio).times(ratio), k + 1.0);
        }
        let head = (sum.0 + ROUNDER / 4_294_967_296.0) - ROUNDER / 4_294_967_296.0;
        table[j] = (factor, Wide(head, (sum.0 - head) + sum.1));
        j += 1;
    }
    table
};

/// Of `x + tail`, for |x| < [`MOST`].
#[inline(always)]
fn wide_exp(x: f64, tail: f64) -> f64 {
    const STEP: f64 = 1.0 / SIZE as f64;
    let rounded = x * (SIZE as f64 / LN_2.0) + ROUNDER;
    let (index, steps) = (rounded.to_bits(), rounded - ROUNDER);
    let r = (x - steps * (STEP * LN_2_HEAD)) + (tail - steps * (STEP * LN_2_TAIL));
    let Wide(head, share) = POWERS_OF_TWO[index as usize % SIZE];
    let scale = f64::from_bits(head.to_bits().wrapping_add((index / SIZE as u64) << 52));
    let square = r * r;
    let higher = square * (0.5 + r * (1.0 / 6.0)) + square * square * (1.0 / 24.0 + r * (1.0 / 120.0));
    scale + scale * ((share + r) + higher)
}

/// Of a positive normal number. The tail is small, but not rounded into the head.
#[inline(always)]
fn wide_ln(x: f64) -> Wide {
    let offset = x.to_bits().wrapping_sub(LEAST_MANTISSA);
    let exponent = f64::from(((offset >> 32) as u32).cast_signed() >> 20);
    let mantissa = f64::from_bits(x.to_bits().wrapping_sub(offset & (0xFFF << 52)));
    let (factor, logarithm) = REDUCTIONS[(offset >> 45) as usize % SIZE];
    // Both products and their sum are exact.
    let r = (leading(mantissa, 40) * factor - 1.0) + (mantissa - leading(mantissa, 40)) * factor;
    let (Wide(head, tail), square) = (Wide::sum(exponent * LN_2_HEAD + logarithm.0, r), r * r);
    let higher = (1.0 / 3.0 - 0.25 * r)
        + square * ((0.2 - r * (1.0 / 6.0)) + square * ((1.0 / 7.0 - 0.125 * r) + square * (1.0 / 9.0)));
    Wide(head, (tail + (exponent * LN_2_TAIL + logarithm.1)) + square * (r * higher - 0.5))
}

fn is_ordinary(x: f64) -> bool {
    (f64::MIN_POSITIVE..=f64::MAX).contains(&x)
}

#[inline]
pub(crate) fn exp(x: f64) -> f64 {
    if x.abs() < MOST { wide_exp(x, 0.0) } else { libm::exp(x) }
}

#[inline]
pub(crate) fn ln(x: f64) -> f64 {
    if !is_ordinary(x) {
        return libm::log(x);
    }
    let Wide(head, tail) = wide_ln(x);
    head + tail
}

/// y·ln x, and whether the tables serve for that power. A large y would magnify the logarithm's error.
#[inline(always)]
fn exponent_of(x: f64, y: f64) -> (Wide, bool) {
    let Wide(head, tail) = wide_ln(x);
    let (logarithm, factor) = (leading(head + tail, 26), leading(y, 26));
    let product = Wide(factor * logarithm, (y - factor) * logarithm + y * ((head - logarithm) + tail));
    (product, is_ordinary(x) & (y.abs() <= 64.0) & (product.0.abs() < MOST))
}

pub(crate) fn pow(x: f64, y: f64) -> f64 {
    match exponent_of(x, y) {
        (Wide(head, tail), true) => wide_exp(head, tail),
        _ => libm::pow(x, y),
    }
}

/// The bits of [`exp`] in each lane. Without a branch inside, the loop runs on vector instructions.
#[inline(always)]
pub(super) fn exp_of_lanes(x: &Lanes) -> Lanes {
    match x.0.iter().fold(true, |all, x| all & (x.abs() < MOST)) {
        true => Lanes::from_fn(
            #[inline(always)]
            |lane| wide_exp(x.0[lane], 0.0),
        ),
        false => Lanes::from_fn(|lane| exp(x.0[lane])),
    }
}

/// The same for [`pow`].
#[inline(always)]
pub(super) fn pow_of_lanes(x: &Lanes, y: &Lanes) -> Lanes {
    let (mut heads, mut tails, mut all) = (Lanes::ZERO, Lanes::ZERO, true);
    for lane in 0..LANES {
        let is_usual;
        (Wide(heads.0[lane], tails.0[lane]), is_usual) = exponent_of(x.0[lane], y.0[lane]);
        all &= is_usual;
    }
    match all {
        true => Lanes::from_fn(
            #[inline(always)]
            |lane| wide_exp(heads.0[lane], tails.0[lane]),
        ),
        false => Lanes::from_fn(|lane| pow(x.0[lane], y.0[lane])),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::expr::tests::seeded;

    #[test]
    fn exact_and_unusual_cases_are_kept() {
        assert_eq!([exp(0.0), exp(1.0), ln(1.0), ln(2.0)], [1.0, std::f64::consts::E, 0.0, LN_2.0]);
        assert_eq!([pow(4.0, 0.5), pow(10.0, 15.0), pow(1.0, 2.49), pow(-2.0, 5.0)], [2.0, 1e15, 1.0, -32.0]);
        assert_eq!([exp(-800.0), pow(0.0, 0.3), pow(1e-200, 2.5)], [0.0; 3]);
        assert!(
            exp(f64::NAN).is_nan()
                && ln(-1.0).is_nan()
                && pow(-1.0, 0.5).is_nan()
                && pow(2.0, f64::NAN).is_nan()
        );
    }

    proptest! {
        #![proptest_config(seeded(20_000))]

        #[test]
        fn each_is_within_one_step_of_libm(share in -1.0..1.0, decades in -12.0..2.84, y in -64.0..64.0) {
            let u: f64 = share * libm::exp10(decades);
            let x = libm::exp(u);
            for (own, other) in [(exp(u), x), (ln(x), libm::log(x)), (pow(x, y), libm::pow(x, y))] {
                prop_assert!(own.to_bits().abs_diff(other.to_bits()) <= 1, "{own:e} and {other:e}");
            }
            let [us, xs, ys] = [u, x, y].map(|value| Lanes([value; LANES]));
            prop_assert_eq!([exp_of_lanes(&us).0[7], pow_of_lanes(&xs, &ys).0[7]], [exp(u), pow(x, y)]);
        }
    }
}
