//! What is reported of a periodic orbit.

use std::sync::Arc;

use super::{Chart, Clock, Multiplier, Orbit};
use crate::numerics::Number;
use crate::numerics::continuation::scan::{Test, all_negative};

/// A cycle in the model's own variables.
#[derive(Clone, Debug)]
pub(crate) struct Summary {
    pub period: Number,
    pub least: Vec<Number>,
    pub greatest: Vec<Number>,
    /// The state at which the first variable that moves is greatest. Under a forcing, the state at the time 0.
    pub crest: Vec<Number>,
    pub multipliers: Vec<Multiplier>,
    /// None if it was not found by collocation.
    pub orbit: Option<Arc<(Chart, Orbit)>>,
}

impl Summary {
    /// States all along the cycle, so close together that a picture cannot tell their extremes from the true ones.
    pub fn states(&self) -> Vec<Vec<f64>> {
        const PER_INTERVAL: u32 = 32;
        let Some((chart, orbit)) = self.orbit.as_deref() else { return vec![self.crest_values()] };
        let mut coordinates = vec![0.0; orbit.dimension];
        let places =
            (0..orbit.intervals()).flat_map(|interval| (0..PER_INTERVAL).map(move |k| (interval, k)));
        let state = |(interval, k)| {
            orbit.within(interval, f64::from(k) / f64::from(PER_INTERVAL), &mut coordinates);
            chart.state(&coordinates)
        };
        places.map(state).collect()
    }

    pub fn crest_values(&self) -> Vec<f64> {
        self.crest.iter().map(|x| x.value).collect()
    }

    /// Negative for each direction that contracts.
    pub fn growth(&self) -> Vec<Test> {
        let test = |m: &Multiplier| match m.noise {
            // One that is lost in rounding is at least known to be far below the largest.
            f64::INFINITY if m.log_modulus < -15.0 => Test { value: -15.0, noise: 1.0 },
            noise => Test {
                value: m.log_modulus.max(-15.0),
                noise: noise.min(if m.log_modulus < -15.0 { 1.0 } else { noise }),
            },
        };
        self.multipliers.iter().map(test).collect()
    }

    pub fn stable(&self) -> Option<bool> {
        all_negative(&self.growth())
    }

    /// How many multipliers lie outside the unit circle, if each is known to be at least `margin` from it.
    pub fn unstable_count(&self, margin: f64) -> Option<usize> {
        let grows = |test: &Test| test.sign().filter(|_| test.value.abs() > margin).map(usize::from);
        self.growth().iter().map(grows).sum()
    }

    /// The indices of the variables that are zero all along it, but for rounding.
    pub fn absent(&self) -> Vec<usize> {
        let is_absent =
            |&i: &usize| self.least[i].bounds.contains(0.0) && self.greatest[i].bounds.contains(0.0);
        (0..self.least.len()).filter(is_absent).collect()
    }

    /// See [`sizes_within`].
    pub fn sizes(&self, widths: &[f64]) -> Vec<f64> {
        sizes_within(
            self.least.iter().zip(&self.greatest).map(|(a, b)| a.value.abs().max(b.value.abs())),
            widths,
        )
    }

    /// Whether its extremes reach into this box. A map can leap to negative populations, and such an orbit is left out.
    pub fn meets(&self, bounds: &[[f64; 2]]) -> bool {
        let is_of_a_map = self.orbit.as_deref().is_some_and(|(_, orbit)| orbit.clock == Clock::Steps);
        if is_of_a_map
            && self.least.iter().zip(bounds).any(|(least, [low, _])| *low >= 0.0 && least.bounds.high < 0.0)
        {
            return false;
        }
        let mut sides = self.least.iter().zip(&self.greatest).zip(bounds);
        sides
            .all(|((least, greatest), [low, high])| least.bounds.low <= *high && greatest.bounds.high >= *low)
    }

    /// Whether the period and the extremes agree to this share of the period and the amplitudes.
    pub fn matches(&self, other: &Self, share: f64) -> bool {
        let agree = |i: usize| {
            let (low, high) = (self.least[i].value, self.greatest[i].value);
            let slack = share * (high - low) + 1e3 * (self.greatest[i].error() + other.greatest[i].error());
            (low - other.least[i].value).abs() <= slack && (high - other.greatest[i].value).abs() <= slack
        };
        (self.period.value - other.period.value).abs() <= share * self.period.value
            && (0..self.least.len()).all(agree)
    }

    /// This one, with its distance from a coarser one as its errors.
    pub fn against(mut self, coarse: &Self) -> Self {
        let own = [&mut self.period]
            .into_iter()
            .chain(&mut self.least)
            .chain(&mut self.greatest)
            .chain(&mut self.crest);
        let others =
            [&coarse.period].into_iter().chain(&coarse.least).chain(&coarse.greatest).chain(&coarse.crest);
        for (fine, coarse) in own.zip(others) {
            *fine = Number::estimate(fine.value, 2.0 * (fine.value - coarse.value).abs() + fine.error());
        }
        for (fine, coarse) in self.multipliers.iter_mut().zip(&coarse.multipliers) {
            fine.noise = 0.01 * fine.noise + (fine.log_modulus - coarse.log_modulus).abs();
        }
        self
    }
}

/// The typical size of each variable: the box's width, or less if the `farthest` value lies far closer to zero.
pub(crate) fn sizes_within(farthest: impl Iterator<Item = f64>, widths: &[f64]) -> Vec<f64> {
    farthest
        .zip(widths)
        .map(|(far, &width)| if far > 1e-9 * width { width.min(10.0 * far) } else { width })
        .collect()
}
