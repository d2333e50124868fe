//! Eigenvalues with bounds.
//!
//! The matrix is first split into irreducible diagonal blocks, so that rates of very different sizes do
//! not blur each other. Blocks of one or two rows are enclosed by formula. Larger ones go to nalgebra's
//! Schur decomposition after balancing, with an error estimated from perturbed copies.

use nalgebra::{Complex, DMatrix, Schur};

use super::Interval;
use crate::expr::{Arithmetic, Function};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Eigenvalue {
    pub re: Interval,
    pub im: Interval,
    /// The bounds are a proved enclosure, not an error estimate.
    pub proved: bool,
}

impl Eigenvalue {
    /// Real as far as can be told.
    pub fn is_real(&self) -> bool {
        self.im.contains(0.0)
    }
}

/// The eigenvalues of an `n` × `n` matrix, by falling real part. None if an entry is not finite.
pub(crate) fn enclose(matrix: &[Interval], n: usize) -> Option<Vec<Eigenvalue>> {
    by_blocks(matrix, n, &PERTURBATIONS)
}

/// The same several times faster, with errors that hold only for eigenvalues that are well separated.
pub(crate) fn enclose_roughly(matrix: &[Interval], n: usize) -> Option<Vec<Eigenvalue>> {
    by_blocks(matrix, n, &[])
}

/// The bits of each give the signs of a perturbation.
const PERTURBATIONS: [u64; 3] = [0x9E37_79B9_7F4A_7C15, 0xC2B2_AE3D_27D4_EB4F, 0x1656_67B1_9E37_79F9];

fn by_blocks(matrix: &[Interval], n: usize, perturbations: &[u64]) -> Option<Vec<Eigenvalue>> {
    let mut eigenvalues = Vec::with_capacity(n);
    let mut add_block = |entries: &[Interval]| {
        match *entries {
            [a] => eigenvalues.push(Eigenvalue { re: a, im: Interval::ZERO, proved: true }),
            [a, b, c, d] => eigenvalues.extend(of_two_rows(a, b, c, d)),
            _ => eigenvalues.extend(estimated(entries, entries.len().isqrt(), perturbations)?),
        }
        Some(())
    };
    match *matrix {
        [a, b, c, d] if b.is_zero() || c.is_zero() => add_block(&[a]).and(add_block(&[d]))?,
        [_] | [_, _, _, _] => add_block(matrix)?,
        _ => {
            for block in irreducible_blocks(n, |i, j| !matrix[i * n + j].is_zero()) {
                add_block(
                    &block
                        .iter()
                        .flat_map(|i| block.iter().map(move |j| matrix[i * n + j]))
                        .collect::<Vec<_>>(),
                )?;
            }
        }
    }
    let key = |e: &Eigenvalue| (e.re.middle(), e.im.middle());
    eigenvalues.sort_by(|a, b| key(b).0.total_cmp(&key(a).0).then(key(b).1.total_cmp(&key(a).1)));
    eigenvalues.iter().all(|e| e.re.is_bounded() && e.im.is_bounded()).then_some(eigenvalues)
}

/// The groups of indices that reach each other through `linked` entries.
fn irreducible_blocks(n: usize, linked: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut reaches: Vec<bool> = (0..n * n).map(|k| k / n == k % n || linked(k / n, k % n)).collect();
    for via in 0..n {
        for i in 0..n {
            if reaches[i * n + via] {
                (0..n).for_each(|j| reaches[i * n + j] |= reaches[via * n + j]);
            }
        }
    }
    let block_of = |i: usize| (0..n).filter(|j| reaches[i * n + j] && reaches[j * n + i]).collect::<Vec<_>>();
    (0..n).map(|i| (i, block_of(i))).filter(|(i, block)| block[0] == *i).map(|(_, block)| block).collect()
}

fn of_two_rows(a: Interval, b: Interval, c: Interval, d: Interval) -> [Eigenvalue; 2] {
    let half = Interval::point(0.5);
    let mean = (a + d) * half;
    let discriminant = ((a - d) * half).whole_power(2) + b * c;
    let root = |x: Interval| if x.high < 0.0 { Interval::ZERO } else { x.apply(Function::Sqrt) };
    let (spread, rotation) = (root(discriminant), root(-discriminant));
    let eigenvalue = |re, im| Eigenvalue { re, im, proved: true };
    if discriminant.low <= 0.0 {
        return [eigenvalue(mean + spread, rotation), eigenvalue(mean - spread, -rotation)];
    }
    // The smaller one comes from the determinant too, since the difference may cancel.
    let spread = if mean.middle() < 0.0 { -spread } else { spread };
    let smaller = (mean - spread).intersection((a * d - b * c) / (mean + spread));
    [eigenvalue(mean + spread, Interval::ZERO), eigenvalue(smaller, Interval::ZERO)]
}

fn estimated(entries: &[Interval], n: usize, perturbations: &[u64]) -> Option<Vec<Eigenvalue>> {
    let mut matrix = DMatrix::from_row_iterator(n, n, entries.iter().map(|entry| entry.middle()));
    let scales = balance(&mut matrix)?;
    let values = of_balanced(&matrix)?;
    let rounding = f64::EPSILON * n as f64 * matrix.amax();
    let widest = (0..n * n).map(|k| entries[k].width() * scales[k % n] / scales[k / n]).fold(0.0, f64::max);
    let mut errors = vec![rounding + if perturbations.is_empty() { widest } else { 0.0 }; n];
    for pattern in perturbations {
        let perturbed = DMatrix::from_fn(n, n, |i, j| {
            let size = entries[i * n + j].width() * scales[j] / scales[i] + rounding;
            matrix[(i, j)] + if pattern.rotate_right((i * n + j) as u32) & 1 == 0 { size } else { -size }
        });
        let moved = of_balanced(&perturbed)?;
        for (error, value) in errors.iter_mut().zip(&values) {
            *error =
                error.max(moved.iter().map(|other| (other - value).l1_norm()).fold(f64::INFINITY, f64::min));
        }
    }
    let bounded = |(value, error): (&Complex<f64>, f64)| Eigenvalue {
        re: Interval::around(value.re, 10.0 * error),
        im: Interval::around(value.im, 10.0 * error),
        proved: false,
    };
    Some(values.iter().zip(errors).map(bounded).collect())
}

/// Parlett and Reinsch's scaling by powers of two, which it returns. None if an entry is not finite.
fn balance(matrix: &mut DMatrix<f64>) -> Option<Vec<f64>> {
    let n = matrix.nrows();
    let mut scales = vec![1.0; n];
    for _ in 0..100 {
        let mut changed = false;
        for i in 0..n {
            let others = || (0..n).filter(|&j| j != i);
            let row: f64 = others().map(|j| matrix[(i, j)].abs()).sum();
            let column: f64 = others().map(|j| matrix[(j, i)].abs()).sum();
            let factor = libm::exp2((0.5 * libm::log2(row / column)).round());
            if factor.is_normal() && column * factor + row / factor < 0.95 * (column + row) {
                matrix.column_mut(i).scale_mut(factor);
                matrix.row_mut(i).unscale_mut(factor);
                scales[i] *= factor;
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    matrix.iter().all(|x| x.is_finite()).then_some(scales)
}

fn of_balanced(matrix: &DMatrix<f64>) -> Option<Vec<Complex<f64>>> {
    let n = matrix.nrows();
    let mut similar = matrix.clone();
    // The QR iteration stalls on very symmetric matrices; a shear breaks the symmetry.
    for attempt in 0..8 {
        if let Some(schur) = Schur::try_new(similar.clone(), f64::EPSILON * f64::from(1 << attempt), 60 * n) {
            let (_, t) = schur.unpack();
            let mut values = Vec::with_capacity(n);
            while values.len() < n {
                let i = values.len();
                if i + 1 == n || t[(i + 1, i)] == 0.0 {
                    values.push(Complex::new(t[(i, i)], 0.0));
                } else {
                    let [a, b, c, d] =
                        [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(r, c)| Interval::point(t[(i + r, i + c)]));
                    values
                        .extend(of_two_rows(a, b, c, d).map(|e| Complex::new(e.re.middle(), e.im.middle())));
                }
            }
            return Some(values);
        }
        let (i, j) = (attempt % n, (attempt + 1) % n);
        (0..n).for_each(|k| similar[(i, k)] += 0.375 * similar[(j, k)]);
        (0..n).for_each(|k| similar[(k, j)] -= 0.375 * similar[(k, i)]);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(entries: &[f64]) -> Vec<Eigenvalue> {
        enclose(&entries.iter().map(|&x| Interval::point(x)).collect::<Vec<_>>(), entries.len().isqrt())
            .unwrap()
    }

    #[test]
    fn a_cyclic_permutation_has_the_roots_of_unity() {
        let values = of(&[0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 1., 0., 0., 0.]);
        for (value, (re, im)) in values.iter().zip([(1., 0.), (0., 1.), (0., -1.), (-1., 0.)]) {
            assert!(value.re.contains(re) && value.im.contains(im) && value.re.width() < 1e-12, "{value:?}");
        }
    }

    #[test]
    fn a_slow_rate_keeps_its_sign_beside_a_fast_one() {
        let slow = of(&[-1e10, 1.0, 1e-2, -2e-12])[0].re;
        assert!((slow.middle() + 1e-12).abs() < 1e-24 && slow.high < 0.0);
    }

    #[test]
    fn a_defective_zero_eigenvalue_gets_no_sign() {
        let nilpotent = [5.0, -3.0, 2.0, 15.0, -9.0, 6.0, 10.0, -6.0, 4.0];
        assert!(of(&nilpotent).iter().all(|value| value.re.contains(0.0)));
    }
}
