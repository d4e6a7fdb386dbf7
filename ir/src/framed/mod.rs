//! Framed: X86 with nothing left implicit. Variables and block parameters are gone, arguments have
//! been moved to where the convention wants them, and frames are entered and left.
//!
//! A function starts with no frame, and must have none when it returns or makes a tail call. Slots
//! and calls need one, unless the function has no slot. All paths to a block agree on whether
//! there is one.
//!
//! `rdx` may carry a word across a run of `Copy` instructions, to break a cycle of moves. Any
//! other instruction, and any exit, may spoil it.

mod check;
mod text;

use serde::{Deserialize, Serialize};

use crate::x86::{Callee, Condition, Descriptor, Label, Location, Op, Operand};
use crate::{Fault, Name, Place};

/// A whole program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program {
    /// The first is the main program.
    pub functions: Vec<Function>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub symbols: Vec<Name>,
}

/// A function, which starts at its first block.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function {
    pub name: Name,
    pub place: Place,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub descriptor: Option<Descriptor>,
    /// How many words arrive, each in its [`Location::argument`].
    pub parameters: usize,
    /// The size of the frame, in words.
    pub slots: u32,
    pub blocks: Vec<Block>,
}

/// Instructions that run in order, and one way out. Its label is its position, and any block may
/// go to any other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block {
    pub label: Label,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub instructions: Vec<(Instruction, Place)>,
    pub exit: (Exit, Place),
}

/// A root map: the locations whose values are needed after a point where the collector may run.
pub type Roots = Vec<Location>;

/// A step, as in [`crate::x86::Instruction`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Instruction {
    Let(Location, Op<Location>),
    FailIf(Condition<Location>, Fault, Option<Operand<Location>>),
    Reserve(u32, Roots),
    Store(u32, Operand<Location>),
    /// Calls with so many arguments, and leaves the result in [`crate::x86::Register::RESULT`].
    Call(Callee, usize, Roots),
    /// Makes the frame.
    Enter,
    /// Gives it up.
    Leave,
}

/// How a block ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Exit {
    /// The result is in [`crate::x86::Register::RESULT`].
    Return,
    TailCall(Callee, usize),
    Jump(Label),
    Branch(Condition<Location>, Label, Label),
}
