//! The functions of the query language that check a solution, or a change of variables, against the equations.

use super::functions::Call;
use super::symbolic::substitution;
use super::{Answer, Evaluator, Failure, Value};
use crate::expr::algebra::Algebra;
use crate::expr::{Expr, Form, Function, Node, Operator, Relation, Special, Symbol};
use crate::source::Span;

/// The time at which `test` vanishes, if it is linear in it.
fn zero_of(test: Expr) -> Option<Expr> {
    let t = Symbol::time();
    let slope = test.derivative(t);
    (!slope.depends_on(t) && !slope.is_zero()).then(|| -test.at(t, Expr::integer(0)) / slope)
}

/// Whether a function of the time may jump other than by a switch: through `floor`, through a bounded function of
/// something with a pole, or as `abs(u)/u` does.
fn may_jump_unseen(function: Expr) -> bool {
    let t = Symbol::time();
    let (top, bottom) = function.as_fraction();
    let has_pole = |u: Expr| {
        let factors =
            u.as_fraction().1.vanishing_factors(&[t]).into_iter().filter(|factor| factor.depends_on(t));
        factors
            .into_iter()
            .any(|factor| zero_of(factor).is_some() || matches!(factor.node(), Node::Apply(Function::Cos, _)))
    };
    let is_sign = |seam: Expr| {
        zero_of(seam).is_some_and(|at| {
            [top, bottom].iter().all(|part| Algebra::is_identically_zero(part.with_switches().at(t, at)))
        })
    };
    let jumps = |node: Expr| match *node.node() {
        Node::Apply(Function::Special(Special::Floor), u) => u.depends_on(t),
        Node::Apply(Function::Atan | Function::Tanh | Function::Special(Special::Erf | Special::Erfc), u) => {
            has_pole(u)
        }
        _ => false,
    };
    let is_corner = |seam: &Expr| !function.jumps().contains(seam);
    Expr::nodes_under(&[function]).into_iter().any(jumps)
        || function.seams().into_iter().filter(is_corner).any(is_sign)
}

/// Whether this time is known to lie outside the range of the claim.
fn is_outside(evaluator: &mut Evaluator, time: Expr, place: &Span) -> bool {
    let mut ends = evaluator.times.into_iter().zip([Relation::Less, Relation::Greater]);
    ends.any(|(end, beyond)| {
        end.is_some_and(|end| matches!(evaluator.compare(time, beyond, end, place), Ok(true)))
    })
}

/// The values of a function's two pieces at each of its switches.
fn joints(evaluator: &mut Evaluator, function: Expr, place: &Span) -> Answer<Vec<(Expr, Expr)>> {
    let (t, mut pairs) = (Symbol::time(), Vec::new());
    for node in Expr::nodes_under(&[function]) {
        if let Node::Switch(test, above, below) = *node.node()
            && test.depends_on(t)
        {
            let seam = zero_of(test).ok_or_else(|| {
                place.error("the pieces of a solution must change at a condition linear in `t`")
            })?;
            // Two switches at one time, as in `sign`, must both be taken from the same side.
            let side = |sign: i64| {
                let piece = |other: Expr| match *other.node() {
                    Node::Switch(own, above, below)
                        if zero_of(own).is_some_and(|at| Algebra::is_identically_zero(at - seam)) =>
                    {
                        Expr::switch(Expr::integer(sign) * own.derivative(t), above, below)
                    }
                    _ => other,
                };
                function.transform(piece).at(t, seam)
            };
            pairs
                .extend((above != below && !is_outside(evaluator, seam, place)).then(|| (side(1), side(-1))));
        }
    }
    Ok(pairs)
}

/// Derivatives do not show a jump, so equal ones prove nothing of a function that `may_jump`.
fn satisfies(
    evaluator: &mut Evaluator,
    pairs: Vec<(Expr, Expr)>,
    may_jump: bool,
    place: &Span,
) -> Answer<Value> {
    match evaluator.all_equal(pairs, place)? {
        Value::Truth(true) if may_jump => Err(Failure::Unsettled(format!(
            "in `{}` the function satisfies the equations, but may jump",
            place.text()
        ))),
        answer => Ok(answer),
    }
}

/// The derivative must equal the right side, and the pieces of a piecewise solution must join.
pub(super) fn solves(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let (variables, t) = (evaluator.flowing_variables(call.place)?, Symbol::time());
    let solution = substitution(&call.bindings_of(evaluator, 0, "variable", &variables)?, call.place)?;
    let (mut pairs, mut may_jump) = (Vec::new(), false);
    for (x, rate) in variables.iter().zip(evaluator.model.rates.clone()) {
        let &(_, function) = solution.iter().find(|(name, _)| name == x).ok_or_else(|| call.misuse())?;
        let function = evaluator.exposed(function, &[t]);
        // At a corner of a solution, the slope of one side is enough.
        let slope = match evaluator.functions_of(function, t, call.place)?[..] {
            [] => function.derivative(t),
            _ => evaluator.derivative(function, t, call.place)?,
        };
        pairs.push((slope, evaluator.substituted(rate, &solution)));
        pairs.extend(joints(evaluator, function, call.place)?);
        may_jump |= may_jump_unseen(function);
    }
    satisfies(evaluator, pairs, may_jump, call.place)
}

/// The arguments give the other model's variables, parameters and time in terms of this model's.
/// Names that are not given mean the same in both.
pub(super) fn becomes(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let ([name], _) = call.leading()?;
    let Form::Text(text) = &name.form else { return Err(call.misuse()) };
    evaluator.flowing_variables(call.place)?;
    let (_, target) = evaluator.context.model(Some(&name.span.slice(1..1 + text.len())))?;
    if target.is_map {
        return Err(name.span.error("this model is a map").into());
    }
    let valid =
        [&target.variables[..], &target.parameters.keys().copied().collect::<Vec<_>>(), &[Symbol::time()]]
            .concat();
    let change =
        substitution(&call.bindings_of(evaluator, 1, "name of the other model", &valid)?, call.place)?;
    let new = |symbol: Symbol| {
        change.iter().find(|(name, _)| *name == symbol).map_or(symbol.expr(), |(_, value)| *value)
    };
    let known: Vec<_> = valid
        .iter()
        .copied()
        .filter(|&symbol| new(symbol) != symbol.expr() || evaluator.is_symbol(symbol))
        .collect();
    let (clock, mut pairs) = (evaluator.rate_of(new(Symbol::time()), call.place)?, Vec::new());
    for (&x, &rate) in target.variables.iter().zip(&target.rates) {
        let wanted = target.close(rate, &known).substitute(|symbol| Some(new(symbol)));
        pairs.push((Expr::binary(Operator::Divide, evaluator.rate_of(new(x), call.place)?, clock), wanted));
    }
    let is_stepwise = |&(_, image): &(Symbol, Expr)| {
        let moving = [&evaluator.model.variables[..], &[Symbol::time()]].concat();
        image.jumps().iter().any(|&test| evaluator.names_in(test).iter().any(|name| moving.contains(name)))
    };
    let may_jump = change.iter().any(is_stepwise);
    satisfies(evaluator, pairs, may_jump, call.place)
}
