//! A study's models: written out, read from a file, or built on an earlier one, which may be another study's.

use indexmap::IndexMap;

use super::load::{parsed, section};
use super::reader::Reader;
use crate::model::{self, Declarations, Model};
use crate::source::toml::Table;
use crate::source::{Result, Span, unknown_name};

type Declared = IndexMap<String, Declarations>;

pub(super) fn read(study: &str, files: &[Table], reader: &mut Reader) -> Result<IndexMap<String, Model>> {
    let declared =
        Shelf { reader, others: IndexMap::from([(study.to_owned(), None)]) }.declare(study, files)?;
    declared.into_iter().map(|(name, declarations)| Ok((name, declarations.build()?))).collect()
}

struct Shelf<'a, 'b> {
    reader: &'a mut Reader<'b>,
    /// By study; None while one is being read.
    others: IndexMap<String, Option<Declared>>,
}

impl Shelf<'_, '_> {
    fn declare(&mut self, study: &str, files: &[Table]) -> Result<Declared> {
        let mut declared = Declared::new();
        for (name, item) in section(files, "model")? {
            let table = item.table()?;
            let origins = ["like", "file", "from"];
            if let Some((second, _)) =
                table.entries.iter().filter(|(key, _)| origins.contains(&key.text())).nth(1)
            {
                return Err(second.error("give only one of `like`, `file` and `from`"));
            }
            let declarations = if let Some(from) = table.text("from")? {
                table.allow(&[&model::change::KEYS[..], &["from"]].concat())?;
                model::change::read(table, from.text(), &self.earlier(from, &declared)?.build()?)?
            } else {
                table.allow(&[&model::toml::KEYS[..], &origins].concat())?;
                let in_file = table.text("file")?.map(|name| {
                    Declarations::of_file(&self.reader.file(study, name)?).map_err(|error| error.at(name))
                });
                model::toml::read(
                    table,
                    table.text("like")?.map(|name| self.earlier(name, &declared)).or(in_file).transpose()?,
                )?
            };
            declared.insert(name.text().to_owned(), declarations);
        }
        Ok(declared)
    }

    /// `name` is that of a model, or `study/model`.
    fn earlier(&mut self, name: &Span, own: &Declared) -> Result<Declarations> {
        let Some((study, model)) = name.text().split_once('/') else {
            return own
                .get(name.text())
                .cloned()
                .ok_or_else(|| unknown_name("earlier model", name.text(), own.keys()).at(name));
        };
        if study.is_empty() || study.starts_with('.') || study.contains('\\') {
            return Err(name.error("expected the name of a model, or `study/model`"));
        }
        if !self.others.contains_key(study) {
            self.others.insert(study.to_owned(), None);
            let files = parsed(&self.reader.declarations(study).map_err(|error| error.at(name))?)?;
            self.others[study] = Some(self.declare(study, &files)?);
        }
        let declared = self.others[study]
            .as_ref()
            .ok_or_else(|| name.error("studies cannot take models from each other in a circle"))?;
        declared.get(model).cloned().ok_or_else(|| unknown_name("model", model, declared.keys()).at(name))
    }
}
