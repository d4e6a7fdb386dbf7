//! `garterc reduce` on the files of Elsa.

use crate::support::{Folder, Ran, garterc};

const DEFINITIONS: &str = r"
let I = \x -> x            let K = \p q -> p          let LOOP = (\x -> x x) (\x -> x x)
let FIX = \s -> (\x -> s (x x)) (\x -> s (x x))
let ZERO = \f x -> x       let ONE = \f x -> f x      let THREE = \f x -> f (f (f x))
let SUC = \n f x -> f (n f x)                         let MUL = \m n f -> m (n f)
let DEC = \n f x -> n (\g h -> h (g f)) (\u -> x) I   let ISZ = \n -> n (K ZERO) K
let FACT = FIX (\again n -> ISZ n ONE (MUL n (again (DEC n))))
let SIX = MUL THREE (SUC ONE)
";

fn checked(evals: &str) -> Ran {
    Folder::with("p.lc", format!("{DEFINITIONS}{evals}")).garterc(&["reduce", "p.lc"])
}

/// Whether a step is right. What follows it need not be a normal form.
fn is_right(step: &str) -> bool {
    let ran = checked(&format!("eval it : {step}"));
    assert!(ran.status == Some(0) || ran.stderr.contains("`it` "), "{ran:?}");
    !ran.stderr.contains("`it` has")
}

#[test]
fn each_arrow_means_its_own_relation() {
    for right in [
        r"\x y -> x y z =a> \y x -> y x z",
        r"a (I b) ((\x -> x) c) =b> a (I b) c",
        r"(\x -> y) ((\x -> x) c) =b> (\x -> y) c",
        r"a ((\x -> x x) (\x -> x x)) =b> a ((\x -> x x) (\x -> x x))",
        r"K I =d> (\p q -> p) I",
        r"\x -> x =d> I",
        r"I =*> \y -> y",
        r"K a LOOP =*> a",
        r"FIX g =*> g (g ((\x -> g (x x)) (\x -> g (x x))))",
        r"K (I a) (I b) =*> K a (I b)",
        r"(\x -> x LOOP) (K (I a)) =*> I a",
        r"(\x y -> x) y =~> \z -> y",
        r"FACT SIX (K a) b =~> a",
        r"a <b= (\x -> x) a",
        r"a <*= K a b",
    ] {
        assert!(is_right(right), "{right}");
    }
    for wrong in [
        r"\x -> x z =a> \z -> z z",
        r"\x y -> x =a> \x x -> x",
        r"I =a> \x -> x",
        r"a =b> a",
        r"I a =b> a",
        r"(\x -> x) ((\x -> x) a) =b> a",
        r"((\x -> x) a) ((\x -> x) b) =b> a b",
        r"(\x y -> x) y =b> \y -> y",
        r"(\x y -> x) y =b> \y' -> y",
        r"I =d> \y -> y",
        r"\I -> I =d> \I x -> x",
        r"a =*> I a",
        r"K (I a) b =*> I b",
        r"I (I a) =~> I a",
        r"FACT THREE =~> THREE",
        r"LOOP =~> a",
        r"FIX g =*> h LOOP",
    ] {
        assert!(!is_right(wrong), "{wrong}");
    }
}

#[test]
fn a_wrong_step_has_its_place_and_the_steps_that_were_possible() {
    let ran = checked(
        "eval good : I a =~> a\neval slip :\n  (\\x w -> x) y (I z)\n  =b> (\\w -> w) (I z)\neval short : K a",
    );
    let ran = ran.fails(1, "p.lc:12:3-22: `slip` has a wrong step: this is not one β-step");
    assert_eq!(ran.stdout, "OK good\n1 of 3 evals passed.\n");
    for words in [
        r"=b> (\w -> y) (I z)",
        r"=d> (\x -> \w -> x) y ((\x -> x) z)",
        "13:14-17: `short` does not end in a normal form",
    ] {
        assert!(ran.stderr.contains(words), "{}", ran.stderr);
    }
    assert!(checked(r"eval it : I =b> \x -> x").stderr.contains("it is right as `=d>`"));
    assert!(checked(r"eval it : (\x y -> x) y =b> \y -> y").stderr.contains("=a>, to rename"));
}

#[test]
fn a_faulty_file_is_refused_at_its_place() {
    checked("let OR = TODO").fails(1, "9:10-14: Unbound variable 'TODO'");
    checked("eval it : a =x> a").fails(1, "expected `let`, `eval` or a step");
    checked("eval it : I a =n*:w> a").fails(1, "9:15-16: Syntax error");
    for step in ["=e>", "=n*>", "=b:w>", "<p="] {
        assert!(
            checked(&format!("eval it : a {step} a")).stderr.contains("are not read"),
            "{step}"
        );
    }
    checked("let K = I").fails(1, "9:5-6: Duplicate definition 'K'");
    checked("eval it : a eval it : b").fails(1, "9:18-20: Duplicate eval 'it'");
    checked("eval it : a {- oh").fails(1, "never closed");
    let doubling = String::from_iter((0..60).map(|n| format!("let P{} = P{n} P{n}\n", n + 1)));
    checked(&format!("let P0 = I {doubling} eval it : P60")).fails(1, "too large");
}

#[test]
fn an_eval_sees_the_definitions_below_it() {
    assert_eq!(checked("eval it : J a =~> a let J = I").succeeds(), "OK it\n1 of 1 eval passed.\n");
    checked("eval it : J a let J = I").fails(1, "does not end in a normal form");
}

#[test]
fn a_conf_need_not_end_in_a_normal_form() {
    assert_eq!(checked("conf it : LOOP =*> LOOP").succeeds(), "OK it\n1 of 1 eval passed.\n");
    checked("conf it : LOOP =b> a").fails(1, "`it` has a wrong step");
}

#[test]
fn the_text_tells_elsa_from_a_term() {
    let file = r"{- No JSON. -} let I = \x -> x eval it : I =d> \x -> x";
    for flags in [&["-e", file][..], &["--lang", "elsa", "-e", file]] {
        assert_eq!(
            garterc(&[&["reduce"], flags].concat()).succeeds(),
            "OK it\n1 of 1 eval passed.\n"
        );
    }
    let term = Folder::with("term.lc", r"(\x. x) a");
    assert_eq!(term.garterc(&["reduce", "term.lc", "--quiet"]).succeeds(), "a\n");
    assert!(
        Folder::with("p.lc", file)
            .garterc(&["run", "p.lc"])
            .stderr
            .contains("`garterc reduce` checks it")
    );
    garterc(&["check", "--lang", "elsa", "-e", file]).fails(2, "`garterc reduce FILE`");
}
