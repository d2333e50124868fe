//! Typst's view of the world: files in memory, the embedded fonts, and no clock.

use std::collections::HashMap;
use std::sync::LazyLock;

use typst::diag::{FileError, FileResult, SourceDiagnostic};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt, World, WorldExt};
use typst_layout::PagedDocument;

use typst_pdf::{PdfOptions, PdfStandard, PdfStandards};

use crate::expr::maths::{DECIMAL_MARK, LIST_MARK};
use crate::results::Language;
use crate::source::{Error, Result, Span};

const IMPORT: &str = "#import \"style.typ\": *\n";

static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));
static FONTS: LazyLock<Vec<Font>> =
    LazyLock::new(|| typst_assets::fonts().flat_map(|data| Font::iter(Bytes::new(data))).collect());
static BOOK: LazyLock<LazyHash<FontBook>> =
    LazyLock::new(|| LazyHash::new(FontBook::from_fonts(FONTS.iter())));

pub(super) struct Document {
    language: Language,
    /// With the template that each came from, whose lines it keeps.
    sources: HashMap<FileId, (Source, Option<Span>)>,
    files: HashMap<FileId, Bytes>,
}

fn file_id(name: &str) -> FileId {
    let path = VirtualPath::new(name).expect("the names of generated files are valid paths");
    RootedPath::new(VirtualRoot::Project, path).intern()
}

impl Document {
    pub const MAIN: &str = "report.typ";

    pub fn new(language: Language) -> Self {
        Self { language, sources: HashMap::new(), files: HashMap::new() }
    }

    pub fn add_source(&mut self, name: &str, text: String, origin: Option<&Span>) {
        let [decimal, list] =
            if self.language == Language::Czech { [r#" class("normal", \,) "#, r"\;"] } else { [".", ","] };
        let text = text.replace(DECIMAL_MARK, decimal).replace(LIST_MARK, list);
        self.sources.insert(file_id(name), (Source::new(file_id(name), text), origin.cloned()));
    }

    /// Adds a filled-in template, with the style's definitions at hand. Returns its name.
    pub fn add_rendered(&mut self, name: &str, text: String, template: &Span) -> String {
        self.add_source(name, format!("{IMPORT}{text}"), Some(template));
        name.to_owned()
    }

    pub fn add_file(&mut self, name: &str, text: String) {
        self.files.insert(file_id(name), Bytes::from_string(text));
    }

    /// The pages, and Typst's warnings.
    pub fn compile(&self) -> Result<(PagedDocument, Vec<String>)> {
        let compiled = typst::compile::<PagedDocument>(self);
        let pages = compiled.output.map_err(|errors| self.error(&errors[0]))?;
        Ok((pages, compiled.warnings.iter().map(|warning| self.error(warning).to_string()).collect()))
    }

    pub fn pdf(&self, pages: &PagedDocument, standard: PdfStandard) -> Result<Vec<u8>> {
        let standards =
            PdfStandards::new(&[standard]).map_err(|error| Error::computation(error.message().as_str()))?;
        typst_pdf::pdf(pages, &PdfOptions { standards, ..PdfOptions::default() })
            .map_err(|errors| self.error(&errors[0]))
    }

    /// Points at the template's line that gave the faulty one.
    fn error(&self, diagnostic: &SourceDiagnostic) -> Error {
        let mut error = Error::input(format!("Typst: {}", diagnostic.message));
        if let Some(hint) = diagnostic.hints.first() {
            error = error.help(hint.v.as_str());
        }
        if let Some(name) = diagnostic.span.id().filter(|id| self.files.contains_key(id)) {
            error = error.help(format!("in {}", name.vpath().get_without_slash()));
        }
        let place = || {
            let (source, origin) = self.sources.get(&diagnostic.span.id()?)?;
            let line = source.lines().byte_to_line(self.range(diagnostic.span)?.start)?;
            let generated = Span::new("generated Typst", source.text());
            let (file, line) = match origin {
                Some(origin) if !source.text().starts_with(IMPORT) => (origin, line),
                Some(origin) => (origin, line.saturating_sub(1)),
                None => (&generated, line),
            };
            file.split('\n').take(line + 1).last()
        };
        place().map_or(error.clone(), |line| error.at(&line))
    }
}

impl World for Document {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &BOOK
    }

    fn main(&self) -> FileId {
        file_id(Self::MAIN)
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        self.sources.get(&id).map(|(source, _)| source.clone()).ok_or_else(|| unavailable(id))
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        self.files.get(&id).cloned().ok_or_else(|| unavailable(id))
    }

    fn font(&self, index: usize) -> Option<Font> {
        FONTS.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}

fn unavailable(id: FileId) -> FileError {
    FileError::Other(Some(
        format!("a report reads no files or packages, so not {}", id.vpath().get_without_slash()).into(),
    ))
}
