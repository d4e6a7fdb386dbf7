//! The user's own text of an expression: on one line, without comments, and cut short if long.
//!
//! A comment may well have the answer in it, so none reaches a page.

use garter_ir::core::{Binder, Binding, Expr, Function, Kind};
use garter_ir::{Datum, Header, Language, Place, Position};

use super::trim::{balanced, shortened, without_comments};
use super::{bindings::extent, lowered};

/// The sources of a program.
pub(super) struct Sources {
    language: Language,
    texts: Vec<Text>,
}

struct Text {
    /// With spaces for the comments.
    letters: Vec<char>,
    line_starts: Vec<usize>,
    /// The outermost brackets.
    forms: Vec<Place>,
}

/// Whether a language is written in S-expressions, and explained as nano-ML's lecture does.
pub(super) fn is_lisp(language: Language) -> bool {
    matches!(language, Language::NanoMl | Language::TypedUscheme)
}

impl Sources {
    /// All of the user's file.
    pub const WHOLE: Place = Place { end: Position { line: u32::MAX, column: 1 }, ..Place::START };

    pub fn new(header: &Header) -> Self {
        let texts = header.sources.iter().zip(0..).map(|(source, index)| {
            Text::new(&without_comments(&source.text, header.language), index)
        });
        Sources { language: header.language, texts: texts.collect() }
    }

    /// The S-expression at the top level that has `place` in it.
    pub fn form_around(&self, place: Place) -> Place {
        let forms = self.texts.get(place.source as usize).map_or(&[][..], |text| &text.forms);
        let before = forms[..forms.partition_point(|form| form.start <= place.start)].last();
        before.filter(|form| place.end <= form.end).copied().unwrap_or(place)
    }

    /// The first word at a place.
    pub fn head(&self, place: Place) -> String {
        let is_word = |letter: &&char| letter.is_alphabetic() || **letter == '*';
        self.letters(place).iter().skip_while(|it| !is_word(it)).take_while(is_word).collect()
    }

    /// `start`, and then the lines of `place` as they were written, but for empty ones.
    pub fn listing(&self, start: &str, place: Place) -> String {
        let spaced =
            |&letter: &char| if letter != '\n' && letter.is_whitespace() { ' ' } else { letter };
        let text: String = start.chars().chain(self.letters(place).iter().map(spaced)).collect();
        let lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
        balanced(&Vec::from_iter(lines).join("\n"))
    }

    /// `start`, and then as much of `place` as there is room for in `longest` letters.
    pub fn excerpt(&self, start: &str, place: Place, longest: usize) -> String {
        let mut text: Vec<char> = start.chars().collect();
        for &letter in self.letters(place) {
            match letter.is_whitespace() {
                _ if text.len() > longest => break,
                true if text.last() == Some(&' ') => {}
                true => text.push(' '),
                false => text.push(letter),
            }
        }
        shortened(&String::from_iter(text), longest)
    }

    /// An expression. One that a reader has made up gets the text that it might have had.
    pub fn expression(&self, expr: &Expr, longest: usize) -> String {
        let in_lisp = is_lisp(self.language);
        let has_lists = in_lisp || self.language == Language::Nano;
        let text = |start, place| self.excerpt(start, place, longest);
        let in_garter = self.language == Language::Garter;
        if in_garter && let Some(made) = lowered::text(expr, &self.part(longest)) {
            return shortened(&made, longest);
        }
        match expr.kind {
            Kind::Int(value) if in_garter => value.to_string(),
            Kind::Bool(value) if in_garter => value.to_string(),
            Kind::Datum(Datum::Symbol(_)) if in_garter => text("", expr.place),
            Kind::Var(name) => shortened(&name.stem().to_string(), longest),
            Kind::Datum(Datum::Symbol(name)) => shortened(&format!("'{name}"), longest),
            Kind::Datum(Datum::Empty) if text("", expr.place) != "nil" => {
                (if in_lisp { "'()" } else { "[]" }).into()
            }
            // A `type` or an `import` is no binding any more, so the rule is for what follows it.
            Kind::Let([first, ..], _)
                if in_garter && matches!(&*self.head(expr.place), "type" | "import") =>
            {
                text(self.keyword(first), extent(first).to(expr.place))
            }
            // The `y` of `f x y = ...`.
            Kind::Lambda([first], body) if first.place.start == expr.place.start => {
                self.lambda(&[*first], body, longest)
            }
            // The tail of a list that is written out.
            Kind::Call(cons, [head, _]) if has_lists && cons.place.start <= expr.place.start => {
                text(if in_lisp { "'(" } else { "[" }, head.place.to(expr.place))
            }
            _ => text("", expr.place),
        }
    }

    /// A `let` from this binding on, if one of Garter's passes has made it.
    pub fn made(&self, binding: &Binding, longest: usize) -> Option<String> {
        let text =
            || shortened(&(lowered::binding(binding, &self.part(longest)) + " in …"), longest);
        (self.language == Language::Garter && lowered::is_made(binding)).then(text)
    }

    /// Writes a part of an expression in the room that the text before it leaves.
    fn part(&self, longest: usize) -> impl Fn(&str, &Expr) -> String {
        move |before, part| match longest.checked_sub(before.chars().count()) {
            Some(room @ 1..) => self.expression(part, room),
            _ => "…".into(),
        }
    }

    /// A recursive function. Only Garter has a form for it that is no lambda.
    pub fn function(&self, function: &Function, longest: usize) -> String {
        match self.language {
            Language::Garter => {
                self.excerpt("def ", function.name.place.to(function.body.place), longest)
            }
            _ => self.lambda(function.parameters, &function.body, longest),
        }
    }

    /// What stands before the first name of a binding.
    pub fn keyword(&self, binding: &Binding) -> &'static str {
        match (self.language, binding) {
            (Language::Garter, Binding::Group(_)) => "def ",
            (language, Binding::Group(_)) if is_lisp(language) => "(val-rec ",
            (language, Binding::Value(..)) if is_lisp(language) => "(val ",
            _ => "let ",
        }
    }

    fn lambda(&self, parameters: &[Binder], body: &Expr, longest: usize) -> String {
        let name = |parameter: &Binder| match (parameter.annotation, is_lisp(self.language)) {
            (None, _) => parameter.name.stem().to_string(),
            (Some(type_), in_lisp) => {
                let (name, type_) = (parameter.name.stem(), self.language.notation().show(type_));
                if in_lisp { format!("[{name} : {type_}]") } else { format!("({name}: {type_})") }
            }
        };
        let names = Vec::from_iter(parameters.iter().take(longest).map(name)).join(" ");
        let start = match self.language {
            Language::Nano => format!("\\{names} -> "),
            Language::Lambda => format!("λ{names}. "),
            _ => format!("(lambda ({names}) "),
        };
        let room = longest.checked_sub(start.chars().count() + 1);
        shortened(&(start + &room.map_or("…".into(), |room| self.expression(body, room))), longest)
    }

    fn letters(&self, place: Place) -> &[char] {
        let Some(text) = self.texts.get(place.source as usize) else { return &[] };
        let [start, end] = [place.start, place.end].map(|Position { line, column }| {
            let line_start = text.line_starts.get(line as usize - 1).unwrap_or(&usize::MAX);
            line_start.saturating_add(column as usize - 1).min(text.letters.len())
        });
        &text.letters[start..end.max(start)]
    }
}

impl Text {
    fn new(text: &str, source: u32) -> Self {
        let (mut line_starts, mut forms, mut depth) = (vec![0], Vec::<Place>::new(), 0_usize);
        for (index, letter) in text.chars().enumerate() {
            let line = line_starts.len();
            let at = |index: usize| Position {
                line: line as u32,
                column: (index + 1 - line_starts[line - 1]) as u32,
            };
            match letter {
                '\n' => line_starts.push(index + 1),
                '(' | '[' => {
                    forms.extend((depth == 0).then(|| Place {
                        source,
                        start: at(index),
                        end: at(index),
                    }));
                    depth += 1;
                }
                ')' | ']' if depth > 0 => {
                    depth -= 1;
                    forms.last_mut().expect("a bracket is open").end = at(index + 1);
                }
                _ => {}
            }
        }
        Text { letters: text.chars().collect(), line_starts, forms }
    }
}
