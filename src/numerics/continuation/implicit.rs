//! The curve on which `n` equations in `n + 1` unknowns hold, and Newton's method across it.

use super::scan::Crossing;
use super::{Node, Singular};
use crate::expr::{Expr, Symbol, Tape, jacobian};
use crate::numerics::linear::{Lu, largest};
use crate::numerics::{Interval, Number, Numbers};

/// The unit in which each unknown is measured: the width of its range, or less near zero, so that
/// what happens at small values is resolved too.
#[derive(Clone, Debug)]
pub(crate) struct Metric {
    pub widths: Vec<f64>,
    /// The unit at zero.
    pub floors: Vec<f64>,
}

impl Metric {
    /// Units that resolve the smallest values that these points take.
    pub fn resolving<'a>(bounds: &[[f64; 2]], points: impl Iterator<Item = &'a [f64]> + Clone) -> Self {
        let widths: Vec<_> = bounds.iter().map(|[low, high]| high - low).collect();
        let floor = |(i, &width): (usize, &f64)| {
            let sizes = points.clone().map(|point| point[i].abs()).filter(|&size| size > 1e-25 * width);
            sizes.fold(width, f64::min).max(1e-14 * width)
        };
        Self { floors: widths.iter().enumerate().map(floor).collect(), widths }
    }

    fn units_at(&self, u: &[f64]) -> impl Iterator<Item = f64> {
        u.iter()
            .zip(&self.widths)
            .zip(&self.floors)
            .map(|((x, width), floor)| width.min(3.0 * x.abs() + floor))
    }

    pub fn units(&self, u: &[f64]) -> Vec<f64> {
        self.units_at(u).collect()
    }

    pub fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.units_at(a).enumerate().map(|(i, unit)| (a[i] - b[i]) / unit).map(|x| x * x).sum::<f64>().sqrt()
    }

    /// The inner product of two directions at `u`.
    pub fn product(&self, u: &[f64], a: &[f64], b: &[f64]) -> f64 {
        self.units_at(u).enumerate().map(|(i, unit)| (a[i] / unit) * (b[i] / unit)).sum()
    }

    pub fn cosine(&self, u: &[f64], a: &[f64], b: &[f64]) -> f64 {
        self.product(u, a, b) / (self.product(u, a, a) * self.product(u, b, b)).sqrt()
    }
}

/// A point of the curve.
#[derive(Clone, Debug)]
pub(crate) struct Spot {
    pub u: Vec<f64>,
    /// Of length 1 in the metric.
    pub tangent: Vec<f64>,
}

pub(crate) struct Implicit {
    pub equations: Vec<Expr>,
    pub metric: Metric,
    /// The values, then the Jacobian.
    values: Tape<f64>,
    bounds: Tape<Interval>,
    /// Unknowns that an equation sets to zero, and that rounding must not move off it.
    pinned: Vec<usize>,
    /// The last equation, if it is not among `equations`.
    singular: Option<Singular>,
}

pub(crate) fn difference(b: &[f64], a: &[f64]) -> Vec<f64> {
    b.iter().zip(a).map(|(b, a)| b - a).collect()
}

impl Implicit {
    pub fn new(equations: &[Expr], unknowns: &[Symbol], numbers: &Numbers, metric: Metric) -> Self {
        let outputs = [equations, &jacobian(equations, unknowns)].concat();
        Self {
            equations: equations.to_vec(),
            metric,
            values: numbers.tape(&outputs, unknowns),
            bounds: numbers.interval_tape(&outputs, unknowns),
            pinned: (0..unknowns.len()).filter(|&i| equations.contains(&unknowns[i].expr())).collect(),
            singular: None,
        }
    }

    /// With one more equation.
    pub fn with(self, singular: Singular) -> Self {
        Self { singular: Some(singular), ..self }
    }

    /// The values, and the Jacobian in the metric's units with `normal` as a last row.
    fn linearise(&mut self, u: &[f64], units: &[f64], normal: &[f64]) -> Option<(Vec<f64>, Lu)> {
        let (values, slopes) = self.values.run(u).split_at(self.equations.len());
        let last = self.singular.as_mut().map_or(Some(None), |singular| singular.row(u).map(Some))?;
        let (mut matrix, mut residuals) =
            (Vec::with_capacity(u.len() * u.len()), Vec::with_capacity(u.len()));
        for row in slopes.chunks(u.len()).chain(last.as_ref().map(|row| &row.gradient[..])) {
            matrix.extend(row.iter().zip(units).map(|(slope, unit)| slope * unit));
        }
        matrix.extend(normal.iter().zip(units).map(|(x, unit)| x / unit));
        residuals.extend_from_slice(values);
        residuals.extend(last.map(|row| row.value));
        Some((residuals, Lu::new(matrix, u.len())?))
    }

    /// The point of the curve in the plane through `guess` that is normal to `direction`. Its tangent
    /// points the way of `direction`.
    pub fn correct(&mut self, guess: &[f64], direction: &[f64]) -> Option<Spot> {
        let (mut u, units, mut earlier) = (guess.to_vec(), self.metric.units(guess), f64::INFINITY);
        for _ in 0..12 {
            self.pinned.iter().for_each(|&i| u[i] = 0.0);
            let (mut step, lu) = self.linearise(&u, &units, direction)?;
            step.push(0.0);
            lu.solve(&mut step);
            let beyond_rounding =
                (0..u.len()).map(|i| step[i].abs() - 4.0 * f64::EPSILON * u[i].abs() / units[i]);
            let size = beyond_rounding.fold(0.0, f64::max);
            (0..u.len()).filter(|i| !self.pinned.contains(i)).for_each(|i| u[i] -= step[i] * units[i]);
            if !step.iter().all(|x| x.is_finite()) || (size > earlier && size > 1e-8) {
                return None;
            }
            // Converged, or as close as the noise in the equations allows.
            if size < 1e-12 || (size < 1e-8 && size > 0.3 * earlier) {
                let mut tangent = vec![0.0; u.len()];
                tangent[u.len() - 1] = 1.0;
                lu.solve(&mut tangent);
                tangent.iter_mut().zip(&units).for_each(|(x, unit)| *x *= unit);
                self.pinned.iter().for_each(|&i| tangent[i] = 0.0);
                let length = self.metric.product(&u, &tangent, &tangent).sqrt();
                tangent.iter_mut().for_each(|x| *x /= length);
                return length.is_normal().then_some(Spot { u, tangent });
            }
            earlier = size;
        }
        None
    }

    /// The point of the curve next to `u`, with a tangent in either direction.
    pub fn settle(&mut self, u: &[f64]) -> Option<Spot> {
        let units = self.metric.units(u);
        let direction: Vec<_> =
            (0..u.len()).map(|i| units[i] * (0.3 + crate::numerics::scalar::spread(0, i))).collect();
        let rough = self.correct(u, &direction)?;
        self.correct(u, &rough.tangent)
    }

    /// A point of the curve with the last unknown as in `guess`, by damped Newton steps from afar.
    pub fn approach(&mut self, guess: &[f64]) -> Option<Vec<f64>> {
        let (mut u, units, mut normal) = (guess.to_vec(), self.metric.widths.clone(), vec![0.0; guess.len()]);
        normal[guess.len() - 1] = units[guess.len() - 1];
        for _ in 0..60 {
            let (mut step, lu) = self.linearise(&u, &units, &normal)?;
            step.push(0.0);
            lu.solve(&mut step);
            let size = largest(&step);
            (0..u.len()).for_each(|i| u[i] -= step[i] * units[i] * (0.2 / size).min(1.0));
            if size < 1e-9 {
                return self.correct(&u, &normal).map(|spot| spot.u);
            }
        }
        None
    }

    /// The point at `share` of the way from `a` to `b`, from a cubic guess.
    pub fn between(&mut self, a: &Spot, b: &Spot, share: f64) -> Option<Spot> {
        let chord = difference(&b.u, &a.u);
        let length = self.metric.distance(&a.u, &b.u);
        // Each tangent is stretched to cover the chord.
        let [stretch_a, stretch_b] =
            [a, b].map(|end| length * length / self.metric.product(&a.u, &end.tangent, &chord));
        let bulge = |i: usize| {
            (1.0 - share) * (stretch_a * a.tangent[i] - chord[i])
                - share * (stretch_b * b.tangent[i] - chord[i])
        };
        let guess: Vec<_> =
            (0..chord.len()).map(|i| a.u[i] + share * (chord[i] + (1.0 - share) * bulge(i))).collect();
        let spot = self.correct(&guess, &chord)?;
        (self.metric.distance(&guess, &spot.u) <= 0.1 * length
            && self.metric.cosine(&a.u, &spot.tangent, &chord) > 0.9)
            .then_some(spot)
    }

    /// How far rounding may have put each coordinate of `spot` off the curve.
    fn noise(&mut self, spot: &Spot) -> Vec<f64> {
        let (size, units) = (spot.u.len(), self.metric.units(&spot.u));
        let bounds = self.bounds.run(&spot.u.iter().map(|&x| Interval::point(x)).collect::<Vec<_>>());
        let last = self.singular.as_mut().map(|singular| singular.residual(&spot.u));
        let residuals: Vec<_> =
            bounds[..self.equations.len()].iter().map(|r| r.magnitude()).chain(last).collect();
        let inverse = self.linearise(&spot.u, &units, &spot.tangent).map(|(_, lu)| lu.inverse());
        let moved = |i: usize| match &inverse {
            Some(inverse) => residuals.iter().enumerate().map(|(j, r)| inverse[i * size + j].abs() * r).sum(),
            None => 1e-8,
        };
        (0..size).map(|i| moved(i) * units[i] + 2.0 * f64::EPSILON * spot.u[i].abs()).collect()
    }

    /// The coordinates of a test's zero between two nodes, with their errors.
    pub fn located(&mut self, [a, b]: [&Node; 2], crossing: &Crossing<Node>) -> Vec<Number> {
        let spot = &crossing.node.spot;
        let (noise, units) = (self.noise(spot), self.metric.units(&spot.u));
        let drift = crossing.uncertainty.min(1.0) * self.metric.distance(&a.spot.u, &b.spot.u);
        let error =
            |i: usize| 4.0 * noise[i] + 1e-17 * units[i] + drift * (spot.tangent[i].abs() + drift * units[i]);
        spot.u.iter().enumerate().map(|(i, &x)| Number::estimate(x, error(i))).collect()
    }

    /// A second direction in which the equations hold to first order, at a point where curves cross.
    pub fn crossing_direction(&mut self, spot: &Spot) -> Option<Vec<f64>> {
        let units = self.metric.units(&spot.u);
        let beside: Vec<_> = (0..units.len()).map(|i| spot.u[i] + 1e-7 * spot.tangent[i]).collect();
        let (_, lu) = self.linearise(&beside, &units, &spot.tangent)?;
        let mut direction: Vec<_> =
            (0..units.len()).map(|i| crate::numerics::scalar::spread(1, i) - 0.4).collect();
        direction[units.len() - 1] = 0.0;
        lu.solve(&mut direction);
        let size = largest(&direction);
        Some(direction.iter().zip(units).map(|(x, unit)| x / size * unit).collect())
    }

    /// Whether interval bounds on the Jacobian around these points are much wider than its values at
    /// them, as they are when a narrow feature lies between.
    pub fn may_hide_a_feature(&mut self, points: [&[f64]; 3]) -> bool {
        let (size, rows) = (points[0].len(), self.equations.len());
        let units = self.metric.units(points[1]);
        let hull = |values: [f64; 3]| {
            values.into_iter().map(Interval::point).reduce(Interval::hull).unwrap_or(Interval::ZERO)
        };
        let samples = points.map(|point| self.values.run(point)[rows..].to_vec());
        let bounds = &self
            .bounds
            .run(&(0..size).map(|i| hull(points.map(|point| point[i]))).collect::<Vec<_>>())[rows..];
        (0..rows).any(|row| {
            let entries = || {
                (0..size).map(|j| {
                    (
                        hull(samples.each_ref().map(|sample| sample[row * size + j])),
                        bounds[row * size + j],
                        units[j],
                    )
                })
            };
            let row_size = entries().map(|(seen, _, unit)| seen.magnitude() * unit).fold(0.0, f64::max);
            entries().any(|(seen, bound, unit)| (bound.width() - 4.0 * seen.width()) * unit > 0.1 * row_size)
        })
    }
}
