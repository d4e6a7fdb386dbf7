//! The intrinsics on their own, in uses that the front end never makes of them too.
//!
//! No source can spell one, so each test writes `_field` for `%field` and `_Leaf` for the symbol
//! `Leaf`, and changes those names in the program's first dump.

use garter_ir::Intrinsic;

use crate::support::{Folder, Ran, native};

const PRELUDE: &str = "
    let early = _Node, _ = _constructors(_Leaf, _Node, _None2, _String) in
    def drain(list): let c = _pop() in if c < 0: list else: drain(_cons(c, list)) in
    def quote(list): _record(_Node, _record(_String, list)) in";

/// A folder in which `p.ron` is this program, after the prelude.
fn dumped(program: &str, flags: &[&str]) -> Folder {
    let folder = Folder::with("p.gtr", format!("{PRELUDE}\n{program}"));
    let arguments = [&["p.gtr", "--untyped", "--dump-after", "parse"], flags].concat();
    let mut dump = folder.garterc(&arguments).succeeds();
    let intrinsics = Intrinsic::ALL.iter().map(|it| (it.name(), it.callee().to_string()));
    let symbols = [("Leaf", "Leaf"), ("Node", "Node"), ("None2", "None#2"), ("Oops", "oops: ")];
    let symbols = symbols.map(|(name, text)| (name, text.to_owned()));
    let string = ("String", Intrinsic::string().to_string());
    for (name, text) in intrinsics.chain(symbols).chain([string]) {
        dump = dump.replace(&format!("Var(\"_{name}\")"), &format!("Datum(Symbol({text:?}))"));
    }
    folder.write("p.ron", dump.replace("Var(\"_empty\")", "Datum(Empty)"));
    folder
}

/// What the program does, which must be the same after every pass, and natively with a tiny nursery.
#[track_caller]
fn run(program: &str, input: &[u8]) -> Ran {
    let [plain, optimized] = ["-O0", "-O2"].map(|level| {
        let folder = dumped(program, &[level]);
        folder.write("input", input);
        let ran = folder.shell("garterc run p.ron --verify < input");
        if native() {
            assert_eq!(folder.shell("GARTER_NURSERY=64 garterc run p.ron < input"), ran);
        }
        ran
    });
    assert_eq!(plain, optimized);
    plain
}

#[test]
fn each_value_is_of_one_kind() {
    let program = "
        def bit(b, n): if b: n else: 0 in
        def kinds(v):
          print(bit(_isInt(v), 1) + bit(_isImmediate(v), 2) + bit(_isCell(v), 4) + bit(_isRecord(v), 8))
        in
        def each(list): if list == _empty: 0 else: let _ = kinds(_head(list)) in each(_tail(list)) in
        let others = _cons(_cons(1, _empty), _cons(_record(_Node, 1), _cons((1, 2), _cons(bit, _empty))))
        in each(_cons(-1, _cons(4611686018427387903, _cons(true, _cons(_empty, _cons(_Leaf, others))))))";
    assert_eq!(run(program, b"").succeeds(), "1\n1\n2\n2\n2\n4\n8\n0\n0\n0\n");
}

#[test]
fn ranks_are_in_the_listed_order_whichever_symbol_is_met_first() {
    let program = "
        let r = print(_record(_None2, 39 * input(), _None2, _record(_Node, 7))) in
        ((_rank(true), _rank(_empty)), ((_rank(_Leaf), _rank(early)), ((_tag(r), _size(r)), _field(r, input()))))";
    let expected = "None(78, None, Node(7))\n((1, 2), ((4, 5), ((6, 3), Node(7))))\n";
    assert_eq!(run(program, b"2 2").succeeds(), expected);
}

#[test]
fn the_released_checks_refuse_a_record_and_a_cell() {
    run("_record(_Node, 1)[0]", b"").fails(1, "expected a tuple but got Node(1)");
    run("_cons(1, _empty)(2)", b"").fails(1, "expected a closure but got [1]");
    run("!_cons(1, _empty)", b"").fails(1, "expected a boolean but got [1]");
}

#[test]
fn what_is_no_list_or_no_character_is_still_printed() {
    let program =
        "(_cons(1, _cons(2, 3)), (quote(_cons(true, _cons(-1, _cons(97, 5)))), quote(0)))";
    let expected = "([1, 2, ...3], (Node(\"\u{fffd}\u{fffd}a\"), Node(\"\")))\n";
    assert_eq!(run(program, b"").succeeds(), expected);
}

#[test]
fn the_rest_of_the_input_is_read_as_lossy_utf8() {
    let input =
        b"12\t\"\\\x1b\xc3\xa9\xf0\x9f\x98\x80|\xf0\x9f\x98|\xed\xa0\x80|\xc3\xc3\xa9\r\n\xe2\x82";
    let program = "let n = input(), _ = _readAll() in (n, quote(drain(_empty)))";
    let expected =
        "(12, Node(\"\\t\\\"\\\\\\u{1b}é😀|?|???|?é\\r\\n?\"))\n".replace('?', "\u{fffd}");
    assert_eq!(run(program, input).succeeds(), expected);
}

#[test]
fn a_literal_is_built_once_and_has_its_whole_text() {
    let program = "
        def text(symbol): _text(symbol) in
        def go(n, list): if n == 0: list else: go(n - 1, _cons(print(text(_None2)) == text(_None2), list)) in
        let _ = _spell(go(2, _cons(text(_Oops), _empty))) in _record(_String, drain(_empty))";
    assert_eq!(run(program, b"").succeeds(), "None#2\nNone#2\n[true, true, \"oops: \"]\n");
}

#[test]
fn a_failure_has_its_place_its_text_and_its_value() {
    run("1 + _failWith(_Oops, _cons(_Leaf, _empty))", b"")
        .fails(1, "p.gtr:5:5-43: Error: oops: [Leaf]");
}

#[test]
fn records_and_cells_survive_collections_and_print_at_any_depth() {
    let program = "
        def grow(n, v): if n == 0: v else: grow(n - 1, _record(_Node, n, _cons(v, _empty), _Leaf)) in
        def count(n): if _pop() < 0: n else: count(n + 1) in
        let _ = _spell(grow(9, _Leaf)), small = count(0), _ = _spell(grow(input(), _Leaf)) in
        (small, count(0))";
    // A level is `Node(n, [`, and then `], Leaf)`.
    let length = |depth: usize| 4 + (1..=depth).map(|n| 16 + n.to_string().len()).sum::<usize>();
    assert_eq!(run(program, b"2000").succeeds(), format!("({}, {})\n", length(9), length(2000)));
}

#[test]
fn a_call_that_an_intrinsic_cannot_take_is_refused() {
    let refusal = dumped("_record(input(), 1)", &[]).garterc(&["p.ron", "--dump-after", "emit"]);
    refusal.fails(1, "p.gtr:5:1-20: `%record` cannot take these operands");
}

#[test]
fn an_interpreter_objects_to_a_field_that_is_not_there() {
    let folder = dumped("_field(_record(_Node, 1), 1)", &["-O0"]);
    let ran = folder.garterc(&["run", "p.ron", "--after", "select"]);
    ran.fails(1, "`%field` has no check, and meets (Node(1), 1)");
    let ran = dumped("_constructors(true)", &["-O0"]).garterc(&["run", "p.ron", "--after", "anf"]);
    ran.fails(1, "`%constructors` has no check, and meets (true)");
}
