//! Types, as signatures, inference and System F share them.
//!
//! Types share their parts: after `let b = (a, a), c = (b, b), ...` a type of 40 parts can stand
//! for a tree of 2^40. So a walk over a type goes through a [`Memo`], which meets each part once.
//! `==` and `Display` do not: use [`Type::equals`] and [`Namer`] on a type that may be large.

mod abbreviate;
mod naming;
mod sharing;
mod variables;

use serde::{Deserialize, Serialize};

pub use abbreviate::{Abbreviation, Abbreviator};
pub use naming::Namer;
pub use sharing::{ByAddress, Memo};
pub(crate) use variables::Equalities;

use crate::{Arenas, Name, arena::leak};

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

impl<'a> Type<'a> {
    /// `(first, second)`
    pub fn pair(arena: &'a Arenas<'a>, first: Self, second: Self) -> Self {
        Type::Pair(arena.node(first), arena.node(second))
    }

    /// `(parameters) => result`
    pub fn function(arena: &'a Arenas<'a>, parameters: &[Self], result: Self) -> Self {
        Type::Function(arena.list(parameters.iter().copied()), arena.node(result))
    }

    /// `forall variables. body`, or just `body` if there are no variables.
    pub fn forall(arena: &'a Arenas<'a>, variables: &[Name], body: Self) -> Self {
        match variables {
            [] => body,
            _ => Type::Forall(arena.list(variables.iter().copied()), arena.node(body)),
        }
    }

    /// A constructor without arguments, such as `Unit`.
    pub fn named(name: &str) -> Self {
        Type::Ctor(Name::new(name), &[])
    }

    /// Splits a scheme into its variables and its body. Any other type has no variables.
    pub fn quantified(self) -> (&'a [Name], Self) {
        match self {
            Type::Forall(variables, body) => (variables, *body),
            _ => (&[], self),
        }
    }

    /// The types directly inside this one, from left to right.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        let (front, last): (&[Self], _) = match self {
            Type::Int | Type::Bool | Type::Var(_) => (&[], None),
            Type::Pair(first, second) => (std::slice::from_ref(first), Some(second)),
            Type::Function(parameters, result) => (parameters, Some(result)),
            Type::Ctor(_, arguments) => (arguments, None),
            Type::Forall(_, body) => (&[], Some(body)),
        };
        front.iter().chain(last).copied()
    }

    /// This type with each of its [`parts`](Self::parts) changed. If none changes, it is shared.
    pub fn map_parts(self, arena: &'a Arenas<'a>, change: impl FnMut(Self) -> Self) -> Self {
        let parts: Vec<Self> = self.parts().map(change).collect();
        if self.parts().zip(&parts).all(|(old, &new)| old.is(new)) {
            return self;
        }
        match (self, &parts[..]) {
            (Type::Pair(..), &[first, second]) => Type::pair(arena, first, second),
            (Type::Function(..), [parameters @ .., result]) => {
                Type::function(arena, parameters, *result)
            }
            (Type::Ctor(name, _), _) => Type::Ctor(name, arena.list(parts)),
            (Type::Forall(variables, _), &[body]) => Type::Forall(variables, arena.node(body)),
            _ => unreachable!("a part has changed, so this type has parts"),
        }
    }
}
