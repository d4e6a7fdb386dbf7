//! The rules of Framed, besides those in `x86/check/instructions.rs`.
//!
//! - A block's label is its position, and every exit goes to a block.
//! - A location is an allocatable register, a slot of the frame, an extra, or in a `Copy` `rdx`.
//! - `Enter` and `Leave` alternate, and all paths to a block agree on whether there is a frame.
//! - A slot is used only in a frame, and so is a call if the function has slots. There is no frame
//!   at a return or a tail call.
//! - A location that is read, passed or returned is set on every path. A call spoils the registers
//!   and the extras, `Leave` the slots, and anything but a `Copy` spoils `rdx`.
//! - A root map lists locations that are set, each once: slots, and at a `Reserve` registers too.
//! - A location that may hold a pointer is not read after a root map that leaves it out.

mod paths;

use super::{Block, Exit, Function, Instruction, Program};
use crate::x86::check::flow::MOST_WORDS;
use crate::x86::check::instructions::{Reservation, Rule, Signature, Signatures, Site};
use crate::x86::{Label, Location, Op, Operand, Register};
use crate::{Malformed, Set};

const CARRIER: Location = Location::Register(Register::Rdx);
const RESULT: Location = Location::Register(Register::RESULT);

impl Program {
    /// Finds the first instruction that breaks a rule of Framed.
    pub fn check(&self) -> Result<(), Malformed> {
        let signatures = Signatures::new(self.functions.iter().map(|function| {
            let &Function { name, place, descriptor, parameters, ref blocks, .. } = function;
            Signature { name, place, descriptor, parameters, blocks: blocks.len() }
        }))?;
        for function in &self.functions {
            if function.slots > MOST_WORDS {
                let message =
                    format!("in `{}`: it has more than {MOST_WORDS} slots", function.name);
                return Err(Malformed { message, place: Some(function.place) });
            }
            for (label, block) in function.blocks.iter().enumerate() {
                check_block(function, label, block, &signatures)?;
            }
            paths::follow(function)?;
        }
        Ok(())
    }
}

/// The rules that do not depend on the path to a block.
fn check_block(
    function: &Function,
    label: Label,
    block: &Block,
    signatures: &Signatures,
) -> Result<(), Malformed> {
    let site = Site { function: function.name, label };
    let exists = |location: Location, is_copy: bool| match location {
        Location::Register(register) if Register::ALLOCATABLE.contains(&register) => Ok(()),
        CARRIER if is_copy => Ok(()),
        Location::Slot(index) if index < function.slots => Ok(()),
        Location::Slot(_) => Err(format!("{location} is outside the frame of {}", function.slots)),
        Location::Extra(..MOST_WORDS) => Ok(()),
        _ => Err(format!("{location} may not be used here")),
    };
    let mut reservation = Reservation::default();
    for (instruction, place) in &block.instructions {
        site.at(instruction, *place, || {
            match *instruction {
                Instruction::Let(target, op) => {
                    exists(target, is_copy(instruction))?;
                    signatures.op(op).and(reservation.op(op))
                }
                Instruction::FailIf(test, fault, shown) => signatures.fail_if(test, fault, shown),
                Instruction::Reserve(bytes, ref roots) => {
                    reservation.reserve(bytes).and(check_roots(roots, true))
                }
                Instruction::Store(offset, word) => {
                    signatures.operands(&[word]).and(reservation.store(offset))
                }
                Instruction::Call(callee, count, ref roots) => {
                    signatures.call(callee, count)?;
                    reservation.close().and(check_roots(roots, false))
                }
                Instruction::Enter | Instruction::Leave => Ok(()),
            }?;
            reads(instruction).into_iter().try_for_each(|read| exists(read, is_copy(instruction)))
        })?;
    }
    let (exit, place) = &block.exit;
    site.at(exit, *place, || {
        site.labels(block.label, successors(exit).into_iter(), function.blocks.len())?;
        reservation.close()?;
        match *exit {
            Exit::Return | Exit::Jump(_) => Ok(()),
            Exit::TailCall(callee, count) => signatures.call(callee, count),
            Exit::Branch(condition, ..) => signatures.operands(&[condition.1, condition.2]),
        }?;
        exit_reads(exit).into_iter().try_for_each(|read| exists(read, false))
    })
}

fn check_roots(roots: &[Location], keeps_registers: bool) -> Rule {
    let mut seen = Set::default();
    roots.iter().try_for_each(|&root| match root {
        _ if !seen.insert(root) => Err(format!("{root} is a root twice")),
        Location::Slot(_) => Ok(()),
        Location::Register(_) if keeps_registers => Ok(()),
        _ => Err(format!("{root} cannot be a root here")),
    })
}

fn is_copy(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::Let(_, Op::Copy(_)))
}

fn arguments(count: usize) -> impl Iterator<Item = Location> {
    (0..count).map(Location::argument)
}

/// The locations that must be set before an instruction. The collector reads the roots.
fn reads(instruction: &Instruction) -> Vec<Location> {
    let mut read = vec![];
    match *instruction {
        Instruction::Let(_, op) => _ = op.map(&mut |location| read.push(location)),
        Instruction::FailIf(test, _, shown) => {
            read.extend([test.1, test.2].into_iter().chain(shown).filter_map(Operand::variable));
        }
        Instruction::Reserve(_, ref roots) => read.extend(roots),
        Instruction::Store(_, word) => read.extend(word.variable()),
        Instruction::Call(_, count, ref roots) => {
            read.extend(arguments(count).chain(roots.iter().copied()));
        }
        Instruction::Enter | Instruction::Leave => {}
    }
    read
}

fn exit_reads(exit: &Exit) -> Vec<Location> {
    match *exit {
        Exit::Return => vec![RESULT],
        Exit::TailCall(_, count) => arguments(count).collect(),
        Exit::Jump(_) => vec![],
        Exit::Branch(test, ..) => test.1.variable().into_iter().chain(test.2.variable()).collect(),
    }
}

fn successors(exit: &Exit) -> Vec<Label> {
    match *exit {
        Exit::Return | Exit::TailCall(..) => vec![],
        Exit::Jump(label) => vec![label],
        Exit::Branch(_, yes, no) => vec![yes, no],
    }
}
