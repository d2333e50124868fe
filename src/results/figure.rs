//! `figures/<study>/<id>.json`: everything that a drawing needs, in the units of its axes.

use serde::{Deserialize, Serialize};

use super::{FORMAT, Quantity, is_default};
use crate::numerics::polyline::{Point, Window, distance, distance_to_line};
use crate::warning::{Warning, Warnings};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FigureKind {
    TimeSeries,
    FunctionGraph,
    PhaseLine,
    PhasePortrait,
    BifurcationDiagram,
    ParameterPlane,
    RegionMap,
    ContourMap,
    Surface,
    OrbitDiagram,
    CompartmentDiagram,
    PoincareDisc,
    Schematic,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Figure {
    pub format: u32,
    pub kind: FigureKind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub caption: String,
    /// What the source calls this figure.
    #[serde(default, skip_serializing_if = "is_default")]
    pub source_label: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub model: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parameters: Vec<Setting>,
    pub x: Axis,
    /// None for a bare phase line, which lies at the height 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub y: Option<Axis>,
    /// The vertical axis of a surface, whose `y` runs into the page.
    #[serde(default, skip_serializing_if = "is_default")]
    pub z: Option<Axis>,
    /// The number of columns of an orbit diagram.
    #[serde(default, skip_serializing_if = "is_default")]
    pub columns: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub marks: Vec<Mark>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub arrows: Vec<Arrow>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: Vec<Note>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub regions: Vec<Region>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub schemes: Vec<Scheme>,
    /// What a contour map shows, and the levels between its bands.
    #[serde(default, skip_serializing_if = "is_default")]
    pub title: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub levels: Vec<f64>,
    /// Each lies on top of those before it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub areas: Vec<Area>,
    /// Of a portrait with basins: the number of attractors in its box.
    #[serde(default, skip_serializing_if = "is_default")]
    pub attractors: Option<usize>,
    /// Who made the data that the figure shows.
    #[serde(default, skip_serializing_if = "is_default")]
    pub credit: Option<String>,
    /// What failed or may be missing. Printed with the figure.
    #[serde(default, skip_serializing_if = "is_default")]
    pub warnings: Vec<String>,
    /// The same as values. Version 0.1 stored the texts alone.
    #[serde(default, skip_serializing_if = "is_default")]
    pub problems: Warnings,
    #[serde(default, skip_serializing_if = "is_default")]
    pub curves: Vec<Curve>,
}

/// A parameter's value, or its values in a family of curves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setting {
    pub name: String,
    pub values: Vec<Quantity>,
    /// Chosen for the picture, not stated by the source.
    #[serde(default, skip_serializing_if = "is_default")]
    pub chosen: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Axis {
    pub label: String,
    pub range: [f64; 2],
    /// The range and all coordinates along this axis are logarithms to the base 10.
    #[serde(default, skip_serializing_if = "is_default")]
    pub logarithmic: bool,
}

impl Axis {
    pub fn new(label: String, range: [f64; 2]) -> Self {
        Self { label, range, logarithmic: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    Graph,
    Trajectory,
    /// Equilibria along the horizontal axis, which is time or a parameter.
    Equilibria,
    /// Separate measured points.
    Data,
    /// The greatest or least value on the cycles of a branch.
    Cycles,
    /// Where the state goes when it is carried past a fold.
    Jump,
    Nullcline,
    StableManifold,
    UnstableManifold,
    Cycle,
    /// Of arrows alone: the direction field.
    Field,
    /// The edge of the part of a portrait that has a meaning.
    Boundary,
    /// A solution with the period of the forcing.
    Periodic,
    /// The states of a map, one after another.
    Iterates,
    /// Pairs of points, the ends of a vertical stretch that a map's iterates visit. The series is the shade.
    Visits,
    Fold,
    BranchPoint,
    /// Its stability is that of the cycles that are born.
    Hopf,
    NeutralSaddle,
    CycleFold,
    Homoclinic,
    /// Its series counts the levels from 1.
    Contour,
    /// A straight line to read a graph by, such as an asymptote.
    Guide,
    /// The edge of the Poincaré disc.
    Infinity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stability {
    Stable,
    Unstable,
    SemiStable,
    Undetermined,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Curve {
    pub role: Role,
    /// Curves of one role and series look alike.
    #[serde(default, skip_serializing_if = "is_default")]
    pub series: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub label: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub stability: Option<Stability>,
    pub points: Vec<Point>,
    /// On a surface, the `z` of each point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub heights: Vec<f64>,
}

impl Curve {
    pub fn new(role: Role) -> Self {
        Self { role, series: 0, label: None, stability: None, points: Vec::new(), heights: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum MarkKind {
    Stable,
    Unstable,
    Saddle,
    /// Attracts from below and repels above.
    StableBelow,
    StableAbove,
    /// A degenerate equilibrium on the edge, which attracts all nearby orbits that the picture shows.
    StableWithin,
    SaddleNode,
    /// An equilibrium, unlike the cusp of a curve of folds.
    CuspPoint,
    /// With any other sectors.
    Degenerate,
    /// An equilibrium whose stability is not settled.
    Undetermined,
    /// An equilibrium whose stability differs between the curves of a family.
    Shared,
    /// The initial value of a solution.
    Start,
    /// An equilibrium whose eigenvalues are all imaginary.
    Center,
    Fold,
    BranchPoint,
    SupercriticalHopf,
    SubcriticalHopf,
    /// Whose first Lyapunov coefficient vanishes.
    Hopf,
    CycleFold,
    CycleBranchPoint,
    PeriodDoubling,
    Torus,
    Homoclinic,
    Heteroclinic,
    Snic,
    Cusp,
    BogdanovTakens,
    GeneralizedHopf,
    ZeroHopf,
    DoubleHopf,
    SaddleNodeLoop,
    /// A point that the study names.
    Point,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub kind: MarkKind,
    pub at: Point,
    /// On a surface.
    #[serde(default, skip_serializing_if = "is_default")]
    pub height: Option<f64>,
    /// Of either coordinate.
    #[serde(default, skip_serializing_if = "is_default")]
    pub error: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub label: Option<String>,
}

impl Mark {
    pub fn new(kind: MarkKind, at: Point) -> Self {
        Self { kind, at, height: None, error: 0.0, label: None }
    }
}

/// A part of a plane of parameters. Those with the same description have the same number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Region {
    pub number: usize,
    pub description: String,
    /// A point deep inside.
    pub at: Point,
    pub outline: Vec<Point>,
}

/// A region with a label, or else the part of a contour map above its first `series` levels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Area {
    pub series: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub label: Option<String>,
    /// Closed, with the area on their left.
    pub loops: Vec<Vec<Point>>,
}

/// Compartments, and what passes between them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scheme {
    pub compartments: Vec<String>,
    pub transfers: Vec<Transfer>,
}

/// Between the compartments with these indices; None is the outside.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Transfer {
    pub from: Option<usize>,
    pub to: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub rate: Option<String>,
}

/// An arrowhead that shows the direction of motion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Arrow {
    pub at: Point,
    pub direction: Point,
    /// Of the curve that it lies on; none on a phase line.
    #[serde(default, skip_serializing_if = "is_default")]
    pub role: Option<Role>,
}

/// Text near a point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Note {
    pub at: Point,
    pub text: String,
}

impl Figure {
    /// How far a stored curve may lie from the true one, in units of the axes' lengths.
    pub const THINNING: f64 = 1e-4;

    pub fn new(kind: FigureKind, x: Axis, y: Option<Axis>) -> Self {
        Self {
            format: FORMAT,
            kind,
            caption: String::new(),
            source_label: None,
            model: None,
            parameters: Vec::new(),
            x,
            y,
            z: None,
            columns: 0,
            regions: Vec::new(),
            schemes: Vec::new(),
            title: None,
            levels: Vec::new(),
            areas: Vec::new(),
            marks: Vec::new(),
            arrows: Vec::new(),
            notes: Vec::new(),
            attractors: None,
            credit: None,
            warnings: Vec::new(),
            problems: Warnings::default(),
            curves: Vec::new(),
        }
    }

    pub fn window(&self) -> Window {
        Window([self.x.range, self.y.as_ref().map_or([-1.0, 1.0], |y| y.range)])
    }

    /// Adds the visible pieces of a line as curves like `style`, thinned to what the eye can see.
    pub fn add_line(&mut self, style: &Curve, line: &[Point]) {
        let window = self.window();
        for piece in window.clip(line) {
            let points: Vec<_> =
                window.thin(&piece, Self::THINNING).into_iter().map(|p| self.rounded(p)).collect();
            if points.iter().any(|point| *point != points[0]) {
                self.curves.push(Curve { points, ..style.clone() });
            }
        }
    }

    /// The same without the stretches that a curve of this role covers already. Two dashed lines on top
    /// of each other would look solid, and so stable.
    pub fn add_uncovered_line(&mut self, style: &Curve, line: &[Point]) {
        let window = self.window();
        let in_unit = |line: &[Point]| line.iter().map(|&point| window.to_unit(point)).collect::<Vec<_>>();
        let earlier: Vec<_> = self
            .curves
            .iter()
            .filter(|curve| curve.role == style.role)
            .map(|curve| in_unit(&curve.points))
            .collect();
        for piece in window.clip(line) {
            let unit = in_unit(&piece);
            let is_covered: Vec<_> = unit
                .iter()
                .map(|&point| earlier.iter().any(|line| distance_to_line(point, line) < 1e-3))
                .collect();
            let (mut from, mut index) = (0, 0);
            for run in is_covered.chunk_by(|a, b| a == b) {
                let last = index + run.len() - 1;
                // Where lines only cross or touch, both stay whole.
                if run[0]
                    && unit[index..=last].windows(2).map(|pair| distance(pair[0], pair[1])).sum::<f64>()
                        > 0.04
                {
                    self.add_line(style, &piece[from..=index]);
                    from = last;
                }
                index = last + 1;
            }
            self.add_line(style, &piece[from..]);
        }
    }

    /// Adds a curve of a surface, with the points that either side view needs.
    pub fn add_space_curve(&mut self, style: &Curve, line: &[[f64; 3]]) {
        let Some(z) = &self.z else { return };
        let ranges = [self.window().0[0], self.window().0[1], z.range];
        let kept = [[0, 2], [1, 2], [0, 1]].map(|axes| {
            (
                axes,
                Window(axes.map(|k| ranges[k])).thin(
                    &line.iter().map(|point| axes.map(|k| point[k])).collect::<Vec<_>>(),
                    Self::THINNING,
                ),
            )
        });
        let line = line
            .iter()
            .filter(|point| kept.iter().any(|(axes, points)| points.contains(&axes.map(|k| point[k]))));
        let (points, heights) =
            line.map(|&[x, y, height]| (self.rounded([x, y]), round_to(z.range, height))).unzip();
        self.curves.extend((!Vec::is_empty(&points)).then(|| Curve { points, heights, ..style.clone() }));
    }

    /// To a millionth of each axis, which keeps the files short.
    pub fn rounded(&self, point: Point) -> Point {
        [0, 1].map(|i| round_to(self.window().0[i], point[i]))
    }

    pub fn warn(&mut self, warning: impl Into<Warning>) {
        self.problems.add(warning);
        self.warnings = self.problems.texts();
    }
}

fn round_to([low, high]: [f64; 2], x: f64) -> f64 {
    let places = libm::log10(x.abs()).floor() - (libm::log10(high - low).floor() - 6.0);
    if places < 0.0 { 0.0 } else { format!("{x:.*e}", places as usize).parse().unwrap_or(x) }
}
