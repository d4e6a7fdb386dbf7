//! A program in any of the languages.

use serde::{Deserialize, Serialize};

use crate::{Diagnostic, Name, anf, assembly, core, flat, framed, guarded, syntax, typed, x86};

/// What a pass takes and gives, and what follows the header of a dump.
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
