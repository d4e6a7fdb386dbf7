//! The grader, on passes that misbehave and on the instructor's choices.

use std::fs;

use serde_json::Value;

use crate::support::{Scratch, assert_has, score};

const REFUSAL: &str = r#"(header: (format: 1, pass: "", language: Garter, options: (),
    sources: [(name: "", text: [""])]), program: Refused([(place: "1:1-2", message: "no")]))"#;

fn results(scratch: &Scratch) -> Value {
    serde_json::from_str(&scratch.read("results.json")).unwrap()
}

#[test]
fn a_pass_that_does_nothing_or_refuses_everything_scores_nothing() {
    let scratch = Scratch::new();
    scratch.write("refusal.ron", REFUSAL);
    for (name, command) in [
        ("elide", "cat"),
        ("peephole", "cat"),
        ("decide", "cat"),
        ("inline", "cat"),
        ("parse", "cat refusal.ron"),
        ("label", "cat refusal.ron"),
        ("infer", "cat refusal.ron"),
    ] {
        let report = scratch.output(&["grade", name, ".", "--command", command]);
        assert!(!report.contains("no dump"), "{report}");
        assert_has(&report, &format!("Score for {name}: 0 / 100"));
    }
}

#[test]
fn right_holes_do_not_save_a_pass_that_refuses_everything() {
    let scratch = Scratch::new();
    scratch.output(&["skeleton", "infer", "-o", "it", "--solution"]);
    let refuse = "
        use garter_ir::*;
        pub fn infer<'a>(_: &Arenas, _: &core::Program, _: &Header)
            -> Result<typed::Program<'a>, Vec<Diagnostic>> {
            Err(vec![Diagnostic::new(Place::START, String::new())])
        }";
    scratch.write("it/src/lib.rs", &(scratch.read("it/src/lib.rs") + refuse));
    let report = scratch.output(&["grade", "infer", "it"]);
    assert_has(&report, "refuses every program");
    assert!((9.0..=10.0).contains(&score(&report)), "{report}");
}

#[test]
#[cfg(target_os = "linux")] // Only Linux limits memory.
fn a_pass_that_misbehaves_loses_only_those_tests() {
    let scratch = Scratch::with_settings("seconds = 1\nmegabytes = 200");
    let wild = "
        match operand.expr.kind {
            Kind::Int(7001) => loop {},
            Kind::Int(7002) => panic!(\"oh no\"),
            Kind::Int(7003) => loop { println!(\"{:9999}\", 0) },
            Kind::Int(7004) => loop { std::hint::black_box(vec![1u8; 1 << 24]).leak(); },
            _ => {}
        }
        let check = operand.check.filter(|&it| operand.known != Some(it));
        Operand { check, expr: elide_expr(arena, &operand.expr), ..*operand }";
    scratch.plant("elide", "it", &[("elide_operand", wild)]);
    scratch.write("course.toml", &format!("private = 'private'\n{}", scratch.read("course.toml")));
    for (step, number) in ["operators", "control", "definitions", "trusted"].iter().zip(7001..) {
        scratch.write(&format!("private/elide/{step}/wild.gtr"), &format!("input() + {number}"));
    }
    let report = scratch.output(&["grade", "elide", "it", "--results", "results.json"]);
    assert!((80.0..90.0).contains(&score(&report)), "{report}");
    assert!(!report.contains("700"), "a hidden test is shown:\n{report}");

    assert_has(&report, "== control (hidden): 1 of 3 fail");

    let results = results(&scratch);
    assert_eq!(results["score"], score(&report));
    let failed = results["tests"].as_array().unwrap().iter().filter(|it| it["status"] == "failed");
    let causes = ["out of time", "oh no", "far too much", "out of memory"];
    assert_eq!(failed.clone().count(), causes.len());
    for (test, cause) in failed.zip(causes) {
        assert_eq!(test["visibility"], "after_published");
        assert_has(test["output"].as_str().unwrap(), cause);
    }
}

#[test]
fn only_the_pass_is_taken_and_every_submission_gets_a_row() {
    let scratch = Scratch::new();
    scratch.output(&["skeleton", "elide", "-o", "class/edited", "--solution"]);
    let solution = scratch.read("class/edited/src/elide.rs");
    for file in ["src/main.rs", "ir/src/lib.rs", "kit/src/lib.rs", "Cargo.toml", "build.rs"] {
        scratch.write(&format!("class/edited/{file}"), "not Rust");
    }
    scratch.write("class/=1+1/src/elide.rs", "fn broken(");
    scratch.write("class/loose/elide.rs", &solution);
    scratch.write("class/zipped/inner/src/elide.rs", &solution);
    scratch.write(
        "class/zipped/inner/skeleton.toml",
        "assignment = 'elide'\nversion = '0.0.1'\nfingerprint = ''",
    );
    fs::create_dir_all(scratch.path("class/linked/src")).unwrap();
    let [original, link] =
        ["loose/elide.rs", "linked/src/elide.rs"].map(|it| scratch.path("class").join(it));
    std::os::unix::fs::symlink(original, link).unwrap();

    let marks = scratch.marks("elide", "class");
    let scores = Vec::from_iter(marks.iter().map(|(name, row)| (&**name, &*row["score"])));
    let expected =
        [("'=1+1", "0"), ("edited", "100"), ("linked", "0"), ("loose", "100"), ("zipped", "100")];
    assert_eq!(scores, expected);
    assert_has(&marks["'=1+1"]["notes"], "does not compile");
    assert_has(&marks["zipped"]["notes"], "cut by version 0.0.1");
    assert!(marks["edited"]["leaderboard"].parse::<u64>().unwrap() > 0);

    scratch.output(&["grade", "elide", "class/=1+1", "--results", "results.json"]);
    assert_has(results(&scratch)["output"].as_str().unwrap(), "src/elide.rs:1:");
}

#[test]
fn closed_holes_earn_nothing() {
    let choices = "[assignments.elide]\nopen = ['elide_binding']\npoints = { definitions = 7 }";
    let scratch = Scratch::with_settings(choices);
    scratch.output(&["skeleton", "elide", "-o", "class/untouched"]);
    scratch.output(&["skeleton", "elide", "-o", "class/solution", "--solution"]);
    assert_eq!(scratch.read("class/untouched/src/elide.rs").matches("todo!").count(), 1);
    let marks = scratch.marks("elide", "class");
    assert_eq!((&*marks["untouched"]["score"], &*marks["solution"]["score"]), ("0", "22"));
    assert!(!marks["solution"].contains_key("operators"));
}

#[test]
fn a_command_in_any_language_is_graded_by_the_smallest_failure() {
    let scratch = Scratch::new();
    // It drops every check that stands beside the same shape known.
    let elide = r#"tr -d ' \n' | sed -E 's/"check":("[A-Za-z]*"|\{[^}]*\}),("known":\1)/\2/g'"#;
    let grade = |command| {
        scratch.output(&["grade", "elide", ".", "--with-format=json", "--command", command])
    };
    assert_has(&grade(elide), "Score for elide: 100 / 100");
    let report = grade("cat");
    assert_has(
        &report,
        "== operators (visible): the smallest failure\nThe program:\n    input() + 1\n    ^^^^^^^^^^^\nExpected:",
    );
    assert_has(&report, "What came:\n    check Int");
}

#[test]
fn an_empty_hole_costs_only_its_own_step() {
    let scratch = Scratch::new();
    // `var_assign` has a helper that goes with it, and rustfmt breaks a long `todo!`.
    scratch.plant("infer", "it", &[("var_assign", "todo!(\n\"hole var_assign: ..\"\n)")]);
    let report = scratch.output(&["grade", "infer", "it"]);
    assert_has(&report, "Left empty: `var_assign`. These steps were graded with our code");
    assert_has(&report, "earns 16/17");
    assert_has(&report, "expressions        15 / 15");
    assert!((85.0..95.0).contains(&score(&report)), "{report}");

    let renamed = scratch.read("it/src/infer/unify.rs").replace("variable: Name", "_name: Name");
    scratch.write("it/src/infer/unify.rs", &renamed);
    assert_has(&scratch.output(&["grade", "infer", "it"]), "Our code does not compile there");
}

#[test]
fn a_private_test_that_needs_a_later_hole_costs_nothing() {
    let scratch = Scratch::with_settings("private = 'private'");
    scratch.write("private/elide/operators/late.gtr", "let x = input() in x + 1");
    scratch.plant("elide", "it", &[("elide_binding", "todo!(\"hole elide_binding: ..\")")]);
    let report = scratch.output(&["grade", "elide", "it"]);
    assert_has(&report, "operators          20 / 20");
    assert_has(&report, "definitions         0 / 20");
    assert_has(&report, "of other steps: operators,");
}

#[test]
fn a_missing_pattern_must_be_true_but_need_not_be_ours() {
    let scratch = Scratch::with_settings("private = 'private'");
    let source = "type T = A | B(Bool, Int) in\nlambda(t): match t: case [A, ..._]: 1 case [B(true, _)]: 2 end";
    scratch.write("private/cover/nested/it.gtr", source);
    let fault = |patterns| format!(r#"(place: "2:12-19", message: "Missing case: {patterns}")"#);
    for (patterns, verdict) in [
        ("`[B(false, -3), A, ..._]`, `[]`", None),
        ("`[]`, `[B(_, 0)]`", Some("takes a value that fits the missing pattern [B(_, 0)]")),
        ("`[B(7, _)]`", Some("is not of the type")),
        ("`[B(false)]`", Some("is not of the type")),
        ("`[B(false, _)`", Some("cannot be read")),
    ] {
        scratch.write(
            "answer",
            &REFUSAL.replace(r#"(place: "1:1-2", message: "no")"#, &fault(patterns)),
        );
        // The other tests of that step are longer, so this one's failure would be the one shown.
        let report = scratch.output(&[
            "grade",
            "cover",
            ".",
            "--no-wall",
            "--command",
            "cat answer",
            "--results",
            "results.json",
        ]);
        let results = results(&scratch);
        let mut tests = results["tests"].as_array().unwrap().iter();
        let hidden =
            tests.find(|it| it["name"] == "nested (hidden)").unwrap()["output"].as_str().unwrap();
        assert_eq!(hidden.starts_with("1 of"), verdict.is_none(), "{hidden}{report}");
        assert_has(hidden, verdict.unwrap_or_default());
    }
}
