//! Three-address arithmetic in x86's two-address instructions, which write over their first operand.
//!
//! Each function computes into the register `work` if it can, and returns where the result is.

use garter_ir::Fault;
use garter_ir::assembly::Instruction::{self, *};
use garter_ir::assembly::Operand::{self, Immediate};
use garter_ir::assembly::{Flag, Memory};
use garter_ir::x86::Register::{self, Rax, Rdx};
use garter_ir::x86::{self, Arithmetic, Condition, Location};

use super::code::Emitter;
use super::operands::{RAX, RDX};

type Word = x86::Operand<Location>;

impl Emitter<'_> {
    /// With no need for the flags, `lea` can do the move and the arithmetic at once.
    pub fn wrapping(
        &mut self,
        how: Arithmetic,
        work: Register,
        left: Word,
        right: Word,
    ) -> Operand {
        // hole wrapping: move `left` to a register, and work on it there
        let (left, right) = (self.word(left), self.word(right));
        match as_address(how, left, right) {
            Some(address) => {
                self.push(Lea(work, address));
                Operand::Register(work)
            }
            None => self.arithmetic(how, work, left, right),
        }
    }

    pub fn trapping(
        &mut self,
        how: Arithmetic,
        work: Register,
        left: Word,
        right: Word,
    ) -> Operand {
        // hole trapping: the same arithmetic, then `fail_if` it overflowed
        let (left, right) = (self.word(left), self.word(right));
        let result = self.arithmetic(how, work, left, right);
        self.fail_if(Flag::O, Fault::Overflow, None);
        result
    }

    pub fn choose(
        &mut self,
        condition: Condition<Location>,
        work: Register,
        yes: Word,
        no: Word,
    ) -> Operand {
        // hole choose: `compare`, load `no`, and `cmov` `yes` over it
        let in_work = x86::Operand::Var(Location::Register(work));
        if yes == in_work && no != in_work {
            return self.choose(condition.negated(), work, no, yes);
        }
        let flag = self.compare(condition);
        let (yes, no) = (self.word(yes), self.word(no));
        let yes = self.not_immediate(yes, Rdx);
        self.copy(Operand::Register(work), no);
        self.push(Cmov(flag, work, yes));
        Operand::Register(work)
    }

    // only for wrapping, trapping
    fn arithmetic(
        &mut self,
        how: Arithmetic,
        work: Register,
        left: Operand,
        right: Operand,
    ) -> Operand {
        let commutes = matches!(
            how,
            Arithmetic::Add
                | Arithmetic::Multiply
                | Arithmetic::And
                | Arithmetic::Or
                | Arithmetic::Xor
        );
        let swaps = commutes && (right == Operand::Register(work) || matches!(left, Immediate(_)));
        let (left, right) = if swaps { (right, left) } else { (left, right) };
        let bits = if let Immediate(bits) = right { bits as u8 } else { 0 };
        match how {
            Arithmetic::Add => self.two_address(work, left, right, Add),
            Arithmetic::Subtract => self.two_address(work, left, right, Sub),
            Arithmetic::Multiply => self.multiply(work, left, right),
            Arithmetic::MultiplyHigh => {
                self.copy(RAX, right);
                let left = self.not_immediate(left, Rdx);
                self.push(ImulWide(left));
                RDX
            }
            Arithmetic::Divide => self.divide(left, right, RAX),
            Arithmetic::Remainder => self.divide(left, right, RDX),
            Arithmetic::And => self.two_address(work, left, right, And),
            Arithmetic::Or => self.two_address(work, left, right, Or),
            Arithmetic::Xor => self.two_address(work, left, right, Xor),
            Arithmetic::ShiftLeft => self.two_address(work, left, right, |word, _| Shl(word, bits)),
            Arithmetic::ShiftRight => {
                self.two_address(work, left, right, |word, _| Sar(word, bits))
            }
        }
    }

    // only for wrapping, trapping
    fn two_address(
        &mut self,
        work: Register,
        left: Operand,
        right: Operand,
        instruction: impl FnOnce(Operand, Operand) -> Instruction,
    ) -> Operand {
        // Moving `left` into `work` must not destroy `right`.
        let work = if right == Operand::Register(work) && left != right {
            RAX
        } else {
            Operand::Register(work)
        };
        self.copy(work, left);
        let right = self.beside(work, right, Rdx);
        self.push(instruction(work, right));
        work
    }

    // only for wrapping, trapping
    fn multiply(&mut self, work: Register, left: Operand, right: Operand) -> Operand {
        if let Immediate(factor) = right
            && let Ok(factor) = i32::try_from(factor)
        {
            let left = self.not_immediate(left, Rax);
            self.push(ImulBy(work, left, factor));
            return Operand::Register(work);
        }
        let right = self.not_immediate(right, Rdx);
        self.two_address(work, left, right, |product, by| match product {
            Operand::Register(product) => Imul(product, by),
            _ => unreachable!("the work is done in a register"),
        })
    }

    // only for wrapping, trapping
    /// `idiv` takes both scratch registers, so a constant divisor is read from memory.
    fn divide(&mut self, left: Operand, right: Operand, result: Operand) -> Operand {
        let divisor = match right {
            Operand::Register(_) | Operand::Memory(_) => right,
            Immediate(_) | Operand::Address(..) => Operand::Memory(self.data.constant(right)),
        };
        self.copy(RAX, left);
        self.push(Cqo);
        self.push(Idiv(divisor));
        result
    }
}

// only for wrapping
/// The address whose computation is this arithmetic, if there is one.
fn as_address(how: Arithmetic, left: Operand, right: Operand) -> Option<Memory> {
    let Operand::Register(base) = left else { return None };
    match (how, right) {
        (Arithmetic::Add, Operand::Register(index)) => Some(Memory::Indexed(base, index, 1, 0)),
        (Arithmetic::Add, Immediate(word)) => Some(Memory::Based(base, word.try_into().ok()?)),
        (Arithmetic::Subtract, Immediate(word)) => {
            Some(Memory::Based(base, word.checked_neg()?.try_into().ok()?))
        }
        (Arithmetic::Multiply, Immediate(factor @ (2 | 3 | 5 | 9))) => {
            Some(Memory::Indexed(base, base, factor as u8 - 1, 0))
        }
        _ => None,
    }
}
