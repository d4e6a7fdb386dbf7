//! Writes a [`Code`] in the user's language, with the user's own text for the phrases in it.

use garter_ir::{Language, Place, Position};

use super::code::{Code, Lexicon};
use crate::infer::errors::phrases::{Form, Phrase, Role};

impl Lexicon<'_, '_> {
    /// The text that is to replace `phrase`, whose parent has this form.
    pub fn text(&self, code: &Code, phrase: &Phrase, parent: Form) -> String {
        let is_tight = match (parent, phrase.role, self.language()) {
            (Form::Operator(_), ..) | (_, Role::Callee, _) => true,
            (Form::Call, _, language) => language != Language::Garter,
            _ => false,
        };
        let place = phrase.expr.place;
        let start = Position { column: place.start.column.max(2) - 1, ..place.start };
        let end = Position { column: place.end.column + 1, ..place.end };
        let is_bracketed =
            self.source(Place { start, end, ..place }) == format!("({})", self.source(place));
        self.write(code, is_tight && !is_bracketed)
    }

    /// The text of `code`. If it must be `tight`, it has brackets where it needs them.
    fn write(&self, code: &Code, tight: bool) -> String {
        let language = self.language();
        let is_curried = matches!(language, Language::Nano | Language::Lambda);
        let all = |codes: &[Code], tight, separator| {
            Vec::from_iter(codes.iter().map(|code| self.write(code, tight))).join(separator)
        };
        let (text, is_loose) = match code {
            Code::Old(phrase) => {
                let is_loose = match phrase.form {
                    Form::Literal | Form::Name(_) | Form::Pair | Form::List | Form::Match => false,
                    Form::Operator("[0]" | "[1]" | "add1" | "sub1" | "print") => false,
                    Form::Call => is_curried,
                    _ => language != Language::NanoMl,
                };
                (self.source(phrase.expr.place), is_loose)
            }
            Code::Hole | Code::Blank => ("…".into(), false),
            Code::Name(name) => (name.stem().to_string(), false),
            Code::Word(word) => (word.to_string(), false),
            Code::Call(callee, arguments) => {
                let callee = self.write(callee, !matches!(**callee, Code::Call(..)));
                let text = match language {
                    Language::Garter => format!("{callee}({})", all(arguments, false, ", ")),
                    _ if is_curried => format!("{callee} {}", all(arguments, true, " ")),
                    _ if arguments.is_empty() => format!("({callee})"),
                    _ => format!("({callee} {})", all(arguments, false, " ")),
                };
                (text, is_curried)
            }
            Code::Infix(left, word, right) => {
                let is_chain =
                    matches!(**left, Code::Infix(_, other, _) if other == *word && other != ":");
                let is_arithmetic = *word == "!="
                    && matches!(
                        **left,
                        Code::Old(&Phrase {
                            form: Form::Operator("+" | "-" | "*" | "/" | "%"),
                            ..
                        })
                    );
                let (left, right) =
                    (self.write(left, !is_chain && !is_arithmetic), self.write(right, true));
                (format!("{left} {word} {right}"), true)
            }
            Code::Field(pair, word) => (format!("{}{word}", self.write(pair, true)), false),
            Code::Pair(first, second) => {
                (format!("({}, {})", self.write(first, false), self.write(second, false)), false)
            }
            Code::List(elements, None) => (format!("[{}]", all(elements, false, ", ")), false),
            Code::List(elements, Some(rest)) if language == Language::Garter => {
                (format!("[{}, ...{}]", all(elements, false, ", "), self.write(rest, false)), false)
            }
            Code::List(elements, Some(rest)) => {
                (format!("{} : {}", all(elements, true, " : "), self.write(rest, true)), true)
            }
        };
        if tight && is_loose { format!("({text})") } else { text }
    }

    /// The user's text at a place.
    pub fn source(&self, Place { source, start, end }: Place) -> String {
        let text = self.header.sources.get(source as usize).map_or("", |source| &source.text);
        let lines = text.split_inclusive('\n').zip(1..).take(end.line as usize);
        let letters = lines.skip(start.line as usize - 1).flat_map(|(text, line)| {
            text.chars().zip(1..).map(move |(letter, column)| (letter, Position { line, column }))
        });
        let letters = letters.skip_while(|&(_, at)| at < start).take_while(|&(_, at)| at < end);
        letters.map(|(letter, _)| letter).collect()
    }
}
