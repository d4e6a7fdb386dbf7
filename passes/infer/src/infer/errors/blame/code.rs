//! A small piece of code that is to stand in for a phrase. It is built as Core for a trial, and
//! written for the user by `text.rs`, so what is offered is just what was tried.

use garter_ir::core::{Expr, Kind};
use garter_ir::types::Type::{self, Bool, Int};
use garter_ir::{Arenas, Header, Language, Name, Place};

use crate::infer::errors::phrases::Phrase;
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
    pub header: &'i Header,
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
        let hidden = ["append", "show", "compare", "chars", "fromChars"];
        let hidden = hidden.into_iter().filter(is_bound).collect();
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
            ("chars", Garter) => function(&[string], self.list_of(Int)),
            ("fromChars", Garter) => function(&[self.list_of(Int)], string),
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
