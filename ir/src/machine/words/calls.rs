//! Calls and returns, and the chain of frames that they make.

use std::ops::ControlFlow;

use super::{Call, Code, Function, Machine, Roots, Step, Target, not_set};
use crate::machine::memory::{Word, function_at};
use crate::machine::roots::Collection;
use crate::machine::{Stop, World, stuck};
use crate::x86::layout::{CLOSURE_TAG, TAG_MASK};
use crate::x86::{Descriptor, Location};
use crate::{Fault, Intrinsic};

impl Machine {
    /// Reads a call's arguments, spoils the rest, and finds the callee.
    pub(super) fn prepare(
        &mut self,
        call: &Call,
        code: &Code,
        world: &World,
    ) -> Result<Target, Stop> {
        self.pass(&call.1)?;
        self.spoil();
        if let Some(target) = call.0 {
            return Ok(target);
        }
        let (&closure, arguments) = self.passing.split_last().expect("the checker holds it");
        if closure & TAG_MASK != CLOSURE_TAG {
            self.passing.pop();
            let intrinsic = code.intrinsics.get(&closure).map(|&it| Target::Intrinsic(it));
            return intrinsic
                .ok_or_else(|| world.wrong_shape("a call", Fault::NotFunction, closure));
        }
        match code.functions.get(function_at(world.memory.load(closure - CLOSURE_TAG)?)) {
            Some(&Function { descriptor: Some(Descriptor { arity, .. }), entry, .. }) => {
                if arity as usize != arguments.len() {
                    return Err(world.wrong_shape("a call", Fault::Arity, closure));
                }
                Ok(Target::Block(entry))
            }
            _ => stuck!("a closure is called whose first word is not the address of code"),
        }
    }

    /// Ends the frame with a word that says where to go on, and how large the frame is.
    pub(super) fn push_link(&mut self, world: &World) -> Result<(), Stop> {
        let height = self.stack.len();
        world.grow(&mut self.stack, height + 1)?;
        // It is even, so the collector takes it for an `Int`.
        self.stack.push((self.next as Word) << 32 | ((height - self.base) as Word) << 1);
        self.base = height + 1;
        Ok(())
    }

    /// Goes back to the caller, or breaks if the program is over.
    pub(super) fn return_(
        &mut self,
        result: Word,
        code: &Code,
        world: &mut World,
    ) -> Result<ControlFlow<()>, Stop> {
        let Some(caller) = self.caller(self.base, code) else {
            return world.console.finish(result, &world.memory).map(ControlFlow::Break);
        };
        self.stack.truncate(self.base - 1);
        (self.next, self.base) = (caller.next, caller.base);
        self.spoil();
        self.write(caller.result, result, world).map(ControlFlow::Continue)
    }

    /// The result of an intrinsic on the words that are being passed. No register is set by now,
    /// so the stack has all the roots.
    pub(super) fn intrinsic(&mut self, which: Intrinsic, world: &mut World) -> Result<Word, Stop> {
        self.stack.extend(&self.passing);
        world.intrinsic(which, self.passing.len(), &mut self.stack)?;
        Ok(self.stack.pop().expect("it leaves its result"))
    }

    /// The call that made the frame at `base`, unless that is the main program's.
    pub(super) fn caller<'a>(&self, base: usize, code: &'a Code) -> Option<Caller<'a>> {
        let link = self.stack[base.checked_sub(1)?];
        let next = (link >> 32) as usize;
        let Step::Call(result, _, ref roots) = code.steps[next - 1] else {
            unreachable!("only a call writes a link")
        };
        Some(Caller { next, base: base - 1 - (link as u32 >> 1) as usize, result, roots })
    }

    /// Shows the collector the roots, starting with this frame's.
    pub(super) fn show(
        &mut self,
        roots: &Roots,
        code: &Code,
        collector: &mut Collection,
    ) -> Result<(), Stop> {
        let Some(mut roots) = roots.as_deref() else {
            return collector.guess(&mut self.registers).and(collector.guess(&mut self.stack));
        };
        let mut frame = self.base..self.stack.len();
        loop {
            collector.frame(frame.len() + 1);
            for &root in roots {
                let place = match root {
                    Location::Register(register) => self.registers.get_mut(register as usize),
                    Location::Slot(index) => self.stack[frame.clone()].get_mut(index as usize),
                    Location::Extra(_) => None,
                };
                collector.root(place.ok_or_else(|| not_set(root))?)?;
            }
            let Some(caller) = self.caller(frame.start, code) else { return Ok(()) };
            frame = caller.base..frame.start - 1;
            roots = caller.roots.as_deref().unwrap_or_default();
        }
    }
}

/// A call that has not returned.
pub(super) struct Caller<'a> {
    pub next: usize,
    pub base: usize,
    result: Location,
    roots: &'a Roots,
}
