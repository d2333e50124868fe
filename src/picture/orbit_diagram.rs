//! The long-run iterates of a map against a parameter, shaded by how often they visit.

use super::axis;
use crate::dynamics::diagram::Family;
use crate::dynamics::maps::{self, Column};
use crate::results::{Curve, Figure, FigureKind, Role};
use crate::warning::Doubt;

const CELLS: [usize; 2] = [640, 400];
/// The least share of the iterates in a cell, for each shade from the lightest.
const SHADES: [f64; 4] = [1e-9, 0.0028, 0.0056, 0.014];

pub(crate) fn orbit_diagram(family: &Family, variable: usize) -> Figure {
    let x = axis(family.parameter, &family.ranges[family.ranges.len() - 1]);
    let mut figure = Figure::new(
        FigureKind::OrbitDiagram,
        x,
        Some(axis(family.system.variables[variable], &family.ranges[variable])),
    );
    let ([bottom, top], columns) = (figure.window().0[1], maps::orbit_diagram(family, variable, CELLS));
    figure.columns = CELLS[0];
    figure.curves = (0..SHADES.len()).map(|series| Curve { series, ..Curve::new(Role::Visits) }).collect();
    for Column { parameter, shares } in &columns {
        let (shades, mut row): (Vec<_>, _) =
            (shares.iter().map(|share| SHADES.iter().rposition(|least| share >= least)).collect(), 0);
        for run in shades.chunk_by(|a, b| a == b) {
            let ends = [row, row + run.len()].map(|row| {
                figure.rounded([*parameter, bottom + (top - bottom) * row as f64 / CELLS[1] as f64])
            });
            run[0].into_iter().for_each(|shade| figure.curves[shade].points.extend(ends));
            row += run.len();
        }
    }
    figure.curves.retain(|curve| !curve.points.is_empty());
    if columns.iter().any(|column| column.shares.iter().sum::<f64>() < 0.999) {
        figure.warn(Doubt::IteratesLeave);
    }
    figure
}
