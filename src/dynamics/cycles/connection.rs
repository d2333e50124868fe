//! Orbits from a saddle to a saddle, in any dimension.
//!
//! The orbit is cut off close to its saddles. Its start must lie in the unstable subspace and its end in the stable one:
//! the projection boundary conditions of Beyn (1990). The saddles are unknowns too, so that one can pass through a fold.

use super::direction::Units;
use super::field::Field;
use super::scheme::{GAUSS, NODES};
use super::{Chart, Cycle, Direction, Orbit, Solver};
use crate::expr::Symbol;
use crate::numerics::linear::{Complex, Lu, dot, largest};
use crate::numerics::subspaces::{self, Splitting};

/// The error that cutting off the tails may leave, in units of the orbit's size.
const TRUNCATION: f64 = 1e-10;
/// No end lies farther from its saddle, in the same units.
const FARTHEST: f64 = 3e-3;
/// A cycle passes a saddle if it comes this close.
const PASSING: f64 = 0.03;

/// Its orbits carry a second parameter and one saddle, or two if they lead from one to another.
pub(crate) struct Connector {
    pub solver: Solver,
    /// The dimension of the unstable manifolds.
    unstable: usize,
}

/// The saddle at the start (0) or at the end (1), as a range of the orbit's other unknowns.
fn saddle_range(orbit: &Orbit, side: usize) -> std::ops::Range<usize> {
    let first = if side == 0 { 1 } else { orbit.others.len() - orbit.dimension };
    first..first + orbit.dimension
}

/// The offset of a state from the saddle on this side, in these units.
fn offset(orbit: &Orbit, side: usize, state: &[f64], units: &[f64]) -> Vec<f64> {
    state
        .iter()
        .zip(&orbit.others[saddle_range(orbit, side)])
        .zip(units)
        .map(|((x, own), unit)| (x - own) / unit)
        .collect()
}

/// The direction in which only the parameter and the first of the other unknowns change, by these amounts.
fn beside(orbit: &Orbit, changes: &[f64]) -> Direction {
    let mut direction = Direction { parameter: changes[0], ..orbit.parameter_direction() };
    direction.others[..changes.len() - 1].copy_from_slice(&changes[1..]);
    direction
}

fn end_state(orbit: &Orbit, side: usize) -> Vec<f64> {
    let mut state = vec![0.0; orbit.dimension];
    orbit.within(side * (orbit.intervals() - 1), side as f64, &mut state);
    state
}

/// The Jacobian among a field's outputs, in these units.
fn scaled_jacobian(outputs: &[f64], units: &[f64]) -> Vec<f64> {
    let n = units.len();
    (0..n * n).map(|k| outputs[n + k] * units[k % n] / units[k / n]).collect()
}

fn splitting(
    field: &mut Field,
    orbit: &Orbit,
    side: usize,
    units: &[f64],
    unstable: usize,
) -> Option<Splitting> {
    field.set_parameters(orbit);
    subspaces::split(&scaled_jacobian(field.at(&orbit.others[saddle_range(orbit, side)]), units), unstable)
}

/// See [`super::collocation::Plane::ends`]. The subspaces' own changes are left out of the derivatives, since they
/// are multiplied by the tiny offsets. With `holds`, an end that does not spiral keeps its distance; any other keeps its time.
fn end_rows(
    field: &mut Field,
    orbit: &Orbit,
    units: &Units,
    unstable: usize,
    holds: bool,
) -> Option<Vec<Vec<f64>>> {
    let (n, scale, mut rows) = (orbit.dimension, &units.variables, Vec::new());
    let (m, size) = (n + 1, 2 * (n + 1) + 1 + orbit.others.len());
    for side in 0..2 {
        let Splitting { leading, complements } = splitting(field, orbit, side, scale, unstable)?;
        let (saddle, away) = (
            2 * m + 1 + saddle_range(orbit, side).start,
            offset(orbit, side, &end_state(orbit, side), scale),
        );
        let on_offset = |weights: &[f64], constant: f64| {
            let mut row = vec![0.0; size + 1];
            (0..n).for_each(|i| (row[side * m + i], row[saddle + i]) = (weights[i], -weights[i]));
            row[size] = constant;
            row
        };
        rows.extend(complements[side].iter().map(|weights| on_offset(weights, dot(weights, &away))));
        if holds && leading[side].im == 0.0 {
            rows.push(on_offset(&away, 0.0));
        } else {
            rows.push((0..=size).map(|column| f64::from(column == side * m + n)).collect());
        }
        if side == 0 || orbit.others.len() > 1 + n {
            let outputs = field.at(&orbit.others[saddle_range(orbit, side)]);
            for i in 0..n {
                let mut row = vec![0.0; size + 1];
                (0..n).for_each(|j| row[saddle + j] = outputs[n + i * n + j] * scale[j]);
                (row[2 * m], row[2 * m + 1]) =
                    (outputs[m * n + i] * units.parameter, outputs[(m + 1) * n + i] * units.others[0]);
                row[size] = outputs[i];
                rows.push(row);
            }
        }
    }
    Some(rows)
}

/// Where a long cycle passes saddles: each with the interval that comes closest, in the order of the cycle.
pub(crate) struct Passage {
    pub interval: usize,
    /// In the model's variables.
    pub saddle: Vec<f64>,
}

impl Connector {
    /// The solver must have two parameters. The saddles get the dimensions that the first of `orbit` has.
    pub fn new(mut solver: Solver, orbit: &Orbit) -> Option<Self> {
        solver.field.set_parameters(orbit);
        let units = solver.units(orbit).variables;
        let mut unstable = |side: usize| {
            let matrix = scaled_jacobian(solver.field.at(&orbit.others[saddle_range(orbit, side)]), &units);
            Some(subspaces::eigenvalues(&matrix)?.iter().filter(|own| own.re > 0.0).count())
        };
        // Otherwise the connection is robust, or needs two parameters.
        let unstable = unstable(0).filter(|&count| Some(count) == unstable(1))?;
        solver.last_step = 1e-7;
        Some(Self { solver, unstable })
    }

    /// The same from a solver in one parameter, whose orbits get a second that does nothing.
    pub fn in_one_parameter(solver: &Solver, orbit: &Orbit) -> Option<Self> {
        Self::new(
            solver.with_rates(solver.system.rates.clone(), vec![solver.parameters[0], Symbol::new("#none")]),
            orbit,
        )
    }

    /// The stretches of a long cycle from each passage to the next, with their charts, as guesses. Those in a coordinate
    /// plane are left out, since no parameter breaks them.
    pub fn legs(chart: &Chart, cycle: &Orbit, passages: &[Passage], second: f64) -> Vec<(Chart, Orbit)> {
        let tops: Vec<_> = chart.farthest(cycle).collect();
        let leg = |k: usize| {
            let (from, to, count) = (&passages[k], &passages[(k + 1) % passages.len()], cycle.intervals());
            let whole =
                cycle.cut(from.interval + 1..to.interval + if k + 1 == passages.len() { count } else { 0 });
            let is_absent =
                |saddle: &[f64], i: usize| chart.is_logarithmic(i) && saddle[i].abs() < 1e-9 * tops[i];
            let sign = |i: usize| {
                if is_absent(&from.saddle, i) || is_absent(&to.saddle, i) { 0 } else { chart.0[i] }
            };
            let own = Chart((0..cycle.dimension).map(sign).collect());
            let mut orbit = chart.convert(Some(&whole).filter(|own| own.intervals() > 2)?, &own);
            let stays_out = |i: usize| {
                own.0[i] != chart.0[i] && orbit.range(i).iter().all(|x| x.abs() < PASSING * tops[i])
            };
            (!(0..cycle.dimension).any(stays_out)).then_some(())?;
            let is_loop = from
                .saddle
                .iter()
                .zip(&to.saddle)
                .enumerate()
                .all(|(i, (a, b))| (a - b).abs() <= 1e-7 * tops[i]);
            let saddles = [from, to].into_iter().take(if is_loop { 1 } else { 2 });
            let coordinates = saddles
                .flat_map(|passage| passage.saddle.iter().enumerate().map(|(i, &x)| own.coordinate(i, x)));
            orbit.others = [second].into_iter().chain(coordinates).collect();
            Some((own, orbit))
        };
        (0..passages.len()).filter_map(leg).collect()
    }

    /// The first saddle, or the second, in the model's variables.
    pub fn saddle(&self, orbit: &Orbit, side: usize) -> Vec<f64> {
        self.solver.chart.state(&orbit.others[saddle_range(orbit, side)])
    }

    /// The eigenvalues of each end's saddle that are next to the imaginary axis: the unstable one, then the stable one.
    pub fn leading(&mut self, Cycle { orbit, units, .. }: &Cycle) -> Option<[[Complex; 2]; 2]> {
        let [first, second] = [0, 1]
            .map(|side| splitting(&mut self.solver.field, orbit, side, &units.variables, self.unstable));
        Some([first?.leading, second?.leading])
    }

    fn solve(&mut self, guess: &Orbit, normal: &Direction, holds: bool) -> Option<Cycle> {
        let unstable = self.unstable;
        let rows = move |field: &mut Field, orbit: &Orbit, units: &Units| {
            end_rows(field, orbit, units, unstable, holds)
        };
        let (orbit, mut tangents) =
            self.solver.iterate(guess, &[normal], if holds { 8 } else { 12 }, Some(&rows))?;
        let units = self.solver.units(&orbit);
        Some(Cycle { orbit, tangent: tangents.pop()?.normalised(&units)?, units })
    }

    /// The connection in the plane through `guess` that is normal to `normal`.
    pub fn correct(&mut self, guess: &Orbit, normal: &Direction) -> Option<Cycle> {
        self.solve(guess, normal, true)
    }

    /// The connection near a rough orbit, with suitable tails and mesh. Its parameters and saddles move at right angles
    /// to `heading`, which may leave out the saddles, and its tangent goes that way.
    pub fn settle(&mut self, guess: &Orbit, heading: &[f64]) -> Option<Cycle> {
        let guess = self.with_tails(guess).unwrap_or_else(|| guess.clone());
        let mut cycle = self.solve(&guess, &beside(&guess, heading), false)?;
        for _ in 0..6 {
            let Some(guess) = self.with_tails(&cycle.orbit).or_else(|| self.with_mesh(&cycle)) else { break };
            cycle = self.solve(&guess, &beside(&guess, heading), false)?;
        }
        self.correct(&cycle.orbit, &beside(&cycle.orbit, heading))
    }

    /// The same connection with other tails or another mesh, if a change is due. The outer answer is None if that fails.
    pub fn adapt(&mut self, cycle: &Cycle) -> Option<Option<Cycle>> {
        // New tails shift all nodes, so the normal keeps only what does not depend on them.
        let retailed = self.with_tails(&cycle.orbit).and_then(|guess| {
            let normal = beside(&guess, &[&[cycle.tangent.parameter][..], &cycle.tangent.others].concat());
            let free = self.solve(&guess, &normal, false)?;
            self.correct(&free.orbit, &free.tangent)
        });
        let cycle = retailed.as_ref().unwrap_or(cycle);
        let Some(guess) = self.with_mesh(cycle) else { return Some(retailed) };
        self.correct(&guess, &cycle.orbit.transfer(&cycle.tangent, guess.mesh())).map(Some)
    }

    fn with_mesh(&mut self, cycle: &Cycle) -> Option<Orbit> {
        let [[start, _], [_, end]] = self.leading(cycle)?;
        let loads =
            self.solver.loads(&cycle.orbit).with_rotation(&cycle.orbit, start.im.abs().max(end.im.abs()));
        Some(cycle.orbit.on_mesh(&loads.better_mesh(&cycle.orbit)?))
    }

    /// With each tail cut or lengthened to where its error is the truncation's. None if both are near enough to that.
    fn with_tails(&mut self, orbit: &Orbit) -> Option<Orbit> {
        const MOST_INTERVALS: usize = 400;
        let (units, count, n) = (self.solver.units(orbit).variables, orbit.intervals(), orbit.dimension);
        let distance = |side: usize, state: &[f64]| largest(&offset(orbit, side, state, &units));
        let size = orbit.nodes().map(|node| distance(0, node)).fold(0.0, f64::max);
        let (mut dropped, mut tails) = ([0; 2], [(); 2].map(|()| (Vec::new(), Vec::new())));
        for side in 0..2 {
            let leading = splitting(&mut self.solver.field, orbit, side, &units, self.unstable)?.leading;
            // The subspace misses the manifold by the distance squared, and that error fades by the other eigenvalue.
            let power = 2.0 + (leading[1 - side].re / leading[side].re).abs();
            let (wanted, state) =
                (size * libm::pow(TRUNCATION, 1.0 / power).min(FARTHEST), end_state(orbit, side));
            let (own, outermost) = (distance(side, &state), side * (count - 1));
            if own < 0.01 * wanted {
                let inwards = (1..count / 2).map(|k| orbit.node(if side == 0 { k } else { count - k }, 0));
                dropped[side] = inwards.take_while(|node| distance(side, node) < 0.2 * wanted).count();
            } else if own > 2.0 * wanted {
                // Beside a fold the orbit moves faster than its eigenvalue says.
                let speed = (0..n)
                    .map(|i| (orbit.slope(outermost, side * (NODES - 1), i) / units[i]).abs())
                    .fold(0.0, f64::max);
                let rate = leading[side].re.abs().max(if leading[side].im == 0.0 {
                    speed / (own * orbit.duration(outermost))
                } else {
                    0.0
                });
                let duration = 0.7 / rate.max(0.5 * leading[side].im.abs());
                let added =
                    ((libm::log(4.0 * own / wanted) / (rate * duration)).ceil() as usize).min(MOST_INTERVALS);
                let saddle = &orbit.others[saddle_range(orbit, side)];
                let ages = (0..added).flat_map(|k| GAUSS.nodes.map(|node| k as f64 + node));
                let shares = ages.map(|age| {
                    libm::exp(-rate * duration * if side == 0 { added as f64 - age } else { age })
                });
                let values = shares
                    .flat_map(|share| state.iter().zip(saddle).map(move |(x, own)| own + share * (x - own)));
                tails[side] = (vec![duration; added], values.collect());
            }
        }
        (dropped != [0; 2] || tails.iter().any(|(durations, _)| !durations.is_empty())).then_some(())?;
        let (kept, [before, after]) = (orbit.cut(dropped[0]..count - dropped[1]), tails);
        let durations =
            before.0.into_iter().chain((0..kept.intervals()).map(|j| kept.duration(j))).chain(after.0);
        Some(kept.reshaped(durations.collect(), [before.1, kept.values.clone(), after.1].concat()))
    }
}

impl Solver {
    /// The saddles that a cycle passes closely. This solver must have no logarithms.
    pub fn passages(&mut self, chart: &Chart, cycle: &Orbit) -> Vec<Passage> {
        const MOST_NEWTON_STEPS: usize = 12;
        let (orbit, n, count) = (chart.convert(cycle, &self.chart), cycle.dimension, cycle.intervals());
        let extents: Vec<_> = (0..n)
            .map(|i| orbit.range(i))
            .map(|[low, high]| high - low + 1e-6 * high.abs() + 1e-100)
            .collect();
        let extents: Vec<_> =
            extents.iter().zip(&self.floors).map(|(own, floor)| own.max(1e-6 * floor)).collect();
        let apart =
            |a: &[f64], b: &[f64]| (0..n).map(|i| (a[i] - b[i]).abs() / extents[i]).fold(0.0, f64::max);
        self.field.set_parameters(&orbit);
        let mut saddle_near = |start: &[f64]| {
            let mut state = start.to_vec();
            for _ in 0..MOST_NEWTON_STEPS {
                let outputs = self.field.at(&state);
                let mut step = outputs[..n].to_vec();
                Lu::new(outputs[n..n + n * n].to_vec(), n)?.solve(&mut step);
                state.iter_mut().zip(&step).for_each(|(x, step)| *x -= step);
                (apart(&state, start) < PASSING).then_some(())?;
                if apart(&step, &vec![0.0; n]) < 1e-11 {
                    let all = subspaces::eigenvalues(&scaled_jacobian(outputs, &extents))?;
                    return (all[0].re > 0.0 && all[n - 1].re < 0.0).then_some(state);
                }
            }
            None
        };
        let near: Vec<_> = (0..count).map(|j| saddle_near(orbit.node(j, 2))).collect();
        // A passage lasts until the cycle is well away from its saddle, which a spiral may graze several times.
        let Some(start) = near.iter().position(Option::is_none) else { return Vec::new() };
        let (mut found, mut is_open) = (Vec::<Passage>::new(), false);
        let gap = |j: usize, saddle: &[f64]| apart(orbit.node(j, 2), saddle);
        for j in (start..start + count).map(|j| j % count) {
            is_open &= found.last().is_some_and(|last| gap(j, &last.saddle) < 10.0 * PASSING);
            match (&near[j], found.last_mut()) {
                (Some(saddle), Some(last)) if is_open && apart(saddle, &last.saddle) < 1e-6 => {
                    last.interval =
                        if gap(j, saddle) < gap(last.interval, saddle) { j } else { last.interval };
                }
                (Some(saddle), _) => {
                    (found.push(Passage { interval: j, saddle: saddle.clone() }), is_open = true).0
                }
                (None, _) => {}
            }
        }
        // A mere graze is no part of the loop.
        let closest = found.iter().map(|own| gap(own.interval, &own.saddle)).fold(f64::INFINITY, f64::min);
        found.retain(|own| gap(own.interval, &own.saddle) <= closest.max(1e-3) * 3.0);
        found.sort_by_key(|own| own.interval);
        found
    }
}
