//! The passes that read a program.
//!
//! | step | from | to |
//! |---|---|---|
//! | [`decode`] | the bytes of a file | text |
//! | [`parse`] | text | [`garter_ir::syntax`] |
//! | [`label`] | Syntax | [`garter_ir::core`] |
//!
//! `lexer.rs` cuts text into tokens, `tokens.rs` is a parser's view of them, and `garter/` has the
//! grammar.

mod decode;
mod garter;
mod label;
mod lexer;
mod tokens;

use garter_ir::{Arenas, Diagnostic, Header, Place, syntax};

pub use decode::{NotText, decode};
pub use label::{label, label_assuming};

/// What a reader gives. The fault is boxed to keep the frames of a deep recursion small.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The `parse` pass: reads the first source of `header` as a tree. It stops at the first fault.
pub fn parse<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
) -> Result<syntax::Program<'a>, Vec<Diagnostic>> {
    let Some(source) = header.sources.first() else {
        return Err(vec![Diagnostic::new(Place::START, "the header has no source")]);
    };
    let main = garter::program(arena, &source.text).map_err(|fault| vec![*fault])?;
    let program = syntax::Program { main };
    // A long sum is read by a loop, but is a deep tree all the same.
    match program.too_deep() {
        Some(place) => Err(vec![*tokens::too_deep(place)]),
        None => Ok(program),
    }
}
