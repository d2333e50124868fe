//! Quotients of the form 0/0, rewritten so that they take their limit and lose no digits beside it.
//!
//! The common zero must be that of something linear in one symbol. Each factor that vanishes there is divided by
//! a power of the distance from it, and the powers cancel.

use super::algebra::Algebra;
use super::memo::{Memo, remembered};
use super::{Expr, Function, Node, Operator, Special, Symbol};

/// The highest order of a zero that is looked for.
const MOST_ORDER: usize = 4;
/// A series is used while its functions' arguments stay within one over this of their values at the zero.
const SERIES_REACH: i64 = 128;
/// Enough to leave only rounding within that reach.
const SERIES_TERMS: usize = 7;
/// Larger factors are left as they are.
const MOST_NODES: usize = 200;

/// The place where `x` has the value `at`.
#[derive(Clone, Copy, PartialEq)]
struct Root {
    x: Symbol,
    at: Expr,
}

impl Expr {
    /// The same function, continued across its removable singularities.
    pub fn regularised(self) -> Self {
        thread_local!(static KNOWN: Memo<Expr, Expr> = Memo::default());
        remembered(&KNOWN, self, || self.transform(|node| cancelled(node).unwrap_or(node)))
    }
}

/// The factors of a product or quotient, with their powers.
fn factors(expr: Expr, power: i32, found: &mut Vec<(Expr, i32)>) {
    match *expr.node() {
        _ if found.len() > MOST_NODES => found.push((expr, power)),
        Node::Binary(operator @ (Operator::Multiply | Operator::Divide), a, b) => {
            factors(a, power, found);
            factors(b, if operator == Operator::Divide { -power } else { power }, found);
        }
        Node::Binary(Operator::Power, a, b) if power.abs() < 16 => match b.as_integer() {
            Some(exponent @ -16..=16) => factors(a, power * exponent, found),
            _ => found.push((expr, power)),
        },
        _ => found.push((expr, power)),
    }
}

fn cancelled(quotient: Expr) -> Option<Expr> {
    let Node::Binary(Operator::Multiply | Operator::Divide, ..) = quotient.node() else { return None };
    let mut parts = Vec::new();
    factors(quotient, 1, &mut parts);
    let rewritten = roots(&parts).into_iter().find_map(|root| {
        let order_of = |sign: i32| {
            let own = parts.iter().filter(|(_, power)| power.signum() == sign);
            own.map(|&(factor, power)| (power, root.deflate(factor))).collect::<Vec<_>>()
        };
        let below = Some(order_of(-1)).filter(|below| below.iter().any(|(_, (order, _))| *order > 0))?;
        let all = [order_of(1), below].concat();
        let left: i32 = all.iter().map(|(power, (order, _))| power * order).sum();
        let product = |product: Expr, &(power, (_, rest)): &(i32, (i32, Expr))| match power {
            1.. => product * rest.powi(power),
            _ => product / rest.powi(-power),
        };
        (left >= 0).then(|| all.iter().fold(root.distance().powi(left), product))
    })?;
    Some(rewritten)
}

/// The zeros of the factors, and of their functions' arguments, that are linear in a symbol which occurs above and below.
fn roots(parts: &[(Expr, i32)]) -> Vec<Root> {
    let occurs =
        |x: Symbol, sign: i32| parts.iter().any(|(f, power)| power.signum() == sign && f.depends_on(x));
    let mut roots = Vec::new();
    for &(factor, _) in parts.iter().filter(|_| parts.iter().any(|(_, power)| *power < 0)) {
        let arguments = Expr::nodes_under(&[factor]).into_iter().filter_map(|node| match *node.node() {
            Node::Apply(_, argument) => Some(argument),
            _ => None,
        });
        for linear in [factor].into_iter().chain(arguments) {
            for x in linear.symbols().into_iter().filter(|&x| occurs(x, 1) && occurs(x, -1)) {
                // A slope with symbols in it might vanish.
                let at = match linear.linear_in(x, false) {
                    Some([_, intercept]) if intercept.is_zero() => intercept,
                    Some([slope, intercept]) if slope.symbols().is_empty() && !slope.is_zero() => {
                        -intercept / slope
                    }
                    _ => continue,
                };
                if !roots.contains(&Root { x, at }) {
                    roots.push(Root { x, at });
                }
            }
        }
    }
    roots
}

/// (eᵘ − 1)/u.
fn exprel(u: Expr) -> Expr {
    u.apply(Function::Special(Special::Exprel(0)))
}

/// The c and u of c·eᵘ.
fn as_exponential(term: Expr) -> (Expr, Expr) {
    let one = Expr::integer(1);
    // The logarithm of any other base would be undefined where that is zero.
    let is_shifted =
        |base: Expr| matches!(*base.node(), Node::Binary(Operator::Add, a, b) if a.is_one() || b.is_one());
    match *term.node() {
        Node::Apply(Function::Exp, u) => (one, u),
        Node::Apply(Function::Sqrt, base) if is_shifted(base) => {
            (one, base.apply(Function::Ln) / Expr::integer(2))
        }
        Node::Binary(Operator::Power, base, u) if is_shifted(base) && u.as_integer().is_none() => {
            (one, u * base.apply(Function::Ln))
        }
        Node::Negate(a) => (-as_exponential(a).0, as_exponential(a).1),
        Node::Binary(Operator::Multiply, a, b) if !as_exponential(b).1.is_zero() => {
            (a * as_exponential(b).0, as_exponential(b).1)
        }
        _ => (term, Expr::integer(0)),
    }
}

impl Root {
    fn distance(self) -> Expr {
        self.x.expr() - self.at
    }

    fn is_zero_of(self, f: Expr) -> bool {
        Algebra::is_identically_zero(f.at(self.x, self.at))
    }

    /// The order m of the zero that `f` has here, and f over the m-th power of the distance.
    fn deflate(self, f: Expr) -> (i32, Expr) {
        let is_small = || Expr::nodes_under(&[f]).len() <= MOST_NODES;
        if !f.depends_on(self.x) || !is_small() || !self.is_zero_of(f) {
            return (0, f);
        }
        self.by_form(f).filter(|(order, _)| *order > 0).or_else(|| self.by_series(f)).unwrap_or((0, f))
    }

    /// Exactly, for products, logarithms and differences of exponentials.
    fn by_form(self, f: Expr) -> Option<(i32, Expr)> {
        let scaled = |inner: Expr, change: &dyn Fn(Expr) -> Expr| {
            let (order, rest) = self.deflate(inner);
            Some((order, change(rest)))
        };
        match *f.node() {
            Node::Negate(a) => scaled(a, &|rest| -rest),
            Node::Binary(Operator::Divide, a, b) => scaled(a, &|rest| rest / b),
            Node::Binary(Operator::Multiply, a, b) => {
                let ((m, a), (n, b)) = (self.deflate(a), self.deflate(b));
                Some((m + n, a * b))
            }
            Node::Apply(Function::Ln, a) => scaled(a - Expr::integer(1), &|rest| rest / exprel(f)),
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), a, b) => {
                let mut terms = [a, if operator == Operator::Add { b } else { -b }].map(as_exponential);
                terms.sort_by_key(|(_, u)| u.is_zero());
                let [(c, u), (d, v)] = terms;
                if u.is_zero() || !Algebra::is_identically_zero(c + d) {
                    return None;
                }
                let outer = if v.is_zero() { c } else { c * v.apply(Function::Exp) };
                scaled(u - v, &|rest| outer * rest * exprel(u - v))
            }
            _ => None,
        }
    }

    /// By Taylor's formula, which is exact for a polynomial, and otherwise serves close to the zero.
    fn by_series(self, f: Expr) -> Option<(i32, Expr)> {
        let degree = f.degree_in(&[self.x]).map(|degree| degree as usize);
        let spread = self.spread_of_arguments(f)?;
        let (mut coefficients, mut derivative, mut order) = (Vec::new(), f, 0);
        for k in 1..=degree.unwrap_or(MOST_ORDER + SERIES_TERMS) {
            derivative = derivative.derivative(self.x) / Expr::integer(k as i64);
            if coefficients.is_empty() && self.is_zero_of(derivative) {
                continue;
            }
            if coefficients.is_empty() {
                order = k;
            }
            coefficients.push(derivative.at(self.x, self.at));
            if order > MOST_ORDER || k > 2 * SERIES_TERMS {
                return None;
            }
            if degree.is_none() && coefficients.len() == SERIES_TERMS {
                break;
            }
        }
        let series =
            coefficients.into_iter().rev().reduce(|sum, coefficient| coefficient + self.distance() * sum)?;
        let near = Expr::integer(1) - Expr::integer(SERIES_REACH) * spread;
        Some((order as i32, Expr::switch(near, series, f / self.distance().powi(order as i32))))
    }

    /// How far the arguments of its functions are from their values at the zero. None unless it is a polynomial in
    /// smooth functions of polynomials, whose series converge at a known pace.
    fn spread_of_arguments(self, f: Expr) -> Option<Expr> {
        use Function::*;
        let mut spread = Expr::integer(0);
        for node in Expr::nodes_under(&[f]).into_iter().filter(|node| node.depends_on(self.x)) {
            match *node.node() {
                Node::Apply(Exp | Sin | Cos | Tan | Sinh | Cosh | Tanh | Asin | Atan | Ln | Sqrt, u) => {
                    u.degree_in(&[self.x]).filter(|&degree| degree <= 2)?;
                    spread = spread + (u - u.at(self.x, self.at)).apply(Abs);
                }
                Node::Binary(Operator::Divide, _, b) if b.depends_on(self.x) => return None,
                Node::Binary(Operator::Power, _, b) if b.as_integer().is_none_or(|n| n < 0) => return None,
                Node::Apply(..) | Node::Min(..) | Node::Max(..) | Node::Switch(..) => return None,
                _ => {}
            }
        }
        Some(spread)
    }
}

#[cfg(test)]
mod tests {
    use crate::expr::Tape;
    use crate::expr::tests::expr;

    #[test]
    fn a_removable_quotient_takes_its_limit_and_keeps_its_values() {
        for (text, root, limit) in [
            ("x/(1 - exp(-x))", 0.0, 1.0),
            ("0.1*(x + 40)/(1 - exp(-(x + 40)/10))", -40.0, 1.0),
            ("(25 - x)*(1/(exp(2.5 - 0.1*x) - 1))", 25.0, 10.0),
            ("(exp(3*x) - exp(x))/x", 0.0, 2.0),
            ("(1 - (1 + x/2)^(-1.5))/x", 0.0, 0.75),
            ("ln(x)/(x - 1)", 1.0, 1.0),
            ("(x^3 - 8)/(x - 2)", 2.0, 12.0),
            ("sin(2*x)/x", 0.0, 2.0),
            ("(x - sin(x))/x^3", 0.0, 1.0 / 6.0),
            ("(1 - cos(x))/(x*tanh(x))", 0.0, 0.5),
        ] {
            let at = |f, x: f64| Tape::value(f, |_| x);
            let (written, regular) = (expr(text), expr(text).regularised());
            for offset in [0.0, 1e-13, -1e-11] {
                assert!((at(regular, root + offset) / limit - 1.0).abs() < 1e-10, "{text}: {regular}");
            }
            for offset in [0.007, -0.3, 2.0] {
                let ratio = at(regular, root + offset) / at(written, root + offset);
                assert!((ratio - 1.0).abs() < 1e-10, "{text} at {offset}");
            }
        }
    }

    #[test]
    fn a_pole_and_a_limit_that_depends_on_the_direction_stay() {
        for text in ["x/(1 + x)", "sin(x)/x^2", "x*y/(x + y)", "y^2/x", "abs(x)/x"] {
            assert_eq!(expr(text).regularised(), expr(text));
        }
    }
}
