//! The surface of equilibria over two parameters, as a stack of diagrams along the first.

use super::keys::Vary;
use super::marks::stability;
use super::plane::{mark, style, survey};
use super::scene::Scene;
use crate::dynamics::plane::CurveKind;
use crate::numerics::Number;
use crate::results::{Axis, Curve, Figure, FigureKind, Mark, Role, markup};
use crate::source::toml::Table;
use crate::source::{Result, Span};

const SLICES: u32 = 31;

#[derive(Clone)]
pub(super) struct Surface {
    pub vary: Vary<2>,
    show: Option<Span>,
}

impl Surface {
    pub fn read(table: &Table) -> Result<Self> {
        Ok(Self { vary: Vary::read(table)?, show: table.text("show")?.cloned() })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        let axes = &scene.setup.axes;
        if let Some(place) = axes
            .iter()
            .find_map(|axis| Some(&axis.range.as_ref()?.span))
            .or(axes[2].log.as_ref().map(|(_, place)| place))
        {
            return Err(place
                .error("a surface takes its ranges from `vary` and `box`, and its vertical axis is linear"));
        }
        let (survey, [x, y]) = survey(scene, &self.vary, &Default::default())?;
        let system = &survey.system;
        system
            .require_autonomous()
            .and(system.require_flow("a surface"))
            .map_err(|error| error.at(&scene.setup.place))?;
        let (model, plane) = (&scene.members[0].model, scene.context.memory.plane(&survey, false));
        let find = |name: &Span| {
            model.find("variable", name.text(), &model.variables).map_err(|error| error.at(name))
        };
        let shown = self.show.as_ref().map(find).transpose()?;
        let (variable, n) =
            (model.variables.iter().position(|&x| Some(x) == shown).unwrap_or(0), model.variables.len());
        let [near, far] = y.range;
        let mut figure = Figure::new(FigureKind::Surface, x, Some(y));
        figure.z = Some(Axis::new(
            markup::maths(model.variables[variable]),
            Number::box_values(&survey.ranges)[variable],
        ));
        for depth in (0..SLICES).rev().map(|k| near + (far - near) * f64::from(k) / f64::from(SLICES - 1)) {
            let diagram = survey.slice(0, depth).diagram(false);
            for (stable, samples) in diagram.branches.iter().flat_map(|branch| branch.stretches()) {
                let line: Vec<_> =
                    samples.iter().map(|sample| [sample.parameter, depth, sample.state[variable]]).collect();
                figure.add_space_curve(
                    &Curve { stability: Some(stability(stable)), ..Curve::new(Role::Equilibria) },
                    &line,
                );
            }
            diagram.warnings.iter().for_each(|warning| figure.warn(warning.clone()));
        }
        for curve in plane.curves.iter().filter(|curve| curve.kind != CurveKind::NeutralSaddle) {
            figure.add_space_curve(
                &style(curve),
                &curve.places.iter().map(|u| [u[n], u[n + 1], u[variable]]).collect::<Vec<_>>(),
            );
        }
        figure.marks = plane
            .points
            .iter()
            .map(|point| Mark { height: Some(point.place[variable].value), ..mark(point) })
            .collect();
        plane.warnings.iter().for_each(|warning| figure.warn(warning.clone()));
        scene.name_marks(&mut figure)?;
        Ok(figure)
    }
}
