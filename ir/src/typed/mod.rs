//! Typed: explicit System F. Binders have types, generalizing is a type abstraction, and
//! instantiating is a type application, so checking needs no unification.
//!
//! The one free name is `input`, of type `() => Int`. No type variable is free. A primitive takes
//! no type arguments, since its operands settle them. The two exceptions are the empty list, of
//! type `forall a. List[a]`, and the result of `fail`, of type `forall a. a`.

mod check;
mod dump;
mod erase;
mod rules;
mod scribe;
mod text;
mod told;
mod transcribe;
mod typing;
mod written;

use serde::{Deserialize, Serialize};

pub use check::Derivation;
pub use scribe::Scribe;
pub use told::Told;
pub use transcribe::transcribe;
pub use typing::Typing;

use crate::arena::{dump_as_tuple, leak};
use crate::types::{Abbreviation, Type};
use crate::{Datum, Name, Place, Prim, core};

/// A whole program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program<'a> {
    /// Names for large types. Each may use those before it.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty", deserialize_with = "leak")]
    pub abbreviations: &'a [Abbreviation<'a>],
    pub main: Expr<'a>,
}

/// An expression and its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expr<'a> {
    pub place: Place,
    pub kind: Kind<'a>,
}
dump_as_tuple!(Expr<'a> { place, kind });

/// The forms of expression.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kind<'a> {
    Int(i64),
    Bool(bool),
    Datum(Datum),
    Var(Name),
    Prim(Prim, #[serde(deserialize_with = "leak")] &'a [Expr<'a>]),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Let(#[serde(deserialize_with = "leak")] &'a [Binding<'a>], &'a Expr<'a>),
    Lambda(#[serde(deserialize_with = "leak")] &'a [Binder<'a>], &'a Expr<'a>),
    Call(&'a Expr<'a>, #[serde(deserialize_with = "leak")] &'a [Expr<'a>]),
    /// An expression and the type that it must have. Only the lectures' other languages need it.
    Annotate(&'a Expr<'a>, #[serde(with = "dump::one")] &'a Type<'a>),
    TypeLambda(#[serde(deserialize_with = "leak")] &'a [Name], &'a Expr<'a>),
    TypeApply(&'a Expr<'a>, #[serde(with = "dump::many")] &'a [Type<'a>]),
    /// Untyped code that is taken to have this type.
    Trusted(#[serde(with = "dump::one")] &'a Type<'a>, &'a core::Expr<'a>),
}

/// A name where it is bound, and its type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binder<'a> {
    pub place: Place,
    pub name: Name,
    pub type_: Type<'a>,
}

/// One step of a [`Kind::Let`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Binding<'a> {
    Value(Binder<'a>, Expr<'a>),
    /// Recursive functions. Each is a lambda, perhaps trusted, perhaps under type abstractions.
    Group(#[serde(deserialize_with = "leak")] &'a [(Binder<'a>, Expr<'a>)]),
}
