//! Divides by a constant with a multiplication, which is several times quicker than `idiv`.
//!
//! ```text
//!                       raw = mulhigh x, 3074457345618258603      ⌈2⁶⁴ / 6⌉
//! q = div x, 6    =>    raw#2 = sar x, 63
//!                       q = sub raw, raw#2                        rounds toward zero
//! ```
//!
//! The method is Granlund and Montgomery's, "Division by invariant integers using multiplication".

use garter_ir::x86::Arithmetic::{self, *};
use garter_ir::x86::Operand::{self, Word};
use garter_ir::x86::{Instruction, Op, Program};
use garter_ir::{Name, NameSupply, Place};

/// Replaces each division and remainder whose divisor is a constant.
pub fn divide(program: &Program<Name>) -> Program<Name> {
    program.map_functions(|function| {
        let (mut function, mut names) = (function.clone(), function.name_supply());
        for block in &mut function.blocks {
            for (instruction, place) in std::mem::take(&mut block.instructions) {
                let mut steps = Steps { code: &mut block.instructions, names: &mut names, place };
                let instruction = match instruction {
                    Instruction::Let(target, op) => Instruction::Let(target, steps.op(op)),
                    other => other,
                };
                block.instructions.push((instruction, place));
            }
        }
        function
    })
}

/// Where the extra instructions go. Each method returns its last step unwritten.
struct Steps<'s> {
    code: &'s mut Vec<(Instruction<Name>, Place)>,
    names: &'s mut NameSupply,
    place: Place,
}

impl Steps<'_> {
    fn op(&mut self, op: Op<Name>) -> Op<Name> {
        match op {
            Op::Wrapping(Divide, x, Word(divisor @ 2..)) => self.quotient(x, divisor),
            Op::Wrapping(Remainder, x, Word(divisor @ 2..)) => {
                let quotient = self.quotient(x, divisor);
                let quotient = self.name(quotient);
                Op::Wrapping(Subtract, x, self.step(Multiply, quotient, Word(divisor)))
            }
            _ => op,
        }
    }

    /// Shifts and `mulhigh` round down, so a negative dividend needs a correction.
    fn quotient(&mut self, x: Operand<Name>, divisor: i64) -> Op<Name> {
        let minus_one_if_negative = self.step(ShiftRight, x, Word(63));
        if divisor.count_ones() == 1 {
            let bias = self.step(And, minus_one_if_negative, Word(divisor - 1));
            let biased = self.step(Add, bias, x);
            return Op::Wrapping(ShiftRight, biased, Word(divisor.ilog2().into()));
        }
        let (multiplier, shift) = reciprocal(divisor);
        let mut rounded_down = self.step(MultiplyHigh, x, Word(multiplier as i64));
        if multiplier > i64::MAX as u64 {
            // The processor took the multiplier to be 2⁶⁴ less than it is.
            rounded_down = self.step(Add, rounded_down, x);
        }
        if shift > 0 {
            rounded_down = self.step(ShiftRight, rounded_down, Word(shift.into()));
        }
        Op::Wrapping(Subtract, rounded_down, minus_one_if_negative)
    }

    fn step(
        &mut self,
        how: Arithmetic,
        left: Operand<Name>,
        right: Operand<Name>,
    ) -> Operand<Name> {
        self.name(Op::Wrapping(how, left, right))
    }

    fn name(&mut self, op: Op<Name>) -> Operand<Name> {
        let name = self.names.named("raw");
        self.code.push((Instruction::Let(name, op), self.place));
        Operand::Var(name)
    }
}

/// The multiplier ⌈2^(64 + shift) / divisor⌉, with the least shift at which its error is too small
/// to change the quotient of any word.
fn reciprocal(divisor: i64) -> (u64, u32) {
    let divisor = divisor as u128;
    let precise_at = |shift: u32| {
        let scale = 1u128 << (64 + shift);
        let multiplier = scale.div_ceil(divisor);
        (multiplier * divisor - scale <= 2 << shift).then_some((multiplier as u64, shift))
    };
    (0..=divisor.ilog2()).find_map(precise_at).expect("the last shift is always precise")
}

#[cfg(test)]
mod tests {
    use super::reciprocal;

    #[test]
    fn the_reciprocal_gives_exact_quotients_at_the_edges() {
        let divisors = (3..2000).chain([1_000_000_007 * 2, (1 << 62) + 2, i64::MAX - 1, i64::MAX]);
        for divisor in divisors.filter(|divisor: &i64| divisor.count_ones() > 1) {
            let (multiplier, shift) = reciprocal(divisor);
            let multiple = i64::MAX / divisor * divisor;
            let edges = [0, 1, divisor - 1, divisor, multiple - 1, multiple, i64::MAX];
            for x in edges.into_iter().flat_map(|x| [x, -x]).chain([i64::MIN]) {
                let rounded_down = ((x as i128 * multiplier as i128) >> (64 + shift)) as i64;
                assert_eq!(rounded_down - (x >> 63), x / divisor, "{x} / {divisor}");
            }
        }
    }
}
