//! Text to tokens.

use super::{Rational, rational};
use crate::source::{Result, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Rational),
    Name,
    Text,
    Sign(&'static str),
    End,
}

/// Spellings and the signs that they stand for, longest first.
const SIGNS: [(&str, &str); 34] = [
    ("**", "^"),
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("−", "-"),
    ("–", "-"),
    ("×", "*"),
    ("·", "*"),
    ("⋅", "*"),
    ("∗", "*"),
    ("÷", "/"),
    ("′", "'"),
    ("’", "'"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("^", "^"),
    ("(", "("),
    (")", ")"),
    ("[", "["),
    ("]", "]"),
    (",", ","),
    (".", "."),
    ("<", "<"),
    (">", ">"),
    ("=", "="),
    ("'", "'"),
    ("&", "&"),
    ("|", "|"),
];

pub(super) fn tokenize(source: &Span) -> Result<Vec<(Token, Span)>> {
    let text = source.text();
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let span = |length: usize| source.slice(start..start + length);
        // A backslash continues a line in XPPAUT's files.
        if first.is_whitespace()
            || (first == '\\' && rest[1..].trim_start_matches([' ', '\t']).starts_with('\n'))
        {
            start += first.len_utf8();
            continue;
        }
        let (token, length) = if rest
            .strip_prefix('.')
            .unwrap_or(rest)
            .starts_with(|c: char| c.is_ascii_digit())
        {
            let length = number_length(rest);
            let value = rational::parse_decimal(&rest[..length].replace('−', "-"))
                .ok_or_else(|| span(length).error("this number is outside the range of double precision"))?;
            (Token::Number(value), length)
        } else if first.is_alphabetic() || first == '_' {
            let in_name = |c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_';
            (Token::Name, rest.find(|c| !in_name(c)).unwrap_or(rest.len()))
        } else if first == '"' {
            (Token::Text, rest[1..].find('"').ok_or_else(|| span(1).error("this quote is never closed"))? + 2)
        } else {
            let (spelling, sign) =
                SIGNS.iter().find(|(spelling, _)| rest.starts_with(spelling)).ok_or_else(|| {
                    let error = span(first.len_utf8()).error(format!("unexpected character {first:?}"));
                    if "²³⁴".contains(first) { error.help("write a power with `^`") } else { error }
                })?;
            (Token::Sign(sign), spelling.len())
        };
        tokens.push((token, span(length)));
        start += length;
    }
    let end = text.trim_end().len();
    tokens.push((Token::End, source.slice(end..end)));
    Ok(tokens)
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_from = |start: usize| start + bytes[start..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut end = digits_from(0);
    if bytes.get(end) == Some(&b'.') {
        end = digits_from(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let first_digit = end
            + 1
            + text[end + 1..].chars().next().filter(|sign| "+-−".contains(*sign)).map_or(0, char::len_utf8);
        if bytes.get(first_digit).is_some_and(u8::is_ascii_digit) {
            end = digits_from(first_digit);
        }
    }
    end
}
