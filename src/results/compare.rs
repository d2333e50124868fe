//! What differs between stored and recomputed results.
//!
//! Numbers are compared within the tolerance of the recomputed value, and curves by their distance.
//! Wording is compared only on request.

use std::fmt;

use indexmap::IndexMap;
use serde::Serialize;

use super::{ClaimResult, Curve, Evidence, Figure, Listing, Mark, Quantity, Role, StudyResults, name_of};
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

    /// In the place of a study, for a file that belongs to none.
    pub(crate) const PROJECT: &str = "the project";
    pub(crate) const NEW: &str = "is missing from the stored data";
    pub(crate) const LEFT_OVER: &str = "is left over in the stored data";
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}: {}", self.study, self.item, self.change)
    }
}

/// How the stored data of one study are compared.
#[derive(Clone, Copy, Default)]
pub(crate) struct Comparison<'a> {
    pub study: &'a str,
    /// Another version stored them. What is only known better now is then no drift.
    pub is_other_version: bool,
    /// Captions, labels and the words of claims count too.
    pub with_wording: bool,
}

/// An estimate of an error may change by this factor with the last digits of what it comes from, and by the second
/// with the method.
const ERROR_DRIFT: f64 = 4.0;
const ERROR_DRIFT_BETWEEN_VERSIONS: f64 = 1e4;

/// Collects the differences of one item.
struct Log<'a> {
    how: Comparison<'a>,
    item: String,
    found: &'a mut Vec<Difference>,
}

impl Log<'_> {
    fn note(&mut self, change: String, amount: Option<f64>) {
        self.found.push(Difference { amount, ..Difference::new(self.how.study, &self.item, change) });
    }

    fn same<T: Serialize + PartialEq>(&mut self, what: &str, old: &T, new: &T) {
        if old != new {
            self.note(format!("{what} was {} and is now {}", name_of(old), name_of(new)), None);
        }
    }

    /// For texts that are too long to quote.
    fn unchanged<T: PartialEq>(&mut self, what: &str, old: T, new: T) {
        if old != new {
            self.note(format!("{what} changed"), None);
        }
    }

    fn wording<T: PartialEq>(&mut self, what: &str, old: T, new: T) {
        if self.how.with_wording && old != new {
            self.note(format!("{what} changed since the report was built"), None);
        }
    }

    /// For a number whose error is stored with it. The error of a proved number is exactly the same each time.
    fn measurement(&mut self, what: &str, old: Option<Quantity>, new: Option<Quantity>, is_proved: bool) {
        let known = self.found.len();
        let (factor, allowance) = match (self.how.is_other_version, old) {
            (true, Some(old)) => (ERROR_DRIFT_BETWEEN_VERSIONS, old.error / f64::from(Quantity::DRIFT)),
            _ => (if is_proved { 1.0 } else { ERROR_DRIFT }, 0.0),
        };
        self.quantity(what, old, new.map(|new| Quantity { error: new.error + allowance, ..new }));
        let Some((old, new)) = old.zip(new).filter(|_| self.found.len() == known) else { return };
        let rounding = if self.how.is_other_version { f64::EPSILON * new.value.abs() + 1e-280 } else { 0.0 };
        if old.error.max(new.error) > factor * (old.error.min(new.error) + rounding) {
            self.note(format!("the error of {what} was {:e} and is now {:e}", old.error, new.error), None);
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
            self.measurement(
                &format!("{what} {name}"),
                old.get(name).copied(),
                new.get(name).copied(),
                false,
            );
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
    how: Comparison,
    old: &StudyResults,
    new: &StudyResults,
    found: &mut Vec<Difference>,
) {
    let mut log = Log { how, item: "the study".into(), found };
    log.wording("its title or source has", (&old.title, &old.source), (&new.title, &new.source));
    compare_items(how, "model", &old.models, &new.models, found, |log, old, new| {
        log.same("the equations", &old.equations, &new.equations);
        log.same("the change of variables", &old.change, &new.change);
        log.quantities("parameter", &old.parameters, &new.parameters);
    });
    compare_items(how, "claim", &old.claims, &new.claims, found, compare_claims);
}

fn compare_claims(log: &mut Log, old: &ClaimResult, new: &ClaimResult) {
    log.same("the verdict", &old.verdict, &new.verdict);
    if !log.how.is_other_version || new.evidence > old.evidence || old.evidence == Evidence::Argued {
        log.same("the evidence", &old.evidence, &new.evidence);
    }
    log.same("the printed number", &old.printed, &new.printed);
    log.measurement("the value", old.quantity(), new.quantity(), new.evidence == Evidence::Proved);
    log.quantities("the value of", &old.shown().collect(), &new.shown().collect());
    log.same(
        "the words in the table",
        &old.table.as_ref().map(Listing::words),
        &new.table.as_ref().map(Listing::words),
    );
    let known = log.found.len();
    let formulas = |claim: &ClaimResult| {
        let corrected = claim.correction.as_ref().and_then(|correction| correction.formula.clone());
        let region = Some(claim.region.join(", ")).filter(|region| !region.is_empty());
        [claim.formula.clone(), corrected.filter(|_| old.verdict == new.verdict), region, claim.query.clone()]
    };
    let names = ["the formula", "the corrected formula", "the region", "the query"];
    for (what, (old, new)) in names.into_iter().zip(formulas(old).into_iter().zip(formulas(new))) {
        let tight =
            |text: &Option<String>| text.as_ref().map(|text| text.split_whitespace().collect::<String>());
        if tight(&old) != tight(&new) {
            log.same(what, &old, &new);
        }
    }
    log.same("the number of cases", &old.cases, &new.cases);
    // Without a digest, the stored parameters still show a change of `set`.
    for (name, value) in new.parameters.iter().filter(|_| old.conditions_hash.is_empty()) {
        log.measurement(
            &format!("parameter {name}"),
            old.parameters.get(name).or(Some(value)).copied(),
            Some(*value),
            false,
        );
    }
    if log.found.len() == known && !(log.how.is_other_version && old.conditions_hash.is_empty()) {
        log.unchanged(
            "its conditions, or the values and definitions in them, have",
            &old.conditions_hash,
            &new.conditions_hash,
        );
    }
    let words = |claim: &ClaimResult| {
        let argument = claim.remark.clone().filter(|_| claim.evidence == Evidence::Argued);
        let correction =
            claim.correction.as_ref().map(|correction| (correction.says.clone(), correction.slip));
        (claim.says.clone(), claim.place.clone(), correction, argument, claim.maybe_transcription)
    };
    log.wording("its words have", words(old), words(new));
}

fn compare_items<T>(
    how: Comparison,
    kind: &str,
    old: &IndexMap<String, T>,
    new: &IndexMap<String, T>,
    found: &mut Vec<Difference>,
    compare: impl Fn(&mut Log, &T, &T),
) {
    for id in new.keys().chain(old.keys().filter(|id| !new.contains_key(*id))) {
        let mut log = Log { how, item: format!("{kind} {id}"), found };
        match (old.get(id), new.get(id)) {
            (Some(old), Some(new)) => compare(&mut log, old, new),
            (None, _) => log.note(Difference::NEW.into(), None),
            (_, None) => log.note(Difference::LEFT_OVER.into(), None),
        }
    }
}

pub(crate) fn compare_figures(
    how: Comparison,
    id: &str,
    old: &Figure,
    new: &Figure,
    found: &mut Vec<Difference>,
) {
    let mut log = Log { how, item: format!("figure {id}"), found };
    log.same("the format", &old.format, &new.format);
    log.same("the kind", &old.kind, &new.kind);
    log.same("the third axis", &old.z.as_ref().map(|z| z.range), &new.z.as_ref().map(|z| z.range));
    log.same("the number of attractors", &old.attractors, &new.attractors);
    log.same("the compartments", &old.schemes, &new.schemes);
    // Version 0.1 stored texts alone, and did not merge those that differ in their places.
    if !old.problems.is_empty() || old.warnings.len() < new.warnings.len() || new.warnings.is_empty() {
        log.same("the number of warnings", &old.warnings.len(), &new.warnings.len());
    }
    if old.problems.len() == new.problems.len() {
        old.problems
            .iter()
            .zip(new.problems.iter())
            .for_each(|(old, new)| log.same("a warning", &old.kind, &new.kind));
    }
    log.wording(
        "its caption has",
        (&old.caption, &old.source_label, &old.credit),
        (&new.caption, &new.source_label, &new.credit),
    );
    log.wording("its labels have", labels(old), labels(new));
    let settings = |figure: &Figure| {
        let values = figure.parameters.iter().flat_map(|setting| {
            let name = |i: usize| {
                if i == 0 { setting.name.clone() } else { format!("{} ({})", setting.name, i + 1) }
            };
            setting.values.iter().enumerate().map(move |(i, value)| (name(i), *value))
        });
        values.collect()
    };
    let (before, mut now): (IndexMap<_, _>, IndexMap<_, _>) = (settings(old), settings(new));
    // Version 0.1 did not list the parameters that reach a figure through an analysis.
    now.retain(|name, _| !how.is_other_version || before.contains_key(name));
    log.quantities("parameter", &before, &now);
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
    let factor = if how.is_other_version { ERROR_DRIFT_BETWEEN_VERSIONS } else { ERROR_DRIFT };
    for (a, b) in old.marks.iter().zip(&new.marks).filter(|(a, b)| apart(a.at, b.at) <= mark_tolerance(b)) {
        if a.error.max(b.error) > factor * a.error.min(b.error) + 1e-9 * shorter_side {
            let kind = name_of(&b.kind);
            log.note(
                format!("the error of a mark ({kind}) was {:e} and is now {:e}", a.error, b.error),
                None,
            );
        }
    }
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

/// The texts that a figure shows, and which of its parameters count as chosen.
fn labels(figure: &Figure) -> std::collections::BTreeSet<(&'static str, &String)> {
    let axes = [("x", Some(&figure.x)), ("y", figure.y.as_ref()), ("z", figure.z.as_ref())];
    let labelled =
        figure.curves.iter().map(|curve| &curve.label).chain(figure.areas.iter().map(|area| &area.label));
    let others = labelled.chain(figure.marks.iter().map(|mark| &mark.label)).chain([&figure.title]).flatten();
    let chosen =
        figure.parameters.iter().filter(|setting| setting.chosen).map(|setting| ("chosen", &setting.name));
    let texts = others.chain(figure.notes.iter().map(|note| &note.text)).map(|text| ("text", text));
    axes.into_iter()
        .filter_map(|(name, axis)| Some((name, &axis?.label)))
        .chain(texts)
        .chain(chosen)
        .collect()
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
        compare_figures(Comparison::default(), "id", old, new, &mut found);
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
