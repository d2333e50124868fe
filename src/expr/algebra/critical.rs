//! Polynomials whose roots hold every point at which an algebraic function of one unknown can change its sign.
//!
//! A square root becomes an unknown with its square as the only relation. The product of a + b√r and a − b√r is
//! free of it, and vanishes wherever either does.

use super::fraction::Fraction;
use super::polynomial::Polynomial;
use super::{Algebra, Meaning, Univariate};
use crate::expr::{Expr, Function, Node, Operator, Symbol};

impl Algebra<'_> {
    /// Between neighbouring roots of these, `expr` is undefined, zero or of one sign throughout. None unless it is
    /// built from `x` and fractions by arithmetic and square roots.
    pub fn critical_polynomials(&mut self, expr: Expr, x: Symbol) -> Option<Vec<Univariate>> {
        let index = self.unknown(Meaning::Symbol(x), false, None);
        let mut parts = Vec::new();
        for node in Expr::nodes_under(&[expr]) {
            match *node.node() {
                Node::Apply(Function::Sqrt, radicand) => {
                    let root = self.formal_root(radicand)?;
                    self.fractions.insert(node, Some(root));
                    parts.push(radicand);
                }
                Node::Binary(Operator::Power, base, exponent) => {
                    let halves = self.value(exponent + exponent).filter(|halves| halves.is_integer())?;
                    let halves = num_traits::ToPrimitive::to_i32(&halves)?;
                    if halves % 2 != 0 {
                        let root = self.formal_root(base)?;
                        let power = self.power(&root, halves);
                        self.fractions.insert(node, power);
                    }
                    parts.extend((halves < 0 || halves % 2 != 0).then_some(base));
                }
                Node::Binary(Operator::Divide, _, divisor) => parts.push(divisor),
                Node::Apply(..) | Node::Min(..) | Node::Max(..) | Node::Switch(..) if node.depends_on(x) => {
                    return None;
                }
                _ => {}
            }
        }
        let mut polynomials = Vec::new();
        for part in parts.into_iter().chain([expr]) {
            let numerator = self.fraction(part)?.numerator;
            if !numerator.is_zero() {
                let norm = Univariate::new(self.norm(numerator)?.coefficients_in(index)?);
                // Otherwise one choice of the roots' signs gives zero throughout, and it is not known which.
                polynomials.push(Some(norm).filter(|norm| !norm.is_zero())?);
            }
        }
        Some(polynomials)
    }

    /// ±√(n/d) as √(nd)/d. The sign does not matter to the norm.
    fn formal_root(&mut self, radicand: Expr) -> Option<Fraction> {
        let radicand = self.fraction(radicand)?;
        let inverse = Fraction { numerator: Polynomial::one(), denominator: radicand.denominator.clone() };
        let below = self.quotient(&Polynomial::one().into(), &inverse)?.numerator;
        let square = self.multiply(&radicand.numerator, &below)?;
        let root = self.unknown(Meaning::Applied(Function::Sqrt, radicand), false, Some(square));
        self.product(&Fraction::unknown(root), &inverse)
    }

    fn norm(&mut self, mut polynomial: Polynomial) -> Option<Polynomial> {
        for index in (0..self.unknowns.len()).rev() {
            if self.unknowns[index].square.is_some() && polynomial.degree(index) == 1 {
                let (a, b) = polynomial.split_at_power(index, 1);
                let conjugate = a.plus(&b.times(&Polynomial::unknown(index)).negated());
                polynomial = self.multiply(&polynomial, &conjugate)?;
            }
        }
        Some(polynomial)
    }
}
