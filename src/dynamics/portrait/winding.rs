//! Notices where an orbit winds so tightly that its turns would be taken for cycles, or paint a band.

use std::f64::consts::TAU;

use crate::numerics::polyline::{Point, distance};

/// Turns that lie closer together than this cannot be told apart, in units of the axes.
const TOUCHING: f64 = 0.013;
/// The turns over which a line loses one step of its strength.
const FADING_TURNS: f64 = 0.25;
/// A contact that begins within so many turns is one with the start.
const FIRST_TURN: f64 = 1.35;
/// The shares of a lap at which an arc fades and ends.
const ARC: [f64; 4] = [0.2, 0.26, 0.32, 0.38];
/// The steps from full strength to the faintest.
const FADES: u8 = 3;

/// A point of the line, with the length and the turns up to it, and its index among all points.
#[derive(Clone, Copy)]
struct Station {
    at: Point,
    length: f64,
    turns: f64,
    index: usize,
}

#[derive(Default)]
pub(super) struct Winding {
    trail: Vec<Station>,
    /// Where the present contact with an earlier turn or a cycle began.
    contact: Option<Station>,
    /// Where the contact began that has lasted.
    closed_in: Option<Station>,
    touches_itself: bool,
}

impl Winding {
    /// The turns of the line's direction so far.
    pub fn turns(&self) -> f64 {
        self.trail.last().map_or(0.0, |last| last.turns.abs())
    }

    /// The turns and the length since it closed in.
    pub fn since_closing_in(&self) -> Option<[f64; 2]> {
        let (since, last) = self.closed_in.zip(self.trail.last())?;
        Some([(last.turns - since.turns).abs(), last.length - since.length])
    }

    /// Takes the next point, which lies a step of about `grain` further on.
    pub fn add(&mut self, at: Point, length: f64, index: usize, grain: f64, is_on_cycle: bool) {
        let mut turns = match self.trail.last() {
            Some(last) if length - last.length < grain => return,
            last => last.map_or(0.0, |last| last.turns),
        };
        if let [.., Station { at: a, .. }, Station { at: b, .. }] = self.trail[..] {
            let (old, new) = ([b[0] - a[0], b[1] - a[1]], [at[0] - b[0], at[1] - b[1]]);
            turns += libm::atan2(old[0] * new[1] - old[1] * new[0], old[0] * new[0] + old[1] * new[1]) / TAU;
        }
        let station = Station { at, length, turns, index };
        if self.closed_in.is_none() {
            let touches = |other: &&Station| {
                length - other.length > 10.0 * TOUCHING && distance(at, other.at) < TOUCHING
            };
            let lap = self.trail.iter().rev().find(touches).map(|other| length - other.length);
            // A whole turn in contact tells a spiral from a passage along a slow manifold; after three turns any contact does.
            let needed =
                lap.or(is_on_cycle.then_some(1.0)).map(|lap| if turns.abs() > 3.0 { 0.0 } else { lap });
            self.touches_itself = lap.is_some();
            self.contact = needed.map(|_| self.contact.unwrap_or(station));
            self.closed_in =
                self.contact.filter(|since| needed.is_some_and(|needed| length - since.length > needed));
        }
        self.trail.push(station);
    }

    /// Its very first turn touches the next, so that it looks closed.
    pub fn hardly_drifts(&self) -> bool {
        self.touches_itself && self.closed_in.is_some_and(|since| since.turns.abs() < FIRST_TURN)
    }

    /// The indices at which an arc fades step by step, and last the one at which it ends, short of half a turn.
    pub fn arc(&self) -> Vec<usize> {
        let lap = self.closed_in.map_or(0.0, |since| since.length);
        ARC.iter()
            .filter_map(|share| self.trail.iter().find(|station| station.length > share * lap))
            .map(|station| station.index)
            .collect()
    }

    /// The indices from which the line is one more step fainter. It starts to fade just before it closes in, and after
    /// `most_turns` if it goes on winding.
    pub fn fading(&self, most_turns: f64) -> Vec<usize> {
        // One that has merged with a cycle ends there, in full strength.
        let closing = self
            .closed_in
            .filter(|_| self.touches_itself)
            .map(|since| (since.turns.abs() - FADING_TURNS).max(0.0));
        let tiring = (self.turns() > most_turns + 2.0 * FADING_TURNS).then_some(most_turns);
        let Some(from) = closing.into_iter().chain(tiring).reduce(f64::min) else { return Vec::new() };
        let step = |k: u8| {
            let turns = from + FADING_TURNS * f64::from(k);
            self.trail.iter().find(|station| station.turns.abs() > turns).map(|station| station.index)
        };
        (0..FADES).map_while(step).collect()
    }
}
