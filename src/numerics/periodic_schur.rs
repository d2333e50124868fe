//! A long product of matrices, split into blocks that have its eigenvalues.
//!
//! In the product itself, a large eigenvalue drowns the others. Orthogonal iteration along the factors separates them
//! (Lust, *Improved numerical Floquet multipliers*, 2001), and only eigenvalues of like size stay in one block.

use super::linear::{add_scaled, dot, identity, largest};

/// The logarithm of a product's size below which eigenvalues near 1 keep twelve digits.
const HARMLESS: f64 = 8.0;
/// Each pass widens a gap between moduli by its own factor, so these split off gaps of about 1e4.
const PASSES: usize = 4;
/// A coupling below this is none.
const SPLIT: f64 = 1e-11;

pub(crate) struct Block {
    /// Row by row, with entries up to 1.
    pub matrix: Vec<f64>,
    /// The logarithm of the factor that was taken out.
    pub log_scale: f64,
    /// A single factor shrinks it beyond rounding, so its eigenvalues are only known to be small.
    pub is_lost: bool,
}

/// `matrix` times each of `columns`. Both are stored column by column.
fn times(matrix: &[f64], columns: &[f64], n: usize, product: &mut [f64]) {
    product.fill(0.0);
    for (column, image) in columns.chunks_exact(n).zip(product.chunks_exact_mut(n)) {
        column.iter().zip(matrix.chunks_exact(n)).for_each(|(&x, own)| add_scaled(image, x, own));
    }
}

/// Divides by the largest entry, and returns its logarithm.
fn shrink(entries: &mut [f64]) -> f64 {
    let size = largest(entries).max(1e-300);
    entries.iter_mut().for_each(|x| *x /= size);
    libm::log(size)
}

/// The product of each of `rows` with each of `columns`, row by row.
fn products(rows: &[f64], columns: &[f64], n: usize) -> Vec<f64> {
    rows.chunks(n).flat_map(|row| columns.chunks(n).map(|column| dot(row, column))).collect()
}

/// Gram–Schmidt, twice. Returns the triangular factor, column by column.
fn orthonormalise(columns: &mut [f64], n: usize) -> Vec<f64> {
    let rank = columns.len() / n;
    let mut triangle = vec![0.0; rank * rank];
    for k in 0..rank {
        let (earlier, rest) = columns.split_at_mut(k * n);
        let (column, size) = (&mut rest[..n], &mut triangle[k * rank..][..=k]);
        for (i, other) in earlier.chunks(n).enumerate().cycle().take(2 * k) {
            let along = dot(column, other);
            add_scaled(column, -along, other);
            size[i] += along;
        }
        size[k] = dot(column, column).sqrt().max(1e-150);
        column.iter_mut().for_each(|x| *x /= size[k]);
    }
    triangle
}

/// `factors` are n × n matrices stored column by column, the first applied first. Their product is taken on the space
/// of the orthonormal columns `basis`, which it must map into itself.
pub(crate) fn blocks(factors: &[f64], basis: &[f64], n: usize) -> Vec<Block> {
    let (rank, mut columns, mut image, mut log_scale) =
        (basis.len() / n, basis.to_vec(), basis.to_vec(), 0.0);
    for factor in factors.chunks(n * n) {
        times(factor, &columns, n, &mut image);
        std::mem::swap(&mut columns, &mut image);
        log_scale += shrink(&mut columns);
    }
    if log_scale < HARMLESS || rank == 1 {
        return vec![Block { matrix: products(basis, &columns, n), log_scale, is_lost: false }];
    }
    let (mut start, mut triangles) = (Vec::new(), Vec::new());
    columns = basis.to_vec();
    for _ in 0..PASSES {
        start.clone_from(&columns);
        triangles.clear();
        for factor in factors.chunks(n * n) {
            times(factor, &columns, n, &mut image);
            std::mem::swap(&mut columns, &mut image);
            triangles.extend(orthonormalise(&mut columns, n));
        }
    }
    let turn = products(&start, &columns, n);
    let is_split = |&k: &usize| (k..rank).all(|i| largest(&turn[i * rank..][..k]) < SPLIT);
    let cuts: Vec<_> = (0..=rank).filter(is_split).collect();
    let block = |cut: &[usize]| {
        let (range, size) = (cut[0]..cut[1], cut[1] - cut[0]);
        let part = |whole: &[f64]| {
            range.clone().flat_map(|k| &whole[k * rank..][range.clone()]).copied().collect::<Vec<_>>()
        };
        let mut product = identity(size);
        let (mut next, mut log_scale, mut is_lost) = (product.clone(), 0.0, false);
        for triangle in triangles.chunks(rank * rank) {
            let own = part(triangle);
            is_lost |= largest(&own) < 1e-11 * largest(triangle);
            times(&own, &product, size, &mut next);
            std::mem::swap(&mut product, &mut next);
            log_scale += shrink(&mut product);
        }
        Block { matrix: products(&part(&turn), &product, size), log_scale, is_lost }
    };
    cuts.windows(2).map(block).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The matrix has the eigenvalues 1 and (3 ± √5)/2, in a basis that mixes them.
    #[test]
    fn an_eigenvalue_of_one_survives_beside_a_huge_one() {
        let factor = [2.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        let found = blocks(&factor.repeat(100), &[0.6, 0.0, 0.8, 0.0, 1.0, 0.0, -0.8, 0.0, 0.6], 3);
        let growth = 100.0 * libm::log(1.5 + 0.5 * 5.0_f64.sqrt());
        assert_eq!(found.len(), 3);
        for (block, wanted) in found.iter().zip([growth, 0.0, -growth]) {
            assert!((block.log_scale + libm::log(block.matrix[0]) - wanted).abs() < 1e-12 && !block.is_lost);
        }
    }
}
