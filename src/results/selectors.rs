//! The names by which the key `styles` picks curves and marks.

use std::collections::BTreeSet;

use super::figure::{Curve, Emphasis, Figure, FigureKind, Mark, Role};
use super::{markup, name_of};
use crate::source::toml::Table;
use crate::source::{Result, Span, unknown_choice};

/// The names in these figures.
pub(crate) fn known<'a>(figures: impl Iterator<Item = &'a Figure>) -> BTreeSet<String> {
    let mut known = BTreeSet::new();
    for figure in figures {
        known.extend(
            figure
                .curves
                .iter()
                .flat_map(Curve::selectors)
                .chain(figure.marks.iter().flat_map(Mark::selectors)),
        );
        known.extend(
            figure.arrows.iter().any(|arrow| arrow.role == Some(Role::Field)).then(|| "field".to_owned()),
        );
    }
    known
}

/// The keys of a style that could change nothing in a figure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Picks {
    /// Those under `styles`.
    pub names: Vec<Span>,
    colours: Option<Span>,
}

impl Picks {
    pub fn read(table: &Table) -> Result<Self> {
        let names = table.entries_of("styles")?.iter().map(|(name, _)| name.clone()).collect();
        Ok(Self { names, colours: table.get("colours").map(|item| item.span.clone()) })
    }

    /// Each must pick something in these figures.
    pub fn check<'a>(&self, mut figures: impl Iterator<Item = &'a Figure> + Clone) -> Result<()> {
        let known = known(figures.clone().filter(|_| !self.names.is_empty() || self.colours.is_some()));
        if let Some(name) = self.names.iter().find(|name| !known.contains(name.text())) {
            return Err(unknown_choice("curve or mark of this figure", name, known));
        }
        let is_series = |curve: &Curve| match curve.role {
            Role::Trajectory => curve.emphasis == Emphasis::Given,
            role => matches!(role, Role::Graph | Role::Line | Role::Iterates | Role::Visits | Role::Data),
        };
        let has_series = |figure: &Figure| {
            let has_areas =
                !(figure.areas.is_empty() && figure.regions.is_empty() && figure.schemes.is_empty())
                    || figure.z.is_some();
            has_areas || figure.kind == FigureKind::TimeSeries || figure.curves.iter().any(is_series)
        };
        match self.colours.as_ref().filter(|_| !figures.any(has_series)) {
            Some(colours) => {
                let help = format!(
                    "colour its parts by name, as in `styles.cycle.colour = \"red\"`; it has {}",
                    Vec::from_iter(known).join(", ")
                );
                Err(colours.error("this figure has no series or regions to colour").help(help))
            }
            None => Ok(()),
        }
    }
}

impl Curve {
    /// From the most particular.
    pub fn selectors(&self) -> Vec<String> {
        let role = name_of(&if self.role == Role::Cycles { Role::Cycle } else { self.role });
        let stability = self.stability.map(|stability| name_of(&stability));
        let label = self.label.as_deref().map(markup::stripped).filter(|_| self.role != Role::Contour);
        // Such as `S` and `k = 2` in `S, k = 2`.
        let parts = label.iter().flat_map(|label| label.split(", ")).map(str::to_owned).collect::<Vec<_>>();
        let emphasis = (self.role == Role::Trajectory && self.emphasis != Emphasis::Given)
            .then(|| if self.emphasis == Emphasis::Leading { "orbit" } else { "filling" }.to_owned());
        let both = stability.as_ref().map(|stability| format!("{stability}-{role}"));
        label.into_iter().chain(parts).chain(emphasis).chain(both).chain([role]).chain(stability).collect()
    }
}

impl Mark {
    pub fn selectors(&self) -> Vec<String> {
        use super::figure::MarkKind::{Center, Fold, SaddleNodeLoop, Start};
        let class = match self.kind {
            kind if kind < Start || kind == Center => Some("equilibrium"),
            kind => (Fold..=SaddleNodeLoop).contains(&kind).then_some("bifurcation"),
        };
        // A stable point keeps its colour when the stable curves change theirs.
        let kind = Some(name_of(&self.kind)).filter(|kind| !kind.ends_with("stable"));
        self.label
            .as_deref()
            .map(markup::stripped)
            .into_iter()
            .chain(kind)
            .chain(class.map(str::to_owned))
            .collect()
    }
}
