//! The error that a step may make in each component: `absolute + relative * |y|`.

use super::field::Field;

/// A variable that grows from zero has its relative accuracy from this share of its first tolerance on. Lower down, one
/// that starts like a high power of the time would hold the steps back.
const FIRST_GROWTH: f64 = 1e-20;
/// The absolute tolerance as a share of the relative one, for a variable of size 1.
pub(crate) const ABSOLUTE_SHARE: f64 = 0.01;
/// Terms of this share of a rate are lost to rounding.
const ROUNDING: f64 = 100.0 * f64::EPSILON;

#[derive(Clone)]
pub(crate) struct Tolerances {
    pub relative: Vec<f64>,
    pub absolute: Vec<f64>,
    /// The components whose absolute tolerance shrinks with them: the index, the first tolerance, and the largest size so far.
    followed: Vec<(usize, f64, f64)>,
}

impl Tolerances {
    pub fn new(relative: Vec<f64>, absolute: Vec<f64>, followed: impl Iterator<Item = usize>) -> Self {
        Self { followed: followed.map(|i| (i, absolute[i], 0.0)).collect(), relative, absolute }
    }

    /// Keeps the relative accuracy of small values, which may grow again, as an infection does after a trough. A value
    /// counts as no smaller than what the terms of its rate move in a step, since those may cancel to mere rounding.
    pub(super) fn follow(&mut self, field: &mut Field, t: f64, y: &[f64], h: f64) {
        self.relax();
        self.followed.iter_mut().for_each(|(i, _, peak)| *peak = peak.max(y[*i].abs()));
        let is_small = |&(i, first, _): &(usize, f64, f64)| self.relative[i] * y[i].abs() < first;
        let Some(gross) = self.followed.iter().any(is_small).then(|| field.gross_rates(t, y)).flatten()
        else {
            return;
        };
        for &(i, first, peak) in
            self.followed.iter().filter(|(i, _, peak)| *peak > 0.0 && gross[*i].is_finite())
        {
            let moved = h.abs() * gross[i];
            let size = y[i].abs().max(moved);
            let wanted = (ABSOLUTE_SHARE * self.relative[i] * size).max(ROUNDING * moved);
            self.absolute[i] =
                wanted.max(FIRST_GROWTH * first * (size / peak).min(1.0)).max(1e-300).min(first);
        }
    }

    /// Goes back to the first tolerances for the values that have never been larger. One that has fallen keeps its accuracy.
    pub(super) fn relax_growing(&mut self, y: &[f64]) {
        let growing = self.followed.iter().filter(|&&(i, _, peak)| y[i].abs() >= peak);
        growing.for_each(|&(i, first, _)| self.absolute[i] = first);
    }

    /// Goes back to the first tolerances.
    pub(super) fn relax(&mut self) {
        self.followed.iter().for_each(|&(i, first, _)| self.absolute[i] = first);
    }
}
