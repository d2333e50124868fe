//! A tape that runs on many sets of inputs at once, which the compiler turns into vector instructions.
//!
//! Each lane gets the bits that the plain tape would give.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Arithmetic, Function, Instruction, Tape, powers};

pub(crate) const LANES: usize = 32;

/// One number for each lane, aligned for vector loads.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f64; LANES]);

impl Lanes {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        let mut lanes = Self::ZERO;
        for lane in 0..LANES {
            lanes.0[lane] = value(lane);
        }
        lanes
    }
}

/// Runs `work` with the widest instructions that the processor has. What is inlined into it is compiled once for each set.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

#[derive(Clone, Copy, PartialEq)]
enum Basic {
    Add,
    Subtract,
    SubtractFrom,
    Multiply,
    Divide,
}

impl Basic {
    #[inline(always)]
    fn of(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::SubtractFrom => b - a,
            Self::Multiply => a * b,
            Self::Divide => a / b,
        }
    }
}

#[derive(Clone, Copy)]
enum Action {
    One(Basic),
    /// The first on two operands, and the second on that result and the third operand.
    Two(Basic, Basic),
    /// The plain tape's instruction with this index.
    Other(u32),
}

#[derive(Clone, Copy)]
struct Step {
    action: Action,
    operands: [usize; 3],
    target: usize,
}

#[derive(Clone)]
pub(crate) struct LaneTape {
    plain: Tape<f64>,
    /// The inputs come first.
    pub registers: Vec<Lanes>,
    /// The instructions that depend on a moving input.
    program: Vec<Step>,
    /// The other inputs, and what depends on them alone.
    hoisted: Vec<usize>,
    pub outputs: Vec<usize>,
}

impl LaneTape {
    /// The first `moving` of the tape's `inputs` change from run to run, and the rest only when a lane is loaded.
    pub fn new(plain: Tape<f64>, inputs: usize, moving: usize) -> Self {
        let mut moves: Vec<_> = (0..plain.registers().len()).map(|register| register < moving).collect();
        let (mut program, mut hoisted): (_, Vec<_>) = (Vec::new(), (moving..inputs).collect());
        let registers: Vec<_> = plain.registers().iter().chain(&[-1.0]).map(|&x| Lanes([x; LANES])).collect();
        let minus_one = registers.len() - 1;
        for (&(instruction, target), index) in plain.program().iter().zip(0..) {
            let (mut operands, target) =
                (instruction.operands().map(|register| register as usize), target as usize);
            moves[target] = operands.iter().any(|&register| moves[register]);
            let action = match instruction {
                Instruction::Add(..) => Action::One(Basic::Add),
                Instruction::Subtract(..) => Action::One(Basic::Subtract),
                Instruction::Multiply(..) | Instruction::WholePower(_, 2) => Action::One(Basic::Multiply),
                Instruction::Divide(..) => Action::One(Basic::Divide),
                Instruction::WholePower(_, 3) => Action::Two(Basic::Multiply, Basic::Multiply),
                Instruction::Negate(_) => (operands[1] = minus_one, Action::One(Basic::Multiply)).1,
                _ => Action::Other(index),
            };
            if moves[target] { program.push(Step { action, operands, target }) } else { hoisted.push(target) }
        }
        let outputs: Vec<_> = plain.output_registers().iter().map(|&register| register as usize).collect();
        Self { registers, program: fused(program, &outputs), hoisted, outputs, plain }
    }

    /// Gives one lane all its inputs, and returns its outputs.
    pub fn load(&mut self, lane: usize, inputs: &[f64]) -> impl Iterator<Item = f64> {
        self.plain.run(inputs);
        let values = self.plain.registers();
        self.hoisted.iter().for_each(|&register| self.registers[register].0[lane] = values[register]);
        self.outputs.iter().map(|&register| values[register])
    }

    /// Gives one moving input the same value in all lanes.
    pub fn set(&mut self, input: usize, value: f64) {
        self.registers[input] = Lanes([value; LANES]);
    }

    /// Replaces `values` by the outputs at each point in turn. A point gives the first inputs.
    pub fn run_all<'a>(&mut self, points: impl Iterator<Item = &'a [f64]>, values: &mut Vec<f64>) {
        let mut points = points.peekable();
        values.clear();
        while points.peek().is_some() {
            let mut count = 0;
            for (lane, point) in points.by_ref().take(LANES).enumerate() {
                self.registers.iter_mut().zip(point).for_each(|(register, &x)| register.0[lane] = x);
                count += 1;
            }
            #[cfg(test)]
            super::tests::count_evaluations(count);
            vectorised(
                #[inline(always)]
                || self.run(),
            );
            for lane in 0..count {
                values.extend(self.outputs.iter().map(|&output| self.registers[output].0[lane]));
            }
        }
    }

    #[inline(always)]
    pub fn run(&mut self) {
        use Basic::{Add, Divide, Multiply, Subtract, SubtractFrom};
        let registers = &mut self.registers[..];
        for &Step { action, operands: [a, b, c], target } in &self.program {
            let (a, b, c) = (&registers[a].0, &registers[b].0, &registers[c].0);
            macro_rules! dispatch {
                ($($first:ident),*; $(($inner:ident, $outer:ident)),*) => {
                    match action {
                        $(Action::One($first) => registers[target] = Lanes::from_fn(|l| $first.of(a[l], b[l])),)*
                        $(Action::Two($inner, $outer) => registers[target] = Lanes::from_fn(|l| $outer.of($inner.of(a[l], b[l]), c[l])),)*
                        Action::Other(index) => one_by_one(self.plain.program()[index as usize].0, registers, target),
                        Action::One(_) | Action::Two(..) => unreachable!("`fused` makes no other action"),
                    }
                };
            }
            dispatch!(
                Add, Subtract, Multiply, Divide;
                (Add, Add), (Add, Subtract), (Add, SubtractFrom), (Add, Multiply),
                (Subtract, Add), (Subtract, Subtract), (Subtract, SubtractFrom), (Subtract, Multiply),
                (Multiply, Add), (Multiply, Subtract), (Multiply, SubtractFrom), (Multiply, Multiply)
            );
        }
    }
}

/// Does an operation whose result is used once together with the one that uses it, which saves a store
/// and a load. Both still round.
fn fused(steps: Vec<Step>, outputs: &[usize]) -> Vec<Step> {
    let mut uses: FxHashMap<usize, usize> = outputs.iter().map(|&register| (register, 2)).collect();
    steps
        .iter()
        .flat_map(|step| {
            step.operands[..2]
                .iter()
                .chain(step.operands.get(2).filter(|_| matches!(step.action, Action::Other(_))))
        })
        .for_each(|&register| *uses.entry(register).or_default() += 1);
    // By target, which is also the order of the program.
    let mut kept: BTreeMap<usize, Step> = BTreeMap::new();
    for step in steps {
        let absorbing = |side: usize| {
            let inner = kept.get(&step.operands[side]).filter(|inner| uses[&inner.target] == 1)?;
            let (Action::One(first), Action::One(second)) = (inner.action, step.action) else { return None };
            let second = if side == 1 && second == Basic::Subtract { Basic::SubtractFrom } else { second };
            let operands = [inner.operands[0], inner.operands[1], step.operands[1 - side]];
            (first != Basic::Divide && second != Basic::Divide)
                .then_some((inner.target, Step { action: Action::Two(first, second), operands, ..step }))
        };
        let joined = absorbing(0).or_else(|| absorbing(1));
        joined.iter().for_each(|(inner, _)| _ = kept.remove(inner));
        kept.insert(step.target, joined.map_or(step, |(_, step)| step));
    }
    kept.into_values().collect()
}

/// Kept out of line, so that the loop over the common instructions stays small.
#[inline(never)]
fn one_by_one(instruction: Instruction, registers: &mut [Lanes], target: usize) {
    let [a, b, c] = instruction.operands().map(|register| &registers[register as usize]);
    registers[target] = match instruction {
        Instruction::Apply(Function::Exp, _) => vectorised(
            #[inline(always)]
            || powers::exp_of_lanes(a),
        ),
        Instruction::Power(..) => vectorised(
            #[inline(always)]
            || powers::pow_of_lanes(a, b),
        ),
        Instruction::LowerPower(..) => Lanes::from_fn(|lane| a.0[lane].lower_power(b.0[lane], c.0[lane])),
        _ => Lanes::from_fn(|lane| instruction.apply(|register| registers[register as usize].0[lane])),
    };
}
