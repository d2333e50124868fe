//! TOML in which every key and value remembers its place, and numbers keep their digits.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Result, Span, unknown_choice};

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub span: Span,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Text(Span),
    /// Decimal digits as written, so that 0.1 is exactly one tenth.
    Number(Span),
    Bool(bool),
    List(Vec<Item>),
    Table(Table),
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub span: Span,
    pub entries: Vec<(Span, Item)>,
}

/// Outside strings and comments, a pasted minus, blank or pair of quotes becomes plain, and a key such as `γ` is quoted.
fn mended(text: &str) -> String {
    let (mut mended, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let is_bare = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
        let opening = ["\"\"\"", "'''", "\"", "'", "#"].into_iter().find(|opening| rest.starts_with(opening));
        let length = match opening {
            Some("#") => rest.find('\n').unwrap_or(rest.len()),
            Some(quote) => {
                let mut is_escaped = false;
                let mut closes = |&(at, c): &(usize, char)| {
                    !std::mem::replace(&mut is_escaped, false) && {
                        is_escaped = c == '\\' && first == '"';
                        rest[at..].starts_with(quote)
                            && (quote.len() == 1 || !rest[at + 1..].starts_with(quote))
                    }
                };
                rest.char_indices()
                    .skip(quote.len())
                    .find(&mut closes)
                    .map_or(rest.len(), |(at, _)| at + quote.len())
            }
            None => rest.find(|c| !is_bare(c)).unwrap_or(rest.len()).max(first.len_utf8()),
        };
        let (part, after) = rest.split_at(length);
        match first {
            '−' | '–' => mended.push('-'),
            '“' | '”' | '„'
                if let Some(end) =
                    after.find(['“', '”', '\n']).filter(|&end| !after[end..].starts_with('\n')) =>
            {
                mended += &format!("\"{}\"", &after[..end]);
                rest = &after[end + '”'.len_utf8()..];
                continue;
            }
            _ if first.is_whitespace() && !first.is_ascii() => mended.push(' '),
            _ if is_bare(first) && !part.is_ascii() => mended += &format!("\"{part}\""),
            _ => mended += part,
        }
        rest = after;
    }
    mended
}

pub(crate) fn parse(file: &Span) -> Result<Table> {
    let file = &if file.text().is_ascii() { file.clone() } else { file.standing_for(&mended(file.text())) };
    let root = DeTable::parse(file.text())
        .map_err(|e| file.slice(e.span().unwrap_or(0..0)).error(format!("invalid TOML: {}", e.message())))?;
    convert_table(file, root.get_ref(), file.slice(0..0))
}

fn convert_table(file: &Span, table: &DeTable, span: Span) -> Result<Table> {
    let entries = table
        .iter()
        .map(|(key, value)| Ok((locate(&file.slice(key.span()), key.get_ref()), convert(file, value)?)));
    Ok(Table { span, entries: entries.collect::<Result<_>>()? })
}

fn convert(file: &Span, item: &Spanned<DeValue>) -> Result<Item> {
    let span = file.slice(item.span());
    let value = match item.get_ref() {
        DeValue::String(text) => Value::Text(locate(&span, text)),
        DeValue::Integer(n) if n.radix() == 10 => Value::Number(locate(&span, n.as_str())),
        DeValue::Float(x) if !x.as_str().contains('n') => Value::Number(locate(&span, x.as_str())),
        DeValue::Integer(_) | DeValue::Float(_) => return Err(span.error("expected a finite decimal number")),
        DeValue::Boolean(flag) => Value::Bool(*flag),
        DeValue::Datetime(_) => Value::Text(span.clone()),
        DeValue::Array(items) => Value::List(items.iter().map(|i| convert(file, i)).collect::<Result<_>>()?),
        DeValue::Table(table) => Value::Table(convert_table(file, table, span.clone())?),
    };
    Ok(Item { span, value })
}

/// The place of `content` inside its quotes. Text with escapes has none, so it gets a file of its own
/// with the same name and line numbers.
fn locate(raw: &Span, content: &str) -> Span {
    raw.text()
        .find(content)
        .map_or_else(|| raw.standing_for(content), |start| raw.slice(start..start + content.len()))
}

impl Item {
    pub fn text(&self) -> Result<&Span> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.span.error("expected text in quotes")),
        }
    }

    /// The source of an expression, which may be a bare number.
    pub fn expression(&self) -> Result<&Span> {
        match &self.value {
            Value::Text(text) | Value::Number(text) => Ok(text),
            _ => Err(self.span.error("expected a number, or an expression in quotes")),
        }
    }

    pub fn whole_number(&self) -> Result<u32> {
        let digits = match &self.value {
            Value::Number(digits) => digits.text().parse().ok(),
            _ => None,
        };
        digits.ok_or_else(|| self.span.error("expected a whole number"))
    }

    pub fn flag(&self) -> Result<bool> {
        match self.value {
            Value::Bool(flag) => Ok(flag),
            _ => Err(self.span.error("expected true or false")),
        }
    }

    pub fn table(&self) -> Result<&Table> {
        match &self.value {
            Value::Table(table) => Ok(table),
            _ => Err(self.span.error("expected a table, such as { a = 1 }")),
        }
    }

    /// The items of a list; anything else counts as a list of one.
    pub fn items(&self) -> &[Item] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The sources of the two ends of `[low, high]`.
    pub fn ends(&self) -> Result<[&Span; 2]> {
        match self.items() {
            [low, high] => Ok([low.expression()?, high.expression()?]),
            _ => Err(self.span.error("expected a range, such as [0, 1]")),
        }
    }
}

impl Table {
    /// Refuses any key that is not one of `valid`.
    pub fn allow(&self, valid: &[&str]) -> Result<&Self> {
        match self.entries.iter().find(|(key, _)| !valid.contains(&key.text())) {
            Some((key, _)) => Err(unknown_choice("key", key, valid)),
            None => Ok(self),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Item> {
        self.entries.iter().find(|(name, _)| name.text() == key).map(|(_, item)| item)
    }

    /// Takes on the entries of `other`. Tables under one key are merged, and anything else is replaced.
    pub fn merge(&mut self, other: Self) {
        for (key, item) in other.entries {
            match (self.entries.iter_mut().find(|(own, _)| own.text() == key.text()), item) {
                (
                    Some((_, Item { value: Value::Table(own), .. })),
                    Item { value: Value::Table(table), .. },
                ) => own.merge(table),
                (Some(entry), item) => *entry = (key, item),
                (None, item) => self.entries.push((key, item)),
            }
        }
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>> {
        self.get(key).map(Item::flag).transpose()
    }

    /// The source of the expression under `key`.
    pub fn expression(&self, key: &str) -> Result<Option<Span>> {
        Ok(self.get(key).map(Item::expression).transpose()?.cloned())
    }

    pub fn require(&self, key: &str) -> Result<&Item> {
        self.get(key).ok_or_else(|| self.span.error(format!("the key `{key}` is missing")))
    }

    pub fn text(&self, key: &str) -> Result<Option<&Span>> {
        self.get(key).map(Item::text).transpose()
    }

    pub fn string(&self, key: &str) -> Result<Option<String>> {
        Ok(self.text(key)?.map(|text| text.text().to_owned()))
    }

    /// The items under `key`; none if it is absent.
    pub fn items(&self, key: &str) -> &[Item] {
        self.get(key).map_or(&[], Item::items)
    }

    /// The entries of the table under `key`; none if it is absent.
    pub fn entries_of(&self, key: &str) -> Result<&[(Span, Item)]> {
        self.get(key).map_or(Ok(&[]), |item| Ok(&item.table()?.entries))
    }

    /// Refuses a file whose `format` key names a later version than `newest`.
    pub fn check_format(&self, newest: u32) -> Result<()> {
        match self.get("format") {
            Some(item) if !(1..=newest).contains(&item.whole_number()?) => {
                Err(item.span.error(format!("this version of phasebook reads formats up to {newest}")))
            }
            _ => Ok(()),
        }
    }
}
