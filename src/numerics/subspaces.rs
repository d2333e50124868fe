//! The stable and unstable subspaces of a matrix, from its sign function (Roberts, 1980).

use super::linear::{Complex, Lu, add_scaled, dot, largest};
use super::{Interval, eigen};

/// A spectrum cut in two by a vertical line.
pub(crate) struct Splitting {
    /// The eigenvalues next to the line: that to its right, then that to its left.
    pub leading: [Complex; 2],
    /// Orthonormal rows that vanish on the subspace to the right, then those that vanish on the one to the left.
    pub complements: [Vec<Vec<f64>>; 2],
}

/// By falling real part.
pub(crate) fn eigenvalues(matrix: &[f64]) -> Option<Vec<Complex>> {
    let entries: Vec<_> = matrix.iter().copied().map(Interval::point).collect();
    let found = eigen::enclose_roughly(&entries, matrix.len().isqrt())?;
    Some(
        found
            .iter()
            .map(|e| Complex::new(e.re.middle(), if e.is_real() { 0.0 } else { e.im.middle() }))
            .collect(),
    )
}

/// With so many eigenvalues to the right. None if no line parts those from the others.
pub(crate) fn split(matrix: &[f64], right: usize) -> Option<Splitting> {
    const MOST_STEPS: usize = 100;
    let (n, all) = (matrix.len().isqrt(), eigenvalues(matrix)?);
    let leading = [*all.get(right.checked_sub(1)?)?, *all.get(right)?];
    (leading[0].re > leading[1].re).then_some(())?;
    let (mut sign, mut earlier) = (matrix.to_vec(), f64::INFINITY);
    (0..n).for_each(|i| sign[i * (n + 1)] -= leading[0].re.midpoint(leading[1].re));
    for _ in 0..MOST_STEPS {
        let inverse = Lu::new(sign.clone(), n)?.inverse();
        let scale = if earlier < 1e-2 { 1.0 } else { (largest(&inverse) / largest(&sign)).sqrt() };
        let next: Vec<_> = sign.iter().zip(inverse).map(|(x, y)| (scale * x).midpoint(y / scale)).collect();
        add_scaled(&mut sign, -1.0, &next);
        let change = largest(&sign) / largest(&next);
        sign = next;
        if change < 1e-13 || (earlier < 1e-6 && change > 0.5 * earlier) {
            let complements = [(-1.0, n - right), (1.0, right)].map(|(side, rank)| {
                let projector =
                    (0..n).map(|i| (0..n).map(|j| f64::from(i == j) + side * sign[i * n + j]).collect());
                independent_rows(projector.collect(), rank)
            });
            return Some(Splitting { leading, complements });
        }
        earlier = change;
    }
    None
}

/// Gram–Schmidt, the longest first.
fn independent_rows(mut rows: Vec<Vec<f64>>, rank: usize) -> Vec<Vec<f64>> {
    for k in 0..rank {
        rows[k..].sort_by(|a, b| dot(b, b).total_cmp(&dot(a, a)));
        let (chosen, rest) = rows.split_at_mut(k + 1);
        let (length, row) = (dot(&chosen[k], &chosen[k]).sqrt(), &mut chosen[k]);
        row.iter_mut().for_each(|x| *x /= length);
        for other in rest {
            let along = dot(other, row);
            add_scaled(other, -along, row);
        }
    }
    rows.truncate(rank);
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The eigenvalues are 2 and −1 ± 3i. The first has the eigenvector (1, 0, 0), and the left one (3, 0, 1).
    #[test]
    fn a_saddle_focus_splits_into_a_line_and_a_plane() {
        let found = split(&[2.0, 1.0, 1.0, 0.0, -1.0, 3.0, 0.0, -3.0, -1.0], 1).unwrap();
        assert!((found.leading[0].re - 2.0).abs() < 1e-14 && (found.leading[1].im.abs() - 3.0).abs() < 1e-14);
        assert!(
            found.complements[0].len() == 2 && found.complements[0].iter().all(|row| row[0].abs() < 1e-14)
        );
        let row = &found.complements[1][0];
        assert!(row[1].abs() < 1e-14 && (row[2] / row[0] - 1.0 / 3.0).abs() < 1e-14, "{row:?}");
    }
}
