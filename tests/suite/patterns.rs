//! The interpreter of Surface, in what the cases cannot show: programs that later passes refuse,
//! and what it tells `--verify`.

use garter_driver::Compilation;
use garter_ir::machine::{Ending, Limits, Open};
use garter_ir::{Arenas, Header, Language, Options};

/// The output of a program as it was parsed, with a stack and a heap of 64 KB, and then its error.
/// Also whether it found that a signature lied.
fn run_with(text: &str, options: Options) -> (String, bool) {
    let arena = Arenas::default();
    let header = Header { options, ..Header::new(Language::Garter, "p.gtr", text) };
    let mut compilation = Compilation::new(&arena, header);
    compilation.run_through("parse").unwrap();
    let limits = Limits { stack: 1 << 16, heap: 1 << 16, ..Limits::default() };
    let mut output = vec![];
    let outcome =
        compilation.program().run(compilation.header(), &mut &b""[..], &mut output, limits);
    let ending = Ending::message(&outcome.ending).unwrap_or_default();
    let lied = matches!(outcome.open, Some((Open::TrustBroken, _)));
    (String::from_utf8(output).unwrap() + &ending, lied)
}

fn run(text: &str) -> String {
    run_with(text, Options::default()).0
}

#[test]
fn a_constructor_differs_from_the_one_that_it_hides() {
    let text = "type A = One | Box(Int) in let one = One, box = Box(1) in
                type B = One | Box(Int) in
                def which(x): match x: case One: 1 case Box(_): 2 case _: 0 end in
                ([one, box], [which(one), which(box), which(One), which(Box(1))])";
    assert_eq!(run(text), "([One, Box(1)], [0, 0, 1, 2])\n");
}

#[test]
fn a_match_with_no_case_for_its_value_fails_at_its_place() {
    let missing = "1 + match [print(2)]: case []: 0 case [x] if x < 0: 1 end";
    assert_eq!(run(missing), "2\np.gtr:1:5-58: Error: no case matches [2]");
    assert_eq!(
        run("let a = 1, (b, 0) = (2, a) in b"),
        "p.gtr:1:12-27: Error: no case matches (2, 1)"
    );
}

#[test]
fn a_fault_of_names_is_an_error_only_when_it_is_reached() {
    let faults = [
        ("Gone", "Unbound constructor 'Gone'"),
        ("match 1: case Gone: 0 end", "Unbound constructor 'Gone'"),
        ("match 1: case Box(_, _): 0 end", "'Box' has arity 1, not 2"),
        ("match [1]: case [x, _] | [_]: x end", "a name is not bound on both sides of `|`"),
    ];
    for (fault, words) in faults {
        let program = |reached| format!("type Box = Box(Int) in if {reached}: {fault} else: 0");
        assert_eq!(run(&program(false)), "0\n");
        assert!(run(&program(true)).ends_with(words), "{}", run(&program(true)));
    }
    assert_eq!(run("import \"a.gtr\" in 1"), "p.gtr:1:1-15: Error: Cannot import \"a.gtr\"");
}

#[test]
fn a_case_ends_in_a_tail_call_and_its_names_survive_collections() {
    let text = "type Box = Box(List[Int], String) in
                def spin(n, box): match box:
                  case Box([a, b], text) if ([n], n > 0)[1]: spin(n - 1, Box([b, a + 1], text))
                  case Box([_, ...rest], \"é\" as text): (rest, text)
                end in spin(20000, Box([0, 0], \"é\"))";
    assert_eq!(run(text), "([10000], \"é\")\n");
}

#[test]
fn a_value_of_the_wrong_kind_shows_a_lie_only_where_types_are_trusted() {
    let lies = |text: &str, options| {
        let (output, lied) = run_with(&format!("type A = A | B(Int) and C = C in {text}"), options);
        assert_eq!(output, "0\n", "{text}");
        lied
    };
    let matching = |value, pattern| format!("match {value}: case {pattern}: 1 case _: 0 end");
    let kinds = [("2", "1"), ("false", "true"), ("\"b\"", "\"a\""), ("[]", "[_]"), ("B(1)", "A")];
    for (value, own) in kinds {
        for (_, pattern) in kinds.into_iter().chain([("", "C"), ("", "(_, _)")]) {
            assert_eq!(lies(&matching(value, pattern), Options::default()), pattern != own);
        }
    }
    // Compiled code may test the second half first.
    let wrong = matching("(1, 2)", "(0, true)");
    assert!(lies(&wrong, Options::default()));
    assert!(!lies(&wrong, Options { untyped: true, ..Options::default() }));
    assert!(!lies(&wrong, Options { keep_checks: true, ..Options::default() }));
    assert!(!lies(&format!("def f() as () => Int: {wrong} in f()"), Options::default()));
}
