//! Core as Typed, with just the types that were written. Nothing is inferred.

use super::{Binder, Binding, Expr, Kind};
use crate::core::{self, Signature};
use crate::{Arenas, Map, Name, NameSupply, Place, types::Type};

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
    Scribe { arena, found, in_scope, renamed, supply }.expr(expr)
}

struct Scribe<'f, 'a> {
    arena: &'a Arenas<'a>,
    found: &'f Map<Name, Type<'a>>,
    /// How many abstractions around here bind each type variable.
    in_scope: Map<Name, usize>,
    /// The new names of those that shadow another, the innermost last.
    renamed: Vec<(Name, Type<'a>)>,
    supply: NameSupply,
}

impl<'a> Scribe<'_, 'a> {
    fn expr(&mut self, expr: &core::Expr<'a>) -> Expr<'a> {
        let (arena, place) = (self.arena, expr.place);
        let kind = match expr.kind {
            core::Kind::Int(number) => Kind::Int(number),
            core::Kind::Bool(truth) => Kind::Bool(truth),
            core::Kind::Datum(datum) => Kind::Datum(datum),
            core::Kind::Var(name) => Kind::Var(name),
            core::Kind::Prim(prim, operands) => Kind::Prim(prim, self.many(operands)),
            core::Kind::And(left, right) => Kind::And(self.one(left), self.one(right)),
            core::Kind::Or(left, right) => Kind::Or(self.one(left), self.one(right)),
            core::Kind::If(test, yes, no) => Kind::If(self.one(test), self.one(yes), self.one(no)),
            core::Kind::Let(steps, body) => {
                Kind::Let(arena.list(steps.iter().map(|step| self.binding(step))), self.one(body))
            }
            core::Kind::Lambda(binders, body) => {
                Kind::Lambda(arena.list(binders.iter().map(|it| self.binder(it))), self.one(body))
            }
            core::Kind::Call(callee, given) => Kind::Call(self.one(callee), self.many(given)),
            core::Kind::Annotate(inner, &type_) => {
                Kind::Annotate(self.one(inner), arena.node(self.type_(type_)))
            }
            core::Kind::TypeLambda(variables, body) => {
                return self.abstraction(place, variables, |this| this.expr(body));
            }
            core::Kind::TypeApply(inner, types) => {
                Kind::TypeApply(self.one(inner), arena.list(types.iter().map(|&it| self.type_(it))))
            }
        };
        Expr { place, kind }
    }

    fn one(&mut self, expr: &core::Expr<'a>) -> &'a Expr<'a> {
        self.arena.node(self.expr(expr))
    }

    fn many(&mut self, exprs: &[core::Expr<'a>]) -> &'a [Expr<'a>] {
        self.arena.list(exprs.iter().map(|expr| self.expr(expr)))
    }

    fn binding(&mut self, binding: &core::Binding<'a>) -> Binding<'a> {
        let member = |function: &core::Function<'a>| {
            let mut name = function.name;
            if let Signature::Checked(_, type_) | Signature::Trusted(_, type_) = function.signature
            {
                name.annotation = Some(type_);
            }
            let type_ = name.annotation.copied().unwrap_or_else(unstated);
            (self.binder(&name), self.function(function, type_))
        };
        match binding {
            core::Binding::Group(group) => {
                let members: Vec<_> = group.iter().map(member).collect();
                Binding::Group(self.arena.list(members))
            }
            core::Binding::Value(name, value) => {
                Binding::Value(self.binder(name), self.expr(value))
            }
        }
    }

    /// A member of a group as a lambda, of which the signature says `type_`.
    fn function(&mut self, function: &core::Function<'a>, type_: Type<'a>) -> Expr<'a> {
        let (arena, place) = (self.arena, function.name.place);
        let (types, result) = match type_ {
            Type::Forall(variables, &body) => {
                return self.abstraction(place, variables, |this| this.function(function, body));
            }
            Type::Function(types, result) => (types, Some(result)),
            _ => (&[][..], None),
        };
        let parameters = arena.list(function.parameters.iter().enumerate().map(|(index, each)| {
            self.binder(&core::Binder { annotation: each.annotation.or(types.get(index)), ..*each })
        }));
        let body = match (function.signature, result) {
            (Signature::Trusted(..), Some(&result)) => {
                let kind = Kind::Trusted(arena.node(self.type_(result)), arena.node(function.body));
                Expr { place: function.body.place, kind }
            }
            _ => self.expr(&function.body),
        };
        Expr { place, kind: Kind::Lambda(parameters, arena.node(body)) }
    }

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

    fn binder(&self, binder: &core::Binder<'a>) -> Binder<'a> {
        let written = binder.annotation.map(|&type_| self.type_(type_));
        let type_ = written.or(self.found.get(&binder.name).copied()).unwrap_or_else(unstated);
        Binder { place: binder.place, name: binder.name, type_ }
    }

    fn type_(&self, written: Type<'a>) -> Type<'a> {
        written.substitute(self.arena, self.renamed.iter().copied())
    }
}
