//! The visual language: stable is solid or filled, unstable is dashed or hollow. Other patterns have dots in them.
//!
//! Colour only supports what shapes and labels say.

use super::pen::{Pen, Stroke, solid};
use crate::numerics::polyline::Point;
use crate::results::style::Pattern;
use crate::results::{Colour, Curve, Emphasis, Figure, Form, Role, Stability, Style};

const fn grey(level: u8) -> Colour {
    Colour(level, level, level)
}

pub(super) const AXIS: Stroke = solid(Colour::INK, 0.5);
pub(super) const GUIDE: Stroke = solid(Colour::GREY, 0.4);
pub(super) const GRID: Stroke = solid(grey(215), 0.3);
/// Straight and black, unlike any orbit.
pub(super) const LEADER: Stroke = solid(Colour::INK, 0.35);
pub(super) const PHASE_LINE: Stroke = solid(Colour::INK, 0.7);
pub(super) const CASING: Stroke = solid(Colour::PAPER, 1.9);
pub(super) const FRAME: Stroke = solid(Colour::INK, 0.6);
pub(super) const SHADE: Colour = grey(234);
pub(super) const BOX: Colour = Colour(226, 238, 247);

const SERIES: [Colour; 6] =
    [Colour::BLUE, Colour::VERMILION, Colour::GREEN, Colour::PURPLE, grey(70), Colour::BROWN];
/// In a portrait, where the first three of those mean cycles and nullclines.
const GIVEN: [Colour; 6] =
    [Colour::PURPLE, Colour::BROWN, Colour(70, 60, 170), Colour(200, 30, 30), Colour(0, 150, 170), grey(60)];
/// For regions and basins. The first four differ in grey too, and all are light enough to draw on.
const TINTS: [Colour; 8] = [
    Colour(255, 249, 226),
    Colour(210, 230, 246),
    Colour(240, 198, 208),
    Colour(156, 210, 180),
    Colour(250, 214, 150),
    Colour(186, 176, 224),
    grey(236),
    Colour(205, 200, 130),
];

const DASHED: &[f64] = &[3.5, 3.0];
const DOTTED: &[f64] = &[0.1, 2.2];
const DASH_DOTTED: &[f64] = &[5.0, 2.2, 0.1, 2.2];
const DASH_DOT_DOTTED: &[f64] = &[6.0, 2.2, 0.1, 2.2, 0.1, 2.2];
const LONG_DASH_DOTTED: &[f64] = &[10.5, 2.0, 0.1, 2.0];
const PATTERNS: [&[f64]; 6] =
    [&[], DASH_DOTTED, DOTTED, LONG_DASH_DOTTED, &[0.1, 1.9, 0.1, 4.5], DASH_DOT_DOTTED];

/// What the look of a curve depends on, beside the curve itself.
#[derive(Clone, Copy)]
pub(super) struct Look<'a> {
    pub style: &'a Style,
    /// Trajectories are only the background for everything else.
    pub has_backdrop: bool,
    /// Branches of equilibria are the many lines of a mesh.
    pub is_surface: bool,
    /// The curves' labels stand in the legend, so each series needs a pattern that shows in grey too.
    pub is_patterned: bool,
}

pub(super) fn blend(from: Colour, to: Colour, share: f64) -> Colour {
    let mix = |a: u8, b: u8| (f64::from(a) + share * (f64::from(b) - f64::from(a))) as u8;
    Colour(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

impl<'a> Look<'a> {
    pub fn of(figure: &Figure, style: &'a Style) -> Self {
        let has_periodic = figure.curves.iter().any(|curve| curve.role == Role::Periodic);
        Self {
            style,
            has_backdrop: figure.is_portrait() || has_periodic,
            is_surface: figure.z.is_some(),
            is_patterned: false,
        }
    }

    pub fn is_grey(self) -> bool {
        self.style.black_and_white == Some(true)
    }

    /// For a line or a mark.
    pub fn ink(self, colour @ Colour(r, g, b): Colour) -> Colour {
        if self.is_grey() && (r != g || g != b) { Colour::INK } else { colour }
    }

    /// For an area.
    pub fn wash(self, colour @ Colour(r, g, b): Colour) -> Colour {
        if self.is_grey() {
            grey((0.299 * f64::from(r) + 0.587 * f64::from(g) + 0.114 * f64::from(b)).round() as u8)
        } else {
            colour
        }
    }

    fn pick(self, index: usize, usual: &[Colour]) -> Colour {
        self.style.colours.get(index).copied().unwrap_or(usual[index % usual.len()])
    }

    pub fn series(self, index: usize) -> Colour {
        self.pick(index, if self.has_backdrop { &GIVEN } else { &SERIES })
    }

    /// Counted from 0. The user's colours are lightened, so that lines and letters show on them.
    pub fn tint(self, index: usize) -> Colour {
        let colour @ Colour(r, g, b) = self.pick(index, &TINTS);
        let is_dark = index < self.style.colours.len() && u32::from(r) + u32::from(g) + u32::from(b) < 480;
        self.wash(if is_dark { blend(colour, Colour::PAPER, 0.6) } else { colour })
    }

    /// That of a labelled area. On a contour map it must not pass for a band.
    pub fn area(self, figure: &Figure, series: usize) -> Colour {
        const UNLIKE_BANDS: [usize; 4] = [2, 4, 5, 6];
        if figure.levels.is_empty() {
            self.tint(series)
        } else {
            self.wash(TINTS[UNLIKE_BANDS[series % UNLIKE_BANDS.len()]])
        }
    }

    /// It may lie under a label if there is no other room.
    pub fn is_background(self, curve: &Curve) -> bool {
        curve.fade > 0
            || (self.has_backdrop && curve.role == Role::Trajectory && curve.emphasis != Emphasis::Given)
    }

    fn usual(self, curve: &Curve) -> Stroke {
        let of_series = self.series(curve.series);
        let patterned = |dashes, colour, width| Stroke { dashes, colour, width };
        match curve.role {
            Role::Graph | Role::Line => solid(of_series, 1.1),
            Role::Trajectory if self.has_backdrop => match curve.emphasis {
                Emphasis::Filling => solid(grey(172), 0.4),
                Emphasis::Leading => solid(grey(88), 0.65),
                Emphasis::Given => solid(of_series, 1.15),
            },
            Role::Trajectory => solid(of_series, 0.9),
            Role::Field => solid(grey(172), 0.35),
            // Doubled cycles are many, and must not bury the branch that they leave.
            Role::Cycles if curve.doublings > 0 && curve.stability == Some(Stability::Stable) => {
                solid(Colour::BLUE, 0.8)
            }
            Role::Cycles if curve.doublings > 0 => solid(blend(Colour::BLUE, Colour::PAPER, 0.45), 0.45),
            Role::Cycles | Role::Cycle | Role::Periodic | Role::Hopf => {
                solid(Colour::BLUE, if self.is_grey() { 2.0 } else { 1.5 })
            }
            Role::Jump => solid(Colour::VERMILION, 0.6),
            Role::StableManifold => solid(Colour::INK, 1.15),
            Role::UnstableManifold => patterned(&[3.0, 2.2], Colour::INK, 0.85),
            Role::Nullcline if curve.series == 0 => patterned(DASH_DOTTED, Colour::VERMILION, 0.75),
            Role::Nullcline => patterned(DOTTED, Colour::GREEN, 1.15),
            Role::Equilibria if self.is_surface => solid(Colour::BLUE, 0.55),
            Role::Equilibria if self.has_backdrop => solid(Colour::INK, 2.2),
            Role::Fold if self.is_surface => solid(Colour::VERMILION, 1.4),
            Role::Data if curve.label.is_some() => solid(of_series, 0.7),
            Role::Data => solid(Colour::INK, 0.6),
            Role::Equilibria | Role::Fold => solid(Colour::INK, 1.1),
            Role::Boundary => solid(Colour::INK, 0.5),
            Role::Infinity => solid(Colour::PURPLE, 1.3),
            Role::Contour => solid(Colour::INK, 0.35),
            Role::Guide => patterned(&[0.1, 1.6], grey(90), 0.65),
            Role::Cut => patterned(&[0.1, 1.6], Colour::INK, 0.7),
            Role::Iterates => solid(of_series, if self.is_grey() { 0.6 } else { 0.35 }),
            Role::Visits => solid(self.pick(0, &[Colour::INK]), 0.5),
            Role::BranchPoint if curve.form == Some(Form::Pitchfork) => {
                patterned(LONG_DASH_DOTTED, Colour::PURPLE, 1.7)
            }
            Role::BranchPoint => patterned(DASH_DOTTED, Colour::PURPLE, 1.1),
            Role::NeutralSaddle => patterned(DOTTED, Colour::GREY, 1.1),
            Role::CycleFold => patterned(DASH_DOT_DOTTED, Colour::GREEN, 1.1),
            Role::Heteroclinic => patterned(DASH_DOTTED, Colour::VERMILION, 1.6),
            // These two differ from each other and from Hopf curves in their widths too.
            Role::PeriodDoubling => solid(Colour::BROWN, 0.7),
            Role::Torus => solid(Colour::PURPLE, if self.is_grey() { 2.8 } else { 2.1 }),
            Role::CycleBranchPoint => patterned(DASH_DOT_DOTTED, Colour::PURPLE, 0.7),
            Role::Homoclinic => patterned(LONG_DASH_DOTTED, Colour::VERMILION, 1.1),
        }
    }

    pub fn stroke(self, curve: &Curve) -> Stroke {
        /// The share of its colour and of its width that a line has lost after each step of fading.
        const FADED: [f64; 4] = [0.0, 0.35, 0.6, 0.75];
        /// The same for the shades of an orbit diagram.
        const SHADES: [f64; 4] = [0.8, 0.63, 0.39, 0.0];
        let (usual, own) = (self.usual(curve), curve.style.or(self.style.of(|| curve.selectors())));
        let is_series = matches!(curve.role, Role::Graph | Role::Line | Role::Iterates)
            || (curve.role == Role::Trajectory && !self.is_background(curve));
        // One who has chosen colours or a legend expects the lines to stay as they are.
        let has_patterns = self.is_grey()
            || (self.is_patterned && self.style.legend.is_none() && self.style.colours.is_empty());
        let dashes = match (own.line, curve.stability) {
            (Some(Pattern::Solid), _) | (None, Some(Stability::Stable)) => &[],
            (Some(Pattern::Dashed), _) | (None, Some(Stability::Unstable)) => DASHED,
            (Some(Pattern::Dotted), _) | (None, Some(Stability::Undetermined)) => DOTTED,
            (Some(Pattern::DashDotted), _) | (None, Some(Stability::SemiStable)) => DASH_DOTTED,
            _ if is_series && has_patterns && curve.label.is_some() => {
                PATTERNS[curve.series % PATTERNS.len()]
            }
            _ => usual.dashes,
        };
        let (colour, width) =
            (self.ink(own.colour.unwrap_or(usual.colour)), own.width.unwrap_or(usual.width));
        match (curve.role, FADED[usize::from(curve.fade).min(3)]) {
            (Role::Visits, _) => solid(blend(colour, Colour::PAPER, SHADES[curve.series.min(3)]), width),
            (_, faded) => Stroke {
                colour: blend(colour, grey(235), faded),
                width: (width * (1.0 - faded)).max(width.min(0.4)),
                dashes: if curve.fade > 1 { &[] } else { dashes },
            },
        }
    }
}

/// The length of an arrowhead on a line of this stroke.
pub(super) fn arrow_length(stroke: Stroke) -> f64 {
    3.0 + 2.2 * stroke.width
}

pub(super) fn draw_field_arrow(pen: &Pen, stroke: Stroke, at: Point, heading: Point) {
    let along = |distance: f64| [0, 1].map(|i| at[i] + distance * heading[i]);
    pen.line(&[along(-2.8), along(1.5)], stroke);
    pen.arrowhead(along(1.7), heading, 2.6, stroke.colour);
}
