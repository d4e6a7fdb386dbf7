//! A program in any of the closed languages.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Diagnostic, Language, Listing, Malformed, Name};
use crate::{anf, assembly, core, flat, framed, guarded, syntax, typed, x86};

/// What a student's pass takes and gives. [`crate::AnyProgram`] has the other languages too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Program<'a> {
    /// Nothing has been read yet: the text is in the header.
    Source,
    Syntax(syntax::Program<'a>),
    Core(core::Program<'a>),
    Typed(typed::Program<'a>),
    Guarded(guarded::Program<'a>),
    Anf(anf::Program<'a>),
    Flat(flat::Program<'a>),
    X86(x86::Program<Name>),
    Allocated(x86::Program<x86::Placed>),
    Framed(framed::Program),
    Assembly(assembly::Program),
    /// The answer of a pass that finds the user's program at fault.
    Refused(Vec<Diagnostic>),
}

/// Which of the languages a [`Program`] is in. They are ordered as the pipeline meets them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Source,
    Syntax,
    Core,
    Typed,
    Guarded,
    Anf,
    Flat,
    X86,
    Allocated,
    Framed,
    Assembly,
    Refused,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl Program<'_> {
    /// The language that it is in.
    pub fn stage(&self) -> Stage {
        match self {
            Program::Source => Stage::Source,
            Program::Syntax(_) => Stage::Syntax,
            Program::Core(_) => Stage::Core,
            Program::Typed(_) => Stage::Typed,
            Program::Guarded(_) => Stage::Guarded,
            Program::Anf(_) => Stage::Anf,
            Program::Flat(_) => Stage::Flat,
            Program::X86(_) => Stage::X86,
            Program::Allocated(_) => Stage::Allocated,
            Program::Framed(_) => Stage::Framed,
            Program::Assembly(_) => Stage::Assembly,
            Program::Refused(_) => Stage::Refused,
        }
    }

    /// Its text form.
    pub fn listing(&self) -> Listing {
        match self {
            Program::Source | Program::Refused(_) => Listing::default(),
            Program::Syntax(program) => program.listing(),
            Program::Core(program) => program.listing(),

            Program::Typed(program) => program.listing(),
            Program::Guarded(program) => program.listing(),

            Program::Anf(program) => program.listing(),
            Program::Flat(program) => program.listing(),
            Program::X86(program) => program.listing(),
            Program::Allocated(program) => program.listing(),
            Program::Framed(program) => program.listing(),
            Program::Assembly(program) => program.listing(),
        }
    }

    /// Its text form, in which inferred types are written as the source language writes them.
    /// Down to Guarded, what a Garter program has from the library is only named.
    pub fn listing_for(&self, language: Language) -> Listing {
        match self {
            _ if language == Language::Garter => self.own_listing(),
            Program::Typed(program) => program.listing_in(language.notation()),
            _ => self.listing(),
        }
    }

    /// Asks its language's checker whether it is legal.
    pub fn check(&self) -> Result<(), Malformed> {
        match self {
            Program::Source | Program::Refused(_) => Ok(()),
            Program::Syntax(program) => program.check(),
            Program::Core(program) => program.check(),

            Program::Typed(program) => program.check(),
            Program::Guarded(program) => program.check(),

            Program::Anf(program) => program.check(),
            Program::Flat(program) => program.check(),
            Program::X86(program) => program.check(),
            Program::Allocated(program) => program.check(),
            Program::Framed(program) => program.check(),
            Program::Assembly(program) => program.check(),
        }
    }
}
