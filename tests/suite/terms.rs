//! `unify` and `apply`, on the lectures' tables and quizzes, and in every notation.

use expect_test::expect;

use crate::support::garterc;

/// The last line of `garterc unify`.
#[track_caller]
fn unifier(arguments: &[&str]) -> String {
    garterc(&[&["unify"], arguments].concat()).succeeds().lines().last().unwrap().into()
}

/// Asserts that the terms do not unify, that the last step shown is marked, and why.
#[track_caller]
fn refuses(terms: [&str; 2], why: &str) {
    let ran = garterc(&["unify", terms[0], terms[1]]).fails(1, why);
    assert!(ran.stdout.lines().last().unwrap().contains("✗ fails"), "{}", ran.stdout);
}

#[track_caller]
fn applied(substitution: &str, type_: &str) -> String {
    garterc(&["apply", substitution, type_]).succeeds().trim_end().into()
}

#[test]
fn the_table_of_the_garter_lecture() {
    assert_eq!(unifier(&["Int", "Int"]), "[]");
    assert_eq!(unifier(&["a", "Int"]), "[a := Int]");
    assert_eq!(unifier(&["a", "b"]), "[a := b]");
    assert_eq!(unifier(&["a -> b", "a -> d"]), "[b := d]");
    assert_eq!(unifier(&["a -> Int", "Bool -> b"]), "[a := Bool, b := Int]");
    refuses(["Int", "Bool"], "cannot unify Int and Bool");
    refuses(["Int", "a -> b"], "cannot unify Int and a -> b");
    refuses(["a", "a -> Int"], "occurs check fails: a occurs in a -> Int");
    assert_eq!(unifier(&["(a) => Int", "(Bool) => b"]), "[a := Bool, b := Int]");
    refuses(["a", "(a) => Int"], "occurs check fails: a occurs in (a) => Int");
}

#[test]
fn the_table_and_the_quiz_of_the_nano_lecture() {
    assert_eq!(unifier(&["a", "Int"]), "[a := Int]");
    assert_eq!(unifier(&["a -> a", "Int -> Int"]), "[a := Int]");
    assert_eq!(unifier(&["a -> Int", "Int -> b"]), "[a := Int, b := Int]");
    assert_eq!(unifier(&["Int", "Int"]), "[]");
    assert_eq!(unifier(&["a", "a"]), "[]");
    refuses(["Int", "Int -> Int"], "cannot unify Int and Int -> Int");
    refuses(["Int", "a -> a"], "cannot unify Int and a -> a");
    refuses(["a", "a -> a"], "occurs check");
    assert_eq!(unifier(&["a -> Int -> Int", "b -> c"]), "[a := b, c := Int -> Int]");
}

#[test]
fn the_prolog_examples() {
    assert_eq!(unifier(&["foo(X,baz)", "foo(bar,Y)"]), "[X := bar, Y := baz]");
    assert_eq!(unifier(&["X", "Y"]), "[X := Y]");
    assert_eq!(unifier(&["X", "foo(bar,Y)"]), "[X := foo(bar, Y)]");
    assert_eq!(unifier(&["f(_, _)", "f(a, b)"]), "[_ := a, _#2 := b]");
    refuses(["foo(X,baz)", "gak(bar,Y)"], "different names, foo and gak");
    refuses(["foo(X,bar)", "foo(X,bar,Y)"], "different numbers of children, 2 and 3");
    refuses(["X", "foo(X)"], "occurs check fails: X occurs in foo(X)");
}

#[test]
fn the_quizzes_on_substitution() {
    assert_eq!(applied("[a / Int, b / c -> c]", "b -> d -> b"), "(c -> c) -> d -> c -> c");
    assert_eq!(applied("[a / Int, b / (c -> c)]", "a -> a"), "Int -> Int");
    let example = "[a := Int, b := Bool, c := (Int, Int) => Int]";
    assert_eq!(applied(example, "forall a. (a) => a"), "forall a. (a) => a");
    assert_eq!(applied(example, "(a, z) => b"), "(Int, z) => Bool");
}

#[test]
fn each_step_is_shown_under_the_substitution_so_far() {
    expect![[r#"
        #  Equation                   Step
        ─  ─────────────────────────  ────────────────
        1  (a, b) => a ~ (c, c) => d  split into parts
           a ~ c                      a := c
           b ~ c                      b := c
           c ~ d                      c := d
        2  List[d] ~ List[Int]        split into parts
           d ~ Int                    d := Int

        [a := Int, b := Int, c := Int, d := Int]
    "#]]
    .assert_eq(
        &garterc(&["unify", "(a, b) => a", "(c, c) => d", "List[d]", "List[Int]"]).succeeds(),
    );
}

#[test]
fn the_unifier_is_fully_applied_and_sorted() {
    assert_eq!(
        unifier(&["a10", "(a2, b)", "b", "Int", "a2", "b"]),
        "[a2 := Int, a10 := (Int, Int), b := Int]"
    );
}

#[test]
fn the_notation_is_the_first_that_reads_every_term() {
    assert_eq!(unifier(&["[a]", "[b -> b]"]), "[a := b -> b]");
    assert_eq!(unifier(&["('a -> (list 'b))", "(int -> 'c)"]), "['a := int, 'c := (list 'b)]");
    assert_eq!(
        unifier(&["α list × β → int", "γ × bool → δ"]),
        "[β := bool, γ := α list, δ := int]"
    );
    assert_eq!(unifier(&["(list 'a)", "int list"]), "['a := int]");
    assert_eq!(unifier(&["α → Unit", "(Int → Int) → β"]), "[α := Int → Int, β := Unit]");
    assert_eq!(unifier(&["'a list", "β list", "α", "int"]), "['a := int, 'b := int]");
    assert_eq!(unifier(&["List[a]", "List[Tree]"]), "[a := Tree]");
    // Garter reads these as variables, unless it is told otherwise.
    assert_eq!(unifier(&["int", "bool"]), "[int := bool]");
    garterc(&["unify", "--lang", "nano-ml", "int", "bool"]).fails(1, "cannot unify int and bool");
    garterc(&["unify", "--lang=prolog", "a", "b"]).fails(1, "different names");
}

#[test]
fn a_substitution_applies_all_at_once_and_captures_nothing() {
    assert_eq!(applied("[a := b, b := a]", "(a, b)"), "(b, a)");
    assert_eq!(applied("[b := a]", "forall a. (a) => b"), "forall c. (c) => a");
    assert_eq!(applied("[a := forall b, c. (b, c), d := Int]", "(d) => e"), "(Int) => e");
    assert_eq!(applied("{α ↦ int list}", "∀β. α × β → α"), "∀β. int list × β → int list");
    assert_eq!(applied("['a := int]", "(forall ['b] ('a -> 'b))"), "(forall ['b] (int -> 'b))");
    assert_eq!(applied("[β := α]", "∀α. α × β → β"), "∀γ. γ × α → α");
    assert_eq!(applied("[X := f(Y)]", "g(X, X)"), "g(f(Y), f(Y))");
    assert_eq!(applied("[]", "Int"), "Int");
}

#[test]
fn a_type_of_nano_ml_that_is_taken_for_a_variable_is_pointed_out() {
    let said = garterc(&["unify", "int", "bool"]).succeeds();
    assert!(said.ends_with("add `--lang nano-ml`.\n\n[int := bool]\n"), "{said}");
    assert!(!garterc(&["unify", "a", "int"]).succeeds().contains("--lang"));
}

#[test]
fn faults_have_their_places() {
    garterc(&["unify"]).fails(2, "in pairs");
    garterc(&["unify", "a", "b", "c"]).fails(2, "in pairs, but was given 3");
    garterc(&["unify", "--lang", "haskell", "a", "b"]).fails(2, "--lang takes one of");
    garterc(&["unify", "a", "Int -> -> b"]).fails(1, "<argument 2>:1:8-10:");
    garterc(&["unify", "forall a. a", "b"]).fails(1, "`forall` cannot be unified");
    garterc(&["apply", "[a := Int]"]).fails(2, "a substitution and a type");
    garterc(&["apply", "a := Int", "a"]).fails(1, "square brackets");
    garterc(&["apply", "[a = Int]", "a"]).fails(1, "no `:=`");
    garterc(&["apply", "[a := Int b := Int]", "a"]).fails(1, "comma is missing");
    garterc(&["apply", "[Int / a]", "a"]).fails(1, "<argument 1>:1:2-5: this is not a variable");
    garterc(&["apply", "[a := Int, a := Bool]", "a"])
        .fails(1, "1:12-13: this variable is replaced twice");
    garterc(&["apply", "[a := Int, b := (Int]", "a"]).fails(1, "<argument 1>:1:");
}

#[test]
fn a_unifier_that_doubles_is_refused() {
    let terms = (0..60).flat_map(|n| [format!("a{}", n + 1), format!("(a{n}, a{n})")]);
    let terms = Vec::from_iter(terms);
    let arguments = Vec::from_iter(["unify"].into_iter().chain(terms.iter().map(String::as_str)));
    assert_eq!(garterc(&arguments).fails(1, "the limit is 10000 parts").stdout, "");
}
