//! Orbit diagrams: where the iterates of a map stay in the long run, along a parameter.

use super::Map;
use crate::dynamics::diagram::{Diagram, Family};
use crate::numerics::Number;
use crate::numerics::scalar::spread;

const TRANSIENT: usize = 3000;
const COUNTED: usize = 12_000;
/// Scattered over the box.
const STARTS: usize = 6;
/// So many iterates of each attractor are kept, and one that ends this near to them, in units of the box, has joined it.
const KEPT: usize = 400;
const JOINED: f64 = 0.01;

/// The iterates at one value of the parameter.
pub(crate) struct Column {
    pub parameter: f64,
    /// The share of an attractor's iterates in each equal part of the unit interval of heights; of several, the greatest.
    pub shares: Vec<f64>,
    /// No orbit stays finite, or the first that does goes beyond those heights.
    pub leaves: bool,
}

/// Follows the orbits from the family's hint, from the diagram's stable orbits and from a few starts in the box.
/// `height` is given the state and the parameter.
pub(crate) fn orbit_diagram(
    (family, diagram): (&Family, &Diagram),
    mut height: impl FnMut(&[f64], f64) -> f64,
    [low, high]: [f64; 2],
    [columns, rows]: [usize; 2],
) -> Vec<Column> {
    let (mut map, n) = (Map::new(&family.system, family.parameter), family.system.variables.len());
    let bounds = Number::box_values(&family.ranges);
    let width = |i: usize| bounds[i][1] - bounds[i][0];
    let scattered = |k: usize| (0..n).map(|i| bounds[i][0] + spread(k, i) * width(i)).collect();
    // A start that is moved a little cannot rest on an unstable point, such as the default of zero.
    let nudged = |hint: &Vec<f64>| {
        let towards_the_middle = |i: usize| bounds[i][0].midpoint(bounds[i][1]) - hint[i] + 1e-3 * width(i);
        (0..n).map(|i| hint[i] + 1e-9 * spread(0, i) * towards_the_middle(i)).collect()
    };
    let column = |k: usize| {
        let parameter = low + (high - low) * (k as f64 + 0.5) / columns as f64;
        let pairs = diagram.branches.iter().flat_map(|branch| branch.samples.array_windows());
        let stable = pairs.filter(|[a, b]| {
            (a.parameter < parameter) != (b.parameter < parameter) && a.stable.or(b.stable) == Some(true)
        });
        let known = family.hint.iter().chain(stable.map(|[a, _]| &a.state)).map(nudged);
        let (mut column, mut seen) =
            (Column { parameter, shares: vec![0.0; rows], leaves: true }, Vec::<Vec<f64>>::new());
        for mut state in known.chain((0..STARTS).map(scattered)).collect::<Vec<Vec<f64>>>() {
            let has_joined = |state: &[f64]| {
                seen.iter().any(|own| (0..n).all(|i| (own[i] - state[i]).abs() < JOINED * width(i)))
            };
            // One that comes to a known attractor need not be followed further.
            let is_new = (1..=TRANSIENT).all(|step| {
                map.step(&mut state, parameter).is_ok() && !(step % 200 == 0 && has_joined(&state))
            });
            let (mut shares, mut visited) = (vec![0.0; rows], Vec::new());
            let stays = is_new
                && (0..COUNTED).all(|step| {
                    let height = height(&state, parameter);
                    if (0.0..=1.0).contains(&height) {
                        shares[((height * rows as f64) as usize).min(rows - 1)] += 1.0 / COUNTED as f64;
                    }
                    visited.extend((step + KEPT >= COUNTED).then(|| state.clone()));
                    map.step(&mut state, parameter).is_ok()
                });
            // A long transient is no attractor.
            if stays && !has_joined(&state) {
                column.leaves &= !seen.is_empty() || shares.iter().sum::<f64>() < 0.999;
                column.shares.iter_mut().zip(shares).for_each(|(share, own)| *share = own.max(*share));
                seen.extend(visited);
            }
        }
        column
    };
    (0..columns).map(column).collect()
}
