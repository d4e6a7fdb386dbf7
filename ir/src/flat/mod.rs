//! Flat: Anf in which all functions stand at the top, closed, and closures are made explicitly.
//!
//! Functions have names of their own, apart from variables. A variable or join point is bound once
//! in its function.

mod check;
mod names;
mod text;

use serde::{Deserialize, Serialize};

pub use crate::anf::Atom;
use crate::arena::leak;
use crate::{Name, Place, Prim, Shape};

/// A whole program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program<'a> {
    #[serde(deserialize_with = "leak")]
    pub functions: &'a [Function<'a>],
    pub main: Block<'a>,
}

/// A function with no free variable.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function<'a> {
    pub name: Name,
    pub place: Place,
    #[serde(deserialize_with = "leak")]
    pub parameters: &'a [Name],
    /// If it captures anything: the hidden last parameter that holds its closure, and how many
    /// values are in there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub closure: Option<(Name, u32)>,
    pub body: Block<'a>,
}

/// Statements that run in order, and then a transfer of control.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block<'a> {
    #[serde(default, deserialize_with = "leak", skip_serializing_if = "<[_]>::is_empty")]
    pub statements: &'a [Statement<'a>],
    pub tail: Tail<'a>,
}

/// A step, as in [`crate::anf::Statement`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Statement<'a> {
    Let(Name, Op<'a>, Place),
    Check(Shape, Atom, Place),
    /// Makes closures together, so that they can capture each other.
    Closures(#[serde(deserialize_with = "leak")] &'a [Closure<'a>], Place),
    Join(Name, #[serde(deserialize_with = "leak")] &'a [Name], &'a Block<'a>),
}

/// Binds `name` to a new closure of a function that captures something.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Closure<'a> {
    pub name: Name,
    pub function: Name,
    #[serde(deserialize_with = "leak")]
    pub captures: &'a [Atom],
}

/// What a `let` computes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Op<'a> {
    Atom(Atom),
    Prim(Prim, #[serde(deserialize_with = "leak")] &'a [Atom]),
    Safe(Prim, #[serde(deserialize_with = "leak")] &'a [Atom]),
    Call(Callee, #[serde(deserialize_with = "leak")] &'a [Atom]),
    /// The one closure of a function that captures nothing. It is not allocated.
    Static(Name),
    /// The value at this index in the closure of the running function.
    Captured(u32),
}

/// What a call calls.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Callee {
    /// A known function. If it captures anything, its closure is one more argument, the last.
    Direct(Name),
    /// The function of this closure.
    Indirect(Atom),
}

/// How a block ends, as in [`crate::anf::Tail`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tail<'a> {
    Return(Atom),
    Call(Callee, #[serde(deserialize_with = "leak")] &'a [Atom], Place),
    Jump(Name, #[serde(deserialize_with = "leak")] &'a [Atom]),
    If(Atom, &'a Block<'a>, &'a Block<'a>, Place),
    Loop(
        Name,
        #[serde(deserialize_with = "leak")] &'a [Name],
        #[serde(deserialize_with = "leak")] &'a [Atom],
        &'a Block<'a>,
    ),
}
