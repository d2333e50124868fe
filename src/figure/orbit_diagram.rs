//! The long-run iterates of a map against a parameter, shaded by how often they visit.

use super::axes::fitted_range;
use super::diagram_marks::{add_marks, mark};
use super::keys::{CycleKeys, Plotted, Vary};
use super::scene::Scene;
use crate::dynamics::diagram::Family;
use crate::dynamics::maps::{self, Column};
use crate::numerics::Number;
use crate::results::{Curve, Figure, FigureKind, Mark, Role, markup};
use crate::source::Result;
use crate::source::toml::Table;
use crate::warning::Doubt;

const CELLS: [usize; 2] = [640, 400];
/// The least share of the iterates in a cell, for each shade from the lightest.
const SHADES: [f64; 4] = [1e-9, 0.0028, 0.0056, 0.014];

#[derive(Clone)]
pub(super) struct OrbitDiagram {
    pub vary: Vary<1>,
    show: Option<Plotted>,
    keys: CycleKeys,
    /// Marks every bifurcation of an attractor, however crowded.
    all_points: bool,
}

impl OrbitDiagram {
    pub fn read(table: &Table) -> Result<Self> {
        Ok(Self {
            vary: Vary::read(table)?,
            show: table.get("show").map(Plotted::read).transpose()?,
            keys: CycleKeys::read(table)?,
            all_points: table.flag("all_points")?.unwrap_or(false),
        })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        let (([parameter], own), place, variables) =
            (scene.parameters(&self.vary)?, &scene.setup.place, scene.system(0)?.variables);
        if !scene.members[0].model.is_map {
            return Err(place.error("an orbit diagram needs a map, such as `x(t+1) = r*x*(1 - x)`"));
        }
        let shown = self.show.clone().unwrap_or_else(|| Plotted::by_default(variables[0]));
        let logarithmic = scene
            .wants_logarithms([&[parameter.name()], &[shown.source.text()]])?
            .map(|wanted| wanted == Some(true));
        let horizontal =
            scene.parameter_axis(0, parameter, own[0].each_ref().map(|end| end.value), logarithmic[0])?;
        let (scale, varied) =
            (horizontal.scale(), scene.varying([parameter], &own, [horizontal.scale()], &self.keys)?);
        let family =
            Family::with(varied.system, varied.unknowns[0], varied.ranges, scene.hint(), varied.options)
                .map_err(|error| error.at(place))?;
        let found = scene.context.memory.diagram(&family, true);
        let inputs = [&variables[..], &[parameter]].concat();
        let function = scene.function(0, &shown.source, &inputs)?.0;
        let mut tape = scene.members[0].numbers.tape(&[function], &inputs);
        let mut value = |state: &[f64], parameter: f64| {
            tape.set(state.len(), scale.value(parameter));
            tape.run(state)[0]
        };
        scene.along[1] = scene.variable(&shown.source);
        let (label, range) = match variables.iter().position(|&x| Some(x) == scene.along[1]) {
            Some(i) if self.show.as_ref().is_none_or(|own| own.label == markup::maths(own.source.text())) => {
                (markup::maths(variables[i]), Number::box_values(&family.ranges)[i])
            }
            Some(i) => (shown.label, Number::box_values(&family.ranges)[i]),
            None => {
                let mut values = Vec::new();
                maps::orbit_diagram(
                    (&family, &found),
                    |state, parameter| (values.push(value(state, parameter)), 0.0).1,
                    horizontal.range,
                    [40, 1],
                );
                (shown.label, fitted_range(&values))
            }
        };
        let vertical = scene.axis(1, label, range, logarithmic[1].then_some(1e-3 * range[1]))?;
        let mut figure = Figure::new(FigureKind::OrbitDiagram, horizontal, Some(vertical));
        let ([across, [bottom, top]], up) = (figure.window().0, figure.scales()[1]);
        let mut height = |state: &[f64], parameter: f64| {
            (up.coordinate(value(state, parameter)) - bottom) / (top - bottom)
        };
        let columns = maps::orbit_diagram((&family, &found), &mut height, across, CELLS);
        // Only a bifurcation of an attractor has a place in this picture.
        let marked = found.points.iter().filter(|point| found.is_on_an_attractor(point)).map(|point| {
            let states = point.cycle.as_ref().map_or_else(
                || vec![point.place()[..variables.len()].to_vec()],
                |cycle| family.iterates(cycle, point.parameter.value),
            );
            let highest = states
                .iter()
                .map(|state| height(state, point.parameter.value))
                .fold(f64::NEG_INFINITY, f64::max);
            let at = [point.parameter.value, bottom + highest * (top - bottom)];
            // A label would cover the iterates, which leave it no room.
            (
                point,
                Mark {
                    label: None,
                    ..mark(&family, point, at, point.parameter.error().max(1e-6 * (top - bottom)))
                },
            )
        });
        let marks = marked.filter(|(_, mark)| figure.window().contains(mark.at)).collect();
        add_marks(&mut figure, marks, self.all_points);
        scene.name_marks(&mut figure)?;
        figure.columns = CELLS[0];
        figure.curves =
            (0..SHADES.len()).map(|series| Curve { series, ..Curve::new(Role::Visits) }).collect();
        for Column { parameter, shares, .. } in &columns {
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
        if columns.iter().any(|column| column.leaves) {
            figure.warn(Doubt::IteratesLeave);
        }
        Ok(figure)
    }
}
