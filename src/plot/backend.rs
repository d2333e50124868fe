//! A plotters backend that writes shapes as SVG and keeps text for Typst.

use std::convert::Infallible;
use std::fmt::Write;

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};

use super::drawing::{Drawing, PlacedText};

/// plotters' coordinates are whole numbers, so they count in small parts of a point.
pub(super) const UNITS_PER_POINT: f64 = 50.0;

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

pub(super) struct Backend<'a> {
    drawing: &'a mut Drawing,
    /// Strokes of one style in a row share an element.
    open_path: Option<String>,
}

impl<'a> Backend<'a> {
    pub fn new(drawing: &'a mut Drawing) -> Self {
        drawing.shapes = format!(
            r#"<g transform="scale({})" fill="none" stroke-linecap="round" stroke-linejoin="round">"#,
            1.0 / UNITS_PER_POINT
        );
        Self { drawing, open_path: None }
    }

    fn close_path(&mut self) {
        if self.open_path.take().is_some() {
            self.drawing.shapes += "\"/>";
        }
    }

    fn path(&mut self, attributes: String, points: impl IntoIterator<Item = BackendCoord>) -> Drawn {
        if self.open_path.as_ref() != Some(&attributes) {
            self.close_path();
            self.drawing.shapes += &format!("\n<path {attributes} d=\"");
            self.open_path = Some(attributes);
        }
        for (index, (x, y)) in points.into_iter().enumerate() {
            let _ = write!(self.drawing.shapes, "{}{x} {y}", if index == 0 { 'M' } else { 'L' });
        }
        Ok(())
    }
}

fn paint(style: &impl BackendStyle, fill: bool) -> String {
    let (r, g, b) = style.color().rgb;
    match fill {
        true => format!(r##"fill="#{r:02x}{g:02x}{b:02x}""##),
        false => format!(r##"stroke="#{r:02x}{g:02x}{b:02x}" stroke-width="{}""##, style.stroke_width()),
    }
}

impl DrawingBackend for Backend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.drawing.size.map(|length| (length * UNITS_PER_POINT).round() as u32).into()
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        self.close_path();
        self.drawing.shapes += "\n</g>";
        Ok(())
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_path([point, point], &colour)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        self.path(paint(style, false), path)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.path(paint(style, true), corners)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.close_path();
        self.drawing.shapes +=
            &format!("\n<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" {}/>", paint(style, fill));
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, (x, y): BackendCoord) -> Drawn {
        self.drawing.texts.push(PlacedText {
            markup: text.to_owned(),
            centre: [x, y].map(|units| f64::from(units) / UNITS_PER_POINT),
            rotated: matches!(style.transform(), FontTransform::Rotate270),
            colour: style.color().rgb,
        });
        Ok(())
    }
}
