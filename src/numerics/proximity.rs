//! Lines in the unit square, filed by cell so that the nearest is found quickly.

use super::polyline::{Point, Window, between, distance, distance_to_segment};

const CELLS: usize = 32;

pub(crate) struct Lines(Vec<Vec<[Point; 2]>>);

impl Default for Lines {
    fn default() -> Self {
        Self(vec![Vec::new(); CELLS * CELLS])
    }
}

impl<L: AsRef<[Point]>> FromIterator<L> for Lines {
    fn from_iter<I: IntoIterator<Item = L>>(lines: I) -> Self {
        let mut all = Self::default();
        lines.into_iter().for_each(|line| all.add(line.as_ref()));
        all
    }
}

fn cell(x: f64) -> usize {
    ((x * CELLS as f64) as usize).min(CELLS - 1)
}

impl Lines {
    pub fn add_point(&mut self, point: Point) {
        self.0[cell(point[1]) * CELLS + cell(point[0])].push([point; 2]);
    }

    /// What lies outside the square is left out.
    pub fn add(&mut self, line: &[Point]) {
        for pair in Window::UNIT.clip(line).iter().flat_map(|piece| piece.windows(2)) {
            let parts = (2.0 * CELLS as f64 * distance(pair[0], pair[1])).ceil().max(1.0);
            for k in 0..parts as u32 {
                let ends = [k, k + 1].map(|k| between(pair[0], pair[1], f64::from(k) / parts));
                for row in cell(ends[0][1].min(ends[1][1]))..=cell(ends[0][1].max(ends[1][1])) {
                    for column in cell(ends[0][0].min(ends[1][0]))..=cell(ends[0][0].max(ends[1][0])) {
                        self.0[row * CELLS + column].push(ends);
                    }
                }
            }
        }
    }

    fn distances(&self, point: Point, reach: f64) -> impl Iterator<Item = f64> {
        let [columns, rows] = point.map(|x| cell(x - reach)..=cell(x + reach));
        let cells = rows.flat_map(move |row| columns.clone().map(move |column| row * CELLS + column));
        cells.flat_map(|cell| &self.0[cell]).map(move |&[a, b]| distance_to_segment(point, a, b))
    }

    pub fn has_within(&self, point: Point, reach: f64) -> bool {
        self.distances(point, reach).any(|distance| distance < reach)
    }

    /// The distance to the nearest line, or `most` if that is less.
    pub fn clearance(&self, point: Point, most: f64) -> f64 {
        let near = self.distances(point, most.min(1.0 / CELLS as f64)).fold(most, f64::min);
        self.distances(point, near).fold(near, f64::min)
    }
}
