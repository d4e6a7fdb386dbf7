//! Core: Syntax in which every node has a number, and every name has exactly one binder.
//!
//! The one free name is the predefined `input`.

mod check;
mod text;
mod walk;

use serde::{Deserialize, Serialize};

use crate::arena::{dump_as_tuple, leak};
pub use crate::syntax::{Binder, Signature};
use crate::{Datum, Name, Place, Prim, types::Type};

/// A whole program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program<'a> {
    pub main: Expr<'a>,
}

/// An expression, its place, and a number that no other has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expr<'a> {
    pub label: u32,
    pub place: Place,
    pub kind: Kind<'a>,
}
dump_as_tuple!(Expr<'a> { label, place, kind });

/// The forms of expression. They mean what they do in [`crate::syntax`].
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
    Annotate(&'a Expr<'a>, &'a Type<'a>),
    TypeLambda(#[serde(deserialize_with = "leak")] &'a [Name], &'a Expr<'a>),
    TypeApply(&'a Expr<'a>, #[serde(deserialize_with = "leak")] &'a [Type<'a>]),
}

/// One step of a [`Kind::Let`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Binding<'a> {
    Value(Binder<'a>, Expr<'a>),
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
