//! Curves in space, in an oblique view: the first axis runs to the right, the second into the page.

use super::drawing::{Drawing, Extents, extent};
use super::glyphs::Glyph;
use super::labels::{Owner, Space};
use super::pen::{self, Pen, Stroke};
use super::style::{self, AXIS, BOX, GUIDE, Look};
use super::ticks;
use crate::numerics::polyline::{Point, along, distance};
use crate::results::{Axis, Colour, Curve, Figure, Role, Stability};

struct View {
    /// The front lower left corner, and the three edges that leave it.
    origin: Point,
    edges: [Point; 3],
    ranges: [[f64; 2]; 3],
}

impl View {
    fn at(&self, shares: [f64; 3]) -> Point {
        [0, 1].map(|i| self.origin[i] + (0..3).map(|k| shares[k] * self.edges[k][i]).sum::<f64>())
    }

    fn share(&self, k: usize, value: f64) -> f64 {
        (value - self.ranges[k][0]) / (self.ranges[k][1] - self.ranges[k][0])
    }

    fn place(&self, [x, y]: Point, z: f64) -> Point {
        self.at([self.share(0, x), self.share(1, y), self.share(2, z)])
    }

    fn line(&self, curve: &Curve) -> Vec<Point> {
        curve.points.iter().zip(&curve.heights).map(|(&point, &z)| self.place(point, z)).collect()
    }

    /// The quadrilaterals between two slices, from the lowest up, each with whether it is stable. Stretches
    /// are joined one to one if the slices are alike, and otherwise whole branches are.
    fn strips(&self, behind: &[Curve], front: &[Curve]) -> Vec<([Point; 4], bool)> {
        const PARTS: usize = 40;
        let are_alike =
            behind.iter().map(|curve| curve.stability).eq(front.iter().map(|curve| curve.stability));
        let stations = |slice: &[Curve]| {
            let joined = slice.chunk_by(|a, b| {
                !are_alike && a.points.last() == b.points.first() && a.heights.last() == b.heights.first()
            });
            let evenly = |branch: &[Curve]| {
                let of_curve = |curve: &Curve| {
                    let (line, is_stable) = (self.line(curve), curve.stability == Some(Stability::Stable));
                    let points =
                        along(&line, 0.1).into_iter().map(|(point, _)| point).chain(line.last().copied());
                    points.map(|point| (point, is_stable)).collect::<Vec<_>>()
                };
                let dense: Vec<_> = branch.iter().flat_map(of_curve).collect();
                (0..=PARTS)
                    .filter_map(|k| dense.get(k * dense.len().saturating_sub(1) / PARTS).copied())
                    .collect::<Vec<_>>()
            };
            joined.map(evenly).collect::<Vec<_>>()
        };
        let (mut strips, reach) = (Vec::new(), 0.15 * self.edges[0][0]);
        let far = stations(behind);
        // What the step in depth alone does to a point.
        let [from, to] = [behind, front]
            .map(|slice| slice.first().map_or([0.0; 2], |curve| self.place([0.0, curve.points[0][1]], 0.0)));
        let brought_forward = |point: Point| [0, 1].map(|i| point[i] + to[i] - from[i]);
        for near in stations(front) {
            let gap = |other: &&Vec<(Point, bool)>| {
                near.iter().zip(*other).map(|(a, b)| distance(a.0, brought_forward(b.0))).fold(0.0, f64::max)
            };
            let Some(far) =
                far.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|far| gap(far) < reach)
            else {
                continue;
            };
            strips.extend(
                near.windows(2)
                    .zip(far.windows(2))
                    .map(|(a, b)| ([a[0].0, a[1].0, b[1].0, b[0].0], a[0].1 && a[1].1)),
            );
        }
        strips.sort_by(|a, b| b.0[0][1].total_cmp(&a.0[0][1]));
        strips
    }

    /// The axis `k` along the edge from `corner`, with its ticks towards `outwards`.
    fn draw_axis(
        &self,
        pen: &Pen,
        axis: &Axis,
        k: usize,
        (corner, outwards): ([f64; 3], Point),
        extents: &Extents,
    ) {
        let along = |share: f64, gap: f64| {
            let mut shares = corner;
            shares[k] = share;
            [0, 1].map(|i| self.at(shares)[i] + gap * outwards[i])
        };
        pen.line(&[along(0.0, 0.0), along(1.0, 0.0)], AXIS);
        let length = if k == 0 { self.edges[0][0] } else { -self.edges[k][1] };
        let mut widest = 0.0_f64;
        for tick in ticks::choose(axis, length, extents, |tick| if k == 0 { tick.width + 14.0 } else { 14.0 })
            .into_iter()
            .filter(|tick| tick.width > 0.0)
        {
            let (share, room) = (self.share(k, tick.value), if k == 0 { 8.0 } else { tick.width });
            pen.line(&[along(share, 0.0), along(share, 2.5)], AXIS);
            pen.text(
                &tick.text,
                along(share, 5.5 + room / 2.0 + if k == 1 { 3.0 } else { 0.0 }),
                false,
                Colour::INK,
            );
            widest = widest.max(room);
        }
        let title = ticks::title(axis);
        let (size, is_turned) = (extent(extents, &title), k > 0 && extent(extents, &title)[0] > 16.0);
        let gap = widest + 11.0 + size[usize::from(k == 0 || is_turned)] / 2.0;
        pen.text(&title, along(0.5, gap + if k == 1 { 10.0 } else { 0.0 }), is_turned, Colour::INK);
    }
}

pub(super) fn draw(
    figure: &Figure,
    [y, z]: [&Axis; 2],
    (width, height): (f64, Option<f64>),
    extents: &Extents,
    look: Look,
) -> Drawing {
    let (top, room) = (8.0, width - 62.0);
    let rise = height.map_or(room, |height| height / 0.82);
    let edges = [[0.7 * room, 0.0], [0.3 * room, -0.55 * rise], [0.0, -0.27 * rise]];
    // Stored data may have been edited.
    let curves: Vec<_> = figure.curves.iter().filter(|curve| !curve.points.is_empty()).cloned().collect();
    let (sheets, others) = curves.split_at(curves.partition_point(|curve| curve.role == Role::Equilibria));
    let mut slices: Vec<_> = sheets.chunk_by(|a, b| a.points[0][1] == b.points[0][1]).collect();
    let mut depths = y.range;
    // The slices are stored by falling `y`, and drawn from the back. The more folded end goes in front.
    if slices.first().map(|slice| slice.len()) > slices.last().map(|slice| slice.len()) {
        slices.reverse();
        depths.reverse();
    }
    let mut view = View { origin: [38.0, 0.0], edges, ranges: [figure.x.range, depths, z.range] };
    view.origin[1] = top
        - figure
            .curves
            .iter()
            .flat_map(|curve| view.line(curve))
            .map(|point| point[1])
            .fold(edges[1][1], f64::min);
    let page = [width, (view.origin[1] + 30.0).ceil()];
    pen::drawing(page, |pen| {
        let mut space = Space::new([[0.0, page[0]], [top - 6.0, page[1]]]);
        pen.line(&[[0.0; 3], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]].map(|corner| view.at(corner)), GUIDE);
        view.draw_axis(pen, &figure.x, 0, ([0.0; 3], [0.0, 1.0]), extents);
        view.draw_axis(pen, y, 1, ([1.0, 0.0, 0.0], [1.0, 0.0]), extents);
        view.draw_axis(pen, z, 2, ([0.0; 3], [-1.0, 0.0]), extents);
        let mut behind: &[Curve] = &[];
        for &slice in &slices {
            for (corners, is_stable) in view.strips(behind, slice) {
                let usual = look.wash(if is_stable { BOX } else { Colour(247, 214, 178) });
                let colour =
                    if look.style.colours.is_empty() { usual } else { look.tint(usize::from(!is_stable)) };
                pen.fill(&corners, colour);
                pen.line(&corners[1..3], Stroke { colour, ..GUIDE });
            }
            for curve in slice {
                pen.line(&view.line(curve), look.stroke(curve));
            }
            // Each stretch of a curve of bifurcations is drawn with its strip, so that nearer strips hide it.
            let depths = [behind.first().unwrap_or(&slice[0]), &slice[0]]
                .map(|curve| view.share(1, curve.points[0][1]));
            for curve in others {
                let is_here = |k: usize| {
                    [k, k + 1].iter().any(|&k| {
                        (depths[1] - 0.02..=depths[0] + 0.02).contains(&view.share(1, curve.points[k][1]))
                    })
                };
                let line = view.line(curve);
                line.windows(2)
                    .enumerate()
                    .filter(|(k, _)| is_here(*k))
                    .for_each(|(_, segment)| pen.line(segment, look.stroke(curve)));
            }
            behind = slice;
        }
        for curve in others {
            pen.line(&view.line(curve), Stroke { width: 1.2, dashes: &[0.1, 2.4], ..look.stroke(curve) });
            space.take_line(&view.line(curve), Owner::Guide);
        }
        for mark in &figure.marks {
            let at = view.place(mark.at, mark.height.unwrap_or(z.range[0]));
            Glyph::of(mark, look).draw(pen, at);
            // No place near a mark is free of the sheet, so its label gets a ground of its own.
            if let Some((text, (centre, leader))) = mark
                .label
                .as_ref()
                .and_then(|text| Some((text, space.label_point(at, extent(extents, text), 0.0, false)?)))
            {
                let [x, y] = extent(extents, text).map(|side| side / 2.0 + 1.2);
                pen.fill(
                    &[[-x, -y], [x, -y], [x, y], [-x, y]].map(|[dx, dy]| [centre[0] + dx, centre[1] + dy]),
                    Colour::PAPER,
                );
                leader.iter().for_each(|leader| pen.line(leader, style::LEADER));
                pen.text(text, centre, false, Colour::INK);
            }
        }
    })
}
