//! Basins of attraction on the grid of [`areas`], bounded by the separatrices and the unstable cycles.

use super::{Fate, Landscape};
use crate::numerics::areas::{self, CELLS, NODES, ROW};
use crate::numerics::graph::sample;
use crate::numerics::polyline::{Point, Window, distance_to_segment};

/// The distance between the nodes whose orbits tell the fate of a part.
const STRIDE: usize = 40;
const MOST_ORBITS: usize = 6000;

pub(crate) struct Basins {
    /// Each with the loops around it, in units of the box.
    pub areas: Vec<(Fate, Vec<Vec<Point>>)>,
    /// The share of the box whose fate stays open.
    pub open_share: f64,
}

/// Nodes on the box's edge lie a little inside, since an edge is often invariant and has a fate of its own.
fn place(node: usize) -> Point {
    let [x, y] = areas::node(node).map(|x| x.clamp(0.05 / CELLS as f64, 1.0 - 0.05 / CELLS as f64));
    // Nor may a node lie right on a separatrix that is a simple line.
    [x + 3.7e-7, y + 1.3e-7]
}

/// The grid, and where lines cut it.
struct Grid {
    /// For each node: whether its link to the right, and that upwards, is cut.
    cuts: Vec<[bool; 2]>,
    /// Its distance from the nearest line, up to a cell's side.
    clearances: Vec<f64>,
}

impl Grid {
    fn add_segment(&mut self, a: Point, b: Point) {
        let [columns, rows] = [0, 1].map(|i| {
            let [low, high] = [a[i].min(b[i]), a[i].max(b[i])].map(|x| (x * CELLS as f64) as usize);
            low.saturating_sub(1)..=(high + 1).min(CELLS)
        });
        let side = |from: Point, to: Point, at: Point| {
            (to[0] - from[0]) * (at[1] - from[1]) > (to[1] - from[1]) * (at[0] - from[0])
        };
        for node in rows.flat_map(|row| columns.clone().map(move |column| row * ROW + column)) {
            let here = place(node);
            self.clearances[node] = self.clearances[node].min(distance_to_segment(here, a, b));
            for (cut, next) in self.cuts[node].iter_mut().zip([node + 1, node + ROW].map(place)) {
                *cut |= side(a, b, here) != side(a, b, next) && side(here, next, a) != side(here, next, b);
            }
        }
    }

    fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        let (x, y) = (node % ROW, node / ROW);
        let links = [
            (x < CELLS).then(|| (node, 0, node + 1)),
            (y < CELLS).then(|| (node, 1, node + ROW)),
            (x > 0).then(|| (node - 1, 0, node - 1)),
            (y > 0).then(|| (node - ROW, 1, node - ROW)),
        ];
        links.into_iter().flatten().filter(|&(from, way, _)| !self.cuts[from][way]).map(|(.., next)| next)
    }

    /// The sets of nodes that no line parts.
    fn parts(&self) -> Vec<Vec<usize>> {
        let mut is_taken = vec![false; NODES];
        let part = |first: usize| {
            let (mut nodes, mut done) =
                ((!std::mem::replace(&mut is_taken[first], true)).then(|| vec![first])?, 0);
            while let Some(&node) = nodes.get(done) {
                nodes.extend(
                    self.neighbours(node).filter(|&next| !std::mem::replace(&mut is_taken[next], true)),
                );
                done += 1;
            }
            Some(nodes)
        };
        (0..NODES).filter_map(part).collect()
    }
}

struct Survey<'a, 'b> {
    landscape: &'a mut Landscape<'b>,
    /// Of the nodes whose orbits were followed.
    followed: Vec<Option<Fate>>,
    orbits_left: usize,
}

impl Survey<'_, '_> {
    fn fate(&mut self, node: usize) -> Fate {
        if self.followed[node].is_none() && self.orbits_left > 0 {
            let fate = self.landscape.fate(self.landscape.window.place(place(node)), 1.0);
            // An orbit with no end takes all the steps that it is allowed.
            self.orbits_left =
                self.orbits_left.saturating_sub(if fate == Fate::Open { MOST_ORBITS / 30 } else { 1 });
            self.followed[node] = Some(fate);
        }
        self.followed[node].unwrap_or(Fate::Open)
    }

    /// Fills in the nodes without a fate, halving each block whose corners disagree.
    fn bisect(&mut self, fates: &mut [Option<Fate>]) {
        const SIDE: usize = 16;
        let starts = || (0..CELLS).step_by(SIDE);
        let mut blocks: std::collections::VecDeque<_> =
            starts().flat_map(|y| starts().map(move |x| (y * ROW + x, SIDE))).collect();
        let known = fates.to_vec();
        while let Some((first, side)) = blocks.pop_front() {
            let nodes = || (0..=side).flat_map(move |y| (0..=side).map(move |x| first + y * ROW + x));
            if nodes().all(|node| known[node].is_some()) {
                continue;
            }
            let corners = |side: usize| [0, side, side * ROW, side * (ROW + 1)].map(|offset| first + offset);
            let own = corners(side).map(|node| known[node].unwrap_or_else(|| self.fate(node)));
            if own == [own[0]; 4] {
                nodes().for_each(|node| _ = fates[node].get_or_insert(own[0]));
            } else if side > 1 {
                blocks.extend(corners(side / 2).map(|node| (node, side / 2)));
            }
            corners(side).into_iter().zip(own).for_each(|(node, fate)| fates[node] = Some(fate));
        }
    }
}

/// The separatrices that lead into equilibria, from end to end, and the unstable cycles; in units of the box.
fn borders(landscape: &mut Landscape) -> Vec<Vec<Point>> {
    const MOST_POINTS: usize = 100_000;
    let (window, mut lines): (_, Vec<_>) = (landscape.window, landscape.unstable_cycles().cloned().collect());
    let widths = window.0.map(|[low, high]| high - low);
    for equilibrium in landscape.equilibria.clone() {
        for (start, _) in equilibrium
            .separatrices(landscape.system, &widths)
            .into_iter()
            .filter(|(_, direction)| *direction < 0.0)
        {
            let (mut line, mut state) = (vec![equilibrium.place(), [start[0], start[1]]], [0.0; 2]);
            let source = landscape.follow(line[1], -1.0, &mut |step| {
                if line.len() < MOST_POINTS {
                    sample(
                        &mut |t| ((step.solution)(t, &mut state), state).1,
                        step.from,
                        step.to,
                        window,
                        &mut line,
                    );
                }
            });
            if let (Fate::Equilibrium(index), true) = (source, line.len() < MOST_POINTS) {
                line.push(landscape.equilibria[index].place());
            }
            lines.push(line.into_iter().map(|point| window.to_unit(point)).collect());
        }
    }
    lines
}

pub(crate) fn basins(landscape: &mut Landscape) -> Basins {
    let mut grid = Grid { cuts: vec![[false; 2]; NODES], clearances: vec![1.0 / CELLS as f64; NODES] };
    for piece in borders(landscape).iter().flat_map(|line| Window::UNIT.clip(line)) {
        piece.windows(2).for_each(|pair| grid.add_segment(pair[0], pair[1]));
    }
    let mut survey = Survey { landscape, followed: vec![None; NODES], orbits_left: MOST_ORBITS };
    let mut fates = vec![None; NODES];
    for part in grid.parts() {
        let is_station = |node: &usize| {
            (node % ROW).is_multiple_of(STRIDE)
                && (node / ROW).is_multiple_of(STRIDE)
                && grid.clearances[*node] > 1e-4
        };
        let clearest = |nodes: &[usize]| {
            nodes.iter().copied().max_by(|&a, &b| grid.clearances[a].total_cmp(&grid.clearances[b]))
        };
        let samples = part
            .iter()
            .copied()
            .filter(is_station)
            .chain(part.chunks(part.len().div_ceil(3).max(30)).filter_map(clearest));
        let mut found: Vec<_> = samples.map(|node| survey.fate(node)).collect();
        found.dedup();
        part.iter().for_each(|&node| fates[node] = (found.len() == 1).then_some(found[0]));
    }
    survey.bisect(&mut fates);
    let mut kinds: Vec<_> = fates.iter().flatten().copied().filter(|&fate| fate != Fate::Open).collect();
    let open_share = 1.0 - kinds.len() as f64 / NODES as f64;
    kinds.sort();
    kinds.dedup();
    // With the distance from the lines for a margin, the edge falls on them.
    let area = |fate: Fate| {
        (
            fate,
            areas::area(1, |_, node| {
                (grid.clearances[node] + 1e-7) * if fates[node] == Some(fate) { 1.0 } else { -1.0 }
            }),
        )
    };
    Basins { areas: kinds.into_iter().map(area).collect(), open_share }
}
