//! Costly analyses, kept for the length of a run so that figures and claims that ask alike share one.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::dynamics::cycles::{self, Census, Enclosure, Found, Obstacle};
use crate::dynamics::derive::{Derivation, Infection, derive};
use crate::dynamics::diagram::{Diagram, Family};
use crate::dynamics::equilibria::{self, Equilibria};
use crate::dynamics::forced::{self, Responses};
use crate::dynamics::plane::{CurveKind, Plane, Survey};
use crate::dynamics::sweep::Ends;
use crate::expr::Expr;
use crate::model::{Model, System};
use crate::numerics::Number;
use crate::source::Result;

/// The equations, and all else that the answer depends on as text.
type Question = (Vec<Expr>, String);

/// An analysis runs on one thread, so a second asker can wait for it without a deadlock.
struct Shelf<T>(Mutex<HashMap<Question, Arc<OnceLock<Arc<T>>>>>);

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Shelf<T> {
    fn answer(&self, system: &System, rest: impl std::fmt::Debug, compute: impl FnOnce() -> T) -> Arc<T> {
        let numbers: Vec<_> = system
            .rates
            .iter()
            .flat_map(|rate| rate.symbols())
            .map(|symbol| system.numbers.0.get(&symbol))
            .collect();
        let question =
            (system.rates.clone(), format!("{:?} {} {numbers:?} {rest:?}", system.variables, system.is_map));
        let slot = self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(question).or_default().clone();
        slot.get_or_init(|| Arc::new(compute())).clone()
    }
}

#[derive(Default)]
pub(crate) struct Memory {
    diagrams: Shelf<Diagram>,
    equilibria: Shelf<Equilibria>,
    cycles: Shelf<Census>,
    planes: Shelf<Plane>,
    responses: Shelf<Result<Responses>>,
    sweeps: Shelf<Ends>,
    proofs: Shelf<std::result::Result<Enclosure, Obstacle>>,
    derivations: Shelf<Result<Arc<Derivation>>>,
}

impl Memory {
    pub fn diagram(&self, family: &Family, with_cycles: bool) -> Arc<Diagram> {
        let rest = (
            family.parameter,
            &family.ranges,
            (&family.hint, &family.forcing, family.effort.factor),
            with_cycles
                && (family.system.is_map || family.forcing.is_some() || family.system.variables.len() > 1),
        );
        self.diagrams.answer(&family.system, rest, || family.diagram(with_cycles))
    }

    pub fn plane(&self, survey: &Survey, with_cycles: bool) -> Arc<Plane> {
        let rest = (
            survey.parameters,
            &survey.ranges,
            (&survey.hint, &survey.forcing, survey.effort.factor),
            with_cycles && survey.can_have(CurveKind::CycleFold),
        );
        self.planes.answer(&survey.system, rest, || survey.plane(with_cycles))
    }

    pub fn responses(&self, system: &System, period: &Number, ranges: &[[Number; 2]]) -> Result<Responses> {
        (*self.responses.answer(system, (period, ranges), || forced::responses(system, period, ranges)))
            .clone()
    }

    /// `grid` must tell all else that the sweep depends on.
    pub fn sweep(
        &self,
        system: &System,
        grid: impl std::fmt::Debug,
        run: impl FnOnce() -> Ends,
    ) -> Arc<Ends> {
        self.sweeps.answer(system, grid, run)
    }

    pub fn proof(&self, system: &System, cycle: &Found) -> std::result::Result<Enclosure, Obstacle> {
        *self.proofs.answer(system, cycle.crest(), || cycles::prove(system, cycle))
    }

    pub fn derivation(&self, model: &Model, infection: Option<&Infection>) -> Result<Arc<Derivation>> {
        let system = System::new(model, model.rates.clone(), &Default::default());
        let rest = (&model.parameters, &model.initial, infection);
        (*self.derivations.answer(&system, rest, || derive(model, infection).map(Arc::new))).clone()
    }

    pub fn equilibria(&self, system: &System, ranges: &[[Number; 2]]) -> Arc<Equilibria> {
        self.equilibria.answer(system, ranges, || equilibria::find(system, ranges))
    }

    pub fn cycles(&self, system: &System, ranges: &[[Number; 2]], hint: Option<&[f64]>) -> Arc<Census> {
        self.cycles.answer(system, (ranges, hint), || {
            cycles::census(system, ranges, &self.equilibria(system, ranges), hint)
        })
    }
}
