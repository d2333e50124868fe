//! The regions between the curves of a plane, and what lives in them.

use crate::dynamics::effort::Budget;
use crate::dynamics::plane::{Attractors, CurveKind, Plane, Survey};
use crate::dynamics::{cycles, equilibria};
use crate::numerics::faces::faces;
use crate::numerics::polyline::{Point, signed_area};
use crate::results::{Figure, Region, Role, markup};
use crate::source::Result;
use crate::warning::Doubt;

/// Between the parts of an inventory.
const SEPARATOR: &str = "; ";

/// The orbits of a map and the subharmonics of a forcing are named up to this period, as far as their curves are followed.
const LONGEST_NAMED: usize = 4;

/// The share of the plane below which a region is a sliver.
const SLIVER: f64 = 0.01;

/// What holds at one point of a region.
pub(super) struct Label {
    exact: String,
    /// The same with all motion other than rest as one, which is true of a region with chaos and its windows.
    rough: String,
    needs_rough: bool,
}

impl From<String> for Label {
    fn from(exact: String) -> Self {
        Self { rough: exact.clone(), exact, needs_rough: false }
    }
}

/// The description that all of these places share, if they do.
fn common_label(
    places: &[Point],
    describe: &mut dyn FnMut(Point) -> Result<Option<Label>>,
) -> Result<Option<String>> {
    let mut labels = Vec::<Label>::new();
    for &place in places {
        match describe(place)? {
            Some(label) if labels.iter().all(|other| other.rough == label.rough) => labels.push(label),
            _ => return Ok(None),
        }
    }
    let is_rough = labels.iter().any(|label| label.needs_rough);
    let mut texts: Vec<_> =
        labels.into_iter().map(|label| if is_rough { label.rough } else { label.exact }).collect();
    texts.dedup();
    Ok(texts.pop().filter(|_| texts.is_empty()))
}

/// Adds the regions between the curves, each with what `describe` says of five points in it, which is None where it is not
/// sure. It is also asked at the `witnesses` with the fewest and the most stable cycles. A region's number is the place of its
/// description among those that are `known`.
pub(super) fn add_regions(
    figure: &mut Figure,
    witnesses: &[(Point, usize)],
    known: &mut Vec<String>,
    describe: &mut dyn FnMut(Point) -> Result<Option<Label>>,
) -> Result<()> {
    let window = figure.window();
    let borders = figure.curves.iter().filter(|curve| curve.role.is_a_bifurcation());
    let has_doublings = figure.curves.iter().any(|curve| curve.role == Role::PeriodDoubling);
    let points: Vec<_> = witnesses.iter().map(|(at, _)| window.to_unit(*at)).collect();
    for face in faces(&borders.map(|curve| window.in_unit(&curve.points)).collect::<Vec<_>>(), &points) {
        let mut places: Vec<_> =
            face.samples.iter().map(|&point| figure.rounded(window.place(point))).collect();
        // Doublings cut a plane into many slivers, which would use up the work limit.
        if has_doublings && signed_area(&face.outline).abs() < SLIVER {
            places.truncate(2);
        }
        let held = || face.held.iter().map(|&index| witnesses[index]);
        let [fewest, most] = [held().min_by_key(|own| own.1), held().max_by_key(|own| own.1)];
        places.extend(most.filter(|most| most.1 > 0).map(|own| own.0));
        places.extend(fewest.zip(most).filter(|(fewest, most)| fewest.1 < most.1).map(|(own, _)| own.0));
        let Some(description) = &common_label(&places, describe)? else {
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

/// The names of these stable cycles.
fn cycle_names(survey: &Survey, laps: &[(usize, Vec<usize>)]) -> Vec<String> {
    let name = |run: &[(usize, Vec<usize>)]| {
        let [one, many] = match (run[0].0, survey.system.is_map) {
            (period, true) => ["orbit", "orbits"].map(|noun| format!("stable {noun} of period {period}")),
            _ if survey.forcing.is_none() => ["stable cycle", "stable cycles"].map(String::from),
            (1, _) => ["stable periodic solution", "stable periodic solutions"].map(String::from),
            (order, _) => {
                ["subharmonic", "subharmonics"].map(|noun| format!("stable {noun} of order {order}"))
            }
        };
        let (name, absent) = (counted(run.len(), [&one, &many])?, &run[0].1);
        let names: Vec<_> = absent.iter().map(|&i| survey.system.variables[i].name()).collect();
        Some(if absent.is_empty() {
            name
        } else {
            format!("{name} with {}", markup::maths(names.join(" = ") + " = 0"))
        })
    };
    laps.chunk_by(|a, b| a == b).filter_map(name).collect()
}

/// The attractors in the box, then its unstable cycles, then the number of its equilibria. Unstable cycles are looked for
/// only in the plane.
pub(super) fn inventory(
    survey: &Survey,
    plane: &Plane,
    at: Point,
    with_cycles: bool,
    budget: &mut Budget,
) -> Option<Label> {
    (!budget.is_spent()).then_some(())?;
    let (system, ranges) = (survey.at(at), &survey.ranges[..survey.ranges.len() - 2]);
    let is_forced = survey.forcing.is_some();
    let all =
        if is_forced { Default::default() } else { equilibria::find_with_effort(&system, ranges, 0.05) };
    let has_cycles = with_cycles && system.independent().len() == 2 && !system.is_map && !is_forced;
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
    let Attractors { laps, wanders } = match with_cycles && survey.can_have(CurveKind::CycleBranchPoint) {
        true => plane.attractors_at(survey, at, &all.found, budget),
        false => Attractors { laps: vec![(1, Vec::new()); stable], wanders: false },
    };
    let (words, total) = match system.is_map {
        true => {
            (["stable fixed point", "stable fixed points"], ["one fixed point in all", "fixed points in all"])
        }
        false => {
            (["stable equilibrium", "stable equilibria"], ["one equilibrium in all", "equilibria in all"])
        }
    };
    let none = match () {
        () if has_cycles || ranges.len() == 1 && !system.is_map && !is_forced => "no attractor in the box",
        () if with_cycles => "no attractor found",
        () if system.is_map => "no stable fixed point",
        () => "no stable equilibrium",
    };
    let text = |moving: Vec<String>| {
        let attractors = edges.iter().cloned().chain(counted(interior, words)).chain(moving);
        let no_rest = if is_forced {
            ""
        } else if system.is_map {
            "no fixed point"
        } else {
            "no equilibrium"
        };
        let parts = [
            attractors.reduce(|a, b| format!("{a}, {b}")).unwrap_or(none.into()),
            counted(stabilities.len() - stable, ["unstable cycle", "unstable cycles"]).unwrap_or_default(),
            counted(all.found.len(), total).unwrap_or(no_rest.into()),
        ];
        parts.join(SEPARATOR)
    };
    let motion = (wanders || !laps.is_empty()).then(|| "cycles or irregular motion".to_owned());
    (all.gap.is_none() && !census.is_incomplete).then(|| Label {
        exact: text(cycle_names(survey, &laps)),
        rough: text(motion.into_iter().collect()),
        needs_rough: wanders || laps.iter().any(|own| own.0 > LONGEST_NAMED),
    })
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
