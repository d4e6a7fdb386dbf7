use super::Sample;

/// Keeps a pair and a raw word in slots, across a call that allocates.
const LEGAL: &str = r#"Framed(functions: [
  (name: "main", place: $, parameters: 0, slots: 2, blocks: [
    (label: 0,
     instructions: [
       (Enter, $),
       (Let("rdi", Runtime(Input, Word(0))), $),
       (Let("slot1", Wrapping(Add, Var("rdi"), Word(2))), $),
       (Call(Direct("twin"), 1, []), $),
       (Let("rdx", Copy(Var("rdi"))), $),
       (Let("slot0", Copy(Var("rdx"))), $),
     ],
     exit: (Branch((Less, Var("slot1"), Word(0)), 2, 1), $)),
    (label: 1, instructions: [(Call(Direct("twin"), 1, ["slot0"]), $)], exit: (Jump(2), $)),
    (label: 2,
     instructions: [
       (Let("rsi", Load(Var("slot0"), 7)), $),
       (Let("rdi", Wrapping(Add, Var("rsi"), Var("slot1"))), $),
       (Leave, $),
     ],
     exit: (TailCall(Direct("twin"), 1), $)),
  ]),
  (name: "twin", place: $, parameters: 1, slots: 0, blocks: [
    (label: 0,
     instructions: [
       (Reserve(32, ["rdi"]), $),
       (Store(0, Var("rdi")), $), (Store(8, Var("rdi")), $),
       (Store(16, Word(0)), $), (Store(24, Word(0)), $),
       (Let("rdi", Object(1)), $),
     ],
     exit: (Return, $)),
  ]),
])"#;

#[test]
fn every_rule_is_kept() {
    let legal = Sample::new(LEGAL);
    legal.prints("(11, 11)\n");
    let unreachable = "(Return, $)), (label: 1, instructions: [(Leave, $)], exit: (Jump(1), $)),";
    legal.with("(Return, $)),", unreachable).prints("(11, 11)\n");
    let (first_call, carry) = (r#"(Call(Direct("twin"), 1, []), $),"#, r#"(Let("slot0", Copy"#);
    legal.breaks(&[
        ("label: 1", "label: 5", "labelled b5"),
        ("Jump(2)", "Jump(3)", "there is no b3"),
        ("slots: 2", "slots: 2000000", "more than 1048576 slots"),
        (r#"TailCall(Direct("twin"), 1)"#, r#"TailCall(Direct("twin"), 0)"#, "takes 1 operand"),
        ("(Store(24, Word(0)), $),", "", "has not been filled"),
        (r#"Let("rsi""#, r#"Let("r15""#, "r15 may not be used here"),
        (r#"Let("rsi""#, r#"Let("rdx""#, "rdx may not be used here"),
        ("slots: 2", "slots: 1", "slot1 is outside the frame"),
        ("(Enter, $),", "", "slot1 is used with no frame"),
        ("(Enter, $),", "(Enter, $), (Enter, $),", "there is a frame already"),
        ("(Leave, $),", "(Leave, $), (Leave, $),", "there is no frame"),
        ("(Leave, $),", "", "at `tail call twin/1`: the function still has its frame"),
        ("(Leave, $),", &format!("(Leave, $), {first_call}"), "calls only in its frame"),
        (r#"["slot0"]), $)"#, r#"["slot0"]), $), (Leave, $)"#, "one path to here has a frame"),
        (
            r#"["slot0"]), $)"#,
            r#"["slot0"]), $), (Leave, $), (Enter, $)"#,
            "slot0 is needed, but it is not",
        ),
        (r#"Let("rdi", Runtime"#, r#"Let("rcx", Runtime"#, "rdi is needed, but it is not set"),
        (r#"Var("rsi"), "#, r#"Var("rbx"), "#, "rbx is needed, but it may have been spoiled"),
        (carry, &format!(r#"(Let("r8", Load(Var("rdi"), 7)), $), {carry}"#), "rdx is needed"),
        ("1, [])", r#"1, ["slot0"])"#, "slot0 is needed, but it is not set"),
        ("1, [])", r#"1, ["rdi"])"#, "rdi cannot be a root here"),
        (r#"["slot0"]"#, r#"["slot0", "slot0"]"#, "slot0 is a root twice"),
        (r#"["slot0"]"#, "[]", "slot0 is needed, but a root map left it out"),
        (r#"["rdi"]"#, "[]", "rdi is needed, but a root map left it out"),
    ]);
    let extra =
        legal.with(first_call, &format!(r#"(Let("extra0", Copy(Word(0))), $), {first_call}"#));
    extra.prints("(11, 11)\n");
    extra.with(r#"Var("rsi"), "#, r#"Var("extra0"), "#).is_refused("extra0 is needed");
}

#[test]
fn the_collector_sees_only_the_roots() {
    Sample::new(LEGAL).sticks(&[
        (
            r#"["slot0"]"#,
            "[]",
            "a pointer is used after a collection that did not have it as a root",
        ),
        (r#"["rdi"]"#, r#"["rdi", "rbx"]"#, "a root map lists a place that is not set"),
        (r#"Load(Var("slot0")"#, r#"Load(Var("rdx")"#, "rdx is read, and is unset or spoiled"),
        ("(Leave, $),", r#"(Leave, $), (Let("rdi", Copy(Var("slot0"))), $),"#, "slot0 is read"),
    ]);
}

#[test]
fn a_block_that_nothing_reaches_may_have_roots() {
    let text = r#"Framed(functions: [(name: "main", place: $, parameters: 0, slots: 1, blocks: [
      (label: 0, instructions: [(Let("rdi", Copy(Word(2))), $)], exit: (Return, $)),
      (label: 1, instructions: [(Call(Direct("main"), 0, ["slot0"]), $)], exit: (Jump(1), $)),
    ])])"#;
    Sample::new(text).prints("1\n");
}
