//! Drawings with their text set by Typst, for the report or as files of their own.

use std::collections::BTreeSet;

use super::world::{Document, Fonts};
use super::{captions, text};
use crate::expr::maths::quoted;
use crate::plot::{self, Drawing, Extents, REFERENCE, TEXT_SIZE};
use crate::results::{Figure, Language, StudyResults, Style};
use crate::source::{Error, Result};

/// Of a figure that stands alone, in points.
pub(super) const WIDTH: f64 = 340.0;
/// The same of one with panels.
const GROUP_WIDTH: f64 = 454.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Svg,
    Pdf,
    Png,
}

/// Measuring and placing must agree on how text is set.
fn text_rules(fonts: &Fonts, size: f64) -> String {
    let maths = fonts
        .maths()
        .map(|family| format!("; show math.equation: set text(font: {family})"))
        .unwrap_or_default();
    format!(
        "set text(font: {}, size: {size}pt, hyphenate: false); set par(justify: false){maths}",
        fonts.text()
    )
}

/// Most labels are the numbers on axes. As text they look the same, and are set several times faster than maths.
fn label_content(markup: &str, language: Language) -> Result<String> {
    let inner = markup.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
    match inner.filter(|number| number.parse::<f64>().is_ok() && !number.contains(char::is_alphabetic)) {
        Some(number) if language == Language::Czech => {
            Ok(text::plain(&number.replace('-', "−").replace('.', ",")))
        }
        Some(number) => Ok(text::plain(&number.replace('-', "−"))),
        None => text::content(&language.say_list(markup)),
    }
}

/// Sets the texts of some figures.
pub(crate) struct Typesetter {
    language: Language,
    pub(super) fonts: Fonts,
    /// What a figure has unless it says otherwise.
    pub(super) defaults: Style,
    /// By the English text.
    pub(super) extents: Extents,
}

impl Typesetter {
    /// Measures each text on a page that just fits it.
    pub fn new(figures: &[&Figure], language: Language, fonts: Fonts, defaults: Style) -> Result<Self> {
        let texts: BTreeSet<String> =
            figures.iter().flat_map(|figure| figure.parts()).flat_map(plot::texts).collect();
        let mut source = format!(
            "#show: body => {{ {}; body }}\n#set page(width: auto, height: auto, margin: 0pt)\n",
            text_rules(&fonts, TEXT_SIZE)
        );
        source += "#set text(top-edge: \"bounds\", bottom-edge: \"bounds\")\n";
        for markup in &texts {
            source += &format!("#page[{}]\n", label_content(markup, language)?);
        }
        let mut document = Document::new(language, &fonts);
        document.add_source(Document::MAIN, source, None);
        let (pages, _) = document.compile()?;
        let sizes = pages
            .pages()
            .iter()
            .map(|page| [page.frame.width().to_pt(), page.frame.height().to_pt().max(0.8 * TEXT_SIZE)]);
        Ok(Self { language, fonts, defaults, extents: texts.into_iter().zip(sizes).collect() })
    }

    /// Typst code for a box with the drawing's text, over its shapes if they are given a file name and a description.
    /// `refer` gives the content for the id of another figure.
    pub(super) fn place(
        &self,
        document: &mut Document,
        drawing: &Drawing,
        shapes: Option<(&str, &str)>,
        refer: &dyn Fn(&str) -> String,
    ) -> Result<String> {
        let [width, height] = drawing.size;
        let mut code = format!(
            "box(width: {width}pt, height: {height}pt, {{ {}; ",
            text_rules(&self.fonts, drawing.text_size.unwrap_or(TEXT_SIZE))
        );
        if let Some((name, description)) = shapes {
            let open = format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}pt" height="{height}pt">"#
            );
            document.add_file(name, format!("{open}{}</svg>", drawing.shapes));
            code += &format!(
                "place(top + left, image({}, width: 100%, alt: {})); ",
                quoted(name),
                quoted(description)
            );
        }
        // The description stands for the labels too, which would mean nothing when read out one by one.
        code += "pdf.artifact({ ";
        for label in &drawing.texts {
            let ([x, y], (r, g, b)) = (label.centre, label.colour);
            let body = format!(
                "box(width: 1000pt, align(center, text(fill: rgb({r}, {g}, {b}))[{}]))",
                label
                    .markup
                    .strip_prefix(REFERENCE)
                    .map_or_else(|| label_content(&label.markup, self.language), |id| Ok(refer(id)))?
            );
            let body = if label.rotated { format!("rotate(-90deg, {body})") } else { body };
            code += &format!(
                "place(center + horizon, dx: {:.2}pt, dy: {:.2}pt, {body}); ",
                x - width / 2.0,
                y - height / 2.0
            );
        }
        Ok(code + "[] }) })")
    }

    /// The width that the user has given to this figure, or to all that have no panels.
    pub(super) fn given_width(&self, figure: &Figure) -> Option<f64> {
        figure.style.width.or(self.defaults.width.filter(|_| figure.panels.is_empty()))
    }

    /// A figure as a file of its own. Its caption's numbers come from `results`.
    pub fn export(&self, figure: &Figure, results: &StudyResults, format: Format) -> Result<Vec<u8>> {
        const PIXELS_PER_POINT: f64 = 300.0 / 72.0;
        let width =
            self.given_width(figure).unwrap_or(if figure.panels.is_empty() { WIDTH } else { GROUP_WIDTH });
        let drawing = plot::draw(figure, width, &self.extents, &self.defaults, plot::Setting::Alone);
        let mut document = Document::new(self.language, &self.fonts);
        let description = captions::description(figure, results);
        let code = self.place(
            &mut document,
            &drawing,
            (format != Format::Svg).then_some(("shapes.svg", &description)),
            &text::plain,
        )?;
        let fill = if format == Format::Svg { "none" } else { "white" };
        document.add_source(
            Document::MAIN,
            format!("#set page(width: auto, height: auto, margin: 0pt, fill: {fill})\n#{code}"),
            None,
        );
        let (pages, _) = document.compile()?;
        let page = &pages.pages()[0];
        match format {
            // The newest version that pdfLaTeX takes without a warning.
            Format::Pdf => document.pdf(&pages, typst_pdf::PdfStandard::V_1_5),
            Format::Png => {
                let options = typst_render::RenderOptions {
                    pixel_per_pt: PIXELS_PER_POINT.into(),
                    ..Default::default()
                };
                typst_render::render(page, &options)
                    .encode_png()
                    .map_err(|error| Error::computation(error.to_string()))
            }
            // The shapes go in as they are, under the text's outlines, so that any editor can open the file.
            Format::Svg => {
                let shapes =
                    format!("><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{}", drawing.shapes);
                Ok(typst_svg::svg(page, &Default::default()).replacen('>', &shapes, 1).into_bytes())
            }
        }
    }
}
