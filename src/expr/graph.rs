//! The shared expression graph.
//!
//! Nodes are interned for the life of the process, so an [`Expr`] is a pointer: cheap to copy, and
//! equal to another exactly when they have the same structure. Addresses differ between runs, so nothing
//! may be ordered by them. The constructors simplify little, which keeps an equation as it was written.

use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::{fmt, ops};

use num_traits::{One, Signed, ToPrimitive, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

use super::memo::{Memo, remembered};
use super::{Function, Operator, Rational, rational};

/// Constants are folded only while they stay below this many bits.
const MOST_FOLDED_BITS: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(&'static str);

impl Symbol {
    pub fn new(name: &str) -> Self {
        static NAMES: LazyLock<Mutex<FxHashSet<&'static str>>> = LazyLock::new(Mutex::default);
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        Self(names.get(name).copied().unwrap_or_else(|| {
            let kept: &'static str = String::leak(name.to_owned());
            names.insert(kept);
            kept
        }))
    }

    /// The independent variable of every model.
    pub fn time() -> Self {
        Self("t")
    }

    pub fn name(self) -> &'static str {
        self.0
    }

    pub fn expr(self) -> Expr {
        Expr::intern(Node::Symbol(self))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0)
    }
}

#[derive(PartialEq, Eq)]
pub(crate) enum Node {
    Number(Rational),
    Pi,
    Symbol(Symbol),
    Negate(Expr),
    Binary(Operator, Expr, Expr),
    Apply(Function, Expr),
    Min(Expr, Expr),
    Max(Expr, Expr),
    /// The second expression where the first is at least zero, and the third elsewhere.
    Switch(Expr, Expr, Expr),
}

struct Interned {
    node: Node,
    depth: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Expr(&'static Interned);

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            // Fractions are in lowest terms, so the divisions of their own hash are not needed.
            Self::Number(value) => (value.numer(), value.denom()).hash(state),
            Self::Symbol(symbol) => symbol.hash(state),
            Self::Binary(operator, ..) => operator.hash(state),
            Self::Apply(function, _) => function.hash(state),
            _ => {}
        }
        self.children().for_each(|child| child.hash(state));
    }
}

impl Node {
    fn children(&self) -> impl DoubleEndedIterator<Item = Expr> + use<> {
        let children = match *self {
            Self::Number(_) | Self::Pi | Self::Symbol(_) => [None; 3],
            Self::Negate(a) | Self::Apply(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) | Self::Min(a, b) | Self::Max(a, b) => [Some(a), Some(b), None],
            Self::Switch(c, a, b) => [Some(c), Some(a), Some(b)],
        };
        children.into_iter().flatten()
    }
}

impl Expr {
    fn intern(node: Node) -> Self {
        static NODES: LazyLock<Mutex<FxHashMap<&'static Node, Expr>>> = LazyLock::new(Mutex::default);
        let mut nodes = NODES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = nodes.get(&node) {
            return known;
        }
        let depth = node.children().map(Self::depth).max().unwrap_or(0) + 1;
        let expr = Self(Box::leak(Box::new(Interned { node, depth })));
        nodes.insert(expr.node(), expr);
        expr
    }

    pub fn node(self) -> &'static Node {
        &self.0.node
    }

    pub fn depth(self) -> usize {
        self.0.depth
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Expr> {
        self.node().children()
    }

    pub fn number(value: Rational) -> Self {
        Self::intern(Node::Number(value))
    }

    pub fn integer(value: i64) -> Self {
        static SMALL: LazyLock<[Expr; 3]> =
            LazyLock::new(|| [0, 1, 2].map(|n| Expr::number(rational::integer(n))));
        let known = usize::try_from(value).ok().and_then(|index| SMALL.get(index));
        known.copied().unwrap_or_else(|| Self::number(rational::integer(value)))
    }

    pub fn pi() -> Self {
        Self::intern(Node::Pi)
    }

    pub fn as_number(self) -> Option<&'static Rational> {
        match self.node() {
            Node::Number(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_integer(self) -> Option<i32> {
        self.as_number().filter(|value| value.is_integer()).and_then(|value| value.to_i32())
    }

    pub fn as_symbol(self) -> Option<Symbol> {
        match self.node() {
            Node::Symbol(symbol) => Some(*symbol),
            _ => None,
        }
    }

    pub fn is_zero(self) -> bool {
        self.as_number().is_some_and(Zero::is_zero)
    }

    pub fn is_one(self) -> bool {
        self.as_number().is_some_and(One::is_one)
    }

    pub fn apply(self, function: Function) -> Self {
        Self::intern(Node::Apply(function, self))
    }

    pub fn pow(self, exponent: Self) -> Self {
        Self::binary(Operator::Power, self, exponent)
    }

    pub fn powi(self, exponent: i32) -> Self {
        self.pow(Self::integer(exponent.into()))
    }

    pub fn min(self, other: Self) -> Self {
        Self::intern(Node::Min(self, other))
    }

    pub fn max(self, other: Self) -> Self {
        Self::intern(Node::Max(self, other))
    }

    /// `above` where `test` is at least zero, and `below` elsewhere.
    pub fn switch(test: Self, above: Self, below: Self) -> Self {
        match test.as_number() {
            Some(value) if value.is_negative() => below,
            Some(_) => above,
            None if above == below => above,
            None => Self::intern(Node::Switch(test, above, below)),
        }
    }

    pub fn binary(operator: Operator, a: Self, b: Self) -> Self {
        use Operator::*;
        if let Some(value) = a.as_number().zip(b.as_number()).and_then(|(a, b)| fold(operator, a, b)) {
            return Self::number(value);
        }
        match operator {
            Add if a.is_zero() => b,
            Add | Subtract if b.is_zero() => a,
            Subtract if a.is_zero() => -b,
            Multiply if a.is_one() => b,
            Multiply | Divide | Power if b.is_one() => a,
            // Zero times anything larger stays, since the other factor may be undefined.
            Multiply if (a.is_zero() || b.is_zero()) && a.depth() + b.depth() == 2 => Self::integer(0),
            Power if b.is_zero() => Self::integer(1),
            _ => Self::intern(Node::Binary(operator, a, b)),
        }
    }

    /// Every node under `roots`, once each, children before their parents.
    pub fn nodes_under(roots: &[Self]) -> Vec<Self> {
        let mut seen = FxHashSet::with_capacity_and_hasher(100, Default::default());
        let mut order = Vec::new();
        let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((expr, expanded)) = pending.pop() {
            if expanded {
                order.push(expr);
            } else if seen.insert(expr) {
                pending.push((expr, true));
                pending.extend(expr.children().rev().map(|child| (child, false)));
            }
        }
        order
    }

    /// Computes a value for every node from those of its children, and returns this node's.
    pub fn reduce<T: Clone>(self, mut step: impl FnMut(Self, &dyn Fn(Self) -> T) -> T) -> T {
        let nodes = Self::nodes_under(&[self]);
        let mut done: FxHashMap<Self, T> =
            FxHashMap::with_capacity_and_hasher(nodes.len(), Default::default());
        for expr in nodes {
            let value = step(expr, &|child| done[&child].clone());
            done.insert(expr, value);
        }
        done[&self].clone()
    }

    /// The symbols that occur, from left to right.
    pub fn symbols(self) -> Vec<Symbol> {
        thread_local!(static KNOWN: Memo<Expr, Vec<Symbol>> = Memo::default());
        remembered(&KNOWN, self, || {
            Self::nodes_under(&[self]).into_iter().filter_map(Self::as_symbol).collect()
        })
    }

    /// The expressions at whose zeros this one changes from one formula to another.
    pub fn switches(self) -> Vec<Self> {
        let test = |expr: Self| match *expr.node() {
            Node::Switch(test, ..) => Some(test),
            _ => None,
        };
        Self::nodes_under(&[self]).into_iter().filter_map(test).collect()
    }

    pub fn depends_on(self, symbol: Symbol) -> bool {
        self.symbols().contains(&symbol)
    }

    /// Replaces, all at once, the symbols for which `replacement` gives an expression.
    pub fn substitute(self, mut replacement: impl FnMut(Symbol) -> Option<Self>) -> Self {
        self.rebuild(|expr| replacement(expr.as_symbol()?))
    }

    pub fn replace(self, part: Self, replacement: Self) -> Self {
        self.rebuild(|expr| (expr == part).then_some(replacement))
    }

    fn rebuild(self, mut replacement: impl FnMut(Self) -> Option<Self>) -> Self {
        if self.depth() == 1 {
            return replacement(self).unwrap_or(self);
        }
        self.reduce(|expr, new: &dyn Fn(Self) -> Self| {
            replacement(expr).unwrap_or_else(|| expr.with_children(new))
        })
    }

    /// Applies `change` to every node, whose children have been changed already.
    pub fn transform(self, mut change: impl FnMut(Self) -> Self) -> Self {
        self.reduce(|expr, new: &dyn Fn(Self) -> Self| {
            change(if expr.children().all(|child| new(child) == child) {
                expr
            } else {
                expr.with_children(new)
            })
        })
    }

    fn with_children(self, new: &dyn Fn(Self) -> Self) -> Self {
        match *self.node() {
            Node::Number(_) | Node::Pi | Node::Symbol(_) => self,
            Node::Negate(a) => -new(a),
            Node::Binary(operator, a, b) => Self::binary(operator, new(a), new(b)),
            Node::Apply(function, a) => new(a).apply(function),
            Node::Min(a, b) => new(a).min(new(b)),
            Node::Max(a, b) => new(a).max(new(b)),
            Node::Switch(test, a, b) => Self::switch(new(test), new(a), new(b)),
        }
    }

    pub fn at(self, symbol: Symbol, value: Self) -> Self {
        self.replace(symbol.expr(), value)
    }
}

/// The value of an operation on two constants. A fraction such as 1/3 is left as it is written.
fn fold(operator: Operator, a: &Rational, b: &Rational) -> Option<Rational> {
    if rational::size(a) + rational::size(b) > MOST_FOLDED_BITS {
        return None;
    }
    match operator {
        Operator::Add => Some(rational::sum(a, b)),
        Operator::Subtract => Some(rational::sum(a, &-b)),
        Operator::Multiply => Some(rational::product(a, b)),
        Operator::Divide => (!b.is_zero()).then(|| a / b).filter(Rational::is_integer),
        Operator::Power => None,
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $operator:ident) => {
        impl ops::$trait for Expr {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self::binary(Operator::$operator, self, other)
            }
        }
    };
}
operator!(Add, add, Add);
operator!(Sub, sub, Subtract);
operator!(Mul, mul, Multiply);
operator!(Div, div, Divide);

impl ops::Neg for Expr {
    type Output = Self;
    fn neg(self) -> Self {
        match self.node() {
            Node::Number(value) => Self::number(-value),
            Node::Negate(inner) => *inner,
            _ => Self::intern(Node::Negate(self)),
        }
    }
}

impl std::iter::Sum for Expr {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::integer(0), ops::Add::add)
    }
}
