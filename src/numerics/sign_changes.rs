//! All points of an open range, which may be unbounded, at which a function of one unknown can change its sign.
//!
//! For an algebraic function they are roots of polynomials, which Sturm's theorem isolates. For any other, the range is
//! halved until interval bounds show a sign: those of the function, or of a derivative together with the values at the ends.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::VecDeque;

use num_traits::Signed;

use super::{Interval, Number, Numbers};
use crate::expr::algebra::Univariate;
use crate::expr::{
    Arithmetic, Expr, Function, Guards, Node, Operator, Rational, Special, Symbol, Tape, rational,
};

const MOST_CELLS: usize = 3000;
/// The highest derivative whose sign is looked at.
const MOST_ORDER: usize = 5;
const MOST_NODES: usize = 5000;
/// As shares of their distance from zero: a cell is not halved below the first, and one below the second counts as a point.
const NARROWEST: f64 = 1e-14;
const SPECK: f64 = 1e-5;

/// An open range. None stands for an infinite end.
#[derive(Clone, Debug)]
pub(crate) struct Stretch(pub [Option<Rational>; 2]);

/// A point at which the sign may change.
#[derive(Clone)]
pub(crate) struct Cut {
    /// The same if the point is a fraction, and otherwise on its two sides.
    pub ends: [Rational; 2],
    /// A polynomial that has it as its only root between those.
    polynomial: Option<Univariate>,
}

pub(crate) struct Cuts {
    pub points: Vec<Cut>,
    /// Otherwise the sign may change elsewhere too.
    pub is_complete: bool,
}

impl Stretch {
    pub fn is_empty(&self) -> bool {
        matches!(&self.0, [Some(low), Some(high)] if low >= high)
    }

    fn contains(&self, x: &Rational) -> bool {
        self.0[0].as_ref().is_none_or(|low| low < x) && self.0[1].as_ref().is_none_or(|high| x < high)
    }

    /// A simple fraction well inside. Over many orders of magnitude, it halves their number.
    pub fn middle(&self) -> Rational {
        let n = rational::integer;
        match &self.0 {
            _ if self.contains(&n(0)) => n(0),
            [_, Some(high)] if !high.is_positive() => {
                -Self([Some(-high), self.0[0].as_ref().map(|low| -low)]).middle()
            }
            _ if self.contains(&n(1)) && self.0[1].as_ref().is_none_or(|high| *high > n(2)) => n(1),
            [Some(low), None] => (low * low.max(&n(2))).ceil(),
            [Some(low), Some(high)] => {
                let [a, b] = [low, high].map(rational::to_f64);
                let power = Some(0.5 * (libm::log10(a) + libm::log10(b))).filter(|_| a > 0.0 && b > 1e4 * a);
                let third = (high - low) / n(3);
                power.map_or_else(
                    || rational::simplest_between(&(low + &third), &(high - &third)),
                    |power| rational::power_of_ten(power.round() as i32),
                )
            }
            [None, _] => n(0),
        }
    }

    /// The stretches between these points, which are in order.
    pub fn without(&self, points: &[Cut]) -> Vec<Self> {
        let lows = [self.0[0].clone()].into_iter().chain(points.iter().map(|cut| Some(cut.ends[1].clone())));
        let highs = points.iter().map(|cut| Some(cut.ends[0].clone())).chain([self.0[1].clone()]);
        lows.zip(highs).map(|(low, high)| Self([low, high])).filter(|stretch| !stretch.is_empty()).collect()
    }

    fn closure(&self) -> Interval {
        let [low, high] = self.0.each_ref().map(|end| end.as_ref().map(Interval::constant));
        Interval::new(
            low.map_or(f64::NEG_INFINITY, |end| end.low),
            high.map_or(f64::INFINITY, |end| end.high),
        )
    }
}

impl Cut {
    pub fn number(&self) -> Number {
        match self.ends[0] == self.ends[1] {
            true => Number::exact(self.ends[0].clone()),
            false => Number::within(
                Interval::constant(&self.ends[0]).hull(Interval::constant(&self.ends[1])),
                true,
            ),
        }
    }
}

/// Functions of the unknown `x`, whose other symbols have these numbers.
pub(crate) struct Line {
    x: Symbol,
    numbers: Numbers,
}

impl Line {
    pub fn new(x: Symbol, numbers: &Numbers) -> Self {
        let mut numbers = numbers.clone();
        numbers.0.remove(&x);
        Self { x, numbers }
    }

    /// Whether `function` is proved to be zero at the point.
    pub fn vanishes_at(&self, function: Expr, cut: &Cut) -> bool {
        let numerator = self.numbers.with_algebra(|algebra| algebra.numerator_in(function, self.x));
        numerator
            .zip(cut.polynomial.as_ref())
            .is_some_and(|(numerator, own)| own.shares_a_root(&numerator, &cut.ends))
    }

    /// Smooth functions, inner ones first. As long as none of them changes its sign, neither does `function`, nor does
    /// it cease to be defined. None if it is not known which piece holds `at` this point.
    pub fn parts(&self, function: Expr, at: &Rational) -> Option<Vec<Expr>> {
        let (mut guards, one) = (Guards::default(), Expr::integer(1));
        let locked = guards.lock(function, &[self.x]);
        let numbers = self.numbers.with(&[self.x], &[Number::exact(at.clone())]);
        let (mut modes, mut smooth): (Vec<(Symbol, Expr)>, _) = (Vec::new(), Vec::new());
        let resolved = |expr: Expr, modes: &[(Symbol, Expr)]| {
            expr.substitute(|symbol| modes.iter().find(|(mode, _)| *mode == symbol).map(|(_, value)| *value))
        };
        for guard in &guards.0 {
            let test = resolved(guard.test, &modes);
            let value = numbers.evaluate(test)?;
            let mode = match (guard.is_floor, value.exact) {
                (true, Some(exact)) => exact.floor(),
                (true, None) => Rational::from_float(
                    Some(value.bounds.low.floor()).filter(|&m| value.bounds.high < m + 1.0)?,
                )?,
                (false, _) => rational::integer(value.bounds.sign()? as i64),
            };
            let mode = Expr::number(mode);
            smooth.extend(if guard.is_floor { vec![test - mode, test - mode - one] } else { vec![test] });
            modes.push((guard.mode, mode));
        }
        smooth.push(resolved(locked, &modes));
        let edge = |node: Expr| match *node.node() {
            Node::Binary(Operator::Divide, _, a)
            | Node::Apply(Function::Sqrt | Function::Ln | Function::Log10, a) => Some(a),
            Node::Apply(Function::Special(Special::BesselY(_) | Special::LogGamma(_)), a) => Some(a),
            Node::Binary(Operator::Power, a, b) if b.as_integer().is_none_or(|n| n < 0) => Some(a),
            Node::Apply(Function::Asin | Function::Acos, a) => Some(one - a.powi(2)),
            Node::Apply(Function::Tan, a) => Some(a.apply(Function::Cos)),
            _ => None,
        };
        let with_edges = |f: Expr| Expr::nodes_under(&[f]).into_iter().filter_map(edge).chain([f]);
        Some(smooth.into_iter().flat_map(with_edges).filter(|part| part.depends_on(self.x)).collect())
    }

    /// Of one of the parts, in order. The parts before it must keep their signs throughout the stretch.
    pub fn cuts(&self, function: Expr, stretch: &Stretch) -> Cuts {
        let (polynomials, is_zero) =
            (self.numbers.with_algebra(|algebra| algebra.critical_polynomials(function, self.x)), || {
                self.numbers.with_algebra(|algebra| algebra.is_zero(function))
            });
        match polynomials {
            // The others are those of its inner parts.
            Some(mut all) => Cuts {
                points: all.pop().map(|own| roots(&own, stretch)).unwrap_or_default(),
                is_complete: true,
            },
            None if is_zero() || self.has_algebraic_sign(function, stretch) => {
                Cuts { points: Vec::new(), is_complete: true }
            }
            None => Ladder::new(self, function).cuts(stretch),
        }
    }

    /// As for a claim over a region, the stretch is the image of a positive unknown.
    fn has_algebraic_sign(&self, function: Expr, stretch: &Stretch) -> bool {
        let (s, one) = (self.x.expr(), Expr::integer(1));
        let place = match stretch.0.clone().map(|end| end.map(Expr::number)) {
            [Some(low), Some(high)] => (low + high * s) / (one + s),
            [Some(low), None] => low + s,
            [None, Some(high)] => high - s,
            [None, None] => return self.numbers.with_algebra(|algebra| algebra.sign(function)).is_some(),
        };
        let positive = self.numbers.with(&[self.x], &[Number::within(Interval::new(1.0, 2.0), true)]);
        positive.with_algebra(|algebra| algebra.sign(function.at(self.x, place))).is_some()
    }
}

fn roots(polynomial: &Univariate, stretch: &Stretch) -> Vec<Cut> {
    let bound = polynomial.root_bound();
    let [low, high] = [stretch.0[0].clone().unwrap_or(-&bound), stretch.0[1].clone().unwrap_or(bound)];
    let found = if low < high { polynomial.roots_in(&low, &high) } else { Vec::new() };
    let inside = found.into_iter().filter(|ends| ends[0] != ends[1] || stretch.contains(&ends[0]));
    inside.map(|ends| Cut { ends, polynomial: Some(polynomial.clone()) }).collect()
}

/// A function and its derivatives, which are made as they are needed.
struct Ladder<'a> {
    line: &'a Line,
    rungs: Vec<(Expr, Tape<Interval>)>,
}

impl<'a> Ladder<'a> {
    fn new(line: &'a Line, function: Expr) -> Self {
        Self { line, rungs: vec![(function, line.numbers.interval_tape(&[function], &[line.x]))] }
    }

    fn bounds(&mut self, order: usize, x: Interval) -> Option<Interval> {
        if order == self.rungs.len() {
            let next = Some(self.rungs[order - 1].0)
                .filter(|&last| Expr::nodes_under(&[last]).len() < MOST_NODES)?;
            let next = next.derivative(self.line.x);
            self.rungs.push((next, self.line.numbers.interval_tape(&[next], &[self.line.x])));
        }
        Some(self.rungs[order].1.run(&[x])[0])
    }

    fn sign_at(&mut self, order: usize, x: &Rational) -> Option<Ordering> {
        let bounds = self.bounds(order, Interval::constant(x)).filter(|bounds| !bounds.is_empty())?;
        // Algebra is costly, and finds only zeros at simple fractions.
        let exact = || {
            let numbers = self.line.numbers.with(&[self.line.x], &[Number::exact(x.clone())]);
            (rational::size(x) < 32)
                .then(|| numbers.with_algebra(|algebra| algebra.sign(self.rungs[order].0)))?
        };
        bounds.sign().or_else(exact)
    }

    /// The sign of this derivative throughout the stretch. One that is monotone has it from the end where it is nearer zero.
    fn sign_on(&mut self, order: usize, stretch: &Stretch) -> Option<Ordering> {
        if let Some(sign) = self.bounds(order, stretch.closure())?.sign() {
            return Some(sign);
        }
        let [first, last] = stretch.0.each_ref().map(|end| self.sign_at(order, end.as_ref()?));
        if order == MOST_ORDER
            || first.or(last).is_none()
            || matches!([first, last], [Some(Less), Some(Greater)] | [Some(Greater), Some(Less)])
        {
            return None;
        }
        match self.sign_on(order + 1, stretch)? {
            Equal => first.or(last),
            slope if first.is_some_and(|sign| sign != slope.reverse()) => Some(slope),
            slope => last.is_some_and(|sign| sign != slope).then_some(slope.reverse()),
        }
    }

    fn cuts(&mut self, whole: &Stretch) -> Cuts {
        let (mut pending, mut open, mut cells) = (VecDeque::from([whole.clone()]), Vec::new(), 0);
        while let Some(cell) = pending.pop_front() {
            let (closure, middle) = (cell.closure(), cell.middle());
            cells += 1;
            if self.bounds(0, closure).is_some_and(Interval::is_empty) || self.sign_on(0, &cell).is_some() {
                continue;
            }
            let is_noise = |own: &mut Self, x: &Rational| own.sign_at(0, x).is_none();
            let is_narrow = closure.is_bounded() && closure.width() <= NARROWEST * closure.magnitude();
            let is_extreme = rational::size(&middle) > 600;
            if is_narrow
                || is_extreme
                || cells > MOST_CELLS
                || cell.0.iter().flatten().chain([&middle]).all(|x| is_noise(self, x))
            {
                open.push(cell);
                continue;
            }
            let [low, high] = cell.0;
            if self.sign_at(0, &middle).is_none_or(Ordering::is_eq) {
                open.push(Stretch([Some(middle.clone()), Some(middle.clone())]));
            }
            pending.extend([Stretch([low, Some(middle.clone())]), Stretch([Some(middle), high])]);
        }
        open.sort_by(|a, b| a.0[0].cmp(&b.0[0]).then(a.is_empty().cmp(&b.is_empty()).reverse()));
        let mut joined: Vec<Stretch> = Vec::new();
        for cell in open {
            match joined.last_mut() {
                Some(last) if last.0[1] == cell.0[0] => last.0[1].clone_from(&cell.0[1]),
                _ => joined.push(cell),
            }
        }
        let as_point = |cell: &Stretch| {
            let is_speck = cell.closure().width() <= SPECK * cell.closure().magnitude();
            let ends = [cell.0[0].clone()?, cell.0[1].clone()?];
            (is_speck && ends.iter().all(|end| whole.contains(end))).then_some(Cut { ends, polynomial: None })
        };
        let points: Vec<_> = joined.iter().filter_map(as_point).collect();
        Cuts { is_complete: points.len() == joined.len(), points }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::tests::expr;

    #[test]
    fn every_zero_is_found_on_an_unbounded_range() {
        let (line, pi) = (Line::new(Symbol::new("x"), &Numbers::default()), std::f64::consts::PI);
        for (text, low, zeros) in [
            ("(x^2 - 2)^2*(3*x - 1)", None, vec![-2.0_f64.sqrt(), 1.0 / 3.0, 2.0_f64.sqrt()]),
            ("sqrt(x) - 1000", Some(0), vec![1e6]),
            ("exp(x) - 1 - x", None, vec![0.0]),
            ("x - sin(x/2)", Some(0), vec![]),
            ("ln(x) - 30", Some(0), vec![libm::exp(30.0)]),
            ("atan(x) - 1", None, vec![libm::tan(1.0)]),
            ("x - 4*atan(1)", Some(-5), vec![pi]),
        ] {
            let found = line.cuts(expr(text), &Stretch([low.map(rational::integer), None]));
            assert!(
                found.is_complete && found.points.len() == zeros.len(),
                "{text}: {:?}",
                found.points.iter().map(Cut::number).collect::<Vec<_>>()
            );
            let is_at = |(cut, zero): (&Cut, &f64)| (cut.number().value - zero).abs() <= 1e-12 * zero.abs();
            assert!(found.points.iter().zip(&zeros).all(is_at), "{text}");
        }
        assert!(!line.cuts(expr("sin(x)"), &Stretch([None, None])).is_complete);
    }
}
