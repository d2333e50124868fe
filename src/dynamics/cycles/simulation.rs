//! Rough cycles from trajectories that come back to where they were.

use std::ops::ControlFlow;

use super::mesh::with_breaks;
use super::search::Search;
use super::{Chart, Clock, Forcing, Orbit};
use crate::dynamics::flow::{Flow, Outcome};
use crate::numerics::linear::{dot, largest};
use crate::numerics::polyline::span;

/// One lap of a trajectory.
pub(crate) struct Lap {
    pub start: Vec<f64>,
    /// Negative if it was run backwards.
    pub duration: f64,
}

impl Lap {
    /// The lap as an orbit, on a mesh that follows the integrator's steps.
    pub fn orbit(&self, flow: &mut Flow, chart: &Chart, parameter: f64) -> Option<Orbit> {
        self.sampled(flow, chart, parameter, self.duration.abs(), &[])
    }

    /// The same for a lap of so many periods of a forcing.
    pub fn forced(
        &self,
        flow: &mut Flow,
        chart: &Chart,
        parameter: f64,
        laps: usize,
        forcing: &Forcing,
    ) -> Option<Orbit> {
        let breaks = Forcing::phases_in(&forcing.jumps, laps as f64);
        Some(self.sampled(flow, chart, parameter, laps as f64, &breaks)?.with_clock(Clock::Forced))
    }

    fn sampled(
        &self,
        flow: &mut Flow,
        chart: &Chart,
        parameter: f64,
        period: f64,
        breaks: &[f64],
    ) -> Option<Orbit> {
        let mut times = vec![0.0];
        let ending = flow.run(&self.start, [0.0, self.duration], None, &mut |step| {
            (times.push(step.to), ControlFlow::Continue(())).1
        });
        if ending.outcome != Outcome::Reached {
            return None;
        }
        let phase = |t: f64| if self.duration > 0.0 { t / self.duration } else { 1.0 - t / self.duration };
        let stride = (times.len() / 400).max(if times.len() > 120 { 2 } else { 1 });
        let mut mesh: Vec<_> = times[..times.len() - 1]
            .iter()
            .step_by(stride)
            .chain([&self.duration])
            .map(|&t| phase(t))
            .collect();
        mesh.sort_by(f64::total_cmp);
        mesh.dedup();
        let mesh = with_breaks(mesh, breaks);
        let mut orbit = Orbit::sampled(&mesh, self.start.len(), period, parameter, |_, _| {});
        let mut nodes: Vec<_> =
            super::orbit::node_phases(&mesh).zip(orbit.values.chunks_mut(self.start.len())).collect();
        if self.duration > 0.0 {
            nodes.reverse();
        }
        flow.run(&self.start, [0.0, self.duration], None, &mut |step| {
            let time = |phase: f64| self.duration * if self.duration > 0.0 { phase } else { 1.0 - phase };
            while let Some((phase, node)) = nodes.pop_if(|(phase, _)| time(*phase).abs() <= step.to.abs()) {
                (step.solution)(time(phase), node);
                node.iter_mut().enumerate().for_each(|(i, x)| *x = chart.coordinate(i, *x));
            }
            ControlFlow::Continue(())
        });
        Some(orbit)
    }
}

/// Follows a trajectory until it repeats itself, comes to rest, leaves, or has taken `most_steps`.
pub(super) fn settle(
    search: &Search,
    flow: &mut Flow,
    start: &[f64],
    direction: f64,
    mut most_steps: usize,
) -> Option<Lap> {
    /// The first trajectory that keeps swinging is followed so many times longer, since it may only be slow.
    const PATIENCE: usize = 4;
    let mut is_patient = !search.wanders.get() && !search.is_thorough && start.len() > 2;
    let (mut path, mut state) = (vec![(0.0, start.to_vec())], start.to_vec());
    let (mut next_look, mut lap) = (if search.is_thorough || start.len() > 2 { 200 } else { 80 }, None);
    flow.run(start, [0.0, direction * search.horizon], None, &mut |step| {
        (step.solution)(step.to, &mut state);
        if search.is_far_outside(&state) || search.comes_to_rest(&state, direction) {
            return ControlFlow::Break(());
        }
        path.push((step.to, state.clone()));
        if path.len() >= next_look.min(most_steps) {
            next_look += next_look / 2;
            // At the end a slow approach is worth a try too.
            lap = last_lap(&path, search.sizes, if path.len() >= most_steps { 0.02 } else { 1e-3 });
        }
        if lap.is_none()
            && path.len() >= most_steps
            && std::mem::take(&mut is_patient)
            && keeps_swinging(&path, search.sizes)
        {
            most_steps *= PATIENCE;
        }
        if lap.is_some() || path.len() >= most_steps {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    search.steps.set(search.steps.get() + path.len());
    if lap.is_none() && path.len() >= most_steps && keeps_swinging(&path, search.sizes) {
        search.wanders.set(true);
    }
    lap
}

/// Whether the last third of a path turns back and forth as widely as the third before it.
fn keeps_swinging(path: &[(f64, Vec<f64>)], sizes: &[f64]) -> bool {
    const TURNS: usize = 6;
    let third = path.len() / 3;
    let swings = |(i, size): (usize, &f64)| {
        let [before, after] = [1, 2].map(|k| span(path[k * third..][..third].iter().map(|(_, x)| x[i])));
        let (Some(before), Some([low, high])) = (before, after) else { return false };
        let is_high = |k: usize| path[k].1[i] > low.midpoint(high);
        (0.8..1.25).contains(&((high - low) / (before[1] - before[0])))
            && high - low > 1e-3 * size
            && (2 * third..path.len()).filter(|&k| is_high(k) != is_high(k - 1)).count() > TURNS
    };
    sizes.iter().enumerate().any(swings)
}

/// The shortest stretch at the end of the path that closes to within `closeness` of its own extent.
fn last_lap(path: &[(f64, Vec<f64>)], sizes: &[f64], closeness: f64) -> Option<Lap> {
    const MOST_TURNS: usize = 16;
    let n = sizes.len();
    let recent = &path[path.len() / 3..];
    let extent = |i: usize| {
        recent.iter().map(|(_, x)| x[i]).fold(f64::NEG_INFINITY, f64::max)
            - recent.iter().map(|(_, x)| x[i]).fold(f64::INFINITY, f64::min)
    };
    let units: Vec<_> = (0..n).map(|i| extent(i) + 1e-6 * sizes[i]).collect();
    let apart = |a: &[f64], b: &[f64]| (0..n).map(|i| (a[i] - b[i]) / units[i]).collect::<Vec<_>>();
    // The section lies across a long step, away from the corners and slow parts of the orbit.
    let length =
        |k: &usize| largest(&apart(&path[*k].1, &path[k - 1].1)) / (path[*k].0 - path[k - 1].0).abs().sqrt();
    let end = (path.len() * 4 / 5..path.len()).max_by(|a, b| length(a).total_cmp(&length(b)))?;
    let ((time, here), normal) = (&path[end], apart(&path[end].1, &path[end - 1].1));
    let (mut reach, mut turns) = (0.0_f64, 0);
    for pair in path[..end].windows(2).rev() {
        let (before, after) = (apart(&pair[0].1, here), apart(&pair[1].1, here));
        reach = reach.max(largest(&after));
        let (below, above) = (dot(&before, &normal), dot(&after, &normal));
        if below < 0.0 && above >= 0.0 {
            let share = below / (below - above);
            let gap =
                largest(&(0..n).map(|i| before[i] + share * (after[i] - before[i])).collect::<Vec<_>>());
            // The chord of a step lies a little off the curve.
            let chord = largest(&apart(&pair[0].1, &pair[1].1));
            if gap < closeness * reach + 0.3 * chord * chord / reach && reach > 1e-3 {
                return Some(Lap {
                    start: here.clone(),
                    duration: time - (pair[0].0 + share * (pair[1].0 - pair[0].0)),
                });
            }
            turns += 1;
            if turns == MOST_TURNS {
                break;
            }
        }
    }
    None
}
