//! Basins under a portrait, and portraits on the Poincaré disc.

use super::portrait::{Layer, add_lines};
use super::{add_area, mark_within, warn_if_incomplete};
use crate::dynamics::equilibria::inward_angles;
use crate::dynamics::global::{Basins, Fate, Landscape};
use crate::dynamics::portrait::Disc;
use crate::model::System;
use crate::results::{Area, Axis, Curve, Figure, FigureKind, Quantity, Role, Stability, markup};
use crate::warning::Doubt;

/// An equilibrium is called by its mark's label, if that has one.
pub(crate) fn add_basins(figure: &mut Figure, landscape: &Landscape, basins: &Basins) {
    let attractors = landscape.attractors();
    let cycles: Vec<_> = attractors.iter().filter(|fate| matches!(fate, Fate::Cycle(_))).collect();
    for (series, (fate, loops)) in basins.areas.iter().enumerate() {
        let label = match *fate {
            Fate::Equilibrium(index) => {
                let equilibrium = &landscape.equilibria[index];
                let name = figure
                    .marks
                    .iter()
                    .find(|mark| mark.at == equilibrium.place())
                    .and_then(|mark| mark.label.clone());
                let [x, y] = [0, 1].map(|i| Quantity::from(&equilibrium.state[i]).digits(3));
                format!("to {}", name.unwrap_or_else(|| markup::maths(format!("[{x}, {y}]"))))
            }
            Fate::Cycle(_) if cycles.len() == 1 => "to the stable cycle".into(),
            Fate::Cycle(_) => {
                format!("to stable cycle {}", 1 + cycles.iter().take_while(|&&other| other != fate).count())
            }
            Fate::Leaves | Fate::Open => "escapes".into(),
        };
        add_area(figure, Area { series, label: Some(label), loops: Vec::new() }, loops, None, |_| true);
    }
    figure.attractors = Some(attractors.len());
    if basins.open_share > 1e-3 {
        figure.warn(Doubt::OpenFates);
    }
}

pub(crate) fn disc(system: &System, disc: &Disc, hidden: &[Layer]) -> Figure {
    let Disc { sphere, portrait, at_infinity, equator } = disc;
    let [x, y] = [0, 1].map(|i| match sphere.scales[i] {
        1.0 => system.variables[i].to_string(),
        scale => format!("({}/{scale})", system.variables[i]),
    });
    let axis = |i: usize| {
        Axis::new(markup::maths(format!("{}/sqrt(1 + {x}^2 + {y}^2)", [&x, &y][i])), sphere.bounds[i])
    };
    let mut figure = Figure::new(FigureKind::PoincareDisc, axis(0), Some(axis(1)));
    for equilibrium in &portrait.equilibria.found {
        let at = sphere.project(equilibrium.place());
        figure.marks.push(mark_within(equilibrium, at, inward_angles(at, &sphere.bounds)));
    }
    figure.marks.extend(
        at_infinity.iter().flatten().map(|point| mark_within(&point.equilibrium, point.place, point.inward)),
    );
    // The error of a distant equilibrium shrinks with the picture.
    figure.marks.iter_mut().for_each(|mark| mark.error = mark.error.min(1e-6));
    equator
        .iter()
        .filter(|_| at_infinity.is_some())
        .for_each(|arc| figure.add_line(&Curve::new(Role::Infinity), arc));
    add_lines(&mut figure, system, portrait, hidden);
    let rest = Curve { stability: Some(Stability::Undetermined), ..Curve::new(Role::Equilibria) };
    equator.iter().filter(|_| at_infinity.is_none()).for_each(|arc| figure.add_line(&rest, arc));
    warn_if_incomplete(&mut figure, &portrait.equilibria);
    portrait.warnings.iter().for_each(|warning| figure.warn(warning.clone()));
    figure
}
