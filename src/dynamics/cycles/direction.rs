//! Changes of an orbit, and the units in which they are measured.

use super::orbit::halve_intervals;
use super::scheme::{NODES, WEIGHTS};
use crate::numerics::linear::{add_scaled, dot, largest};

/// A change of an orbit in which every node stays the same node, however the times shift.
#[derive(Clone, Debug)]
pub(crate) struct Direction {
    pub values: Vec<f64>,
    /// Of the logarithm of each interval's duration.
    pub stretches: Vec<f64>,
    pub parameter: f64,
    pub others: Vec<f64>,
}

/// The units in which changes of an orbit are measured. That of a stretch is 1.
#[derive(Clone, Debug)]
pub(crate) struct Units {
    pub variables: Vec<f64>,
    pub parameter: f64,
    pub others: Vec<f64>,
}

impl Units {
    /// In which a change of the parameter counts for nothing.
    pub fn without_parameter(&self) -> Self {
        Self { parameter: f64::INFINITY, ..self.clone() }
    }
}

impl Direction {
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        add_scaled(&mut self.values, factor, &other.values);
        add_scaled(&mut self.stretches, factor, &other.stretches);
        self.parameter += factor * other.parameter;
        add_scaled(&mut self.others, factor, &other.others);
        self
    }

    pub fn times(mut self, factor: f64) -> Self {
        self.values
            .iter_mut()
            .chain(&mut self.stretches)
            .chain([&mut self.parameter])
            .chain(&mut self.others)
            .for_each(|x| *x *= factor);
        self
    }

    /// For [`Orbit::refined`].
    pub fn refined(&self) -> Self {
        let n = self.values.len() / (self.stretches.len() * NODES);
        Self {
            values: halve_intervals(&self.values, n),
            stretches: self.stretches.iter().flat_map(|&x| [x; 2]).collect(),
            parameter: self.parameter,
            others: self.others.clone(),
        }
    }

    /// For [`Orbit::doubled`].
    pub fn doubled(&self) -> Self {
        Self { values: self.values.repeat(2), stretches: self.stretches.repeat(2), ..self.clone() }
    }

    /// Every interval counts alike, so fast parts of a cycle weigh as much as slow ones.
    pub fn product(&self, other: &Self, units: &Units) -> f64 {
        let (n, weights) = (units.variables.len(), *WEIGHTS);
        let of_variable = |(i, unit): (usize, &f64)| {
            let intervals = self.values.chunks(NODES * n).zip(other.values.chunks(NODES * n));
            let terms = intervals
                .map(|(a, b)| (1..NODES).map(|k| weights[k] * a[k * n + i] * b[k * n + i]).sum::<f64>());
            terms.sum::<f64>() / (unit * unit)
        };
        let sum = units.variables.iter().enumerate().map(of_variable).sum::<f64>()
            + dot(&self.stretches, &other.stretches);
        sum / self.stretches.len() as f64
            + (self.parameter / units.parameter) * (other.parameter / units.parameter)
            + (0..self.others.len())
                .map(|k| (self.others[k] / units.others[k]) * (other.others[k] / units.others[k]))
                .sum::<f64>()
    }

    /// Of length 1. None if it has no length.
    pub fn normalised(self, units: &Units) -> Option<Self> {
        let length = self.length(units);
        length.is_normal().then(|| self.times(1.0 / length))
    }

    /// The part at right angles to a direction of length 1, itself of length 1.
    pub fn across(self, direction: &Self, units: &Units) -> Option<Self> {
        let along = self.product(direction, units);
        self.plus(-along, direction).normalised(units)
    }

    /// The changes of the first parameter and the second.
    pub fn parameters(&self) -> [f64; 2] {
        [self.parameter, self.others[0]]
    }

    pub fn length(&self, units: &Units) -> f64 {
        self.product(self, units).sqrt()
    }

    /// The largest single change; infinite if one is undefined.
    pub fn largest(&self, units: &Units) -> f64 {
        let mut most = largest(&self.stretches).max((self.parameter / units.parameter).abs());
        for (i, unit) in units.variables.iter().enumerate() {
            let own = self.values[i..].iter().step_by(units.variables.len());
            most = most.max(own.fold(0.0, |most, x| if x.abs() > most { x.abs() } else { most }) / unit);
        }
        most = self.others.iter().zip(&units.others).fold(most, |most, (x, unit)| most.max((x / unit).abs()));
        let is_defined = |values: &[f64]| values.iter().fold(true, |all, x| all & !x.is_nan());
        if is_defined(&self.values) && is_defined(&self.stretches) && !self.parameter.is_nan() {
            most
        } else {
            f64::INFINITY
        }
    }
}
