//! The marks. Each kind has a shape of its own, which needs no colour: round or black for equilibria, and red for bifurcations.

use std::f64::consts::TAU;

use super::pen::{Pen, solid};
use super::style::Look;
use crate::numerics::polyline::{Point, between};
use crate::results::{Colour, Form, Mark, MarkKind};

pub(super) const RADIUS: f64 = 2.7;
/// Of the line around a hollow mark.
const RIM: f64 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outline {
    Circle,
    /// Within a second circle.
    Ringed,
    Dot,
    /// With its corners, and the turn from the top to the first of them.
    Polygon(u8, f64),
    Star(u8),
    Cross,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fill {
    Solid,
    Hollow,
    Grey,
    Dotted,
    /// Solid, with a hole.
    Pierced,
    Crossed,
    Barred,
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Glyph(Outline, Fill, pub Colour);

fn shape(kind: MarkKind, form: Option<Form>) -> (Outline, Fill) {
    use Fill::{Barred, Crossed, Dotted, Grey, Hollow, Left, Pierced, Right, Solid};
    let round =
        if matches!(form, Some(Form::Focus | Form::WeakFocus)) { Outline::Ringed } else { Outline::Circle };
    let [up, down, pentagon] =
        [(3, 0.0), (3, 0.5), (5, 0.0)].map(|(corners, turn)| Outline::Polygon(corners, turn));
    let (diamond, square) = (Outline::Polygon(4, 0.0), Outline::Polygon(4, 0.125));
    match kind {
        MarkKind::Stable => (round, Solid),
        MarkKind::Unstable => (round, Hollow),
        MarkKind::Saddle => (round, Crossed),
        // The side that attracts is filled.
        MarkKind::StableBelow => (round, Left),
        MarkKind::StableAbove => (round, Right),
        MarkKind::Center => (round, Dotted),
        MarkKind::Undetermined => (round, Barred),
        MarkKind::Shared => (round, Grey),
        MarkKind::StableWithin => (diamond, Pierced),
        MarkKind::SaddleNode => (diamond, Left),
        MarkKind::Degenerate => (diamond, Crossed),
        MarkKind::CuspPoint => (up, Hollow),
        MarkKind::Start => (Outline::Star(4), Solid),
        MarkKind::Point => (Outline::Dot, Solid),
        MarkKind::Sample => (Outline::Cross, Solid),
        MarkKind::Fold => (diamond, Solid),
        MarkKind::BranchPoint if form == Some(Form::Pitchfork) => (diamond, Barred),
        MarkKind::BranchPoint => (diamond, Hollow),
        MarkKind::SupercriticalHopf => (square, Solid),
        MarkKind::SubcriticalHopf => (square, Hollow),
        MarkKind::Hopf => (square, Left),
        MarkKind::GeneralizedHopf => (square, Dotted),
        MarkKind::DoubleHopf => (square, Crossed),
        MarkKind::ZeroHopf => (square, Barred),
        MarkKind::CycleFold => (up, Solid),
        MarkKind::CycleBranchPoint => (diamond, Dotted),
        MarkKind::PeriodDoubling => (down, Solid),
        MarkKind::Torus => (down, Hollow),
        MarkKind::Homoclinic => (Outline::Star(6), Solid),
        MarkKind::Heteroclinic => (pentagon, Crossed),
        MarkKind::Snic => (pentagon, Solid),
        MarkKind::SaddleNodeLoop => (pentagon, Hollow),
        MarkKind::CycleCusp => (up, Dotted),
        MarkKind::StrongResonance => (Outline::Polygon(6, 0.0), Solid),
        MarkKind::GeneralizedPeriodDoubling => (down, Dotted),
        MarkKind::FoldFlip => (Outline::Polygon(6, 0.0), Hollow),
        MarkKind::Chenciner => (pentagon, Dotted),
        MarkKind::TorusInteraction => (Outline::Polygon(6, 0.0), Crossed),
        MarkKind::Cusp => (up, Pierced),
        MarkKind::BogdanovTakens => (Outline::Star(5), Solid),
    }
}

impl Glyph {
    pub fn of(mark: &Mark, look: Look) -> Self {
        let usual = match mark.kind {
            MarkKind::Start => look.series(mark.series),
            kind if (MarkKind::Fold..=MarkKind::TorusInteraction).contains(&kind) => Colour::VERMILION,
            _ => Colour::INK,
        };
        let (outline, fill) = shape(mark.kind, mark.form);
        Self(
            outline,
            fill,
            look.ink(mark.colour.or(look.style.of(|| mark.selectors()).colour).unwrap_or(usual)),
        )
    }

    pub fn draw(self, pen: &Pen, at: Point) {
        let Self(outline, fill, colour) = self;
        let on_circle = |radius: f64, turn: f64| {
            [at[0] + radius * libm::sin(TAU * turn), at[1] - radius * libm::cos(TAU * turn)]
        };
        let corners = |count: u8, turn: f64, radius: &dyn Fn(u8) -> f64| {
            (0..count)
                .map(|k| on_circle(radius(k), turn + f64::from(k) / f64::from(count)))
                .collect::<Vec<_>>()
        };
        let cross = |radius: f64, turns: &[f64], width: f64| {
            turns.iter().for_each(|turn| {
                pen.line(&[*turn, turn + 0.5].map(|turn| on_circle(radius, turn)), solid(colour, width))
            });
        };
        // The outer edge, and the radius of the largest circle within it.
        let (edge, inner) = match outline {
            Outline::Cross => return cross(RADIUS + 0.3, &[0.125, 0.375], 1.0),
            Outline::Dot => return pen.disc(at, 1.6, colour),
            Outline::Circle => (corners(28, 0.0, &|_| RADIUS), RADIUS),
            Outline::Ringed => {
                pen.disc(at, RADIUS + 0.55, colour);
                pen.disc(at, RADIUS, Colour::PAPER);
                (corners(24, 0.0, &|_| RADIUS - 0.75), RADIUS - 0.75)
            }
            Outline::Polygon(count, turn) => {
                let radius = RADIUS * if count == 3 { 1.5 } else { 1.3 };
                (corners(count, turn, &|_| radius), radius * libm::cos(TAU / f64::from(2 * count)))
            }
            Outline::Star(count) => {
                (corners(2 * count, 0.0, &|k| RADIUS * if k % 2 == 0 { 1.65 } else { 0.68 }), RADIUS)
            }
        };
        pen.fill(&edge, colour);
        let within: Vec<_> = edge.iter().map(|&corner| between(at, corner, 1.0 - RIM / inner)).collect();
        match fill {
            Fill::Solid => {}
            Fill::Pierced => pen.disc(at, 0.9, Colour::PAPER),
            Fill::Grey => pen.fill(&within, Colour(170, 170, 170)),
            Fill::Left | Fill::Right => {
                let half = if fill == Fill::Left { [at[0], at[0] + 9.0] } else { [at[0] - 9.0, at[0]] };
                pen.fill(
                    &crate::numerics::polyline::Window([half, [at[1] - 9.0, at[1] + 9.0]])
                        .clip_polygon(&within),
                    Colour::PAPER,
                );
            }
            _ => pen.fill(&within, Colour::PAPER),
        }
        match fill {
            Fill::Dotted => pen.disc(at, 0.8, colour),
            Fill::Crossed => cross(inner - 0.5, &[0.125, 0.375], 0.65),
            Fill::Barred => cross(inner - 0.5, &[0.25], 0.65),
            _ => {}
        }
    }
}

/// A measured point, as strokes through it. Each series has other ones.
pub(super) fn draw_datum(pen: &Pen, at: Point, series: usize, stroke: super::pen::Stroke) {
    let turns: &[f64] = [&[0.0, 0.25][..], &[0.125, 0.375], &[0.0, 1.0 / 6.0, 1.0 / 3.0], &[]][series % 4];
    for (sine, cosine) in turns.iter().map(|turn| libm::sincos(TAU * turn)) {
        pen.line(
            &[1.9, -1.9].map(|radius| [at[0] + radius * sine, at[1] + radius * cosine]),
            solid(stroke.colour, stroke.width),
        );
    }
    turns.is_empty().then(|| pen.disc(at, 1.3, stroke.colour));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_kinds_of_point_share_a_shape() {
        let names = "stable unstable saddle stable-below stable-above stable-within saddle-node cusp-point degenerate undetermined shared start \
            center fold branch-point supercritical-hopf subcritical-hopf hopf cycle-fold cycle-branch-point period-doubling torus homoclinic \
            heteroclinic snic cusp bogdanov-takens generalized-hopf zero-hopf double-hopf saddle-node-loop cycle-cusp \
            strong-resonance generalized-period-doubling fold-flip chenciner torus-interaction point sample";
        let kinds: Vec<MarkKind> =
            names.split_whitespace().map(|name| serde_json::from_value(name.into()).unwrap()).collect();
        assert_eq!(kinds.len(), MarkKind::Sample as usize + 1);
        let foci = kinds[..3].iter().map(|&kind| shape(kind, Some(Form::Focus)));
        let shapes: Vec<_> = kinds.iter().map(|&kind| shape(kind, None)).chain(foci).collect();
        assert!((0..shapes.len()).all(|k| !shapes[..k].contains(&shapes[k])));
    }
}
