//! The results and figure data that an earlier build left in a project.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use super::names_in;
use crate::results::{
    Comparison, Difference, Figure, Language, Results, VERSION, citing, compare_figures, compare_studies,
    json, values,
};
use crate::source::{Error, Result, Span, require_within};
use crate::study::Computed;

pub(super) const RESULTS: &str = "report/results.json";
pub(super) const REPORT: &str = "report/report.pdf";
pub(super) const MANIFEST: &str = "report/manifest.json";
pub(super) const VALUES: [&str; 2] = ["report/values.tex", "report/values.typ"];

pub(super) fn figure_path(study: &str, id: &str, extension: &str) -> String {
    format!("figures/{study}/{id}.{extension}")
}

pub(super) enum File<T> {
    Missing,
    Damaged(Error),
    Whole(T),
}

impl<T: DeserializeOwned> File<T> {
    /// A file of a later format is an error, since a build must not overwrite it.
    pub fn read(project: &Path, name: &str) -> Result<Self> {
        let path = &project.join(name);
        require_within(project, path)?;
        if !path.exists() {
            return Ok(Self::Missing);
        }
        let text = Span::read(path);
        text.iter().try_for_each(json::refuse_later_format)?;
        Ok(text.and_then(|text| json::from_text(&text)).map_or_else(Self::Damaged, Self::Whole))
    }
}

pub(super) struct Stored {
    folder: PathBuf,
    pub results: File<Results>,
}

impl Stored {
    pub fn read(folder: &Path) -> Result<Self> {
        Ok(Self { folder: folder.to_owned(), results: File::read(folder, RESULTS)? })
    }

    pub fn figure(&self, study: &str, id: &str) -> Result<File<Figure>> {
        File::read(&self.folder, &figure_path(study, id, "json"))
    }

    pub fn whole_figure(&self, study: &str, id: &str) -> Result<Figure> {
        match self.figure(study, id)? {
            File::Whole(figure) => Ok(figure),
            File::Damaged(error) => Err(error),
            File::Missing => Err(Error::input(format!("{} is missing", figure_path(study, id, "json")))),
        }
    }

    /// The ids of a study's figure data on disk.
    pub fn figure_ids(&self, study: &str) -> Vec<String> {
        let names = names_in(&self.folder.join("figures").join(study), Path::is_file);
        names.iter().filter_map(|name| name.strip_suffix(".json")).map(str::to_owned).collect()
    }

    /// The studies that have results or figure data.
    pub fn study_names(&self) -> Vec<String> {
        let mut names = names_in(&self.folder.join("figures"), Path::is_dir);
        names.retain(|name| !self.figure_ids(name).is_empty());
        if let File::Whole(results) = &self.results {
            names.extend(results.studies.keys().cloned());
        }
        names.sort();
        names.dedup();
        names
    }

    /// The version that computed this study, if it is not this one.
    pub fn other_version(&self, study: &str) -> Option<&str> {
        let File::Whole(results) = &self.results else { return None };
        Some(results.version_of(study)).filter(|&version| version != VERSION)
    }

    /// Adds a difference if the chapters were stored in another order.
    pub fn compare_order<'a>(&self, names: impl Iterator<Item = &'a str>, found: &mut Vec<Difference>) {
        let File::Whole(results) = &self.results else { return };
        if !names.filter_map(|name| results.studies.get_index_of(name)).is_sorted() {
            found.push(Difference::new(
                Difference::PROJECT,
                "the order of the chapters",
                "has changed since the report was built",
            ));
        }
    }

    /// Adds the entries of the values files that disagree with the stored results of the studies that are `included`.
    pub fn compare_values(
        &self,
        language: Language,
        included: impl Fn(&str) -> bool,
        found: &mut Vec<Difference>,
    ) -> Result<()> {
        let File::Whole(results) = &self.results else { return Ok(()) };
        for (path, wanted) in
            VALUES.into_iter().zip([values::tex(results, language), values::typ(results, language)])
        {
            let file = self.folder.join(path);
            require_within(&self.folder, &file)?;
            let Some(text) = file.exists().then(|| Span::read(&file)) else { continue };
            let Ok(text) = text else {
                found.push(Difference::new(Difference::PROJECT, path, "cannot be read"));
                continue;
            };
            for (key, change) in values::disagreements(text.text(), &wanted) {
                let is_own =
                    |study: &&String| key.is_some_and(|key| key.starts_with(&citing::key(study, "")));
                match results.studies.keys().find(is_own) {
                    Some(study) => {
                        found.extend(included(study).then(|| Difference::new(study, path, change)))
                    }
                    // The macros around the entries may differ between versions.
                    None if key.is_none() && results.version != VERSION => {}
                    None => found.push(Difference::new(Difference::PROJECT, path, change)),
                }
            }
        }
        Ok(())
    }

    pub fn compare(
        &self,
        study: &str,
        new: &Computed,
        with_wording: bool,
        found: &mut Vec<Difference>,
    ) -> Result<()> {
        let how = Comparison { study, is_other_version: self.other_version(study).is_some(), with_wording };
        let damaged = |item: &str, error: &Error| {
            let cause = error.to_string();
            Difference::new(
                study,
                item,
                format!("cannot be read: {}", cause.lines().next().unwrap_or_default()),
            )
        };
        let ids = self.figure_ids(study);
        match &self.results {
            File::Whole(results) if results.studies.contains_key(study) => {
                compare_studies(how, &results.studies[study], &new.results, found);
            }
            File::Damaged(error) => found.push(damaged(RESULTS, error)),
            _ if ids.is_empty() => {
                found.push(Difference::new(study, "the study", Difference::NEW));
                return Ok(());
            }
            _ => found.push(Difference::new(study, format!("its part of {RESULTS}"), Difference::NEW)),
        }
        for (id, figure) in &new.figures {
            match self.figure(study, id)? {
                File::Whole(old) => compare_figures(how, id, &old, figure, found),
                File::Damaged(error) => found.push(damaged(&format!("figure {id}"), &error)),
                File::Missing => found.push(Difference::new(study, format!("figure {id}"), Difference::NEW)),
            }
        }
        let left_over = ids.iter().filter(|id| !new.figures.contains_key(*id));
        found.extend(
            left_over.map(|id| Difference::new(study, format!("figure {id}"), Difference::LEFT_OVER)),
        );
        Ok(())
    }
}
