//! Drops each dynamic check that the types prove.
//!
//! ```text
//! def first(l): check Pair(l)[0] in          def first(l): check Pair(l)[0] in
//! lambda(n): -check Int(n : Int)       =>    lambda(n): -(n : Int)
//! ```
//!
//! The check in `first` stays: its body is trusted, so the types say nothing of `l`. The evidence
//! stays too, so that the checker can confirm that only proven checks went.

use garter_ir::Arenas;
use garter_ir::guarded::{Binding, Expr, Function, Kind, Operand, Program};

/// The program without the checks that cannot fail.
pub fn elide<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    Program { main: elide_expr(arena, &program.main) }
}

fn elide_expr<'a>(arena: &'a Arenas<'a>, expr: &Expr<'a>) -> Expr<'a> {
    // hole elide_expr: rebuild the node from its elided parts
    let inner = |expr| elide_expr(arena, expr);
    let operand = |operand| elide_operand(arena, operand);
    let kind = match expr.kind {
        Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => expr.kind,
        Kind::Prim(prim, operands) => Kind::Prim(prim, arena.list(operands.iter().map(operand))),
        Kind::If(test, then, otherwise) => Kind::If(
            arena.node(operand(test)),
            arena.node(inner(then)),
            arena.node(inner(otherwise)),
        ),
        Kind::Let(bindings, body) => {
            let bindings = bindings.iter().map(|binding| elide_binding(arena, binding));
            Kind::Let(arena.list(bindings), arena.node(inner(body)))
        }
        Kind::Lambda(parameters, body) => Kind::Lambda(parameters, arena.node(inner(body))),
        Kind::Call(function, arguments) => {
            Kind::Call(arena.node(operand(function)), arena.list(arguments.iter().map(inner)))
        }
    };
    Expr { kind, ..*expr }
}

fn elide_operand<'a>(arena: &'a Arenas<'a>, operand: &Operand<'a>) -> Operand<'a> {
    // hole elide_operand: a check goes if it asks for the shape that is known
    let check = operand.check.filter(|&needed| operand.known != Some(needed));
    Operand { check, expr: elide_expr(arena, &operand.expr), ..*operand }
}

fn elide_binding<'a>(arena: &'a Arenas<'a>, binding: &Binding<'a>) -> Binding<'a> {
    // hole elide_binding: values and the bodies of functions have checks too
    match *binding {
        Binding::Value(name, value) => Binding::Value(name, elide_expr(arena, &value)),
        Binding::Group(group) => Binding::Group(
            arena.list(
                group
                    .iter()
                    .map(|member| Function { body: elide_expr(arena, &member.body), ..*member }),
            ),
        ),
    }
}
