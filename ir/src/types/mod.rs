//! Types, as signatures, inference and System F share them.

use serde::{Deserialize, Serialize};

use crate::{Name, arena::leak};

/// A type. A scheme is a type with its `Forall` outermost.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Type<'a> {
    Int,
    Bool,
    Var(Name),
    Pair(&'a Type<'a>, &'a Type<'a>),
    Function(#[serde(deserialize_with = "leak")] &'a [Type<'a>], &'a Type<'a>),
    /// Such as `List[a]`. The lectures' languages use `List[a]`, `Unit` and `Symbol`.
    Ctor(Name, #[serde(deserialize_with = "leak")] &'a [Type<'a>]),
    Forall(#[serde(deserialize_with = "leak")] &'a [Name], &'a Type<'a>),
}
