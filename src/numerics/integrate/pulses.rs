//! Narrow smooth pulses of a right side, which all the stages of a step can miss.
//!
//! The parts of the equations that can form one are bounded over the step. Where the bounds reach far beyond what the
//! values and slopes at its ends lead one to expect, halving either finds a time at which the part really does, or shows that they were loose.

use super::Step;
use super::field::{Functions, Inputs, enclosure};
use crate::expr::{Expr, Function, Node, Operator, Symbol};
use crate::numerics::Interval;

const MOST_HALVINGS: usize = 200;
/// The slope at an end is taken over this share of the step.
const TANGENT: f64 = 1.0 / 1024.0;
/// Loose bounds shrink with the stretch, and those of a pulse do not. Below this share of the first they were loose.
const LOOSE: f64 = 0.3;
/// A value that strays by less than this share, or than so many times its own rounding, is noise.
const NOISE: f64 = 1e-9;
const ROUNDINGS: f64 = 8.0;
/// Bounds that stay wide without a value to show for it halve a step only down to this share of the span.
const SHORTEST_ON_SUSPICION: f64 = 1e-5;

#[derive(Clone)]
pub(super) struct Pulses {
    parts: Functions,
    /// For each part: it is a forcing, and does not depend on the state.
    is_forcing: Vec<bool>,
}

impl Pulses {
    /// Watches every part that depends on the time alone, and the exponentials and reciprocals that depend on the
    /// time too or, if `in_state`, on anything. None if there is no such part.
    pub fn new(rates: &[Expr], in_state: bool, inputs: &Inputs) -> Option<Self> {
        let (moving, time) = (inputs.moving(), Symbol::time());
        if !in_state && !rates.iter().any(|rate| rate.depends_on(time)) {
            return None;
        }
        // A variable with a constant rate is the time by another name.
        let is_steady = |rate: Expr| rate.degree_in(moving) == Some(0);
        let clocks = moving.iter().zip(rates).filter(|(_, rate)| is_steady(**rate)).map(|(x, _)| *x);
        let clocks: Vec<_> = clocks.chain([time]).collect();
        let is_curved = |f: Expr| f.degree_in(moving).is_none_or(|degree| degree > 1);
        let (mut parts, mut is_forcing) = (Vec::new(), Vec::new());
        for node in Expr::nodes_under(rates) {
            let symbols = node.symbols();
            let is_of_time = symbols.iter().all(|x| clocks.contains(x) || !moving.contains(x));
            let part = match *node.node() {
                _ if is_of_time => Some(node).filter(|&node| is_curved(node)),
                _ if !in_state && !symbols.contains(&time) => None,
                Node::Apply(Function::Exp, exponent) => is_curved(exponent).then_some(node),
                Node::Binary(Operator::Divide, _, below) => {
                    is_curved(below).then(|| Expr::integer(1) / below)
                }
                Node::Binary(Operator::Power, base, _) if node.degree_in(moving).is_none() => {
                    is_curved(base).then_some(node)
                }
                _ => None,
            };
            is_forcing.extend(part.map(|_| is_of_time));
            parts.extend(part);
        }
        (!parts.is_empty()).then(|| Self { parts: Functions::new(&parts, inputs), is_forcing })
    }

    pub fn load(&mut self, inputs: &Inputs) {
        self.parts.load(inputs);
    }

    /// A time at which the step should end instead, so that a stage sees what lies there.
    pub fn first_in(&mut self, step: &Step, dimension: usize, span: f64) -> Option<f64> {
        let points = [step.from, step.from.midpoint(step.to), step.to].map(|t| step.point(t, dimension));
        let ends = [0, 2].map(|end| self.parts.values.run(&points[end]).to_vec());
        let beyond = |seen: Interval, found: Interval| (found.high - seen.high).max(seen.low - found.low);
        let bounds = self.parts.bounds.run(&enclosure(points.each_ref().map(Vec::as_slice)));
        let bounds = bounds.to_vec();
        let between_ends = |k: usize| Interval::point(ends[0][k]).hull(Interval::point(ends[1][k]));
        let margin = |k: usize, seen: Interval| {
            (seen.width() + seen.magnitude() * if self.is_forcing[k] { NOISE } else { 1.0 }).max(1e-290)
        };
        let is_open =
            |k: usize, seen: Interval| seen.is_bounded() && beyond(seen, bounds[k]) > margin(k, seen);
        let open: Vec<_> = (0..bounds.len())
            .filter(|&k| ends.iter().all(|end| end[k].is_finite()) && is_open(k, between_ends(k)))
            .collect();
        if open.is_empty() {
            return None;
        }
        let inside = [TANGENT, 1.0 - TANGENT].map(|share| {
            self.parts.values.run(&step.point(step.from + share * (step.to - step.from), dimension)).to_vec()
        });
        let middle = self.parts.values.run(&points[1]).to_vec();
        // Each part in doubt: its index, the values expected, and how far from them a value or a bound must lie to count.
        let doubt = |k: usize| {
            let halfway = [0, 1]
                .map(|end| Interval::point(ends[end][k] + (inside[end][k] - ends[end][k]) * 0.5 / TANGENT));
            // A hump shows both in the slopes and in the middle. One of them alone may have hit the pulse.
            let by_slopes = between_ends(k).hull(halfway[0]).hull(halfway[1]);
            let by_middle = between_ends(k).hull(Interval::point(middle[k]));
            let seen = Interval::new(by_slopes.low.max(by_middle.low), by_slopes.high.min(by_middle.high));
            let excess = Some(beyond(seen, bounds[k])).filter(|excess| excess.is_finite()).unwrap_or(0.0);
            is_open(k, seen)
                .then(|| (k, seen, margin(k, seen).max(NOISE * excess), margin(k, seen).max(LOOSE * excess)))
        };
        let mut doubts: Vec<_> = open.into_iter().filter_map(doubt).collect();
        if doubts.is_empty() {
            return None;
        }
        let rounding = self.parts.bounds.run(&enclosure([&points[1][..]; 3]));
        for (k, _, for_value, for_bound) in &mut doubts {
            let noise = ROUNDINGS * rounding[*k].width();
            (*for_value, *for_bound) = (*for_value + noise, *for_bound + noise);
        }
        let [start, _, end] = points;
        let mut pending = vec![[start, end]];
        for _ in 0..MOST_HALVINGS {
            let [start, end] = pending.pop()?;
            let middle = step.point(start[dimension].midpoint(end[dimension]), dimension);
            let values = self.parts.values.run(&middle);
            if doubts.iter().any(|&(k, seen, margin, _)| beyond(seen, Interval::point(values[k])) > margin) {
                return Some(middle[dimension]);
            }
            let bounds = self.parts.bounds.run(&enclosure([&start, &middle, &end]));
            if doubts.iter().any(|&(k, seen, _, margin)| beyond(seen, bounds[k]) > margin) {
                pending.extend([[middle.clone(), end], [start, middle]]);
            }
        }
        ((step.to - step.from).abs() > SHORTEST_ON_SUSPICION * span.abs())
            .then(|| step.from.midpoint(step.to))
    }
}
