//! Tells a Garter program's own part from what it has of the library.
//!
//! The library's definitions stand first in the outermost `Let`, and their names are bound at
//! [`Place::START`], where no user can write one.

use crate::{Arenas, Listing, Name, Place, Program, core, guarded, surface, syntax, typed};

/// The names that the first bindings have from the library, and the other bindings.
fn split<B>(bindings: &[B], binder: fn(&B) -> Option<(Place, Name)>) -> (Vec<Name>, &[B]) {
    let predefined = |binding| binder(binding).filter(|&(place, _)| place == Place::START);
    let names = Vec::from_iter(bindings.iter().map_while(predefined).map(|(_, name)| name));
    let rest = &bindings[names.len()..];
    (names, rest)
}

impl core::Program<'_> {
    /// The names that a Garter program has from the library, and the rest, in which those are free.
    fn own_part(&self) -> (Vec<Name>, Self) {
        let core::Kind::Let(bindings, body) = self.main.kind else { return (vec![], *self) };
        let (names, rest) = split(bindings, |binding| match binding {
            core::Binding::Value(binder, _) => Some((binder.place, binder.name)),
            core::Binding::Group(group) => group.first().map(|it| (it.name.place, it.name.name)),
        });
        (names, Self { main: core::Expr { kind: core::Kind::Let(rest, body), ..self.main } })
    }
}

impl surface::Program<'_> {
    /// The program as text, in which what it has from the library is only named.
    pub(crate) fn listing(&self) -> Listing {
        let surface::Kind::Let(bindings, body) = self.main.kind else { return self.main.listing() };
        let (names, rest) = split(bindings, |binding| match binding {
            surface::Binding::Group([first, ..]) => Some((first.name.place, first.name.name)),
            surface::Binding::Types([first, ..]) => Some((first.name.place, first.name.name)),
            _ => None,
        });
        let own = surface::Expr::new(self.main.place, surface::Kind::Let(rest, body));
        own.listing().after_predefined(&names)
    }
}

impl Program<'_> {
    /// The text form of a Garter program. Down to Guarded, what it has from the library is only named.
    pub(crate) fn own_listing(&self) -> Listing {
        let (arena, mut own) = (Arenas::default(), self.clone());
        let mut names = vec![];
        match &mut own {
            Program::Syntax(syntax::Program {
                main: syntax::Expr { kind: syntax::Kind::Let(all, _), .. },
            }) => {
                (names, *all) = split(all, |binding| match binding {
                    syntax::Binding::Value(binder, _) => Some((binder.place, binder.name)),
                    syntax::Binding::Group(group) => {
                        group.first().map(|it| (it.name.place, it.name.name))
                    }
                });
            }
            Program::Core(program) => (names, *program) = program.own_part(),
            Program::Typed(program) => names = fold(&arena, &mut program.main),
            Program::Guarded(guarded::Program {
                main: guarded::Expr { kind: guarded::Kind::Let(all, _), .. },
            }) => {
                (names, *all) = split(all, |binding| match binding {
                    guarded::Binding::Value(name, value) => Some((value.place, *name)),
                    guarded::Binding::Group(group) => group.first().map(|it| (it.place, it.name)),
                });
            }
            _ => {}
        }
        own.listing().after_predefined(&names)
    }
}

/// Takes the library's definitions out of a typed program, and gives their names.
fn fold<'a>(arena: &'a Arenas<'a>, main: &mut typed::Expr<'a>) -> Vec<Name> {
    match &mut main.kind {
        typed::Kind::TypeLambda(_, body) => {
            let mut own = **body;
            let names = fold(arena, &mut own);
            *body = arena.node(own);
            names
        }
        typed::Kind::Let(all, _) => {
            let (names, own) = split(all, |binding| match binding {
                typed::Binding::Value(binder, _) => Some((binder.place, binder.name)),
                typed::Binding::Group(group) => group.first().map(|(it, _)| (it.place, it.name)),
            });
            *all = arena.list(own.iter().map(|binding| only_its_type(arena, binding)));
            names
        }
        _ => vec![],
    }
}

/// Of a definition that stands for a declaration, all that inference looks at is its type.
fn only_its_type<'a>(arena: &'a Arenas<'a>, binding: &typed::Binding<'a>) -> typed::Binding<'a> {
    match *binding {
        typed::Binding::Group(&[(binder, value)]) if binder.place.is_empty() => {
            let dots = typed::Expr { kind: typed::Kind::Var(Name::new("...")), ..value };
            typed::Binding::Group(arena.list([(binder, dots)]))
        }
        other => other,
    }
}
