//! A token that was left out, and how the construct that needs it is written.

use garter_ir::Diagnostic;

use super::{AND, Stuck, Wanted, starts_operand, touches};
use crate::faults;
use crate::lexer::Class;

impl Stuck<'_, '_> {
    /// Says what was wanted, where the construct that wants it began, and how it is written.
    pub(super) fn missing(&self) -> Diagnostic {
        let (found, place) = (self.found, self.found.place);
        let wanted = match self.wanted {
            Wanted::Expression if found.class == Class::End && self.before.class == Class::End => {
                return faults::empty(place)
                    .hint("a program is one expression, such as `print(1 + 2)`");
            }
            Wanted::Expression => "an expression".into(),
            Wanted::Name => "a name".into(),
            Wanted::Type => "a type".into(),
            Wanted::Pattern => "a pattern".into(),
            Wanted::Capitalized => "a name that starts with a capital letter".into(),
            Wanted::Token(text, _) => format!("`{text}`"),
            Wanted::End => "the end of the program".into(),
        };
        let mut fault = faults::expected(&wanted, found);
        if let Wanted::Token(text, opener) = self.wanted {
            let label = match text {
                ")" | "]" => format!("this `{}` is not closed", opener.text),
                "in" | "else" | "end" => format!("this `{}` has no `{text}`", opener.text),
                _ => String::new(),
            };
            if !label.is_empty() {
                fault = fault.mark(place, format!("expected `{text}`")).mark(opener.place, label);
            } else if self.before.place.end.line < place.start.line {
                fault = fault.mark(self.before.place, format!("`{text}` should follow this"));
            }
        }
        fault.hint = self.juxtaposed().or_else(|| self.construct_hint().map(String::from));
        fault
    }

    /// The cure for two operands side by side, as in `f x`.
    fn juxtaposed(&self) -> Option<String> {
        let (before, found) = (self.before, self.found);
        let after_operand =
            matches!(self.wanted, Wanted::End | Wanted::Token(")" | "]" | "in" | "else" | ":", _));
        if !after_operand
            || !starts_operand(found)
            || before.place.end.line < found.place.start.line
        {
            return None;
        }
        let operand = matches!(found.class, Class::Name | Class::Number)
            || matches!(found.text, "true" | "false");
        match before.class {
            _ if self.tokens.nearby(1).text == "=" || !operand || self.in_signature() => None,
            Class::Name if self.in_parameters() => {
                Some("parameters are separated by commas".into())
            }
            Class::Name => {
                Some(format!("a call needs brackets: `{}({})`", before.text, found.text))
            }
            Class::Number if touches(before, found) && goes_on_with_a_number(found.text) => {
                Some("a number has only decimal digits".into())
            }
            Class::Number if touches(before, found) => Some(format!(
                "a number has only digits, and a product is written `{} * {}`",
                before.text, found.text
            )),
            _ => None,
        }
    }

    /// How the construct at hand is written.
    fn construct_hint(&self) -> Option<&'static str> {
        let (wanted, opener) = match self.wanted {
            Wanted::Token(text, opener) => (text, opener.text),
            Wanted::End => ("end", ""),
            Wanted::Expression => ("expression", ""),
            Wanted::Name => ("name", ""),
            Wanted::Type => ("type", ""),
            Wanted::Pattern | Wanted::Capitalized => return None,
        };
        Some(match (wanted, opener, self.found.text) {
            ("=", _, "(") => "a function is defined by `def f(x): body in ...`",
            ("=", "rec", _) => "a recursive function is defined by `def f(x): body in ...`",
            ("=", _, ":" | "::") if self.tokens.nearby(1).text != "=" => {
                "a `let` has no type written on it: the type is inferred"
            }
            ("=", ..) => "a `let` is written `let x = value in body`",
            (":" | "(", "and", _) => AND,
            (":", "def", "=") => "the body of a `def` follows a colon: `def f(x): body in ...`",
            ("in", _, _) if self.tokens.nearby(1).text == "=" => {
                "the bindings of a `let` are separated by commas"
            }
            (":" | ")" | "]" | "in" | "else" | "end", _, "=") => {
                "to compare, write `==`; to name a value, write `let x = value in body`"
            }
            (")", _, ":" | "::") if self.in_parameters() => {
                "parameters have no types written on them: `def f(x) :: (Int) => Int: ...`"
            }
            ("name" | ")", ..) if self.heading() == "and" => AND,
            (":", _, "=>") | ("=>", ..) => {
                "a function type brackets its parameters: `(Int) => Int`"
            }
            (":", "else", "if") => "write `else: if`",
            (":", "if" | "else", _) => "an `if` is written `if c: a else: b`",
            ("else", ..) => "every `if` has a value, so it needs both branches: `if c: a else: b`",
            (":" | "(", "lambda", _) => "a function is written `lambda(x): body`",
            (":" | "(", "def", _) => "a `def` is written `def f(x): body in ...`",
            ("(", "add1" | "sub1", _) => "a call needs brackets, as in `add1(x)` or `sub1(x)`",
            ("(", ..) => "a call needs brackets, as in `print(x)`",
            ("in", "def", ",") => "the functions of one `def` are joined by `and`",
            ("in", "def", "def") => {
                "write `in` before this `def`, or `and` in its place if the functions call each other"
            }
            ("in", "def", _) => "write `in` after the body of each `def`: `def f(x): body in f(1)`",
            ("in", ..) => {
                "`in` ends each `let` and `def`, and the expression that uses the names follows it"
            }
            (")", _, ",") => {
                "it takes one argument, and a pair has brackets of its own: `((a, b))`"
            }
            ("name" | "expression" | "type", _, ")" | "]") if self.before.text == "," => {
                "leave out the last comma"
            }
            (")", ..) => "add the missing `)`, or a comma or an operator if more is to follow",
            ("]", ..) => "add the missing `]`",
            (".", ..) => "a scheme is written `forall a, b. (a, b) => a`",
            ("end", _, ")" | "]") => "this bracket closes nothing",
            ("end", _, "else") => "this `else` belongs to no `if`",
            ("end", _, "in") => "this `in` belongs to no `let` or `def`",
            ("end", _, ",") => "a pair needs brackets: `(a, b)`",
            ("end", ..) if starts_operand(self.found) => {
                "a program is one expression: for several steps, write `let _ = first in second`"
            }
            ("expression", _, "") if self.before.text == "in" => {
                "end the program with the value that it computes"
            }
            _ => return None,
        })
    }
}

/// Whether `word` is the end of a number in other languages: `1_000`, `1e6`, `0xFF`, `0b11`.
fn goes_on_with_a_number(word: &str) -> bool {
    let digits = word.strip_prefix(['e', 'x', 'b', 'o']).unwrap_or_default();
    word.starts_with('_') || !digits.is_empty() && digits.chars().all(|it| it.is_ascii_hexdigit())
}
