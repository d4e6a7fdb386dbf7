//! The stack machine, which runs every language from Surface to Flat.
//!
//! What the languages mean is in two functions called `eval`: one in [`trees`], and one in
//! [`blocks`] for Anf and Flat. This file has the stack that both work on. Each call has a frame:
//!
//! ```text
//! link  closure  arguments...  the variables in scope, and the operands that wait...
//!       ^ base
//! ```
//!
//! The link says where the call returns to. So the host's stack does not grow with the program's,
//! and the collector finds every value in one vector. Each method here is one step of the machine.

pub(super) mod blocks;
mod scope;
pub(super) mod trees;

use super::memory::{WORD, Word, code_address, function_at};
use super::{Ending, Open, Stop, World};
use crate::x86::layout::{CLOSURE_TAG, FALSE, TRUE, closure_size};
use crate::{Fault, Intrinsic, Place, Prim, Shape};
use scope::{Atom, Closure, Function, Scope};

/// What a link holds until its call is made.
const NO_LINK: Word = 0;

/// What the types say of a value that is checked.
#[derive(Clone, Copy, PartialEq)]
enum Promise {
    Nothing,
    /// It will pass, but the check is there all the same.
    Checked,
    /// It will pass, and the check is only the interpreter's.
    Trusted,
}

struct Machine<'a, 'w> {
    world: &'a mut World<'w>,
    functions: Vec<Function>,
    stack: Vec<Word>,
    base: usize,
}

impl<'a, 'w> Machine<'a, 'w> {
    /// A machine for the program that `scope` has seen, with the main program's frame.
    fn new(scope: &mut Scope, world: &'a mut World<'w>) -> Self {
        let functions = scope.load(world);
        Machine { world, functions, stack: vec![0, 0], base: 1 }
    }

    /// How the run ends, if it stops at this place.
    fn ending(&self, stop: Stop, place: Place) -> Ending {
        let place = self.world.header.locate(place);
        self.world.ending(stop, &format!("{place}: Error: "), &place)
    }

    #[inline(always)]
    fn step(&mut self) {
        self.world.counts.steps += 1;
    }

    #[inline(always)]
    fn push(&mut self, atom: Atom) -> Result<(), Stop> {
        self.step();
        self.stack.push(self.fetch(atom)?);
        Ok(())
    }

    #[inline(always)]
    fn pop(&mut self) -> Word {
        self.step();
        self.stack.pop().expect("it was pushed")
    }

    /// Checks the value that has so many others above it.
    #[inline(always)]
    fn check(&mut self, above: usize, shape: Shape, promise: Promise) -> Result<(), Stop> {
        self.step();
        let (value, world) = (self.stack[self.stack.len() - 1 - above], &mut *self.world);
        world.counts.checks += u64::from(promise != Promise::Trusted);
        let Some(fault) = world.misfit(value, shape) else { return Ok(()) };
        if promise != Promise::Nothing {
            world.leave_open(Open::TrustBroken);
        }
        Err(match promise {
            Promise::Trusted => {
                world.wrong_shape("typed code trusts a signature, so it", fault, value)
            }
            Promise::Nothing | Promise::Checked => Stop::Fault(fault, value),
        })
    }

    /// Replaces a primitive's operands by its result.
    #[inline(always)]
    fn apply(&mut self, prim: Prim) -> Result<(), Stop> {
        self.step();
        self.world.apply(prim, &mut self.stack)
    }

    /// The same for an intrinsic, which has so many operands.
    fn intrinsic(&mut self, intrinsic: Intrinsic, operands: usize) -> Result<(), Stop> {
        self.step();
        self.world.intrinsic(intrinsic, operands, &mut self.stack)
    }

    /// Pops a condition.
    #[inline(always)]
    fn test(&mut self) -> Result<bool, Stop> {
        match self.pop() {
            TRUE => Ok(true),
            FALSE => Ok(false),
            other => Err(self.world.wrong_shape("`if`", Fault::NotBool, other)),
        }
    }

    /// Drops what lies between the frame's first `height` words and its last `count`, if anything.
    #[inline(always)]
    fn slide(&mut self, height: usize, count: usize) {
        if self.base + height + count < self.stack.len() {
            self.step();
            self.move_down(self.base + height, count);
        }
    }

    /// Counts a jump or a call. Every loop has one, so here a run is stopped that has had its time.
    #[inline(always)]
    fn jump(&mut self) -> Result<(), Stop> {
        self.step();
        self.world.may_go_on()
    }

    /// Pushes new closures, which may capture each other.
    fn make_closures(&mut self, group: &[Closure]) -> Result<(), Stop> {
        self.step();
        let size = |closure: &Closure| closure_size(closure.captures.len() as u32);
        self.world.allocate(group.len(), group.iter().map(size).sum(), &mut self.stack)?;
        let mut address = self.world.memory.pointer;
        for closure in group {
            self.stack.push(address + CLOSURE_TAG);
            address += Word::from(size(closure));
        }
        let mut address = self.world.memory.pointer;
        for closure in group {
            self.world.memory.store(address, code_address(closure.function))?;
            for &capture in &closure.captures {
                self.step();
                address += WORD;
                self.world.memory.store(address, self.fetch(capture)?)?;
            }
            address += WORD;
        }
        Ok(())
    }

    /// Calls the closure that has so many arguments above it, and gives its function's number.
    /// A tail call has nowhere to return to: its frame takes the place of the caller's.
    #[inline(always)]
    fn call(&mut self, arguments: usize, return_to: Option<usize>) -> Result<usize, Stop> {
        self.jump()?;
        let start = self.stack.len() - 1 - arguments;
        let closure = self.stack[start];
        if let Some(fault) = self.world.misfit(closure, Shape::Function(arguments as u32)) {
            return Err(self.world.wrong_shape("a call", fault, closure));
        }
        let function = function_at(self.world.memory.load(closure - CLOSURE_TAG)?);
        match return_to {
            None => self.move_down(self.base, 1 + arguments),
            Some(position) => {
                // Two numbers in one word. It is even, so the collector takes it for an `Int`.
                self.stack[start - 1] =
                    (position as Word) << 32 | ((start - self.base) as Word) << 1;
                self.base = start;
            }
        }
        self.world.grow(&mut self.stack, self.base + self.functions[function].frame)?;
        Ok(function)
    }

    /// Replaces the frame by the value on top of it, and gives where its call returns to.
    /// The main program has no call, and its value is printed.
    #[inline(always)]
    fn leave(&mut self) -> Result<Option<usize>, Stop> {
        self.step();
        let result = self.stack[self.stack.len() - 1];
        if self.base == 1 {
            self.world.console.finish(result, &self.world.memory)?;
            return Ok(None);
        }
        let link = std::mem::replace(&mut self.stack[self.base - 1], result);
        self.stack.truncate(self.base);
        self.base -= (link as u32 >> 1) as usize;
        Ok(Some((link >> 32) as usize))
    }

    #[inline(always)]
    fn fetch(&self, atom: Atom) -> Result<Word, Stop> {
        match atom {
            Atom::Constant(word) => Ok(word),
            Atom::Local(index) => Ok(self.stack[self.base + index]),
            Atom::Captured(index) => {
                let closure = self.stack[self.base] - CLOSURE_TAG;
                self.world.memory.load(closure + WORD * (1 + index as Word))
            }
        }
    }

    /// Moves so many words from the top of the stack down to `start`.
    #[inline(always)]
    fn move_down(&mut self, start: usize, count: usize) {
        let from = self.stack.len() - count;
        for index in 0..count {
            self.stack[start + index] = self.stack[from + index];
        }
        self.stack.truncate(start + count);
    }
}
