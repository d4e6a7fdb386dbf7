//! The one walk from Core to Typed. The two have the same shape, so all that a [`Scribe`] decides
//! is what to write where Typed has a type.

use super::{Binder, Binding, Expr, Kind};
use crate::core::{self, Signature};
use crate::{Arenas, types::Type};

/// Writes Core as Typed.
pub trait Scribe<'a>: Sized {
    /// Where the nodes go.
    fn arena(&self) -> &'a Arenas<'a>;

    /// What is written for a type.
    fn type_(&mut self, type_: Type<'a>) -> Type<'a>;

    /// What is written for the type of a binder. A signature counts as its name's annotation.
    fn type_of(&mut self, binder: &core::Binder<'a>) -> Type<'a>;

    /// An expression: its [`copy`](Self::copy), with any type abstraction or application.
    fn expr(&mut self, expr: &core::Expr<'a>) -> Expr<'a>;

    /// The value of a `let`, under any type abstraction.
    fn value(&mut self, _name: &core::Binder<'a>, value: &core::Expr<'a>) -> Expr<'a> {
        self.expr(value)
    }

    /// A member of a group: its [`lambda`](Self::lambda), under any type abstraction.
    fn member(&mut self, function: &core::Function<'a>) -> Expr<'a>;

    /// The same form as `expr`, around what is written for its parts.
    fn copy(&mut self, expr: &core::Expr<'a>) -> Expr<'a> {
        let arena = self.arena();
        let mut one = |expr| arena.node(self.expr(expr));
        let kind = match expr.kind {
            core::Kind::Int(number) => Kind::Int(number),
            core::Kind::Bool(truth) => Kind::Bool(truth),
            core::Kind::Datum(datum) => Kind::Datum(datum),
            core::Kind::Var(name) => Kind::Var(name),
            core::Kind::Prim(prim, operands) => Kind::Prim(prim, many(self, operands)),
            core::Kind::And(left, right) => Kind::And(one(left), one(right)),
            core::Kind::Or(left, right) => Kind::Or(one(left), one(right)),
            core::Kind::If(test, yes, no) => Kind::If(one(test), one(yes), one(no)),
            core::Kind::Let(steps, body) => {
                let steps = arena.list(steps.iter().map(|step| binding(self, step)));
                Kind::Let(steps, arena.node(self.expr(body)))
            }
            core::Kind::Lambda(parameters, body) => {
                let parameters = arena.list(parameters.iter().map(|each| binder(self, each)));
                Kind::Lambda(parameters, arena.node(self.expr(body)))
            }
            core::Kind::Call(callee, arguments) => Kind::Call(one(callee), many(self, arguments)),
            core::Kind::Annotate(inner, &type_) => {
                Kind::Annotate(one(inner), arena.node(self.type_(type_)))
            }
            core::Kind::TypeLambda(variables, body) => Kind::TypeLambda(variables, one(body)),
            core::Kind::TypeApply(inner, types) => {
                Kind::TypeApply(one(inner), arena.list(types.iter().map(|&it| self.type_(it))))
            }
        };
        Expr { place: expr.place, kind }
    }

    /// A member of a group as a lambda of this type, as far as that is a function's.
    fn lambda(&mut self, function: &core::Function<'a>, type_: Type<'a>) -> Expr<'a> {
        let (arena, body) = (self.arena(), function.body);
        let (types, result) = match type_ {
            Type::Function(types, &result) => (types, Some(result)),
            _ => (&[][..], None),
        };
        let parameters = arena.list(function.parameters.iter().enumerate().map(|(index, each)| {
            let Some(&type_) = types.get(index) else { return binder(self, each) };
            Binder { place: each.place, name: each.name, type_: self.type_(type_) }
        }));
        let body = match (function.signature, result) {
            (Signature::Trusted(..), Some(result)) => {
                let kind = Kind::Trusted(arena.node(self.type_(result)), arena.node(body));
                Expr { place: body.place, kind }
            }
            _ => self.expr(&body),
        };
        Expr { place: function.name.place, kind: Kind::Lambda(parameters, arena.node(body)) }
    }
}

fn many<'a>(scribe: &mut impl Scribe<'a>, exprs: &[core::Expr<'a>]) -> &'a [Expr<'a>] {
    scribe.arena().list(exprs.iter().map(|expr| scribe.expr(expr)))
}

fn binding<'a>(scribe: &mut impl Scribe<'a>, step: &core::Binding<'a>) -> Binding<'a> {
    match step {
        core::Binding::Value(name, value) => {
            Binding::Value(binder(scribe, name), scribe.value(name, value))
        }
        core::Binding::Group(group) => {
            Binding::Group(scribe.arena().list(group.iter().map(|it| {
                let annotation = match it.signature {
                    Signature::Checked(_, scheme) | Signature::Trusted(_, scheme) => Some(scheme),
                    Signature::Inferred => it.name.annotation,
                };
                let function =
                    core::Function { name: core::Binder { annotation, ..it.name }, ..*it };
                (binder(scribe, &function.name), scribe.member(&function))
            })))
        }
    }
}

fn binder<'a>(scribe: &mut impl Scribe<'a>, binder: &core::Binder<'a>) -> Binder<'a> {
    Binder { place: binder.place, name: binder.name, type_: scribe.type_of(binder) }
}
