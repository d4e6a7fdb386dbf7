use super::Sample;

/// Counts from the input up to 9, and then makes a pair in a function that is called indirectly.
const LEGAL: &str = r#"X86(functions: [
  (name: "main", place: $, blocks: [
    (label: 0,
     instructions: [(Let("n", Runtime(Input, Word(0))), $)],
     exit: (Jump(1, [Var("n")]), $)),
    (label: 1, parameters: ["i"], exit: (Branch((Less, Var("i"), Word(18)), 2, 3), $)),
    (label: 2,
     instructions: [(Let("k", Trapping(Add, Var("i"), Word(2))), $)],
     exit: (Jump(1, [Var("k")]), $)),
    (label: 3,
     instructions: [
       (FailIf((Overlap, Var("i"), Word(1)), NotInt, Var("i")), $),
       (Let("d", Wrapping(ShiftLeft, Var("i"), Word(1))), $),
       (Call("p", Indirect, [Var("d"), Static("twin")]), $),
     ],
     exit: (TailCall(Direct("twin"), [Var("p")]), $)),
  ]),
  (name: "twin", place: $, descriptor: (arity: 1, captures: 0), blocks: [
    (label: 0, parameters: ["x"],
     instructions: [
       (Reserve(16), $), (Store(0, Var("x")), $), (Store(8, Word(7)), $), (Let("t", Object(1)), $),
     ],
     exit: (Return(Var("t")), $)),
  ]),
])"#;

#[test]
fn the_legal_program_runs() {
    Sample::new(LEGAL).prints("((18, false), false)\n");
}

#[test]
fn the_rules_of_functions_and_instructions_are_kept() {
    let legal = Sample::new(LEGAL);
    Sample::new("X86(functions: [])").is_refused("there is no main program");
    Sample::new(r#"X86(functions: [(name: "f", place: $, blocks: [])])"#).is_refused("no block");
    legal.breaks(&[
        (r#"name: "main""#, r#"name: "twin""#, "another function has this name"),
        (
            "(label: 0,\n",
            "(label: 0, parameters: [\"a\"],\n",
            "main program, which has no parameter",
        ),
        ("arity: 1", "arity: 2", "its descriptor does not agree"),
        ("arity: 1, captures: 0", "arity: 0, captures: 4000000000", "captures more than"),
        ("arity: 1, captures: 0", "arity: 0, captures: 1", "has no static closure"),
        (r#"Static("twin")"#, r#"Code("main")"#, "`main` has no descriptor"),
        (r#"Direct("twin")"#, r#"Direct("other")"#, "there is no function `other`"),
        (
            r#"[Var("p")]"#,
            "[]",
            "in `main`, block b3, at `tail call twin()`: `twin` takes 1 operand",
        ),
        (r#"[Var("d"), Static("twin")]"#, "[]", "and then its closure"),
        ("Trapping(Add", "Trapping(Divide", "Divide cannot trap"),
        (r#"Var("i"), Word(1))), $)"#, r#"Var("i"), Word(64))), $)"#, "a shift is by an immediate"),
        (r#"NotInt, Var("i")"#, "NotInt, None", "NotInt shows a value"),
        ("NotInt", "Overflow", "Overflow shows no value"),
        ("Reserve(16)", "Reserve(20)", "not whole words"),
        ("Reserve(16)", "Reserve(24)", "[heap + 16] was reserved, and has not been filled"),
        ("(Store(8", "(Reserve(16), $), (Store(8", "[heap + 8] was reserved"),
        ("(Store(8", r#"(Call("z", Direct("main"), []), $), (Store(8"#, "[heap + 8] was reserved"),
        ("Store(8", "Store(16", "not a word of the 16 bytes"),
        ("Store(8", "Store(4", "not a word of the 16 bytes"),
        ("Object(1)", "Object(0)", "that of an Int"),
        ("Object(1)", "Object(9)", "not inside the 16 bytes"),
        (
            r#"(Let("t""#,
            r#"(Call("z", Direct("main"), []), $), (Let("t""#,
            "not inside the 0 bytes",
        ),
    ]);
}

#[test]
fn the_rules_of_blocks_and_variables_are_kept() {
    let legal = Sample::new(LEGAL);
    let (back, out) = (r#"Jump(1, [Var("k")])"#, r#"TailCall(Direct("twin"), [Var("p")])"#);
    legal.breaks(&[
        ("label: 2", "label: 7", "labelled b7"),
        (back, "Jump(4, [])", "there is no b4"),
        (back, "Jump(0, [])", "nothing may go to the entry"),
        (back, "Jump(1, [])", "`b1` takes 1 operand"),
        (back, "Branch((Less, Word(0), Word(0)), 1, 3)", "has another predecessor"),
        (back, "Branch((Less, Word(0), Word(0)), 1, 1)", "a branch must go forward"),
        ("2, 3)", "2, 2)", "has another predecessor"),
        ("(label: 3,", r#"(label: 3, parameters: ["q"],"#, "b3 has parameters"),
        (r#"Jump(1, [Var("n")])"#, r#"Return(Var("n"))"#, "no earlier block goes to this one"),
        (r#"Let("k""#, r#"Let("n""#, "`n` is defined twice"),
        (r#"[Var("p")]"#, r#"[Var("k")]"#, "`k` is not defined on every path"),
        (r#"Add, Var("i")"#, r#"Add, Var("k")"#, "`k` is not defined on every path"),
    ]);
    // Two blocks that jump to each other, and can each be entered first.
    let tangle =
        "Jump(5, []), $)), (label: 4, exit: (Jump(5, []), $)), (label: 5, exit: (Jump(4, [])";
    legal.with(back, "Jump(4, [])").with(out, tangle).is_refused("b4 does not dominate it");
}

#[test]
fn the_machine_objects_to_what_has_no_meaning() {
    Sample::new(LEGAL).sticks(&[
        (r#"Static("twin")"#, "Word(8)", "in `main`: Undefined behaviour: a call has no check"),
        (r#"[Var("d"), "#, "[", "another number of parameters"),
        (r#"Wrapping(ShiftLeft, Var("i"), Word(1))"#, r#"Load(Var("i"), -1)"#, "there is no word"),
        (r#"ShiftLeft, Var("i"), Word(1)"#, r#"Divide, Var("i"), Word(0)"#, "would trap"),
        ("Word(7)", "Word(1007)", "is no value"),
    ]);
}
