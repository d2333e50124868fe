//! Curves of homoclinic and heteroclinic orbits.

use super::Kind;
use super::track::{Event, Node, TURNS, Track};
use crate::dynamics::cycles::{Connector, Cycle, Direction, Orbit, Solver};
use crate::numerics::continuation::scan::Test;

pub(super) struct Connections {
    pub connector: Connector,
    /// Of the variables.
    pub bounds: Vec<[f64; 2]>,
}

impl Connections {
    /// Its tests are the real parts of the saddles' leading eigenvalues.
    pub fn node(&mut self, cycle: Cycle) -> Option<Node> {
        let (leading, mut tests) = (self.connector.leading(&cycle)?, Node::turn_tests(&cycle));
        let saddles = [0, 1].map(|side| self.connector.saddle(&cycle.orbit, side));
        for [unstable, stable] in leading.into_iter().take(if saddles[0] == saddles[1] { 1 } else { 2 }) {
            tests.extend(
                [unstable.re, stable.re]
                    .map(|value| Test { value, noise: 1e-11 * (unstable.re - stable.re) }),
            );
        }
        let chart = &self.connector.solver.chart;
        let is_within = |(i, (x, [low, high])): (usize, (&f64, &[f64; 2]))| {
            // In a logarithm, a saddle would take for ever to reach its face.
            let slack = 1e-8 * (high - low);
            (low - slack..=high + slack).contains(x) && !(chart.is_logarithmic(i) && x.abs() < slack)
        };
        let is_inside =
            saddles.iter().all(|saddle| saddle.iter().zip(&self.bounds).enumerate().all(is_within));
        let place = [&saddles[0][..], &cycle.orbit.parameters()].concat();
        Some(Node {
            cycle,
            across: None,
            multipliers: Vec::new(),
            place,
            period: f64::INFINITY,
            is_inside,
            tests,
        })
    }
}

impl Track for Connections {
    fn solver(&mut self) -> &mut Solver {
        &mut self.connector.solver
    }

    fn correct(&mut self, guess: &Orbit, normal: &Direction, _: &Node) -> Option<Node> {
        let cycle = self.connector.correct(guess, normal)?;
        self.node(cycle)
    }

    fn adapt(&mut self, node: &Node) -> Option<Node> {
        let Some(cycle) = self.connector.adapt(&node.cycle)? else { return Some(node.clone()) };
        Some(Node { tests: node.tests.clone(), ..self.node(cycle)? })
    }

    fn explain(&mut self, test: usize, _: [&Node; 2], node: &Node) -> Event {
        let Some(index) = test.checked_sub(TURNS) else { return Event::Turn };
        let leading = self.connector.leading(&node.cycle).map(|all| all[index / 2][index % 2]);
        let saddle = self.connector.saddle(&node.cycle.orbit, index / 2);
        // A saddle in a coordinate plane loses an eigenvalue to a branch point.
        let is_absent = |(x, [low, high]): (&f64, &[f64; 2])| x.abs() < 1e-7 * (high - low);
        let moves = (1..node.cycle.tangent.others.len())
            .any(|k| (node.cycle.tangent.others[k] / node.cycle.units.others[k]).abs() > 1e-6);
        let may_be_a_fold =
            moves && (node.tests.len() == TURNS + 2 || !saddle.iter().zip(&self.bounds).any(is_absent));
        if leading.is_some_and(|own| own.im == 0.0) && may_be_a_fold {
            Event::Last(Kind::SaddleNodeLoop)
        } else {
            Event::Degenerate
        }
    }

    fn origins(&self) -> &'static [Kind] {
        &[Kind::BogdanovTakens, Kind::ZeroHopf]
    }
}
