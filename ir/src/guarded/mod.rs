//! Guarded: the program without its types, and with every dynamic check written out.
//!
//! An operation evaluates all its operands, then runs their checks from left to right, then acts.
//! A check that fails does so at the operation's place. No name is free.

mod check;
mod names;
mod text;

use serde::{Deserialize, Serialize};

use crate::arena::{dump_as_tuple, leak};
use crate::{Datum, Name, Place, Prim, Shape};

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

/// The forms of expression. `&&` and `||` have become `If`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kind<'a> {
    Int(i64),
    Bool(bool),
    Datum(Datum),
    Var(Name),
    Prim(Prim, #[serde(deserialize_with = "leak")] &'a [Operand<'a>]),
    If(&'a Operand<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Let(#[serde(deserialize_with = "leak")] &'a [Binding<'a>], &'a Expr<'a>),
    Lambda(#[serde(deserialize_with = "leak")] &'a [Name], &'a Expr<'a>),
    Call(&'a Operand<'a>, #[serde(deserialize_with = "leak")] &'a [Expr<'a>]),
}

/// An operand, with its check and with the evidence that may make the check needless.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Operand<'a> {
    /// The shape that is tested at run time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<Shape>,
    /// The shape that the types promise. They promise nothing in a trusted body.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub known: Option<Shape>,
    pub expr: Expr<'a>,
}

/// One step of a [`Kind::Let`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Binding<'a> {
    Value(Name, Expr<'a>),
    Group(#[serde(deserialize_with = "leak")] &'a [Function<'a>]),
}

/// One member of a `def` group.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function<'a> {
    pub name: Name,
    pub place: Place,
    #[serde(deserialize_with = "leak")]
    pub parameters: &'a [Name],
    pub body: Expr<'a>,
}
