//! The worksheet of the view `system-f`. It has a blank wherever a type could go, since which of
//! them are needed is an answer.
//!
//! ```text
//! let id = λx. x in id 1      Λ____. let id = Λ____. λ(x: ____). x in id[____] 1
//! ```

use garter_infer::{Settings, is_explicit};
use garter_ir::core::{self, Signature};
use garter_ir::typed::{Binder, Binding, Expr, Kind, Program};
use garter_ir::{Arenas, Datum, Name, Set, types::Type};

use super::witness::Witness;
use crate::page::BLANK;

pub(super) fn worksheet<'a>(
    witness: &Witness<'a>,
    program: &core::Program<'a>,
    settings: &Settings<'a>,
) -> Program<'a> {
    let is_inferred = !is_explicit(program, witness.language);
    let schemes =
        settings.assumptions.iter().filter(|(_, scheme)| matches!(scheme, Type::Forall(..)));
    let mut slots = Slots {
        arena: witness.printer.arena,
        is_inferred,
        generalizes: is_inferred && !settings.monomorphic,
        polymorphic: schemes.map(|&(name, _)| name).collect(),
    };
    let mut main = slots.expr(&program.main);
    if is_inferred && witness.outline.roots().any(|root| root.type_.is_some()) {
        main = slots.abstraction(main);
    }
    Program { abbreviations: &[], main }
}

/// Writes a program with a slot for every type that it might need.
struct Slots<'a> {
    arena: &'a Arenas<'a>,
    is_inferred: bool,
    generalizes: bool,
    /// The names that might have a `forall`.
    polymorphic: Set<Name>,
}

impl<'a> Slots<'a> {
    fn expr(&mut self, expr: &core::Expr<'a>) -> Expr<'a> {
        let (arena, place) = (self.arena, expr.place);
        let applied =
            |kind| Kind::TypeApply(arena.node(Expr { place, kind }), arena.list([slot()]));
        let kind = match expr.kind {
            core::Kind::Datum(Datum::Empty) if self.is_inferred => {
                applied(Kind::Datum(Datum::Empty))
            }
            core::Kind::Var(name) if self.is_inferred && self.polymorphic.contains(&name) => {
                applied(Kind::Var(name))
            }
            core::Kind::Int(number) => Kind::Int(number),
            core::Kind::Bool(truth) => Kind::Bool(truth),
            core::Kind::Datum(datum) => Kind::Datum(datum),
            core::Kind::Var(name) => Kind::Var(name),
            core::Kind::Prim(prim, operands) => Kind::Prim(prim, self.all(operands)),
            core::Kind::And(left, right) => Kind::And(self.one(left), self.one(right)),
            core::Kind::Or(left, right) => Kind::Or(self.one(left), self.one(right)),
            core::Kind::If(test, then, otherwise) => {
                Kind::If(self.one(test), self.one(then), self.one(otherwise))
            }
            core::Kind::Let(bindings, body) => {
                Kind::Let(arena.list(bindings.iter().map(|it| self.binding(it))), self.one(body))
            }
            core::Kind::Lambda(parameters, body) => {
                Kind::Lambda(arena.list(parameters.iter().map(binder)), self.one(body))
            }
            core::Kind::Call(callee, arguments) => {
                Kind::Call(self.one(callee), self.all(arguments))
            }
            core::Kind::Annotate(inner, type_) => Kind::Annotate(self.one(inner), type_),
            core::Kind::TypeLambda(variables, body) => Kind::TypeLambda(variables, self.one(body)),
            core::Kind::TypeApply(inner, _) => applied(self.expr(inner).kind),
        };
        Expr { place, kind }
    }

    fn binding(&mut self, binding: &'a core::Binding<'a>) -> Binding<'a> {
        match binding {
            core::Binding::Value(name, value) if self.generalizes => {
                let value = self.expr(value);
                self.polymorphic.insert(name.name);
                Binding::Value(binder(name), self.abstraction(value))
            }
            core::Binding::Value(name, value) => Binding::Value(binder(name), self.expr(value)),
            core::Binding::Group(group) => {
                let general = group.iter().filter(|it| match it.signature {
                    Signature::Inferred => self.generalizes,
                    Signature::Checked(_, scheme) | Signature::Trusted(_, scheme) => {
                        has_variables(*scheme)
                    }
                });
                self.polymorphic.extend(general.map(|function| function.name.name));
                Binding::Group(
                    self.arena.list(group.iter().map(|it| (binder(&it.name), self.function(it)))),
                )
            }
        }
    }

    fn function(&mut self, function: &'a core::Function<'a>) -> Expr<'a> {
        let place = function.name.place;
        let body = match function.signature {
            Signature::Trusted(..) => {
                Expr { place, kind: Kind::Trusted(self.arena.node(slot()), &function.body) }
            }
            Signature::Inferred | Signature::Checked(..) => self.expr(&function.body),
        };
        let parameters = self.arena.list(function.parameters.iter().map(binder));
        let lambda = Expr { place, kind: Kind::Lambda(parameters, self.arena.node(body)) };
        if self.polymorphic.contains(&function.name.name) {
            self.abstraction(lambda)
        } else {
            lambda
        }
    }

    fn abstraction(&self, body: Expr<'a>) -> Expr<'a> {
        Expr {
            kind: Kind::TypeLambda(self.arena.list([Name::new(BLANK)]), self.arena.node(body)),
            ..body
        }
    }

    fn one(&mut self, expr: &core::Expr<'a>) -> &'a Expr<'a> {
        self.arena.node(self.expr(expr))
    }

    fn all(&mut self, exprs: &[core::Expr<'a>]) -> &'a [Expr<'a>] {
        self.arena.list(exprs.iter().map(|expr| self.expr(expr)))
    }
}

fn slot<'a>() -> Type<'a> {
    Type::named(BLANK)
}

fn binder<'a>(binder: &core::Binder) -> Binder<'a> {
    Binder { place: binder.place, name: binder.name, type_: slot() }
}

fn has_variables(type_: Type) -> bool {
    matches!(type_, Type::Var(_)) || type_.parts().any(has_variables)
}
