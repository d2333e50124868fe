//! Whether one statement holds, and on what evidence.

use indexmap::IndexMap;

use super::read::{Case, Statement};
use super::region;
use crate::expr::{Expr, Form, Function, Relation, Symbol, Syntax, rational};
use crate::results::{Counterexample, Evidence, Quantity};
use crate::source::{Result, Span, unknown_name};
use crate::study::Study;
use crate::study::query::{Answer, Evaluator, Failure};

pub(crate) const SAMPLES: usize = 200;
/// A proof is also tried at this many points, which shows that its region is not empty.
const SAMPLES_BESIDE_A_PROOF: usize = 12;
/// Points are drawn until enough satisfy `given`, but no more than this many times as many.
const DRAWS_PER_SAMPLE: usize = 50;

pub(super) type Parameters = IndexMap<String, Quantity>;

pub(super) enum Finding {
    Holds { evidence: Evidence, samples: usize },
    Fails { evidence: Evidence, counterexample: Counterexample },
    Unsettled(String),
}

impl Finding {
    /// Both together. A failure outweighs a doubt.
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Holds { evidence: a, samples: m }, Self::Holds { evidence: b, samples: n }) => {
                Self::Holds { evidence: a.max(b), samples: m + n }
            }
            (failure @ Self::Fails { .. }, _) | (_, failure @ Self::Fails { .. }) => failure,
            (doubt @ Self::Unsettled(_), _) | (_, doubt) => doubt,
        }
    }
}

const NOTHING_TO_CHECK: Finding = Finding::Holds { evidence: Evidence::Proved, samples: 0 };

impl Statement {
    /// Every condition is evaluated even after one has failed, so that mistakes in them come to light.
    /// `fixed` gets the parameters that each case holds fixed.
    pub fn check(&self, study: &Study, fixed: &mut Vec<Parameters>) -> Result<Finding> {
        let mut finding = NOTHING_TO_CHECK;
        if let (Some(value), Some(printed)) = (&self.value, &self.printed) {
            let mut evaluator = self.evaluator(study, &self.common)?;
            let agrees = agrees_with_printed(&mut evaluator, value, printed);
            evaluator.failed_sides = None;
            finding = conclude(agrees, &evaluator, &value.span)?;
        }
        self.cases.iter().try_fold(finding, |finding, case| {
            let mut own = None;
            let finding = finding.and(self.check_case(study, case, &mut own)?);
            fixed.extend(own);
            Ok(finding)
        })
    }

    /// An evaluator with the case's `set` applied, and with the names of its region still without values.
    pub fn evaluator<'a>(&'a self, study: &'a Study, case: &'a Case) -> Result<Evaluator<'a>> {
        let (_, model) = study.model(case.model.as_ref())?;
        let mut evaluator = Evaluator::new(study, model, &case.definitions, self.formula_items());
        for range in &case.region {
            evaluator
                .set_ranging(&range.name, None, None)
                .map_err(|failure| failure.into_error(&range.name))?;
        }
        for (name, value) in &case.set {
            // A new name that nothing uses is a slip for one that would silently keep its old value.
            if !evaluator.is_symbol(Symbol::new(name.text())) && !self.mentions(study, name.text()) {
                return Err(unknown_name("name", name.text(), evaluator.names()).at(name));
            }
            let set = evaluator.scalar(value).and_then(|value| evaluator.set(name, value));
            set.map_err(|failure| failure.into_error(&value.span))?;
        }
        Ok(evaluator)
    }

    /// Whether `name` occurs in any expression that the statement may evaluate.
    fn mentions(&self, study: &Study, name: &str) -> bool {
        let own = self
            .value
            .iter()
            .chain(self.show.values())
            .chain(self.formula_items().iter().map(|item| &item.value));
        let in_cases = self.cases.iter().chain([&self.common]).flat_map(|case| {
            let ends = case.region.iter().flat_map(|range| range.low.iter().chain(&range.high));
            let set = case.set.iter().map(|(_, value)| value);
            case.holds.iter().chain(&case.given).chain(case.definitions.values()).chain(set).chain(ends)
        });
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        own.chain(in_cases)
            .chain(study.definitions.values())
            .any(|syntax| syntax.span.text().split(|c| !is_word(c)).any(|word| word == name))
    }

    fn check_case(&self, study: &Study, case: &Case, fixed: &mut Option<Parameters>) -> Result<Finding> {
        let start = self.evaluator(study, case)?;
        if case.region.is_empty() {
            if let Some(given) = case.given.first() {
                return Err(given.span.error("`given` narrows a region, and this case has no `over`"));
            }
            return conditions(&mut start.clone(), case, &[], fixed);
        }
        let mut general = start.clone();
        let entered = valid(region::enter(&case.region, &mut general))?.is_some();
        let mut proved = Vec::new();
        for condition in &case.holds {
            proved.push(entered && valid(general.truth(condition))? == Some(true));
        }
        let is_proved = proved.iter().all(|&proved| proved);
        Ok(
            match sample(
                &start,
                case,
                &proved,
                if is_proved { SAMPLES_BESIDE_A_PROOF } else { case.samples.unwrap_or(SAMPLES) },
                fixed,
            )? {
                Finding::Holds { .. } if is_proved => {
                    Finding::Holds { evidence: general.evidence, samples: 0 }
                }
                finding => finding,
            },
        )
    }
}

/// Passes on a mistake in the study, and turns any other failure into None.
fn valid<T>(answer: Answer<T>) -> Result<Option<T>> {
    match answer {
        Err(Failure::Invalid(error)) => Err(error),
        other => Ok(other.ok()),
    }
}

/// A decimal must lie less than one unit of its last digit from the value. Anything else must equal it.
fn agrees_with_printed(evaluator: &mut Evaluator, value: &Syntax, printed: &Syntax) -> Answer<bool> {
    let digits = match &printed.form {
        Form::Negate(inner) => inner,
        _ => printed,
    };
    let (ours, theirs) = (evaluator.scalar(value)?, evaluator.scalar(printed)?);
    match rational::last_digit_unit(digits.span.text()) {
        Some(unit) => evaluator.compare(
            (ours - theirs).apply(Function::Abs),
            Relation::Less,
            Expr::number(unit),
            &value.span,
        ),
        None => evaluator.compare(ours, Relation::Equal, theirs, &value.span),
    }
}

fn conclude(answer: Answer<bool>, evaluator: &Evaluator, condition: &Span) -> Result<Finding> {
    let evidence = evaluator.evidence;
    let fails = |sides, undefined| {
        let counterexample =
            Counterexample { condition: condition.text().to_owned(), sides, undefined, ..Default::default() };
        Ok(Finding::Fails { evidence, counterexample })
    };
    match answer {
        Ok(true) => Ok(Finding::Holds { evidence, samples: 0 }),
        Ok(false) => {
            fails(evaluator.failed_sides.as_ref().map(|sides| sides.each_ref().map(Quantity::from)), None)
        }
        Err(Failure::Undefined(reason)) => fails(None, Some(reason)),
        Err(Failure::Unsettled(reason)) => Ok(Finding::Unsettled(reason)),
        Err(failure) => Err(failure.into_error(condition)),
    }
}

/// The case's conditions at one point. Rounding cannot put in doubt one that is `proved`.
fn conditions(
    evaluator: &mut Evaluator,
    case: &Case,
    proved: &[bool],
    fixed: &mut Option<Parameters>,
) -> Result<Finding> {
    let mut all = NOTHING_TO_CHECK;
    for (index, condition) in case.holds.iter().enumerate() {
        evaluator.failed_sides = None;
        let answer = evaluator.truth(condition);
        if !matches!(condition.form, Form::Compare(..) | Form::Call(..)) {
            evaluator.failed_sides = None;
        }
        match conclude(answer, evaluator, &condition.span)? {
            Finding::Unsettled(_) if proved.get(index) == Some(&true) => {}
            finding => all = all.and(finding),
        }
    }
    if let (None, Some(condition)) = (&fixed, case.holds.first()) {
        evaluator.varies(case.region.iter().map(|range| &range.name));
        *fixed = Some(evaluator.fixed_parameters(&condition.span));
    }
    if let Finding::Fails { counterexample, .. } = &mut all {
        let names = case.region.iter().map(|range| &range.name).chain(case.set.iter().map(|(name, _)| name));
        let value = |name: &Span| {
            Some((
                name.text().to_owned(),
                evaluator.number_of(Symbol::new(name.text()).expr(), name).ok()?.value,
            ))
        };
        counterexample.at = names.filter_map(value).collect();
        // An analysis depends on the model's other parameters too.
        let others = fixed.iter().flatten().filter(|_| !evaluator.numbers.0.is_empty());
        counterexample.at.extend(others.map(|(name, own)| (name.clone(), own.value)));
    }
    Ok(all)
}

fn sample(
    start: &Evaluator,
    case: &Case,
    proved: &[bool],
    wanted: usize,
    fixed: &mut Option<Parameters>,
) -> Result<Finding> {
    let mut at_sample = |index: usize, digits: usize| {
        let mut evaluator = start.clone();
        let mut is_inside =
            valid(region::enter_sample(&case.region, index, 30 * index < wanted, digits, &mut evaluator))?
                == Some(true);
        for given in &case.given {
            is_inside = is_inside && valid(evaluator.truth(given))? == Some(true);
        }
        is_inside.then(|| conditions(&mut evaluator, case, proved, fixed)).transpose()
    };
    let (mut samples, mut doubt) = (0, None);
    for index in 0..wanted.max(SAMPLES) * DRAWS_PER_SAMPLE {
        // Short numbers come first, since they make a counterexample that a reader can follow. They also
        // land on poles and ties, so a point that settles nothing is tried again unrounded.
        let finding =
            match at_sample(index, [1, 2, 4][(10 * index / wanted).min(2)])? {
                Some(Finding::Unsettled(_)) => at_sample(index, 10)?,
                Some(Finding::Fails {
                    counterexample: Counterexample { undefined: Some(_), .. }, ..
                }) if matches!(at_sample(index, 10)?, Some(Finding::Holds { .. }) | None) => None,
                other => other,
            };
        match finding {
            None => continue,
            Some(Finding::Holds { .. }) => {}
            Some(Finding::Unsettled(reason)) => doubt = doubt.or(Some(reason)),
            Some(failure) => return Ok(failure),
        }
        samples += 1;
        if samples == wanted {
            break;
        }
    }
    match (samples, doubt) {
        (0, _) => Err(case.region[0]
            .name
            .error("no point of this region could be sampled")
            .help("is a range empty, or is `given` never true?")),
        (_, Some(reason)) => Ok(Finding::Unsettled(format!("at a sampled point, {reason}"))),
        _ => Ok(Finding::Holds { evidence: Evidence::Sampled, samples }),
    }
}
