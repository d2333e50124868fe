//! Narrowing a box to where equations can hold, by running a tape backwards (Benhamou's HC4).

use crate::expr::{Arithmetic, Function, Instruction, Tape};
use crate::numerics::Interval;

/// Narrows `cell` without losing a common zero of the tape's outputs. False if it has none.
pub(super) fn contract(
    tape: &mut Tape<Interval>,
    cell: &mut [Interval],
    registers: &mut Vec<Interval>,
) -> bool {
    if !tape.run(cell).iter().all(|value| value.contains(0.0)) {
        return false;
    }
    // A branch that is not taken may be undefined, and says nothing about the inputs.
    if tape.program().iter().any(|(instruction, _)| matches!(instruction, Instruction::Switch(..))) {
        return true;
    }
    tape.registers().clone_into(registers);
    tape.output_registers().iter().for_each(|&output| registers[output as usize] = Interval::ZERO);
    for &(instruction, target) in tape.program().iter().rev() {
        let value = |register: u32| registers[register as usize];
        let result = value(target);
        // A value that was not narrowed says nothing new about its operands.
        if result == tape.registers()[target as usize] && result.regular {
            continue;
        }
        let limits = match instruction {
            Instruction::Negate(a) => [Some((a, -result)), None],
            Instruction::Add(a, b) => [Some((a, result - value(b))), Some((b, result - value(a)))],
            Instruction::Subtract(a, b) => [Some((a, result + value(b))), Some((b, value(a) - result))],
            Instruction::Multiply(a, b) => {
                [Some((a, factor(result, value(b)))), Some((b, factor(result, value(a))))]
            }
            Instruction::Divide(a, b) => [Some((a, result * value(b))), Some((b, factor(value(a), result)))],
            Instruction::WholePower(a, 2) => {
                let root = result.apply(Function::Sqrt);
                [Some((a, value(a).intersection(root).hull(value(a).intersection(-root)))), None]
            }
            Instruction::Apply(Function::Sqrt, a) => [Some((a, result.whole_power(2))), None],
            Instruction::Apply(Function::Exp, a) => [Some((a, result.apply(Function::Ln))), None],
            Instruction::Apply(Function::Ln, a) => [Some((a, result.apply(Function::Exp))), None],
            _ => continue,
        };
        for (register, limit) in limits.into_iter().flatten() {
            let narrowed = registers[register as usize].intersection(limit);
            if narrowed.is_empty() {
                return false;
            }
            registers[register as usize] = narrowed;
        }
    }
    cell.iter_mut()
        .zip(registers)
        .for_each(|(side, narrowed)| *side = Interval::new(narrowed.low, narrowed.high));
    true
}

/// What one factor of `product` can be, given the other.
fn factor(product: Interval, other: Interval) -> Interval {
    if product.contains(0.0) && other.contains(0.0) { Interval::ENTIRE } else { product / other }
}
