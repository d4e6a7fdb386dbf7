//! The view `system-f`: the program with its type abstractions and applications written out.
//!
//! ```text
//! let id = λx. x in id 1      let id = Λα. λ(x: α). x in id[Int] 1
//! ```
//!
//! Of an ill-typed program there are the definitions before the one that fails.

use std::ptr;

use garter_infer::{Settings, Step, free_variables, infer_with};
use garter_ir::core;
use garter_ir::typed::{Binder, Binding, Expr, Kind, Program};
use garter_ir::{Arenas, Header, Language, Name, Place, Set, types::Type};

use super::own::own_part;
use super::slots::worksheet;
use super::witness::Witness;
use crate::explicit::explicit_source_keeping;
use crate::page::{BLANK, CROSS};

const LEFT_OUT: &str =
    "// Left out: the library, and the functions that make, test and open data.\n";

pub(super) fn write<'a>(
    witness: &Witness<'a>,
    program: &core::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
    only: Option<Name>,
) -> String {
    let arena = witness.printer.arena;
    let typed = match witness.blank {
        true => worksheet(witness, program, settings),
        false => key(witness, program, header, settings),
    };
    let own = (header.language == Language::Garter).then(|| own_part(arena, &typed)).flatten();
    let (mut typed, first_line) = own.map_or((typed, ""), |own| (own, LEFT_OUT));
    if let Some(name) = only {
        typed.main = alone(arena, &typed.main, name);
    }
    if witness.printer.is_spent() {
        return String::new();
    }
    let assumed = settings.assumptions.iter().flat_map(|&(_, scheme)| free_variables(scheme));
    let kept = Vec::from_iter(assumed.chain([Name::new(BLANK)]));
    first_line.to_owned() + &explicit_source_keeping(&typed, header.language, &kept)
}

/// The answer to the worksheet: the typed program, as far as it has types.
fn key<'a>(
    witness: &Witness<'a>,
    program: &core::Program<'a>,
    header: &Header,
    settings: &Settings<'a>,
) -> Program<'a> {
    let (arena, mut program, mut settings) = (witness.printer.arena, *program, settings.clone());
    if witness.trace.outcome.is_err() {
        let done = witness.trace.events.iter().filter_map(|event| match event.step {
            Step::LeaveBinding(binding) => Some(ptr::from_ref(binding)),
            _ => None,
        });
        program.main = before_the_failure(arena, &program.main, &done.collect());
        settings.assumptions.push((Name::new(CROSS), Type::Int));
    }
    // Garter's text has names for large types. The others write them out, so the limits apply.
    let events = witness.outline.roots().flat_map(|root| witness.events(root));
    for event in events.filter(|_| header.language != Language::Garter) {
        if let Step::Bind(_, type_) | Step::Instantiate { instance: type_, .. } = event.step {
            witness.printer.found(|| witness.trace.subst.apply(type_));
        }
    }
    infer_with(arena, &program, header, &settings)
        .unwrap_or(Program { abbreviations: &[], main: failure() })
}

/// The outer bindings that are `done`, and a cross for all that follows.
fn before_the_failure<'a>(
    arena: &'a Arenas<'a>,
    expr: &core::Expr<'a>,
    done: &Set<*const core::Binding<'a>>,
) -> core::Expr<'a> {
    let cross =
        |expr: &core::Expr<'a>| core::Expr { kind: core::Kind::Var(Name::new(CROSS)), ..*expr };
    let core::Kind::Let(bindings, body) = expr.kind else { return cross(expr) };
    let count =
        bindings.iter().take_while(|&binding| done.contains(&ptr::from_ref(binding))).count();
    let body =
        if count == bindings.len() { before_the_failure(arena, body, done) } else { cross(body) };
    match count {
        0 => body,
        _ => core::Expr { kind: core::Kind::Let(&bindings[..count], arena.node(body)), ..*expr },
    }
}

fn failure<'a>() -> Expr<'a> {
    Expr { place: Place { source: 1, ..Place::START }, kind: Kind::Var(Name::new(CROSS)) }
}

/// The definitions of `name`, as a program whose value is the last of them.
fn alone<'a>(arena: &'a Arenas<'a>, main: &Expr<'a>, name: Name) -> Expr<'a> {
    let (mut found, mut pending) = (vec![], vec![main]);
    while let Some(expr) = pending.pop() {
        match expr.kind {
            Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) | Kind::Trusted(..) => {}
            Kind::Prim(_, operands) => pending.extend(operands),
            Kind::And(left, right) | Kind::Or(left, right) => pending.extend([left, right]),
            Kind::If(test, then, otherwise) => pending.extend([test, then, otherwise]),
            Kind::Call(callee, arguments) => pending.extend(arguments.iter().chain([callee])),
            Kind::Lambda(_, inner) | Kind::Annotate(inner, _) => pending.push(inner),
            Kind::TypeLambda(_, inner) | Kind::TypeApply(inner, _) => pending.push(inner),
            Kind::Let(bindings, body) => {
                pending.push(body);
                for binding in bindings {
                    let members: Vec<_> = match binding {
                        Binding::Value(binder, value) => vec![(binder, value)],
                        Binding::Group(group) => {
                            group.iter().map(|(binder, value)| (binder, value)).collect()
                        }
                    };
                    match members
                        .iter()
                        .find(|(it, _)| it.name.stem() == name && !it.place.is_empty())
                    {
                        Some((binder, _)) => found.push((**binder, *binding)),
                        None => pending.extend(members.iter().map(|(_, value)| value)),
                    }
                }
            }
        }
    }
    found.sort_by_key(|(binder, _)| binder.place);
    let Some(&(Binder { place, name, .. }, _)) = found.last() else { return failure() };
    let bindings = arena.list(found.into_iter().map(|(_, binding)| binding));
    Expr { place, kind: Kind::Let(bindings, arena.node(Expr { place, kind: Kind::Var(name) })) }
}
