//! What a project says about its report, in `phasebook.toml`.

use std::path::Path;

use super::selectors::Picks;
use super::{FORMAT, Style, markup, one_of};
use crate::source::toml::{self, Table};
use crate::source::{CodePage, Result, Span};

/// A project's own prose outside the chapters, each in a `.typ` file of this name.
pub(crate) const PASSAGES: [&str; 3] = ["preface", "introduction", "errata_note"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub(crate) enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "cs")]
    Czech,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Paper {
    #[default]
    A4,
    Letter,
    B5,
}

// Without the report, most settings are only validated.
#[cfg_attr(not(feature = "report"), allow(dead_code))]
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub title: Option<String>,
    pub subtitle: Option<String>,
    pub author: Option<String>,
    /// The year, month and day.
    pub date: Option<[u32; 3]>,
    pub url: Option<String>,
    pub language: Language,
    pub paper: Paper,
    /// The families of the text and of the maths.
    pub fonts: [Option<Span>; 2],
    /// What a figure has unless it says otherwise.
    pub figures: Style,
    pub picks: Picks,
}

fn choice<T: Copy + Default + serde::Serialize>(table: &Table, key: &str, all: &[T]) -> Result<T> {
    table.text(key)?.map_or(Ok(T::default()), |name| one_of(key, name, all))
}

fn date(text: &Span) -> Result<[u32; 3]> {
    match text.text().split('-').map(str::parse).collect::<Result<Vec<u32>, _>>().as_deref() {
        Ok(&[year @ 1000..=9999, month @ 1..=12, day]) if (1..=days_in(year, month)).contains(&day) => {
            Ok([year, month, day])
        }
        _ => Err(text.error("expected a date such as 2026-05-31")),
    }
}

pub(crate) fn days_in(year: u32, month: u32) -> u32 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize - 1]
}

impl Settings {
    /// The file is optional.
    pub fn read(project: &Path) -> Result<Self> {
        let path = project.join("phasebook.toml");
        if path.symlink_metadata().is_err() {
            return Ok(Self::default());
        }
        // The language tells the code page, and is itself the same in all of them.
        let rough = Self::parse(&Span::read_within(project, &path, CodePage::Western)?)?;
        Self::parse(&Span::read_within(project, &path, rough.code_page())?)
    }

    fn parse(file: &Span) -> Result<Self> {
        let table = toml::parse(file)?;
        table.check_format(FORMAT)?;
        table.allow(&[
            "format",
            "title",
            "subtitle",
            "author",
            "date",
            "url",
            "language",
            "paper",
            "font",
            "math_font",
            "figures",
        ])?;
        let look = table.get("figures").map(|item| item.table()?.allow(&Style::KEYS)).transpose()?;
        let text = |key| table.text(key)?.map(markup::without_references).transpose();
        Ok(Self {
            title: text("title")?,
            subtitle: text("subtitle")?,
            author: table.string("author")?,
            date: table.text("date")?.map(date).transpose()?,
            url: table.string("url")?,
            language: choice(&table, "language", &[Language::English, Language::Czech])?,
            paper: choice(&table, "paper", &[Paper::A4, Paper::Letter, Paper::B5])?,
            fonts: [table.text("font")?.cloned(), table.text("math_font")?.cloned()],
            figures: look.map(Style::read).transpose()?.unwrap_or_default(),
            picks: look.map(Picks::read).transpose()?.unwrap_or_default(),
        })
    }

    pub fn code_page(&self) -> CodePage {
        if self.language == Language::Czech { CodePage::CentralEuropean } else { CodePage::Unknown }
    }
}
