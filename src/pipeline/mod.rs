//! A project from end to end: read its studies, compute them, and compare with or replace what is stored.

mod assets;
#[cfg(feature = "report")]
mod build;
mod cite;
#[cfg(feature = "report")]
mod commit;
#[cfg(feature = "report")]
mod export;
mod manifest;
mod new;
mod stored;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde::Serialize;

use crate::results::{Difference, Settings, VERSION};
use crate::source::{Error, Result, unknown_name};
use crate::study::{self, Computed, Study};
pub use cite::Reference;
#[cfg(feature = "report")]
pub(crate) use export::format_of;
use stored::Stored;

type Progress = Box<dyn Fn(usize, usize) + Sync>;
type Timing = Box<dyn Fn(&str, Duration) + Sync>;

/// A folder with `studies/` in it.
pub struct Project {
    folder: PathBuf,
    only: Option<String>,
    is_strict: bool,
    progress: Progress,
    timing: Timing,
}

/// What a build or a check found.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The studies that were computed.
    pub studies: Vec<String>,
    /// The number of their figures.
    pub figures: usize,
    /// The number of their claims.
    pub claims: usize,
    /// How the new results differ from those that were stored.
    pub differences: Vec<Difference>,
    /// What failed or may have been missed.
    pub warnings: Vec<String>,
    /// The files that a build wrote or removed, relative to the project.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub changed_files: Vec<String>,
}

impl Project {
    /// The project in `folder`. Nothing is read yet.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            only: None,
            is_strict: false,
            progress: Box::new(|_, _| {}),
            timing: Box::new(|_, _| {}),
        }
    }

    /// Computes just this study, and leaves the stored results of the others as they are.
    #[must_use]
    pub fn only(self, study: impl Into<String>) -> Self {
        Self { only: Some(study.into()), ..self }
    }

    /// Lets [`check`](Self::check) also find a report that was built from other prose, captions or templates, and an
    /// output that is missing.
    #[must_use]
    pub fn strict(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// Calls `progress` with the numbers of finished and of all figures and claims.
    #[must_use]
    pub fn on_progress(self, progress: impl Fn(usize, usize) + Sync + 'static) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// Calls `timing` with the time that each phase takes, such as `computing`, and each part of one, such as
    /// `computing/study: claim id`. Parts run side by side.
    #[must_use]
    pub fn on_timing(self, timing: impl Fn(&str, Duration) + Sync + 'static) -> Self {
        Self { timing: Box::new(timing), ..self }
    }

    fn timed<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        let (start, result) = (Instant::now(), work());
        (self.timing)(name, start.elapsed());
        result
    }

    /// Recomputes the studies and compares them with the stored data. Writes nothing.
    pub fn check(&self) -> Result<Summary> {
        let names = self.study_names()?;
        let studies = self.timed("reading", || self.load(names.iter().filter(|name| self.includes(name))))?;
        let stored = Stored::read(&self.folder)?;
        let computed = self.compute(&studies.iter().collect::<Vec<_>>())?;
        let mut summary = self.timed("comparing", || self.summarise(&stored, &computed, self.is_strict))?;
        let language = Settings::read(&self.folder)?.language;
        stored.compare_values(language, |study| self.includes(study), &mut summary.differences)?;
        if self.is_strict {
            stored.compare_order(studies.iter().map(|study| &*study.name), &mut summary.differences);
            summary.warnings.extend(self.compare_report(&stored, &mut summary.differences)?);
        }
        if let Some(version) = summary.differences.iter().find_map(|found| stored.other_version(&found.study))
        {
            summary.warnings.push(format!(
                "the stored results were written by version {version}, and this is {VERSION}; that may be why they differ"
            ));
        }
        Ok(summary)
    }

    /// The sizes and times of change of all files that a build reads. It differs whenever one is saved.
    #[cfg(feature = "report")]
    pub(crate) fn fingerprint(&self) -> impl PartialEq + use<> {
        let inside =
            |folder: PathBuf| names_in(&folder, |_| true).into_iter().map(move |name| folder.join(name));
        let is_input =
            |path: &PathBuf| !["figures", "report", "target"].iter().any(|output| path.ends_with(output));
        let top: Vec<_> = inside(self.folder.clone()).filter(is_input).collect();
        let middle: Vec<_> = top.iter().cloned().flat_map(inside).collect();
        let all =
            top.iter().chain(&middle).cloned().chain(inside(self.folder.join("studies")).flat_map(inside));
        let is_read = |path: &PathBuf| {
            assets::is_image(path)
                || assets::is_font(path)
                || path.extension().is_some_and(|extension| {
                    ["toml", "typ", "ode", "csv", "tsv", "txt", "dat", "bib"]
                        .iter()
                        .any(|known| extension.eq_ignore_ascii_case(known))
                })
        };
        all.filter(is_read)
            .map(|path| (path.metadata().ok().map(|about| (about.len(), about.modified().ok())), path))
            .collect::<Vec<_>>()
    }

    fn includes(&self, study: &str) -> bool {
        self.only.as_deref().is_none_or(|only| only == study)
    }

    fn study_names(&self) -> Result<Vec<String>> {
        let folder = self.folder.join("studies");
        let names = names_in(&folder, Path::is_dir);
        if names.is_empty() {
            let error = Error::input(format!("{} holds no study", folder.display()));
            return Err(error.help("a project has a folder `studies/NAME` with .toml files for each study; `phasebook new DIR` makes one"));
        }
        match &self.only {
            Some(only) if !names.contains(only) => Err(unknown_name("study", only, &names)),
            _ => Ok(names),
        }
    }

    /// In the order of the report's chapters.
    fn load<'a>(&self, names: impl Iterator<Item = &'a String>) -> Result<Vec<Study>> {
        let code_page = Settings::read(&self.folder)?.code_page();
        let mut studies: Vec<_> =
            names.map(|name| study::load(&self.folder, name, code_page)).collect::<Result<_>>()?;
        studies.sort_by_key(|study| study.order);
        Ok(studies)
    }

    fn compute(&self, studies: &[&Study]) -> Result<Vec<(String, Arc<Computed>)>> {
        let (total, done, progress) =
            (studies.iter().map(|study| study.task_count()).sum(), AtomicUsize::new(0), &self.progress);
        progress(0, total);
        let one = |study: &&Study| {
            let finished = |item: String, time| {
                (self.timing)(&format!("computing/{}: {item}", study.name), time);
                progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            };
            Ok((study.name.clone(), Arc::new(study.compute(&finished)?)))
        };
        let computed: Vec<_> = self.timed("computing", || studies.par_iter().map(one).collect());
        computed.into_iter().collect()
    }

    fn summarise(
        &self,
        stored: &Stored,
        computed: &[(String, Arc<Computed>)],
        with_wording: bool,
    ) -> Result<Summary> {
        let mut summary = Summary::default();
        for (name, computed) in computed {
            summary.studies.push(name.clone());
            summary.figures += computed.figure_count();
            summary.claims += computed.results.claims.len();
            summary
                .warnings
                .extend(computed.warnings().into_iter().map(|warning| format!("{name}: {warning}")));
            stored.compare(name, computed, with_wording, &mut summary.differences)?;
        }
        let gone = stored
            .study_names()
            .into_iter()
            .filter(|name| self.includes(name) && !summary.studies.contains(name));
        summary.differences.extend(
            gone.map(|name| Difference::new(&name, "the study", Difference::LEFT_OVER)).collect::<Vec<_>>(),
        );
        Ok(summary)
    }
}

/// The names of the wanted entries of a folder, sorted, without hidden ones. None if it cannot be read.
fn names_in(folder: &Path, wanted: impl Fn(&Path) -> bool) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten().filter(|entry| wanted(&entry.path()));
    let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
    let mut names: Vec<_> = names.filter(|name| !name.starts_with('.')).collect();
    names.sort();
    names
}
