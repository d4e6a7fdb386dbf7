//! The checkers of Typed and Guarded, each rule against a dump that breaks it.

use garter_ir::dump;

use crate::support::garterc;

/// Dumps `source` after `pass`, changes the first `old` in the program to `new`, and checks that.
#[track_caller]
fn edited(pass: &str, source: &str, (old, new): (&str, &str)) -> Result<(), String> {
    let text = garterc(&["-e", source, "--dump-after", pass]).succeeds();
    let (header, program) = text.split_once("program:").unwrap();
    // The layout goes, and the spaces inside strings stay.
    let pieces = program.split('"').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.split_whitespace().collect(),
        _ => piece.to_string(),
    });
    let program = pieces.collect::<Vec<String>>().join("\"");
    assert!(program.contains(old), "{program}");
    let (_, program) =
        dump::read(&format!("{header}program:{}", program.replacen(old, new, 1))).unwrap();
    program.check().map_err(|fault| fault.message)
}

#[track_caller]
fn refused(pass: &str, source: &str, edit: (&str, &str), words: &str) {
    let message = edited(pass, source, edit).unwrap_err();
    assert!(message.contains(words), "{message}");
}

const ID: &str = "let id = lambda(x): x in id(7)";

#[test]
fn operands_have_the_types_that_their_operations_need() {
    let seven = ("Int(7)", "Bool(true)");
    refused("infer", "1 + 7", seven, "expected Int, but this operand has the type Bool");
    refused("infer", "1 == 7", seven, "expected Int");
    refused("infer", "if false: 1 else: 7", seven, "the second branch");
    refused("infer", "if false: 1 else: 7", ("Bool(false)", "Int(0)"), "the condition");
    refused("infer", "true && false", ("Bool(false)", "Int(0)"), "expected Bool");
    refused("infer", "-7", ("Negate", "First"), "expected a pair");
    refused("infer", ID, seven, "this argument has the type Bool");
    refused("infer", "input()", ("Var(\"input\")", "Int(1)"), "expected a function");
    refused("infer", "input()", ("[]", "[(\"1:1-2\",Int(1))]"), "arity mismatch");
}

#[test]
fn binders_have_the_types_of_their_values() {
    refused("infer", "let x = 7 in x", ("\"Int\"", "\"Bool\""), "the value of `x`");
    refused("infer", "let x = 7 in x", ("\"Int\"", "\"`?`[]\""), "the value of `x`");
    refused("infer", "def f(): 7 in f", ("Int(7)", "Bool(true)"), "in `f`: ");
    refused("infer", "def f() as () => T: 7 in f", ("Trusted(\"T\"", "Trusted(\"U\""), "() => U");
}

#[test]
fn polymorphism_is_explicit() {
    refused("infer", ID, (r#"["Int"]"#, r#"["Int","Int"]"#), "expected 1, found 2");
    refused("infer", ID, (r#"["Int"]"#, r#"["a"]"#), "unbound type variable a");
    refused("infer", ID, ("TypeLambda([\"a\"]", "TypeLambda([\"b\"]"), "unbound type variable a");
    refused(
        "infer",
        "let n = 1, id = lambda(x): x in id(7)",
        ("Var(\"id\")", "Var(\"n\")"),
        "a polymorphic type",
    );
    let nested = "lambda(x): let f = lambda(y): x in 0";
    refused("infer", nested, ("TypeLambda([\"b\"]", "TypeLambda([\"a\"]"), "already in scope");
    assert_eq!(edited("infer", ID, ("forall a. (a) => a", "forall z. (z) => z")), Ok(()));
}

#[test]
fn abbreviations_use_only_those_before_them() {
    let table = |entries: &str| format!("abbreviations:[{entries}],main:");
    let (first, second) = (r#"("A","Int")"#, r#"("B","A")"#);
    assert_eq!(edited("infer", "7", ("main:", &table(&format!("{first},{second}")))), Ok(()));
    refused("infer", "7", ("main:", &table(&format!("{second},{first}"))), "a later one");
    refused("infer", "7", ("main:", &table(&format!("{first},{first}"))), "defined twice");
}

#[test]
fn typed_is_core_without_its_types() {
    refused(
        "infer",
        "def f() as () => T: f in 0",
        ("Var(\"f\")", "Var(\"g\")"),
        "`g` is not in scope",
    );
    refused("infer", "let x = 1, y = 2 in 0", ("\"y\"", "\"x\""), "bound twice");
    refused("infer", "def f(): 7 in f", ("Lambda([],", "TypeLambda([],"), "is not a lambda");
}

#[test]
fn only_proven_checks_may_go() {
    let trusted = "def f(x) as (Int) => Int: -x in f(1)";
    refused("elide", trusted, ("check:Int,", ""), "in `f`: an operand of Negate must be Int");
    refused("elide", "-1", ("known:Int", "known:Bool"), "must be Int");
    refused("elide", "if true: 1 else: 2", ("known:Bool,", ""), "the condition must be Bool");
    refused("elide", ID, ("Function(1)", "Function(2)"), "must be Function/1");
    refused("guard", "-1", ("check:Int", "check:Bool"), "need not be");
    refused("guard", "print(1)", ("expr:", "check:Int,expr:"), "need not be");
}

#[test]
fn guarded_has_sound_names_and_operations() {
    refused("guard", "(let x = 1 in 2, 7)", ("Int(7)", "Var(\"x\")"), "`x` is not in scope");
    refused("guard", "lambda(x, y): 0", ("\"y\"", "\"x\""), "bound twice");
    refused("guard", "-1", ("Negate", "Add"), "takes 2 operands");
    refused("guard", "7", ("Int(7)", "Int(4611686018427387904)"), "out of the range");
    refused("guard", "let x = 7 in x", ("Value(", "Group([]),Value("), "no function");
}
