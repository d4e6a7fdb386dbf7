//! The worksheet of the view `system-f`. It has a blank wherever a type could go, since which of
//! them are needed is an answer.
//!
//! ```text
//! let id = λx. x in id 1      Λ____. let id = Λ____. λ(x: ____). x in id[____] 1
//! ```

use garter_infer::{Settings, is_explicit};
use garter_ir::core::{self, Signature};
use garter_ir::typed::{Expr, Kind, Program, Scribe};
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

impl<'a> Scribe<'a> for Slots<'a> {
    fn arena(&self) -> &'a Arenas<'a> {
        self.arena
    }

    fn type_(&mut self, written: Type<'a>) -> Type<'a> {
        written
    }

    fn type_of(&mut self, _: &core::Binder<'a>) -> Type<'a> {
        slot()
    }

    fn expr(&mut self, expr: &core::Expr<'a>) -> Expr<'a> {
        let applied = match expr.kind {
            core::Kind::Datum(Datum::Empty) if self.is_inferred => self.copy(expr),
            core::Kind::Var(name) if self.is_inferred && self.polymorphic.contains(&name) => {
                self.copy(expr)
            }
            core::Kind::TypeApply(inner, _) => self.expr(inner),
            core::Kind::Let(bindings, _) => {
                bindings.iter().for_each(|binding| self.note_polymorphic(binding));
                return self.copy(expr);
            }
            _ => return self.copy(expr),
        };
        let kind = Kind::TypeApply(self.arena.node(applied), self.arena.list([slot()]));
        Expr { place: expr.place, kind }
    }

    fn value(&mut self, _: &core::Binder<'a>, value: &core::Expr<'a>) -> Expr<'a> {
        let value = self.expr(value);
        if self.generalizes { self.abstraction(value) } else { value }
    }

    fn member(&mut self, function: &core::Function<'a>) -> Expr<'a> {
        let lambda = self.lambda(function, Type::function(self.arena, &[], slot()));
        let is_general = self.polymorphic.contains(&function.name.name);
        if is_general { self.abstraction(lambda) } else { lambda }
    }
}

impl<'a> Slots<'a> {
    fn note_polymorphic(&mut self, binding: &core::Binding) {
        let is_general = |function: &&core::Function| match function.signature {
            Signature::Inferred => self.generalizes,
            Signature::Checked(_, scheme) | Signature::Trusted(_, scheme) => has_variables(*scheme),
        };
        match binding {
            core::Binding::Value(it, _) => {
                self.polymorphic.extend(self.generalizes.then_some(it.name))
            }
            core::Binding::Group(group) => {
                self.polymorphic.extend(group.iter().filter(is_general).map(|it| it.name.name));
            }
        }
    }

    fn abstraction(&self, body: Expr<'a>) -> Expr<'a> {
        Expr {
            kind: Kind::TypeLambda(self.arena.list([Name::new(BLANK)]), self.arena.node(body)),
            ..body
        }
    }
}

fn slot<'a>() -> Type<'a> {
    Type::named(BLANK)
}

fn has_variables(type_: Type) -> bool {
    matches!(type_, Type::Var(_)) || type_.parts().any(has_variables)
}
