//! The user's own part of a typed Garter program, with the names that the other views give.
//!
//! ```text
//! def nil: .. in def isNil: .. in def isNil#2: .. in        let xs: predefined List[Int] = nil[Int]() in
//! let xs: List#2[Int] = nil[Int]() in isNil#2(..)     =>    isNil(..)
//! ```

use garter_ir::typed::{Binder, Binding, Expr, Kind, Program};
use garter_ir::types::{Abbreviation, Type};
use garter_ir::{Arenas, Name, Set};

/// The program without the `let` that [`assuming_library`](super::assuming_library) made, if it has that.
pub(super) fn own_part<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Option<Program<'a>> {
    let (variables, inner) = match program.main.kind {
        Kind::TypeLambda(variables, inner) => (Some(variables), inner),
        _ => (None, &program.main),
    };
    let Kind::Let(library, own) = inner.kind else { return None };
    let generated = |binding: &Binding| match binding {
        Binding::Group([(binder, _)]) if binder.place.is_empty() => Some(binder.name),
        _ => None,
    };
    let speller = Speller { arena, assumed: library.iter().map(generated).collect::<Option<_>>()? };
    let own = speller.expr(own);
    let kind = variables.map_or(own.kind, |variables| Kind::TypeLambda(variables, arena.node(own)));
    let abbreviation =
        |it: &Abbreviation<'a>| Abbreviation { type_: it.type_.told_apart(arena), ..*it };
    let abbreviations = arena.list(program.abbreviations.iter().map(abbreviation));
    Some(Program { abbreviations, main: Expr { kind, ..own } })
}

struct Speller<'a> {
    arena: &'a Arenas<'a>,
    assumed: Set<Name>,
}

impl<'a> Speller<'a> {
    fn expr(&self, expr: &Expr<'a>) -> Expr<'a> {
        let arena = self.arena;
        let one = |expr| arena.node(self.expr(expr));
        let many = |exprs: &[Expr<'a>]| arena.list(exprs.iter().map(|it| self.expr(it)));
        let type_ = |type_: &Type<'a>| type_.told_apart(arena);
        let binder = |it: &Binder<'a>| Binder { type_: type_(&it.type_), ..*it };
        let binding = |binding: &Binding<'a>| match binding {
            Binding::Value(name, value) => Binding::Value(binder(name), self.expr(value)),
            Binding::Group(group) => {
                Binding::Group(arena.list(group.iter().map(|it| (binder(&it.0), self.expr(&it.1)))))
            }
        };
        let kind = match expr.kind {
            // A number stays where it tells the name from one of the user's.
            Kind::Var(name) if [name, name.stem()].iter().all(|it| self.assumed.contains(it)) => {
                Kind::Var(name.stem())
            }
            Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => expr.kind,
            Kind::Prim(prim, operands) => Kind::Prim(prim, many(operands)),
            Kind::And(left, right) => Kind::And(one(left), one(right)),
            Kind::Or(left, right) => Kind::Or(one(left), one(right)),
            Kind::If(test, yes, no) => Kind::If(one(test), one(yes), one(no)),
            Kind::Let(all, body) => Kind::Let(arena.list(all.iter().map(binding)), one(body)),
            Kind::Lambda(all, body) => Kind::Lambda(arena.list(all.iter().map(binder)), one(body)),
            Kind::Call(callee, arguments) => Kind::Call(one(callee), many(arguments)),
            Kind::Annotate(inner, it) => Kind::Annotate(one(inner), arena.node(type_(it))),
            Kind::TypeLambda(variables, body) => Kind::TypeLambda(variables, one(body)),
            Kind::TypeApply(inner, all) => {
                Kind::TypeApply(one(inner), arena.list(all.iter().map(type_)))
            }
            Kind::Trusted(it, body) => Kind::Trusted(arena.node(type_(it)), body),
        };
        Expr { kind, ..*expr }
    }
}
