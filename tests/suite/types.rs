//! `garterc check`: types, type errors and limits.

use std::{fs, path::Path};

use expect_test::expect_file;

use crate::support::{Folder, ROOT, Ran, files_below, garterc};

const ALGORITHMS: [&str; 3] = ["substitution", "constraints", "macro"];

fn check(program: &str, flags: &[&str]) -> Ran {
    Folder::new().garterc_reading(&[&["check", "-"], flags].concat(), program)
}

/// The type of a term of the λ-calculi, or its first error without the place.
fn lambda(term: &str) -> String {
    let ran = check(term, &["--lang", "lambda"]);
    let error = ran.stderr.lines().next().and_then(|line| line.split_once(": "));
    if error.is_none() {
        garterc(&["-e", term, "--lang", "lambda", "--dump-after", "guard"]).succeeds();
    }
    error.map_or(ran.stdout.trim_end(), |(_, message)| message).into()
}

#[test]
fn beginners_mistakes_get_these_messages() {
    let files = files_below(&Path::new(ROOT).join("tests/type-errors"));
    let programs: Vec<_> = files.iter().filter(|it| it.extension().unwrap() != "txt").collect();
    assert!(programs.len() >= 70);
    for path in programs {
        let name = format!("p.{}", path.extension().unwrap().display());
        let folder = Folder::with(&name, fs::read(path).unwrap());
        let ran = folder.garterc(&["check", &name]).fails(1, "Type error");
        expect_file![path.with_extension("txt")].assert_eq(&ran.stderr);
        for algorithm in &ALGORITHMS[1..] {
            folder.garterc(&["check", &name, "--algorithm", algorithm]).fails(1, "Type error");
        }
    }
}

#[test]
fn only_independent_errors_are_reported() {
    for (program, errors) in [
        ("true + false", 1),
        ("(1 + true) + (2 + false)", 2),
        ("if 1: 2 else: false", 2),
        ("let x = if true: 1 else: false in !x", 1),
        ("def f(x): x + true in (f(1), !f(true))", 1),
        ("def f(x) :: (Int) => Int: x + true in f(true)", 2),
        ("def f(x) :: (a) => a: x + true in f(1)", 1),
        ("def f(x) :: Int: x in f(1)", 1),
        ("lambda(f): (f(1), (f(true), f(false)))", 1),
        ("def f(a, b): a[0] + b in lambda(x, y): f(x, (1, y)) + x", 1),
    ] {
        let ran = check(program, &["--error-format", "json"]);
        assert_eq!(ran.stderr.lines().count(), errors, "{program}: {}", ran.stderr);
    }
}

#[test]
fn bindings_are_listed_in_source_order() {
    let program = "lambda(x): let tag = lambda(y): let both = (x, y) in both, _ = 1 in
                   def flip(p) :: forall b, a. ((a, b)) => (b, a): (p[1], p[0]) in flip(tag(1))";
    for algorithm in ALGORITHMS {
        assert_eq!(
            check(program, &["--bindings", "--algorithm", algorithm]).succeeds(),
            "tag : forall a. (a) => (b, a)\nboth : (a, b)\n\
             flip : forall a, b. ((a, b)) => (b, a)\nforall a. (a) => (Int, a)\n"
        );
    }
}

#[test]
fn a_typed_dump_has_the_type_of_its_source() {
    let folder = Folder::with("p.gtr", "let id = lambda(x): x in lambda(y): (id(y), id(1))");
    folder.garterc(&["p.gtr", "--dump-after", "infer", "-o", "p.ron"]).succeeds();
    let of = |file| folder.garterc(&["check", file, "--bindings"]).succeeds();
    assert_eq!(of("p.ron"), of("p.gtr"));
}

#[test]
fn monomorphic_lets_have_one_type() {
    let twice = "let id = lambda(x): x in (id(1), id(true))";
    for algorithm in ALGORITHMS {
        let flags = ["--monomorphic", "--algorithm", algorithm];
        check(twice, &flags).fails(1, "cannot unify Int and Bool");
        assert_eq!(
            check("let id = lambda(x): x in (id(1), id)", &flags).succeeds(),
            "(Int, (Int) => Int)\n"
        );
    }
}

#[test]
fn assumed_variables_stay_free() {
    for algorithm in ALGORITHMS {
        let under =
            |assumed, program| check(program, &["--assume", assumed, "--algorithm", algorithm]);
        assert_eq!(under("x : a", "let y = x in y").succeeds(), "a\n");
        assert_eq!(under("x : a", "lambda(y): (y, x)").succeeds(), "forall b. (b) => (b, a)\n");
        assert_eq!(under("x : a0", "lambda(y): x == y").succeeds(), "(a0) => Bool\n");
        assert_eq!(under("f : forall a. (a) => b", "(f(1), f(true))").succeeds(), "(b, b)\n");
        under("f : (a) => a", "(f(1), f(true))").fails(1, "cannot unify Int and Bool");
        under("x : a", "def f() :: () => a: x in 0").fails(1, "mismatched function signature");
    }
    check("x", &["--assume", "x"]).fails(2, "--assume 'x'");
    check("x", &["--assume", "x : (Int"]).fails(2, "--assume");
    check("1", &["--algorithm", "constraint"]).fails(2, "constraints");
}

#[test]
fn a_signature_may_use_the_names_of_fresh_variables() {
    let program = "lambda(x): def f(y, z) :: (a1, a0) => (a0, a1): (z, y) in f(x, 1)";
    assert_eq!(check(program, &[]).succeeds(), "forall a. (a) => (Int, a)\n");
}

#[test]
fn the_marks_in_json_start_with_the_operand_at_fault() {
    let ran = check("def double(x): x + x in\ndouble(1 < 2)", &["--error-format", "json"]);
    let error: serde_json::Value = serde_json::from_str(&ran.stderr).unwrap();
    let starts = error["marks"].as_array().unwrap().iter().map(|it| &it["start"]);
    let starts = Vec::from_iter(starts.map(|it| format!("{}:{}", it["line"], it["column"])));
    // Then come the rival suspects, and the other side of the clash.
    assert_eq!(starts, ["2:8", "2:1", "2:1", "1:16"]);
}

/// `lambda(t0): let t1 = (t0, t0), ... in body`, with two such chains.
fn doubling(body: &str) -> String {
    let step = |n| format!("let t{n} = (t{m}, t{m}), u{n} = (u{m}, u{m}) in\n", m = n - 1);
    format!("lambda(t0, u0): {} {body}", (1..=200).map(step).collect::<String>())
}

#[test]
fn types_that_double_stay_shared() {
    let program = doubling("let id = lambda(x): x in if t200 == id(u200): t200 else: u200");
    let type_ = check(&program, &["--bindings"]).succeeds();
    assert!(type_.contains("type $1 = ((") && type_.len() < 10_000_000);

    let folder = Folder::with("p.gtr", program);
    folder.garterc(&["p.gtr", "--dump-after", "infer", "-o", "p.ron"]).succeeds();
    assert!(folder.read("p.ron").len() < 2_000_000);
    assert!(folder.garterc(&["check", "p.ron"]).succeeds().contains("forall a. (a, a) => "));

    let ran = check(&doubling("t200 + 1"), &[]).fails(1, "cannot unify Int and ((");
    assert!(ran.stderr.contains('…') && ran.stderr.len() < 2_000);
}

#[test]
fn types_that_square_are_refused() {
    let step = |n| format!("def f{n}(x): f{m}(f{m}(x)) in\n", m = n - 1);
    let program = |n| format!("def f0(x): (x, x) in {} 0", (1..=n).map(step).collect::<String>());
    assert_eq!(check(&program(8), &[]).succeeds(), "Int\n");
    check(&program(40), &[]).fails(1, "too large");
}

#[test]
fn the_macro_algorithm_says_why_it_stops() {
    let step = |n| format!("let x{n} = x{m} + x{m} in\n", m = n - 1);
    let program = format!("let x0 = 1 in {} x40", (1..=40).map(step).collect::<String>());
    let ran = check(&program, &["--algorithm", "macro"]).fails(1, "limit of 200000");
    assert!(ran.stderr.contains("exponential"));
}

#[test]
fn annotations_are_checked_and_passed_on() {
    let uses = "(λid. if id True then 1 else (id id) 2)";
    assert_eq!(lambda(&format!("{uses} ((λx. x): (∀α. α → α))")), "Int");
    assert_eq!(lambda(&format!("{uses} (λx. x)")), "Type error: cannot unify Bool and Bool → Bool");
    assert_eq!(lambda("(λn. λf. f f n) 1 ((λx. x): ∀α. α → α)"), "Int");
    assert_eq!(lambda("((λx. x + 1): ∀α. α → α)"), "Type error: mismatched annotation");
    assert_eq!(lambda("((λx. x): Int → Int)"), "Int → Int");
    assert_eq!(lambda("λx: Int. λy. y x"), "∀α. Int → (Int → α) → α");
}

#[test]
fn system_f_is_only_checked() {
    assert_eq!(lambda("λx: (∀α. α → α). x[∀α. α → α] x"), "(∀α. α → α) → ∀α. α → α");
    assert_eq!(lambda("(Λα. λx: α. Λα. λy: α. let z = x in z)[Int] 1 [Bool] True"), "Int");
    assert_eq!(lambda("Λβ. (Λα. Λβ. λx: α. λy: β. x)[β]"), "∀α. ∀β. α → β → α");
    assert_eq!(lambda("Λα. λx: β. x"), "Type error: unbound type variable β");
    assert_eq!(lambda("Λα. λx. x"), "Type error: `x` needs a type, since none is inferred here");
    assert_eq!(
        lambda("(Λα. λx: α. x)[Int] True"),
        "Type error: expected Int, but this argument has the type Bool"
    );
}
