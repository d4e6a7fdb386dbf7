//! The rules of a program with data types. Its tree is that of the tests and calls which it is
//! lowered to, so these are read off the forms that the user wrote.

use garter_ir::surface::{Binding, Expr, Form, Kind, Pattern, Signature};
use garter_ir::{AnyProgram, Arenas, Header, Name, Place};

/// The rules of the whole source, or of its definitions of the name `only`, if it is Surface.
pub(super) fn rules_as_written(header: &Header, only: Option<Name>) -> Option<Vec<String>> {
    let (arena, mut rules) = (Arenas::default(), vec![]);
    let Ok(AnyProgram::Surface(program)) = garter_parse::read(&arena, header, &[]) else {
        return None;
    };
    let mut pending = vec![(&program.main, only.is_none())];
    while let Some((expr, is_wanted)) = pending.pop() {
        if is_wanted {
            rules.extend(of_expression(expr));
            for pattern in expr.patterns() {
                pattern.walk(|part| rules.push(format!("P-{}", of_pattern(part))));
            }
        }
        let named = only.map_or(vec![], |name| values(expr, name));
        let is_named = |child: &Expr| named.contains(&child.place);
        pending.extend(
            expr.children().into_iter().rev().map(|child| (child, is_wanted || is_named(child))),
        );
    }
    Some(rules).filter(|rules| !rules.is_empty())
}

fn of_expression(expr: &Expr) -> Vec<String> {
    let name = match expr.kind {
        Kind::Int(_) => "Num",
        Kind::Bool(true) => "True",
        Kind::Bool(false) => "False",
        Kind::Prim(prim, _) => &format!("{prim:?}"),
        Kind::And(..) => "And",
        Kind::Or(..) => "Or",
        Kind::If(..) => "If",
        Kind::Let(bindings, _) => {
            return bindings.iter().flat_map(of_binding).map(String::from).collect();
        }
        Kind::Lambda(..) => "Abs",
        Kind::Call(..) => "App",
        Kind::String(_) => "String",
        Kind::List(..) => "List",
        Kind::Constructor(_) => "Ctor",
        Kind::Match(..) => "Match",
        _ => "Var",
    };
    vec![format!("T-{name}")]
}

fn of_binding(binding: &Binding) -> Vec<&'static str> {
    let of_signature = |signature| match signature {
        Signature::Inferred => "T-Def",
        Signature::Checked(..) => "T-Def with ::",
        Signature::Trusted(..) => "T-Def with as",
    };
    match binding {
        Binding::Value(..) => vec!["T-Let"],
        Binding::Group(group) => {
            group.iter().map(|it| of_signature(it.signature)).chain(["T-Fun"]).collect()
        }
        Binding::Pattern(..) => vec!["T-Match"],
        _ => vec![],
    }
}

fn of_pattern(pattern: &Pattern) -> &'static str {
    match pattern.form {
        Form::Any => "Any",
        Form::Name(_) => "Var",
        Form::Pair(..) => "Pair",
        Form::List(..) => "List",
        Form::Constructor(..) => "Ctor",
        Form::Or(..) => "Or",
        Form::As(..) => "As",
        _ => "Const",
    }
}

/// The places of the values or bodies that a `let` gives to a name.
fn values(expr: &Expr, name: Name) -> Vec<Place> {
    let Kind::Let(bindings, _) = expr.kind else { return vec![] };
    let defined = |binding: &Binding| match binding {
        Binding::Value(binder, value) => vec![(binder.name, value.place)],
        Binding::Group(group) => group.iter().map(|it| (it.name.name, it.body.place)).collect(),
        _ => vec![],
    };
    bindings.iter().flat_map(defined).filter(|it| it.0 == name).map(|it| it.1).collect()
}
