//! Sparse polynomials in several unknowns over the rationals.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::expr::Rational;
use crate::expr::rational::{common_denominator, product, sum};

/// The exponent of each unknown, without trailing zeros, so that the derived order is lexicographic.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Monomial(Vec<u32>);

impl Monomial {
    pub fn power(unknown: usize, exponent: u32) -> Self {
        Self::from_fn(unknown + 1, |i| if i == unknown { exponent } else { 0 })
    }

    fn from_fn(length: usize, exponent: impl Fn(usize) -> u32) -> Self {
        let used = (0..length).rfind(|&i| exponent(i) > 0).map_or(0, |last| last + 1);
        Self((0..used).map(exponent).collect())
    }

    pub fn exponent(&self, unknown: usize) -> u32 {
        self.0.get(unknown).copied().unwrap_or(0)
    }

    /// The unknowns that occur, with their exponents.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.0.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0)
    }

    fn combine(&self, other: &Self, exponent: impl Fn(u32, u32) -> u32) -> Self {
        Self::from_fn(self.0.len().max(other.0.len()), |i| exponent(self.exponent(i), other.exponent(i)))
    }

    fn divided_by(&self, other: &Self) -> Option<Self> {
        other.powers().all(|(i, n)| self.exponent(i) >= n).then(|| self.combine(other, |a, b| a - b))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Polynomial(BTreeMap<Monomial, Rational>);

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(monomial, coefficient);
        polynomial
    }

    pub fn constant(value: Rational) -> Self {
        Self::term(Monomial::default(), value)
    }

    pub fn one() -> Self {
        Self::constant(Rational::one())
    }

    pub fn unknown(index: usize) -> Self {
        Self::term(Monomial::power(index, 1), Rational::one())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        match self.0.last_key_value() {
            None => Some(Rational::zero()),
            Some((monomial, coefficient)) => monomial.0.is_empty().then(|| coefficient.clone()),
        }
    }

    /// The unknown that this polynomial consists of.
    pub fn as_unknown(&self) -> Option<usize> {
        let (index, _) = self.0.first_key_value()?.0.powers().next()?;
        (*self == Self::unknown(index)).then_some(index)
    }

    pub fn degree(&self, unknown: usize) -> u32 {
        self.0.keys().map(|monomial| monomial.exponent(unknown)).max().unwrap_or(0)
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(entry) => {
                entry.insert(coefficient);
            }
            Entry::Occupied(mut entry) => {
                *entry.get_mut() = sum(entry.get(), &coefficient);
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// Adds `coefficient * monomial * other`.
    fn add_multiple(&mut self, other: &Self, monomial: &Monomial, coefficient: &Rational) {
        for (m, c) in other.terms() {
            self.add_term(m.combine(monomial, |a, b| a + b), product(c, coefficient));
        }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        other.terms().for_each(|(m, c)| self.add_term(m.clone(), c.clone()));
        self
    }

    pub fn negated(&self) -> Self {
        Self(self.terms().map(|(m, c)| (m.clone(), -c)).collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut result = Self::default();
        if self.0.len().min(other.0.len()) < 4 {
            self.terms().for_each(|(m, c)| result.add_multiple(other, m, c));
            return result;
        }
        // Whole coefficients need no cancelling until the end.
        let [(a, p), (b, q)] = [self, other].map(|factor| {
            let below = common_denominator(factor.0.values());
            (factor.terms().map(|(m, c)| (m, &below / c.denom() * c.numer())).collect::<Vec<_>>(), below)
        });
        let mut sums: FxHashMap<Monomial, BigInt> = FxHashMap::default();
        for ((m, c), (n, d)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            *sums.entry(m.combine(n, |a, b| a + b)).or_default() += c * d;
        }
        let unit = Rational::new_raw(BigInt::one(), p * q);
        Self(
            sums.into_iter()
                .filter(|(_, sum)| !sum.is_zero())
                .map(|(m, sum)| (m, product(&sum.into(), &unit)))
                .collect(),
        )
    }

    /// The quotient, if the division leaves no remainder and takes no more than a few steps a term.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let (leading, leading_coefficient) = divisor.0.last_key_value()?;
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        let inverse = leading_coefficient.recip();
        for _ in 0..4 * self.0.len() + 16 {
            let Some((m, c)) = rest.0.last_key_value() else { return Some(quotient) };
            let (m, c) = (m.divided_by(leading)?, product(c, &inverse));
            rest.add_multiple(divisor, &m, &-&c);
            quotient.add_term(m, c);
        }
        None
    }

    /// A coefficient, a monomial and a rest with leading coefficient 1, whose product this is.
    pub fn split_content(&self) -> Option<(Rational, Monomial, Self)> {
        let (leading, coefficient) = self.0.last_key_value()?;
        let common = self.0.keys().fold(leading.clone(), |common, m| common.combine(m, u32::min));
        let inverse = coefficient.recip();
        let rest =
            self.terms().map(|(m, c)| (m.combine(&common, |a, b| a - b), product(c, &inverse))).collect();
        Some((coefficient.clone(), common, Self(rest)))
    }

    /// `low` and `high` with `self = low + high * unknown^exponent`, where `low` has a smaller degree.
    pub fn split_at_power(&self, unknown: usize, exponent: u32) -> (Self, Self) {
        let power = Monomial::power(unknown, exponent);
        let (mut low, mut high) = (Self::default(), Self::default());
        for (m, c) in self.terms() {
            match m.divided_by(&power) {
                Some(m) => high.add_term(m, c.clone()),
                None => low.add_term(m.clone(), c.clone()),
            }
        }
        (low, high)
    }

    /// The coefficients from the constant upwards, if no other unknown occurs and the degree is modest.
    pub fn coefficients_in(&self, unknown: usize) -> Option<Vec<Rational>> {
        const MOST_DEGREE: u32 = 40;
        let degree = self.degree(unknown);
        let alone = self.0.keys().all(|m| m.powers().all(|(i, _)| i == unknown));
        let coefficient = |n| self.0.get(&Monomial::power(unknown, n)).cloned().unwrap_or_default();
        (alone && degree <= MOST_DEGREE).then(|| (0..=degree).map(coefficient).collect())
    }
}
