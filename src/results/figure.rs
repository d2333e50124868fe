//! `figures/<study>/<id>.json`: everything that a drawing needs, in the units of its axes.

use serde::{Deserialize, Serialize};

use super::style::{Colour, LineStyle, Style};
use super::{FORMAT, Quantity, is_default};
use crate::numerics::Scale;
use crate::numerics::polyline::{Point, Window};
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
    /// Nothing but other figures.
    Panels,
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
    /// A title above the figure.
    #[serde(default, skip_serializing_if = "is_default")]
    pub heading: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub style: Style,
    #[serde(default, skip_serializing_if = "is_default")]
    pub bands: Vec<Band>,
    /// Close-ups of parts of it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub insets: Vec<Figure>,
    /// Frames above each other that are drawn in its place, each with some of its curves on an axis of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stack: Vec<Figure>,
    /// The figures that are set with it, or for the kind `panels` in its place.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub panels: Vec<Panel>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub panel_columns: usize,
    /// Its lines as they were computed, for as long as close-ups may be wanted.
    #[serde(skip)]
    pub drafts: Vec<Curve>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Panel {
    pub id: String,
    /// Such as `b`, or the letter of the region that it shows.
    pub letter: String,
    /// Stored under its own id; see [`Figure::with_panels`].
    #[serde(skip)]
    pub figure: Option<Box<Figure>>,
}

/// A shaded interval of either axis, or a rectangle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Band {
    pub ranges: [[f64; 2]; 2],
    #[serde(default, skip_serializing_if = "is_default")]
    pub label: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub colour: Option<Colour>,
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
    /// A logarithmic axis that starts at zero turns linear below this power of ten; see [`Scale::FromZero`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub linear_below: Option<i32>,
    /// In place of round values.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ticks: Option<Vec<Tick>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tick {
    pub at: f64,
    pub label: String,
}

impl Axis {
    pub fn new(label: String, range: [f64; 2]) -> Self {
        Self::scaled(label, range, Scale::Linear)
    }

    /// Between these `values`.
    pub fn scaled(label: String, values: [f64; 2], scale: Scale) -> Self {
        Self {
            label,
            range: values.map(|value| scale.coordinate(value)),
            logarithmic: scale != Scale::Linear,
            linear_below: if let Scale::FromZero(power) = scale { Some(power) } else { None },
            ticks: None,
        }
    }

    pub fn scale(&self) -> Scale {
        if self.logarithmic {
            self.linear_below.map_or(Scale::Logarithmic, Scale::FromZero)
        } else {
            Scale::Linear
        }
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
    Heteroclinic,
    /// Its stability is that of the doubled cycles.
    PeriodDoubling,
    /// Its stability is that of the tori.
    Torus,
    CycleBranchPoint,
    /// Its series counts the levels from 1.
    Contour,
    /// A straight line to read a graph by, such as an asymptote.
    Guide,
    /// The edge of the Poincaré disc.
    Infinity,
    /// The line along which another figure was drawn.
    Cut,
    /// A curve of the user's own.
    Line,
}

impl Role {
    /// Whether such a curve parts two regions of a plane.
    pub fn is_a_bifurcation(self) -> bool {
        use Role::*;
        matches!(
            self,
            Fold | BranchPoint
                | Hopf
                | CycleFold
                | Homoclinic
                | Heteroclinic
                | PeriodDoubling
                | Torus
                | CycleBranchPoint
        )
    }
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
    /// Of a curve of branch points.
    #[serde(default, skip_serializing_if = "is_default")]
    pub form: Option<Form>,
    pub points: Vec<Point>,
    /// On a surface, the `z` of each point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub heights: Vec<f64>,
    /// Of a trajectory in a portrait.
    #[serde(default, skip_serializing_if = "is_default")]
    pub emphasis: Emphasis,
    /// The steps by which an orbit that winds on and on has faded here.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fade: u8,
    #[serde(default, skip_serializing_if = "is_default")]
    pub style: LineStyle,
    /// In a diagram: the number of its branch, counted from 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub branch: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub extreme: Option<Extreme>,
    /// Of the cycle at each point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub periods: Vec<f64>,
    /// How often its cycles have doubled.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doublings: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Emphasis {
    #[default]
    Filling,
    /// A whole orbit that shows a fate.
    Leading,
    /// From a start that the user gave.
    Given,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Extreme {
    Minimum,
    Maximum,
}

impl Curve {
    pub fn new(role: Role) -> Self {
        Self {
            role,
            series: 0,
            label: None,
            stability: None,
            form: None,
            points: Vec::new(),
            heights: Vec::new(),
            emphasis: Emphasis::Filling,
            fade: 0,
            style: LineStyle::default(),
            branch: None,
            extreme: None,
            periods: Vec::new(),
            doublings: 0,
        }
    }

    /// Its points stand for themselves, and are no line.
    pub fn is_discrete(&self) -> bool {
        matches!(self.role, Role::Data | Role::Iterates | Role::Visits)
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
    CycleCusp,
    /// Its label says which.
    StrongResonance,
    GeneralizedPeriodDoubling,
    FoldFlip,
    Chenciner,
    /// A torus bifurcation meets a fold, a doubling or another torus bifurcation.
    TorusInteraction,
    /// A point that the study names.
    Point,
    /// Where another figure was drawn.
    Sample,
}

/// How the orbits pass an equilibrium of two or more variables, or how the branches meet at a branch point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Form {
    Node,
    Focus,
    /// Its eigenvalues are imaginary, and its first Lyapunov coefficient decides.
    WeakFocus,
    Transcritical,
    Pitchfork,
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
    #[serde(default, skip_serializing_if = "is_default")]
    pub form: Option<Form>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub colour: Option<Colour>,
    /// Of a start: the series of its orbit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub series: usize,
    /// At a bifurcation of a cycle, or a Hopf point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub period: Option<f64>,
}

impl Mark {
    pub fn new(kind: MarkKind, at: Point) -> Self {
        Self {
            kind,
            at,
            height: None,
            error: 0.0,
            label: None,
            form: None,
            colour: None,
            series: 0,
            period: None,
        }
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

impl Region {
    /// A letter, since a description often holds numbers.
    pub fn letter(number: usize) -> String {
        match number {
            1..=26 => char::from(b'@' + number as u8).into(),
            _ => number.to_string(),
        }
    }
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
    /// The index of that curve, whose look it takes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub curve: Option<usize>,
}

impl Arrow {
    pub fn new(at: Point, direction: Point, role: Option<Role>) -> Self {
        Self { at, direction, role, curve: None }
    }
}

/// Text near a point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Note {
    pub at: Point,
    pub text: String,
    /// An arrow leads from the text to the point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub arrow: bool,
    /// The middle of the text, if it is not left to the drawing.
    #[serde(default, skip_serializing_if = "is_default")]
    pub place: Option<Point>,
    /// The id of the figure whose number stands for the text, where it has one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub figure: Option<String>,
}

impl Note {
    pub fn new(at: Point, text: String) -> Self {
        Self { at, text, arrow: false, place: None, figure: None }
    }
}

impl Figure {
    /// Whether this one of its warnings only says where it was searched.
    pub fn is_a_note(&self, warning: &str) -> bool {
        self.problems
            .iter()
            .any(|own| own.kind == crate::warning::Doubt::LevelSet && own.to_string() == warning)
    }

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
            heading: None,
            style: Style::default(),
            bands: Vec::new(),
            insets: Vec::new(),
            stack: Vec::new(),
            panels: Vec::new(),
            panel_columns: 0,
            drafts: Vec::new(),
        }
    }

    pub fn window(&self) -> Window {
        Window([self.x.range, self.y.as_ref().map_or([-1.0, 1.0], |y| y.range)])
    }

    pub fn scales(&self) -> [Scale; 2] {
        [self.x.scale(), self.y.as_ref().map_or(Scale::Linear, Axis::scale)]
    }

    /// The coordinates of two values.
    pub fn place(&self, values: Point) -> Point {
        [0, 1].map(|i| self.scales()[i].coordinate(values[i]))
    }

    pub fn is_portrait(&self) -> bool {
        matches!(self.kind, FigureKind::PhasePortrait | FigureKind::PoincareDisc)
    }

    /// A copy that holds the figures of its panels.
    #[cfg(feature = "report")]
    pub fn with_panels<E>(&self, find: impl Fn(&str) -> Result<Self, E>) -> Result<Self, E> {
        let mut whole = self.clone();
        for panel in &mut whole.panels {
            panel.figure = Some(Box::new(find(&panel.id)?));
        }
        Ok(whole)
    }

    /// Itself, and the panels that it holds.
    pub fn parts(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(self.panels.iter().filter_map(|panel| panel.figure.as_deref()))
    }

    pub fn warn(&mut self, warning: impl Into<Warning>) {
        self.problems.add(warning);
        self.warnings = self.problems.texts();
    }
}
