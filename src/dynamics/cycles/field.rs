//! The rates in a chart, then their Jacobian, then their derivatives by each parameter in turn.

use super::scheme::{GAUSS, NODES};
use super::{Clock, Orbit};
use crate::expr::{Expr, LaneTape, Symbol, Tape, jacobian};
use crate::model::System;

#[derive(Clone)]
pub(super) struct Field {
    /// For single states. The inputs are the coordinates, the time, and the parameters.
    tape: Tape<f64>,
    lanes: LaneTape,
    values: Vec<f64>,
    dimension: usize,
    pub parameters: usize,
}

impl Field {
    pub fn new(system: &System, parameters: &[Symbol]) -> Self {
        let (rates, inputs) = (&system.rates, [&system.variables_and_time()[..], parameters].concat());
        let by_parameters = parameters.iter().flat_map(|&p| jacobian(rates, &[p]));
        let outputs: Vec<Expr> =
            rates.iter().copied().chain(jacobian(rates, &system.variables)).chain(by_parameters).collect();
        let tape = system.numbers.tape(&outputs, &inputs);
        Self {
            lanes: LaneTape::new(tape.clone(), inputs.len(), inputs.len()),
            tape,
            values: Vec::new(),
            dimension: rates.len(),
            parameters: parameters.len(),
        }
    }

    /// The operations in one evaluation.
    pub fn size(&self) -> usize {
        self.tape.program().len()
    }

    pub fn set_parameters(&mut self, orbit: &Orbit) {
        let values = std::iter::once(&orbit.parameter).chain(&orbit.others).take(self.parameters);
        for (input, &value) in (self.dimension + 1..).zip(values) {
            self.tape.set(input, value);
            self.lanes.set(input, value);
        }
    }

    /// The outputs at one state of autonomous equations, for the parameters that were set last.
    pub fn at(&mut self, state: &[f64]) -> &[f64] {
        self.tape.run(state)
    }

    /// The number of outputs at one state.
    pub fn outputs(&self) -> usize {
        self.dimension * (self.dimension + 1 + self.parameters)
    }

    /// The outputs at many states, each followed by its time.
    pub fn at_each(&mut self, points: &[f64]) -> &[f64] {
        self.lanes.run_all(points.chunks(self.dimension + 1), &mut self.values);
        &self.values
    }

    /// The outputs at these `nodes` of each interval in turn, computed together.
    pub fn along(&mut self, orbit: &Orbit, nodes: std::ops::Range<usize>) -> &[f64] {
        let n = orbit.dimension;
        self.set_parameters(orbit);
        let points = orbit
            .values
            .chunks(NODES * n)
            .flat_map(|interval| interval[nodes.start * n..nodes.end * n].chunks(n));
        if orbit.clock == Clock::Forced {
            let times = (0..orbit.intervals())
                .flat_map(|j| nodes.clone().map(move |k| orbit.time(j, GAUSS.nodes[k])));
            let timed: Vec<_> =
                points.zip(times).flat_map(|(point, t)| point.iter().copied().chain([t])).collect();
            return self.at_each(&timed);
        }
        self.lanes.run_all(points, &mut self.values);
        &self.values
    }

    /// The divergence there.
    pub fn divergences(&mut self, orbit: &Orbit, nodes: std::ops::Range<usize>) -> impl Iterator<Item = f64> {
        let (n, size) = (orbit.dimension, self.outputs());
        self.along(orbit, nodes)
            .chunks(size)
            .map(move |outputs| (0..n).map(|i| outputs[n + i * (n + 1)]).sum())
    }
}
