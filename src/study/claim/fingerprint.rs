//! A digest of what a claim checks, by which `check` notices a changed statement that keeps its verdict.

use super::read::Claim;
use crate::expr::Syntax;
use crate::query::Context;
use crate::results::digest;

/// Enough hexadecimal digits that no edit keeps them by chance.
const DIGITS: usize = 16;

/// It covers the study's definitions that the claim uses, and neither words nor blanks.
pub(super) fn of(context: &Context, claim: &Claim) -> String {
    let mut parts: Vec<(String, Option<&Syntax>)> = Vec::new();
    for statement in claim.statements() {
        let formula = statement.formula_items().iter();
        parts.extend(formula.map(|item| {
            (format!("formula {}", item.name.as_ref().map_or("", |name| name.text())), Some(&item.value))
        }));
        parts.push(("value".into(), statement.value.as_ref()));
        parts.push(("printed".into(), statement.printed.as_ref()));
        parts.extend(statement.show.iter().map(|(name, query)| (format!("show {name}"), Some(query))));
        for case in [&statement.common].into_iter().chain(&statement.cases) {
            let model = case.model.as_ref().map(|name| name.text()).or(context
                .models
                .keys()
                .map(String::as_str)
                .next());
            parts.push((format!("model {}", model.unwrap_or_default()), None));
            parts.extend(case.set.iter().map(|(name, value)| (format!("set {}", name.text()), Some(value))));
            for range in &case.region {
                parts.extend(
                    [&range.low, &range.high]
                        .map(|end| (format!("over {}", range.name.text()), end.as_ref())),
                );
            }
            parts.extend(case.given.iter().map(|condition| ("given".into(), Some(condition))));
            parts.extend(case.definitions.iter().map(|(name, query)| (format!("let {name}"), Some(query))));
            parts.extend(case.holds.iter().map(|condition| ("holds".into(), Some(condition))));
        }
    }
    parts.extend(claim.listing.as_ref().map(|(rows, _)| ("rows".into(), Some(rows))));
    let (mut text, mut next, mut used) = (String::new(), 0, Vec::new());
    while let Some((label, syntax)) = parts.get(next).cloned() {
        next += 1;
        text += &format!(
            "{label}: {}\n",
            syntax.map(|own| own.span.text().split_whitespace().collect::<String>()).unwrap_or_default()
        );
        syntax.into_iter().for_each(|syntax| {
            syntax.visit_names(&mut |name| {
                if let Some(definition) = context.definitions.get(name).filter(|_| !used.contains(&name)) {
                    used.push(name);
                    parts.push((format!("let {name}"), Some(definition)));
                }
            });
        });
    }
    digest(text.as_bytes())[..DIGITS].to_owned()
}
