//! Text for LaTeX, and entries for BibTeX.

use super::{Settings, markup};

/// Text that stays text in LaTeX and BibTeX.
pub(crate) fn latex(text: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' => format!("\\{c}"),
        // BibTeX counts braces even after a backslash.
        '{' => "\\textbraceleft{}".into(),
        '}' => "\\textbraceright{}".into(),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        'α'..='ω' | 'Α'..='Ω' => greek(c),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escaped).collect()
}

/// pdfLaTeX has Greek letters only in maths, and no commands for those that look Latin.
fn greek(letter: char) -> String {
    const SMALL: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma \
        tau upsilon phi chi psi omega";
    const CAPITAL: &str =
        "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega";
    let (names, first) = if letter >= 'α' { (SMALL, 'α') } else { (CAPITAL, 'Α') };
    let name = names.split(' ').nth(letter as usize - first as usize).unwrap_or_default();
    if name.len() == 1 { name.to_owned() } else { format!("$\\{name}$") }
}

/// A folder may have any name, but an id must be safe in TeX.
pub(crate) fn key(study: &str, id: &str) -> String {
    format!("{study}/{id}").replace(|c: char| !c.is_alphanumeric() && !"/.-_".contains(c), "-")
}

fn bibtex(key: &str, fields: &[(&str, Option<String>)]) -> String {
    let lines =
        fields.iter().filter_map(|(name, value)| Some(format!("  {name} = {{{}}},\n", value.as_ref()?)));
    format!("@misc{{{key},\n{}}}\n", lines.collect::<String>())
}

/// For one result of a report.
pub(crate) fn result_bibtex(settings: &Settings, version: &str, study: &str, id: &str, hash: &str) -> String {
    let title = settings.title.as_deref().map_or("Report".into(), markup::stripped);
    let fields = [
        ("author", settings.author.as_deref().map(latex)),
        // Styles sort by this where there is no author.
        ("key", settings.author.is_none().then(|| "Phasebook".into())),
        ("title", Some(format!("{{{}}}", latex(&title)))),
        ("year", settings.date.map(|[year, ..]| year.to_string())),
        ("howpublished", Some(format!("Computed with Phasebook {}", latex(version)))),
        (
            "note",
            Some(format!(
                "Result {}, input hash {}",
                latex(&format!("{study}/{id}")),
                latex(hash.get(..16).unwrap_or(hash))
            )),
        ),
        ("url", settings.url.as_ref().map(|url| url.replace(['{', '}', '\\', ' '], ""))),
    ];
    let spelled = |c: char| if c.is_ascii() { c.to_string() } else { format!("u{:x}", u32::from(c)) };
    bibtex(&key(study, id).replace('/', ":").chars().map(spelled).collect::<String>(), &fields)
}
