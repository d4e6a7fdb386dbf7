//! Makes the pass a command for `garterc --with`, and calls the holes of the first three steps.
//! The grader uses its own copy of this file.

use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Header, Name, Notation, Program, core, typed::Told};
use garter_kit::Call;
use pass::{Env, Failure, Subst};

fn main() -> std::process::ExitCode {
    garter_kit::serve_with_calls(
        |arena, header, program| match program {
            Program::Core(program) => {
                if std::env::var_os(Told::WANTED).is_some() {
                    #[allow(unused_imports)]
                    use pass::*;
                    tell_steps(arena, program, header);
                }
                Some(
                    pass::infer(arena, program, header)
                        .map_or_else(Program::Refused, Program::Typed),
                )
            }
            _ => None,
        },
        call,
    )
}

/// What stands in for that of `lib.rs`, in a pass that has none.
#[allow(dead_code)]
fn tell_steps(_: &Arenas, _: &core::Program, _: &Header) {}

/// An argument `a := t` extends the substitution, and `x : t` the environment. The others go to
/// the function.
fn call<'a>(arena: &'a Arenas<'a>, call: &Call<'a>) -> String {
    let (mut subst, mut env, mut types) = (Subst::new(arena), Env::default(), vec![]);
    for argument in &call.arguments {
        let type_ = argument.type_.expect("every argument has a type");
        match argument.label.split_once(' ') {
            Some((variable, ":=")) => subst.extend(Name::new(variable), type_),
            Some((name, _)) => env.bind(&mut subst, Name::new(name), type_),
            None => types.push(type_),
        }
    }
    match (call.function.as_str(), &types[..]) {
        ("apply", &[type_]) => subst.apply(type_).to_string(),
        ("unify", &[left, right]) => {
            let outcome = pass::unify(&mut subst, left, right);
            unified(&subst, outcome, left, right)
        }
        ("var_assign", &[left @ Type::Var(variable), right]) => {
            let outcome = pass::var_assign(&mut subst, variable, right);
            unified(&subst, outcome, left, right)
        }
        ("generalize", &[type_]) => {
            let (bound, body) = pass::generalize(&mut subst, &env, type_).quantified();
            // The order of a `forall` means nothing, and the substitution may be applied later.
            let body = subst.apply(body);
            let mut variables = pass::free_variables(body);
            variables.retain(|variable| bound.contains(variable));
            Type::forall(arena, &variables, body).to_string()
        }
        ("instantiate", &[scheme]) => {
            let mut namer = Namer::new(arena, Notation::Garter, &pass::free_variables(scheme));
            let [first, second] =
                [(); 2].map(|()| namer.show(pass::instantiate(&mut subst, scheme)));
            format!("{first}, then {second}")
        }
        _ => format!("`{}` cannot be called with these arguments", call.function),
    }
}

/// The type that both sides have become. Its variables are renamed, since `a := b` is as good
/// as `b := a`.
fn unified<'a>(
    subst: &Subst<'a>,
    outcome: Result<(), Failure>,
    left: Type<'a>,
    right: Type<'a>,
) -> String {
    match outcome {
        Err(Failure::Clash(..)) => "a clash".into(),
        Err(Failure::Occurs(..)) => "the occurs check fails".into(),
        Ok(()) => {
            let mut namer = Namer::new(subst.arena(), Notation::Garter, &[]);
            let [left, right] = [left, right].map(|type_| namer.show(subst.apply(type_)));
            if left == right { left } else { format!("{left} and {right}, which still differ") }
        }
    }
}
