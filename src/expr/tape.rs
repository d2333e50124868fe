//! The graph flattened to a list of instructions, for fast evaluation in any kind of number.

use std::ops::{Add, Div, Mul, Neg, Sub};

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::memo::{Memo, remembered};
use super::{Expr, Function, Node, Operator, Rational, Symbol, powers, rational};

/// A kind of number that a tape can compute in.
pub(crate) trait Arithmetic:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    const UNDEFINED: Self;
    const PI: Self;
    fn constant(value: &Rational) -> Self;
    fn whole_power(self, exponent: i32) -> Self;
    fn power(self, exponent: Self) -> Self;
    fn apply(self, function: Function) -> Self;
    fn least(self, other: Self) -> Self;
    fn switch(self, above: Self, below: Self) -> Self;

    /// The power, given that to an exponent greater by one.
    fn lower_power(self, exponent: Self, _higher: Self) -> Self {
        self.power(exponent)
    }
}

impl Arithmetic for f64 {
    const UNDEFINED: Self = f64::NAN;
    const PI: Self = std::f64::consts::PI;

    fn constant(value: &Rational) -> Self {
        rational::to_f64(value)
    }

    fn whole_power(self, exponent: i32) -> Self {
        match exponent {
            2 => self * self,
            3 => self * self * self,
            4 => (self * self) * (self * self),
            -1 => 1.0 / self,
            _ => self.power(exponent.into()),
        }
    }

    fn power(self, exponent: Self) -> Self {
        powers::pow(self, exponent)
    }

    fn lower_power(self, exponent: Self, higher: Self) -> Self {
        if higher.is_normal() { higher / self } else { self.power(exponent) }
    }

    #[inline(always)]
    fn apply(self, function: Function) -> Self {
        // The commonest is spared a call.
        if function == Function::Exp { powers::exp(self) } else { function.at(self) }
    }

    fn least(self, other: Self) -> Self {
        // `f64::min` would hide an undefined argument.
        (other - self).switch(self, other)
    }

    fn switch(self, above: Self, below: Self) -> Self {
        match self.partial_cmp(&0.0) {
            Some(order) if order.is_ge() => above,
            Some(_) => below,
            None => f64::NAN,
        }
    }
}

/// An operation on registers.
#[derive(Clone, Copy)]
pub(crate) enum Instruction {
    Negate(u32),
    Add(u32, u32),
    Subtract(u32, u32),
    Multiply(u32, u32),
    Divide(u32, u32),
    WholePower(u32, i32),
    Power(u32, u32),
    /// See [`Arithmetic::lower_power`].
    LowerPower(u32, u32, u32),
    Apply(Function, u32),
    Min(u32, u32),
    Max(u32, u32),
    Switch(u32, u32, u32),
}

impl Instruction {
    /// The registers that it reads; the last is repeated if there are fewer than three.
    #[inline(always)]
    pub(super) fn operands(self) -> [u32; 3] {
        match self {
            Self::Negate(a) | Self::WholePower(a, _) | Self::Apply(_, a) => [a; 3],
            Self::Add(a, b)
            | Self::Subtract(a, b)
            | Self::Multiply(a, b)
            | Self::Divide(a, b)
            | Self::Power(a, b)
            | Self::Min(a, b)
            | Self::Max(a, b) => [a, b, b],
            Self::Switch(a, b, c) | Self::LowerPower(a, b, c) => [a, b, c],
        }
    }

    #[inline(always)]
    fn run<T: Arithmetic>(self, registers: &[T]) -> T {
        self.apply(|index| registers[index as usize])
    }

    /// `r` gives a register's value.
    #[inline(always)]
    pub(super) fn apply<T: Arithmetic>(self, r: impl Fn(u32) -> T) -> T {
        match self {
            Self::Negate(a) => -r(a),
            Self::Add(a, b) => r(a) + r(b),
            Self::Subtract(a, b) => r(a) - r(b),
            Self::Multiply(a, b) => r(a) * r(b),
            Self::Divide(a, b) => r(a) / r(b),
            Self::WholePower(a, exponent) => r(a).whole_power(exponent),
            Self::Power(a, b) => r(a).power(r(b)),
            Self::LowerPower(a, b, higher) => r(a).lower_power(r(b), r(higher)),
            Self::Apply(function, a) => r(a).apply(function),
            Self::Min(a, b) => r(a).least(r(b)),
            Self::Max(a, b) => -(-r(a)).least(-r(b)),
            Self::Switch(test, a, b) => r(test).switch(r(a), r(b)),
        }
    }
}

/// What a tape does, whatever its numbers are. Each instruction comes with the register that it writes.
#[derive(Default)]
struct Plan {
    size: usize,
    leaves: Vec<(Expr, u32)>,
    /// What depends on no input.
    preparation: Vec<(Instruction, u32)>,
    program: Vec<(Instruction, u32)>,
    outputs: Vec<u32>,
}

impl Plan {
    fn new(outputs: &[Expr], inputs: &[Symbol]) -> Self {
        let (mut plan, mut varies) = (Self::default(), vec![true; inputs.len()]);
        let mut register_of: FxHashMap<Expr, u32> = inputs.iter().map(|x| x.expr()).zip(0..).collect();
        for expr in Expr::nodes_under(outputs) {
            if register_of.contains_key(&expr) {
                continue;
            }
            let target = varies.len() as u32;
            let is_varying = expr.children().any(|child| varies[register_of[&child] as usize]);
            match instruction(expr, &register_of) {
                Some(instruction) if is_varying => plan.program.push((instruction, target)),
                Some(instruction) => plan.preparation.push((instruction, target)),
                None => plan.leaves.push((expr, target)),
            }
            varies.push(is_varying);
            register_of.insert(expr, target);
        }
        Self { size: varies.len(), outputs: outputs.iter().map(|expr| register_of[expr]).collect(), ..plan }
    }
}

/// Several expressions compiled together, so that what they share is computed once.
#[derive(Clone)]
pub(crate) struct Tape<T> {
    plan: Arc<Plan>,
    /// The inputs come first.
    registers: Vec<T>,
    outputs: Vec<T>,
}

impl<T: Arithmetic> Tape<T> {
    /// Symbols that are not `inputs` take their values from `fixed`. Whatever depends on no input is
    /// computed here, once.
    pub fn compile(outputs: &[Expr], inputs: &[Symbol], fixed: impl Fn(Symbol) -> T) -> Self {
        thread_local!(static KNOWN: Memo<(Vec<Expr>, Vec<Symbol>), Arc<Plan>> = Memo::default());
        let plan =
            remembered(&KNOWN, (outputs.to_vec(), inputs.to_vec()), || Arc::new(Plan::new(outputs, inputs)));
        let mut registers = vec![T::UNDEFINED; plan.size];
        for &(leaf, target) in &plan.leaves {
            registers[target as usize] = match leaf.node() {
                Node::Number(value) => T::constant(value),
                Node::Symbol(symbol) => fixed(*symbol),
                _ => T::PI,
            };
        }
        Self::execute(&plan.preparation, &mut registers);
        Self { plan, registers, outputs: vec![T::UNDEFINED; outputs.len()] }
    }

    fn execute(program: &[(Instruction, u32)], registers: &mut [T]) {
        for &(instruction, target) in program {
            registers[target as usize] = instruction.run(registers);
        }
    }

    /// The value of one expression that has no inputs.
    pub fn value(expr: Expr, fixed: impl Fn(Symbol) -> T) -> T {
        Self::compile(&[expr], &[], fixed).run(&[])[0]
    }

    /// Sets an input for the following runs, which may then pass only the inputs before it.
    pub fn set(&mut self, input: usize, value: T) {
        self.registers[input] = value;
    }

    /// Each instruction with the register that it writes.
    pub fn program(&self) -> &[(Instruction, u32)] {
        &self.plan.program
    }

    pub fn registers(&self) -> &[T] {
        &self.registers
    }

    pub fn output_registers(&self) -> &[u32] {
        &self.plan.outputs
    }

    #[inline]
    pub fn run(&mut self, inputs: &[T]) -> &[T] {
        #[cfg(test)]
        super::tests::count_evaluations(1);
        // A plain copy would call `memcpy` for two or three numbers.
        match (&mut self.registers[..], inputs) {
            ([x, y, ..], &[a, b]) => (*x, *y) = (a, b),
            ([x, y, z, ..], &[a, b, c]) => (*x, *y, *z) = (a, b, c),
            (registers, _) => registers[..inputs.len()].copy_from_slice(inputs),
        }
        Self::execute(&self.plan.program, &mut self.registers);
        for (output, &register) in self.outputs.iter_mut().zip(&self.plan.outputs) {
            *output = self.registers[register as usize];
        }
        &self.outputs
    }
}

/// None for a leaf.
fn instruction(expr: Expr, register_of: &FxHashMap<Expr, u32>) -> Option<Instruction> {
    let r = |child: Expr| register_of[&child];
    let raised = |exponent: Expr| match *exponent.node() {
        Node::Binary(Operator::Subtract, higher, one) if one.is_one() => higher,
        _ => exponent + Expr::integer(1),
    };
    Some(match *expr.node() {
        Node::Number(_) | Node::Pi | Node::Symbol(_) => return None,
        Node::Negate(a) => Instruction::Negate(r(a)),
        Node::Binary(Operator::Add, a, b) => Instruction::Add(r(a), r(b)),
        Node::Binary(Operator::Subtract, a, b) => Instruction::Subtract(r(a), r(b)),
        Node::Binary(Operator::Multiply, a, b) if a == b => Instruction::WholePower(r(a), 2),
        Node::Binary(Operator::Multiply, a, b) => Instruction::Multiply(r(a), r(b)),
        Node::Binary(Operator::Divide, a, b) => Instruction::Divide(r(a), r(b)),
        Node::Binary(Operator::Power, a, b) => match b.as_integer() {
            Some(exponent) => Instruction::WholePower(r(a), exponent),
            None => match register_of.get(&a.pow(raised(b))) {
                Some(&higher) => Instruction::LowerPower(r(a), r(b), higher),
                None => Instruction::Power(r(a), r(b)),
            },
        },
        Node::Apply(function, a) => Instruction::Apply(function, r(a)),
        Node::Min(a, b) => Instruction::Min(r(a), r(b)),
        Node::Max(a, b) => Instruction::Max(r(a), r(b)),
        Node::Switch(test, a, b) => Instruction::Switch(r(test), r(a), r(b)),
    })
}
