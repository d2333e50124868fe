//! The right side of `y' = f(t, y)`, compiled for the pieces that hold just now.

use crate::expr::{Arithmetic, Expr, Symbol, Tape, jacobian};
use crate::numerics::{Interval, Numbers};

/// What the tapes of one problem take: the state, the time, and then values that last for many steps.
#[derive(Clone)]
pub(super) struct Inputs {
    pub symbols: Vec<Symbol>,
    pub dimension: usize,
    pub numbers: Numbers,
    /// The constants, then the modes of the guards.
    pub lasting: Vec<f64>,
}

impl Inputs {
    pub fn variables(&self) -> &[Symbol] {
        &self.symbols[..self.dimension]
    }

    /// The variables and the time.
    pub fn moving(&self) -> &[Symbol] {
        &self.symbols[..=self.dimension]
    }

    pub fn tape(&self, outputs: &[Expr]) -> Tape<f64> {
        self.numbers.tape(outputs, &self.symbols)
    }

    pub fn load<T: Arithmetic>(&self, tape: &mut Tape<T>, convert: impl Fn(f64) -> T) {
        (self.dimension + 1..).zip(&self.lasting).for_each(|(input, &x)| tape.set(input, convert(x)));
    }
}

/// Functions of the state and the time, at a point and over a stretch of a step.
#[derive(Clone)]
pub(super) struct Functions {
    pub values: Tape<f64>,
    pub bounds: Tape<Interval>,
}

impl Functions {
    pub fn new(outputs: &[Expr], inputs: &Inputs) -> Self {
        Self { values: inputs.tape(outputs), bounds: inputs.numbers.interval_tape(outputs, &inputs.symbols) }
    }

    pub fn load(&mut self, inputs: &Inputs) {
        inputs.load(&mut self.values, |x| x);
        inputs.load(&mut self.bounds, Interval::point);
    }
}

/// The state and then the time, at the start, the middle and the end of a stretch. The box holds the curve through
/// them, which is taken to stray from them by no more than it bends.
pub(super) fn enclosure([start, middle, end]: [&[f64]; 3]) -> Vec<Interval> {
    let side = |i: usize| {
        let bend = if i + 1 == start.len() { 0.0 } else { (middle[i] - start[i].midpoint(end[i])).abs() };
        Interval::new(start[i].min(middle[i]).min(end[i]) - bend, start[i].max(middle[i]).max(end[i]) + bend)
    };
    (0..start.len()).map(side).collect()
}

#[derive(Clone)]
pub(super) struct Field {
    rates: Tape<f64>,
    jacobian: Tape<f64>,
    /// The equations as they are written, for a stage beyond a switch where the piece in hand is undefined.
    unlocked: Option<Tape<f64>>,
    /// Those have been used since this was last cleared.
    pub has_left_its_piece: bool,
    /// The size of the terms in each rate, if small values are followed.
    gross: Option<Tape<f64>>,
}

impl Field {
    pub fn new(rates: &[Expr], unlocked: Option<&[Expr]>, with_gross: bool, inputs: &Inputs) -> Self {
        // The argument of a narrow pulse has huge terms, but the forcing's rounding does not hide a small value.
        let is_forcing = |argument: Expr| !inputs.variables().iter().any(|&x| argument.depends_on(x));
        Self {
            rates: inputs.tape(rates),
            jacobian: inputs.tape(&jacobian(rates, inputs.variables())),
            unlocked: unlocked.map(|rates| inputs.tape(rates)),
            has_left_its_piece: false,
            gross: with_gross.then(|| {
                inputs.tape(&rates.iter().map(|rate| rate.gross_unless(&is_forcing)).collect::<Vec<_>>())
            }),
        }
    }

    /// Takes other right sides, and keeps the rest.
    pub fn replace(&mut self, rates: &[Expr], inputs: &Inputs) {
        *self =
            Self { unlocked: self.unlocked.take(), ..Self::new(rates, None, self.gross.is_some(), inputs) };
    }

    pub fn load(&mut self, inputs: &Inputs) {
        let tapes = [&mut self.rates, &mut self.jacobian].into_iter();
        tapes.chain(&mut self.unlocked).chain(&mut self.gross).for_each(|tape| inputs.load(tape, |x| x));
    }

    pub fn rates(&mut self, t: f64, y: &[f64], rates: &mut [f64]) {
        self.rates.set(y.len(), t);
        match (&mut *rates, self.rates.run(y)) {
            ([a, b], &[x, y]) => (*a, *b) = (x, y),
            (rates, values) => rates.copy_from_slice(values),
        }
        if let Some(unlocked) = &mut self.unlocked
            && !rates.iter().all(|rate| rate.is_finite())
        {
            self.has_left_its_piece = true;
            unlocked.set(y.len(), t);
            rates.copy_from_slice(unlocked.run(y));
        }
    }

    /// By `y`, row by row.
    pub fn jacobian(&mut self, t: f64, y: &[f64]) -> &[f64] {
        self.jacobian.set(y.len(), t);
        self.jacobian.run(y)
    }

    pub fn gross_rates(&mut self, t: f64, y: &[f64]) -> Option<&[f64]> {
        let tape = self.gross.as_mut()?;
        tape.set(y.len(), t);
        Some(tape.run(y))
    }
}
