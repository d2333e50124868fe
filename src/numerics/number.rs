//! Numbers that know how well they are known.

use std::collections::BTreeMap;

use super::Interval;
use super::affine::Affine;
use crate::expr::algebra::{Algebra, Knowledge};
use crate::expr::{Arithmetic, Expr, Rational, Symbol, Tape, rational};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Number {
    pub value: f64,
    pub bounds: Interval,
    pub exact: Option<Rational>,
    /// The bounds are a proved enclosure, not an error estimate.
    pub proved: bool,
}

impl Number {
    pub fn exact(value: Rational) -> Self {
        let bounds = Interval::constant(&value);
        Self { value: rational::to_f64(&value), bounds, exact: Some(value), proved: true }
    }

    pub fn within(bounds: Interval, proved: bool) -> Self {
        // Adding zero turns −0 into 0.
        Self { value: bounds.middle() + 0.0, bounds, exact: None, proved }
    }

    /// Exactly this double, which exact algebra leaves alone.
    pub fn double(value: f64) -> Self {
        Self::within(Interval::point(value), true)
    }

    pub fn estimate(value: f64, error: f64) -> Self {
        Self { value, bounds: Interval::around(value, error), exact: None, proved: false }
    }

    /// How far the true number may be from `value`.
    pub fn error(&self) -> f64 {
        (self.bounds.high - self.value).max(self.value - self.bounds.low)
    }

    /// The ends of a box as floats.
    pub fn box_values(ranges: &[[Self; 2]]) -> Vec<[f64; 2]> {
        ranges.iter().map(|[low, high]| [low.value, high.value]).collect()
    }
}

/// The values of symbols.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Numbers(pub BTreeMap<Symbol, Number>);

impl Numbers {
    pub fn tape(&self, outputs: &[Expr], inputs: &[Symbol]) -> Tape<f64> {
        Tape::compile(outputs, inputs, |symbol| self.0.get(&symbol).map_or(f64::NAN, |n| n.value))
    }

    pub fn interval_tape(&self, outputs: &[Expr], inputs: &[Symbol]) -> Tape<Interval> {
        Tape::compile(outputs, inputs, |symbol| self.bounds_of(symbol))
    }

    pub(super) fn affine_tape(&self, outputs: &[Expr], inputs: &[Symbol]) -> Tape<Affine> {
        Tape::compile(outputs, inputs, |symbol| self.bounds_of(symbol).into())
    }

    fn bounds_of(&self, symbol: Symbol) -> Interval {
        self.0.get(&symbol).map_or(Interval::EMPTY, |n| Interval { regular: true, ..n.bounds })
    }

    pub fn bounds(&self, expr: Expr) -> Interval {
        Tape::value(expr, |symbol| self.bounds_of(symbol))
    }

    pub fn knowledge(&self, symbol: Symbol) -> Knowledge {
        match self.0.get(&symbol) {
            Some(Number { exact: Some(value), .. }) => Knowledge::Value(value.clone()),
            Some(number) if number.bounds.low > 0.0 => Knowledge::Positive,
            _ => Knowledge::Nothing,
        }
    }

    /// Runs exact algebra with what is known of these numbers.
    pub fn with_algebra<T>(&self, work: impl FnOnce(&mut Algebra) -> T) -> T {
        work(&mut Algebra::new(&|symbol| self.knowledge(symbol)))
    }

    /// Whether every number in `expr` has proved bounds.
    pub fn all_proved(&self, expr: Expr) -> bool {
        expr.symbols().iter().all(|symbol| self.0.get(symbol).is_none_or(|number| number.proved))
    }

    /// The value of `expr`; None where it is undefined or infinite.
    pub fn evaluate(&self, expr: Expr) -> Option<Number> {
        if let Some(symbol) = expr.as_symbol() {
            return self.0.get(&symbol).cloned();
        }
        let bounds = self.bounds(expr);
        let exact = if bounds.is_empty() { None } else { self.with_algebra(|algebra| algebra.value(expr)) };
        let number = exact.map_or_else(|| Number::within(bounds, self.all_proved(expr)), Number::exact);
        number.bounds.is_bounded().then_some(number)
    }

    /// These numbers and some more.
    pub fn with(&self, symbols: &[Symbol], values: &[Number]) -> Self {
        let mut numbers = self.clone();
        numbers.0.extend(symbols.iter().copied().zip(values.iter().cloned()));
        numbers
    }
}
