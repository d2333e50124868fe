//! Where the axes lie on the page, and the axes themselves.

use super::drawing::{Extents, extent};
use super::pen::{Pen, rectangle};
use super::style::{AXIS, GRID};
use super::ticks::{self, Tick};
use crate::numerics::polyline::{Point, Window, distance};
use crate::results::{Axis, Colour, Figure, FigureKind, Role};

const TICK: f64 = 2.5;
/// The height of a line of tick labels.
const LINE: f64 = 8.0;
const GAP: f64 = 3.0;
/// The room above a bare phase line, for its labels.
const HEADROOM: f64 = 17.0;
/// Between the frame and a curve that runs along it, which the frame would otherwise hide.
const PADDING: f64 = 3.5;

/// What surrounds a frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trim {
    Full,
    /// The frame below it has the horizontal labels.
    Stacked,
    /// Numbers, but no titles.
    Numbered,
    Bare,
}

/// The margins beside a frame, and its height.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

pub(super) struct Frame {
    pub page: Point,
    /// The ranges of x and y.
    pub edges: [[f64; 2]; 2],
    /// The same of the window.
    inner: [[f64; 2]; 2],
    /// Of the vertical axis's title.
    indent: f64,
    window: Window,
    trim: Trim,
    ticks: [Vec<Tick>; 2],
}

/// The width that the vertical axis's title takes, and whether it is turned. A lone symbol is not.
fn vertical_title(axis: &Axis, extents: &Extents) -> (f64, bool) {
    match extent(extents, &ticks::title(axis)) {
        [width, _] if width <= 2.0 * LINE => (width.max(LINE), false),
        [_, height] => (height.max(LINE), true),
    }
}

fn vertical_ticks(axis: &Axis, height: f64, extents: &Extents) -> Vec<Tick> {
    ticks::choose(axis, height, extents, |_| (0.3 * height).clamp(12.0, 22.0))
}

fn horizontal_ticks(axis: &Axis, width: f64, extents: &Extents) -> Vec<Tick> {
    ticks::choose(axis, width, extents, |tick| (1.1 * tick.width + 10.0).max(30.0_f64.min(0.3 * width)))
}

impl Fit {
    /// That of a figure on a page of this width.
    pub fn height_of(figure: &Figure, width: f64) -> f64 {
        let [across, up] = figure.window().0.map(|[low, high]| high - low);
        let is_named = !figure.notes.is_empty() || figure.marks.iter().any(|mark| mark.label.is_some());
        let height = match figure.kind {
            FigureKind::Schematic => (up / across * width).min(0.55 * width + 60.0),
            _ if figure.y.is_none() => {
                if is_named {
                    HEADROOM
                } else {
                    GAP
                }
            }
            FigureKind::PoincareDisc => (0.55 * width + 48.0).min((width - 56.0) * up / across),
            FigureKind::TimeSeries
            | FigureKind::FunctionGraph
            | FigureKind::PhaseLine
            | FigureKind::BifurcationDiagram => (0.34 * width + 58.0).min(0.72 * width),
            _ => (0.4 * width + 80.0).min(0.75 * width),
        };
        height.round()
    }

    /// With the margins that its labels need.
    pub fn of(figure: &Figure, [width, height]: Point, trim: Trim, extents: &Extents) -> Self {
        if figure.kind == FigureKind::Schematic || trim == Trim::Bare {
            return Self { left: 0.5, right: 0.5, height };
        }
        let left = figure.y.as_ref().map_or(4.0 * GAP, |axis| {
            let widest =
                vertical_ticks(axis, height, extents).iter().map(|tick| tick.width).fold(6.0, f64::max);
            widest
                + TICK
                + if trim == Trim::Numbered { GAP + 1.0 } else { vertical_title(axis, extents).0 + 3.0 * GAP }
        });
        let ticks = horizontal_ticks(&figure.x, width - left - 8.0, extents);
        let labelled = || ticks.iter().filter(|tick| tick.width > 0.0);
        let share = |tick: &Tick| (tick.value - figure.x.range[0]) / (figure.x.range[1] - figure.x.range[0]);
        let overhang = |tick: Option<&Tick>, end: f64| {
            tick.map_or(0.0, |tick| tick.width / 2.0 + 2.0 - 0.8 * (share(tick) - end).abs() * (width - left))
        };
        let least = if trim == Trim::Numbered { 4.0 } else { 8.0 };
        Self {
            left: left.max(overhang(labelled().next(), 0.0)),
            right: overhang(labelled().next_back(), 1.0).max(least),
            height,
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            right: self.right.max(other.right),
            height: self.height.max(other.height),
        }
    }
}

/// Whether a curve runs along this end of this axis.
fn is_lined(figure: &Figure, i: usize, end: f64) -> bool {
    let curves = figure
        .curves
        .iter()
        .filter(|curve| !matches!(curve.role, Role::Contour | Role::Boundary | Role::Visits | Role::Data));
    let is_along = |pair: &[Point]| {
        let [a, b] = [pair[0], pair[1]].map(|point| figure.window().to_unit(point));
        if (a[i] - end).abs().max((b[i] - end).abs()) < 3e-3 { distance(a, b) } else { 0.0 }
    };
    curves.flat_map(|curve| curve.points.windows(2)).map(is_along).sum::<f64>() > 0.15
}

impl Frame {
    pub fn new(figure: &Figure, width: f64, fit: Fit, trim: Trim, extents: &Extents) -> Self {
        let (window, trim) =
            (figure.window(), if figure.kind == FigureKind::Schematic { Trim::Bare } else { trim });
        let top = if trim == Trim::Bare { 0.5 } else { 1.5 * GAP };
        let mut edges = [[fit.left, (width - fit.right).max(fit.left + 10.0)], [top, top + fit.height]];
        // A disc stays round, in the middle of the room.
        if matches!(figure.kind, FigureKind::PoincareDisc | FigureKind::Schematic) {
            let [scales, sides] = [window.0, edges].map(|ranges| ranges.map(|[low, high]| high - low));
            let unit = (sides[0] / scales[0]).min(sides[1] / scales[1]);
            edges = [0, 1]
                .map(|i| [-0.5, 0.5].map(|side| edges[i][0].midpoint(edges[i][1]) + side * unit * scales[i]));
        }
        let mut inner = edges;
        for (i, k) in [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|_| figure.y.is_some()) {
            if is_lined(figure, i, if i == 0 { k } else { 1 - k } as f64) {
                inner[i][k] += if k == 0 { PADDING } else { -PADDING };
            }
        }
        let foot = match trim {
            Trim::Full => TICK + LINE + extent(extents, &ticks::title(&figure.x))[1].max(LINE) + 3.0 * GAP,
            Trim::Numbered => TICK + LINE + GAP + 1.0,
            Trim::Stacked => GAP + 1.0,
            Trim::Bare => 0.5,
        };
        let vertical = figure.y.as_ref().map(|axis| vertical_ticks(axis, fit.height, extents));
        let ticks =
            [horizontal_ticks(&figure.x, edges[0][1] - edges[0][0], extents), vertical.unwrap_or_default()];
        if figure.y.is_none() {
            inner[1] = [edges[1][1]; 2];
        }
        Self {
            page: [width, top + fit.height + foot],
            edges,
            inner,
            indent: edges[0][0] - fit.left,
            window,
            trim,
            ticks,
        }
    }

    pub fn place(&self, point: Point) -> Point {
        let ([x, y], [[left, right], [top, bottom]]) = (self.window.to_unit(point), self.inner);
        [left + x * (right - left), bottom - y * (bottom - top)]
    }

    pub fn line(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.place(point)).collect()
    }

    /// A direction in the data, as one of length 1 on the page.
    pub fn heading(&self, [dx, dy]: Point) -> Point {
        let ([[x0, x1], [y0, y1]], [[left, right], [top, bottom]]) = (self.window.0, self.inner);
        let on_page = [dx / (x1 - x0) * (right - left), -dy / (y1 - y0) * (bottom - top)];
        on_page.map(|component| component / distance(on_page, [0.0; 2]))
    }

    /// The ranges of x and y in which labels may lie.
    pub fn label_room(&self) -> [[f64; 2]; 2] {
        match self.inner[1][0] == self.inner[1][1] {
            true => [[0.0, self.page[0]], self.edges[1]],
            false => self.edges.map(|[low, high]| [low + 1.0, high - 1.0]),
        }
    }

    pub fn draw_grid(&self, pen: &Pen) {
        let [across, up] = self.edges;
        let labelled = |i: usize| {
            self.ticks[i]
                .iter()
                .filter(|tick| tick.width > 0.0)
                .map(move |tick| self.place([tick.value; 2])[i])
        };
        labelled(0).for_each(|x| pen.line(&up.map(|y| [x, y]), GRID));
        labelled(1).for_each(|y| pen.line(&across.map(|x| [x, y]), GRID));
    }

    pub fn draw(&self, pen: &Pen, figure: &Figure, extents: &Extents) {
        let [[left, right], [top, bottom]] = self.edges;
        if figure.y.is_some() && figure.kind != FigureKind::Schematic {
            pen.line(&rectangle(self.edges), AXIS);
        }
        if self.trim == Trim::Bare {
            return;
        }
        let length = |tick: &Tick| if tick.width > 0.0 { TICK } else { 0.55 * TICK };
        let label = |tick: &Tick, centre| {
            (tick.width > 0.0).then(|| pen.text(&tick.text, centre, false, Colour::INK))
        };
        for tick in &self.ticks[0] {
            let x = self.place([tick.value, 0.0])[0];
            pen.line(&[[x, bottom], [x, bottom + length(tick)]], AXIS);
            (self.trim != Trim::Stacked).then(|| label(tick, [x, bottom + TICK + GAP + LINE / 2.0 - 0.5]));
        }
        for tick in &self.ticks[1] {
            let y = self.place([0.0, tick.value])[1];
            pen.line(&[[left, y], [left - length(tick), y]], AXIS);
            label(tick, [left - TICK - GAP + 0.5 - tick.width / 2.0, y]);
        }
        if self.trim == Trim::Full {
            let title = ticks::title(&figure.x);
            let half_height = extent(extents, &title)[1].max(LINE) / 2.0;
            pen.text(
                &title,
                [left.midpoint(right), bottom + TICK + LINE + 2.0 * GAP + half_height],
                false,
                Colour::INK,
            );
        }
        if let Some(axis) = figure.y.as_ref().filter(|_| self.trim != Trim::Numbered) {
            let (room, is_turned) = vertical_title(axis, extents);
            pen.text(
                &ticks::title(axis),
                [self.indent + room / 2.0 + 1.5, top.midpoint(bottom)],
                is_turned,
                Colour::INK,
            );
        }
    }
}
