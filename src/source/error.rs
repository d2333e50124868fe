//! The one error type, and how it is shown.

use std::fmt;

use super::Span;

/// The result of anything that reads users' input or computes.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or an argument is wrong.
    Input,
    /// The input is valid, but a computation or the writing of its result failed.
    Computation,
}

/// A cause and, where there is one, the line that it lies in.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Option<Span>,
    help: Option<String>,
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Input, message: message.into(), place: None, help: None }
    }

    pub(crate) fn computation(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Computation, ..Self::input(message) }
    }

    /// Points at `span`, unless a more precise place is known already.
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.place.get_or_insert_with(|| span.clone());
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Whether the input or a computation is at fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause alone, without its place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.place {
            None => write!(f, "{}", self.message)?,
            Some(span) => {
                let (before, after) = span.file.text.split_at(span.range.start);
                let before = before.rsplit('\n').next().unwrap_or_default();
                let after = after.split('\n').next().unwrap_or_default();
                let column = before.chars().count();
                write!(f, "{}:{}:{}: {}", span.file_name(), span.line(), column + 1, self.message)?;
                // Long lines are cut to what surrounds the fault.
                let skipped = column.saturating_sub(60);
                let shown = before.chars().skip(skipped).chain(after.chars().take(60));
                let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
                let marked = span.text().chars().take_while(|&c| c != '\n').count().clamp(1, 60);
                write!(f, "\n    {shown}\n    {}{}", " ".repeat(column - skipped), "^".repeat(marked))?;
            }
        }
        self.help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

impl std::error::Error for Error {}

/// The valid name that `name` is most likely a slip for.
fn nearest_name<S: AsRef<str>>(name: &str, valid: impl IntoIterator<Item = S>) -> Option<String> {
    let lower: String = name.to_lowercase().chars().take(64).collect();
    let distance = |other: &S| {
        let other: String = other.as_ref().to_lowercase().chars().take(64).collect();
        let edits = strsim::damerau_levenshtein(&lower, &other) as f64;
        edits - strsim::jaro_winkler(&lower, &other)
    };
    let nearest = valid.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.map(|name| name.as_ref().to_owned())
}

/// "unknown `what` `name`", with the nearest valid name.
pub(crate) fn unknown_name<S: AsRef<str>>(
    what: &str,
    name: &str,
    valid: impl IntoIterator<Item = S>,
) -> Error {
    let error = Error::input(format!("unknown {what} `{name}`"));
    match nearest_name(name, valid) {
        Some(nearest) => error.help(format!("the nearest valid name is `{nearest}`")),
        None => error.help(format!("no {what} is declared here")),
    }
}

/// The same for one of a fixed set of names, all of which it lists.
pub(crate) fn unknown_choice<S: AsRef<str>>(
    what: &str,
    name: &Span,
    valid: impl IntoIterator<Item = S>,
) -> Error {
    let valid: Vec<_> = valid.into_iter().map(|name| name.as_ref().to_owned()).collect();
    let mut error = unknown_name(what, name.text(), &valid).at(name);
    error.help = error.help.map(|help| {
        if valid.len() > 1 { format!("{help}; the valid ones are {}", valid.join(", ")) } else { help }
    });
    error
}
