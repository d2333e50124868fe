//! By how much two separatrices of a planar saddle miss each other.
//!
//! Both are followed to a ray from the middle of the loop. The ray stands where the flow has contracted
//! most, so that each separatrix is integrated in its stable direction.

use std::ops::ControlFlow;

use crate::dynamics::flow::{Accuracy, Flow};
use crate::expr::{Tape, jacobian};
use crate::model::System;
use crate::numerics::polyline::{Point, between};
use crate::numerics::scalar;

/// A loop, near enough to aim by. All vectors start at the saddle.
#[derive(Clone)]
pub(super) struct Shape {
    pub middle: Point,
    /// Where the ray meets the loop.
    pub gate: Point,
    /// The rough directions of the outgoing and the incoming separatrix.
    pub branches: [Point; 2],
    /// The greatest distance from the saddle, in `units`.
    pub size: f64,
    pub units: Point,
    pub duration: f64,
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

impl Shape {
    fn length(&self, vector: Point) -> f64 {
        let [x, y] = [0, 1].map(|i| vector[i] / self.units[i]);
        (x * x + y * y).sqrt()
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            middle: self.middle.map(|x| factor * x),
            gate: self.gate.map(|x| factor * x),
            size: factor * self.size,
            ..self.clone()
        }
    }

    /// The gap between the separatrices on the ray, and the shape that they have. `care` is the
    /// integrator's tolerance.
    pub fn gap(&self, system: &System, saddle: Point, care: f64) -> Option<(f64, Self)> {
        let mut field = system.numbers.tape(
            &[&system.rates[..], &jacobian(&system.rates, &system.variables)].concat(),
            &system.variables,
        );
        let [a, b, c, d] = <[f64; 4]>::try_from(&field.run(&saddle)[2..]).ok()?;
        let rates = [1.0, -1.0].map(|sign| 0.5 * (a + d) + sign * (0.25 * (a - d) * (a - d) + b * c).sqrt());
        let (fastest, mut shape) = (rates[0].abs().max(rates[1].abs()), self.clone());
        let mut flow = Flow::new(system, Accuracy { relative: care, absolute: None, most_steps: 15_000 })
            .with_long_steps();
        let mut halves = Vec::new();
        for (k, direction) in [(0, 1.0), (1, -1.0)] {
            let candidates = [[b, rates[k] - a], [rates[k] - d, c]];
            let weight = |i: usize| self.length(candidates[i]) / self.units[i];
            let vector = candidates[usize::from(weight(1) > weight(0))];
            let aligned: f64 =
                (0..2).map(|i| vector[i] * self.branches[k][i] / (self.units[i] * self.units[i])).sum();
            shape.branches[k] = vector.map(|x| x * aligned.signum() / self.length(vector));
            // The tangent's error is of second order, and fades by the other eigenvalue.
            let offset = self.size
                * libm::pow(100.0 * care, 1.0 / (2.0 + (rates[1 - k] / rates[k]).abs()))
                    .min(1e10 * care)
                    .min(0.02);
            let start = [0, 1].map(|i| saddle[i] + offset * shape.branches[k][i]);
            let horizon = 1000.0 / fastest + 50.0 / rates[k].abs().max(1e-3 * fastest) + 4.0 * self.duration;
            halves.push(self.shoot(&mut flow, saddle, start, direction * horizon)?);
        }
        let ((incoming_reach, incoming), (outgoing_reach, outgoing)) = (halves.pop()?, halves.pop()?);
        shape.duration = outgoing[outgoing.len() - 1].0 - incoming[incoming.len() - 1].0;
        let path: Vec<_> = outgoing
            .into_iter()
            .chain(incoming.into_iter().rev().map(|(t, at)| (shape.duration + t, at)))
            .collect();
        shape.fit(&path, saddle, &mut field);
        Some((outgoing_reach - incoming_reach, shape))
    }

    /// Where the trajectory meets the ray, with the gate at 1, and its times and points up to there.
    fn shoot(
        &self,
        flow: &mut Flow,
        saddle: Point,
        start: Point,
        until: f64,
    ) -> Option<(f64, Vec<(f64, Point)>)> {
        let (ray, mut path, mut reach) =
            (minus(self.gate, self.middle), vec![(0.0, minus(start, saddle))], None);
        let side = |at: Point| cross(ray, minus(at, self.middle));
        flow.run(&start, [0.0, until], None, &mut |step| {
            let at = |t: f64| {
                let mut state = [0.0; 2];
                (step.solution)(t, &mut state);
                minus(state, saddle)
            };
            if side(path[path.len() - 1].1) * side(at(step.to)) < 0.0 {
                let t = scalar::sign_change(step.from, step.to, |t| side(at(t)));
                let i = usize::from((ray[1] / self.units[1]).abs() > (ray[0] / self.units[0]).abs());
                reach = Some((at(t)[i] - self.middle[i]) / ray[i]).filter(|reach| (0.2..3.0).contains(reach));
                path.extend(reach.map(|_| (t, at(t))));
            }
            if reach.is_none() {
                // Away from the saddle, the steps alone would outline the loop too roughly.
                let middle = (self.length(minus(at(step.to), path[path.len() - 1].1)) > 0.05 * self.size)
                    .then(|| step.from.midpoint(step.to));
                path.extend(middle.into_iter().chain([step.to]).map(|t| (t, at(t))));
            }
            if reach.is_some() || self.length(at(step.to)) > 5.0 * self.size {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        Some((reach?, path))
    }

    fn fit(&mut self, path: &[(f64, Point)], saddle: Point, field: &mut Tape<f64>) {
        self.size = path.iter().map(|(_, at)| self.length(*at)).fold(0.0, f64::max);
        // The centroid of the area, from triangles at the saddle.
        let triangles =
            || path.windows(2).map(|pair| (cross(pair[0].1, pair[1].1), between(pair[0].1, pair[1].1, 0.5)));
        let area: f64 = triangles().map(|(area, _)| area).sum();
        self.middle =
            [0, 1].map(|i| triangles().map(|(area, centre)| area * centre[i]).sum::<f64>() / (1.5 * area));
        let mut contraction = 0.0;
        let station = |pair: &[(f64, Point)]| {
            let (at, from_middle) = (pair[1].1, minus(pair[1].1, self.middle));
            let values = field.run(&[at[0] + saddle[0], at[1] + saddle[1]]);
            contraction -= (values[2] + values[5]) * (pair[1].0 - pair[0].0);
            let velocity = [values[0], values[1]];
            let sine = cross(from_middle, velocity) * area.signum()
                / (self.length(from_middle) * self.length(velocity));
            (at, if self.length(at) > 0.3 * self.size { sine } else { 0.0 }, contraction)
        };
        let stations: Vec<_> = path.windows(2).map(station).collect();
        let squarest = stations.iter().map(|(_, sine, _)| *sine).fold(0.0, f64::max);
        // Contraction counts only where it is strong; otherwise a square crossing does.
        let merit =
            |(_, sine, contraction): &&(Point, f64, f64)| contraction + 3.0 * libm::log(sine / squarest);
        let best =
            stations.iter().filter(|(_, sine, _)| *sine > 0.0).max_by(|a, b| merit(a).total_cmp(&merit(b)));
        self.gate = best.map_or(self.gate, |(at, ..)| *at);
    }
}
