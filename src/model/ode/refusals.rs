//! What XPPAUT can do and Phasebook cannot, each refused by its name.

use crate::source::{Result, Span};

/// A keyword may be cut short, down to its first so many letters.
const KEYWORDS: [(&str, usize, &str); 10] = [
    ("wiener", 1, "noise"),
    ("markov", 1, "a Markov process"),
    ("table", 1, "a table"),
    ("tabular", 1, "a table"),
    ("global", 1, "an event"),
    ("volterra", 1, "an integral equation"),
    ("special", 2, "a network sum"),
    ("solve", 2, "an algebraic equation"),
    ("export", 1, "compiled code"),
    ("options", 2, "another file"),
];
const FUNCTIONS: [(&str, &str); 8] = [
    ("delay(", "a delay"),
    ("del_shft(", "a delay"),
    ("ran(", "noise"),
    ("normal(", "noise"),
    ("poisson(", "noise"),
    ("int{", "an integral equation"),
    ("int[", "an integral equation"),
    ("hom_bcs(", "a boundary value problem"),
];

/// Refuses the first line that needs more than differential equations or a map.
pub(super) fn check(lines: &[Span]) -> Result<()> {
    let squeezed: Vec<String> =
        lines.iter().map(|line| line.text().to_ascii_lowercase().split_whitespace().collect()).collect();
    // A file may define a function of its own under one of these names.
    let functions: Vec<_> = FUNCTIONS
        .into_iter()
        .filter(|(call, _)| !call.ends_with('(') || !squeezed.iter().any(|text| text.starts_with(call)))
        .collect();
    for (line, text) in lines.iter().zip(&squeezed) {
        let keyword = super::command(line).map(|(word, _)| word.text().to_lowercase()).unwrap_or_default();
        let by_keyword = KEYWORDS
            .into_iter()
            .find(|(name, least, _)| keyword.len() >= *least && name.starts_with(&keyword));
        let is_called = |call: &str| {
            text.match_indices(call)
                .any(|(at, _)| !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_'))
        };
        let by_function = functions
            .iter()
            .find(|(call, _)| is_called(call))
            .map(|(call, what)| (&call[..call.len() - 1], *what));
        let by_start = [("0=", "an algebraic equation"), ("#include", "another file")]
            .into_iter()
            .find(|(start, _)| text.starts_with(start));
        if let Some((name, what)) =
            by_keyword.map(|(name, _, what)| (name, what)).or(by_function).or(by_start)
        {
            let error = line.error(format!("XPPAUT's `{name}` ({what}) is not supported"));
            return Err(error.help("Phasebook takes ordinary differential equations and maps"));
        }
    }
    Ok(())
}
