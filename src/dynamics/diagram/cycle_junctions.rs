//! Passing the points at which two branches of cycles cross, without leaving one's own.

use super::cycle_path::{AT_ONE, CyclePath, Node, TURN};
use super::{Kind, Point};
use crate::dynamics::cycles::{Clock, Cycle, Direction, Junction, Orbit, Unfolded};
use crate::numerics::Number;

/// The nearest nodes keep the first of these distances from a junction at which the branch is still straight, in the
/// orbit's units.
const CLEARANCES: [f64; 6] = [6e-3, 2e-3, 6e-4, 2e-4, 6e-5, 2e-5];
const CLEARANCE: f64 = CLEARANCES[0];
/// Within so many times their gap, the error of the mesh bends the branches.
const BENT: f64 = 4.0;
/// A slope of the parameter below this is none.
const STILL: f64 = 1e-5;

/// A junction, seen from one of its branches.
pub(super) struct Crossing {
    /// The nodes just before it, at it and just after it.
    pub nodes: [Node; 3],
    pub point: Point,
    /// The tangent of the other branch.
    pub other: Direction,
    /// A fold between the outer nodes.
    pub fold: Option<Point>,
}

/// The determinant of the continuation's own equations has the sign of this product of tests. It changes at a branch
/// point and not at a fold.
pub(super) fn lies_between(a: &Node, b: &Node) -> bool {
    let sign = |node: &Node| Some(node.tests[AT_ONE].sign()? == node.tests.get(TURN)?.sign()?);
    sign(a).zip(sign(b)).is_some_and(|(before, after)| before != after)
}

impl CyclePath {
    /// The junction between two nodes, if there is one.
    pub fn junction_between(&mut self, a: &Node, b: &Node) -> Option<Crossing> {
        // On the arm of a pitchfork the branch turns there, and otherwise a multiplier passes 1.
        let test = if a.tests[AT_ONE].sign() == b.tests[AT_ONE].sign() { TURN } else { AT_ONE };
        let share = a.tests[test].value / (a.tests[test].value - b.tests[test].value);
        let (guess, chord) = a.departure().towards(&b.cycle, share);
        let (from, length) = (a.departure(), chord.length(&b.cycle.units));
        let tangent =
            from.tangent.clone().times(1.0 - share).plus(share, &b.cycle.tangent).normalised(&from.units)?;
        let crossing = self
            .junction_near(&Cycle { orbit: guess, tangent, units: from.units.clone() }, length + CLEARANCE)?;
        let progress = crossing.nodes[1].cycle.orbit.since(&from.orbit).product(&chord, &from.units) / length;
        (-0.3 * CLEARANCE..length + CLEARANCE).contains(&progress).then_some(crossing)
    }

    /// The junction within `reach` of a cycle, on the branch of its tangent.
    pub fn junction_near(&mut self, guess: &Cycle, reach: f64) -> Option<Crossing> {
        let null = self.solver.null_direction(&guess.orbit, &guess.tangent)?;
        let unfolded = self.unfolded.get_or_insert_with(|| Unfolded::new(&self.solver, guess));
        unfolded.set_parameter_unit(self.solver.parameter_unit);
        let coarse = unfolded.locate(&guess.orbit, [&guess.tangent, &null], reach)?;
        let is_exact = guess.orbit.clock == Clock::Steps;
        let mut refined = |Junction { cycle, crossing, .. }: &Junction| {
            let across = crossing.clone().across(&cycle.tangent, &cycle.units)?;
            match is_exact {
                true => unfolded.locate(&cycle.orbit, [&cycle.tangent, &across], reach),
                false => unfolded.locate(
                    &cycle.orbit.refined(),
                    [&cycle.tangent.refined(), &across.refined()],
                    reach,
                ),
            }
        };
        (BENT * coarse.gap < CLEARANCE).then_some(())?;
        let fine = refined(&coarse)?;
        // A gap that a finer mesh leaves as it is belongs to the equations, whose branches then miss each other.
        (fine.gap < 1e-6 || fine.gap < 0.5 * coarse.gap).then_some(())?;

        let (cycle, unit) = (&coarse.cycle, self.solver.parameter_unit);
        // On the arm of a pitchfork the parameter stands still, but for the errors.
        let [rough, slope] = [cycle, &fine.cycle].map(|own| own.tangent.parameter / unit);
        let slope = Some(slope).filter(|slope| slope.abs() > 10.0 * (slope - rough).abs() + STILL);
        let nodes = self.around(cycle, BENT * coarse.gap, slope.is_some())?;
        let (value, summary) =
            (fine.cycle.orbit.parameter, self.solver.summary(&fine.cycle)?.against(&nodes[1].summary));
        let error = 2.0 * (value - cycle.orbit.parameter).abs() + 1e-11 * (value.abs() + unit);
        let point = Point::of_cycle(Kind::CycleBranchPoint, Number::estimate(value, error), summary);
        let fold = slope.and_then(|slope| fold_among(&nodes, slope, &point));
        Some(Crossing { nodes, point, other: coarse.crossing, fold })
    }

    /// The node at this distance from a junction, on the branch with this tangent.
    fn beside(&mut self, junction: &Orbit, tangent: &Direction, offset: f64) -> Option<Node> {
        let guess = junction.moved(offset, tangent);
        let cycle = self.solver.correct(&guess, tangent, 10)?;
        (cycle.orbit.since(&guess).length(&cycle.units) < 0.2 * offset.abs()).then(|| self.node(cycle))?
    }

    /// The nodes before, at and after a junction, on the branch of its tangent and at least this far apart. If the branch
    /// `moves` there, they are chosen so that no fold lies between them, where that can be done.
    pub fn around(&mut self, junction: &Cycle, least: f64, moves: bool) -> Option<[Node; 3]> {
        let (Cycle { orbit, tangent, .. }, mut narrowest) = (junction, None);
        let found = CLEARANCES.into_iter().filter(|&own| own > least).find_map(|own| {
            let pair = [self.beside(orbit, tangent, -own)?, self.beside(orbit, tangent, own)?];
            let turns = pair[0].tests[TURN].value * pair[1].tests[TURN].value < 0.0;
            if moves && turns { (narrowest = Some(pair), None).1 } else { Some(pair) }
        });
        let [before, after] = found.or(narrowest)?;
        Some([before, Node { is_special: true, ..self.node(junction.clone())? }, after])
    }
}

/// Where the branch turns beside a junction and not at it, from the parabola with its `slope` there.
fn fold_among([before, _, after]: &[Node; 3], slope: f64, junction: &Point) -> Option<Point> {
    let [first, last] = [before, after].map(|node| node.tests[TURN].value);
    let (outer, rise) =
        if (first < 0.0) == (slope < 0.0) { (after, last - slope) } else { (before, first - slope) };
    let share = -slope / rise;
    ((first < 0.0) != (last < 0.0) && share > 0.02).then_some(())?;
    let shift = (outer.parameter() - junction.parameter.value) * share * slope / (2.0 * slope + rise);
    let value =
        Number::estimate(junction.parameter.value + shift, 0.5 * shift.abs() + junction.parameter.error());
    Some(Point::of_cycle(Kind::CycleFold, value, junction.cycle.clone()?.against(&outer.summary)))
}
