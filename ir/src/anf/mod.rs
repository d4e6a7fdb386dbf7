//! Anf: every intermediate value has a name, and every operand is an atom.
//!
//! Branches meet again at a *join point*. It is written in the order in which it runs, so a long
//! program is not a deep one:
//!
//! ```text
//! join j(x):
//!   if c:
//!     jump j(1)
//!   else:
//!     jump j(2)
//! let y = x + 1        <- `jump j` arrives here, with `x` bound
//! ```
//!
//! A recursive join point is a `loop`. Variables, functions and join points all have different
//! names. A jump never leaves its function.

mod check;
mod rebuild;
pub(crate) mod scope;
mod text;
mod walk;

use serde::{Deserialize, Serialize};

use crate::{Datum, Name, Place, Prim, Shape, arena::leak};
pub(crate) use text::{assignments, prim};

/// A whole program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program<'a> {
    pub main: Block<'a>,
}

/// Statements that run in order, and then a transfer of control.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block<'a> {
    #[serde(default, deserialize_with = "leak", skip_serializing_if = "<[_]>::is_empty")]
    pub statements: &'a [Statement<'a>],
    pub tail: Tail<'a>,
}

/// A step. What it binds is in scope in the rest of its block.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Statement<'a> {
    Let(Name, Op<'a>, Place),
    /// A dynamic check.
    Check(Shape, Atom, Place),
    /// Functions that are in scope in each other's bodies.
    Functions(#[serde(deserialize_with = "leak")] &'a [Function<'a>]),
    /// Runs the block. A jump from it to this name binds the parameters, and goes on after it.
    Join(Name, #[serde(deserialize_with = "leak")] &'a [Name], &'a Block<'a>),
}

/// What a `let` computes. Its operands are taken to have the shapes that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Op<'a> {
    Atom(Atom),
    Prim(Prim, #[serde(deserialize_with = "leak")] &'a [Atom]),
    /// Arithmetic that is known not to overflow or divide by zero, and does not test for it.
    Safe(Prim, #[serde(deserialize_with = "leak")] &'a [Atom]),
    Call(Atom, #[serde(deserialize_with = "leak")] &'a [Atom]),
}

/// How a block ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tail<'a> {
    /// Leaves the function, however many join points are open.
    Return(Atom),
    /// A tail call, which also leaves the function.
    Call(Atom, #[serde(deserialize_with = "leak")] &'a [Atom], Place),
    Jump(Name, #[serde(deserialize_with = "leak")] &'a [Atom]),
    If(Atom, &'a Block<'a>, &'a Block<'a>, Place),
    /// Binds the parameters to the atoms and runs the block. A jump to this name runs it again.
    Loop(
        Name,
        #[serde(deserialize_with = "leak")] &'a [Name],
        #[serde(deserialize_with = "leak")] &'a [Atom],
        &'a Block<'a>,
    ),
}

/// An operand, which takes no work to evaluate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Atom {
    Int(i64),
    Bool(bool),
    Datum(Datum),
    Var(Name),
}

/// A function, which may use the variables around it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function<'a> {
    pub name: Name,
    pub place: Place,
    #[serde(deserialize_with = "leak")]
    pub parameters: &'a [Name],
    pub body: Block<'a>,
}
