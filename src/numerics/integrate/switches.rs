//! Finding the corners and jumps of a right side along a solution.
//!
//! Each guard is locked in its mode, so that a step sees one smooth piece (Hairer, Nørsett and Wanner I, II.6).
//! Interval bounds over the step then show whether a guard left its mode, even if it came back. Where both sides of
//! a jump push towards it, the solution slides along it with Filippov's convex combination of the two.

use super::Step;
use super::field::{Field, Functions, Inputs, enclosure};
use crate::expr::{Expr, Guard, Symbol};
use crate::numerics::{Interval, scalar};

/// How often a step is halved in the search. The bounds on a guard of the state may never be tight enough.
const MOST_HALVINGS_FOR_STATE: usize = 100;
const MOST_HALVINGS_FOR_TIME: usize = 20_000;
const NOT_NEGATIVE: Interval = Interval::new(0.0, f64::INFINITY);

#[derive(Clone)]
pub(super) struct Switches {
    guards: Vec<Guard>,
    /// The right sides, in terms of the modes.
    locked: Vec<Expr>,
    is_of_time: Vec<bool>,
    /// The tests, then their rates of change. A slide adds two tests: the speeds of its guard below and above.
    functions: Functions,
    /// The values that each test may take without a change of mode.
    allowed: Vec<Interval>,
    /// The guard along which the solution slides. Its mode is that of the upper side.
    slide: Option<usize>,
}

/// The solution would have to slide along two jumps at once.
pub(super) struct Jam;

/// Positive by as much as `value` lies outside. An undefined test decides nothing.
fn excess(allowed: Interval, value: f64) -> f64 {
    match () {
        () if value.is_nan() => -1.0,
        () if allowed.is_empty() => 1.0,
        () => Some((allowed.low - value).max(value - allowed.high)).filter(|&x| x != 0.0).unwrap_or(-1e-300),
    }
}

fn speed(test: Expr, rates: &[Expr], inputs: &Inputs) -> Expr {
    let motion = |symbol| match inputs.variables().iter().position(|&x| x == symbol) {
        Some(index) => rates[index],
        None => Expr::integer((symbol == Symbol::time()).into()),
    };
    test.derivative_along(motion)
}

fn compile(tests: &[Expr], rates: &[Expr], inputs: &Inputs) -> Functions {
    let speeds = tests.iter().map(|&test| speed(test, rates, inputs));
    Functions::new(&tests.iter().copied().chain(speeds).collect::<Vec<_>>(), inputs)
}

impl Switches {
    pub fn new(guards: Vec<Guard>, locked: Vec<Expr>, inputs: &Inputs) -> Self {
        let tests: Vec<_> = guards.iter().map(|guard| guard.test).collect();
        Self {
            is_of_time: tests
                .iter()
                .map(|test| !inputs.variables().iter().any(|&x| test.depends_on(x)))
                .collect(),
            functions: compile(&tests, &locked, inputs),
            allowed: vec![Interval::EMPTY; guards.len()],
            slide: None,
            guards,
            locked,
        }
    }

    fn mode<'a>(&self, guard: usize, inputs: &'a mut Inputs) -> &'a mut f64 {
        let index = inputs.lasting.len() - self.guards.len() + guard;
        &mut inputs.lasting[index]
    }

    fn set_mode(&mut self, guard: usize, mode: f64, inputs: &mut Inputs) {
        *self.mode(guard, inputs) = mode;
        self.functions.load(inputs);
        self.allowed[guard] = match mode {
            _ if mode.is_nan() => Interval::EMPTY,
            _ if self.guards[guard].is_floor => Interval::new(mode, mode + 1.0),
            0.0 => Interval::ZERO,
            _ => NOT_NEGATIVE * Interval::point(mode),
        };
    }

    fn read_mode(&mut self, guard: usize, point: &[f64], inputs: &mut Inputs) {
        let value = self.functions.values.run(point)[guard];
        let sign = if value == 0.0 { 0.0 } else { value.signum() };
        self.set_mode(guard, if self.guards[guard].is_floor { value.floor() } else { sign }, inputs);
    }

    /// Takes the modes that hold at the start of a solution. A point is the state, then the time.
    pub fn start(&mut self, point: &[f64], field: &mut Field, inputs: &mut Inputs) {
        if self.slide.is_some() {
            self.follow(None, field, inputs);
        }
        self.functions.load(inputs);
        (0..self.guards.len()).for_each(|guard| self.read_mode(guard, point, inputs));
    }

    /// Takes the modes that hold just beyond a switch. `direction` is that of time.
    pub fn pass(
        &mut self,
        point: &[f64],
        direction: f64,
        field: &mut Field,
        inputs: &mut Inputs,
    ) -> Result<(), Jam> {
        let (count, mut crossed) = (self.guards.len(), Vec::new());
        for guard in 0..count {
            let value = self.functions.values.run(point)[guard];
            if excess(self.allowed[guard], value) > 0.0 {
                let (rises, is_floor) = (value > self.allowed[guard].high, self.guards[guard].is_floor);
                let before = *self.mode(guard, inputs);
                self.read_mode(guard, point, inputs);
                // After an inner switch, a test may have jumped to somewhere far from its own.
                let after = *self.mode(guard, inputs);
                let is_inner = |&(earlier, _): &(usize, f64)| self.depends(guard, earlier);
                if !self.is_of_time[guard] && !after.is_nan() && !crossed.iter().any(is_inner) {
                    let upper = if !is_floor {
                        1.0
                    } else if rises {
                        after
                    } else {
                        before
                    };
                    crossed.push((guard, upper));
                } else {
                    crossed.push((guard, f64::NAN));
                }
            } else if crossed.iter().any(|&(earlier, _)| self.depends(guard, earlier))
                && self.slide != Some(guard)
            {
                self.read_mode(guard, point, inputs);
            }
        }
        if let Some(guard) = self.slide {
            let values = self.functions.values.run(point);
            let [below, above, value] =
                [values[count] * direction, values[count + 1] * direction, values[guard]];
            let upper = *self.mode(guard, inputs);
            let moved = crossed.iter().any(|&(earlier, _)| self.depends(guard, earlier));
            if moved || below < 0.0 || above > 0.0 {
                self.follow(None, field, inputs);
                if moved {
                    self.read_mode(guard, point, inputs);
                } else {
                    self.set_mode(guard, if above > 0.0 { upper } else { self.lower(guard, upper) }, inputs);
                    // The solution has drifted off the surface by its error, perhaps to the wrong side.
                    self.allowed[guard] = self.allowed[guard].hull(Interval::point(value));
                }
            }
        }
        for (guard, upper) in crossed.into_iter().filter(|(_, upper)| !upper.is_nan()) {
            if self.attracts(guard, upper, point, direction, inputs) {
                if self.slide.is_some() || (0..count).any(|outer| self.depends(outer, guard)) {
                    return Err(Jam);
                }
                self.set_mode(guard, upper, inputs);
                self.follow(Some(guard), field, inputs);
                self.allowed[guard] = Interval::ENTIRE;
                self.allowed.extend([direction, -direction].map(|sign| NOT_NEGATIVE * Interval::point(sign)));
            }
        }
        Ok(())
    }

    fn depends(&self, outer: usize, inner: usize) -> bool {
        self.guards[outer].test.depends_on(self.guards[inner].mode)
    }

    fn lower(&self, guard: usize, upper: f64) -> f64 {
        if self.guards[guard].is_floor { upper - 1.0 } else { -1.0 }
    }

    /// Whether the motion on both sides of this guard leads towards it.
    fn attracts(
        &mut self,
        guard: usize,
        upper: f64,
        point: &[f64],
        direction: f64,
        inputs: &mut Inputs,
    ) -> bool {
        let (present, output) = (*self.mode(guard, inputs), self.allowed.len() + guard);
        let [below, above, _] = [self.lower(guard, upper), upper, present].map(|mode| {
            *self.mode(guard, inputs) = mode;
            self.functions.load(inputs);
            // Bounds, since at a corner the two speeds are equal but for rounding.
            let around: Vec<_> =
                point.iter().map(|&x| Interval::around(x, 8.0 * f64::EPSILON * x.abs())).collect();
            self.functions.bounds.run(&around)[output] * Interval::point(direction)
        });
        below.low > 0.0 && above.high < 0.0
    }

    /// Compiles the motion along this guard, or the free motion.
    fn follow(&mut self, slide: Option<usize>, field: &mut Field, inputs: &Inputs) {
        let (mut tests, mut rates): (Vec<_>, _) =
            (self.guards.iter().map(|g| g.test).collect(), self.locked.clone());
        if let Some(Guard { test, mode, is_floor }) = slide.map(|guard| self.guards[guard]) {
            let lower = if is_floor { mode.expr() - Expr::integer(1) } else { Expr::integer(-1) };
            let below: Vec<_> = rates.iter().map(|rate| rate.at(mode, lower)).collect();
            let speeds = [&below, &rates].map(|rates| speed(test, rates, inputs));
            let share = speeds[0] / (speeds[0] - speeds[1]);
            for (rate, below) in rates.iter_mut().zip(below).filter(|(rate, _)| rate.depends_on(mode)) {
                *rate = below + share * (*rate - below);
            }
            tests.extend(speeds);
        }
        field.replace(&rates, inputs);
        (self.slide, self.functions) = (slide, compile(&tests, &rates, inputs));
        self.functions.load(inputs);
        self.allowed.truncate(self.guards.len());
    }

    /// The first time in the step at which a guard has left its mode.
    pub fn first_in(&mut self, step: &Step, dimension: usize) -> Option<f64> {
        let (count, mut halvings) = (self.allowed.len(), 0);
        let (mut start, mut pending) =
            (step.point(step.from, dimension), vec![step.point(step.to, dimension)]);
        while let Some(end) = pending.pop() {
            let (from, to) = (start[dimension], end[dimension]);
            let middle = step.point(from.midpoint(to), dimension);
            let (tests, speeds) =
                self.functions.bounds.run(&enclosure([&start, &middle, &end])).split_at(count);
            // A test that is monotone shows at the end whether it has left.
            let is_open = |&k: &usize| {
                let limit = match self.is_of_time.get(k) {
                    Some(true) => MOST_HALVINGS_FOR_TIME,
                    _ => MOST_HALVINGS_FOR_STATE,
                };
                let is_monotone = tests[k].regular && speeds[k].sign().is_some();
                halvings < limit
                    && !(tests[k].is_empty() || self.allowed[k].encloses(tests[k]) || is_monotone)
            };
            let is_divisible =
                (to - from).abs() > 4.0 * f64::EPSILON * (from.abs() + (step.to - step.from).abs());
            if is_divisible && (0..count).any(|k| is_open(&k)) {
                halvings += 1;
                pending.extend([end, middle]);
                continue;
            }
            let at_end = self.functions.values.run(&end).to_vec();
            let left: Vec<_> = (0..count).filter(|&k| excess(self.allowed[k], at_end[k]) > 0.0).collect();
            let times = left.into_iter().map(|k| {
                let mut outside =
                    |t: f64| excess(self.allowed[k], self.functions.values.run(&step.point(t, dimension))[k]);
                let ends = [(from, outside(from).min(-1e-300)), (to, outside(to))];
                scalar::bracket(ends, 0.25 * f64::EPSILON * (to - from).abs(), |t| Some(outside(t)))[1].0
            });
            if let Some(time) = times.min_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs())) {
                return Some(time);
            }
            start = end;
        }
        None
    }
}
