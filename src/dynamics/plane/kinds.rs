//! The kinds of curves and points in a plane of two parameters, with their names.

use crate::dynamics::diagram;
use crate::warning::Subject;

/// Those from `CycleCusp` on are points of cycles, or of a map's orbits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Cusp,
    BogdanovTakens,
    GeneralizedHopf,
    ZeroHopf,
    DoubleHopf,
    /// Where a curve of saddle loops joins a curve of folds, and goes on as a SNIC.
    SaddleNodeLoop,
    CycleCusp,
    /// The strong resonances 1:1 to 1:4.
    Resonance1,
    Resonance2,
    Resonance3,
    Resonance4,
    GeneralizedPeriodDoubling,
    FoldFlip,
    Chenciner,
    FoldTorus,
    FlipTorus,
    DoubleTorus,
}

impl Kind {
    pub const ALL: [Self; 17] = {
        use Kind::*;
        [
            Cusp,
            BogdanovTakens,
            GeneralizedHopf,
            ZeroHopf,
            DoubleHopf,
            SaddleNodeLoop,
            CycleCusp,
            Resonance1,
            Resonance2,
            Resonance3,
            Resonance4,
            GeneralizedPeriodDoubling,
            FoldFlip,
            Chenciner,
            FoldTorus,
            FlipTorus,
            DoubleTorus,
        ]
    };

    pub fn name(self) -> &'static str {
        match self {
            Self::Cusp => "cusp",
            Self::BogdanovTakens => "bogdanov-takens",
            Self::GeneralizedHopf => "generalized-hopf",
            Self::ZeroHopf => "zero-hopf",
            Self::DoubleHopf => "double-hopf",
            Self::SaddleNodeLoop => "saddle-node-loop",
            Self::CycleCusp => "cycle-cusp",
            Self::Resonance1 => "resonance-1-1",
            Self::Resonance2 => "resonance-1-2",
            Self::Resonance3 => "resonance-1-3",
            Self::Resonance4 => "resonance-1-4",
            Self::GeneralizedPeriodDoubling => "generalized-period-doubling",
            Self::FoldFlip => "fold-flip",
            Self::Chenciner => "chenciner",
            Self::FoldTorus => "fold-torus",
            Self::FlipTorus => "flip-torus",
            Self::DoubleTorus => "double-torus",
        }
    }

    pub fn is_of_cycles(self) -> bool {
        self >= Self::CycleCusp
    }

    /// The kinds of curve of the same cycles that meet here.
    pub(super) fn curves_through(self) -> &'static [CurveKind] {
        use CurveKind::{CycleFold, PeriodDoubling, Torus};
        match self {
            Self::CycleCusp => &[CycleFold],
            Self::Resonance1 | Self::FoldTorus => &[CycleFold, Torus],
            Self::Resonance2 | Self::FlipTorus => &[PeriodDoubling, Torus],
            Self::Resonance3 | Self::Resonance4 | Self::Chenciner | Self::DoubleTorus => &[Torus],
            Self::GeneralizedPeriodDoubling => &[PeriodDoubling],
            Self::FoldFlip => &[CycleFold, PeriodDoubling],
            _ => &[],
        }
    }

    /// The kinds of curve that must be whole for all points of this kind to be found.
    pub fn sources(self) -> &'static [CurveKind] {
        match self {
            Self::Cusp => CurveKind::Fold.sources(),
            Self::GeneralizedHopf | Self::DoubleHopf => CurveKind::Hopf.sources(),
            Self::BogdanovTakens | Self::ZeroHopf => {
                &[CurveKind::Fold, CurveKind::BranchPoint, CurveKind::Hopf, CurveKind::NeutralSaddle]
            }
            Self::SaddleNodeLoop => CurveKind::Homoclinic.sources(),
            _ => self.curves_through(),
        }
    }
}

/// Those from `CycleFold` on are curves of whole orbits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CurveKind {
    Fold,
    BranchPoint,
    Hopf,
    /// The continuation of a Hopf curve, and no bifurcation.
    NeutralSaddle,
    CycleFold,
    Homoclinic,
    PeriodDoubling,
    Torus,
    CycleBranchPoint,
}

impl CurveKind {
    pub const ALL: [Self; 9] = {
        use CurveKind::*;
        [
            Fold,
            BranchPoint,
            Hopf,
            NeutralSaddle,
            CycleFold,
            Homoclinic,
            PeriodDoubling,
            Torus,
            CycleBranchPoint,
        ]
    };

    pub fn name(self) -> &'static str {
        self.subject().phrase()
    }

    pub(super) fn subject(self) -> Subject {
        match self {
            Self::Fold => Subject::Fold,
            Self::BranchPoint => Subject::BranchPoint,
            Self::Hopf => Subject::Hopf,
            Self::NeutralSaddle => Subject::NeutralSaddle,
            Self::CycleFold => Subject::CycleFold,
            Self::Homoclinic => Subject::Homoclinic,
            Self::PeriodDoubling => Subject::PeriodDoubling,
            Self::Torus => Subject::Torus,
            Self::CycleBranchPoint => Subject::CycleBranchPoint,
        }
    }

    /// The curve of orbits on which such a point of a diagram lies.
    pub(super) fn through(kind: diagram::Kind) -> Option<Self> {
        Some(match kind {
            diagram::Kind::CycleFold => Self::CycleFold,
            diagram::Kind::CycleBranchPoint => Self::CycleBranchPoint,
            diagram::Kind::PeriodDoubling => Self::PeriodDoubling,
            diagram::Kind::Torus => Self::Torus,
            diagram::Kind::Homoclinic => Self::Homoclinic,
            _ => return None,
        })
    }

    /// Whether such a curve is cut where its criticality changes.
    pub fn has_criticality(self) -> bool {
        matches!(self, Self::Hopf | Self::PeriodDoubling | Self::Torus)
    }

    /// The kinds of curve that must be whole for all of this kind to be found.
    pub fn sources(self) -> &'static [Self] {
        match self {
            Self::Fold => &[Self::Fold],
            Self::BranchPoint => &[Self::BranchPoint],
            Self::Hopf | Self::NeutralSaddle => &[Self::Hopf, Self::NeutralSaddle],
            Self::CycleFold => &[Self::Hopf, Self::NeutralSaddle, Self::CycleFold],
            Self::Homoclinic => &[Self::Fold, Self::Hopf, Self::NeutralSaddle, Self::Homoclinic],
            Self::PeriodDoubling => &[Self::PeriodDoubling],
            Self::Torus => &[Self::Torus],
            Self::CycleBranchPoint => &[Self::CycleBranchPoint],
        }
    }
}

/// Why a curve goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    At(Kind),
    /// For a reason that ends branches in one parameter too.
    Like(diagram::End),
    /// It ends or changes its kind at a point that is none of the known ones.
    Degenerate,
    /// It goes on as another curve of the list.
    Joined,
}

impl End {
    pub fn name(self) -> &'static str {
        match self {
            Self::At(kind) => kind.name(),
            Self::Like(end) => end.name(),
            Self::Degenerate => "degenerate",
            Self::Joined => "joined",
        }
    }
}
