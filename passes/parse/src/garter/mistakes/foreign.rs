//! Habits from other languages, and what word processors do to a program.

use garter_ir::Diagnostic;

use super::{Stuck, Wanted, starts_operand, touches};
use crate::faults::syntax_error;
use crate::lexer::{Class, Token};

const IMMUTABLE: &str = "a name keeps its value: bind a new one, as in `let y = x + 1 in ...`";

impl Stuck<'_, '_> {
    /// The text has something of another language's, or of a word processor's.
    pub(super) fn foreign(&self) -> Option<Diagnostic> {
        let (before, found, after) = (self.before, self.found, self.tokens.nearby(1));
        if found.text == "/*" {
            return Some(
                syntax_error(found.place, "this comment is never closed").hint("end it with `*/`"),
            );
        }
        if found.text == "."
            && (touches(before, found) && before.class == Class::Number
                || touches(found, after)
                    && after.class == Class::Number
                    && matches!(self.wanted, Wanted::Expression))
        {
            let fault = syntax_error(found.place, "a number cannot have a decimal point");
            return Some(fault.hint("Garter has only integers: scale up, and count in hundredths"));
        }
        if touches(before, found)
            && let Some(hint) = operator_hint(&format!("{}{}", before.text, found.text))
        {
            let message = format!("Garter has no `{}{}`", before.text, found.text);
            return Some(syntax_error(before.place.to(found.place), message).hint(hint));
        }
        // `return` is a fine name, so the parser is stuck only at the token after it.
        let (word, hint) = match self.wanted {
            Wanted::Token("=" | "(", _) => None,
            _ if before.class == Class::Name && starts_operand(found) => {
                prefix_hint(before.text).map(|hint| (before, hint))
            }
            _ => None,
        }
        .or_else(|| Some((found, self.token_hint()?)))?;
        Some(syntax_error(word.place, format!("Garter has no `{}` here", word.text)).hint(hint))
    }

    /// To Garter, `-- a comment` starts as a double negation, so the parser is stuck only later.
    pub(super) fn dashed_comment(&self) -> Option<Diagnostic> {
        let line = self.before.place.start.line;
        let on_the_line = |token: Token| !token.text.is_empty() && token.place.start.line >= line;
        let (first, second) =
            (1..).take_while(|back| on_the_line(self.tokens.nearby(-back))).find_map(|back| {
                let [before, first, second, word] =
                    [-1, 0, 1, 2].map(|ahead| self.tokens.nearby(ahead - back));
                let is_dash = first.text == "-" && second.text == "-" && touches(first, second);
                let stands_apart = !touches(before, first) && !touches(second, word);
                (is_dash && stands_apart && word.text.starts_with(char::is_alphabetic))
                    .then_some((first, second))
            })?;
        let fault = syntax_error(first.place.to(second.place), "Garter has no `--`");
        Some(fault.hint("a comment starts with `//`"))
    }

    /// The cure for a token that other languages would take here.
    fn token_hint(&self) -> Option<&'static str> {
        Some(match (self.found.text, self.wanted) {
            (_, Wanted::Token("=" | "(", _)) if self.found.class == Class::Name => return None,
            (text, Wanted::Expression) if text == "++" || self.before.text == "++" => IMMUTABLE,
            ("then", _) => "write a colon in place of `then`: `if c: a else: b`",
            ("elif" | "elsif" | "elseif", _) => "write `else: if`",
            ("and", Wanted::Token("in", Token { text: "let", .. }))
                if self.tokens.nearby(2).text == "=" =>
            {
                "the bindings of a `let` are separated by commas"
            }
            ("and", _) => "write `&&`: the word `and` only joins the functions of one `def`",
            ("or", _) => "write `||`",
            ("mod", _) => "write `%`",
            ("end", Wanted::Token("in", Token { text: "def", .. })) => "write `in` in its place",
            (":", _) if self.tokens.nearby(1).text == "=" && self.before.text == "]" => {
                "a pair never changes: make a new one, as in `(3, p[1])`"
            }
            ("end" | "fi", _) => "leave it out: `if`, `let` and `def` need no closing word",
            ("#", _) => "a comment starts with `//`",
            ("`", _) if self.found.place.start.column == 1 => {
                "leave out the fences of a Markdown code block"
            }
            ("`", _) => "a string has double quotes: \"text\"",
            (";", _) => "to do one thing and then another, write `let _ = first in second`",
            ("{" | "}", _) => "a body follows a colon, and round brackets group",
            ("&", _) => "write `&&`",
            ("|", _) => "write `||`",
            ("^", _) => "there is no power operator: multiply, or define a function",
            ("?", _) => "write `if c: a else: b`",
            ("\\", _) => "a function is written `lambda(x): body`",
            (".", Wanted::Token(..) | Wanted::End) => "the parts of a pair are `p[0]` and `p[1]`",
            ("->" | "=>" | "→" | "⇒", Wanted::Token(":", opener)) if opener.text == "lambda" => {
                "a function is written `lambda(x): body`"
            }
            ("->" | "→" | "⇒" | "=>", Wanted::Token(":", _))
                if self.before.text == ")" && !self.in_signature() =>
            {
                "a signature gives the whole type: `def f(x) :: (Int) => Int: ...`"
            }
            ("->" | "→" | "⇒", _) if self.in_signature() => {
                "a function type is written with `=>`, and brackets its parameters: `(Int) => Int`"
            }
            ("->" | "=>" | "→" | "⇒", Wanted::Token(..) | Wanted::End) if !self.in_signature() => {
                "a function is written `lambda(x): body`, and its type `(Int) => Int`; to compare, write `>=`"
            }
            _ => return None,
        })
    }
}

/// The cure for a word that starts a statement or an operation in other languages.
fn prefix_hint(word: &str) -> Option<&'static str> {
    Some(match word {
        "return" => "leave `return` out: a function's value is its body",
        "not" => "write `!`",
        "var" | "val" | "const" => "a value is named by `let x = value in body`",
        "fun" | "fn" | "function" | "λ" => "write `def f(x): body in ...`, or `lambda(x): body`",
        "while" | "for" => "there are no loops: write a `def` that calls itself",
        _ => return None,
    })
}

/// The cure for an operator of other languages, which is two tokens to Garter.
fn operator_hint(operator: &str) -> Option<&'static str> {
    Some(match operator {
        "===" => "write `==`",
        "<>" | "/=" | "!==" => "unequal is written `!=`",
        "=<" => "write `<=`",
        "**" => "there is no power operator: multiply, or define a function",
        "+=" | "-=" | "*=" => IMMUTABLE,
        "(*" => "a comment starts with `//`, or is written `/* ... */`",
        _ => return None,
    })
}
