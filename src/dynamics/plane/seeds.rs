//! Points on every curve of folds, branch points and Hopf points: from the surfaces of equilibria where these can be
//! written down, and otherwise from diagrams along lines of the plane.

use super::{CurveKind, Survey};
use crate::dynamics::diagram::Kind;
use crate::expr::{Expr, determinant, jacobian_rows};
use crate::model::System;
use crate::numerics::continuation::{Passage, Solutions, Space};
use crate::numerics::scalar::spread;
use crate::numerics::zeros::factor_combinations;
use crate::warning::{Doubt, Warnings};

/// In each direction. The first and last run just inside the edges, where equations are often singular.
const LINES: usize = 8;

pub(super) struct Seed {
    pub kind: CurveKind,
    pub place: Vec<f64>,
    /// The index of the parameter along which it was found.
    pub varied: usize,
}

/// Vanishes where two eigenvalues sum to zero, on the surface of these factors. None if no pair can be complex.
fn hopf_condition(survey: &Survey, factors: &[Expr]) -> Option<Expr> {
    let (System { rates, variables, .. }, n) = (&survey.system, survey.dimension());
    let is_absent = |i: usize| factors[i] == variables[i].expr();
    // A population that is absent has a real eigenvalue of its own.
    let present: Vec<_> = (0..n).filter(|&i| !is_absent(i)).collect();
    // The product rule's other term vanishes on the surface, and would only widen the bounds.
    let entry = |i: usize, j: usize| match rates[i].divided_by(variables[i]) {
        Some(per_capita) => variables[i].expr().times(per_capita.derivative(variables[j])),
        None => rates[i].derivative(variables[j]),
    };
    let minor = |kept: &[usize]| {
        determinant(&kept.iter().map(|&i| kept.iter().map(|&j| entry(i, j)).collect()).collect::<Vec<_>>())
    };
    let trace: Expr = present.iter().map(|&i| entry(i, i)).sum();
    match present[..] {
        [_, _] => Some(trace),
        [i, j, k] => Some(trace.times(minor(&[i, j]) + minor(&[i, k]) + minor(&[j, k])) - minor(&present)),
        _ => None,
    }
}

/// Passages of all the curves, or None if that could not be made sure of.
pub(super) fn on_sheets(survey: &Survey) -> Option<Vec<(CurveKind, Passage)>> {
    const MOST_VARIABLES: usize = 3;
    let (system, unknowns, n) = (&survey.system, survey.unknowns(), survey.dimension());
    if n > MOST_VARIABLES {
        return None;
    }
    let systems = factor_combinations(&system.rates, &unknowns, &system.numbers, 256);
    let mut found = Vec::new();
    for factors in &systems {
        let space = Space {
            equations: factors,
            unknowns: &unknowns,
            numbers: &system.numbers,
            ranges: &survey.ranges,
        };
        let Solutions::Sheet(sheet) = space.solutions()? else { continue };
        let rows = jacobian_rows(factors, &system.variables);
        let mut conditions = vec![(CurveKind::Fold, determinant(&rows))];
        for others in &systems {
            // Of two surfaces that cross, a coordinate plane is the easier to search.
            if let [i] = (0..n).filter(|&i| others[i] != factors[i]).collect::<Vec<_>>()[..]
                && (others[i].as_symbol().is_none() || factors[i].as_symbol().is_some())
            {
                conditions.push((CurveKind::BranchPoint, others[i]));
            }
        }
        conditions.extend(hopf_condition(survey, factors).map(|condition| (CurveKind::Hopf, condition)));
        for (kind, condition) in conditions {
            found.extend(sheet.passages(condition)?.into_iter().map(|passage| (kind, passage)));
        }
    }
    found.sort_by_key(|(_, passage)| passage.is_at_a_face);
    Some(found)
}

pub(super) fn on_line(survey: &Survey, varied: usize, other: f64, warnings: &mut Warnings) -> Vec<Seed> {
    let diagram = survey.slice(varied, other).diagram(false);
    if let Some(warning) = diagram.doubt_about(Kind::Hopf) {
        warnings.add(Doubt::MissedCurves.at(survey.slice(1 - varied, 0.0).place(other)).because_of(warning));
    }
    let seed = |point: &crate::dynamics::diagram::Point| {
        let mut place = point.place();
        place.insert(survey.dimension() + 1 - varied, other);
        let kind = match point.kind {
            Kind::Fold => CurveKind::Fold,
            Kind::Hopf => CurveKind::Hopf,
            _ => CurveKind::BranchPoint,
        };
        Seed { kind, place, varied }
    };
    diagram.points.iter().map(seed).collect()
}

pub(super) fn on_grid(survey: &Survey, warnings: &mut Warnings) -> Vec<Seed> {
    let line = |(varied, k): (usize, usize)| {
        let [low, high] = survey.bounds()[survey.dimension() + 1 - varied];
        let share = (k as f64 + 0.1 * (spread(k, varied) - 0.5)) / (LINES - 1) as f64;
        let share = match k {
            0 => 0.001_37,
            _ if k == LINES - 1 => 0.998_71,
            _ => share,
        };
        on_line(survey, varied, low + share * (high - low), warnings)
    };
    [0, 1].into_iter().flat_map(|varied| (0..LINES).map(move |k| (varied, k))).flat_map(line).collect()
}

/// Places at which a curve that crosses no line of the grid might lie: where the condition for a fold or a
/// Hopf point turns in the plane, or leaves the box. Only small systems can be searched for those.
pub(super) fn suspects(survey: &Survey, warnings: &mut Warnings) -> Vec<(CurveKind, Vec<f64>)> {
    let (system, unknowns, n) = (&survey.system, survey.unknowns(), survey.dimension());
    let (mut found, mut is_complete) = (Vec::new(), n <= 2);
    for factors in
        if n <= 2 { factor_combinations(&system.rates, &unknowns, &system.numbers, 16) } else { Vec::new() }
    {
        let rows = jacobian_rows(&factors, &system.variables);
        let is_interior = !factors.iter().zip(&system.variables).any(|(factor, x)| *factor == x.expr());
        let conditions = [
            Some((CurveKind::Fold, determinant(&rows))),
            // The rest of the trace is a multiple of the factors, which vanish.
            (n == 2 && is_interior).then(|| (CurveKind::Hopf, system.trace())),
        ];
        for (kind, condition) in conditions.into_iter().flatten() {
            let equations = &[&factors[..], &[condition]].concat();
            let space =
                Space { equations, unknowns: &unknowns, numbers: &system.numbers, ranges: &survey.ranges };
            let (points, is_whole) = space.extremes();
            is_complete &= is_whole;
            found.extend(points.into_iter().map(|point| (kind, point)));
        }
    }
    warnings.extend((!is_complete).then_some(Doubt::SmallCurves));
    found
}
