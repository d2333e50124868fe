//! A study's chapter: its prose, with the functions through which the prose quotes results.

use std::sync::{Arc, Mutex, PoisonError};

use serde_json::json;
use tera::{Kwargs, State, Tera};

use super::figures::{self, WIDTHS};
use super::world::Document;
use super::{Chapter, Design, render, statements, text};
use crate::expr::maths::quoted;
use crate::plot::{self, Extents};
use crate::results::{Citation, ClaimResult, Figure, Quantity, Setting, name_of};
use crate::source::{Error, Result, unknown_name};
use crate::study::Computed;

/// What the prose can refer to, and what it has placed so far.
struct Material {
    /// Makes this chapter's files and labels its own.
    prefix: String,
    computed: Computed,
    placed_figures: Mutex<Vec<(String, f64)>>,
    placed_models: Mutex<Vec<String>>,
}

type Function = fn(&Material, &Arguments) -> Result<String>;

/// Each function of the prose, with the arguments that it takes.
const FUNCTIONS: [(&str, &[&str], Function); 10] = [
    ("value", &["claim", "digits", "percent"], Material::value),
    ("printed", &["claim"], Material::printed),
    ("verdict", &["claim"], |material, arguments| Ok(name_of(&material.claim(arguments)?.verdict))),
    ("formula", &["claim", "inline"], Material::formula),
    ("parameter", &["model", "name", "digits"], Material::parameter),
    ("equations", &["model"], |material, arguments| {
        material.equations(&arguments.required::<String>("model")?)
    }),
    ("change", &["model"], Material::change),
    ("figure", &["id"], |material, arguments| material.figures(&[arguments.required("id")?], 1)),
    ("figures", &["ids", "columns"], |material, arguments| {
        material
            .figures(&arguments.required::<Vec<String>>("ids")?, arguments.optional("columns")?.unwrap_or(2))
    }),
    ("see", &["figure", "model"], Material::see),
];

struct Arguments(serde_json::Map<String, serde_json::Value>);

impl Arguments {
    fn optional<T: serde::de::DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        let read = |value| {
            T::deserialize(value).map_err(|error| Error::input(format!("the argument `{name}`: {error}")))
        };
        self.0.get(name).map(read).transpose()
    }

    fn required<T: serde::de::DeserializeOwned>(&self, name: &str) -> Result<T> {
        self.optional(name)?.ok_or_else(|| Error::input(format!("the argument `{name}` is missing")))
    }
}

fn lookup<'a, T>(what: &str, name: &str, known: &'a indexmap::IndexMap<String, T>) -> Result<&'a T> {
    known.get(name).ok_or_else(|| unknown_name(what, name, known.keys()))
}

fn locked<T>(list: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Material {
    fn tera(self: &Arc<Self>) -> Tera {
        let mut tera = Tera::new();
        for (name, valid, function) in FUNCTIONS {
            let material = self.clone();
            tera.register_function(name, move |arguments: Kwargs, _: &State| {
                let arguments = Arguments(arguments.deserialize()?);
                let unknown = arguments.0.keys().filter(|key| !valid.contains(&key.as_str())).min();
                let result = unknown.map_or_else(
                    || function(&material, &arguments),
                    |key| Err(unknown_name("argument", key, valid)),
                );
                result.map_err(|error| tera::Error::message(error.to_string().replace("\n  help:", ";")))
            });
        }
        tera
    }

    fn label(&self, kind: &str, id: &str) -> String {
        format!("label({})", quoted(&format!("{}:{kind}:{id}", self.prefix)))
    }

    fn claim(&self, arguments: &Arguments) -> Result<&ClaimResult> {
        lookup("claim", &arguments.required::<String>("claim")?, &self.computed.results.claims)
    }

    fn value(&self, arguments: &Arguments) -> Result<String> {
        let Quantity { value, error } =
            text::quantity(&self.computed.results, &arguments.required::<String>("claim")?)?;
        let (scale, sign) =
            if arguments.optional("percent")? == Some(true) { (100.0, "%") } else { (1.0, "") };
        let digits = arguments.optional("digits")?.unwrap_or(text::DIGITS);
        Ok(format!(
            "${}{sign}$",
            text::number(Quantity { value: scale * value, error: scale * error }, digits)
        ))
    }

    fn printed(&self, arguments: &Arguments) -> Result<String> {
        let claim = self.claim(arguments)?;
        let printed = claim
            .printed
            .as_ref()
            .or(claim.formula.as_ref())
            .ok_or_else(|| Error::input("this claim prints no number or formula"))?;
        text::inline(printed)
    }

    /// The formula that holds: the claim's own, or its correction's.
    fn formula(&self, arguments: &Arguments) -> Result<String> {
        use crate::results::Verdict::{Confirmed, Corrected};
        let claim = self.claim(arguments)?;
        let formula = match (claim.verdict, &claim.correction) {
            (Some(Confirmed), _) => claim.formula.as_ref(),
            (Some(Corrected), Some(correction)) => correction.formula.as_ref(),
            _ => None,
        };
        let formula = formula.ok_or_else(|| {
            Error::input(format!(
                "this claim has no formula that holds (verdict: {})",
                name_of(&claim.verdict)
            ))
        })?;
        Ok(match arguments.optional("inline")? {
            Some(true) => text::inline(formula)?,
            _ => format!("$ {} $", text::formulas(formula)?.join(", wide ")),
        })
    }

    fn parameter(&self, arguments: &Arguments) -> Result<String> {
        let model = lookup("model", &arguments.required::<String>("model")?, &self.computed.results.models)?;
        let name: String = arguments.required("name")?;
        let value = *lookup("parameter", &name, &model.parameters)?;
        Ok(text::assignment(&name, value, arguments.optional("digits")?.unwrap_or(10)))
    }

    fn equations(&self, name: &str) -> Result<String> {
        let model = lookup("model", name, &self.computed.results.models)?;
        let lines: Vec<_> =
            model.equations.iter().map(|equation| text::equation(equation)).collect::<Result<_>>()?;
        let mut placed = locked(&self.placed_models);
        let label =
            if placed.iter().any(|known| known == name) { "none".into() } else { self.label("model", name) };
        placed.push(name.to_owned());
        Ok(format!("#model-equations($ {} $, {label});", lines.join(" \\ ")))
    }

    /// The substitution that gives a derived model, and its change of time.
    fn change(&self, arguments: &Arguments) -> Result<String> {
        let model = lookup("model", &arguments.required::<String>("model")?, &self.computed.results.models)?;
        let change =
            model.change.as_ref().ok_or_else(|| Error::input("this model is not derived from another"))?;
        let mut parts: Vec<_> =
            change.substitution.iter().map(|item| text::formulas(item)).collect::<Result<Vec<_>>>()?.concat();
        if change.factor != "1" {
            parts.push(format!(
                "frac(dif t_\"old\", dif t_\"new\") = {}",
                text::formulas(&change.factor)?.concat()
            ));
        }
        Ok(format!(
            "#formula-list({});",
            parts.iter().map(|part| format!("$display({part})$")).collect::<Vec<_>>().join(", ")
        ))
    }

    fn figures(&self, ids: &[String], columns: usize) -> Result<String> {
        if !(1..=WIDTHS.len()).contains(&columns) {
            return Err(Error::input("a row holds one, two or three figures"));
        }
        let (mut placed, width) = (locked(&self.placed_figures), WIDTHS[ids.len().clamp(1, columns) - 1]);
        let mut panels = Vec::new();
        for id in ids {
            let figure = lookup("figure", id, &self.computed.figures)?;
            if placed.iter().any(|(known, _)| known == id) {
                return Err(Error::input(format!("the figure `{id}` is placed twice")));
            }
            let drawing = format!("include \"{}-figure-{}.typ\"", self.prefix, placed.len());
            panels.push(format!(
                "panel({drawing}, [{}], {})",
                self.caption(figure)?,
                self.label("figure", id)
            ));
            placed.push((id.clone(), width));
        }
        Ok(panels.chunks(columns).map(|row| format!("#figure-rows({});", row.join(", "))).collect())
    }

    fn see(&self, arguments: &Arguments) -> Result<String> {
        let label = match arguments.optional::<String>("model")? {
            Some(name) => {
                lookup("model", &name, &self.computed.results.models).map(|_| self.label("model", &name))?
            }
            None => {
                let id: String = arguments.required("figure")?;
                lookup("figure", &id, &self.computed.figures).map(|_| self.label("figure", &id))?
            }
        };
        Ok(format!("#ref({label});"))
    }

    fn caption(&self, figure: &Figure) -> Result<String> {
        let results = &self.computed.results;
        let setting = |setting: &Setting| {
            let digits = |value: &Quantity| {
                if value.error == 0.0 && value.digits(12).len() < 12 { 12 } else { text::DIGITS }
            };
            let written = setting.values.iter().enumerate().map(|(index, value)| match index {
                0 => text::assignment(&setting.name, *value, digits(value)),
                _ => format!("${}$", text::number(*value, digits(value))),
            });
            written.collect::<Vec<_>>().join(", ")
        };
        let mut parts = vec![text::content_of(results, &figure.caption)?];
        parts.extend(figure.attractors.map(|count| format!("Attractors: {count}.")));
        for (chosen, opening) in [(false, "Parameters:"), (true, "Chosen here:")] {
            let listed: Vec<_> = figure.parameters.iter().filter(|s| s.chosen == chosen).collect();
            let separator = if listed.iter().any(|s| s.values.len() > 1) { "; " } else { ", " };
            parts.extend((!listed.is_empty()).then(|| {
                format!("{opening} {}.", listed.into_iter().map(setting).collect::<Vec<_>>().join(separator))
            }));
        }
        parts.extend(
            figure.credit.as_deref().map(text::content).transpose()?.map(|credit| format!("Data: {credit}.")),
        );
        parts.extend(figure.source_label.as_deref().map(|label| {
            format!(
                "In the {}: {}.",
                source_noun(&results.source),
                text::plain(&label.replace(' ', "\u{a0}"))
            )
        }));
        for warning in &figure.warnings {
            parts.push(format!("#caution[{}];", text::content(warning)?));
        }
        Ok(parts.join(" "))
    }
}

/// Such as "thesis", from the kind of the source.
fn source_noun(source: &Option<Citation>) -> String {
    let kind = source.as_ref().and_then(|source| source.kind.as_deref()?.split_whitespace().last());
    text::plain(&kind.unwrap_or("source").to_lowercase())
}

/// Adds the chapter's files, and returns the name of its main one. Models and figures that the prose
/// does not place come after it.
pub(super) fn add(
    document: &mut Document,
    design: &Design,
    chapter: &Chapter,
    extents: &Extents,
    index: usize,
) -> Result<String> {
    let (prefix, computed) = (format!("chapter-{index}"), chapter.computed);
    let material = Material {
        prefix: prefix.clone(),
        computed: computed.clone(),
        placed_figures: Mutex::default(),
        placed_models: Mutex::default(),
    };
    let (material, results) = (Arc::new(material), &computed.results);
    let tally = statements::tally(results);
    let mut sections = Vec::new();
    for (index, prose) in chapter.prose.iter().enumerate() {
        let text = render(material.tera(), prose, &json!({ "tally": tally }))?;
        sections.push(document.add_rendered(&format!("{prefix}-section-{index}.typ"), text, prose));
    }
    let placed_equations: Vec<_> =
        locked(&material.placed_models).iter().map(|name| &results.models[name].equations).collect();
    let other_models = results
        .models
        .iter()
        .filter(|(_, model)| !placed_equations.iter().any(|placed| placed.starts_with(&model.equations)));
    let other_models = other_models
        .map(|(name, _)| Ok(json!({ "name": text::plain(name), "equations": material.equations(name)? })));
    let is_placed = |id: &&String| locked(&material.placed_figures).iter().any(|(known, _)| known == *id);
    let other_figures: Vec<_> = computed.figures.keys().filter(|id| !is_placed(id)).cloned().collect();
    let source = results.source.as_ref().map(|source| {
        let [author, title, kind, institution] = [&source.author, &source.title, &source.kind, &source.institution].map(|part| part.as_deref().map(text::plain));
        json!({ "author": author, "title": title, "kind": kind, "institution": institution, "year": source.year })
    });
    let tables = design.template("statements.typ");
    let rows = statements::tables(results, &source_noun(&results.source), chapter.name)?;
    let values = json!({
        "title": text::content(&results.title)?,
        "source": source,
        "sections": sections,
        "models": other_models.collect::<Result<Vec<_>>>()?,
        "figures": (!other_figures.is_empty()).then(|| material.figures(&other_figures, 2)).transpose()?,
        "statements": document.add_rendered(&format!("{prefix}-statements.typ"), render(Tera::new(), &tables, &rows)?, &tables),
    });
    for (index, (id, width)) in locked(&material.placed_figures).iter().enumerate() {
        let (figure, name) = (&computed.figures[id], format!("{prefix}-figure-{index}"));
        let shapes = (&format!("{name}.svg")[..], &figure.caption.replace('`', "")[..]);
        let code = figures::place(document, &plot::draw(figure, *width, extents), Some(shapes))?;
        document.add_source(&format!("{name}.typ"), format!("#{code}"), None);
    }
    let template = design.template("chapter.typ");
    Ok(document.add_rendered(
        &format!("{prefix}.typ"),
        render(material.tera(), &template, &values)?,
        &template,
    ))
}
