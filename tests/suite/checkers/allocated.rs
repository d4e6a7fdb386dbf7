use super::Sample;

/// Adds the input to a count, in a loop that calls a function.
const LEGAL: &str = r#"Allocated(functions: [
  (name: "main", place: $, blocks: [
    (label: 0,
     instructions: [
       (Let("n@rbx", Runtime(Input, Word(0))), $),
       (Let("n@slot0", Copy(Var("n@rbx"))), $),
     ],
     exit: (Jump(1, [Word(0), Var("n@rbx")]), $)),
    (label: 1, parameters: ["i@rsi", "n@rcx"],
     exit: (Branch((Less, Var("i@rsi"), Word(24)), 2, 3), $)),
    (label: 2,
     instructions: [
       (Call("k@rdi", Direct("add"), [Var("i@rsi"), Var("n@rcx")]), $),
       (Let("n@r8", Copy(Var("n@slot0"))), $),
     ],
     exit: (Jump(1, [Var("k@rdi"), Var("n@r8")]), $)),
    (label: 3, exit: (Return(Var("i@rsi")), $)),
  ]),
  (name: "add", place: $, blocks: [
    (label: 0, parameters: ["a@slot3", "b@r14"],
     instructions: [
       (Let("c@r14", Copy(Var("b@r14"))), $),
       (Let("s@slot3", Trapping(Add, Var("a@slot3"), Var("c@r14"))), $),
     ],
     exit: (Return(Var("s@slot3")), $)),
  ]),
])"#;

#[test]
fn any_right_allocation_is_accepted() {
    let legal = Sample::new(LEGAL);
    legal.prints("15\n");
    // A copy and its original share a register, and the original is still read.
    legal.with(r#"Var("c@r14")"#, r#"Var("b@r14")"#).prints("15\n");
    let in_slots = ["rbx", "rsi", "rcx", "rdi", "r8", "r14"].iter().zip(10..);
    Sample(in_slots.fold(legal.0, |text, (it, n)| text.replace(it, &format!("slot{n}"))))
        .prints("15\n");
}

#[test]
fn every_rule_is_kept() {
    let legal = Sample::new(LEGAL);
    let reload = r#"(Let("n@r8", Copy(Var("n@slot0"))), $),"#;
    let then = |more: &str| format!("{reload} (Let({more}), $),");
    legal.breaks(&[
        (r#"Let("c@r14""#, r#"Let("c@rax""#, "rax may not hold a variable"),
        (r#"Let("c@r14""#, r#"Let("c@extra0""#, "extra0 may not hold a variable"),
        (r#""i@rsi", "n@rcx""#, r#""i@rsi", "n@rsi""#, "two parameters are in rsi"),
        (r#"Copy(Var("n@slot0"))"#, "Copy(Word(0))", "`n` is defined again"),
        (r#"Var("n@r8")"#, r#"Var("k@rdi")"#, "`n` is defined again"),
        (r#"Return(Var("i@rsi"))"#, r#"Return(Var("i@r9"))"#, "`i` has not been put in r9"),
        (r#"Copy(Var("n@slot0"))"#, r#"Copy(Var("n@rcx"))"#, "from rcx, which a call has spoiled"),
        (reload, &then(r#""z@rdi", Copy(Word(4))"#), "`k` is read from rdi, which holds `4`"),
        // It is right the first time round the loop.
        (reload, &then(r#""z@slot0", Copy(Word(4))"#), "does not hold it on every path"),
        (
            r#"Return(Var("i@rsi"))"#,
            r#"Return(Var("k@rdi"))"#,
            "`k` is read from rdi, which is not set",
        ),
        ("label: 3", "label: 4", "labelled b4"),
    ]);
}

#[test]
fn the_machine_spoils_every_register_at_a_call() {
    Sample::new(LEGAL).sticks(&[
        (
            r#"Copy(Var("n@slot0"))"#,
            r#"Copy(Var("n@rbx"))"#,
            "rbx is read, and is unset or spoiled",
        ),
        (r#"Var("a@slot3")"#, r#"Var("n@slot0")"#, "in `add`: Undefined behaviour: slot0 is read"),
    ]);
}

#[test]
fn a_pair_and_its_copy_may_share_a_register_across_a_collection() {
    let text = r#"Allocated(functions: [(name: "main", place: $, blocks: [(label: 0,
      instructions: [
        (Reserve(16), $), (Store(0, Word(2)), $), (Store(8, Word(4)), $),
        (Let("p@rbx", Object(1)), $),
        (Let("q@rbx", Copy(Var("p@rbx"))), $),
        (Reserve(16), $), (Store(0, Var("p@rbx")), $), (Store(8, Var("q@rbx")), $),
        (Let("r@rbx", Object(1)), $),
      ],
      exit: (Return(Var("r@rbx")), $))])])"#;
    Sample::new(text).prints("((1, 2), (1, 2))\n");
}
