//! Renames what a program takes from outside, and the types that it declares. That is for a prompt,
//! whose entries are programs that may each define a name again.

use garter_ir::surface::{Binder, Binding, Declaration, Expr, Kind, Program, Variant};
use garter_ir::{Arenas, Map, Name, Place};

use super::renamer::{Context, Renamer, Within};

/// How a name stands in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mention {
    /// As a variable that is not in scope.
    Free,
    /// In an expression or a pattern.
    Constructor,
    /// In a declaration, or after `::`.
    Type,
    /// After `as`.
    TrustedType,
    /// Where it is declared.
    NewConstructor,
    /// Where it is declared.
    NewType,
}

/// The program with each such name changed by `rename`, which meets them in the order of scope.
pub fn rename_open<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    rename: &mut dyn FnMut(Mention, Name, Place) -> Name,
) -> Program<'a> {
    let context = Context::new(arena, false);
    Program::new(Open { context, rename, declared: Map::default() }.expr(&program.main))
}

struct Open<'a, 'r> {
    context: Context<'a>,
    rename: &'r mut dyn FnMut(Mention, Name, Place) -> Name,
    /// The new name of the type or constructor that is declared at each place.
    declared: Map<Place, Name>,
}

impl<'a> Renamer<'a> for Open<'a, '_> {
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    fn free(&mut self, name: Name, place: Place, _: Option<Place>) -> Kind<'a> {
        Kind::Var((self.rename)(Mention::Free, name, place))
    }

    fn constructor(&mut self, name: Name, place: Place, _: Option<usize>) -> Name {
        (self.rename)(Mention::Constructor, name, place)
    }

    fn type_name(&mut self, name: Name, _: usize, place: Place, within: Within) -> Name {
        let is_trusted = within == Within::TrustedSignature;
        (self.rename)(if is_trusted { Mention::TrustedType } else { Mention::Type }, name, place)
    }

    fn declare(&mut self, group: &'a [Declaration<'a>]) {
        let types = group.iter().map(|it| (Mention::NewType, it.name));
        let variants = group.iter().flat_map(|it| it.variants);
        for (mention, it) in types.chain(variants.map(|it| (Mention::NewConstructor, it.name))) {
            self.declared.insert(it.place, (self.rename)(mention, it.name, it.place));
        }
    }

    fn finish(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let (Kind::Let(bindings, body), arena) = (expr.kind, self.context.arena) else {
            return expr;
        };
        let renamed = |it: Binder| Binder::new(it.place, self.declared[&it.place]);
        let declaration = |it: &Declaration<'a>| {
            let variants = it.variants.iter().map(|it| Variant::new(renamed(it.name), it.fields));
            Declaration::new(renamed(it.name), it.parameters, arena.list(variants))
        };
        let binding = |it: &Binding<'a>| match it {
            Binding::Types(group) => Binding::Types(arena.list(group.iter().map(declaration))),
            _ => *it,
        };
        Expr::new(expr.place, Kind::Let(arena.list(bindings.iter().map(binding)), body))
    }
}
