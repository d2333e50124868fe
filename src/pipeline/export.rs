//! A figure as a file of its own.

use std::path::Path;

use super::Project;
use super::commit::write_whole;
use crate::commands::Picture;
use crate::results::{Figure, Language, StudyResults, csv};
use crate::source::{Error, Result};
use crate::typeset::{Format, Typesetter, WIDTH};

/// In points. Text keeps its size, so a narrower figure would have no room for its axes.
const WIDTHS: std::ops::RangeInclusive<f64> = 141.0..=1420.0;

/// The format that a file's name asks for; None for CSV. Its folder must exist.
pub(crate) fn format_of(path: &Path) -> Result<Option<Format>> {
    if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        return Err(Error::input(format!("the folder of {} does not exist", path.display())));
    }
    match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("svg") => Ok(Some(Format::Svg)),
        Some("pdf") => Ok(Some(Format::Pdf)),
        Some("png") => Ok(Some(Format::Png)),
        Some("csv") => Ok(None),
        _ => Err(Error::input(format!("{} must end in .svg, .pdf, .png or .csv", path.display()))),
    }
}

fn save(figure: &Figure, results: &StudyResults, language: Language, path: &Path, width: f64) -> Result<()> {
    if !WIDTHS.contains(&width) {
        return Err(Error::input("the width must lie between 5 cm and 50 cm"));
    }
    let bytes = match format_of(path)? {
        Some(format) => Typesetter::new(&[figure], language)?.export(figure, results, format, width)?,
        None => csv::of_figure(figure).into_bytes(),
    };
    write_whole(path, &bytes)
}

impl Picture {
    /// Draws it into an `.svg`, `.pdf` or `.png` file, or writes its data into a `.csv` file. The file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        save(&self.0, &StudyResults::default(), Language::English, path.as_ref(), WIDTH)
    }
}

impl Project {
    /// Saves the stored figure `study/id` like [`Picture::save`], in the project's language and at a width in points.
    /// Returns its warnings, which the file does not show.
    pub fn export(&self, id: &str, path: impl AsRef<Path>, width: Option<f64>) -> Result<Vec<String>> {
        let (built, id) = self.built(id)?;
        let figure = built.figure(id)?;
        save(&figure, &built.results, built.settings.language, path.as_ref(), width.unwrap_or(WIDTH))?;
        Ok([built.warnings, figure.warnings].concat())
    }
}
