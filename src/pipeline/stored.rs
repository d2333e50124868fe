//! The results and figure data that an earlier build left in a project.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use super::names_in;
use crate::results::{Difference, Figure, Results, compare_figures, compare_studies, json};
use crate::source::{Error, Result, Span, require_within};
use crate::study::Computed;

pub(super) const RESULTS: &str = "report/results.json";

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
    fn read(project: &Path, name: &str) -> Result<Self> {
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

    pub fn compare(&self, study: &str, new: &Computed, found: &mut Vec<Difference>) -> Result<()> {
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
                compare_studies(study, &results.studies[study], &new.results, found);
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
                File::Whole(old) => compare_figures(study, id, &old, figure, found),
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
