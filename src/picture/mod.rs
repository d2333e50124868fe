//! The results of analyses as figure data: what to show, but not how it looks.
//!
//! Knows nothing of studies or of drawing.

mod compartments;
mod contours;
mod diagram;
mod global;
mod orbit_diagram;
mod phase_line;
mod plane;
mod portrait;
mod surface;

use crate::dynamics::equilibria::{Equilibria, Equilibrium, Kind};
use crate::expr::Symbol;
use crate::numerics::Number;
use crate::numerics::polyline::Point;
use crate::results::{Axis, Figure, Mark, MarkKind, Quantity, Stability, markup};
use crate::warning::Doubt;
pub(crate) use compartments::scheme;
pub(crate) use contours::{add_area, add_contours, levels};
pub(crate) use diagram::{DiagramView, diagram};
pub(crate) use global::{add_basins, disc};
pub(crate) use orbit_diagram::orbit_diagram;
pub(crate) use phase_line::add_phase_line;
pub(crate) use plane::{add_regions, inventory, plane};
pub(crate) use portrait::{Layer, portrait, restrict};
pub(crate) use surface::surface;

pub(crate) fn axis(name: Symbol, range: &[Number; 2]) -> Axis {
    Axis::new(markup::maths(name), [range[0].value, range[1].value])
}

pub(crate) fn mark(equilibrium: &Equilibrium, at: Point) -> Mark {
    let kind = match (equilibrium.kind, equilibrium.stable) {
        (Kind::SemiStable { from_below: true }, _) => MarkKind::StableBelow,
        (Kind::SemiStable { from_below: false }, _) => MarkKind::StableAbove,
        (Kind::SaddleNode, _) => MarkKind::SaddleNode,
        (Kind::Cusp, _) => MarkKind::CuspPoint,
        (Kind::Degenerate, _) => MarkKind::Degenerate,
        (Kind::Saddle | Kind::SaddleFocus | Kind::DegenerateSaddle, _) => MarkKind::Saddle,
        (Kind::Center, _) => MarkKind::Center,
        (_, Some(true)) => MarkKind::Stable,
        (_, Some(false)) => MarkKind::Unstable,
        (_, None) => MarkKind::Undetermined,
    };
    Mark {
        error: equilibrium.state.iter().map(|x| Quantity::from(x).error).fold(0.0, f64::max),
        ..Mark::new(kind, at)
    }
}

/// For an equilibrium that the picture shows only at these angles from it.
fn mark_within(equilibrium: &Equilibrium, at: Point, angles: [f64; 2]) -> Mark {
    let mark = mark(equilibrium, at);
    if mark.kind != MarkKind::Stable && equilibrium.is_stable_within(angles) {
        Mark { kind: MarkKind::StableWithin, ..mark }
    } else {
        mark
    }
}

pub(crate) fn stability(stable: Option<bool>) -> Stability {
    stable.map_or(
        Stability::Undetermined,
        |stable| if stable { Stability::Stable } else { Stability::Unstable },
    )
}

/// Specks around the multiple equilibria that were found are too small to see, and get no warning.
pub(crate) fn warn_if_incomplete(figure: &mut Figure, all: &Equilibria) {
    if all.gap.is_some() {
        figure.warn(Doubt::UnresolvedEquilibria);
    }
}
