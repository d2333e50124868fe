//! Exact algebra: proofs that an expression is zero, positive or negative.
//!
//! An expression is brought to a quotient of polynomials over the rationals. Roots, exponentials,
//! logarithms and sines become further unknowns with their defining relations. Every rule is sound but
//! the set is not complete, so `None` always means "not proved", never "false". An identity is proved
//! wherever its denominators do not vanish.

mod critical;
mod elementary;
mod fraction;
mod polynomial;
mod sign;
mod tidy;
mod univariate;

use rustc_hash::FxHashMap;

use num_traits::ToPrimitive;

use super::{Expr, Function, Node, Operator, Rational, Symbol};
use fraction::Fraction;
use polynomial::Polynomial;
pub(crate) use tidy::Tidier;
pub(crate) use univariate::Univariate;

/// Products of two terms that one proof may take: about a second.
const MOST_WORK: usize = 1_000_000;

/// What is known of a symbol.
pub(crate) enum Knowledge {
    Value(Rational),
    Positive,
    Nothing,
}

#[derive(Clone, PartialEq)]
enum Meaning {
    Symbol(Symbol),
    Pi,
    Applied(Function, Fraction),
}

/// An unknown of the polynomials.
struct Unknown {
    meaning: Meaning,
    positive: bool,
    /// Its square, in terms of earlier unknowns.
    square: Option<Polynomial>,
}

pub(crate) struct Algebra<'a> {
    knowledge: &'a dyn Fn(Symbol) -> Knowledge,
    unknowns: Vec<Unknown>,
    fractions: FxHashMap<Expr, Option<Fraction>>,
    signs: FxHashMap<Expr, Option<std::cmp::Ordering>>,
    work: usize,
}

impl<'a> Algebra<'a> {
    pub fn new(knowledge: &'a dyn Fn(Symbol) -> Knowledge) -> Self {
        Self {
            knowledge,
            unknowns: Vec::new(),
            fractions: FxHashMap::default(),
            signs: FxHashMap::default(),
            work: 0,
        }
    }

    /// Whether `expr` is proved to vanish for all values of its symbols.
    pub fn is_identically_zero(expr: Expr) -> bool {
        Algebra::new(&|_| Knowledge::Nothing).is_zero(expr)
    }

    pub fn is_zero(&mut self, expr: Expr) -> bool {
        self.fraction(expr).is_some_and(|fraction| fraction.numerator.is_zero())
    }

    /// The value of `expr`, if it is a rational constant.
    pub fn value(&mut self, expr: Expr) -> Option<Rational> {
        self.fraction(expr)?.as_constant()
    }

    /// A polynomial whose roots include all zeros of `expr`, if that is a rational function of `x`.
    pub fn numerator_in(&mut self, expr: Expr, x: Symbol) -> Option<Univariate> {
        let index = self.unknown(Meaning::Symbol(x), false, None);
        Some(Univariate::new(self.fraction(expr)?.numerator.coefficients_in(index)?))
    }

    fn unknown(&mut self, meaning: Meaning, positive: bool, square: Option<Polynomial>) -> usize {
        self.unknowns.iter().position(|known| known.meaning == meaning).unwrap_or_else(|| {
            self.unknowns.push(Unknown { meaning, positive, square });
            self.unknowns.len() - 1
        })
    }

    fn fraction(&mut self, expr: Expr) -> Option<Fraction> {
        if let Some(known) = self.fractions.get(&expr) {
            return known.clone();
        }
        let fraction = self.convert(expr);
        self.fractions.insert(expr, fraction.clone());
        fraction
    }

    fn convert(&mut self, expr: Expr) -> Option<Fraction> {
        match *expr.node() {
            Node::Number(ref value) => Some(Fraction::constant(value.clone())),
            Node::Pi => Some(Fraction::unknown(self.unknown(Meaning::Pi, true, None))),
            Node::Symbol(symbol) => Some(match (self.knowledge)(symbol) {
                Knowledge::Value(value) => Fraction::constant(value),
                known => {
                    let positive = matches!(known, Knowledge::Positive);
                    Fraction::unknown(self.unknown(Meaning::Symbol(symbol), positive, None))
                }
            }),
            Node::Negate(a) => Some(self.fraction(a)?.negated()),
            Node::Binary(operator, a, b) => {
                let (a, b) = (self.fraction(a)?, self.fraction(b)?);
                match operator {
                    Operator::Add => self.sum(&a, &b),
                    Operator::Subtract => self.sum(&a, &b.negated()),
                    Operator::Multiply => self.product(&a, &b),
                    Operator::Divide => self.quotient(&a, &b),
                    Operator::Power => self.general_power(&a, &b),
                }
            }
            Node::Apply(function, a) => self.applied(function, a),
            Node::Min(a, b) => self.branch(b - a, a, b),
            Node::Max(a, b) => self.branch(a - b, a, b),
            Node::Switch(test, a, b) => self.branch(test, a, b),
        }
    }

    fn branch(&mut self, test: Expr, above: Expr, below: Expr) -> Option<Fraction> {
        let chosen = if self.sign(test)?.is_ge() { above } else { below };
        self.fraction(chosen)
    }

    fn general_power(&mut self, base: &Fraction, exponent: &Fraction) -> Option<Fraction> {
        let halves = exponent.as_constant().map(|n| &n + &n).filter(Rational::is_integer);
        match halves.and_then(|halves| halves.to_i32()) {
            Some(halves) if halves % 2 == 0 => self.power(base, halves / 2),
            Some(halves) => {
                let root = self.square_root(base)?;
                self.power(&root, halves)
            }
            None => {
                let logarithm = self.logarithm(base)?;
                let product = self.product(exponent, &logarithm)?;
                self.exponential(&product)
            }
        }
    }
}
