//! Operands, and what to do when x86 cannot encode them: an instruction has at most one operand in
//! memory, and an immediate has 32 bits except in a move to a register.

use garter_ir::Name;
use garter_ir::assembly::Instruction::{Cmp, Mov, Test};
use garter_ir::assembly::{Flag, Memory, Operand};
use garter_ir::x86::layout::{CLOSURE_TAG, WORD};
use garter_ir::x86::{self, Comparison, Condition, Location, Register};

use super::code::Emitter;

pub const RAX: Operand = Operand::Register(Register::Rax);
pub const RDX: Operand = Operand::Register(Register::Rdx);
pub const RSP: Operand = Operand::Register(Register::Rsp);
pub const HEAP: Operand = Operand::Register(Register::HEAP);

/// The address of a routine of the run time.
pub fn address(symbol: &str) -> Operand {
    Operand::Address(Name::new(symbol), 0)
}

impl Emitter<'_> {
    pub fn location(&mut self, location: Location) -> Operand {
        // hole location: a slot is above `rsp`, and an extra argument is in `self.data`
        match location {
            Location::Register(register) => Operand::Register(register),
            Location::Slot(slot) => {
                Operand::Memory(Memory::Based(Register::Rsp, (WORD * slot) as i32))
            }
            Location::Extra(index) => Operand::Memory(self.data.extra_argument(index)),
        }
    }

    pub fn word(&mut self, word: x86::Operand<Location>) -> Operand {
        match word {
            x86::Operand::Var(location) => self.location(location),
            x86::Operand::Word(word) => Operand::Immediate(word),
            x86::Operand::Code(function) => Operand::Address(self.function_label(function), 0),
            x86::Operand::Static(function) => {
                let closure = self.data.static_closure(self.function_label(function));
                Operand::Address(closure, CLOSURE_TAG as i32)
            }
        }
    }

    /// Moves any operand to a register or to memory. It keeps the flags and `rdx`.
    pub fn copy(&mut self, target: Operand, source: Operand) {
        // hole copy: one `mov`, or two if x86 cannot encode it
        match target {
            _ if target == source => {}
            Operand::Memory(_) => {
                let source = self.beside(target, source, Register::Rax);
                self.push(Mov(target, source));
            }
            _ => self.push(Mov(target, source)),
        }
    }

    /// The operand's own register, or else `scratch` with the operand loaded.
    pub fn in_register(&mut self, operand: Operand, scratch: Register) -> Register {
        if let Operand::Register(register) = operand {
            return register;
        }
        self.push(Mov(Operand::Register(scratch), operand));
        scratch
    }

    /// The operand, through `scratch` if it is an immediate.
    pub fn not_immediate(&mut self, operand: Operand, scratch: Register) -> Operand {
        match operand {
            Operand::Register(_) | Operand::Memory(_) => operand,
            _ => Operand::Register(self.in_register(operand, scratch)),
        }
    }

    /// `second` in a form that can follow `first` in one instruction.
    pub fn beside(&mut self, first: Operand, second: Operand, scratch: Register) -> Operand {
        // hole beside: load it into `scratch` unless it fits
        let fits = match second {
            Operand::Register(_) | Operand::Address(..) => true,
            Operand::Immediate(word) => i32::try_from(word).is_ok(),
            Operand::Memory(_) => !matches!(first, Operand::Memory(_)),
        };
        if fits { second } else { Operand::Register(self.in_register(second, scratch)) }
    }

    /// Sets the flags, and gives the one that holds if the condition does.
    pub fn compare(&mut self, Condition(comparison, left, right): Condition<Location>) -> Flag {
        // hole compare: `cmp`, or `test` for the two comparisons of bits
        let (left, right) = (self.word(left), self.word(right));
        let left = self.not_immediate(left, Register::Rax);
        let right = self.beside(left, right, Register::Rdx);
        self.push(match (comparison, right) {
            (Comparison::Disjoint | Comparison::Overlap, Operand::Memory(_)) => Test(right, left),
            (Comparison::Disjoint | Comparison::Overlap, _) => Test(left, right),
            _ => Cmp(left, right),
        });
        match comparison {
            Comparison::Equal | Comparison::Disjoint => Flag::E,
            Comparison::NotEqual | Comparison::Overlap => Flag::Ne,
            Comparison::Less => Flag::L,
            Comparison::LessEqual => Flag::Le,
            Comparison::Greater => Flag::G,
            Comparison::GreaterEqual => Flag::Ge,
        }
    }
}
