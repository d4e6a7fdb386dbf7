//! Where a type error's carets go, and whether its repair works.

use std::{fs, path::Path};

use garter_driver::{Analysis, Detail, Failure, Inference, NoHost, Request, analyse};
use garter_ir::{Diagnostic, Place, Position};

use crate::support::{ROOT, files_below, garterc};

fn analysed(name: &str, text: &str, detail: Detail) -> Analysis {
    analyse(&Request::new(&NoHost, name, text.as_bytes()).unwrap(), &Inference::default(), detail)
}

fn errors(name: &str, text: &str) -> Vec<Diagnostic> {
    match analysed(name, text, Detail::Type).summary {
        Ok(_) => vec![],
        Err(Failure::Refused { diagnostics, .. }) => diagnostics,
        Err(other) => panic!("{text}: {other}"),
    }
}

/// The bytes of a place in a text that is all ASCII.
fn span(text: &str, place: Place) -> std::ops::Range<usize> {
    let offset = |Position { line, column }| {
        let before = text.split_inclusive('\n').take(line as usize - 1);
        before.map(str::len).sum::<usize>() + column as usize - 1
    };
    offset(place.start)..offset(place.end)
}

/// The text, with the first mark of each of its errors between `«` and `»`.
fn blamed(name: &str, text: &str) -> String {
    let mut spans =
        Vec::from_iter(errors(name, text).iter().map(|it| span(text, it.marks[0].place)));
    spans.sort_by_key(|span| span.start);
    spans.iter().rfold(text.into(), |text, span| {
        format!("{}«{}»{}", &text[..span.start], &text[span.clone()], &text[span.end..])
    })
}

#[test]
fn the_carets_are_on_the_cause() {
    for (name, marked) in [
        ("p.gtr", "let limit = «true» in (limit + 1, (limit * 2, limit - 3))"),
        ("p.gtr", "type T = A(Int) | B(Bool) in lambda(t): match t: case A(x) | B(«x»): 0 end"),
        ("p.gtr", "lambda(t): match t: case [y] | «y»: 1 end"),
        ("p.gtr", "lambda(t): match t: case (x, 1) | (_, «x»): 0 case (true, _): 1 end"),
        ("p.gtr", "match («1», true): case (x, false) | (_, x): 0 end"),
        ("p.gtr", "def double(x): «x > 0» in double(1) + double(2) + double(3)"),
        ("p.gtr", "def twice(x): «x && x» in twice(1) + twice(2) + twice(3)"),
        (
            "p.gtr",
            "def f(x): «(x, 1)» in def g(): f(1) + 1 in def h(): f(2) * 2 in def k(): -f(3) in 0",
        ),
        ("p.gtr", "def f(n): if n == 0: (0, 0) else: («f(n - 1)», n) in 0"),
        ("p.gtr", "def square(n): n * n in let xs = [1, 2] in sum(xs) + square(«xs»)"),
        ("p.gtr", "def inc(n): n + 1 in (inc(«true»), 2 * «false»)"),
        ("p.gtr", "match «3»: case []: 1 case _: 3 end"),
        ("p.gtr", "match 3: case 0: 1 case 1: «true» case _: 3 end"),
        ("p.gtr", "let (a, b) = (1, 2), c = «true» in a + b + c"),
        ("p.gtr", "[«true», 2, 3]"),
        ("p.nano", "let limit = «True» in limit + limit * limit"),
        ("p.nml", "(val limit «#t») (+ limit 1) (* limit 2) (- limit 3)"),
        ("p.lam", "let limit = «True» in limit + limit + limit"),
    ] {
        assert_eq!(blamed(name, &marked.replace(['«', '»'], "")), marked);
    }
}

#[test]
fn a_repaired_program_has_types() {
    let mut repaired = 0;
    for path in files_below(&Path::new(ROOT).join("tests/type-errors")) {
        let (name, text) =
            (path.file_name().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        if name.ends_with(".txt") || errors(name, &text).len() > 1 {
            continue;
        }
        for repair in analysed(name, &text, Detail::Places).repairs {
            let mut mended = text.clone();
            for (place, new) in repair.edits.iter().rev() {
                mended.replace_range(span(&text, *place), new);
            }
            assert_eq!(errors(name, &mended), [], "{name} has become {mended}");
            repaired += 1;
        }
    }
    assert!(repaired >= 25, "only {repaired}");
}

#[test]
fn a_repair_that_only_moves_the_clash_is_not_offered() {
    let hint = |text: &str| errors("p.gtr", text).remove(0).hint;
    let pick = "def pick(b, n): if b: n + 1 else: 0 in";
    assert!(hint(&format!("{pick} pick(1, true) + 1")).unwrap().contains("`pick(true, 1)`"));
    assert_eq!(errors("p.gtr", &format!("{pick} pick(1, true) && true"))[0].hint, None);
}

#[test]
fn a_hint_says_what_was_meant() {
    for (text, words) in [
        ("length(\"abc\")", "`chars(\"abc\")`"),
        ("\"a\" ++ 'b'", "`fromChars(['b'])`"),
        ("\"a\" ++ 100", "`show(100)`"),
        ("Some()", "an argument is missing: `Some(…)`"),
        ("map(abs(), [1])", "what is not to be called has no brackets: `abs`"),
        ("type T = A(String) in def f(x) as (Int) => String: x in A(\"a\")", "write `::` for `as`"),
    ] {
        let hint = errors("p.gtr", text).remove(0).hint.unwrap();
        assert!(hint.ends_with(words), "{text}: {hint}");
    }
}

#[test]
fn no_repair_drops_a_comment() {
    let repairs = |text| analysed("p.gtr", text, Detail::Places).repairs.len();
    assert_eq!(repairs("take([1], 2)"), 1);
    assert_eq!(repairs("take([1], /* how many */ 2)"), 0);
}

/// Here no trial can be smaller than the program, so the budget ends the search.
#[test]
fn past_the_budget_an_error_stays_where_it_was_met() {
    let program = |count: usize| {
        let steps: String =
            (0..count).map(|n| format!("let n{} = n{n} + n{n} * 2 in\n", n + 1)).collect();
        format!("lambda(n0):\nlet wrong = true in\n{steps}(n{count} + wrong, 1 + false)")
    };
    let lines = |count| {
        Vec::from_iter(
            errors("p.gtr", &program(count)).iter().map(|it| it.marks[0].place.start.line),
        )
    };
    assert_eq!(lines(10), [2, 13]);
    assert_eq!(lines(4_000), [4_003, 4_003]);
}

#[test]
fn a_long_program_of_short_definitions_is_searched_in_full() {
    let steps: String =
        (0..2_000).map(|n| format!("def f{}(x): f{n}(x) + 1 in\n", n + 1)).collect();
    let text = format!("let wrong = «true» in\ndef f0(x): x in\n{steps}f2000(1) + wrong");
    assert!(blamed("p.gtr", &text.replace(['«', '»'], "")) == text);
}

#[test]
fn the_predefined_list_has_no_number() {
    let own = "type List[a] = Nil | Cons(a, List[a]) in";
    let check =
        |text: &str| garterc(&["check", "-e", &format!("{own} {text}"), "--bindings"]).succeeds();
    assert_eq!(check("let xs = [1] in Cons(true, Nil)"), "xs : List[Int]\nList[Bool]\n");
    assert_eq!(check("([1], Cons(1, Nil))"), "(predefined List[Int], List[Int])\n");
    let steps = garterc(&["explain", "-e", &format!("{own} length([1])")]).succeeds();
    assert!(steps.contains("predefined List[Int]") && !steps.contains("#2"), "{steps}");
}

#[test]
fn an_explanation_assumes_the_library() {
    let program = "match range(0, 3): case [n, ..._]: n case []: length(chars(\"(//\")) end";
    for algorithm in ["substitution", "constraints", "macro"] {
        for view in ["steps", "tree", "constraints", "system-f"] {
            let flags = ["--algorithm", algorithm, "--view", view];
            let page = garterc(&[&["explain", "-e", program], &flags[..]].concat()).succeeds();
            // The library's own names have primes, and its `length` is a `foldl`.
            assert!(!page.contains('\'') && !page.contains("foldl"), "{page}");
            assert!(page.contains("asList") && page.contains("\"(//\""), "{page}");
        }
    }
    let failed = garterc(&["explain", "-e", "match 1 + true: case 0: 0 case _: 1 end"]);
    assert!(failed.stdout.contains("unify Bool ~ Int"), "{}", failed.stdout);
}
