//! Putting lines into figure data: clipped, thinned and rounded to what the axes can show.

use super::figure::{Area, Axis, Band, Curve, Figure};
use crate::numerics::Scale;
use crate::numerics::graph::sample;
use crate::numerics::polyline::{Point, Window, between, distance, distance_to_segment};

impl Figure {
    /// Adds the visible pieces of a line as curves like `style`, thinned to what the eye can see. Any periods of
    /// `style` are those of the line's points.
    pub fn add_line(&mut self, style: &Curve, line: &[Point]) {
        let window = self.window();
        for piece in window.clip(line) {
            let kept = window.thin(&piece, Self::THINNING);
            let periods = if style.periods.is_empty() {
                Vec::new()
            } else {
                periods_at(&kept, line, &style.periods, window)
            };
            let points: Vec<_> = kept.into_iter().map(|point| self.rounded(point)).collect();
            if points.iter().any(|point| *point != points[0]) {
                self.curves.push(Curve { points, periods, ..style.clone() });
            }
        }
        self.drafts.push(Curve { points: line.to_vec(), ..style.clone() });
    }

    /// The same for a line that is straight between these values, and so bends on a logarithmic axis.
    pub fn add_values(&mut self, style: &Curve, values: &[Point]) {
        let scales = self.scales();
        let line = mapped(values, self.window(), |point| [0, 1].map(|i| scales[i].coordinate(point[i])));
        self.add_line(style, if scales == [Scale::Linear; 2] { values } else { &line });
    }

    /// Adds points that are no line.
    pub fn add_points(&mut self, style: &Curve, points: Vec<Point>) {
        self.drafts.push(Curve { points, ..style.clone() });
        self.curves.extend(self.drafts.last().cloned());
    }

    /// The part in this window, from the lines as they were computed. It has no arrows, regions or texts but those of its marks.
    pub fn close_up(&self, window: Window) -> Self {
        let axis = |own: &Axis, i: usize| Axis { range: window.0[i], ticks: None, ..own.clone() };
        let mut part = Self::new(self.kind, axis(&self.x, 0), self.y.as_ref().map(|y| axis(y, 1)));
        for draft in &self.drafts {
            match draft.is_discrete() {
                true => part.add_points(
                    draft,
                    draft.points.iter().copied().filter(|&point| window.contains(point)).collect(),
                ),
                false => part.add_line(draft, &draft.points),
            }
        }
        part.curves.retain(|curve| !curve.points.is_empty());
        part.marks = self.marks.iter().filter(|mark| window.contains(mark.at)).cloned().collect();
        let area = |area: &Area| {
            let loops = area
                .loops
                .iter()
                .map(|corners| window.clip_polygon(corners))
                .filter(|corners| corners.len() > 3);
            Area { loops: loops.collect(), ..area.clone() }
        };
        part.areas = self.areas.iter().map(area).filter(|area| !area.loops.is_empty()).collect();
        part.bands = self.bands.iter().map(|band| Band { label: None, ..band.clone() }).collect();
        part.levels.clone_from(&self.levels);
        part
    }

    /// Adds a curve of a surface, with the points that either side view needs.
    pub fn add_space_curve(&mut self, style: &Curve, line: &[[f64; 3]]) {
        let Some(z) = &self.z else { return };
        let ranges = [self.window().0[0], self.window().0[1], z.range];
        let kept = [[0, 2], [1, 2], [0, 1]].map(|axes| {
            (
                axes,
                Window(axes.map(|k| ranges[k])).thin(
                    &line.iter().map(|point| axes.map(|k| point[k])).collect::<Vec<_>>(),
                    Self::THINNING,
                ),
            )
        });
        let line = line
            .iter()
            .filter(|point| kept.iter().any(|(axes, points)| points.contains(&axes.map(|k| point[k]))));
        let (points, heights) =
            line.map(|&[x, y, height]| (self.rounded([x, y]), round_to(z.range, height))).unzip();
        self.curves.extend((!Vec::is_empty(&points)).then(|| Curve { points, heights, ..style.clone() }));
    }

    /// To a millionth of each axis, which keeps the files short.
    pub fn rounded(&self, point: Point) -> Point {
        [0, 1].map(|i| round_to(self.window().0[i], point[i]))
    }
}

/// The image of a line, with as many points as it needs in this window.
pub(crate) fn mapped(line: &[Point], window: Window, mut map: impl FnMut(Point) -> Point) -> Vec<Point> {
    let mut image = Vec::from_iter(line.first().map(|&first| map(first)));
    for pair in line.windows(2) {
        sample(
            &mut |share| map(if share == 1.0 { pair[1] } else { between(pair[0], pair[1], share) }),
            0.0,
            1.0,
            window,
            &mut image,
        );
    }
    image
}

/// The periods at some points of a line, which follow its order. A point at which it was clipped lies between two of its own.
fn periods_at(points: &[Point], line: &[Point], periods: &[f64], window: Window) -> Vec<f64> {
    let (unit, mut from) = (window.in_unit(line), 0);
    let period = |&point: &Point| {
        if let Some(offset) = line[from..].iter().position(|&own| own == point) {
            from += offset;
            return periods[from];
        }
        let at = window.to_unit(point);
        let gap = |&k: &usize| distance_to_segment(at, unit[k], unit[k + 1]);
        let k = (0..line.len() - 1)
            .filter(|k| gap(k).is_finite())
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
            .unwrap_or(0);
        periods[k]
            + (periods[k + 1] - periods[k])
                * (distance(unit[k], at) / distance(unit[k], unit[k + 1])).min(1.0)
    };
    points.iter().map(period).map(|period| format!("{period:.6e}").parse().unwrap_or(period)).collect()
}

fn round_to([low, high]: [f64; 2], x: f64) -> f64 {
    let places = libm::log10(x.abs()).floor() - (libm::log10(high - low).floor() - 6.0);
    if places < 0.0 { 0.0 } else { format!("{x:.*e}", places as usize).parse().unwrap_or(x) }
}
