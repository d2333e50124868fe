//! The query function `maximum`.

use super::functions::Call;
use super::rule::Rule;
use super::searches::Search;
use super::{Answer, Evaluator, Failure, Value};
use crate::expr::{Expr, Function, Node, Operator, Symbol};
use crate::numerics::{Interval, Number};

/// Where the search is left open, bounds may pass the best value by this share of the values' size.
const LOOSEST_PEAK: f64 = 1e-6;
/// Places within this share of the range count as one.
const SPECK: f64 = 1e-4;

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

/// Specks around all points at which the function may not be continuous. None if there are too many.
fn breaks(evaluator: &Evaluator, function: Expr, x: Symbol, range: Interval) -> Option<Vec<Interval>> {
    const MOST_HALVINGS: u32 = 45;
    const MOST_SPECKS: usize = 1000;
    let (mut bounds, mut pending) = (evaluator.numbers.interval_tape(&[function], &[x]), vec![(range, 0)]);
    let mut specks = Vec::new();
    while let Some((part, depth)) = pending.pop().filter(|_| specks.len() <= MOST_SPECKS) {
        match bounds.run(&[part])[0] {
            value if value.regular => {}
            _ if depth == MOST_HALVINGS => specks.push(part),
            _ => pending.extend(
                [Interval::new(part.low, part.middle()), Interval::new(part.middle(), part.high)]
                    .map(|half| (half, depth + 1)),
            ),
        }
    }
    Some(specks).filter(|specks| specks.len() <= MOST_SPECKS)
}

/// Bounds on the function over a stretch, tightened by the mean value theorem where that holds.
fn bounds_over(evaluator: &Evaluator, function: Expr, x: Symbol, stretch: Interval) -> Interval {
    let mut tape = evaluator.numbers.interval_tape(&[function, function.derivative(x)], &[x]);
    let middle = Interval::point(stretch.middle());
    let ([plain, slope], centre) = ([0, 1].map(|k| tape.run(&[stretch])[k]), tape.run(&[middle])[0]);
    if plain.regular && slope.is_bounded() {
        plain.intersection(centre + slope * (stretch - middle))
    } else {
        plain
    }
}

/// A place at which a maximum may lie, with the height there.
struct Candidate {
    height: Number,
    place: Number,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    End(Expr),
    Zero(Expr),
    /// The search has left this stretch open, as it does at a corner and on a plateau.
    Open,
}

/// The best of the ends and of all points where the derivative vanishes or may not exist. Bounds deal with the rest.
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
    let broken = || Failure::Unsettled(unsettled("the function is not continuous throughout"));
    let mut open = breaks(evaluator, function, x, Interval::new(low.value, high.value)).ok_or_else(broken)?;
    let mut places = vec![(low.clone(), Origin::End(ends[0])), (high.clone(), Origin::End(ends[1]))];
    for equation in [formula.derivative(x)]
        .into_iter()
        .chain(kinks(formula).into_iter().filter(|kink| kink.depends_on(x)))
    {
        let (zeros, _) = search.solve(evaluator, &[equation], call.place)?;
        places.extend(
            zeros.found.into_iter().flat_map(|zero| zero.point).map(|place| (place, Origin::Zero(equation))),
        );
        open.extend(zeros.unresolved.concat());
    }
    evaluator.accept_search(None, &[], call.place)?;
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
    let (top, scale) =
        (candidates[0].height.bounds, candidates.iter().map(|x| x.height.value.abs()).fold(0.0, f64::max));
    for stretch in open {
        let bounds = bounds_over(evaluator, function, x, stretch);
        if bounds.is_empty() || bounds.high < top.low {
            continue;
        }
        if !bounds.is_bounded() || bounds.high - top.high > LOOSEST_PEAK * scale {
            let is_smooth = breaks(evaluator, function, x, stretch).is_some_and(|specks| specks.is_empty());
            let gap = evaluator.accept_search(Some(vec![stretch]), &[], call.place).err();
            return Err(gap.filter(|_| is_smooth).unwrap_or_else(broken));
        }
        let proved = evaluator.numbers.all_proved(function);
        let height = Number::within(Interval::new(top.low, bounds.high.max(top.low)), proved);
        candidates.push(Candidate { height, place: Number::within(stretch, proved), origin: Origin::Open });
    }
    let (best, mut value) = (&candidates[0], candidates[0].height.clone());
    let level: Vec<_> =
        candidates.iter().filter(|other| other.height.bounds.meets(best.height.bounds)).collect();
    let speck = SPECK * (high.value - low.value);
    let reach = level.iter().fold(best.place.bounds, |reach, other| reach.hull(other.place.bounds));
    let place = match level
        .iter()
        .all(|other| other.origin != Origin::Open && other.place.bounds.meets(best.place.bounds))
    {
        true => Some(best.place.clone()),
        false => (reach.width() <= speck)
            .then(|| Number { value: best.place.value, ..Number::within(reach, best.place.proved) }),
    };
    let is_apart =
        |other: &&&Candidate| other.origin == Origin::Open || !other.place.bounds.meets(best.place.bounds);
    for rival in level
        .iter()
        .filter(is_apart)
        .filter(|rival| rival.height.exact.is_none() || rival.height.exact != best.height.exact)
    {
        value = Number::within(value.bounds.hull(rival.height.bounds), value.proved && rival.height.proved);
    }
    let (value, place) = (evaluator.keep(value), place.map(|place| evaluator.keep(place)));
    // Where two candidates meet, or at a corner, only differences can tell how the maximum moves.
    if let (Some(place), 1) = (place, level.len()) {
        match best.origin {
            Origin::End(end) => evaluator.explain(&[place], Rule::Formula(end)),
            Origin::Zero(equation) => evaluator.explain_as_zero(&[place], &[equation], &[x]),
            Origin::Open => {}
        }
        if kinks(formula).iter().all(|&kink| best.origin != Origin::Zero(kink)) {
            evaluator.explain(&[value], Rule::Formula(formula.at(x, place)));
        }
    }
    record(value, place)
}
