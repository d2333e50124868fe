//! What differs between stored and recomputed results.
//!
//! Numbers are compared within the tolerance of the recomputed value, and curves by their distance.
//! Wording is not compared.

use std::fmt;

use indexmap::IndexMap;
use serde::Serialize;

use super::{ClaimResult, Curve, Figure, Listing, Mark, Quantity, Role, StudyResults, name_of};
use crate::numerics::polyline::{self, Point};

/// Two thinned samplings of one curve lie this close, in units of the axes' lengths.
pub(crate) const CURVE_TOLERANCE: f64 = 3.0 * Figure::THINNING;

/// One thing that moved, appeared or disappeared.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The study's name.
    pub study: String,
    /// Such as `claim fold` or `figure 5`.
    pub item: String,
    /// What happened to it.
    pub change: String,
    /// By how much it moved: in its own units for a number, and as a share of the axes for a curve.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amount: Option<f64>,
}

impl Difference {
    pub(crate) fn new(study: &str, item: impl Into<String>, change: impl Into<String>) -> Self {
        Self { study: study.into(), item: item.into(), change: change.into(), amount: None }
    }

    pub(crate) const NEW: &str = "is missing from the stored data";
    pub(crate) const LEFT_OVER: &str = "is left over in the stored data";
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}: {}", self.study, self.item, self.change)
    }
}

/// Collects the differences of one item.
struct Log<'a> {
    study: &'a str,
    item: String,
    found: &'a mut Vec<Difference>,
}

impl Log<'_> {
    fn note(&mut self, change: String, amount: Option<f64>) {
        self.found.push(Difference { amount, ..Difference::new(self.study, &self.item, change) });
    }

    fn same<T: Serialize + PartialEq>(&mut self, what: &str, old: &T, new: &T) {
        if old != new {
            self.note(format!("{what} was {} and is now {}", name_of(old), name_of(new)), None);
        }
    }

    fn quantity(&mut self, what: &str, old: Option<Quantity>, new: Option<Quantity>) {
        let Some((old, new)) = old.zip(new) else {
            return self.same(what, &old.map(|q| q.value), &new.map(|q| q.value));
        };
        let (moved, tolerance) = ((new.value - old.value).abs(), new.tolerance());
        if moved > tolerance {
            let (from, to) = (name_of(&old.value), name_of(&new.value));
            self.note(
                format!("{what} moved by {moved:.2e} from {from} to {to} (tolerance {tolerance:.1e})"),
                Some(moved),
            );
        }
    }

    fn quantities(&mut self, what: &str, old: &IndexMap<String, Quantity>, new: &IndexMap<String, Quantity>) {
        for name in new.keys().chain(old.keys().filter(|name| !new.contains_key(*name))) {
            self.quantity(&format!("{what} {name}"), old.get(name).copied(), new.get(name).copied());
        }
    }

    /// Pairs each new element with the nearest old one of its class, closest pairs first.
    fn matched<T>(
        &mut self,
        old: &[T],
        new: &[T],
        class: impl Fn(&T) -> String,
        apart: impl Fn(&T, &T) -> (f64, f64),
    ) {
        let (mut old, mut new): (Vec<_>, Vec<_>) = (old.iter().collect(), new.iter().collect());
        let within = |a: &T, b: &T| {
            class(a) == class(b) && matches!(apart(a, b), (distance, tolerance) if distance <= tolerance)
        };
        new.retain(|new| {
            old.iter().position(|old| within(old, new)).map(|index| old.remove(index)).is_none()
        });
        for new in new {
            let alike = old.iter().enumerate().filter(|(_, old)| class(old) == class(new));
            match alike.map(|(index, old)| (apart(old, new), index)).min_by(|a, b| a.0.0.total_cmp(&b.0.0)) {
                Some(((distance, tolerance), index)) => {
                    old.remove(index);
                    let change = format!(
                        "{} moved by {distance:.2e} of the axes (tolerance {tolerance:.1e})",
                        class(new)
                    );
                    self.note(change, Some(distance));
                }
                None => self.note(format!("{} {}", class(new), Difference::NEW), None),
            }
        }
        old.into_iter().for_each(|old| self.note(format!("{} {}", class(old), Difference::LEFT_OVER), None));
    }
}

/// Compares the models and claims of a study.
pub(crate) fn compare_studies(
    study: &str,
    old: &StudyResults,
    new: &StudyResults,
    found: &mut Vec<Difference>,
) {
    compare_items(study, "model", &old.models, &new.models, found, |log, old, new| {
        log.same("the equations", &old.equations, &new.equations);
        log.same("the change of variables", &old.change, &new.change);
        log.quantities("parameter", &old.parameters, &new.parameters);
    });
    compare_items(study, "claim", &old.claims, &new.claims, found, |log, old: &ClaimResult, new| {
        log.same("the verdict", &old.verdict, &new.verdict);
        log.same("the evidence", &old.evidence, &new.evidence);
        log.same("the printed number", &old.printed, &new.printed);
        log.quantity("the value", old.quantity(), new.quantity());
        log.quantities("the value of", &old.shown().collect(), &new.shown().collect());
        log.same(
            "the words in the table",
            &old.table.as_ref().map(Listing::words),
            &new.table.as_ref().map(Listing::words),
        );
    });
}

fn compare_items<T>(
    study: &str,
    kind: &str,
    old: &IndexMap<String, T>,
    new: &IndexMap<String, T>,
    found: &mut Vec<Difference>,
    compare: impl Fn(&mut Log, &T, &T),
) {
    for id in new.keys().chain(old.keys().filter(|id| !new.contains_key(*id))) {
        let mut log = Log { study, item: format!("{kind} {id}"), found };
        match (old.get(id), new.get(id)) {
            (Some(old), Some(new)) => compare(&mut log, old, new),
            (None, _) => log.note(Difference::NEW.into(), None),
            (_, None) => log.note(Difference::LEFT_OVER.into(), None),
        }
    }
}

pub(crate) fn compare_figures(
    study: &str,
    id: &str,
    old: &Figure,
    new: &Figure,
    found: &mut Vec<Difference>,
) {
    let mut log = Log { study, item: format!("figure {id}"), found };
    log.same("the format", &old.format, &new.format);
    log.same("the kind", &old.kind, &new.kind);
    log.same("the third axis", &old.z.as_ref().map(|z| z.range), &new.z.as_ref().map(|z| z.range));
    log.same("the number of attractors", &old.attractors, &new.attractors);
    log.same("the compartments", &old.schemes, &new.schemes);
    log.same("the number of warnings", &old.warnings.len(), &new.warnings.len());
    let settings = |figure: &Figure| {
        let values = figure.parameters.iter().flat_map(|setting| {
            let name = |i: usize| {
                if i == 0 { setting.name.clone() } else { format!("{} ({})", setting.name, i + 1) }
            };
            setting.values.iter().enumerate().map(move |(i, value)| (name(i), *value))
        });
        values.collect()
    };
    log.quantities("parameter", &settings(old), &settings(new));
    let window = new.window();
    for (axis, (old, new)) in ["x", "y"].into_iter().zip(old.window().0.into_iter().zip(window.0)) {
        let end = |value: f64| Some(Quantity { value, error: 1e-9 * (new[1] - new[0]) });
        log.quantity(&format!("the start of the {axis} axis"), end(old[0]), end(new[0]));
        log.quantity(&format!("the end of the {axis} axis"), end(old[1]), end(new[1]));
    }
    let apart = |a: Point, b: Point| polyline::distance(window.to_unit(a), window.to_unit(b));
    let depth = new.z.as_ref().map_or([0.0, 1.0], |z| z.range);
    let shorter_side = window.0.iter().map(|[low, high]| high - low).fold(f64::INFINITY, f64::min);
    let mark_tolerance = |mark: &Mark| 1e-9 + 8.0 * mark.error / shorter_side;
    log.matched(
        &old.marks,
        &new.marks,
        |mark| format!("a mark ({})", name_of(&mark.kind)),
        |a, b| {
            // The error of a mark is that of its parameters, and a cusp's height is known less well.
            let lift = (a.height.unwrap_or(0.0) - b.height.unwrap_or(0.0)).abs() / (depth[1] - depth[0]);
            (apart(a.at, b.at).max(if lift > CURVE_TOLERANCE { lift } else { 0.0 }), mark_tolerance(b))
        },
    );
    log.same("the levels", &old.levels, &new.levels);
    let loops = |figure: &Figure| {
        figure
            .areas
            .iter()
            .flat_map(|area| area.loops.iter().map(|points| (area.series, points.clone())))
            .collect::<Vec<_>>()
    };
    log.matched(
        &loops(old),
        &loops(new),
        |(series, _)| format!("an area (series {series})"),
        |a, b| (window.distance(&a.1, &b.1), CURVE_TOLERANCE),
    );
    // An outline follows a raster, and may shift by a cell.
    log.matched(
        &old.regions,
        &new.regions,
        |region| format!("a region ({})", region.description),
        |a, b| (window.distance(&a.outline, &b.outline), 0.01),
    );
    // An arrow on a curve may lie anywhere along it, so those are compared by the way their curves run.
    let free_arrows = |figure: &Figure| {
        figure
            .arrows
            .iter()
            .filter(|arrow| matches!(arrow.role, None | Some(Role::Field)))
            .cloned()
            .collect::<Vec<_>>()
    };
    log.matched(
        &free_arrows(old),
        &free_arrows(new),
        |_| "an arrow".into(),
        |a, b| {
            let [from, to] =
                [a, b].map(|arrow| window.to_unit([0, 1].map(|i| window.0[i][0] + arrow.direction[i])));
            let turn = libm::atan2(from[0] * to[1] - from[1] * to[0], from[0] * to[0] + from[1] * to[1]);
            (apart(a.at, b.at) + 0.1 * turn.abs(), CURVE_TOLERANCE)
        },
    );
    log.matched(&old.curves, &new.curves, curve_class, |a, b| match a.role {
        Role::Data | Role::Iterates | Role::Visits if a.points.len() != b.points.len() => (1.0, 0.0),
        Role::Data | Role::Iterates | Role::Visits => {
            (a.points.iter().zip(&b.points).map(|(a, b)| apart(*a, *b)).fold(0.0, f64::max), 1e-9)
        }
        Role::Trajectory | Role::StableManifold | Role::UnstableManifold | Role::Cycle | Role::Infinity
            if window.runs_against(&a.points, &b.points) =>
        {
            (1.0, 0.0)
        }
        _ => {
            let side = |curve: &Curve| {
                curve.points.iter().zip(&curve.heights).map(|(point, &z)| [point[0], z]).collect::<Vec<_>>()
            };
            let from_side = new
                .z
                .as_ref()
                .map_or(0.0, |_| polyline::Window([window.0[0], depth]).distance(&side(a), &side(b)));
            (window.distance(&a.points, &b.points).max(from_side), CURVE_TOLERANCE)
        }
    });
}

fn curve_class(curve: &Curve) -> String {
    let stability = curve.stability.map(|stability| format!(", {}", name_of(&stability))).unwrap_or_default();
    format!("a curve ({}{stability}, series {})", name_of(&curve.role), curve.series)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::{Axis, FigureKind, Stability};

    fn parabola(samples: u32, lift: f64) -> Figure {
        let axis = || Axis::new(String::new(), [0.0, 2.0]);
        let mut figure = Figure::new(FigureKind::FunctionGraph, axis(), Some(axis()));
        let points: Vec<_> =
            (0..=samples).map(|i| f64::from(i) / f64::from(samples)).map(|x| [x, x * x + lift]).collect();
        figure.add_line(&Curve::new(Role::Graph), &points);
        figure
    }

    fn differences(old: &Figure, new: &Figure) -> Vec<Difference> {
        let mut found = Vec::new();
        compare_figures("study", "id", old, new, &mut found);
        found
    }

    #[test]
    fn resampling_is_not_drift_but_a_shift_is() {
        assert_ne!(parabola(500, 0.0).curves, parabola(733, 0.0).curves);
        assert!(differences(&parabola(500, 0.0), &parabola(733, 0.0)).is_empty());
        let moved = differences(&parabola(500, 0.0), &parabola(733, 0.002));
        assert!(matches!(&moved[..], [one] if (one.amount.unwrap() - 0.001).abs() < 1e-4), "{moved:?}");
    }

    #[test]
    fn stability_and_lost_pieces_are_drift() {
        let (old, mut unstable, mut short) = (parabola(500, 0.0), parabola(500, 0.0), parabola(500, 0.0));
        unstable.curves[0].stability = Some(Stability::Unstable);
        short.curves[0].points.pop();
        assert_eq!([differences(&old, &unstable).len(), differences(&old, &short).len()], [2, 1]);
    }
}
