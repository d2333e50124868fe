//! Levels and areas of functions that are sampled on the grid of [`areas`].

use crate::numerics::areas;
use crate::numerics::graph::GAP;
use crate::numerics::polyline::{Point, Window};
use crate::results::{Area, Curve, Figure, Quantity, Role, markup};
use crate::warning::Doubt;

/// Adds the area inside these loops of the unit square, and its edges within the axes as curves like `edge`.
pub(super) fn add_area(
    figure: &mut Figure,
    area: Area,
    loops: &[Vec<Point>],
    edge: Option<&Curve>,
    is_edge: impl Fn(Point) -> bool,
) {
    let window = figure.window();
    for (points, edge) in loops.iter().filter_map(|points| Some((points, edge?))) {
        let segment = |pair: &[Point]| {
            let is_on_frame = (0..2).any(|i| {
                [0.0, 1.0].iter().any(|side| pair.iter().all(|point| (point[i] - side).abs() < 1e-7))
            });
            (!is_on_frame && is_edge(pair[0]) && is_edge(pair[1]))
                .then(|| [pair[0], pair[1]].map(|point| window.place(point)))
        };
        let mut line: Vec<Point> = Vec::new();
        for ends in points.windows(2).map(segment) {
            let skipped = usize::from(ends.is_some_and(|ends| line.last() == Some(&ends[0])));
            line.extend(ends.unwrap_or([GAP; 2]).into_iter().skip(skipped));
        }
        figure.add_line(edge, &line);
    }
    let stored = |points: &Vec<Point>| {
        Window::UNIT
            .thin(points, Figure::THINNING)
            .into_iter()
            .map(|point| figure.rounded(window.place(point)))
            .collect()
    };
    let loops: Vec<_> = loops.iter().map(stored).collect();
    figure.areas.extend((!loops.is_empty()).then_some(Area { loops, ..area }));
}

/// Round levels that span the values, but for those beside a pole.
pub(super) fn levels(values: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<_> = values.iter().copied().filter(|x| x.is_finite()).collect();
    sorted.sort_by(f64::total_cmp);
    let quantile = |share: f64| {
        sorted.get((share * sorted.len().saturating_sub(1) as f64) as usize).copied().unwrap_or(0.0)
    };
    let (inner, whole) = ([quantile(0.05), quantile(0.95)], [quantile(0.0), quantile(1.0)]);
    let [low, high] =
        if inner[1] > inner[0] && whole[1] - whole[0] > 10.0 * (inner[1] - inner[0]) { inner } else { whole };
    if high - low <= 1e-9 * high.abs().max(low.abs()) {
        return vec![low];
    }
    let power = libm::exp10(libm::log10((high - low) / 10.5).floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|k| k * power)
        .into_iter()
        .find(|step| (high - low) / step <= 10.5)
        .unwrap_or(power);
    let level = |k: i64| format!("{:.13e}", k as f64 * step).parse().unwrap_or(k as f64 * step);
    ((low / step + 1e-6).floor() as i64 + 1..(high / step - 1e-6).ceil() as i64).map(level).collect()
}

/// Shades each band between the `levels`. Undefined values stay blank.
pub(super) fn add_contours(figure: &mut Figure, values: &[f64], levels: &[f64]) {
    let is_defined_around = |point: Point| {
        let [x, y] = point.map(|x| (x * areas::CELLS as f64).round() as usize);
        let near = |k: usize| k.saturating_sub(1)..=(k + 1).min(areas::CELLS);
        near(y).all(|y| near(x).all(|x| !values[y * (areas::CELLS + 1) + x].is_nan()))
    };
    for (series, &level) in [f64::NEG_INFINITY].iter().chain(levels).enumerate() {
        let label =
            Some(markup::maths(Quantity { value: level, error: 0.0 }.digits(12))).filter(|_| series > 0);
        let edge =
            label.is_some().then(|| Curve { series, label: label.clone(), ..Curve::new(Role::Contour) });
        let loops = areas::area(1, |_, node| values[node] - level);
        add_area(
            figure,
            Area { series, label: None, loops: Vec::new() },
            &loops,
            edge.as_ref(),
            is_defined_around,
        );
    }
    figure.levels = levels.to_vec();
    let band =
        |node: usize| (!values[node].is_nan()).then(|| levels.partition_point(|&level| level < values[node]));
    let zigzags = |node: usize, stride: usize| match [node - stride, node, node + stride].map(band) {
        [Some(a), Some(b), Some(c)] => (b > a && b > c) || (b < a && b < c),
        _ => false,
    };
    let inner = areas::CELLS + 1..areas::NODES - areas::CELLS - 1;
    if inner.filter(|&node| zigzags(node, 1) || zigzags(node, areas::CELLS + 1)).count() > areas::NODES / 50 {
        figure.warn(Doubt::CoarseGrid);
    }
}
