//! The part of the unit square in which several sampled functions are all positive.
//!
//! Each function is linear on the triangles of a grid and clips them on its own, so a wedge between two
//! of them shows however thin it is.

use std::collections::BTreeMap;

use super::polyline::{Point, between};

/// Cells along each side.
pub(crate) const CELLS: usize = 240;
pub(crate) const ROW: usize = CELLS + 1;
pub(crate) const NODES: usize = ROW * ROW;

/// Nodes are counted row by row.
pub(crate) fn node(index: usize) -> Point {
    [index % (CELLS + 1), index / (CELLS + 1)].map(|k| k as f64 / CELLS as f64)
}

/// Gives a sign to the margins that are zero over a whole stretch, as that of an extinct population is: positive if
/// equality `belongs` to the area. Beside the edge of the stretch they go on as the values beyond it do.
pub(crate) fn with_signed_ties(margins: &[f64], belongs: bool) -> Vec<f64> {
    let side = if belongs { 1.0 } else { -1.0 };
    let signed = |index: usize| {
        let at = |[across, up]: [isize; 2]| {
            let [x, y] = [(index % ROW).checked_add_signed(across)?, (index / ROW).checked_add_signed(up)?];
            (x < ROW && y < ROW).then(|| side * margins[y * ROW + x])
        };
        let is_flat = |[x, y]: [isize; 2]| at([x, y]) == Some(0.0) || at([-x, -y]) == Some(0.0);
        if margins[index] != 0.0 || !(is_flat([1, 0]) && is_flat([0, 1])) {
            return margins[index];
        }
        let continued = |[x, y]: [isize; 2]| {
            let near = at([x, y]).filter(|&near| near < 0.0)?;
            Some(at([2 * x, 2 * y]).filter(|&far| far < near).map_or(-near, |far| 2.0 * near - far))
        };
        let all = [[1, 0], [0, 1], [1, 1], [-1, 0], [0, -1], [-1, -1]].into_iter().filter_map(continued);
        side * all.fold(f64::MIN_POSITIVE, f64::max)
    };
    (0..NODES).map(signed).collect()
}

/// Closed loops with the area on their left. `margin(k, node)` is the value of the `k`-th of `count`
/// functions, and a triangle with an undefined corner is left out.
pub(crate) fn area(count: usize, margin: impl Fn(usize, usize) -> f64) -> Vec<Vec<Point>> {
    let is_inside: Vec<_> = (0..NODES).map(|index| (0..count).all(|k| margin(k, index) > 0.0)).collect();
    let is_deep = |index: usize| {
        let is_inner = (1..CELLS).contains(&(index % ROW)) && (1..CELLS).contains(&(index / ROW));
        is_inner
            && [index - ROW, index, index + ROW]
                .iter()
                .all(|&middle| is_inside[middle - 1..=middle + 1] == [true; 3])
    };
    let key = |point: Point| point.map(|x| (x * 1e9 + 0.37).round() as i64);
    // An edge that two pieces share cancels, and the boundary is left.
    let mut edges: BTreeMap<[[i64; 2]; 2], Point> = BTreeMap::new();
    for cell in (0..NODES - ROW).filter(|index| index % ROW < CELLS) {
        for corners in [[cell, cell + 1, cell + ROW + 1], [cell, cell + ROW + 1, cell + ROW]] {
            let is_out = |k: usize| {
                corners.iter().any(|&index| margin(k, index).is_nan())
                    || corners.iter().all(|&index| margin(k, index) <= 0.0)
            };
            if (0..count).any(is_out) || corners.iter().filter(|&&index| is_deep(index)).count() >= 2 {
                continue;
            }
            let vertex = |index: usize| Vertex {
                at: node(index),
                margins: (0..count).map(|k| margin(k, index).clamp(-1e150, 1e150)).collect(),
                is_deep: is_deep(index),
            };
            let piece = (0..count).fold(corners.map(vertex).to_vec(), |piece, k| clipped(&piece, k));
            for (a, b) in
                piece.iter().zip(piece.iter().cycle().skip(1)).filter(|(a, b)| !a.is_deep && !b.is_deep)
            {
                let [from, to] = [key(a.at), key(b.at)];
                if from != to && edges.remove(&[to, from]).is_none() {
                    edges.insert([from, to], a.at);
                }
            }
        }
    }
    let mut loops = Vec::new();
    while let Some(([start, mut next], first)) = edges.pop_first() {
        let mut points = vec![first];
        while next != start
            && let Some((&edge, &at)) = edges.range([next, [i64::MIN; 2]]..=[next, [i64::MAX; 2]]).next()
        {
            edges.remove(&edge);
            points.push(at);
            next = edge[1];
        }
        loops.push([points, vec![first]].concat());
    }
    loops
}

#[derive(Clone)]
struct Vertex {
    at: Point,
    margins: Vec<f64>,
    /// All triangles around it lie inside.
    is_deep: bool,
}

/// The part of a convex polygon in which the `k`-th margin is positive.
fn clipped(polygon: &[Vertex], k: usize) -> Vec<Vertex> {
    let mut kept = Vec::new();
    for (a, b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        kept.extend((a.margins[k] > 0.0).then(|| a.clone()));
        if (a.margins[k] > 0.0) != (b.margins[k] > 0.0) {
            // From the inner end, so that both triangles at an edge get the same point.
            let (a, b) = if a.margins[k] > 0.0 { (a, b) } else { (b, a) };
            let share = a.margins[k] / (a.margins[k] - b.margins[k]);
            let margins = a.margins.iter().zip(&b.margins).map(|(a, b)| a + share * (b - a)).collect();
            kept.push(Vertex { at: between(a.at, b.at, share), margins, is_deep: false });
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sizes(loops: &[Vec<Point>]) -> Vec<f64> {
        loops.iter().map(|points| crate::numerics::polyline::signed_area(points)).collect()
    }

    #[test]
    fn a_hole_runs_the_other_way() {
        let found =
            sizes(&area(1, |_, index| libm::hypot(node(index)[0] - 0.5, node(index)[1] - 0.5) - 0.25));
        assert!(
            found.len() == 2
                && (found[0] - 1.0).abs() < 1e-12
                && (found[1] + std::f64::consts::PI / 16.0).abs() < 2e-5,
            "{found:?}"
        );
    }

    #[test]
    fn a_wedge_far_thinner_than_a_cell_is_whole() {
        let margin = |k: usize, index: usize| {
            let ([x, y], side) = (node(index), if k == 0 { 1.0 } else { -1.0 });
            1e-5 * x + side * (y - 0.3 - 0.21 * x)
        };
        let found = sizes(&area(2, margin));
        assert!(found.len() == 1 && (found[0] / 1e-5 - 1.0).abs() < 1e-6, "{found:?}");
    }
}
