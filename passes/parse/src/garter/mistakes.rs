//! What to say when the parser is stuck. The grammar knows only what it wanted; this file guesses,
//! from the tokens nearby, what the writer meant.

use garter_ir::{Diagnostic, Place};

use crate::faults::{self, syntax_error};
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
    let stuck = Stuck { tokens, wanted, before: tokens.nearby(-1), found: tokens.peek() };
    let fault = stuck.misnamed().or_else(|| stuck.foreign()).unwrap_or_else(|| stuck.missing());
    Box::new(fault)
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
            (Wanted::Name, Class::Keyword, _) => keyword(self.found).hint("choose another name"),
            (Wanted::Expression, _, "isNum" | "isBool") => keyword(self.found)
                .hint("types are known before the program runs, so there is no such test"),
            (Wanted::Expression, _, "as" | "forall" | "Int" | "Bool") => keyword(self.found),
            (Wanted::Token("(", word @ Token { text: "add1" | "sub1" | "print", .. }), ..)
                if !starts_operand(self.found) =>
            {
                keyword(word)
                    .hint(format!("to pass it as a function, write `lambda(x): {}(x)`", word.text))
            }
            (Wanted::Expression, _, "True" | "False" | "TRUE" | "FALSE") => {
                syntax_error(place, format!("Garter has no `{text}`"))
                    .hint(format!("write `{}`, in lower case", text.to_lowercase()))
            }
            (Wanted::Expression | Wanted::Name, Class::Capitalized, _) => {
                let mut letters = text.chars();
                let lowered: String = letters.next()?.to_lowercase().chain(letters).collect();
                syntax_error(
                    place,
                    format!("a name cannot start with a capital letter, as `{text}` does"),
                )
                .hint(format!("write `{lowered}`, in lower case"))
            }
            _ => return None,
        })
    }

    /// The text has something of another language's, or of a word processor's.
    fn foreign(&self) -> Option<Diagnostic> {
        let (before, found, after) = (self.before, self.found, self.tokens.nearby(1));
        if let Some(fault) = faults::look_alike(found) {
            return Some(fault);
        }
        if found.text == "/*" {
            return Some(
                syntax_error(found.place, "this comment is never closed").hint("end it with `*/`"),
            );
        }
        if found.text == "."
            && (touches(before, found) && before.class == Class::Number
                || touches(found, after) && after.class == Class::Number)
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

    /// The cure for a token that other languages would take here.
    fn token_hint(&self) -> Option<&'static str> {
        Some(match (self.found.text, self.wanted) {
            (_, Wanted::Token("=" | "(", _)) if self.found.class == Class::Name => return None,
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
            ("end" | "fi", _) => "leave it out: `if`, `let` and `def` need no closing word",
            ("#", _) => "a comment starts with `//`",
            ("\"" | "'" | "`", _) => {
                "there are no strings, only integers, booleans, pairs and functions"
            }
            (";", _) => "to do one thing and then another, write `let _ = first in second`",
            ("{" | "}", _) => "a body follows a colon, and round brackets group",
            ("&", _) => "write `&&`",
            ("|", _) => "write `||`",
            ("^", _) => "there is no power operator: multiply, or define a function",
            ("?", _) => "write `if c: a else: b`",
            ("\\", _) => "a function is written `lambda(x): body`",
            ("[", Wanted::Expression) => {
                "there are no lists: build one from pairs, `(1, (2, false))`"
            }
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
                "a function is written `lambda(x): body`, its type `(Int) => Int`, and at least is `>=`"
            }
            _ => return None,
        })
    }

    /// Says what was wanted, where the construct that wants it began, and how it is written.
    fn missing(&self) -> Diagnostic {
        let (found, place) = (self.found, self.found.place);
        let wanted = match self.wanted {
            Wanted::Expression if found.class == Class::End && self.before.class == Class::End => {
                let fault = syntax_error(place, "the program is empty");
                return fault.hint("a program is one expression, such as `print(1 + 2)`");
            }
            Wanted::Expression => "an expression".into(),
            Wanted::Name => "a name".into(),
            Wanted::Type => "a type".into(),
            Wanted::Token(text, _) => format!("`{text}`"),
            Wanted::End => "the end of the program".into(),
        };
        let mut fault = faults::expected(&wanted, found);
        if let Wanted::Token(text, opener) = self.wanted {
            let label = match text {
                ")" | "]" => format!("this `{}` is not closed", opener.text),
                "in" | "else" => format!("this `{}` has no `{text}`", opener.text),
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
        };
        Some(match (wanted, opener, self.found.text) {
            ("=", _, "(") => "a function is defined by `def f(x): body in ...`",
            ("=", "rec", _) => "a recursive function is defined by `def f(x): body in ...`",
            ("=", _, ":" | "::") if self.tokens.nearby(1).text != "=" => {
                "a `let` has no type written on it: the type is inferred"
            }
            ("=", ..) => "a `let` is written `let x = value in body`",
            (":" | "(", "and", _) => {
                "`and` joins the functions of one `def`; for booleans, write `&&`"
            }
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
            (":", _, "=>") | ("=>", ..) => {
                "a function type brackets its parameters: `(Int) => Int`"
            }
            (":", "else", "if") => "write `else: if`",
            (":", "if" | "else", _) => "an `if` is written `if c: a else: b`",
            ("else", ..) => "every `if` has a value, so it needs both branches: `if c: a else: b`",
            (":" | "(", "lambda", _) => "a function is written `lambda(x): body`",
            (":" | "(", "def", _) => "a `def` is written `def f(x): body in ...`",
            ("(", ..) => "a call needs brackets, as in `print(x)`",
            ("in", "def", ",") => "the functions of one `def` are joined by `and`",
            ("in", ..) => {
                "`in` ends each `let` and `def`, and the expression that uses the names follows it"
            }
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
            ("name", _, "(") if self.before.text == "let" => {
                "name the pair, and take its parts with `p[0]` and `p[1]`"
            }
            _ => return None,
        })
    }

    /// The nearest token before that says what is being read: a signature, parameters or a body.
    fn heading(&self) -> &str {
        let earlier = (1..).map(|distance| self.tokens.nearby(-distance).text);
        let mut earlier = earlier.take_while(|text| !text.is_empty());
        earlier.find(|text| matches!(*text, "::" | "as" | ":" | "def" | "lambda")).unwrap_or("")
    }

    fn in_signature(&self) -> bool {
        matches!(self.heading(), "::" | "as")
    }

    fn in_parameters(&self) -> bool {
        matches!(self.heading(), "def" | "lambda")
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
        "++" | "+=" | "-=" | "*=" => {
            "a name keeps its value: bind a new one, as in `let y = x + 1 in ...`"
        }
        "(*" => "a comment starts with `//`, or is written `/* ... */`",
        _ => return None,
    })
}

fn starts_operand(token: Token) -> bool {
    matches!(token.class, Class::Name | Class::Number | Class::Capitalized | Class::Stray)
        || token.class == Class::Keyword && !matches!(token.text, "in" | "else" | "as")
}

fn touches(first: Token, second: Token) -> bool {
    first.place.end == second.place.start
}
