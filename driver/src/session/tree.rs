//! The outermost bindings of an entry, whose tree is Surface in Garter and Syntax in the other languages.

use garter_ir::{AnyProgram, Arenas, Name, Place, Program, surface, syntax};

/// The outermost bindings of Syntax, those of the basis too, and what follows them.
pub(super) fn outermost<'a>(tree: &AnyProgram<'a>) -> (Vec<syntax::Binding<'a>>, syntax::Expr<'a>) {
    let Some(&Program::Syntax(syntax::Program { mut main })) = tree.closed() else {
        unreachable!("`parse` writes Surface or Syntax")
    };
    let mut all = vec![];
    while let syntax::Kind::Let(bindings, &body) = main.kind {
        all.extend(bindings);
        main = body;
    }
    (all, main)
}

/// `let bindings in body`, as a program in Syntax.
pub(super) fn under<'a>(
    arena: &'a Arenas<'a>,
    bindings: Vec<syntax::Binding<'a>>,
    body: syntax::Expr<'a>,
) -> AnyProgram<'a> {
    let kind = match bindings.is_empty() {
        true => body.kind,
        false => syntax::Kind::Let(arena.list(bindings), arena.node(body)),
    };
    syntax::Program { main: syntax::Expr { kind, ..body } }.into()
}

/// The place of what follows the outermost bindings.
pub(super) fn body(tree: &AnyProgram) -> Place {
    match tree {
        AnyProgram::Surface(program) => program.outermost().1.place,
        _ => outermost(tree).1.place,
    }
}

/// The same bindings, with `0` after them.
pub(super) fn without_body<'a>(arena: &'a Arenas<'a>, tree: &AnyProgram<'a>) -> AnyProgram<'a> {
    let place = body(tree);
    match tree {
        AnyProgram::Surface(program) => {
            let body = surface::Expr::new(place, surface::Kind::Int(0));
            surface::Program::new(body.under(arena, program.outermost().0.into())).into()
        }
        _ => under(arena, outermost(tree).0, syntax::Expr { place, kind: syntax::Kind::Int(0) }),
    }
}

pub(super) fn has_definitions(tree: &AnyProgram) -> bool {
    match tree {
        AnyProgram::Surface(program) => !program.outermost().0.is_empty(),
        _ => !binders(tree).is_empty(),
    }
}

/// The outermost names that the user binds.
pub(super) fn binders<'a>(tree: &AnyProgram<'a>) -> Vec<syntax::Binder<'a>> {
    if let AnyProgram::Surface(program) = tree {
        return program.outermost().0.iter().flat_map(surface_binders).collect();
    }
    let binders = outermost(tree).0.into_iter().flat_map(|binding| match binding {
        syntax::Binding::Value(binder, _) => vec![binder],
        syntax::Binding::Group(group) => group.iter().map(|function| function.name).collect(),
    });
    binders.filter(|binder| !binder.place.is_empty()).collect()
}

/// The variables that a binding binds.
pub(super) fn surface_binders<'a>(binding: &surface::Binding<'a>) -> Vec<syntax::Binder<'a>> {
    let mut binders = match binding {
        surface::Binding::Value(binder, _) => vec![*binder],
        surface::Binding::Group(group) => group.iter().map(|function| function.name).collect(),
        surface::Binding::Pattern(pattern, _) => pattern.binders(),
        _ => vec![],
    };
    binders.retain(|binder| binder.name != Name::new("_"));
    binders
}
