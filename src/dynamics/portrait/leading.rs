//! The few whole orbits that tell a portrait's story: one from each side of each cycle, one to each attractor, and one for
//! each further pair of an origin and a fate.

use super::orbits::{Fate, Orbits, Strand};
use crate::numerics::polyline::{Point, Window, along, distance, length, surrounds};
use crate::numerics::proximity::Lines;

/// With so many orbits, or so much line, only one with a new story is added.
const ENOUGH: usize = 6;
const ENOUGH_LENGTH: f64 = 5.0;
const MOST: usize = 9;
/// The seeds that are tried, each in the largest gap that is left.
const TRIALS: usize = 16;
/// A gap that is narrower than this is not worth an orbit, and one wider than the second is as good as any.
const GAPS: [f64; 2] = [0.05, 0.3];
/// An orbit with more turns is a spiral, and a second one beside it would blur both.
const SPIRAL_TURNS: f64 = 1.5;
/// So many turns before and after the seed show a spiral, and the rest of it is faint.
const MOST_TURNS: [f64; 2] = [1.5, 2.5];

/// Where an orbit comes from and goes to, and which cycles surround it.
#[derive(PartialEq)]
struct Story([Fate; 2], Vec<bool>);

struct Choice<'a> {
    orbits: &'a mut Orbits,
    chosen: Vec<Strand>,
    stories: Vec<Story>,
    /// The fates on which a chosen orbit spirals, with their cycles.
    spirals: Vec<(Fate, Vec<bool>)>,
    count: usize,
    length: f64,
    /// Also the orbits that were passed over, and the equilibria.
    tried: Lines,
}

impl Choice<'_> {
    fn clearance(&self, point: Point) -> f64 {
        let edge = point.iter().map(|x| x.min(1.0 - x)).fold(GAPS[1], f64::min);
        self.tried.clearance(point, self.orbits.drawn.clearance(point, (2.0 * edge).min(GAPS[1])))
    }

    fn roomiest(&mut self, seeds: impl IntoIterator<Item = Point>) -> Option<(Point, f64)> {
        let seeds: Vec<_> = seeds.into_iter().filter(|&seed| self.orbits.lift(seed).is_some()).collect();
        // Rounded, so that the choice among equal gaps does not hang on the last digits.
        let rated = seeds.into_iter().map(|seed| (seed, (1e4 * self.clearance(seed)).round() / 1e4));
        rated.max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Keeps the orbit through this seed if it `is_needed`, or else if it is worth its ink.
    fn consider(&mut self, seed: Point, is_needed: bool) {
        let Some(start) = self.orbits.lift(seed) else { return };
        let rings: Vec<_> = self.orbits.cycles.iter().map(|cycle| surrounds(cycle, seed)).collect();
        let (strands, fates, spirals) = match self.orbits.closed_orbit(&start) {
            Some(line) => (vec![Strand { line, fade: 0 }], [Fate::Winds; 2], Vec::new()),
            None => {
                let halves = [-1.0, 1.0].map(|direction| self.orbits.follow(&start, direction));
                let spirals = halves
                    .iter()
                    .filter(|half| half.turns() > SPIRAL_TURNS)
                    .map(|half| (half.fate, rings.clone()));
                // Whole turns of an orbit that hardly drifts would read as one more cycle, so it stays an open arc.
                let is_arc = halves.iter().all(|half| half.hardly_drifts());
                let own = |k: usize| {
                    if is_arc {
                        halves[k].arc()
                    } else {
                        halves[k].strands(if halves[k].hardly_drifts() { 0.0 } else { MOST_TURNS[k] })
                    }
                };
                let [mut strands, mut forwards] = [0, 1].map(own);
                if let Some((last, first)) = strands.pop().zip(forwards.first_mut()) {
                    first.line.splice(..1, last.line);
                }
                strands.extend(forwards);
                (strands, halves.each_ref().map(|half| half.fate), spirals.collect())
            }
        };
        let window = self.orbits.window;
        let pieces = |strand: &Strand| Window::UNIT.clip(&window.in_unit(&strand.line));
        let ink: f64 = strands
            .iter()
            .filter(|strand| strand.fade == 0)
            .flat_map(pieces)
            .map(|piece| length(&piece))
            .sum();
        // By which side of the window it passes is no news, unless there is room for more.
        let story =
            Story(fates.map(|fate| if matches!(fate, Fate::Leaves(_)) { Fate::Open } else { fate }), rings);
        let is_new = !self.stories.contains(&story);
        let has_room = self.count < ENOUGH && self.length < ENOUGH_LENGTH;
        let blurs = spirals.iter().any(|spiral| self.spirals.contains(spiral));
        self.tried.add_point(seed);
        if is_needed || (!blurs && ink > GAPS[1] && (has_room || (is_new && self.count < MOST))) {
            strands.iter().for_each(|strand| self.orbits.note(&strand.line));
            (self.count, self.length) = (self.count + 1, self.length + ink);
            self.chosen.extend(strands);
            self.stories.push(story);
            self.spirals.extend(spirals);
        } else {
            strands
                .iter()
                .flat_map(pieces)
                .for_each(|piece| self.tried.add(&Window::UNIT.thin(&piece, 1e-3)));
        }
    }

    /// Seeds at several distances from a cycle, in the ring on one side of it.
    fn beside_cycle(&self, index: usize, is_inside: bool) -> Vec<Point> {
        let cycles = &self.orbits.cycles;
        let rings = |point: Point| cycles.iter().map(|cycle| surrounds(cycle, point)).collect::<Vec<_>>();
        let mut wanted = rings(cycles[index][0]);
        wanted[index] = is_inside;
        let stations = along(&cycles[index], length(&cycles[index]) / 24.0);
        let seeds = stations.into_iter().flat_map(|([x, y], [dx, dy])| {
            [0.006, 0.015, 0.04, 0.09]
                .into_iter()
                .flat_map(move |gap| [gap, -gap])
                .map(move |gap| [x - gap * dy, y + gap * dx])
        });
        let is_told =
            self.stories.iter().any(|Story(fates, own)| *own == wanted && fates.contains(&Fate::Winds));
        seeds.filter(|&seed| !is_told && rings(seed) == wanted).collect()
    }
}

/// `given` orbits are drawn already, and are to stand out, so with any of them only a new story gets an orbit.
pub(super) fn choose(orbits: &mut Orbits, given: usize) -> Vec<Strand> {
    const GRID: u32 = 13;
    let mut tried = Lines::default();
    orbits.stops.iter().filter(|(_, at)| Window::UNIT.contains(*at)).for_each(|(_, at)| tried.add_point(*at));
    let mut choice = Choice {
        orbits,
        chosen: Vec::new(),
        stories: Vec::new(),
        spirals: Vec::new(),
        count: if given > 0 { ENOUGH } else { 0 },
        length: 0.0,
        tried,
    };
    for (index, is_inside) in
        (0..choice.orbits.cycles.len()).flat_map(|index| [(index, true), (index, false)])
    {
        if let Some((seed, _)) = choice.roomiest(choice.beside_cycle(index, is_inside)) {
            choice.consider(seed, true);
        }
    }
    let grid =
        || (0..GRID * GRID).map(|k| [k % GRID, k / GRID].map(|i| (f64::from(i) + 0.45) / f64::from(GRID)));
    for _ in 0..TRIALS {
        match choice.roomiest(grid()) {
            Some((seed, clearance)) if clearance > GAPS[0] => choice.consider(seed, false),
            _ => break,
        }
    }
    for index in 0..choice.orbits.stops.len() {
        let (stop, [x, y]) = &choice.orbits.stops[index];
        let at = [*x, *y];
        // A slow spiral that is not followed to its end has been shown all the same.
        let is_shown = choice.stories.iter().any(|story| story.0[1] == Fate::Rests(index))
            || choice
                .chosen
                .iter()
                .flat_map(|strand| &strand.line)
                .any(|&point| distance(choice.orbits.window.to_unit(point), at) < GAPS[0]);
        if stop.reaches[1] > 0.0 && !is_shown {
            let around = (0..12).map(|k| libm::sincos(0.1 + f64::from(k) * std::f64::consts::TAU / 12.0));
            if let Some((seed, _)) =
                choice.roomiest(around.map(|(sine, cosine)| [at[0] + 0.03 * cosine, at[1] + 0.03 * sine]))
            {
                choice.consider(seed, true);
            }
        }
    }
    choice.chosen
}
