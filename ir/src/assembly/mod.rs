//! Assembly: directives and x86-64 instructions as data. Its text form, in Intel syntax, is what
//! `as` reads. [`link`] has the symbols that it shares with the run time.
//!
//! The executable is static and lies below 2 GB, so an address fits a 32-bit immediate.

mod check;
pub mod link;
mod text;

use serde::{Deserialize, Serialize};

use crate::{Name, Place, x86::Register};

/// A whole program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program {
    pub lines: Vec<Line>,
}

/// One line of assembly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Line {
    /// Starts, or goes on with, a section.
    Section(Section),
    /// Pads to a multiple of so many bytes, a power of two. Padding in code does nothing if run.
    Align(u32),
    /// A label: letters, digits, `_` and `.`, not starting with a digit. It must have a `.` in it,
    /// which keeps it apart from the assembler's own words.
    Label(Name),
    /// A label that the run time can see.
    Global(Name),
    /// A label that starts a function, and the function's name in the program.
    Function(Name, Name),
    /// Ends the function that this label started.
    EndFunction(Name),
    /// Names the source with this index for a debugger. Without any, the text form leaves out
    /// `From` and `FrameSize`.
    Source(u32, String),
    /// The instructions that follow come from this place.
    From(Place),
    /// From here on, the frame has so many bytes. Only a debugger cares.
    FrameSize(u32),
    Do(Instruction),
    /// Words of data: each an [`Operand::Immediate`] or an [`Operand::Address`].
    Words(Vec<Operand>),
    /// A word with the text's length in bytes, then its UTF-8.
    Text(String),
    /// So many bytes of zeros.
    Zeros(u32),
}

/// A part of the executable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Section {
    Code,
    Data,
}

/// An instruction on 64-bit words, with its destination first.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Instruction {
    Mov(Operand, Operand),
    Lea(Register, Memory),
    Add(Operand, Operand),
    Sub(Operand, Operand),
    And(Operand, Operand),
    Or(Operand, Operand),
    Xor(Operand, Operand),
    Cmp(Operand, Operand),
    Test(Operand, Operand),
    Shl(Operand, u8),
    Sar(Operand, u8),
    Imul(Register, Operand),
    /// The register becomes the operand times the immediate.
    ImulBy(Register, Operand, i32),
    /// `rdx:rax` becomes `rax` times the operand.
    ImulWide(Operand),
    /// Fills `rdx` with the sign of `rax`.
    Cqo,
    /// Divides `rdx:rax`. The quotient goes to `rax`, and the remainder to `rdx`.
    Idiv(Operand),
    Cmov(Flag, Register, Operand),
    /// To an address, or through a register or memory.
    Jmp(Operand),
    /// To a label, if the flag holds.
    J(Flag, Name),
    Call(Operand),
    Ret,
}

/// A condition code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Flag {
    E,
    Ne,
    L,
    Le,
    G,
    Ge,
    /// Below, as unsigned words.
    B,
    Ae,
    /// Overflow.
    O,
    No,
}

/// What an instruction reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Operand {
    Register(Register),
    Immediate(i64),
    /// A label's address plus an offset, as an immediate.
    Address(Name, i32),
    Memory(Memory),
}

/// A word in memory.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Memory {
    /// `[base + offset]`
    Based(Register, i32),
    /// `[base + index * scale + offset]`
    Indexed(Register, Register, u8, i32),
    /// `[label + offset]`
    Static(Name, i32),
}
