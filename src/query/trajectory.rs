//! The query function `flow`, and the derivatives of its results.

use super::functions::Call;
use super::rule::{Rule, Trajectory};
use super::scope::hidden;
use super::{Answer, Evaluator, Failure, Value};
use crate::dynamics::flow::{Outcome, final_state};
use crate::expr::{Expr, Symbol};
use crate::model::System;
use crate::numerics::Number;
use crate::results::Evidence;
use crate::source::Span;

fn variable(index: usize) -> Symbol {
    hidden('x', index)
}

fn clock() -> Symbol {
    hidden('t', 0)
}

impl Trajectory {
    pub fn map(&self, change: impl Fn(Expr) -> Expr) -> Self {
        let all = |exprs: &[Expr]| exprs.iter().map(|&expr| change(expr)).collect();
        let defaults = self.defaults.iter().map(|name| name.map(&change)).collect();
        Self { rates: all(&self.rates), starts: all(&self.starts), times: self.times.map(&change), defaults }
    }

    /// The rates at this state and time. They have no value at a jump.
    fn rates_at(&self, state: &[Expr], time: Expr) -> Vec<Expr> {
        let value = |symbol| (0..state.len()).find(|&i| variable(i) == symbol).map(|i| state[i]);
        self.rates
            .iter()
            .map(|rate| rate.unless_it_jumps_in(clock()).at(clock(), time).substitute(value))
            .collect()
    }
}

/// How a trajectory ends, with its state or why that is not known.
struct End {
    outcome: Outcome,
    time: Number,
    state: Result<Vec<Expr>, String>,
}

impl Evaluator<'_> {
    fn follow(&mut self, trajectory: Trajectory, place: &Span) -> Answer<End> {
        let mut rates = Vec::new();
        for &rate in &trajectory.rates {
            rates.push(self.closed(rate, &[], place)?.at(clock(), Symbol::time().expr()));
        }
        let start: Vec<_> =
            trajectory.starts.iter().map(|&x| self.number_of(x, place)).collect::<Answer<_>>()?;
        let times =
            [self.number_of(trajectory.times[0], place)?, self.number_of(trajectory.times[1], place)?];
        self.has_integrated = true;
        let variables = (0..rates.len()).map(variable).collect();
        let system = System { variables, ..System::new(&self.model, rates, &self.numbers) };
        let failure = |what: &str| format!("in `{}` the solution {what}", place.text());
        let lost = || failure("is lost, since its errors grow as large as itself");
        let found = final_state(&system, &start, &times, self.courses.iter().map(AsRef::as_ref))
            .ok_or_else(|| Failure::Unsettled(lost()))?;
        if found.outcome == Outcome::TooManySteps {
            return Err(Failure::Unsettled(failure(found.outcome.description())));
        }
        self.weaken(Evidence::Computed);
        self.may_leap |= system
            .rates
            .iter()
            .flat_map(|rate| rate.jumps())
            .any(|test| system.variables.iter().any(|&x| test.depends_on(x)));
        let until = self.closed(trajectory.times[1], &[], place)?;
        self.note_landmarks(until, &found.times, found.course);
        let state = match (found.outcome, found.state) {
            (Outcome::Reached, Some(state)) => {
                let state: Vec<_> = state.into_iter().map(|x| self.keep(x)).collect();
                let numbers = state.iter().filter_map(|x| x.as_symbol()).collect();
                self.explain(&state, Rule::End { trajectory, numbers });
                Ok(state)
            }
            (Outcome::Reached, None) => Err(lost()),
            (outcome, _) => Err(failure(&format!("{} at t = {}", outcome.description(), found.time.value))),
        };
        Ok(End { outcome: found.outcome, time: found.time, state })
    }

    /// The derivatives of the `end` of a trajectory. None if a jump of its equations moves, which the variational
    /// equations do not see.
    pub(super) fn sensitivities(
        &mut self,
        trajectory: &Trajectory,
        end: &[Symbol],
        by: Symbol,
        place: &Span,
    ) -> Answer<Option<Vec<Expr>>> {
        let (own, n) = (trajectory.map(|expr| self.exposed(expr, &[by])), end.len());
        let Some(motion) =
            self.motion(&[&own.rates[..], &own.starts, &own.times].concat(), by, &[], place)?
        else {
            return Ok(None);
        };
        let slope = |expr: Expr| expr.two_sided_derivative(&|symbol| motion.of(symbol));
        let variation = |expr: Expr| {
            let of_state = |symbol| (0..n).find(|&i| variable(i) == symbol).map(|i| variable(n + i).expr());
            expr.derivative_along(|symbol| of_state(symbol).unwrap_or(motion.of(symbol)))
        };
        let ([from, until], at_first) = (own.times.map(slope), own.rates_at(&own.starts, own.times[0]));
        let first = |i: usize| {
            slope(own.starts[i]) + own.defaults[i].map_or(Expr::integer(0), slope) - at_first[i].times(from)
        };
        let starts: Vec<_> = (0..n).map(first).collect();
        let is_driven =
            own.rates.iter().flat_map(|rate| rate.symbols()).any(|symbol| !motion.of(symbol).is_zero());
        let mut slopes = vec![Expr::integer(0); n];
        if is_driven || !starts.iter().all(|start| start.is_zero()) {
            if own.rates.iter().flat_map(|rate| rate.jumps()).any(|test| !variation(test).is_zero()) {
                return Ok(None);
            }
            let varied = Trajectory {
                rates: own
                    .rates
                    .iter()
                    .copied()
                    .chain(own.rates.iter().map(|&rate| variation(rate)))
                    .collect(),
                starts: [own.starts.clone(), starts].concat(),
                defaults: [own.defaults.clone(), vec![None; n]].concat(),
                times: own.times,
            };
            self.scope
                .note(own.defaults.iter().flatten().flat_map(|name| name.symbols()).map(|name| (name, true)));
            slopes = self.follow(varied, place)?.state.map_err(Failure::Unsettled)?.split_off(n);
        }
        let at_last = own.rates_at(&end.iter().map(|x| x.expr()).collect::<Vec<_>>(), own.times[1]);
        Ok(Some(slopes.into_iter().zip(at_last).map(|(slope, rate)| slope + rate.times(until)).collect()))
    }
}

/// A start or an end time that is not given is the value of that name, or else the model's initial value.
pub(super) fn flow(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let variables = evaluator.variables(call.place)?;
    if evaluator.model.is_map {
        return Err(call.place.error("`flow` needs differential equations, and this model is a map").into());
    }
    let names = [&variables[..], &[Symbol::time()]].concat();
    let bindings = call.bindings_of(evaluator, 0, "variable", &names)?;
    let (mut values, mut defaults) = (Vec::new(), Vec::new());
    for &name in &names {
        let given = bindings.iter().find(|binding| binding.name == name);
        defaults.push((given.is_none() && !evaluator.has_value(name)).then(|| name.expr()));
        let own = match given {
            Some(binding) => binding.value.scalars(call.place)?,
            None => Vec::from_iter(evaluator.default_start(name)),
        };
        match own[..] {
            [to] if name == Symbol::time() => values.extend([Expr::integer(0), to]),
            [_, _] if name == Symbol::time() => values.extend(own),
            [start] => values.push(start),
            _ => return Err(call.misuse()),
        }
    }
    let n = variables.len();
    let hiding = names.iter().copied().zip((0..n).map(variable).chain([clock()]).map(Symbol::expr)).collect();
    let trajectory = Trajectory {
        rates: evaluator
            .model
            .rates
            .iter()
            .map(|rate| evaluator.substituted(rate.regularised(), &hiding))
            .collect(),
        starts: values[..n].to_vec(),
        times: [values[n], values[n + 1]],
        defaults: defaults[..n].to_vec(),
    };
    let End { outcome, time, state } = evaluator.follow(trajectory, call.place)?;
    let time = evaluator.keep(time);
    if outcome == Outcome::Reached {
        evaluator.explain(&[time], Rule::Formula(values[n + 1]));
    }
    let field = |i: usize| {
        state.as_ref().map_or_else(|why| Value::Unsettled(why.clone()), |state| Value::Scalar(state[i]))
    };
    let fields = variables.iter().enumerate().map(|(i, x)| (x.name(), field(i)));
    let outcome = ("outcome", Value::Text(outcome.name().to_owned()));
    Ok(Value::record([outcome].into_iter().chain(fields).chain([("t", Value::Scalar(time))])))
}
