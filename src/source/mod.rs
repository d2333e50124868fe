//! Users' files, places in them, and errors that point at those places.
//!
//! Knows nothing of what the files mean.

mod decode;
mod error;
pub(crate) mod toml;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub(crate) use decode::CodePage;
pub use error::{Error, ErrorKind, Result};
pub(crate) use error::{unknown_choice, unknown_name};

/// Far above any real model, study or table.
const MOST_BYTES: u64 = 16 << 20;

#[derive(Debug)]
struct File {
    name: String,
    text: String,
    /// The lines of the named file that lie before this text.
    skipped_lines: usize,
}

/// A stretch of a named text: a whole file, one line or one token.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    file: Arc<File>,
    range: Range<usize>,
}

impl Span {
    /// The whole of `text`, which errors will call `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { range: 0..text.len(), file: Arc::new(File { name: name.into(), text, skipped_lines: 0 }) }
    }

    /// Reads a text file in Unicode, or in a code page that leaves no doubt.
    pub fn read(path: &Path) -> Result<Self> {
        Self::read_as(path, CodePage::Unknown)
    }

    /// Reads a file that must lie within `folder`, wherever links lead.
    pub fn read_within(folder: &Path, path: &Path, fallback: CodePage) -> Result<Self> {
        require_within(folder, path).and_then(|()| Self::read_as(path, fallback))
    }

    fn read_as(path: &Path, fallback: CodePage) -> Result<Self> {
        let name = path.strip_prefix(".").unwrap_or(path).display().to_string();
        let unreadable = |cause: String| Error::input(format!("cannot read {name}: {cause}"));
        let metadata = path.metadata().map_err(|e| unreadable(e.to_string()))?;
        if !metadata.is_file() {
            return Err(unreadable("it is not a regular file".into()));
        }
        if metadata.len() > MOST_BYTES {
            return Err(unreadable(format!("it is larger than {} MiB", MOST_BYTES >> 20)));
        }
        let bytes = std::fs::read(path).map_err(|e| unreadable(e.to_string()))?;
        let text = decode::decode(&bytes, fallback).map_err(|(line, cause)| {
 Error::input(format!("{name}:{line}: {cause}")).help("save the file as UTF-8, or name its encoding in a first line such as `# encoding: windows-1250`")
})?;
        Ok(Self::new(name, text))
    }

    pub fn text(&self) -> &str {
        &self.file.text[self.range.clone()]
    }

    pub fn file_name(&self) -> &str {
        &self.file.name
    }

    /// A part of this span, by byte offsets into [`Self::text`].
    pub fn slice(&self, part: Range<usize>) -> Self {
        let text = self.text();
        let start = text.floor_char_boundary(part.start);
        let end = text.floor_char_boundary(part.end).max(start);
        Self { file: self.file.clone(), range: self.range.start + start..self.range.start + end }
    }

    /// From the start of this span to the end of a later one.
    pub fn through(&self, last: &Self) -> Self {
        Self { file: self.file.clone(), range: self.range.start..last.range.end.max(self.range.end) }
    }

    pub fn trim(&self) -> Self {
        let text = self.text();
        let start = text.len() - text.trim_start().len();
        self.slice(start..text.trim_end().len())
    }

    /// The parts before and after the byte offset `at`, without the `skip` bytes there.
    pub fn split_at(&self, at: usize, skip: usize) -> (Self, Self) {
        (self.slice(0..at), self.slice(at + skip..self.text().len()))
    }

    pub fn split(&self, separator: char) -> impl Iterator<Item = Self> + '_ {
        let mut start = 0;
        self.text().split(separator).map(move |part| {
            let span = self.slice(start..start + part.len());
            start += part.len() + separator.len_utf8();
            span
        })
    }

    /// Text that is not in the file as such, with this span's file name and line.
    pub fn standing_for(&self, text: &str) -> Self {
        let file =
            File { name: self.file.name.clone(), text: text.to_owned(), skipped_lines: self.line() - 1 };
        Self { range: 0..text.len(), file: Arc::new(file) }
    }

    /// Counted from 1.
    pub fn line(&self) -> usize {
        self.file.text[..self.range.start].matches('\n').count() + 1 + self.file.skipped_lines
    }

    /// An input error that points here.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self)
    }
}

/// Refuses a path that leads out of `folder`. It need not exist yet.
pub(crate) fn require_within(folder: &Path, path: &Path) -> Result<()> {
    let existing = path.ancestors().find(|part| part.symlink_metadata().is_ok()).unwrap_or(folder);
    let climbs = path
        .strip_prefix(existing)
        .is_ok_and(|rest| rest.components().any(|part| part == std::path::Component::ParentDir));
    match (existing.canonicalize(), folder.canonicalize()) {
        (Ok(real), Ok(folder)) if real.starts_with(&folder) && !climbs => Ok(()),
        _ => Err(Error::input(format!("{} lies outside the project", path.display()))),
    }
}
