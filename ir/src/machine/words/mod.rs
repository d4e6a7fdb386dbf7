//! The machine of registers and slots, which runs X86, Allocated and Framed.
//!
//! It spoils all that the languages say may be spoiled, and objects to reading what is not set.
//! For Framed its collector is shown only what the root maps list.
//!
//! A frame is its slots, up to the highest that has been written. A call adds a word that says
//! where to go on, and how large the frame is.

mod load;
mod operate;

use super::memory::{Collector, UNSET, Word, function_at};
use super::{Ending, Stop, World, stuck};
use crate::x86::layout::{CLOSURE_TAG, TAG_MASK};
use crate::x86::{Condition, Descriptor, Location, Op, Operand, Register};
use crate::{Fault, Name, Place};
pub(super) use load::{run_allocated, run_framed, run_x86};

/// An operand in which functions have become words.
type Source = Operand<Location>;
/// A root map. Without one, the collector looks at everything.
type Roots = Option<Box<[Location]>>;

enum Step {
    Let(Location, Op<Location>),
    FailIf(Condition<Location>, Fault, Option<Source>),
    Reserve(u32, Roots),
    Store(u32, Source),
    Call(Location, Call, Roots),
    TailCall(Call),
    /// Entering or leaving a frame: no slot is set afterwards.
    Frame,
    Return(Source),
    /// To a block, with its arguments.
    Jump(usize, Box<[Source]>),
    Branch(Condition<Location>, usize, usize),
}

/// The entry block of the callee, unless it is the last argument's. And the arguments.
struct Call(Option<usize>, Box<[Source]>);

struct Block {
    start: usize,
    parameters: Vec<Location>,
}

struct Function {
    name: Name,
    descriptor: Option<Descriptor>,
    entry: usize,
}

/// A program, with the blocks of all its functions in one list.
#[derive(Default)]
struct Code {
    steps: Vec<Step>,
    /// One for each step.
    places: Vec<Place>,
    blocks: Vec<Block>,
    functions: Vec<Function>,
}

struct Machine {
    registers: [Word; Register::ALL.len()],
    extras: Vec<Word>,
    stack: Vec<Word>,
    /// Where on the stack the running function's slots start.
    base: usize,
    next: usize,
    /// The arguments of a call or jump, between their reading and their writing.
    passing: Vec<Word>,
}

impl Code {
    fn run(&self, symbols: &[Name], world: &mut World) -> Ending {
        world.console.vocabulary.immediates.extend(symbols.iter().map(Name::to_string));
        for function in &self.functions {
            let (arity, captures) = function.descriptor.map_or((0, 0), |d| (d.arity, d.captures));
            world.memory.add_function(arity, captures);
        }
        let mut machine = Machine {
            registers: [UNSET; _],
            extras: vec![],
            stack: vec![],
            base: 0,
            next: 0,
            passing: vec![],
        };
        let Err(stop) = machine.execute(self, world) else { return Ending::Finished };
        let last = machine.next - 1;
        let place = world.header.locate(self.places[last]);
        let function = self.functions.iter().rfind(|it| self.blocks[it.entry].start <= last);
        let site = format!("{place}: in `{}`", function.expect("main starts at 0").name);
        world.ending(stop, &format!("{place}: Error: "), &site)
    }
}

impl Machine {
    fn execute(&mut self, code: &Code, world: &mut World) -> Result<(), Stop> {
        loop {
            let step = &code.steps[self.next];
            self.next += 1;
            world.counts.steps += 1;
            if !matches!(step, Step::Let(_, Op::Copy(_))) {
                self.registers[Register::Rdx as usize] = UNSET;
            }
            match *step {
                Step::Let(target, op) => {
                    let word = self.operate(op, world)?;
                    self.write(target, word, world)?;
                }
                Step::FailIf(condition, fault, shown) => {
                    // A check of a function has a second step, for its arity.
                    world.counts.checks += u64::from(fault.shows_value());
                    if self.holds(condition)? {
                        return Err(Stop::Fault(fault, shown.map_or(Ok(0), |it| self.read(it))?));
                    }
                }
                Step::Reserve(bytes, ref roots) => {
                    world.counts.bytes += u64::from(bytes);
                    world.memory.reserve(bytes, |collector| self.show(roots, code, collector))?;
                }
                Step::Store(offset, word) => {
                    let address = world.memory.pointer + Word::from(offset);
                    world.memory.store(address, self.read(word)?)?;
                }
                Step::Call(_, ref call, _) => {
                    let entry = self.prepare(call, code, world)?;
                    let height = self.stack.len();
                    world.grow(&mut self.stack, height + 1)?;
                    // It is even, so the collector takes it for an `Int`.
                    self.stack.push(((self.next << 32) | ((height - self.base) << 1)) as Word);
                    self.base = height + 1;
                    self.arrive(&code.blocks[entry], world)?;
                }
                Step::TailCall(ref call) => {
                    let entry = self.prepare(call, code, world)?;
                    self.stack.truncate(self.base);
                    self.arrive(&code.blocks[entry], world)?;
                }
                Step::Frame => self.stack.truncate(self.base),
                Step::Return(word) => {
                    let result = self.read(word)?;
                    let Some(caller) = self.caller(self.base, code) else {
                        return world.console.finish(result, &world.memory);
                    };
                    self.stack.truncate(self.base - 1);
                    (self.next, self.base) = (caller.next, caller.base);
                    self.spoil();
                    self.write(caller.result, result, world)?;
                }
                Step::Jump(block, ref arguments) => {
                    self.pass(arguments)?;
                    self.arrive(&code.blocks[block], world)?;
                }
                Step::Branch(condition, yes, no) => {
                    world.may_go_on()?;
                    self.next = code.blocks[if self.holds(condition)? { yes } else { no }].start;
                }
            }
        }
    }

    #[inline(always)]
    fn read(&self, source: Source) -> Result<Word, Stop> {
        let location = match source {
            Operand::Var(location) => location,
            Operand::Word(word) => return Ok(word),
            Operand::Code(_) | Operand::Static(_) => unreachable!("loading made it a word"),
        };
        let word = match location {
            Location::Register(register) => self.registers.get(register as usize),
            Location::Slot(index) => self.stack.get(self.base + index as usize),
            Location::Extra(index) => self.extras.get(index as usize),
        };
        match word {
            Some(&word) if word != UNSET => Ok(word),
            _ => Err(not_set(location)),
        }
    }

    #[inline(always)]
    fn write(&mut self, location: Location, word: Word, world: &World) -> Result<(), Stop> {
        let (words, index) = match location {
            Location::Register(register) => {
                self.registers[register as usize] = word;
                return Ok(());
            }
            Location::Slot(index) => (&mut self.stack, self.base + index as usize),
            Location::Extra(index) => (&mut self.extras, index as usize),
        };
        if index >= words.len() {
            world.grow(words, index + 1)?;
            words.resize(index + 1, UNSET);
        }
        words[index] = word;
        Ok(())
    }

    fn spoil(&mut self) {
        self.registers.fill(UNSET);
        self.extras.clear();
    }

    fn pass(&mut self, arguments: &[Source]) -> Result<(), Stop> {
        self.passing.clear();
        for &argument in arguments {
            self.passing.push(self.read(argument)?);
        }
        Ok(())
    }

    /// Goes to a block, and gives its parameters the words that are being passed.
    fn arrive(&mut self, block: &Block, world: &mut World) -> Result<(), Stop> {
        world.may_go_on()?;
        for (index, &parameter) in block.parameters.iter().enumerate() {
            self.write(parameter, self.passing[index], world)?;
        }
        self.next = block.start;
        Ok(())
    }

    /// Reads a call's arguments, spoils the rest, and finds the callee's entry block.
    fn prepare(&mut self, call: &Call, code: &Code, world: &World) -> Result<usize, Stop> {
        self.pass(&call.1)?;
        self.spoil();
        if let Some(entry) = call.0 {
            return Ok(entry);
        }
        let (&closure, arguments) = self.passing.split_last().expect("the checker holds it");
        if closure & TAG_MASK != CLOSURE_TAG {
            return Err(world.wrong_shape("a call", Fault::NotFunction, closure));
        }
        match code.functions.get(function_at(world.memory.load(closure - CLOSURE_TAG)?)) {
            Some(&Function { descriptor: Some(Descriptor { arity, .. }), entry, .. }) => {
                if arity as usize != arguments.len() {
                    return Err(world.wrong_shape("a call", Fault::Arity, closure));
                }
                Ok(entry)
            }
            _ => stuck!("a closure is called whose first word is not the address of code"),
        }
    }

    /// The call that made the frame at `base`, unless that is the main program's.
    fn caller<'a>(&self, base: usize, code: &'a Code) -> Option<Caller<'a>> {
        let link = self.stack[base.checked_sub(1)?];
        let next = (link >> 32) as usize;
        let Step::Call(result, _, ref roots) = code.steps[next - 1] else {
            unreachable!("only a call writes a link")
        };
        Some(Caller { next, base: base - 1 - (link as u32 >> 1) as usize, result, roots })
    }

    /// Shows the collector the roots, starting with this frame's.
    fn show(&mut self, roots: &Roots, code: &Code, collector: &mut Collector) -> Result<(), Stop> {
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
struct Caller<'a> {
    next: usize,
    base: usize,
    result: Location,
    roots: &'a Roots,
}

#[cold]
fn not_set(location: Location) -> Stop {
    Stop::Stuck(format!("{location} is read, and is unset or spoiled"))
}
