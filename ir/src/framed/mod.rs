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

impl Exit {
    /// The blocks that it can go to.
    pub fn successors(&self) -> Vec<Label> {
        match *self {
            Exit::Return | Exit::TailCall(..) => vec![],
            Exit::Jump(target) => vec![target],
            Exit::Branch(_, yes, no) => vec![yes, no],
        }
    }
}

impl Function {
    /// For each block, whether it starts with the frame entered.
    pub fn framed_on_entry(&self) -> Vec<bool> {
        let mut on_entry = vec![None; self.blocks.len()];
        let mut to_visit = vec![(0, false)];
        while let Some((label, is_framed)) = to_visit.pop() {
            if on_entry[label].is_none() {
                on_entry[label] = Some(is_framed);
                let block: &Block = &self.blocks[label];
                let on_exit = block.instructions.iter().fold(is_framed, |was, (it, _)| match it {
                    Instruction::Enter => true,
                    Instruction::Leave => false,
                    _ => was,
                });
                to_visit.extend(block.exit.0.successors().into_iter().map(|next| (next, on_exit)));
            }
        }
        on_entry.into_iter().map(|is_framed| is_framed == Some(true)).collect()
    }
}
