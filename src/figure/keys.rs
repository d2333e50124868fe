//! What the requests of all kinds are made of.

use crate::query::{Definitions, definitions};
use crate::results::{LineStyle, markup};
use crate::source::toml::{Item, Table, Value};
use crate::source::{Result, Span};

/// Of the items in any one list of a request.
const MOST_ITEMS: usize = 200;

/// The items under `key`, each read by `read`.
pub(super) fn list<T>(table: &Table, key: &str, read: impl FnMut(&Item) -> Result<T>) -> Result<Vec<T>> {
    match table.items(key).get(MOST_ITEMS) {
        Some(excess) => Err(excess.span.error(format!("`{key}` may have at most {MOST_ITEMS} items"))),
        None => table.items(key).iter().map(read).collect(),
    }
}

/// A text with maths in it.
pub(super) fn words(table: &Table, key: &str) -> Result<Option<String>> {
    table.text(key)?.map(markup::without_references).transpose()
}

/// The sources of two expressions: the ends of a range, or the coordinates of a point.
#[derive(Clone)]
pub(super) struct Pair {
    pub span: Span,
    pub parts: [Span; 2],
}

impl Pair {
    pub fn read(item: &Item) -> Result<Self> {
        Ok(Self { span: item.span.clone(), parts: item.ends()?.map(Span::clone) })
    }

    pub fn point(item: &Item) -> Result<Self> {
        Self::read(item).map_err(|error| {
            if item.items().len() == 2 { error } else { item.span.error("expected a point, such as [1, 2]") }
        })
    }

    pub fn under(table: &Table, key: &str) -> Result<Option<Self>> {
        table.get(key).map(Self::read).transpose()
    }
}

/// Ranges by name.
pub(super) type Ranges = Vec<(Span, Pair)>;

pub(super) fn ranges(table: &Table, key: &str) -> Result<Ranges> {
    table.entries_of(key)?.iter().map(|(name, item)| Ok((name.clone(), Pair::read(item)?))).collect()
}

/// The `N` parameters under `vary`.
#[derive(Clone)]
pub(super) struct Vary<const N: usize>(pub [(Span, Pair); N]);

impl<const N: usize> Vary<N> {
    pub fn read(table: &Table) -> Result<Self> {
        let wanted = match N {
            1 => "name one parameter and its range, such as { k = [0, 1] }",
            _ => "name two parameters and their ranges, such as { k = [0, 1], w = [2, 3] }",
        };
        let place = &table.require("vary")?.span;
        ranges(table, "vary")?.try_into().map(Self).map_err(|_| place.error(wanted))
    }
}

/// An expression to draw, given alone or as `{ of = …, label = … }`.
#[derive(Clone)]
pub(super) struct Plotted {
    pub source: Span,
    pub label: String,
    pub style: LineStyle,
}

impl Plotted {
    pub fn read(item: &Item) -> Result<Self> {
        let Value::Table(table) = &item.value else { return Ok(Self::plain(item.expression()?.clone())) };
        let (style, plain) = (
            LineStyle::read(table, &["of", "label"])?,
            Self::plain(table.require("of")?.expression()?.clone()),
        );
        Ok(Self { label: words(table, "label")?.unwrap_or(plain.label), style, source: plain.source })
    }

    pub fn plain(source: Span) -> Self {
        Self { label: markup::maths(source.text()), source, style: LineStyle::default() }
    }

    pub fn by_default(text: impl ToString) -> Self {
        Self::plain(Span::new("the default curve", text.to_string()))
    }
}

/// Labels for things from left to right.
#[derive(Clone)]
pub(super) struct Names {
    span: Span,
    texts: Vec<String>,
}

impl Names {
    pub fn under(table: &Table, key: &str) -> Result<Option<Self>> {
        let texts = list(table, key, |item| markup::without_references(item.text()?))?;
        Ok(table.get(key).filter(|_| !texts.is_empty()).map(|item| Self { span: item.span.clone(), texts }))
    }

    /// One for each of `count` things, which the error calls `what`.
    pub fn for_each_of(&self, count: usize, what: &str) -> Result<&[String]> {
        let error = || self.span.error(format!("the figure has {count} {what}(s) to name"));
        (self.texts.len() == count).then_some(&self.texts[..]).ok_or_else(error)
    }
}

/// A parameter's value, or several.
#[derive(Clone)]
pub(super) struct Given {
    pub name: Span,
    pub values: Vec<Span>,
    pub is_chosen: bool,
    /// It was set for more than this figure or run, which need not use it.
    pub is_inherited: bool,
}

/// What a user says of one axis.
#[derive(Clone, Default)]
pub(super) struct AxisKeys {
    pub title: Option<String>,
    pub range: Option<Pair>,
    pub log: Option<(bool, Span)>,
    /// Each with its label, if that is not its value.
    pub ticks: Option<Vec<(Span, Option<String>)>>,
    pub span: Option<Span>,
}

impl AxisKeys {
    fn read(item: &Item) -> Result<Self> {
        let span = Some(item.span.clone());
        let Value::Table(table) = &item.value else {
            return Ok(Self {
                title: Some(markup::without_references(item.text()?)?),
                span,
                ..Self::default()
            });
        };
        table.allow(&["title", "range", "log", "ticks"])?;
        let tick = |item: &Item| match &item.value {
            Value::Table(tick) => Ok((
                tick.allow(&["at", "label"])?.require("at")?.expression()?.clone(),
                words(tick, "label")?,
            )),
            _ => Ok((item.expression()?.clone(), None)),
        };
        Ok(Self {
            title: words(table, "title")?,
            range: Pair::under(table, "range")?,
            log: table
                .get("log")
                .map(|item| Ok::<_, crate::Error>((item.flag()?, item.span.clone())))
                .transpose()?,
            ticks: table.get("ticks").map(|_| list(table, "ticks", tick)).transpose()?,
            span,
        })
    }
}

/// The model with its values, and the axes.
#[derive(Clone)]
pub(super) struct Setup {
    pub place: Span,
    pub model: Option<Span>,
    pub values: Vec<Given>,
    pub ranges: Ranges,
    pub definitions: Definitions,
    pub axes: [AxisKeys; 3],
    /// The names whose axes are logarithmic.
    pub logarithmic: Vec<Span>,
    pub names: Option<Names>,
}

impl Setup {
    /// `axes` are those that this kind has.
    pub fn read(table: &Table, axes: &[&str]) -> Result<Self> {
        let mut setup = Self {
            place: table.span.clone(),
            model: table.text("model")?.cloned(),
            values: Vec::new(),
            ranges: ranges(table, "box")?,
            definitions: definitions(table.entries_of("let")?)?,
            axes: Default::default(),
            logarithmic: Vec::new(),
            names: Names::under(table, "names")?,
        };
        setup.add_values(table)?;
        if let Some(given) = table.get("axes") {
            let given = given.table()?.allow(axes)?;
            for (axis, name) in setup.axes.iter_mut().zip(["x", "y", "z"]) {
                *axis = given.get(name).map(AxisKeys::read).transpose()?.unwrap_or_default();
            }
        }
        let vertical = &mut setup.axes[1];
        if let Some(earlier) = Pair::under(table, "y")?.and_then(|range| vertical.range.replace(range)) {
            return Err(earlier.span.error("`y` gives this range already"));
        }
        match table.get("log") {
            Some(Item { value: Value::Bool(flag), span }) => {
                vertical.log = vertical.log.take().or(Some((*flag, span.clone())))
            }
            _ => setup.logarithmic = list(table, "log", |item| item.text().cloned())?,
        }
        Ok(setup)
    }

    /// Those under `set` and `chosen`. They replace inherited ones.
    pub fn add_values(&mut self, table: &Table) -> Result<()> {
        for (key, is_chosen) in [("set", false), ("chosen", true)] {
            for (name, item) in table.entries_of(key)? {
                let values =
                    item.items().iter().map(|value| value.expression().cloned()).collect::<Result<_>>()?;
                self.add_value(Given { name: name.clone(), values, is_chosen, is_inherited: false });
            }
        }
        Ok(())
    }

    pub fn add_value(&mut self, given: Given) {
        match self.values.iter_mut().find(|own| own.is_inherited && own.name.text() == given.name.text()) {
            Some(inherited) => *inherited = given,
            None => self.values.push(given),
        }
    }

    /// The model, values, box and definitions, for a part of this figure.
    pub fn inherited(&self) -> Self {
        let values = self.values.iter().map(|given| Given { is_inherited: true, ..given.clone() }).collect();
        Self { values, axes: Default::default(), logarithmic: Vec::new(), names: None, ..self.clone() }
    }
}

/// The keys that tell a diagram or a plane about its cycles.
#[derive(Clone, Default)]
pub(super) struct CycleKeys {
    /// Of a forcing.
    pub period: Option<Span>,
    pub effort: Option<Span>,
}

impl CycleKeys {
    pub fn read(table: &Table) -> Result<Self> {
        Ok(Self { period: table.expression("period")?, effort: table.expression("effort")? })
    }
}
