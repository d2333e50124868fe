//! Gaussian elimination on small dense matrices, stored row by row.
//!
//! Written out because it runs in the innermost loops, and must give the same bits on every processor.

use smallvec::SmallVec;

/// An LU factorisation with partial pivoting on rows of equal size.
pub(crate) struct Lu {
    size: usize,
    factors: Vec<f64>,
    /// The row that was swapped in at each step.
    swaps: SmallVec<[usize; 8]>,
}

impl Lu {
    /// None if the matrix is singular or not finite.
    pub fn new(mut factors: Vec<f64>, size: usize) -> Option<Self> {
        let mut row_sizes: SmallVec<[f64; 8]> = factors.chunks(size.max(1)).map(largest).collect();
        let (row_sizes, mut swaps) = (&mut row_sizes[..], SmallVec::with_capacity(size));
        for k in 0..size {
            let weight = |row: usize| factors[row * size + k].abs() / row_sizes[row];
            let best = (k + 1..size).fold(k, |best, row| if weight(row) > weight(best) { row } else { best });
            let pivot = factors[best * size + k];
            if pivot == 0.0 || !pivot.is_finite() {
                return None;
            }
            swaps.push(best);
            row_sizes.swap(k, best);
            if best != k {
                (0..size).for_each(|column| factors.swap(k * size + column, best * size + column));
            }
            let (above, below) = factors.split_at_mut((k + 1) * size);
            for row in below.chunks_exact_mut(size).filter(|row| row[k] != 0.0) {
                row[k] /= pivot;
                let multiplier = row[k];
                add_scaled(&mut row[k + 1..], -multiplier, &above[k * size + k + 1..]);
            }
        }
        factors.iter().all(|x| x.is_finite()).then_some(Self { size, factors, swaps })
    }

    /// Replaces the right side by the solution.
    pub fn solve(&self, x: &mut [f64]) {
        let n = self.size;
        self.swaps.iter().enumerate().for_each(|(k, &row)| x.swap(k, row));
        for i in 0..n {
            x[i] -= dot(&self.factors[i * n..i * n + i], &x[..i]);
        }
        for i in (0..n).rev() {
            x[i] = (x[i] - dot(&self.factors[i * n + i + 1..(i + 1) * n], &x[i + 1..]))
                / self.factors[i * n + i];
        }
    }

    pub fn inverse(&self) -> Vec<f64> {
        let n = self.size;
        let mut inverse = vec![0.0; n * n];
        let mut column = vec![0.0; n];
        for j in 0..n {
            column.fill(0.0);
            column[j] = 1.0;
            self.solve(&mut column);
            (0..n).for_each(|i| inverse[i * n + j] = column[i]);
        }
        inverse
    }
}

/// Gaussian elimination on `size` rows, each of which ends with `columns` right sides. These become the solutions.
#[inline(always)]
pub(crate) fn solve_in_place(block: &mut [f64], size: usize, columns: usize) -> Option<()> {
    let width = size + columns;
    let block = &mut block[..size * width];
    for k in 0..size {
        // A short row goes faster whole, since its length is then known.
        let from = if size <= 12 { 0 } else { k };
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

pub(crate) type Complex = nalgebra::Complex<f64>;

/// Solves `(shift - matrix) x = b`, as a real system of twice the size.
pub(crate) fn solve_shifted(matrix: &[f64], shift: Complex, b: &[Complex]) -> Option<Vec<Complex>> {
    let n = b.len();
    let entry = |k: usize| {
        let (row, column) = (k / (2 * n), k % (2 * n));
        let (i, j) = (row % n, column % n);
        let on_diagonal = |x: f64| if i == j { x } else { 0.0 };
        match (row < n, column < n) {
            (true, false) => on_diagonal(-shift.im),
            (false, true) => on_diagonal(shift.im),
            _ => on_diagonal(shift.re) - matrix[i * n + j],
        }
    };
    let mut x: Vec<_> = b.iter().map(|z| z.re).chain(b.iter().map(|z| z.im)).collect();
    Lu::new((0..4 * n * n).map(entry).collect(), 2 * n)?.solve(&mut x);
    Some((0..n).map(|i| Complex::new(x[i], x[n + i])).collect())
}

/// An eigenvector of length 1 for a simple eigenvalue, by inverse iteration.
pub(crate) fn eigenvector(matrix: &[f64], eigenvalue: Complex) -> Option<Vec<Complex>> {
    let n = matrix.len().isqrt();
    let mut vector: Vec<_> = (0..n).map(|i| Complex::new(0.3 + super::scalar::spread(2, i), 0.0)).collect();
    let shift =
        eigenvalue + 1e-10 * if eigenvalue.l1_norm() > 0.0 { eigenvalue.l1_norm() } else { largest(matrix) };
    for _ in 0..3 {
        vector = solve_shifted(matrix, shift, &vector)?;
        let length = vector.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        vector.iter_mut().for_each(|z| *z /= length);
    }
    Some(vector)
}

/// The `x` with `matrix x + s column = b` for some number `s`, and `row · x = last`.
pub(crate) fn solve_bordered(
    matrix: &[f64],
    column: &[f64],
    row: &[f64],
    b: &[f64],
    last: f64,
) -> Option<Vec<f64>> {
    let n = b.len();
    let upper = matrix.chunks(n).zip(column).flat_map(|(entries, border)| entries.iter().chain([border]));
    let mut x = [b, &[last]].concat();
    Lu::new(upper.chain(row).chain(&[0.0]).copied().collect(), n + 1)?.solve(&mut x);
    x.truncate(n);
    Some(x)
}

/// The right and left null vector of a matrix that lacks one rank, of length 1 and with the largest
/// entry positive. Bordering, unlike inverse iteration, stays accurate at a double eigenvalue.
pub(crate) fn null_vectors(matrix: &[f64]) -> Option<[Vec<f64>; 2]> {
    let n = matrix.len().isqrt();
    let mut pair = [0, 1].map(|k| (0..n).map(|i| super::scalar::spread(k + 2, i) - 0.4).collect::<Vec<_>>());
    for _ in 0..2 {
        let ([right, left], zero) = (&pair, vec![0.0; n]);
        pair = [
            solve_bordered(matrix, left, right, &zero, 1.0)?,
            solve_bordered(&transposed(matrix), right, left, &zero, 1.0)?,
        ];
        for vector in &mut pair {
            let top = vector.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
            let length = dot(vector, vector).sqrt().copysign(top);
            vector.iter_mut().for_each(|x| *x /= length);
        }
    }
    Some(pair)
}

pub(crate) fn identity(n: usize) -> Vec<f64> {
    (0..n * n).map(|k| f64::from(k / n == k % n)).collect()
}

pub(crate) fn transposed(matrix: &[f64]) -> Vec<f64> {
    let n = matrix.len().isqrt();
    (0..n * n).map(|k| matrix[k % n * n + k / n]).collect()
}

#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    if length < 12 {
        return a.iter().zip(b).map(|(a, b)| a * b).sum();
    }
    // Four sums do not wait for each other.
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|k| sums[k] + a[k] * b[k]));
    a_rest.iter().zip(b_rest).fold(sums.iter().sum(), |sum, (a, b)| sum + a * b)
}

/// The largest absolute value.
#[inline]
pub(crate) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, x| if x.abs() > most { x.abs() } else { most })
}

/// `target += factor * source`.
#[inline]
pub(crate) fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(t, s)| *t += factor * s);
}
