//! The sources of studies as entries of the bibliography.

use crate::results::Citation;

/// In the YAML of Typst's bibliographies, of which JSON is a part.
pub(super) fn entry(source: &Citation) -> serde_json::Value {
    let literal = |text: &String| serde_json::json!({ "value": text.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}").replace('$', "\\$"), "verbatim": true });
    let author = source.author.as_ref().map(|name| {
        name.rsplit_once(' ').map_or_else(
            || serde_json::json!({ "name": name }),
            |(given, family)| serde_json::json!({ "name": family, "given-name": given }),
        )
    });
    let fields = [
        ("type", Some(if source.is_thesis() { "thesis" } else { "misc" }.into())),
        ("author", author),
        ("title", source.title.as_ref().or(source.kind.as_ref()).map(literal)),
        ("genre", source.kind.as_ref().filter(|_| source.title.is_some()).map(literal)),
        ("publisher", source.institution.as_ref().map(|name| serde_json::json!({ "name": literal(name) }))),
        ("date", source.year.map(Into::into)),
    ];
    fields.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
}
