//! A place has the number of its source, and each entry counts its own from 0. So what an entry
//! takes from an earlier one is given the numbers that those sources have in its own header.

use garter_ir::surface::{self, Binder, Declaration, Variant};
use garter_ir::syntax::{self, Binding, Expr, Function, Kind};
use garter_ir::{AnyProgram, Arenas, Place, Program};

/// A declaration whose text has become another of the sources.
pub(super) fn declaration<'t>(
    arena: &'t Arenas<'t>,
    old: &Declaration<'t>,
    source: u32,
) -> Declaration<'t> {
    let binder = |it: &Binder| Binder::new(Place { source, ..it.place }, it.name);
    let variant = |it: &Variant<'t>| {
        let fields = it.fields.iter().map(|&(place, type_)| (Place { source, ..place }, type_));
        Variant::new(binder(&it.name), arena.list(fields))
    };
    let parameters = arena.list(old.parameters.iter().map(binder));
    Declaration::new(binder(&old.name), parameters, arena.list(old.variants.iter().map(variant)))
}

/// A program whose sources now follow `before` others. It has been checked, so only the places
/// that a run-time error can have are moved.
pub(super) fn program<'t>(
    arena: &'t Arenas<'t>,
    tree: &AnyProgram<'t>,
    before: u32,
) -> AnyProgram<'t> {
    let to = |place: Place| Place { source: place.source + before, ..place };
    let main = match (tree, tree.closed()) {
        (AnyProgram::Surface(program), _) => program.main,
        (_, Some(Program::Syntax(program))) => {
            return syntax::Program { main: in_syntax(arena, &program.main, &to) }.into();
        }
        _ => unreachable!("`parse` writes Surface or Syntax"),
    };
    // A `let` of a pattern fails at that pattern.
    let binding = |binding: &surface::Binding<'t>| match *binding {
        surface::Binding::Pattern(it, value) => {
            surface::Binding::Pattern(surface::Pattern::new(to(it.place), it.form), value)
        }
        other => other,
    };
    let moved = main.rewrite(arena, false, &mut |expr, _| {
        let kind = match expr.kind {
            surface::Kind::Let(all, body) => {
                surface::Kind::Let(arena.list(all.iter().map(binding)), body)
            }
            other => other,
        };
        surface::Expr::new(to(expr.place), kind)
    });
    surface::Program::new(moved).into()
}

fn in_syntax<'t>(arena: &'t Arenas<'t>, expr: &Expr<'t>, to: &dyn Fn(Place) -> Place) -> Expr<'t> {
    let moved = |expr: &Expr<'t>| in_syntax(arena, expr, to);
    let one = |expr| arena.node(moved(expr));
    let binding = |binding: &Binding<'t>| match *binding {
        Binding::Value(binder, value) => Binding::Value(binder, moved(&value)),
        Binding::Group(group) => Binding::Group(
            arena.list(group.iter().map(|it| Function { body: moved(&it.body), ..*it })),
        ),
    };
    let kind = match expr.kind {
        Kind::Int(_) | Kind::TooLarge(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => {
            expr.kind
        }
        Kind::Prim(prim, operands) => Kind::Prim(prim, arena.list(operands.iter().map(moved))),
        Kind::And(left, right) => Kind::And(one(left), one(right)),
        Kind::Or(left, right) => Kind::Or(one(left), one(right)),
        Kind::If(test, yes, no) => Kind::If(one(test), one(yes), one(no)),
        Kind::Let(all, body) => Kind::Let(arena.list(all.iter().map(binding)), one(body)),
        Kind::Lambda(parameters, body) => Kind::Lambda(parameters, one(body)),
        Kind::Call(callee, all) => Kind::Call(one(callee), arena.list(all.iter().map(moved))),
        Kind::Annotate(inner, type_) => Kind::Annotate(one(inner), type_),
        Kind::TypeLambda(variables, body) => Kind::TypeLambda(variables, one(body)),
        Kind::TypeApply(inner, types) => Kind::TypeApply(one(inner), types),
    };
    Expr { place: to(expr.place), kind }
}
