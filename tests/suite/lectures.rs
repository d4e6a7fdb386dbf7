//! Nano, nano-ML, Typed uScheme and the λ-calculi, through the command line. The lectures' own
//! programs are in `examples/`.

use std::path::Path;

use crate::support::{Folder, ROOT, Ran, files_below, garterc};

fn with(verb: &str, language: &str, text: &str) -> Ran {
    garterc(&[verb, "--lang", language, "-e", text])
}

/// Asserts that all the unit tests of a file pass.
#[track_caller]
fn passes(language: &str, text: &str) {
    let count = text.matches("(check-").count();
    let output = with("run", language, text).succeeds();
    assert!(output.ends_with(&format!("{count} of {count} tests passed.\n")), "{output}");
}

#[test]
fn nano_has_its_own_precedence_and_recursion() {
    for (text, value) in [
        ("main = 1 + 2 * 3 : 4 - 1 - 1 : [] # a comment", "[7, 2]"),
        ("True || False && False", "False"),
        ("True && False == False && True", "True"),
        ("[[1], []] == [1] : [] : []", "True"),
        ("[1, 2] /= [1]", "True"),
        ("let fac n = if n <= 0 then 1 else n * fac (n - 1) in fac 5", "120"),
        ("let f = \\n -> if n < 1 then 0 else n + f (n - 1) in f 4", "10"),
        ("let x = 1 in let x = x + 1 in let head = head [x] in head", "2"),
        ("let f = 1 in let g f = f in let f g = (\\f -> f) g in f 3", "3"),
    ] {
        assert_eq!(with("run", "nano", text).succeeds(), format!("{value}\n"), "{text}");
    }
}

#[test]
fn the_basis_has_the_types_that_it_declares() {
    let path = format!("{ROOT}/passes/parse/src/lectures/basis/predefined.nml");
    let text = std::fs::read_to_string(path).unwrap();
    passes("nano-ml", &text.replace("check-type", "check-principal-type"));
}

#[test]
fn the_basis_computes() {
    passes(
        "nano-ml",
        "(check-expect (list4 (/ 7 2) (/ -7 2) (/ 7 -2) (/ -7 -2)) '(3 -4 -4 3))
         (check-expect (list4 (mod 7 2) (mod -7 2) (mod 7 -2) (mod -6 2)) '(1 1 -1 0))
         (check-expect (list5 (max 1 2) (min 1 2) (gcd 12 18) (lcm 4 6) (negated 3)) '(2 1 6 12 -3))
         (check-assert (and (= '((a) ()) '((a) ())) (or #f (!= '(1) '(1 2)))))
         (check-expect (append (reverse '(1 2)) (revapp '(4 3) '(5))) '(2 1 3 4 5))
         (check-expect (list3 (caar '((1))) (cadr '(1 2)) (length (cdar '((1 2))))) '(1 2 1))
         (check-expect (pair (foldl - 0 '(1 2 3 4)) (foldr - 0 '(1 2 3 4))) (pair 2 -2))
         (check-expect (map ((curry +) 1) (filter (o not ((curry <) 2)) '(1 3 2))) '(2 3))
         (check-assert (&& (exists? null? '((1) ())) (not (all? null? '((1) ())))))
         (check-expect (find 'b (bind 'b 3 (bind 'a 1 (bind 'b 2 '())))) ((uncurry (curry +)) 1 2))
         (check-assert (|| (not (bound? 'a '())) (error 'unreached)))
         (check-error (find 'a '()))
         (check-error (= car car))
         (check-error (/ 1 0))",
    );
}

#[test]
fn let_is_parallel_and_definitions_are_statically_scoped() {
    passes(
        "nano-ml",
        "(val x 1) (val y 2) (val x#2 5)
         (define get () x)
         (val x 10)
         (define cons (a b) (+ a b))
         (check-expect (get) 1)
         (check-expect (let ([x y] [y x]) (list3 x y x#2)) '(2 10 5))
         (check-expect (let* ([x y] [y x]) (cons x y)) 4)
         (check-assert (letrec ([even? (lambda (n) (if (= n 0) #t (odd? (- n 1))))]
                                [odd? (lambda (n) (if (= n 0) #f (even? (- n 1))))])
                         (even? 10)))",
    );
}

#[test]
fn each_definition_prints_a_line_and_check_lists_them() {
    let text = "(val e '()) (val f (o not not)) (begin (print 'a) (printu 955) (println '(#t)))
                (let ([inner car]) inner) (val p (pair 'a it))";
    let pair = "(forall ['a] (pair sym ((list 'a) -> 'a)))";
    let lines = format!(
        "() : (forall ['a] (list 'a))\nf : (bool -> bool)\naλ(#t)\n() : unit\n\
         <function> : (forall ['a] ((list 'a) -> 'a))\n(a . <function>) : {pair}\n"
    );
    assert_eq!(with("run", "nano-ml", text).succeeds(), lines);
    let listed = garterc(&["check", "--bindings", "--lang", "nano-ml", "-e", text]).succeeds();
    let names: Vec<_> = listed.lines().map(|line| line.split(" : ").next().unwrap()).collect();
    assert_eq!(names, ["e", "f", "it", "it", "p", pair]);
}

#[test]
fn the_basis_fails_at_the_users_place_at_every_stage() {
    for (language, text, error) in [
        ("nano-ml", "(car '(1))\n(cadr '(1))", "2:1-12: Error: car of an empty list"),
        (
            "nano-ml",
            "(+ 1 2)\n(foldl + 1 '(4611686018427387903))",
            "2:8-9: Error: arithmetic overflow",
        ),
        ("nano-ml", "(error '(a b))", "1:1-15: Error: (a b)"),
        ("typed-uscheme", "((@ cdr int) (@ '() int))", "1:1-26: Error: cdr of an empty list"),
        ("nano", "head [1] + head []", "1:12-16: Error: head of an empty list"),
    ] {
        with("run", language, text).fails(1, error);
        garterc(&["run", "--verify", "--lang", language, "-e", text]).fails(1, error);
    }
    garterc(&["run", "--untyped", "--lang", "nano-ml", "-e", "(< 1 2)\n(< 1 #t)"])
        .fails(1, "2:1-9: Error: expected a number but got #t");
}

#[test]
fn the_text_after_infer_has_types_in_the_source_notation() {
    let text = "(val pairs (lambda (x) (cons x '()))) 0";
    let dump =
        garterc(&["--lang", "nano-ml", "-e", text, "--dump-after", "infer", "--format", "text"]);
    let dump = dump.succeeds();
    assert!(dump.contains("let pairs: (forall ['a] ('a -> (list 'a))) ="), "{dump}");
}

#[test]
fn a_dump_has_only_what_the_program_uses_of_the_basis() {
    let text = "(null? nil) (check-expect (fst (pair 1 2)) 1)";
    let dump =
        garterc(&["--lang", "nano-ml", "-e", text, "--dump-after", "label", "--format", "text"]);
    let dump = dump.succeeds();
    assert_eq!(dump.lines().filter(|line| line.starts_with("def ")).count(), 1, "{dump}");
}

#[test]
fn each_kind_of_test_can_fail() {
    let rows = [
        ("(check-expect (+ 1 1) 3)", "expected 3, but got 2"),
        ("(check-expect 1 #t)", "Type error"),
        ("(check-expect car car)", "functions cannot be compared"),
        ("(check-expect (car '()) 1)", "car of an empty list"),
        ("(check-assert #f)", "expected #t, but got #f"),
        ("(check-error 1)", "expected an error"),
        ("(check-error (+ 1 #t))", "Type error"),
        ("(check-type + (forall ['a] ('a 'a -> 'a)))", "but it is (int int -> int)"),
        ("(check-principal-type car ((list int) -> int))", "but it is (forall"),
        ("(check-type-error (val x 1))", "it is well typed"),
        ("(check-type nowhere int)", "Unbound variable"),
    ];
    let tests: Vec<_> = rows.iter().map(|row| row.0).collect();
    let folder = Folder::with(
        "a.nml",
        format!("{}\n(check-expect (println 5) (begin))\n7", tests.join("\n")),
    );
    let ran = folder.garterc(&["run", "a.nml"]);
    assert_eq!((ran.status, &*ran.stdout), (Some(1), "7 : int\n5\n1 of 12 tests passed.\n"));
    for (index, (_, words)) in rows.iter().enumerate() {
        let start = format!("a.nml:{}:", index + 1);
        let said = ran.stderr.lines().any(|line| line.starts_with(&start) && line.contains(words));
        assert!(said, "{words}?\n{}", ran.stderr);
    }
    if crate::support::can_link() {
        assert_eq!(folder.shell("garterc a.nml && ./a").succeeds(), "7 : int\n");
    }
}

#[test]
fn typed_uscheme_infers_nothing() {
    passes(
        "typed-uscheme",
        "(val-rec [len : (forall ['a] ((list 'a) -> int))]
           (type-lambda ['b] (lambda ([xs: (list 'b)])
             (if ((@ null? 'b) xs) 0 (+ 1 ((@ len 'b) ((@ cdr 'b) xs)))))))
         (define int twice ([n:int]) (* 2 n))
         (check-expect (twice ((@ len (list sym)) '(() (a)))) 4)
         (check-expect (letrec ([[f : (int -> int)] (lambda ([n : int]) (if (< n 1) 0 (f 0)))]) (f 1)) 0)
         (check-type '() (forall ['z] (list 'z)))
         (check-type (@ o int bool sym) ((bool -> sym) (int -> bool) -> (int -> sym)))
         (check-type (lambda ([x : int]) (while (< x 1) (set x 2))) (int -> unit))
         (check-type (lambda ([x : bool]) (set x #t)) (bool -> bool))
         (check-type-error (lambda ([x : int]) (set x #t)))
         (check-type-error (while 1 2))
         (check-type-error (= 1 1))
         (check-type-error ((@ cons int) 1 '()))
         (check-type-error '(1 #t))
         (check-type-error (@ car int int))
         (check-type-error (lambda ([x : 'unbound]) x))
         (check-type-error (define bool f () 1))
         (check-type-error (val-rec [f : (forall ['a] ('a -> 'a))] (lambda ([x : int]) x)))",
    );
}

#[test]
fn mutation_has_a_type_but_is_not_compiled() {
    let text = "(val x 1) (set x 2)";
    assert_eq!(with("check", "typed-uscheme", text).succeeds(), "int\n");
    assert_eq!(
        with("run", "typed-uscheme", text).fails(1, "1:11-20: `set` and `while` cannot").stdout,
        ""
    );
}

#[test]
fn used_files_are_found_beside_their_user_and_travel_in_dumps() {
    let folder = Folder::with("hw/main.nml", "(use lib/a.nml)\n(val x 3)\n(first '())");
    folder
        .write("hw/lib/a.nml", "(use ../b.nml)\r\n(define first (xs) (car xs)) (check-expect x 2)");
    folder.write("hw/b.nml", "(val x 2)");
    let ran = folder.garterc(&["run", "hw/main.nml"]).fails(1, "hw/lib/a.nml:2:20-28: Error: car");
    let first = "first : (forall ['a] ((list 'a) -> 'a))";
    assert_eq!(ran.stdout, format!("2 : int\n{first}\n3 : int\n1 of 1 test passed.\n"));
    folder.garterc(&["hw/main.nml", "--dump-after", "anf", "-o", "main.ron"]).succeeds();
    assert_eq!(folder.garterc(&["hw/main.nml", "-S", "-o", "hw/b.nml"]).status, Some(2));

    folder.write("hw/b.nml", "(use ./main.nml)");
    folder
        .garterc(&["check", "hw/main.nml"])
        .fails(1, "hw/b.nml:1:1-17: `hw/main.nml` uses itself");
    folder.write("hw/b.nml", "(use gone.nml)");
    folder.garterc(&["check", "hw/main.nml"]).fails(1, "cannot use `hw/gone.nml`");
    assert_eq!(folder.garterc(&["run", "main.ron"]), ran);
}

#[test]
fn the_explicit_view_of_a_program_has_its_type_and_its_behaviour() {
    let tricky = Folder::with(
        "tricky.nml",
        "(define cons (set x) (let ([set x] [x set]) (begin x (pair set '(()))))) (val nil (cons 1 2))
         (letrec ([f (lambda (x) (g x))] [g (lambda (x) nil)]) (let ([h f]) h))",
    );
    let examples = files_below(&Path::new(ROOT).join("examples"));
    let mut tried = 0;
    for path in examples.into_iter().chain([tricky.path("tricky.nml")]) {
        let (file, language) = match path.extension().and_then(|ending| ending.to_str()) {
            Some("nml" | "tus") => (path.to_str().unwrap(), "typed-uscheme"),
            Some("lam") => (path.to_str().unwrap(), "lambda"),
            _ => continue,
        };
        let checked = garterc(&["check", file]);
        if checked.status == Some(0) {
            let explicit = garterc(&["explain", file, "--view", "system-f"]).succeeds();
            assert_eq!(with("check", language, &explicit), checked, "{explicit}");
            let ran = garterc(&["run", "--after", "label", "--lang", language, "-e", &explicit])
                .succeeds();
            let original = garterc(&["run", "--after", "label", file]).succeeds();
            let last = |output: &str| {
                output.lines().rfind(|line| !line.ends_with("passed.")).map(String::from)
            };
            assert_eq!(last(&ran), last(&original), "{explicit}");
            tried += 1;
        }
    }
    assert!(tried > 15);
}

#[test]
fn an_assumption_hides_a_name_of_the_basis() {
    let check = |language, assumption, text| {
        garterc(&["check", "--lang", language, "--assume", assumption, "-e", text]).succeeds()
    };
    assert_eq!(
        check("nano-ml", "cons : sym", "(pair cons (reverse '(1)))"),
        "(pair sym (list int))\n"
    );
    assert_eq!(check("nano", "head : Int", "head : tail [1]"), "[Int]\n");
}

#[test]
fn the_explicit_view_of_a_file_of_tests_is_still_a_program() {
    let arguments = ["explain", "--view", "system-f", "--lang", "nano-ml", "-e", "(check-error 1)"];
    assert_eq!(
        with("check", "typed-uscheme", &garterc(&arguments).succeeds()).succeeds(),
        "unit\n"
    );
}
