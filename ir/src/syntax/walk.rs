//! Walks over Syntax that need not tell one form from another.

use super::{Binding, Expr, Kind, MAX_DEPTH, Program};
use crate::Place;

impl Program<'_> {
    /// The place of the first node that is more than [`MAX_DEPTH`] deep.
    pub fn too_deep(&self) -> Option<Place> {
        let mut pending = vec![(&self.main, 1)];
        while let Some((expr, depth)) = pending.pop() {
            if depth > MAX_DEPTH {
                return Some(expr.place);
            }
            pending.extend(expr.children().into_iter().rev().map(|child| (child, depth + 1)));
        }
        None
    }
}

impl<'a> Expr<'a> {
    /// The expressions directly inside this one, in source order.
    pub fn children(&self) -> Vec<&'a Expr<'a>> {
        match self.kind {
            Kind::Int(_) | Kind::TooLarge(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => {
                vec![]
            }
            Kind::Prim(_, operands) => operands.iter().collect(),
            Kind::And(left, right) | Kind::Or(left, right) => vec![left, right],
            Kind::If(condition, then, otherwise) => vec![condition, then, otherwise],
            Kind::Let(bindings, body) => {
                let mut children = vec![];
                for binding in bindings {
                    match binding {
                        Binding::Value(_, value) => children.push(value),
                        Binding::Group(group) => children.extend(group.iter().map(|f| &f.body)),
                    }
                }
                children.push(body);
                children
            }
            Kind::Call(callee, arguments) => [callee].into_iter().chain(arguments).collect(),
            Kind::Lambda(_, inner)
            | Kind::Annotate(inner, _)
            | Kind::TypeLambda(_, inner)
            | Kind::TypeApply(inner, _) => vec![inner],
        }
    }
}
