//! Figure data to a drawing, through plotters.
//!
//! Sees results only, never a model. Shapes become SVG; text is handed back with its place, to be set by
//! Typst in the report's fonts. All lengths are in points, with y growing downwards.

mod areas;
mod backend;
mod body;
mod drawing;
mod frame;
mod glyphs;
mod labels;
mod layout;
mod legend;
mod names;
mod page;
mod pen;
mod schemes;
mod style;
mod surface;
#[cfg(test)]
mod tests;
mod ticks;
mod visible;

use crate::results::{Figure, Style};
pub(crate) use drawing::{Drawing, Extents, REFERENCE, TEXT_SIZE};
use legend::Legend;
pub(crate) use page::{Setting, draw};
use style::Look;

/// The texts whose extents [`draw`] needs, apart from those of the figures in its panels.
pub(crate) fn texts(figure: &Figure) -> Vec<String> {
    let mut texts = vec![drawing::REFERENCE_STAND_IN.to_owned()];
    for frame in [figure].into_iter().chain(&figure.insets).chain(&figure.stack) {
        let axes = [&frame.x].into_iter().chain(&frame.y).chain(&frame.z);
        texts.extend(axes.flat_map(|axis| {
            axis.ticks.iter().flatten().map(|tick| tick.label.clone()).chain([ticks::title(axis)])
        }));
        let labels =
            frame.curves.iter().map(|curve| &curve.label).chain(frame.marks.iter().map(|mark| &mark.label));
        let labels = labels
            .chain(frame.bands.iter().map(|band| &band.label))
            .chain(frame.areas.iter().map(|area| &area.label));
        texts.extend(labels.chain([&frame.title, &frame.heading]).flatten().cloned());
        texts.extend(
            frame
                .notes
                .iter()
                .map(|note| note.text.clone())
                .chain(frame.regions.iter().map(|region| region.description.clone())),
        );
        texts.extend(frame.curves.iter().filter_map(names::of_curve));
        texts.extend(frame.curves.iter().filter_map(|curve| names::label(curve, frame)).map(str::to_owned));
        texts.extend(
            frame
                .marks
                .iter()
                .flat_map(|mark| [mark.form, None].map(|form| names::of_mark(mark.kind, form).to_owned())),
        );
    }
    for scheme in &figure.schemes {
        texts.extend(
            scheme
                .compartments
                .iter()
                .chain(scheme.transfers.iter().flat_map(|transfer| &transfer.rate))
                .cloned(),
        );
    }
    texts.extend(figure.panels.iter().map(page::tag));
    texts
}

/// The key to all marks and lines that these figures' legends name.
pub(crate) fn key(figures: &[&Figure], width: f64, extents: &Extents, style: &Style) -> Drawing {
    Legend::of_all(figures.iter().map(|figure| (*figure, Look::of(figure, style))))
        .in_columns(width, 3, extents)
}
