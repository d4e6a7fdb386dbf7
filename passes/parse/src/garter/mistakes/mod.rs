//! What to say when the parser is stuck. The grammar knows only what it wanted; the rest guesses,
//! from the tokens nearby, what the writer meant.

mod data;
mod foreign;
mod missing;

use garter_ir::{Diagnostic, Place};

use crate::faults::{self, syntax_error};
use crate::lexer::{Class, Token};
use crate::tokens::Tokens;
pub use data::{bad_escape, empty_brackets, not_one_character, not_outermost};

const AND: &str = "`and` joins the functions of one `def`; for booleans, write `&&`";

/// What the grammar needed next.
#[derive(Clone, Copy)]
pub enum Wanted<'s> {
    Expression,
    Name,
    Type,
    Pattern,
    /// The name of a type or a constructor.
    Capitalized,
    /// This token, to go on with the construct that the other token opened.
    Token(&'static str, Token<'s>),
    End,
}

/// The fault of a program whose next token is not what is `wanted`.
pub fn unexpected(tokens: &Tokens, wanted: Wanted) -> Box<Diagnostic> {
    let stuck = Stuck { tokens, wanted, before: tokens.nearby(-1), found: tokens.peek() };
    let guess = (stuck.dashed_comment())
        .or_else(|| stuck.unclosed_quote())
        .or_else(|| faults::look_alike(stuck.found))
        .or_else(|| stuck.misnamed())
        .or_else(|| Some(stuck.missing().hint(stuck.data_hint()?)))
        .or_else(|| stuck.foreign());
    Box::new(guess.unwrap_or_else(|| stuck.missing()))
}

/// Brackets hold `count` components, which is neither one nor two.
pub fn not_a_pair(place: Place, count: usize) -> Box<Diagnostic> {
    let hint = match count {
        0 => "there is no empty tuple: where any value will do, write `0` or `false`",
        _ => "nest the pairs: `(a, (b, c))`, whose parts are `p[0]`, `p[1][0]` and `p[1][1]`",
    };
    let fault = Diagnostic::new(place, "Garter only supports pairs");
    Box::new(fault.mark(place, format!("this has {count} components")).hint(hint))
}

/// A field is something other than `0` or `1`.
pub fn no_such_field(place: Place) -> Box<Diagnostic> {
    let fault = Diagnostic::new(place, "Garter only supports pairs")
        .mark(place, "a field is the literal `0` or `1`")
        .hint("the last part of `(a, (b, c))` is `p[1][1]`; a list has no index, so match it, or `drop(2, xs)`");
    Box::new(fault)
}

/// A parser that cannot go on: it has taken `before`, and `found` is not what is `wanted`.
struct Stuck<'t, 's> {
    tokens: &'t Tokens<'s>,
    wanted: Wanted<'s>,
    before: Token<'s>,
    found: Token<'s>,
}

impl Stuck<'_, '_> {
    /// A word that cannot be a name stands where a name could.
    fn misnamed(&self) -> Option<Diagnostic> {
        let Token { class, text, place } = self.found;
        let keyword = |token: Token| {
            Diagnostic::new(
                token.place,
                format!("keyword '{}' cannot be an identifier", token.text),
            )
        };
        Some(match (self.wanted, class, text) {
            (Wanted::Name, _, "in" | "let" | "def") if self.before.text == "," => {
                keyword(self.found)
                    .mark(place, "")
                    .mark(self.before.place, "a name must follow this")
                    .hint("to end the bindings, write `in` with no comma before it")
            }
            (Wanted::Name, Class::Keyword, _) if self.before.text == "and" => {
                keyword(self.found).hint(AND)
            }
            (Wanted::Name, Class::Keyword, _) => keyword(self.found).hint("choose another name"),
            (Wanted::Expression, _, "isNum" | "isBool") => keyword(self.found)
                .note("Garter has no test of a value's type, even under --untyped")
                .hint("declare a type, as in `type Value = Num(Int) | Truth(Bool) in`, and `match` on it"),
            (Wanted::Expression, _, "as" | "forall" | "Int" | "Bool") => keyword(self.found),
            (Wanted::Token("(", word @ Token { text: "add1" | "sub1" | "print", .. }), ..)
                if !starts_operand(self.found) =>
            {
                keyword(word)
                    .hint(format!("to pass it as a function, write `lambda(x): {}(x)`", word.text))
            }
            (Wanted::Expression | Wanted::Name, Class::Capitalized, _) => syntax_error(
                place,
                format!("a name cannot start with a capital letter, as `{text}` does"),
            )
            .hint(format!("write `{}`, in lower case", faults::lower_case(text))),
            _ => return None,
        })
    }

    /// The nearest token before that says what is being read: a signature, parameters or a body.
    fn heading(&self) -> &str {
        let earlier = (1..).map(|distance| self.tokens.nearby(-distance).text);
        let mut earlier = earlier.take_while(|text| !text.is_empty());
        let starts_part =
            |text: &&str| matches!(*text, "::" | "as" | ":" | "def" | "and" | "lambda" | "case");
        earlier.find(starts_part).unwrap_or("")
    }

    fn in_signature(&self) -> bool {
        matches!(self.heading(), "::" | "as")
    }

    fn in_parameters(&self) -> bool {
        matches!(self.heading(), "def" | "and" | "lambda")
    }
}

fn starts_operand(token: Token) -> bool {
    matches!(
        token.class,
        Class::Name | Class::Number | Class::Capitalized | Class::Quoted | Class::Stray
    ) || token.class == Class::Keyword && !matches!(token.text, "in" | "else" | "as")
}

/// Whether there is no space between the two.
fn touches(first: Token, second: Token) -> bool {
    first.place.end == second.place.start
}
