//! Periodic solutions of periodically forced equations, as fixed points of the map over one period.
//!
//! Newton's method runs from scattered starts, on the map forwards and backwards in time, so that a
//! strongly repelling solution is found as an attracting one.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::cycles::{Multiplier, Summary};
use super::flow::{Accuracy, Flow, Outcome, work_of_a_step};
use super::maps::multipliers;
use crate::expr::{Expr, Symbol, jacobian};
use crate::model::System;
use crate::numerics::integrate::Step;
use crate::numerics::linear::Lu;
use crate::numerics::{Number, scalar};
use crate::source::{Error, Result};
use crate::warning::{Doubt, Warning};

/// The equations of variation have the square of this many variables.
const MOST_VARIABLES: usize = 12;

/// A solution with the period of the forcing.
#[derive(Clone, Debug)]
pub(crate) struct Response {
    /// Its `crest` is the state at the time 0.
    pub summary: Summary,
    /// The direction of time, 1 or −1, in which it can be integrated accurately.
    pub direction: f64,
}

#[derive(Clone)]
pub(crate) struct Responses {
    /// In the order of their states at the time 0.
    pub found: Vec<Response>,
    /// Two neighbours of one variable have the same stability, so a solution between them was missed.
    is_incomplete: bool,
}

impl Responses {
    pub fn warning(&self) -> Option<Warning> {
        self.is_incomplete.then(|| Doubt::MissedPeriodicSolution.into())
    }
}

struct Shooter<'a> {
    /// The system with its equations of variation.
    varied: System,
    independent: Vec<usize>,
    period: f64,
    bounds: &'a [[f64; 2]],
    /// Of the integrator so far, and the count at which it gives up.
    steps: Cell<usize>,
    most_steps: Cell<usize>,
}

fn require_period(system: &System, period: f64, bounds: &[[f64; 2]]) -> Result<()> {
    system.require_flow("a forced periodic solution")?;
    let mut rates = system.numbers.tape(&system.rates, &system.variables_and_time());
    let repeats = |k: usize| {
        let state =
            bounds.iter().enumerate().map(|(i, [low, high])| low + scalar::spread(k, i) * (high - low));
        let mut inputs: Vec<_> = state.chain([period * scalar::spread(k, bounds.len())]).collect();
        let now = rates.run(&inputs).to_vec();
        inputs[bounds.len()] += period;
        now.iter()
            .zip(rates.run(&inputs))
            .all(|(a, b)| a.is_nan() || (a - b).abs() <= 1e-8 * (a.abs() + b.abs()))
    };
    match () {
        () if system.is_autonomous() => {
            Err(Error::input("the equations do not depend on the time `t`, so nothing forces them"))
        }
        () if bounds.len() > MOST_VARIABLES => {
            Err(Error::input(format!("periodic solutions are found for up to {MOST_VARIABLES} variables")))
        }
        () if period > 0.0 && (0..24).all(repeats) => Ok(()),
        () => Err(Error::input(format!("the equations do not repeat after the time {period}"))
            .help("give the period exactly, such as `2*pi`")),
    }
}

/// The most periods of the forcing that a given period is tested for holding.
const MOST_LAPS: u32 = 12;

/// All that were found to start in the box.
pub(crate) fn responses(system: &System, period: &Number, ranges: &[[Number; 2]]) -> Result<Responses> {
    let (bounds, n) = (Number::box_values(ranges), ranges.len());
    require_period(system, period.value, &bounds)?;
    let shooter = Shooter::new(system, period.value, &bounds);
    let [mut rough, mut coarse, mut fine] =
        [1e-7, 1e-10, 1e-12].map(|relative| shooter.flow(relative, 200_000));
    let mut found: Vec<Response> = Vec::new();
    let (mut trials, mut shifts) = ((0..(30 * n).min(100)).flat_map(|k| [(k, 1.0), (k, -1.0)]), Vec::new());
    // If the forcing repeats sooner, a solution that is shifted by its period is a solution too.
    let laps = (2..=MOST_LAPS)
        .rev()
        .find(|&laps| require_period(system, period.value / f64::from(laps), &bounds).is_ok());
    loop {
        let scattered = |(k, direction): (usize, f64)| {
            let start = shooter.scattered(k);
            let better = (n > 1 && k % 2 == 1)
                .then(|| shooter.by_parts(&mut rough, &start, if k % 4 == 1 { &found } else { &[] }));
            (better.flatten().unwrap_or(start), direction)
        };
        let Some((start, direction)) = trials.next().map(scattered).or_else(|| shifts.pop()) else { break };
        let Some(state) = shooter.solve(&mut rough, &start, direction, 1e-5) else { continue };
        let is_known = |found: &[Response], state: &[f64], share: f64| {
            found.iter().any(|old| {
                (0..n).all(|i| {
                    (old.summary.crest[i].value - state[i]).abs()
                        <= share * (state[i].abs() + 1e-3 * (bounds[i][1] - bounds[i][0]))
                })
            })
        };
        if is_known(&found, &state, 1e-4) {
            continue;
        }
        let [coarse, fine] =
            [&mut coarse, &mut fine].map(|flow| shooter.summary(flow, &state, direction, period));
        let Some(summary) = fine.zip(coarse).map(|(fine, coarse)| fine.against(&coarse)) else { continue };
        let is_inside = summary
            .crest
            .iter()
            .zip(&bounds)
            .all(|(x, [low, high])| x.bounds.high >= *low && x.bounds.low <= *high);
        if is_inside && !is_known(&found, &summary.crest_values(), 1e-7) {
            for (k, laps) in
                laps.into_iter().flat_map(|laps| (1..laps).map(move |k| (f64::from(k), f64::from(laps))))
            {
                let times = [0.0, direction * period.value * k / laps];
                shifts.push((
                    Flow::new(system, Accuracy::default())
                        .run_unobserved(&summary.crest_values(), times, None)
                        .state,
                    direction,
                ));
            }
            found.push(Response { summary, direction });
        }
    }
    found.sort_by(|a, b| a.summary.crest[0].value.total_cmp(&b.summary.crest[0].value));
    let is_incomplete = n == 1
        && found.windows(2).any(|pair| {
            pair[0].summary.stable().is_some() && pair[0].summary.stable() == pair[1].summary.stable()
        });
    Ok(Responses { found, is_incomplete })
}

/// A quick look for solutions, each as its state at the time 0 and the direction of time in which it is accurate.
pub(super) fn rough_responses(
    system: &System,
    period: f64,
    bounds: &[[f64; 2]],
    starts: usize,
    work: &mut usize,
) -> Vec<(Vec<f64>, f64)> {
    /// Each start may take so much work.
    const MOST_WORK: usize = 20_000;
    if bounds.len() > MOST_VARIABLES {
        return Vec::new();
    }
    let shooter = Shooter::new(system, period, bounds);
    let cost = work_of_a_step(&shooter.varied);
    let (mut flow, mut found) = (shooter.flow(1e-6, MOST_WORK / cost), Vec::<(Vec<f64>, f64)>::new());
    for (k, direction) in (0..starts).flat_map(|k| [(k, 1.0), (k, -1.0)]) {
        shooter.most_steps.set(shooter.steps.get() + MOST_WORK / cost);
        let start = shooter.scattered(k);
        let start = (bounds.len() > 1 && k % 3 == 1)
            .then(|| shooter.by_parts(&mut flow, &start, &[]))
            .flatten()
            .unwrap_or(start);
        let Some(state) = shooter.solve(&mut flow, &start, direction, 1e-4) else { continue };
        let is_same =
            |(old, _): &(Vec<f64>, f64)| old.iter().zip(&state).all(|(a, b)| (a - b).abs() <= 1e-3 * a.abs());
        if !found.iter().any(is_same) {
            found.push((state, direction));
        }
    }
    *work += cost * shooter.steps.get() / 2;
    found
}

impl<'a> Shooter<'a> {
    fn new(system: &System, period: f64, bounds: &'a [[f64; 2]]) -> Self {
        let n = bounds.len();
        let (slopes, entries): (_, Vec<_>) = (
            jacobian(&system.rates, &system.variables),
            (0..n * n).map(|k| Symbol::new(&format!("#v{k}"))).collect(),
        );
        let variation = (0..n * n).map(|k| {
            (0..n).map(|m| slopes[k / n * n + m].times(entries[m * n + k % n].expr())).sum::<Expr>()
        });
        let varied = System {
            variables: [&system.variables[..], &entries].concat(),
            rates: system.rates.iter().copied().chain(variation).collect(),
            ..system.clone()
        };
        let (steps, most_steps) = (Cell::new(0), Cell::new(usize::MAX));
        Self { varied, independent: system.independent(), period, bounds, steps, most_steps }
    }

    fn flow(&self, relative: f64, most_steps: usize) -> Flow {
        Flow::new(&self.varied, Accuracy { relative, absolute: None, most_steps })
            .with_least_sizes(self.bounds.iter().map(|[low, high]| 0.01 * (high - low)).collect())
    }

    /// Every third start lies close to the lower faces, where populations are small.
    fn scattered(&self, k: usize) -> Vec<f64> {
        let share = |i: usize| libm::pow(scalar::spread(k, i), if k.is_multiple_of(3) { 6.0 } else { 1.0 });
        self.bounds.iter().enumerate().map(|(i, [low, high])| low + share(i) * (high - low)).collect()
    }

    /// The state and its derivative by the start, at the end of these times. None if it strays far from the box.
    fn shoot(&self, flow: &mut Flow, start: &[f64], times: [f64; 2]) -> Option<Vec<f64>> {
        let mut leaves = |_: f64, x: &[f64]| {
            let is_near = |(x, [low, high]): (&f64, &[f64; 2])| (x - low).abs() < 1e3 * (high - low);
            if x.iter().zip(self.bounds).all(is_near) { 1.0 } else { -1.0 }
        };
        let mut count = |_: &Step| {
            self.steps.set(self.steps.get() + 1);
            if self.steps.get() < self.most_steps.get() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        let ending = flow.run(&Self::with_identity(start), times, Some(&mut leaves), &mut count);
        (ending.outcome == Outcome::Reached).then_some(ending.state)
    }

    fn with_identity(state: &[f64]) -> Vec<f64> {
        let n = state.len();
        state.iter().copied().chain((0..n * n).map(|k| f64::from(k / n == k % n))).collect()
    }

    /// A fixed point of the map in this direction of time.
    fn solve(&self, flow: &mut Flow, guess: &[f64], direction: f64, tolerance: f64) -> Option<Vec<f64>> {
        let (mut state, n, mut earlier) = (guess.to_vec(), guess.len(), f64::INFINITY);
        let widths: Vec<_> = self.bounds.iter().map(|[low, high]| high - low).collect();
        for _ in 0..25 {
            let ending = self.shoot(flow, &state, [0.0, direction * self.period])?;
            let (end, matrix) = ending.split_at(n);
            let mut step: Vec<_> = (0..n).map(|i| end[i] - state[i]).collect();
            Lu::new((0..n * n).map(|k| matrix[k] - f64::from(k / n == k % n)).collect(), n)?.solve(&mut step);
            let size = (0..n).map(|i| step[i].abs() / widths[i]).fold(0.0, f64::max);
            let is_done = (0..n).all(|i| step[i].abs() <= tolerance * state[i].abs().max(1e-4 * widths[i]));
            // A variable that passes through zero settles only to the noise of the integration.
            let is_done = is_done || (size < tolerance && size > 0.5 * earlier);
            earlier = size;
            for i in 0..n {
                state[i] -= step[i] * (0.25 / size).min(1.0);
                // A population that is absent must not be revived by rounding.
                state[i] = if state[i].abs() < 1e-3 * step[i].abs() && size < 1e-4 { 0.0 } else { state[i] };
            }
            if is_done {
                return Some(state);
            }
        }
        None
    }

    /// The start of a solution that starts near `guess`, by shooting over several parts of the period.
    /// Over the whole of it a saddle repels too strongly in both directions of time.
    fn by_parts(&self, flow: &mut Flow, guess: &[f64], found: &[Response]) -> Option<Vec<f64>> {
        const PARTS: usize = 8;
        let (n, size, mut nodes) = (guess.len(), PARTS * guess.len(), guess.repeat(PARTS));
        // The swing of a known solution is the best guess for that of another.
        for (part, node) in nodes.chunks_mut(n).enumerate() {
            let Some(known) = found.iter().find(|known| known.direction > 0.0) else { break };
            let start = known.summary.crest_values();
            let later = flow
                .run_unobserved(
                    &Self::with_identity(&start),
                    [0.0, self.period * part as f64 / PARTS as f64],
                    None,
                )
                .state;
            (0..n).for_each(|i| node[i] += later[i] - start[i]);
        }
        for _ in 0..15 {
            let (mut step, mut matrix) = (Vec::new(), vec![0.0; size * size]);
            for (part, node) in nodes.chunks(n).enumerate() {
                let ending =
                    self.shoot(flow, node, [part, part + 1].map(|k| self.period * k as f64 / PARTS as f64))?;
                let ((end, slopes), next) = (ending.split_at(n), (part + 1) % PARTS * n);
                for i in 0..n {
                    step.push(end[i] - nodes[next + i]);
                    matrix[(part * n + i) * size + part * n..][..n].copy_from_slice(&slopes[i * n..][..n]);
                    matrix[(part * n + i) * size + next + i] = -1.0;
                }
            }
            Lu::new(matrix, size)?.solve(&mut step);
            let length = step
                .iter()
                .zip(self.bounds.iter().cycle())
                .map(|(x, [low, high])| x.abs() / (high - low))
                .fold(0.0, f64::max);
            nodes.iter_mut().zip(step).for_each(|(x, step)| *x -= step * (0.25 / length).min(1.0));
            if length < 1e-5 {
                return Some(nodes[..n].to_vec());
            }
        }
        None
    }

    /// Backwards in time a large multiplier is a tiny one, which drowns in the absolute tolerance. It is taken from a run
    /// forwards if that returns to its start, as where a population is absent. Otherwise its error says what is lost.
    fn correct_large(&self, flow: &mut Flow, state: &[f64], found: &mut [Multiplier]) {
        /// The logarithm from which on digits are lost.
        const LARGE: f64 = 10.0;
        const FLOOR: f64 = 1e-12;
        if found[0].log_modulus < LARGE {
            return;
        }
        let (ending, n) =
            (flow.run_unobserved(&Self::with_identity(state), [0.0, self.period], None), state.len());
        let returns = ending.outcome == Outcome::Reached
            && self
                .bounds
                .iter()
                .zip(state)
                .zip(&ending.state)
                .all(|(([low, high], a), b)| (a - b).abs() < 1e-9 * (high - low));
        let forwards = returns.then(|| multipliers(&ending.state[n..], &self.independent, 1e-7)).flatten();
        for (index, own) in found.iter_mut().enumerate().filter(|(_, own)| own.log_modulus >= LARGE) {
            let lost = (FLOOR * libm::exp(own.log_modulus)).min(0.5 * own.log_modulus);
            let better =
                forwards.as_ref().map(|all| all[index]).filter(|other| other.noise < own.noise + lost);
            *own = better.unwrap_or(Multiplier { noise: own.noise + lost, ..*own });
        }
    }

    /// None if the solution is only accurate in the other direction of time.
    fn summary(&self, flow: &mut Flow, guess: &[f64], direction: f64, period: &Number) -> Option<Summary> {
        let state = self.solve(flow, guess, direction, 1e-8)?;
        let (n, mut scratch) = (state.len(), Self::with_identity(&state));
        let mut extremes = [state.iter().map(|x| -x).collect::<Vec<_>>(), state.clone()];
        let ending = flow.run(&scratch.clone(), [0.0, direction * self.period], None, &mut |step| {
            for (i, (side, sign)) in (0..n).flat_map(|i| [(i, (0, -1.0)), (i, (1, 1.0))]) {
                let mut height = |share: f64| {
                    (
                        (step.solution)(step.from + share * (step.to - step.from), &mut scratch),
                        sign * scratch[i],
                    )
                        .1
                };
                let mut best = 0.5_f64;
                for reach in [0.5, 0.1, 0.01] {
                    let [before, here, after] =
                        [-reach, 0.0, reach].map(|offset| height((best + offset).clamp(0.0, 1.0)));
                    extremes[side][i] = extremes[side][i].max(before).max(here).max(after);
                    best = (best
                        + 0.5 * reach * (after - before) / (2.0 * here - before - after).max(1e-300))
                    .clamp(0.0, 1.0);
                }
                extremes[side][i] = extremes[side][i].max(height(best));
            }
            ControlFlow::Continue(())
        });
        let mut multipliers = multipliers(&ending.state[n..], &self.independent, 1e-7)
            .filter(|_| ending.outcome == Outcome::Reached)?;
        if multipliers[0].log_modulus > 2.0
            && multipliers[self.independent.len() - 1].log_modulus > 0.0
            && state.iter().any(|&x| x != 0.0)
        {
            return None;
        }
        if direction < 0.0 {
            multipliers.reverse();
            multipliers.iter_mut().for_each(|multiplier| multiplier.log_modulus *= -1.0);
            self.correct_large(flow, &state, &mut multipliers);
        }
        let numbers = |values: &[f64], sign: f64| {
            values.iter().map(|x| Number::estimate(sign * x + 0.0, 1e-10 * x.abs())).collect()
        };
        Some(Summary {
            period: period.clone(),
            least: numbers(&extremes[0], -1.0),
            greatest: numbers(&extremes[1], 1.0),
            crest: numbers(&state, 1.0),
            orbit: None,
            multipliers,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::expr::rational::integer;
    use crate::model::tests::ode;
    use crate::numerics::Numbers;

    fn found(text: &str, [low, high]: [i64; 2]) -> Vec<Summary> {
        let system = ode(text).system(&[], &Numbers::default());
        let ranges = vec![[low, high].map(|end| Number::exact(integer(end))); system.variables.len()];
        let all = responses(&system, &Number::estimate(TAU, 0.0), &ranges).unwrap();
        assert!(all.warning().is_none());
        all.found.into_iter().map(|response| response.summary).collect()
    }

    /// The solution is (a·cos t + sin t)/(1 + a²), and its multiplier exp(−2πa).
    #[test]
    fn a_linear_response_is_found_however_strongly_it_attracts_or_repels() {
        for a in [0.01, 1.0, 20.0, -0.3, -20.0_f64] {
            let [one] = &found(&format!("x'=cos(t)-({a})*x"), [-2, 2])[..] else {
                panic!("not one solution for {a}")
            };
            assert!(
                one.crest[0].bounds.contains(a / (1.0 + a * a)) && one.crest[0].error() < 1e-8,
                "{one:?}"
            );
            assert!(one.greatest[0].bounds.contains(1.0 / (1.0 + a * a).sqrt()), "{one:?}");
            assert!((one.multipliers[0].log_modulus + TAU * a).abs() < 1e-7 && one.stable() == Some(a > 0.0));
        }
    }

    #[test]
    fn planted_solutions_are_all_found() {
        let line = found("u=x-sin(t);x'=cos(t)-u*(u-1)*(u-1.1)*(u+1)*(u+2)", [-3, 3]);
        assert!(
            line.len() == 5
                && line
                    .iter()
                    .zip([-2.0, -1.0, 0.0, 1.0, 1.1])
                    .all(|(one, start)| (one.crest[0].value - start).abs() < 1e-9),
            "{line:?}"
        );
        let plane = found("u=x-sin(t);x'=cos(t)+y;y'=-y+u-u^3", [-2, 2]);
        assert_eq!(
            plane.iter().map(Summary::stable).collect::<Vec<_>>(),
            [Some(true), Some(false), Some(true)]
        );
    }

    /// Seasonal measles with a two-year cycle. The value is SciPy's, after 2000 years.
    #[test]
    fn a_subharmonic_is_found_in_both_of_its_phases() {
        let text = "b=1250*(1+.08*cos(2*pi*t));s'=.02-b*s*i-.02*s;i'=b*s*i-73.02*i";
        let ranges = [[0.04, 0.08], [0.0, 0.002]].map(|ends| ends.map(|end| Number::estimate(end, 0.0)));
        let all = responses(&ode(text).system(&[], &Numbers::default()), &Number::exact(integer(2)), &ranges);
        let stable =
            all.unwrap().found.into_iter().map(|one| one.summary).filter(|one| one.stable() == Some(true));
        let starts: Vec<_> = stable.map(|one| one.crest_values()).collect();
        assert_eq!(starts.len(), 2, "{starts:?}");
        assert!(
            starts.iter().any(|at| (at[0] - 0.0629965).abs() < 1e-7 && (at[1] - 3.07318e-5).abs() < 1e-10)
        );
    }
}
