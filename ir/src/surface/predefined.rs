//! What the library gives a program, and how later stages tell it from the user's own code.
//!
//! The library's definitions stand first in the outermost `Let`, and their names are bound at
//! [`Place::START`], where no user can write one.

use super::{Binding, Expr, Kind, Program};
use crate::{Name, Place, core, guarded, syntax, typed};

/// The functions that a program may name without defining them, besides `input`.
#[rustfmt::skip]
pub const PREDEFINED: &[&str] = &[
    "error", "show", "compare", "chars", "fromChars", "inputText", "join", "abs", "min", "max",
    "length", "sum", "reverse", "sort", "sortBy", "append", "concat", "range", "take", "drop", "zip",
    "map", "filter", "foldl", "foldr", "all", "any", "find", "contains", "lookup",
];

/// The function that `a ++ b` calls. No source can spell its name.
pub const CONCATENATE: &str = "(++)";
/// The function that `a == b` calls once the library is in. `Prim::Equal` is then identity.
pub const EQUAL: &str = "(==)";
/// The same for `a != b`.
pub const UNEQUAL: &str = "(!=)";

/// The constructor of the empty list. It is in lower case, so it is none of the user's.
pub fn nil() -> Name {
    Name::new("nil")
}

/// The constructor of a list's head and tail.
pub fn cons() -> Name {
    Name::new("cons")
}

/// The names that the first bindings have from the library, and the other bindings.
fn split<B>(bindings: &[B], first: impl Fn(&B) -> Option<(Place, Name)>) -> (Vec<Name>, &[B]) {
    let predefined = |binding| first(binding).filter(|&(place, _)| place == Place::START);
    let names = Vec::from_iter(bindings.iter().map_while(predefined).map(|(_, name)| name));
    let rest = &bindings[names.len()..];
    (names, rest)
}

impl Program<'_> {
    /// The names that it has from the library, and the rest, in which those are free.
    pub(crate) fn own_part(&self) -> (Vec<Name>, Self) {
        let Kind::Let(bindings, body) = self.main.kind else { return (vec![], *self) };
        let (names, rest) = split(bindings, |binding| match binding {
            Binding::Group([first, ..]) => Some((first.name.place, first.name.name)),
            Binding::Types([first, ..]) => Some((first.name.place, first.name.name)),
            _ => None,
        });
        (names, Program { main: Expr { kind: Kind::Let(rest, body), ..self.main } })
    }
}

impl syntax::Program<'_> {
    pub(crate) fn own_part(&self) -> (Vec<Name>, Self) {
        use syntax::{Binding, Expr, Kind};
        let Kind::Let(bindings, body) = self.main.kind else { return (vec![], *self) };
        let (names, rest) = split(bindings, |binding| match binding {
            Binding::Value(binder, _) => Some((binder.place, binder.name)),
            Binding::Group(group) => group.first().map(|it| (it.name.place, it.name.name)),
        });
        (names, Self { main: Expr { kind: Kind::Let(rest, body), ..self.main } })
    }
}

impl core::Program<'_> {
    /// The names that a Garter program has from the library, and the rest, in which those are free.
    pub fn own_part(&self) -> (Vec<Name>, Self) {
        use core::{Binding, Expr, Kind};
        let Kind::Let(bindings, body) = self.main.kind else { return (vec![], *self) };
        let (names, rest) = split(bindings, |binding| match binding {
            Binding::Value(binder, _) => Some((binder.place, binder.name)),
            Binding::Group(group) => group.first().map(|it| (it.name.place, it.name.name)),
        });
        (names, Self { main: Expr { kind: Kind::Let(rest, body), ..self.main } })
    }
}

impl typed::Program<'_> {
    pub(crate) fn own_part(&self) -> (Vec<Name>, Self) {
        use typed::{Binding, Expr, Kind};
        let Kind::Let(bindings, body) = self.main.kind else { return (vec![], *self) };
        let (names, rest) = split(bindings, |binding| match binding {
            Binding::Value(binder, _) => Some((binder.place, binder.name)),
            Binding::Group(group) => group.first().map(|(it, _)| (it.place, it.name)),
        });
        (names, Self { main: Expr { kind: Kind::Let(rest, body), ..self.main }, ..*self })
    }
}

impl guarded::Program<'_> {
    pub(crate) fn own_part(&self) -> (Vec<Name>, Self) {
        use guarded::{Binding, Expr, Kind};
        let Kind::Let(bindings, body) = self.main.kind else { return (vec![], *self) };
        let (names, rest) = split(bindings, |binding| match binding {
            Binding::Value(name, value) => Some((value.place, *name)),
            Binding::Group(group) => group.first().map(|it| (it.place, it.name)),
        });
        (names, Self { main: Expr { kind: Kind::Let(rest, body), ..self.main } })
    }
}
