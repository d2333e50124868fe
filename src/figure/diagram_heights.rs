//! What the vertical axis of a bifurcation diagram shows, and the range and scale that suit it.

use super::axes::fitted_range;
use super::scene::Scene;
use crate::dynamics::cycles::Summary;
use crate::dynamics::diagram::{self, Family, Kind, Sample};
use crate::expr::Tape;
use crate::numerics::Number;
use crate::numerics::polyline::span;
use crate::results::{Axis, Quantity};
use crate::source::Result;

/// A value below this share of the axis cannot be told from zero.
const SQUEEZED: f64 = 0.04;
/// The share of the parameter's range over which stable equilibria must be so, for the axis to turn logarithmic.
const SQUEEZED_SHARE: f64 = 0.3;
/// Periods that differ by this factor get a logarithmic axis.
const PERIODS_APART: f64 = 30.0;

/// What the vertical axis shows.
pub(super) enum Height {
    Variable(usize),
    Period,
    /// Of the variables and the parameter.
    Expression(Tape<f64>),
}

impl Height {
    pub fn of_state(&mut self, state: &[f64], parameter: f64) -> f64 {
        match self {
            Self::Variable(i) => state[*i],
            Self::Period => f64::NAN,
            Self::Expression(tape) => tape.run(&[state, &[parameter]].concat())[0],
        }
    }

    /// The least and the greatest.
    pub fn of_cycle(&mut self, family: &Family, cycle: &Summary, parameter: f64) -> [f64; 2] {
        let states = match self {
            Self::Variable(i) => return [cycle.least[*i].value, cycle.greatest[*i].value],
            Self::Period => return [cycle.period.value; 2],
            Self::Expression(_) if family.system.is_map => family.iterates(cycle, parameter),
            Self::Expression(_) => cycle.states(),
        };
        span(states.iter().map(|state| self.of_state(state, parameter))).unwrap_or([f64::NAN; 2])
    }

    pub fn of_sample(&mut self, family: &Family, sample: &Sample) -> [f64; 2] {
        match &sample.cycle {
            Some(cycle) => self.of_cycle(family, cycle, sample.parameter),
            None => [self.of_state(&sample.state, sample.parameter); 2],
        }
    }

    /// With its error. A loop has no finite period.
    pub fn of_point(&mut self, family: &Family, point: &diagram::Point) -> (f64, f64) {
        let (cycle, place) = (point.cycle.as_ref().filter(|_| point.kind < Kind::Homoclinic), point.place());
        let state = cycle.map_or(&point.state, |cycle| &cycle.greatest);
        match (&*self, cycle) {
            (Self::Variable(i), _) => (state[*i].value, Quantity::from(&state[*i]).error),
            (Self::Period, _) => period_at(point).map_or((f64::NAN, 0.0), |period| {
                (period, cycle.map_or(1e-8 * period, |cycle| cycle.period.error()))
            }),
            (_, Some(cycle)) => {
                let [low, high] = self.of_cycle(family, cycle, point.parameter.value);
                (high, 1e-4 * (high - low))
            }
            (_, None) => {
                let height = self.of_state(&place[..state.len()], point.parameter.value);
                let shift = |i: usize| {
                    let mut moved = place.clone();
                    moved[i] += state.get(i).unwrap_or(&point.parameter).error();
                    (self.of_state(&moved[..state.len()], moved[state.len()]) - height).abs()
                };
                (
                    height,
                    (0..place.len()).map(shift).filter(|shift| shift.is_finite()).sum::<f64>()
                        + 1e-14 * height.abs(),
                )
            }
        }
    }
}

pub(super) fn period_at(point: &diagram::Point) -> Option<f64> {
    let of_cycle =
        point.cycle.as_ref().filter(|_| point.kind < Kind::Homoclinic).map(|cycle| cycle.period.value);
    of_cycle.or(point.hopf.as_ref().map(|hopf| std::f64::consts::TAU / hopf.frequency))
}

/// The range that these values need, since a box is often far wider than they are, and cycles can reach beyond it.
fn fitted(values: &[f64], bounds: Option<[f64; 2]>) -> [f64; 2] {
    let Some([low, high]) = span(values.iter().copied()) else { return bounds.unwrap_or([0.0, 1.0]) };
    let Some([bottom, top]) = bounds else { return fitted_range(values) };
    let (margin, reach) = (0.07 * (high - low), 2.0 * (top - bottom));
    let is_spread = high - low > 1e-10 * low.abs().max(high.abs()) + 1e-14 * (top - bottom);
    let fits_well =
        low >= bottom - 1e-9 * reach && high <= top + 1e-9 * reach && high - low > 0.6 * (top - bottom);
    // Three digits of the margin keep the range steady under rounding.
    let unit = libm::exp10(libm::log10(margin).floor() - 1.0);
    let steady = |x: f64| format!("{:.14e}", (x / unit).round() * unit).parse().unwrap_or(x);
    if is_spread && !fits_well {
        [steady((low - margin).max(bottom - reach)), steady((high + margin).min(top + reach))]
    } else {
        [bottom, top]
    }
}

pub(super) fn all_heights(family: &Family, found: &diagram::Diagram, height: &mut Height) -> Vec<f64> {
    found
        .branches
        .iter()
        .flat_map(|branch| &branch.samples)
        .flat_map(|sample| height.of_sample(family, sample))
        .collect()
}

/// The vertical range of the first variable's diagram.
pub(crate) fn fitted_heights(family: &Family, found: &diagram::Diagram) -> [f64; 2] {
    fitted(&all_heights(family, found, &mut Height::Variable(0)), Some(Number::box_values(&family.ranges)[0]))
}

/// The least positive height that a logarithmic axis must tell from zero, and whether a linear one up to `top` would not.
fn squeezing(family: &Family, found: &diagram::Diagram, height: &mut Height, top: f64) -> (f64, bool) {
    let ([low, high], is_positive) = (family.parameter_range(), |y: f64| y > 1e-11 * top);
    let points: Vec<_> = found
        .points
        .iter()
        .map(|point| height.of_point(family, point))
        .filter(|&(y, error)| is_positive(y - error))
        .map(|(y, _)| y)
        .collect();
    let pairs =
        found.branches.iter().filter(|branch| !branch.of_cycles).flat_map(|branch| branch.samples.windows(2));
    let stretch = |pair: &[Sample]| {
        let y = height
            .of_state(&pair[0].state, pair[0].parameter)
            .max(height.of_state(&pair[1].state, pair[1].parameter));
        (is_positive(y) && pair[1].stable == Some(true))
            .then(|| (y, (pair[1].parameter - pair[0].parameter).abs() / (high - low)))
    };
    let mut stretches: Vec<_> = pairs.filter_map(stretch).collect();
    stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
    // The height below which the stable equilibria lie over this share of the range.
    let below = |share: f64| {
        stretches
            .iter()
            .scan(0.0, |sum, &(y, width)| (*sum += width, Some((y, *sum))).1)
            .find(|&(_, sum)| sum > share)
            .map(|(y, _)| y)
    };
    let troughs =
        found.points.iter().filter(|point| point.kind < Kind::Homoclinic).filter_map(|point| {
            Some(height.of_cycle(family, point.cycle.as_ref()?, point.parameter.value)[0])
        });
    let least = points
        .iter()
        .copied()
        .chain(below(0.03))
        .chain(troughs.filter(|&y| y > 1e-5 * top))
        .fold(SQUEEZED * top, f64::min);
    (least, points.iter().copied().chain(below(SQUEEZED_SHARE)).any(|y| y < SQUEEZED * top))
}

/// It turns logarithmic by itself where it would squeeze branches against zero, unless the user has given its range.
pub(super) fn vertical_axis(
    scene: &mut Scene,
    (family, found): (&Family, &diagram::Diagram),
    (height, heights): (&mut Height, &[f64]),
    label: String,
    wants_logarithms: Option<bool>,
) -> Result<Axis> {
    let (bounds, own) = match *height {
        Height::Variable(i) => {
            (Some(Number::box_values(&family.ranges)[i]), scene.own_range(family.system.variables[i])?)
        }
        _ => (None, None),
    };
    let is_free = own.is_none() && scene.setup.axes[1].range.is_none();
    let range = own.map_or_else(|| fitted(heights, bounds), |range| range.map(|end| end.value));
    let [low, high] = span(heights.iter().copied()).unwrap_or(range);
    if let Height::Period = height {
        return scene.fitted_axis(
            label,
            range,
            &[low, high],
            wants_logarithms.unwrap_or(is_free && high > PERIODS_APART * low),
        );
    }
    let (mut least, is_squeezed) = squeezing(family, found, height, range[1].max(high));
    // One who asks for logarithms wants to see how deep the troughs of the cycles go.
    if wants_logarithms == Some(true) {
        let cycles =
            found.branches.iter().filter(|branch| branch.of_cycles).flat_map(|branch| &branch.samples);
        least = cycles
            .map(|sample| height.of_sample(family, sample)[0])
            .filter(|&y| y > 0.0)
            .fold(least, f64::min);
    }
    match wants_logarithms.unwrap_or(is_free && is_squeezed && high > 0.0 && low > -1e-9 * high) {
        false => scene.axis(1, label, range, None),
        true if !is_free => scene.axis(1, label, range, Some(least)),
        true if low > 1e-4 * least => scene.fitted_axis(label, range, &[low, high], true),
        true => {
            scene.axis(1, label, [0.0, format!("{:.1e}", 1.6 * high).parse().unwrap_or(high)], Some(least))
        }
    }
}
