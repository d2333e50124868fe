//! The regions between the curves of a plane, and what lives in them.

use crate::dynamics::plane::Survey;
use crate::dynamics::{cycles, equilibria};
use crate::numerics::faces::faces;
use crate::numerics::polyline::Point;
use crate::results::{Figure, Region, Role, markup};
use crate::source::Result;
use crate::warning::Doubt;

/// Between the parts of an inventory.
const SEPARATOR: &str = "; ";

/// Adds the regions between the curves, each with what `describe` says of five points in it, which is None where it is not
/// sure. A region's number is the place of its description among those that are `known`.
pub(super) fn add_regions(
    figure: &mut Figure,
    known: &mut Vec<String>,
    describe: &mut dyn FnMut(Point) -> Result<Option<String>>,
) -> Result<()> {
    let window = figure.window();
    let borders = figure.curves.iter().filter(|curve| {
        matches!(curve.role, Role::Fold | Role::BranchPoint | Role::Hopf | Role::CycleFold | Role::Homoclinic)
    });
    for face in faces(&borders.map(|curve| window.in_unit(&curve.points)).collect::<Vec<_>>()) {
        let places: Vec<_> = face.samples.iter().map(|&point| figure.rounded(window.place(point))).collect();
        let mut answers: Vec<_> = places.iter().map(|&place| describe(place)).collect::<Result<_>>()?;
        answers.dedup();
        let [Some(description)] = &answers[..] else {
            figure.warn(Doubt::UnevenRegion);
            continue;
        };
        known.extend((!known.contains(description)).then(|| description.clone()));
        figure.regions.push(Region {
            number: 1 + known.iter().take_while(|other| *other != description).count(),
            description: description.clone(),
            at: places[0],
            outline: face.outline.iter().map(|&point| figure.rounded(window.place(point))).collect(),
        });
    }
    Ok(())
}

fn counted(count: usize, [one, many]: [&str; 2]) -> Option<String> {
    (count > 0).then(|| if count == 1 { one.to_owned() } else { format!("{count} {many}") })
}

/// The attractors in the box, then its unstable cycles, then the number of its equilibria. Cycles are looked for only in the plane.
pub(super) fn inventory(survey: &Survey, at: Point, with_cycles: bool) -> Option<String> {
    let (system, ranges) = (survey.at(at), &survey.ranges[..survey.ranges.len() - 2]);
    let (all, has_cycles) = (
        equilibria::find_with_effort(&system, ranges, 0.05),
        with_cycles && ranges.len() == 2 && !system.is_map,
    );
    let census = if has_cycles {
        cycles::census(&system, ranges, &all, survey.hint.as_deref())
    } else {
        cycles::Census::default()
    };
    let (mut interior, mut edges) = (0, Vec::new());
    for equilibrium in &all.found {
        let is_stable = match equilibrium.shape {
            Some(Ok(_)) => {
                equilibrium.is_stable_within(equilibria::inward_angles(equilibrium.place(), &survey.bounds()))
            }
            _ => equilibrium.stable?,
        };
        // On the edge of the box, a zero means that a population is absent.
        let is_absent = |&i: &usize| ranges[i][0].value == 0.0 && equilibrium.state[i].bounds.contains(0.0);
        let absent: Vec<_> =
            (0..ranges.len()).filter(is_absent).map(|i| system.variables[i].name()).collect();
        match absent.len() {
            _ if !is_stable => {}
            0 => interior += 1,
            count if count == ranges.len() => edges.push("stable origin".to_owned()),
            _ => edges.push(format!("stable state with {}", markup::maths(absent.join(" = ") + " = 0"))),
        }
    }
    let stabilities: Vec<_> =
        census.found.iter().map(|cycle| cycle.summary.stable()).collect::<Option<_>>()?;
    let stable = stabilities.iter().filter(|&&is_stable| is_stable).count();
    let attractors = edges
        .into_iter()
        .chain(counted(interior, ["stable equilibrium", "stable equilibria"]))
        .chain(counted(stable, ["stable cycle", "stable cycles"]));
    let none = if has_cycles || ranges.len() == 1 && !system.is_map {
        "no attractor in the box"
    } else {
        "no stable equilibrium"
    };
    let parts = [
        attractors.reduce(|a, b| format!("{a}, {b}")).unwrap_or(none.into()),
        counted(stabilities.len() - stable, ["unstable cycle", "unstable cycles"]).unwrap_or_default(),
        counted(all.found.len(), ["one equilibrium in all", "equilibria in all"])
            .unwrap_or("no equilibrium".into()),
    ];
    (all.gap.is_none() && !census.is_incomplete).then(|| parts.join(SEPARATOR))
}

/// The attractors of an inventory, and of its other parts those that it takes to tell it from the `others`.
pub(super) fn shorten(inventory: &str, others: &[String]) -> String {
    let own: Vec<_> = inventory.split(SEPARATOR).collect();
    let tells = |k: usize| {
        others
            .iter()
            .map(|other| other.split(SEPARATOR).collect::<Vec<_>>())
            .any(|other| other[..k] == own[..k] && other[k] != own[k])
    };
    (0..own.len())
        .filter(|&k| (k == 0 || tells(k)) && !own[k].is_empty())
        .map(|k| own[k])
        .collect::<Vec<_>>()
        .join(SEPARATOR)
}
