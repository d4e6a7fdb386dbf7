//! Follows the paths through a function: whether there is a frame, and what may be read.

use super::{CARRIER, RESULT, arguments, exit_reads, is_copy, reads, successors};
use crate::framed::{Block, Exit, Function, Instruction};
use crate::x86::check::flow::{Table, solve};
use crate::x86::check::instructions::{Rule, Site};
use crate::x86::{Label, Location, Op, Operand};
use crate::{Malformed, Set};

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

pub(super) fn follow(function: &Function) -> Result<(), Malformed> {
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
