//! Reading a study's folder.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use sha2::{Digest, Sha256};

use super::{Definitions, Study, claim, figure, table};
use crate::expr::parse;
use crate::model::{self, Declarations};
use crate::results::Citation;
use crate::results::markup::{self, Piece};
use crate::source::toml::{self, Item, Table};
use crate::source::{Error, Result, Span, unknown_name};

/// The version of the study syntax.
const FORMAT: u32 = 1;
/// The share of a study's claims that may rest on argument alone.
const MOST_ARGUED: f64 = 0.05;

pub(crate) fn load(folder: &Path) -> Result<Study> {
    let unreadable =
        |error: std::io::Error| Error::input(format!("cannot read {}: {error}", folder.display()));
    let entries = folder.read_dir().map_err(unreadable)?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths: Vec<PathBuf> = entries.collect::<Result<_, _>>().map_err(unreadable)?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with('.')));
    paths.sort();
    let read = |path: &Path| {
        let inside = folder.canonicalize().and_then(|folder| Ok(path.canonicalize()?.starts_with(folder)));
        match inside {
            Ok(false) => Err(Error::input(format!("{} lies outside the study's folder", path.display()))),
            _ => Span::read(path),
        }
    };
    let with_extension = |wanted: &str| {
        let paths = paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == wanted));
        paths.map(|path| read(path)).collect::<Result<Vec<_>>>()
    };
    let declarations = with_extension("toml")?;
    if declarations.is_empty() {
        return Err(Error::input(format!("{} holds no .toml file, so it is not a study", folder.display())));
    }
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let study = from_files(&name, &declarations, &|name| read(&folder.join(name)))?;
    Ok(Study { prose: with_extension("typ")?, ..study })
}

/// The entries of the table `section` in all files, each name once.
fn section<'a>(files: &'a [Table], section: &str) -> Result<Vec<&'a (Span, Item)>> {
    let mut entries: IndexMap<String, &(Span, Item)> = IndexMap::new();
    for file in files {
        for entry @ (name, _) in file.entries_of(section)? {
            let text = name.text();
            if text.is_empty() || !text.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_') {
                return Err(name.error("a name may hold only letters, digits, `-` and `_`"));
            }
            // Figures become files, and some file systems ignore case.
            let key = if section == "figure" { text.to_lowercase() } else { text.to_owned() };
            if let Some((earlier, _)) = entries.insert(key, entry) {
                return Err(name.error(format!(
                    "`{text}` is declared already, at {}:{}",
                    earlier.file_name(),
                    earlier.line()
                )));
            }
        }
    }
    Ok(entries.into_values().collect())
}

pub(super) fn from_files(name: &str, sources: &[Span], read: &dyn Fn(&str) -> Result<Span>) -> Result<Study> {
    let mut hash = Sha256::new_with_prefix(env!("CARGO_PKG_VERSION"));
    let mut hashed = |file: &Span| {
        hash.update([&(file.text().len() as u64).to_le_bytes(), file.text().as_bytes()].concat())
    };
    let mut files = Vec::new();
    for source in sources {
        let file = toml::parse(source)?;
        file.check_format(FORMAT)?;
        file.allow(&["format", "study", "model", "data", "let", "figure", "claim"])?;
        hashed(source);
        files.push(file);
    }
    let mut tables = IndexMap::new();
    for (name, item) in section(&files, "data")? {
        let entry = item.table()?.allow(&["file", "credit"])?;
        let path = entry.require("file")?.text()?;
        let file = read(path.text()).map_err(|error| error.at(path))?;
        hashed(&file);
        entry.text("credit")?.map(markup::without_references).transpose()?;
        tables.insert(name.text().to_owned(), table::read(&file, entry.string("credit")?)?);
    }
    let about = Table {
        span: sources[0].slice(0..0),
        entries: section(&files, "study")?.into_iter().cloned().collect(),
    };
    about.allow(&["title", "order", "source"])?;
    let study = Study {
        name: name.to_owned(),
        order: about.get("order").map_or(Ok(u32::MAX), Item::whole_number)?,
        prose: Vec::new(),
        memory: Default::default(),
        title: about.text("title")?.map_or(Ok(markup::plain(name)), markup::without_references)?,
        source: about.get("source").map(citation).transpose()?,
        input_hash: format!("{:x}", hash.finalize()),
        models: models(&section(&files, "model")?)?,
        tables,
        definitions: definitions(section(&files, "let")?)?,
        figures: by_name(&section(&files, "figure")?, figure::Request::read)?,
        claims: by_name(&section(&files, "claim")?, claim::Claim::read)?,
    };
    check_references(&study)?;
    let argued: Vec<_> = study.claims.values().filter_map(claim::Claim::argument).collect();
    match argued.get((MOST_ARGUED * study.claims.len() as f64) as usize) {
        Some(excess) => {
            Err(excess.error(format!("at most {}% of a study's claims may be argued", 100.0 * MOST_ARGUED)))
        }
        None => Ok(study),
    }
}

fn by_name<T>(entries: &[&(Span, Item)], read: impl Fn(&Table) -> Result<T>) -> Result<IndexMap<String, T>> {
    entries.iter().map(|(name, item)| Ok((name.text().to_owned(), read(item.table()?)?))).collect()
}

pub(super) fn definitions<'a>(entries: impl IntoIterator<Item = &'a (Span, Item)>) -> Result<Definitions> {
    entries.into_iter().map(|(name, item)| Ok((name.text().to_owned(), parse(item.expression()?)?))).collect()
}

fn citation(item: &Item) -> Result<Citation> {
    let table = item.table()?.allow(&["author", "title", "kind", "institution", "year"])?;
    Ok(Citation {
        author: table.string("author")?,
        title: table.string("title")?,
        kind: table.string("kind")?,
        institution: table.string("institution")?,
        year: table.get("year").map(Item::whole_number).transpose()?,
    })
}

fn models(entries: &[&(Span, Item)]) -> Result<IndexMap<String, model::Model>> {
    let mut declared: IndexMap<String, Declarations> = IndexMap::new();
    for (name, item) in entries {
        let table = item.table()?;
        let earlier = |parent: &Span| {
            let unknown = || unknown_name("earlier model", parent.text(), declared.keys()).at(parent);
            declared.get(parent.text()).cloned().ok_or_else(unknown)
        };
        let declarations = match table.text("from")? {
            Some(from) => model::change::read(
                table.allow(&[&model::change::KEYS[..], &["from"]].concat())?,
                from.text(),
                &earlier(from)?.build()?,
            )?,
            None => {
                table.allow(&[&model::toml::KEYS[..], &["like", "from"]].concat())?;
                model::toml::read(table, table.text("like")?.map(earlier).transpose()?)?
            }
        };
        declared.insert(name.text().to_owned(), declarations);
    }
    declared.into_iter().map(|(name, declarations)| Ok((name, declarations.build()?))).collect()
}

/// Every number that a caption or claim quotes must be one that the study computes.
fn check_references(study: &Study) -> Result<()> {
    let known: Vec<String> = study.claims.iter().flat_map(|(id, claim)| claim.references(id)).collect();
    let captions = study.figures.values().filter_map(figure::Request::caption);
    for text in study.claims.values().flat_map(claim::Claim::texts).chain(captions) {
        for piece in markup::parse(text)? {
            match piece {
                Piece::Reference(name) if !known.iter().any(|known| known == name.text()) => {
                    return Err(unknown_name("computed number", name.text(), &known).at(&name));
                }
                _ => {}
            }
        }
    }
    Ok(())
}
