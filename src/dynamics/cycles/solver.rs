//! Newton's method for a periodic orbit: a cycle, a forced solution or an orbit of a map.

use std::sync::Arc;

use super::collocation::{Elimination, Plane, eliminate};
use super::criticality::cubic_coefficient;
use super::direction::{Direction, Units};
use super::field::Field;
use super::floquet::{self, Multiplier};
use super::mesh::{Loads, with_equal_halves};
use super::orbit::{Clock, Orbit};
use super::scheme::{DEGREE, GAUSS, NODES};
use super::{Chart, Forcing, Summary};
use crate::dynamics::normal_forms::{Forms, Sum};
use crate::expr::{Expr, Symbol, Tape, rational};
use crate::model::System;
use crate::numerics::Number;

/// A step for a finite difference, in the units of an orbit.
pub(crate) const PROBE: f64 = 1e-6;
/// More than any guess has.
const MOST_LAPS: u32 = 19;
/// A coordinate's floor, as a share of its typical size.
const FLOOR: f64 = 0.01;
/// Beside a large swing of the others, a coordinate that stands still is measured in up to so many floors.
const MOST_FLOORS: f64 = 30.0;

#[derive(Clone, Debug)]
pub(crate) struct Cycle {
    pub orbit: Orbit,
    /// The direction of its branch, of length 1 in its own units.
    pub tangent: Direction,
    pub units: Units,
}

impl Cycle {
    /// A cubic through this one and the next at `share` of the way, and the chord. They must share their nodes.
    pub fn towards(&self, next: &Self, share: f64) -> (Orbit, Direction) {
        let chord = next.orbit.since(&self.orbit);
        let mut change = chord.clone();
        for (tangent, weight) in [(&self.tangent, 1.0 - share), (&next.tangent, -share)] {
            let stretch = chord.product(&chord, &next.units) / tangent.product(&chord, &next.units);
            change =
                change.plus((1.0 - share) * weight * stretch, tangent).plus((share - 1.0) * weight, &chord);
        }
        (self.orbit.moved(share, &change), chord)
    }

    /// The same on a mesh with every interval halved. A map has no mesh.
    pub fn refined(&self) -> Self {
        match self.orbit.clock {
            Clock::Steps => self.clone(),
            _ => Self {
                orbit: self.orbit.refined(),
                tangent: self.tangent.refined(),
                units: self.units.clone(),
            },
        }
    }

    /// How far ahead of this one an orbit with the same nodes lies.
    pub fn progress_to(&self, other: &Orbit) -> f64 {
        other.since(&self.orbit).product(&self.tangent, &self.units)
    }
}

/// Gives [`Plane::ends`] for an orbit that does not close.
pub(super) type EndRows = dyn Fn(&mut Field, &Orbit, &Units) -> Option<Vec<Vec<f64>>>;

/// The equations whose periodic orbits are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Equations<'a> {
    pub system: &'a System,
    pub forcing: Option<&'a Forcing>,
    /// One or two. A system with no free parameter may name any.
    pub parameters: &'a [Symbol],
}

impl Equations<'_> {
    /// In a chart, and with the period of a forcing as the unit of time.
    fn in_chart(&self, system: &System, chart: &Chart) -> System {
        let timed = |rate: Expr| {
            self.forcing
                .map_or(rate, |own| own.period * rate.at(Symbol::time(), own.period * Symbol::time().expr()))
        };
        System { rates: chart.rates(system).into_iter().map(timed).collect(), ..system.clone() }
    }
}

/// The equations that give the multipliers. On a level set they leave out the dependent variables.
#[derive(Clone)]
struct Linearisation {
    system: System,
    kept: Vec<usize>,
    field: Field,
    /// Built when they are first needed.
    forms: Option<Forms>,
}

#[derive(Clone)]
pub(crate) struct Solver {
    pub chart: Chart,
    pub(super) system: System,
    pub(super) parameters: Vec<Symbol>,
    pub(super) field: Field,
    linearisation: Linearisation,
    /// Of a forcing: its period from the parameters, and the phases at which it jumps.
    forcing: Option<(Tape<f64>, Vec<f64>)>,
    /// The least unit of each coordinate, for when its amplitude is smaller.
    pub floors: Vec<f64>,
    pub parameter_unit: f64,
    /// Of a second parameter.
    pub second_unit: f64,
    /// A Newton step this small ends the iteration. It leaves its square in the orbit, but itself in the tangent.
    pub last_step: f64,
    /// How many times finer than usual the mesh is, for equations that are less smooth than its choice assumes.
    fineness: f64,
    /// Intervals and stages processed since the work was last taken.
    pub(super) intervals: usize,
}

impl Solver {
    /// `sizes` are the variables' typical sizes.
    pub fn new(equations: Equations, chart: Chart, sizes: &[f64], parameter_unit: f64) -> Self {
        let Equations { system, forcing, parameters } = equations;
        let (own, kept) = (equations.in_chart(system, &chart), system.independent());
        let field = Field::new(&own, parameters);
        let linearisation = if system.dependent.is_empty() {
            Linearisation { system: own.clone(), kept, field: field.clone(), forms: None }
        } else {
            let reduced =
                equations.in_chart(&system.reduced(), &Chart(kept.iter().map(|&i| chart.0[i]).collect()));
            Linearisation { field: Field::new(&reduced, parameters), system: reduced, kept, forms: None }
        };
        let floor = |(i, size): (usize, &f64)| FLOOR * if chart.is_logarithmic(i) { 1.0 } else { *size };
        Self {
            floors: sizes.iter().enumerate().map(floor).collect(),
            chart,
            system: own,
            parameters: parameters.to_vec(),
            field,
            linearisation,
            forcing: forcing.map(|own| (system.numbers.tape(&[own.period], parameters), own.jumps.clone())),
            parameter_unit,
            second_unit: 1.0,
            last_step: 1e-8,
            fineness: 1.0,
            intervals: 0,
        }
    }

    /// For one system, with no free parameter.
    pub fn fixed(system: &System, chart: Chart, sizes: &[f64]) -> Self {
        Self::new(Equations { system, forcing: None, parameters: &[Symbol::new("#none")] }, chart, sizes, 1.0)
    }

    /// The same with other equations for the orbit, though not for its multipliers.
    pub(super) fn with_rates(&self, rates: Vec<Expr>, parameters: Vec<Symbol>) -> Self {
        let system = System { rates, ..self.system.clone() };
        Self { field: Field::new(&system, &parameters), system, parameters, intervals: 0, ..self.clone() }
    }

    /// The same with these variables held at zero, so that its equations stay regular where one of them can invade.
    pub fn without(&self, absent: &[usize], period: f64) -> Self {
        let decay = if self.system.is_map { Expr::integer(0) } else { -Symbol::new("#decay").expr() };
        let rate = |i: usize| {
            if absent.contains(&i) { decay * self.system.variables[i].expr() } else { self.system.rates[i] }
        };
        let mut own = self.clone();
        own.system.numbers =
            own.system.numbers.with(&[Symbol::new("#decay")], &[Number::double(1.0 / period)]);
        own.with_rates((0..self.floors.len()).map(rate).collect(), self.parameters.clone())
    }

    /// The work since the last call, in units of about a microsecond. It is a count, so it is the same on every machine.
    pub fn take_work(&mut self) -> usize {
        let n = self.floors.len() as f64;
        let by_interval = 0.55 + 0.08 * n * n + 0.001 * n * n * n + 0.005 * self.field.size() as f64;
        (std::mem::take(&mut self.intervals) as f64 * by_interval) as usize
    }

    fn amplitudes(&self, orbit: &Orbit) -> Vec<f64> {
        (0..orbit.dimension).map(|i| orbit.range(i)).map(|[low, high]| high - low).collect()
    }

    /// The largest amplitude, in units of the floors.
    pub fn amplitude(&self, orbit: &Orbit) -> f64 {
        self.amplitudes(orbit).iter().zip(&self.floors).map(|(own, floor)| own / floor).fold(0.0, f64::max)
    }

    /// Each coordinate is measured against its amplitude, and a saddle's like the orbit's.
    pub fn units(&self, orbit: &Orbit) -> Units {
        let floors = match orbit.clock {
            _ if orbit.is_planar() => 1.0,
            Clock::Free => (0.3 * self.amplitude(orbit)).clamp(1.0, MOST_FLOORS),
            _ => MOST_FLOORS,
        };
        let variables: Vec<_> = self
            .amplitudes(orbit)
            .iter()
            .zip(&self.floors)
            .map(|(own, floor)| own + floors * floor)
            .collect();
        let others = [self.second_unit].into_iter().chain(variables.iter().copied().cycle());
        Units { others: others.take(orbit.others.len()).collect(), variables, parameter: self.parameter_unit }
    }

    /// A logarithm needs absolute accuracy, however far it falls.
    fn accuracy_units(&self, orbit: &Orbit) -> Vec<f64> {
        let unit = |(i, own): (usize, f64)| {
            if self.chart.is_logarithmic(i) { (own + self.floors[i]).min(1.0) } else { own + self.floors[i] }
        };
        self.amplitudes(orbit).into_iter().enumerate().map(unit).collect()
    }

    pub(super) fn eliminate(&mut self, orbit: &Orbit, plane: &Plane, probing: bool) -> Option<Elimination> {
        // Closing the chain costs about as much as two intervals.
        self.intervals += orbit.intervals() + 2;
        eliminate(&mut self.field, orbit, plane, probing)
    }

    /// Newton's method with any conditions. Returns the orbit, and the tangent that belongs to each normal.
    pub(super) fn iterate(
        &mut self,
        guess: &Orbit,
        normals: &[&Direction],
        most_iterations: usize,
        ends: Option<&EndRows>,
    ) -> Option<(Orbit, Vec<Direction>)> {
        let units = self.units(guess);
        let (mut orbit, mut earlier) = (guess.clone(), f64::INFINITY);
        for iteration in 0..most_iterations {
            let ends = match ends {
                Some(rows) => Some(rows(&mut self.field, &orbit, &units)?),
                None => None,
            };
            let elimination =
                self.eliminate(&orbit, &Plane { normals, units: &units, ends: ends.as_deref() }, false)?;
            let step = elimination.step(&orbit, &units);
            let size = step.largest(&units);
            if size > 3.0 || (iteration > 1 && size > earlier && size > 1e-6) {
                return None;
            }
            let next = orbit.moved(1.0, &step);
            // Convergence is quadratic, so the next step would be about size³/earlier².
            if size < self.last_step
                || (size < 1e-4
                    && iteration > 0
                    && size * size * size < (1e-4 * self.last_step).min(1e-12) * earlier * earlier)
                || (size < 1e-6 && size > 0.3 * earlier)
            {
                return Some((
                    next,
                    (0..normals.len()).map(|k| elimination.tangent(k, &orbit, &units)).collect(),
                ));
            }
            (orbit, earlier) = (next, size);
        }
        None
    }

    /// The cycle in the plane through `guess` that is normal to `normal`, with the guess's nodes.
    pub fn correct(&mut self, guess: &Orbit, normal: &Direction, most_iterations: usize) -> Option<Cycle> {
        let (orbit, mut tangents) = self.iterate(guess, &[normal], most_iterations, None)?;
        let units = self.units(&orbit);
        Some(Cycle { orbit, tangent: tangents.pop()?.normalised(&units)?, units })
    }

    pub(super) fn loads(&mut self, orbit: &Orbit) -> Loads {
        let expansion = |(j, divergence): (usize, f64)| divergence.max(0.0) * orbit.duration(j);
        let expansion = self.field.divergences(orbit, 2..3).enumerate().map(expansion).sum();
        let breaks = self.forcing.as_ref().map(|(_, jumps)| Forcing::phases_in(jumps, orbit.period()));
        Loads::of(orbit, &self.accuracy_units(orbit), expansion, self.fineness, breaks.unwrap_or_default())
    }

    /// A step short enough that no interval changes much, and that neither the amplitude nor a doubled cycle's asymmetry
    /// passes through zero.
    pub fn safe_length(&self, cycle: &Cycle, length: f64) -> f64 {
        /// The share of the way to such a zero that one step may go.
        const APPROACH: f64 = 0.6;
        const MOST_CHANGE: f64 = 0.7;
        let ahead = cycle.orbit.moved(PROBE, &cycle.tangent);
        let limit = |now: f64, then: f64| (then < now).then(|| APPROACH * PROBE * now / (now - then));
        let by_asymmetry = (!ahead.is_planar()).then(|| {
            limit(cycle.orbit.asymmetry(&cycle.units.variables), ahead.asymmetry(&cycle.units.variables))
        });
        let by_amplitude =
            (ahead.clock == Clock::Free).then(|| limit(self.amplitude(&cycle.orbit), self.amplitude(&ahead)));
        let length = length.min(MOST_CHANGE / cycle.tangent.largest(&cycle.units));
        [by_asymmetry, by_amplitude].into_iter().flatten().flatten().fold(length, f64::min)
    }

    /// Whether the orbit's mesh, if perhaps due for a change, still gives accurate results.
    pub fn is_resolved(&mut self, orbit: &Orbit) -> bool {
        orbit.clock == Clock::Steps || self.loads(orbit).heaviest() < 2.2
    }

    /// A mesh that suits the orbit better than its own, if a change is due.
    pub fn better_mesh(&mut self, orbit: &Orbit) -> Option<Vec<f64>> {
        (orbit.clock != Clock::Steps).then(|| self.loads(orbit).better_mesh(orbit))?
    }

    /// The same cycle on a mesh that suits it. With `keeps_parameter`, at the same parameter too.
    pub fn adapt(&mut self, mut cycle: Cycle, keeps_parameter: bool) -> Option<Cycle> {
        if cycle.orbit.clock == Clock::Steps {
            return Some(cycle);
        }
        for round in 0..6 {
            let loads = self.loads(&cycle.orbit);
            let is_good_enough = round > 0 && !keeps_parameter && loads.heaviest() < 1.6;
            let mesh = loads.better_mesh(&cycle.orbit).filter(|_| !is_good_enough);
            let Some(mesh) = with_equal_halves(&cycle, mesh) else {
                return (!loads.are_too_heavy()).then_some(cycle);
            };
            let guess = cycle.orbit.on_mesh(&mesh);
            let normal = if keeps_parameter {
                guess.parameter_direction()
            } else {
                cycle.orbit.transfer(&cycle.tangent, &mesh)
            };
            cycle = self.correct(&guess, &normal, 8)?;
        }
        (!self.loads(&cycle.orbit).are_too_heavy()).then_some(cycle)
    }

    /// Makes later meshes finer if halving this one moves the cycle.
    pub fn check_mesh(&mut self, cycle: &Cycle) {
        const ACCURATE: f64 = 3e-6;
        const FINEST: f64 = 4.0;
        if cycle.orbit.clock == Clock::Steps || self.fineness >= FINEST {
            return;
        }
        let (guess, units) = (cycle.orbit.refined(), &cycle.units);
        let change = self.correct(&guess, &cycle.tangent.refined(), 5).map(|fine| fine.orbit.since(&guess));
        if change.is_some_and(|change| {
            (change.parameter / units.parameter).abs().max(guess.slowing(&change).abs()) > ACCURATE
        }) {
            self.fineness *= 2.0;
        }
    }

    /// The cycle near a rough orbit, at its parameter. None if there is none, or only an equilibrium.
    pub fn solve(&mut self, guess: &Orbit) -> Option<Cycle> {
        /// In the cycle's units: laps this close are the same for sure, and laps further apart than that differ.
        const SAME_LAPS: [f64; 2] = [1e-4, 1e-2];
        let rough = self.correct(guess, &guess.parameter_direction(), 14)?;
        let (before, after) = (self.amplitudes(guess), self.amplitudes(&rough.orbit));
        let moves = (0..before.len()).any(|i| after[i] > 0.1 * before[i] + 1e-5 * self.floors[i]);
        let cycle = self.adapt((moves || guess.clock != Clock::Free).then_some(rough)?, true)?;
        // A guess of several laps converges to the same cycle run through several times.
        for laps in (2..=MOST_LAPS).rev().filter(|&laps| cycle.orbit.can_repeat(laps)) {
            let change = cycle.orbit.change_after(1.0 / f64::from(laps), &cycle.units.variables);
            if change < SAME_LAPS[0] {
                return (laps < MOST_LAPS).then(|| self.solve(&cycle.orbit.part(laps)))?;
            }
            // Errors of the mesh can part the laps. A cycle that has truly branched off differs in its stability too.
            if change < SAME_LAPS[1]
                && let Some(single) = self.solve(&cycle.orbit.part(laps))
                && self.summary(&single)?.unstable_count(0.0) == self.summary(&cycle)?.unstable_count(0.0)
            {
                return Some(single);
            }
        }
        Some(cycle)
    }

    /// The direction, across `tangent`, in which a second branch leaves a cycle at a bifurcation.
    pub fn null_direction(&mut self, orbit: &Orbit, tangent: &Direction) -> Option<Direction> {
        self.probe(orbit, &[tangent])?.normalised(&self.units(orbit))
    }

    /// The response to an arbitrary residual, which is huge where the solutions branch.
    pub fn probe(&mut self, orbit: &Orbit, normals: &[&Direction]) -> Option<Direction> {
        let units = self.units(orbit);
        Some(self.eliminate(orbit, &Plane { normals, units: &units, ends: None }, true)?.step(orbit, &units))
    }

    /// If the `i`-th variable is absent and would neither grow nor fall in one turn: the logarithm of a few invaders at each
    /// node, with 0 as its greatest value.
    pub fn invader(&mut self, orbit: &Orbit, i: usize) -> Option<Vec<f64>> {
        let (n, size) = (orbit.dimension, self.field.outputs());
        let outputs = self.field.along(orbit, 1..NODES).chunks(size);
        let rates: Vec<_> = outputs.map(|own| own[n + i * (n + 1)]).collect();
        let (mut level, mut values) = (0.0, Vec::new());
        let lu = GAUSS.linearised(&[0.0; DEGREE], 0.0, 1)?;
        for (j, rates) in rates.chunks(DEGREE).enumerate() {
            let mut inside: Vec<_> = rates.iter().map(|rate| rate * orbit.duration(j)).collect();
            values.push(level);
            GAUSS.respond(&lu, std::slice::from_mut(&mut level), &mut inside);
            values.extend(inside);
        }
        let top = values.iter().copied().fold(0.0, f64::max);
        (level.abs() < 1e-4).then(|| values.iter().map(|value| value - top).collect())
    }

    /// By falling modulus.
    pub fn multipliers(&mut self, orbit: &Orbit, units: &Units) -> Option<Vec<Multiplier>> {
        let Linearisation { kept, field, .. } = &mut self.linearisation;
        if kept.len() == orbit.dimension {
            return floquet::multipliers(field, orbit, &units.variables, &mut self.intervals);
        }
        let units: Vec<_> = kept.iter().map(|&i| units.variables[i]).collect();
        floquet::multipliers(field, &orbit.restricted(kept), &units, &mut self.intervals)
    }

    /// See [`cubic_coefficient`].
    pub fn cubic_coefficient(&mut self, cycle: &Cycle, critical: Multiplier) -> Option<Sum> {
        let Linearisation { system, kept, field, forms } = &mut self.linearisation;
        let inputs = [&system.variables_and_time()[..], &self.parameters].concat();
        let forms = forms.get_or_insert_with(|| Forms::new(system, &inputs, 3));
        let units: Vec<_> = kept.iter().map(|&i| cycle.units.variables[i]).collect();
        cubic_coefficient(
            (field, forms),
            &cycle.orbit.restricted(kept),
            critical,
            &units,
            &mut self.intervals,
        )
    }

    /// The errors are those of rounding alone; see [`Summary::against`].
    pub fn summary(&mut self, cycle: &Cycle) -> Option<Summary> {
        let multipliers = self.multipliers(&cycle.orbit, &cycle.units)?;
        Some(self.summary_with(cycle, multipliers))
    }

    pub fn summary_with(&mut self, cycle: &Cycle, multipliers: Vec<Multiplier>) -> Summary {
        let (orbit, n) = (&cycle.orbit, cycle.orbit.dimension);
        let state_at = |coordinates: Vec<f64>| {
            let state = self.chart.state(&coordinates);
            let error = |i: usize| {
                1e-10 * if self.chart.is_logarithmic(i) { state[i].abs() } else { cycle.units.variables[i] }
            };
            (0..n).map(|i| Number::estimate(state[i], error(i))).collect::<Vec<_>>()
        };
        let peak = |i: usize, sign: f64| orbit.peak(i, if self.chart.0[i] < 0 { -sign } else { sign });
        let [least, greatest] =
            [-1.0, 1.0].map(|sign| (0..n).map(|i| state_at(peak(i, sign)).swap_remove(i)).collect());
        let amplitudes = self.amplitudes(orbit);
        let first_moving = (0..n).find(|&i| amplitudes[i] > 1e-6 * self.floors[i]).unwrap_or(0);
        let laps = orbit.period().round();
        let (period, crest) = match &mut self.forcing {
            Some((period, _)) => {
                let parameters = [&[orbit.parameter][..], &orbit.others].concat();
                let period = laps * period.run(&parameters[..self.parameters.len()])[0];
                (Number::estimate(period, 1e-14 * period), orbit.node(0, 0).to_vec())
            }
            None if orbit.clock == Clock::Steps => {
                (Number::exact(rational::integer(laps as i64)), peak(first_moving, 1.0))
            }
            None => (Number::estimate(orbit.period(), 1e-11 * orbit.period()), peak(first_moving, 1.0)),
        };
        let (crest, orbit) = (state_at(crest), Some(Arc::new((self.chart.clone(), orbit.clone()))));
        Summary { period, least, greatest, crest, multipliers, orbit }
    }

    /// With errors estimated from finer meshes, at the same parameter.
    pub fn careful_summary(&mut self, cycle: &Cycle) -> Option<Summary> {
        let (mut orbit, mut summary) = (cycle.orbit.refined(), self.summary(cycle)?);
        for _ in 0..2 {
            let fine = self.correct(&orbit, &orbit.parameter_direction(), 8)?;
            (orbit, summary) = (fine.orbit.refined(), self.summary(&fine)?.against(&summary));
            if summary.period.error() < 1e-9 * summary.period.value {
                break;
            }
        }
        Some(summary)
    }
}
