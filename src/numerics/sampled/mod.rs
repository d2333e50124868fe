//! Zeros, maxima, graphs and derivatives of a function that is known only through its values at points.
//!
//! The range is sampled, and halved wherever the values bend. A feature that is narrower than the first spacing and
//! shows at no point is missed, so these results are estimates and never proofs.

mod crossings;
mod differences;
#[cfg(test)]
mod tests;

use super::graph::GAP;
use super::polyline::Point;
use super::scalar::spread;
use super::{Interval, Number};
pub(crate) use crossings::Crossing;
pub(crate) use differences::slope;

/// The even spacings that sampling starts with.
const FIRST_POINTS: usize = 48;
/// Halving may add this many points, and three more for each landmark.
const MOST_POINTS: usize = 6000;
const MOST_LANDMARKS: usize = 10_000;
/// A bend of this share of the values' spread is halved, in a search and in a graph.
const SEARCH_BEND: f64 = 2e-3;
const GRAPH_BEND: f64 = 2e-4;
/// As shares of the range: no stretch is halved below the first, and one below the second counts as a point.
const NARROWEST: f64 = 1e-9;
const SPECK: f64 = 1e-6;
/// Beside a fold the values move as the root of the distance, so a search for zeros comes closer to an edge.
const NARROWEST_EDGE: f64 = 1e-14;
/// A value within this many times its error of another cannot be told from it.
const NOISE: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Reading {
    /// With its error.
    Value(f64, f64),
    Undefined,
    /// The method that computes it has failed.
    Doubt,
}

impl Reading {
    fn value(self) -> Option<f64> {
        if let Self::Value(value, _) = self { Some(value) } else { None }
    }

    fn error(self) -> f64 {
        if let Self::Value(_, error) = self { error } else { 0.0 }
    }

    /// Lowest where there is no value.
    fn height(self) -> f64 {
        self.value().unwrap_or(f64::NEG_INFINITY)
    }

    /// Whether it is positive, if that is beyond its error.
    fn sign(self) -> Option<bool> {
        self.value().filter(|value| value.abs() > NOISE * self.error()).map(|value| value > 0.0)
    }
}

/// Why a search has no answer.
#[derive(Debug)]
pub(crate) enum Trouble<E> {
    /// The function could not be asked at all.
    Fatal(E),
    /// Its method failed around this argument.
    Doubt(f64),
    TooWild,
    /// Around this argument it cannot be told from zero, or from infinity.
    Unclear(f64),
    NoValue,
}

pub(crate) type Function<'a, E> = dyn FnMut(f64) -> Result<Reading, E> + 'a;

pub(crate) struct Samples<'a, E> {
    function: &'a mut Function<'a, E>,
    /// In the order of the arguments.
    table: Vec<(f64, Reading)>,
    width: f64,
    most_points: usize,
}

/// The greatest value, and where it is taken unless that is at several places.
pub(crate) struct Peak {
    pub value: Number,
    pub place: Option<Number>,
}

impl<'a, E> Samples<'a, E> {
    /// `landmarks` are further arguments at which the function is known to be worth a look.
    pub fn new(
        function: &'a mut Function<'a, E>,
        [low, high]: [f64; 2],
        landmarks: &[f64],
    ) -> Result<Self, Trouble<E>> {
        let width = high - low;
        // Uneven, so that no period fits them and no round number is hit.
        let inner = (0..FIRST_POINTS)
            .map(|k| low + width * (k as f64 + 0.25 + 0.5 * spread(k, 0)) / FIRST_POINTS as f64);
        let near_ends = (4..=12)
            .map(|k| width * libm::exp10(-0.501 * f64::from(k)))
            .flat_map(|gap| [low + gap, high - gap]);
        let mut places: Vec<_> = inner.chain(near_ends).chain(landmarks.iter().copied()).collect();
        places.retain(|&x| low < x && x < high);
        let mut samples =
            Self { function, table: Vec::new(), width, most_points: MOST_POINTS + 4 * places.len() };
        if places.len() > MOST_LANDMARKS {
            return Err(Trouble::TooWild);
        }
        [low, high].into_iter().chain(places).try_for_each(|x| samples.read(x).map(drop))?;
        Ok(samples)
    }

    fn read(&mut self, x: f64) -> Result<Reading, Trouble<E>> {
        let index = self.table.partition_point(|(known, _)| *known < x);
        if self.table.get(index).is_none_or(|(known, _)| *known != x) {
            self.table.insert(index, (x, (self.function)(x).map_err(Trouble::Fatal)?));
        }
        Ok(self.table[index].1)
    }

    /// Of the values, leaving out the few beside a pole.
    fn spread(&self) -> f64 {
        let mut values: Vec<_> = self.table.iter().filter_map(|(_, reading)| reading.value()).collect();
        values.sort_by(f64::total_cmp);
        let between =
            |skipped: usize| values.get(skipped).map_or(0.0, |low| values[values.len() - 1 - skipped] - low);
        let (whole, inner) = (between(0), between(values.len() / 10));
        if inner > 1e-6 * whole { whole.min(30.0 * inner) } else { whole }
    }

    /// Halves each stretch that bends by more than `share` of the spread, or that holds the edge of the values. If
    /// `near_zero`, also one that bends by as much as it is away from zero, and an edge is followed to rounding.
    fn refine(&mut self, share: f64, near_zero: bool) -> Result<(), Trouble<E>> {
        let tolerance = share * self.spread();
        let mut pending: Vec<_> = self.table.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        while let Some([(a, first), (b, last)]) = pending.pop() {
            if self.table.len() > self.most_points {
                return Err(Trouble::TooWild);
            }
            let middle = (a.midpoint(b), self.read(a.midpoint(b))?);
            let (is_coarse, narrowest) = match [first, middle.1, last] {
                [Reading::Value(p, e), Reading::Value(q, f), Reading::Value(r, g)] => {
                    let (bend, nearest) = ((q - p.midpoint(r)).abs(), p.abs().min(q.abs()).min(r.abs()));
                    let may_touch = near_zero && 2.0 * bend > nearest && 8.0 * bend > (p - r).abs();
                    let is_bent = may_touch || bend > tolerance.max(share * nearest.min(1e3 * bend));
                    (is_bent && bend > e.max(f).max(g), NARROWEST)
                }
                [Reading::Undefined, Reading::Undefined, Reading::Undefined]
                | [Reading::Doubt, Reading::Doubt, Reading::Doubt] => (false, NARROWEST),
                _ => (true, if near_zero { NARROWEST_EDGE } else { NARROWEST }),
            };
            if is_coarse && b - a > narrowest * self.width && a < middle.0 && middle.0 < b {
                pending.extend([[(a, first), middle], [middle, (b, last)]]);
            }
        }
        Ok(())
    }

    /// The arguments around which the method failed on more than a speck.
    fn doubts(&self) -> Vec<f64> {
        let runs = self.table.chunk_by(|a, b| matches!(a.1, Reading::Doubt) == matches!(b.1, Reading::Doubt));
        let is_wide = |run: &&[(f64, Reading)]| run[run.len() - 1].0 - run[0].0 >= SPECK * self.width;
        runs.filter(|run| matches!(run[0].1, Reading::Doubt))
            .filter(is_wide)
            .map(|run| run[run.len() / 2].0)
            .collect()
    }

    fn require_values(&self) -> Result<(), Trouble<E>> {
        match (self.doubts().first(), self.table.iter().all(|(_, reading)| reading.value().is_none())) {
            (Some(&x), _) => Err(Trouble::Doubt(x)),
            (None, true) => Err(Trouble::NoValue),
            (None, false) => Ok(()),
        }
    }

    pub fn maximum(mut self) -> Result<Peak, Trouble<E>> {
        self.refine(SEARCH_BEND, false)?;
        self.require_values()?;
        let (table, spread) = (self.table.clone(), self.spread());
        let highest = table.iter().map(|(_, reading)| reading.height()).fold(f64::NEG_INFINITY, f64::max);
        for triple in table.windows(3) {
            let [before, here, after] = [0, 1, 2].map(|k| triple[k].1.height());
            if here >= before.max(after) && here >= highest - 4.0 * SEARCH_BEND * (spread + highest.abs()) {
                self.climb([triple[0], triple[1], triple[2]], Reading::height, |_| true)?;
            }
        }
        let table: Vec<_> =
            self.table.iter().filter(|(_, reading)| !matches!(reading, Reading::Doubt)).collect();
        let best = (0..table.len())
            .max_by(|&i, &j| table[i].1.height().total_cmp(&table[j].1.height()))
            .unwrap_or(0);
        let (x, top) = *table[best];
        let [left, right] = [best.saturating_sub(1), (best + 1).min(table.len() - 1)].map(|i| table[i].0);
        // At a corner or an edge, what may lie between the neighbours is less than the fall over a far wider stretch.
        let fall = |side: f64| {
            let mut beyond = table.iter().filter(|(other, _)| side * (other - x) >= 4.0 * (right - left));
            let nearest = if side > 0.0 { beyond.next() } else { beyond.next_back() };
            nearest.map_or(f64::INFINITY, |(_, reading)| top.height() - reading.height())
        };
        let is_end = best == 0 || best + 1 == table.len();
        // A lower reading with a larger error may be the higher one in truth.
        let reach = |(_, reading): &&(f64, Reading)| reading.height() + 2.0 * reading.error() - top.height();
        let noise = table.iter().map(reach).fold(2.0 * top.error(), f64::max);
        let error = noise + if is_end { 0.0 } else { fall(1.0).min(fall(-1.0)) };
        if error > 2.0 * top.error() + 0.01 * spread {
            return Err(Trouble::Unclear(x));
        }
        let is_rival = |&i: &usize| table[i].1.height() + table[i].1.error() >= top.height() - error;
        let rivals: Vec<_> = (0..table.len()).filter(is_rival).collect();
        let span = Interval::new(
            table[rivals[0].saturating_sub(1)].0,
            table[(rivals[rivals.len() - 1] + 1).min(table.len() - 1)].0,
        );
        let place = match (is_end, &rivals[..]) {
            (true, [_]) => Number::estimate(x, f64::EPSILON * x.abs()),
            _ => Number { value: x, ..Number::within(span, false) },
        };
        let is_one_place =
            rivals.len() == rivals[rivals.len() - 1] - rivals[0] + 1 && span.width() < 0.02 * self.width;
        Ok(Peak { value: Number::estimate(top.height(), error), place: is_one_place.then_some(place) })
    }

    /// Narrows three points, of which the middle one has the greatest `height`, by golden sections. It stops early
    /// once their heights are no longer `of_interest`, and returns the best point.
    fn climb(
        &mut self,
        [mut a, mut top, mut b]: [(f64, Reading); 3],
        height: impl Fn(Reading) -> f64,
        of_interest: impl Fn([f64; 3]) -> bool,
    ) -> Result<(f64, Reading), Trouble<E>> {
        const GOLDEN: f64 = 0.381_966_011_250_105_1;
        let finest = (1e-3 * NARROWEST * self.width).max(16.0 * f64::EPSILON * top.0.abs());
        while b.0 - a.0 > finest
            && height(top.1) - height(a.1).min(height(b.1)) > 0.01 * top.1.error()
            && of_interest([a, top, b].map(|(_, reading)| height(reading)))
        {
            let far = if b.0 - top.0 > top.0 - a.0 { b.0 } else { a.0 };
            let x = top.0 + GOLDEN * (far - top.0);
            let mut new = (x, self.read(x)?);
            if height(new.1) > height(top.1) {
                std::mem::swap(&mut new, &mut top);
            }
            *(if new.0 < top.0 { &mut a } else { &mut b }) = new;
        }
        Ok(top)
    }

    /// The line, with a gap at each jump and wherever there is no value, and what keeps it from being reliable.
    pub fn graph(mut self) -> Result<(Vec<Point>, Vec<Trouble<E>>), E> {
        let mut troubles = match self.refine(GRAPH_BEND, false) {
            Err(Trouble::Fatal(failure)) => return Err(failure),
            other => Vec::from_iter(other.err()),
        };
        troubles.extend(self.doubts().into_iter().map(Trouble::Doubt));
        let (mut line, jump): (Vec<Point>, _) = (Vec::new(), 0.01 * self.spread());
        for &(x, reading) in &self.table {
            let point = reading.value().map_or(GAP, |y| [x, y]);
            let leaps = line
                .last()
                .is_some_and(|last| x - last[0] < SPECK * self.width && (point[1] - last[1]).abs() > jump);
            line.extend(leaps.then_some(GAP).into_iter().chain([point]));
        }
        Ok((line, troubles))
    }
}
