//! Many trajectories at once, one on each lane with a step size of its own, by the pair of order 8.
//!
//! A lane that finishes takes the next trajectory. No lane affects another, and no multiplication is fused
//! with an addition, so the bits depend neither on the instructions nor on the neighbours.

use super::eighth_order::{FIFTH_ORDER_ERROR, SOLUTION, STAGES, STATES, THIRD_ORDER_ERROR, TIMES, Weights};
use crate::expr::{LANES, LaneTape, Lanes};

/// A trajectory's steps between two looks at whether it is stiff or stuck.
const LOOK_EVERY: u64 = 200;
/// The pair's estimate of its error now and then vanishes by chance. This share of the third-order
/// error is its floor.
const FLOOR: f64 = 1e-5;
const MOST_STEPS: u64 = 2_000_000;
/// A value that has fallen to where its absolute tolerance is this many times the relative one has lost digits.
const TROUGH: f64 = 1e3;
/// They matter if it then grows by this factor.
const REBOUND: f64 = 1e3;

/// What the trajectories start from, and where their ends go.
pub(crate) trait Jobs {
    fn count(&self) -> usize;

    /// Writes a job's inputs of the tape (the state, the time 0, then its parameters) and its absolute tolerances.
    fn start(&mut self, job: usize, inputs: &mut [f64], absolute: &mut [f64]);

    /// With no state if the trajectory failed or is stiff, and needs a more careful integrator.
    fn finish(&mut self, job: usize, state: Option<&[f64]>);
}

#[derive(Clone)]
pub(crate) struct Ensemble {
    pub tape: LaneTape,
    pub inputs: usize,
    pub until: f64,
    pub relative: f64,
    pub is_autonomous: bool,
    /// The absolute tolerances are no wish of the user's, so a value that ends far below them is not good enough.
    pub follows_small_values: bool,
}

struct Fleet {
    states: Vec<Lanes>,
    next: Vec<Lanes>,
    absolute: Vec<Lanes>,
    /// For each variable, the least size in which it was falling, and the most by which it has since outgrown a trough.
    troughs: Vec<Lanes>,
    rebound: Lanes,
    /// For each variable, the rate at each stage.
    rates: Vec<[Lanes; STAGES]>,
    /// The time still to go.
    left: Lanes,
    step: Lanes,
    /// The steps so far, of all lanes alike.
    clock: u64,
    /// Each lane's job, and the clock at its start.
    jobs: [Option<(usize, u64)>; LANES],
    next_looks: [u64; LANES],
    busy: usize,
}

#[inline(always)]
fn combination(weights: Weights, rates: &[Lanes; STAGES]) -> Lanes {
    let Some((&(first, weight), rest)) = weights.split_first() else { return Lanes::ZERO };
    let mut sum = Lanes::from_fn(|l| weight * rates[first].0[l]);
    for &(stage, weight) in rest {
        let rate = &rates[stage].0;
        sum = Lanes::from_fn(|l| sum.0[l] + weight * rate[l]);
    }
    sum
}

/// Unlike `f64::max`, one instruction. An undefined `a` gives `b`.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Ensemble {
    /// A forcing must not be sampled too coarsely.
    fn longest_step(&self) -> f64 {
        self.until.abs() * if self.is_autonomous { 1.0 } else { 0.02 }
    }

    /// With the widest instructions that the processor has. Returns the number of steps.
    pub fn run(&mut self, jobs: &mut dyn Jobs) -> u64 {
        crate::expr::vectorised(
            #[inline(always)]
            || self.run_portably(jobs),
        )
    }

    #[inline(always)]
    pub fn run_portably(&mut self, jobs: &mut dyn Jobs) -> u64 {
        let n = self.tape.outputs.len();
        let blank = vec![Lanes::ZERO; n];
        let mut fleet = Fleet {
            states: blank.clone(),
            next: blank.clone(),
            troughs: blank.clone(),
            rebound: Lanes::ZERO,
            absolute: blank,
            rates: vec![[Lanes::ZERO; STAGES]; n],
            left: Lanes::ZERO,
            step: Lanes::ZERO,
            clock: 0,
            jobs: [None; LANES],
            next_looks: [0; LANES],
            busy: 0,
        };
        let (mut waiting, mut scratch, mut steps) = (0..jobs.count(), vec![0.0; self.inputs + n], 0);
        (0..LANES).for_each(|lane| self.refill(&mut fleet, lane, waiting.next(), jobs, &mut scratch));
        while fleet.busy > 0 {
            self.attempt(&mut fleet);
            fleet.clock += 1;
            let is_due = |lane: usize| {
                u32::from((fleet.left.0[lane] == 0.0) | (fleet.next_looks[lane] == fleet.clock)) << lane
            };
            let mut due = (0..LANES).fold(0, |due, lane| due | is_due(lane));
            while due != 0 {
                let lane = due.trailing_zeros() as usize;
                due &= due - 1;
                let Some((job, start)) = fleet.jobs[lane] else { continue };
                let (count, is_done) = (fleet.clock - start, fleet.left.0[lane] == 0.0);
                let is_stuck = fleet.step.0[lane].abs() <= 1e-13 * self.until.abs()
                    || fleet.states.iter().any(|x| x.0[lane].abs() > 1e290);
                fleet.next_looks[lane] += LOOK_EVERY;
                if is_done || is_stuck || count >= MOST_STEPS || self.is_stiff(&fleet, lane) {
                    scratch.iter_mut().zip(&fleet.states).for_each(|(x, lanes)| *x = lanes.0[lane]);
                    let is_sunk = |(x, absolute): (&f64, &Lanes)| {
                        *x != 0.0 && TROUGH * self.relative * x.abs() < absolute.0[lane]
                    };
                    let ends_in_trough =
                        self.follows_small_values && scratch.iter().zip(&fleet.absolute).any(is_sunk);
                    let is_sound = is_done && fleet.rebound.0[lane] < REBOUND && !ends_in_trough;
                    jobs.finish(
                        job,
                        Some(&scratch[..n]).filter(|state| is_sound && state.iter().all(|x| x.abs() < 1e300)),
                    );
                    (steps, fleet.busy) = (steps + count, fleet.busy - 1);
                    self.refill(&mut fleet, lane, waiting.next(), jobs, &mut scratch);
                }
            }
        }
        steps
    }

    /// The first step lets no variable change by more than half.
    #[inline(never)]
    fn refill(
        &mut self,
        fleet: &mut Fleet,
        lane: usize,
        job: Option<usize>,
        jobs: &mut dyn Jobs,
        scratch: &mut [f64],
    ) {
        (fleet.jobs[lane], fleet.left.0[lane], fleet.step.0[lane]) =
            (job.map(|job| (job, fleet.clock)), self.until, 0.0);
        let (Some(job), (inputs, absolute)) = (job, scratch.split_at_mut(self.inputs)) else { return };
        jobs.start(job, inputs, absolute);
        (fleet.busy, fleet.next_looks[lane]) = (fleet.busy + 1, fleet.clock + LOOK_EVERY);
        fleet.rebound.0[lane] = 0.0;
        fleet.troughs.iter_mut().for_each(|trough| trough.0[lane] = f64::INFINITY);
        let mut step = self.longest_step().min(0.1 * self.until.abs());
        for (i, rate) in self.tape.load(lane, inputs).enumerate() {
            (fleet.states[i].0[lane], fleet.absolute[i].0[lane]) = (inputs[i], absolute[i]);
            step = step.min(0.5 * (inputs[i].abs() + absolute[i] / self.relative) / rate.abs());
        }
        fleet.step.0[lane] = step.max(1e-12 * self.until.abs()).copysign(self.until);
    }

    /// One step on every lane, kept where its error is small enough.
    #[inline(always)]
    fn attempt(&mut self, fleet: &mut Fleet) {
        let (n, h, left, until) = (fleet.states.len(), fleet.step.0, fleet.left.0, self.until);
        for stage in 0..STAGES {
            for i in 0..n {
                let (slope, y) = (combination(STATES[stage], &fleet.rates[i]).0, &fleet.states[i].0);
                self.tape.registers[i] = Lanes::from_fn(|l| y[l] + h[l] * slope[l]);
            }
            if !self.is_autonomous {
                self.tape.registers[n] = Lanes::from_fn(|l| until - left[l] + TIMES[stage] * h[l]);
            }
            self.tape.run();
            for (rates, &output) in fleet.rates.iter_mut().zip(&self.tape.outputs) {
                rates[stage] = self.tape.registers[output];
            }
        }
        let (mut fifth, mut third) = (Lanes::ZERO, Lanes::ZERO);
        for i in 0..n {
            let (slope, y, absolute) =
                (combination(SOLUTION, &fleet.rates[i]).0, &fleet.states[i].0, &fleet.absolute[i].0);
            let next = Lanes::from_fn(|l| y[l] + h[l] * slope[l]);
            let weight = Lanes::from_fn(|l| {
                h[l] / (absolute[l] + self.relative * greater(y[l].abs(), next.0[l].abs()))
            })
            .0;
            for (sum, weights) in [(&mut fifth, FIFTH_ORDER_ERROR), (&mut third, THIRD_ORDER_ERROR)] {
                let error = combination(weights, &fleet.rates[i]).0;
                *sum = Lanes::from_fn(|l| sum.0[l] + (error[l] * weight[l]) * (error[l] * weight[l]));
            }
            fleet.next[i] = next;
        }
        let error = Lanes::from_fn(|l| {
            (fifth.0[l] + 0.1 * FLOOR * third.0[l])
                / ((fifth.0[l] + 0.01 * third.0[l] + 1e-200) * n as f64).sqrt()
        })
        .0;
        for (i, (state, next)) in fleet.states.iter_mut().zip(&fleet.next).enumerate() {
            // A variable that keeps its sign has no absolute tolerance, and so no trough.
            if fleet.absolute[i].0.iter().any(|&absolute| absolute > 0.0) {
                let (trough, absolute) = (&mut fleet.troughs[i], &fleet.absolute[i].0);
                let is_sinking = |l: usize| {
                    let size = state.0[l].abs();
                    (error[l] <= 1.0)
                        & (next.0[l].abs() < size)
                        & (size < trough.0[l])
                        & (TROUGH * self.relative * size < absolute[l])
                };
                *trough = Lanes::from_fn(|l| if is_sinking(l) { state.0[l].abs() } else { trough.0[l] });
                fleet.rebound = Lanes::from_fn(|l| {
                    greater(state.0[l].abs() / (trough.0[l] + absolute[l]), fleet.rebound.0[l])
                });
            }
            *state = Lanes::from_fn(|l| if error[l] <= 1.0 { next.0[l] } else { state.0[l] });
        }
        let longest = self.longest_step();
        // Counting the time that is left makes it exactly zero at the end.
        let left = Lanes::from_fn(|l| left[l] - if error[l] <= 1.0 { h[l] } else { 0.0 });
        fleet.step = Lanes::from_fn(|l| {
            let factor = -greater(-greater(0.86 / error[l].sqrt().sqrt().sqrt(), 0.2), -5.0);
            (-greater(greater(-h[l].abs() * factor, -longest), -left.0[l].abs())).copysign(until)
        });
        fleet.left = left;
    }

    /// Whether stability and not accuracy holds the step down, with thousands of steps to go. The last two
    /// stages give the dominant eigenvalue.
    #[inline(never)]
    fn is_stiff(&self, fleet: &Fleet, lane: usize) -> bool {
        let (mut rise, mut run) = (0.0, 0.0);
        for (rates, (state, absolute)) in fleet.rates.iter().zip(fleet.states.iter().zip(&fleet.absolute)) {
            let slope = |stage: usize| {
                STATES[stage].iter().map(|&(k, weight)| weight * rates[k].0[lane]).sum::<f64>()
            };
            let unit = absolute.0[lane] + self.relative * state.0[lane].abs();
            let changes = [
                rates[STAGES - 1].0[lane] - rates[STAGES - 2].0[lane],
                slope(STAGES - 1) - slope(STAGES - 2),
            ]
            .map(|x| x / unit);
            (rise, run) = (rise + changes[0] * changes[0], run + changes[1] * changes[1]);
        }
        rise > 9.0 * run && fleet.left.0[lane] / fleet.step.0[lane] > 5000.0
    }
}
