//! The machine of registers and slots, which runs X86, Allocated and Framed.
//!
//! It spoils all that the languages say may be spoiled, and objects to reading what is not set.
//! For Framed its collector is shown only what the root maps list.
//!
//! A frame is its slots, up to the highest that has been written. A call adds a word that says
//! where to go on, and how large the frame is.

mod calls;
mod film;
mod load;
mod operate;

use super::memory::{UNSET, Word};
use super::{Ending, Stop, World};
use crate::x86::{Condition, Descriptor, Location, Op, Operand, Register, layout};
use crate::{Datum, Fault, Intrinsic, Map, Name, Place};
pub use film::Film;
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

/// The callee, unless it is the last argument's. And the arguments.
struct Call(Option<Target>, Box<[Source]>);

#[derive(Clone, Copy)]
enum Target {
    /// The entry block of a function.
    Block(usize),
    Intrinsic(Intrinsic),
}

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
    /// The symbols that stand for intrinsics, which are called like closures until `expand`.
    intrinsics: Map<Word, Intrinsic>,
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

/// Looks at the machine before each step, and may stop it.
trait Watch: FnMut(&Machine, &Code, &World) -> Result<(), Stop> {}

impl<F: FnMut(&Machine, &Code, &World) -> Result<(), Stop>> Watch for F {}

impl Code {
    fn run(self, symbols: &[Name], world: &mut World) -> Ending {
        self.run_watched(symbols, world, |_: &_, _: &_, _: &World| Ok(()))
    }

    fn run_watched(mut self, symbols: &[Name], world: &mut World, watch: impl Watch) -> Ending {
        for (index, &name) in symbols.iter().enumerate() {
            let intrinsic = Intrinsic::of(Datum::Symbol(name));
            self.intrinsics.extend(intrinsic.map(|it| (layout::symbol(index), it)));
        }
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
        let Err(stop) = machine.execute(&self, world, watch) else { return Ending::Finished };
        let last = machine.next - 1;
        let place = world.header.locate(self.places[last]);
        let site = format!("{place}: in `{}`", self.function_of(last).name);
        world.ending(stop, &format!("{place}: Error: "), &site)
    }

    fn function_of(&self, step: usize) -> &Function {
        let function = self.functions.iter().rfind(|it| self.blocks[it.entry].start <= step);
        function.expect("main starts at 0")
    }
}

impl Machine {
    fn execute(
        &mut self,
        code: &Code,
        world: &mut World,
        mut watch: impl Watch,
    ) -> Result<(), Stop> {
        loop {
            watch(self, code, world)?;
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
                Step::Call(result, ref call, _) => match self.prepare(call, code, world)? {
                    Target::Block(entry) => {
                        self.push_link(world)?;
                        self.arrive(&code.blocks[entry], world)?;
                    }
                    Target::Intrinsic(intrinsic) => {
                        let word = self.intrinsic(intrinsic, world)?;
                        self.write(result, word, world)?;
                    }
                },
                Step::TailCall(ref call) => match self.prepare(call, code, world)? {
                    Target::Block(entry) => {
                        self.stack.truncate(self.base);
                        self.arrive(&code.blocks[entry], world)?;
                    }
                    Target::Intrinsic(intrinsic) => {
                        let word = self.intrinsic(intrinsic, world)?;
                        if self.return_(word, code, world)?.is_break() {
                            return Ok(());
                        }
                    }
                },
                Step::Frame => self.stack.truncate(self.base),
                Step::Return(word) => {
                    if self.return_(self.read(word)?, code, world)?.is_break() {
                        return Ok(());
                    }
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
}

#[cold]
fn not_set(location: Location) -> Stop {
    Stop::Stuck(format!("{location} is read, and is unset or spoiled"))
}
