//! A small piece of code that is to stand in for a phrase. It is built as Core for a trial, and
//! written as text for the user, so what is offered is just what was tried.

use garter_ir::core::{Expr, Kind};
use garter_ir::types::Type::{self, Bool, Int};
use garter_ir::{Arenas, Header, Language, Name, Place, Position};

use crate::infer::errors::phrases::{Form, Phrase, Role};
use crate::infer::inferrer::Inferrer;

/// A name that nothing binds, and so has every type.
const ANY_TYPE: &str = "?";
/// A name that has one type in the whole trial, whichever the program turns out to need.
pub const ONE_TYPE: &str = "?1";
/// The label of a phrase inside its own stand-in. That takes the phrase's label.
pub const INNER: u32 = u32::MAX - 1;
/// The label of every other node that is made here.
const MADE: u32 = u32::MAX - 2;

#[derive(Clone)]
pub enum Code<'p, 'a> {
    /// A phrase as it stands.
    Old(&'p Phrase<'a>),
    /// Something of any type, which the user has yet to write.
    Hole,
    /// A hole of type [`ONE_TYPE`].
    Blank,
    Name(Name),
    /// A literal, an operator or a predefined function: a word that [`Lexicon::scheme`] knows.
    Word(&'static str),
    Call(Box<Self>, Vec<Self>),
    Infix(Box<Self>, &'static str, Box<Self>),
    Field(Box<Self>, &'static str),
    Pair(Box<Self>, Box<Self>),
    /// The elements, and the rest.
    List(Vec<Self>, Option<Box<Self>>),
}

/// What the words mean in one program.
pub struct Lexicon<'i, 'a> {
    pub arena: &'a Arenas<'a>,
    header: &'i Header,
    /// The names of the predefined types. A program that has its own has given these a number.
    list: Name,
    string: Name,
    /// The words that the program binds itself.
    hidden: Vec<&'static str>,
}

impl<'i, 'a> Lexicon<'i, 'a> {
    pub fn new(inferrer: &Inferrer<'a>, header: &'i Header) -> Self {
        let notes = &inferrer.notes;
        let defined = || notes.definitions.keys().filter_map(|name| notes.schemes.get(name));
        let predefined = |stem: &str| {
            let library = defined().filter(|(binder, _)| binder.place == Place::START);
            let mut types = library.flat_map(|(_, scheme)| scheme.quantified().1.parts());
            let name = Name::new(stem);
            let found = types.find_map(|type_| match type_ {
                Type::Ctor(it, _) if it.stem() == name => Some(it),
                _ => None,
            });
            let is_garter = header.language == Language::Garter;
            found.unwrap_or(if is_garter { Name::new(&format!("{stem}#2")) } else { name })
        };
        let is_bound = |word: &&str| {
            let name = Name::new(word);
            notes.schemes.values().any(|(it, _)| it.name.stem() == name && !it.place.is_empty())
        };
        let hidden = ["append", "show", "compare"].into_iter().filter(is_bound).collect();
        let (list, string) = (predefined("List"), predefined("String"));
        Lexicon { arena: inferrer.arena, header, list, string, hidden }
    }

    pub fn language(&self) -> Language {
        self.header.language
    }

    /// The type of a word, if the language has it. Its variables are all bound.
    pub fn scheme(&self, word: &str) -> Option<Type<'a>> {
        use Language::{Garter, Lambda, Nano, NanoMl};
        let [a, b] = ["a", "b"].map(|name| Type::Var(Name::new(name)));
        let (list, string) = (self.list_of(a), Type::Ctor(self.string, &[]));
        let function = |from: &[Type<'a>], to| Type::function(self.arena, from, to);
        Some(match (word, self.language()) {
            _ if self.hidden.contains(&word) => return None,
            ("0" | "1", _) => Int,
            ("false", Garter) | ("False", Nano | Lambda) | ("#f", NanoMl) => Bool,
            ("[]", Garter | Nano) | ("'()", NanoMl) => list,
            ("\"\"", Garter) => string,
            ("+" | "-" | "*", Garter | Nano) | ("/" | "%", Garter) => function(&[Int, Int], Int),
            ("<" | "<=" | ">" | ">=", Garter | Nano) => function(&[Int, Int], Bool),
            ("&&" | "||", Garter | Nano) => function(&[Bool, Bool], Bool),
            ("==", Garter | Nano) | ("!=", Garter) | ("/=", Nano) => function(&[a, a], Bool),
            ("++", Garter) => function(&[string, string], string),
            (":", Nano) => function(&[a, list], list),
            ("[0]", Garter) => function(&[Type::pair(self.arena, a, b)], a),
            ("[1]", Garter) => function(&[Type::pair(self.arena, a, b)], b),
            (",", Garter) => function(&[a, b], Type::pair(self.arena, a, b)),
            // No language has this function, so it is never written.
            ("element", _) => function(&[list], a),
            ("append", Garter) => function(&[list, list], list),
            ("show", Garter) => function(&[a], string),
            ("compare", Garter) => function(&[a, a], Int),
            _ => return None,
        })
    }

    fn list_of(&self, element: Type<'a>) -> Type<'a> {
        Type::Ctor(self.list, self.arena.list([element]))
    }

    /// The stand-in for `phrase`, unless the language cannot say it.
    pub fn stand_in(&self, phrase: &Phrase, code: &Code<'_, 'a>) -> Option<(u32, &'a Expr<'a>)> {
        let Expr { label, place, .. } = *phrase.expr;
        let expr = Expr { label, place, kind: self.build(code, phrase.expr)?.kind };
        Some((label, self.arena.node(expr)))
    }

    /// A phrase as it is inside its own stand-in.
    pub fn inner(&self, phrase: &Phrase<'a>) -> &'a Expr<'a> {
        self.arena.node(Expr { label: INNER, ..*phrase.expr })
    }

    fn build(&self, code: &Code<'_, 'a>, old: &Expr) -> Option<Expr<'a>> {
        let made = |kind| Expr { label: MADE, place: old.place, kind };
        let typed = |type_| {
            let hole = self.arena.node(made(Kind::Var(Name::new(ANY_TYPE))));
            made(Kind::Annotate(hole, self.arena.node(type_)))
        };
        let call = |callee: Expr<'a>, arguments: Vec<&Code<'_, 'a>>| {
            let arguments = arguments.into_iter().map(|it| self.build(it, old));
            let arguments = self.arena.list(arguments.collect::<Option<Vec<_>>>()?);
            Some(made(Kind::Call(self.arena.node(callee), arguments)))
        };
        Some(match code {
            Code::Old(phrase) if phrase.expr.label == old.label => *self.inner(phrase),
            Code::Old(phrase) => *phrase.expr,
            Code::Hole => made(Kind::Var(Name::new(ANY_TYPE))),
            Code::Blank => made(Kind::Var(Name::new(ONE_TYPE))),
            Code::Name(name) => made(Kind::Var(*name)),
            Code::Word(word) => typed(self.scheme(word)?),
            Code::Call(callee, arguments) => {
                call(self.build(callee, old)?, arguments.iter().collect())?
            }
            Code::Infix(left, word, right) => call(typed(self.scheme(word)?), vec![left, right])?,
            Code::Field(pair, word) => call(typed(self.scheme(word)?), vec![pair])?,
            Code::Pair(first, second) => call(typed(self.scheme(",")?), vec![first, second])?,
            Code::List(elements, rest) => {
                let (a, list) = (Type::Var(Name::new("a")), self.scheme("[]")?);
                let parts = elements.iter().map(|_| a).chain(rest.iter().map(|_| list));
                let type_ = Type::function(self.arena, &Vec::from_iter(parts), list);
                call(typed(type_), elements.iter().chain(rest.as_deref()).collect())?
            }
        })
    }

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

impl<'p, 'a> Code<'p, 'a> {
    pub fn call(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        Code::Call(self.into(), arguments.into_iter().collect())
    }

    pub fn infix(self, word: &'static str, right: Self) -> Self {
        Code::Infix(self.into(), word, right.into())
    }

    /// `[self, ...rest]`
    pub fn before(self, rest: Self) -> Self {
        Code::List(vec![self], Some(rest.into()))
    }

    /// `[self]`
    pub fn alone(self) -> Self {
        Code::List(vec![self], None)
    }

    /// Whether the user has something left to write.
    pub fn has_hole(&self) -> bool {
        match self {
            Code::Hole | Code::Blank | Code::Word("element") => true,
            Code::Old(_) | Code::Name(_) | Code::Word(_) => false,
            Code::Call(first, others) | Code::List(others, Some(first)) => {
                first.has_hole() || others.iter().any(Code::has_hole)
            }
            Code::List(elements, None) => elements.iter().any(Code::has_hole),
            Code::Infix(left, _, right) | Code::Pair(left, right) => {
                left.has_hole() || right.has_hole()
            }
            Code::Field(pair, _) => pair.has_hole(),
        }
    }
}
