//! One program on its way through the passes.

use std::borrow::Cow;

use garter_ir::{AnyProgram, Arenas, Header, Language, Name, Program, Stage, core, dump};
use garter_lab::{Watched, explain::assuming_library};

use crate::passes::COMPLETE_AFTER;
use crate::replace::{Replacement, Seen};
use crate::row::Answer;
use crate::schedule::steps_at;
use crate::{Failure, Host, Step, catch_panic, did_you_mean, schedule};

/// A program, and the passes that it has yet to go through.
#[derive(Clone)]
pub struct Compilation<'a> {
    arena: &'a Arenas<'a>,
    header: Header,
    program: AnyProgram<'a>,
    steps: Vec<Step>,
    /// How many of the steps are behind.
    done: usize,
    replacements: Vec<Replacement<'a>>,
    /// Names that are in scope, though the program does not bind them.
    assumed: Vec<Name>,
    checks_every_pass: bool,
    /// What the last pass did, if it was replaced.
    pub(crate) seen: Seen<'a>,
}

impl<'a> Compilation<'a> {
    /// Starts from the source that is in `header`.
    pub fn new(arena: &'a Arenas<'a>, header: Header) -> Self {
        Self::resume(arena, header, Program::Source.into())
    }

    /// Goes on from a program that has passed its checker, and is not a refusal.
    ///
    /// It is taken to come from the pass that the header names. If that pass writes another
    /// language, as when a replacement has left the header alone, all that read this one are to come.
    pub fn resume(arena: &'a Arenas<'a>, header: Header, program: AnyProgram<'a>) -> Self {
        let steps = schedule(&header);
        let stage = program.stage();
        let done = match steps.iter().position(|step| step.name() == header.pass) {
            Some(named) if steps[named].may_write(stage) => named + 1,
            _ => (steps.iter().position(|step| step.may_read(stage)))
                .unwrap_or_else(|| steps.iter().take_while(|step| step.reads() < stage).count()),
        };
        let (replacements, assumed) = (vec![], vec![]);
        let checks_every_pass = cfg!(debug_assertions);
        Compilation {
            arena,
            header,
            program,
            steps,
            done,
            replacements,
            assumed,
            checks_every_pass,
            seen: Seen::default(),
        }
    }

    /// Has the host run a command to do the work of a pass. It is sent a dump in `format`.
    pub fn replace(
        &mut self,
        pass: &str,
        host: &'a dyn Host,
        command: &str,
        format: dump::Format,
    ) -> Result<(), Failure> {
        if self.position(pass)? < self.done {
            return Err(self.already_past(pass));
        }
        let (pass, command) = (pass.into(), command.into());
        self.replacements.push(Replacement { pass, host, command, format });
        Ok(())
    }

    /// Says whether each pass's result goes to its checker. By default it does in a debug build.
    /// That of a replacement always does.
    pub fn check_every_pass(&mut self, check: bool) {
        self.checks_every_pass = check;
    }

    /// The header, which names the pass that wrote the program.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The program as it stands.
    pub fn program(&self) -> &AnyProgram<'a> {
        &self.program
    }

    /// The program as it stands, with all that an interpreter needs to run it.
    pub fn runnable(&self) -> Result<Cow<'_, AnyProgram<'a>>, Failure> {
        if self.remaining().iter().all(|step| step.name() != COMPLETE_AFTER) {
            return Ok(Cow::Borrowed(&self.program));
        }
        let mut ahead = Compilation { replacements: vec![], ..self.clone() };
        ahead.run_through(COMPLETE_AFTER).map(|()| Cow::Owned(ahead.program))
    }

    /// Whether `step` wrote the program. One that had nothing to do did not.
    pub fn is_written_by(&self, step: &Step) -> bool {
        self.header.pass == step.name()
    }

    /// The passes that are to come.
    pub fn remaining(&self) -> &[Step] {
        &self.steps[self.done..]
    }

    /// Runs the next pass, if there is one, and says which it was.
    pub fn step(&mut self) -> Result<Option<Step>, Failure> {
        let Some(step) = self.remaining().first().cloned() else { return Ok(None) };
        let answer = catch_panic(Some(step.name()), || self.answer(&step))?;
        if let Some(program) = answer.map_err(|faults| Failure::refused(&self.header, faults))? {
            (self.program, self.header.pass) = (program, step.name().into());
        }
        self.done += 1;
        Ok(Some(step))
    }

    /// Goes on as if the next pass, which only checks, had found no fault.
    pub(crate) fn skip(&mut self) {
        self.done += 1;
    }

    /// Runs the passes up to and with the one of this name.
    pub fn run_through(&mut self, pass: &str) -> Result<(), Failure> {
        let last = self.position(pass)?;
        if self.steps[..self.done].iter().skip(last + 1).any(|later| self.rules_out(later)) {
            return Err(self.already_past(pass));
        }
        while self.done <= last {
            self.step()?;
        }
        Ok(())
    }

    /// Runs passes until the program is in this language for good, or is beyond it.
    pub fn run_until(&mut self, stage: Stage) -> Result<(), Failure> {
        // Syntax may yet be lifted to Surface.
        let is_short = |it: &Self| {
            it.program.stage() < stage.into()
                || stage > Stage::Source && it.remaining().first().is_some_and(Step::is_front_end)
        };
        while is_short(self) && self.step()?.is_some() {}
        Ok(())
    }

    /// Runs passes up to Core, for a command that looks only at types. A nano-ML or Typed uScheme
    /// source is read without the code that prints a line for each definition.
    #[doc(hidden)]
    pub fn run_for_types(&mut self) -> Result<(), Failure> {
        self.leave_out_transcript();
        self.run_until(Stage::Core)
    }

    /// Has `parse` read a script's definitions, and add nothing to them.
    pub(crate) fn leave_out_transcript(&mut self) {
        self.steps[0] = steps_at(0, Language::Garter).remove(0);
    }

    /// What a replacement of `infer` did, if that was the last step, and ended so.
    #[doc(hidden)]
    pub fn watched(&self, outcome: &Result<Option<Step>, Failure>) -> Watched<'a> {
        let mut watched = Watched::default();
        watched.steps = self.seen.steps.clone();
        watched.answer = match outcome {
            Ok(_) => self.program.closed().cloned(),
            Err(Failure::Refused { diagnostics, .. }) => {
                Some(Program::Refused(diagnostics.clone()))
            }
            Err(_) => None,
        };
        watched
    }

    /// Has inference take the library on trust, as `explain` does, and gives what the program,
    /// which is `core`, becomes. It is then fit only to be inferred.
    #[doc(hidden)]
    pub fn assume_library(&mut self, core: &core::Program<'a>) -> core::Program<'a> {
        let core = assuming_library(self.arena, core, self.header.language);
        self.program = Program::Core(core).into();
        core
    }

    /// Puts names in scope. The program is then open, which no checker or replacement would take.
    pub(crate) fn assume(&mut self, names: Vec<Name>) {
        (self.assumed, self.replacements, self.checks_every_pass) = (names, vec![], false);
    }

    /// Runs all the passes that remain, and gives the text of the assembly.
    pub fn assembly(&mut self) -> Result<String, Failure> {
        while self.step()?.is_some() {}
        Ok(self.program.listing().text)
    }

    /// What the pass, or its replacement, makes of the program.
    fn answer(&mut self, step: &Step) -> Result<Answer<'a>, Failure> {
        self.seen = Seen::default();
        let (name, stage) = (step.name(), self.program.stage());
        if !step.may_read(stage) {
            let stranded = || Failure::Input(format!("no pass here reads a program in {stage}"));
            return step.is_occasional().then_some(Ok(None)).ok_or_else(stranded);
        }
        if let Some(replacement) = self.replacements.iter().rfind(|it| it.pass == name) {
            return replacement.run(step, &self.header, &self.program, &mut self.seen);
        }
        let answer = (step.pass.run)(self.arena, &self.program, &self.header, &self.assumed);
        if let (Ok(Some(program)), true) = (&answer, self.checks_every_pass) {
            step.check(program).map_err(|fault| Failure::malformed(name, &self.header, &fault))?;
        }
        Ok(answer)
    }

    /// Whether a step that is behind has left no way back to the program before it.
    fn rules_out(&self, step: &Step) -> bool {
        !step.is_occasional() || self.is_written_by(step)
    }

    /// Finds a step by the name that the user gave, or says why there is none.
    fn position(&self, pass: &str) -> Result<usize, Failure> {
        if let Some(position) = self.steps.iter().position(|step| step.name() == pass) {
            return Ok(position);
        }
        let level = self.header.options.level;
        let runs_at = |&level: &u8| {
            steps_at(level, self.header.language).iter().any(|step| step.name() == pass)
        };
        Err(Failure::Usage(match (level..=2).find(runs_at) {
            Some(lowest) if lowest == level => format!("`{pass}` is left out by --without"),
            Some(lowest) => format!("`{pass}` does not run at -O{level}: it needs -O{lowest}"),
            None => {
                let nearest = did_you_mean(pass, self.steps.iter().map(Step::name));
                format!(
                    "there is no pass `{pass}`{nearest}\n`garterc --list-passes` shows them all"
                )
            }
        }))
    }

    fn already_past(&self, pass: &str) -> Failure {
        let last = self.steps[self.done - 1].name();
        Failure::Usage(format!("it is too late for `{pass}`: this dump was made after `{last}`"))
    }
}
