//! Each mistake that beginners make has a message with its place and its cure.

use garter_ir::Language::{self, *};

use crate::faults;

/// Each row is a program, the place of its fault, and words of what is said.
#[track_caller]
pub fn says(language: Language, rows: &[(&str, &str, &str)]) {
    for (text, place, words) in rows {
        let said = faults(language, text);
        assert!(said.starts_with(&format!("{place}: ")) && said.contains(words), "{text}\n{said}");
    }
}

#[test]
fn something_is_left_out() {
    says(
        Garter,
        &[
            ("let x = 1\nx + 1", "2:1-2", "[1:1-4 this `let` has no `in`]"),
            ("def f(x): x\nf(1)", "2:1-2", "[1:1-4 this `def` has no `in`]"),
            ("def f(x)\n  x\nin f(1)", "2:3-4", "[1:8-9 `:` should follow this]"),
            ("if true: 1 else 2", "1:17-18", "`if c: a else: b`"),
            ("if true: 1\n", "1:11-11", "needs both branches"),
            ("print((1 + 2)", "1:14-14", "[1:6-7 this `(` is not closed]"),
            ("1 + 2)", "1:6-7", "closes nothing"),
            ("let x = 1 y = 2 in x", "1:11-12", "separated by commas"),
            ("let x = 1, in x", "1:12-14", "no comma before it"),
            ("def f(x): x in f 1", "1:18-19", "`f(1)`"),
            ("print 1", "1:7-8", "`print(x)`"),
            ("add1 1", "1:6-7", "`add1(x)`"),
            ("print(1, 2)", "1:8-9", "takes one argument"),
            ("def f(x,): x in f", "1:9-10", "the last comma"),
            ("print(1)\nprint(2)", "2:1-6", "`let _ = first in second`"),
            ("1 /* open", "1:3-5", "never closed"),
            ("// nothing\n", "1:1-1", "the program is empty"),
        ],
    );
}

#[test]
fn something_is_borrowed_from_another_language() {
    says(
        Garter,
        &[
            ("if 1 = 1: 2 else: 3", "1:6-7", "write `==`"),
            ("if true then 1 else 2", "1:9-13", "a colon in place of `then`"),
            ("if true: 1 elif true: 2 else: 3", "1:12-16", "`else: if`"),
            ("def f(x): return x in f", "1:11-17", "leave `return` out"),
            ("def f(x): return (x) in f", "1:11-17", "leave `return` out"),
            ("True", "1:1-5", "write `true`"),
            ("true and false", "1:6-9", "`&&`"),
            ("def f(a, b): a and b in f", "1:22-24", "`&&`"),
            ("def f(a): a > 0 and 5 > a in f", "1:21-22", "`&&`"),
            ("def f(a): a > 0 and f(a - 1) in f", "1:25-26", "`&&`"),
            ("true or false", "1:6-8", "`||`"),
            ("not true", "1:1-4", "`!`"),
            ("not(true)", "1:1-4", "`!`"),
            ("1 # one", "1:3-4", "`//`"),
            ("-- Adds two\n1 + 1", "1:1-3", "`//`"),
            ("let x = 1 in -- the start\nx", "1:14-16", "`//`"),
            ("let x = 1 in --x x", "1:18-19", "expected the end"),
            ("```\n1\n```", "1:1-2", "Markdown"),
            ("0xFF", "1:2-5", "only decimal digits"),
            ("2x", "1:2-3", "`2 * x`"),
            ("def f(x) :: (Int) -> Int: x in f", "1:19-21", "written with `=>`"),
            ("def f(x, y, z) :: (a, a, a) -> a: x in f", "1:29-31", "written with `=>`"),
            ("lambda(x) -> x", "1:11-13", "`lambda(x): body`"),
            ("let f(x) = x in f", "1:6-7", "`def f(x): body in ...`"),
            ("let Total = 1 in 2", "1:5-10", "write `total`"),
            ("3.14", "1:2-3", "decimal point"),
            ("(1, 2).0", "1:7-8", "`p[0]`"),
            ("let x = 1 in x++", "1:17-17", "a name keeps its value"),
            ("2 ** 3", "1:3-5", "no power operator"),
            ("(lambda(f): f)(add1)", "1:16-20", "`lambda(x): add1(x)`"),
        ],
    );
}

#[test]
fn something_is_pasted_from_slides() {
    for language in [Garter, Nano, Lambda, NanoMl] {
        says(language, &[("1 – 2", "1:3-4", "type `-`"), ("1 ‘a’", "1:3-4", "smart quote")]);
    }
    says(Garter, &[("1 \u{202E}", "1:3-4", "invisible character U+202E")]);
}

#[test]
fn nothing_is_written() {
    for language in [Garter, Nano, NanoMl, TypedUscheme, Lambda] {
        says(language, &[(" \n", "1:1-1", "the program is empty")]);
    }
}

#[test]
fn a_name_is_not_in_scope() {
    says(
        Garter,
        &[
            ("let total = 1 in totl", "1:18-22", "did you mean `total`?"),
            ("let f = lambda(n): f(n) in f", "1:20-21", "recursion needs `def`"),
            ("def f(): g() in def g(): 1 in 2", "1:10-11", "joined by `and`"),
        ],
    );
    says(
        NanoMl,
        &[
            ("(lenght nil)", "1:2-8", "did you mean `length`?"),
            ("(let ([x 1] [y x]) y)", "1:16-17", "Unbound variable 'x'"),
            ("1.5", "1:1-4", "only integers"),
            ("(%Add 1 2)", "1:2-6", "Unbound variable '%Add'"),
            ("(input)", "1:2-7", "Unbound variable 'input'"),
        ],
    );
    says(Nano, &[("let x = x in x", "1:9-10", "Unbound"), ("true", "1:1-5", "`True`")]);
}

#[test]
fn the_other_languages_say_how_a_form_is_written() {
    says(
        Nano,
        &[
            ("-5", "1:1-2", "`0 - n`"),
            ("1 != 2", "1:3-4", "`/=`"),
            ("1 :: Int", "1:4-5", "no type is written"),
            ("(1, 2)", "1:3-4", "no tuples"),
            ("\\x. x", "1:3-4", "`\\x -> body`"),
            ("let rec f x = x in f 1", "1:20-21", "no `let rec`"),
            ("1 < 2 && 2 < 3", "1:12-13", "bind tighter than comparisons"),
            ("let x = 1 let y = 2 in y", "1:11-14", "[1:1-4 this `let` has no `in`]"),
        ],
    );
    says(
        NanoMl,
        &[
            ("(val x (+ 1 2)", "1:1-2", "not closed"),
            ("(let ([x 1)) x)", "1:11-12", "[1:7-8 opened here]"),
            ("(if #t 1)", "1:1-10", "(if condition then else)"),
            ("(define (f x) x)", "1:1-17", "(define name (parameter ...) body)"),
            ("(let ([x 1] [x 2]) x)", "1:14-15", "Duplicate binding 'x'"),
            ("(val type-lambda 1)", "1:6-17", "cannot be an identifier"),
            ("(val-rec x 1)", "1:12-13", "only a `lambda`"),
        ],
    );
    says(
        TypedUscheme,
        &[
            ("(lambda (x) x)", "1:10-11", "`[x : int]`"),
            ("(lambda ([x : 'a]) x)", "1:15-17", "Type error: unbound type variable 'a"),
            ("(lambda ([x : (list)]) x)", "1:15-21", "Type error: this is not a type"),
        ],
    );
    says(
        NanoMl,
        &[(&format!("'{}1{}", "(".repeat(201), ")".repeat(201)), "1:1-405", "200 levels")],
    );
    says(Lambda, &[("λx x", "1:5-5", "expected `.`")]);
}
