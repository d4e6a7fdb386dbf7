//! Dumps: a [`Header`] and then a [`Program`], written as RON or JSON.
//!
//! ```
//! use garter_ir::{Header, Language, Program, dump};
//!
//! let header = Header::new(Language::Garter, "one.gtr", "1");
//! let text = dump::write(&header, &Program::Source, dump::Format::Ron);
//! assert_eq!(dump::read(&text), Ok((header, Program::Source)));
//! ```
//!
//! Both recurse on the depth of the program, so give them a large stack.

mod any;
mod brief;
mod colour;
pub(crate) mod fields;
mod layout;
mod listing;
mod tokens;

use ron::extensions::Extensions;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{AnyProgram, Diagnostic, Header, Place, Position, Program};
use tokens::{Token, tokens};
#[doc(hidden)]
pub use {
    brief::{brief, is_brief},
    colour::colour,
    listing::listing,
};

/// A dump may open so many brackets at once.
const DEEPEST: usize = 750_000;

/// RON's way to say `Int` for `Some(Int)`, and `Core(main: ..)` for `Core((main: ..))`.
const RON_PREAMBLE: &str = "#![enable(implicit_some, unwrap_variant_newtypes)]\n";

/// The notation of a dump.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Ron,
    Json,
}

impl Format {
    /// The notation that `text` is in, if it is a dump.
    pub fn of(text: &str) -> Format {
        if text.trim_start().starts_with('{') { Format::Json } else { Format::Ron }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Dump<H, P> {
    header: H,
    program: P,
}

/// Writes a dump, laid out for reading.
pub fn write(header: &Header, program: &Program, format: Format) -> String {
    write_as(header, program, format)
}

/// [`write()`], for a program that may be in Surface.
pub fn write_any(header: &Header, program: &AnyProgram, format: Format) -> String {
    write_as(header, program, format)
}

fn write_as(header: &Header, program: &impl Serialize, format: Format) -> String {
    let dump = Dump { header, program };
    let (preamble, compact) = match format {
        Format::Ron => (RON_PREAMBLE, ron_options().to_string(&dump).ok()),
        Format::Json => ("", serde_json::to_string(&dump).ok()),
    };
    let compact = compact.expect("every program can be written");
    layout::lay_out(preamble, &compact, format, &mut |_, _, _| {})
}

/// Reads a dump in either notation. The program is not checked, and its nodes are never freed.
///
/// The place of an error is in `text` itself.
pub fn read<'a>(text: &str) -> Result<(Header, Program<'a>), Box<Diagnostic>> {
    read_as(text)
}

/// [`read`], for a dump that may be in Surface.
pub fn read_any<'a>(text: &str) -> Result<(Header, AnyProgram<'a>), Box<Diagnostic>> {
    read_as(text)
}

fn read_as<P: DeserializeOwned>(text: &str) -> Result<(Header, P), Box<Diagnostic>> {
    if is_brief(text) {
        let message = "A brief dump cannot be read back: it has no header and no places";
        return Err(Diagnostic::new(Place::START, message).hint("write it without --brief").into());
    }
    refuse_depth(text)?;
    let dump = match Format::of(text) {
        Format::Ron => read_ron(text)?,
        Format::Json => read_json(text)?,
    };
    Ok((dump.header, dump.program))
}

type Read<P> = Result<Dump<Header, P>, Box<Diagnostic>>;

fn ron_options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
        .without_recursion_limit()
}

fn read_ron<P: DeserializeOwned>(text: &str) -> Read<P> {
    ron_options().from_str(text).map_err(|error| {
        let position =
            |at: ron::error::Position| Position { line: at.line as u32, column: at.col as u32 };
        let (start, end) = (position(error.span.start), position(error.span.end));
        let cause = match error.code {
            // This is a bare `3` or `"x"`, for which RON's own advice is to write `r#3`.
            ron::Error::SuggestRawIdentifier(_) | ron::Error::ExpectedIdentifier => {
                "expected the name of a field, or of a variant as in `Int(3)` or `Var(\"x\")`"
                    .into()
            }
            code => code.to_string(),
        };
        unreadable(text, Place { source: 0, start, end: end.max(start) }, &cause)
    })
}

fn read_json<P: DeserializeOwned>(text: &str) -> Read<P> {
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    let dump = Dump::deserialize(&mut reader).and_then(|dump| reader.end().map(|()| dump));
    dump.map_err(|error| {
        // serde_json counts the bytes that it has read of the line, and repeats that in its message.
        let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let read = lines.map(str::len).sum::<usize>() + error.column();
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        unreadable(text, character_at(text, read.saturating_sub(1)), cause)
    })
}

/// Says why reading stopped at `place`.
fn unreadable(text: &str, place: Place, cause: &str) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::new(place, format!("Malformed dump: {cause}"));
    let open: isize = tokens(text).map(|(_, token)| token.nesting()).sum();
    Box::new(if open > 0 {
        diagnostic.hint("it ends with brackets still open: it is cut short, or one is missing")
    } else {
        diagnostic
    })
}

/// Finds a dump that would exhaust the reader's stack.
fn refuse_depth(text: &str) -> Result<(), Box<Diagnostic>> {
    let mut depth = 0usize;
    for (range, token) in tokens(text) {
        depth = depth.saturating_add_signed(token.nesting());
        if token == Token::Open && depth > DEEPEST {
            let message =
                format!("This dump is nested too deeply: the limit is {DEEPEST} brackets");
            return Err(Box::new(Diagnostic::new(character_at(text, range.start), message)));
        }
    }
    Ok(())
}

/// The place of the character that has the byte at `offset`.
fn character_at(text: &str, offset: usize) -> Place {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = before.matches('\n').count() as u32 + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() as u32 + 1;
    Place {
        source: 0,
        start: Position { line, column },
        end: Position { line, column: column + 1 },
    }
}
