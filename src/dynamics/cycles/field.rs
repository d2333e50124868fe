//! The rates in a chart, then their Jacobian, then their derivative by the parameter.

use super::Orbit;
use super::scheme::NODES;
use crate::expr::{LaneTape, Tape};

#[derive(Clone)]
pub(super) struct Field {
    /// For single states. The inputs are the coordinates, then the parameter, then any others.
    pub tape: Tape<f64>,
    lanes: LaneTape,
    values: Vec<f64>,
}

impl Field {
    pub fn new(tape: Tape<f64>, inputs: usize) -> Self {
        Self { lanes: LaneTape::new(tape.clone(), inputs, inputs), tape, values: Vec::new() }
    }

    pub fn set(&mut self, input: usize, value: f64) {
        self.tape.set(input, value);
        self.lanes.set(input, value);
    }

    /// The outputs at these `nodes` of each interval in turn, computed together.
    pub fn along(&mut self, orbit: &Orbit, nodes: std::ops::Range<usize>) -> &[f64] {
        self.set(orbit.dimension, orbit.parameter);
        let points = orbit.values.chunks(NODES * orbit.dimension).flat_map(|interval| {
            interval[nodes.start * orbit.dimension..nodes.end * orbit.dimension].chunks(orbit.dimension)
        });
        self.lanes.run_all(points, &mut self.values);
        &self.values
    }

    /// The divergence there.
    pub fn divergences(&mut self, orbit: &Orbit, nodes: std::ops::Range<usize>) -> impl Iterator<Item = f64> {
        let n = orbit.dimension;
        self.along(orbit, nodes)
            .chunks(n * (n + 2))
            .map(move |outputs| (0..n).map(|i| outputs[n + i * (n + 1)]).sum())
    }
}
