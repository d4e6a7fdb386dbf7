use super::Sample;

const LEGAL: &str = r#"Anf(main: (
  statements: [
    Let("n", Prim(Input, []), $),
    Check(Int, Var("n"), $),
    Join("j", ["m"], (
      statements: [
        Functions([(name: "f", place: $, parameters: ["x"], body: (
          statements: [Let("y", Safe(Add, [Var("x"), Var("n")]), $)],
          tail: Return(Var("y")),
        ))]),
        Let("r", Call(Var("f"), [Int(1)]), $),
      ],
      tail: Jump("j", [Var("r")]),
    )),
  ],
  tail: Loop("l", ["i"], [Var("m")], (
    statements: [Let("c", Prim(Less, [Var("i"), Int(9)]), $), Let("k", Prim(Add1, [Var("i")]), $)],
    tail: If(Var("c"), (tail: Jump("l", [Var("k")])), (tail: Return(Var("i"))), $),
  )),
))"#;

#[test]
fn every_rule_is_kept() {
    let legal = Sample::new(LEGAL);
    legal.prints("9\n");
    legal.breaks(&[
        (
            r#"Let("k""#,
            r#"Let("y""#,
            "in the main program, at `let y = add1(i)`: `y` is bound twice",
        ),
        (r#"["x"]"#, r#"["x", "x"]"#, "in `f`, at `def f(x, x)`: `x` is bound twice"),
        (r#"Loop("l""#, r#"Loop("j""#, "`j` is bound twice"),
        (r#"Check(Int, Var("n")"#, r#"Check(Int, Var("z")"#, "`z` is not in scope"),
        (r#"[Var("x"), Var("n")]"#, r#"[Var("x"), Var("y")]"#, "`y` is not in scope"),
        (r#"[Var("m")]"#, r#"[Var("r")]"#, "`r` is not in scope"),
        (r#"[Var("m")]"#, r#"[Var("i")]"#, "`i` is not in scope"),
        (r#"[Var("r")]"#, r#"[Var("m")]"#, "`m` is not in scope"),
        (r#"[Var("r")]"#, r#"[Var("x")]"#, "`x` is not in scope"),
        (r#"Jump("l""#, r#"Jump("j""#, "`j` is not in scope"),
        (r#"Return(Var("i"))"#, r#"Return(Var("l"))"#, "`l` is a join point, which is not a value"),
        (r#"Jump("j""#, r#"Jump("f""#, "`f` is not a join point"),
        (r#"Return(Var("y"))"#, r#"Jump("j", [Int(0)])"#, "`j` is in another function"),
        (r#"[Var("k")]"#, "[]", "`l` takes 1 operand, and is given 0"),
        (r#"["i"]"#, r#"["i", "h"]"#, "`l` takes 2 operands, and is given 1"),
        ("Prim(Add1", "Prim(Add", "`Add` takes 2 operands, and is given 1"),
        ("Prim(Less", "Safe(Less", "only arithmetic that can fail is marked safe"),
        ("Int(9)", "Int(4611686018427387904)", "is not an Int"),
        ("[Int(1)]", &format!("[{}]", "Int(1),".repeat(530_000)), "more than 524288 operands"),
    ]);
}

#[test]
fn an_unchecked_operation_that_goes_wrong_is_named() {
    Sample::new(LEGAL).sticks(&[
        ("Int(1)", "Int(4611686018427387903)", "p:1:2-3: Undefined behaviour: `+` is marked safe"),
        ("Int(9)", "Bool(true)", "`<` has no check, and meets true"),
        (r#"If(Var("c")"#, r#"If(Var("i")"#, "`if` has no check, and meets 6"),
        (r#"Call(Var("f")"#, r#"Call(Var("n")"#, "a call has no check, and meets 5"),
        ("[Int(1)]", "[]", "a function with another number of parameters"),
    ]);
}

#[test]
fn what_no_pass_of_ours_writes_is_legal_too() {
    let legal = Sample::new(LEGAL);
    // Nothing jumps to the join point, so all that follows it is dead.
    legal.with(r#"Jump("j", [Var("r")])"#, r#"Return(Var("r"))"#).prints("6\n");
    legal.with(r#"Let("r""#, r#"Functions([]), Let("r""#).prints("9\n");
    Sample(legal.0.replace(r#""f""#, r#""main""#).replace(r#""n""#, r#""""#)).prints("9\n");
    // Nonsense that is never reached.
    let nonsense = r#"Let("a", Prim(First, [Int(3)]), $), Let("b", Call(Bool(true), []), $),
                      Let("d", Safe(Divide, [Datum(Unit), Int(0)]), $), Let("e", Call(Var("f"), []), $)"#;
    let guarded = format!(
        r#"If(Var("z"), (statements: [{nonsense}], tail: Return(Var("d"))), (tail: Jump("j", [Var("r")])), $)"#
    );
    let tested = legal
        .with("[Int(1)]), $),", r#"[Int(1)]), $), Let("z", Prim(Less, [Var("r"), Int(0)]), $),"#);
    tested.with(r#"Jump("j", [Var("r")])"#, &guarded).prints("9\n");
}
