//! A figure as a study or a command asks for it.

use indexmap::IndexMap;

use super::additions::Additions;
use super::compartments::Compartments;
use super::diagram::Diagram;
use super::function_graph::FunctionGraph;
use super::grid::Grid;
use super::insets::Insets;
use super::keys::{Pair, Setup, list, words};
use super::orbit_diagram::OrbitDiagram;
use super::phase_line::PhaseLine;
use super::plane::Plane;
use super::portrait::Portrait;
use super::scene::Scene;
use super::schematic::Schematic;
use super::surface::Surface;
use super::time_series::TimeSeries;
use crate::expr::Symbol;
use crate::results::selectors::Picks;
use crate::results::{Axis, Figure, FigureKind, Panel, Style, name_of, one_of};
use crate::source::toml::{Item, Table, Value};
use crate::source::{Result, Span, unknown_choice};

/// By id.
pub(crate) type Requests = IndexMap<String, Request>;

/// More cannot be read on one page.
pub(super) const MOST_PANELS: usize = 12;
const MOST_COLUMNS: u32 = 4;

const OF_ALL: &str = "kind caption label title colours black_and_white width text_size";
const OF_MODEL: &str = "model set chosen let box";
const OF_LINES: &str = "styles legend height";
const OF_FRAME: &str = "axes log grid guides shade points notes lines data inset";

/// The keys of each kind beside [`OF_ALL`], and its axes.
const KINDS: [(FigureKind, &[&str], &[&str]); 13] = {
    use FigureKind as Kind;
    const XY: &[&str] = &["x", "y"];
    [
        (
            Kind::TimeSeries,
            &["starts curves y period runs transient stack", OF_MODEL, OF_FRAME, OF_LINES],
            XY,
        ),
        (Kind::FunctionGraph, &["curves y names", OF_MODEL, OF_FRAME, OF_LINES], XY),
        (Kind::PhaseLine, &["curves y names intervals", OF_MODEL, OF_FRAME, OF_LINES], XY),
        (
            Kind::PhasePortrait,
            &["starts show hide names within basins disc until transient", OF_MODEL, OF_FRAME, OF_LINES],
            XY,
        ),
        (
            Kind::BifurcationDiagram,
            &[
                "vary show against y cycles period effort all_points jumps names figures portraits columns",
                OF_MODEL,
                OF_FRAME,
                OF_LINES,
            ],
            XY,
        ),
        (
            Kind::OrbitDiagram,
            &["vary show y effort all_points names figures", OF_MODEL, OF_FRAME, OF_LINES],
            XY,
        ),
        (
            Kind::ParameterPlane,
            &[
                "vary view cycles period effort all_points regions names figures portraits columns",
                OF_MODEL,
                OF_FRAME,
                OF_LINES,
            ],
            XY,
        ),
        (
            Kind::RegionMap,
            &["vary value cycles names regions until start figures", OF_MODEL, OF_FRAME, OF_LINES],
            XY,
        ),
        (
            Kind::ContourMap,
            &["vary value levels regions until start figures", OF_MODEL, OF_FRAME, OF_LINES],
            XY,
        ),
        (Kind::Surface, &["vary show names axes", OF_MODEL, OF_LINES], &["x", "y", "z"]),
        (Kind::Schematic, &["lines points view", OF_MODEL, OF_LINES], &[]),
        (Kind::CompartmentDiagram, &["model models show rates let box"], &[]),
        (Kind::Panels, &["panels columns grid", OF_LINES], &[]),
    ]
};

#[derive(Clone)]
pub(super) enum Subject {
    TimeSeries(TimeSeries),
    FunctionGraph(FunctionGraph),
    PhaseLine(PhaseLine),
    Portrait(Portrait),
    Diagram(Diagram),
    OrbitDiagram(OrbitDiagram),
    Plane(Plane),
    Grid(Grid),
    Surface(Surface),
    Schematic(Schematic),
    Compartments(Compartments),
    /// The ids of other figures.
    Panels(Vec<Span>),
}

impl Subject {
    fn read(kind: FigureKind, table: &Table, setup: &Setup) -> Result<Self> {
        Ok(match kind {
            FigureKind::TimeSeries => Self::TimeSeries(TimeSeries::read(table, setup)?),
            FigureKind::FunctionGraph => Self::FunctionGraph(FunctionGraph::read(table)?),
            FigureKind::PhaseLine => Self::PhaseLine(PhaseLine::read(table)?),
            FigureKind::PhasePortrait | FigureKind::PoincareDisc => Self::Portrait(Portrait::read(table)?),
            FigureKind::BifurcationDiagram => Self::Diagram(Diagram::read(table)?),
            FigureKind::OrbitDiagram => Self::OrbitDiagram(OrbitDiagram::read(table)?),
            FigureKind::RegionMap if table.get("regions").is_some() => Self::Grid(Grid::read(table, kind)?),
            FigureKind::ParameterPlane | FigureKind::RegionMap => Self::Plane(Plane::read(table, kind)?),
            FigureKind::ContourMap => Self::Grid(Grid::read(table, kind)?),
            FigureKind::Surface => Self::Surface(Surface::read(table)?),
            FigureKind::Schematic => Self::Schematic(Schematic::read(table)?),
            FigureKind::CompartmentDiagram => Self::Compartments(Compartments::read(table)?),
            FigureKind::Panels => match list(table, "panels", |item| item.text().cloned())? {
                ids if (1..=MOST_PANELS).contains(&ids.len()) => Self::Panels(ids),
                _ => {
                    return Err(table
                        .require("panels")?
                        .span
                        .error(format!("name 1 to {MOST_PANELS} figures")));
                }
            },
        })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        match self {
            Self::TimeSeries(kind) => kind.compute(scene),
            Self::FunctionGraph(kind) => kind.compute(scene),
            Self::PhaseLine(kind) => kind.compute(scene),
            Self::Portrait(kind) => kind.compute(scene),
            Self::Diagram(kind) => kind.compute(scene),
            Self::OrbitDiagram(kind) => kind.compute(scene),
            Self::Plane(kind) => kind.compute(scene),
            Self::Grid(kind) => kind.compute(scene),
            Self::Surface(kind) => kind.compute(scene),
            Self::Schematic(kind) => kind.compute(scene),
            Self::Compartments(kind) => kind.compute(scene),
            Self::Panels(ids) => {
                let panel = |(id, letter): (&Span, char)| Panel {
                    id: id.text().to_owned(),
                    letter: letter.into(),
                    figure: None,
                };
                let empty = Figure::new(FigureKind::Panels, Axis::new(String::new(), [0.0, 1.0]), None);
                Ok(Figure { panels: ids.iter().zip('a'..).map(panel).collect(), ..empty })
            }
        }
    }

    /// The part of a parameter's range that a plane shows close up.
    pub fn view(&self, parameter: Symbol) -> Option<&Pair> {
        let Self::Plane(plane) = self else { return None };
        plane.view.iter().find(|(name, _)| name.text() == parameter.name()).map(|(_, range)| range)
    }

    /// The parameters along its axes.
    pub fn varied(&self) -> &[(Span, Pair)] {
        match self {
            Self::Diagram(Diagram { vary, .. }) | Self::OrbitDiagram(OrbitDiagram { vary, .. }) => &vary.0,
            Self::Plane(Plane { vary, .. })
            | Self::Grid(Grid { vary, .. })
            | Self::Surface(Surface { vary, .. }) => &vary.0,
            _ => &[],
        }
    }
}

#[derive(Clone)]
pub(crate) struct Request {
    pub(super) subject: Subject,
    pub(super) setup: Setup,
    pub(super) additions: Additions,
    pub(super) insets: Insets,
    /// The figures whose places it marks, each with a label if not its number.
    pub(super) ties: Vec<(Span, Option<String>)>,
    /// What the portrait of each region is made from.
    pub(super) portraits: Option<Box<Request>>,
    pub(super) columns: usize,
    caption: Option<Span>,
    pub(super) label: Option<String>,
    pub(super) title: Option<String>,
    pub(super) style: Style,
    pub(super) picks: Picks,
}

/// Refuses a key that this kind does not take, and returns its axes.
fn check_keys(table: &Table, kind: FigureKind) -> Result<&'static [&'static str]> {
    let words =
        |groups: &[&'static str]| groups.iter().flat_map(|group| group.split(' ')).collect::<Vec<_>>();
    let (own, axes) =
        KINDS.iter().find(|entry| entry.0 == kind).map_or((&[][..], &[][..]), |entry| (entry.1, entry.2));
    let mut valid = [words(own), words(&[OF_ALL])].concat();
    if kind == FigureKind::RegionMap {
        let other = if table.get("regions").is_some() {
            ["value", "cycles", "names"]
        } else {
            ["until", "start", ""]
        };
        valid.retain(|key| !other.contains(key));
    }
    let Some((key, _)) = table.entries.iter().find(|(key, _)| !valid.contains(&key.text())) else {
        return Ok(axes);
    };
    match KINDS.iter().any(|entry| words(entry.1).contains(&key.text())) {
        true => Err(key
            .error(format!("this `{}` takes no key `{}`", name_of(&kind), key.text()))
            .help(format!("the valid ones are {}", valid.join(", ")))),
        false => Err(unknown_choice("key", key, valid)),
    }
}

impl Request {
    pub fn read(table: &Table) -> Result<Self> {
        let kinds = KINDS.map(|entry| entry.0);
        let Some(name) = table.text("kind")? else {
            let slip = table
                .entries
                .iter()
                .map(|(key, _)| key)
                .find(|key| strsim::damerau_levenshtein(key.text(), "kind") < 2);
            let missing = table
                .span
                .error("the key `kind` is missing")
                .help(format!("the kinds are {}", kinds.map(|kind| name_of(&kind)).join(", ")));
            return Err(slip.map_or(missing, |key| unknown_choice("key", key, ["kind"])));
        };
        Self::of_kind(one_of("kind of figure", name, &kinds)?, table)
    }

    fn of_kind(kind: FigureKind, table: &Table) -> Result<Self> {
        let setup = Setup::read(table, check_keys(table, kind)?)?;
        let tie = |item: &Item| match &item.value {
            Value::Table(tie) => {
                Ok((tie.allow(&["id", "label"])?.require("id")?.text()?.clone(), words(tie, "label")?))
            }
            _ => Ok((item.text()?.clone(), None)),
        };
        let portraits = Self::portraits(table, &setup)?;
        let columns = table.get("columns").map(|item| match item.whole_number()? {
            _ if kind != FigureKind::Panels && portraits.is_none() => {
                Err(item.span.error("`columns` needs `portraits`"))
            }
            count @ 1..=MOST_COLUMNS => Ok(count as usize),
            _ => Err(item.span.error(format!("a row holds 1 to {MOST_COLUMNS} panels"))),
        });
        Ok(Self {
            subject: Subject::read(kind, table, &setup)?,
            additions: if kind == FigureKind::Schematic {
                Additions::default()
            } else {
                Additions::read(table)?
            },
            insets: Insets::read(table)?,
            ties: list(table, "figures", tie)?,
            columns: columns.transpose()?.unwrap_or(0),
            portraits,
            caption: table.text("caption")?.cloned(),
            label: table.string("label")?,
            // That of a map names its value.
            title: words(table, "title")?.filter(|_| table.get("value").is_none()),
            style: Style::read(table)?,
            picks: Picks::read(table)?,
            setup,
        })
    }

    fn portraits(table: &Table, setup: &Setup) -> Result<Option<Box<Self>>> {
        let own = match table.get("portraits") {
            None | Some(Item { value: Value::Bool(false), .. }) => return Ok(None),
            Some(Item { value: Value::Bool(true), span }) => {
                &Table { span: span.clone(), entries: Vec::new() }
            }
            Some(item) => item.table()?,
        };
        let keys =
            "box axes log starts show hide within basins disc until transient grid guides shade lines inset";
        let mut request =
            Self::of_kind(FigureKind::PhasePortrait, own.allow(&keys.split(' ').collect::<Vec<_>>())?)?;
        let Setup { ranges, axes, logarithmic, place, .. } = request.setup;
        request.setup = Setup { axes, logarithmic, place, ..setup.inherited() };
        request.setup.ranges.retain(|(name, _)| ranges.iter().all(|(own, _)| own.text() != name.text()));
        request.setup.ranges.extend(ranges);
        Ok(Some(Box::new(request)))
    }

    pub fn caption(&self) -> Option<&Span> {
        self.caption.as_ref()
    }

    /// The names of the models and of the data tables that it uses.
    pub fn sources(&self) -> [Vec<&Span>; 2] {
        let models = match &self.subject {
            Subject::TimeSeries(series) => series.models().collect(),
            Subject::Compartments(compartments) => compartments.models.iter().collect(),
            _ => Vec::new(),
        };
        [models, self.additions.tables().collect()]
    }

    /// Lets a time series use these tolerances.
    pub fn with_tolerances(mut self, relative: f64, absolute: Option<f64>) -> Self {
        if let Subject::TimeSeries(series) = &mut self.subject {
            (series.accuracy.relative, series.accuracy.absolute) = (relative, absolute);
        }
        self
    }
}
