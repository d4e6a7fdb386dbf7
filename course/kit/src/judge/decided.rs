//! Whether a program without matches can go on through the compiler.

use garter_ir::Name;
use garter_ir::surface::{Binder, Binding, Expr, Kind, Phase, Program};

use super::Judgement;
use crate::{Finding, section};

pub(super) fn compare(ours: &Program, theirs: &Program) -> Judgement {
    theirs.check_in(Phase::Decided).map_err(|malformed| {
        Finding::new("")
            .and(&section("The answer is not decided", &malformed.message))
            .at(malformed.place)
    })?;
    match [ours, theirs].map(|program| shadowing(&program.main, &mut vec![])) {
        [None, Some(Binder { name, place, .. })] => {
            let title = "A name is bound where it is in scope already, which `label` refuses: ";
            Err(Finding::new(title).and(&format!("{name}\n")).at(Some(place)))
        }
        _ => Ok(()),
    }
}

/// The first `let` whose name is that of a `let` around it, in its function.
fn shadowing<'a>(expr: &Expr<'a>, scope: &mut Vec<Name>) -> Option<Binder<'a>> {
    let (bindings, body) = match expr.kind {
        Kind::Let(bindings, body) => (bindings, body),
        Kind::Lambda(_, body) => return shadowing(body, &mut vec![]),
        _ => return expr.children().into_iter().find_map(|child| shadowing(child, scope)),
    };
    let outside = scope.len();
    let found = bindings.iter().find_map(|binding| match binding {
        Binding::Value(binder, value) => {
            let found = shadowing(value, scope).or(scope.contains(&binder.name).then_some(*binder));
            scope.push(binder.name);
            found
        }
        Binding::Group(group) => group.iter().find_map(|it| shadowing(&it.body, &mut vec![])),
        _ => None,
    });
    let found = found.or_else(|| shadowing(body, scope));
    scope.truncate(outside);
    found
}
