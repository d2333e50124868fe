//! Exact derivatives, and what is built from them.

use super::memo::{Memo, remembered};
use super::{Expr, Function, Node, Operator, Symbol};

impl Expr {
    /// A product that vanishes with either factor, even where the other is undefined.
    pub fn times(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() { Self::integer(0) } else { self * other }
    }

    /// The partial derivative. At a corner it is that of one side.
    pub fn derivative(self, by: Symbol) -> Self {
        thread_local!(static KNOWN: Memo<(Expr, Symbol), Expr> = Memo::default());
        remembered(&KNOWN, (self, by), || {
            self.derivative_along(|symbol| Self::integer((symbol == by).into()))
        })
    }

    /// The rate of change when each symbol changes at the rate `motion`.
    pub fn derivative_along(self, motion: impl Fn(Symbol) -> Self) -> Self {
        self.reduce(|expr, d: &dyn Fn(Self) -> Self| match *expr.node() {
            Node::Number(_) | Node::Pi => Self::integer(0),
            Node::Symbol(symbol) => motion(symbol),
            Node::Negate(a) => -d(a),
            Node::Binary(Operator::Add, a, b) => d(a) + d(b),
            Node::Binary(Operator::Subtract, a, b) => d(a) - d(b),
            Node::Binary(Operator::Multiply, a, b) => d(a).times(b) + a.times(d(b)),
            Node::Binary(Operator::Divide, a, b) => {
                let numerator = d(a) - expr.times(d(b));
                if numerator.is_zero() { numerator } else { numerator / b }
            }
            Node::Binary(Operator::Power, a, b) => {
                let outer = b.times(a.pow(b - Self::integer(1)));
                let by_base = if b.as_integer().is_some() { outer.times(d(a)) } else { outer.chained(d(a)) };
                by_base + (expr * a.apply(Function::Ln)).times(d(b))
            }
            Node::Apply(Function::Sqrt, a) => Function::Sqrt.slope(a).chained(d(a)),
            Node::Apply(function, a) => function.slope(a).times(d(a)),
            Node::Min(a, b) => Self::switch(b - a, d(a), d(b)),
            Node::Max(a, b) => Self::switch(a - b, d(a), d(b)),
            Node::Switch(test, a, b) => Self::switch(test, d(a), d(b)),
        })
    }

    /// The chain rule for a slope that may be infinite. Where the `inner` function is constant, as `max(0, u)` is, so is the whole.
    fn chained(self, inner: Self) -> Self {
        match *inner.node() {
            Node::Switch(test, a, b) if a.is_zero() || b.is_zero() => {
                Self::switch(test, self.times(a), self.times(b))
            }
            _ => self.times(inner),
        }
    }

    /// The size that it would have if none of its terms cancelled. Rounding errs by a few units in the last place of this.
    pub fn gross(self) -> Self {
        thread_local!(static KNOWN: Memo<Expr, Expr> = Memo::default());
        remembered(&KNOWN, self, || self.gross_unless(&|_| false))
    }

    /// The same, but a function whose argument `is_exact` counts with its value alone.
    pub fn gross_unless(self, is_exact: &dyn Fn(Self) -> bool) -> Self {
        let abs = |expr: Self| expr.apply(Function::Abs);
        self.reduce(|expr, gross: &dyn Fn(Self) -> Self| match *expr.node() {
            Node::Negate(a) | Node::Apply(Function::Abs, a) => gross(a),
            Node::Binary(Operator::Add | Operator::Subtract, a, b) => gross(a) + gross(b),
            Node::Binary(Operator::Multiply, a, b) => gross(a) * gross(b),
            Node::Binary(Operator::Divide, a, b) => gross(a) / abs(b),
            Node::Binary(Operator::Power, a, b) => Self::switch(b, gross(a).pow(b), abs(expr)),
            Node::Apply(Function::Sqrt, a) => gross(a).apply(Function::Sqrt),
            Node::Apply(_, a) if is_exact(a) => abs(expr),
            Node::Apply(function, a) => abs(expr) + abs(function.slope(a)).times(gross(a)),
            Node::Min(a, b) => Self::switch(b - a, gross(a), gross(b)),
            Node::Max(a, b) => Self::switch(a - b, gross(a), gross(b)),
            Node::Switch(test, a, b) => Self::switch(test, gross(a), gross(b)),
            _ => abs(expr),
        })
    }
}

/// The partial derivatives, row by row.
pub(crate) fn jacobian(functions: &[Expr], variables: &[Symbol]) -> Vec<Expr> {
    let row = |f: &Expr| {
        let (f, present) = (*f, f.symbols());
        variables.iter().map(move |&x| if present.contains(&x) { f.derivative(x) } else { Expr::integer(0) })
    };
    functions.iter().flat_map(row).collect()
}

/// The same, as [`determinant`] takes them.
pub(crate) fn jacobian_rows(functions: &[Expr], variables: &[Symbol]) -> Vec<Vec<Expr>> {
    functions.iter().map(|&f| jacobian(&[f], variables)).collect()
}

/// By expansion along the first row, which needs no division and suits small matrices.
pub(crate) fn determinant(rows: &[Vec<Expr>]) -> Expr {
    let Some((first, rest)) = rows.split_first() else { return Expr::integer(1) };
    let nonzero = first.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
    nonzero.fold(Expr::integer(0), |sum, (column, &entry)| {
        let minor: Vec<_> = rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect();
        let term = entry.times(determinant(&minor));
        if column % 2 == 0 { sum + term } else { sum - term }
    })
}
