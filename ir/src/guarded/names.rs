//! The names that a Guarded program has taken.

use super::{Binding, Expr, Kind, Program};
use crate::NameSupply;

impl Program<'_> {
    /// A supply of names that the program does not have.
    pub fn name_supply(&self) -> NameSupply {
        let mut supply = NameSupply::default();
        avoid_binders(&self.main, &mut supply);
        supply
    }
}

fn avoid_binders(expr: &Expr, supply: &mut NameSupply) {
    match expr.kind {
        Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => {}
        Kind::Prim(_, operands) => operands.iter().for_each(|it| avoid_binders(&it.expr, supply)),
        Kind::If(condition, then, otherwise) => {
            [&condition.expr, then, otherwise].iter().for_each(|it| avoid_binders(it, supply))
        }
        Kind::Let(bindings, body) => {
            bindings.iter().for_each(|binding| avoid_binding(binding, supply));
            avoid_binders(body, supply);
        }
        Kind::Lambda(parameters, body) => {
            parameters.iter().for_each(|&name| supply.avoid(name));
            avoid_binders(body, supply);
        }
        Kind::Call(callee, arguments) => {
            avoid_binders(&callee.expr, supply);
            arguments.iter().for_each(|argument| avoid_binders(argument, supply));
        }
    }
}

fn avoid_binding(binding: &Binding, supply: &mut NameSupply) {
    match *binding {
        Binding::Value(name, value) => {
            supply.avoid(name);
            avoid_binders(&value, supply);
        }
        Binding::Group(functions) => {
            for function in functions {
                supply.avoid(function.name);
                function.parameters.iter().for_each(|&name| supply.avoid(name));
                avoid_binders(&function.body, supply);
            }
        }
    }
}
