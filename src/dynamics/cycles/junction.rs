//! Points at which two branches of periodic orbits cross.
//!
//! The equations are singular there, and the error of a mesh pulls the branches apart. So they are unfolded by a term
//! ε·w, and the point is the saddle of ε on the surface of solutions: Moore's system, which is regular. The branches
//! cross if ε vanishes there, and they leave along its level lines.

use super::{Clock, Cycle, Direction, Orbit, Solver};
use crate::expr::{Expr, Symbol};
use crate::numerics::Number;
use crate::numerics::scalar::spread;

/// For differences of the gradient, in the orbit's units.
const PROBE: f64 = 1e-4;
const MOST_NEWTON_STEPS: usize = 10;

pub(crate) struct Junction {
    /// Its tangent is that of the branch nearer to the direction of the guess.
    pub cycle: Cycle,
    /// The tangent of the other branch.
    pub crossing: Direction,
    /// How far apart the branches stay, in the orbit's units, if they are taken for hyperbolas.
    pub gap: f64,
}

/// A solver whose second parameter is ε.
#[derive(Clone)]
pub(crate) struct Unfolded(Solver);

impl Unfolded {
    /// The term is arbitrary, so that it breaks any symmetry, and as large as this cycle's own motion.
    pub fn new(solver: &Solver, cycle: &Cycle) -> Self {
        let (orbit, units, epsilon) = (&cycle.orbit, &cycle.units.variables, Symbol::new("#epsilon"));
        let (mut own, n) = (solver.clone(), orbit.dimension);
        let mut constant = |name: String, value: f64| {
            let symbol = Symbol::new(&name);
            own.system.numbers = own.system.numbers.with(&[symbol], &[Number::double(value)]);
            symbol.expr()
        };
        let pace = if orbit.clock == Clock::Steps { 1.0 } else { 1.0 / orbit.period() };
        let rate = |i: usize| {
            let (next, [low, high]) = ((i + 1) % n, orbit.range((i + 1) % n));
            let slope = pace * units[i] * (0.3 + spread(i, 1)) / units[next];
            let offset = pace * units[i] * (0.4 + spread(i, 2)) - slope * low.midpoint(high);
            let term: Expr = constant(format!("#offset{i}"), offset)
                + constant(format!("#slope{i}"), slope) * solver.system.variables[next].expr();
            solver.system.rates[i] + epsilon.expr() * term
        };
        let rates = (0..n).map(rate).collect();
        let mut own = own.with_rates(rates, vec![solver.parameters[0], epsilon]);
        (own.second_unit, own.last_step) = (1.0, 1e-9);
        Self(own)
    }

    pub fn take_work(&mut self) -> usize {
        self.0.take_work()
    }

    /// The solution near `guess` across both normals, its tangents, and the gradient of ε in them.
    fn at(&mut self, guess: &Orbit, normals: [&Direction; 2]) -> Option<(Orbit, Vec<Direction>, [f64; 2])> {
        let (orbit, _) = self.0.iterate(guess, &normals, 8, None)?;
        // Only tangents at the solution itself are accurate enough.
        let (orbit, tangents) = self.0.iterate(&orbit, &normals, 2, None)?;
        let gradient = [0, 1].map(|k| tangents[k].others[0]);
        Some((orbit, tangents, gradient))
    }

    /// The junction within `reach` of a guess, at which a branch runs along `tangent` and `null` is the other null direction.
    pub fn locate(
        &mut self,
        guess: &Orbit,
        [tangent, null]: [&Direction; 2],
        reach: f64,
    ) -> Option<Junction> {
        let lifted = |direction: &Direction| Direction { others: vec![0.0], ..direction.clone() };
        let (mut start, normals) = (guess.clone(), [lifted(tangent), lifted(null)]);
        let (normals, mut travelled, mut earlier) = (normals.each_ref(), [0.0; 2], f64::INFINITY);
        let (mut hessian, mut is_fresh) = ([[0.0; 2]; 2], false);
        start.others = vec![0.0];
        for _ in 0..MOST_NEWTON_STEPS {
            let (orbit, tangents, gradient) = self.at(&start, normals)?;
            for k in (0..2).filter(|_| !is_fresh) {
                let [behind, ahead] =
                    [-PROBE, PROBE].map(|offset| self.at(&orbit.moved(offset, &tangents[k]), normals));
                let (behind, ahead) = (behind?.2, ahead?.2);
                hessian[k] = [0, 1].map(|i| (ahead[i] - behind[i]) / (2.0 * PROBE));
            }
            let ([a, _], [_, c], b) = (hessian[0], hessian[1], hessian[0][1].midpoint(hessian[1][0]));
            let step = [c * gradient[0] - b * gradient[1], a * gradient[1] - b * gradient[0]]
                .map(|x| x / (b * b - a * c));
            let size = libm::hypot(step[0], step[1]);
            travelled = [0, 1].map(|k| travelled[k] + step[k]);
            (libm::hypot(travelled[0], travelled[1]) < reach).then_some(())?;
            start = orbit.moved(step[0], &tangents[0]).moved(step[1], &tangents[1]);
            if size < 1e-9 || (size < 1e-6 && size > 0.3 * earlier) {
                return self.junction(start, &tangents, [a, b, c]);
            }
            (is_fresh, earlier) = (size < 1e-2 * PROBE, size);
        }
        None
    }

    /// From the second derivatives of ε. None unless they make a saddle.
    fn junction(&self, mut orbit: Orbit, tangents: &[Direction], [a, b, c]: [f64; 3]) -> Option<Junction> {
        let root = Some(b * b - a * c).filter(|&square| square > 0.0)?.sqrt();
        let epsilon = orbit.others.pop()?;
        let (units, larger) = (self.0.units(&orbit), -b - root.copysign(b));
        let mut slopes =
            [[larger, a], [c, larger]].map(|[x, y]| [x, y].map(|own| own / libm::hypot(x, y).copysign(x)));
        slopes.sort_by(|first, second| second[0].total_cmp(&first[0]));
        let [tangent, crossing] = slopes.map(|[x, y]| {
            let direction = tangents[0].clone().times(x).plus(y, &tangents[1]);
            Direction { others: Vec::new(), ..direction }.normalised(&units)
        });
        let gap = (epsilon.abs() / root).sqrt();
        Some(Junction { cycle: Cycle { orbit, tangent: tangent?, units }, crossing: crossing?, gap })
    }

    pub fn set_parameter_unit(&mut self, unit: f64) {
        self.0.parameter_unit = unit;
    }
}
