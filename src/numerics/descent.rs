//! Hooke and Jeeves's pattern search, which needs no derivatives and no smoothness.

/// Looks for a point at which `function` is not positive, and returns the lowest that it finds with its value. It starts with
/// these `steps`, and computes no more than about `budget` values. The function is None outside its domain.
pub(crate) fn descend(
    start: &[f64],
    steps: &[f64],
    budget: usize,
    function: &mut dyn FnMut(&[f64]) -> Option<f64>,
) -> (Vec<f64>, f64) {
    let mut height = |point: &[f64]| function(point).filter(|value| !value.is_nan()).unwrap_or(f64::INFINITY);
    let (mut best, mut lowest, mut steps, mut used) = (start.to_vec(), height(start), steps.to_vec(), 1);
    let mut base = best.clone();
    while used < budget && lowest > 0.0 && best.iter().zip(&steps).any(|(x, step)| x + step != *x) {
        // Leaps on the way that it has just come, and explores along each axis from there.
        let mut point: Vec<_> = best.iter().zip(&base).map(|(now, before)| 2.0 * now - before).collect();
        let mut value = if point == best { lowest } else { (used += 1, height(&point)).1 };
        let mut has_moved = vec![false; point.len()];
        for (axis, side) in (0..point.len()).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
            if !has_moved[axis] && value > 0.0 {
                let mut trial = point.clone();
                trial[axis] += side * steps[axis];
                let found = (used += 1, height(&trial)).1;
                if found < value {
                    (point, value, has_moved[axis]) = (trial, found, true);
                }
            }
        }
        let has_leapt = base != best;
        base.clone_from(&best);
        if value < lowest {
            (best, lowest) = (point, value);
            steps
                .iter_mut()
                .zip(has_moved)
                .for_each(|(step, has_moved)| *step *= if has_moved { 1.3 } else { 0.6 });
        } else if !has_leapt {
            steps.iter_mut().for_each(|step| *step *= 0.3);
        }
    }
    (best, lowest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_rosenbrocks_valley() {
        let mut valley = |p: &[f64]| {
            Some(100.0 * (p[1] - p[0] * p[0]) * (p[1] - p[0] * p[0]) + (1.0 - p[0]) * (1.0 - p[0]) - 1e-4)
        };
        let (point, value) = descend(&[-1.2, 1.0], &[0.3, 0.3], 1500, &mut valley);
        assert!(value <= 0.0 && (point[0] - 1.0).abs() < 0.011, "{point:?}");
    }
}
