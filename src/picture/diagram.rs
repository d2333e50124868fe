//! A bifurcation diagram, for one variable against the parameter.

use super::{axis, stability};
use crate::dynamics::diagram::{Diagram, Family, Kind, Point, Sample};
use crate::results::{Arrow, Axis, Curve, Figure, FigureKind, Mark, MarkKind, Quantity, Role, Stability};
use crate::warning::Doubt;

#[derive(Clone, Copy, Default)]
pub(crate) struct DiagramView {
    /// The index of the variable to show.
    pub variable: usize,
    /// In place of that variable's range.
    pub range: Option<[f64; 2]>,
    pub logarithmic: bool,
    /// Shows where the state goes when its stable equilibrium vanishes in a fold.
    pub jumps: bool,
}

fn mark_kind(point: &Point) -> MarkKind {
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

/// The customary abbreviation.
fn abbreviation(point: &Point) -> &'static str {
    match point.kind {
        // A boundary equilibrium bifurcation.
        Kind::Fold if !point.is_smooth => "BEB",
        Kind::Fold => "LP",
        Kind::BranchPoint => "BP",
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

impl DiagramView {
    /// The variable over the values that it takes, since a box is often far wider than they are, and
    /// cycles can reach beyond it.
    pub fn fitted(family: &Family, diagram: &Diagram, variable: usize) -> Self {
        let heights = |sample: &Sample| match &sample.cycle {
            Some(cycle) => [cycle.least[variable].value, cycle.greatest[variable].value],
            None => [sample.state[variable]; 2],
        };
        let all = diagram.branches.iter().flat_map(|branch| &branch.samples).flat_map(heights);
        let (low, high) =
            all.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), y| (low.min(y), high.max(y)));
        let [bottom, top] = family.ranges[variable].each_ref().map(|end| end.value);
        let (margin, reach) = (0.07 * (high - low), 2.0 * (top - bottom));
        let is_spread = high - low > 1e-10 * low.abs().max(high.abs()) + 1e-14 * (top - bottom);
        let fits_well =
            low >= bottom - 1e-9 * reach && high <= top + 1e-9 * reach && high - low > 0.6 * (top - bottom);
        let range = [(low - margin).max(bottom - reach), (high + margin).min(top + reach)];
        Self { variable, range: (is_spread && !fits_well).then_some(range), ..Self::default() }
    }
}

pub(crate) fn diagram(family: &Family, diagram: &Diagram, view: DiagramView) -> Figure {
    let (i, n) = (view.variable, family.system.variables.len());
    let height = |y: f64| if view.logarithmic { libm::log10(y).max(-1e4) } else { y };
    let mut vertical = axis(family.system.variables[i], &family.ranges[i]);
    vertical = Axis {
        range: view.range.unwrap_or(vertical.range).map(height),
        logarithmic: view.logarithmic,
        ..vertical
    };
    let mut figure = Figure::new(
        FigureKind::BifurcationDiagram,
        axis(family.parameter, &family.ranges[n]),
        Some(vertical),
    );
    let mut lines = Vec::new();
    for branch in &diagram.branches {
        for (stable, samples) in branch.stretches() {
            let line = |value: &dyn Fn(&Sample) -> f64| {
                samples.iter().map(|sample| [sample.parameter, height(value(sample))]).collect::<Vec<_>>()
            };
            let style = |role| Curve { stability: Some(stability(stable)), ..Curve::new(role) };
            if branch.of_cycles {
                let extreme = |sample: &Sample, is_top| {
                    sample
                        .cycle
                        .as_ref()
                        .map_or(f64::NAN, |c| if is_top { c.greatest[i].value } else { c.least[i].value })
                };
                lines.extend(
                    [true, false]
                        .map(|is_top| (style(Role::Cycles), line(&|sample| extreme(sample, is_top)))),
                );
            } else {
                lines.push((style(Role::Equilibria), line(&|sample| sample.state[i])));
            }
        }
    }
    // Where branches overlap in this projection, the stable one must show.
    lines.sort_by_key(|(style, _)| (style.role == Role::Equilibria, style.stability));
    for (style, line) in &lines {
        if style.stability == Some(Stability::Stable) {
            figure.add_line(style, line)
        } else {
            figure.add_uncovered_line(style, line)
        }
    }
    for point in &diagram.points {
        let is_snic = |other: &Point| other.kind == Kind::Snic && other.place() == point.place();
        let value = point
            .cycle
            .as_ref()
            .filter(|_| point.kind < Kind::Homoclinic)
            .map_or(&point.state[i], |cycle| &cycle.greatest[i]);
        let at = [point.parameter.value, height(value.value)];
        // The late doublings of a map's cascade would bury each other.
        let is_buried =
            point.cycle.as_ref().is_some_and(|cycle| family.system.is_map && cycle.period.value > 4.0);
        if figure.window().contains(at)
            && !is_buried
            && !(point.kind == Kind::Fold && diagram.points.iter().any(is_snic))
        {
            let error = Quantity::from(&point.parameter)
                .error
                .max(Quantity::from(value).error / if view.logarithmic { value.value } else { 1.0 });
            figure.marks.push(Mark {
                error,
                label: Some(abbreviation(point).to_owned()),
                ..Mark::new(mark_kind(point), at)
            });
        }
        if let Some(target) = view.jumps.then(|| family.jump_from(point)).flatten() {
            let line = [at, [at[0], height(target[i])]];
            figure.add_line(&Curve::new(Role::Jump), &line);
            let middle = figure.rounded([at[0], at[1].midpoint(line[1][1])]);
            figure.arrows.push(Arrow {
                at: middle,
                direction: [0.0, (line[1][1] - at[1]).signum()],
                role: Some(Role::Jump),
            });
        }
    }
    // A curve that stops in mid-air would pass for a branch that ends.
    for (sample, hidden) in family.exits(diagram).into_iter().filter(|&(_, index)| index != i) {
        if figure.window().contains([sample.parameter, height(sample.state[i])]) {
            figure.warn(
                Doubt::BranchLeaves
                    .at(family.place(sample.parameter))
                    .naming(family.system.variables[hidden]),
            );
        }
    }
    diagram.warnings.iter().for_each(|warning| figure.warn(warning.clone()));
    figure
}
