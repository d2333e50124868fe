//! Reading and writing the stored files.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::FORMAT;
use crate::source::{Result, Span};

/// Indented, with each small record and each list of numbers on one line, so that a diff shows what moved.
pub(crate) fn to_text(value: &impl Serialize) -> String {
    let compact = serde_json::to_string(value).unwrap_or_else(|_| "null".into());
    let mut text = String::with_capacity(2 * compact.len());
    lay_out(&compact, 0, &mut text);
    text + "\n"
}

/// The items of a compact list or record, each as its key with the colon, if any, and its value.
fn entries(compact: &str) -> Vec<(&str, &str)> {
    let (mut entries, mut start, mut value, mut depth) = (Vec::new(), 1, 1, 0);
    let mut bytes = compact.bytes().enumerate().skip(1);
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'"' => {
                while let Some((_, byte)) = bytes.next().filter(|(_, byte)| *byte != b'"') {
                    if byte == b'\\' {
                        bytes.next();
                    }
                }
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' if depth > 0 => depth -= 1,
            b':' if depth == 0 => value = index + 1,
            b',' | b']' | b'}' if depth == 0 && index > 1 => {
                entries.push((&compact[start..value], &compact[value..index]));
                (start, value) = (index + 1, index + 1);
            }
            _ => {}
        }
    }
    entries
}

fn lay_out(compact: &str, depth: usize, text: &mut String) {
    const LINE: usize = 100;
    let is_numeric = || {
        compact.bytes().all(|byte| {
            byte.is_ascii_digit() || matches!(byte, b',' | b'.' | b'-' | b'+' | b'e' | b'[' | b']')
        })
    };
    if !compact.starts_with(['[', '{']) || is_numeric() {
        return text.push_str(compact);
    }
    let on_one_line = depth > 0 && compact.len() <= LINE;
    let new_line = |text: &mut String, depth: usize| {
        if !on_one_line {
            text.push('\n');
            (0..depth).for_each(|_| text.push_str("  "));
        }
    };
    text.push_str(&compact[..1]);
    for (index, (key, value)) in entries(compact).into_iter().enumerate() {
        if index > 0 {
            text.push_str(if on_one_line { ", " } else { "," });
        }
        new_line(text, depth + 1);
        text.extend([key, if key.is_empty() { "" } else { " " }]);
        lay_out(value, depth + 1, text);
    }
    new_line(text, depth);
    text.push_str(&compact[compact.len() - 1..]);
}

/// Whether a stored file was written by a later version, whose data this one must not touch.
pub(crate) fn refuse_later_format(file: &Span) -> Result<()> {
    match serde_json::from_str::<Value>(file.text()).ok().and_then(|value| value.get("format")?.as_u64()) {
        Some(format) if format > FORMAT.into() => Err(file
            .slice(0..0)
            .error(format!(
                "this file has format {format}, and this version of phasebook reads up to {FORMAT}"
            ))
            .help("install a newer phasebook")),
        _ => Ok(()),
    }
}

pub(crate) fn from_text<T: DeserializeOwned>(file: &Span) -> Result<T> {
    serde_json::from_str(file.text()).map_err(|error| {
        let line = file.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_else(|| file.clone());
        let column = error.column().saturating_sub(1);
        line.slice(column..column + 1).error(format!("this is not valid stored data: {error}"))
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_layout_leaves_text_alone() {
        let value = json!({ "a:\"[": ["x,\\", {}, null, [true]], "points": [[1, -2.5e-9], []], "long": { "text": "}".repeat(120) } });
        let text = to_text(&value);
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), value);
        assert!(text.contains("\n  \"points\": [[1,-2.5e-9],[]],\n  \"long\": {\n    \"text\": "), "{text}");
    }
}
