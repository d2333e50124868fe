//! Curves of bifurcations in a plane of two parameters, and the special points on them.

mod attractors;
mod connections;
mod critical_cycles;
mod kinds;
mod local_curves;
mod normal_form_starts;
mod orbit_curves;
#[cfg(test)]
mod orbit_tests;
mod seeds;
#[cfg(test)]
pub(super) mod tests;
mod track;
mod watch;

use super::cycles::{Chart, Equations, Forcing, Solver};
use super::diagram::{self, Diagram, Family, Options};
use super::effort::Effort;
use crate::expr::Symbol;
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::continuation::Metric;
use crate::numerics::polyline::{self, Window};
use crate::source::{Error, Result};
use crate::warning::{Doubt, Place, Subject, Warning, Warnings};
pub(crate) use attractors::Attractors;
pub(crate) use kinds::{CurveKind, End, Kind};

/// A system in which two parameters are left free, and the box to look in. A place in it is the
/// state, then the two parameters.
#[derive(Clone, Debug)]
pub(crate) struct Survey {
    pub system: System,
    pub parameters: [Symbol; 2],
    /// Of each variable, then of the parameters.
    pub ranges: Vec<[Number; 2]>,
    /// See [`Family::hint`].
    pub hint: Option<Vec<f64>>,
    pub forcing: Option<Forcing>,
    pub effort: Effort,
}

#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub kind: Kind,
    pub place: Vec<Number>,
    /// Of the normal form, the frequencies, and the period of a cycle.
    pub coefficients: Vec<(&'static str, Number)>,
    /// At a generalized Hopf point: places on the Hopf curve, ever closer, each with its frequency.
    beside: Vec<(Vec<f64>, f64)>,
    /// The cycle that bifurcates has doubled, or takes several steps of a map or periods of a forcing.
    pub is_minor: bool,
}

impl Point {
    fn new(kind: Kind, place: Vec<Number>) -> Self {
        Self { kind, place, coefficients: Vec::new(), beside: Vec::new(), is_minor: false }
    }

    pub fn values(&self) -> Vec<f64> {
        self.place.iter().map(|x| x.value).collect()
    }

    pub fn coefficient(&self, name: &str) -> Option<&Number> {
        self.coefficients.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// A coefficient that is known not to vanish.
    fn nonzero(&self, name: &str) -> Option<f64> {
        self.coefficient(name).filter(|own| !own.bounds.contains(0.0)).map(|own| own.value)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub kind: CurveKind,
    /// Of a curve of Hopf points, doublings or tori, which is cut wherever this changes.
    pub is_supercritical: Option<bool>,
    /// Of a curve of branch points, if it is the same wherever it was tested.
    pub branching: Option<diagram::Branching>,
    /// The state is the equilibrium, the saddle of a loop, or a cycle's point with the largest first variable.
    pub places: Vec<Vec<f64>>,
    /// Where one of the parameters is extreme.
    pub turns: Vec<Vec<Number>>,
    pub ends: [End; 2],
    /// Of the orbit at each place, and infinite for a connection of saddles. A curve of equilibria has none.
    pub periods: Vec<f64>,
    /// Its orbits lead from one saddle to another.
    pub heteroclinic: bool,
    /// How often its cycles have doubled.
    pub doublings: usize,
}

impl Curve {
    fn new(kind: CurveKind, places: Vec<Vec<f64>>, ends: [End; 2]) -> Self {
        let (turns, periods) = (Vec::new(), Vec::new());
        Self {
            kind,
            is_supercritical: None,
            branching: None,
            places,
            turns,
            ends,
            periods,
            heteroclinic: false,
            doublings: 0,
        }
    }
}

/// A diagram along the parameter with the index `varied`, while the other has this value.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub varied: usize,
    pub other: f64,
    pub diagram: Diagram,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Plane {
    /// By kind, then in the order of the parameters.
    pub points: Vec<Point>,
    pub curves: Vec<Curve>,
    /// Those that gave starts for the curves of orbits.
    pub lines: Vec<Line>,
    /// What failed or may have been missed.
    pub warnings: Warnings,
}

/// The two parameters at the end of a place.
pub(crate) fn parameters_of<T: Clone>(place: &[T]) -> [T; 2] {
    [place[place.len() - 2].clone(), place[place.len() - 1].clone()]
}

impl Survey {
    pub fn new(
        system: System,
        parameters: [Symbol; 2],
        ranges: Vec<[Number; 2]>,
        hint: Option<Vec<f64>>,
        Options { period, effort }: Options,
    ) -> Result<Self> {
        if parameters[0] == parameters[1] {
            return Err(Error::input(format!("`{}` is varied twice", parameters[0])));
        }
        let forcing = Forcing::of(&system, &parameters, &Number::box_values(&ranges), period)?;
        let survey = Self { system, parameters, ranges, hint, forcing, effort };
        [0, 1].into_iter().try_for_each(|varied| survey.slice(varied, 0.0).validate())?;
        Ok(survey)
    }

    /// Of the variables.
    pub fn state_bounds(&self) -> Vec<[f64; 2]> {
        Number::box_values(&self.ranges[..self.dimension()])
    }

    /// For orbits in both parameters. `sizes` are the variables' typical ones.
    fn solver(&self, chart: Chart, sizes: &[f64]) -> Solver {
        let [first, second] = parameters_of(&self.bounds()).map(|[low, high]| 0.25 * (high - low));
        let equations =
            Equations { system: &self.system, forcing: self.forcing.as_ref(), parameters: &self.parameters };
        let mut solver = Solver::new(equations, chart, sizes, first);
        solver.second_unit = second;
        solver
    }

    fn dimension(&self) -> usize {
        self.system.variables.len()
    }

    fn unknowns(&self) -> Vec<Symbol> {
        [&self.system.variables[..], &self.parameters].concat()
    }

    pub fn bounds(&self) -> Vec<[f64; 2]> {
        Number::box_values(&self.ranges)
    }

    /// The line along the parameter with the index `varied`, on which the other has this value.
    pub fn slice(&self, varied: usize, other: f64) -> Family {
        let (n, value) = (self.dimension(), Number::double(other));
        Family {
            system: System {
                numbers: self.system.numbers.with(&[self.parameters[1 - varied]], &[value]),
                ..self.system.clone()
            },
            parameter: self.parameters[varied],
            ranges: [&self.ranges[..n], &self.ranges[n + varied..][..1]].concat(),
            hint: self.hint.clone(),
            forcing: self.forcing.clone(),
            effort: self.effort.clone(),
        }
    }

    pub fn at(&self, [first, second]: [f64; 2]) -> System {
        self.slice(0, second).at(first)
    }

    /// For a warning.
    fn place(&self, place: &[f64]) -> Place {
        let values = parameters_of(place);
        (0..2).flat_map(|i| self.slice(i, 0.0).place(values[i])).collect()
    }

    /// A place's parameters, as shares of their ranges.
    pub fn in_unit(&self, place: &[f64]) -> polyline::Point {
        Window(parameters_of(&self.ranges).map(|[low, high]| [low.value, high.value]))
            .to_unit(parameters_of(place))
    }

    /// Whether a place's parameters lie in their ranges.
    fn holds(&self, place: &[f64]) -> bool {
        self.in_unit(place).iter().all(|share| (0.0..=1.0).contains(share))
    }

    /// The distance between two places in the plane, in units of its sides.
    pub fn apart(&self, a: &[f64], b: &[f64]) -> f64 {
        polyline::distance(self.in_unit(a), self.in_unit(b))
    }

    /// Whether curves of this kind can exist in these equations.
    pub fn can_have(&self, kind: CurveKind) -> bool {
        let (n, is_map) = (self.system.independent().len(), self.system.is_map);
        // The number of multipliers. Those of a flow have a positive product.
        let multipliers = if is_map || self.forcing.is_some() { n } else { n - 1 };
        match kind {
            CurveKind::Fold | CurveKind::BranchPoint => self.forcing.is_none(),
            CurveKind::Hopf | CurveKind::NeutralSaddle | CurveKind::Homoclinic => {
                multipliers == n - 1 && n > 1
            }
            CurveKind::CycleFold => multipliers > 0,
            CurveKind::CycleBranchPoint => multipliers > 1 || multipliers == n,
            CurveKind::PeriodDoubling => multipliers > 1 || is_map,
            CurveKind::Torus => multipliers > 1,
        }
    }

    /// Whether curves of this kind are looked for. A map's fixed points have doublings and tori of their own.
    pub fn seeks(&self, kind: CurveKind, with_cycles: bool) -> bool {
        let is_of_fixed_points =
            self.system.is_map && matches!(kind, CurveKind::PeriodDoubling | CurveKind::Torus);
        with_cycles || kind < CurveKind::CycleFold || is_of_fixed_points
    }

    /// The names of the kinds of curve that these equations can have, and that are not looked for.
    pub fn omitted(&self, with_cycles: bool) -> Vec<&'static str> {
        let skipped =
            CurveKind::ALL.into_iter().filter(|&kind| self.can_have(kind) && !self.seeks(kind, with_cycles));
        let never = [
            (CurveKind::Homoclinic, "saddle connections that end no branch of cycles"),
            (CurveKind::CycleBranchPoint, "symmetry breaking of cycles"),
            (CurveKind::PeriodDoubling, "global bifurcations of cycles, tori and chaotic sets"),
        ];
        let never = never.into_iter().filter(|(kind, _)| self.can_have(*kind)).map(|(_, name)| name);
        skipped.map(CurveKind::name).chain(never).collect()
    }

    pub fn plane(&self, with_cycles: bool) -> Plane {
        let (mut plane, metric) = match self.forcing {
            Some(_) => (Plane::default(), Metric::resolving(&self.bounds(), std::iter::empty())),
            None if self.system.is_map => local_curves::trace_fixed_points(self),
            None => local_curves::trace(self),
        };
        if self.can_have(CurveKind::CycleFold) && (with_cycles || self.system.is_map) {
            orbit_curves::add(self, &metric, &mut plane, with_cycles);
            // In the plane, nearly every such curve starts at a special point.
            if self.can_have(CurveKind::CycleBranchPoint) {
                plane.warnings.add(Warning::from(Doubt::SmallCycleCurves).about(Subject::Cycles));
            }
        }
        for curve in &plane.curves {
            for (end, place) in curve.ends.iter().zip([curve.places.first(), curve.places.last()]) {
                if let (End::Like(end), Some(place)) = (end, place)
                    && let Some(fault) = end.fault()
                {
                    plane.warnings.add(
                        Doubt::CurveStops.at(self.place(place)).about(curve.kind.subject()).caused_by(fault),
                    );
                }
            }
        }
        let key = |point: &Point| (point.kind, parameters_of(&point.values()));
        plane.points.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        plane
    }
}

impl Plane {
    /// A warning that a curve of one of these kinds may be missing or cut short.
    pub fn doubt_about(&self, kinds: &[CurveKind]) -> Option<&Warning> {
        let concerns = |subject: Subject| {
            kinds.iter().any(|&kind| {
                kind.subject() == subject || (subject == Subject::Cycles && kind >= CurveKind::CycleFold)
            })
        };
        self.warnings.iter().find(|warning| !warning.is_routine() && warning.subject.is_none_or(concerns))
    }

    /// Adds a point of equilibria, unless it is there already.
    fn add_point(&mut self, new: Point, metric: &Metric) {
        let place = new.values();
        self.add_unless(new, |old| metric.distance(&old.values(), &place) < 1e-5);
    }

    /// The same for a point of orbits. Mirror images count as one.
    fn add_orbit_point(&mut self, new: Point, survey: &Survey) {
        let (place, period) = (new.values(), new.coefficient("period").map(|own| own.value));
        let has_its_period = |old: &Point| {
            old.coefficient("period")
                .zip(period)
                .is_none_or(|(own, period)| (own.value / period - 1.0).abs() < 1e-3)
        };
        self.add_unless(new, |old| survey.apart(&old.values(), &place) < 1e-5 && has_its_period(old));
    }

    /// Of two that are the same, the more precise stays.
    fn add_unless(&mut self, new: Point, is_same: impl Fn(&Point) -> bool) {
        let error = |point: &Point| parameters_of(&point.place).iter().map(Number::error).sum::<f64>();
        match self.points.iter_mut().find(|old| old.kind == new.kind && is_same(old)) {
            Some(old) if error(old) > error(&new) => *old = new,
            Some(_) => {}
            None => self.points.push(new),
        }
    }
}
