//! A plane of two parameters, with its curves of bifurcations and the regions between them.

use super::{axis, stability};
use crate::dynamics::plane::{self, CurveKind, Kind, Plane, Survey, parameters_of};
use crate::dynamics::{cycles, equilibria};
use crate::numerics::faces::faces;
use crate::numerics::polyline::Point;
use crate::results::{Curve, Figure, FigureKind, Mark, MarkKind, Quantity, Region, Role};
use crate::source::Result;
use crate::warning::Doubt;

pub(super) fn style(curve: &plane::Curve) -> Curve {
    let role = match curve.kind {
        CurveKind::Fold => Role::Fold,
        CurveKind::BranchPoint => Role::BranchPoint,
        CurveKind::Hopf => Role::Hopf,
        CurveKind::NeutralSaddle => Role::NeutralSaddle,
        CurveKind::CycleFold => Role::CycleFold,
        CurveKind::Homoclinic => Role::Homoclinic,
    };
    Curve { stability: (role == Role::Hopf).then(|| stability(curve.is_supercritical)), ..Curve::new(role) }
}

/// With the customary abbreviation.
pub(super) fn mark(point: &plane::Point) -> Mark {
    let (kind, label) = match point.kind {
        Kind::Cusp => (MarkKind::Cusp, "CP"),
        Kind::BogdanovTakens => (MarkKind::BogdanovTakens, "BT"),
        Kind::GeneralizedHopf => (MarkKind::GeneralizedHopf, "GH"),
        Kind::ZeroHopf => (MarkKind::ZeroHopf, "ZH"),
        Kind::DoubleHopf => (MarkKind::DoubleHopf, "HH"),
        Kind::SaddleNodeLoop => (MarkKind::SaddleNodeLoop, "SNL"),
    };
    let [x, y] = parameters_of(&point.place).each_ref().map(Quantity::from);
    Mark { error: x.error.max(y.error), label: Some(label.into()), ..Mark::new(kind, [x.value, y.value]) }
}

/// `view` is the part of the plane to show, if not all of it.
pub(crate) fn plane(survey: &Survey, plane: &Plane, kind: FigureKind, view: Option<[[f64; 2]; 2]>) -> Figure {
    let ranges = parameters_of(&survey.ranges);
    let [mut x, mut y] = [0, 1].map(|i| axis(survey.parameters[i], &ranges[i]));
    [x.range, y.range] = view.unwrap_or([x.range, y.range]);
    let mut figure = Figure::new(kind, x, Some(y));
    let mut curves: Vec<_> = plane.curves.iter().collect();
    // Patterned curves go on top, where they leave the solid ones visible.
    curves.sort_by_key(|curve| (curve.kind != CurveKind::Fold, curve.kind != CurveKind::Hopf));
    for curve in curves {
        figure.add_uncovered_line(
            &style(curve),
            &curve.places.iter().map(|place| parameters_of(place)).collect::<Vec<_>>(),
        );
    }
    figure.marks = plane.points.iter().map(mark).filter(|mark| figure.window().contains(mark.at)).collect();
    plane.warnings.iter().for_each(|warning| figure.warn(warning.clone()));
    figure
}

/// Adds the regions between the curves, each with what `describe` says of five points in it. Like
/// regions share a number, also with those that are `known`. `describe` gives None where it is not sure.
pub(crate) fn add_regions(
    figure: &mut Figure,
    known: &[Region],
    mut describe: impl FnMut(Point) -> Result<Option<String>>,
) -> Result<()> {
    let window = figure.window();
    let borders = figure.curves.iter().filter(|curve| curve.role != Role::NeutralSaddle);
    let lines: Vec<_> =
        borders.map(|curve| curve.points.iter().map(|&point| window.to_unit(point)).collect()).collect();
    for face in faces(&lines) {
        let places: Vec<_> = face.samples.iter().map(|&point| figure.rounded(window.place(point))).collect();
        let mut answers: Vec<_> = places.iter().map(|&place| describe(place)).collect::<Result<_>>()?;
        answers.dedup();
        let [Some(description)] = &answers[..] else {
            figure.warn(Doubt::UnevenRegion);
            continue;
        };
        let all = || known.iter().chain(&figure.regions);
        let next = 1 + all().map(|region| region.number).max().unwrap_or(0);
        let number =
            all().find(|region| region.description == *description).map_or(next, |region| region.number);
        figure.regions.push(Region {
            number,
            description: description.clone(),
            at: places[0],
            outline: face.outline.iter().map(|&point| figure.rounded(window.place(point))).collect(),
        });
    }
    Ok(())
}

/// The equilibria in the box, and in the plane its cycles if they are wanted.
pub(crate) fn inventory(survey: &Survey, at: Point, with_cycles: bool) -> Option<String> {
    let (system, ranges) = (survey.at(at), &survey.ranges[..survey.ranges.len() - 2]);
    let all = equilibria::find_with_effort(&system, ranges, 0.05);
    let census = match with_cycles && ranges.len() == 2 {
        true => cycles::census(&system, ranges, &all, survey.hint.as_deref()),
        false => cycles::Census::default(),
    };
    let tally = |stable: Vec<Option<bool>>, [one, many]: [&str; 2]| {
        let stable: Vec<_> = stable.into_iter().collect::<Option<_>>()?;
        Some(match (stable.len(), stable.iter().filter(|&&stable| stable).count()) {
            (0, _) => format!("no {one}"),
            (1, 0) => format!("unstable {one}"),
            (1, _) => format!("stable {one}"),
            (count, 0) => format!("{count} unstable {many}"),
            (count, stable) => format!("{stable} of {count} {many} stable"),
        })
    };
    let is_stable = |e: &equilibria::Equilibrium| match e.shape {
        Some(Ok(_)) => Some(e.is_stable_within(equilibria::inward_angles(e.place(), &survey.bounds()))),
        _ => e.stable,
    };
    let mut text = tally(all.found.iter().map(is_stable).collect(), ["equilibrium", "equilibria"])?;
    if !census.found.is_empty() {
        text += &format!(
            ", {}",
            tally(census.found.iter().map(|cycle| cycle.summary.stable()).collect(), ["cycle", "cycles"])?
        );
    }
    (all.gap.is_none() && !census.is_incomplete).then_some(text)
}
