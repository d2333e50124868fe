//! The sectors around a degenerate equilibrium in the plane, and the kind that they make.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Kind;
use super::blow_up::{Approach, Germ, Unsettled, Walk};
use crate::model::System;
use crate::numerics::Number;
use crate::numerics::polyline::Point;
use crate::numerics::series::Series;

/// The degrees to which the field is expanded, one after another. The last is for polynomials only.
const ORDERS: [u32; 4] = [4, 8, 14, 32];
/// Angles that differ by less are the same.
const SAME: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SectorKind {
    Attracting,
    Repelling,
    Hyperbolic,
    Elliptic,
}

impl SectorKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Attracting => "attracting",
            Self::Repelling => "repelling",
            Self::Hyperbolic => "hyperbolic",
            Self::Elliptic => "elliptic",
        }
    }

    /// Whether its orbits reach the equilibrium in this direction of time.
    pub fn captures(self, direction: f64) -> bool {
        self == Self::Elliptic || self == if direction > 0.0 { Self::Attracting } else { Self::Repelling }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sector {
    pub kind: SectorKind,
    /// From 0 up to 2π.
    pub from: f64,
    /// Counterclockwise, and equal to `from` between two curves that touch.
    pub to: f64,
}

impl Sector {
    /// Whether it meets the open range of angles, which starts between −2π and 2π.
    pub fn meets(self, [low, high]: [f64; 2]) -> bool {
        let slack = if self.to - self.from < SAME { -SAME } else { SAME };
        [-2.0 * TAU, -TAU, 0.0, TAU]
            .iter()
            .any(|turn| self.from + turn < high - slack && self.to + turn > low + slack)
    }
}

/// A direction in which orbits reach or leave the equilibrium.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Direction {
    pub angle: f64,
    pub incoming: bool,
    pub outgoing: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// Counterclockwise from the positive first axis, like the directions.
    pub sectors: Vec<Sector>,
    /// None at all where every direction is one.
    pub directions: Vec<Direction>,
    /// No term was taken as zero without being known to vanish.
    pub is_proved: bool,
    /// The edges of the hyperbolic sectors.
    separatrices: Vec<Approach>,
}

/// The range of angles that lead from a point into a box.
pub(crate) fn inward_angles(point: Point, bounds: &[[f64; 2]]) -> [f64; 2] {
    let inward = |i: usize| {
        bounds[i]
            .iter()
            .position(|end| (point[i] - end).abs() <= 1e-9 * (bounds[i][1] - bounds[i][0]))
            .map_or(0.0, |end| 1.0 - 2.0 * end as f64)
    };
    let (normal, half) = (
        libm::atan2(inward(1), inward(0)),
        [4.0, 2.0, 1.0][(inward(0).abs() + inward(1).abs()) as usize] * FRAC_PI_2 / 2.0,
    );
    // A whole turn overlaps itself, so that no direction is left out.
    [normal - half, normal + half + if half > 3.0 { 1.0 } else { 0.0 }]
}

impl Shape {
    pub(super) fn of(system: &System, state: &[Number]) -> Result<Self, Unsettled> {
        let (variables, numbers) =
            ([system.variables[0], system.variables[1]], system.numbers.with(&system.variables, state));
        let is_polynomial = system.rates.iter().all(|rate| rate.degree_in(&variables).is_some());
        for &order in &ORDERS[..ORDERS.len() - usize::from(!is_polynomial)] {
            let [p, q] = [0, 1].map(|i| {
                Series::taylor(system.rates[i], variables, &numbers, order).ok_or(Unsettled::NotSmooth)
            });
            let (mut germ, mut walk) = (Germ { rates: [p?, q?], order }, Walk::default());
            germ.rates.iter_mut().for_each(|rate| drop(rate.0.remove(&[0, 0])));
            match walk.around(&germ) {
                Err(Unsettled::Flat) => {}
                found => return Self::from_approaches(found?, !walk.has_assumed),
            }
        }
        Err(Unsettled::Flat)
    }

    /// Between two neighbours the flow runs from one to the other along the blown-up circle, so their senses tell the sector.
    fn from_approaches(mut all: Vec<Approach>, is_proved: bool) -> Result<Self, Unsettled> {
        let behind = all.iter().take_while(|approach| approach.angle < 0.0).count();
        all[..behind].iter_mut().for_each(|approach| approach.angle += TAU);
        all.rotate_left(behind);
        let mut shape =
            Self { sectors: Vec::new(), directions: Vec::new(), is_proved, separatrices: Vec::new() };
        let mut kinds = Vec::new();
        for (index, (a, b)) in all.iter().zip(all.iter().cycle().skip(1)).enumerate() {
            let kind = match (a.is_incoming == b.is_incoming, a.is_fan[1], b.is_fan[0]) {
                (true, ..) if a.is_incoming => SectorKind::Attracting,
                (true, ..) => SectorKind::Repelling,
                (false, true, true) => SectorKind::Elliptic,
                (false, false, false) => SectorKind::Hyperbolic,
                _ => return Err(Unsettled::Imprecise),
            };
            kinds.push(kind);
            shape.sectors.push(Sector {
                kind,
                from: a.angle,
                to: b.angle + if index + 1 == all.len() { TAU } else { 0.0 },
            });
            match shape.directions.last_mut().filter(|last| last.angle == a.angle) {
                Some(last) => {
                    (last.incoming, last.outgoing) =
                        (last.incoming || a.is_incoming, last.outgoing || !a.is_incoming)
                }
                None => shape.directions.extend((all.len() > 1).then_some(Direction {
                    angle: a.angle,
                    incoming: a.is_incoming,
                    outgoing: !a.is_incoming,
                })),
            }
        }
        let is_edge = |index: usize| {
            [index, (index + all.len() - 1) % all.len()].iter().any(|&k| kinds[k] == SectorKind::Hyperbolic)
        };
        shape.separatrices =
            (0..all.len()).filter(|&index| is_edge(index)).map(|index| all[index].clone()).collect();
        let joins = |a: &Sector, b: &Sector| {
            a.kind == b.kind && matches!(a.kind, SectorKind::Attracting | SectorKind::Repelling)
        };
        shape.sectors.dedup_by(|next, kept| joins(kept, next).then(|| kept.to = next.to).is_some());
        if let [first, .., last] = &mut shape.sectors[..]
            && joins(first, last)
        {
            last.to = first.to + TAU;
            shape.sectors.remove(0);
        }
        if all.is_empty() { Err(Unsettled::Monodromic) } else { Ok(shape) }
    }

    /// With whether it is stable.
    pub(super) fn kind(&self) -> (Kind, bool) {
        let count = |kind| self.sectors.iter().filter(|sector| sector.kind == kind).count();
        let kind = match (self.sectors.len(), count(SectorKind::Hyperbolic), count(SectorKind::Elliptic)) {
            (1, ..) => Kind::DegenerateNode,
            (2, 2, _) if self.directions.len() == 1 => Kind::Cusp,
            (3, 2, 0) => Kind::SaddleNode,
            (4, 4, _) => Kind::DegenerateSaddle,
            _ => Kind::Degenerate,
        };
        (kind, count(SectorKind::Attracting) == self.sectors.len())
    }

    /// Those that meet a range of angles.
    pub fn sectors_within(&self, angles: [f64; 2]) -> impl Iterator<Item = SectorKind> + '_ {
        self.sectors.iter().filter(move |sector| sector.meets(angles)).map(|sector| sector.kind)
    }

    /// An offset along each separatrix, with the direction of time that leads away. The motion is so slow near the
    /// equilibrium that they start a thousandth of `sizes` away, or farther on a very flat centre manifold.
    pub(super) fn departures(&self, sizes: &[f64]) -> impl Iterator<Item = (Point, f64)> {
        self.separatrices.iter().filter_map(|separatrix| {
            let reach = libm::pow(1e-3, 1.0 / f64::from(separatrix.slowness.max(1))).min(0.04);
            let offset = separatrix
                .points
                .iter()
                .skip(4)
                .find(|point| (0..2).all(|i| point[i].abs() <= reach * sizes[i]))?;
            Some((*offset, if separatrix.is_incoming { -1.0 } else { 1.0 }))
        })
    }
}
