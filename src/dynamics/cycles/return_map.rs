//! All cycles around an equilibrium of a planar system, from the return map on a ray.
//!
//! Every cycle surrounds an equilibrium that is no saddle, so it crosses a ray from there. It shows as a
//! sign change of the map's displacement. Unstable cycles are found as stable ones of the reversed flow.
//! An orbit cannot cross a cycle, so the stretch of the ray between a start and its return needs no further starts.

use std::ops::ControlFlow;

use super::search::Search;
use super::simulation::Lap;
use crate::dynamics::flow::Flow;
use crate::numerics::scalar;

/// A start on the ray, by its distance from the equilibrium, and what became of it.
#[derive(Clone, Copy)]
struct Shot {
    radius: f64,
    /// The relative change of the radius and the time of one turn, if it came back.
    turn: Option<(f64, f64)>,
}

struct Ray<'a> {
    search: &'a Search<'a>,
    flow: &'a mut Flow,
    centre: [f64; 2],
    direction: f64,
    shots_left: usize,
    /// Stretches of the ray that a turn has passed over, in either direction of time.
    cleared: &'a mut Vec<[f64; 2]>,
}

impl Ray<'_> {
    fn shoot(&mut self, radius: f64) -> Shot {
        const MOST_STEPS: usize = 2000;
        let ([x0, y0], search, direction) = (self.centre, self.search, self.direction);
        let (mut state, mut height, mut sense, mut steps, mut turn) = ([0.0; 2], 0.0, 0.0, 0, None);
        self.shots_left = self.shots_left.saturating_sub(1);
        // A small orbit needs an error that is small beside it, or one step could leap half a turn.
        self.flow.accuracy.relative = (1e-3 * search.noise).min(1e-6 * radius / search.sizes[0]).max(1e-13);
        // Crossings of the line on the far side and on this side must alternate for a turn to count.
        let mut has_gone_round = false;
        self.flow.run(&[x0 + radius, y0], [0.0, direction * search.horizon], None, &mut |step| {
            (step.solution)(step.to, &mut state);
            let (earlier, end) = (std::mem::replace(&mut height, state[1] - y0), state);
            if earlier * height < 0.0 {
                let t = scalar::sign_change(step.from, step.to, |t| {
                    ((step.solution)(t, &mut state), state[1] - y0).1
                });
                (step.solution)(t, &mut state);
                if state[0] < x0 {
                    (has_gone_round, sense) = (!has_gone_round, earlier);
                } else if has_gone_round && sense * height > 0.0 {
                    turn = Some(((state[0] - x0) / radius - 1.0, t));
                }
            }
            steps += 1;
            if turn.is_none()
                && (end[0] - x0).abs() < 1e-6 * radius
                && (end[1] - y0).abs() < 1e-6 * radius * search.sizes[1] / search.sizes[0]
            {
                turn = Some((-1.0, 0.0));
            }
            let is_lost = steps > MOST_STEPS
                || search.is_far_outside(&end)
                || search.rests_elsewhere(&end, direction, &self.centre);
            if turn.is_some() || is_lost { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if let Some((change, _)) = turn.filter(|(change, _)| change.abs() > 1e3 * search.noise) {
            let back = radius * (1.0 + change).max(1e-6);
            self.cleared.push([radius.min(back), radius.max(back)]);
        }
        Shot { radius, turn }
    }

    /// Adds shots towards the edge of the set of starts that come back, where a cycle may hug a
    /// separatrix, and into each dip of the displacement, where two cycles may lie close together.
    fn refine(&mut self, shots: &mut Vec<Shot>, halvings: usize) {
        for _ in 0..halvings {
            let change = |k: usize| shots.get(k).and_then(|shot| shot.turn).map(|turn| turn.0);
            let dips = |k: usize| match (change(k.wrapping_sub(1)), change(k), change(k + 1)) {
                (Some(a), Some(m), Some(b)) => {
                    let rise = (a.abs() - m.abs()).max(b.abs() - m.abs());
                    a * m > 0.0
                        && m * b > 0.0
                        && m.abs() <= a.abs().min(b.abs())
                        && rise > 0.3 * m.abs()
                        && rise > 10.0 * self.search.noise
                }
                _ => false,
            };
            // Only starts that move towards the edge can meet an attracting cycle before it.
            let at_edge =
                |k: usize| matches!((change(k), change(k + 1)), (Some(0.0..), None) | (None, Some(..0.0)));
            let is_open = |k: usize| {
                !self.cleared.iter().any(|&[low, high]| low <= shots[k].radius && shots[k + 1].radius <= high)
            };
            let gaps: Vec<_> = (0..shots.len() - 1)
                .filter(|&k| (at_edge(k) || dips(k) || dips(k + 1)) && is_open(k))
                .collect();
            for k in gaps.into_iter().rev().take(self.shots_left) {
                let shot = self.shoot(shots[k].radius.midpoint(shots[k + 1].radius));
                shots.insert(k + 1, shot);
            }
        }
    }

    /// The lap between a start that moves outwards and one that moves inwards.
    fn lap(&mut self, inner: (f64, f64), outer: (f64, f64)) -> Option<Lap> {
        let mut best = None;
        scalar::bracket([inner, outer], 1e-7 * outer.0, |radius| {
            let (change, duration) = self.shoot(radius).turn?;
            best = Some((radius, change, duration));
            (change.abs() > self.search.noise).then_some(change)
        });
        let (radius, _, duration) =
            best.filter(|&(_, change, duration)| change.abs() < 1e-3 && duration != 0.0)?;
        Some(Lap { start: vec![self.centre[0] + radius, self.centre[1]], duration })
    }
}

impl Ray<'_> {
    /// Adds shots at these radii, and returns the attracting cycles that are not among the `known` radii.
    fn scan(&mut self, shots: &mut Vec<Shot>, mut radii: Vec<f64>, known: &[f64]) -> Vec<Lap> {
        radii.sort_by(f64::total_cmp);
        // Every eighth start goes first, since it may spare those between.
        let mut order: Vec<_> = (0..radii.len()).rev().collect();
        order.sort_by_key(|k| !(radii.len() - 1 - k).is_multiple_of(8));
        for k in order {
            // The starts just inside a cleared stretch stay, to show the displacement beside what is not cleared.
            let neighbours = [radii[k.saturating_sub(1)], radii[(k + 1).min(radii.len() - 1)]];
            if k == 0
                || k + 1 == radii.len()
                || !self.cleared.iter().any(|&[low, high]| low <= neighbours[0] && neighbours[1] <= high)
            {
                shots.push(self.shoot(radii[k]));
            }
        }
        shots.sort_by(|a, b| a.radius.total_cmp(&b.radius));
        self.refine(shots, if self.search.is_thorough { 24 } else { 4 });
        // Around a centre every orbit closes, and the displacement is noise.
        let telling: Vec<_> = shots
            .iter()
            .filter(|shot| shot.turn.is_none_or(|(change, _)| change.abs() > self.search.noise))
            .collect();
        let bracket = |pair: &[&Shot]| match (pair[0].turn?, pair[1].turn?) {
            _ if known.iter().any(|radius| (pair[0].radius..=pair[1].radius).contains(radius)) => None,
            ((outwards @ 0.0.., _), (inwards @ ..0.0, _)) => {
                self.lap((pair[0].radius, outwards), (pair[1].radius, inwards))
            }
            _ => None,
        };
        telling.windows(2).filter_map(bracket).collect()
    }
}

/// Whether the shots `forwards` leave room for an unstable cycle beside this radius: one of those around it does not come
/// back, or they part.
fn may_repel(forwards: &[Shot], radius: f64) -> bool {
    let (from, to) = (
        forwards.partition_point(|shot| shot.radius < radius),
        forwards.partition_point(|shot| shot.radius <= radius),
    );
    let around = &forwards[from.saturating_sub(1)..forwards.len().min(to + 1)];
    around.windows(2).any(|pair| {
        pair[0].turn.zip(pair[1].turn).is_none_or(|(inner, outer)| inner.0 <= 0.0 && outer.0 >= 0.0)
    })
}

/// What the return map around one equilibrium shows.
pub(super) struct Survey {
    pub laps: Vec<Lap>,
    /// Some orbits close to within the noise, without a change of direction across them. They may be a double cycle,
    /// two close ones, or those of a centre that is barely disturbed.
    pub is_flat: bool,
    /// Whether the innermost orbits that move at all move inwards.
    pub winds_in: Option<bool>,
}

impl Survey {
    fn new(laps: Vec<Lap>, forwards: &[Shot], noise: f64) -> Self {
        let way =
            |shot: &Shot| shot.turn.map(|(change, _)| (change.abs() > 5.0 * noise).then_some(change < 0.0));
        let ways: Vec<_> = forwards.chunk_by(|a, b| way(a) == way(b)).map(|run| way(&run[0])).collect();
        let moving = |k: usize| ways.get(k).copied().flatten().flatten();
        // Close to a weak focus every orbit all but closes, and so does one beside a cycle that hugs a separatrix.
        let is_flat = (0..ways.len()).filter(|&k| ways[k] == Some(None)).any(|k| match k {
            0 => moving(1).is_none(),
            _ => moving(k - 1) == moving(k + 1) || k + 1 == ways.len(),
        });
        Self { laps, is_flat, winds_in: moving(usize::from(ways.first() == Some(&Some(None)))) }
    }
}

/// The cycles around `centre`. `room` is the size of the smallest structure near it, along the ray.
pub(super) fn survey(search: &Search, flow: &mut Flow, centre: [f64; 2], room: f64) -> Survey {
    let (count, ratio, smallest) = if search.is_thorough { (40, 0.7, 1e-4) } else { (8, 0.3, 1e-3) };
    let [low, high] = search.bounds[0];
    let reach = high - centre[0] + 0.25 * (high - low);
    // Evenly spaced, and then ever closer to the equilibrium.
    let even = (1..=count).map(|k| reach * f64::from(k) / f64::from(count));
    let close = std::iter::successors(Some(ratio * reach / f64::from(count)), |radius| Some(ratio * radius));
    let radii: Vec<_> =
        even.chain(close.take(120).take_while(|&radius| radius > smallest * room.min(reach))).collect();
    let mut sides = [(1.0, Vec::new(), radii.clone()), (-1.0, Vec::new(), Vec::new())];
    let (mut laps, mut cleared): (Vec<Lap>, _) = (Vec::new(), Vec::new());
    for round in 0..8 {
        if round == 1 {
            let wanted: Vec<_> =
                radii.iter().copied().filter(|&radius| may_repel(&sides[0].1, radius)).collect();
            sides[1].2.extend(wanted);
        }
        let (direction, shots, radii) = &mut sides[round % 2];
        let radius = |lap: &Lap| lap.start[0] - centre[0];
        let known: Vec<_> = laps.iter().filter(|lap| lap.duration * *direction > 0.0).map(radius).collect();
        if !radii.is_empty() {
            let mut ray =
                Ray { search, flow, centre, direction: *direction, shots_left: 300, cleared: &mut cleared };
            let new = ray.scan(shots, std::mem::take(radii), &known);
            // The next cycle has the other stability, and may lie very close.
            let beside =
                |lap: &Lap| [-1e-2, -1e-4, -1e-6, 1e-6, 1e-4, 1e-2].map(|share| radius(lap) * (1.0 + share));
            sides[1 - round % 2].2.extend(new.iter().filter(|_| search.is_thorough).flat_map(beside));
            laps.extend(new);
        }
    }
    Survey::new(laps, &sides[0].1, search.noise)
}
