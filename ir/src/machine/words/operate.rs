//! What the operations and conditions of X86 mean.

use super::Machine;
use crate::Fault;
use crate::machine::memory::Word;
use crate::machine::{Stop, World, stuck};
use crate::x86::{Arithmetic, Comparison, Condition, Location, Op, Routine};

impl Machine {
    #[inline(always)]
    pub(super) fn operate(&self, op: Op<Location>, world: &mut World) -> Result<Word, Stop> {
        match op {
            Op::Copy(word) => self.read(word),
            Op::Wrapping(how, left, right) => {
                Ok(exact(how, self.read(left)?, self.read(right)?)? as Word)
            }
            Op::Trapping(how, left, right) => exact(how, self.read(left)?, self.read(right)?)?
                .try_into()
                .map_err(|_| Stop::Fault(Fault::Overflow, 0)),
            Op::Choose(condition, yes, no) => {
                let (yes, no) = (self.read(yes)?, self.read(no)?);
                Ok(if self.holds(condition)? { yes } else { no })
            }
            Op::Load(base, offset) => {
                world.memory.load(self.read(base)?.wrapping_add(offset.into()))
            }
            Op::Object(offset) => {
                world.counts.allocations += 1;
                Ok(world.memory.pointer + Word::from(offset))
            }
            Op::Runtime(Routine::Input, _) => world.console.call(Routine::Input, 0, &world.memory),
            Op::Runtime(routine, word) => {
                world.console.call(routine, self.read(word)?, &world.memory)
            }
        }
    }

    #[inline(always)]
    pub(super) fn holds(&self, condition: Condition<Location>) -> Result<bool, Stop> {
        let (left, right) = (self.read(condition.1)?, self.read(condition.2)?);
        Ok(match condition.0 {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            Comparison::Less => left < right,
            Comparison::LessEqual => left <= right,
            Comparison::Greater => left > right,
            Comparison::GreaterEqual => left >= right,
            Comparison::Disjoint => left & right == 0,
            Comparison::Overlap => left & right != 0,
        })
    }
}

/// The result with no limit on its size.
#[inline(always)]
fn exact(how: Arithmetic, left: Word, right: Word) -> Result<i128, Stop> {
    let (a, b) = (i128::from(left), i128::from(right));
    Ok(match how {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::MultiplyHigh => (a * b) >> Word::BITS,
        Arithmetic::Divide | Arithmetic::Remainder if left.checked_div(right).is_none() => {
            stuck!("the word {left} is divided by {right}, at which the processor would trap")
        }
        Arithmetic::Divide => (left / right).into(),
        Arithmetic::Remainder => (left % right).into(),
        Arithmetic::And => a & b,
        Arithmetic::Or => a | b,
        Arithmetic::Xor => a ^ b,
        Arithmetic::ShiftLeft => a << b,
        Arithmetic::ShiftRight => a >> b,
    })
}
