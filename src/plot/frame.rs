//! Where the axes lie on the page, and the axes themselves.

use super::pen::Pen;
use super::style::{AXIS, Colour};
use super::ticks::{self, Tick};
use super::{Extents, extent};
use crate::numerics::polyline::{Point, Window, distance};
use crate::results::{Axis, Figure, FigureKind, markup};

const TICK: f64 = 2.5;
/// The height of a line of tick labels.
const LINE: f64 = 8.0;
const GAP: f64 = 3.0;
/// The room above a bare phase line, for its labels.
const HEADROOM: f64 = 17.0;

pub(super) struct Frame {
    pub page: Point,
    /// Of the vertical axis's title.
    indent: f64,
    pub left: f64,
    pub right: f64,
    top: f64,
    bottom: f64,
    window: Window,
    is_line: bool,
    ticks: [Vec<Tick>; 2],
}

/// The width that the vertical axis's title takes, and whether it is turned. A lone symbol is not.
fn vertical_title(axis: &Axis, extents: &Extents) -> (f64, bool) {
    match extent(extents, &ticks::title(axis)) {
        [width, _] if width <= 2.0 * LINE => (width.max(LINE), false),
        [_, height] => (height.max(LINE), true),
    }
}

impl Frame {
    pub fn new(figure: &Figure, width: f64, legend_height: f64, extents: &Extents) -> Self {
        if figure.kind == FigureKind::Schematic {
            let (window, top) = (figure.window(), legend_height + 1.0);
            let shape = (window.0[1][1] - window.0[1][0]) / (window.0[0][1] - window.0[0][0]);
            let height = (shape * width).min(0.55 * width + 60.0).ceil();
            let (left, bottom) = ((width - height / shape).max(0.0) / 2.0, top + height);
            return Self {
                page: [width, bottom + 1.0],
                indent: 0.0,
                left,
                right: width - left,
                top,
                bottom,
                window,
                is_line: false,
                ticks: Default::default(),
            };
        }
        let is_named = !figure.notes.is_empty() || figure.marks.iter().any(|mark| mark.label.is_some());
        let top = legend_height + 2.0 * GAP;
        let [across, up] = figure.window().0.map(|[low, high]| high - low);
        let aspect = across / up;
        let title_height = |axis| extent(extents, &ticks::title(axis))[1].max(LINE);
        let (left, height, vertical) = match &figure.y {
            Some(axis) => {
                let height = (if figure.kind == FigureKind::PoincareDisc {
                    (0.55 * width + 48.0).min((width - 56.0) / aspect)
                } else if matches!(
                    figure.kind,
                    FigureKind::PhasePortrait
                        | FigureKind::ParameterPlane
                        | FigureKind::RegionMap
                        | FigureKind::ContourMap
                        | FigureKind::OrbitDiagram
                ) {
                    (0.4 * width + 80.0).min(0.75 * width)
                } else {
                    0.34 * width + 58.0
                })
                .round();
                let ticks = ticks::choose(axis, height, |_| 22.0);
                let widest = ticks.iter().map(Tick::width).fold(12.0, f64::max);
                (vertical_title(axis, extents).0 + widest + TICK + 3.0 * GAP, height, ticks)
            }
            None => (4.0 * GAP, if is_named { HEADROOM } else { GAP }, Vec::new()),
        };
        // A disc stays round, in the middle of the room.
        let spare = if figure.kind == FigureKind::PoincareDisc {
            (width - left - 8.0 - aspect * height).max(0.0)
        } else {
            0.0
        };
        let horizontal = ticks::choose(&figure.x, width - left - 8.0 - spare, |tick| {
            (1.1 * tick.width() + 10.0).max(30.0)
        });
        let overhang = |tick: Option<&Tick>| tick.map_or(0.0, |tick| tick.width() / 2.0 + 1.0).max(8.0);
        let (left, right) = (left.max(overhang(horizontal.first())), width - overhang(horizontal.last()));
        let (left, right) = (left + spare / 2.0, right - spare / 2.0);
        let page = [width, (top + height + TICK + LINE + title_height(&figure.x) + 3.0 * GAP).ceil()];
        let (window, is_line) = (figure.window(), figure.y.is_none());
        Self {
            page,
            indent: spare / 2.0,
            left,
            right,
            top,
            bottom: top + height,
            window,
            is_line,
            ticks: [horizontal, vertical],
        }
    }

    pub fn place(&self, point: Point) -> Point {
        let [x, y] = self.window.to_unit(point);
        [
            self.left + x * (self.right - self.left),
            self.bottom - if self.is_line { 0.0 } else { y * (self.bottom - self.top) },
        ]
    }

    /// A direction in the data, as one of length 1 on the page.
    pub fn heading(&self, [dx, dy]: Point) -> Point {
        let [[x0, x1], [y0, y1]] = self.window.0;
        let on_page = [dx / (x1 - x0) * (self.right - self.left), -dy / (y1 - y0) * (self.bottom - self.top)];
        on_page.map(|component| component / distance(on_page, [0.0; 2]))
    }

    /// The ranges of x and y in which labels may lie.
    pub fn label_room(&self) -> [[f64; 2]; 2] {
        match self.is_line {
            true => [[0.0, self.page[0]], [self.top, self.bottom]],
            false => [[self.left + 1.0, self.right - 1.0], [self.top + 1.0, self.bottom - 1.0]],
        }
    }

    pub fn draw(&self, pen: &Pen, figure: &Figure, extents: &Extents) {
        let Self { left, right, top, bottom, .. } = *self;
        if figure.kind == FigureKind::Schematic {
            return;
        }
        let label = |tick: &Tick, centre| pen.text(&markup::maths(&tick.digits), centre, false, Colour::INK);
        for tick in &self.ticks[0] {
            let x = self.place([tick.value, 0.0])[0];
            pen.line(&[[x, bottom], [x, bottom + TICK]], AXIS);
            label(tick, [x, bottom + TICK + GAP + LINE / 2.0 - 0.5]);
        }
        for tick in &self.ticks[1] {
            let y = self.place([0.0, tick.value])[1];
            pen.line(&[[left, y], [left - TICK, y]], AXIS);
            label(tick, [left - TICK - GAP + 0.5 - tick.width() / 2.0, y]);
        }
        let half_height = |title: &str| extent(extents, title)[1].max(LINE) / 2.0;
        let title = ticks::title(&figure.x);
        pen.text(
            &title,
            [left.midpoint(right), self.page[1] - half_height(&title) - GAP],
            false,
            Colour::INK,
        );
        if let Some(axis) = &figure.y {
            let (room, is_turned) = vertical_title(axis, extents);
            pen.text(
                &ticks::title(axis),
                [self.indent + room / 2.0 + 1.5, top.midpoint(bottom)],
                is_turned,
                Colour::INK,
            );
            pen.line(&[[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], AXIS);
        }
    }
}
