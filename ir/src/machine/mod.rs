//! The interpreters: [`Program::run`] runs a program in any language.
//!
//! There are three machines. All keep their own stack, and share one memory with its collector
//! (`collector.rs`), one reader of input and one printer of values.
//!
//! | machine | runs | in |
//! |---|---|---|
//! | a stack machine | Surface, Syntax, Core, Typed, Guarded, Anf, Flat | `stack/` |
//! | a machine of registers and slots | X86, Allocated, Framed | `words/` |
//! | an x86-64 processor, and the run time | Assembly | `processor/` |
//!
//! [`Reference`] says whether two stages of one program behave alike. [`Lasting`] runs the
//! entries of a prompt, and a [`Film`] has pictures of the memory of a small run.

mod collector;
mod compare;
mod console;
mod intrinsic;
mod memory;
mod primitive;
mod printer;
mod processor;
mod roots;
mod space;
mod stack;
mod words;

use std::io::{self, Read, Write};

use crate::{AnyProgram, Fault, Header, Program};
pub use compare::{Behaviour, Reference, Verdict};
use console::Console;
use memory::{Memory, Word};
#[doc(hidden)]
pub use {stack::trees::Lasting, words::Film};

/// How much a run may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Steps, as [`Counts::steps`] counts them.
    pub steps: u64,
    /// Bytes of stack.
    pub stack: usize,
    /// Bytes of heap.
    pub heap: usize,
    /// Bytes of output.
    pub output: u64,
}

impl Default for Limits {
    /// Room for ten million frames, and all the time and output that the program wants.
    fn default() -> Self {
        // A collection needs the heap twice over, which 32 bits of addresses have no room for.
        let bytes = if usize::BITS < 64 { 1 << 28 } else { 1 << 30 };
        Limits { steps: u64::MAX, stack: bytes, heap: bytes, output: u64::MAX }
    }
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// [`Limits::steps`]
    Steps,
    /// [`Limits::stack`]
    Stack,
    /// [`Limits::heap`]
    Heap,
    /// [`Limits::output`]
    Output,
}

/// What a run came to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// How it ended.
    pub ending: Ending,
    /// The work that it did.
    pub counts: Counts,
    /// The first point at which the language left the result open, and how many bytes had been
    /// written by then.
    pub open: Option<(Open, u64)>,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// With a value.
    Finished,
    /// With a run-time error. This is the line that an executable writes, without its newline.
    Error(String),
    /// At a limit.
    Limit(Limit),
    /// At something with no meaning, where an executable might do anything: an unchecked operation
    /// on the wrong kind of value, say, or the reading of a register that a call has spoiled.
    Stuck(String),
    /// The output could not be written.
    Unwritable(io::ErrorKind),
}

/// Why two right compilations of one program may differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Open {
    /// Two evaluations of one `lambda` or `def` were compared.
    ClosuresCompared,
    /// A value was not what the types promised.
    TrustBroken,
    /// A limit was reached.
    Limit(Limit),
    /// The program that all others are compared with is itself [`Ending::Stuck`].
    Stuck,
}

/// The work that a run did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Instructions of the machine. On the stack machine, fetching an operand is one too.
    pub steps: u64,
    /// Objects that were made in the heap.
    pub allocations: u64,
    /// Their size.
    pub bytes: u64,
    /// Dynamic checks of a value's shape.
    pub checks: u64,
    /// Runs of the collector.
    pub collections: u64,
}

impl Ending {
    /// The line for standard error, unless all went well.
    pub fn message(&self) -> Option<String> {
        Some(match self {
            Ending::Finished => return None,
            Ending::Error(line) | Ending::Stuck(line) => line.clone(),
            Ending::Limit(Limit::Stack) => "Error: stack overflow".into(),
            Ending::Limit(Limit::Heap) => "Error: out of memory".into(),
            Ending::Limit(Limit::Steps) => "Error: too many steps".into(),
            Ending::Limit(Limit::Output) => "Error: too much output".into(),
            Ending::Unwritable(cause) => format!("Error: cannot write the output: {cause}"),
        })
    }
}

impl Program<'_> {
    /// Interprets a program that has passed its checker.
    ///
    /// The output is written in small pieces, and flushed before the input is read and at the end.
    pub fn run(
        &self,
        header: &Header,
        input: &mut dyn Read,
        output: &mut dyn Write,
        limits: Limits,
    ) -> Outcome {
        run(header, input, output, limits, &|| false, |world| self.interpret(world))
    }

    fn interpret(&self, world: &mut World) -> Ending {
        match self {
            Program::Source | Program::Refused(_) => {
                Ending::Stuck("there is no program to run".into())
            }
            Program::Syntax(program) => stack::trees::run(&program.main, world),
            Program::Core(program) => stack::trees::run(&program.main, world),
            Program::Typed(program) => stack::trees::run(&program.main, world),
            Program::Guarded(program) => stack::trees::run(&program.main, world),
            Program::Anf(program) => stack::blocks::run_anf(program, world),
            Program::Flat(program) => stack::blocks::run_flat(program, world),
            Program::X86(program) => words::run_x86(program, world),
            Program::Allocated(program) => words::run_allocated(program, world),
            Program::Framed(program) => words::run_framed(program, world),
            Program::Assembly(program) => processor::run(program, world),
        }
    }
}

impl AnyProgram<'_> {
    /// Interprets a program that has passed its checker, as [`Program::run`] does.
    pub fn run(
        &self,
        header: &Header,
        input: &mut dyn Read,
        output: &mut dyn Write,
        limits: Limits,
    ) -> Outcome {
        self.run_until(header, input, output, limits, &|| false)
    }

    /// The same, but it asks `stop` now and then, and on a yes ends as if out of steps.
    #[doc(hidden)]
    pub fn run_until(
        &self,
        header: &Header,
        input: &mut dyn Read,
        output: &mut dyn Write,
        limits: Limits,
        stop: &dyn Fn() -> bool,
    ) -> Outcome {
        run(header, input, output, limits, stop, |world| match self {
            AnyProgram::Surface(program) => stack::trees::run(&program.main, world),
            AnyProgram::Closed(program) => program.interpret(world),
        })
    }
}

/// Runs a machine in a new world.
fn run(
    header: &Header,
    input: &mut dyn Read,
    output: &mut dyn Write,
    limits: Limits,
    stop: &dyn Fn() -> bool,
    machine: impl FnOnce(&mut World) -> Ending,
) -> Outcome {
    let mut world = World {
        header,
        limits,
        stop,
        pause: 0,
        memory: Memory::new(limits.heap),
        console: Console::new(header.language.spelling(), input, output, limits.output),
        counts: Counts::default(),
        open: None,
    };
    let ending = machine(&mut world);
    let ending = match world.console.flush() {
        Err(error) if ending == Ending::Finished => Ending::Unwritable(error.kind()),
        _ => ending,
    };
    let counts = Counts { collections: world.memory.collections, ..world.counts };
    Outcome { ending, counts, open: world.open }
}

/// What every machine has.
struct World<'a> {
    header: &'a Header,
    limits: Limits,
    stop: &'a dyn Fn() -> bool,
    /// After so many steps, the limit and `stop` are next looked at.
    pause: u64,
    memory: Memory,
    console: Console<'a>,
    counts: Counts,
    open: Option<(Open, u64)>,
}

/// Why a machine stops early. It becomes an [`Ending`] once the machine has said where.
#[derive(Debug)]
enum Stop {
    /// An error, and the value that it may show.
    Fault(Fault, Word),
    /// An error: the words after `Error: `, and a value to follow them.
    Error(String, Option<Word>),
    Stuck(String),
    Limit(Limit),
    Unwritable(io::ErrorKind),
}

/// Stops a machine with a formatted objection.
macro_rules! stuck {
    ($($words:tt)*) => { return Err($crate::machine::Stop::Stuck(format!($($words)*))) };
}
use stuck;

impl World<'_> {
    /// Notes that from here on the language allows more than one behaviour.
    fn leave_open(&mut self, why: Open) {
        self.open.get_or_insert((why, self.console.written));
    }

    /// Stops a run that has had its steps. Every loop passes through a jump or a call, which ask.
    #[inline]
    fn may_go_on(&mut self) -> Result<(), Stop> {
        if self.counts.steps > self.pause { self.look_up() } else { Ok(()) }
    }

    #[cold]
    fn look_up(&mut self) -> Result<(), Stop> {
        const STEPS_BETWEEN_PAUSES: u64 = 100_000;
        let steps = self.counts.steps;
        self.pause = self.limits.steps.min(steps.saturating_add(STEPS_BETWEEN_PAUSES));
        if steps > self.pause || (self.stop)() { Err(Stop::Limit(Limit::Steps)) } else { Ok(()) }
    }

    /// The ending for a stop. An error's line starts with `error`, and an objection's with `site`.
    fn ending(&self, stop: Stop, error: &str, site: &str) -> Ending {
        match stop {
            Stop::Fault(fault, value) => {
                let value = fault.shows_value().then_some(value);
                self.ending(Stop::Error(fault.message().into(), value), error, site)
            }
            Stop::Error(words, None) => Ending::Error(format!("{error}{words}")),
            Stop::Error(words, Some(value)) => match self.console.quote(value, &self.memory) {
                Ok(value) => Ending::Error(format!("{error}{words}{}{value}", self.console.buffer)),
                Err(stop) => self.ending(stop, error, site),
            },
            Stop::Stuck(why) => Ending::Stuck(format!("{site}: Undefined behaviour: {why}")),
            Stop::Limit(limit) => Ending::Limit(limit),
            Stop::Unwritable(cause) => Ending::Unwritable(cause),
        }
    }

    /// Makes room for so many words in all on a machine's stack.
    #[inline]
    fn grow(&self, stack: &mut Vec<Word>, words: usize) -> Result<(), Stop> {
        if words <= stack.capacity() {
            return Ok(());
        }
        let most = self.limits.stack / size_of::<Word>();
        let wanted = (words + words / 4 + 64).min(most);
        if words > most || stack.try_reserve_exact(wanted - stack.len()).is_err() {
            return Err(Stop::Limit(Limit::Stack));
        }
        Ok(())
    }
}
