//! Eigenvalues that cross the imaginary axis together, in opposite directions.
//!
//! The sorted real parts then only touch zero, or show one crossing for two. So a step in which eigenvalues swap sides is halved
//! until they cross apart. If they cross at the same point, each is matched with its own across the tiny gap that is left.

use super::{Family, Hopf, Kind, Point};
use crate::dynamics::normal_forms::Forms;
use crate::numerics::Number;
use crate::numerics::continuation::{Branch, Metric, Node};
use crate::numerics::eigen::Eigenvalue;

/// In the metric's units.
const GAP: f64 = 1e-6;

/// The eigenvalues that cross the axis, each with the share of the way at which it does. Each is matched with the nearest.
fn crossings(before: &[Eigenvalue], after: &[Eigenvalue]) -> Vec<(f64, Eigenvalue)> {
    let crossing = |own: &Eigenvalue| {
        let distance = |other: &Eigenvalue| {
            libm::hypot(own.re.middle() - other.re.middle(), own.im.middle() - other.im.middle())
        };
        let next = after.iter().min_by(|x, y| distance(x).total_cmp(&distance(y)))?;
        let crosses = (own.re.low > 0.0 && next.re.high < 0.0) || (own.re.high < 0.0 && next.re.low > 0.0);
        (crosses && own.im.high >= 0.0)
            .then(|| (own.re.middle() / (own.re.middle() - next.re.middle()), *own))
    };
    before.iter().filter_map(crossing).collect()
}

/// Whether eigenvalues cross in both directions between these nodes, so that the step must be halved.
pub(super) fn may_swap(
    nodes: [&Node; 3],
    mut eigenvalues: impl FnMut(&[f64]) -> Option<Vec<Eigenvalue>>,
) -> bool {
    let is_near_zero = |k: usize| {
        let [a, middle, b] = nodes.map(|node| node.tests[k].value);
        a.abs().min(b.abs()) < 4.0 * ((middle - a).abs() + (b - middle).abs())
    };
    let unstable = nodes[0].tests.iter().filter(|test| test.value > 0.0).count();
    if !(1..nodes[0].tests.len()).contains(&unstable)
        || !is_near_zero(unstable - 1)
        || !is_near_zero(unstable)
    {
        return false;
    }
    let Some((before, after)) = eigenvalues(&nodes[0].spot.u).zip(eigenvalues(&nodes[2].spot.u)) else {
        return false;
    };
    let found = crossings(&before, &after);
    [true, false].into_iter().all(|leaves| found.iter().any(|(_, own)| (own.re.middle() > 0.0) == leaves))
}

/// The points that lie in the tiny gaps of a branch of a flow's equilibria. Most are known already.
pub(super) fn in_gaps(
    family: &Family,
    metric: &Metric,
    branch: &Branch,
    mut eigenvalues: impl FnMut(&[f64]) -> Option<Vec<Eigenvalue>>,
) -> Vec<Point> {
    let n = family.system.variables.len();
    let is_clear = |node: &&Node| !node.is_special && node.tests.iter().all(|test| test.sign().is_some());
    let nodes: Vec<_> = branch.nodes.iter().filter(is_clear).map(|node| &node.spot).collect();
    let mut found = Vec::new();
    for [a, b] in nodes.array_windows().filter(|[a, b]| n > 2 && metric.distance(&a.u, &b.u) < GAP) {
        let Some((before, after)) = eigenvalues(&a.u).zip(eigenvalues(&b.u)) else { continue };
        let crossings = crossings(&before, &after);
        for &(share, own) in crossings
            .iter()
            .filter(|_| crossings.len() > 1 && crossings.iter().any(|(_, own)| !own.is_real()))
        {
            let between =
                |i: usize| Number::estimate(a.u[i] + share * (b.u[i] - a.u[i]), (b.u[i] - a.u[i]).abs());
            let turns = (a.tangent[n] < 0.0) != (b.tangent[n] < 0.0);
            let mut point = Point::new(
                if turns { Kind::Fold } else { Kind::BranchPoint },
                between(n),
                (0..n).map(between).collect(),
            );
            if !own.is_real() {
                let mut forms = Forms::new(&family.system, &family.unknowns(), 3);
                (point.kind, point.hopf) =
                    (Kind::Hopf, Hopf::at(&mut forms, &point.place(), own.im.middle()));
            }
            found.push(point);
        }
    }
    found
}
