//! A Garter program that has data types or uses the library is explained as it was lowered.
//!
//! ```text
//! match xs: case []: 0 case _: 1 end      let xs = asList(xs) in if isNil(xs): 0 else: 1
//! ```
//!
//! What it has of the library and of its declarations is assumed, and not derived.

use garter_ir::core::{Binding, Expr, Kind, Program, Signature};
use garter_ir::{Arenas, Language, Place, Prim};

use super::bindings::is_predefined;

/// The program as it is explained. In Garter, the definitions that passes have put in front of it
/// are trusted, so inference takes no step in them, and are in a `let` of their own.
pub fn assuming_library<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    language: Language,
) -> Program<'a> {
    let (Kind::Let(bindings, body), Language::Garter) = (program.main.kind, language) else {
        return *program;
    };
    let is_generated = |binding: &&Binding| match binding {
        Binding::Value(binder, _) => binder.place == Place::START,
        Binding::Group(group) => group.iter().all(|function| is_predefined(&function.name)),
    };
    let (library, own) = bindings.split_at(bindings.iter().take_while(is_generated).count());
    if library.is_empty() {
        return *program;
    }
    let trusted = |binding: &Binding<'a>| {
        let Binding::Group(&[mut function]) = *binding else { return None };
        if let Signature::Checked(place, type_) = function.signature {
            function.signature = Signature::Trusted(place, type_);
        }
        Some(Binding::Group(arena.list([function])))
    };
    let own =
        if own.is_empty() { *body } else { Expr { kind: Kind::Let(own, body), ..program.main } };
    let kind = Kind::Let(arena.list(library.iter().filter_map(trusted)), arena.node(own));
    Program {
        main: Expr { label: last_label(&program.main).wrapping_add(1), place: own.place, kind },
    }
}

fn last_label(expr: &Expr) -> u32 {
    expr.children().into_iter().map(last_label).fold(expr.label, u32::max)
}

/// Whether a pass made this binding, for a match or a long list.
pub(super) fn is_made(binding: &Binding) -> bool {
    match binding {
        Binding::Value(binder, value) => is_predefined(binder) || value.place.holds(binder.place),
        Binding::Group(group) => group.iter().any(|function| is_predefined(&function.name)),
    }
}

/// The text of an expression that a pass made. `part` writes a part, given what stands before it.
pub(super) fn text(expr: &Expr, part: &dyn Fn(&str, &Expr) -> String) -> Option<String> {
    let is_made_here = match expr.kind {
        Kind::Let([first, ..], body) => is_made(first) || body.place == expr.place,
        _ => expr.children().iter().any(|it| it.place == expr.place || !expr.place.holds(it.place)),
    };
    let written = |pieces: &[(&str, &Expr)], end: &str| {
        let add = |text: String, &(before, expr): &(&str, &Expr)| {
            let text = text + before;
            format!("{text}{}", part(&text, expr))
        };
        pieces.iter().fold(String::new(), add) + end
    };
    Some(match expr.kind {
        _ if !is_made_here => return None,
        Kind::Call(callee, []) => written(&[("", callee)], "()"),
        Kind::Call(callee, [first, others @ ..]) => {
            let pieces = [("", callee), ("(", first)].into_iter();
            written(&Vec::from_iter(pieces.chain(others.iter().map(|it| (", ", it)))), ")")
        }
        Kind::Prim(prim @ (Prim::First | Prim::Second), [pair]) => {
            written(&[("", pair)], prim.symbol())
        }
        Kind::Prim(prim, [operand]) => written(&[(&format!("{}(", prim.symbol()), operand)], ")"),
        Kind::Prim(prim, [left, right]) => {
            written(&[("", left), (&format!(" {} ", prim.symbol()), right)], "")
        }
        Kind::And(left, right) => written(&[("(", left), (") && (", right)], ")"),
        Kind::Or(left, right) => written(&[("(", left), (") || (", right)], ")"),
        Kind::If(test, yes, no) => written(&[("if ", test), (": ", yes), (" else: ", no)], ""),
        Kind::Let([only], body) => {
            let start = binding(only, part) + " in ";
            written(&[(&start, body)], "")
        }
        Kind::Let([first, ..], _) => binding(first, part) + " in …",
        _ => return None,
    })
}

/// The same for a binding.
pub(super) fn binding(binding: &Binding, part: &dyn Fn(&str, &Expr) -> String) -> String {
    match binding {
        Binding::Value(binder, value) => {
            let start = format!("let {} = ", binder.name.stem());
            format!("{start}{}", part(&start, value))
        }
        Binding::Group(group) => {
            group.first().map_or(String::new(), |it| format!("def {}(…): …", it.name.name.stem()))
        }
    }
}
