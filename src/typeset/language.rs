//! The report's own phrases in Czech.
//!
//! Results and templates are in English, and each phrase is looked up when it is set. `{}` in a phrase stands for
//! any text, which is looked up in turn. What is not found stays as it is.

use std::sync::LazyLock;

use crate::results::Language;

/// The most specific first.
static CZECH: LazyLock<Vec<(Vec<&str>, &str)>> = LazyLock::new(|| {
    let lines = include_str!("../../templates/czech.txt").lines().filter(|line| !line.starts_with('#'));
    let mut phrases: Vec<(Vec<_>, _)> = lines
        .filter_map(|line| line.split_once(" => "))
        .map(|(english, czech)| (english.split("{}").collect(), czech))
        .collect();
    phrases.sort_by_key(|(parts, _)| std::cmp::Reverse(parts.concat().len()));
    phrases
});

/// What stands between the parts of a phrase, if the text is that phrase.
fn gaps<'a>(parts: &[&str], text: &'a str) -> Option<Vec<&'a str>> {
    let mut rest = text.strip_prefix(parts[0])?;
    let [_, middle @ .., last] = parts else { return rest.is_empty().then(Vec::new) };
    rest = rest.strip_suffix(last)?;
    let mut gaps = Vec::new();
    for part in middle {
        let gap;
        (gap, rest) = rest.split_once(part)?;
        gaps.push(gap);
    }
    gaps.push(rest);
    Some(gaps)
}

impl Language {
    /// A phrase of a check, with its gaps still open. These are too short to be looked for in any other text.
    pub(super) fn phrase(self, english: &str) -> &str {
        let lines = include_str!("../../templates/czech-checks.txt").lines().filter(|_| self == Self::Czech);
        let mut pairs = lines.filter_map(|line| line.split_once(" => "));
        pairs.find(|(known, _)| *known == english).map_or(english, |(_, czech)| czech)
    }

    /// For a legend's list, such as that of a region's attractors. It is translated only if all its items are known.
    pub(super) fn say_list(self, text: &str) -> String {
        let item = |item: &str| {
            let words = item.trim_end_matches([',', ';']).trim_start();
            Some(item.replacen(words, &self.say(words), 1)).filter(|said| said != item)
        };
        text.split_inclusive([',', ';'])
            .map(item)
            .collect::<Option<String>>()
            .unwrap_or_else(|| self.say(text))
    }

    pub(super) fn say(self, text: &str) -> String {
        if self == Self::English {
            return text.to_owned();
        }
        let squeezed = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let Some((gaps, czech)) =
            CZECH.iter().find_map(|(parts, czech)| Some((gaps(parts, &squeezed)?, czech)))
        else {
            return text.to_owned();
        };
        czech
            .split("{}")
            .zip(gaps.into_iter().map(|gap| self.say(gap)).chain([String::new()]))
            .flat_map(|(part, gap)| [part.to_owned(), gap])
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phrases_are_translated_with_their_parts_and_other_text_is_left() {
        assert_eq!(
            Language::Czech.say_list("stable state with `P = 0`, 2 stable equilibria; unstable cycle"),
            "stabilní stav s `P = 0`, stabilní rovnováhy: 2; nestabilní cyklus"
        );
        assert_eq!(Language::Czech.say("my own words"), "my own words");
        assert!(CZECH.iter().all(|(parts, czech)| parts.len() == czech.split("{}").count()));
    }

    #[test]
    fn every_warning_is_translated_whole() {
        use crate::warning::{Cause, Doubt, Subject, Warnings};
        let subjects = Subject::ALL.iter().map(|&subject| (subject, Cause::WorkLimit));
        for (subject, cause) in subjects.chain(Cause::ALL.iter().map(|&cause| (Subject::Cycles, cause))) {
            for &doubt in Doubt::ALL {
                let at = |t: u8| {
                    let warning = doubt.at_time(t.into()).about(subject).caused_by(cause).naming(7);
                    warning.because_of(&Doubt::MissedBranches.into())
                };
                let english = (0..5).map(at).collect::<Warnings>().texts().remove(0);
                let czech = Language::Czech.say(&english);
                let is_english = |word: &&str| {
                    word.len() > 2 && *word != "Hopf" && english.split(' ').any(|own| own == *word)
                };
                let left: Vec<_> = czech
                    .split(' ')
                    .filter(|word| word.contains(char::is_alphabetic))
                    .filter(is_english)
                    .collect();
                assert!(
                    left.iter().all(|word| word.contains('`') || ["limit", "torus"].contains(word)),
                    "{czech}"
                );
            }
        }
    }
}
