//! The graph as text that parses back to the same graph.

use std::fmt::{self, Display, Formatter};

use num_traits::Signed;

use super::{Expr, Node, Operator, rational};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

fn binding(expr: Expr) -> Binding {
    match expr.node() {
        Node::Binary(Operator::Add | Operator::Subtract, ..) => Binding::Sum,
        Node::Binary(Operator::Multiply | Operator::Divide, ..) => Binding::Product,
        Node::Binary(Operator::Power, ..) => Binding::Power,
        Node::Negate(_) => Binding::Sign,
        Node::Number(value) if rational::decimal_text(value).is_none() => Binding::Product,
        Node::Number(value) if value.is_negative() => Binding::Sign,
        _ => Binding::Atom,
    }
}

/// An operand, in brackets if it binds more loosely than its place needs.
struct Operand(Expr, Binding);

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if binding(self.0) < self.1 { write!(f, "({})", self.0) } else { write!(f, "{}", self.0) }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self.node() {
            Node::Number(ref value) => {
                f.write_str(&rational::decimal_text(value).unwrap_or(value.to_string()))
            }
            Node::Pi => f.write_str("pi"),
            Node::Symbol(symbol) => write!(f, "{symbol}"),
            Node::Negate(a) => write!(f, "-{}", Operand(a, Binding::Power)),
            Node::Binary(operator, a, b) => {
                let (left, sign, right) = match operator {
                    Operator::Add => (Binding::Sum, " + ", Binding::Product),
                    Operator::Subtract => (Binding::Sum, " - ", Binding::Product),
                    Operator::Multiply => (Binding::Product, "*", Binding::Power),
                    Operator::Divide => (Binding::Product, "/", Binding::Power),
                    Operator::Power => (Binding::Atom, "^", Binding::Atom),
                };
                write!(f, "{}{sign}{}", Operand(a, left), Operand(b, right))
            }
            Node::Apply(function, a) => match function.spelling() {
                (name, None) => write!(f, "{name}({a})"),
                (name, Some(order)) => write!(f, "{name}({order}, {a})"),
            },
            Node::Min(a, b) => write!(f, "min({a}, {b})"),
            Node::Max(a, b) => write!(f, "max({a}, {b})"),
            Node::Switch(test, a, b) => match test.node() {
                Node::Binary(Operator::Subtract, left, right) => write!(f, "if({left} >= {right}, {a}, {b})"),
                _ => write!(f, "if({test} >= 0, {a}, {b})"),
            },
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Expr {
    /// The number of nodes that printing visits, which sharing can make far larger than the graph.
    pub fn printed_size(self) -> usize {
        self.reduce(|expr, size: &dyn Fn(Self) -> usize| {
            expr.children().map(size).fold(1, usize::saturating_add)
        })
    }
}
