//! Text with maths in it.
//!
//! Between backticks stands an expression, or `@claim` or `@claim.name` for a computed number. Two
//! backticks in a row are a backtick. Everything else is plain text.

use crate::expr::{Argument, Dialect, parse_items};
use crate::source::{Result, Span};

// Without the report, text is only validated.
#[cfg_attr(not(feature = "report"), allow(dead_code))]
pub(crate) enum Piece {
    Text(String),
    Maths(Vec<Argument>),
    Reference(Span),
}

pub(crate) fn parse(text: &Span) -> Result<Vec<Piece>> {
    let parts: Vec<_> = text.split('`').collect();
    if parts.len() % 2 == 0 {
        return Err(text
            .error("a backtick is never closed")
            .help("write two in a row for a backtick as such"));
    }
    let piece = |(index, part): (usize, Span)| match part.text() {
        plain if index % 2 == 0 => Ok(Piece::Text(plain.to_owned())),
        "" => Ok(Piece::Text("`".to_owned())),
        reference if reference.starts_with('@') => Ok(Piece::Reference(part.split_at(0, 1).1)),
        _ => parse_items(Dialect::Prose, &part).map(Piece::Maths),
    };
    parts.into_iter().enumerate().map(piece).collect()
}

/// Validates text for a place where computed numbers are not at hand.
pub(crate) fn without_references(text: &Span) -> Result<String> {
    for piece in parse(text)? {
        if let Piece::Reference(name) = piece {
            return Err(name.error("a computed number can be quoted only in a caption or a claim"));
        }
    }
    Ok(text.text().to_owned())
}

/// Markup for the expression in `text`.
pub(crate) fn maths(text: impl std::fmt::Display) -> String {
    format!("`{text}`")
}

/// Markup that shows `text` as it is.
pub(crate) fn plain(text: &str) -> String {
    text.replace('`', "``")
}

/// The text with its maths left as it was typed.
pub(crate) fn stripped(text: &str) -> String {
    spelled(text, &Default::default())
}

/// Plain text, with the study's numbers put in.
pub(crate) fn spelled(text: &str, results: &super::StudyResults) -> String {
    let part = |(index, part): (usize, &str)| match part.strip_prefix('@').filter(|_| index % 2 == 1) {
        Some(reference) => {
            results.quantity(reference).map_or_else(|_| reference.to_owned(), |number| number.digits(6))
        }
        None if index % 2 == 1 && part.is_empty() => "`".into(),
        None => part.to_owned(),
    };
    text.split('`').enumerate().map(part).collect()
}
