//! The stable orbits of a map that are born in period doublings, each followed to its own doubling.

use super::cycle_points::describe_orbit_of_map;
use super::{Branch, Diagram, End, Family, Kind, Point, Sample};
use crate::dynamics::maps::{Map, Periodic};
use crate::numerics::continuation::Metric;
use crate::numerics::{Number, scalar};
use crate::warning::{Doubt, Subject};

/// The last orbit has the period 2¹¹. Beyond it, rounding would spoil the ratios of the gaps.
const MOST_DOUBLINGS: usize = 11;

/// Doublings that follow each other ever faster.
#[derive(Clone, Debug)]
pub(crate) struct Cascade {
    /// The limit of the ratios of successive gaps.
    pub feigenbaum: Number,
    /// The limit of the parameter.
    pub accumulation: Number,
}

struct Tracer<'a> {
    family: &'a Family,
    map: Map,
    widths: &'a [f64],
}

/// From these points of the fixed points. The branches of the first so many `doublings` are left to the general continuation.
pub(super) fn trace(family: &Family, metric: &Metric, points: &[Point], doublings: usize) -> Diagram {
    let (n, mut diagram) = (family.system.variables.len(), Diagram::default());
    let mut tracer =
        Tracer { family, map: Map::new(&family.system, family.parameter), widths: &metric.widths[..n] };
    let mut firsts: Vec<_> = points
        .iter()
        .filter(|point| point.kind == Kind::PeriodDoubling && point.bounds_an_attractor())
        .map(Point::place)
        .rev()
        .collect();
    while let Some(first) = firsts.pop() {
        let (mut values, mut state, mut split) = (vec![first[n]], first[..n].to_vec(), 0.1);
        for level in 1..=MOST_DOUBLINGS {
            let (period, is_late) = (1 << level, level > doublings);
            let (at, gap) =
                (values[values.len() - 1], values.windows(2).last().map(|pair| pair[1] - pair[0]));
            let Some((orbit, step)) = tracer.doubled(&state, at, period, gap, split) else {
                let warning =
                    Doubt::NoDoubledOrbit.at(family.place(at)).about(Subject::Cycles).naming(period);
                diagram.warnings.extend((level > doublings + 1).then_some(warning));
                break;
            };
            let (mut branch, last) = tracer.follow(orbit, at, step);
            // The branch starts at the orbit that it doubles.
            let parent = tracer.map.periodic(&state, at, period / 2, tracer.widths);
            branch.samples.splice(
                ..0,
                parent.map(|parent| {
                    tracer.sample(
                        at,
                        &Periodic { states: [&parent.states[..]; 2].concat(), multipliers: Vec::new() },
                        None,
                    )
                }),
            );
            let (end, parameter) = (branch.ends[1], branch.samples[branch.samples.len() - 1].parameter);
            diagram.branches.extend(is_late.then_some(Branch { doublings: level, ..branch }));
            let Some((kind, orbit, error)) = last else {
                firsts.retain(|other| {
                    end != End::At(Kind::PeriodDoubling)
                        || (other[n] - parameter).abs() > 1e-4 * metric.widths[n]
                });
                break;
            };
            let mut point =
                Point::of_cycle(kind, Number::estimate(parameter, error), orbit.summary(&tracer.errors()));
            point.doublings = level;
            describe_orbit_of_map(family, metric, &mut point, &orbit.states, 0);
            diagram.points.extend((is_late || kind == Kind::PeriodDoubling).then_some(point));
            if kind != Kind::PeriodDoubling {
                break;
            }
            values.push(parameter);
            (split, state) = tracer.widest_split(&orbit);
        }
        diagram.cascades.extend((values.len() > MOST_DOUBLINGS).then(|| extrapolate(&values)));
    }
    diagram
}

/// The errors are the changes since the doubling before, which fall several times at each.
fn extrapolate(values: &[f64]) -> Cascade {
    let [(earlier_ratio, earlier_limit), (ratio, limit)] = [2, 1].map(|back| {
        let [a, b, c] = [2, 1, 0].map(|k| values[values.len() - back - k]);
        let ratio = (b - a) / (c - b);
        (ratio, c + (c - b) / (ratio - 1.0))
    });
    let (last, gap) = (values[values.len() - 1], values[values.len() - 1] - values[values.len() - 2]);
    let rounding = 50.0 * f64::EPSILON * last.abs();
    Cascade {
        feigenbaum: Number::estimate(ratio, (ratio - earlier_ratio).abs() + ratio * rounding / gap.abs()),
        accumulation: Number::estimate(limit, (limit - earlier_limit).abs() + rounding),
    }
}

/// Negative while the orbit is stable.
fn growth(orbit: &Periodic) -> f64 {
    libm::expm1(orbit.multipliers[0].log_modulus)
}

impl Tracer<'_> {
    fn errors(&self) -> Vec<f64> {
        self.widths.iter().map(|width| 1e-9 * width).collect()
    }

    fn sample(&self, parameter: f64, orbit: &Periodic, stable: Option<bool>) -> Sample {
        let summary = orbit.summary(&self.errors());
        Sample { parameter, state: summary.crest_values(), stable, cycle: Some(summary) }
    }

    /// The greatest distance between states half a period apart, and one of those two.
    fn widest_split(&self, orbit: &Periodic) -> (f64, Vec<f64>) {
        let (first, second) = orbit.states.split_at(orbit.states.len() / 2);
        let apart = |a: &[f64], b: &[f64]| {
            (0..a.len()).map(|i| (a[i] - b[i]).abs() / self.widths[i]).fold(0.0, f64::max)
        };
        let splits = first.iter().zip(second).map(|(a, b)| (apart(a, b), a));
        splits
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or((0.0, Vec::new()), |(split, state)| (split, state.clone()))
    }

    /// The orbit near `guess`, unless it has half the period.
    fn orbit(&mut self, guess: &[f64], parameter: f64, period: usize) -> Option<Periodic> {
        self.map
            .periodic(guess, parameter, period, self.widths)
            .filter(|orbit| self.widest_split(orbit).0 > 1e-7)
    }

    /// The doubled orbit a little way from its birth, and that way. Its split must grow as a square root.
    fn doubled(
        &mut self,
        state: &[f64],
        at: f64,
        period: usize,
        gap: Option<f64>,
        split: f64,
    ) -> Option<(Periodic, f64)> {
        let [low, high] = self.family.parameter_range();
        let steps = [1.0, -1.0, 0.1, -0.1, 0.01, -0.01, 1e-3, -1e-3, 1e-4, -1e-4]
            .map(|share| share * gap.map_or(0.02 * (high - low), |gap| 0.04 * gap));
        steps.into_iter().filter(|step| (low..=high).contains(&(at + step))).find_map(|step| {
            let [far, near] = [step, 0.5 * step].map(|step| {
                let mut start: Vec<_> = state
                    .iter()
                    .enumerate()
                    .map(|(i, x)| x + 0.01 * split * self.widths[i] * scalar::spread(0, i))
                    .collect();
                (0..period * 60 + 20_000).try_for_each(|_| self.map.step(&mut start, at + step)).ok()?;
                let orbit = self.orbit(&start, at + step, period).filter(|orbit| growth(orbit) < 0.0)?;
                let (split, widest) = self.widest_split(&orbit);
                Some((split, self.orbit(&widest, at + step, period)?))
            });
            let ((far, _), (near, orbit)) = (far?, near?);
            (0.6..0.8).contains(&(near / far)).then_some((orbit, 0.5 * step))
        })
    }

    /// The branch up to where it loses its stability, and that bifurcation with its orbit and error.
    fn follow(
        &mut self,
        mut orbit: Periodic,
        birth: f64,
        mut step: f64,
    ) -> (Branch, Option<(Kind, Periodic, f64)>) {
        let ([low, high], period, shortest) =
            (self.family.parameter_range(), orbit.states.len(), 1e-6 * step.abs());
        let mut samples = vec![self.sample(birth + step, &orbit, Some(true))];
        let (end, last) = loop {
            let at = samples[samples.len() - 1].parameter;
            let to = (at + step).clamp(low, high);
            if to == at || samples.len() > 2000 {
                break (if to == at { End::Range } else { End::WorkLimit }, None);
            }
            let is_near = |next: &Periodic| {
                (growth(next) - growth(&orbit)).abs() < 0.5
                    && (0..self.widths.len())
                        .all(|i| (next.states[0][i] - orbit.states[0][i]).abs() < 0.03 * self.widths[i])
            };
            let next = self.map.periodic(&orbit.states[0], to, period, self.widths).filter(is_near);
            let Some(next) =
                next.filter(|next| self.widest_split(next).0 > 0.3 * self.widest_split(&orbit).0)
            else {
                step *= 0.4;
                if step.abs() < shortest {
                    let has_halved = self.widest_split(&orbit).0 < 1e-3 && growth(&orbit) > -1e-3;
                    break (if has_halved { End::At(Kind::PeriodDoubling) } else { End::Stalled }, None);
                }
                continue;
            };
            if growth(&next) < 0.0 {
                samples.push(self.sample(to, &next, Some(true)));
                (orbit, step) = (next, (1.5 * step.abs()).min(0.01 * (high - low)).copysign(step));
                continue;
            }
            let slope = ((growth(&next) - growth(&orbit)) / (to - at)).abs();
            let [(before, _), (value, residual)] =
                scalar::bracket([(at, growth(&orbit)), (to, growth(&next))], 0.0, |parameter| {
                    orbit = self.orbit(&orbit.states[0].clone(), parameter, period)?;
                    Some(growth(&orbit))
                });
            let kind = match orbit.multipliers[0] {
                multiplier if !multiplier.is_real() => Kind::Torus,
                multiplier if multiplier.angle == 0.0 => Kind::CycleBranchPoint,
                _ => Kind::PeriodDoubling,
            };
            samples.push(self.sample(value, &orbit, None));
            let error = (2.0 * residual.abs() / slope).min((value - before).abs())
                + 1e-14 * (value.abs() + high - low);
            break (End::At(kind), Some((kind, orbit, error)));
        };
        (Branch { of_cycles: true, doublings: 0, samples, ends: [End::At(Kind::PeriodDoubling), end] }, last)
    }
}
