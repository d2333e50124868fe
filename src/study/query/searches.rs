//! The query functions `roots` and `maximum`: by intervals for a formula, and otherwise point by point.

use super::analyses::Ranges;
use super::derivatives::Rule;
use super::functions::{Binding, Call};
use super::{Answer, Evaluator, Failure, Value};
use crate::expr::{Expr, Function, Node, Operator, Symbol, Syntax};
use crate::numerics::zeros::Problem;
use crate::numerics::{Interval, Number};
use crate::source::Span;

/// The arguments of a search.
struct Search<'a> {
    syntax: &'a Syntax,
    bindings: Vec<Binding>,
    unknowns: Vec<Symbol>,
    ranges: Ranges,
    /// In terms of names. None if an analysis or a comparison depends on an unknown.
    formulas: Option<Vec<Expr>>,
}

impl<'a> Search<'a> {
    fn read(evaluator: &mut Evaluator, call: &Call<'a>) -> Answer<Self> {
        let ([syntax], _) = call.leading()?;
        let bindings = call.bindings(evaluator, 1)?;
        let unknowns: Vec<_> = bindings.iter().map(|binding| binding.name).collect();
        for name in bindings.iter().filter_map(|binding| binding.spelled.as_ref()) {
            evaluator.settable(name)?;
        }
        let ranges =
            bindings.iter().map(|binding| evaluator.range_in(binding, call)).collect::<Answer<_>>()?;
        let formulas = match evaluator.introducing(&unknowns, syntax) {
            Err(Failure::NeedsValues) => None,
            value => Some(value?.scalars(&syntax.span)?),
        };
        if unknowns.is_empty() || formulas.as_ref().is_some_and(|formulas| formulas.len() != unknowns.len()) {
            return Err(call.misuse());
        }
        Ok(Self { syntax, bindings, unknowns, ranges, formulas })
    }

    /// The one unknown and its range, for a search point by point.
    fn line(&self, place: &Span) -> Answer<(Symbol, [f64; 2])> {
        match (&self.unknowns[..], &Number::box_values(&self.ranges)[..]) {
            (&[x], &[range]) => Ok((x, range)),
            _ => Err(Failure::Unsettled(format!(
                "in `{}` an analysis depends on several unknowns",
                place.text()
            ))),
        }
    }

    fn zeros(&self, evaluator: &mut Evaluator, equations: &[Expr], place: &Span) -> Answer<Vec<Vec<Number>>> {
        let closed = equations.iter().map(|&f| evaluator.closed(f, &self.unknowns, place));
        let (equations, unknowns) = (closed.collect::<Answer<Vec<_>>>()?, &self.unknowns);
        let problem =
            Problem { equations: &equations, unknowns, numbers: &evaluator.numbers, ranges: &self.ranges };
        let zeros = problem.solve();
        evaluator.accept_search(problem.gap(&zeros), &zeros.unresolved, place)?;
        Ok(zeros.found.into_iter().map(|zero| zero.point).collect())
    }
}

/// Numbers for one unknown, and records for several.
pub(super) fn roots(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let search = Search::read(evaluator, call)?;
    let Some(equations) = &search.formulas else {
        let (x, range) = search.line(call.place)?;
        let zeros = evaluator.sampled_zeros(search.syntax, x, range, call.place)?;
        return Ok(Value::list(zeros.into_iter().map(|zero| Value::Scalar(evaluator.keep(zero)))));
    };
    let zeros = search.zeros(evaluator, equations, call.place)?;
    Ok(Value::list(zeros.iter().map(|point| {
        match evaluator.keep_zero(point, equations, &search.unknowns)[..] {
            [x] => Value::Scalar(x),
            ref point => Value::record(search.unknowns.iter().zip(point.iter().copied().map(Value::Scalar))),
        }
    })))
}

/// The functions at whose zeros a continuous one may have no derivative.
fn kinks(function: Expr) -> Vec<Expr> {
    let kink = |node: Expr| match *node.node() {
        Node::Apply(Function::Sqrt, a) => Some(a),
        Node::Apply(Function::Asin | Function::Acos, a) => Some(Expr::integer(1) - a.powi(2)),
        Node::Binary(Operator::Power, a, b) if b.as_integer().is_none() => Some(a),
        _ => None,
    };
    Expr::nodes_under(&[function])
        .into_iter()
        .filter_map(kink)
        .chain(function.derivative_along(|_| Expr::integer(1)).switches())
        .collect()
}

fn is_continuous(evaluator: &Evaluator, function: Expr, x: Symbol, range: Interval) -> bool {
    const MOST_HALVINGS: u32 = 30;
    let (mut bounds, mut pending) = (evaluator.numbers.interval_tape(&[function], &[x]), vec![(range, 0)]);
    while let Some((part, depth)) = pending.pop() {
        match bounds.run(&[part])[0] {
            value if value.regular => {}
            _ if depth == MOST_HALVINGS => return false,
            _ => pending.extend(
                [Interval::new(part.low, part.middle()), Interval::new(part.middle(), part.high)]
                    .map(|half| (half, depth + 1)),
            ),
        }
    }
    true
}

/// A place at which a maximum may lie, with the height there.
struct Candidate {
    height: Number,
    place: Number,
    /// The end of the range that it is, or else the equation that it solves.
    origin: Result<Expr, Expr>,
}

/// The best of the ends and of all points where the derivative vanishes or may not exist.
pub(super) fn maximum(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let search = Search::read(evaluator, call)?;
    let ([binding], [[low, high]]) = (&search.bindings[..], &search.ranges[..]) else {
        return Err(call.misuse());
    };
    let (x, ends) = (binding.name, binding.ends(call)?);
    // A maximum at an end moves with it.
    ends.iter().try_for_each(|&end| evaluator.closed(end, &[], call.place).map(drop))?;
    let unsettled = |reason: &str| format!("in `{}` {reason}", call.place.text());
    let record = |value, place: Option<Expr>| {
        let place = place.map_or_else(
            || Value::Unsettled(unsettled("the maximum is reached at several points")),
            Value::Scalar,
        );
        Ok(Value::record([("value", Value::Scalar(value)), (x.name(), place)]))
    };
    let Some(&[formula]) = search.formulas.as_deref() else {
        let peak = evaluator.sampled_maximum(search.syntax, x, [low.value, high.value], call.place)?;
        return record(evaluator.keep(peak.value), peak.place.map(|place| evaluator.keep(place)));
    };
    let (formula, function) =
        (evaluator.exposed(formula, &[x]), evaluator.closed(formula, &[x], call.place)?);
    if !is_continuous(evaluator, function, x, Interval::new(low.value, high.value)) {
        return Err(Failure::Unsettled(unsettled("the function is not continuous throughout")));
    }
    let mut places = vec![(low.clone(), Ok(ends[0])), (high.clone(), Ok(ends[1]))];
    for equation in [formula.derivative(x)]
        .into_iter()
        .chain(kinks(formula).into_iter().filter(|kink| kink.depends_on(x)))
    {
        let zeros = search.zeros(evaluator, &[equation], call.place)?;
        places.extend(zeros.concat().into_iter().map(|place| (place, Err(equation))));
    }
    let candidate = |(place, origin): (Number, _)| {
        let height = evaluator.numbers.with(&[x], std::slice::from_ref(&place)).evaluate(function);
        Ok(Candidate {
            height: height.ok_or_else(|| Failure::Unsettled(unsettled("a value is not finite")))?,
            place,
            origin,
        })
    };
    let mut candidates: Vec<_> = places.into_iter().map(candidate).collect::<Answer<_>>()?;
    candidates.sort_by(|a, b| b.height.value.total_cmp(&a.height.value));
    let (best, mut value) = (&candidates[0], candidates[0].height.clone());
    let level: Vec<_> =
        candidates.iter().filter(|other| other.height.bounds.meets(best.height.bounds)).collect();
    let rivals: Vec<_> = level.iter().filter(|other| !other.place.bounds.meets(best.place.bounds)).collect();
    for rival in
        rivals.iter().filter(|rival| rival.height.exact.is_none() || rival.height.exact != best.height.exact)
    {
        value = Number::within(value.bounds.hull(rival.height.bounds), value.proved && rival.height.proved);
    }
    let (value, place) =
        (evaluator.keep(value), rivals.is_empty().then(|| evaluator.keep(best.place.clone())));
    // Where two candidates meet, or at a corner, only differences can tell how the maximum moves.
    if let (Some(place), 1) = (place, level.len()) {
        match best.origin {
            Ok(end) => evaluator.explain(&[place], Rule::Formula(end)),
            Err(equation) => evaluator.explain_as_zero(&[place], &[equation], &[x]),
        }
        if kinks(formula).iter().all(|&kink| best.origin != Err(kink)) {
            evaluator.explain(&[value], Rule::Formula(formula.at(x, place)));
        }
    }
    record(value, place)
}
