//! Syntax as Surface, and Surface that has only the forms of Syntax as Syntax.

use super::{Binding, Expr, Function, Kind, Program};
use crate::{Arenas, Place, syntax};

impl<'a> Program<'a> {
    /// The same program in Surface, or the place of a form that only the lectures' languages have.
    #[doc(hidden)]
    pub fn from_syntax(
        arena: &'a Arenas<'a>,
        program: &syntax::Program<'a>,
    ) -> Result<Self, Place> {
        Ok(Program { main: lift(arena, &program.main)? })
    }

    /// The same program in Syntax, or the place of a form that Syntax does not have.
    pub fn to_syntax(&self, arena: &'a Arenas<'a>) -> Result<syntax::Program<'a>, Place> {
        Ok(syntax::Program { main: lower(arena, &self.main)? })
    }
}

fn lift<'a>(arena: &'a Arenas<'a>, expr: &syntax::Expr<'a>) -> Result<Expr<'a>, Place> {
    use syntax::Kind as Old;
    let children: Result<Vec<_>, _> = expr.children().iter().map(|it| lift(arena, it)).collect();
    let children = arena.list(children?);
    let kind =
        match expr.kind {
            Old::Int(value) => Kind::Int(value),
            Old::TooLarge(digits) => Kind::TooLarge(digits),
            Old::Bool(truth) => Kind::Bool(truth),
            Old::Datum(datum) => Kind::Datum(datum),
            Old::Var(name) => Kind::Var(name),
            Old::Prim(prim, _) => Kind::Prim(prim, children),
            Old::And(..) => Kind::And(&children[0], &children[1]),
            Old::Or(..) => Kind::Or(&children[0], &children[1]),
            Old::If(..) => Kind::If(&children[0], &children[1], &children[2]),
            Old::Let(bindings, _) => {
                let mut children = children.iter();
                let mut next = || *children.next().expect("one child for each value and body");
                let bindings =
                    arena.list(bindings.iter().map(|binding| match *binding {
                        syntax::Binding::Value(binder, _) => Binding::Value(binder, next()),
                        syntax::Binding::Group(group) => {
                            Binding::Group(arena.list(group.iter().map(|it| {
                                Function::new(it.name, it.parameters, it.signature, next())
                            })))
                        }
                    }));
                Kind::Let(bindings, arena.node(next()))
            }
            Old::Lambda(parameters, _) => Kind::Lambda(parameters, &children[0]),
            Old::Call(..) => Kind::Call(&children[0], &children[1..]),
            Old::Annotate(..) | Old::TypeLambda(..) | Old::TypeApply(..) => return Err(expr.place),
        };
    Ok(Expr { place: expr.place, kind })
}

fn lower<'a>(arena: &'a Arenas<'a>, expr: &Expr<'a>) -> Result<syntax::Expr<'a>, Place> {
    use syntax::Kind as Old;
    let one = |child| lower(arena, child).map(|child| arena.node(child));
    let all = |children: &[Expr<'a>]| {
        let children: Result<Vec<_>, _> = children.iter().map(|it| lower(arena, it)).collect();
        children.map(|children| arena.list(children))
    };
    let kind = match expr.kind {
        Kind::Int(value) => Old::Int(value),
        Kind::TooLarge(digits) => Old::TooLarge(digits),
        Kind::Bool(truth) => Old::Bool(truth),
        Kind::Datum(datum) => Old::Datum(datum),
        Kind::Var(name) => Old::Var(name),
        Kind::Prim(prim, operands) => Old::Prim(prim, all(operands)?),
        Kind::And(left, right) => Old::And(one(left)?, one(right)?),
        Kind::Or(left, right) => Old::Or(one(left)?, one(right)?),
        Kind::If(test, yes, no) => Old::If(one(test)?, one(yes)?, one(no)?),
        Kind::Let(bindings, body) => {
            let lowered = bindings.iter().map(|it| lower_binding(arena, it, expr.place));
            Old::Let(arena.list(lowered.collect::<Result<Vec<_>, _>>()?), one(body)?)
        }
        Kind::Lambda(parameters, body) => Old::Lambda(parameters, one(body)?),
        Kind::Call(callee, arguments) => Old::Call(one(callee)?, all(arguments)?),
        _ => return Err(expr.place),
    };
    Ok(syntax::Expr { place: expr.place, kind })
}

fn lower_binding<'a>(
    arena: &'a Arenas<'a>,
    binding: &Binding<'a>,
    place: Place,
) -> Result<syntax::Binding<'a>, Place> {
    let function = |&Function { name, parameters, signature, body }: &Function<'a>| {
        Ok(syntax::Function { name, parameters, signature, body: lower(arena, &body)? })
    };
    Ok(match binding {
        Binding::Value(binder, value) => syntax::Binding::Value(*binder, lower(arena, value)?),
        Binding::Group(group) => {
            let group: Result<Vec<_>, Place> = group.iter().map(function).collect();
            syntax::Binding::Group(arena.list(group?))
        }
        _ => return Err(place),
    })
}
