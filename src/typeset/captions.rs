//! A figure's caption, and its description for readers who cannot see it.

use super::text;
use crate::expr::maths::LIST_MARK;
use crate::results::{Citation, Figure, Language, StudyResults, markup, name_of};
use crate::source::Result;

pub(super) fn caption(figure: &Figure, results: &StudyResults, language: Language) -> Result<String> {
    let mut parts = Vec::from_iter(figure.attractors.map(|count| format!("Attractors: {count}")));
    for (chosen, opening) in [(false, "Parameters:"), (true, "Chosen here:")] {
        let listed: Vec<_> = figure.parameters.iter().filter(|setting| setting.chosen == chosen).collect();
        let separator = if listed.iter().any(|setting| setting.values.len() > 1) {
            "; ".into()
        } else {
            format!("{LIST_MARK} ")
        };
        let settings: Vec<_> =
            listed.iter().map(|setting| text::setting(&setting.name, &setting.values)).collect();
        parts.extend((!listed.is_empty()).then(|| format!("{opening} {}", settings.join(&separator))));
    }
    parts.extend(
        figure.credit.as_deref().map(text::content).transpose()?.map(|credit| format!("Data: {credit}")),
    );
    let is_thesis = results.source.as_ref().is_some_and(Citation::is_thesis);
    let noun = if is_thesis { "thesis" } else { "source" };
    parts.extend(
        figure
            .source_label
            .as_deref()
            .map(|label| format!("In the {noun}: {}", text::plain(&label.replace(' ', "\u{a0}")))),
    );
    let mut caption = text::content_of(results, &figure.caption)?;
    caption.extend(parts.iter().map(|part| format!(" {}.", language.say(part))));
    for warning in &figure.warnings {
        caption += &format!(" #caution[{}];", text::content(&language.say(warning))?);
    }
    Ok(caption)
}

/// Plain text: the kind of figure, its axes, and its caption.
pub(super) fn description(figure: &Figure, results: &StudyResults) -> String {
    let axes =
        figure.y.as_ref().filter(|y| !y.label.is_empty()).map(|y| {
            format!(", {} against {}", markup::stripped(&y.label), markup::stripped(&figure.x.label))
        });
    format!(
        "{}{}. {}",
        name_of(&figure.kind).replace('-', " "),
        axes.unwrap_or_default(),
        markup::spelled(&figure.caption, results)
    )
}
