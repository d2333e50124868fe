//! The surface of equilibria over two parameters, as a stack of diagrams along the first.

use super::plane::{mark, style};
use super::{axis, stability};
use crate::dynamics::plane::{CurveKind, Plane, Survey, parameters_of};
use crate::results::{Curve, Figure, FigureKind, Mark, Role};

const SLICES: u32 = 31;

pub(crate) fn surface(survey: &Survey, plane: &Plane, variable: usize) -> Figure {
    let (ranges, n) = (parameters_of(&survey.ranges), survey.ranges.len() - 2);
    let [x, y] = [0, 1].map(|i| axis(survey.parameters[i], &ranges[i]));
    let [near, far] = y.range;
    let mut figure = Figure::new(FigureKind::Surface, x, Some(y));
    figure.z = Some(axis(survey.system.variables[variable], &survey.ranges[variable]));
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
    figure
}
