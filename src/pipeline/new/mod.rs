//! A new project, with a study that suits its model.

mod study;
mod trial;

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::time::SystemTime;

use super::Project;
use crate::model::Declarations;
use crate::model::toml::quoted;
use crate::results::{FORMAT, days_in, markup};
use crate::source::{Error, Result, Span};

/// Such as `2026-05-31`, in universal time.
fn today() -> String {
    let mut days = (SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() / 86_400) as u32;
    let (mut year, mut month) = (1970, 1);
    while days >= days_in(year, month) {
        days -= days_in(year, month);
        (year, month) = (year + month / 12, month % 12 + 1);
    }
    format!("{year}-{month:02}-{:02}", days + 1)
}

impl Project {
    /// Writes a small project around the model in this file, or around an example, and returns the names of its
    /// files. If any of them exists, nothing is written.
    pub fn create(&self, model: Option<&Path>) -> Result<Vec<String>> {
        let source = model.map_or_else(
            || Ok(Span::new("prey.ode", include_str!("../../../templates/new/prey.ode"))),
            Span::read,
        )?;
        let stem = Path::new(source.file_name()).file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.replace(|c: char| !c.is_alphanumeric() && c != '_', "-").trim_matches('-').to_owned();
        let name = if name.is_empty() { "model".into() } else { name };
        let model = Declarations::of_file(&source)?.build()?;
        let is_ode = model.run.duration.is_some();
        let (declarations, prose) = study::written(&name, &model, &trial::Trial::of(&model)?, is_ode);
        let settings = format!(
            "format = {FORMAT}\ntitle = {}\n# author = \"Your name\"\n# A date makes the report PDF/A, for archives.\ndate = \"{}\"\n\
             language = \"en\"   # or \"cs\"\npaper = \"a4\"      # or \"letter\", \"b5\"\n",
            quoted(markup::plain(&format!("The model {stem}"))),
            today()
        );
        let mut files = vec![
            ("phasebook.toml".to_owned(), settings),
            (format!("studies/{name}/study.toml"), declarations),
            (format!("studies/{name}/text.typ"), prose),
            (
                ".github/workflows/phasebook.yml".into(),
                include_str!("../../../templates/new/check.yml")
                    .replace("VERSION", env!("CARGO_PKG_VERSION")),
            ),
        ];
        files.extend(is_ode.then(|| (format!("studies/{name}/{name}.ode"), source.text().to_owned())));
        let exists = |name: &str| self.folder.join(name).symlink_metadata().is_ok();
        if let Some((taken, _)) = files.iter().find(|(name, _)| exists(name)) {
            return Err(Error::input(format!("{} exists already", self.folder.join(taken).display()))
                .help("choose a new or empty folder"));
        }
        // A repository's own rules for Git stay as they are.
        let rules =
            [(".gitignore", "/figures/**/*.svg\n"), (".gitattributes", "* text=auto eol=lf\n*.pdf binary\n")];
        files.extend(
            rules
                .into_iter()
                .filter(|(name, _)| !exists(name))
                .map(|(name, text)| (name.to_owned(), text.to_owned())),
        );
        for (name, text) in &files {
            let path = self.folder.join(name);
            let written = path
                .parent()
                .map_or(Ok(()), fs::create_dir_all)
                .and_then(|()| File::create_new(&path)?.write_all(text.as_bytes()));
            written
                .map_err(|error| Error::computation(format!("cannot write {}: {error}", path.display())))?;
        }
        Ok(files.into_iter().map(|(name, _)| name).collect())
    }
}
