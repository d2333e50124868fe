//! Figures: what a study asks for, and the data that answers it.

mod compartments;
mod diagram;
mod grid;
mod iterates;
mod one_variable;
mod plane;
mod pointwise;
mod portrait;
mod scene;
mod schematic;
mod time_series;

use super::Study;
use super::load::definitions;
use crate::results::{Figure, FigureKind, markup, name_of};
use crate::source::toml::Table;
use crate::source::{Result, Span, unknown_name};
use crate::warning::Doubt;
use scene::Scene;

const COMMON_KEYS: [&str; 9] = ["kind", "model", "caption", "label", "set", "chosen", "let", "box", "axes"];

struct Kind {
    kind: FigureKind,
    /// Beside the common ones.
    keys: &'static [&'static str],
    compute: fn(&mut Scene) -> Result<Figure>,
}

static KINDS: &[Kind] = &[
    Kind {
        kind: FigureKind::TimeSeries,
        keys: &["starts", "curves", "y", "data", "period"],
        compute: time_series::compute,
    },
    Kind {
        kind: FigureKind::FunctionGraph,
        keys: &["curves", "y", "names", "guides", "points"],
        compute: one_variable::function_graph,
    },
    Kind {
        kind: FigureKind::PhaseLine,
        keys: &["curves", "y", "names", "intervals"],
        compute: one_variable::phase_line,
    },
    Kind {
        kind: FigureKind::PhasePortrait,
        keys: &["starts", "hide", "names", "within", "basins", "disc"],
        compute: portrait::compute,
    },
    Kind {
        kind: FigureKind::BifurcationDiagram,
        keys: &["vary", "show", "y", "log", "cycles", "jumps", "names"],
        compute: diagram::compute,
    },
    Kind { kind: FigureKind::OrbitDiagram, keys: &["vary", "show"], compute: diagram::orbits },
    Kind {
        kind: FigureKind::ParameterPlane,
        keys: &["vary", "view", "cycles", "regions", "names"],
        compute: plane::parameter_plane,
    },
    Kind {
        kind: FigureKind::RegionMap,
        keys: &["vary", "value", "title", "cycles", "names", "regions", "until", "start", "log"],
        compute: plane::region_map,
    },
    Kind {
        kind: FigureKind::ContourMap,
        keys: &["vary", "value", "title", "levels", "regions", "until", "start", "log"],
        compute: grid::contour_map,
    },
    Kind { kind: FigureKind::Schematic, keys: &["lines", "points", "view"], compute: schematic::compute },
    Kind { kind: FigureKind::Surface, keys: &["vary", "show", "names"], compute: plane::surface },
    Kind {
        kind: FigureKind::CompartmentDiagram,
        keys: &["models", "show", "rates"],
        compute: compartments::compute,
    },
];

pub(super) struct Request {
    kind: &'static Kind,
    table: Table,
    definitions: super::Definitions,
}

impl Request {
    pub fn read(table: &Table) -> Result<Self> {
        let all_keys: Vec<_> = KINDS.iter().flat_map(|kind| kind.keys).chain(&COMMON_KEYS).copied().collect();
        let name = table.allow(&all_keys)?.require("kind")?.text()?;
        let unknown = || {
            unknown_name("kind of figure", name.text(), KINDS.iter().map(|kind| name_of(&kind.kind))).at(name)
        };
        let kind = KINDS.iter().find(|kind| name_of(&kind.kind) == name.text()).ok_or_else(unknown)?;
        table.allow(&[&COMMON_KEYS, kind.keys].concat())?;
        Ok(Self { kind, table: table.clone(), definitions: definitions(table.entries_of("let")?)? })
    }

    pub fn caption(&self) -> Option<&Span> {
        self.table.text("caption").ok().flatten()
    }
}

pub(super) fn compute(study: &Study, request: &Request) -> Result<Figure> {
    let table = &request.table;
    let mut scene = Scene::new(study, request)?;
    let mut figure = (request.kind.compute)(&mut scene)?;
    if figure.curves.is_empty() && figure.regions.is_empty() && figure.areas.is_empty() && figure.y.is_some()
    {
        figure.warn(Doubt::NoCurve);
    }
    figure.caption =
        table.string("caption")?.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
    figure.source_label = table.string("label")?;
    figure.parameters = scene.settings()?;
    figure.model = scene.model_name;
    if let Some(axes) = table.get("axes") {
        let axes = axes.table()?.allow(&["x", "y", "z"])?;
        for (key, axis) in [("x", Some(&mut figure.x)), ("y", figure.y.as_mut()), ("z", figure.z.as_mut())] {
            if let Some((label, axis)) = axes.text(key)?.zip(axis) {
                axis.label = markup::without_references(label)?;
            }
        }
    }
    Ok(figure)
}
