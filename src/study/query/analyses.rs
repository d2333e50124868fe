//! The functions of the query language that run a numerical analysis.

use super::functions::{Binding, Call};
use super::{Answer, Evaluator, Failure, Value};
use crate::dynamics::equilibria::{self, Equilibrium};
use crate::dynamics::flow::{Accuracy, Flow, Outcome};
use crate::expr::{Expr, Symbol};
use crate::model::System;
use crate::numerics::zeros::{Cell, Problem};
use crate::numerics::{Interval, Number};
use crate::results::Evidence;
use crate::source::Span;

type Ranges = Vec<[Number; 2]>;

impl Evaluator<'_> {
    /// The model's equations, with values for all parameters but those in `free`.
    pub fn system(&self, free: &[Symbol], place: &Span) -> Answer<System> {
        let variables = self.variables(place)?;
        let unknowns = [&variables, free, &[Symbol::time()]].concat();
        let rates = self
            .model
            .rates
            .iter()
            .map(|&rate| self.closed(rate, &unknowns, place))
            .collect::<Answer<_>>()?;
        Ok(System::new(&self.model, rates, &self.numbers))
    }

    pub fn range(&self, name: Symbol, ends: [Expr; 2], place: &Span) -> Answer<[Number; 2]> {
        let ends = [self.closed(ends[0], &[], place)?, self.closed(ends[1], &[], place)?];
        Ok(self.model.ends(name, ends, &self.numbers).map_err(|error| error.at(place))?)
    }

    pub(super) fn range_in(&self, binding: &Binding, call: &Call) -> Answer<[Number; 2]> {
        let ends = binding.value.scalars(call.place)?.try_into().map_err(|_| call.misuse())?;
        self.range(binding.name, ends, call.place)
    }

    /// The range of each variable: that of a binding, or else the model's.
    pub(super) fn search_box(&self, bindings: &[Binding], call: &Call) -> Answer<Ranges> {
        self.model.require_searchable().map_err(|error| error.at(call.place))?;
        let range = |&x: &Symbol| match (
            bindings.iter().find(|binding| binding.name == x),
            self.model.ranges.get(&x),
        ) {
            (Some(binding), _) => self.range_in(binding, call),
            (None, Some(&ends)) => self.range(x, ends, call.place),
            (None, None) => Err(call
                .place
                .error(format!("`{x}` has no range"))
                .help(format!("pass `{x} = [low, high]`, or give the model a `box`"))
                .into()),
        };
        self.model.variables.iter().map(range).collect()
    }

    pub(super) fn point_record(&mut self, names: &[Symbol], point: &[Number]) -> Vec<(String, Value)> {
        names
            .iter()
            .zip(point)
            .map(|(name, x)| (name.to_string(), Value::Scalar(self.keep(x.clone()))))
            .collect()
    }

    /// A search that is complete but for specks around its multiple zeros still counts, as computed.
    fn accept_search(&mut self, gap: Option<Cell>, unresolved: &[Cell], place: &Span) -> Answer<()> {
        if let Some(cell) = gap {
            let sides: Vec<_> =
                cell.iter().map(|side| format!("[{:.6e}, {:.6e}]", side.low, side.high)).collect();
            return Err(Failure::Unsettled(format!(
                "`{}` left {} unresolved",
                place.text(),
                sides.join(" × ")
            )));
        }
        if !unresolved.is_empty() || !self.numbers.0.values().all(|number| number.proved) {
            self.weaken(Evidence::Computed);
        }
        Ok(())
    }

    fn zeros(
        &mut self,
        equations: &[Expr],
        unknowns: &[Symbol],
        ranges: &[[Number; 2]],
        place: &Span,
    ) -> Answer<Vec<Vec<Number>>> {
        let equations: Vec<_> =
            equations.iter().map(|&f| self.closed(f, unknowns, place)).collect::<Answer<_>>()?;
        let problem = Problem { equations: &equations, unknowns, numbers: &self.numbers, ranges };
        let zeros = problem.solve();
        self.accept_search(problem.gap(&zeros), &zeros.unresolved, place)?;
        Ok(zeros.found.into_iter().map(|zero| zero.point).collect())
    }

    /// The unknowns and ranges of a call, and its first argument as functions of them.
    fn functions_on_box(&mut self, call: &Call) -> Answer<(Vec<Expr>, Vec<Symbol>, Ranges)> {
        let ([expressions], _) = call.leading()?;
        let bindings = call.bindings(self, 1)?;
        let unknowns: Vec<_> = bindings.iter().map(|binding| binding.name).collect();
        let ranges = bindings.iter().map(|binding| self.range_in(binding, call)).collect::<Answer<_>>()?;
        let functions = self.introducing(&unknowns, expressions)?.scalars(&expressions.span)?;
        if functions.len() != unknowns.len() || functions.is_empty() {
            return Err(call.misuse());
        }
        Ok((functions, unknowns, ranges))
    }

    fn equilibrium_record(&mut self, equilibrium: &Equilibrium) -> Value {
        if !equilibrium.kind_proved {
            self.weaken(Evidence::Computed);
        }
        let doubt = format!("the stability of the equilibrium at {:?} is not settled", equilibrium.values());
        let stability = super::branches::either(equilibrium.stable, ["stable", "unstable"], &doubt);
        let eigenvalues = equilibrium.eigenvalues.iter().map(|eigenvalue| {
            let mut part =
                |bounds: Interval| Value::Scalar(self.keep(Number::within(bounds, eigenvalue.proved)));
            Value::record([("re", part(eigenvalue.re)), ("im", part(eigenvalue.im))])
        });
        let properties = [
            ("eigenvalues", Value::list(eigenvalues)),
            ("hyperbolic", Value::Truth(equilibrium.is_hyperbolic(self.model.is_map))),
            ("kind", Value::Text(equilibrium.kind.name().to_owned())),
        ];
        let state = self.point_record(&self.model.variables.clone(), &equilibrium.state);
        Value::record(
            properties
                .map(|(name, value)| (name.to_owned(), value))
                .into_iter()
                .chain(stability)
                .chain(self.shape_fields(equilibrium))
                .chain(state),
        )
    }
}

/// Numbers for one unknown, and records for several.
pub(super) fn roots(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let (equations, unknowns, ranges) = evaluator.functions_on_box(call)?;
    let zeros = evaluator.zeros(&equations, &unknowns, &ranges, call.place)?;
    Ok(Value::list(zeros.iter().map(|point| match &point[..] {
        [x] => Value::Scalar(evaluator.keep(x.clone())),
        _ => Value::record(evaluator.point_record(&unknowns, point)),
    })))
}

/// The best of the ends and of all points where the derivative vanishes or changes its formula.
pub(super) fn maximum(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let (functions, unknowns, ranges) = evaluator.functions_on_box(call)?;
    let (&[function], &[x]) = (&functions[..], &unknowns[..]) else { return Err(call.misuse()) };
    let function = evaluator.closed(function, &unknowns, call.place)?;
    let unsettled = |reason: &str| Failure::Unsettled(format!("in `{}` {reason}", call.place.text()));
    let [low, high] = ranges[0].clone();
    let mut bounds = evaluator.numbers.interval_tape(&[function], &unknowns);
    let mut pending = vec![(Interval::new(low.value, high.value), 0)];
    while let Some((part, depth)) = pending.pop() {
        match bounds.run(&[part])[0] {
            value if value.regular => {}
            _ if depth == 30 => return Err(unsettled("the function is not continuous throughout")),
            _ => pending.extend(
                [Interval::new(part.low, part.middle()), Interval::new(part.middle(), part.high)]
                    .map(|half| (half, depth + 1)),
            ),
        }
    }
    let mut candidates = vec![low, high];
    let slope = function.derivative(x);
    for equation in [slope].into_iter().chain(slope.switches()) {
        candidates.extend(evaluator.zeros(&[equation], &unknowns, &ranges, call.place)?.concat());
    }
    let height = |x: Number| {
        Some((evaluator.numbers.with(&unknowns, std::slice::from_ref(&x)).evaluate(function)?, x))
    };
    let mut heights: Vec<_> = candidates
        .into_iter()
        .map(height)
        .collect::<Option<_>>()
        .ok_or_else(|| unsettled("a value is not finite"))?;
    heights.sort_by(|a, b| b.0.value.total_cmp(&a.0.value));
    let (mut value, place) = heights[0].clone();
    let rivals: Vec<_> = heights
        .iter()
        .filter(|(other, at)| other.bounds.meets(heights[0].0.bounds) && !at.bounds.meets(place.bounds))
        .collect();
    for (rival, _) in
        rivals.iter().filter(|(rival, _)| rival.exact.is_none() || rival.exact != heights[0].0.exact)
    {
        value = Number::within(value.bounds.hull(rival.bounds), value.proved && rival.proved);
    }
    let place = match rivals[..] {
        [] => Value::Scalar(evaluator.keep(place)),
        _ => Value::Unsettled(format!("in `{}` the maximum is reached at several points", call.place.text())),
    };
    Ok(Value::record([("value", Value::Scalar(evaluator.keep(value))), (x.name(), place)]))
}

pub(super) fn equilibria(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let system = evaluator.system(&[], call.place)?;
    system.require_autonomous().map_err(|error| error.at(call.place))?;
    let bindings = call.bindings_of(evaluator, 0, "variable", &system.variables)?;
    let ranges = evaluator.search_box(&bindings, call)?;
    let all = equilibria::find(&system, &ranges);
    evaluator.accept_search(all.gap, &all.unresolved, call.place)?;
    Ok(Value::list(all.found.iter().map(|equilibrium| evaluator.equilibrium_record(equilibrium))))
}

/// The error is estimated from a second run with a tolerance 100 times looser, whose start is moved by
/// its own error.
pub(super) fn flow(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let system = evaluator.system(&[], call.place)?;
    system.require_flow("`flow`").map_err(|error| error.at(call.place))?;
    let names = system.variables_and_time();
    let bindings = call.bindings_of(evaluator, 0, "variable", &names)?;
    let mut numbers = Vec::new();
    for name in &names {
        let given = bindings
            .iter()
            .find(|binding| binding.name == *name)
            .map(|binding| binding.value.scalars(call.place));
        let values = given
            .or_else(|| Some(Ok(vec![*evaluator.model.initial.get(name)?])))
            .ok_or_else(|| call.misuse())??;
        match values[..] {
            [to] if *name == Symbol::time() => numbers.extend([Expr::integer(0), to]),
            [_, _] if *name == Symbol::time() => numbers.extend(values),
            [start] => numbers.push(start),
            _ => return Err(call.misuse()),
        }
    }
    let numbers: Vec<_> =
        numbers.into_iter().map(|expr| evaluator.number_of(expr, call.place)).collect::<Answer<_>>()?;
    let (start, times) = numbers.split_at(system.variables.len());
    let run = |relative: f64, shift: f64| {
        let start: Vec<_> = start.iter().map(|x| x.value + shift * x.error()).collect();
        Flow::new(&system, Accuracy { relative, ..Accuracy::default() }).run_unobserved(
            &start,
            [times[0].value, times[1].value],
            None,
        )
    };
    let (fine, coarse) = (run(1e-12, 0.0), run(1e-10, 1.0));
    if fine.outcome != coarse.outcome || fine.outcome == Outcome::TooManySteps {
        return Err(Failure::Unsettled(format!(
            "in `{}` the solution {}",
            call.place.text(),
            coarse.outcome.description()
        )));
    }
    evaluator.weaken(Evidence::Computed);
    let estimate =
        |fine: f64, coarse: f64| Number::estimate(fine, (fine - coarse).abs() + 1e-11 * fine.abs());
    let state: Vec<_> = fine.state.iter().zip(&coarse.state).map(|(&a, &b)| estimate(a, b)).collect();
    let mut fields = vec![("outcome".to_owned(), Value::Text(fine.outcome.name().to_owned()))];
    fields.extend(evaluator.point_record(&names, &[state, vec![estimate(fine.time, coarse.time)]].concat()));
    if fine.outcome != Outcome::Reached {
        let reason = format!(
            "in `{}` the solution {} at t = {}",
            call.place.text(),
            fine.outcome.description(),
            fine.time
        );
        fields[1..names.len()].iter_mut().for_each(|(_, value)| *value = Value::Unsettled(reason.clone()));
    }
    Ok(Value::record(fields))
}
