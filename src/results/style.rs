//! How a user wants a figure to look. None of it changes what the figure says.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{is_default, one_of};
use crate::source::Result;
use crate::source::toml::{Item, Table, Value};

/// In points. Text keeps its size, so a narrower figure would have no room for its axes.
pub(crate) const WIDTHS: std::ops::RangeInclusive<f64> = 141.0..=1420.0;
const HEIGHTS: std::ops::RangeInclusive<f64> = 56.0..=1420.0;
const TEXT_SIZES: std::ops::RangeInclusive<f64> = 6.0..=24.0;
const LINE_WIDTHS: std::ops::RangeInclusive<f64> = 0.1..=8.0;
const MOST_COLOURS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Colour(pub u8, pub u8, pub u8);

/// The hues are those of Okabe and Ito, which colour-blind readers can tell apart.
impl Colour {
    pub const INK: Self = Self(0, 0, 0);
    pub const PAPER: Self = Self(255, 255, 255);
    pub const GREY: Self = Self(130, 130, 130);
    pub const BLUE: Self = Self(0, 114, 178);
    #[cfg(feature = "report")]
    pub const VERMILION: Self = Self(213, 94, 0);
    pub const GREEN: Self = Self(0, 138, 100);
    pub const PURPLE: Self = Self(176, 84, 136);
    pub const BROWN: Self = Self(178, 123, 0);
    const NAMED: [(&str, Self); 12] = [
        ("black", Self::INK),
        ("white", Self::PAPER),
        ("grey", Self::GREY),
        ("gray", Self::GREY),
        ("blue", Self::BLUE),
        ("sky", Self(86, 180, 233)),
        ("red", Self(200, 30, 30)),
        ("orange", Self(230, 130, 0)),
        ("green", Self::GREEN),
        ("purple", Self::PURPLE),
        ("brown", Self::BROWN),
        ("yellow", Self(240, 228, 66)),
    ];

    pub fn read(item: &Item) -> Result<Self> {
        let name = item.text()?;
        Self::try_from(name.text().to_owned()).map_err(|_| {
            let names = Self::NAMED.map(|(name, _)| name).join(", ");
            name.error(format!("unknown colour `{}`", name.text()))
                .help(format!("write \"#1f77b4\", or one of {names}"))
        })
    }
}

impl From<Colour> for String {
    fn from(Colour(r, g, b): Colour) -> Self {
        format!("#{r:02x}{g:02x}{b:02x}")
    }
}

impl TryFrom<String> for Colour {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let named =
            Self::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(&text)).map(|(_, colour)| *colour);
        let digits = text
            .strip_prefix('#')
            .filter(|digits| digits.len() == 6 && digits.bytes().all(|c| c.is_ascii_hexdigit()));
        let bytes = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()).map(u32::to_be_bytes);
        named.or(bytes.map(|[_, r, g, b]| Self(r, g, b))).ok_or("expected a colour")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Pattern {
    Solid,
    Dashed,
    Dotted,
    DashDotted,
}

/// What is left out stays as the program chooses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct LineStyle {
    #[serde(skip_serializing_if = "is_default")]
    pub colour: Option<Colour>,
    #[serde(skip_serializing_if = "is_default")]
    pub line: Option<Pattern>,
    /// In points.
    #[serde(skip_serializing_if = "is_default")]
    pub width: Option<f64>,
}

impl LineStyle {
    /// Reads a table that has these keys beside its `own`.
    pub fn read(table: &Table, own: &[&str]) -> Result<Self> {
        table.allow(&[own, &["colour", "line", "width"]].concat())?;
        let dashes = [Pattern::Solid, Pattern::Dashed, Pattern::Dotted, Pattern::DashDotted];
        Ok(Self {
            colour: table.get("colour").map(Colour::read).transpose()?,
            line: table.text("line")?.map(|name| one_of("line style", name, &dashes)).transpose()?,
            width: size(table, "width", LINE_WIDTHS, "0.1pt and 8pt")?,
        })
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            colour: self.colour.or(other.colour),
            line: self.line.or(other.line),
            width: self.width.or(other.width),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LegendPlace {
    #[default]
    Top,
    Bottom,
    Right,
    /// This and the next three are corners inside the frame.
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight,
    None,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Style {
    /// For the series, the regions, or the bands of a contour map.
    #[serde(skip_serializing_if = "is_default")]
    pub colours: Vec<Colour>,
    #[serde(skip_serializing_if = "is_default")]
    pub black_and_white: Option<bool>,
    /// By a name that curves or marks answer to.
    #[serde(skip_serializing_if = "is_default")]
    pub styles: IndexMap<String, LineStyle>,
    #[serde(skip_serializing_if = "is_default")]
    pub legend: Option<LegendPlace>,
    #[serde(skip_serializing_if = "is_default")]
    pub grid: Option<bool>,
    /// Of the whole figure, in points like the next two.
    #[serde(skip_serializing_if = "is_default")]
    pub width: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub height: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub text_size: Option<f64>,
}

/// A length such as `12cm`, in points.
pub(crate) fn length(text: &str) -> Result<f64, &'static str> {
    let in_unit = |(unit, points): (&str, f64)| {
        Some(points * text.strip_suffix(unit)?.trim().replace(',', ".").parse::<f64>().ok()?)
    };
    [("cm", 72.0 / 2.54), ("mm", 72.0 / 25.4), ("in", 72.0), ("pt", 1.0)]
        .into_iter()
        .find_map(in_unit)
        .ok_or("expected a number and one of the units cm, mm, in and pt")
}

/// A bare number counts points.
fn size(
    table: &Table,
    key: &str,
    allowed: std::ops::RangeInclusive<f64>,
    limits: &str,
) -> Result<Option<f64>> {
    let read = |item: &Item| {
        let source = item.expression()?;
        let points =
            source.text().parse().or_else(|_| length(source.text())).map_err(|cause| source.error(cause))?;
        let error = || {
            source
                .error(format!("`{key}` must lie between {limits}"))
                .help("give its unit, as in \"8cm\" or \"9pt\"")
        };
        allowed.contains(&points).then_some((1e3 * points).round() / 1e3).ok_or_else(error)
    };
    table.get(key).map(read).transpose()
}

impl Style {
    pub const KEYS: [&str; 8] =
        ["colours", "black_and_white", "styles", "legend", "grid", "width", "height", "text_size"];

    /// Passes over other keys.
    pub fn read(table: &Table) -> Result<Self> {
        use LegendPlace::{Bottom, BottomLeft, BottomRight, Right, Top, TopLeft, TopRight};
        let legend = |item: &Item| match item.value {
            Value::Bool(is_shown) => Ok(if is_shown { Top } else { LegendPlace::None }),
            _ => one_of(
                "place for a legend",
                item.text()?,
                &[Top, Bottom, Right, TopLeft, TopRight, BottomLeft, BottomRight, LegendPlace::None],
            ),
        };
        if let Some(excess) = table.items("colours").get(MOST_COLOURS) {
            return Err(excess.span.error(format!("give at most {MOST_COLOURS} colours")));
        }
        let styles = table.entries_of("styles")?.iter();
        Ok(Self {
            colours: table.items("colours").iter().map(Colour::read).collect::<Result<_>>()?,
            black_and_white: table.flag("black_and_white")?,
            styles: styles
                .map(|(name, item)| Ok((name.text().to_owned(), LineStyle::read(item.table()?, &[])?)))
                .collect::<Result<_>>()?,
            legend: table.get("legend").map(legend).transpose()?,
            grid: table.flag("grid")?,
            width: size(table, "width", WIDTHS, "5cm and 50cm")?,
            height: size(table, "height", HEIGHTS, "2cm and 50cm")?,
            text_size: size(table, "text_size", TEXT_SIZES, "6pt and 24pt")?,
        })
    }

    /// With what it leaves open taken from `defaults`.
    #[cfg(feature = "report")]
    pub fn or(&self, defaults: &Self) -> Self {
        let mut styles = defaults.styles.clone();
        for (name, own) in &self.styles {
            let style = own.or(styles.shift_remove(name).unwrap_or_default());
            styles.insert(name.clone(), style);
        }
        Self {
            colours: if self.colours.is_empty() { &defaults.colours } else { &self.colours }.clone(),
            black_and_white: self.black_and_white.or(defaults.black_and_white),
            styles,
            legend: self.legend.or(defaults.legend),
            grid: self.grid.or(defaults.grid),
            width: self.width.or(defaults.width),
            height: self.height.or(defaults.height),
            text_size: self.text_size.or(defaults.text_size),
        }
    }

    /// For something that answers to these names, from the most particular.
    #[cfg(feature = "report")]
    pub fn of(&self, names: impl FnOnce() -> Vec<String>) -> LineStyle {
        let names = if self.styles.is_empty() { Vec::new() } else { names() };
        names
            .iter()
            .filter_map(|name| self.styles.get(name))
            .fold(LineStyle::default(), |style, next| style.or(*next))
    }
}
