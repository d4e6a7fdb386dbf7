//! The way from a node of Core to those inside it.

use super::{Binding, Expr, Kind};

impl<'a> Expr<'a> {
    /// The expressions directly inside this one, in source order.
    pub fn children(&self) -> Vec<&'a Expr<'a>> {
        let values = |binding: &'a Binding<'a>| match binding {
            Binding::Value(_, value) => vec![value],
            Binding::Group(group) => group.iter().map(|function| &function.body).collect(),
        };
        match self.kind {
            Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => vec![],
            Kind::Prim(_, operands) => operands.iter().collect(),
            Kind::And(left, right) | Kind::Or(left, right) => vec![left, right],
            Kind::If(test, then, otherwise) => vec![test, then, otherwise],
            Kind::Let(bindings, body) => bindings.iter().flat_map(values).chain([body]).collect(),
            Kind::Call(callee, arguments) => [callee].into_iter().chain(arguments).collect(),
            Kind::Lambda(_, inner) | Kind::Annotate(inner, _) => vec![inner],
            Kind::TypeLambda(_, inner) | Kind::TypeApply(inner, _) => vec![inner],
        }
    }
}
