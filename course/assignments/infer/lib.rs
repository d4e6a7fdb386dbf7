//! The `infer` pass. `README.md` is the handout.

// What you are given has no user until the holes are filled. Remove this when they are.
#![allow(dead_code, unused_imports)]

mod infer;

pub use infer::*;
pub use watched::tell_steps;

/// What `garterc explain` and `garterc explore` are told of your pass. You need not read it.
mod watched {
    use garter_ir::core::{self, Binding};
    use garter_ir::{Arenas, Header, typed::Told, types::Type};

    use crate::infer::{Event, Failure, Settings, Step, trace};

    pub fn tell_steps<'a>(arena: &'a Arenas<'a>, program: &core::Program<'a>, header: &Header) {
        let trace = trace(arena, program, header, &Settings::default(), Told::MOST);
        let mut told = 0;
        for Event { step, assigned, .. } in &trace.events {
            for (&variable, &type_) in &trace.subst.assignments()[told..*assigned] {
                eprintln!("{}", Told::Assign(variable, type_).line());
            }
            told = *assigned;
            let step = match *step {
                Step::Enter(expr) => Told::Enter(expr.label),
                Step::EnterBinding(Binding::Value(binder, _)) => Told::EnterBinding(binder.name),
                Step::EnterBinding(Binding::Group(group)) => Told::EnterBinding(group[0].name.name),
                Step::EnterFunction(function, type_) => {
                    Told::EnterFunction(function.name.name, type_)
                }
                Step::Leave(_, type_) | Step::LeaveFunction(_, type_) => Told::Leave(type_),
                Step::LeaveBinding(_) => Told::LeaveBinding,
                Step::Fresh(variable) => Told::Fresh(variable),
                Step::Bind(binder, scheme) => Told::Bind(binder.name, scheme),
                Step::Instantiate { scheme, instance } => Told::Instantiate(scheme, instance),
                Step::Generalize { name, type_, scheme } => {
                    Told::Generalize(name.map(|it| it.name), type_, scheme)
                }
                Step::Unify(constraint, ref unification) => {
                    let parts = unification.outcome.err().map(|failure| match failure {
                        Failure::Clash(left, right) => (left, right),
                        Failure::Occurs(variable, type_) => (Type::Var(variable), type_),
                    });
                    Told::Unify(constraint.expected, constraint.found, parts)
                }
                Step::Refuse(ref fault) => Told::Refuse(fault.clone()),
                _ => continue,
            };
            eprintln!("{}", step.line());
        }
    }
}
