//! Evenly spaced pieces of orbits, after Jobard and Lefer, *Creating evenly-spaced streamlines of arbitrary density*.

use std::collections::VecDeque;

use super::orbits::{GRAIN, Line, Orbits};
use crate::numerics::polyline::{Point, Window, along, length};
use crate::numerics::proximity::Lines;

/// A new line starts this far from all others.
const SPACING: f64 = 0.125;
/// It ends this near another, which it then seems to join, or this near its own last turn.
const CLOSEST: f64 = 0.014;
const CLOSEST_TURN: f64 = 0.03;

/// Half a line, up to where it crowds another or itself.
fn half(orbits: &mut Orbits, start: &[f64], direction: f64, own: &mut Lines) -> Line {
    let (drawn, mut recent) = (std::mem::take(&mut orbits.drawn), VecDeque::new());
    let line = orbits.trace(start, direction, |point, length| {
        if recent.back().is_none_or(|&(_, at)| length - at > 0.5 * GRAIN)
            && (length > 2.0 * CLOSEST_TURN || direction < 0.0)
        {
            recent.push_back((point, length));
        }
        while let Some((old, _)) = recent.pop_front_if(|(_, at)| length - *at > 2.0 * CLOSEST_TURN) {
            own.add_point(old);
        }
        !own.has_within(point, CLOSEST_TURN)
            && !drawn.has_within(point, CLOSEST)
            && Window::UNIT.contains(point)
    });
    orbits.drawn = drawn;
    line
}

fn line_through(orbits: &mut Orbits, seed: Point, clearance: f64) -> Option<Line> {
    let start = orbits.lift(seed).filter(|_| !orbits.drawn.has_within(seed, clearance))?;
    let line = orbits.closed_orbit(&start).unwrap_or_else(|| {
        let mut own = Lines::default();
        let forwards = half(orbits, &start, 1.0, &mut own);
        half(orbits, &start, -1.0, &mut own).into_iter().skip(1).rev().chain(forwards).collect()
    });
    (length(&orbits.window.in_unit(&line)) > 0.7 * SPACING).then(|| (orbits.note(&line), line).1)
}

/// Lines beside those drawn so far, then wherever there is room left, and then in narrower gaps.
pub(super) fn fill(orbits: &mut Orbits) -> Vec<Line> {
    const GRID: u32 = 29;
    /// Has no factor in common with the number of cells, and so visits each once, far from the last.
    const STRIDE: u32 = 322;
    /// The shares of the spacing that must be clear around a seed, in the two passes.
    const CLEAR: [f64; 2] = [0.93, 0.65];
    let scattered = (0..GRID * GRID).map(|k| k * STRIDE % (GRID * GRID));
    let scattered =
        scattered.map(|k| [k % GRID, k / GRID].map(|i| (f64::from((i + 17) % GRID) + 0.5) / f64::from(GRID)));
    let mut lines = Vec::new();
    for (seed, share) in CLEAR.into_iter().flat_map(|share| scattered.clone().map(move |seed| (seed, share)))
    {
        while let Some(line) = orbits.unvisited.pop_front() {
            let beside = |([x, y], [dx, dy]): (Point, Point)| {
                [SPACING, -SPACING].map(|side| [x - side * dy, y + side * dx])
            };
            let seeds = along(&line, 0.5 * SPACING).into_iter().flat_map(beside);
            lines.extend(seeds.filter_map(|seed| line_through(orbits, seed, CLEAR[0] * SPACING)));
        }
        lines.extend(line_through(orbits, seed, share * SPACING));
    }
    lines
}
