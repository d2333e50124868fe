//! The corners and jumps of an expression, and the smooth pieces between them.

use super::{Expr, Function, Node, Operator, Special, Symbol};

const FLOOR: Function = Function::Special(Special::Floor);

/// The side of a seam is told from derivatives of its test up to this order, and of up to this size.
const MOST_ORDER: usize = 7;
const MOST_NODES: usize = 200;

/// A function whose sign, or whole part, chooses between formulas.
#[derive(Clone, Copy)]
pub(crate) struct Guard {
    /// In terms of the modes of earlier guards.
    pub test: Expr,
    /// Stands for the sign of the test (−1, 0 or 1), or for its whole part.
    pub mode: Symbol,
    pub is_floor: bool,
}

/// Collects the guards of expressions while it puts their modes in place of the tests.
#[derive(Default)]
pub(crate) struct Guards(pub Vec<Guard>);

impl Guards {
    /// `expr` as it is while no guard changes its mode. It is then smooth in the `moving` symbols.
    pub fn lock(&mut self, expr: Expr, moving: &[Symbol]) -> Expr {
        expr.with_switches().transform(|node| match *node.node() {
            Node::Switch(test, above, below) if self.moves(test, moving) => {
                Expr::switch(self.sign_of(test), above, below)
            }
            Node::Apply(FLOOR, test) if self.moves(test, moving) => self.mode_of(test, true),
            _ => node,
        })
    }

    fn moves(&self, test: Expr, moving: &[Symbol]) -> bool {
        test.symbols().iter().any(|symbol| moving.contains(symbol))
    }

    /// Tests that differ only in their sign share a guard, so that they change together.
    fn sign_of(&mut self, test: Expr) -> Expr {
        let is_known = |test: Expr| self.0.iter().any(|guard| guard.test == test && !guard.is_floor);
        match *test.node() {
            Node::Negate(inner) => -self.sign_of(inner),
            Node::Binary(Operator::Subtract, a, b) if is_known(b - a) => -self.sign_of(b - a),
            // An absolute value, locked already.
            Node::Switch(sign, above, below) if below == -above && sign == self.sign_of(above) => sign * sign,
            _ => self.mode_of(test, false),
        }
    }

    fn mode_of(&mut self, test: Expr, is_floor: bool) -> Expr {
        let known = self.0.iter().find(|guard| guard.test == test && guard.is_floor == is_floor);
        let mode = known.map(|guard| guard.mode).unwrap_or_else(|| {
            let mode = Symbol::new(&format!("#mode{}", self.0.len()));
            self.0.push(Guard { test, mode, is_floor });
            mode
        });
        mode.expr()
    }
}

impl Expr {
    /// The same function, with `abs`, `min`, `max` and the root of a square written as switches.
    pub fn with_switches(self) -> Self {
        self.transform(|node| match *node.node() {
            Node::Apply(Function::Abs, a) => Self::switch(a, a, -a),
            Node::Apply(Function::Sqrt, square) => match *square.node() {
                Node::Binary(Operator::Power, base, power) => match power.as_integer() {
                    Some(even @ 2..) if even % 2 == 0 => {
                        let a = base.powi(even / 2);
                        Self::switch(a, a, -a)
                    }
                    _ => node,
                },
                Node::Binary(Operator::Multiply, a, b) if a == b => Self::switch(a, a, -a),
                _ => node,
            },
            Node::Min(a, b) => Self::switch(b - a, a, b),
            Node::Max(a, b) => Self::switch(a - b, a, b),
            _ => node,
        })
    }

    /// The functions that vanish wherever this one has a corner or a jump. Most vanish elsewhere too.
    pub fn seams(self) -> Vec<Self> {
        let seam = |node: Self| match *node.node() {
            Node::Switch(test, ..) => Some(test),
            Node::Apply(FLOOR, a) => Some(a - node),
            _ => None,
        };
        Self::nodes_under(&[self.with_switches()]).into_iter().filter_map(seam).collect()
    }

    /// The arguments of `floor`, and the tests of the switches that may be jumps.
    pub fn jumps(self) -> Vec<Self> {
        let test = |node: Self| match *node.node() {
            Node::Switch(test, ..) | Node::Apply(FLOOR, test) => Some(test),
            _ => None,
        };
        Self::nodes_under(&[self]).into_iter().filter_map(test).collect()
    }

    /// The derivative when each symbol changes at the rate `motion`. Unlike [`Expr::derivative_along`], it is
    /// undefined at a jump, and at a corner whose sides have different slopes.
    pub fn two_sided_derivative(self, motion: &dyn Fn(Symbol) -> Self) -> Self {
        let usual = self.derivative_along(motion);
        let moving =
            self.seams().into_iter().filter(|seam| seam.symbols().iter().any(|&x| !motion(x).is_zero()));
        let Some(distance) = moving.map(|seam| seam.apply(Function::Abs)).reduce(|a, b| a * b) else {
            return usual;
        };
        let [ahead, behind] =
            [1, -1].map(|side| self.beside(&|symbol| Self::integer(side).times(motion(symbol))));
        let slope = ahead.derivative_along(motion);
        let gaps = [ahead - self, behind - self, slope - behind.derivative_along(motion)];
        let gap: Self = gaps.into_iter().map(|gap| gap.apply(Function::Abs)).sum();
        Self::switch(-distance, Self::switch(-gap, slope, undefined()), usual)
    }

    pub fn two_sided_partial(self, by: Symbol) -> Self {
        self.two_sided_derivative(&|symbol| Self::integer((symbol == by).into()))
    }

    /// The derivative on the side to which `motion` leads. It is undefined if the function jumps on the way there.
    pub fn one_sided_derivative(self, motion: &dyn Fn(Symbol) -> Self) -> Self {
        if !self.seams().iter().flat_map(|seam| seam.symbols()).any(|x| !motion(x).is_zero()) {
            return self.derivative_along(motion);
        }
        let ahead = self.beside(motion);
        on(ahead - self, ahead.derivative_along(motion), undefined())
    }

    /// The same function, but undefined where it jumps as `x` changes.
    pub fn unless_it_jumps_in(self, x: Symbol) -> Self {
        let on_jump = |test: &Self| test.depends_on(x);
        if !self.jumps().iter().any(on_jump) {
            return self;
        }
        let seams = self.seams().into_iter().filter(on_jump);
        let distance = seams.fold(Self::integer(1), |product, seam| product * seam.apply(Function::Abs));
        let [ahead, behind] =
            [1, -1].map(|side| self.beside(&|symbol| Self::integer(if symbol == x { side } else { 0 })));
        Self::switch(
            -distance,
            Self::switch(-(ahead - behind).apply(Function::Abs), ahead, undefined()),
            self,
        )
    }

    /// On a seam, the piece that holds just beyond it in the direction `motion`.
    fn beside(self, motion: &dyn Fn(Symbol) -> Self) -> Self {
        self.with_switches().transform(|node| match *node.node() {
            Node::Switch(test, above, below) => Self::switch(test.trend(motion, MOST_ORDER), above, below),
            Node::Apply(FLOOR, a) => {
                let trend = a.derivative_along(motion).trend(motion, MOST_ORDER - 1);
                on(a - node, Self::switch(trend, node, node - Self::integer(1)), node)
            }
            _ => node,
        })
    }

    /// Its value, or where that is zero the first of so many derivatives that is not.
    fn trend(self, motion: &dyn Fn(Symbol) -> Self, order: usize) -> Self {
        let slope = self.derivative_along(motion);
        let is_small = || order == MOST_ORDER || Self::nodes_under(&[slope]).len() <= MOST_NODES;
        if order == 0 || slope.is_zero() || !is_small() {
            self
        } else {
            on(self, slope.trend(motion, order - 1), self)
        }
    }
}

fn on(seam: Expr, there: Expr, elsewhere: Expr) -> Expr {
    Expr::switch(-seam.apply(Function::Abs), there, elsewhere)
}

fn undefined() -> Expr {
    Expr::integer(-1).apply(Function::Ln)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::Tape;
    use crate::expr::tests::expr;

    #[test]
    fn a_derivative_exists_only_where_both_sides_agree() {
        for (text, slope) in [
            ("abs(x)", None),
            ("sqrt(x^2)", None),
            ("heav(x)", None),
            ("sign(x)^2", None),
            ("mod(x, 1)", None),
            ("max(x, 2*x)", None),
            ("heav(x^3)", None),
            ("floor(sin(x)^5)", None),
            ("sign(x^2)", None),
            ("sqrt(x^4) + heav(x^2)", Some(0.0)),
            ("x*abs(x) + x", Some(1.0)),
            ("x^2*heav(x)", Some(0.0)),
            ("abs(x - 1) + floor(x + 0.5)", Some(-1.0)),
        ] {
            let found: f64 = Tape::value(expr(text).two_sided_derivative(&|_| Expr::integer(1)), |_| 0.0);
            assert_eq!(Some(found).filter(|slope| !slope.is_nan()), slope, "{text}");
        }
    }

    #[test]
    fn one_surface_has_one_guard() {
        let mut guards = Guards::default();
        guards.lock(expr("sign(x - 1) + if(x > 1, 2, 3) + (x == 1) + heav(p)"), &[Symbol::new("x")]);
        assert_eq!(guards.0.len(), 1);
    }
}
