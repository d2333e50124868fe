//! The files of a project's studies. None may lie outside the project, and all that are read go into a hash.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::source::{CodePage, Error, Result, Span, require_within};

pub(super) struct Reader<'a> {
    project: &'a Path,
    code_page: CodePage,
    hash: Sha256,
}

impl<'a> Reader<'a> {
    pub fn new(project: &'a Path, code_page: CodePage) -> Self {
        Self { project, code_page, hash: Sha256::new_with_prefix(env!("CARGO_PKG_VERSION")) }
    }

    fn folder(&self, study: &str) -> PathBuf {
        self.project.join("studies").join(study)
    }

    fn hashed(&mut self, file: Span) -> Span {
        self.hash.update([&(file.text().len() as u64).to_le_bytes(), file.text().as_bytes()].concat());
        file
    }

    /// In the order of their names, without hidden ones and editors' backups.
    fn with_extension(&self, study: &str, wanted: &str) -> Result<Vec<Span>> {
        let folder = self.folder(study);
        require_within(self.project, &folder)?;
        let unreadable =
            |error: std::io::Error| Error::input(format!("cannot read {}: {error}", folder.display()));
        let entries = folder.read_dir().map_err(unreadable)?.map(|entry| entry.map(|entry| entry.path()));
        let mut paths: Vec<_> = entries.collect::<Result<_, _>>().map_err(unreadable)?;
        let is_shown = |path: &Path| {
            path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with(['.', '~']))
        };
        paths.retain(|path| is_shown(path) && path.extension().is_some_and(|extension| extension == wanted));
        paths.sort();
        paths.iter().map(|path| Span::read_within(self.project, path, self.code_page)).collect()
    }

    pub fn declarations(&mut self, study: &str) -> Result<Vec<Span>> {
        match self.with_extension(study, "toml")? {
            files if files.is_empty() => Err(Error::input(format!(
                "{} holds no .toml file, so it is not a study",
                self.folder(study).display()
            ))),
            files => Ok(files.into_iter().map(|file| self.hashed(file)).collect()),
        }
    }

    /// It cannot change a result, so it is not hashed.
    pub fn prose(&self, study: &str) -> Result<Vec<Span>> {
        self.with_extension(study, "typ")
    }

    /// The file that a study names, from the study's folder.
    pub fn file(&mut self, study: &str, name: &Span) -> Result<Span> {
        self.read(study, name, self.code_page)
    }

    /// A table's words are only ever compared with names in queries, so no code page can make it read wrongly in silence.
    pub fn table(&mut self, study: &str, name: &Span) -> Result<Span> {
        self.read(
            study,
            name,
            if self.code_page == CodePage::Unknown { CodePage::Western } else { self.code_page },
        )
    }

    fn read(&mut self, study: &str, name: &Span, code_page: CodePage) -> Result<Span> {
        let file = Span::read_within(self.project, &self.folder(study).join(name.text()), code_page);
        Ok(self.hashed(file.map_err(|error| error.at(name))?))
    }

    pub fn hash(&self) -> String {
        format!("{:x}", self.hash.clone().finalize())
    }
}
