//! The passes that read a program.
//!
//! | step | from | to |
//! |---|---|---|
//! | [`decode()`] | the bytes of a file | text |
//! | [`read`] | text | [`garter_ir::syntax`], or [`garter_ir::surface`] if it has data types |
//! | [`import()`], [`library()`], [`resolve()`] | Surface | Surface that needs nothing else |
//! | [`label()`] | Syntax | [`garter_ir::core`] |
//!
//! `lexer.rs` cuts text into tokens, `tokens.rs` is a parser's view of them, and `garter/` has the
//! grammar. `link/` has the passes on Surface, and `lectures/` reads the other source languages.

mod decode;
mod faults;
mod garter;
mod label;
mod lectures;
mod lexer;
mod link;
mod scope;
mod tokens;
mod words;

use garter_ir::{AnyProgram, Arenas, Diagnostic, Header, Language, Name, Notation, Place};
use garter_ir::{syntax, types::Type};

use lectures::scheme::Reader;

pub use decode::{NotText, decode};
pub use label::{label, label_assuming};
pub use lectures::scheme::{Claim, Script, UnitTest, used_files};
pub use link::{import, library, resolve};
#[doc(hidden)]
pub use {
    label::label_anyway,
    lectures::elsa::{Arrow, Elsa, Eval, read_elsa},
    link::{Mention, alias, imported_files, rename_open},
    words::{keywords, predefined, tokens},
};

/// What a reader gives. The fault is boxed to keep the frames of a deep recursion small.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The `parse` pass: reads the first source of `header` as a tree. It stops at the first fault.
///
/// The tree is Syntax, unless it needs a form of Surface. `assumed` is as for [`parse_assuming`].
pub fn read<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
    assumed: &[Name],
) -> Result<AnyProgram<'a>, Vec<Diagnostic>> {
    if header.language != Language::Garter {
        return Ok(parse_assuming(arena, header, assumed)?.into());
    }
    let read = garter::surface(arena, first_source(header)?, 0);
    Ok(match read.map_err(|fault| vec![*fault])? {
        (program, garter::Dialect::Core) => garter::as_syntax(arena, program).into(),
        (program, _) => program.into(),
    })
}

/// Reads a program that has only the forms of Syntax.
pub fn parse<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
) -> Result<syntax::Program<'a>, Vec<Diagnostic>> {
    parse_assuming(arena, header, &[])
}

/// Reads an open program, in which the `assumed` names hide those of the language's basis.
pub fn parse_assuming<'a>(
    arena: &'a Arenas<'a>,
    header: &Header,
    assumed: &[Name],
) -> Result<syntax::Program<'a>, Vec<Diagnostic>> {
    let text = first_source(header)?;
    let reader = || Reader::new(arena, header, assumed);
    let main = match header.language {
        Language::Garter => garter::program(arena, text),
        Language::Nano => lectures::nano::program(reader(), text),
        Language::Lambda => lectures::lambda::program(arena, text),
        Language::NanoMl | Language::TypedUscheme => {
            return Ok(Script::read_assuming(arena, header, assumed)?.program());
        }
    };
    within_depth(syntax::Program { main: main.map_err(|fault| vec![*fault])? })
}

/// Reads a text that is one type or scheme. Its variables may be free.
pub fn read_type<'a>(
    arena: &'a Arenas<'a>,
    notation: Notation,
    text: &str,
) -> Result<Type<'a>, Diagnostic> {
    let type_ = match notation {
        Notation::Garter => garter::scheme(arena, text),
        Notation::Scheme => lectures::scheme::lone_type(arena, text),
        Notation::Nano | Notation::Slides | Notation::Lambda | Notation::Prolog => {
            lectures::types::lone_type(arena, notation, text)
        }
    };
    type_.map_err(|fault| *fault)
}

fn first_source(header: &Header) -> Result<&str, Vec<Diagnostic>> {
    let missing = || vec![Diagnostic::new(Place::START, "the header has no source")];
    Ok(&header.sources.first().ok_or_else(missing)?.text)
}

/// A long sum or list is read by a loop, but is a deep tree all the same.
fn within_depth(program: syntax::Program) -> Result<syntax::Program, Vec<Diagnostic>> {
    match program.too_deep() {
        Some(place) => Err(vec![*faults::too_deep(place)]),
        None => Ok(program),
    }
}
