//! Makes the nodes of Surface.

use super::{Binder, Binding, Case, Declaration, Expr, Form, Function, Kind, Pattern, Program};
use super::{Signature, Variant};
use crate::{Arenas, Name, Place, types::Type};

impl<'a> Program<'a> {
    /// The program that is this expression.
    pub fn new(main: Expr<'a>) -> Self {
        Program { main }
    }

    /// The bindings of the outermost `Let`, if there is one, and what follows them.
    pub fn outermost(&self) -> (&'a [Binding<'a>], Expr<'a>) {
        match self.main.kind {
            Kind::Let(bindings, body) => (bindings, *body),
            _ => (&[], self.main),
        }
    }
}

impl<'a> Expr<'a> {
    /// An expression at a place.
    pub fn new(place: Place, kind: Kind<'a>) -> Self {
        Expr { place, kind }
    }

    /// `self(arguments)`, at the place of `self`.
    pub fn call(self, arena: &'a Arenas<'a>, arguments: impl IntoIterator<Item = Self>) -> Self {
        Expr::new(self.place, Kind::Call(arena.node(self), arena.list(arguments)))
    }

    /// `let bindings in self`, at the place of `self`. With no bindings it is just `self`.
    pub fn under(self, arena: &'a Arenas<'a>, bindings: Vec<Binding<'a>>) -> Self {
        match bindings.is_empty() {
            true => self,
            false => Expr::new(self.place, Kind::Let(arena.list(bindings), arena.node(self))),
        }
    }
}

impl<'a> Function<'a> {
    /// `name(parameters) signature: body`
    pub fn new(
        name: Binder<'a>,
        parameters: &'a [Binder<'a>],
        signature: Signature<'a>,
        body: Expr<'a>,
    ) -> Self {
        Function { name, parameters, signature, body }
    }

    /// Whether its signature is `as`.
    #[doc(hidden)]
    pub fn is_trusted(&self) -> bool {
        matches!(self.signature, Signature::Trusted(..))
    }
}

impl<'a> Declaration<'a> {
    /// `name[parameters] = variants`
    pub fn new(
        name: Binder<'a>,
        parameters: &'a [Binder<'a>],
        variants: &'a [Variant<'a>],
    ) -> Self {
        Declaration { name, parameters, variants }
    }
}

impl<'a> Variant<'a> {
    /// `name(fields)`
    pub fn new(name: Binder<'a>, fields: &'a [(Place, Type<'a>)]) -> Self {
        Variant { name, fields }
    }
}

impl<'a> Case<'a> {
    /// `case pattern if guard: body`
    pub fn new(pattern: Pattern<'a>, guard: Option<Expr<'a>>, body: Expr<'a>) -> Self {
        Case { pattern, guard, body }
    }
}

impl<'a> Pattern<'a> {
    /// A pattern at a place.
    pub fn new(place: Place, form: Form<'a>) -> Self {
        Pattern { place, form }
    }
}

impl Binder<'_> {
    /// A name that the user bound at `place`.
    pub fn new(place: Place, name: Name) -> Self {
        Binder { place, name, annotation: None }
    }

    /// A name that a pass binds for the code at `place`. Its own place is empty, which keeps it
    /// out of messages and of `check --bindings`.
    pub fn generated(place: Place, name: Name) -> Self {
        Binder::new(Place { start: place.end, ..place }, name)
    }
}
