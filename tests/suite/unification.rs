//! Substitutions, unification and schemes, called directly.

use garter_infer::{Env, Failure, Subst, free_variables, generalize, instantiate, unify};
use garter_ir::{Arenas, Name, Notation, types::Type};

fn read<'a>(arena: &'a Arenas<'a>, text: &str) -> Type<'a> {
    garter_parse::read_type(arena, Notation::Garter, text).unwrap()
}

/// The most general unifier, fully applied, or why there is none.
fn unifier(left: &str, right: &str) -> String {
    let arena = Arenas::default();
    let mut subst = Subst::new(&arena);
    match unify(&mut subst, read(&arena, left), read(&arena, right)) {
        Err(Failure::Clash(left, right)) => format!("{left} is not {right}"),
        Err(Failure::Occurs(name, type_)) => format!("{name} occurs in {}", subst.apply(type_)),
        Ok(()) => {
            let entry = |&name| format!("{name} := {}", subst.apply(Type::Var(name)));
            subst.assignments().keys().map(entry).collect::<Vec<_>>().join(", ")
        }
    }
}

#[test]
fn unifiers_are_most_general() {
    assert_eq!(unifier("Int", "Int"), "");
    assert_eq!(unifier("a", "a"), "");
    assert_eq!(unifier("a", "b"), "a := b");
    assert_eq!(unifier("(a) => b", "(a) => d"), "b := d");
    assert_eq!(unifier("(a) => Int", "(Bool) => b"), "a := Bool, b := Int");
    assert_eq!(
        unifier("(a, b, c) => c", "(b, c, Int) => d"),
        "a := Int, b := Int, c := Int, d := Int"
    );
}

#[test]
fn failures_name_the_innermost_parts() {
    assert_eq!(unifier("List[(a, Int)]", "List[(Int, Bool)]"), "Int is not Bool");
    assert_eq!(unifier("Box[a]", "Box[a, a]"), "Box[a] is not Box[a, a]");
    assert_eq!(unifier("(a) => a", "(a, a) => a"), "(a) => a is not (a, a) => a");
    assert_eq!(unifier("a", "(a) => Int"), "a occurs in (a) => Int");
    assert_eq!(unifier("(a, b)", "(List[b], List[a])"), "b occurs in List[List[b]]");
}

#[test]
fn bound_variables_are_left_alone() {
    let arena = Arenas::default();
    let scheme = read(&arena, "forall a. (a, c, b) => c");
    let mut subst = Subst::new(&arena);
    subst.extend(Name::new("a"), Type::Int);
    subst.extend(Name::new("b"), Type::Bool);
    assert_eq!(subst.apply(scheme).to_string(), "forall a. (a, c, Bool) => c");
    assert_eq!(free_variables(scheme), [Name::new("c"), Name::new("b")]);
}

#[test]
fn substituting_captures_nothing() {
    let arena = Arenas::default();
    let scheme = read(&arena, "forall a. (a) => b");
    let result = scheme.substitute(&arena, [(Name::new("b"), read(&arena, "a"))]);
    assert!(result.equals(&arena, read(&arena, "forall z. (z) => a")));
    assert!(!result.equals(&arena, read(&arena, "forall a. (a) => a")));
}

#[test]
fn only_what_the_environment_cannot_reach_is_generalized() {
    let arena = Arenas::default();
    let (mut subst, mut env) = (Subst::new(&arena), Env::default());
    env.bind(&mut subst, Name::new("x"), read(&arena, "a"));
    env.bind(&mut subst, Name::new("id"), read(&arena, "forall c. (c) => c"));
    subst.extend(Name::new("a"), read(&arena, "List[b]"));
    let scheme = generalize(&mut subst, &env, read(&arena, "(a, c) => b"));
    assert_eq!(scheme.to_string(), "forall c. (List[b], c) => b");
    assert_eq!(instantiate(&mut subst, scheme).to_string(), "(List[b], a0) => b");
    assert_eq!(instantiate(&mut subst, scheme).to_string(), "(List[b], a1) => b");
}
