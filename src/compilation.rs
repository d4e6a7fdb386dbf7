//! One program on its way through the passes.

use garter_ir::{Arenas, Header, Program, Stage, dump};

use crate::failure::{catch_panic, did_you_mean};
use crate::replace::Replacement;
use crate::schedule::steps_at;
use crate::script::is_script;
use crate::{Failure, Step, schedule};

/// A program, and the passes that it has yet to go through.
///
/// The passes recurse on the program's depth, so work inside [`crate::on_large_stack`].
#[derive(Clone)]
pub struct Compilation<'a> {
    arena: &'a Arenas<'a>,
    header: Header,
    program: Program<'a>,
    steps: Vec<Step>,
    /// How many of the steps are behind.
    done: usize,
    replacements: Vec<Replacement>,
    checks_every_pass: bool,
}

impl<'a> Compilation<'a> {
    /// Starts from the source that is in `header`.
    pub fn new(arena: &'a Arenas<'a>, header: Header) -> Self {
        Self::resume(arena, header, Program::Source)
    }

    /// Goes on from a program that has passed its checker, and is not a refusal.
    ///
    /// It is taken to come from the pass that the header names. If that pass writes another
    /// language, as when a replacement has left the header alone, all that read this one are to come.
    pub fn resume(arena: &'a Arenas<'a>, header: Header, program: Program<'a>) -> Self {
        let steps = schedule(&header);
        let stage = program.stage();
        let done = match steps.iter().position(|step| step.name() == header.pass) {
            Some(named) if steps[named].writes() == stage => named + 1,
            _ => steps.iter().take_while(|step| step.reads() < stage).count(),
        };
        let checks_every_pass = cfg!(debug_assertions);
        Compilation { arena, header, program, steps, done, replacements: vec![], checks_every_pass }
    }

    /// Has a shell command do the work of a pass. It is sent a dump in `format`.
    pub fn replace(
        &mut self,
        pass: &str,
        command: &str,
        format: dump::Format,
    ) -> Result<(), Failure> {
        if self.position(pass)? < self.done {
            return Err(self.already_past(pass));
        }
        self.replacements.push(Replacement { pass: pass.into(), command: command.into(), format });
        Ok(())
    }

    /// Says whether each pass's result goes to its checker. By default it does in a debug build.
    /// That of a replacement always does.
    pub fn check_every_pass(&mut self, check: bool) {
        self.checks_every_pass = check;
    }

    /// The header, which names the last pass that has run.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The program as it stands.
    pub fn program(&self) -> &Program<'a> {
        &self.program
    }

    /// The passes that are to come.
    pub fn remaining(&self) -> &[Step] {
        &self.steps[self.done..]
    }

    /// Runs the next pass, if there is one, and says which it was.
    pub fn step(&mut self) -> Result<Option<Step>, Failure> {
        let Some(step) = self.remaining().first().cloned() else { return Ok(None) };
        let name = step.name();
        let replacement = self.replacements.iter().rfind(|replacement| replacement.pass == name);
        let answer = catch_panic(Some(name), || match replacement {
            Some(replacement) => replacement.run(&step, &self.header, &self.program),
            None => Ok((step.pass.run)(self.arena, &self.program, &self.header)),
        })?;
        let program = answer.map_err(|diagnostics| Failure::refused(&self.header, diagnostics))?;
        if self.checks_every_pass && replacement.is_none() {
            let blame = |malformed| Failure::malformed(name, &self.header, &malformed);
            catch_panic(Some(name), || program.check().map_err(blame))?;
        }
        self.program = program;
        self.header.pass = name.into();
        self.done += 1;
        Ok(Some(step))
    }

    /// Runs the passes up to and with the one of this name.
    pub fn run_through(&mut self, pass: &str) -> Result<(), Failure> {
        let last = self.position(pass)?;
        if last + 1 < self.done {
            return Err(self.already_past(pass));
        }
        while self.done <= last {
            self.step()?;
        }
        Ok(())
    }

    /// Runs passes until the program is first in this language, or is beyond it.
    pub fn run_until(&mut self, stage: Stage) -> Result<(), Failure> {
        while self.program.stage() < stage && self.step()?.is_some() {}
        Ok(())
    }

    /// Runs passes up to Core, for a command that looks only at types. A nano-ML or Typed uScheme
    /// source is read without the code that prints a line for each definition.
    pub fn run_for_types(&mut self) -> Result<(), Failure> {
        let is_ours = self.replacements.iter().all(|replacement| replacement.pass != "parse");
        if self.program == Program::Source && is_ours && is_script(self.header.language) {
            let program = garter_parse::parse(self.arena, &self.header);
            let program = program.map_err(|faults| Failure::refused(&self.header, faults))?;
            (self.program, self.header.pass, self.done) =
                (Program::Syntax(program), "parse".into(), 1);
        }
        self.run_until(Stage::Core)
    }

    /// Runs all the passes that remain, and gives the text of the assembly.
    pub fn assembly(&mut self) -> Result<String, Failure> {
        while self.step()?.is_some() {}
        Ok(self.program.listing().text)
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
