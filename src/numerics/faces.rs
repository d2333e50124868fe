//! The regions into which some lines cut the unit square, found on a raster.

use std::collections::VecDeque;

use super::polyline::{Point, Window, along};

/// Cells along each side. A region only a few cells wide is passed over.
const SIDE: usize = 480;

pub(crate) struct Face {
    /// Its outer edge.
    pub outline: Vec<Point>,
    /// The point farthest from its edges, and then four towards its corners.
    pub samples: Vec<Point>,
    /// The indices of the given points that lie well inside it.
    pub held: Vec<usize>,
}

fn neighbours(cell: usize) -> impl Iterator<Item = usize> {
    let (x, y) = (cell % SIDE, cell / SIDE);
    [
        (x > 0, cell.wrapping_sub(1)),
        (x + 1 < SIDE, cell + 1),
        (y > 0, cell.wrapping_sub(SIDE)),
        (y + 1 < SIDE, cell + SIDE),
    ]
    .into_iter()
    .filter(|(exists, _)| *exists)
    .map(|(_, cell)| cell)
}

fn centre(cell: usize) -> Point {
    [cell % SIDE, cell / SIDE].map(|k| (k as f64 + 0.5) / SIDE as f64)
}

/// A region comes before those that it surrounds.
pub(crate) fn faces(lines: &[Vec<Point>], points: &[Point]) -> Vec<Face> {
    let index = |point: Point| point.map(|x| ((x * SIDE as f64) as usize).min(SIDE - 1));
    let mut is_taken = vec![false; SIDE * SIDE];
    for line in lines {
        let points =
            along(line, 0.3 / SIDE as f64).into_iter().map(|(point, _)| point).chain(line.iter().copied());
        points.map(index).for_each(|[x, y]| is_taken[y * SIDE + x] = true);
    }
    let mut depths: Vec<_> = (0..SIDE * SIDE)
        .map(|cell| if is_taken[cell] || neighbours(cell).count() < 4 { 0 } else { usize::MAX })
        .collect();
    let mut queue: VecDeque<_> = (0..SIDE * SIDE).filter(|&cell| depths[cell] == 0).collect();
    while let Some(cell) = queue.pop_front() {
        for next in neighbours(cell) {
            if depths[next] == usize::MAX {
                depths[next] = depths[cell] + 1;
                queue.push_back(next);
            }
        }
    }
    let mut found = Vec::new();
    for first in 0..SIDE * SIDE {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut cells, mut done) = (vec![first], 0);
        while let Some(&cell) = cells.get(done) {
            cells.extend(neighbours(cell).filter(|&next| !std::mem::replace(&mut is_taken[next], true)));
            done += 1;
        }
        let deepest = cells.iter().map(|&cell| depths[cell]).max().unwrap_or(0);
        if deepest >= 3 {
            let inner = |depth: usize| {
                cells
                    .iter()
                    .filter(|&&cell| depths[cell] >= depth)
                    .map(|&cell| centre(cell))
                    .collect::<Vec<_>>()
            };
            let (ridge, core) = (inner(deepest), inner((deepest / 3).max(3)));
            let farthest = |[dx, dy]: Point| {
                core.iter()
                    .copied()
                    .max_by(|a, b| (dx * a[0] + dy * a[1]).total_cmp(&(dx * b[0] + dy * b[1])))
            };
            let corners =
                [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].into_iter().filter_map(farthest);
            let mut sorted = cells.clone();
            sorted.sort_unstable();
            let is_held = |&k: &usize| {
                let [x, y] = index(points[k]);
                points[k].iter().all(|own| (0.0..1.0).contains(own))
                    && depths[y * SIDE + x] >= 3
                    && sorted.binary_search(&(y * SIDE + x)).is_ok()
            };
            found.push(Face {
                held: (0..points.len()).filter(is_held).collect(),
                outline: outline(&cells),
                samples: [ridge[ridge.len() / 2]].into_iter().chain(corners).collect(),
            });
        }
    }
    found
}

/// Walks along the cells' edges with the region on the left. The first cell is the lowest.
fn outline(cells: &[usize]) -> Vec<Point> {
    let mut is_member = vec![false; SIDE * SIDE];
    cells.iter().for_each(|&cell| is_member[cell] = true);
    let side = 0..SIDE as i32;
    let holds =
        |x: i32, y: i32| side.contains(&x) && side.contains(&y) && is_member[y as usize * SIDE + x as usize];
    let start = [cells[0] % SIDE, cells[0] / SIDE].map(|k| k as i32);
    let ([mut x, mut y], [mut dx, mut dy], mut corners) = (start, [1, 0], vec![start]);
    while corners.len() == 1 || [x, y] != start {
        (x, y) = (x + dx, y + dy);
        corners.push([x, y]);
        let ahead = |left: i32| holds(x + (dx - left * dy - 1) / 2, y + (dy + left * dx - 1) / 2);
        [dx, dy] = if !ahead(1) {
            [-dy, dx]
        } else if ahead(-1) {
            [dy, -dx]
        } else {
            [dx, dy]
        };
    }
    Window::UNIT.thin(
        &corners.iter().map(|corner| corner.map(|k| f64::from(k) / SIDE as f64)).collect::<Vec<_>>(),
        1.0 / SIDE as f64,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_and_a_line_cut_the_square_into_regions_of_the_right_areas() {
        let ring = (0..=100)
            .map(|k| f64::from(k) * std::f64::consts::TAU / 100.0)
            .map(|a| [0.6 + 0.2 * libm::cos(a), 0.5 + 0.2 * libm::sin(a)]);
        let area = |face: &Face| crate::numerics::polyline::signed_area(&face.outline);
        let areas: Vec<_> =
            faces(&[ring.collect(), vec![[0.1, 0.0], [0.3, 1.0]]], &[]).iter().map(area).collect();
        assert!(
            areas.len() == 3
                && areas.iter().zip([0.2, 0.8, 0.125]).all(|(found, wanted)| (found - wanted).abs() < 0.004),
            "{areas:?}"
        );
    }
}
