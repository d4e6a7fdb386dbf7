//! Types, matches, lists and strings: how they are read, and what is said of the usual slips.

use garter_ir::Language::Garter;
use garter_ir::{Arenas, Header};

use crate::mistakes::says;
use crate::read;

#[test]
fn the_text_form_is_the_source() {
    for text in [
        r#"type T[a] = A | B(T[a], a) and U = C in [A, B(A, "x\n\u{1b}"), ...[]]"#,
        r#""a" ++ "b" ++ ("c" ++ "d") == "e""#,
        "match (1, [2]): case (-1 | 0 as n, [_]) if n < 0: n case (_, [x, ..._]): x end(5)",
        "let (a, Some(b) as c) = (1, None) in a",
    ] {
        assert_eq!(read(Garter, text).unwrap(), text);
    }
    assert_eq!(read(Garter, "type T = | A in ['a', '\\'',]").unwrap(), "type T = A in [97, 39]");
}

#[test]
fn the_reader_of_syntax_refuses_each_new_form() {
    let new = ["[]", "\"\"", "'a'", "None", "a ++ b", "let (a, b) = c in a", "type T = A in 0"];
    for text in new.into_iter().chain(["import \"a\" in 0", "match 0: case _: 0 end"]) {
        let (arena, header) = (Arenas::default(), Header::new(Garter, "test", text));
        assert!(garter_parse::parse(&arena, &header).is_err(), "{text}");
        assert!(garter_parse::read(&arena, &header, &[]).unwrap().closed().is_none(), "{text}");
    }
}

#[test]
fn a_match_is_written_as_in_another_language() {
    says(
        Garter,
        &[
            ("match 1 with | _ -> 0", "1:9-13", "in place of `with`"),
            ("match 1: case _ -> 0 end", "1:17-19", "a colon follows a pattern"),
            ("match 1: | _: 0 end", "1:10-11", "starts with `case`"),
            ("match 1: case n when n < 0: 0 end", "1:17-21", "starts with `if`"),
            ("def f(x): match x: case _: 0 in f", "1:30-32", "[1:11-16 this `match` has no `end`]"),
            ("match 1: case _: 0", "1:19-19", "needs an `end`"),
            ("match 1: case 1: 0 default: 1 end", "1:20-27", "`case _:`"),
            ("case x of _ -> 0", "1:6-7", "a match is written"),
            ("match None: case Some x: x end", "1:23-24", "`Some(x, y)`"),
            ("match None: case None(): 0 end", "1:22-24", "write just `None`"),
            ("match []: case x :: xs: x end", "1:18-20", "`[x, ...xs]`"),
            ("match []: case (x:xs): x end", "1:18-19", "`[x, ...xs]`"),
            ("match []: case [x, *xs]: x end", "1:20-21", "`[x, ...xs]`"),
            ("match []: case [x, xs...]: x end", "1:22-25", "`[x, ...xs]`"),
            ("match 1, 2: case _: 0 end", "1:8-9", "a pair has brackets"),
            ("match None: case some(x): x end", "1:22-23", "a capital letter"),
            ("match 1: case 4611686018427387904: 0 end", "1:15-34", "too large"),
        ],
    );
}

#[test]
fn a_list_or_a_string_is_written_as_in_another_language() {
    says(
        Garter,
        &[
            ("let xs = [] in 1 :: xs", "1:18-20", "`[x, ...xs]`"),
            ("def f(x, xs): x :: xs in f", "1:17-19", "`[x, ...xs]`"),
            ("def f(x, xs): f(x, x :: xs) in f", "1:22-24", "`[x, ...xs]`"),
            ("[1; 2]", "1:3-4", "separated by commas"),
            ("[...[1], 2]", "1:2-5", "`append(xs, ys)`"),
            ("[1, ...[2], 3]", "1:13-14", "comes only last"),
            ("[1] @ [2]", "1:5-6", "`append(xs, ys)`"),
            ("[1, 2, 3][2]", "1:11-12", "a list has no index"),
            ("'text'", "1:1-7", "double quotes"),
            ("“text”", "1:1-2", "type `\"`"),
            ("\"text”", "1:1-2", "not closed on its line"),
            ("\"a\" ^ \"b\"", "1:5-6", "`++`"),
            ("\"é\\qb\"", "1:3-5", "`\\q` is no escape"),
            ("\"\\u{d800}\"", "1:2-10", "no Unicode scalar value"),
            ("\"\\u41\"", "1:2-4", "digits in braces"),
            ("let x' = 1 in x'", "1:6-17", "cannot have a `'`"),
            ("lenght(1)", "1:1-7", "did you mean `length`?"),
        ],
    );
}

#[test]
fn a_type_is_declared_wrongly() {
    says(
        Garter,
        &[
            ("type T = A of Int in 0", "1:12-14", "a type is written"),
            ("data T = A in 0", "1:6-7", "a type is written"),
            ("type tree = A in 0", "1:6-10", "a type is written"),
            ("type T = A(int) in 0", "1:12-15", "write `Int`"),
            ("type T = A() in 0", "1:11-13", "write just `A`"),
            ("type T = A(List) in 0", "1:12-16", "arity: `List` takes 1 argument, but is given 0"),
            ("(type T = A in 0)", "1:2-6", "only at the top"),
            ("import trees in 0", "1:8-13", "`import \"trees.gtr\" in ...`"),
            ("type T = Leaf | Node(T) in Laef", "1:28-32", "did you mean `Leaf`?"),
            ("let x = A in type T = A in x", "1:9-10", "declared further on"),
            ("type T = N(T, T) in let N(a) = 0 in a", "1:25-29", "`N(_, _)`"),
            ("Just(1)", "1:1-5", "`Some(x)`"),
        ],
    );
}
