//! Which parts of a figure's curves can be seen.

use super::style::Look;
use crate::numerics::polyline::{Point, Window, along, length};
use crate::numerics::proximity::Lines;
use crate::results::{Curve, Figure, Role};

/// Lines this close together look like one, in units of the axes.
const SAME: f64 = 1.2e-3;
/// Where lines only cross or touch, over less than this, both stay whole.
const OVERLAP: f64 = 0.04;
const STEP: f64 = 0.004;

/// The lines of each curve, without the stretches of a patterned one that an earlier curve of its role covers. Two dashed
/// lines on top of each other would look solid, and so stable.
pub(super) fn lines<'a>(figure: &'a Figure, look: Look) -> Vec<(&'a Curve, Vec<Vec<Point>>)> {
    let (window, mut earlier) = (figure.window(), Vec::<(Role, Lines)>::new());
    let visible = |curve: &'a Curve| {
        // plotters would clamp a point outside the axes, and so draw a wrong slope.
        let pieces = if matches!(curve.role, Role::Data | Role::Visits) {
            Vec::new()
        } else {
            window.clip(&curve.points)
        };
        if matches!(
            curve.role,
            Role::Trajectory | Role::Graph | Role::Line | Role::Contour | Role::Iterates | Role::Nullcline
        ) || curve.fade > 0
        {
            return (curve, pieces);
        }
        let index = earlier
            .iter()
            .position(|(role, _)| *role == curve.role)
            .unwrap_or_else(|| (earlier.push((curve.role, Lines::default())), earlier.len() - 1).1);
        let (cover, is_solid) = (&mut earlier[index].1, look.stroke(curve).dashes.is_empty());
        let uncovered =
            |piece: &Vec<Point>| if is_solid { vec![piece.clone()] } else { uncovered(piece, window, cover) };
        let lines: Vec<_> = pieces.iter().flat_map(uncovered).collect();
        lines.iter().for_each(|line| cover.add(&window.in_unit(line)));
        (curve, lines)
    };
    figure.curves.iter().map(visible).collect()
}

fn uncovered(line: &[Point], window: Window, cover: &Lines) -> Vec<Vec<Point>> {
    let unit = window.in_unit(line);
    let dense = unit
        .windows(2)
        .flat_map(|pair| along(pair, STEP))
        .map(|(point, _)| point)
        .chain(unit.last().copied());
    let points: Vec<_> = dense.map(|point| (point, cover.has_within(point, SAME))).collect();
    let (mut lines, mut current) = (Vec::new(), Vec::new());
    for run in points.chunk_by(|a, b| a.1 == b.1) {
        let own: Vec<_> = run.iter().map(|(point, _)| *point).collect();
        if run[0].1 && (length(&own) > OVERLAP || run.len() == points.len()) {
            lines.push(std::mem::take(&mut current));
        } else {
            current.extend(own);
        }
    }
    let placed = |line: Vec<Point>| {
        Window::UNIT.thin(&line, 1e-6).into_iter().map(|point| window.place(point)).collect()
    };
    lines.into_iter().chain([current]).filter(|line| line.len() > 1).map(placed).collect()
}

/// The curves of which a stretch shows that is long enough to recognise, and is not under a solid line that is drawn later.
pub(super) fn curves<'a>(figure: &'a Figure, look: Look) -> Vec<&'a Curve> {
    const LEAST_STATIONS: usize = 3;
    let (window, mut later, mut seen) = (figure.window(), Lines::default(), Vec::new());
    for (curve, lines) in
        lines(figure, look).into_iter().rev().filter(|(curve, _)| !look.is_background(curve))
    {
        let lines: Vec<_> = lines.iter().map(|line| window.in_unit(line)).collect();
        let shows = lines
            .iter()
            .flat_map(|line| along(line, 0.01))
            .filter(|(point, _)| !later.has_within(*point, 2.0 * SAME));
        // A series that another hides is still named, since nothing else would say that it is there.
        if (curve.is_discrete() && !curve.points.is_empty())
            || (curve.label.is_some() && curve.role != Role::Nullcline)
            || shows.take(LEAST_STATIONS).count() == LEAST_STATIONS
        {
            seen.push(curve);
        }
        let stroke = look.stroke(curve);
        lines
            .iter()
            .filter(|_| stroke.dashes.is_empty() && stroke.width >= 1.0)
            .for_each(|line| later.add(line));
    }
    seen.reverse();
    seen
}
