//! One Newton step on the collocation equations, in time linear in the number of intervals.
//!
//! The duration of every interval is an unknown, so that the mesh travels with the sharp fronts of a
//! slow–fast cycle. The durations are fixed by asking for the smallest change of nodes and durations
//! together. That adds one multiplier λ to each mesh point: an interval's stretch is λ times its width, and
//! λ grows by how far the nodes slide along the orbit. Its return to its start is the phase condition.
//! Under a forcing or a map the durations are given, and λ is zero.
//!
//! The values at the collocation points are eliminated interval by interval. What is left is a cyclic
//! chain of blocks, reduced by orthogonal transformations, which stay stable however unstable the cycle is.

use super::direction::{Direction, Units};
use super::field::Field;
use super::orbit::{Clock, Orbit};
use super::scheme::{DEGREE, GAUSS, NODES, WEIGHTS};
use crate::expr::vectorised;
use crate::numerics::linear::{Lu, add_scaled, dot, solve_in_place};
use crate::numerics::scalar::spread;

/// The conditions that single out one orbit: Newton steps stay at right angles to the `normals`.
pub(super) struct Plane<'a> {
    /// One for each parameter, but one fewer for an open orbit.
    pub normals: &'a [&'a Direction],
    pub units: &'a Units,
    /// Of an orbit that does not close: the linearised conditions on its ends. Each row runs over the first
    /// mesh point's state and λ, the last one's, the parameter, the orbit's other unknowns, and the constant 1.
    pub ends: Option<&'a [Vec<f64>]>,
}

/// The linearised equations after elimination. Every quantity is in the plane's units.
pub(super) struct Elimination {
    /// For each interval, rows that give its collocation values from its mesh point and the extras.
    interior: Vec<f64>,
    /// For each inner mesh point, rows that give it from the first, the next and the extras.
    chain: Vec<f64>,
    last: Lu,
    constants: Vec<f64>,
    parameters: usize,
    /// The last rows of `last` belong to so many normals.
    normals: usize,
    is_open: bool,
}

/// An interval's stretch for λ = 1.
fn softness(orbit: &Orbit, j: usize) -> f64 {
    if orbit.clock == Clock::Free { orbit.width(j) * orbit.intervals() as f64 } else { 0.0 }
}

/// With `probing`, the residual is replaced by an arbitrary one, so that the step lies along a null direction
/// if there is one.
pub(super) fn eliminate(
    field: &mut Field,
    orbit: &Orbit,
    plane: &Plane,
    probing: bool,
) -> Option<Elimination> {
    let parameters = field.parameters;
    let linearisation = field.along(orbit, if orbit.clock == Clock::Steps { 0..1 } else { 1..NODES });
    // Small models get copies of their own, with all loops of a known length.
    macro_rules! sized {
        ($n:literal, $p:literal) => {
            vectorised(
                #[inline(always)]
                || eliminate_in::<$n, $p>(linearisation, orbit, plane, probing),
            )
        };
    }
    match (orbit.dimension, parameters) {
        (2, 1) => sized!(2, 1),
        (3, 1) => sized!(3, 1),
        (4, 1) => sized!(4, 1),
        (_, 1) => sized!(0, 1),
        (2, _) => sized!(2, 2),
        (3, _) => sized!(3, 2),
        _ => sized!(0, 2),
    }
}

/// For `N` variables, or for any number if that is zero, and `P` parameters.
#[inline(always)]
fn eliminate_in<const N: usize, const P: usize>(
    linearisation: &[f64],
    orbit: &Orbit,
    plane: &Plane,
    probing: bool,
) -> Option<Elimination> {
    let n = if N == 0 { orbit.dimension } else { N };
    let (count, units, at_end, weights) = (orbit.intervals(), plane.units, GAUSS.at_end, *WEIGHTS);
    // A mesh point's unknowns are its state and λ. The extras are the parameters and the constant 1.
    let (m, size, outputs_at_a_point) = (n + 1, DEGREE * n, n * (n + 1 + P));
    // Rows run over the mesh point to eliminate, the first one, the next one, and the extras.
    let (width, columns) = (3 * m + P + 1, m + P + 1);
    let (mut rows, mut borders) = (vec![0.0; 2 * m * width], vec![0.0; plane.normals.len() * width]);
    let mut interior = vec![0.0; count * size * columns];
    let mut chain = Vec::with_capacity(count * m * width);
    let (mut block, mut along_motion) = (vec![0.0; size * (size + columns)], vec![0.0; size]);
    let inverses: Vec<_> = units.variables.iter().map(|unit| 1.0 / unit).collect();
    let parameter_units: [f64; P] =
        std::array::from_fn(|k| if k == 0 { units.parameter } else { units.others[0] });
    let (mut sums, is_map) = (vec![0.0; width], orbit.clock == Clock::Steps);
    for (j, responses) in interior.chunks_exact_mut(size * columns).enumerate() {
        // The first interval starts at the first mesh point, which is kept to the end.
        let place = move |column: usize| {
            if column >= m { 2 * m + column } else { column + if j == 0 { m } else { 0 } }
        };
        rows[m * width..2 * m * width].fill(0.0);
        let (state_rows, sliding) = rows[m * width..].split_at_mut(n * width);
        let nodes = &orbit.values[j * NODES * n..][..NODES * n];
        let next = orbit.node(if j + 1 == count { 0 } else { j + 1 }, 0);
        if is_map {
            (0..size).for_each(|row| responses[row * columns + row % n] = 1.0);
        } else {
            let outputs = &linearisation[j * DEGREE * outputs_at_a_point..][..DEGREE * outputs_at_a_point];
            let scales = (&units.variables[..n], &inverses[..n], parameter_units);
            set_up(n, outputs, orbit, j, scales, &mut block, &mut along_motion);
            solve_in_place(&mut block, size, columns)?;
            for (row, response) in responses.chunks_exact_mut(columns).enumerate() {
                response.copy_from_slice(&block[row * (size + columns) + size..][..columns]);
            }
        }
        for (i, row) in state_rows.chunks_exact_mut(width).enumerate() {
            let gap = if is_map {
                let outputs = &linearisation[j * outputs_at_a_point..];
                (0..n)
                    .for_each(|c| row[place(c)] = inverses[i] * outputs[n + i * n + c] * units.variables[c]);
                (0..P).for_each(|k| {
                    row[3 * m + k] = inverses[i] * outputs[(m + k) * n + i] * parameter_units[k]
                });
                outputs[i] - next[i]
            } else {
                for column in 0..columns {
                    row[place(column)] =
                        (1..NODES).map(|k| at_end[k] * responses[((k - 1) * n + i) * columns + column]).sum();
                }
                row[place(i)] += at_end[0];
                (1..NODES).map(|k| at_end[k] * (nodes[k * n + i] - nodes[i])).sum::<f64>()
                    - (next[i] - nodes[i])
            };
            row[2 * m + i] = -1.0;
            if probing {
                row[width - 1] += spread(j, i) - 0.5;
            } else if j + 1 < count || plane.ends.is_none() {
                row[width - 1] += gap * inverses[i];
            }
        }
        let sums_of_rows = &mut sums[..columns];
        if orbit.clock == Clock::Free {
            sums_of_rows.fill(0.0);
            for (weight, response) in along_motion.iter().zip(responses.chunks_exact(columns)) {
                add_scaled(sums_of_rows, *weight, response);
            }
            (0..columns).for_each(|column| sliding[place(column)] = sums_of_rows[column]);
            sliding[place(n)] += 1.0;
        }
        sliding[2 * m + n] = -1.0;
        for (normal, border) in plane.normals.iter().zip(borders.chunks_exact_mut(width)) {
            let values = &normal.values[(j * NODES + 1) * n..][..size];
            sums_of_rows.fill(0.0);
            for (row, response) in responses.chunks_exact(columns).enumerate() {
                add_scaled(sums_of_rows, weights[row / n + 1] * values[row] * inverses[row % n], response);
            }
            sums_of_rows[n] += normal.stretches[j] * softness(orbit, j);
            (0..columns).for_each(|column| border[place(column)] += sums_of_rows[column] / count as f64);
        }
        if j > 0 {
            triangulate(&mut rows, width, m, &mut sums)?;
            for border in borders.chunks_exact_mut(width) {
                for (i, solved) in rows[..m * width].chunks_exact(width).enumerate() {
                    let factor = -border[i];
                    add_scaled(border, factor, solved);
                }
            }
            chain.extend_from_slice(&rows[..m * width]);
        }
        // The next mesh point becomes the one to eliminate.
        rows.copy_within(m * width..2 * m * width, 0);
        for row in rows[..m * width].chunks_exact_mut(width).chain(borders.chunks_exact_mut(width)) {
            row.copy_within(2 * m..3 * m, 0);
            row[2 * m..3 * m].fill(0.0);
        }
    }
    let (last, constants) = close(&rows[..m * width], &borders, plane, m)?;
    let (normals, is_open) = (plane.normals.len(), plane.ends.is_some());
    Some(Elimination { interior, chain, last, constants, parameters: P, normals, is_open })
}

/// The equations that are left, and their right side. The unknowns are the first mesh point, the last one unless that is
/// the first again, the parameter and the orbit's other unknowns.
fn close(rows: &[f64], borders: &[f64], plane: &Plane, m: usize) -> Option<(Lu, Vec<f64>)> {
    let (width, units) = (rows.len() / m, plane.units);
    let points = if plane.ends.is_some() { 2 * m } else { m };
    let size = points + 1 + units.others.len();
    let arranged = |row: &[f64]| {
        let mut own = vec![0.0; size + 1];
        own[..m].copy_from_slice(&row[m..2 * m]);
        add_scaled(&mut own[points - m..points], 1.0, &row[..m]);
        add_scaled(&mut own[points..], 1.0, &row[3 * m..width - 1]);
        own[size] = row[width - 1];
        own
    };
    let bordering = |(row, normal): (&[f64], &&Direction)| {
        let mut own = arranged(row);
        own[points] += normal.parameter / units.parameter;
        (0..units.others.len()).for_each(|k| own[points + 1 + k] += normal.others[k] / units.others[k]);
        own
    };
    let all: Vec<_> = (rows.chunks(width).map(arranged))
        .chain(plane.ends.into_iter().flatten().cloned())
        .chain(borders.chunks(width).zip(plane.normals).map(bordering))
        .collect();
    let matrix = all.iter().flat_map(|row| &row[..size]).copied().collect();
    Some((Lu::new(matrix, size)?, all.iter().map(|row| -row[size]).collect()))
}

/// Writes one interval's equations for its collocation values, with a right side for each column of its mesh point
/// and the extras, and the weights with which those values add to λ. `outputs` are the field's there.
#[inline(always)]
fn set_up<const P: usize>(
    n: usize,
    outputs: &[f64],
    orbit: &Orbit,
    j: usize,
    (scale, inverses, parameter_units): (&[f64], &[f64], [f64; P]),
    block: &mut [f64],
    along_motion: &mut [f64],
) {
    let (h, softness, size) = (orbit.duration(j), softness(orbit, j), DEGREE * n);
    let (nodes, slopes, weights) = (&orbit.values[j * NODES * n..][..NODES * n], &GAUSS.slopes, *WEIGHTS);
    let (width, hardness) = (size + n + 2 + P, 1.0 / softness);
    block[..size * width].fill(0.0);
    for k in 1..NODES {
        let outputs = &outputs[(k - 1) * n * (n + 1 + P)..][..n * (n + 1 + P)];
        for i in 0..n {
            let slope =
                inverses[i] * (1..NODES).map(|l| slopes[k][l] * (nodes[l * n + i] - nodes[i])).sum::<f64>();
            let (row, factor) = (&mut block[((k - 1) * n + i) * width..][..width], h * inverses[i]);
            (1..NODES).for_each(|l| row[(l - 1) * n + i] = slopes[k][l]);
            (0..n).for_each(|c| row[(k - 1) * n + c] -= factor * outputs[n + i * n + c] * scale[c]);
            row[size + i] = -slopes[k][0];
            // The slope equals the rate on a cycle, and is the better guess for it beside one.
            row[size + n] = slope * softness;
            (0..P).for_each(|p| {
                row[size + n + 1 + p] = factor * outputs[(n + 1 + p) * n + i] * parameter_units[p]
            });
            row[size + n + 1 + P] = factor * outputs[i] - slope;
            along_motion[(k - 1) * n + i] = weights[k] * slope * hardness;
        }
    }
}

/// Turns the first `n` columns into the identity above zeros, by Householder reflections and back substitution.
/// `sums` is room for one row.
#[inline(always)]
fn triangulate(rows: &mut [f64], width: usize, n: usize, sums: &mut [f64]) -> Option<()> {
    let (rows, sums) = (&mut rows[..2 * n * width], &mut sums[..width]);
    for k in 0..n {
        let (pivot, lower) = rows[k * width..].split_at_mut(width);
        let squares = lower.chunks_exact(width).fold(pivot[k] * pivot[k], |sum, row| sum + row[k] * row[k]);
        let length = squares.sqrt().copysign(pivot[k]);
        let head = pivot[k] + length;
        sums.iter_mut().zip(&*pivot).for_each(|(sum, x)| *sum = head * x);
        lower.chunks_exact(width).for_each(|row| add_scaled(sums, row[k], row));
        let factor = -1.0 / (length * head);
        add_scaled(pivot, factor * head, sums);
        for row in lower.chunks_exact_mut(width) {
            let own = factor * row[k];
            add_scaled(row, own, sums);
            row[k] = 0.0;
        }
    }
    for k in (0..n).rev() {
        let (upper, lower) = rows.split_at_mut(k * width);
        let pivot = &mut lower[..width];
        let inverse = Some(1.0 / pivot[k]).filter(|x| x.is_finite())?;
        pivot.iter_mut().for_each(|x| *x *= inverse);
        for row in upper.chunks_exact_mut(width) {
            let factor = -row[k];
            add_scaled(row, factor, pivot);
        }
    }
    Some(())
}

impl Elimination {
    /// The Newton step from `orbit`.
    pub fn step(&self, orbit: &Orbit, units: &Units) -> Direction {
        self.substitute(self.constants.clone(), 1.0, orbit, units)
    }

    /// The direction along the solutions whose product with this one of the plane's normals is 1, and with another 0.
    pub fn tangent(&self, normal: usize, orbit: &Orbit, units: &Units) -> Direction {
        let mut right = vec![0.0; self.constants.len()];
        right[self.constants.len() - self.normals + normal] = 1.0;
        self.substitute(right, 0.0, orbit, units)
    }

    fn substitute(&self, right: Vec<f64>, constant: f64, orbit: &Orbit, units: &Units) -> Direction {
        match (orbit.dimension, self.parameters) {
            (2, 1) => self.substitute_in([2, 1], right, constant, orbit, units),
            (3, 1) => self.substitute_in([3, 1], right, constant, orbit, units),
            (n, parameters) => self.substitute_in([n, parameters], right, constant, orbit, units),
        }
    }

    #[inline(always)]
    fn substitute_in(
        &self,
        [n, parameters]: [usize; 2],
        mut first: Vec<f64>,
        constant: f64,
        orbit: &Orbit,
        units: &Units,
    ) -> Direction {
        let (m, size, extras) = (n + 1, DEGREE * n, parameters + 1);
        let (width, points) = (3 * m + extras, if self.is_open { 2 * m } else { m });
        self.last.solve(&mut first);
        // The first mesh point, the one after the present one, and the extras.
        let mut known = [&first[..m], &first[points - m..points + parameters], &[constant]].concat();
        let mut point = vec![0.0; m];
        let mut direction = Direction {
            parameter: first[points] * units.parameter,
            others: first[points + 1..].iter().zip(&units.others).map(|(x, unit)| x * unit).collect(),
            ..orbit.parameter_direction()
        };
        for (j, interval) in direction.values.chunks_exact_mut(NODES * n).enumerate().rev() {
            match j.checked_sub(1) {
                Some(link) => point
                    .iter_mut()
                    .zip(self.chain[link * m * width..][..m * width].chunks_exact(width))
                    .for_each(|(x, row)| *x = -dot(&row[m..], &known)),
                None => point.copy_from_slice(&first[..m]),
            }
            known[m..2 * m].copy_from_slice(&point);
            direction.stretches[j] = point[n] * softness(orbit, j);
            let (start, inside) = interval.split_at_mut(n);
            (0..n).for_each(|i| start[i] = point[i] * units.variables[i]);
            let responses =
                self.interior[j * size * (m + extras)..][..size * (m + extras)].chunks_exact(m + extras);
            for (row, response) in responses.enumerate() {
                inside[row] = dot(response, &known[m..2 * m + extras]) * units.variables[row % n];
            }
        }
        direction
    }
}
