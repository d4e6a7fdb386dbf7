use garter_ir::{Arenas, Header, Language};
use garterc::Compilation;

use super::Sample;
use crate::support::can_link;

/// Makes a pair of the input, keeps it in a slot across a collection, and prints its first half.
const LEGAL: &str = r#"Assembly(lines: [
  Source(0, "p"),
  Section(Code),
  Align(8),
  Words([Immediate(0)]),
  Function("f.0", "f"),
  Global("garter.main"),
  From($),
  Do(Sub(Register("rsp"), Immediate(8))),
  FrameSize(8),
  Do(Mov(Register("rax"), Immediate(16))),
  Do(Call(Address("garter.collect", 0))),
  Label(".Lfirst"),
  Do(Lea("rax", Static(".Ltext", 0))),
  Do(Call(Address("garter.input", 0))),
  Do(Mov(Memory(Based("r15", 0)), Register("rax"))),
  Do(Mov(Memory(Based("r15", 8)), Immediate(7))),
  Do(Lea("rbx", Based("r15", 1))),
  Do(Mov(Memory(Based("rsp", 0)), Register("rbx"))),
  Do(Mov(Register("rax"), Immediate(0))),
  Do(Call(Address("garter.collect", 0))),
  Label(".Lsecond"),
  Do(Mov(Register("rsi"), Memory(Based("rsp", 0)))),
  Do(Xor(Register("rcx"), Register("rcx"))),
  Do(Mov(Register("rdi"), Memory(Indexed("rsi", "rcx", 8, -1)))),
  Do(Shl(Register("rdi"), 1)),
  Do(J(E, ".Lend")),
  Do(Mov(Memory(Static(".Lspare", 0)), Register("rdi"))),
  Label(".Lend"),
  Do(Add(Register("rsp"), Immediate(8))),
  Do(Ret),
  EndFunction("f.0"),
  Section(Data),
  Global("garter.root_maps"),
  Words([Immediate(2), Address(".Lfirst", 0), Address(".Lnone", 0)]),
  Words([Address(".Lsecond", 0), Address(".Lslot", 0)]),
  Label(".Lnone"), Words([Immediate(8), Immediate(0), Immediate(0)]),
  Label(".Lslot"), Words([Immediate(8), Immediate(0), Immediate(1)]),
  Global("garter.spelling"),
  Words([Immediate(1), Address(".Ltext", 0), Address(".Ltext", 0), Address(".Ltext", 0)]),
  Words([Address(".Ltext", 0), Address(".Ltext", 0)]),
  Label(".Lspare"), Zeros(8),
  Label(".Ltext"), Text("\"; ret\n.error \"é\" \\"),
])"#;

#[test]
fn the_legal_program_runs_and_links() {
    let legal = Sample::new(LEGAL);
    legal.prints("10\n");
    if can_link() {
        garterc::link(&legal.read().1.listing().text).unwrap();
    }
}

#[test]
fn the_rules_of_labels_and_sections_are_kept() {
    let label = |name: &str| format!("Label({name:?}), Do(Ret),");
    Sample::new(LEGAL).breaks(&[
        ("Do(Ret),", &label("rax"), "a label is letters"),
        ("Do(Ret),", &label(".text"), "a label is letters"),
        ("Do(Ret),", &label("1.a"), "a label is letters"),
        ("Do(Ret),", &label("a.b: ret"), "a label is letters"),
        ("Do(Ret),", &label(".Lend"), "defined already"),
        ("Do(Ret),", &label("garter.print"), "defined already"),
        (
            r#"J(E, ".Lend")"#,
            r#"J(E, ".Lx")"#,
            "in `f`, at line 26 of the program, `je .Lx`: `.Lx` is not",
        ),
        (r#"Address(".Lslot""#, r#"Address(".Lx""#, "`.Lx` is not defined"),
        (
            r#"Global("garter.main")"#,
            r#"Label("garter.main")"#,
            "needs a global label `garter.main`",
        ),
        ("Section(Code),", "", "before the first section"),
        ("Do(Ret),", "Section(Data), Do(Ret),", "an instruction belongs in the code"),
        ("Zeros(8),", r#"Function("g.1", "g"),"#, "a function belongs in the code"),
        ("Zeros(8),", "FrameSize(8),", "not the size of a frame of code"),
        ("Do(Ret),", r#"Function("g.1", "g"),"#, "another function is still open"),
        (r#"EndFunction("f.0")"#, r#"EndFunction("g.1")"#, "not open in this section"),
        (r#"EndFunction("f.0"),"#, "", "is never ended"),
        (r#"J(E, ".Lend")"#, r#"J(E, ".Ltext")"#, "its target is not in the code"),
        (r#"Static(".Lspare", 0)"#, r#"Static(".Lend", 0)"#, "it writes to the code"),
        ("Align(8),", "", "words in the code must be aligned"),
        ("Align(8)", "Align(24)", "no power of two"),
        ("Words([Immediate(0)])", "Words([])", "there are no words"),
        ("Words([Immediate(0)])", r#"Words([Register("rax")])"#, "an immediate or an address"),
        ("Zeros(8)", "Zeros(0)", "there are no zeros"),
        ("Zeros(8)", "Zeros(3000000000)", "too much padding and zeros"),
        (r#"Source(0, "p"),"#, r#"Source(0, "p"), Source(0, "q"),"#, "not numbered in order"),
        (r#"Source(0, "p")"#, r#"Source(1, "p")"#, "not numbered in order"),
        (r#"Source(0, "p")"#, r#"Source(0, "p\0")"#, "cannot have a zero byte"),
    ]);
    let moved = Sample::new(LEGAL).with(r#"Global("garter.main"),"#, "");
    moved.with("Zeros(8),", r#"Global("garter.main"),"#).is_refused("is not code");
}

#[test]
fn only_what_can_be_encoded_is_accepted() {
    let legal = Sample::new(LEGAL);
    let slot = r#"Memory(Based("rsp", 0))"#;
    for (instruction, words) in [
        (format!("Mov(Immediate(1), {slot})"), "`1` stands where a register or memory must"),
        (format!("Cmp(Immediate(1), {slot})"), "stands where a register or memory must"),
        (format!("Add({slot}, {slot})"), "only one operand may be in memory"),
        (format!("Mov({slot}, Immediate(2147483648))"), "does not fit in 32 bits"),
        (format!("Sar({slot}, 64)"), "a shift is below 64"),
        ("Idiv(Immediate(3))".into(), "stands where a register or memory must"),
        (r#"Cmov(E, "rax", Immediate(3))"#.into(), "stands where a register or memory must"),
        ("Jmp(Immediate(3))".into(), "stands where a register or memory must"),
        (r#"Lea("rax", Indexed("rax", "rsp", 1, 0))"#.into(), "`rsp` cannot be an index"),
        (r#"Lea("rax", Indexed("rax", "rax", 3, 0))"#.into(), "a scale is 1, 2, 4 or 8"),
        (r#"Lea("rax", Static(".Ltext", 2147483647))"#.into(), "too far from its label"),
    ] {
        legal.with("Do(Ret)", &format!("Do({instruction})")).is_refused(words);
    }
}

#[test]
fn the_processor_objects_to_what_is_not_set() {
    let slot_map = r#"Label(".Lslot"), Words([Immediate(8), Immediate(0), Immediate(1)])"#;
    let map = |words: &str| format!(r#"Label(".Lslot"), Words([{words}])"#);
    Sample::new(LEGAL).sticks(&[
        (
            r#"Register("rcx"), Register("rcx")"#,
            r#"Register("rcx"), Register("r9")"#,
            "rcx is read",
        ),
        (
            r#"Register("rsi"), Memory(Based("rsp", 0))"#,
            r#"Register("rsi"), Register("rax")"#,
            "rax is",
        ),
        (r#"Memory(Based("rsp", 0)))"#, r#"Register("rbx"))"#, "did not have it as a root"),
        (r#"Shl(Register("rdi"), 1)"#, r#"Imul("rdi", Immediate(2))"#, "at `je .Lend`: Undefined"),
        (r#"Shl(Register("rdi"), 1)"#, r#"Call(Register("rdi"))"#, "where there is no instruction"),
        (r#"Do(Mov(Memory(Based("r15", 8)), Immediate(7))),"#, "", "has not been filled"),
        (r#"Do(Add(Register("rsp"), Immediate(8))),"#, "", "where there is no instruction"),
        (slot_map, &map("Immediate(8), Immediate(0), Immediate(0)"), "did not have it as a root"),
        (slot_map, &map("Immediate(0), Immediate(0)"), "a call with no root map"),
        ("Words([Immediate(2),", "Words([Immediate(1),", "a call with no root map"),
        (r#"Address(".Lfirst", 0)"#, r#"Address(".Lend", 0)"#, "not sorted"),
    ]);
}

#[test]
fn emit_can_name_any_source_for_a_debugger() {
    for name in ["", "a/", "\"\n\0\\"] {
        let mut header = Header::new(Language::Garter, name, "1");
        header.options.debug = true;
        let arena = Arenas::default();
        let mut compilation = Compilation::new(&arena, header);
        compilation.check_every_pass(true);
        let assembly = compilation.assembly().unwrap();
        assert!(!can_link() || garterc::link(&assembly).is_ok(), "{name:?}");
    }
}
