//! The English of type errors.

use std::cell::RefCell;

use garter_ir::core::{Expr, Function, Kind, Signature};
use garter_ir::types::{Namer, Type};
use garter_ir::{Diagnostic, Language, Mark, Name, Place};

use super::origin::Origin;
use super::phrases::{Form, Phrase, Phrases, Role};
use crate::infer::inferrer::Inferrer;

/// Writes the types of one message, so that a variable has one name throughout it.
pub(super) struct Words<'i, 'a> {
    pub inferrer: &'i Inferrer<'a>,
    pub phrases: &'i Phrases<'a>,
    namer: RefCell<Namer<'a>>,
}

impl<'i, 'a> Words<'i, 'a> {
    /// `written` pairs variables with the names that the user knows them by.
    pub fn new(inferrer: &'i Inferrer<'a>, written: &[(Name, Name)]) -> Self {
        let mut namer = Namer::new(inferrer.arena, inferrer.language.notation(), &[]);
        let assumed = inferrer.assumed().into_iter().filter_map(|(now, name)| Some((now, name?)));
        for (variable, name) in written.iter().copied().chain(assumed) {
            namer.prefer(variable, name);
        }
        Words { inferrer, phrases: inferrer.phrases(), namer: RefCell::new(namer) }
    }

    /// The type as it now stands.
    pub fn show(&self, type_: Type<'a>) -> String {
        self.namer.borrow_mut().show(self.inferrer.subst.apply(type_))
    }

    /// `is an Int`, or `has the type (Int, Bool)`.
    pub fn has(&self, type_: Type<'a>) -> String {
        match self.is_named(type_) {
            true => format!("is {}", with_article(self.show(type_))),
            false => format!("has the type {}", self.show(type_)),
        }
    }

    /// What is asked for: `an Int`, `a pair`, `a List[Bool]` or `the type (Int) => a`.
    pub fn wanted(&self, type_: Type<'a>) -> String {
        let subst = &self.inferrer.subst;
        let is_unknown = |part| matches!(subst.head(part), Type::Var(_));
        match subst.head(type_) {
            pair @ Type::Pair(&first, &second)
                if is_unknown(first)
                    && is_unknown(second)
                    && !subst.head(first).is(subst.head(second)) =>
            {
                self.a(pair)
            }
            _ if self.is_named(type_) => with_article(self.show(type_)),
            _ => format!("the type {}", self.show(type_)),
        }
    }

    /// `an Int`, `a pair`, `a function`.
    pub fn a(&self, type_: Type<'a>) -> String {
        with_article(self.noun(type_))
    }

    fn noun(&self, type_: Type<'a>) -> String {
        match self.inferrer.subst.head(type_) {
            Type::Pair(..) => "pair".into(),
            Type::Function(..) => "function".into(),
            Type::Ctor(name, [_, ..]) if self.is_named(type_) => self.show(Type::Ctor(name, &[])),
            Type::Ctor(name, [_, ..]) => name.to_string().to_lowercase(),
            _ => self.show(type_),
        }
    }

    /// Whether it is written with its name first, and so reads as a noun.
    fn is_named(&self, type_: Type<'a>) -> bool {
        match self.inferrer.subst.head(type_) {
            Type::Int | Type::Bool | Type::Ctor(_, []) => true,
            Type::Ctor(..) => self.inferrer.language == Language::Garter,
            _ => false,
        }
    }

    /// Says that `phrase` has one type, and should have another.
    pub fn complaint(&self, phrase: &Phrase, wanted: Type<'a>, found: Type<'a>) -> String {
        let this = subject(phrase.expr, "this");
        let user = match (phrase.role, self.phrases.parent(phrase).form) {
            (Role::Condition, _) => "`if` needs".into(),
            (Role::Guard, _) => "a guard must be".into(),
            (Role::Rest, _) => "the rest of this list must be".into(),
            (Role::Matched(_), _) => "the patterns need".into(),
            (Role::Operand, Form::Annotation) => "the annotation needs".into(),
            (Role::Operand, Form::Operator(symbol))
                if !is_equality(symbol) && symbol != "print" =>
            {
                format!("`{symbol}` needs")
            }
            _ => {
                let (has, wanted) = (self.has(found), self.wanted(wanted));
                return format!("{} {has}, but {wanted} is needed", self.this(phrase));
            }
        };
        format!("{user} {}, but {this} {}", self.wanted(wanted), self.has(found))
    }

    /// What to call a phrase: `x`, or "this argument".
    pub fn this(&self, phrase: &Phrase) -> String {
        let parent = self.phrases.parent(phrase);
        let builds = |&callee: &usize| matches!(self.phrases.all[callee].form, Form::Name(name) if is_constructor(name));
        let noun = match (phrase.role, parent.form) {
            (Role::Operand, Form::Call) if parent.parts.first().is_some_and(builds) => "this field",
            (Role::Operand, Form::Call) => "this argument",
            (Role::Operand, Form::Operator(symbol)) if is_equality(symbol) => "this side",
            (Role::Branch, _) => "this branch",
            (Role::Case, _) if parent.parts.len() > 2 => "this case",
            (Role::Element, _) => "this element",
            (Role::Result(function), _) => {
                &format!("the result of `{}`", function.name.name.stem())
            }
            _ => "this",
        };
        subject(phrase.expr, noun)
    }

    /// Says that `type_` came from `origin`.
    pub fn origin(&self, origin: Origin<'a>, type_: Type<'a>) -> Mark {
        let comes_from = |what: &str| format!("the {} comes from {what}", self.noun(type_));
        let (place, label) = match origin {
            Origin::Value(expr) => match expr.kind {
                Kind::Lambda(parameters, _) if matches!(type_, Type::Function(..)) => (
                    expr.place,
                    format!("this function has {}", count(parameters.len(), "parameter")),
                ),
                _ => (expr.place, comes_from("here")),
            },
            Origin::Need(operand) => {
                let here = if let Kind::Var(_) = operand.kind { " here" } else { "" };
                (
                    operand.place,
                    format!("{}{here}, so it is {}", self.use_of(operand), self.a(type_)),
                )
            }
            Origin::Call(call @ &Expr { kind: Kind::Call(function, given), .. }) => {
                let given = count(given.len(), "argument");
                (call.place, format!("{} is called here with {given}", subject(function, "this")))
            }
            Origin::Call(expr) => (expr.place, comes_from("here")),
            Origin::Pattern { place, sure: true } => (place, comes_from("this pattern")),
            Origin::Pattern { place, .. } => (place, comes_from("this pattern, or a later one")),
            Origin::Definition(Function { name, parameters, .. }) => {
                let parameters = count(parameters.len(), "parameter");
                (name.place, format!("`{}` is a function of {parameters}", name.name.stem()))
            }
            Origin::Signature(function) if function.name.place.is_empty() => {
                let name = function.name.name.stem();
                let label = match type_ {
                    Type::Function(..) => {
                        format!("`{name}` has {}", count(function.parameters.len(), "field"))
                    }
                    _ => comes_from(&format!("the declaration of `{name}`")),
                };
                (signature_place(function), label)
            }
            Origin::Signature(function) => {
                (signature_place(function), comes_from("this signature"))
            }
            Origin::Mention(expr, name) => {
                let type_ = self.inferrer.notes.types.get(&expr.label).map_or(type_, |&it| it);
                (expr.place, format!("`{}` {}", name.stem(), self.has(type_)))
            }
        };
        Mark { place, label }
    }

    /// What is done with an operand: "`x` is added".
    fn use_of(&self, operand: &Expr) -> String {
        let this = subject(operand, "this");
        match self.phrases.of(operand).map(|it| (it.role, self.phrases.parent(it).form)) {
            Some((Role::Condition, _)) => format!("{this} is a condition"),
            Some((Role::Guard, _)) => format!("{this} is a guard"),
            Some((Role::Rest, _)) => format!("{this} is the rest of a list"),
            Some((_, Form::Operator("+"))) => format!("{this} is added"),
            Some((_, Form::Operator("*"))) => format!("{this} is multiplied"),
            Some((_, Form::Operator("[0]" | "[1]"))) => format!("a field of {this} is taken"),
            Some((_, Form::Operator(symbol))) => format!("{this} is an operand of `{symbol}`"),
            Some((_, Form::Annotation)) => format!("{this} is annotated"),
            _ => format!("{this} is used"),
        }
    }
}

pub(super) fn is_equality(symbol: &str) -> bool {
    matches!(symbol, "==" | "!=" | "/=")
}

/// Only Garter has names that start with a capital.
pub(super) fn is_constructor(name: Name) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

fn with_article(noun: String) -> String {
    format!("{} {noun}", if noun.starts_with(['A', 'E', 'I', 'O', 'i']) { "an" } else { "a" })
}

/// The name that `expr` is, or else `otherwise`.
pub(super) fn subject(expr: &Expr, otherwise: &str) -> String {
    match expr.kind {
        Kind::Var(name) => format!("`{}`", name.stem()),
        _ => otherwise.into(),
    }
}

/// `1 argument`, `2 arguments`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn signature_place(function: &Function) -> Place {
    match function.signature {
        Signature::Checked(place, _) | Signature::Trusted(place, _) => place,
        Signature::Inferred => function.name.place,
    }
}

/// Adds a mark, unless its place has one already or is not in the user's text.
pub(super) fn add_mark(error: &mut Diagnostic, mark: Mark) {
    if !mark.place.is_empty() && error.marks.iter().all(|other| other.place != mark.place) {
        error.marks.push(mark);
    }
}
