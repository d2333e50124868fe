//! Bifurcation diagrams in one parameter: all branches of equilibria and cycles, and their special points.

mod branch_point;
mod cascade;
mod coincidences;
mod corners;
mod cycle_branches;
mod cycle_ends;
mod cycle_junctions;
mod cycle_path;
mod cycle_points;
mod cycle_starts;
mod cycle_steps;
#[cfg(test)]
mod cycle_tests;
mod equilibrium_branches;
mod findings;
mod hopf;
mod interpolation;
#[cfg(test)]
pub(super) mod tests;

use super::cycles::{Equations, Forcing, Summary};
use super::effort::{Budget, Effort};
use super::equilibria;
use super::flow::{Accuracy, Flow, time_scale};
use super::maps::Map;
use crate::expr::{Expr, Symbol};
use crate::model::{System, require_width};
use crate::numerics::Number;
use crate::numerics::continuation::Metric;
use crate::source::{Error, Result};
use crate::warning::{Doubt, Place, Subject, Warning};
pub(crate) use branch_point::{Branching, Classifier};
pub(crate) use cascade::Cascade;
pub(crate) use findings::{Branch, Diagram, End, Kind, Point, Sample};
pub(crate) use hopf::{Hopf, criticality, is_weak_focus, weak_focus_attracts};
pub(crate) use interpolation::Interpolator;

/// A system in which one parameter is left free, and the box to look in.
#[derive(Clone, Debug)]
pub(crate) struct Family {
    pub system: System,
    pub parameter: Symbol,
    /// Of each variable, then of the parameter.
    pub ranges: Vec<[Number; 2]>,
    /// A further place to start from, such as the model's initial values.
    pub hint: Option<Vec<f64>>,
    pub forcing: Option<Forcing>,
    pub effort: Effort,
}

/// What a user may say about the cycles of a diagram or a plane.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Of a forcing, unless it is to be read from the equations.
    pub period: Option<Expr>,
    pub effort: Effort,
}

/// How far the search for cycles goes.
#[derive(Clone, Copy)]
pub(crate) struct Depth {
    /// Values of the parameter at which trajectories look for cycles.
    pub searches: usize,
    /// How often a cycle may have doubled and still be followed.
    pub doublings: usize,
    /// Up to this period, the orbits of a map are searched for whether they are stable or not.
    pub periods: usize,
    /// Whether the doublings of a map are followed on to Feigenbaum's constant, and the cycles of a flow beyond the range.
    pub is_thorough: bool,
}

impl Family {
    pub fn new(
        system: System,
        parameter: Symbol,
        ranges: Vec<[Number; 2]>,
        hint: Option<Vec<f64>>,
    ) -> Result<Self> {
        system.require_autonomous()?;
        Self::with(system, parameter, ranges, hint, Options::default())
    }

    /// The same for equations that may be forced.
    pub fn with(
        system: System,
        parameter: Symbol,
        ranges: Vec<[Number; 2]>,
        hint: Option<Vec<f64>>,
        Options { period, effort }: Options,
    ) -> Result<Self> {
        let forcing = Forcing::of(&system, &[parameter], &Number::box_values(&ranges), period)?;
        let family = Self { system, parameter, ranges, hint, forcing, effort };
        family.validate().map(|()| family)
    }

    pub(super) fn validate(&self) -> Result<()> {
        if !self.system.rates.iter().any(|rate| rate.depends_on(self.parameter)) {
            return Err(Error::input(format!("the equations do not depend on `{}`", self.parameter)));
        }
        self.unknowns().into_iter().zip(&self.ranges).try_for_each(|(name, range)| require_width(name, range))
    }

    /// The equilibrium that the state reaches when a stable one vanishes in this fold.
    pub fn jump_from(&self, fold: &Point) -> Option<Vec<f64>> {
        let ([low, high], n) = (self.parameter_range(), fold.state.len());
        let bounds = self.bounds();
        let (place, widths): (_, Vec<_>) =
            (fold.place(), bounds.iter().map(|[low, high]| high - low).collect());
        let apart =
            |a: &[f64], b: &[f64]| (0..n).map(|i| (a[i] - b[i]).abs() / widths[i]).fold(0.0, f64::max);
        let ends = [-1e-5, 1e-5].map(|shift| {
            let system = self.at(place[n] + shift * (high - low));
            let horizon = 1e7 * time_scale(&system, &bounds);
            Flow::new(&system, Accuracy { most_steps: 20_000, ..Accuracy::default() })
                .run_unobserved(&place[..n], [0.0, horizon], None)
                .state
        });
        // On one side the state stays, and on the other it leaves.
        let stays = |end: &Vec<f64>| apart(end, &place) < 0.02;
        let end = ends.iter().find(|end| {
            fold.kind == Kind::Fold && !self.system.is_map && !stays(end) && ends.iter().any(stays)
        })?;
        let targets = equilibria::find_with_effort(&self.at(place[n]), &self.ranges[..n], 0.05).found;
        targets
            .iter()
            .filter(|target| target.stable == Some(true))
            .map(|target| target.values())
            .find(|target| apart(target, end) < 1e-2)
    }

    /// Where a branch of equilibria leaves the box, with the index of the variable that does. An end at zero is left
    /// out, since there a population just ceases to exist.
    pub fn exits<'a>(&self, diagram: &'a Diagram) -> Vec<(&'a Sample, usize)> {
        let branches = diagram.branches.iter().filter(|branch| !branch.of_cycles);
        let ends = branches.flat_map(|branch| {
            let last_two = branch.samples.last_chunk().map(|[inner, end]| [end, inner]);
            branch.ends.into_iter().zip([branch.samples.first_chunk().map(<[Sample; 2]>::each_ref), last_two])
        });
        let exit = |(end, samples): (End, Option<[&'a Sample; 2]>)| {
            let [sample, inner] = samples.filter(|_| end == End::Box)?;
            let dies_out =
                |i: usize| self.ranges[i][0].value == 0.0 && sample.state[i].abs() < 1e-6 * inner.state[i];
            let [low, high] = self.parameter_range();
            let is_within = (sample.parameter - low).min(high - sample.parameter) > 1e-9 * (high - low);
            (is_within && !(0..sample.state.len()).any(dies_out)).then_some(())?;
            let is_on_a_face = |&i: &usize| {
                self.ranges[i].iter().any(|face| face.value != 0.0 && face.value == sample.state[i])
            };
            Some((sample, (0..sample.state.len()).find(is_on_a_face)?))
        };
        ends.filter_map(exit).collect()
    }

    /// The states of a map's periodic orbit.
    pub fn iterates(&self, cycle: &Summary, parameter: f64) -> Vec<Vec<f64>> {
        if let Some((_, orbit)) = cycle.orbit.as_deref() {
            return (0..orbit.intervals()).map(|j| orbit.node(j, 0).to_vec()).collect();
        }
        let (mut map, mut state) = (Map::new(&self.system, self.parameter), cycle.crest_values());
        (0..cycle.period.value as usize)
            .map_while(|_| map.step(&mut state, parameter).ok().map(|()| state.clone()))
            .collect()
    }

    fn equations(&self) -> Equations<'_> {
        let parameters = std::slice::from_ref(&self.parameter);
        Equations { system: &self.system, forcing: self.forcing.as_ref(), parameters }
    }

    /// Of the variables.
    fn bounds(&self) -> Vec<[f64; 2]> {
        Number::box_values(&self.ranges[..self.ranges.len() - 1])
    }

    fn unknowns(&self) -> Vec<Symbol> {
        [&self.system.variables[..], &[self.parameter]].concat()
    }

    /// The system at one value of the parameter.
    pub fn at(&self, value: f64) -> System {
        let numbers = self.system.numbers.with(&[self.parameter], &[Number::double(value)]);
        System { numbers, ..self.system.clone() }
    }

    pub fn parameter_range(&self) -> [f64; 2] {
        self.ranges[self.ranges.len() - 1].each_ref().map(|end| end.value)
    }

    /// For a warning, with the digits that tell it from its neighbours.
    pub fn place(&self, parameter: f64) -> Place {
        let [low, high] = self.parameter_range();
        let digits = 6.0 + libm::log10(parameter.abs() / (high - low)).clamp(0.0, 10.0);
        let rounded: f64 = format!("{parameter:.*e}", digits as usize).parse().unwrap_or(parameter);
        Place::from([(self.parameter.to_string(), rounded)])
    }

    pub fn diagram(&self, with_cycles: bool) -> Diagram {
        let effort = &self.effort;
        let depth = Depth {
            searches: effort.more(6),
            doublings: effort.deeper(3),
            periods: effort.deeper(6),
            is_thorough: true,
        };
        self.diagram_within(with_cycles.then_some(depth), &mut effort.budget())
    }

    fn equilibria(&self) -> (Diagram, Metric) {
        match self.forcing {
            Some(_) => {
                (Diagram::default(), Metric::resolving(&Number::box_values(&self.ranges), std::iter::empty()))
            }
            None => equilibrium_branches::trace(self),
        }
    }

    /// Without a depth, only the equilibria are followed.
    pub fn diagram_within(&self, depth: Option<Depth>, budget: &mut Budget) -> Diagram {
        let (mut diagram, metric) = self.equilibria();
        let can_cycle = self.system.is_map || self.forcing.is_some() || self.system.independent().len() > 1;
        if let Some(depth) = depth.filter(|_| can_cycle) {
            let mut late = Diagram::default();
            if self.system.is_map && depth.is_thorough {
                late = cascade::trace(self, &metric, &diagram.points, depth.doublings);
            }
            let continued: Vec<_> = late.branches.iter().map(|branch| branch.samples[0].parameter).collect();
            late.points.into_iter().for_each(|point| _ = diagram.add_point(point, &metric));
            cycle_branches::add(self, &metric, &mut diagram, (depth, &continued), budget);
            diagram.branches.extend(late.branches);
            diagram.warnings.extend(late.warnings.iter().cloned());
            diagram.cascades = late.cascades;
        }
        if self.forcing.is_some() && diagram.branches.is_empty() && depth.is_some_and(|own| own.is_thorough) {
            diagram.warnings.add(Warning::from(Doubt::NoForcedSolution).about(Subject::Cycles));
        }
        let is_exhausted = diagram.warnings.iter().any(|warning| warning.kind == Doubt::TooManyCycleBranches);
        for branch in &diagram.branches {
            let subject = if branch.of_cycles { Subject::Cycles } else { Subject::Equilibria };
            for (end, sample) in branch.ends.iter().zip([branch.samples.first(), branch.samples.last()]) {
                let is_said = is_exhausted && branch.of_cycles && *end == End::WorkLimit;
                if let Some((fault, sample)) = end.fault().zip(sample).filter(|_| !is_said) {
                    let place = self.place(sample.parameter);
                    diagram.warnings.add(Doubt::BranchStops.at(place).about(subject).caused_by(fault));
                }
            }
        }
        diagram
            .points
            .sort_by(|a, b| a.parameter.value.total_cmp(&b.parameter.value).then(a.kind.cmp(&b.kind)));
        diagram
    }
}
