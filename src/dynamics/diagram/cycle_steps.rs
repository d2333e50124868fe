//! Following one branch of cycles in one direction, to its end.

use super::cycle_branches::{Offshoot, Traced, Tracer};
use super::cycle_ends::Ending;
use super::cycle_junctions::{Crossing, lies_between};
use super::cycle_path::{CyclePath, Node, TURN, is_smooth};
use super::cycle_points::Finding;
use super::{End, Kind, Point};
use crate::dynamics::cycles::Direction;
use crate::numerics::continuation::scan;

/// In the units of the solver.
const FIRST_STEP: f64 = 0.02;
const LONGEST_STEP: f64 = 0.25;
const SHORTEST_STEP: f64 = 1e-7;
/// The most that one step changes the parameter, as a share of its range.
const WIDEST_STEP: f64 = 0.07;
/// Steps that must be shorter than this, beside a multiplier near 1, may be caught at a junction.
const CAUTIOUS_STEP: f64 = 4e-3;
const MOST_STEPS: usize = 1500;
/// The asymmetry below which a special point belongs to a cycle of half the period.
const SAME_HALVES: f64 = 2e-4;
/// Steps from one check of the mesh to the next.
const MESH_CHECKS: usize = 16;

/// A new node, with what was found at it.
struct Placed {
    node: Node,
    point: Option<Point>,
    /// At a junction: the tangent of the other branch.
    other: Option<Direction>,
}

impl From<Node> for Placed {
    fn from(node: Node) -> Self {
        Self { node, point: None, other: None }
    }
}

/// The factor for the next step, from the cosine of the turn in the last.
fn growth(cosine: f64) -> f64 {
    match cosine {
        0.99.. => 1.6,
        0.96.. => 1.1,
        _ => 0.8,
    }
}

impl Tracer<'_> {
    /// Adds nodes at the end of the branch. One that starts at a Hopf point or a doubling ends at a bifurcation, so only
    /// the others `may_close`.
    pub(super) fn follow(&mut self, branch: &mut Traced, may_close: bool) -> Ending {
        let (mut length, mut has_looked) = (FIRST_STEP, false);
        let [low, high] = self.family.parameter_range();
        for step in 0..self.family.effort.more(MOST_STEPS) {
            self.budget.spend(branch.path.take_work());
            if self.budget.is_spent() {
                break;
            }
            let (path, from) = (&mut branch.path, branch.nodes[branch.nodes.len() - 1].clone());
            // The parameter's unit grows with the stretch that the branch has covered.
            let covered = (from.parameter() - branch.nodes[0].parameter()).abs();
            path.solver.parameter_unit = path.solver.parameter_unit.max(covered.min(0.25 * (high - low)));
            path.balance(&from);
            let most = WIDEST_STEP * (high - low) / from.departure().tangent.parameter.abs();
            length = path.solver.safe_length(from.departure(), length.min(most));
            if step % MESH_CHECKS == 0 && !from.cycle.orbit.is_planar() {
                path.solver.check_mesh(from.departure());
            }
            let mut taken = self.advance(path, &from, length);
            if taken.is_none() && length < CAUTIOUS_STEP && !has_looked {
                has_looked = true;
                taken = self.escape(path, &from).map(|placed| (placed, 1.0));
            }
            let Some((fresh, cosine)) = taken else {
                length *= 0.4;
                if length < SHORTEST_STEP {
                    return End::Stalled.into();
                }
                continue;
            };
            for placed in fresh {
                if let Some(ending) = self.append(branch, placed, may_close && step > 3) {
                    return ending;
                }
            }
            if let Some(ending) = self.ends.check(&mut branch.path, &branch.nodes, &self.diagram.points) {
                return ending;
            }
            length = (length * growth(cosine)).min(LONGEST_STEP);
            has_looked &= length < FIRST_STEP;
        }
        End::WorkLimit.into()
    }

    /// One step, which ends early at a junction, and the cosine of its turn.
    fn advance(&mut self, path: &mut CyclePath, from: &Node, length: f64) -> Option<(Vec<Placed>, f64)> {
        let (to, cosine) = path.step(from.departure(), length)?;
        // A doubled cycle must not land on its parent run twice.
        (from.cycle.orbit.is_planar() || to.asymmetry() >= 0.1 * from.asymmetry()).then_some(())?;
        // Halving a step would lead straight into its junction.
        let is_whole = lies_between(from, &to);
        let mut nodes =
            if is_whole { vec![from.clone(), to] } else { scan::subdivide(path, from.clone(), to)? };
        if let Some(index) = nodes.array_windows().position(|[a, b]| lies_between(a, b)) {
            match path.junction_between(&nodes[index], &nodes[index + 1]) {
                Some(crossing) => {
                    nodes.truncate(index + 1);
                    return Some((self.through(path, nodes, crossing)?, 1.0));
                }
                // The step may have jumped to a branch that passes close by.
                None if length > 0.1 * CAUTIOUS_STEP => return None,
                None => {}
            }
        }
        // At a corner of the equations, a branch has a kink of its own.
        let may_be_kinked = from.cycle.orbit.is_planar() || length < 1e-5;
        (may_be_kinked || is_smooth(&nodes)).then(|| (self.with_points(path, nodes), cosine))
    }

    /// Passes a junction that lies right ahead.
    fn escape(&mut self, path: &mut CyclePath, from: &Node) -> Option<Vec<Placed>> {
        let cycle = from.departure();
        (!cycle.orbit.is_planar() && from.is_nearly_singular(0.05)).then_some(())?;
        let crossing = path.junction_near(cycle, 5.0 * CAUTIOUS_STEP)?;
        let progress = |node: &Node| cycle.progress_to(&node.cycle.orbit);
        (progress(&crossing.nodes[2]) > 0.5 * (progress(&crossing.nodes[2]) - progress(&crossing.nodes[1])))
            .then(|| self.through(path, vec![from.clone()], crossing))?
    }

    /// These nodes but the first, then those up to just beyond a junction.
    fn through(
        &mut self,
        path: &mut CyclePath,
        mut nodes: Vec<Node>,
        crossing: Crossing,
    ) -> Option<Vec<Placed>> {
        let ([before, at, after], last) = (crossing.nodes, nodes[nodes.len() - 1].clone());
        if before.cycle.progress_to(&last.departure().orbit) < 0.0 {
            let approach = scan::subdivide(path, last, before)?;
            // An earlier junction needs a shorter step.
            approach.array_windows().all(|[a, b]| !lies_between(a, b)).then_some(())?;
            nodes.extend(approach.into_iter().skip(1));
        }
        is_smooth(&nodes).then_some(())?;
        let mut placed = self.with_points(path, nodes);
        placed.extend(crossing.fold.map(|fold| Placed { point: Some(fold), ..at.clone().into() }));
        placed.push(Placed { node: at, point: Some(crossing.point), other: Some(crossing.other) });
        placed.push(after.into());
        Some(placed)
    }

    /// The nodes of a step but the first, with the special points among them.
    fn with_points(&mut self, path: &mut CyclePath, nodes: Vec<Node>) -> Vec<Placed> {
        let (changes, mut placed) = (scan::sign_changes::<CyclePath>(&nodes), Vec::new());
        for (i, [a, b]) in nodes.array_windows().enumerate() {
            let mut found = Vec::new();
            for &(_, test) in changes.iter().filter(|(index, _)| *index == i) {
                match path.explain(a, b, test) {
                    Finding::Point(special) => {
                        found.push(Placed { point: Some(special.1), ..special.0.into() })
                    }
                    Finding::Nothing => {}
                    Finding::Unresolved => self.warn_between([a.parameter(), b.parameter()]),
                }
            }
            let progress = |own: &Placed| b.cycle.progress_to(&own.node.cycle.orbit);
            found.sort_by(|first, second| progress(first).total_cmp(&progress(second)));
            placed.extend(found.into_iter().chain([b.clone().into()]));
        }
        placed
    }

    /// Adds a node, unless the branch ends before it.
    fn append(
        &mut self,
        branch: &mut Traced,
        Placed { node, point, other }: Placed,
        may_close: bool,
    ) -> Option<Ending> {
        let (Traced { path, nodes, .. }, [low, high]) = (&mut *branch, self.family.parameter_range());
        let previous = &nodes[nodes.len() - 1];
        let slack = point.as_ref().map_or(1e-12 * (high - low), |point| point.parameter.error());
        if !(low - slack..=high + slack).contains(&node.parameter()) {
            nodes.extend(path.at_parameter(previous, &node, node.parameter().clamp(low, high)));
            return Some(End::Range.into());
        }
        if !node.cycle.orbit.is_planar() && !self.meets_box(&node.summary) {
            let is_at_a_junction = branch.points.last().is_some_and(|&(own, index)| {
                own + 1 == branch.nodes.len() && self.diagram.points[index].kind == Kind::CycleBranchPoint
            });
            return Some(if is_at_a_junction { End::At(Kind::CycleBranchPoint) } else { End::Box }.into());
        }
        if may_close && path.passes(previous, &node, &nodes[0]) {
            nodes.push(nodes[0].clone());
            return Some(End::Closed.into());
        }
        let Some(point) = point else {
            nodes.push(node);
            return None;
        };
        // Where a doubled cycle meets its parent, the branch turns and branches cross, but that is the parent's doubling.
        if matches!(point.kind, Kind::CycleFold | Kind::CycleBranchPoint)
            && !node.cycle.orbit.is_planar()
            && node.asymmetry() < SAME_HALVES
        {
            return Some(End::At(Kind::PeriodDoubling).into());
        }
        let (kind, index) = (point.kind, self.diagram.add_point(point, self.metric));
        // Near a saddle loop, different cycles and points can hardly be told apart.
        let previous = branch.nodes.iter().rfind(|own| !own.is_special);
        let previous = previous.filter(|own| own.tests.get(TURN).is_none_or(|test| test.value.abs() > 1e-3));
        // The same junction again, and not just after itself, closes the branch.
        let is_repeated = other.is_some()
            && branch.points.iter().any(|&(own, known)| known == index && own + 3 < branch.nodes.len());
        let is_anothers = other.is_none()
            && self.owner_of(index).is_some()
            && previous.is_some_and(|own| self.is_known(own));
        if branch.points.last().is_none_or(|&(_, last)| last != index) {
            branch.points.push((branch.nodes.len(), index));
        }
        branch.nodes.push(node.clone());
        if is_repeated || is_anothers {
            return Some(if is_repeated { End::Closed } else { End::At(kind) }.into());
        }
        if matches!(kind, Kind::PeriodDoubling | Kind::CycleBranchPoint) {
            let doublings = branch.doublings + usize::from(kind == Kind::PeriodDoubling);
            self.offshoots.push(Offshoot { point: index, path: branch.path.fresh(), node, other, doublings });
        }
        None
    }
}
