//! Exact real roots of a polynomial in one unknown, multiple ones too, by Sturm's theorem.

use num_traits::{Signed, Zero};

use crate::expr::{Rational, rational};

/// Coefficients from the constant upwards, without leading zeros.
#[derive(Clone, Debug)]
pub(crate) struct Univariate(Vec<Rational>);

impl Univariate {
    pub fn new(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn at(&self, x: &Rational) -> Rational {
        self.0.iter().rev().fold(Rational::zero(), |sum, c| sum * x + c)
    }

    fn derivative(&self) -> Self {
        Self::new(self.0.iter().zip(0..).skip(1).map(|(c, n)| c * rational::integer(n)).collect())
    }

    /// Quotient and remainder; `divisor` is not zero.
    fn divide(&self, divisor: &Self) -> (Self, Self) {
        let degree = divisor.0.len() - 1;
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::zero(); rest.len().saturating_sub(degree)];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = &rest[shift + degree] / &divisor.0[degree];
            for (entry, c) in rest[shift..].iter_mut().zip(&divisor.0) {
                *entry -= c * &quotient[shift];
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// The Sturm chain, divided by its last member so that every root is simple.
    fn sturm_chain(&self) -> Vec<Self> {
        let (mut chain, mut next) = (vec![self.clone()], self.derivative());
        while !next.is_zero() {
            let remainder = chain[chain.len() - 1].divide(&next).1;
            let size = remainder.0.last().map(Signed::abs).unwrap_or_default();
            chain.push(next);
            next = Self(remainder.0.iter().map(|c| -c / &size).collect());
        }
        chain.iter().map(|p| p.divide(&chain[chain.len() - 1]).0).collect()
    }

    pub(super) fn positive_root_count(&self) -> usize {
        let chain = self.sturm_chain();
        let at_zero = sign_changes(chain.iter().map(|p| p.at(&Rational::zero())));
        at_zero - sign_changes(chain.iter().filter_map(|p| p.0.last().cloned()))
    }

    /// No root is larger in size (Cauchy's bound).
    pub fn root_bound(&self) -> Rational {
        let size = |c: &Rational| (c / &self.0[self.0.len() - 1]).abs().ceil();
        self.0.iter().map(size).max().unwrap_or_default() + rational::integer(1)
    }

    /// Whether both vanish at one point of the closed range.
    pub fn shares_a_root(&self, other: &Self, [low, high]: &[Rational; 2]) -> bool {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            (a, b) = (b.clone(), a.divide(&b).1);
        }
        !a.roots_in(low, high).is_empty()
    }

    /// A range around each distinct root in the closed range, narrower than double precision and a
    /// single point where the root is a simple fraction. The polynomial is not zero.
    pub fn roots_in(&self, low: &Rational, high: &Rational) -> Vec<[Rational; 2]> {
        let chain = self.sturm_chain();
        let changes = |x: &Rational| sign_changes(chain.iter().map(|p| p.at(x)));
        let mut roots = Vec::new();
        if self.at(low).is_zero() {
            roots.push([low.clone(), low.clone()]);
        }
        // Each range is open below and closed above.
        let mut pending = vec![(low.clone(), high.clone())];
        while let Some((a, b)) = pending.pop() {
            match changes(&a) - changes(&b) {
                0 => {}
                1 => roots.push(chain[0].narrow(a, b)),
                _ => {
                    let middle = (&a + &b) / rational::integer(2);
                    pending.extend([(middle.clone(), b), (a, middle)]);
                }
            }
        }
        roots
    }

    /// Bisects around the one simple root in (a, b].
    fn narrow(&self, mut a: Rational, mut b: Rational) -> [Rational; 2] {
        let excluded = a.clone();
        let at_top = self.at(&b);
        if at_top.is_zero() {
            return [b.clone(), b];
        }
        for step in 0.. {
            if step % 16 == 0 {
                let simplest = rational::simplest_between(&a, &b);
                if simplest != excluded && self.at(&simplest).is_zero() {
                    return [simplest.clone(), simplest];
                }
                if (&b - &a) * rational::integer(1 << 60) < b.abs() {
                    break;
                }
            }
            let middle = (&a + &b) / rational::integer(2);
            if (self.at(&middle) * &at_top).is_negative() { a = middle } else { b = middle }
        }
        [a, b]
    }
}

fn sign_changes(values: impl Iterator<Item = Rational>) -> usize {
    let signs: Vec<_> = values.filter(|value| !value.is_zero()).map(|value| value.is_positive()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
