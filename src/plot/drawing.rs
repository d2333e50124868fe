//! Shapes with placed text, and ways to put such drawings together.

use std::collections::BTreeMap;

use crate::numerics::polyline::Point;

/// The size of all text in a figure, unless the whole is scaled.
pub(crate) const TEXT_SIZE: f64 = 8.5;
/// A text that starts so stands for the number of the figure whose id follows. It is as large as the second.
pub(crate) const REFERENCE: &str = "`@";
pub(super) const REFERENCE_STAND_IN: &str = "Fig. 0.00a";

/// The width and height of each text, as Typst sets it.
pub(crate) type Extents = BTreeMap<String, Point>;

pub(super) fn extent(extents: &Extents, text: &str) -> Point {
    let text = if text.starts_with(REFERENCE) { REFERENCE_STAND_IN } else { text };
    extents.get(text).copied().unwrap_or([0.55 * TEXT_SIZE * text.chars().count() as f64, TEXT_SIZE])
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedText {
    /// Text with maths between backticks.
    pub markup: String,
    pub centre: Point,
    /// Reads upwards.
    pub rotated: bool,
    pub colour: (u8, u8, u8),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub size: Point,
    /// SVG elements, in points.
    pub shapes: String,
    pub texts: Vec<PlacedText>,
    /// If it is not the usual one.
    pub text_size: Option<f64>,
}

impl Drawing {
    /// Lays another on top with its corner here, and grows to hold it.
    pub(super) fn add(&mut self, other: Self, [x, y]: Point) {
        if !other.shapes.is_empty() {
            self.shapes += &format!("\n<g transform=\"translate({x:.2} {y:.2})\">{}</g>", other.shapes);
        }
        self.texts.extend(
            other
                .texts
                .into_iter()
                .map(|text| PlacedText { centre: [text.centre[0] + x, text.centre[1] + y], ..text }),
        );
        self.size = [self.size[0].max(x + other.size[0]), self.size[1].max(y + other.size[1])];
    }

    pub(super) fn add_below(&mut self, other: Self) {
        self.add(other, [0.0, self.size[1]]);
    }

    /// With margins wherever a long text would be cut off.
    pub(super) fn holding_its_texts(self, extents: &Extents) -> Self {
        let overhang = |i: usize, side: f64| {
            let own = |text: &PlacedText| {
                side * (text.centre[i] - self.size[i] / 2.0)
                    + (extent(extents, &text.markup)[i ^ usize::from(text.rotated)] - self.size[i]) / 2.0
            };
            self.texts
                .iter()
                .filter(|text| extents.contains_key(&text.markup))
                .map(own)
                .filter(|&over| over > 1.0)
                .fold(0.0, f64::max)
        };
        let [before, after] = [-1.0, 1.0].map(|side| [0, 1].map(|i| overhang(i, side)));
        if [before, after] == [[0.0; 2]; 2] {
            return self;
        }
        let mut page = Self { size: [0, 1].map(|i| before[i] + self.size[i] + after[i]), ..Self::default() };
        page.add(self, before);
        page
    }

    /// Grown or shrunk until its text has this size.
    pub(super) fn with_text_size(mut self, size: f64) -> Self {
        let factor = size / TEXT_SIZE;
        self.texts.iter_mut().for_each(|text| text.centre = text.centre.map(|x| factor * x));
        let shapes = format!("<g transform=\"scale({factor})\">{}</g>", self.shapes);
        Self { size: self.size.map(|x| factor * x), shapes, text_size: Some(size), ..self }
    }
}
