//! Pseudo-arclength continuation of a curve whose points are whole orbits.

use super::{End, Kind, Point, Survey, parameters_of};
use crate::dynamics::cycles::{Clock, Cycle, Direction, Multiplier, Orbit, PROBE, Solver};
use crate::dynamics::diagram;
use crate::dynamics::effort::Budget;
use crate::numerics::continuation::scan::{self, Path, Test};
use crate::numerics::polyline::distance_to_segment;
use crate::numerics::{Number, scalar};

/// In the units of the solver.
const FIRST_STEP: f64 = 0.01;
const LONGEST_STEP: f64 = 0.25;
const SHORTEST_STEP: f64 = 1e-6;
/// How far a point may lie from its prediction, in units of the plane's sides. The chord is four times closer to the curve.
const MOST_DEVIATION: f64 = 6e-4;
/// Where steps are cheap, so that a close-up is smooth too, the limit is so many times lower.
const FINER: f64 = 8.0;
const MOST_STEPS: usize = 1000;
/// The tests for a turn in each parameter come first.
pub(super) const TURNS: usize = 2;

#[derive(Clone)]
pub(super) struct Node {
    pub cycle: Cycle,
    /// Of a periodic orbit: see [`crate::dynamics::cycles::Critical`].
    pub across: Option<Direction>,
    pub multipliers: Vec<Multiplier>,
    /// A state, then the two parameters.
    pub place: Vec<f64>,
    /// Infinite for a connection of saddles.
    pub period: f64,
    /// Whether the state lies in the box.
    pub is_inside: bool,
    pub tests: Vec<Test>,
}

impl Node {
    pub fn turn_tests(cycle: &Cycle) -> Vec<Test> {
        /// A tangent comes from differences.
        const NOISE: f64 = 10.0 * PROBE;
        let units = [cycle.units.parameter, cycle.units.others[0]];
        (0..TURNS).map(|k| Test { value: cycle.tangent.parameters()[k] / units[k], noise: NOISE }).collect()
    }

    /// How fast the parameters change along the curve.
    pub fn speed(&self) -> f64 {
        libm::hypot(self.tests[0].value, self.tests[1].value)
    }

    pub fn reversed(mut self) -> Self {
        self.cycle.tangent = self.cycle.tangent.times(-1.0);
        self.tests[..TURNS].iter_mut().for_each(|test| test.value = -test.value);
        self
    }

    fn refined(&self) -> Self {
        let across = self
            .across
            .as_ref()
            .map(|own| if self.cycle.orbit.clock == Clock::Steps { own.clone() } else { own.refined() });
        Self { cycle: self.cycle.refined(), across, ..self.clone() }
    }
}

/// What the zero of a test is.
pub(super) enum Event {
    Nothing,
    Turn,
    Point(Kind),
    /// The curve goes no further.
    Last(Kind),
    Degenerate,
}

/// A defining system, with its test functions.
pub(super) trait Track {
    fn solver(&mut self) -> &mut Solver;

    /// The node in the plane through `guess` that is normal to `normal`. `like` is a node nearby on the same mesh.
    fn correct(&mut self, guess: &Orbit, normal: &Direction, like: &Node) -> Option<Node>;

    /// The same node on a mesh that suits it.
    fn adapt(&mut self, node: &Node) -> Option<Node>;

    fn explain(&mut self, test: usize, ends: [&Node; 2], node: &Node) -> Event;

    /// Of the cycles or tori that are born at a node, if that is known.
    fn is_supercritical(&self, _: &Node) -> Option<bool> {
        None
    }

    /// The kinds of point at which its orbits shrink to an equilibrium.
    fn origins(&self) -> &'static [Kind];
}

/// A point of a curve, as it is kept.
#[derive(Clone)]
pub(super) struct Station {
    pub place: Vec<f64>,
    pub period: f64,
    pub is_supercritical: Option<bool>,
    pub point: Option<Kind>,
    pub turn: Option<Vec<Number>>,
}

impl Station {
    pub fn at(place: Vec<f64>, period: f64) -> Self {
        Self { place, period, is_supercritical: None, point: None, turn: None }
    }
}

/// A curve from its start in one direction.
pub(super) struct Half {
    pub stations: Vec<Station>,
    /// With the node at each.
    pub points: Vec<(Point, Node)>,
    pub end: End,
}

pub(super) struct Walk<'a> {
    pub track: &'a mut dyn Track,
    pub survey: &'a Survey,
    /// The special points that a curve may end at.
    pub known: &'a [Point],
    /// The places at which curves of the same kind ran out of work.
    pub loose: &'a [Station],
    pub budget: &'a mut Budget,
}

impl Path for Walk<'_> {
    type Node = Node;
    const MOST_HALVINGS: u32 = 0;

    fn between(&mut self, a: &Node, b: &Node, share: f64) -> Option<Node> {
        let (guess, chord) = a.cycle.towards(&b.cycle, share);
        self.track.correct(&guess, &chord, if share < 0.5 { a } else { b })
    }

    fn tests(node: &Node) -> &[Test] {
        &node.tests
    }

    fn is_coarse(&mut self, _: &Node, _: &Node, _: &Node) -> bool {
        false
    }
}

impl Walk<'_> {
    fn station(&self, node: &Node) -> Station {
        Station {
            is_supercritical: self.track.is_supercritical(node),
            ..Station::at(node.place.clone(), node.period)
        }
    }

    pub fn follow(&mut self, start: Node) -> Half {
        let mut half = Half {
            stations: vec![self.station(&start)],
            points: Vec::new(),
            end: End::Like(diagram::End::WorkLimit),
        };
        let (mut from, mut length, mut shortest) = (start.clone(), FIRST_STEP, start.cycle.orbit.period());
        for step in 0..self.survey.effort.more(MOST_STEPS) {
            self.budget.spend(self.track.solver().take_work());
            if self.budget.is_spent() {
                break;
            }
            length = self.track.solver().safe_length(&from.cycle, length);
            let has_slowed = from.period.is_finite() && from.cycle.orbit.period() > 1.5 * shortest;
            let Some(([to, onward], growth)) = self.step(&from, length) else {
                length *= 0.4;
                if length < SHORTEST_STEP {
                    let is_long = has_slowed && from.cycle.orbit.slowing(&from.cycle.tangent) > 0.1;
                    half.end = self.at_an_origin(&from, &mut half, true).unwrap_or(End::Like(if is_long {
                        diagram::End::PeriodLimit
                    } else {
                        diagram::End::Stalled
                    }));
                    break;
                }
                continue;
            };
            let is_closed = step > 4 && self.passes(&from, &to, &start);
            let end = self.add(&from, &to, is_closed.then_some(&start), &mut half);
            if let Some(end) = end.or_else(|| self.ending(&from, &to, has_slowed, &mut half)) {
                half.end = end;
                break;
            }
            length = (length * growth).min(LONGEST_STEP).min(room_before_a_zero(&from, &to, length));
            (shortest, from) = (shortest.min(to.cycle.orbit.period()), onward);
        }
        half
    }

    /// The next node, the same on its own mesh, and the factor for the step after it.
    fn step(&mut self, from: &Node, length: f64) -> Option<([Node; 2], f64)> {
        let Cycle { orbit, tangent, units } = &from.cycle;
        let guess = orbit.moved(length, tangent);
        let to = self.track.correct(&guess, tangent, from)?;
        let cosine = to.cycle.tangent.product(tangent, units) / to.cycle.tangent.length(units);
        let is_cheap = orbit.is_planar() || orbit.clock == Clock::Steps;
        let deviation = self.survey.apart(&guess.parameters(), &to.place) / MOST_DEVIATION
            * if is_cheap { FINER } else { 1.0 };
        let is_near = cosine > 0.9 && to.cycle.orbit.since(&guess).length(units) < 0.3 * length;
        (deviation < 1.0 && (is_near || (length < 1e-4 && cosine > 0.5))).then_some(())?;
        let onward = self.track.adapt(&to)?;
        let growth =
            (0.2 / (2.0 - 2.0 * cosine).max(0.0).sqrt()).min((0.6 / deviation).sqrt()).clamp(0.6, 1.8);
        Some(([to, onward], growth))
    }

    /// Whether the step passes the curve's start again, in the same direction.
    fn passes(&self, from: &Node, to: &Node, start: &Node) -> bool {
        let [a, b, own] = [from, to, start].map(|node| self.survey.in_unit(&node.place));
        let heading = (0..TURNS).map(|k| start.tests[k].value * (b[k] - a[k])).sum::<f64>();
        let share = (0..2).map(|k| (own[k] - a[k]) * (b[k] - a[k])).sum::<f64>()
            / (0..2).map(|k| (b[k] - a[k]) * (b[k] - a[k])).sum::<f64>();
        let [first, last, wanted] = [from, to, start].map(|node| libm::log(node.period.min(f64::MAX)));
        heading > 0.0
            && (0.0..=1.0).contains(&share)
            && distance_to_segment(own, a, b)
                < (0.1 * self.survey.apart(&from.place, &to.place)).min(MOST_DEVIATION)
            && (wanted - first - share * (last - first)).abs() < 0.2 * (last - first).abs() + 1e-3
    }

    /// Adds the stations of a step with its special points, and says if the curve ends within it.
    fn add(&mut self, from: &Node, to: &Node, closing: Option<&Node>, half: &mut Half) -> Option<End> {
        let (pair, bounds) = ([from.clone(), to.clone()], parameters_of(&self.survey.bounds()));
        let is_in_range = |node: &Node| {
            (0..2).all(|k| (bounds[k][0]..=bounds[k][1]).contains(&parameters_of(&node.place)[k]))
        };
        let mut crossings: Vec<_> = scan::sign_changes::<Self>(&pair)
            .into_iter()
            .map(|(_, test)| (test, scan::locate(self, from, to, test, 1e-7)))
            .collect();
        crossings.sort_by(|a, b| a.1.share.total_cmp(&b.1.share));
        for (test, crossing) in
            crossings.into_iter().filter(|(_, own)| is_in_range(&own.node) && own.node.is_inside)
        {
            let node = &crossing.node;
            let station = Station::at(node.place.clone(), node.period);
            let [first, last, own] = [from, to, node].map(|node| node.tests[test]);
            // A coefficient also changes sign through a pole.
            let is_zero = own.value.abs() <= 1e-3 * (first.value - last.value).abs() + own.noise;
            match if is_zero { self.track.explain(test, [from, to], node) } else { Event::Nothing } {
                Event::Nothing => {}
                Event::Turn => half
                    .stations
                    .push(Station { turn: Some(self.refine(test, [from, to], node).0), ..station }),
                Event::Degenerate => {
                    half.stations.push(station);
                    return Some(End::Degenerate);
                }
                event @ (Event::Point(kind) | Event::Last(kind)) => {
                    let (place, period) = self.refine(test, [from, to], node);
                    let coefficients = period.map(|own| ("period", own)).into_iter().collect();
                    half.points.push((Point { coefficients, ..Point::new(kind, place) }, node.clone()));
                    half.stations.push(Station { point: Some(kind), ..station });
                    if matches!(event, Event::Last(_)) {
                        return Some(End::At(kind));
                    }
                }
            }
        }
        if !is_in_range(to) {
            let last = self.on_the_edge(from, to);
            half.stations.extend(last.map(|node| self.station(&node)));
            return Some(End::Like(diagram::End::Range));
        }
        if !to.is_inside {
            // The last node inside, by halving.
            let (mut last, mut shares) = (from.clone(), [0.0_f64, 1.0]);
            for _ in 0..12 {
                let middle = shares[0].midpoint(shares[1]);
                match self.between(from, to, middle).filter(|node| node.is_inside) {
                    Some(node) => (last, shares[0]) = (node, middle),
                    None => shares[1] = middle,
                }
            }
            half.stations.push(self.station(&last));
            return Some(End::Like(diagram::End::Box));
        }
        half.stations.push(self.station(closing.unwrap_or(to)));
        closing.map(|_| End::Like(diagram::End::Closed))
    }

    /// Where a step leaves the ranges.
    fn on_the_edge(&mut self, from: &Node, to: &Node) -> Option<Node> {
        let (bounds, [a, b]) =
            (parameters_of(&self.survey.bounds()), [from, to].map(|node| parameters_of(&node.place)));
        let exit = |k: usize| {
            let face = b[k].clamp(bounds[k][0], bounds[k][1]);
            (face != b[k]).then(|| ((face - a[k]) / (b[k] - a[k]), k, face))
        };
        let (share, k, face) =
            (0..2).filter_map(exit).min_by(|first, second| first.0.total_cmp(&second.0))?;
        let mut guess = from.cycle.towards(&to.cycle, share).0;
        *(if k == 0 { &mut guess.parameter } else { &mut guess.others[0] }) = face;
        let normal = guess.plane_direction([0, 1].map(|own| if own == k { b[k] - a[k] } else { 0.0 }));
        let mut node = self.track.correct(&guess, &normal, from)?;
        let count = node.place.len();
        node.place[count - 2 + k] = face;
        Some(node)
    }

    /// The place and the period at a test's zero, solved for again on a finer mesh, which also gives their errors.
    fn refine(&mut self, test: usize, [a, b]: [&Node; 2], coarse: &Node) -> (Vec<Number>, Option<Number>) {
        let length = a.cycle.progress_to(&b.cycle.orbit);
        let (slope, start) = ((b.tests[test].value - a.tests[test].value) / length, coarse.refined());
        let tolerance =
            (coarse.tests[test].noise / slope.abs() * if test < TURNS { 0.1 } else { 1e-3 }).max(1e-10);
        let mut first = None;
        let found = scalar::secant(slope, [tolerance, 1e-2 * length, LONGEST_STEP], |offset| {
            let Cycle { orbit, tangent, .. } = &start.cycle;
            let node = self.track.correct(&orbit.moved(offset, tangent), tangent, &start)?;
            first.get_or_insert_with(|| (node.clone(), (node.tests[test].value / slope).abs()));
            Some((node.tests[test].value, node))
        });
        let (fine, left_over) = found.or(first).unwrap_or((coarse.clone(), length));
        // How far the zero may lie along the curve. The noise of a coefficient is set high, to keep false points out.
        let noise = fine.tests[test].noise * if test < TURNS { 1.0 } else { 1e-2 };
        let drift = (2.0 * left_over + noise / slope.abs()).min(length);
        let number = |[before, after, rough, value]: [f64; 4], pace: Option<f64>, unit: f64| {
            let pace = pace.unwrap_or(3.0 * (after - before).abs() / length + 0.1 * unit);
            Number::estimate(
                value,
                2.0 * (value - rough).abs() + drift * (pace + drift * 10.0 * unit) + 1e-10 * unit,
            )
        };
        let (nodes, n, bounds) = ([a, b, coarse, &fine], fine.place.len() - 2, self.survey.bounds());
        let coordinate = |i: usize| {
            let pace = i.checked_sub(n).map(|k| fine.cycle.tangent.parameters()[k].abs());
            number(nodes.map(|node| node.place[i]), pace, bounds[i][1] - bounds[i][0])
        };
        let period = match fine.cycle.orbit.clock {
            Clock::Steps => Some(Number::exact(crate::expr::rational::integer(fine.period as i64))),
            _ => fine.period.is_finite().then(|| number(nodes.map(|node| node.period), None, fine.period)),
        };
        ((0..n + 2).map(coordinate).collect(), period)
    }

    /// The ends that the orbits themselves show.
    fn ending(&mut self, from: &Node, to: &Node, has_slowed: bool, half: &mut Half) -> Option<End> {
        /// A doubled cycle ends this close to its parent, and a curve that crawls this slowly has reached its limit.
        const NEAR_ITS_PARENT: f64 = 4e-3;
        const CRAWL: f64 = 1e-4;
        let Cycle { orbit, tangent, units } = &to.cycle;
        let asymmetry = |node: &Node| node.cycle.orbit.asymmetry(&node.cycle.units.variables);
        if to.period.is_finite() && !orbit.is_planar() && asymmetry(to) < asymmetry(from).min(NEAR_ITS_PARENT)
        {
            // In a narrow window, a doubled cycle stays near its parent all along.
            let fall = (asymmetry(to) - orbit.moved(PROBE, tangent).asymmetry(&units.variables)) / PROBE;
            let reach = (0.5 * to.speed() * asymmetry(to) / fall + 1e-7).min(1e-3);
            let is_parent = |point: &&Point| {
                point
                    .coefficient("period")
                    .is_some_and(|own| (2.0 * own.value / to.period - 1.0).abs() < 0.01)
            };
            let is_steep = asymmetry(to) < 0.1 * fall;
            let joined =
                is_steep.then(|| self.join(self.known.iter().filter(is_parent), to, reach, half)).flatten();
            if joined.is_some() || (is_steep && asymmetry(to) < 0.01 * NEAR_ITS_PARENT) {
                return joined.or(Some(End::Degenerate));
            }
        }
        let [a, b] = [from, to].map(|node| self.survey.in_unit(&node.place));
        let is_met = |loose: &&Station| {
            (0.995 * from.period.min(to.period)..=1.005 * from.period.max(to.period)).contains(&loose.period)
                && distance_to_segment(self.survey.in_unit(&loose.place), a, b) < 0.5 * MOST_DEVIATION
        };
        if let Some(loose) = self.loose.iter().find(is_met) {
            *half.stations.last_mut()? = loose.clone();
            return Some(End::Joined);
        }
        if has_slowed && orbit.slowing(tangent) * CRAWL > to.speed() {
            return Some(End::Like(diagram::End::At(diagram::Kind::Homoclinic)));
        }
        let chart = &self.track.solver().chart;
        let sinks = |i: usize| chart.is_logarithmic(i) && tangent.values[i] / units.variables[i] < -0.999;
        if to.speed() < 0.01 * CRAWL && (0..orbit.dimension).any(sinks) {
            return Some(End::Like(diagram::End::Vanishes));
        }
        self.at_an_origin(to, half, false)
    }

    /// Where the orbit shrinks to an equilibrium. A curve that `is_stuck` need not come as close.
    fn at_an_origin(&mut self, node: &Node, half: &mut Half, is_stuck: bool) -> Option<End> {
        /// Amplitudes in the solver's floors: one that is small, and one that is nothing.
        const SMALL: f64 = 3.0;
        const NOTHING: f64 = 1e-2;
        let (Cycle { orbit, tangent, .. }, solver) = (&node.cycle, self.track.solver());
        let [now, ahead] = [orbit, &orbit.moved(PROBE, tangent)].map(|own| solver.amplitude(own));
        (orbit.clock == Clock::Free && ahead < now && now < SMALL * if is_stuck { 10.0 } else { 1.0 })
            .then_some(())?;
        // The parameters are about quadratic in the amplitude, so they have less than this to go, in units of the sides.
        let reach = 0.25 * node.speed() * PROBE * now / (now - ahead);
        let origins = self.track.origins();
        let found = self.join(
            self.known.iter().filter(|point| origins.contains(&point.kind)),
            node,
            (2.0 * reach + 1e-7).min(1e-3),
            half,
        );
        found.or((now < NOTHING).then_some(End::Like(diagram::End::Vanishes)))
    }

    /// Ends the curve at the nearest of these points, if it lies within `reach`.
    fn join<'p>(
        &self,
        points: impl Iterator<Item = &'p Point>,
        node: &Node,
        reach: f64,
        half: &mut Half,
    ) -> Option<End> {
        let distance = |point: &Point| self.survey.apart(&point.values(), &node.place);
        let point = points
            .filter(|point| distance(point) <= reach)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        half.stations.push(Station { point: Some(point.kind), ..Station::at(point.values(), node.period) });
        Some(End::At(point.kind))
    }
}

/// The longest step that cannot pass two zeros of a test that is falling towards zero.
fn room_before_a_zero(from: &Node, to: &Node, length: f64) -> f64 {
    let room = |(before, now): (&Test, &Test)| {
        let is_falling =
            before.sign().is_some() && before.sign() == now.sign() && now.value.abs() < before.value.abs();
        is_falling.then(|| length * (1.5 * now.value / (before.value - now.value)).max(0.5))
    };
    from.tests.iter().zip(&to.tests).skip(TURNS).filter_map(room).fold(f64::INFINITY, f64::min)
}
