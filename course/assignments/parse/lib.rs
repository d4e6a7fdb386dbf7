//! The `parse` pass, for Garter alone. `README.md` is the handout.

// What you are given has no user until the holes are filled. Remove this when they are.
#![allow(dead_code, unused_imports)]

mod faults;
mod garter;
mod lexer;
mod tokens;

use garter_ir::{Arenas, Diagnostic, syntax};

/// What a reader gives. The fault is boxed to keep the frames of a deep recursion small.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Reads a text as a tree. It stops at the first fault.
pub fn parse<'a>(
    arena: &'a Arenas<'a>,
    text: &str,
) -> Result<syntax::Program<'a>, Vec<Diagnostic>> {
    let main = garter::program(arena, text).map_err(|fault| vec![*fault])?;
    Ok(syntax::Program { main })
}
