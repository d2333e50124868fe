//! An expression as a product of factors, much as one would simplify it by hand.
//!
//! What the terms of a sum share is taken out. The rest stays as it was written, unless multiplying it out
//! shows a further factor or makes it shorter. Whatever is not rational counts as an unknown of its own.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use num_traits::{One, Signed, Zero};

use super::polynomial::{Monomial, Polynomial};
use crate::expr::{Expr, Function, Node, Operator, Rational, Symbol, rational};

/// A sum that would multiply out to more terms is left as it is.
const MOST_TERMS: usize = 3000;
const MOST_EXPONENT: i32 = 64;

/// A number times powers of factors, by their indices.
#[derive(Clone)]
struct Product {
    coefficient: Rational,
    powers: BTreeMap<usize, i32>,
}

impl Product {
    fn constant(coefficient: Rational) -> Self {
        Self { coefficient, powers: BTreeMap::new() }
    }

    fn factor(index: usize) -> Self {
        Self { coefficient: Rational::one(), powers: [(index, 1)].into() }
    }

    fn power_of(&self, index: usize) -> i32 {
        self.powers.get(&index).copied().unwrap_or(0)
    }

    /// `other` is not zero if the exponent is negative.
    fn times(mut self, other: &Self, exponent: i32) -> Self {
        self.coefficient *= other.coefficient.pow(exponent);
        other
            .powers
            .iter()
            .for_each(|(&index, power)| *self.powers.entry(index).or_default() += power * exponent);
        self.powers.retain(|_, power| *power != 0 && !self.coefficient.is_zero());
        self
    }
}

pub(crate) struct Tidier<'a> {
    /// They are written after the parameters.
    variables: &'a [Symbol],
    /// Each with its value. One that is no sum is the unknown with its own index.
    factors: Vec<(Expr, Polynomial)>,
    products: FxHashMap<Expr, Product>,
}

impl<'a> Tidier<'a> {
    pub fn new(variables: &'a [Symbol]) -> Self {
        Self { variables, factors: Vec::new(), products: FxHashMap::default() }
    }

    pub fn tidy(&mut self, expr: Expr) -> Expr {
        let product = self.product(expr);
        self.written(&product)
    }

    /// The power of `x` among the factors; None if the expression is zero.
    pub fn power_of(&mut self, expr: Expr, x: Symbol) -> Option<i32> {
        let (product, index) = (self.product(expr), self.unknown(x.expr()));
        (!product.coefficient.is_zero()).then(|| product.power_of(index))
    }

    /// The least product that clears the variables from all these denominators.
    pub fn common_denominator(&mut self, exprs: &[Expr]) -> Expr {
        let mut common = Product::constant(Rational::one());
        for (index, power) in exprs.iter().flat_map(|&expr| self.product(expr).powers).collect::<Vec<_>>() {
            if -power > common.power_of(index)
                && self.variables.iter().any(|&x| self.factors[index].0.depends_on(x))
            {
                common.powers.insert(index, -power);
            }
        }
        self.written(&common)
    }

    fn unknown(&mut self, expr: Expr) -> usize {
        self.factors.iter().position(|(known, _)| *known == expr).unwrap_or_else(|| {
            self.factors.push((expr, Polynomial::unknown(self.factors.len())));
            self.factors.len() - 1
        })
    }

    fn product(&mut self, expr: Expr) -> Product {
        if let Some(known) = self.products.get(&expr) {
            return known.clone();
        }
        let product = self.convert(expr).unwrap_or_else(|| Product::factor(self.unknown(expr)));
        self.products.insert(expr, product.clone());
        product
    }

    /// None for what is an unknown as it stands.
    fn convert(&mut self, expr: Expr) -> Option<Product> {
        let mut raised = |start: Product, base: Expr, exponent: i32| {
            let base = self.product(base);
            let is_modest = base.powers.values().all(|power| power.abs() <= 1 << 16)
                && rational::size(&base.coefficient) < 1 << 12;
            (is_modest && (exponent > 0 || !base.coefficient.is_zero())).then(|| start.times(&base, exponent))
        };
        let one = Product::constant(Rational::one());
        let inner = match *expr.node() {
            Node::Number(ref value) => return Some(Product::constant(value.clone())),
            Node::Negate(a) => return raised(Product::constant(-Rational::one()), a, 1),
            Node::Binary(Operator::Multiply, a, b) => return raised(one, a, 1).and_then(|a| raised(a, b, 1)),
            Node::Binary(Operator::Divide, a, b) => return raised(one, a, 1).and_then(|a| raised(a, b, -1)),
            Node::Binary(Operator::Power, a, b) => {
                match b.as_integer().filter(|n| n.abs() <= MOST_EXPONENT) {
                    Some(exponent) => return raised(one, a, exponent),
                    None => self.tidy(a).pow(self.tidy(b)),
                }
            }
            Node::Binary(Operator::Add | Operator::Subtract, ..) => return self.sum(expr),
            Node::Apply(function, a) => self.tidy(a).apply(function),
            _ => return None,
        };
        Some(Product::factor(self.unknown(inner)))
    }

    fn sum(&mut self, mut expr: Expr) -> Option<Product> {
        let mut terms = Vec::new();
        while let Node::Binary(operator @ (Operator::Add | Operator::Subtract), rest, last) = *expr.node() {
            terms.push(self.product(if operator == Operator::Add { last } else { -last }));
            expr = rest;
        }
        terms.push(self.product(expr));
        terms.reverse();
        terms.retain(|term| !term.coefficient.is_zero());
        if terms.len() < 2 {
            return Some(terms.pop().unwrap_or(Product::constant(Rational::zero())));
        }
        let indices: BTreeSet<_> = terms.iter().flat_map(|term| term.powers.keys().copied()).collect();
        let least = |index: usize| {
            Some((index, terms.iter().map(|term| term.power_of(index)).min().filter(|&power| power != 0)?))
        };
        let sign = if terms.iter().all(|term| term.coefficient.is_negative()) { -1 } else { 1 };
        let common = Product {
            coefficient: rational::integer(sign),
            powers: indices.into_iter().filter_map(least).collect(),
        };
        let terms: Vec<_> = terms.into_iter().map(|term| term.times(&common, -1)).collect();
        let value =
            terms.iter().try_fold(Polynomial::default(), |sum, term| Some(sum.plus(&self.value(term)?)))?;
        let (as_written, value) = (self.written_sum(terms), self.without_cosines(value));
        let Some((mut found, rest)) = self.known_factors(&value) else {
            return Some(Product::constant(Rational::zero()));
        };
        let cancels = found
            .powers
            .keys()
            .any(|&index| common.power_of(index) < 0 || self.factors[index].1.as_unknown().is_some());
        if let Some(constant) = rest.as_constant() {
            found.coefficient *= constant;
            return Some(common.times(&found, 1));
        }
        let multiplied_out = self.written_polynomial(&rest);
        if cancels || (self.written(&found) * multiplied_out).printed_size() < as_written.printed_size() {
            self.factors.push((multiplied_out, rest));
        } else {
            self.factors.push((as_written, value));
            found = Product::constant(Rational::one());
        }
        Some(common.times(&found, 1).times(&Product::factor(self.factors.len() - 1), 1))
    }

    /// Of a product with no denominator.
    fn value(&self, product: &Product) -> Option<Polynomial> {
        let mut factors = product.powers.iter().flat_map(|(&index, &power)| (0..power).map(move |_| index));
        factors.try_fold(Polynomial::constant(product.coefficient.clone()), |value, index| {
            let factor = &self.factors[index].1;
            (value.terms().len() * factor.terms().len() <= 10 * MOST_TERMS)
                .then(|| value.times(factor))
                .filter(|value| value.terms().len() <= MOST_TERMS)
        })
    }

    /// With cos² written as 1 − sin², where that leaves fewer terms.
    fn without_cosines(&self, mut value: Polynomial) -> Polynomial {
        for (cosine, (expr, _)) in self.factors.iter().enumerate() {
            let Node::Apply(Function::Cos, angle) = *expr.node() else { continue };
            let Some((_, sine)) = self.factors.iter().find(|(other, _)| *other == angle.apply(Function::Sin))
            else {
                continue;
            };
            let (square, mut reduced) = (Polynomial::one().plus(&sine.times(sine).negated()), value.clone());
            while reduced.degree(cosine) >= 2 {
                let (low, high) = reduced.split_at_power(cosine, 2);
                reduced = low.plus(&high.times(&square));
            }
            if reduced.terms().len() < value.terms().len() {
                value = reduced;
            }
        }
        value
    }

    /// The factors met so far that divide a polynomial, and what they leave. None if it is zero.
    fn known_factors(&self, value: &Polynomial) -> Option<(Product, Polynomial)> {
        let (coefficient, monomial, rest) = value.split_content()?;
        let (mut found, mut rest) =
            (Self::term(&monomial, &Rational::one()), rest.times(&Polynomial::constant(coefficient)));
        for (index, (_, factor)) in
            self.factors.iter().enumerate().filter(|(_, (_, factor))| factor.terms().len() > 1)
        {
            while let Some(quotient) = rest.divided_by(factor) {
                (found, rest) = (found.times(&Product::factor(index), 1), quotient);
            }
        }
        if rest.terms().all(|(_, coefficient)| coefficient.is_negative()) {
            (found.coefficient, rest) = (-found.coefficient, rest.negated());
        }
        Some((found, rest))
    }

    fn term(monomial: &Monomial, coefficient: &Rational) -> Product {
        Product {
            coefficient: coefficient.clone(),
            powers: monomial.powers().map(|(index, power)| (index, power as i32)).collect(),
        }
    }

    /// By rising degree in the variables.
    fn written_polynomial(&self, polynomial: &Polynomial) -> Expr {
        let mut terms: Vec<_> =
            polynomial.terms().map(|(monomial, coefficient)| Self::term(monomial, coefficient)).collect();
        let is_variable =
            |index: usize| self.factors[index].0.as_symbol().is_some_and(|x| self.variables.contains(&x));
        terms.sort_by_key(|term| {
            term.powers.iter().filter(|(index, _)| is_variable(**index)).map(|(_, power)| power).sum::<i32>()
        });
        self.written_sum(terms)
    }

    /// With a term that is added in front.
    fn written_sum(&self, mut terms: Vec<Product>) -> Expr {
        let first = terms.iter().position(|term| term.coefficient.is_positive()).unwrap_or(0);
        terms[..=first].rotate_right(1);
        terms.into_iter().fold(Expr::integer(0), |sum, term| {
            let size = self.written(&Product { coefficient: term.coefficient.abs(), powers: term.powers });
            if term.coefficient.is_positive() { sum + size } else { sum - size }
        })
    }

    /// The number, then parameters, variables, functions and sums.
    fn written(&self, product: &Product) -> Expr {
        let mut powers: Vec<_> =
            product.powers.iter().map(|(&index, &power)| (self.factors[index].0, power)).collect();
        powers.sort_by_key(|(expr, _)| match (expr.as_symbol(), expr.node()) {
            (Some(name), _) => {
                (self.variables.iter().position(|&x| x == name).map_or(0, |index| index + 1), Some(name))
            }
            (_, Node::Binary(Operator::Add | Operator::Subtract, ..)) => {
                (self.variables.len() + 1 + expr.printed_size(), None)
            }
            _ => (self.variables.len() + 1, None),
        });
        let size = product.coefficient.abs();
        let numbers = match rational::decimal_text(&size) {
            Some(_) => [size, Rational::one()],
            None => [size.numer(), size.denom()].map(|whole| Rational::from_integer(whole.clone())),
        };
        let side = |number: &Rational, sign: i32, is_negated: bool| {
            let factors = powers
                .iter()
                .filter(|(_, power)| sign * power > 0)
                .map(|(expr, power)| expr.powi(sign * power));
            let mut factors =
                [Expr::number(number.clone())].into_iter().filter(|number| !number.is_one()).chain(factors);
            let first = factors.next().unwrap_or(Expr::integer(1));
            factors.fold(if is_negated { -first } else { first }, |product, factor| product * factor)
        };
        side(&numbers[0], 1, product.coefficient.is_negative()) / side(&numbers[1], -1, false)
    }
}
