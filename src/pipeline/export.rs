//! A figure as a file of its own.

use std::path::Path;

use super::commit::write_whole;
use super::{Project, assets};
use crate::commands::Picture;
use crate::results::selectors::Picks;
use crate::results::style::WIDTHS;
use crate::results::{Figure, Settings, StudyResults, Style, csv, markup};
use crate::source::{Error, Result, Span, toml};
use crate::typeset::{Fonts, Format, Typesetter};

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

fn save(
    figure: &Figure,
    results: &StudyResults,
    settings: Settings,
    fonts: Fonts,
    path: &Path,
) -> Result<()> {
    let bytes = match format_of(path)? {
        Some(format) => Typesetter::new(&[figure], settings.language, fonts, settings.figures)?
            .export(figure, results, format)?,
        None => csv::of_figure(figure).into_bytes(),
    };
    write_whole(path, &bytes)
}

impl Picture {
    /// Draws it into an `.svg`, `.pdf` or `.png` file, or writes its data into a `.csv` file. The file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        save(
            &self.0,
            &StudyResults::default(),
            Settings::default(),
            Fonts::new(Vec::new(), &[None, None])?,
            path.as_ref(),
        )
    }
}

impl Project {
    /// Saves the stored figure `study/id` like [`Picture::save`], in the project's language and at a width in points.
    /// Returns its warnings, which the file does not show.
    pub fn export(&self, id: &str, path: impl AsRef<Path>, width: Option<f64>) -> Result<Vec<String>> {
        if width.is_some_and(|width| !WIDTHS.contains(&width)) {
            return Err(Error::input("the width must lie between 5 cm and 50 cm"));
        }
        self.export_with(id, path, &width.map(|width| format!("width = {width:?}")).unwrap_or_default())
    }

    /// The same with the TOML keys for the look of a figure, such as `black_and_white = true`.
    pub fn export_with(&self, id: &str, path: impl AsRef<Path>, options: &str) -> Result<Vec<String>> {
        let ((built, id), options) = (self.built(id)?, toml::parse(&Span::new("the options", options))?);
        let style = Style::read(options.allow(&[&Style::KEYS[..], &["title"]].concat())?)?;
        let mut figure = built.figure(id)?.with_panels(|id| built.figure(id))?;
        Picks::read(&options)?.check(figure.parts())?;
        figure.heading =
            options.text("title")?.map(markup::without_references).transpose()?.or(figure.heading);
        figure.style = style.or(&figure.style);
        figure
            .panels
            .iter_mut()
            .flat_map(|panel| &mut panel.figure)
            .for_each(|panel| panel.style = style.or(&panel.style));
        save(
            &figure,
            &built.results,
            built.settings.clone(),
            assets::fonts(&self.folder, &built.settings)?,
            path.as_ref(),
        )?;
        Ok(built.warnings.into_iter().chain(figure.parts().flat_map(|part| part.warnings.clone())).collect())
    }
}
