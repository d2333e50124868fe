//! Finding room for labels, on a grid of one-point cells that records what covers each.

use std::f64::consts::PI;

use super::pen::rectangle;
use crate::numerics::polyline::{Point, along, between, distance, surrounds};
use crate::results::Role;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Owner {
    Curve(Role, usize),
    /// A zero line or an arrow, which no reader takes a label to belong to.
    Guide,
    /// What a label may cover if there is no other room.
    Background,
    Mark,
    Label,
}

/// A label's centre, and the line that ties it to its subject if it stands far off.
pub(super) type Placement = (Point, Option<[Point; 2]>);

/// From this gap on, a label gets a leader line.
const FAR: f64 = 9.0;

pub(super) struct Space {
    room: [[f64; 2]; 2],
    columns: usize,
    cells: Vec<Option<Owner>>,
    /// The points that a label could be taken to name.
    marks: Vec<Point>,
}

/// The centre of a label whose box lies `gap` away from `at` in the direction `heading`.
fn beside(at: Point, heading: Point, gap: f64, [width, height]: Point) -> Point {
    let clearance = gap + (heading[0].abs() * width + heading[1].abs() * height) / 2.0;
    [0, 1].map(|i| at[i] + clearance * heading[i])
}

/// From a point to the box of a label.
pub(super) fn gap_to(at: Point, centre: Point, size: Point) -> f64 {
    distance([0.0; 2], [0, 1].map(|i| ((at[i] - centre[i]).abs() - size[i] / 2.0).max(0.0)))
}

/// From beside `at` to the edge of a label's box.
pub(super) fn leader(at: Point, centre: Point, size: Point, start: f64) -> [Point; 2] {
    let edge = [0, 1].map(|i| at[i].clamp(centre[i] - size[i] / 2.0 - 1.0, centre[i] + size[i] / 2.0 + 1.0));
    [between(at, edge, start / distance(at, edge)), edge]
}

impl Space {
    pub fn new(room: [[f64; 2]; 2]) -> Self {
        let [columns, rows] = room.map(|[_, high]| high as usize + 2);
        Self { room, columns, cells: vec![None; columns * rows], marks: Vec::new() }
    }

    /// The cells of a box around `centre`.
    fn cells_of(&self, centre: Point, size: Point, margin: f64) -> impl Iterator<Item = usize> + use<> {
        let (columns, limits) = (self.columns, [self.columns, self.cells.len() / self.columns]);
        let [xs, ys] = [0, 1].map(|i| {
            let reach = size[i] / 2.0 + margin;
            (centre[i] - reach) as usize..((centre[i] + reach + 1.0) as usize).min(limits[i])
        });
        ys.flat_map(move |y| xs.clone().map(move |x| y * columns + x))
    }

    pub fn take_disc(&mut self, centre: Point, radius: f64, owner: Owner) {
        self.cells_of(centre, [0.0; 2], radius).for_each(|cell| self.cells[cell] = Some(owner));
    }

    pub fn take_mark(&mut self, at: Point, radius: f64) {
        self.take_disc(at, radius, Owner::Mark);
        self.marks.push(at);
    }

    pub fn take_box(&mut self, centre: Point, size: Point) {
        self.cells_of(centre, size, 1.0).for_each(|cell| self.cells[cell] = Some(Owner::Label));
    }

    /// The clear place for a box that covers the least of the background, and is nearest to `near` for choice.
    pub fn room_for(&self, size: Point, near: Point) -> Option<Point> {
        const PLACES: u32 = 12;
        let spare = [0, 1].map(|i| self.room[i][1] - self.room[i][0] - size[i] - 5.0);
        let centre = |k: u32| {
            [(0, k % PLACES), (1, k / PLACES)].map(|(i, k)| {
                self.room[i][0] + 2.5 + size[i] / 2.0 + spare[i] * f64::from(k) / f64::from(PLACES - 1)
            })
        };
        let is_clear = |&centre: &Point| {
            gap_to(near, centre, size) > 8.0
                && self
                    .cells_of(centre, size, 2.0)
                    .all(|cell| matches!(self.cells[cell], None | Some(Owner::Background)))
        };
        let cost = |&centre: &Point| {
            self.count(centre, size, 0.0, |owner| owner == Owner::Background)
                + gap_to(near, centre, size)
                + 2.0 * self.count(centre, size, 7.0, |owner| !matches!(owner, Owner::Background))
        };
        (0..PLACES * PLACES)
            .map(centre)
            .filter(|_| spare[0] > 0.0 && spare[1] > 0.0)
            .filter(is_clear)
            .map(|centre| (cost(&centre), centre))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, centre)| centre)
    }

    pub fn take_line(&mut self, line: &[Point], owner: Owner) {
        for cell in along(line, 0.7)
            .into_iter()
            .flat_map(|(point, _)| self.cells_of(point, [0.0; 2], 0.3))
            .collect::<Vec<_>>()
        {
            self.cells[cell] = self.cells[cell].filter(|_| owner == Owner::Background).or(Some(owner));
        }
    }

    fn count(&self, centre: Point, size: Point, margin: f64, counts: impl Fn(Owner) -> bool) -> f64 {
        self.cells_of(centre, size, margin).filter(|&cell| self.cells[cell].is_some_and(&counts)).count()
            as f64
    }

    pub fn is_clear(&self, centre: Point, radius: f64) -> bool {
        self.count(centre, [0.0; 2], radius, |_| true) == 0.0
    }

    pub fn is_free(&self, centre: Point, size: Point) -> bool {
        self.clash(centre, size) == 0.0
    }

    /// How badly a label here would cover things or stick out; zero if it is clear.
    fn clash(&self, centre: Point, size: Point) -> f64 {
        let outside =
            |i: usize| (self.room[i][0] - centre[i]).max(centre[i] - self.room[i][1]) + size[i] / 2.0;
        let covered = 10.0 * self.count(centre, size, 1.0, |owner| owner != Owner::Background);
        covered
            + 0.15 * self.count(centre, size, 1.0, |owner| owner == Owner::Background)
            + 1000.0 * (outside(0).max(0.0) + outside(1).max(0.0))
    }

    fn crossings(&self, leader: Option<[Point; 2]>, own: Owner) -> f64 {
        let points = leader.map(|leader| along(&leader, 1.0)).unwrap_or_default();
        let weight = |point| {
            self.count(point, [0.0; 2], 0.0, |owner| owner != own && owner != Owner::Background)
                + 5.0 * self.count(point, [0.0; 2], 1.0, |owner| owner == Owner::Label)
        };
        points.into_iter().map(|(point, _)| weight(point)).sum()
    }

    fn settle(&mut self, placement: Placement, size: Point) -> Placement {
        self.take_box(placement.0, size);
        placement.1.iter().for_each(|leader| self.take_line(leader, Owner::Guide));
        placement
    }

    /// The nearest clear place around a point, above it for choice, and at least `least_gap` away. If there is none, the
    /// least bad one, unless the label `is_optional`. One that another mark could claim gets a leader.
    pub fn label_point(
        &mut self,
        at: Point,
        size: Point,
        least_gap: f64,
        is_optional: bool,
    ) -> Option<Placement> {
        let is_claimed = |centre: Point| {
            self.marks.iter().any(|&other| {
                distance(other, at) > 1.0 && gap_to(other, centre, size) < gap_to(at, centre, size) + 3.0
            })
        };
        let gaps = [5.0, 6.5, FAR, 13.0, 19.0, 27.0, 38.0, 52.0].into_iter().filter(|&gap| gap >= least_gap);
        let candidates = gaps.flat_map(|gap| {
            (0..16).filter_map(move |k| {
                let heading = [libm::sin(f64::from(k) * PI / 8.0), -libm::cos(f64::from(k) * PI / 8.0)];
                let centre = beside(at, heading, gap, size);
                // A long label over a point would reach over its neighbours too.
                let remoteness = gap
                    + if size[0] > 3.0 * size[1] { 1.5 * heading[1].abs() } else { heading[1] }
                    + if gap >= FAR { 4.0 } else { 0.0 }
                    + if is_claimed(centre) { 12.0 } else { 0.0 };
                (gap >= FAR || !is_claimed(centre))
                    .then(|| (remoteness, (centre, (gap >= FAR).then(|| leader(at, centre, size, 3.8)))))
            })
        });
        let cost = |(remoteness, (centre, leader)): (f64, Placement)| {
            let crowding = 0.02 * self.count(centre, size, 3.0, |owner| owner != Owner::Background);
            (
                remoteness + self.clash(centre, size) + crowding + 4.0 * self.crossings(leader, Owner::Guide),
                (centre, leader),
            )
        };
        let allowed = candidates.filter(|(_, (centre, _))| !is_optional || self.clash(*centre, size) < 10.0);
        let best = allowed.map(cost).min_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, placement)| self.settle(placement, size))
    }

    /// On the point if there is room, or else beside it within the region's `outline`. A label in another region gets a leader.
    pub fn label_region(&mut self, at: Point, size: Point, outline: &[Point]) -> Placement {
        let is_inside = |centre: Point| {
            rectangle([0, 1].map(|i| [-0.5, 0.5].map(|side| centre[i] + side * size[i])))
                .iter()
                .all(|&corner| surrounds(outline, corner))
        };
        let around = [FAR, 14.0, 20.0, 28.0].into_iter().flat_map(|gap| {
            (0..16).map(move |k| {
                beside(
                    at,
                    [libm::sin(f64::from(k) * PI / 8.0), -libm::cos(f64::from(k) * PI / 8.0)],
                    gap,
                    size,
                )
            })
        });
        // Beside a mark, it would seem to be that mark's label.
        let clash = |centre: Point| {
            self.clash(centre, size)
                + self
                    .marks
                    .iter()
                    .map(|&mark| 4.0 * (16.0 - gap_to(mark, centre, size)).max(0.0))
                    .sum::<f64>()
        };
        let cost = |centre: &Point| {
            clash(*centre)
                + distance(at, *centre)
                + if is_inside(*centre) { 0.0 } else { 30.0 }
                + 0.1 * self.count(*centre, size, 4.0, |_| true)
        };
        let centre = around
            .filter(|_| clash(at) > 0.0)
            .chain([at])
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .filter(|&centre| centre != at);
        self.settle(
            centre.map_or((at, None), |centre| {
                (centre, (!is_inside(centre)).then(|| leader(at, centre, size, 0.0)))
            }),
            size,
        )
    }

    /// The place on a line, nearest its middle, at which a label touches nothing else.
    pub fn label_on(&mut self, line: &[Point], own: Owner, size: Point) -> Option<Point> {
        let stations = along(line, 3.0);
        let fits = |at: Point| {
            (0..2).all(|i| {
                (self.room[i][0] + size[i] / 2.0 + 1.0..=self.room[i][1] - size[i] / 2.0 - 1.0)
                    .contains(&at[i])
            })
        };
        let is_free = |&k: &usize| {
            fits(stations[k].0)
                && self.count(stations[k].0, size, 0.5, |owner| owner != own) == 0.0
                && self.count(stations[k].0, size, 4.0, |owner| owner == Owner::Label) == 0.0
        };
        let best = (0..stations.len()).filter(is_free).min_by_key(|k| k.abs_diff(stations.len() / 2))?;
        Some(self.settle((stations[best].0, None), size).0)
    }

    /// A clear place beside one of these lines, where no other curve could be meant.
    pub fn label_curve(&mut self, lines: &[Vec<Point>], own: Owner, size: Point) -> Option<Placement> {
        let is_rival =
            |owner: Owner| owner != own && matches!(owner, Owner::Curve(..) | Owner::Mark | Owner::Label);
        let stations: Vec<_> = lines.iter().flat_map(|line| along(line, 4.0)).collect();
        let mut best: Option<(f64, Placement)> = None;
        for &(at, [dx, dy]) in stations.iter().step_by(1 + stations.len() / 150) {
            if self.count(at, [0.0; 2], 2.5, is_rival) > 0.0 {
                continue;
            }
            for (heading, gap) in
                [2.8, 4.5, 12.0, 20.0].into_iter().flat_map(|gap| [([dy, -dx], gap), ([-dy, dx], gap)])
            {
                let centre = beside(at, heading, gap, size);
                let leader = (gap >= FAR).then(|| leader(at, centre, size, 0.8));
                // Towards the right and above the curve, where readers look first.
                let taste = gap
                    + 0.5 * heading[1]
                    + if matches!(own, Owner::Curve(Role::Cut, _)) { 0.02 * at[1] } else { 0.0 }
                    + 0.02 * (at[0] - (0.15 * self.room[0][0] + 0.85 * self.room[0][1])).abs();
                if best.is_some_and(|(least, _)| least <= taste)
                    || self.clash(centre, size) >= 10.0
                    || self.crossings(leader, own) > 0.0
                    || (leader.is_none() && self.count(centre, size, gap + 1.5, is_rival) > 0.0)
                {
                    continue;
                }
                let cost = taste + 0.05 * self.count(centre, size, 9.0, is_rival);
                best = best.filter(|(least, _)| *least <= cost).or(Some((cost, (centre, leader))));
            }
        }
        best.map(|(_, placement)| self.settle(placement, size))
    }
}
