//! What a user adds to a figure: guides, shaded intervals, points, notes, curves and data.

use super::keys::{Pair, list, words};
use super::lines::{Line, values};
use super::scene::Scene;
use crate::expr::rational;
use crate::numerics::polyline::Point;
use crate::query::Context;
use crate::results::{Band, Colour, Curve, Figure, LineStyle, Mark, MarkKind, Note, Role, markup};
use crate::source::toml::{Item, Table, Value};
use crate::source::{Result, Span, unknown_choice, unknown_name};
use crate::warning::{Doubt, Warning};

#[derive(Clone)]
struct Shade {
    ranges: [Option<Pair>; 2],
    label: Option<String>,
    colour: Option<Colour>,
}

#[derive(Clone)]
struct Spot {
    at: Pair,
    text: Option<String>,
    colour: Option<Colour>,
    /// Of a note: whether it has an arrow, and where its text stands.
    note: Option<(bool, Option<Pair>)>,
}

#[derive(Clone)]
struct Data {
    table: Span,
    /// The names of columns; by default the first two.
    across: Option<Span>,
    up: Vec<Span>,
    label: Option<String>,
    style: LineStyle,
}

#[derive(Clone, Default)]
pub(super) struct Additions {
    lines: Vec<Line>,
    shades: Vec<Shade>,
    spots: Vec<Spot>,
    data: Vec<Data>,
}

impl Data {
    fn read(item: &Item) -> Result<Self> {
        let Value::Table(table) = &item.value else {
            return Ok(Self {
                table: item.text()?.clone(),
                across: None,
                up: Vec::new(),
                label: None,
                style: LineStyle::default(),
            });
        };
        Ok(Self {
            style: LineStyle::read(table, &["table", "x", "y", "label"])?,
            table: table.require("table")?.text()?.clone(),
            across: table.text("x")?.cloned(),
            up: list(table, "y", |item| item.text().cloned())?,
            label: words(table, "label")?,
        })
    }
}

impl Additions {
    pub fn read(table: &Table) -> Result<Self> {
        let colour = |table: &Table| table.get("colour").map(Colour::read).transpose();
        let mut lines = Vec::new();
        if let Some(guides) = table.get("guides") {
            for (index, key) in ["x", "y"].into_iter().enumerate() {
                lines
                    .extend(list(guides.table()?.allow(&["x", "y"])?, key, |item| Line::guide(index, item))?);
            }
        }
        lines.extend(list(table, "lines", Line::read)?);
        let shade = |item: &Item| {
            let own = item.table()?.allow(&["x", "y", "label", "colour"])?;
            match [Pair::under(own, "x")?, Pair::under(own, "y")?] {
                [None, None] => Err(item.span.error("give the interval to shade, such as { x = [1, 2] }")),
                ranges => Ok(Shade { ranges, label: words(own, "label")?, colour: colour(own)? }),
            }
        };
        let point = |item: &Item| {
            let own = item.table()?.allow(&["at", "label", "colour"])?;
            Ok(Spot {
                at: Pair::point(own.require("at")?)?,
                text: words(own, "label")?,
                colour: colour(own)?,
                note: None,
            })
        };
        let note = |item: &Item| {
            let own = item.table()?.allow(&["at", "text", "arrow", "place"])?;
            let note =
                Some((own.flag("arrow")?.unwrap_or(true), own.get("place").map(Pair::point).transpose()?));
            own.require("text")?;
            Ok(Spot { at: Pair::point(own.require("at")?)?, text: words(own, "text")?, colour: None, note })
        };
        let spots = [list(table, "points", point)?, list(table, "notes", note)?].concat();
        Ok(Self {
            lines,
            shades: list(table, "shade", shade)?,
            spots,
            data: list(table, "data", Data::read)?,
        })
    }

    pub fn tables(&self) -> impl Iterator<Item = &Span> {
        self.data.iter().map(|data| &data.table)
    }

    /// A curve for each column, with the values as its points.
    pub fn data(&self, context: &Context) -> Result<Vec<Curve>> {
        let mut curves = Vec::new();
        for Data { table: name, across, up, label, style } in &self.data {
            let table = context
                .tables
                .get(name.text())
                .ok_or_else(|| unknown_name("data table", name.text(), context.tables.keys()).at(name))?;
            if table.columns.len() < 2 {
                return Err(name.error("a table to draw needs two columns: the time, and the value"));
            }
            let column = |name: &Span| {
                table
                    .columns
                    .iter()
                    .position(|own| own == name.text())
                    .ok_or_else(|| unknown_choice("column", name, &table.columns))
            };
            let across = across.as_ref().map_or(Ok(0), column)?;
            let columns = if up.is_empty() {
                vec![usize::from(across != 1)]
            } else {
                up.iter().map(column).collect::<Result<_>>()?
            };
            for &column in &columns {
                let own = (!up.is_empty() || self.data.len() > 1)
                    .then(|| markup::plain(if up.is_empty() { name.text() } else { &table.columns[column] }));
                let label = match (label, own) {
                    (Some(label), Some(own)) if columns.len() > 1 => Some(format!("{own}, {label}")),
                    (label, own) => label.clone().or(own),
                };
                let points = table
                    .rows
                    .iter()
                    .map(|row| [across, column].map(|k| rational::to_f64(&row[k])))
                    .collect();
                curves.push(Curve {
                    series: curves.len(),
                    label,
                    points,
                    style: *style,
                    ..Curve::new(Role::Data)
                });
            }
        }
        Ok(curves)
    }

    pub fn apply(&self, scene: &mut Scene, figure: &mut Figure) -> Result<()> {
        let (window, scales, drafts, marks) =
            (figure.window(), figure.scales(), figure.drafts.len(), figure.marks.len());
        let notes = figure.notes.len();
        // The user's curves take the colours that follow those of the figure's own series.
        let own = figure.curves.iter().filter(|curve| {
            matches!(curve.role, Role::Graph | Role::Trajectory | Role::Iterates) && !figure.is_portrait()
        });
        let first = own.map(|curve| curve.series + 1).max().unwrap_or(3);
        let (guides, lines): (Vec<_>, Vec<_>) = self.lines.iter().partition(|line| line.is_guide());
        for (line, number) in guides.into_iter().zip(1..).chain(lines.into_iter().zip(1..)) {
            line.add(scene, figure, if line.is_guide() { number } else { first + number - 1 }, number)?;
        }
        for (Shade { ranges, label, colour }, number) in self.shades.iter().zip(1..) {
            let mut band = Band { ranges: window.0, label: label.clone(), colour: *colour };
            for (i, range) in ranges.iter().enumerate().filter_map(|(i, range)| Some((i, range.as_ref()?))) {
                let [a, b] = values(scene, range)?
                    .0
                    .map(|end| scales[i].coordinate(end).clamp(window.0[i][0], window.0[i][1]));
                band.ranges[i] = [a.min(b), a.max(b)];
            }
            match band.ranges.iter().all(|[low, high]| low < high) {
                true => figure.bands.push(band),
                false => scene.idle.push(format!("shade ({number})")),
            }
        }
        for Spot { at, text, colour, note } in &self.spots {
            let (at, error) = values(scene, at)?;
            let place = note
                .as_ref()
                .and_then(|(_, place)| place.as_ref())
                .map(|place| values(scene, place))
                .transpose()?;
            let (at, place) = (figure.place(at), place.map(|(place, _)| figure.place(place)));
            match note {
                _ if !window.contains(at) || place.is_some_and(|place| !window.contains(place)) => {
                    figure.warn(Doubt::PointOutside)
                }
                Some((arrow, _)) => figure.notes.push(Note {
                    arrow: *arrow,
                    place,
                    ..Note::new(at, text.clone().unwrap_or_default())
                }),
                None => figure.marks.push(Mark {
                    error,
                    label: text.clone(),
                    colour: *colour,
                    ..Mark::new(MarkKind::Point, at)
                }),
            }
        }
        share_with_stack(figure, drafts, marks, notes);
        self.add_data(scene, figure);
        Ok(())
    }

    fn add_data(&self, scene: &mut Scene, figure: &mut Figure) {
        let mut outside = 0;
        for data in std::mem::take(&mut scene.data) {
            let visible = |frame: &Figure| {
                data.points
                    .iter()
                    .map(|&point| frame.place(point))
                    .filter(|&point| frame.window().contains(point))
                    .collect::<Vec<_>>()
            };
            figure.add_points(&data, visible(figure));
            // The frame of its own series, or else the narrowest of those that show the most of it.
            let has_series = |frame: &Figure| {
                data.label.is_some()
                    && frame.curves.iter().any(|curve| {
                        curve.series == data.series
                            && !matches!(curve.role, Role::Guide | Role::Line | Role::Data)
                    })
            };
            let merit = |frame: &Figure| {
                (has_series(frame), visible(frame).len(), frame.window().0[1][0] - frame.window().0[1][1])
            };
            let best = figure
                .stack
                .iter_mut()
                .max_by(|a, b| merit(a).partial_cmp(&merit(b)).unwrap_or(std::cmp::Ordering::Equal));
            let shown = best.map(|frame| (frame.add_points(&data, visible(frame)), visible(frame).len()).1);
            outside += data.points.len() - shown.unwrap_or_else(|| visible(figure).len());
        }
        if outside > 0 {
            figure.warn(Warning::from(Doubt::DataOutside).naming(outside));
        }
        for name in self.data.iter().filter(|data| data.up.is_empty()).map(|data| data.table.text()) {
            if scene.context.tables.get(name).is_some_and(|table| table.columns.len() > 2) {
                figure.warn(Warning::from(Doubt::UnusedColumns).naming(name));
            }
        }
        let mut credits: Vec<_> =
            self.tables().filter_map(|name| scene.context.tables.get(name.text())?.credit.clone()).collect();
        credits.dedup();
        figure.credit = Some(credits.join("; ")).filter(|credit| !credit.is_empty());
    }
}

/// Copies what was added from these indices on to the stacked frames. What has one height goes to the narrowest frame that holds it.
fn share_with_stack(figure: &mut Figure, drafts: usize, marks: usize, notes: usize) {
    let Some(heights) = figure.y.as_ref().map(|y| y.range) else { return };
    let narrowest = |stack: &[Figure], at: Point| {
        let height = |&k: &usize| stack[k].window().0[1][1] - stack[k].window().0[1][0];
        let holding = (0..stack.len()).filter(|&k| stack[k].window().contains(at));
        holding.min_by(|a, b| height(a).total_cmp(&height(b)))
    };
    let homes: Vec<_> = figure.drafts[drafts..]
        .iter()
        .map(|draft| draft.points.first().and_then(|&at| narrowest(&figure.stack, at)))
        .collect();
    for (index, frame) in figure.stack.iter_mut().enumerate() {
        let own = frame.window().0[1];
        for (draft, home) in figure.drafts[drafts..].iter().zip(&homes) {
            let is_upright = draft.role == Role::Guide && draft.points[0][0] == draft.points[1][0];
            if draft.role == Role::Guide && !is_upright && *home != Some(index) {
                continue;
            }
            let style =
                Curve { label: draft.label.clone().filter(|_| !is_upright || index == 0), ..draft.clone() };
            frame.add_line(
                &style,
                &if is_upright {
                    own.map(|y| [draft.points[0][0], y]).to_vec()
                } else {
                    draft.points.clone()
                },
            );
        }
        for band in &figure.bands {
            let is_upright = band.ranges[1] == heights;
            let label = band.label.clone().filter(|_| !is_upright || index == 0);
            frame.bands.push(Band {
                ranges: [band.ranges[0], if is_upright { own } else { band.ranges[1] }],
                label,
                ..band.clone()
            });
        }
    }
    for (at, mark, note) in figure.marks[marks..]
        .iter()
        .map(|mark| (mark.at, Some(mark), None))
        .chain(figure.notes[notes..].iter().map(|note| (note.at, None, Some(note))))
    {
        match narrowest(&figure.stack, at) {
            Some(k) => {
                figure.stack[k].marks.extend(mark.cloned());
                figure.stack[k].notes.extend(note.cloned());
            }
            None if figure.stack.is_empty() => {}
            None => figure.problems.add(Doubt::PointOutside),
        }
    }
    figure.warnings = figure.problems.texts();
}
