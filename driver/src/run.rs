//! The second question: what a program does, in an interpreter.

use std::io::{Read, Write};

use garter_ir::machine::{Limits, Outcome};
use garter_ir::{Arenas, Header, Stage};

use crate::{Failure, Request};

/// What [`run`] saw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ran {
    /// It names the pass whose result was run, and is what [`crate::run_unit_tests`] takes.
    pub header: Header,
    /// How the run ended, and the work that it did.
    pub outcome: Outcome,
}

/// Interprets the program as it stands after a pass, or else at the quickest stage.
///
/// `stop` is asked now and then. If it says yes, the run ends as at the limit of steps.
pub fn run(
    request: &Request,
    after: Option<&str>,
    input: &mut dyn Read,
    output: &mut dyn Write,
    limits: Limits,
    stop: &dyn Fn() -> bool,
) -> Result<Ran, Failure> {
    crate::answer(|| {
        let arena = Arenas::default();
        let mut compilation = request.open(&arena)?;
        match after {
            Some(pass) => compilation.run_through(pass)?,
            None if request.with.is_empty() => compilation.run_until(Stage::Allocated)?,
            // A replaced pass must have its say.
            None => compilation.run_until(Stage::Assembly)?,
        }
        let header = compilation.header().clone();
        let outcome = compilation.runnable()?.run_until(&header, input, output, limits, stop);
        Ok(Ran { header, outcome })
    })
}

/// The text of the program as it stands after a pass.
pub fn listing(request: &Request, after: &str) -> Result<String, Failure> {
    crate::answer(|| {
        let arena = Arenas::default();
        let mut compilation = request.open(&arena)?;
        compilation.run_through(after)?;
        Ok(compilation.program().listing_for(compilation.header().language).text)
    })
}
