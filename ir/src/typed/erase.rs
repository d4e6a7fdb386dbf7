//! Typed without its types.

use super::{Binder, Binding, Expr, Kind, Program, transcribe};
use crate::{Arenas, Malformed, Map, core};

impl<'a> Program<'a> {
    /// The same program in Core, with new labels and with no signatures or annotations. It fails
    /// if a member of a group is not a lambda.
    pub fn erase(&self, arena: &'a Arenas<'a>) -> Result<core::Program<'a>, Malformed> {
        let mut eraser = Eraser { arena, labels: 0, fault: None };
        let main = eraser.expr(&self.main);
        eraser.fault.map_or(Ok(core::Program { main }), Err)
    }
}

struct Eraser<'a> {
    arena: &'a Arenas<'a>,
    labels: u32,
    fault: Option<Malformed>,
}

impl<'a> Eraser<'a> {
    fn expr(&mut self, expr: &Expr<'a>) -> core::Expr<'a> {
        use core::Kind as Bare;
        let arena = self.arena;
        let mut go = |inner: &Expr<'a>| self.expr(inner);
        let kind = match expr.kind {
            Kind::Annotate(inner, _) | Kind::TypeLambda(_, inner) | Kind::TypeApply(inner, _) => {
                return go(inner);
            }
            Kind::Trusted(_, body) => return go(&transcribe(arena, body, &Map::default())),
            Kind::Int(number) => Bare::Int(number),
            Kind::Bool(truth) => Bare::Bool(truth),
            Kind::Datum(datum) => Bare::Datum(datum),
            Kind::Var(name) => Bare::Var(name),
            Kind::Prim(prim, operands) => Bare::Prim(prim, arena.list(operands.iter().map(go))),
            Kind::And(left, right) => Bare::And(arena.node(go(left)), arena.node(go(right))),
            Kind::Or(left, right) => Bare::Or(arena.node(go(left)), arena.node(go(right))),
            Kind::If(test, yes, no) => {
                Bare::If(arena.node(go(test)), arena.node(go(yes)), arena.node(go(no)))
            }
            Kind::Lambda(binders, body) => {
                Bare::Lambda(arena.list(binders.iter().map(bare)), arena.node(go(body)))
            }
            Kind::Call(callee, arguments) => {
                Bare::Call(arena.node(go(callee)), arena.list(arguments.iter().map(go)))
            }
            Kind::Let(bindings, body) => {
                let bindings = arena.list(bindings.iter().map(|binding| self.binding(binding)));
                Bare::Let(bindings, arena.node(self.expr(body)))
            }
        };
        self.labels += 1;
        core::Expr { label: self.labels, place: expr.place, kind }
    }

    fn binding(&mut self, binding: &Binding<'a>) -> core::Binding<'a> {
        match binding {
            Binding::Value(binder, value) => core::Binding::Value(bare(binder), self.expr(value)),
            Binding::Group(group) => core::Binding::Group(
                self.arena.list(group.iter().filter_map(|(name, value)| self.member(name, value))),
            ),
        }
    }

    fn member(&mut self, name: &Binder, value: &Expr<'a>) -> Option<core::Function<'a>> {
        let core::Kind::Lambda(parameters, &body) = self.expr(value).kind else {
            let message = format!("`{}` is in a group, but is not a lambda", name.name);
            self.fault.get_or_insert(Malformed { message, place: Some(name.place) });
            return None;
        };
        let signature = core::Signature::Inferred;
        Some(core::Function { name: bare(name), parameters, signature, body })
    }
}

fn bare<'a>(binder: &Binder) -> core::Binder<'a> {
    core::Binder { place: binder.place, name: binder.name, annotation: None }
}
