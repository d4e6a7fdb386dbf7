//! Core as Typed, with just the types that were written. Nothing is inferred.

use super::{Binder, Binding, Expr, Kind};
use crate::core::{self, Signature};
use crate::{Arenas, types::Type};

/// What [`transcribe`] gives a binder whose type was not written.
pub fn unstated<'a>() -> Type<'a> {
    Type::named("?")
}

/// The same expression in Typed. The variables of a signature become a type abstraction.
pub fn transcribe<'a>(arena: &'a Arenas<'a>, expr: &core::Expr<'a>) -> Expr<'a> {
    let one = |expr| arena.node(transcribe(arena, expr));
    let many = |exprs: &[core::Expr<'a>]| arena.list(exprs.iter().map(|e| transcribe(arena, e)));
    let kind = match expr.kind {
        core::Kind::Int(number) => Kind::Int(number),
        core::Kind::Bool(truth) => Kind::Bool(truth),
        core::Kind::Datum(datum) => Kind::Datum(datum),
        core::Kind::Var(name) => Kind::Var(name),
        core::Kind::Prim(prim, operands) => Kind::Prim(prim, many(operands)),
        core::Kind::And(left, right) => Kind::And(one(left), one(right)),
        core::Kind::Or(left, right) => Kind::Or(one(left), one(right)),
        core::Kind::If(test, then, otherwise) => Kind::If(one(test), one(then), one(otherwise)),
        core::Kind::Let(bindings, body) => {
            Kind::Let(arena.list(bindings.iter().map(|step| binding(arena, step))), one(body))
        }
        core::Kind::Lambda(parameters, body) => {
            Kind::Lambda(arena.list(parameters.iter().map(binder)), one(body))
        }
        core::Kind::Call(function, arguments) => Kind::Call(one(function), many(arguments)),
        core::Kind::Annotate(inner, type_) => Kind::Annotate(one(inner), type_),
        core::Kind::TypeLambda(variables, body) => Kind::TypeLambda(variables, one(body)),
        core::Kind::TypeApply(inner, types) => Kind::TypeApply(one(inner), types),
    };
    Expr { place: expr.place, kind }
}

fn binding<'a>(arena: &'a Arenas<'a>, binding: &core::Binding<'a>) -> Binding<'a> {
    match binding {
        core::Binding::Value(name, value) => Binding::Value(binder(name), transcribe(arena, value)),
        core::Binding::Group(group) => {
            Binding::Group(arena.list(group.iter().map(|member| function(arena, member))))
        }
    }
}

fn function<'a>(arena: &'a Arenas<'a>, function: &core::Function<'a>) -> (Binder<'a>, Expr<'a>) {
    let mut name = binder(&function.name);
    if let Signature::Checked(_, scheme) | Signature::Trusted(_, scheme) = function.signature {
        name.type_ = *scheme;
    }
    let (variables, type_) = name.type_.quantified();
    let mut parameters: Vec<Binder> = function.parameters.iter().map(binder).collect();
    let mut body = None;
    if let Type::Function(types, result) = type_ {
        for (parameter, &type_) in parameters.iter_mut().zip(types) {
            if parameter.type_.is(unstated()) {
                parameter.type_ = type_;
            }
        }
        if let Signature::Trusted(..) = function.signature {
            let kind = Kind::Trusted(result, arena.node(function.body));
            body = Some(Expr { place: function.body.place, kind });
        }
    }
    let body = body.unwrap_or_else(|| transcribe(arena, &function.body));
    let place = function.name.place;
    let lambda = Expr { place, kind: Kind::Lambda(arena.list(parameters), arena.node(body)) };
    match variables {
        [] => (name, lambda),
        _ => (name, Expr { place, kind: Kind::TypeLambda(variables, arena.node(lambda)) }),
    }
}

fn binder<'a>(binder: &core::Binder<'a>) -> Binder<'a> {
    let type_ = binder.annotation.copied().unwrap_or_else(unstated);
    Binder { place: binder.place, name: binder.name, type_ }
}
