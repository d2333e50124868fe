//! The iterates of a map against time.

use super::scene::{Scene, fitted_range};
use super::time_series::read_start;
use crate::dynamics::maps::Map;
use crate::expr::Symbol;
use crate::picture::axis;
use crate::results::{Axis, Curve, Figure, FigureKind, Role, markup};
use crate::source::Result;
use crate::warning::Doubt;

/// More dots than this cannot be told apart on a page.
const MOST_ITERATES: f64 = 2000.0;

pub(super) fn compute(scene: &mut Scene) -> Result<Figure> {
    let (table, t, system) = (scene.table, Symbol::time(), scene.system(0)?);
    if let Some(item) = ["curves", "data", "period"].into_iter().find_map(|key| table.get(key)) {
        return Err(item.span.error("this key is for differential equations, and the model is a map"));
    }
    scene.require_single()?;
    scene.allow_ranges(&[t])?;
    let horizontal = axis(t, &scene.required_range(t)?);
    let [first, last] = horizontal.range;
    let starts: Vec<_> = if table.get("starts").is_none() {
        vec![None]
    } else {
        table.items("starts").iter().map(Some).collect()
    };
    let (mut map, mut lines, mut failures, n) =
        (Map::new(&system, t), Vec::new(), Vec::new(), system.variables.len());
    for start in starts {
        let (time, mut state) = read_start(scene, 0, start)?;
        let (from, mut own) = (time.unwrap_or(first.ceil()), vec![Vec::new(); n]);
        if last - from > MOST_ITERATES {
            return Err(table.span.error(format!("a figure shows at most {MOST_ITERATES} iterates")));
        }
        for time in (0..=(last - from) as u32).map(|k| from + f64::from(k)) {
            own.iter_mut().zip(&state).for_each(|(line, &x)| line.push([time, x]));
            if let Err(outcome) = map.step(&mut state, time) {
                failures.push(Doubt::IteratesEnd.at_time(time).caused_by(outcome.cause()));
                break;
            }
        }
        lines.extend(own);
    }
    let (vertical, names): (_, Vec<_>) = (
        scene.vertical_range()?.unwrap_or_else(|| fitted_range(&lines)),
        system.variables.iter().map(markup::maths).collect(),
    );
    let mut figure =
        Figure::new(FigureKind::TimeSeries, horizontal, Some(Axis::new(names.join(", "), vertical)));
    for (index, line) in lines.into_iter().enumerate() {
        let (series, points) = (
            if n > 1 { index % n } else { index },
            line.into_iter().map(|point| figure.rounded(point)).collect(),
        );
        figure.curves.push(Curve {
            series,
            label: (n > 1).then(|| names[series].clone()),
            points,
            ..Curve::new(Role::Iterates)
        });
    }
    failures.into_iter().for_each(|failure| figure.warn(failure));
    Ok(figure)
}
