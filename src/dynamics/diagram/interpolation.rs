//! Equilibria between the samples of a branch, for axes that magnify what a straight line would get wrong.

use super::{Family, Sample};
use crate::expr::{Tape, jacobian};
use crate::numerics::Number;
use crate::numerics::linear::{Lu, largest};

const MOST_NEWTON_STEPS: usize = 6;

pub(crate) struct Interpolator {
    /// The residuals, then their derivatives by the variables and the parameter.
    tape: Tape<f64>,
    widths: Vec<f64>,
}

impl Interpolator {
    pub fn new(family: &Family) -> Self {
        let (equations, unknowns) = (family.system.resting(), family.unknowns());
        let outputs = [&equations[..], &jacobian(&equations, &unknowns)].concat();
        let widths = Number::box_values(&family.ranges).iter().map(|[low, high]| high - low).collect();
        Self { tape: family.system.numbers.tape(&outputs, &unknowns), widths }
    }

    /// The state and the parameter at this share of the way, by Newton's method across the chord. Where that does not
    /// settle nearby, as at a branch point, it is the point of the chord.
    pub fn between(&mut self, [a, b]: [&Sample; 2], share: f64) -> Vec<f64> {
        let [a, b] = [a, b].map(|sample| [&sample.state[..], &[sample.parameter]].concat());
        let (n, widths) = (a.len() - 1, &self.widths);
        let chord: Vec<_> = (0..=n).map(|i| (b[i] - a[i]) / widths[i]).collect();
        let straight: Vec<_> =
            (0..=n).map(|i| if share == 1.0 { b[i] } else { a[i] + share * (b[i] - a[i]) }).collect();
        let mut point = straight.clone();
        for _ in (0..MOST_NEWTON_STEPS).filter(|_| 0.0 < share && share < 1.0) {
            let (residuals, slopes) = self.tape.run(&point).split_at(n);
            let scaled = slopes.iter().zip(widths.iter().cycle()).map(|(slope, width)| slope * width);
            let mut step = [residuals, &[0.0]].concat();
            let Some(factors) = Lu::new(scaled.chain(chord.iter().copied()).collect(), n + 1) else { break };
            factors.solve(&mut step);
            if largest(&step) > 0.25 * largest(&chord) || step.iter().any(|x| x.is_nan()) {
                break;
            }
            // A variable that is zero at both ends stays so, whatever the rounding.
            (0..=n).filter(|&i| a[i] != 0.0 || b[i] != 0.0).for_each(|i| point[i] -= step[i] * widths[i]);
            if largest(&step) < 1e-13 {
                return point;
            }
        }
        straight
    }
}
