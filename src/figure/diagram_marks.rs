//! Which bifurcations of a diagram are marked, and how.

use super::diagram_heights::period_at;
use crate::dynamics::diagram::{self, Family, Kind};
use crate::numerics::polyline::{Point, distance};
use crate::results::{Figure, Form, Mark, MarkKind};

/// Marks of cycles that are closer than this, in units of the axes, would cover each other.
const ROOM: f64 = 0.035;
/// So many marks of one kind of cycles' bifurcation are labelled. The legend explains the others.
const MOST_LABELS: usize = 3;

fn mark_kind(point: &diagram::Point) -> MarkKind {
    match point.kind {
        Kind::Fold => MarkKind::Fold,
        Kind::BranchPoint => MarkKind::BranchPoint,
        Kind::Hopf => match point.hopf.as_ref().and_then(|hopf| hopf.is_supercritical()) {
            Some(true) => MarkKind::SupercriticalHopf,
            Some(false) => MarkKind::SubcriticalHopf,
            None => MarkKind::Hopf,
        },
        Kind::CycleFold => MarkKind::CycleFold,
        Kind::CycleBranchPoint => MarkKind::CycleBranchPoint,
        Kind::PeriodDoubling => MarkKind::PeriodDoubling,
        Kind::Torus => MarkKind::Torus,
        Kind::Homoclinic if point.heteroclinic => MarkKind::Heteroclinic,
        Kind::Homoclinic => MarkKind::Homoclinic,
        Kind::Snic => MarkKind::Snic,
    }
}

pub(super) fn form(branching: Option<diagram::Branching>) -> Option<Form> {
    match branching? {
        diagram::Branching::Transcritical => Some(Form::Transcritical),
        diagram::Branching::Pitchfork => Some(Form::Pitchfork),
        diagram::Branching::Degenerate => None,
    }
}

/// The customary abbreviation.
fn abbreviation(point: &diagram::Point) -> &'static str {
    match point.kind {
        // A boundary equilibrium bifurcation.
        Kind::Fold if !point.is_smooth => "BEB",
        Kind::Fold => "LP",
        Kind::BranchPoint => match form(point.branching) {
            Some(Form::Transcritical) => "TC",
            Some(_) => "PF",
            None => "BP",
        },
        Kind::Hopf => "H",
        Kind::CycleFold => "LPC",
        Kind::CycleBranchPoint => "BPC",
        Kind::PeriodDoubling => "PD",
        Kind::Torus => "NS",
        Kind::Homoclinic if point.heteroclinic => "Het",
        Kind::Homoclinic => "Hom",
        Kind::Snic => "SNIC",
    }
}

pub(super) fn mark(family: &Family, point: &diagram::Point, at: Point, error: f64) -> Mark {
    let (label, period) =
        (Some(abbreviation(point).to_owned()), period_at(point).filter(|_| !family.system.is_map));
    Mark { error, label, period, form: form(point.branching), ..Mark::new(mark_kind(point), at) }
}

/// Adds these marks. Unless `all` are wanted, those of cycles give way where they would bury the picture: on doubled
/// branches only the attractor's next two doublings are marked, and of a cluster only the first of each kind.
pub(super) fn add_marks(figure: &mut Figure, marks: Vec<(&diagram::Point, Mark)>, all: bool) {
    let (window, mut order) = (figure.window(), Vec::from_iter(0..marks.len()));
    let period = |point: &diagram::Point| period_at(point).map_or(0, f64::to_bits);
    order.sort_by_key(|&k| {
        (marks[k].0.doublings, !marks[k].0.bounds_an_attractor(), period(marks[k].0), marks[k].0.kind)
    });
    let mut kept = Vec::<(usize, Mark)>::new();
    for (k, (point, mark)) in order.into_iter().map(|k| (k, &marks[k])) {
        let may_crowd = !all && point.cycle.is_some() && point.kind != Kind::Snic;
        let alike = || kept.iter().filter(|(_, other)| other.kind == mark.kind);
        // A narrow window's doubling would sit on the fold that opens it.
        let covers = |(_, other): &(usize, Mark)| {
            let gap = distance(window.to_unit(other.at), window.to_unit(mark.at));
            let is_a_window = [other.kind, mark.kind] == [MarkKind::CycleFold, MarkKind::PeriodDoubling];
            (other.kind == mark.kind && gap < ROOM) || (is_a_window && gap < 0.5 * ROOM)
        };
        let is_covered = kept.iter().any(covers);
        let is_minor = point.doublings > 0
            && !(point.doublings <= 2 && point.kind == Kind::PeriodDoubling && point.bounds_an_attractor());
        let is_planar = point
            .cycle
            .as_ref()
            .and_then(|own| own.orbit.as_deref())
            .is_some_and(|(_, orbit)| orbit.is_planar());
        if is_planar || !may_crowd || !(is_covered || is_minor) {
            let label =
                mark.label.clone().filter(|_| is_planar || !may_crowd || alike().count() < MOST_LABELS);
            kept.push((k, Mark { label, ..mark.clone() }));
        }
    }
    kept.sort_by_key(|(k, _)| *k);
    figure.marks.extend(kept.into_iter().map(|(_, mark)| mark));
}
