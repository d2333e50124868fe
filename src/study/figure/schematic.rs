//! Drawings without axes, from expressions for lines and points in the plane or in space.

use super::scene::Scene;
use crate::expr::Symbol;
use crate::numerics::polyline::{Point, Window, along};
use crate::results::{Arrow, Axis, Curve, Figure, FigureKind, Mark, MarkKind, Note, Role, markup};
use crate::source::toml::{Item, Table};
use crate::source::{Result, unknown_name};

const SAMPLES: u32 = 720;
const STYLES: [(&str, Role); 3] = [("plain", Role::Boundary), ("bold", Role::Graph), ("hidden", Role::Guide)];

/// The points of the page that `at` passes through for these values of `s`.
fn trace(scene: &mut Scene, at: &Item, values: &[f64], [azimuth, elevation]: [f64; 2]) -> Result<Vec<Point>> {
    let s = [Symbol::new("s")];
    let coordinates: Vec<_> = at
        .items()
        .iter()
        .map(|item| Ok(scene.function(0, item.expression()?, &s)?.0))
        .collect::<Result<_>>()?;
    let mut tape = scene.members[0].numbers.tape(&coordinates, &s);
    let ((across, towards), (up, level)) = (libm::sincos(azimuth), libm::sincos(elevation));
    let on_page = |&value: &f64| match *tape.run(&[value]) {
        [x, y] => Some([x, y]),
        [x, y, z] => Some([y * towards - x * across, z * level - (x * towards + y * across) * up]),
        _ => None,
    };
    let points = values
        .iter()
        .map(on_page)
        .collect::<Option<Vec<_>>>()
        .filter(|points| points.iter().flatten().all(|x| x.abs() < 1e100));
    points.ok_or_else(|| at.span.error("expected two or three finite coordinates"))
}

fn line(scene: &mut Scene, table: &Table, view: [f64; 2]) -> Result<(Curve, bool)> {
    let points =
        match table.allow(&["at", "s", "through", "label", "arrow", "style", "series"])?.get("through") {
            Some(corners) => corners
                .items()
                .iter()
                .map(|at| trace(scene, at, &[f64::NAN], view))
                .collect::<Result<Vec<_>>>()?
                .concat(),
            None => {
                let [low, high] = table.require("s")?.ends()?.map(|end| scene.number(0, end));
                let (low, high) = (low?.value, high?.value);
                let values: Vec<_> =
                    (0..=SAMPLES).map(|k| low + (high - low) * f64::from(k) / f64::from(SAMPLES)).collect();
                trace(scene, table.require("at")?, &values, view)?
            }
        };
    let style = |name: &crate::source::Span| {
        let known = STYLES.iter().find(|(known, _)| *known == name.text());
        known
            .map(|(_, role)| *role)
            .ok_or_else(|| unknown_name("style", name.text(), STYLES.map(|(name, _)| name)).at(name))
    };
    let curve = Curve {
        series: table.get("series").map_or(Ok(0), Item::whole_number)? as usize,
        label: table.text("label")?.map(markup::without_references).transpose()?,
        points,
        ..Curve::new(table.text("style")?.map_or(Ok(Role::Boundary), style)?)
    };
    Ok((curve, table.get("arrow").map_or(Ok(false), Item::flag)?))
}

pub(super) fn compute(scene: &mut Scene) -> Result<Figure> {
    let table = scene.table;
    scene.require_single()?;
    scene.varied.push(Symbol::new("s"));
    let mut view = [25.0, 20.0];
    if let Some(item) = table.get("view") {
        for (angle, source) in view.iter_mut().zip(item.ends()?) {
            *angle = scene.number(0, source)?.value;
        }
    }
    let view = view.map(f64::to_radians);
    let lines: Vec<_> =
        table.items("lines").iter().map(|item| line(scene, item.table()?, view)).collect::<Result<_>>()?;
    let mut points = Vec::new();
    for item in table.items("points") {
        let point = item.table()?.allow(&["at", "label", "dot"])?;
        let label = point.text("label")?.map(markup::without_references).transpose()?;
        points.push((
            trace(scene, point.require("at")?, &[f64::NAN], view)?[0],
            label,
            point.get("dot").map_or(Ok(true), Item::flag)?,
        ));
    }
    let all = || lines.iter().flat_map(|(curve, _)| &curve.points).chain(points.iter().map(|(at, ..)| at));
    let ranges = [0, 1].map(|i| {
        all().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [low.min(at[i]), high.max(at[i])])
    });
    let margin = 0.06 * (ranges[0][1] - ranges[0][0]).max(ranges[1][1] - ranges[1][0]);
    if !(1e-100..1e200).contains(&margin) {
        return Err(table.span.error("a schematic needs `lines` or `points` that do not all coincide"));
    }
    let [x, y] = ranges.map(|[low, high]| Axis::new(String::new(), [low - margin, high + margin]));
    let mut figure = Figure::new(FigureKind::Schematic, x, Some(y));
    for (index, (curve, has_arrow)) in lines.iter().enumerate() {
        // A series has one label, and the colours repeat after six of them.
        figure.add_line(&Curve { series: curve.series % 6 + 6 * index, ..curve.clone() }, &curve.points);
        let scaled: Vec<_> = curve.points.iter().map(|point| point.map(|x| x / margin)).collect();
        let tip = along(&Window::UNIT.thin(&scaled, 1e-3), 0.01).pop().filter(|_| *has_arrow);
        figure.arrows.extend(
            tip.map(|(at, direction)| Arrow {
                at: figure.rounded(at.map(|x| x * margin)),
                direction: direction.map(|x| (1e4 * x).round() / 1e4),
                role: Some(curve.role),
            })
            .into_iter()
            .collect::<Vec<_>>(),
        );
    }
    for (at, label, has_dot) in points {
        match has_dot {
            true => figure.marks.push(Mark { label, ..Mark::new(MarkKind::Point, at) }),
            false => figure.notes.extend(label.map(|text| Note { at, text })),
        }
    }
    Ok(figure)
}
