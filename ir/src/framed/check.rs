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

use super::{Block, Exit, Function, Instruction, Program};
use crate::x86::check::flow::{MOST_WORDS, Table, solve};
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
            follow_paths(function)?;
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

/// Why a location cannot be read, if it cannot. Where paths meet, the greater holds.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Set,
    Spoiled,
    Stale,
    #[default]
    Unset,
}

#[derive(Clone, Default)]
struct State {
    has_frame: bool,
    status: Table<Status>,
    may_point: Table<bool>,
}

fn follow_paths(function: &Function) -> Result<(), Malformed> {
    let site = |label| Site { function: function.name, label };
    let successors = Vec::from_iter(function.blocks.iter().map(|block| successors(&block.exit.0)));
    let mut start = State::default();
    arguments(function.parameters).for_each(|parameter| start.write(parameter, true));
    let through = |label: Label, state: &mut State| {
        let Block { instructions, exit: (exit, place), .. } = &function.blocks[label];
        for (instruction, place) in instructions {
            site(label).at(instruction, *place, || state.step(instruction, function.slots))?;
        }
        site(label).at(exit, *place, || {
            if state.has_frame && matches!(exit, Exit::Return | Exit::TailCall(..)) {
                return Err("the function still has its frame".into());
            }
            state.status.set(CARRIER, Status::Spoiled);
            state.read(exit_reads(exit))
        })
    };
    solve(&successors, start, through, |label, ours, theirs| {
        site(label).at(format_args!("b{label}:"), function.place, || {
            let agree = ours.has_frame == theirs.has_frame;
            agree.then_some(()).ok_or("one path to here has a frame, and another has none".into())
        })?;
        let changed = ours.status.meet(&theirs.status, Status::max);
        Ok(ours.may_point.meet(&theirs.may_point, bool::max) || changed)
    })
}

impl State {
    fn step(&mut self, instruction: &Instruction, slots: u32) -> Rule {
        if !is_copy(instruction) {
            self.status.set(CARRIER, Status::Spoiled);
        }
        self.read(reads(instruction))?;
        match *instruction {
            Instruction::Let(target, op) => {
                let points =
                    |word: Operand<_>| word.variable().is_some_and(|v| self.may_point.get(v));
                let may_point = match op {
                    Op::Copy(word) => points(word),
                    Op::Choose(_, yes, no) => points(yes) || points(no),
                    _ => !op.is_raw(),
                };
                self.reach(target)?;
                self.write(target, may_point);
            }
            Instruction::FailIf(..) | Instruction::Store(..) => {}
            Instruction::Reserve(_, ref roots) => self.collect(roots),
            Instruction::Call(..) if slots > 0 && !self.has_frame => {
                return Err("a function with slots calls only in its frame".into());
            }
            Instruction::Call(_, _, ref roots) => {
                self.collect(roots);
                self.status.spoil(Status::Spoiled);
                self.write(RESULT, true);
            }
            Instruction::Enter if self.has_frame => return Err("there is a frame already".into()),
            Instruction::Leave if !self.has_frame => return Err("there is no frame".into()),
            Instruction::Enter | Instruction::Leave => {
                self.has_frame = !self.has_frame;
                self.status.forget_slots();
                self.may_point.forget_slots();
            }
        }
        Ok(())
    }

    fn reach(&self, location: Location) -> Rule {
        match location {
            Location::Slot(_) if !self.has_frame => {
                Err(format!("{location} is used with no frame"))
            }
            _ => Ok(()),
        }
    }

    fn read(&self, locations: Vec<Location>) -> Rule {
        locations.into_iter().try_for_each(|location| {
            self.reach(location)?;
            let why = match self.status.get(location) {
                Status::Set => return Ok(()),
                Status::Spoiled => "it may have been spoiled",
                Status::Stale => "a root map left it out, and it may hold a pointer",
                Status::Unset => "it is not set on every path to here",
            };
            Err(format!("{location} is needed, but {why}"))
        })
    }

    fn write(&mut self, location: Location, may_point: bool) {
        self.status.set(location, Status::Set);
        if may_point != self.may_point.get(location) {
            self.may_point.set(location, may_point);
        }
    }

    /// Passes a point where every object may move.
    fn collect(&mut self, roots: &[Location]) {
        let roots = Set::from_iter(roots);
        for pointer in std::mem::take(&mut self.may_point).known() {
            if roots.contains(&pointer) {
                self.may_point.set(pointer, true);
            } else if self.status.get(pointer) == Status::Set {
                self.status.set(pointer, Status::Stale);
            }
        }
    }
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
