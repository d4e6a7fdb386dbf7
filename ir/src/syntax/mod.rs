//! Syntax: the text as a tree, with places. Names are as the user wrote them, and may be unbound.

pub(crate) mod check;
mod text;
mod walk;

use serde::{Deserialize, Serialize};

use crate::arena::{dump_as_tuple, leak};
use crate::{Datum, Name, Place, Prim, types::Type};

/// The deepest that a program may nest. Every pass recurses on depth, and the stack has to hold it.
pub const MAX_DEPTH: usize = 120_000;

/// A whole program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program<'a> {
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
    /// The digits of a literal that is no `Int`. It is reported with the faults of names.
    TooLarge(Name),
    Bool(bool),
    Datum(Datum),
    Var(Name),
    Prim(Prim, #[serde(deserialize_with = "leak")] &'a [Expr<'a>]),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    /// A run of `let`s and `def`s, each in scope in those after it and in the body.
    Let(#[serde(deserialize_with = "leak")] &'a [Binding<'a>], &'a Expr<'a>),
    Lambda(#[serde(deserialize_with = "leak")] &'a [Binder<'a>], &'a Expr<'a>),
    Call(&'a Expr<'a>, #[serde(deserialize_with = "leak")] &'a [Expr<'a>]),

    // Only the lectures' other languages have these.
    /// `(e : σ)`
    Annotate(&'a Expr<'a>, &'a Type<'a>),
    TypeLambda(#[serde(deserialize_with = "leak")] &'a [Name], &'a Expr<'a>),
    TypeApply(&'a Expr<'a>, #[serde(deserialize_with = "leak")] &'a [Type<'a>]),
}

/// A name where it is bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binder<'a> {
    pub place: Place,
    pub name: Name,
    /// Its type, in the explicitly typed languages.
    pub annotation: Option<&'a Type<'a>>,
}
dump_as_tuple!(Binder<'a> { place, name, annotation });

/// One step of a [`Kind::Let`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Binding<'a> {
    /// `let x = e`
    Value(Binder<'a>, Expr<'a>),
    /// `def f(..): .. and g(..): ..`, all in scope in each other's bodies.
    Group(#[serde(deserialize_with = "leak")] &'a [Function<'a>]),
}

/// One member of a `def` group.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function<'a> {
    pub name: Binder<'a>,
    #[serde(deserialize_with = "leak")]
    pub parameters: &'a [Binder<'a>],
    pub signature: Signature<'a>,
    pub body: Expr<'a>,
}

/// What a `def` says of its type, and where.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Signature<'a> {
    Inferred,
    /// `::`
    Checked(Place, &'a Type<'a>),
    /// `as`
    Trusted(Place, &'a Type<'a>),
}
