//! Reading and writing the stored files.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::FORMAT;
use crate::source::{Result, Span};

/// Indented, with each small record and each list of numbers on one line, so that a diff shows what moved.
pub(crate) fn to_text(value: &impl Serialize) -> String {
    let compact = serde_json::to_string(value).unwrap_or_else(|_| "null".into());
    let (mut text, mut open, mut copied) = (String::with_capacity(2 * compact.len()), Vec::new(), 0);
    let (marks, mut skipped) = (punctuation(&compact), 0);
    for (index, &Mark { at, partner }) in marks.iter().enumerate() {
        let sign = compact.as_bytes()[at];
        let is_opening = matches!(sign, b'[' | b'{');
        if index < skipped || (is_opening && is_numeric(&compact[at..=marks[partner].at])) {
            skipped = skipped.max(partner + 1);
            continue;
        }
        let is_closing = matches!(sign, b']' | b'}');
        let end = at + usize::from(!is_closing);
        text.push_str(&compact[std::mem::replace(&mut copied, end)..end]);
        // For each open list or record, whether it has a line for each item.
        if is_opening {
            open.push(open.is_empty() || marks[partner].at - at >= LINE);
        }
        let is_spread = if is_closing { open.pop() } else { open.last().copied() };
        match sign {
            b':' => text.push(' '),
            _ if is_spread == Some(true) => text.extend(["\n"].into_iter().chain(open.iter().map(|_| "  "))),
            b',' => text.push(' '),
            _ => {}
        }
    }
    text + &compact[copied..] + "\n"
}

/// The same for a record, with the version of the format as its first field.
pub(crate) fn to_versioned_text(record: &impl Serialize) -> String {
    let mut versioned = serde_json::Map::from_iter([("format".to_owned(), FORMAT.into())]);
    if let Ok(Value::Object(fields)) = serde_json::to_value(record) {
        versioned.extend(fields);
    }
    to_text(&versioned)
}

/// The longest list or record, without spaces, that stays on one line.
const LINE: usize = 100;

/// A bracket, comma or colon outside strings. An opening bracket has the index of its closing one.
struct Mark {
    at: usize,
    partner: usize,
}

fn punctuation(compact: &str) -> Vec<Mark> {
    let (mut marks, mut open, mut bytes) = (Vec::<Mark>::new(), Vec::new(), compact.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => {
                while let Some((_, byte)) = bytes.next().filter(|(_, byte)| *byte != b'"') {
                    if byte == b'\\' {
                        bytes.next();
                    }
                }
                continue;
            }
            b'[' | b'{' => open.push(marks.len()),
            b']' | b'}' => open.pop().into_iter().for_each(|start| marks[start].partner = marks.len()),
            b',' | b':' => {}
            _ => continue,
        }
        marks.push(Mark { at, partner: 0 });
    }
    marks
}

fn is_numeric(compact: &str) -> bool {
    compact.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b'.' | b'-' | b'+' | b'e' | b'[' | b']'))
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
