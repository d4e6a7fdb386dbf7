//! Reads an [`AnyProgram`]. In a dump its variants and those of [`Program`] are one enum.

use serde::{Deserialize, Deserializer};

use crate::{AnyProgram, Diagnostic, Name, Program};
use crate::{anf, assembly, core, flat, framed, guarded, surface, syntax, typed, x86};

#[derive(Deserialize)]
#[serde(rename = "Program")]
enum Written<'a> {
    Source,
    Surface(surface::Program<'a>),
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
    Refused(Vec<Diagnostic>),
}

impl<'de> Deserialize<'de> for AnyProgram<'_> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        Ok(AnyProgram::Closed(match Written::deserialize(reader)? {
            Written::Source => Program::Source,
            Written::Surface(program) => return Ok(AnyProgram::Surface(program)),
            Written::Syntax(program) => Program::Syntax(program),
            Written::Core(program) => Program::Core(program),
            Written::Typed(program) => Program::Typed(program),
            Written::Guarded(program) => Program::Guarded(program),
            Written::Anf(program) => Program::Anf(program),
            Written::Flat(program) => Program::Flat(program),
            Written::X86(program) => Program::X86(program),
            Written::Allocated(program) => Program::Allocated(program),
            Written::Framed(program) => Program::Framed(program),
            Written::Assembly(program) => Program::Assembly(program),
            Written::Refused(diagnostics) => Program::Refused(diagnostics),
        }))
    }
}
