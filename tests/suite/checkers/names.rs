//! The checkers of Syntax and Core.

use super::Sample;

#[test]
fn each_rule_of_syntax() {
    let sample = Sample::new(
        r#"Syntax(main: ($, Let([Value(($, "x", None), ($, Int(7)))], ($, Prim(Add1, [($, Var("x"))])))))"#,
    );
    sample.prints("8\n");
    assert_eq!(
        sample.with("Int(7)", r#"TooLarge("4611686018427387904")"#).read().1.check(),
        Ok(())
    );
    assert_eq!(sample.with(r#"Var("x")"#, r#"Var("unbound")"#).read().1.check(), Ok(()));
    sample.breaks(&[
        ("Int(7)", "Int(4611686018427387904)", "out of the range"),
        ("Int(7)", r#"TooLarge("7")"#, "no integer out of range"),
        ("Int(7)", r#"TooLarge("seven")"#, "no integer out of range"),
        ("Add1", "Add", "takes 2 operands, but has 1"),
        ("Add1", "ShiftRight(1)", "only optimizations"),
        ("[Value", "[Group([]), Value", "no function"),
    ]);
}

#[test]
fn each_rule_of_core() {
    let sample = Sample::new(
        r#"Core(main: (0, $, Let(
            [Value(($, "x", None), (1, $, Int(7))),
             Group([(name: ($, "f", None), parameters: [($, "y", None)], signature: Inferred,
                     body: (2, $, Prim(Add, [(3, $, Var("x")), (4, $, Var("y"))])))])],
            (5, $, Call((6, $, Var("f")), [(7, $, Call((8, $, Var("input")), []))])))))"#,
    );
    sample.prints("12\n");
    sample.breaks(&[
        ("(4, ", "(3, ", "in `f`: two nodes have the label 3"),
        (r#""y", None"#, r#""x", None"#, "`x` is bound twice"),
        (r#""x", None"#, r#""input", None"#, "`input` is bound twice"),
        (r#"Var("f")"#, r#"Var("y")"#, "`y` is not in scope"),
        ("Int(7)", r#"Var("x")"#, "`x` is not in scope"),
        ("Int(7)", "Int(-4611686018427387905)", "out of the range"),
        ("Prim(Add", "Prim(Not", "takes 1 operands, but has 2"),
        ("Prim(Add", "Prim(BitAnd", "only optimizations"),
        ("[Value", "[Group([]), Value", "no function"),
    ]);
}
