use super::Sample;

const LEGAL: &str = r#"Flat(
  functions: [
    (name: "id", place: $, parameters: ["x"], body: (tail: Return(Var("x")))),
    (name: "add", place: $, parameters: ["x"], closure: ("self", 1), body: (
      statements: [Let("n", Captured(0), $), Let("y", Prim(Add, [Var("x"), Var("n")]), $)],
      tail: Call(Direct("id"), [Var("y")], $),
    )),
  ],
  main: (
    statements: [
      Let("i", Prim(Input, []), $),
      Closures([(name: "c", function: "add", captures: [Var("i")])], $),
      Let("s", Static("id"), $),
      Let("r", Call(Direct("add"), [Int(1), Var("c")]), $),
      Join("j", ["v"], (tail: Jump("j", [Var("r")]))),
    ],
    tail: Call(Indirect(Var("s")), [Var("v")], $),
  ),
)"#;

#[test]
fn every_rule_is_kept() {
    let legal = Sample::new(LEGAL);
    legal.prints("6\n");
    legal.with(r#"Jump("j", [Var("r")])"#, r#"Return(Var("r"))"#).prints("6\n");
    legal.with(r#"Let("s""#, r#"Closures([], $), Let("s""#).prints("6\n");
    legal.breaks(&[
        (
            r#"Var("x"), Var("n")"#,
            r#"Var("x"), Var("i")"#,
            "in `add`, at `let y = x + i`: `i` is not in",
        ),
        (r#"Indirect(Var("s"))"#, r#"Indirect(Var("id"))"#, "`id` is not in scope"),
        (r#"captures: [Var("i")]"#, r#"captures: [Var("r")]"#, "`r` is not in scope"),
        (r#"("self", 1)"#, r#"("x", 1)"#, "`x` is bound twice"),
        (r#"(name: "c""#, r#"(name: "i""#, "`i` is bound twice"),
        (r#"[Var("r")]"#, "[]", "`j` takes 1 operand"),
        (r#"name: "add""#, r#"name: "id""#, "another function has this name"),
        (r#"Direct("id")"#, r#"Direct("ego")"#, "there is no function `ego`"),
        (r#"[Int(1), Var("c")]"#, "[Int(1)]", "`add` takes 2 operands, and is given 1"),
        (r#"("self", 1)"#, r#"("self", 0)"#, "a closure must hold from 1"),
        (r#"("self", 1)"#, r#"("self", 4000000000)"#, "a closure must hold from 1"),
        ("Captured(0)", "Captured(1)", "captures only 1"),
        ("Prim(Input, [])", "Captured(0)", "captures only 0"),
        (r#"Static("id")"#, r#"Static("add")"#, "has no static closure"),
        (r#"function: "add""#, r#"function: "id""#, "`id` captures nothing"),
        (r#"captures: [Var("i")]"#, "captures: []", "`add` captures 1 values, not 0"),
    ]);
}

#[test]
fn a_direct_call_needs_its_own_closure() {
    Sample::new(LEGAL).sticks(&[(r#"Var("c")"#, r#"Var("s")"#, "the closure of another function")]);
}
