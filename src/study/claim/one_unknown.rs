//! Deciding a statement for every value of one unknown.
//!
//! The statement is evaluated at one point of a stretch. Its truth cannot change until one of the comparisons that it
//! made there does, so the stretch is cut at those points, and each point and each part is treated in turn. This is a
//! cylindrical decomposition of the line.

use super::point::{Finding, Trial, Visit, valid};
use crate::expr::{Expr, Rational};
use crate::numerics::Number;
use crate::numerics::sign_changes::{Cut, Line, Stretch};
use crate::results::{Evidence, Quantity};
use crate::source::Result;

const MOST_STRETCHES: usize = 400;

/// What is known so far.
struct Progress {
    evidence: Evidence,
    /// Every point so far has been decided.
    is_complete: bool,
    doubt: Option<String>,
}

impl<'a> Trial<'a> {
    /// None if the region has several names, if an analysis depends on its one, or if a part of it stays open.
    pub fn decide_on_a_line(&mut self) -> Result<Option<Finding>> {
        let ([range], mut evaluator) = (&self.case.region[..], self.start.clone()) else { return Ok(None) };
        let [low, high] =
            [&range.low, &range.high].map(|end| end.as_ref().map(|end| evaluator.number(end)).transpose());
        let (Some(low), Some(high)) = (valid(low)?, valid(high)?) else { return Ok(None) };
        // Between an end that is no fraction and its bounds, no double lies.
        let inner = |end: Number, side: f64| end.exact.or_else(|| Rational::from_float(side));
        let whole = Stretch([
            low.and_then(|end| inner(end.clone(), end.bounds.high)),
            high.and_then(|end| inner(end.clone(), end.bounds.low)),
        ]);
        let mut progress =
            Progress { evidence: evaluator.evidence, is_complete: !whole.is_empty(), doubt: None };
        // Each with the functions that are known to keep their sign in it.
        let mut pending = std::collections::VecDeque::from([(whole, Vec::<Expr>::new())]);
        for _ in 0..MOST_STRETCHES {
            let Some((stretch, mut steady)) = pending.pop_front() else { break };
            let middle = stretch.middle();
            let Some(visit) =
                self.visit_at(Number::exact(middle.clone()), false)?.filter(|visit| !visit.is_analysed)
            else {
                return Ok(None);
            };
            if visit.finding.as_ref().is_some_and(Finding::is_false) {
                return Ok(visit.finding);
            }
            let line = Line::new(visit.coordinates[0].symbol, &visit.evaluator.numbers);
            let cuts = first_cuts(&line, &visit, (&stretch, &middle), &mut steady, &mut progress);
            if cuts.is_empty() {
                match visit.finding {
                    Some(failure @ Finding::Fails { .. }) if progress.is_complete => {
                        return Ok(Some(failure));
                    }
                    Some(Finding::Holds { evidence, .. }) => {
                        progress.evidence = progress.evidence.max(evidence)
                    }
                    None if !visit.is_given_unsettled => {
                        progress.evidence = progress.evidence.max(visit.evaluator.evidence)
                    }
                    _ => progress.is_complete = false,
                }
                continue;
            }
            for cut in &cuts {
                if let Some(failure) = self.decide_at(cut, &line, &mut progress)? {
                    return Ok(Some(failure));
                }
            }
            pending.extend(stretch.without(&cuts).into_iter().map(|part| (part, steady.clone())));
        }
        let holds = Finding::Holds { evidence: progress.evidence, samples: 0 };
        Ok(progress
            .doubt
            .map(Finding::Unsettled)
            .or((progress.is_complete && pending.is_empty()).then_some(holds)))
    }

    fn visit_at(&mut self, number: Number, with_ties: bool) -> Result<Option<Visit<'a>>> {
        self.visit(&|_, _| Some(number.clone()), with_ties)
    }

    /// Returns a failure at this point. Sides that its bounds cannot tell apart are taken as equal, which is a proof
    /// where both are algebraic and share the root.
    fn decide_at(&mut self, cut: &Cut, line: &Line, progress: &mut Progress) -> Result<Option<Finding>> {
        let Some(visit) = self.visit_at(cut.number(), true)?.filter(|visit| !visit.is_analysed) else {
            progress.is_complete = false;
            return Ok(None);
        };
        let is_exact =
            visit.evaluator.ties.iter().flatten().all(|&difference| line.vanishes_at(difference, cut));
        progress.evidence = progress.evidence.max(visit.evaluator.evidence);
        progress.evidence =
            progress.evidence.max(if is_exact { Evidence::Proved } else { Evidence::Computed });
        match visit.finding {
            Some(failure) if failure.is_false() && is_exact => return Ok(Some(failure)),
            Some(failure) if failure.is_false() => {
                let (name, value) =
                    (self.case.region[0].name.text(), Quantity::from(&cut.number()).digits(8));
                progress.doubt.get_or_insert(format!("near {name} = {value} two sides cannot be told apart, and the statement fails if they are equal"));
            }
            Some(Finding::Unsettled(_)) => progress.is_complete = false,
            _ => {}
        }
        Ok(None)
    }
}

/// The points at which the first of the visit's comparisons, or of their inner parts, may change that is not `steady`.
fn first_cuts(
    line: &Line,
    visit: &Visit,
    (stretch, middle): (&Stretch, &Rational),
    steady: &mut Vec<Expr>,
    progress: &mut Progress,
) -> Vec<Cut> {
    for &difference in visit.given.iter().chain(&visit.compared) {
        let parts = line.parts(difference, middle);
        progress.is_complete &= parts.is_some();
        for part in parts.unwrap_or_default() {
            if !steady.contains(&part) {
                steady.push(part);
                let cuts = line.cuts(part, stretch);
                progress.is_complete &= cuts.is_complete;
                if !cuts.points.is_empty() {
                    return cuts.points;
                }
            }
        }
    }
    Vec::new()
}
