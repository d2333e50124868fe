//! Taylor series in two unknowns, with coefficients that are exact where they can be and enclosed otherwise.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg};

use num_traits::{Signed, Zero};

use super::{Interval, Number, Numbers};
use crate::expr::algebra::Univariate;
use crate::expr::{Arithmetic, Expr, Function, Node, Operator, Rational, Symbol, rational};

/// Larger fractions cost more than their exactness is worth.
const MOST_BITS: u64 = 2048;

#[derive(Clone, Debug)]
pub(crate) enum Coefficient {
    Exact(Rational),
    Within(Interval),
}

impl From<Number> for Coefficient {
    fn from(number: Number) -> Self {
        number.exact.map_or(Self::Within(number.bounds), Self::Exact)
    }
}

impl Coefficient {
    pub fn integer(n: i64) -> Self {
        Self::Exact(rational::integer(n))
    }

    pub fn bounds(&self) -> Interval {
        match self {
            Self::Exact(value) => Interval::constant(value),
            Self::Within(bounds) => *bounds,
        }
    }

    pub fn value(&self) -> f64 {
        self.bounds().middle()
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Exact(value) if value.is_zero())
    }

    pub fn inverse(&self) -> Self {
        match self {
            Self::Exact(value) if !value.is_zero() => Self::Exact(value.recip()),
            _ => Self::Within(Interval::point(1.0) / self.bounds()),
        }
    }

    fn number(&self) -> Number {
        match self {
            Self::Exact(value) => Number::exact(value.clone()),
            Self::Within(bounds) => Number::within(*bounds, true),
        }
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl $trait for &Coefficient {
            type Output = Coefficient;

            fn $method(self, other: Self) -> Coefficient {
                match (self, other) {
                    (Coefficient::Exact(a), Coefficient::Exact(b))
                        if rational::size(a) + rational::size(b) < MOST_BITS =>
                    {
                        Coefficient::Exact(a.$method(b))
                    }
                    _ => Some(self.bounds().$method(other.bounds()))
                        .filter(|x| !x.is_zero())
                        .map_or(Coefficient::integer(0), Coefficient::Within),
                }
            }
        }
    };
}
operator!(Add, add);
operator!(Mul, mul);

impl Neg for &Coefficient {
    type Output = Coefficient;

    fn neg(self) -> Coefficient {
        self * &Coefficient::integer(-1)
    }
}

/// The coefficients by the powers of the two unknowns. Those that are exactly zero are left out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Series(pub BTreeMap<[u32; 2], Coefficient>);

/// Like terms are added up.
impl FromIterator<([u32; 2], Coefficient)> for Series {
    fn from_iter<I: IntoIterator<Item = ([u32; 2], Coefficient)>>(terms: I) -> Self {
        let mut sums = BTreeMap::<_, Coefficient>::new();
        for (powers, term) in terms {
            sums.entry(powers).and_modify(|sum| *sum = &*sum + &term).or_insert(term);
        }
        sums.retain(|_, sum| !sum.is_zero());
        Self(sums)
    }
}

impl Series {
    pub fn term(powers: [u32; 2], coefficient: Coefficient) -> Self {
        [(powers, coefficient)].into_iter().collect()
    }

    pub fn terms(&self) -> impl Iterator<Item = ([u32; 2], Coefficient)> + '_ {
        self.0.iter().map(|(powers, coefficient)| (*powers, coefficient.clone()))
    }

    pub fn coefficient(&self, powers: [u32; 2]) -> Coefficient {
        self.0.get(&powers).cloned().unwrap_or(Coefficient::integer(0))
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.terms().chain(other.terms()).collect()
    }

    pub fn scaled(&self, factor: &Coefficient) -> Self {
        self.0.iter().map(|(powers, coefficient)| (*powers, coefficient * factor)).collect()
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Coefficient::integer(-1))
    }

    /// Up to the total degree `order`.
    pub fn times(&self, other: &Self, order: u32) -> Self {
        let products = self.0.iter().flat_map(|([i, j], a)| {
            other
                .0
                .iter()
                .filter(move |([k, l], _)| i + j + k + l <= order)
                .map(move |([k, l], b)| ([i + k, j + l], a * b))
        });
        products.collect()
    }

    /// With a series in the place of the second unknown, by Horner's rule.
    pub fn with_second(&self, inner: &Self, order: u32) -> Self {
        let highest = self.0.keys().map(|[_, j]| *j).max().unwrap_or(0);
        (0..=highest).rev().fold(Self::default(), |sum, power| {
            let row = self
                .0
                .iter()
                .filter(|([i, j], _)| *j == power && *i <= order)
                .map(|([i, _], c)| ([*i, 0], c.clone()));
            sum.times(inner, order).terms().chain(row).collect()
        })
    }

    /// The series of `expr` about the values that `numbers` gives to the two `unknowns`. None where it is not smooth.
    pub fn taylor(expr: Expr, unknowns: [Symbol; 2], numbers: &Numbers, order: u32) -> Option<Self> {
        let argument = Symbol::new("#argument");
        let applied = |function: Expr, inner: Self| inner.inside(function, argument, numbers, order);
        expr.reduce(|expr, series: &dyn Fn(Expr) -> Option<Self>| {
            let branch = |test: Self, above, below| {
                series(if test.coefficient([0, 0]).bounds().sign().filter(|sign| sign.is_ne())?.is_gt() {
                    above
                } else {
                    below
                })
            };
            Some(match *expr.node() {
                Node::Number(ref value) => Self::term([0, 0], Coefficient::Exact(value.clone())),
                Node::Pi | Node::Symbol(_) => {
                    let own = (0..2)
                        .filter(|&i| unknowns[i].expr() == expr)
                        .map(|i| ([1 - i as u32, i as u32], Coefficient::integer(1)));
                    own.chain([([0, 0], numbers.evaluate(expr)?.into())]).collect()
                }
                Node::Negate(a) => series(a)?.negated(),
                Node::Binary(Operator::Add, a, b) => series(a)?.plus(&series(b)?),
                Node::Binary(Operator::Subtract, a, b) => series(a)?.plus(&series(b)?.negated()),
                Node::Binary(Operator::Multiply, a, b) => series(a)?.times(&series(b)?, order),
                Node::Binary(Operator::Divide, a, b) => {
                    series(a)?.times(&applied(argument.expr().powi(-1), series(b)?)?, order)
                }
                Node::Binary(Operator::Power, a, b) if unknowns.iter().any(|&x| b.depends_on(x)) => {
                    let logarithm = applied(argument.expr().apply(Function::Ln), series(a)?)?;
                    applied(argument.expr().apply(Function::Exp), logarithm.times(&series(b)?, order))?
                }
                Node::Binary(Operator::Power, a, b) => {
                    let exponent = numbers.evaluate(b)?.exact.map_or(b, Expr::number);
                    applied(argument.expr().pow(exponent), series(a)?)?
                }
                Node::Apply(Function::Abs, a) => branch(series(a)?, a, a)?
                    .scaled(&Coefficient::integer(series(a)?.coefficient([0, 0]).value().signum() as i64)),
                Node::Apply(function, a) => applied(argument.expr().apply(function), series(a)?)?,
                Node::Min(a, b) => branch(series(a)?.plus(&series(b)?.negated()), b, a)?,
                Node::Max(a, b) => branch(series(a)?.plus(&series(b)?.negated()), a, b)?,
                Node::Switch(test, a, b) => branch(series(test)?, a, b)?,
            })
        })
    }

    /// A function of `argument`, with this series put in.
    fn inside(mut self, mut function: Expr, argument: Symbol, numbers: &Numbers, order: u32) -> Option<Self> {
        let centre = self.0.remove(&[0, 0]).unwrap_or(Coefficient::integer(0));
        let numbers = numbers.with(&[argument], &[centre.number()]);
        let (mut sum, mut power) = (Self::default(), Self::term([0, 0], Coefficient::integer(1)));
        for k in 1.. {
            if power.0.is_empty() || function.is_zero() {
                break;
            }
            sum = sum.plus(&power.scaled(&numbers.evaluate(function)?.into()));
            (power, function) = (
                power.times(&self, order).scaled(&Coefficient::integer(k).inverse()),
                function.derivative(argument),
            );
        }
        Some(sum)
    }
}

/// The distinct real roots in rising order. The coefficients run from the constant upwards, and the last is not zero.
/// Among enclosed coefficients, a turning point at which the value may vanish counts as a multiple root.
pub(crate) fn real_roots(coefficients: &[Coefficient]) -> Vec<Coefficient> {
    let zeros = coefficients.iter().take_while(|c| c.is_zero()).count();
    let rest = &coefficients[zeros..];
    let exact =
        rest.iter().map(|c| if let Coefficient::Exact(value) = c { Some(value.clone()) } else { None });
    let mut roots: Vec<_> = match exact.collect::<Option<Vec<_>>>() {
        Some(exact) if exact.len() > 1 => {
            let reach = exact.iter().map(|c| (c / &exact[exact.len() - 1]).abs()).sum::<Rational>();
            let root = |[low, high]: [Rational; 2]| match low == high {
                true => Coefficient::Exact(low),
                false => Coefficient::Within(Interval::constant(&low).hull(Interval::constant(&high))),
            };
            Univariate::new(exact).roots_in(&-&reach, &reach).into_iter().map(root).collect()
        }
        _ => enclosed_roots(&rest.iter().map(Coefficient::bounds).collect::<Vec<_>>())
            .into_iter()
            .map(Coefficient::Within)
            .collect(),
    };
    roots.extend((zeros > 0).then(|| Coefficient::integer(0)));
    roots.sort_by(|a, b| a.value().total_cmp(&b.value()));
    roots
}

/// The polynomial is monotone between the roots of its derivative.
fn enclosed_roots(coefficients: &[Interval]) -> Vec<Interval> {
    let [_, .., leading] = coefficients else { return Vec::new() };
    let sign = |x: Interval| {
        coefficients
            .iter()
            .rev()
            .fold(Interval::ZERO, |sum, &c| sum * x + c)
            .sign()
            .filter(|sign| sign.is_ne())
    };
    let reach = Interval::point(2.0 * coefficients.iter().map(|&c| (c / *leading).magnitude()).sum::<f64>());
    let slopes: Vec<_> =
        coefficients.iter().zip(0..).skip(1).map(|(&c, k)| c * Interval::point(f64::from(k))).collect();
    let stations = [vec![-reach], enclosed_roots(&slopes), vec![reach]].concat();
    // The last point, coming from `near`, that still has its sign.
    let edge = |mut near: f64, mut far: f64| {
        let own = sign(Interval::point(near));
        for _ in 0..120 {
            *(if sign(Interval::point(near.midpoint(far))) == own { &mut near } else { &mut far }) =
                near.midpoint(far);
        }
        Interval::point(near)
    };
    let root = |pair: &[Interval]| match (sign(pair[0]), sign(pair[1])) {
        (None, _) => Some(pair[0]),
        (Some(a), Some(b)) if a != b => {
            Some(edge(pair[0].high, pair[1].low).hull(edge(pair[1].low, pair[0].high)))
        }
        _ => None,
    };
    stations.windows(2).filter_map(root).collect()
}
