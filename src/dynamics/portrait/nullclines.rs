//! The curves on which one variable's rate vanishes, by continuation, which never joins across a pole.

use super::orbits::Line;
use crate::expr::{Expr, Symbol, Tape, rational};
use crate::numerics::continuation::scan::{Crossing, Test};
use crate::numerics::continuation::{Atlas, Branch, End, Finding, Implicit, Monitor, Node, Space, Spot};
use crate::numerics::polyline::Window;
use crate::numerics::{Number, Numbers, Scale};

/// Admits the points at which the whole rate, and not just one factor of it, is defined.
struct Domain(Tape<f64>);

impl Monitor for Domain {
    type Event = ();

    fn tests(&mut self, spot: &Spot) -> Option<Vec<Test>> {
        self.0.run(&spot.u)[0].is_finite().then(Vec::new)
    }

    fn explain(&mut self, _: &mut Implicit, _: [&Node; 2], _: usize, _: &Crossing<Node>) -> Finding<()> {
        Finding::Nothing
    }
}

/// The curves on which a function of two `unknowns` vanishes, in the coordinates of these scales, and whether some may be missing.
pub(crate) fn zero_set(
    unknowns: &[Symbol],
    numbers: &Numbers,
    function: Expr,
    scales: [Scale; 2],
    window: Window,
) -> (Vec<Line>, bool) {
    let ranges = &window
        .0
        .map(|ends| ends.map(|end| Number::exact(rational::shortest_decimal(end).unwrap_or_default())));
    let value = |x| unknowns.iter().position(|&own| own == x).map(|i| scales[i].value_of(x.expr()));
    let equations = &[if scales == [Scale::Linear; 2] { function } else { function.substitute(value) }];
    let space = Space { equations, unknowns, numbers, ranges };
    let seeds = space.seeds();
    let atlas =
        Atlas::trace(space, &seeds, space.metric(&seeds), &mut Domain(numbers.tape(equations, unknowns)));
    let is_incomplete = seeds.slices_incomplete
        || atlas.is_cut_short
        || atlas.branches.iter().any(|branch| branch.ends.contains(&End::WorkLimit));
    let line = |branch: &Branch| branch.nodes.iter().map(|node| [node.spot.u[0], node.spot.u[1]]).collect();
    (atlas.branches.iter().map(line).collect(), is_incomplete)
}
