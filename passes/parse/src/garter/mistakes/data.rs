//! Slips in types, matches, lists and strings, most of them habits from OCaml, Haskell or Python.

use garter_ir::surface::BadEscape;
use garter_ir::{Diagnostic, Place, Position};

use super::{Stuck, Wanted, starts_operand, touches};
use crate::faults::syntax_error;
use crate::lexer::{Class, Token};

const MATCH: &str = "a match is written `match x: case Some(y): y case None: 0 end`";
const TYPE: &str = "a type is written `type Tree[a] = Leaf | Node(Tree[a], a, Tree[a]) in ...`";
const CONS: &str = "a list with `x` before `xs` is written `[x, ...xs]`";

/// A `type` or an `import` stands inside an expression.
pub fn not_outermost(keyword: Token) -> Box<Diagnostic> {
    let message = format!("`{}` stands only at the top of a program", keyword.text);
    let hint = "move it up, among the outermost `let`s and `def`s, outside all brackets";
    Box::new(syntax_error(keyword.place, message).hint(hint))
}

/// The constructor or type `name` has nothing in the brackets at `place`.
pub fn empty_brackets(name: Token, place: Place) -> Box<Diagnostic> {
    let fault = syntax_error(place, "there is nothing in these brackets");
    Box::new(fault.hint(format!("leave them out, and write just `{}`", name.text)))
}

/// A literal in single quotes is no character, or stands where a string must.
pub fn not_one_character(token: Token) -> Box<Diagnostic> {
    let fault = syntax_error(token.place, "single quotes are for one character");
    Box::new(fault.hint("a string has double quotes: \"text\""))
}

/// The literal `token` has a backslash that starts no escape.
pub fn bad_escape(token: Token, fault: &BadEscape) -> Box<Diagnostic> {
    let (start, inside) = (token.place.start, &token.text[1..]);
    let at = |byte| Position {
        column: start.column + 1 + inside[..byte].chars().count() as u32,
        ..start
    };
    let place = Place { start: at(fault.bytes.start), end: at(fault.bytes.end), ..token.place };
    let escape = String::from_iter(inside[fault.bytes.clone()].chars().take(16));
    let hint = r#"the escapes are \n \t \r \" \u{1F600}, and \\ for a backslash itself"#;
    Box::new(syntax_error(place, format!("`{escape}` {}", fault.why)).hint(hint))
}

impl Stuck<'_, '_> {
    /// A quote that is not closed on its line.
    pub(super) fn unclosed_quote(&self) -> Option<Diagnostic> {
        let (message, hint) = match self.found.text {
            "\"" => {
                ("this string is not closed on its line", "end it with `\"`; a line break is `\\n`")
            }
            text if !text.starts_with('\'') => return None,
            _ if self.before.is_word() && touches(self.before, self.found) => {
                ("a name cannot have a `'`", "use a digit, as in `x2`")
            }
            _ if matches!(self.wanted, Wanted::Type | Wanted::Name)
                || self.before.text == "type" =>
            {
                ("a type variable has no `'`", "write it as a plain name, as in `List[a]`")
            }
            "'" => (
                "this character is not closed",
                "a character is written 'a', and a string \"text\"",
            ),
            _ => return None,
        };
        Some(syntax_error(self.found.place, message).hint(hint))
    }

    /// How the type, match or list at hand is written.
    pub(super) fn data_hint(&self) -> Option<String> {
        let (before, found) = (self.before, self.found);
        let (wanted, opener) = match self.wanted {
            Wanted::Token(text, opener) => (text, opener.text),
            Wanted::Pattern => ("pattern", ""),
            Wanted::Capitalized => ("constructor", ""),
            Wanted::Expression => ("expression", ""),
            Wanted::Name | Wanted::Type | Wanted::End => ("", ""),
        };
        let hint = match (wanted, opener, found.text) {
            (":", "match", "with") => {
                "write a colon in place of `with`, and start each case with `case`"
            }
            (":", "case", "->" | "=>" | "→") => "a colon follows a pattern: `case Some(x): x`",
            (":", "case", "when" | "where") => "a guard starts with `if`: `case n if n < 0: -n`",
            (":", "match" | "case", ",") => "a pair has brackets: `match (a, b): case (0, y): ...`",
            (":", "case", "(") => "a constructor starts with a capital letter: `case Some(x): x`",
            ("]", "[", "...") => CONS,
            (":" | ")" | "]", _, "::") if !self.in_parameters() => CONS,
            ("in" | "else" | "end" | "", _, "::") if !self.in_signature() => CONS,
            (")", "(", ":") if self.heading() == "case" => CONS,
            ("]", "[", ";") => "the elements of a list are separated by commas: `[1, 2]`",
            ("]", "[", "|") => CONS,
            ("]", "[", "for") => "there are no comprehensions: use `map` and `filter`",
            ("]", "[", ".") => "a range is written `range(1, 10)`, and the rest of a list `...xs`",
            ("]", "[", _) if before.text == "," && found.class != Class::End => {
                "`...` comes only last; to join two lists, write `append(xs, ys)`"
            }
            ("expression" | "pattern", _, "...") if before.text == "[" => {
                "`...` follows an element, as in `[x, ...xs]`; to join lists, write `append(xs, ys)`"
            }
            ("expression" | "pattern", _, "*" | "." | "...") if before.text == "," => CONS,
            (_, _, "@") => {
                "lists are joined by `append(xs, ys)`, and a pattern is named by `p as x`"
            }
            (_, _, "^") if before.class == Class::Quoted => "strings are joined by `++`",
            ("case" | "end", "match", "|") => "each case starts with `case`, not with `|`",
            ("case" | "end", "match", "else" | "default" | "_")
                if self.tokens.nearby(1).text == ":" && found.text != "else" =>
            {
                "the case that takes every other value is `case _:`"
            }
            ("in", "type", "of") => TYPE,
            ("in", "type", "deriving") => "leave it out: every type can be printed and compared",
            _ if before.class == Class::Capitalized
                && starts_operand(found)
                && before.place.end.line == found.place.start.line
                && !matches!(found.text, "case" | "end")
                && !self.in_signature() =>
            {
                let hint =
                    format!("a constructor's fields go in brackets: `{}(x, y)`", before.text);
                return Some(if wanted == "=" && opener == "type" { TYPE.into() } else { hint });
            }
            ("end", "match", _) => "every `match` needs an `end` of its own after its last case",
            (":" | "case", "match" | "case", text) if text != "=" => MATCH,
            ("pattern", ..) => {
                "a pattern is `_`, a name, a literal, `(p, q)`, `[p, ...ps]` or `Node(p, q)`"
            }
            ("constructor", ..) | ("=", "type", _) => TYPE,
            _ if !starts_operand(found) => return None,
            _ => match before.text {
                "case" | "switch" => MATCH,
                "type" | "data" | "enum" | "datatype" => TYPE,
                "import" | "open" | "from" => "a file is taken in by `import \"trees.gtr\" in ...`",
                _ if found.text == "case" => "this `case` belongs to no `match`",
                _ => return None,
            },
        };
        Some(hint.into())
    }
}
