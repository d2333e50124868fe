//! Plane polylines: clipping, thinning and distances.

pub(crate) type Point = [f64; 2];

/// A rectangle, which also sets the scale in which distances are measured: its sides have length 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window(pub [[f64; 2]; 2]);

impl Window {
    pub const UNIT: Self = Self([[0.0, 1.0], [0.0, 1.0]]);

    /// The inverse of [`Self::to_unit`].
    pub fn place(self, unit: Point) -> Point {
        [0, 1].map(|i| self.0[i][0] + unit[i] * (self.0[i][1] - self.0[i][0]))
    }

    pub fn to_unit(self, point: Point) -> Point {
        [0, 1].map(|i| (point[i] - self.0[i][0]) / (self.0[i][1] - self.0[i][0]))
    }

    pub fn contains(self, point: Point) -> bool {
        self.to_unit(point).iter().all(|x| (-1e-9..=1.0 + 1e-9).contains(x))
    }

    /// The pieces of a line that lie inside, by Liang and Barsky's method. A point that is not finite
    /// breaks the line.
    pub fn clip(self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        let mut joined = false;
        for pair in line.windows(2) {
            let Some((enter, leave)) = self.visible_shares(pair[0], pair[1]) else {
                joined = false;
                continue;
            };
            let at = |share: f64| {
                let point = if share == 1.0 { pair[1] } else { between(pair[0], pair[1], share) };
                [0, 1].map(|i| point[i].clamp(self.0[i][0], self.0[i][1]))
            };
            match pieces.last_mut() {
                Some(piece) if joined && enter == 0.0 => piece.push(at(leave)),
                _ => pieces.push(vec![at(enter), at(leave)]),
            }
            joined = leave == 1.0;
        }
        pieces
    }

    /// The part of a polygon that lies inside, by Sutherland and Hodgman's method. It ends where it starts.
    pub fn clip_polygon(self, corners: &[Point]) -> Vec<Point> {
        let mut corners = corners.to_vec();
        for (i, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let depth = |point: Point| (point[i] - self.0[i][end]) * if end == 0 { 1.0 } else { -1.0 };
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let kept = edges.flat_map(|(&a, &b)| {
                let crossing = ((depth(a) >= 0.0) != (depth(b) >= 0.0))
                    .then(|| between(a, b, depth(a) / (depth(a) - depth(b))));
                (depth(a) >= 0.0).then_some(a).into_iter().chain(crossing)
            });
            corners = kept.collect();
        }
        corners.extend(corners.first().copied());
        corners
    }

    pub fn in_unit(self, line: &[Point]) -> Vec<Point> {
        line.iter().map(|&point| self.to_unit(point)).collect()
    }

    fn visible_shares(self, a: Point, b: Point) -> Option<(f64, f64)> {
        // A line along an edge stays visible in spite of rounding.
        const SLACK: f64 = 1e-9;
        let (a, b) = (self.to_unit(a), self.to_unit(b));
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for i in 0..2 {
            let change = b[i] - a[i];
            if !change.is_finite() || (change == 0.0 && !(-SLACK..=1.0 + SLACK).contains(&a[i])) {
                return None;
            }
            if change != 0.0 {
                let (low, high) = ((-SLACK - a[i]) / change, (1.0 + SLACK - a[i]) / change);
                (enter, leave) = (enter.max(low.min(high)), leave.min(low.max(high)));
            }
        }
        (enter < leave).then_some((enter, leave))
    }

    /// Drops the points that change the line by less than `tolerance` (Douglas and Peucker).
    pub fn thin(self, line: &[Point], tolerance: f64) -> Vec<Point> {
        let unit = self.in_unit(line);
        let mut keep = vec![true; line.len()];
        let mut pending = vec![(0, line.len().saturating_sub(1))];
        while let Some((first, last)) = pending.pop() {
            let distances =
                (first + 1..last).map(|i| (distance_to_segment(unit[i], unit[first], unit[last]), i));
            match distances.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((distance, i)) if distance > tolerance => {
                    // Splitting off a short end again and again would take quadratic time.
                    let margin = if last - first > 2000 { (last - first) / 8 } else { 0 };
                    let i = i.clamp(first + margin, last - margin);
                    pending.extend([(first, i), (i, last)]);
                }
                Some(_) => keep[first + 1..last].fill(false),
                None => {}
            }
        }
        line.iter().zip(keep).filter(|(_, keep)| *keep).map(|(point, _)| *point).collect()
    }

    /// Whether two samplings of one curve run in opposite directions.
    pub fn runs_against(self, a: &[Point], b: &[Point]) -> bool {
        let [a, b] = [a, b].map(|line| along(&self.in_unit(line), 0.01));
        let agreement = |&(at, [dx, dy]): &(Point, Point)| {
            let nearest = b.iter().min_by(|p, q| distance(p.0, at).total_cmp(&distance(q.0, at)));
            nearest
                .filter(|(other, _)| distance(*other, at) < 0.01)
                .map_or(0.0, |(_, other)| dx * other[0] + dy * other[1])
        };
        a.iter().step_by(1 + a.len() / 9).map(agreement).sum::<f64>() < -0.5
    }

    /// The Hausdorff distance between two lines, taken at their vertices and along their segments.
    pub fn distance(self, a: &[Point], b: &[Point]) -> f64 {
        if a == b {
            return 0.0;
        }
        let (a, b) = (self.in_unit(a), self.in_unit(b));
        let farthest = |from: &[Point], to: &[Point]| {
            let along = from.windows(2).flat_map(|pair| {
                let count = (distance(pair[0], pair[1]) * 100.0).clamp(1.0, 200.0) as u32 + 1;
                (1..count).map(move |k| between(pair[0], pair[1], f64::from(k) / f64::from(count)))
            });
            // A point that is near the segment that served the last one cannot be the farthest.
            let mut served = 0;
            from.iter().copied().chain(along).fold(0.0, |most, point| {
                let gap = |k: usize| distance_to_segment(point, to[k], to[(k + 1).min(to.len() - 1)]);
                let mut least = f64::INFINITY;
                for k in (served..to.len()).chain(0..served) {
                    let gap = gap(k);
                    if gap < least {
                        (least, served) = (gap, k);
                    }
                    if least <= most {
                        return most;
                    }
                }
                least
            })
        };
        farthest(&a, &b).max(farthest(&b, &a))
    }
}

/// The least and the greatest of the finite values, if there are any.
pub(crate) fn span(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    values
        .into_iter()
        .filter(|x| x.is_finite())
        .map(|x| [x, x])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

pub(crate) fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

pub(crate) fn between(a: Point, b: Point, share: f64) -> Point {
    [0, 1].map(|i| a[i] + share * (b[i] - a[i]))
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt()
}

pub(crate) fn distance_to_segment(point: Point, a: Point, b: Point) -> f64 {
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
    distance(point, between(a, b, if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }))
}

pub(crate) fn distance_to_line(point: Point, line: &[Point]) -> f64 {
    let to_first = line.first().map_or(f64::INFINITY, |&first| distance(point, first));
    line.windows(2).map(|pair| distance_to_segment(point, pair[0], pair[1])).fold(to_first, f64::min)
}

/// The area inside a closed line that ends where it starts; positive if it runs counterclockwise.
pub(crate) fn signed_area(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| pair[0][0] * pair[1][1] - pair[0][1] * pair[1][0]).sum::<f64>() / 2.0
}

/// Whether a closed line has the point inside, by counting the crossings of a ray.
pub(crate) fn surrounds(corners: &[Point], [x, y]: Point) -> bool {
    let crosses = |(a, b): &(&Point, &Point)| {
        (a[1] > y) != (b[1] > y) && a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) > x
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}

/// Points at equal steps along a line, each with the line's direction there.
pub(crate) fn along(line: &[Point], step: f64) -> Vec<(Point, Point)> {
    let (mut stations, mut next) = (Vec::new(), 0.0);
    for pair in line.windows(2) {
        let length = distance(pair[0], pair[1]);
        while next < length && length < 1e4 {
            stations.push((
                between(pair[0], pair[1], next / length),
                [0, 1].map(|i| (pair[1][i] - pair[0][i]) / length),
            ));
            next += step;
        }
        next = (next - length).max(0.0);
    }
    stations
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNIT: Window = Window::UNIT;

    #[test]
    fn clipping_keeps_the_slope_and_breaks_the_line() {
        let pieces = UNIT.clip(&[[0.0, 0.0], [0.5, 2.0], [1.0, 0.0], [f64::NAN, 0.0], [0.5, 0.5]]);
        assert_eq!(pieces.len(), 2);
        assert!(distance(pieces[0][1], [0.25, 1.0]) < 1e-8 && distance(pieces[1][0], [0.75, 1.0]) < 1e-8);
    }

    #[test]
    fn thinning_stays_within_its_tolerance() {
        let parabola: Vec<_> = (0..=1000).map(|i| f64::from(i) / 1000.0).map(|x| [x, x * x]).collect();
        let thinned = UNIT.thin(&parabola, 1e-3);
        assert!(thinned.len() < 30);
        assert!((1e-4..=1e-3).contains(&UNIT.distance(&parabola, &thinned)));
    }
}
