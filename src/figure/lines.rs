//! Guides, and curves of the user's own.

use super::keys::{Pair, list, words};
use super::scene::Scene;
use crate::dynamics::portrait::zero_set;
use crate::expr::{Form, Relation, Symbol, parse};
use crate::numerics::graph::{graph, sample};
use crate::numerics::polyline::Point;
use crate::results::{Curve, Figure, LineStyle, Role, markup};
use crate::source::toml::{Item, Value};
use crate::source::{Result, Span};
use crate::warning::Doubt;

/// A parametric curve is sampled in at least so many parts.
const PARTS: u32 = 512;
/// A graph that needs more points would be a blot.
const MOST_POINTS: usize = 100_000;

#[derive(Clone)]
enum Shape {
    /// At this value of the axis with this index.
    Guide(usize, Span),
    Graph(Span),
    Through(Vec<Pair>),
    /// A point, and the range of `s` in it.
    Parametric(Pair, Pair),
    Equation(Span),
}

#[derive(Clone)]
pub(super) struct Line {
    shape: Shape,
    label: Option<String>,
    style: LineStyle,
}

impl Line {
    pub fn is_guide(&self) -> bool {
        matches!(self.shape, Shape::Guide(..))
    }

    pub fn guide(index: usize, item: &Item) -> Result<Self> {
        let (at, label, style) = match &item.value {
            Value::Table(table) => {
                let style = LineStyle::read(table, &["at", "label"])?;
                (table.require("at")?, words(table, "label")?, style)
            }
            _ => (item, None, LineStyle::default()),
        };
        Ok(Self { shape: Shape::Guide(index, at.expression()?.clone()), label, style })
    }

    pub fn read(item: &Item) -> Result<Self> {
        let Value::Table(table) = &item.value else {
            return Ok(Self {
                shape: Shape::Graph(item.expression()?.clone()),
                label: None,
                style: LineStyle::default(),
            });
        };
        let style = LineStyle::read(table, &["of", "through", "at", "s", "where", "label"])?;
        let shape = match ["of", "through", "at", "s", "where"].map(|key| table.get(key)) {
            [Some(of), None, None, None, None] => Shape::Graph(of.expression()?.clone()),
            [None, Some(points), None, None, None] if points.items().len() > 1 => {
                Shape::Through(list(table, "through", Pair::point)?)
            }
            [None, None, Some(at), Some(range), None] => {
                Shape::Parametric(Pair::point(at)?, Pair::read(range)?)
            }
            [None, None, None, None, Some(equation)] => Shape::Equation(equation.text()?.clone()),
            _ => return Err(item.span.error(
                "a line has either `of`, or two or more points under `through`, or `at` and `s`, or `where`",
            )),
        };
        Ok(Self { shape, label: words(table, "label")?, style })
    }

    /// `number` is its place among the guides, or among the other lines.
    pub fn add(&self, scene: &mut Scene, figure: &mut Figure, series: usize, number: usize) -> Result<()> {
        let (window, scales) = (figure.window(), figure.scales());
        let role = if self.is_guide() { Role::Guide } else { Role::Line };
        let series = if role == Role::Guide && self.label.is_none() { 0 } else { series };
        let (style, count) = (
            Curve { series, label: self.label.clone(), style: self.style, ..Curve::new(role) },
            figure.curves.len(),
        );
        let unnamed = |source: &Span| {
            source
                .error("an axis of this figure shows an expression, so this has no name to depend on")
                .help("give the line by `at` and `s`")
        };
        match &self.shape {
            Shape::Guide(index, source) => {
                let at = scales[*index].coordinate(scene.number(0, source)?.value);
                figure.add_line(
                    &style,
                    &window.0[1 - index].map(|end| if *index == 0 { [at, end] } else { [end, at] }),
                );
            }
            Shape::Graph(source) => {
                let x = scene.along[0].ok_or_else(|| unnamed(source))?;
                let function = scene.function(0, source, &[x])?.0.at(x, scales[0].value_of(x.expr()));
                let line = graph(scales[1].coordinate_of(function), x, &scene.members[0].numbers, window);
                if line.len() > MOST_POINTS {
                    return Err(source.error("this changes too fast to be drawn"));
                }
                figure.add_line(&style, &line);
            }
            Shape::Through(points) => {
                let points: Vec<_> = points
                    .iter()
                    .map(|point| Ok(figure.place(values(scene, point)?.0)))
                    .collect::<Result<_>>()?;
                figure.add_line(&style, &points);
            }
            Shape::Parametric(at, range) => {
                let s = Symbol::new("s");
                let ([low, high], [x, y]) =
                    (values(scene, range)?.0, at.parts.each_ref().map(|part| scene.function(0, part, &[s])));
                let mut tape = scene.members[0].numbers.tape(&[x?.0, y?.0], &[s]);
                let mut curve = |share: f64| {
                    let point = tape.run(&[low + share * (high - low)]);
                    figure.place([point[0], point[1]])
                };
                let mut line = vec![curve(0.0)];
                (0..PARTS).map(f64::from).for_each(|k| {
                    sample(&mut curve, k / f64::from(PARTS), (k + 1.0) / f64::from(PARTS), window, &mut line)
                });
                figure.add_line(&style, &line);
            }
            Shape::Equation(source) => {
                let [Some(x), Some(y)] = scene.along else { return Err(unnamed(source)) };
                let sides = match parse(source)?.form {
                    Form::Compare(left, rest) if rest.len() == 1 && rest[0].0 == Relation::Equal => {
                        [left.span, rest[0].1.span.clone()]
                    }
                    _ => return Err(source.error(format!("expected one equation, such as `{x} = {y}`"))),
                };
                let function =
                    scene.function(0, &sides[0], &[x, y])?.0 - scene.function(0, &sides[1], &[x, y])?.0;
                let (lines, is_incomplete) =
                    zero_set(&[x, y], &scene.members[0].numbers, function, scales, window);
                lines.iter().for_each(|line| figure.add_line(&style, line));
                is_incomplete.then(|| figure.warn(Doubt::IncompleteLine));
            }
        }
        if figure.curves.len() == count {
            scene.idle.push(match &self.shape {
                Shape::Guide(index, at) => {
                    format!("guides.{} = {}", ["x", "y"][*index], markup::plain(at.text()))
                }
                _ => format!("lines ({number})"),
            });
        }
        Ok(())
    }
}

/// With the larger of their errors.
pub(super) fn values(scene: &mut Scene, pair: &Pair) -> Result<(Point, f64)> {
    let [x, y] = [scene.number(0, &pair.parts[0])?, scene.number(0, &pair.parts[1])?];
    Ok(([x.value, y.value], x.error().max(y.error())))
}
