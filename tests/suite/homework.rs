//! Files as the students of the lectures' courses have them.

use crate::support::{Folder, garterc};

#[test]
fn all_malformed_forms_are_reported_together() {
    let file = "(check-type (val a 1) int)\n(define f (x) (lambda x))\n(val x 1)\n(val y)\n(check-expect x 1)";
    let ran = Folder::with("p.nml", file).garterc(&["run", "p.nml"]).fails(1, "p.nml:1:");
    let lines = Vec::from_iter(
        ran.stderr.lines().filter_map(|it| it.strip_prefix("p.nml:")?.split(':').next()),
    );
    assert_eq!(lines, ["1", "2", "4"]);
    assert!(
        ran.stderr.contains("`garterc repl --lang nano-ml < p.nml` runs the rest"),
        "{}",
        ran.stderr
    );
}

#[test]
fn nano_has_files_of_definitions() {
    let nano = |verb, text: &str| garterc(&[verb, "--lang", "nano", "-e", text]);
    assert_eq!(
        nano("check", "twice = \\f x -> f (f x)\n,\nfour = twice (\\n -> n + n)").succeeds(),
        "Int -> Int\n"
    );
    let sum = "sum n = if n == 0 then 0 else n + sum (n - 1)";
    assert_eq!(nano("run", &format!("{sum}, main = sum 4,")).succeeds(), "10\n");
    assert_eq!(
        garterc(&["run", "--lang", "nano", "-e", &format!("{sum}, sum 3")]).succeeds(),
        "6\n"
    );
    assert_eq!(nano("check", "head = \\xs -> head xs").succeeds(), "forall a . [a] -> a\n");
    for file in ["a = 1\nb = 2", "f x = x\ng y z = f y"] {
        assert!(nano("check", file).stderr.contains("put a comma between two definitions"));
    }
    nano("check", "1 + {- the rest\n2")
        .fails(1, "1:5-7: Syntax error: this comment is never closed");
}

#[test]
fn the_note_names_the_language_that_fits_best() {
    for (name, text, language) in [
        ("p.hs", "# Its name is unbound.\narea = let h = 3 in h * width", Some("nano")),
        ("p.hs", "main = let f = \\x -> x in f (1 +", Some("nano")),
        ("p.scm", "(val total 0)\n(check-type (set total 5) int)", Some("typed-uscheme")),
        ("p.scm", "(define int f ([n : int]) (g n))\n(val)", Some("typed-uscheme")),
        ("p.scm", "(define f (n) (g n))\n(check-expect (f 1))", Some("nano-ml")),
        ("p.txt", "λx. y x", Some("lambda")),
        ("p.txt", "def f(x): x +", None),
        ("p", "f x", None),
    ] {
        let said =
            Folder::with(name, text).garterc(&["check", name]).fails(1, "Syntax error").stderr;
        let named = said.split_once("add `--lang ").and_then(|(_, rest)| rest.split('`').next());
        assert_eq!(named, language, "{said}");
    }
}

#[test]
fn type_variables_keep_their_written_names() {
    let file = "(val second (type-lambda ['k 'v] (lambda ([x : 'k] [y : 'v]) y)))
        (val both (type-lambda ['b] (lambda ([x : 'b]) (type-lambda ['a] (lambda ([y : 'a]) x)))))";
    let folder = Folder::with("p.tus", file);
    let lines = "second : (forall ['k 'v] ('k 'v -> 'v))\nboth : (forall ['b] ('b -> (forall ['a] ('a -> 'b))))\n";
    assert_eq!(folder.garterc(&["run", "p.tus"]).succeeds(), lines);
    assert!(folder.garterc(&["check", "p.tus", "--bindings"]).succeeds().starts_with(lines));
}

#[test]
fn programs_of_earlier_assignments_are_told_what_to_write() {
    for (program, advice) in [
        ("def f(x):\n  x + 1\n\nf(1)", "write `in` after the body of each `def`"),
        ("def f(x):\n  g(x)\ndef g(x):\n  x\nf(1)", "write `in` before this `def`, or `and`"),
        ("def f(x): x end f(1)", "write `in` in its place"),
        ("let t = (1, 2) in t[0] := 3", "make a new one"),
        ("isNum(1)", "declare a type"),
        ("isTuple((1, 2))", "declare a type"),
        ("(1, 2, 3)", "`(a, (b, c))`"),
        ("(1, 2)[2]", "`p[1][1]`"),
        ("def f(t) :: ((Int, Int, Int)) => Int: 1 in f", "(a, (b, c))"),
    ] {
        let ran = garterc(&["run", "--untyped", "-e", program]);
        assert!(ran.status == Some(1) && ran.stderr.contains(advice), "{ran:?}");
    }
}
