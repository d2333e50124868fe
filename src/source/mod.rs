//! Users' files, places in them, and errors that point at those places.
//!
//! Knows nothing of what the files mean.

mod error;
pub(crate) mod toml;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub(crate) use error::unknown_name;
pub use error::{Error, ErrorKind, Result};

/// Far above any real model, study or table.
const MOST_BYTES: u64 = 16 << 20;

#[derive(Debug)]
struct File {
    name: String,
    text: String,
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
        Self { range: 0..text.len(), file: Arc::new(File { name: name.into(), text }) }
    }

    /// Reads a text file in UTF-8 or marked UTF-16, with any line endings.
    pub fn read(path: &Path) -> Result<Self> {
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
        let text = decode(&bytes).map_err(|line| {
            Error::input(format!("{name}:{line}: this line is not valid UTF-8"))
                .help("save the file with the encoding UTF-8")
        })?;
        Ok(Self::new(name, text.replace("\r\n", "\n").replace('\r', "\n")))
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
        let padding = self.line() - 1;
        Self::new(self.file_name(), "\n".repeat(padding) + text).slice(padding..padding + text.len())
    }

    /// Counted from 1.
    pub fn line(&self) -> usize {
        self.file.text[..self.range.start].matches('\n').count() + 1
    }

    /// An input error that points here.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self)
    }
}

/// The text of `bytes`, or the number of the first line that cannot be decoded.
fn decode(bytes: &[u8]) -> std::result::Result<String, usize> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = rest.chunks(2).map(|pair| unit([pair[0], pair.get(1).copied().unwrap_or(0xD8)]));
        let mut text = String::new();
        for decoded in char::decode_utf16(units) {
            text.push(decoded.map_err(|_| text.matches('\n').count() + 1)?);
        }
        Ok(text)
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => std::str::from_utf8(rest)
            .map(str::to_owned)
            .map_err(|e| rest[..e.valid_up_to()].iter().filter(|&&b| b == b'\n').count() + 1),
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn marked_encodings_give_the_same_text() {
        let wide: Vec<u8> = "\u{feff}γ=1".encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(decode(&wide).unwrap(), "γ=1");
        assert_eq!(decode("\u{feff}γ=1".as_bytes()).unwrap(), "γ=1");
        assert_eq!(decode(b"a\nb\xe8\n"), Err(2));
    }
}
