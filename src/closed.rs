//! The driver as a user of the closed languages sees it, with the operating system for its host.
//!
//! [`Program`] and [`Stage`] cannot say Surface, so here the whole front end is the one step `parse`.

use std::io::Read;

use garter_driver::{self as driver, Failure, Verified};
use garter_ir::machine::Limits;
use garter_ir::{AnyStage, Arenas, Header, Program, Stage, dump};

use crate::host::System;

/// One run of a pass.
#[derive(Clone)]
pub struct Step {
    step: driver::Step,
    reads: Stage,
    writes: Stage,
}

impl Step {
    /// The name of the pass, which is `NAME-2` for its second run, and so on.
    pub fn name(&self) -> &str {
        self.step.name()
    }

    /// What it does, in a line.
    pub fn job(&self) -> &'static str {
        self.step.job()
    }

    /// The language that it takes.
    pub fn reads(&self) -> Stage {
        self.reads
    }

    /// The language that it gives.
    pub fn writes(&self) -> Stage {
        self.writes
    }

    fn of(step: &driver::Step) -> Option<Step> {
        match (step.reads(), step.writes()) {
            (AnyStage::Closed(reads), AnyStage::Closed(writes)) => {
                Some(Step { step: step.clone(), reads, writes })
            }
            _ => None,
        }
    }
}

/// All the passes that a program with this header goes through, in order.
pub fn schedule(header: &Header) -> Vec<Step> {
    driver::schedule(header).iter().filter_map(Step::of).collect()
}

/// A program, and the passes that it has yet to go through.
///
/// The passes recurse on the program's depth, so work inside [`crate::on_large_stack`].
#[derive(Clone)]
pub struct Compilation<'a> {
    open: driver::Compilation<'a>,
    steps: Vec<Step>,
}

impl<'a> Compilation<'a> {
    /// Starts from the source that is in `header`.
    pub fn new(arena: &'a Arenas<'a>, header: Header) -> Self {
        Self::resume(arena, header, Program::Source)
    }

    /// Goes on from a program that has passed its checker, as [`driver::Compilation::resume`] does.
    pub fn resume(arena: &'a Arenas<'a>, header: Header, program: Program<'a>) -> Self {
        let steps = schedule(&header);
        Compilation { open: driver::Compilation::resume(arena, header, program.into()), steps }
    }

    /// Has a shell command do the work of a pass. It is sent a dump in `format`.
    pub fn replace(
        &mut self,
        pass: &str,
        command: &str,
        format: dump::Format,
    ) -> Result<(), Failure> {
        self.open.replace(pass, &System::Plain, command, format)
    }

    /// Says whether each pass's result goes to its checker. By default it does in a debug build.
    /// That of a replacement always does.
    pub fn check_every_pass(&mut self, check: bool) {
        self.open.check_every_pass(check);
    }

    /// The header, which names the pass that wrote the program.
    pub fn header(&self) -> &Header {
        self.open.header()
    }

    /// The program as it stands. It is Source until all of the front end has succeeded.
    pub fn program(&self) -> &Program<'a> {
        self.open.program().closed().unwrap_or(&Program::Source)
    }

    /// The passes that are to come.
    pub fn remaining(&self) -> &[Step] {
        let count = match self.program() {
            Program::Source => self.steps.len(),
            _ => self.open.remaining().iter().filter_map(Step::of).count(),
        };
        &self.steps[self.steps.len() - count..]
    }

    /// Runs the next pass, if there is one, and says which it was.
    pub fn step(&mut self) -> Result<Option<Step>, Failure> {
        let Some(step) = self.remaining().first().cloned() else { return Ok(None) };
        self.run_through(step.name()).map(|()| Some(step))
    }

    /// Runs the passes up to and with the one of this name.
    pub fn run_through(&mut self, pass: &str) -> Result<(), Failure> {
        self.open.run_through(&self.last_part_of(pass))
    }

    /// Runs passes until the program is first in this language, or is beyond it.
    pub fn run_until(&mut self, stage: Stage) -> Result<(), Failure> {
        self.open.run_until(stage)
    }

    /// Runs passes up to Core, for a command that looks only at types. A nano-ML or Typed uScheme
    /// source is read without the code that prints a line for each definition.
    pub fn run_for_types(&mut self) -> Result<(), Failure> {
        self.open.run_for_types()
    }

    /// Runs all the passes that remain, and gives the text of the assembly.
    pub fn assembly(&mut self) -> Result<String, Failure> {
        self.open.assembly()
    }

    /// The driver's name for the end of a step.
    fn last_part_of(&self, pass: &str) -> String {
        let mut front_end = driver::schedule(self.header());
        front_end.retain(driver::Step::is_front_end);
        let is_within = front_end.iter().any(|step| step.name() == pass);
        front_end.last().filter(|_| is_within).map_or(pass, |last| last.name()).into()
    }
}

/// Takes a compilation through the pass `last`, or through all. After each pass it checks the
/// program, and interprets it on the same input.
pub fn verify(
    compilation: &mut Compilation,
    last: Option<&str>,
    input: impl Read,
    limits: Limits,
) -> Result<Verified, Failure> {
    let last = last.map(|pass| compilation.last_part_of(pass));
    driver::verify(&mut compilation.open, last.as_deref(), input, limits)
}
