//! Queries as functions of a name, where no formula gives them: they are evaluated again at each point.

use std::rc::Rc;

use super::{Answer, Evaluator, Failure};
use crate::dynamics::flow::Course;
use crate::expr::{Expr, Symbol, Syntax, rational};
use crate::numerics::polyline::Point;
use crate::numerics::sampled::{self, Crossing, Peak, Reading, Samples, Trouble};
use crate::numerics::{Number, scalar};
use crate::results::Evidence;
use crate::source::Span;

/// Bounds the work of searches within searches.
const MOST_PROBES: usize = 100_000;
/// Of the steps of a solution, every so many end at a point that a search along the time looks at.
const STEPS_PER_LANDMARK: usize = 4;

/// What gives a number at a point.
pub(super) type Query<'q, 'a> = &'q dyn Fn(&mut Evaluator<'a>) -> Answer<Expr>;

/// A round number stays exact, so that an end of a range is the end itself.
fn argument(x: f64) -> Number {
    let is_short = format!("{x:.9e}").parse() == Ok(x);
    rational::shortest_decimal(x).filter(|_| is_short).map_or(Number::double(x), Number::exact)
}

impl<'a> Evaluator<'a> {
    /// Notes that a solution up to the time `until` took steps that end at these `times`, and keeps its course.
    pub(super) fn note_landmarks(&mut self, until: Expr, times: &[f64], course: Course) {
        let Some((unknown, landmarks)) = &mut self.landmarks else { return };
        let parts = until
            .linear_in(*unknown, false)
            .map(|parts| parts.map(|part| self.numbers.bounds(part).middle()));
        if let Some([slope, offset]) = parts.filter(|[slope, _]| *slope != 0.0) {
            landmarks.extend(times.iter().step_by(STEPS_PER_LANDMARK).map(|t| (t - offset) / slope));
            self.courses.push(Rc::new(course));
        }
    }

    /// The query's number where the `names` have these values. A failure's reason goes into `reason`.
    fn read(
        &mut self,
        query: Query<'_, 'a>,
        names: &[Symbol],
        at: &[f64],
        place: &Span,
        reason: &mut String,
    ) -> Answer<Reading> {
        self.probes += 1;
        if self.probes > MOST_PROBES {
            return Err(place
                .error(format!("this takes more than {MOST_PROBES} analyses to evaluate"))
                .into());
        }
        let values: Vec<_> = at.iter().copied().map(argument).collect();
        match self.probe(names, &values, |own| query(own).and_then(|expr| own.number_of(expr, place))) {
            Ok(number) => Ok(Reading::Value(number.value, number.error())),
            Err(Failure::Undefined(why)) => Ok((*reason = why, Reading::Undefined).1),
            Err(Failure::Unsettled(why)) => Ok((*reason = why, Reading::Doubt).1),
            Err(failure) => Err(failure),
        }
    }

    /// The values of `x` that the solutions in a query mark as eventful, when it is evaluated at the ends of the range.
    /// Their courses are kept for the search.
    fn landmarks_of(&mut self, query: Query<'_, 'a>, x: Symbol, range: [f64; 2], place: &Span) -> Vec<f64> {
        let at_end = |end: f64| {
            let found = self.probe(&[x], &[argument(end)], |own| {
                // A solution that is taken up again would not show all its steps.
                let earlier = std::mem::take(&mut own.courses);
                own.landmarks =
                    own.closed(x.expr(), &[], place)?.as_symbol().map(|unknown| (unknown, Vec::new()));
                let _ = query(own);
                Ok((own.landmarks.take(), [earlier, std::mem::take(&mut own.courses)].concat()))
            });
            let Ok((landmarks, courses)) = found else { return Vec::new() };
            self.courses = courses;
            landmarks.map(|(_, landmarks)| landmarks).unwrap_or_default()
        };
        range.into_iter().flat_map(at_end).collect()
    }

    /// Runs a search on samples of the query. The second result is the reason of the last failure at a point.
    fn sampling<T>(
        &mut self,
        query: Query<'_, 'a>,
        (x, range): (Symbol, [f64; 2]),
        place: &Span,
        search: impl FnOnce(Samples<Failure>) -> Result<T, Trouble<Failure>>,
    ) -> Answer<T> {
        let known = self.courses.len();
        let (landmarks, mut reasons) = (self.landmarks_of(query, x, range, place), Vec::new());
        let mut function = |at: f64| {
            let mut reason = String::new();
            let reading = self.read(query, &[x], &[at], place, &mut reason)?;
            reasons.extend((!reason.is_empty()).then_some((at, reason)));
            Ok(reading)
        };
        let found = Samples::new(&mut function, range, &landmarks).and_then(search);
        self.courses.truncate(known);
        self.rely_on_search();
        let reason_at = |at: Option<f64>| {
            let found = reasons.iter().find(|(own, _)| at.is_none_or(|at| at == *own));
            found.map(|(_, reason)| reason.clone()).unwrap_or_default()
        };
        found.map_err(|trouble| match trouble {
            Trouble::Fatal(failure) => failure,
            Trouble::Doubt(at) => Failure::Unsettled(format!("near {x} = {at:.6e}, {}", reason_at(Some(at)))),
            Trouble::NoValue => Failure::Unsettled(reason_at(None)),
            Trouble::TooWild => Failure::Unsettled(format!(
                "in `{}` the function changes too often to be followed",
                place.text()
            )),
            Trouble::Unclear(at) => Failure::Unsettled(format!(
                "in `{}` the function may have a multiple zero or a pole near {x} = {at:.6e}",
                place.text()
            )),
        })
    }

    /// A leap across zero is a zero if the function is known to be continuous, as a solution is in its inputs.
    pub(super) fn sampled_zeros(
        &mut self,
        function: &Syntax,
        x: Symbol,
        range: [f64; 2],
        place: &Span,
    ) -> Answer<Vec<Number>> {
        let crossings =
            self.sampling(&|own| own.scalar(function), (x, range), place, |samples| samples.crossings())?;
        let mut zeros = Vec::new();
        for Crossing { place: at, is_leap } in crossings {
            let mut is_zero = !is_leap;
            if is_leap {
                let (is_steep, may_leap) = self.probe(&[x], &[argument(at.bounds.low)], |own| {
                    (own.has_integrated, own.may_leap) = (false, false);
                    let is_stepwise = own
                        .scalar(function)
                        .ok()
                        .is_none_or(|expr| !own.exposed(expr, &[x]).jumps().is_empty());
                    Ok((own.has_integrated, own.may_leap || is_stepwise || !own.comparisons.is_empty()))
                })?;
                if is_steep && may_leap {
                    return Err(Failure::Unsettled(format!(
                        "in `{}` the function changes its sign near {x} = {:.6e} too steeply to tell a zero from a jump",
                        place.text(),
                        at.value
                    )));
                }
                is_zero = is_steep;
            }
            zeros.extend(is_zero.then_some(at));
        }
        Ok(zeros)
    }

    /// The values alone give the place to only half their digits, so the zero of the derivative refines it.
    pub(super) fn sampled_maximum(
        &mut self,
        function: &Syntax,
        x: Symbol,
        range: [f64; 2],
        place: &Span,
    ) -> Answer<Peak> {
        let mut peak =
            self.sampling(&|own| own.scalar(function), (x, range), place, |samples| samples.maximum())?;
        let Some(rough) = peak.place.as_ref().map(|place| place.bounds) else { return Ok(peak) };
        let slope = |own: &mut Self| own.scalar(function).and_then(|expr| own.derivative(expr, x, place));
        let mut read = |at: f64| match self.read(&slope, &[x], &[at], place, &mut String::new()) {
            Ok(Reading::Value(value, error)) => Some((value, error)),
            _ => None,
        };
        if let (Some((rise, e)), Some((fall, f))) = (read(rough.low), read(rough.high))
            && rise > e
            && fall < -f
        {
            let reach =
                4.0 * e.max(f) * rough.width() / (rise - fall) + 4.0 * f64::EPSILON * rough.magnitude();
            let ends =
                scalar::bracket([(rough.low, rise), (rough.high, fall)], reach, |at| Some(read(at)?.0));
            let width = if ends[1].1 == 0.0 { 0.0 } else { ends[1].0 - ends[0].0 };
            peak.place = Some(Number::estimate(ends[1].0, width + reach));
        }
        Ok(peak)
    }

    /// The derivative of a query that holds an analysis with no rule for it.
    pub(super) fn difference_quotient(
        &mut self,
        query: Query<'_, 'a>,
        by: Symbol,
        place: &Span,
    ) -> Answer<Expr> {
        let present = self.default_start(by).unwrap_or(by.expr());
        let at = self.number_of(present, place)?.value;
        let found = sampled::slope(&mut |x| self.read(query, &[by], &[x], place, &mut String::new()), at)?;
        self.weaken(Evidence::Computed);
        let doubt = || {
            Failure::Unsettled(format!("in `{}` the differences do not settle on a derivative", place.text()))
        };
        Ok(self.keep(found.ok_or_else(doubt)?))
    }

    /// The graph of a query, whether it is too wild to follow, and the places around which it could not be settled.
    pub fn sampled_graph(
        &mut self,
        function: &Syntax,
        x: Symbol,
        range: [f64; 2],
    ) -> Answer<(Vec<Point>, Vec<Trouble<Failure>>)> {
        self.sampling(&|own| own.scalar(function), (x, range), &function.span, |samples| {
            samples.graph().map_err(Trouble::Fatal)
        })
    }

    /// The value of a query at one point.
    pub fn reading_at(
        &mut self,
        function: &dyn Fn(&mut Self) -> Answer<Expr>,
        names: &[Symbol],
        at: &[f64],
        place: &Span,
    ) -> Answer<Reading> {
        self.read(function, names, at, place, &mut String::new())
    }
}
