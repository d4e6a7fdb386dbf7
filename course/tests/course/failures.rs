//! What a student is told of a failure, by `cargo test` and by the grader.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{Scratch, assert_has, run};

/// Right, but for an operand that is a product.
const FORGETS_PRODUCTS: &str = "
    if let Kind::Prim(garter_ir::Prim::Multiply, _) = operand.expr.kind {
        eprintln!(\"a product is passed over\");
        return *operand;
    }
    let check = operand.check.filter(|&it| operand.known != Some(it));
    Operand { check, expr: elide_expr(arena, &operand.expr), ..*operand }";

/// The lines under "The program:", which end with the carets.
fn program(report: &str) -> Vec<&str> {
    let lines = report.split_once("The program:\n").unwrap().1.lines();
    lines.map_while(|line| line.strip_prefix("    ")).collect()
}

#[track_caller]
fn assert_is_shrunk(report: &str) {
    let program = program(report);
    assert!(program.len() == 2 && program[0].len() < 25, "{report}");
    assert!(program[0].contains('*') && program[1].ends_with('^'), "{report}");
}

#[test]
fn a_random_failure_is_shrunk_marked_and_can_be_run_again() {
    let scratch = Scratch::new();
    scratch.plant_with("random = 8", "elide", "it", &[("elide_operand", FORGETS_PRODUCTS)]);
    let report = scratch.output(&["grade", "elide", "it"]);
    let random = report.split_once("== random").unwrap().1;
    assert_is_shrunk(random);
    assert_has(random, "--dump-after elide --format text -O0 --with \"elide=cargo run -q\"");

    // `garterc` is built beside this tool, unless only this package's tests were asked for.
    let folder = Path::new(env!("CARGO_BIN_EXE_garter-course")).parent().unwrap();
    if !folder.join("garterc").exists() {
        let built = run(Command::new("cargo").args(["build", "--package", "garterc"]));
        assert_eq!(built.status, Some(0), "{}", built.stderr);
    }
    let practice = scratch.cargo_test("it", "random", Some(folder)).stdout;
    assert_is_shrunk(&practice);
    assert_has(&practice, "Its standard error:\n    a product is passed over");
    let question = practice.split_once("cargo run -q \"").unwrap().1.split('"').next().unwrap();
    assert_has(&scratch.read(question), program(&practice)[0]);
}

#[test]
fn a_failure_names_the_likely_hole() {
    let scratch = Scratch::new();
    let generalize = "let type_ = subst.apply(type_);
        Type::forall(subst.arena(), &super::free_variables(type_), type_)";
    let var_assign =
        "if subst.apply(type_) != Type::Var(variable) { subst.extend(variable, type_) }\nOk(())";
    scratch.plant("infer", "planted", &[("generalize", generalize), ("var_assign", var_assign)]);
    // This project has the tests of every step.
    scratch.output(&["skeleton", "infer", "-o", "it"]);
    fs::remove_dir_all(scratch.path("it/src")).unwrap();
    fs::rename(scratch.path("planted/src"), scratch.path("it/src")).unwrap();
    let practice = scratch.cargo_test("it", "", None).stdout;
    let step = |name: &str| practice.split("---- ").find(|it| it.starts_with(name)).unwrap();
    assert_has(step("step_2"), "The likely hole is `var_assign`");
    assert_has(step("step_6"), "The likely hole is `generalize`");
    assert!(!practice.contains("SIGABRT"), "{practice}");
}

#[test]
fn a_random_heap_is_shrunk_and_marked() {
    let scratch = Scratch::new();
    scratch.plant("collect", "it", &[("scan", "Ok(())")]);
    let report = scratch.output(&["grade", "collect", "it"]);
    let random = report.split_once("== random").unwrap().1;
    let heap = Vec::from_iter(random.lines().skip(2).take_while(|it| it.starts_with("    ")));
    assert!(heap.len() <= 4 && heap.iter().any(|line| line.ends_with('^')), "{random}");
    assert_has(random, "cargo run -q failure.heap");
}
