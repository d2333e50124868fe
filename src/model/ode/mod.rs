//! XPPAUT's `.ode` files.

mod arrays;
mod options;
mod refusals;
#[cfg(test)]
mod tests;

use super::Declarations;
use super::declarations::Role;
use crate::expr::Dialect;
use crate::source::{Result, Span, unknown_name};
pub(super) use options::Options;
pub(crate) use options::Run;

/// XPPAUT looks only at a keyword's first letters, so any start of these counts. Earlier ones win.
const KEYWORDS: [&str; 12] = [
    "parameters",
    "params",
    "initial",
    "inits",
    "numbers",
    "auxiliary",
    "boundary",
    "bdry",
    "bndry",
    "set",
    "only",
    "done",
];

pub(super) fn read(file: &Span) -> Result<Declarations> {
    let (mut declarations, mut lines) = (Declarations::new(file, Dialect::Xppaut), logical_lines(file));
    let is = |line: &Span, wanted: &[&str]| {
        command(line).and_then(|(word, _)| keyword(&word)).is_some_and(|keyword| wanted.contains(&keyword))
    };
    lines.truncate(
        lines
            .iter()
            .position(|line| is(line, &["done"]) && !line.text().contains('='))
            .unwrap_or(lines.len()),
    );
    // Boundary conditions and the choice of output leave the equations as they are.
    lines.retain(|line| {
        !line.text().is_empty()
            && !line.text().starts_with('"')
            && !is(line, &["boundary", "bdry", "bndry", "only"])
    });
    refusals::check(&lines)?;
    for line in arrays::expanded(&lines)? {
        let rest = line.split_at(0, 1).1;
        match (line.text().chars().next(), command(&line)) {
            (Some('@'), _) => {
                options(&rest).iter().for_each(|(name, value)| declarations.options.set(name, value))
            }
            (Some('!'), _) => {
                halves(&rest).and_then(|(name, body)| declarations.define(&name, Role::Parameter, &body))?
            }
            (_, Some((word, rest))) => declare(&word, &rest, &mut declarations)?,
            _ => declarations.equation(&line)?,
        }
    }
    declarations.options.clone().add_ranges(&mut declarations)?;
    Ok(declarations)
}

/// Lines without their comments, and joined where one ends in a backslash.
fn logical_lines(file: &Span) -> Vec<Span> {
    let mut lines: Vec<Span> = Vec::new();
    for line in file.split('\n').map(|line| line.trim()) {
        let text = line.text();
        let is_include = text.starts_with("#include ") && text.split_whitespace().count() == 2;
        let line = line.slice(0..text.find('#').filter(|_| !is_include).unwrap_or(text.len())).trim();
        match lines.last_mut() {
            Some(last) if last.text().ends_with('\\') => *last = last.through(&line),
            _ => lines.push(line),
        }
    }
    lines
}

/// The first word and the rest, unless the line is an equation.
fn command(line: &Span) -> Option<(Span, Span)> {
    let (word, rest) = line.split_at(line.text().find(char::is_whitespace).unwrap_or(line.text().len()), 0);
    let rest = rest.trim();
    (word.text().chars().all(char::is_alphabetic)
        && !word.text().is_empty()
        && !rest.text().starts_with(['=', '\'', '(', '/', '′', '’']))
    .then_some((word, rest))
}

fn keyword(word: &Span) -> Option<&'static str> {
    let spelled = word.text().to_lowercase();
    KEYWORDS.into_iter().find(|keyword| keyword.starts_with(&spelled))
}

fn declare(word: &Span, rest: &Span, declarations: &mut Declarations) -> Result<()> {
    // XPPAUT takes a bare name as zero.
    let zero = Span::new(word.file_name(), "0");
    match keyword(word) {
        Some("auxiliary") => halves(rest).and_then(|(name, body)| declarations.output(&name.trim(), &body)),
        Some("set") => {
            let (name, body) = rest.split_at(
                rest.text().find('{').ok_or_else(|| rest.error("expected `set name {a=1, b=2}`"))?,
                1,
            );
            let body = body
                .slice(0..body.text().rfind('}').ok_or_else(|| rest.error("this brace is never closed"))?);
            declarations.sets.insert(name.text().trim().to_owned(), options(&body));
            Ok(())
        }
        Some("initial" | "inits") => assignments(rest)?
            .iter()
            .try_for_each(|(name, value)| declarations.initial_value(name, value.as_ref().unwrap_or(&zero))),
        Some("parameters" | "params" | "numbers") => {
            assignments(rest)?.iter().try_for_each(|(name, value)| {
                declarations.define(name, Role::Parameter, value.as_ref().unwrap_or(&zero))
            })
        }
        _ => {
            Err(unknown_name("keyword", word.text(), ["par", "init", "number", "aux", "set", "done"])
                .at(word))
        }
    }
}

fn halves(line: &Span) -> Result<(Span, Span)> {
    Ok(line.split_at(line.text().find('=').ok_or_else(|| line.error("expected `name = expression`"))?, 1))
}

fn is_separator(c: char) -> bool {
    c == ',' || c == '\\' || c.is_whitespace()
}

/// The words around each `=`. Options that Phasebook does not know may have any form, so nothing is refused.
fn options(list: &Span) -> Vec<(Span, Span)> {
    let parts: Vec<_> = list.split('=').map(|part| part.trim()).collect();
    let pair = |pair: &[Span]| {
        let (before, after) = (pair[0].text(), pair[1].text());
        let name = before.rsplit(is_separator).next().unwrap_or_default();
        (
            pair[0].slice(before.len() - name.len()..before.len()),
            pair[1].slice(0..after.find(is_separator).unwrap_or(after.len())),
        )
    };
    parts.windows(2).map(pair).collect()
}

/// `a=1, b = 2 c`: names with optional values, between commas or blanks.
fn assignments(list: &Span) -> Result<Vec<(Span, Option<Span>)>> {
    let next_word = |rest: &Span| {
        let text = rest.text();
        let start = text.find(|c| !is_separator(c)).unwrap_or(text.len());
        let length = text[start..].find(|c| is_separator(c) || c == '=').unwrap_or(text.len() - start);
        (rest.slice(start..start + length), rest.slice(start + length..text.len()).trim())
    };
    let (mut pairs, mut rest) = (Vec::new(), list.clone());
    while rest.text().contains(|c| !is_separator(c)) {
        let (name, after) = next_word(&rest);
        if !name.text().starts_with(|c: char| c.is_alphabetic() || c == '_') {
            let error = name.error(format!("expected a name, found `{}`", name.text()));
            return Err(error.help("write `name=value`, with a decimal point and no blanks in the value"));
        }
        rest = after;
        let mut value = None;
        if rest.text().starts_with('=') {
            let (word, after) = next_word(&rest.split_at(0, 1).1);
            if word.text().is_empty() || after.text().starts_with('=') {
                return Err(name.error(format!("`{}` has no value", name.text())));
            }
            (value, rest) = (Some(word), after);
        }
        pairs.push((name, value));
    }
    Ok(pairs)
}
