//! Eigenvalues that cross the imaginary axis together, in opposite directions.
//!
//! The sorted real parts then only touch zero, or show one crossing for two. The steps are halved to almost nothing at such a
//! kink, so there each eigenvalue can be matched with its own across the gap.

use super::{Family, Hopf, Kind, Point};
use crate::dynamics::normal_forms::Forms;
use crate::numerics::Number;
use crate::numerics::continuation::{Branch, Metric, Node};
use crate::numerics::eigen::Eigenvalue;

/// In the metric's units.
const GAP: f64 = 1e-6;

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
        let crossing = |own: &Eigenvalue| {
            let distance = |other: &Eigenvalue| {
                libm::hypot(own.re.middle() - other.re.middle(), own.im.middle() - other.im.middle())
            };
            let next = after.iter().min_by(|x, y| distance(x).total_cmp(&distance(y)))?;
            let is_smooth = own.is_real() || distance(next) < 1e-3 * own.im.middle();
            (own.re.middle() * next.re.middle() < 0.0 && is_smooth)
                .then(|| (own.re.middle() / (own.re.middle() - next.re.middle()), *own))
        };
        let crossings: Vec<_> = before.iter().filter_map(crossing).collect();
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
