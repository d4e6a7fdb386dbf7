//! Core as Typed, with just the types that were written. Nothing is inferred.

use super::{Expr, Kind, Scribe};
use crate::{Arenas, Map, Name, NameSupply, Place, core, types::Type};

/// What [`transcribe`] gives a binder whose type it is not told.
pub(super) fn unstated<'a>() -> Type<'a> {
    Type::named("?")
}

/// The same expression in Typed. The `forall`s of a signature become type abstractions, and a
/// binder without an annotation takes its type from `found`, if it is there.
pub fn transcribe<'a>(
    arena: &'a Arenas<'a>,
    expr: &core::Expr<'a>,
    found: &Map<Name, Type<'a>>,
) -> Expr<'a> {
    let (in_scope, renamed, supply) = Default::default();
    Transcriber { arena, found, in_scope, renamed, supply }.expr(expr)
}

struct Transcriber<'f, 'a> {
    arena: &'a Arenas<'a>,
    found: &'f Map<Name, Type<'a>>,
    /// How many abstractions around here bind each type variable.
    in_scope: Map<Name, usize>,
    /// The new names of those that shadow another, the innermost last.
    renamed: Vec<(Name, Type<'a>)>,
    supply: NameSupply,
}

impl<'a> Scribe<'a> for Transcriber<'_, 'a> {
    fn arena(&self) -> &'a Arenas<'a> {
        self.arena
    }

    fn type_(&mut self, written: Type<'a>) -> Type<'a> {
        written.substitute(self.arena, self.renamed.iter().copied())
    }

    fn type_of(&mut self, binder: &core::Binder<'a>) -> Type<'a> {
        let written = binder.annotation.map(|&type_| self.type_(type_));
        written.or(self.found.get(&binder.name).copied()).unwrap_or_else(unstated)
    }

    fn expr(&mut self, expr: &core::Expr<'a>) -> Expr<'a> {
        let core::Kind::TypeLambda(variables, body) = expr.kind else { return self.copy(expr) };
        self.abstraction(expr.place, variables, |this| this.expr(body))
    }

    fn member(&mut self, function: &core::Function<'a>) -> Expr<'a> {
        let name = function.name;
        match name.annotation.copied().unwrap_or_else(unstated) {
            Type::Forall(variables, body) => self.abstraction(name.place, variables, |this| {
                let name = core::Binder { annotation: Some(body), ..name };
                this.member(&core::Function { name, ..*function })
            }),
            // A parameter keeps its own annotation, for the checker to compare.
            Type::Function(types, &result) => {
                let both = function.parameters.iter().zip(types);
                let types = Vec::from_iter(both.map(|(it, type_)| *it.annotation.unwrap_or(type_)));
                self.lambda(function, Type::function(self.arena, &types, result))
            }
            type_ => self.lambda(function, type_),
        }
    }
}

impl<'a> Transcriber<'_, 'a> {
    /// `Λ variables. body`. Typed lets no type variable shadow another, so such a one is renamed.
    fn abstraction(
        &mut self,
        place: Place,
        variables: &[Name],
        body: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Expr<'a> {
        let outside = self.renamed.len();
        let names = self.arena.list(variables.iter().enumerate().map(|(index, &variable)| {
            self.supply.avoid(variable);
            let count = self.in_scope.entry(variable).or_default();
            *count += 1;
            if *count == 1 || variables[..index].contains(&variable) {
                return variable;
            }
            let name = self.supply.fresh(variable);
            self.renamed.push((variable, Type::Var(name)));
            name
        }));
        let body = self.arena.node(body(self));
        self.renamed.truncate(outside);
        variables.iter().for_each(|&variable| *self.in_scope.entry(variable).or_default() -= 1);
        Expr { place, kind: Kind::TypeLambda(names, body) }
    }
}
