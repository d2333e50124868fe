//! The functions of the query language that find cycles and bifurcations.

use super::functions::{Binding, Call};
use super::{Answer, Evaluator, Failure, Value};
use crate::dynamics::cycles::{Census, Enclosure, Found, Summary};
use crate::dynamics::diagram::{Branching, Family, Kind, Options, Point, is_weak_focus};
use crate::dynamics::effort::Effort;
use crate::dynamics::plane::Survey;
use crate::expr::{Arithmetic, Expr, Function, Symbol};
use crate::model::System;
use crate::numerics::Number;
use crate::results::Evidence;
use crate::source::Span;
use crate::warning::{Doubt, Warning};

pub(super) type Fields = Vec<(String, Value)>;

/// Why a criticality is not known.
pub(super) const OPEN_HOPF: &str = "the first Lyapunov coefficient cannot be told from zero";
pub(super) const OPEN_CYCLE: &str = "the cubic coefficient does not tell what is born";

/// `yes` and `no` as two fields, of which neither can be used if the answer is not known.
pub(super) fn either(answer: Option<bool>, [yes, no]: [&str; 2], doubt: &str) -> Fields {
    let field = |wanted: bool| {
        answer.map_or_else(|| Value::Unsettled(doubt.to_owned()), |answer| Value::Truth(answer == wanted))
    };
    vec![(yes.to_owned(), field(true)), (no.to_owned(), field(false))]
}

/// The reason for which a warning leaves the answer of this call open.
pub(super) fn doubt(warning: &Warning, place: &Span) -> String {
    format!("in `{}`: {warning}", place.text())
}

/// Around a centre all orbits are closed, or some are, and no search can tell which.
pub(super) fn require_no_centre(system: &System, census: &Census, place: &Span) -> Answer<()> {
    if census.has_neutral_orbit
        || !census.possible_centres.iter().all(|point| is_weak_focus(&system.reduced(), point))
    {
        return Err(Failure::Unsettled(format!(
            "in `{}` orbits may be closed around a centre, or too nearly closed to be counted",
            place.text()
        )));
    }
    Ok(())
}

impl Evaluator<'_> {
    pub(super) fn field(&mut self, name: &str, number: &Number) -> (String, Value) {
        (name.to_owned(), Value::Scalar(self.keep(number.clone())))
    }

    pub(super) fn cycle_fields(&mut self, cycle: &Summary) -> Fields {
        let variables = self.model.variables.clone();
        let mut fields = vec![self.field("period", &cycle.period)];
        for (name, state) in [("min", &cycle.least), ("max", &cycle.greatest)] {
            fields.push((name.to_owned(), Value::record(self.point_record(&variables, state))));
        }
        let multipliers = cycle.multipliers.iter().map(|multiplier| {
            let [re, im] = multiplier.parts();
            Value::record([self.field("re", &re), self.field("im", &im)])
        });
        fields.push(("multipliers".to_owned(), Value::list(multipliers)));
        fields
    }

    fn special_point(&mut self, family: &Family, point: &Point) -> Value {
        let mut fields = point
            .cycle
            .as_ref()
            .filter(|_| point.kind < Kind::Homoclinic)
            .map(|cycle| self.cycle_fields(cycle))
            .unwrap_or_default();
        if let Some(is_supercritical) = point.supercriticality() {
            let doubt = if point.hopf.is_some() { OPEN_HOPF } else { OPEN_CYCLE };
            fields.extend(either(is_supercritical, ["supercritical", "subcritical"], doubt));
        }
        if let Some(hopf) = &point.hopf {
            fields.extend([
                self.field("lyapunov", &hopf.lyapunov),
                self.field("frequency", &Number::estimate(hopf.frequency, 1e-9 * hopf.frequency)),
            ]);
        }
        fields.push(("kind".to_owned(), Value::Text(point.kind.name().to_owned())));
        let branching = point.branching.map_or("", Branching::name);
        fields.push(("branching".to_owned(), Value::Text(branching.to_owned())));
        fields.push(("smooth".to_owned(), Value::Truth(point.is_smooth)));
        fields.push(self.field(family.parameter.name(), &point.parameter));
        fields.extend(self.point_record(&family.system.variables, &point.state));
        Value::record(fields)
    }
}

pub(super) fn cycles(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let system = evaluator.level_system(&[], call.place)?;
    system
        .require_autonomous()
        .and(system.require_flow("a search for cycles"))
        .map_err(|error| error.at(call.place))?;
    let bindings = call.bindings_of(evaluator, 0, "variable", &system.variables)?;
    let (ranges, hint) = (evaluator.search_box(&bindings, call)?, evaluator.hint());
    let census = evaluator.context.memory.cycles(&system, &ranges, hint.as_deref());
    let inside: Vec<_> = census.found.iter().filter(|cycle| cycle.enters(&ranges)).collect();
    if evaluator.context.proves_cycles {
        return proved_cycles(evaluator, &system, inside, call.place);
    }
    if census.is_incomplete {
        return Err(Failure::Unsettled(format!(
            "`{}` has missed a cycle that the others imply",
            call.place.text()
        )));
    }
    require_no_centre(&system, &census, call.place)?;
    evaluator.rely_on_search();
    Ok(Value::list(inside.into_iter().map(|cycle| {
        let stability = either(
            cycle.summary.stable(),
            ["stable", "unstable"],
            "a multiplier of the cycle cannot be told from 1",
        );
        Value::record(evaluator.cycle_fields(&cycle.summary).into_iter().chain(stability))
    })))
}

/// Each exists and differs from the others, but there may be more.
fn proved_cycles(
    evaluator: &mut Evaluator,
    system: &System,
    cycles: Vec<&Found>,
    place: &Span,
) -> Answer<Value> {
    let (mut proofs, mut records) = (Vec::<Enclosure>::new(), Vec::new());
    let is_exact = system.rates.iter().all(|&rate| system.numbers.all_proved(rate));
    for cycle in cycles {
        let proof = evaluator
            .context
            .memory
            .proof(system, cycle)
            .map_err(|obstacle| Failure::Unsettled(obstacle.reason().into()))?;
        if proofs
            .iter()
            .any(|other| other.period.meets(proof.period) && other.log_multiplier.meets(proof.log_multiplier))
        {
            return Err(Failure::Unsettled(
                "two cycles cannot be told apart by their periods and multipliers".into(),
            ));
        }
        evaluator.weaken(if is_exact { Evidence::Proved } else { Evidence::Computed });
        let multiplier = Some(proof.log_multiplier.apply(Function::Exp)).filter(|bounds| bounds.is_bounded());
        let multiplier = multiplier.map(|bounds| {
            Value::record([
                evaluator.field("re", &Number::within(bounds, true)),
                ("im".to_owned(), Value::Scalar(Expr::integer(0))),
            ])
        });
        let mut fields = evaluator.cycle_fields(&cycle.summary);
        fields.push(evaluator.field("period", &Number::within(proof.period, true)));
        fields.extend(multiplier.map(|own| ("multipliers".to_owned(), Value::list([own]))));
        fields.extend(either(Some(proof.log_multiplier.high < 0.0), ["stable", "unstable"], ""));
        proofs.push(proof);
        records.push(Value::record(fields));
    }
    evaluator.may_leap = true;
    Ok(Value::Part(
        Value::list(records).into(),
        format!("`{}` is not proved to hold all cycles", place.text()),
    ))
}

pub(super) fn periodic(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let (([period], _), system) = (call.leading()?, evaluator.level_system(&[], call.place)?);
    let (period, bindings) =
        (evaluator.number(period)?, call.bindings_of(evaluator, 1, "variable", &system.variables)?);
    let ranges = evaluator.search_box(&bindings, call)?;
    let all = evaluator
        .context
        .memory
        .responses(&system, &period, &ranges)
        .map_err(|error| error.at(call.place))?;
    if let Some(warning) = all.warning() {
        return Err(Failure::Unsettled(doubt(&warning, call.place)));
    }
    evaluator.rely_on_search();
    Ok(Value::list(all.found.iter().map(|response| {
        let stability =
            either(response.summary.stable(), ["stable", "unstable"], "a multiplier cannot be told from 1");
        let start = evaluator.point_record(&system.variables, &response.summary.crest);
        Value::record(evaluator.cycle_fields(&response.summary).into_iter().chain(stability).chain(start))
    })))
}

/// A list for each kind of special point. A list that a warning bears on is unsettled.
pub(super) fn bifurcations(evaluator: &mut Evaluator, call: &Call) -> Answer<Value> {
    let (variables, switch) = (evaluator.variables(call.place)?, Symbol::new("cycles"));
    // With a range, these two are parameters of the same name, as a harvest's effort may be.
    let (names, [period, effort]) =
        ([&variables[..], &evaluator.valued_names()].concat(), ["period", "effort"].map(Symbol::new));
    let valid = [&names[..], &[switch, period, effort]].concat();
    let bindings = call.bindings_of(evaluator, 0, "variable or parameter", &valid)?;
    let with_cycles = bindings
        .iter()
        .find(|binding| binding.name == switch)
        .map_or(Ok(true), |binding| binding.value.truth(call.place))?;
    let is_option = |binding: &Binding| {
        [period, effort].contains(&binding.name)
            && !variables.contains(&binding.name)
            && matches!(binding.value, Value::Scalar(_))
    };
    let varied: Vec<_> = bindings
        .iter()
        .filter(|binding| binding.name != switch && !variables.contains(&binding.name) && !is_option(binding))
        .collect();
    let parameters: Vec<_> = varied.iter().map(|binding| binding.name).collect();
    let varied = varied.iter().map(|binding| evaluator.range_in(binding, call)).collect::<Answer<_>>()?;
    let ranges = [evaluator.search_box(&bindings, call)?, varied].concat();
    let (system, hint) = (evaluator.level_system(&parameters, call.place)?, evaluator.hint());
    let mut options = Options::default();
    for binding in bindings.iter().filter(|binding| binding.spelled.is_some() && is_option(binding)) {
        let value = binding.value.scalar(call.place)?;
        if binding.name == period {
            options.period = Some(evaluator.closed(value, &parameters, call.place)?);
        } else {
            options.effort = Effort::new(evaluator.number_of(value, call.place)?.value)
                .map_err(|error| error.at(call.place))?;
        }
    }
    let system = System { numbers: evaluator.numbers.clone(), ..system };
    if !with_cycles {
        system.require_autonomous().map_err(|error| error.at(call.place))?;
    }
    let family = match parameters[..] {
        [parameter] => Family::with(system, parameter, ranges, hint, options),
        [first, second] => {
            let survey = Survey::new(system, [first, second], ranges, hint, options)
                .map_err(|error| error.at(call.place))?;
            return evaluator.plane_record(&survey, with_cycles, call.place);
        }
        _ => return Err(call.misuse()),
    };
    let family = family.map_err(|error| error.at(call.place))?;
    let diagram = evaluator.context.memory.diagram(&family, with_cycles);
    let unless_in_doubt = |kind: Kind, list: Value| {
        let goes_on = diagram.warnings.iter().find(|warning| match warning.kind {
            Doubt::FurtherDoublings => kind == Kind::PeriodDoubling,
            Doubt::Wandering | Doubt::Accumulation => matches!(kind, Kind::PeriodDoubling | Kind::CycleFold),
            _ => false,
        });
        match (diagram.doubt_about(kind), goes_on) {
            (Some(warning), _) => Value::Unsettled(doubt(warning, call.place)),
            (None, Some(warning)) => Value::Beginning(list.into(), doubt(warning, call.place)),
            (None, None) => list,
        }
    };
    evaluator.rely_on_search();
    let kinds =
        Kind::ALL.into_iter().filter(|&kind| with_cycles || kind <= Kind::Hopf || family.system.is_map);
    let cascades = diagram.cascades.iter().map(|cascade| {
        Value::record([
            evaluator.field("feigenbaum", &cascade.feigenbaum),
            evaluator.field("accumulation", &cascade.accumulation),
        ])
    });
    // A cascade rests on the fixed points alone, whatever becomes of the windows beyond it.
    let about_cascades = diagram.warnings.iter().find(|warning| warning.kind == Doubt::NoDoubledOrbit);
    let as_a_cascade = |list: Value| {
        diagram
            .doubt_about(Kind::Fold)
            .or(about_cascades)
            .map_or(list, |warning| Value::Unsettled(doubt(warning, call.place)))
    };
    let cascades = Some(("cascade".to_owned(), as_a_cascade(Value::list(cascades))))
        .filter(|_| with_cycles && family.system.is_map);
    let all: Vec<_> = diagram.points.iter().map(|point| evaluator.special_point(&family, point)).collect();
    let lists = kinds.map(|kind| {
        // Beside a cascade, the doublings in windows are left to `points`, so that an index counts its own.
        let is_cascade = kind == Kind::PeriodDoubling && !diagram.cascades.is_empty();
        let descends = |point: &Point| {
            point
                .cycle
                .as_ref()
                .is_some_and(|own| own.period.value == f64::from(1 << point.doublings.min(30)))
        };
        let points = diagram
            .points
            .iter()
            .zip(&all)
            .filter(|(point, _)| point.kind == kind && (!is_cascade || descends(point)))
            .map(|(_, record)| record.clone());
        let list = Value::list(points);
        (
            kind.name().replace('-', "_"),
            if is_cascade { as_a_cascade(list) } else { unless_in_doubt(kind, list) },
        )
    });
    Ok(Value::record(
        lists
            .chain(cascades)
            .chain([("points".to_owned(), unless_in_doubt(Kind::PeriodDoubling, Value::list(all.clone())))]),
    ))
}
