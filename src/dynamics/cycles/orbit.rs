//! An orbit as one polynomial for each interval of a mesh.

use super::Direction;
use super::scheme::{GAUSS, NODES, WEIGHTS};
use crate::expr::powers;
use crate::numerics::linear::add_scaled;

/// How time passes along an orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    /// The equations are autonomous, so the durations are unknowns.
    Free,
    /// The unit of time is the period of a forcing, and the orbit starts at the time 0.
    Forced,
    /// Each interval is one step of a map, during which the state stands still.
    Steps,
}

#[derive(Clone, Debug)]
pub(crate) struct Orbit {
    pub dimension: usize,
    pub clock: Clock,
    /// For each interval, the state at each of its nodes.
    pub values: Vec<f64>,
    pub parameter: f64,
    /// Further unknowns: a second parameter, then the coordinates of the saddles that the orbit connects.
    pub others: Vec<f64>,
    /// The time that each interval takes.
    durations: Vec<f64>,
    /// The phase, from 0 to 1, at which each starts, and then 1.
    mesh: Vec<f64>,
    period: f64,
}

/// The value at `share` of an interval whose nodes have these values.
fn interpolate(nodes: &[f64], share: f64, state: &mut [f64]) {
    let (basis, n) = (GAUSS.values(share), state.len());
    for (i, x) in state.iter_mut().enumerate() {
        *x = nodes[i] + (1..NODES).map(|k| basis[k] * (nodes[k * n + i] - nodes[i])).sum::<f64>();
    }
}

/// The values for a mesh with every interval halved.
pub(super) fn halve_intervals(values: &[f64], n: usize) -> Vec<f64> {
    let mut halves = vec![0.0; 2 * values.len()];
    for (index, node) in halves.chunks_mut(n).enumerate() {
        let (half, k) = (index / NODES, index % NODES);
        interpolate(&values[half / 2 * NODES * n..], 0.5 * ((half % 2) as f64 + GAUSS.nodes[k]), node);
    }
    halves
}

/// The phase of each node of a mesh.
pub(super) fn node_phases(mesh: &[f64]) -> impl Iterator<Item = f64> {
    mesh.windows(2).flat_map(|pair| GAUSS.nodes.map(|share| pair[0] + share * (pair[1] - pair[0])))
}

impl Orbit {
    /// An orbit with the same clock and parameters.
    pub(super) fn reshaped(&self, durations: Vec<f64>, values: Vec<f64>) -> Self {
        Self {
            clock: self.clock,
            others: self.others.clone(),
            ..Self::new(durations, values, self.parameter)
        }
    }

    fn new(durations: Vec<f64>, values: Vec<f64>, parameter: f64) -> Self {
        let period: f64 = durations.iter().sum();
        let ends = durations.iter().scan(0.0, |time, duration| (*time += duration, Some(*time / period)).1);
        Self {
            dimension: values.len() / (durations.len() * NODES),
            clock: Clock::Free,
            values,
            parameter,
            others: Vec::new(),
            mesh: [0.0].into_iter().chain(ends).collect(),
            durations,
            period,
        }
    }

    /// The periodic orbit of a map through these states.
    pub fn of_map(states: &[Vec<f64>], parameter: f64) -> Self {
        let values = states.iter().flat_map(|state| state.repeat(NODES)).collect();
        Self { clock: Clock::Steps, ..Self::new(vec![1.0; states.len()], values, parameter) }
    }

    pub fn with_clock(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    /// A cycle of two autonomous equations, which has a single multiplier and can neither double nor branch.
    pub fn is_planar(&self) -> bool {
        self.clock == Clock::Free && self.dimension == 2
    }

    /// Whether its period has room for so many equal laps.
    pub fn can_repeat(&self, laps: u32) -> bool {
        self.clock == Clock::Free || (self.period.round() as u32).is_multiple_of(laps)
    }

    /// The time at `share` of an interval.
    pub fn time(&self, interval: usize, share: f64) -> f64 {
        self.mesh[interval] * self.period + share * self.durations[interval]
    }

    /// The orbit whose state at each phase `state` writes.
    pub fn sampled(
        mesh: &[f64],
        dimension: usize,
        period: f64,
        parameter: f64,
        mut state: impl FnMut(f64, &mut [f64]),
    ) -> Self {
        let mut values = vec![0.0; (mesh.len() - 1) * NODES * dimension];
        node_phases(mesh).zip(values.chunks_mut(dimension)).for_each(|(phase, node)| state(phase, node));
        Self::new(mesh.windows(2).map(|pair| period * (pair[1] - pair[0])).collect(), values, parameter)
    }

    pub fn intervals(&self) -> usize {
        self.durations.len()
    }

    pub fn mesh(&self) -> &[f64] {
        &self.mesh
    }

    pub fn period(&self) -> f64 {
        self.period
    }

    pub fn duration(&self, interval: usize) -> f64 {
        self.durations[interval]
    }

    /// An interval's share of the period.
    pub fn width(&self, interval: usize) -> f64 {
        self.durations[interval] / self.period
    }

    pub fn node(&self, interval: usize, k: usize) -> &[f64] {
        &self.values[(interval * NODES + k) * self.dimension..][..self.dimension]
    }

    pub fn nodes(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.values.chunks(self.dimension)
    }

    /// The time that each collocation point stands for in an integral over the cycle.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        let weights = &WEIGHTS[1..];
        self.durations.iter().flat_map(move |duration| weights.iter().map(move |weight| weight * duration))
    }

    /// The state at `share` of an interval.
    pub fn within(&self, interval: usize, share: f64, state: &mut [f64]) {
        interpolate(&self.values[interval * NODES * self.dimension..], share, state);
    }

    /// The interval that a phase lies in, and how far into it.
    fn locate(&self, phase: f64) -> (usize, f64) {
        let phase = phase - phase.floor();
        let interval = self.mesh.partition_point(|&end| end <= phase).clamp(1, self.intervals()) - 1;
        (interval, (phase - self.mesh[interval]) / self.width(interval))
    }

    pub fn at(&self, phase: f64, state: &mut [f64]) {
        let (interval, share) = self.locate(phase);
        self.within(interval, share, state);
    }

    /// The derivative of the `i`-th variable at a node, by the share of the interval.
    pub fn slope(&self, interval: usize, node: usize, i: usize) -> f64 {
        let (values, slopes) = (&self.values[interval * NODES * self.dimension + i..], &GAUSS.slopes[node]);
        (1..NODES).map(|k| slopes[k] * (values[k * self.dimension] - values[0])).sum()
    }

    /// The speed at a node in these units, by the phase.
    pub fn speed(&self, interval: usize, node: usize, units: &[f64]) -> f64 {
        let squares =
            units.iter().enumerate().map(|(i, unit)| self.slope(interval, node, i) / unit).map(|x| x * x);
        squares.sum::<f64>().sqrt() / self.width(interval)
    }

    pub fn on_mesh(&self, mesh: &[f64]) -> Self {
        self.stretch(mesh, 1.0)
    }

    /// This share of the orbit, from its start, on a mesh of its own.
    fn stretch(&self, mesh: &[f64], share: f64) -> Self {
        let state = |phase: f64, state: &mut [f64]| self.at(phase * share, state);
        let own = Self::sampled(mesh, self.dimension, self.period * share, self.parameter, state);
        Self { clock: self.clock, others: self.others.clone(), ..own }
    }

    /// A direction from this orbit, as one from the same orbit on another mesh.
    pub fn transfer(&self, direction: &Direction, mesh: &[f64]) -> Direction {
        let values = Self { values: direction.values.clone(), ..self.clone() }.on_mesh(mesh).values;
        let stretches = mesh
            .windows(2)
            .map(|pair| direction.stretches[self.locate(pair[0].midpoint(pair[1])).0])
            .collect();
        Direction { values, stretches, parameter: direction.parameter, others: direction.others.clone() }
    }

    /// On a mesh with every interval halved.
    pub fn refined(&self) -> Self {
        self.reshaped(
            self.durations.iter().flat_map(|duration| [0.5 * duration; 2]).collect(),
            halve_intervals(&self.values, self.dimension),
        )
    }

    /// With only these coordinates.
    pub fn restricted(&self, kept: &[usize]) -> Self {
        let values = self.nodes().flat_map(|node| kept.iter().map(|&i| node[i])).collect();
        self.reshaped(self.durations.clone(), values)
    }

    /// Run through twice.
    pub fn doubled(&self) -> Self {
        self.reshaped(self.durations.repeat(2), self.values.repeat(2))
    }

    /// These intervals alone, counted round the orbit.
    pub fn cut(&self, intervals: std::ops::Range<usize>) -> Self {
        let (size, indices) = (NODES * self.dimension, intervals.map(|j| j % self.intervals()));
        let values = indices.clone().flat_map(|j| &self.values[j * size..][..size]).copied().collect();
        self.reshaped(indices.map(|j| self.durations[j]).collect(), values)
    }

    /// The first of so many equal parts, as an orbit of its own.
    pub fn part(&self, parts: u32) -> Self {
        if self.clock == Clock::Steps {
            return self.cut(0..self.intervals() / parts as usize);
        }
        let parts = f64::from(parts);
        let mesh: Vec<_> =
            self.mesh.iter().map(|x| parts * x).take_while(|&x| x < 1.0 - 1e-9).chain([1.0]).collect();
        self.stretch(&mesh, 1.0 / parts)
    }

    pub fn moved(&self, length: f64, direction: &Direction) -> Self {
        let mut values = self.values.clone();
        add_scaled(&mut values, length, &direction.values);
        let durations = self
            .durations
            .iter()
            .zip(&direction.stretches)
            .map(|(duration, stretch)| duration * powers::exp(length * stretch));
        let mut moved = self.reshaped(durations.collect(), values);
        moved.parameter += length * direction.parameter;
        add_scaled(&mut moved.others, length, &direction.others);
        moved
    }

    /// The change that leads here from an orbit with the same nodes.
    pub fn since(&self, earlier: &Self) -> Direction {
        Direction {
            values: self.values.iter().zip(&earlier.values).map(|(now, then)| now - then).collect(),
            stretches: self
                .durations
                .iter()
                .zip(&earlier.durations)
                .map(|(now, then)| powers::ln(now / then))
                .collect(),
            parameter: self.parameter - earlier.parameter,
            others: self.others.iter().zip(&earlier.others).map(|(now, then)| now - then).collect(),
        }
    }

    /// The direction in which only the parameter changes.
    pub fn parameter_direction(&self) -> Direction {
        Direction {
            values: vec![0.0; self.values.len()],
            stretches: vec![0.0; self.intervals()],
            parameter: 1.0,
            others: vec![0.0; self.others.len()],
        }
    }

    /// The direction in which the two parameters change by these amounts, and nothing else.
    pub fn plane_direction(&self, [first, second]: [f64; 2]) -> Direction {
        let mut direction = Direction { parameter: first, ..self.parameter_direction() };
        direction.others[0] = second;
        direction
    }

    /// The first and the second.
    pub fn parameters(&self) -> [f64; 2] {
        [self.parameter, self.others[0]]
    }

    /// The direction across which the period stays the same.
    pub fn period_direction(&self) -> Direction {
        Direction {
            stretches: (0..self.intervals()).map(|j| self.width(j)).collect(),
            parameter: 0.0,
            ..self.parameter_direction()
        }
    }

    /// How fast the period's logarithm changes in a direction.
    pub fn slowing(&self, direction: &Direction) -> f64 {
        direction.stretches.iter().enumerate().map(|(j, stretch)| self.width(j) * stretch).sum()
    }

    /// The least and greatest value of the `i`-th variable at the nodes.
    pub fn range(&self, i: usize) -> [f64; 2] {
        self.values[i..]
            .iter()
            .step_by(self.dimension)
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], &x| {
                [if x < low { x } else { low }, if x > high { x } else { high }]
            })
    }

    /// The state at which `sign` times the `i`-th variable is greatest.
    pub fn peak(&self, i: usize, sign: f64) -> Vec<f64> {
        let heights = self.values[i..].iter().step_by(self.dimension).map(|x| sign * x).enumerate();
        let (best, _) =
            heights.fold((0, f64::NEG_INFINITY), |best, next| if next.1 >= best.1 { next } else { best });
        let (count, mut state) = (self.intervals(), vec![0.0; self.dimension]);
        let top_of = |interval: usize, mut share: f64, state: &mut [f64]| {
            // Parabolas through ever closer points.
            for reach in [0.2, 0.04, 0.004] {
                let [before, here, after] = [-reach, 0.0, reach]
                    .map(|offset| (self.within(interval, share + offset, state), sign * state[i]).1);
                let bend = 2.0 * here - before - after;
                share = (share
                    + reach
                        * if bend > 0.0 { (0.5 * (after - before) / bend).clamp(-1.0, 1.0) } else { 0.0 })
                .clamp(0.0, 1.0);
            }
            self.within(interval, share, state);
            state.to_vec()
        };
        let own = top_of(best / NODES, GAUSS.nodes[best % NODES], &mut state);
        let before = (best % NODES == 0).then(|| top_of((best / NODES + count - 1) % count, 1.0, &mut state));
        before.filter(|before| sign * before[i] > sign * own[i]).unwrap_or(own)
    }

    /// The largest distance between states half a period apart. It vanishes if the orbit runs twice.
    pub fn asymmetry(&self, units: &[f64]) -> f64 {
        // A cycle that merely shrinks is no more symmetric for that.
        let swing = |(i, unit): (usize, &f64)| {
            let [low, high] = self.range(i);
            (high - low) / unit
        };
        let size = if self.clock == Clock::Free {
            units.iter().enumerate().map(swing).fold(0.0, f64::max)
        } else {
            1.0
        };
        if self.can_repeat(2) { self.change_after(0.5, units) / size } else { f64::INFINITY }
    }

    /// How many times in turn it nearly repeats itself after half its period.
    pub fn doublings(&self, units: &[f64]) -> usize {
        const NEARLY: f64 = 0.3;
        const MOST: usize = 8;
        let (mut orbit, mut count) = (self.clone(), 0);
        while count < MOST && !orbit.is_planar() && orbit.asymmetry(units) < NEARLY {
            (orbit, count) = (orbit.part(2), count + 1);
        }
        count
    }

    /// The largest distance between states that lie this share of the period apart.
    pub fn change_after(&self, share: f64, units: &[f64]) -> f64 {
        let mut opposite = vec![0.0; self.dimension];
        let inside = |j: usize| {
            self.at(self.mesh[j] + GAUSS.nodes[2] * self.width(j) + share, &mut opposite);
            (0..self.dimension)
                .map(|i| (self.node(j, 2)[i] - opposite[i]).abs() / units[i])
                .fold(0.0, f64::max)
        };
        (0..self.intervals()).map(inside).fold(0.0, f64::max)
    }
}
