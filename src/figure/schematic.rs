//! Drawings without axes, from expressions for lines and points in the plane or in space.

use super::keys::{Pair, list, words};
use super::scene::Scene;
use crate::expr::Symbol;
use crate::numerics::polyline::{Point, Window, along};
use crate::results::{Arrow, Axis, Colour, Curve, Figure, FigureKind, LineStyle, Mark, MarkKind, Note, Role};
use crate::source::toml::{Item, Table};
use crate::source::{Result, Span, unknown_choice};

const SAMPLES: u32 = 720;
const STYLES: [(&str, Role); 3] = [("plain", Role::Boundary), ("bold", Role::Graph), ("hidden", Role::Guide)];

/// Two or three coordinates.
#[derive(Clone)]
struct Place {
    span: Span,
    coordinates: Vec<Span>,
}

#[derive(Clone)]
struct Line {
    /// Its corners, or one point that moves with `s`.
    places: Vec<Place>,
    range: Option<Pair>,
    style: Curve,
    has_arrow: bool,
}

#[derive(Clone)]
pub(super) struct Schematic {
    lines: Vec<Line>,
    /// Each with its label and colour, and whether it has a dot.
    points: Vec<(Place, Mark, bool)>,
    /// The azimuth and the elevation.
    view: Option<Pair>,
}

impl Place {
    fn read(item: &Item) -> Result<Self> {
        Ok(Self {
            span: item.span.clone(),
            coordinates: item.items().iter().map(|item| item.expression().cloned()).collect::<Result<_>>()?,
        })
    }
}

impl Line {
    fn read(item: &Item) -> Result<Self> {
        let table = item.table()?;
        let own: &[_] = if table.get("through").is_some() { &["through"] } else { &["at", "s"] };
        let look = LineStyle::read(table, &[own, &["label", "arrow", "style", "series"]].concat())?;
        let role = |name: &Span| {
            let known = STYLES.iter().find(|(known, _)| *known == name.text());
            known
                .map(|(_, role)| *role)
                .ok_or_else(|| unknown_choice("style", name, STYLES.map(|(name, _)| name)))
        };
        let (places, range) = match table.get("through") {
            Some(_) => (list(table, "through", Place::read)?, None),
            None => (vec![Place::read(table.require("at")?)?], Some(Pair::read(table.require("s")?)?)),
        };
        let style = Curve {
            series: table.get("series").map_or(Ok(0), Item::whole_number)? as usize,
            label: words(table, "label")?,
            style: look,
            ..Curve::new(table.text("style")?.map_or(Ok(Role::Boundary), role)?)
        };
        Ok(Self { places, range, style, has_arrow: table.flag("arrow")?.unwrap_or(false) })
    }

    fn curve(&self, scene: &mut Scene, view: [f64; 2]) -> Result<(Curve, bool)> {
        let mut values = vec![f64::NAN];
        if let Some(range) = &self.range {
            let (low, high) =
                (scene.number(0, &range.parts[0])?.value, scene.number(0, &range.parts[1])?.value);
            values = (0..=SAMPLES).map(|k| low + (high - low) * f64::from(k) / f64::from(SAMPLES)).collect();
        }
        let parts: Vec<_> =
            self.places.iter().map(|at| trace(scene, at, &values, view)).collect::<Result<_>>()?;
        Ok((Curve { points: parts.concat(), ..self.style.clone() }, self.has_arrow))
    }
}

/// The points of the page that `at` passes through for these values of `s`.
fn trace(
    scene: &mut Scene,
    at: &Place,
    values: &[f64],
    [azimuth, elevation]: [f64; 2],
) -> Result<Vec<Point>> {
    let s = [Symbol::new("s")];
    let coordinates: Vec<_> =
        at.coordinates.iter().map(|source| Ok(scene.function(0, source, &s)?.0)).collect::<Result<_>>()?;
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

impl Schematic {
    pub fn read(table: &Table) -> Result<Self> {
        let point = |item: &Item| {
            let point = item.table()?.allow(&["at", "label", "dot", "colour"])?;
            let colour = point.get("colour").map(Colour::read).transpose()?;
            Ok((
                Place::read(point.require("at")?)?,
                Mark { label: words(point, "label")?, colour, ..Mark::new(MarkKind::Point, [0.0; 2]) },
                point.flag("dot")?.unwrap_or(true),
            ))
        };
        Ok(Self {
            lines: list(table, "lines", Line::read)?,
            points: list(table, "points", point)?,
            view: Pair::under(table, "view")?,
        })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        scene.require_single()?;
        scene.varied.push(Symbol::new("s"));
        let mut view = [25.0, 20.0];
        for (angle, source) in view.iter_mut().zip(self.view.iter().flat_map(|view| &view.parts)) {
            *angle = scene.number(0, source)?.value;
        }
        let view = view.map(f64::to_radians);
        let lines: Vec<_> = self.lines.iter().map(|line| line.curve(scene, view)).collect::<Result<_>>()?;
        let mut points = Vec::new();
        for (at, mark, has_dot) in &self.points {
            points.push((trace(scene, at, &[f64::NAN], view)?[0], mark.clone(), *has_dot));
        }
        let all =
            || lines.iter().flat_map(|(curve, _)| &curve.points).chain(points.iter().map(|(at, ..)| at));
        let ranges = [0, 1].map(|i| {
            all()
                .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [low.min(at[i]), high.max(at[i])])
        });
        let margin = 0.06 * (ranges[0][1] - ranges[0][0]).max(ranges[1][1] - ranges[1][0]);
        if !(1e-100..1e200).contains(&margin) {
            return Err(scene
                .setup
                .place
                .error("a schematic needs `lines` or `points` that do not all coincide"));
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
                    curve: figure.curves.len().checked_sub(1),
                })
                .into_iter()
                .collect::<Vec<_>>(),
            );
        }
        for (at, mark, has_dot) in points {
            match has_dot {
                true => figure.marks.push(Mark { at, ..mark }),
                false => figure.notes.extend(mark.label.map(|text| Note::new(at, text))),
            }
        }
        Ok(figure)
    }
}
