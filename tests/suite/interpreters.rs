//! `run --after`, `--stats` and `--verify`, and the limits of the interpreters.

use garter_ir::machine::{Behaviour, Ending, Limit, Limits};
use garter_ir::{Arenas, Header, Language};
use garterc::{Compilation, on_large_stack};

use crate::support::{Folder, GARTERC, Ran, garterc, run};

/// One pass for each language.
const PASSES: [&str; 10] =
    ["parse", "label", "infer", "elide", "anf", "close", "select", "regalloc", "frame", "emit"];

/// What a program does in every interpreter, with a stack and a heap of 64 KB.
fn in_little_room(text: &str, input: &str) -> Vec<Behaviour> {
    let limits = Limits { stack: 1 << 16, heap: 1 << 16, ..Limits::default() };
    on_large_stack(|| {
        let arena = Arenas::default();
        let mut header = Header::new(Language::Garter, "p.gtr", text);
        header.options.level = 0;
        let mut compilation = Compilation::new(&arena, header);
        Vec::from(PASSES.map(|pass| {
            compilation.run_through(pass).unwrap();
            Behaviour::of(compilation.program(), compilation.header(), input.as_bytes(), limits)
        }))
    })
}

#[track_caller]
fn ends_everywhere(text: &str, input: &str, output: &str, ending: Ending) {
    for (pass, seen) in PASSES.iter().zip(in_little_room(text, input)) {
        let seen = (&*String::from_utf8_lossy(&seen.output), &seen.outcome.ending);
        assert_eq!(seen, (output, &ending), "after {pass}");
    }
}

#[test]
fn tail_calls_and_garbage_take_no_room() {
    let text = "def spin(n, kept): if n == 0: kept else:
                  def even(k): k == 0 || odd(k - 1) and odd(k): k != n && even(k - 1) in
                  (lambda(a, b): spin(a, b))(n - 1, (even(2), kept[1]))
                in spin(5000, (false, (1, 2)))";
    ends_everywhere(text, "", "(false, (1, 2))\n", Ending::Finished);
}

#[test]
fn the_limits_end_a_program_after_its_output() {
    let deep = "def f(n): 1 + f(n) in f(print(1))";
    ends_everywhere(deep, "", "1\n", Ending::Limit(Limit::Stack));
    let large = "def f(n) as (Int) => Int: f((n, n)) in f(print(1))";
    ends_everywhere(large, "", "1\n", Ending::Limit(Limit::Heap));
}

#[test]
fn input_is_read_as_an_executable_reads_it() {
    let text = "let r = input, s = input in (print(input()), s())";
    let error = |place, why| Ending::Error(format!("p.gtr:{place}: Error: input: {why}"));
    ends_everywhere(text, "\u{feff}+7\r\n-0", "7\n(7, 0)\n", Ending::Finished);
    ends_everywhere(text, " \n", "", error("1:36-43", "end of input"));
    let smallest = "-4611686018427387904";
    ends_everywhere(text, smallest, &format!("{smallest}\n"), error("1:9-14", "end of input"));
    for wrong in ["4611686018427387904", "-4611686018427387905", "1x", "-", "+-1", " \u{feff}1"] {
        ends_everywhere(text, wrong, "", error("1:36-43", "not an Int"));
    }
}

#[test]
fn a_deep_recursion_and_a_deep_value_need_no_native_stack() {
    let text = "def f(n) as (Int) => Int: if n == 0: 0 else: (f(n - 1), 1) in f(30000)";
    let arena = Arenas::default();
    let mut compilation = Compilation::new(&arena, Header::new(Language::Garter, "p.gtr", text));
    for pass in ["label", "regalloc", "emit"] {
        compilation.run_through(pass).unwrap();
        let seen =
            Behaviour::of(compilation.program(), compilation.header(), &b""[..], Limits::default());
        let expected = format!("{}0{}\n", "(".repeat(30000), ", 1)".repeat(30000));
        assert!(seen.output == expected.as_bytes(), "after {pass}: {:?}", seen.outcome);
    }
}

#[test]
fn every_machine_counts_the_same_allocations_and_checks() {
    let text = "def second(p) as ((Int, Int)) => Int: p[1] in
                def f(n): if n == 0: 0 else: f(second((n, n - 1))) in f(input())";
    let counts = Vec::from_iter(in_little_room(text, "10").iter().map(|it| it.outcome.counts));
    // Until `close`, each of the two functions has a closure made.
    let allocations = Vec::from_iter(counts.iter().map(|it| it.allocations));
    assert_eq!(allocations, [12, 12, 12, 12, 12, 10, 10, 10, 10, 10]);
    assert!(counts[5..].iter().all(|it| it.bytes == 160), "{counts:?}");
    let checks = Vec::from_iter(counts.iter().map(|it| it.checks));
    assert_eq!(checks, [62, 62, 10, 10, 10, 10, 10, 10, 10, 10]);
}

#[test]
fn each_form_takes_the_steps_that_it_did_in_the_release() {
    let text = "def even(n): n == 0 || odd(n - 1) and odd(n): n != 0 && even(n - 1) in
                let k = input(), add = lambda(x): x + k in
                (add(let y = if even(k): 1 else: 2 in y), add(if odd(k): 3 else: 4))";
    let steps = Vec::from_iter(in_little_room(text, "4").iter().map(|it| it.outcome.counts.steps));
    assert_eq!(steps[..6], [165, 165, 165, 121, 149, 148]);
}

#[test]
fn an_intrinsic_passes_the_check_of_a_callee() {
    let folder = Folder::with("p.gtr", "let f = 1 in f(2)");
    for pass in ["guard", "anf", "close"] {
        let dump = folder.garterc(&["p.gtr", "-O0", "--untyped", "--dump-after", pass]).succeeds();
        assert!(dump.contains("Function(1)"), "{dump}");
        folder.write("p.ron", dump.replace(r#"Var("f")"#, r#"Datum(Symbol("% isInt"))"#));
        assert_eq!(folder.garterc(&["run", "p.ron", "--after", pass]).succeeds(), "true\n");
    }
}

#[test]
fn stats_go_to_standard_error() {
    let ran = garterc(&["run", "-e", "(1 + 2, 3)", "--after", "guard", "--stats"]);
    let row = Vec::from_iter(ran.stderr.lines().nth(1).unwrap().split_whitespace());
    assert_eq!((ran.status, &*ran.stdout), (Some(0), "(3, 3)\n"));
    assert_eq!(row, ["guard", "8", "1", "16", "2"]);
}

#[test]
fn run_interprets_where_there_is_no_assembler() {
    let folder = Folder::new();
    let mut command = folder.command(GARTERC);
    command.args(["run", "-e", "print(input()) / 0"]).env("PATH", folder.path("nothing"));
    let ran = run(&mut command, "4").fails(1, "<expression>:1:1-19: Error: division by zero");
    assert_eq!(ran.stdout, "4\n");
}

#[test]
fn the_environment_sets_the_limits() {
    let folder = Folder::with("p.gtr", "def f(n): if n == 0: 0 else: 1 + f(n - 1) in f(20000)");
    let with = |stack| {
        let mut command = folder.command(GARTERC);
        run(command.args(["run", "p.gtr", "--after", "anf"]).env("GARTER_STACK", stack), "")
    };
    assert_eq!(with("2M").succeeds(), "20000\n");
    with("64k").fails(1, "Error: stack overflow");
    with("lots").fails(2, "GARTER_STACK must be");
}

/// Runs `--verify` with `elide` replaced by an edit of its input.
fn verify_with_edit(text: &str, edit: &str, input: &str) -> Ran {
    let with = format!("elide=sed '{edit}'");
    Folder::with("p.gtr", text)
        .garterc_reading(&["run", "p.gtr", "--verify", "--with", &with], input)
}

#[test]
fn verify_behaves_as_the_program_does() {
    let folder = Folder::with("p.gtr", "print(input()) / input()");
    assert_eq!(folder.garterc_reading(&["run", "p.gtr", "--verify"], "6 2").succeeds(), "6\n3\n");
    let ran = folder.garterc_reading(&["run", "p.gtr", "--verify"], "6 0");
    assert_eq!(ran.fails(1, "p.gtr:1:1-25: Error: division by zero").stdout, "6\n");
    let endless = "def f(): f() in f() + true";
    garterc(&["run", "-e", endless, "--verify"]).fails(1, "Type error");
}

#[test]
fn verify_takes_a_dump() {
    let folder = Folder::with("p.gtr", "input() + 1");
    folder.garterc(&["p.gtr", "--dump-after", "regalloc", "-o", "p.ron"]).succeeds();
    assert_eq!(folder.garterc_reading(&["run", "p.ron", "--verify"], "1").succeeds(), "2\n");
}

#[test]
#[cfg_attr(not(unix), ignore = "it needs a Unix shell")]
fn verify_names_the_pass_and_shows_both_behaviours() {
    let ran = verify_with_edit("print(input()) + 1", "s/Prim(Add,/Prim(Subtract,/", "5");
    let expected = "garterc: pass `elide` changed what the program does\n  \
                    before it:\n    5\n    6\n    (finished)\n  after it:\n    5\n    4\n    (finished)\n";
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (Some(3), "", expected));

    let counting = "def f(n): if n == 0: 0 else: f(n - 1) in f(3)";
    let ran = verify_with_edit(counting, "s/Prim(Subtract,/Prim(Add,/", "").fails(3, "`elide`");
    assert!(ran.stderr.contains("still running"), "{ran:#?}");
    verify_with_edit(counting, r#"s/Var("n")/Var("m")/"#, "").fails(3, "`elide` made a malformed");
}

#[test]
#[cfg_attr(not(unix), ignore = "it needs a Unix shell")]
fn verify_compares_a_replaced_parser_with_its_own() {
    let with = "parse=garterc -e 2 --dump-after parse";
    Folder::new()
        .garterc(&["run", "-e", "1", "--verify", "--with", with])
        .fails(3, "`parse` changed");
}

#[test]
fn verify_blames_no_pass_for_what_is_left_open() {
    let verify = |text| garterc(&["run", "-e", text, "--verify"]);
    let ran = verify("def make(): lambda(): 1 in let _ = print(1) in make() == make()");
    assert_eq!(ran.status, Some(0));
    assert!(ran.stderr.contains("two evaluations of one function were compared"), "{ran:#?}");

    let ran = verify("def lie() as () => Int: true in print(1) + lie()");
    assert_eq!(ran.clone().fails(1, "a trusted body broke a type").stdout, "1\n");
    assert!(ran.stderr.contains("no pass is at fault"), "{ran:#?}");

    let folder = Folder::new();
    let mut command = folder.command(GARTERC);
    command.args(["run", "-e", "def f(n): 1 + f(print(n)) in f(0)", "--verify"]);
    let ran = run(command.env("GARTER_STACK", "64K"), "").fails(1, "the limit of the stack");
    assert!(ran.stderr.ends_with("Error: stack overflow\n"), "{}", ran.stderr);
}

#[test]
#[cfg_attr(not(unix), ignore = "it needs a Unix shell")]
fn verify_still_compares_what_comes_before_an_open_point() {
    let text = "def make(): lambda(): 1 in let _ = print(7) in make() == make()";
    verify_with_edit(text, "s/Int(7)/Int(8)/", "").fails(3, "`elide` changed");
}
