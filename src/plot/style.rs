//! The visual language: stable is solid or filled, unstable is dashed or hollow.
//!
//! Colour only supports what shapes and labels say. The hues are those of Okabe and Ito, which
//! colour-blind readers can tell apart.

use std::f64::consts::PI;

use super::pen::Pen;
use crate::numerics::polyline::Point;
use crate::results::{Arrow, Curve, MarkKind, Role, Stability};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Colour(pub u8, pub u8, pub u8);

impl Colour {
    pub const INK: Self = Self(0, 0, 0);
    pub const PAPER: Self = Self(255, 255, 255);
    pub const GREY: Self = Self(130, 130, 130);
    const BLUE: Self = Self(0, 114, 178);
    const RED: Self = Self(213, 94, 0);
    const GREEN: Self = Self(0, 138, 100);
    const PURPLE: Self = Self(176, 84, 136);
    /// For areas, light enough to draw on.
    pub const TINTS: [Self; 6] = [
        Self(226, 238, 247),
        Self(252, 235, 213),
        Self(222, 241, 230),
        Self(241, 226, 236),
        Self(250, 247, 212),
        Self(234, 234, 234),
    ];
    const SERIES: [Self; 6] =
        [Self::BLUE, Self::RED, Self::GREEN, Self::PURPLE, Self(70, 70, 70), Self(178, 123, 0)];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stroke {
    pub colour: Colour,
    pub width: f64,
    pub dashes: &'static [f64],
}

const fn solid(colour: Colour, width: f64) -> Stroke {
    Stroke { colour, width, dashes: &[] }
}

pub(super) const AXIS: Stroke = solid(Colour::INK, 0.5);
pub(super) const GUIDE: Stroke = solid(Colour::GREY, 0.4);
pub(super) const LEADER: Stroke = solid(Colour::GREY, 0.35);
pub(super) const PHASE_LINE: Stroke = solid(Colour::INK, 0.7);
pub(super) const CASING: Stroke = solid(Colour::PAPER, 1.9);
pub(super) const FRAME: Stroke = solid(Colour::INK, 0.6);
pub(super) const MARK_RADIUS: f64 = 2.7;

/// What the look of a curve depends on, beside the curve itself.
#[derive(Clone, Copy)]
pub(super) struct Look {
    /// Trajectories are only the background for everything else.
    pub has_backdrop: bool,
    /// Branches of equilibria are the many lines of a mesh.
    pub is_surface: bool,
    /// The curves' labels stand in the legend, so each series needs a pattern that shows in grey too.
    pub is_patterned: bool,
}

const PATTERNS: [&[f64]; 6] =
    [&[], &[9.0, 2.5], &[0.1, 2.2], &[6.0, 2.2, 0.1, 2.2], &[2.0, 2.5], &[6.0, 2.2, 0.1, 2.2, 0.1, 2.2]];

pub(super) fn stroke(look: Look, curve: &Curve) -> Stroke {
    let of_series = Colour::SERIES[curve.series % Colour::SERIES.len()];
    let plain = match curve.role {
        Role::Graph => solid(of_series, 1.1),
        Role::Trajectory if look.has_backdrop => solid(Colour::GREY, 0.45),
        Role::Trajectory => solid(of_series, 0.9),
        Role::Field => solid(Colour(185, 185, 185), 0.35),
        Role::Cycles | Role::Cycle | Role::Periodic | Role::Hopf => solid(Colour::BLUE, 1.5),
        Role::Jump => solid(Colour::RED, 0.6),
        Role::StableManifold => solid(Colour::INK, 1.0),
        Role::UnstableManifold => return Stroke { dashes: &[3.0, 2.2], ..solid(Colour::INK, 0.8) },
        Role::Nullcline if curve.series == 0 => {
            return Stroke { dashes: &[6.0, 2.2, 0.1, 2.2], ..solid(Colour::RED, 0.9) };
        }
        Role::Nullcline => return Stroke { dashes: &[0.1, 2.2], ..solid(Colour::GREEN, 1.3) },
        Role::Equilibria if look.is_surface => solid(Colour::BLUE, 0.55),
        Role::Equilibria if look.has_backdrop => solid(Colour::PURPLE, 2.2),
        Role::Fold if look.is_surface => solid(Colour::RED, 1.4),
        Role::Equilibria | Role::Data | Role::Fold => solid(Colour::INK, 1.1),
        Role::Boundary => solid(Colour::INK, 0.5),
        Role::Infinity => solid(Colour::PURPLE, 1.3),
        Role::Contour => solid(Colour::INK, 0.35),
        Role::Guide => return Stroke { dashes: &[2.0, 2.0], ..solid(Colour::GREY, 0.5) },
        Role::Iterates => solid(of_series, 0.35),
        Role::Visits => {
            let grey = [205, 160, 100, 0][curve.series.min(3)];
            solid(Colour(grey, grey, grey), 0.5)
        }
        Role::BranchPoint => return Stroke { dashes: PATTERNS[3], ..solid(Colour::PURPLE, 1.1) },
        Role::NeutralSaddle => return Stroke { dashes: PATTERNS[2], ..solid(Colour::GREY, 1.1) },
        Role::CycleFold => return Stroke { dashes: PATTERNS[5], ..solid(Colour::GREEN, 1.1) },
        Role::Homoclinic => return Stroke { dashes: PATTERNS[1], ..solid(Colour::RED, 1.1) },
    };
    let dashes: &[f64] = match curve.stability {
        None if look.is_patterned && curve.label.is_some() => PATTERNS[curve.series % PATTERNS.len()],
        None | Some(Stability::Stable) => &[],
        Some(Stability::Unstable) if plain.width > 2.0 => &[2.5, 5.5],
        Some(Stability::Unstable) => &[3.5, 3.0],
        Some(Stability::SemiStable) => &[6.0, 2.5, 0.1, 2.5],
        Some(Stability::Undetermined) => &[0.1, 2.5],
    };
    Stroke { dashes, ..plain }
}

/// What the legend calls a curve that has no label of its own.
pub(super) fn curve_name(curve: &Curve) -> Option<String> {
    let what = match curve.role {
        Role::Graph
        | Role::Trajectory
        | Role::Field
        | Role::Contour
        | Role::Guide
        | Role::Boundary
        | Role::Iterates
        | Role::Visits => {
            return None;
        }
        Role::Hopf => {
            let kind = match curve.stability {
                Some(Stability::Stable) => MarkKind::SupercriticalHopf,
                Some(Stability::Unstable) => MarkKind::SubcriticalHopf,
                _ => MarkKind::Hopf,
            };
            return Some(mark_name(kind).into());
        }
        Role::Fold => mark_name(MarkKind::Fold),
        Role::BranchPoint => mark_name(MarkKind::BranchPoint),
        Role::CycleFold => mark_name(MarkKind::CycleFold),
        Role::Homoclinic => mark_name(MarkKind::Homoclinic),
        Role::NeutralSaddle => "neutral saddle",
        Role::Periodic => "periodic solution",

        Role::Nullcline => return curve.label.clone(),
        Role::Cycles | Role::Cycle => "cycle",
        Role::Jump => "jump",
        Role::Infinity => "infinity",
        Role::StableManifold => "stable manifold",
        Role::UnstableManifold => "unstable manifold",
        Role::Data => "data",
        Role::Equilibria => "equilibrium",
    };
    Some(match curve.stability {
        None => what.to_owned(),
        Some(Stability::Stable) => format!("stable {what}"),
        Some(Stability::Unstable) => format!("unstable {what}"),
        Some(Stability::SemiStable) => format!("semi-stable {what}"),
        Some(Stability::Undetermined) => format!("{what}, stability open"),
    })
}

pub(super) fn mark_name(kind: MarkKind) -> &'static str {
    match kind {
        MarkKind::Stable => "stable",
        MarkKind::Unstable => "unstable",
        MarkKind::Saddle => "saddle",
        MarkKind::StableBelow => "stable from left",
        MarkKind::StableAbove => "stable from right",
        MarkKind::StableWithin => "stable from inside",
        MarkKind::SaddleNode => "saddle-node",
        MarkKind::CuspPoint => "cusp point",
        MarkKind::Degenerate => "degenerate",
        MarkKind::Undetermined => "stability open",
        MarkKind::Shared => "stability varies",
        MarkKind::Start => "initial value",
        MarkKind::Center => "linear centre",
        MarkKind::Fold => "fold",
        MarkKind::BranchPoint => "branch point",
        MarkKind::SupercriticalHopf => "supercritical Hopf",
        MarkKind::SubcriticalHopf => "subcritical Hopf",
        MarkKind::Hopf => "degenerate Hopf",
        MarkKind::CycleFold => "fold of cycles",
        MarkKind::CycleBranchPoint => "branch point of cycles",
        MarkKind::PeriodDoubling => "period doubling",
        MarkKind::Torus => "torus",
        MarkKind::Homoclinic => "saddle loop",
        MarkKind::Heteroclinic => "loop of saddles",
        MarkKind::Snic => "saddle-node on a cycle",
        MarkKind::Cusp => "cusp",
        MarkKind::Point => "point",
        MarkKind::BogdanovTakens => "Bogdanov–Takens",
        MarkKind::GeneralizedHopf => "generalized Hopf",
        MarkKind::ZeroHopf => "zero-Hopf",
        MarkKind::DoubleHopf => "double Hopf",
        MarkKind::SaddleNodeLoop => "saddle-node loop",
    }
}

pub(super) fn tint(number: usize) -> Colour {
    Colour::TINTS[number.saturating_sub(1) % Colour::TINTS.len()]
}

/// For an area that only the legend names. Each differs from the others in grey too.
pub(super) fn patch(look: Look, series: usize) -> Colour {
    /// Under a portrait, whose thin lines must show.
    const BASINS: [Colour; 6] = [
        Colour(255, 247, 222),
        Colour(208, 229, 245),
        Colour(232, 190, 208),
        Colour(160, 208, 180),
        Colour(235, 235, 235),
        Colour(226, 170, 110),
    ];
    const PATCHES: [Colour; 6] = [
        Colour(243, 243, 243),
        Colour(166, 206, 232),
        Colour(0, 96, 150),
        Colour(222, 130, 50),
        Colour(250, 226, 150),
        Colour(60, 60, 60),
    ];
    (if look.has_backdrop { BASINS } else { PATCHES })[series % PATCHES.len()]
}

/// A letter, since a region's description often holds numbers.
pub(super) fn region_key(number: usize) -> String {
    match number {
        1..=26 => char::from(b'@' + number as u8).into(),
        _ => number.to_string(),
    }
}

/// Returns the radius that the arrow takes.
pub(super) fn draw_arrow(pen: &Pen, look: Look, arrow: &Arrow, at: Point, heading: Point) -> f64 {
    let stroke = arrow.role.map_or(solid(Colour::INK, 1.9), |role| stroke(look, &Curve::new(role)));
    let length = 3.2 + 2.3 * stroke.width;
    if arrow.role == Some(Role::Field) {
        let along = |distance: f64| [0, 1].map(|i| at[i] + distance * heading[i]);
        pen.line(&[along(-2.8), along(1.5)], stroke);
        pen.arrowhead(along(1.7), heading, 2.6, stroke.colour);
    } else {
        pen.arrowhead(at, heading, length, stroke.colour);
    }
    0.38 * length
}

pub(super) fn draw_datum(pen: &Pen, at: Point) {
    for [dx, dy] in [[1.9, 0.0], [0.0, 1.9]] {
        pen.line(&[[at[0] - dx, at[1] - dy], [at[0] + dx, at[1] + dy]], solid(Colour::INK, 0.6));
    }
}

pub(super) fn draw_mark(pen: &Pen, kind: MarkKind, at: Point) {
    let on_circle = |radius: f64, turn: f64| {
        [at[0] + radius * libm::sin(2.0 * PI * turn), at[1] - radius * libm::cos(2.0 * PI * turn)]
    };
    let polygon = |corners: u32, radius: f64, turn: f64, colour| {
        pen.fill(
            &(0..corners)
                .map(|k| on_circle(radius, turn + f64::from(k) / f64::from(corners)))
                .collect::<Vec<_>>(),
            colour,
        );
    };
    let ring = |inside| {
        pen.disc(at, MARK_RADIUS, Colour::INK);
        pen.disc(at, MARK_RADIUS - 0.7, inside);
    };
    let outlined = |corners, turn, inside| {
        let radius = MARK_RADIUS * if corners == 3 { 1.5 } else { 1.25 };
        polygon(corners, radius, turn, Colour::RED);
        polygon(corners, radius - if corners == 3 { 1.5 } else { 1.1 }, turn, inside);
    };
    match kind {
        MarkKind::Fold => pen.disc(at, MARK_RADIUS - 0.2, Colour::RED),
        MarkKind::BranchPoint => outlined(4, 0.0, Colour::PAPER),
        MarkKind::SupercriticalHopf | MarkKind::BogdanovTakens => outlined(4, 0.125, Colour::RED),
        MarkKind::SubcriticalHopf => outlined(4, 0.125, Colour::PAPER),
        MarkKind::Hopf => outlined(4, 0.125, Colour(200, 200, 200)),
        MarkKind::CycleFold | MarkKind::Cusp => outlined(3, 0.0, Colour::RED),
        MarkKind::CycleBranchPoint => outlined(3, 0.0, Colour::PAPER),
        MarkKind::PeriodDoubling | MarkKind::DoubleHopf => outlined(3, 0.5, Colour::RED),
        MarkKind::Torus | MarkKind::ZeroHopf => outlined(3, 0.5, Colour::PAPER),
        MarkKind::Homoclinic | MarkKind::GeneralizedHopf => outlined(4, 0.0, Colour::RED),
        MarkKind::Heteroclinic | MarkKind::SaddleNodeLoop => outlined(5, 0.0, Colour::PAPER),
        MarkKind::Snic => outlined(5, 0.0, Colour::RED),
        MarkKind::Point => pen.disc(at, 1.6, Colour::INK),
        MarkKind::Stable => ring(Colour::INK),
        MarkKind::StableWithin => polygon(4, 1.35 * MARK_RADIUS, 0.0, Colour::INK),
        MarkKind::Degenerate | MarkKind::SaddleNode => {
            polygon(4, 1.35 * MARK_RADIUS, 0.0, Colour::INK);
            let corners = [0.0, 0.25, 0.5, 0.75].map(|turn| on_circle(1.35 * MARK_RADIUS - 1.0, turn));
            pen.fill(&corners[..if kind == MarkKind::SaddleNode { 3 } else { 4 }], Colour::PAPER);
        }
        MarkKind::CuspPoint => {
            polygon(3, 1.5 * MARK_RADIUS, 0.0, Colour::INK);
            polygon(3, 1.5 * MARK_RADIUS - 1.4, 0.0, Colour::PAPER);
        }
        MarkKind::Unstable => ring(Colour::PAPER),
        MarkKind::Shared => ring(Colour(170, 170, 170)),
        MarkKind::Undetermined | MarkKind::Center => {
            ring(Colour::PAPER);
            pen.disc(at, 0.8, Colour::INK);
        }
        MarkKind::Saddle => {
            ring(Colour::PAPER);
            for turn in [0.125, 0.375] {
                pen.line(
                    &[turn, turn + 0.5].map(|turn| on_circle(MARK_RADIUS - 0.5, turn)),
                    solid(Colour::INK, 0.7),
                );
            }
        }
        // The side that attracts is filled.
        MarkKind::StableBelow | MarkKind::StableAbove => {
            ring(Colour::PAPER);
            let start = if kind == MarkKind::StableAbove { 0.0 } else { 0.5 };
            pen.fill(
                &(0..=12)
                    .map(|k| on_circle(MARK_RADIUS - 0.3, start + f64::from(k) / 24.0))
                    .collect::<Vec<_>>(),
                Colour::INK,
            );
        }
        MarkKind::Start => polygon(4, MARK_RADIUS, 0.125, Colour::PURPLE),
    }
}
