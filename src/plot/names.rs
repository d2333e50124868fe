//! What a legend calls curves and marks.

use crate::results::{Curve, Figure, Form, MarkKind, Role, Stability};

/// A curve's own label, without the name that its frame's axis has already.
pub(super) fn label<'a>(curve: &'a Curve, frame: &Figure) -> Option<&'a str> {
    let label = curve.label.as_deref()?;
    match frame.y.as_ref().and_then(|axis| label.strip_prefix(&axis.label).filter(|_| !axis.label.is_empty()))
    {
        Some("") => None,
        rest => rest.and_then(|rest| rest.strip_prefix(", ")).or(Some(label)),
    }
}

/// What the legend calls a curve that has no label of its own.
pub(super) fn of_curve(curve: &Curve) -> Option<String> {
    let what = match curve.role {
        Role::Graph
        | Role::Trajectory
        | Role::Field
        | Role::Contour
        | Role::Guide
        | Role::Boundary
        | Role::Iterates
        | Role::Cut
        | Role::Line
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
        Role::BranchPoint => of_mark(MarkKind::BranchPoint, curve.form),
        Role::CycleFold => mark_name(MarkKind::CycleFold),
        Role::Homoclinic => mark_name(MarkKind::Homoclinic),
        Role::Heteroclinic => mark_name(MarkKind::Heteroclinic),
        Role::CycleBranchPoint => mark_name(MarkKind::CycleBranchPoint),
        Role::PeriodDoubling | Role::Torus => {
            let name =
                mark_name(if curve.role == Role::Torus { MarkKind::Torus } else { MarkKind::PeriodDoubling });
            return Some(match curve.stability {
                Some(Stability::Unstable) => format!("subcritical {name}"),
                Some(Stability::Stable) => format!("supercritical {name}"),
                _ => format!("{name}, criticality open"),
            });
        }
        Role::NeutralSaddle => "neutral saddle",
        Role::Periodic => "periodic solution",
        Role::Nullcline => return curve.label.clone(),
        Role::Cycles if curve.doublings > 0 => "doubled cycle",
        Role::Cycles | Role::Cycle => "cycle",
        Role::Jump => "jump",
        Role::Infinity => "infinity",
        Role::StableManifold => "stable manifold",
        Role::UnstableManifold => "unstable manifold",
        Role::Data => curve.label.as_deref().unwrap_or("data"),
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

pub(super) fn of_mark(kind: MarkKind, form: Option<Form>) -> &'static str {
    match (kind, form) {
        (MarkKind::Stable, Some(Form::Node)) => "stable node",
        (MarkKind::Stable, Some(Form::Focus)) => "stable focus",
        (MarkKind::Stable, Some(Form::WeakFocus)) => "stable weak focus",
        (MarkKind::Unstable, Some(Form::Node)) => "unstable node",
        (MarkKind::Unstable, Some(Form::Focus)) => "unstable focus",
        (MarkKind::Unstable, Some(Form::WeakFocus)) => "unstable weak focus",
        (_, Some(Form::Transcritical)) => "transcritical",
        (_, Some(Form::Pitchfork)) => "pitchfork",
        (MarkKind::Saddle, Some(_)) => "saddle-focus",
        _ => mark_name(kind),
    }
}

fn mark_name(kind: MarkKind) -> &'static str {
    match kind {
        MarkKind::Stable => "stable",
        MarkKind::Unstable => "unstable",
        MarkKind::Saddle => "saddle",
        MarkKind::StableBelow => "stable from left",
        MarkKind::StableAbove => "stable from right",
        MarkKind::StableWithin => "degenerate attractor",
        MarkKind::SaddleNode => "saddle-node",
        MarkKind::CuspPoint => "cusp point",
        MarkKind::Degenerate => "degenerate",
        MarkKind::Undetermined => "stability open",
        MarkKind::Shared => "stability varies",
        MarkKind::Start => "initial condition",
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
        MarkKind::Homoclinic => "homoclinic",
        MarkKind::Heteroclinic => "heteroclinic",
        MarkKind::Snic => "saddle-node on a cycle",
        MarkKind::Cusp => "cusp",
        MarkKind::Point | MarkKind::Sample => "point",
        MarkKind::BogdanovTakens => "Bogdanov–Takens",
        MarkKind::GeneralizedHopf => "generalized Hopf",
        MarkKind::ZeroHopf => "zero-Hopf",
        MarkKind::DoubleHopf => "double Hopf",
        MarkKind::SaddleNodeLoop => "saddle-node loop",
        MarkKind::CycleCusp => "cusp of cycles",
        MarkKind::StrongResonance => "strong resonance",
        MarkKind::GeneralizedPeriodDoubling => "generalized period doubling",
        MarkKind::FoldFlip => "fold-flip",
        MarkKind::Chenciner => "Chenciner",
        MarkKind::TorusInteraction => "torus with another bifurcation",
    }
}
