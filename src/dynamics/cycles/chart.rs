//! The coordinates in which an orbit is computed.

use super::Orbit;
use crate::dynamics::flow::per_capita_rates;
use crate::expr::{Expr, Function, powers};
use crate::model::System;

/// For each variable: 0 if it is taken as it is, or else its sign, with the logarithm of its size as
/// the coordinate.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chart(pub Vec<i8>);

impl Chart {
    /// Logarithms for the variables that cannot change sign and are not zero in `state`.
    pub fn around(system: &System, state: &[f64]) -> Self {
        let sign = |(rate, &x): (Option<Expr>, &f64)| {
            if rate.is_some() && x != 0.0 && !system.is_map { x.signum() as i8 } else { 0 }
        };
        Self(per_capita_rates(system).into_iter().zip(state).map(sign).collect())
    }

    /// Of the coordinates, which keep the names of the variables.
    pub fn rates(&self, system: &System) -> Vec<Expr> {
        let in_chart = |rate: Expr| {
            rate.substitute(|symbol| {
                let i =
                    system.variables.iter().position(|&x| x == symbol).filter(|&i| self.is_logarithmic(i))?;
                Some(Expr::integer(self.0[i].into()) * symbol.expr().apply(Function::Exp))
            })
        };
        let chosen = per_capita_rates(system)
            .into_iter()
            .enumerate()
            .map(|(i, rate)| rate.filter(|_| self.is_logarithmic(i)).unwrap_or(system.rates[i]));
        chosen.map(in_chart).collect()
    }

    pub fn is_logarithmic(&self, i: usize) -> bool {
        self.0[i] != 0
    }

    pub fn coordinate(&self, i: usize, x: f64) -> f64 {
        if self.is_logarithmic(i) { powers::ln(x.abs().max(1e-300)) } else { x }
    }

    pub fn variable(&self, i: usize, coordinate: f64) -> f64 {
        if self.is_logarithmic(i) { f64::from(self.0[i]) * powers::exp(coordinate) } else { coordinate }
    }

    pub fn state(&self, coordinates: &[f64]) -> Vec<f64> {
        coordinates.iter().enumerate().map(|(i, &u)| self.variable(i, u)).collect()
    }

    /// The greatest size of each variable along an orbit.
    pub fn farthest(&self, orbit: &Orbit) -> impl Iterator<Item = f64> {
        (0..orbit.dimension).map(|i| orbit.range(i).map(|u| self.variable(i, u).abs())).map(|[a, b]| a.max(b))
    }

    /// An orbit in this chart, as one in another.
    pub fn convert(&self, orbit: &Orbit, other: &Self) -> Orbit {
        let mut converted = orbit.clone();
        for (u, i) in converted
            .values
            .iter_mut()
            .zip((0..orbit.dimension).cycle())
            .filter(|(_, i)| self.0[*i] != other.0[*i])
        {
            *u = other.coordinate(i, self.variable(i, *u));
        }
        converted
    }
}
