//! One Newton step on the collocation equations, in time linear in the number of intervals.
//!
//! The duration of every interval is an unknown, so that the mesh travels with the sharp fronts of a
//! slow–fast cycle. The durations are fixed by asking for the smallest change of nodes and durations
//! together. That adds one multiplier λ to each mesh point: an interval's stretch is λ times its width, and
//! λ grows by how far the nodes slide along the orbit. Its return to its start is the phase condition.
//!
//! The values at the collocation points are eliminated interval by interval. What is left is a cyclic
//! chain of blocks, reduced by orthogonal transformations, which stay stable however unstable the cycle is.

use super::field::Field;
use super::orbit::{Direction, Orbit, Units};
use super::scheme::{DEGREE, GAUSS, NODES, WEIGHTS};
use crate::expr::vectorised;
use crate::numerics::linear::{Lu, add_scaled, dot};
use crate::numerics::scalar::spread;

/// Columns after those of the mesh points: the parameter, and the constant 1.
const EXTRA: usize = 2;

/// The condition that singles out one cycle of a branch: Newton steps stay at right angles to `normal`.
pub(super) struct Plane<'a> {
    pub normal: &'a Direction,
    pub units: &'a Units,
}

/// The linearised equations after elimination. Every quantity is in the plane's units.
pub(super) struct Elimination {
    /// For each interval, rows that give its collocation values from its mesh point and the extras.
    interior: Vec<f64>,
    /// For each inner mesh point, rows that give it from the first, the next and the extras.
    chain: Vec<f64>,
    last: Lu,
    constants: Vec<f64>,
}

/// An interval's stretch for λ = 1.
fn softness(orbit: &Orbit, j: usize) -> f64 {
    orbit.width(j) * orbit.intervals() as f64
}

/// With `probing`, the residual is replaced by an arbitrary one, so that the step lies along a null direction
/// if there is one.
pub(super) fn eliminate(
    field: &mut Field,
    orbit: &Orbit,
    plane: &Plane,
    probing: bool,
) -> Option<Elimination> {
    let linearisation = field.along(orbit, 1..NODES);
    // Small models get copies of their own, with all loops of a known length.
    match orbit.dimension {
        2 => vectorised(
            #[inline(always)]
            || eliminate_in::<2>(linearisation, orbit, plane, probing),
        ),
        3 => vectorised(
            #[inline(always)]
            || eliminate_in::<3>(linearisation, orbit, plane, probing),
        ),
        _ => vectorised(
            #[inline(always)]
            || eliminate_in::<0>(linearisation, orbit, plane, probing),
        ),
    }
}

/// For `N` variables, or for any number if that is zero.
#[inline(always)]
fn eliminate_in<const N: usize>(
    linearisation: &[f64],
    orbit: &Orbit,
    plane: &Plane,
    probing: bool,
) -> Option<Elimination> {
    let n = if N == 0 { orbit.dimension } else { N };
    let (count, units, at_end, weights) = (orbit.intervals(), plane.units, GAUSS.at_end, *WEIGHTS);
    // A mesh point's unknowns are its state and λ.
    let (m, size) = (n + 1, DEGREE * n);
    // Rows run over the mesh point to eliminate, the first one, the next one, and the extras.
    let width = 3 * m + EXTRA;
    let (mut rows, mut border) = (vec![0.0; 2 * m * width], vec![0.0; width]);
    let mut interior = vec![0.0; count * size * (m + EXTRA)];
    let mut chain = Vec::with_capacity(count * m * width);
    border[3 * m] = plane.normal.parameter / units.parameter;
    let columns = m + EXTRA;
    let (mut block, mut along_motion) = (vec![0.0; size * (size + columns)], vec![0.0; size]);
    let inverses: Vec<_> = units.variables.iter().map(|unit| 1.0 / unit).collect();
    let mut sums = vec![0.0; width.max(2 * columns)];
    for (j, responses) in interior.chunks_exact_mut(size * columns).enumerate() {
        let outputs = &linearisation[j * size * (n + 2)..][..size * (n + 2)];
        set_up(n, outputs, orbit, j, (units, &inverses[..n]), &mut block, &mut along_motion);
        solve_in_place(&mut block, size, columns)?;
        let normal = &plane.normal.values[(j * NODES + 1) * n..][..size];
        let (by_normal, by_motion) = sums[..2 * columns].split_at_mut(columns);
        by_normal.fill(0.0);
        by_motion.fill(0.0);
        for (row, response) in responses.chunks_exact_mut(columns).enumerate() {
            response.copy_from_slice(&block[row * (size + columns) + size..][..columns]);
            add_scaled(by_normal, weights[row / n + 1] * normal[row] * inverses[row % n], response);
            add_scaled(by_motion, along_motion[row], response);
        }
        // The first interval starts at the first mesh point, which is kept to the end.
        let place = move |column: usize| {
            if column >= m { 2 * m + column } else { column + if j == 0 { m } else { 0 } }
        };
        by_normal[n] += plane.normal.stretches[j] * softness(orbit, j);
        rows[m * width..2 * m * width].fill(0.0);
        let (state_rows, sliding) = rows[m * width..].split_at_mut(n * width);
        for column in 0..columns {
            border[place(column)] += by_normal[column] / count as f64;
            sliding[place(column)] = by_motion[column];
        }
        sliding[place(n)] += 1.0;
        sliding[2 * m + n] = -1.0;
        let nodes = &orbit.values[j * NODES * n..][..NODES * n];
        let next = orbit.node(if j + 1 == count { 0 } else { j + 1 }, 0);
        for (i, row) in state_rows.chunks_exact_mut(width).enumerate() {
            for column in 0..columns {
                row[place(column)] =
                    (1..NODES).map(|k| at_end[k] * responses[((k - 1) * n + i) * columns + column]).sum();
            }
            row[place(i)] += at_end[0];
            row[2 * m + i] = -1.0;
            let gap = (1..NODES).map(|k| at_end[k] * (nodes[k * n + i] - nodes[i])).sum::<f64>()
                - (next[i] - nodes[i]);
            row[width - 1] += if probing { spread(j, i) - 0.5 } else { gap * inverses[i] };
        }
        if j > 0 {
            triangulate(&mut rows, width, m, &mut sums)?;
            for (i, solved) in rows[..m * width].chunks_exact(width).enumerate() {
                let factor = -border[i];
                add_scaled(&mut border, factor, solved);
            }
            chain.extend_from_slice(&rows[..m * width]);
        }
        // The next mesh point becomes the one to eliminate.
        rows.copy_within(m * width..2 * m * width, 0);
        for row in rows[..m * width].chunks_exact_mut(width).chain([&mut border[..width]]) {
            row.copy_within(2 * m..3 * m, 0);
            row[2 * m..3 * m].fill(0.0);
        }
    }
    close(&rows, &border, m, interior, chain)
}

/// The mesh point after the last is the first.
fn close(rows: &[f64], border: &[f64], m: usize, interior: Vec<f64>, chain: Vec<f64>) -> Option<Elimination> {
    let width = border.len();
    let final_rows = || rows[..m * width].chunks(width).chain([border]);
    let matrix = final_rows().flat_map(|row| (0..m).map(move |i| row[i] + row[m + i]).chain([row[3 * m]]));
    let last = Lu::new(matrix.collect(), m + 1)?;
    Some(Elimination { interior, chain, last, constants: final_rows().map(|row| -row[width - 1]).collect() })
}

/// Writes one interval's equations for its collocation values, with a right side for each column of its mesh point
/// and the extras, and the weights with which those values add to λ. `outputs` are the field's there.
#[inline(always)]
fn set_up(
    n: usize,
    outputs: &[f64],
    orbit: &Orbit,
    j: usize,
    (units, inverses): (&Units, &[f64]),
    block: &mut [f64],
    along_motion: &mut [f64],
) {
    let (h, scale, softness, size) =
        (orbit.duration(j), &units.variables[..n], softness(orbit, j), DEGREE * n);
    let (nodes, slopes, weights) = (&orbit.values[j * NODES * n..][..NODES * n], &GAUSS.slopes, *WEIGHTS);
    let (width, hardness) = (size + n + 1 + EXTRA, 1.0 / softness);
    block[..size * width].fill(0.0);
    for k in 1..NODES {
        let outputs = &outputs[(k - 1) * n * (n + 2)..][..n * (n + 2)];
        for i in 0..n {
            let slope =
                inverses[i] * (1..NODES).map(|l| slopes[k][l] * (nodes[l * n + i] - nodes[i])).sum::<f64>();
            let (row, factor) = (&mut block[((k - 1) * n + i) * width..][..width], h * inverses[i]);
            (1..NODES).for_each(|l| row[(l - 1) * n + i] = slopes[k][l]);
            (0..n).for_each(|c| row[(k - 1) * n + c] -= factor * outputs[n + i * n + c] * scale[c]);
            row[size + i] = -slopes[k][0];
            // The slope equals the rate on a cycle, and is the better guess for it beside one.
            row[size + n] = slope * softness;
            row[size + n + 1] = factor * outputs[n + n * n + i] * units.parameter;
            row[size + n + 2] = factor * outputs[i] - slope;
            along_motion[(k - 1) * n + i] = weights[k] * slope * hardness;
        }
    }
}

/// Gaussian elimination on `size` rows, each of which ends with `columns` right sides. These become the solutions.
#[inline(always)]
fn solve_in_place(block: &mut [f64], size: usize, columns: usize) -> Option<()> {
    let width = size + columns;
    let block = &mut block[..size * width];
    for k in 0..size {
        // A short row goes faster whole, since its length is then known.
        let from = if size <= 3 * DEGREE { 0 } else { k };
        let (pivot, below) = block[k * width..].split_at_mut(width);
        let largest = |best: (f64, Option<usize>), (index, row): (usize, &[f64])| {
            if row[k].abs() > best.0 { (row[k].abs(), Some(index)) } else { best }
        };
        if let (_, Some(best)) =
            below.chunks_exact(width).enumerate().fold((2.0 * pivot[k].abs(), None), largest)
        {
            pivot.swap_with_slice(&mut below[best * width..][..width]);
        }
        let inverse = Some(1.0 / pivot[k]).filter(|x| x.is_finite())?;
        pivot[from..].iter_mut().for_each(|x| *x *= inverse);
        for row in below.chunks_exact_mut(width).filter(|row| row[k] != 0.0) {
            let factor = -row[k];
            add_scaled(&mut row[from..], factor, &pivot[from..]);
        }
    }
    for k in (1..size).rev() {
        let (above, pivot) = block.split_at_mut(k * width);
        for row in above.chunks_exact_mut(width) {
            let factor = -row[k];
            add_scaled(&mut row[size..], factor, &pivot[size..width]);
        }
    }
    Some(())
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

    /// The direction of the branch, whose product with the plane's normal is 1.
    pub fn tangent(&self, orbit: &Orbit, units: &Units) -> Direction {
        let mut right = vec![0.0; orbit.dimension + 2];
        right[orbit.dimension + 1] = 1.0;
        self.substitute(right, 0.0, orbit, units)
    }

    fn substitute(&self, first: Vec<f64>, constant: f64, orbit: &Orbit, units: &Units) -> Direction {
        match orbit.dimension {
            2 => self.substitute_in(2, first, constant, orbit, units),
            n => self.substitute_in(n, first, constant, orbit, units),
        }
    }

    #[inline(always)]
    fn substitute_in(
        &self,
        n: usize,
        mut first: Vec<f64>,
        constant: f64,
        orbit: &Orbit,
        units: &Units,
    ) -> Direction {
        let (m, size, width) = (n + 1, DEGREE * n, 3 * (n + 1) + EXTRA);
        self.last.solve(&mut first);
        first.push(constant);
        // The first mesh point, the one after the present one, and the extras.
        let (mut known, mut point) = ([&first[..m], &first].concat(), vec![0.0; m]);
        let mut direction =
            Direction { parameter: first[m] * units.parameter, ..orbit.parameter_direction() };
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
                self.interior[j * size * (m + EXTRA)..][..size * (m + EXTRA)].chunks_exact(m + EXTRA);
            for (row, response) in responses.enumerate() {
                inside[row] = dot(response, &known[m..2 * m + EXTRA]) * units.variables[row % n];
            }
        }
        direction
    }
}
