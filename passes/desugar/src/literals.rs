//! Writes lists and strings with their constructors, in expressions and in patterns.
//!
//! ```text
//! [1, 2, ...rest]        =>    cons(1, cons(2, rest))
//! case "a": ..           =>    case string(cons(97, nil)): ..
//! ```
//!
//! A string of plain ASCII stays an expression, since the run time makes it in one step. A long
//! list is built by a run of `let`s.

use garter_ir::surface::{Binder, Binding, Case, Expr, Form, Function, Kind, Pattern, Program};
use garter_ir::surface::{Signature, Text, cons, nil};
use garter_ir::{Arenas, Diagnostic, Intrinsic, NameSupply, Place};

/// Nested calls keep every element waiting until the last is done, and the root maps of so many
/// waiting values grow quadratically. So a longer list is built backwards, and then reversed.
const LONGEST_NESTED: usize = 32;

/// The `literals` pass.
pub fn literals<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
) -> Result<Program<'a>, Vec<Diagnostic>> {
    let mut names = program.name_supply();
    crate::within_depth(program.main.rewrite(arena, false, &mut |expr, _| {
        let at = Builder { arena, place: expr.place };
        match expr.kind {
            Kind::List(elements, rest) => at.list(elements, rest.copied(), &mut names),
            Kind::String(text) if text.symbol().is_none() => {
                let characters = map_characters(text, |number| at.expr(Kind::Int(number)));
                let characters = at.list(&characters, None, &mut names);
                at.expr(Kind::Constructor(Intrinsic::string())).call(arena, [characters])
            }
            Kind::Match(value, cases) => {
                let case =
                    |it: &Case<'a>| Case::new(pattern(arena, &it.pattern), it.guard, it.body);
                at.expr(Kind::Match(value, arena.list(cases.iter().map(case))))
            }
            _ => expr,
        }
    }))
}

fn pattern<'a>(arena: &'a Arenas<'a>, old: &Pattern<'a>) -> Pattern<'a> {
    let made_by = |name, parts: &[Pattern<'a>]| {
        Pattern::new(old.place, Form::Constructor(name, arena.list(parts.iter().copied())))
    };
    let list = |elements: &[Pattern<'a>], rest: Option<&Pattern<'a>>| {
        let rest = rest.map_or(made_by(nil(), &[]), |rest| *rest);
        elements.iter().rfold(rest, |tail, &head| made_by(cons(), &[head, tail]))
    };
    let new = old.map_parts(arena, |part| pattern(arena, part));
    match new.form {
        Form::List(elements, rest) => list(elements, rest),
        Form::String(text) => {
            let characters = map_characters(text, |it| Pattern::new(old.place, Form::Int(it)));
            made_by(Intrinsic::string(), &[list(&characters, None)])
        }
        _ => new,
    }
}

/// What `make` gives for the number of each character.
fn map_characters<T>(text: Text, make: impl Fn(i64) -> T) -> Vec<T> {
    text.value().chars().map(|character| make(u32::from(character).into())).collect()
}

/// Makes expressions at the place of one literal.
#[derive(Clone, Copy)]
struct Builder<'a> {
    arena: &'a Arenas<'a>,
    place: Place,
}

impl<'a> Builder<'a> {
    fn list(
        self,
        elements: &[Expr<'a>],
        rest: Option<Expr<'a>>,
        names: &mut NameSupply,
    ) -> Expr<'a> {
        let empty = self.expr(Kind::Constructor(nil()));
        let rest = rest.unwrap_or(empty);
        if elements.len() <= LONGEST_NESTED {
            return elements.iter().rfold(rest, |tail, &head| self.cons(head, tail));
        }
        // `let e1 = cons(a, nil), e2 = cons(b, e1), .. in onto(en, rest)`
        let (reverse, definition) = self.reverse_onto(names);
        let (mut bindings, mut done) = (vec![definition], empty);
        for &element in elements {
            let binder = Binder::generated(self.place, names.named("elements'"));
            bindings.push(Binding::Value(binder, self.cons(element, done)));
            done = self.expr(Kind::Var(binder.name));
        }
        reverse.call(self.arena, [done, rest]).under(self.arena, bindings)
    }

    /// `def onto(from, to): if from is nil: to else: onto(from.1, cons(from.0, to))`, and its name.
    fn reverse_onto(self, names: &mut NameSupply) -> (Expr<'a>, Binding<'a>) {
        let binders =
            ["onto'", "from'", "to'"].map(|it| Binder::generated(self.place, names.named(it)));
        let [onto, from, to] =
            binders.map(|binder| self.arena.node(self.expr(Kind::Var(binder.name))));
        let [head, tail] = [0, 1].map(|index| self.expr(Kind::Field(cons(), index, from)));
        let again = self.arena.node(onto.call(self.arena, [tail, self.cons(head, *to)]));
        let body =
            self.expr(Kind::If(self.arena.node(self.expr(Kind::Is(nil(), from))), to, again));
        let parameters = self.arena.list([binders[1], binders[2]]);
        let function = Function::new(binders[0], parameters, Signature::Inferred, body);
        (*onto, Binding::Group(self.arena.list([function])))
    }

    fn cons(self, head: Expr<'a>, tail: Expr<'a>) -> Expr<'a> {
        self.expr(Kind::Constructor(cons())).call(self.arena, [head, tail])
    }

    fn expr(self, kind: Kind<'a>) -> Expr<'a> {
        Expr::new(self.place, kind)
    }
}
