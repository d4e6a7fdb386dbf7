//! The stack machine, which runs every language from Syntax to Flat.
//!
//! A program is first written out as the machine's code, so that running it looks up no name.
//! A frame is the caller's position, the function's closure, its arguments, and then the values of
//! the variables in scope and the operands that are waiting.

mod blocks;
mod forms;
mod trees;
mod writer;

use super::memory::{WORD, Word, code_address, function_at};
use super::{Ending, Limit, Open, Stop, World, stuck};
use crate::x86::layout::{CLOSURE_TAG, FALSE, TRUE, closure_size};
use crate::{Name, Place, Prim, Shape};
pub(super) use blocks::{run_anf, run_flat};
pub(super) use trees::run_tree;

/// Where a value comes from.
#[derive(Clone, Copy)]
enum Source {
    Constant(Word),
    /// A word of the frame, counting from the closure.
    Local(u32),
    /// A value in the closure.
    Captured(u32),
}

#[derive(Clone, Copy)]
enum Instruction {
    Push(Source),
    /// Checks the value that has so many others above it.
    Check(Shape, u32, Promise),
    Prim(Prim),
    Safe(Prim),
    /// Pushes the closures of the group at this index.
    Closures(u32),
    /// Keeps so many words of the frame, and so many from the top of the stack.
    Slide {
        bottom: u32,
        top: u32,
    },
    Goto(u32),
    /// Pops a boolean, and goes there if it is false.
    Unless(u32),
    /// Pushes the word that will hold the caller's position.
    Prepare,
    Call {
        arguments: u32,
        tail: bool,
        callee: Option<u32>,
    },
    Return,
    /// Stops with a fault that `label` would have reported, and its subject.
    Unbound(Name),
    TooLarge(Name),
}

/// What the types say of a value that is checked.
#[derive(Clone, Copy, PartialEq)]
enum Promise {
    Nothing,
    /// It will pass, but the check is there all the same.
    Checked,
    /// It will pass, and the check is only the interpreter's.
    Trusted,
}

#[derive(Clone, Copy, Default)]
struct Function {
    entry: u32,
    arity: u32,
    captures: u32,
    /// The most words that its frame has.
    frame: u32,
}

/// A program. It starts with the first function.
#[derive(Default)]
struct Code {
    instructions: Vec<Instruction>,
    /// One for each instruction.
    places: Vec<Place>,
    functions: Vec<Function>,
    /// Closures that are made together: the function of each, and what it captures.
    groups: Vec<Vec<(u32, Vec<Source>)>>,
}

impl Code {
    fn run(&self, world: &mut World) -> Ending {
        for function in &self.functions {
            world.memory.add_function(function.arity, function.captures);
        }
        let mut next = self.functions[0].entry as usize;
        let Err(stop) = self.execute(world, &mut next) else { return Ending::Finished };
        let place = world.header.locate(self.places[next.saturating_sub(1)]);
        world.ending(stop, &format!("{place}: Error: "), &place)
    }

    /// Runs until the main program returns. `next` is left just after the last instruction run.
    #[inline(always)]
    fn execute(&self, world: &mut World, next: &mut usize) -> Result<(), Stop> {
        let mut stack = vec![0, 0];
        let mut base = 1;
        loop {
            let instruction = &self.instructions[*next];
            *next += 1;
            world.counts.steps += 1;
            match *instruction {
                Instruction::Push(source) => stack.push(fetch(source, &stack[base..], world)?),
                Instruction::Check(shape, above, promise) => {
                    check(stack[stack.len() - 1 - above as usize], shape, promise, world)?;
                }
                Instruction::Prim(prim) => world.apply(prim, &mut stack)?,
                Instruction::Safe(prim) => safely(prim, &mut stack, world)?,
                Instruction::Closures(group) => {
                    make_closures(&self.groups[group as usize], &mut stack, base, world)?;
                }
                Instruction::Slide { bottom, top } => {
                    slide(&mut stack, base + bottom as usize, top)
                }
                Instruction::Goto(target) => {
                    world.may_go_on()?;
                    *next = target as usize;
                }
                Instruction::Unless(target) => match stack.pop().expect("a condition") {
                    TRUE => {}
                    FALSE => *next = target as usize,
                    other => return Err(world.wrong_shape("`if`", crate::Fault::NotBool, other)),
                },
                Instruction::Prepare => stack.push(0),
                Instruction::Call { arguments, tail, callee } => {
                    world.may_go_on()?;
                    let start = stack.len() - 1 - arguments as usize;
                    let function = self.callee(stack[start], arguments, callee, world)?;
                    if tail {
                        slide(&mut stack, base, arguments + 1);
                    } else {
                        // It is even, so the collector takes it for an `Int`.
                        stack[start - 1] = ((*next << 32) | ((start - base) << 1)) as Word;
                        base = start;
                    }
                    world.grow(&mut stack, base + function.frame as usize)?;
                    *next = function.entry as usize;
                }
                Instruction::Return => {
                    let result = stack[stack.len() - 1];
                    if base == 1 {
                        return world.console.finish(result, &world.memory);
                    }
                    let caller = std::mem::replace(&mut stack[base - 1], result);
                    stack.truncate(base);
                    *next = (caller >> 32) as usize;
                    base -= (caller as u32 >> 1) as usize;
                }
                Instruction::Unbound(name) => {
                    return Err(Stop::Error(format!("Unbound variable '{name}'"), None));
                }
                Instruction::TooLarge(digits) => {
                    return Err(Stop::Error(format!("Number '{digits}' is too large"), None));
                }
            }
        }
    }

    /// The function of a closure that is called with so many arguments.
    #[inline]
    fn callee(
        &self,
        closure: Word,
        arguments: u32,
        expected: Option<u32>,
        world: &World,
    ) -> Result<Function, Stop> {
        if let Some(fault) = world.misfit(closure, Shape::Function(arguments)) {
            return Err(world.wrong_shape("a call", fault, closure));
        }
        let index = function_at(world.memory.load(closure - CLOSURE_TAG)?);
        if expected.is_some_and(|expected| expected as usize != index) {
            stuck!("a direct call passes the closure of another function");
        }
        Ok(self.functions[index])
    }
}

impl World<'_> {
    /// Stops a run that has had its steps. Every loop passes through a jump or a call, which ask.
    #[inline]
    pub(super) fn may_go_on(&self) -> Result<(), Stop> {
        if self.counts.steps > self.limits.steps { Err(Stop::Limit(Limit::Steps)) } else { Ok(()) }
    }
}

#[inline(always)]
fn fetch(source: Source, frame: &[Word], world: &World) -> Result<Word, Stop> {
    match source {
        Source::Constant(word) => Ok(word),
        Source::Local(index) => Ok(frame[index as usize]),
        Source::Captured(index) => {
            world.memory.load(frame[0] - CLOSURE_TAG + WORD * (1 + Word::from(index)))
        }
    }
}

/// Moves so many words from the top of the stack down to `start`, and drops what was between.
#[inline(always)]
fn slide(stack: &mut Vec<Word>, start: usize, count: u32) {
    let (count, from) = (count as usize, stack.len() - count as usize);
    for index in 0..count {
        stack[start + index] = stack[from + index];
    }
    stack.truncate(start + count);
}

#[inline(always)]
fn check(value: Word, shape: Shape, promise: Promise, world: &mut World) -> Result<(), Stop> {
    world.counts.checks += u64::from(promise != Promise::Trusted);
    let Some(fault) = world.misfit(value, shape) else { return Ok(()) };
    if promise != Promise::Nothing {
        world.leave_open(Open::TrustBroken);
    }
    Err(match promise {
        Promise::Trusted => world.wrong_shape("typed code trusts a signature, so it", fault, value),
        _ => Stop::Fault(fault, value),
    })
}

fn safely(prim: Prim, stack: &mut Vec<Word>, world: &mut World) -> Result<(), Stop> {
    match world.apply(prim, stack) {
        Err(Stop::Fault(fault, _)) => {
            stuck!("`{}` is marked safe, and meets {}", prim.symbol(), fault.message())
        }
        other => other,
    }
}

fn make_closures(
    group: &[(u32, Vec<Source>)],
    stack: &mut Vec<Word>,
    base: usize,
    world: &mut World,
) -> Result<(), Stop> {
    let size = |captures: &[Source]| closure_size(captures.len() as u32);
    world.allocate(group.len(), group.iter().map(|(_, captures)| size(captures)).sum(), stack)?;
    // All have their addresses before any is filled, so that they can capture each other.
    let mut address = world.memory.pointer;
    for (_, captures) in group {
        stack.push(address + CLOSURE_TAG);
        address += Word::from(size(captures));
    }
    let mut address = world.memory.pointer;
    for (function, captures) in group {
        world.memory.store(address, code_address(*function as usize))?;
        for &capture in captures {
            address += WORD;
            world.memory.store(address, fetch(capture, &stack[base..], world)?)?;
        }
        address += WORD;
        world.counts.steps += captures.len() as u64;
    }
    Ok(())
}
