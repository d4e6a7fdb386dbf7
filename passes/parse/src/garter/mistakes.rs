//! What to say when the parser is stuck. The grammar knows only what it wanted; this file guesses,
//! from the tokens nearby, what the writer meant.

use garter_ir::{Diagnostic, Place};

use crate::lexer::{Class, Token};
use crate::tokens::Tokens;

/// What the grammar needed next.
#[derive(Clone, Copy)]
pub enum Wanted<'s> {
    Expression,
    Name,
    Type,
    /// This token, to go on with the construct that the other token opened.
    Token(&'static str, Token<'s>),
    End,
}

/// The fault of a program whose next token is not what is `wanted`.
pub fn unexpected(tokens: &Tokens, wanted: Wanted) -> Box<Diagnostic> {
    let found = tokens.peek();
    Box::new(Diagnostic::new(found.place, format!("Syntax error: unexpected `{}`", found.text)))
}

/// Brackets hold `count` components, which is neither one nor two.
pub fn not_a_pair(place: Place, count: usize) -> Box<Diagnostic> {
    let hint = match count {
        0 => "there is no empty tuple: where any value will do, write `0` or `false`",
        _ => "nest the pairs: `(a, (b, c))`",
    };
    let fault = Diagnostic::new(place, "Garter only supports pairs");
    Box::new(fault.mark(place, format!("this has {count} components")).hint(hint))
}

/// A field is something other than `0` or `1`.
pub fn no_such_field(place: Place) -> Box<Diagnostic> {
    let fault = Diagnostic::new(place, "Garter only supports pairs")
        .mark(place, "a field is the literal `0` or `1`")
        .hint("the last part of `(a, (b, c))` is `p[1][1]`");
    Box::new(fault)
}
