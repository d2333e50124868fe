//! Close-ups of the places that the user names, or else of one where marks or curves crowd.

use super::arrows::add_arrowheads;
use super::keys::{Ranges, list};
use super::scene::Scene;
use crate::expr::Symbol;
use crate::numerics::polyline::{Point, Window, along, distance, distance_to_line, length, span};
use crate::results::{Figure, FigureKind, MarkKind, Role};
use crate::source::toml::{Item, Table, Value};
use crate::source::{Result, unknown_choice};

const MOST: usize = 4;
/// Marks that are closer together than this overlap on a page, in units of the axes.
const MARKS_CROWD: f64 = 0.028;
/// A curve that never gets further from another than this merges with it.
const CURVES_CROWD: f64 = 0.016;
/// A cycle that is smaller than this hides under the mark within it.
const SMALL_CYCLE: f64 = 0.06;
/// Lines are not computed finely enough to show a smaller gap.
const FINEST: f64 = 1e-3;

#[derive(Clone)]
pub(super) enum Insets {
    Automatic,
    /// Each by the names on the axes, or by `x` and `y`.
    Given(Vec<Ranges>),
}

impl Insets {
    pub fn read(table: &Table) -> Result<Self> {
        let ranges = |item: &Item| {
            item.table()?
                .entries
                .iter()
                .map(|(name, range)| Ok((name.clone(), super::keys::Pair::read(range)?)))
                .collect()
        };
        Ok(match table.get("inset") {
            None | Some(Item { value: Value::Bool(true), .. }) => Self::Automatic,
            Some(Item { value: Value::Bool(false), .. }) => Self::Given(Vec::new()),
            Some(item) if item.items().len() > MOST => {
                return Err(item.span.error(format!("a figure has at most {MOST} insets")));
            }
            Some(_) => Self::Given(list(table, "inset", ranges)?),
        })
    }
}

/// An axis that the user leaves out is fitted to the curves over the other.
fn given(scene: &mut Scene, figure: &Figure, ranges: &Ranges) -> Result<Window> {
    let (mut window, mut is_given) = (figure.window(), [false; 2]);
    for (name, range) in ranges {
        let names: Vec<_> = scene.along.iter().flatten().map(|name| name.name()).chain(["x", "y"]).collect();
        let symbol = Symbol::new(name.text());
        // Where an axis shows a variable called `x` or `y`, the other of those two letters is the other axis.
        let by_place = ["x", "y"].iter().position(|own| *own == name.text());
        let is_by_place = ranges.len() == 2
            && ranges.iter().any(|(own, _)| !scene.along.contains(&Some(Symbol::new(own.text()))))
            && ranges.iter().all(|(own, _)| ["x", "y"].contains(&own.text()));
        let by_name = scene.along.iter().position(|own| *own == Some(symbol)).filter(|_| !is_by_place);
        let i = by_name.or(by_place).ok_or_else(|| unknown_choice("axis", name, names))?;
        let ([low, high], whole) =
            (scene.ends(symbol, range)?.map(|end| figure.scales()[i].coordinate(end.value)), window.0[i]);
        window.0[i] = [low.max(whole[0]), high.min(whole[1])];
        if is_given[i] || window.0[i][0] >= window.0[i][1] {
            return Err(range.span.error(if is_given[i] {
                "this axis has a range already"
            } else {
                "an inset must lie within the axes"
            }));
        }
        is_given[i] = true;
    }
    if let Some(i) = is_given.iter().position(|is_given| !is_given) {
        let pieces = figure
            .drafts
            .iter()
            .filter(|curve| curve.role != Role::Guide)
            .flat_map(|curve| window.clip(&curve.points));
        let fitted =
            span(pieces.flatten().map(|point| point[i])).filter(|[low, high]| high - low > 1e-9 * high.abs());
        window.0[i] =
            fitted.map_or(window.0[i], |[low, high]| [low - 0.08 * (high - low), high + 0.08 * (high - low)]);
    }
    Ok(window)
}

/// A window of the unit square in which these points lie well apart.
fn around(points: &[Point], zoom: f64, keeps_shape: bool) -> Option<Window> {
    let [x, y] = [0, 1].map(|i| span(points.iter().map(|point| point[i])));
    let (spans, size) = ([x?, y?], (x?[1] - x?[0]).max(y?[1] - y?[0]));
    let range = |[low, high]: [f64; 2]| {
        let half = zoom * if keeps_shape { size } else { (high - low).max(0.4 * size) } / 2.0;
        let middle = low.midpoint(high).clamp(0.8 * half, 1.0 - 0.8 * half);
        [(middle - half).max(0.0), (middle + half).min(1.0)]
    };
    (size >= FINEST && zoom * size < 0.25).then(|| Window(spans.map(range)))
}

fn crowded_marks(figure: &Figure) -> Option<Window> {
    let marks = figure
        .marks
        .iter()
        .filter(|mark| !matches!(mark.kind, MarkKind::Start | MarkKind::Point | MarkKind::Sample));
    let places: Vec<_> = marks.map(|mark| figure.window().to_unit(mark.at)).collect();
    let cluster = |&first: &Point| {
        let mut members = vec![first];
        // Once two marks overlap, their near neighbours belong in the picture too.
        let reach = |count: usize| MARKS_CROWD * if count > 1 { 1.5 } else { 1.0 };
        while let Some(&next) = places.iter().find(|place| {
            !members.contains(place)
                && members.iter().any(|member| distance(*member, **place) < reach(members.len()))
        }) {
            members.push(next);
        }
        Some((members.len(), around(&members, 2.6, figure.is_portrait())?))
    };
    places.iter().filter_map(cluster).max_by_key(|(count, _)| *count).map(|(_, window)| window)
}

fn small_cycle(figure: &Figure) -> Option<Window> {
    let cycles = figure
        .curves
        .iter()
        .filter(|curve| curve.role == Role::Cycle && curve.points.first() == curve.points.last());
    let small = cycles.filter_map(|cycle| around(&figure.window().in_unit(&cycle.points), 1.7, true));
    small.into_iter().find(|window| window.0.iter().all(|[low, high]| high - low < 1.7 * SMALL_CYCLE))
}

/// Where a curve of bifurcations that hugs another all along is furthest from it.
fn crowded_curves(figure: &Figure) -> Option<Window> {
    // Doublings and tori hug other curves as a rule, and no close-up would part them all.
    if figure.curves.iter().any(|curve| matches!(curve.role, Role::PeriodDoubling | Role::Torus)) {
        return None;
    }
    let curves = figure.curves.iter().filter(|curve| curve.role.is_a_bifurcation());
    let lines: Vec<_> = curves.map(|curve| figure.window().in_unit(&curve.points)).collect();
    let widest = |(index, line): (usize, &Vec<Point>)| {
        let others = || lines.iter().enumerate().filter(|(other, _)| *other != index);
        let gap =
            |at: Point| others().map(|(_, other)| distance_to_line(at, other)).fold(f64::INFINITY, f64::min);
        let mut stations: Vec<_> = along(line, 0.01).into_iter().map(|(at, _)| (gap(at), at)).collect();
        stations.sort_by(|a, b| b.0.total_cmp(&a.0));
        let gap = stations.first()?.0;
        let inner = stations.into_iter().find(|(gap, at)| at.iter().all(|x| x.min(1.0 - x) > 3.0 * gap));
        (gap < CURVES_CROWD && length(line) > 0.08).then_some(inner?)
    };
    let (gap, [x, y]) = lines.iter().enumerate().filter_map(widest).max_by(|a, b| a.0.total_cmp(&b.0))?;
    around(&[[x - gap, y - gap], [x + gap, y + gap]], 3.0, true)
}

pub(super) fn add(scene: &mut Scene, figure: &mut Figure, insets: &Insets) -> Result<()> {
    let has_one_frame = figure.y.is_some() && figure.z.is_none() && figure.stack.is_empty();
    let windows = match insets {
        Insets::Given(all) if !has_one_frame || figure.kind == FigureKind::OrbitDiagram => {
            scene.idle.extend((!all.is_empty()).then(|| "inset".into()));
            Vec::new()
        }
        Insets::Given(all) => all.iter().map(|ranges| given(scene, figure, ranges)).collect::<Result<_>>()?,
        Insets::Automatic
            if has_one_frame && !matches!(figure.kind, FigureKind::Schematic | FigureKind::OrbitDiagram) =>
        {
            let part =
                crowded_marks(figure).or_else(|| small_cycle(figure)).or_else(|| crowded_curves(figure));
            let corners = part.map(|part| {
                [0, 1].map(|k| figure.rounded(figure.window().place([part.0[0][k], part.0[1][k]])))
            });
            Vec::from_iter(corners.map(|[low, high]| Window([0, 1].map(|i| [low[i], high[i]]))))
        }
        Insets::Automatic => Vec::new(),
    };
    for window in windows {
        let mut inset = figure.close_up(window);
        inset.notes = figure
            .notes
            .iter()
            .filter(|note| note.figure.is_some() && window.contains(note.at))
            .cloned()
            .collect();
        if inset.is_portrait() {
            add_arrowheads(&mut inset, 2.5);
        }
        scene.idle.extend(
            (inset.curves.is_empty() && inset.areas.is_empty() && inset.marks.is_empty())
                .then(|| "inset".into()),
        );
        figure.insets.push(inset);
    }
    Ok(())
}
