//! Orbit diagrams: where the iterates of a map stay in the long run, along a parameter.

use super::Map;
use crate::dynamics::diagram::Family;
use crate::numerics::Number;
use crate::numerics::scalar::spread;

const TRANSIENT: usize = 3000;
const COUNTED: usize = 12_000;

/// The iterates at one value of the parameter.
pub(crate) struct Column {
    pub parameter: f64,
    /// The share of them in each equal part of the unit interval of heights. All zero if they leave it.
    pub shares: Vec<f64>,
}

/// Follows the orbit from the family's hint, or else the first of a few starts in the box that stays finite.
/// `height` is given the state and the parameter.
pub(crate) fn orbit_diagram(
    family: &Family,
    mut height: impl FnMut(&[f64], f64) -> f64,
    [low, high]: [f64; 2],
    [columns, rows]: [usize; 2],
) -> Vec<Column> {
    let (mut map, n) = (Map::new(&family.system, family.parameter), family.system.variables.len());
    let bounds = Number::box_values(&family.ranges);
    let scattered =
        (0..8).map(|k| (0..n).map(|i| bounds[i][0] + spread(k, i) * (bounds[i][1] - bounds[i][0])).collect());
    // A start that is moved a little cannot rest on an unstable point, such as the default of zero.
    let nudged = |hint: &Vec<f64>| {
        (0..n)
            .map(|i| {
                hint[i]
                    + 1e-9
                        * spread(0, i)
                        * (bounds[i][0].midpoint(bounds[i][1]) - hint[i]
                            + 1e-3 * (bounds[i][1] - bounds[i][0]))
            })
            .collect()
    };
    let starts: Vec<Vec<f64>> = family.hint.iter().map(nudged).chain(scattered).collect();
    let column = |k: usize| {
        let parameter = low + (high - low) * (k as f64 + 0.5) / columns as f64;
        let visits = |start: &Vec<f64>| {
            let (mut state, mut shares) = (start.clone(), vec![0.0; rows]);
            for step in 0..TRANSIENT + COUNTED {
                map.step(&mut state, parameter).ok()?;
                let height = height(&state, parameter);
                if step >= TRANSIENT && (0.0..=1.0).contains(&height) {
                    shares[((height * rows as f64) as usize).min(rows - 1)] += 1.0 / COUNTED as f64;
                }
            }
            Some(shares)
        };
        Column { parameter, shares: starts.iter().find_map(visits).unwrap_or_else(|| vec![0.0; rows]) }
    };
    (0..columns).map(column).collect()
}
