//! A message stays short, however long what it is about.

use crate::support::{Folder, Ran, garterc};

/// Asserts a failure with these words, in a few short lines.
#[track_caller]
fn is_brief(ran: Ran, words: &str) -> String {
    assert!(ran.stderr.len() < 2000, "{} bytes", ran.stderr.len());
    assert!(ran.status != Some(0) && ran.stderr.contains(words), "{}", ran.stderr);
    ran.stderr
}

#[test]
fn a_long_word_is_not_echoed() {
    let (digits, name) = ("9".repeat(50_000), "x".repeat(50_000));
    let folder = Folder::with("p.gtr", "1");
    let dump = folder.garterc(&["p.gtr", "--dump-after", "anf"]).succeeds();
    for (file, text, words) in [
        ("p.gtr", digits.clone(), "is too large"),
        ("p.gtr", format!("let {name} = 1 in {name}y"), "Unbound variable"),
        ("p.gtr", format!("1 \"{name}\""), "Syntax error"),
        ("p.gtr", format!("import \"{name}\" in 1"), "Cannot import"),
        ("p.nml", format!("(lambda {name} 1)"), "Syntax error"),
        ("p.ron", dump.replace("Int(1)", &format!("Int(\"{name}\")")), "Malformed dump"),
        ("p.ron", dump.replace("Int(1)", &format!("Var(\"{name}\")")), "xxx"),
        ("p.ron", dump.replace("Int(1)", &name), "xxx"),
    ] {
        for format in ["human", "json"] {
            is_brief(
                Folder::with(file, &text).garterc(&["run", file, "--error-format", format]),
                words,
            );
        }
    }
    is_brief(garterc(&["explain", "-e", "1", "--view", &name[..30_000]]), "--view takes");
}

#[test]
fn very_many_faults_are_counted() {
    let program = format!("let {} in 1", ["_ = nothing"; 2000].join(",\n"));
    let said = Folder::with("p.gtr", program).garterc(&["check", "p.gtr"]).stderr;
    assert!(said.len() < 50_000 && said.ends_with("garterc: and 1450 more\n"), "{}", said.len());
}

#[test]
fn a_failed_test_shows_where_long_values_differ() {
    let file = "(define upto (n xs) (if (= n 0) xs (upto (- n 1) (cons n xs))))
        (check-expect (upto 500 (cons 7 (upto 500 '()))) (upto 500 (cons 8 (upto 500 '()))))";
    let said = is_brief(Folder::with("p.nml", file).garterc(&["run", "p.nml"]), "499 500 8 1 2");
    assert!(said.contains("499 500 7 1 2"), "{said}");
}

#[test]
fn a_value_in_an_error_is_cut_alike_at_every_stage() {
    let grow = "def grow(n, p): if n == 0: p else: grow(n - 1, (p, p)) in";
    for (main, words) in [
        ("grow(60, 1) + 1", "but got (((("),
        ("match grow(60, \"é\"): case 0: 0 end", "no case matches (((("),
        ("error(show(grow(9, \"é\")))", "Error: (((("),
    ] {
        let program = format!("{grow} {main}");
        let [run, verified] = [&[][..], &["--verify"]].map(|flags| {
            is_brief(
                garterc(&[&["run", "--untyped", "-O0", "-e", &program], flags].concat()),
                words,
            )
        });
        assert!(run == verified && run.ends_with("…\n"), "{run}{verified}");
    }
}

#[test]
fn an_endless_reduction_shows_only_its_start() {
    for term in [r"(\x. x x x) (\x. x x x)", r"(\x. f (x x)) (\x. f (x x))", r"(\x. x x) (\x. x x)"]
    {
        let ran = garterc(&["reduce", "-e", term]);
        assert!(
            ran.stdout.len() < 12_000 && ran.stdout.contains("too long to show"),
            "{}",
            ran.stdout.len()
        );
        is_brief(ran, "the reduction stopped");
    }
}
