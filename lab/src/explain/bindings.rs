//! Small questions about a program's bindings.

use garter_ir::Place;
use garter_ir::core::{Binder, Binding, Expr, Kind, Signature};

/// The names that a binding defines.
pub(super) fn binders<'a>(binding: &'a Binding<'a>) -> Vec<&'a Binder<'a>> {
    match binding {
        Binding::Value(binder, _) => vec![binder],
        Binding::Group(group) => group.iter().map(|function| &function.name).collect(),
    }
}

/// From a binding's first name to the end of its last value.
pub(super) fn extent(binding: &Binding) -> Place {
    match binding {
        Binding::Value(binder, value) => binder.place.to(value.place),
        Binding::Group([]) => Place::START,
        Binding::Group(group) => group[0].name.place.to(group[group.len() - 1].body.place),
    }
}

/// Whether a reader took this name from the basis.
pub(super) fn is_predefined(binder: &Binder) -> bool {
    binder.place.start == binder.place.end
}

/// Takes off the `let`s that a reader puts around a program, for its basis and its definitions.
/// Gives their bindings, and the expression inside unless that only names the last definition.
pub(super) fn top_level<'a>(
    mut main: &'a Expr<'a>,
) -> (Vec<&'a Binding<'a>>, Option<&'a Expr<'a>>) {
    let mut all: Vec<&Binding> = vec![];
    while let Kind::Let(bindings, body) = main.kind
        && main.place == body.place
        && bindings.first().is_some_and(|first| extent(first) != main.place)
        && !is_match(main)
    {
        all.extend(bindings);
        main = body;
    }
    let is_named = |binder: &&Binder| binder.place == main.place;
    let is_written = !all.last().is_some_and(|last| binders(last).iter().any(is_named));
    (all, is_written.then_some(main))
}

/// A match starts with a `let` that gives its value a generated name.
fn is_match(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Let([Binding::Value(name, value)], _)
        if is_predefined(name) && name.place != Place::START && value.place != expr.place
            && name.place.end == expr.place.end)
}

/// The names that the user defines, outside trusted bodies.
pub(super) fn defined_names(main: &Expr) -> Vec<String> {
    let (mut names, mut pending) = (vec![], vec![main]);
    while let Some(expr) = pending.pop() {
        let Kind::Let(bindings, body) = expr.kind else {
            pending.extend(expr.children());
            continue;
        };
        for binding in bindings {
            let written = binders(binding).into_iter().filter(|binder| !is_predefined(binder));
            names.extend(written.map(|binder| binder.name.stem().to_string()));
            match binding {
                Binding::Value(_, value) => pending.push(value),
                Binding::Group(group) => {
                    let inferred =
                        group.iter().filter(|it| !matches!(it.signature, Signature::Trusted(..)));
                    pending.extend(inferred.map(|function| &function.body));
                }
            }
        }
        pending.push(body);
    }
    names
}
