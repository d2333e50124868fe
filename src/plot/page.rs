//! A whole figure: its title, its legend, and its frames in a stack or in rows of panels.

use super::drawing::{Drawing, Extents, REFERENCE, TEXT_SIZE, extent};
use super::frame::{Fit, Trim};
use super::layout::Painter;
use super::legend::Legend;
use super::pen::drawing;
use super::style::Look;
use super::{areas, schemes, surface};
use crate::results::style::LegendPlace;
use crate::results::{Colour, Figure, FigureKind, Note, Panel, Style};

/// Between panels, and beside a legend.
const GUTTER: f64 = 8.0;
const LEAST_FRAME: f64 = 24.0;
/// A panel is no narrower, unless the user says how many go in a row.
const LEAST_PANEL: f64 = 120.0;
/// The same for one of many portraits.
const LEAST_SMALL_PANEL: f64 = 104.0;

/// What stands at a panel's corner.
pub(super) fn tag(panel: &Panel) -> String {
    if panel.letter.chars().all(char::is_lowercase) {
        format!("({})", panel.letter)
    } else {
        panel.letter.clone()
    }
}

/// A figure that has frames of its own, alone or as a panel.
struct Cell<'a> {
    figure: &'a Figure,
    tag: String,
    style: Style,
    is_patterned: bool,
}

struct Page<'a> {
    whole: &'a Figure,
    /// The figure itself, unless it only holds others, and its panels.
    cells: Vec<Cell<'a>>,
    style: &'a Style,
    extents: &'a Extents,
    say: &'a dyn Fn(&Note) -> String,
    /// Added to the height of each row of frames.
    stretch: f64,
    least_height: f64,
}

impl Cell<'_> {
    fn look(&self) -> Look<'_> {
        Look { is_patterned: self.is_patterned, ..Look::of(self.figure, &self.style) }
    }

    fn frames(&self) -> &[Figure] {
        if self.figure.stack.is_empty() { std::slice::from_ref(self.figure) } else { &self.figure.stack }
    }

    /// It has a rectangle with axes, which can be as large as its neighbours'.
    fn is_framed(&self) -> bool {
        self.figure.y.is_some() && self.figure.z.is_none() && self.figure.kind != FigureKind::Schematic
    }

    fn natural_height(&self, width: f64) -> f64 {
        Fit::height_of(self.figure, width) * (0.75 + 0.25 * self.frames().len() as f64)
    }

    /// The margins for frames that are this high together.
    fn fit(&self, width: f64, height: f64, extents: &Extents) -> Fit {
        let own = self
            .frames()
            .iter()
            .map(|frame| Fit::of(frame, [width, height / self.frames().len() as f64], Trim::Full, extents));
        Fit { height, ..own.reduce(Fit::union).unwrap_or(Fit { left: 0.0, right: 0.0, height }) }
    }
}

fn line_of_text(texts: &[(&str, f64)], width: f64, extents: &Extents) -> Drawing {
    let height =
        texts.iter().map(|(text, _)| extent(extents, text)[1].max(TEXT_SIZE) + 3.5).fold(0.0, f64::max);
    drawing([width, height], |pen| {
        texts.iter().for_each(|&(text, x)| pen.text(text, [x, height / 2.0 + 0.5], false, Colour::INK))
    })
}

impl Page<'_> {
    fn is_group(&self) -> bool {
        !self.whole.panels.is_empty()
    }

    /// They have a legend of their own, since their lines mean other things than the figure's.
    fn has_portraits(&self) -> bool {
        self.is_group() && self.whole.kind != FigureKind::Panels
    }

    fn legend(&self, cells: &[Cell]) -> Legend {
        Legend::merged(cells.iter().map(|cell| (cell.tag.clone(), Legend::of(cell.figure, cell.look()))))
    }

    /// The figure that all take their one colour bar from, if they are like contour maps.
    fn shared_bar(&self) -> Option<&Cell<'_>> {
        let mut maps = self.cells.iter();
        let first = maps.next().filter(|cell| !cell.figure.levels.is_empty())?;
        let is_alike = |cell: &Cell| {
            (&cell.figure.levels, &cell.figure.title, &cell.style.colours)
                == (&first.figure.levels, &first.figure.title, &first.style.colours)
        };
        maps.all(is_alike).then_some(first)
    }

    /// Its tag, title and colour bar; its frames; and whether all its curves found room for their labels.
    fn cell(
        &self,
        cell: &Cell,
        width: f64,
        fit: Fit,
        mut legend: Option<(Drawing, LegendPlace)>,
    ) -> ([Drawing; 2], bool) {
        let (figure, look, extents) = (cell.figure, cell.look(), self.extents);
        let tag = (!cell.tag.is_empty())
            .then(|| (&cell.tag[..], fit.left.max(2.0) + extent(extents, &cell.tag)[0] / 2.0));
        let heading = figure.heading.as_deref().filter(|_| !cell.tag.is_empty()).map(|text| {
            let clear = tag.map_or(0.0, |(tag, x)| x + extent(extents, tag)[0] / 2.0 + 4.0)
                + extent(extents, text)[0] / 2.0;
            (text, fit.left.midpoint(width - fit.right).max(clear))
        });
        let mut head = line_of_text(&tag.into_iter().chain(heading).collect::<Vec<_>>(), width, extents);
        if self.shared_bar().is_none() && self.style.legend != Some(LegendPlace::None) {
            head.add_below(areas::bar(figure, look, width, fit, extents));
        }
        if figure.kind == FigureKind::CompartmentDiagram {
            return ([head, schemes::draw(&figure.schemes, width, extents, look)], true);
        }
        if let Some((y, z)) = figure.y.as_ref().zip(figure.z.as_ref()) {
            let height =
                (self.stretch != 0.0).then(|| (0.82 * (width - 62.0) + self.stretch).max(LEAST_FRAME));
            return ([head, surface::draw(figure, [y, z], (width, height), extents, look)], true);
        }
        let (painter, count) = (Painter { look, extents, say: self.say }, cell.frames().len());
        let (mut frames, mut is_labelled, mut insets) = (Drawing::default(), true, Vec::new());
        // Between two frames of a stack there is less room than around one.
        let each = Fit {
            height: ((fit.height - 8.5 * (count - 1) as f64) / count as f64).max(fit.height.min(LEAST_FRAME)),
            ..fit
        };
        for (index, frame) in cell.frames().iter().enumerate() {
            let body = painter.body(
                frame,
                width,
                each,
                if index + 1 < count { Trim::Stacked } else { Trim::Full },
                legend.take(),
            );
            is_labelled &= body.is_labelled;
            insets.extend(body.left_over);
            frames.add_below(body.drawing);
        }
        for inset in insets {
            let own = Fit::of(inset, [width, 0.5 * fit.height], Trim::Full, extents);
            let margin = (0.18 * width).min(0.5 * (width - LEAST_PANEL)).max(0.0);
            let drawing = painter.body(inset, width - 2.0 * margin, own, Trim::Full, None).drawing;
            frames.add(drawing, [margin, frames.size[1]]);
        }
        ([head, frames], is_labelled)
    }

    /// The indices of the cells in each row, and the number of columns. A figure with portraits has the first row to itself.
    fn rows(&self, width: f64) -> Vec<(Vec<usize>, usize)> {
        let lead = usize::from(self.whole.kind != FigureKind::Panels);
        let count = self.cells.len() - lead;
        let usual = match count {
            4 if lead == 0 => 2,
            4 | 7.. if lead == 1 => 4,
            _ => count.min(3),
        };
        let least = if usual == 4 { LEAST_SMALL_PANEL } else { LEAST_PANEL };
        let columns = if self.whole.panel_columns > 0 {
            self.whole.panel_columns
        } else {
            usual.min(((width + GUTTER) / (least + GUTTER)) as usize).max(1)
        };
        let indices = Vec::from_iter(lead..self.cells.len());
        (0..lead)
            .map(|index| (vec![index], 1))
            .chain(indices.chunks(columns).map(|row| (row.to_vec(), columns)))
            .collect()
    }

    /// With the middle of the frames, and the cells whose labels must go into the legend.
    fn grid(&self, width: f64, mut legend: Option<(Drawing, LegendPlace)>) -> (Drawing, Fit, Vec<usize>) {
        let (rows, mut page, mut unlabelled, mut first_fit) =
            (self.rows(width), Drawing::default(), Vec::new(), None);
        for (row, columns) in &rows {
            let is_lead = self.is_group() && self.cells[row[0]].tag.is_empty();
            if self.has_portraits() && row[0] == 1 && self.style.legend != Some(LegendPlace::None) {
                page.add_below(self.legend(&self.cells[1..]).across(width, width / 2.0, self.extents));
            }
            let own_width = if is_lead {
                width.min(340.0_f64.max(0.73 * width))
            } else {
                (width - GUTTER * (columns - 1) as f64) / *columns as f64
            };
            let peers = || {
                self.cells
                    .iter()
                    .filter(|cell| cell.is_framed() && (self.is_group() && cell.tag.is_empty()) == is_lead)
            };
            let stretched = |height: f64| (height + self.stretch).max(LEAST_FRAME);
            let height = stretched(
                peers().map(|cell| cell.natural_height(own_width)).fold(self.least_height, f64::max),
            );
            let common = peers().map(|cell| cell.fit(own_width, height, self.extents)).reduce(Fit::union);
            let mut cells = Vec::new();
            for &index in row {
                let (cell, natural) = (&self.cells[index], self.cells[index].natural_height(own_width));
                let own = || {
                    cell.fit(
                        own_width,
                        if cell.figure.y.is_some() { stretched(natural) } else { natural },
                        self.extents,
                    )
                };
                let fit = common.filter(|_| cell.is_framed()).unwrap_or_else(own);
                first_fit = first_fit.or(Some(fit));
                let (parts, is_labelled) = self.cell(cell, own_width, fit, legend.take());
                unlabelled.extend((!is_labelled).then_some(index));
                cells.push(parts);
            }
            let top = page.size[1]
                + if page.size[1] > 0.0 { 2.0 } else { 0.0 }
                + cells.iter().map(|[head, _]| head.size[1]).fold(0.0, f64::max);
            let indent = (width + GUTTER - (own_width + GUTTER) * row.len() as f64) / 2.0;
            for (column, [head, frames]) in cells.into_iter().enumerate() {
                let (x, y) = (indent + (own_width + GUTTER) * column as f64, top - head.size[1]);
                page.add(head, [x, y]);
                page.add(frames, [x, top]);
            }
        }
        let margin = (0.5 * (width - 300.0)).max(8.0);
        (
            page,
            first_fit.filter(|_| !self.is_group()).unwrap_or(Fit {
                left: margin,
                right: margin,
                height: 0.0,
            }),
            unlabelled,
        )
    }

    fn draw(&mut self, width: f64) -> Drawing {
        let (legend, extents) =
            (self.legend(if self.has_portraits() { &self.cells[..1] } else { &self.cells }), self.extents);
        let column = legend.in_one_column(extents);
        let place = match self.style.legend.unwrap_or_default() {
            LegendPlace::Right if column.size[0] == 0.0 || width - column.size[0] < 0.8 * LEAST_PANEL => {
                LegendPlace::Top
            }
            place @ (LegendPlace::Top | LegendPlace::Bottom | LegendPlace::Right | LegendPlace::None) => {
                place
            }
            corner => {
                if self.cells.first().is_some_and(Cell::is_framed) {
                    corner
                } else {
                    LegendPlace::Top
                }
            }
        };
        let is_inside =
            !matches!(place, LegendPlace::Top | LegendPlace::Bottom | LegendPlace::Right | LegendPlace::None);
        let room = if place == LegendPlace::Right { width - column.size[0] - 2.0 } else { width };
        let (grid, fit, unlabelled) = self.grid(room, is_inside.then(|| (column.clone(), place)));
        // A user who places the legend wants the curves named in it.
        let is_wanted = self.style.legend.is_some_and(|place| place != LegendPlace::None);
        let unlabelled: Vec<_> = (0..self.cells.len())
            .filter(|k| !self.cells[*k].is_patterned && (is_wanted || unlabelled.contains(k)))
            .collect();
        if !unlabelled.is_empty() && place != LegendPlace::None {
            unlabelled.into_iter().for_each(|index| self.cells[index].is_patterned = true);
            return self.draw(width);
        }
        let middle = fit.left.midpoint(room - fit.right);
        let mut page = line_of_text(
            &Vec::from_iter(self.whole.heading.as_deref().map(|text| (text, middle))),
            width,
            extents,
        );
        if place == LegendPlace::Top {
            page.add_below(legend.across(width, middle, extents));
        }
        let bar = self
            .shared_bar()
            .filter(|_| place != LegendPlace::None)
            .map(|cell| areas::bar(cell.figure, cell.look(), room, fit, extents));
        let (bar, low_bar) = if place == LegendPlace::Bottom { (None, bar) } else { (bar, None) };
        bar.into_iter().for_each(|bar| page.add_below(bar));
        let top = page.size[1] + 1.0;
        page.add(grid, [0.0, top]);
        low_bar.into_iter().for_each(|bar| page.add_below(bar));
        match place {
            LegendPlace::Right => page.add(column, [room + 1.0, top + 4.0]),
            LegendPlace::Bottom => page.add_below(legend.across(width, middle, extents)),
            _ => {}
        }
        page
    }
}

/// Where a figure stands.
#[derive(Clone, Copy)]
pub(crate) enum Setting<'a> {
    Alone,
    /// In a report, in a row with these figures, and no higher than this. Notes refer to other figures by [`REFERENCE`].
    InRow(&'a [&'a Figure], f64),
}

/// Draws a figure `width` points wide, with the panels that it holds. Curves are labelled where they run, or all in the
/// legend if one finds no clear room.
pub(crate) fn draw(
    figure: &Figure,
    width: f64,
    extents: &Extents,
    defaults: &Style,
    setting: Setting,
) -> Drawing {
    let style = &figure.style.or(defaults);
    let factor = style.text_size.map_or(1.0, |size| size / TEXT_SIZE);
    let own = (figure.kind != FigureKind::Panels).then(|| (figure, String::new()));
    let panels = figure.panels.iter().filter_map(|panel| Some((panel.figure.as_deref()?, tag(panel))));
    let cells = own.into_iter().chain(panels).map(|(figure, tag)| Cell {
        figure,
        tag,
        style: figure.style.or(style),
        is_patterned: false,
    });
    let say = |note: &Note| match (
        &note.figure,
        figure.panels.iter().find(|panel| Some(&panel.id) == note.figure.as_ref()),
    ) {
        (_, Some(panel)) => tag(panel),
        (Some(id), _) if matches!(setting, Setting::InRow(..)) => format!("{REFERENCE}{id}"),
        _ => note.text.clone(),
    };
    let (row, tallest) =
        if let Setting::InRow(row, tallest) = setting { (row, tallest) } else { (&[][..], f64::INFINITY) };
    let neighbours = row.iter().filter(|_| figure.panels.is_empty()).map(|&figure| Cell {
        figure,
        tag: String::new(),
        style: Style::default(),
        is_patterned: false,
    });
    let least_height = neighbours
        .filter(Cell::is_framed)
        .map(|cell| cell.natural_height(width / factor))
        .fold(0.0, f64::max);
    let mut page =
        Page { whole: figure, cells: cells.collect(), style, extents, say: &say, stretch: 0.0, least_height };
    let width = (width / factor).max(0.5 * LEAST_PANEL);
    let mut drawing = page.draw(width);
    if let Some(height) = style
        .height
        .or(Some(tallest).filter(|_| factor * drawing.size[1] > tallest))
        .map(|height| height.min(tallest) / factor)
    {
        // The labels of the axes change with the height, and so may the legend.
        for _ in 0..2 {
            page.stretch += (height - drawing.size[1]) / page.rows(width).len().max(1) as f64;
            drawing = page.draw(width);
        }
        drawing.size[1] = drawing.size[1].max(height);
    } else {
        drawing.size[1] = drawing.size[1].ceil();
    }
    let drawing =
        style.text_size.into_iter().fold(drawing.holding_its_texts(extents), Drawing::with_text_size);
    Drawing { size: drawing.size.map(|side| (100.0 * side).round() / 100.0), ..drawing }
}
