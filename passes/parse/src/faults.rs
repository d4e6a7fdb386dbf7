//! The faults that the readers of all languages share.

use std::fmt::Display;

use garter_ir::{Diagnostic, MAX_INT, Name, Place, Position, syntax::MAX_DEPTH};

use crate::lexer::{Class, Token};
use crate::tokens::MAX_TOKENS;

/// The text at `place` is no part of the language.
pub fn syntax_error(place: Place, message: impl Display) -> Diagnostic {
    Diagnostic::new(place, format!("Syntax error: {message}"))
}

/// The text that starts at `place` has nothing but spaces and comments.
pub fn empty(place: Place) -> Diagnostic {
    syntax_error(place, "the program is empty")
}

/// The token `found` stands where something else is `wanted`.
pub fn expected(wanted: &str, found: Token) -> Diagnostic {
    let text = match (found.class, found.text.chars().next()) {
        (Class::Stray, Some(unseen)) if unseen.escape_debug().len() > 2 => {
            format!("the invisible character U+{:04X}", u32::from(unseen))
        }
        (_, Some(_)) => format!("`{}`", found.text),
        (_, None) => "the end of the text".into(),
    };
    syntax_error(found.place, format!("expected {wanted} but found {text}"))
}

/// The fault of a token that slides and word processors put in the place of a plain sign.
pub fn look_alike(found: Token) -> Option<Diagnostic> {
    let character = found.text.chars().next().filter(|_| found.class == Class::Stray)?;
    let (what, plain) = match character {
        '‘' | '’' | '‚' | '′' | '´' => ("smart quote", "'".into()),
        '“' | '”' | '„' | '″' => ("smart quote", "\"".into()),
        '‐' | '‑' | '‒' | '–' | '—' | '−' => ("dash", "-".into()),
        '×' | '·' | '∗' | '⋅' => ("sign", "*".into()),
        '÷' | '∕' => ("sign", "/".into()),
        '≤' => ("sign", "<=".into()),
        '≥' => ("sign", ">=".into()),
        '…' => ("sign", "...".into()),
        '≠' => ("sign", "!=".into()),
        '！'..='～' => ("wide sign", char::from_u32(u32::from(character) - 0xFEE0)?.to_string()),
        _ => return None,
    };
    let start = found.place.start;
    let place = Place { end: Position { column: start.column + 1, ..start }, ..found.place };
    let fault =
        syntax_error(place, format!("`{character}` is a typographic {what}, not `{plain}`"));
    Some(fault.hint(format!("it was probably pasted from slides: type `{plain}` in its place")))
}

/// The refusal of a program that nests more than [`MAX_DEPTH`] deep.
pub fn too_deep(place: Place) -> Box<Diagnostic> {
    let message = if garter_ir::stack::is_short() {
        "the program is nested too deeply for the memory that the compiler may use".into()
    } else {
        format!("the program is nested too deeply: the limit is {MAX_DEPTH} levels")
    };
    let fault = Diagnostic::new(Place { end: place.start, ..place }, message)
        .note("each operator of a chain such as `a + b + c` is one level")
        .hint("name some of the parts with `let`");
    Box::new(fault)
}

/// The refusal of a source that has more than [`MAX_TOKENS`] tokens.
pub fn too_long(place: Place) -> Box<Diagnostic> {
    let message = format!("the program is too long: the limit is {MAX_TOKENS} tokens");
    Box::new(Diagnostic::new(place, message))
}

/// The fault of a literal that is no `Int`.
pub fn too_large(place: Place, digits: Name) -> Diagnostic {
    let fault = Diagnostic::new(place, format!("Number '{digits}' is too large"));
    fault.note(format!("the largest integer is {MAX_INT}"))
}

/// The variable that a word with capitals may have been meant for.
pub fn lower_case(text: &str) -> String {
    match text.contains(char::is_lowercase) {
        true => {
            text.chars().take(1).flat_map(char::to_lowercase).chain(text.chars().skip(1)).collect()
        }
        false => text.to_lowercase(),
    }
}
