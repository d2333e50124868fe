//! The phase portrait of a model in its box.

use indexmap::IndexMap;
use serde::Serialize;

use super::{Cycle, Equilibria, Picture};
use crate::dynamics::cycles::{self, Summary};
use crate::dynamics::global::{AtInfinity, Fate, Landscape, basins};
use crate::dynamics::portrait::Line;
use crate::dynamics::{self, equilibria};
use crate::expr::Expr;
use crate::model::Model;
use crate::numerics::Numbers;
use crate::picture;
use crate::results::{Figure, FigureKind, Quantity};
use crate::source::Result;

/// What a portrait shows.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Portrait {
    /// The equilibria in the box.
    #[serde(flatten)]
    pub equilibria: Equilibria,
    /// From the smallest to the largest.
    pub cycles: Vec<PortraitCycle>,
    /// With basins: the equilibria first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attractors: Option<Vec<Attractor>>,
    /// On a disc: counterclockwise. None if all of infinity is at rest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub infinity: Option<Vec<InfiniteEquilibrium>>,
    /// The portrait itself.
    #[serde(rename = "figure")]
    pub picture: Picture,
}

/// A limit cycle of a portrait.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PortraitCycle {
    /// Whether it attracts.
    pub stable: bool,
    /// Its period, extremes and multipliers.
    #[serde(flatten)]
    pub cycle: Cycle,
    /// An estimate of the period's error.
    pub error: f64,
}

/// How much a portrait of two variables shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortraitView {
    /// The box, and nothing more.
    #[default]
    Plain,
    /// With the basins of attraction shaded.
    Basins,
    /// The whole plane, on the Poincaré disc.
    Disc,
}

/// An equilibrium or a cycle on which an open part of the box ends.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Attractor {
    /// `equilibrium` or `cycle`.
    pub kind: &'static str,
    /// The equilibrium, or the cycle's point at which the first variable is greatest.
    pub state: IndexMap<String, f64>,
}

/// An equilibrium at infinity.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InfiniteEquilibrium {
    /// A unit vector towards it.
    pub direction: IndexMap<String, f64>,
    /// Its kind in a Poincaré chart.
    pub kind: &'static str,
    /// Whether a finite orbit ends there; None if that is not settled.
    pub attracts: Option<bool>,
    /// Whether one starts there.
    pub repels: Option<bool>,
}

/// A phase line for one variable, a full portrait for two, and for more a projection on the first two
/// with the trajectory from the initial values.
pub fn portrait(model: &Model) -> Result<Portrait> {
    portrait_with(model, PortraitView::Plain)
}

/// A portrait with basins of attraction, or on the Poincaré disc. A disc needs no ranges.
pub fn portrait_with(model: &Model, view: PortraitView) -> Result<Portrait> {
    let (system, mut model) = (model.system(&[], &Numbers::default()), model.clone());
    system.require_autonomous()?;
    system.require_flow("a portrait")?;
    if view != PortraitView::Plain {
        system.require_planar("this view")?;
    }
    for &x in system.variables.iter().filter(|_| view == PortraitView::Disc) {
        model.ranges.entry(x).or_insert([-1, 1].map(Expr::integer));
    }
    let ranges = model.search_box(&system.numbers)?;
    system.variables.iter().zip(&ranges).try_for_each(|(&x, range)| crate::model::require_width(x, range))?;
    let described = |equilibria, cycles: &[(Summary, Line)], figure| {
        let cycle = |(summary, _): &(Summary, Line)| PortraitCycle {
            stable: summary.stable() == Some(true),
            cycle: Cycle::new(&model, summary),
            error: Quantity::from(&summary.period).error,
        };
        let equilibria = Equilibria::new(&model, equilibria);
        Portrait {
            equilibria,
            cycles: cycles.iter().map(cycle).collect(),
            attractors: None,
            infinity: None,
            picture: Picture(figure),
        }
    };
    if let [x] = system.variables[..] {
        let mut figure = Figure::new(FigureKind::PhaseLine, picture::axis(x, &ranges[0]), None);
        let found = picture::add_phase_line(&mut figure, &system, &ranges[0]);
        return Ok(described(&found, &[], figure));
    }
    let starts =
        if system.variables.len() > 2 { vec![model.initial_state(&system.numbers)?] } else { Vec::new() };
    let all = equilibria::find(&system, &ranges);
    let census = cycles::census(&system, &ranges, &all, starts.first().map(Vec::as_slice));
    if view == PortraitView::Disc {
        let disc = dynamics::portrait::disc(&system, &ranges, &census, &[], true)?;
        let infinite = |point: &AtInfinity| InfiniteEquilibrium {
            direction: model.named(point.direction(&disc.sphere)),
            kind: point.equilibrium.kind.name(),
            attracts: point.is_reached(1.0, &disc.sphere),
            repels: point.is_reached(-1.0, &disc.sphere),
        };
        let found =
            described(&disc.portrait.equilibria, &disc.portrait.cycles, picture::disc(&system, &disc, &[]));
        return Ok(Portrait {
            infinity: disc.at_infinity.as_ref().map(|all| all.iter().map(infinite).collect()),
            ..found
        });
    }
    let found = dynamics::portrait::portrait(&system, &ranges, all, &census, &starts, true);
    let mut portrait =
        described(&found.equilibria, &found.cycles, picture::portrait(&system, &ranges, &found, &[]));
    if view == PortraitView::Basins {
        let mut landscape = Landscape::new(&system, &ranges, &found.equilibria, &census);
        let basins = basins(&mut landscape);
        picture::add_basins(&mut portrait.picture.0, &landscape, &basins);
        let attractor = |fate| match fate {
            Fate::Equilibrium(index) => Some(Attractor {
                kind: "equilibrium",
                state: model.named(landscape.equilibria[index].values()),
            }),
            Fate::Cycle(index) => {
                Some(Attractor { kind: "cycle", state: model.named(census.found[index].crest()) })
            }
            Fate::Leaves | Fate::Open => None,
        };
        portrait.attractors = Some(landscape.attractors().into_iter().filter_map(attractor).collect());
    }
    Ok(portrait)
}
