//! The run time at its edges: limits, caps, odd input, and output that cannot be written.

use crate::support::{Folder, Ran, can_link, installed, run};

/// Compiles `program` to `./p` and runs a line of shell, where the host can link.
fn with_executable(program: &str, line: &str, judge: impl FnOnce(Ran)) {
    if can_link() {
        let folder = Folder::with("p.gtr", program);
        folder.garterc(&["p.gtr"]).succeeds();
        judge(folder.shell(line));
    }
}

const ENDLESS_RECURSION: &str = "def dive(n): dive(n + 1) % 7 in dive(0)";
const ENDLESS_ALLOCATION: &str = "def grow(k): grow(lambda(): k() + 1) in grow(lambda(): 0)";

#[test]
fn under_a_cap_a_program_ends_in_its_own_error() {
    for (program, error) in
        [(ENDLESS_RECURSION, "stack overflow"), (ENDLESS_ALLOCATION, "out of memory")]
    {
        with_executable(program, "ulimit -v 786432; ./p", |ran| _ = ran.fails(1, error));
    }
}

#[test]
fn a_variable_sets_each_limit() {
    let count = "def count(n): if n == 0: 0 else: count(n - 1) % 7 + 1 in count(input())";
    with_executable(count, "echo 1000000 | GARTER_STACK=64K ./p", |ran| {
        _ = ran.fails(1, "stack overflow")
    });
    with_executable(ENDLESS_ALLOCATION, "GARTER_HEAP=8M ./p", |ran| {
        _ = ran.fails(1, "out of memory")
    });
    with_executable("0", "GARTER_HEAP=lots ./p", |ran| {
        _ = ran.fails(1, "GARTER_HEAP must be a size")
    });
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    with_executable("0", "./p > /dev/full", |ran| {
        _ = ran.fails(1, "cannot write to standard output")
    });
}

#[test]
fn input_takes_a_byte_order_mark_crlf_and_a_plus() {
    with_executable("(input(), input())", r"printf '\357\273\277+7\r\n-8\r\n' | ./p", |ran| {
        assert_eq!(ran.succeeds(), "(7, -8)\n")
    });
}

/// The answer is sent only once the question has been read, so without a flush this would time out.
#[test]
fn output_shows_before_input_waits() {
    let line = "mkfifo answers; timeout 20 ./p < answers | { exec 3> answers; read n; echo $((n + 1)) >&3; cat; }";
    with_executable("print(20) + input()", line, |ran| assert_eq!(ran.succeeds(), "41\n"));
}

#[test]
fn a_comparison_does_not_keep_its_operands_alive_through_a_call() {
    let program = "def chain(n, k): if n == 0: k else: chain(n - 1, lambda(x): k(x) + 1) in
        def id(x): x in
        def f(n): if n == 0: 0 else:
          let empty = chain(10000, id) == id, r = f(n - 1) in if empty: r else: r * r % 5 + 2
        in f(1000)";
    with_executable(program, "GARTER_HEAP=16M ./p", |ran| assert_eq!(ran.succeeds(), "6\n"));
}

#[test]
fn show_rules_explains_each_rewriting() {
    let folder = Folder::with("p.gtr", "let a = input(), b = input() in a + b - b");
    let shown = folder.garterc(&["p.gtr", "--show-rules"]).succeeds();
    assert!(
        shown.starts_with("p.gtr:1:33-42: let t#2 = t - b\n") && shown.contains("undo-add"),
        "{shown}"
    );
    folder.garterc(&["p.gtr", "--show-rules", "-O0"]).fails(2, "needs the pass `peephole`");
}

/// The groups are made up, in a mount namespace of the test's own.
#[test]
fn a_cap_on_an_outer_control_group_is_seen() {
    if !installed("bwrap") {
        return;
    }
    let count = "def count(n): if n == 0: 0 else: count(n - 1) % 7 + 1 in count(input())";
    for (membership, file) in [
        ("0::/jobs/7/step", "jobs/7/memory.max"),
        ("3:cpu:/x\n2:hugetlb,memory:/jobs/7\n0::/", "memory/jobs/memory.limit_in_bytes"),
    ] {
        let line = |cap| {
            format!(
                "mkdir -p proc/self $(dirname groups/{file}); echo '{membership}' > proc/self/cgroup
                 echo {cap} > groups/{file}
                 echo 24000000 | bwrap --dev-bind / / --bind proc /proc --bind groups /sys/fs/cgroup ./p"
            )
        };
        with_executable(count, &line("max"), |ran| assert_eq!(ran.succeeds(), "3\n"));
        with_executable(count, &line("60000000"), |ran| _ = ran.fails(1, "stack overflow"));
    }
}

#[test]
fn a_terminal_gets_each_line_and_needs_one_end_of_file() {
    if !(can_link() && installed("python3")) {
        return;
    }
    // It types its first argument, and prints what comes before the program ends or falls silent.
    let terminal = "
import os, pty, select, sys
child, file = pty.fork()
if child == 0:
    os.execvp(sys.argv[2], sys.argv[2:])
os.write(file, sys.argv[1].encode())
if select.select([file], [], [], 60)[0]:
    print(os.read(file, 999).decode())
os.kill(child, 9)";
    let folder = Folder::with("ask.gtr", "input()");
    folder.write(
        "spin.nml",
        "(val spin (letrec ([f (lambda () (f))]) (begin (printu 65) (printu 10) (f))))",
    );
    folder.garterc(&["ask.gtr"]).succeeds();
    folder.garterc(&["spin.nml"]).succeeds();
    for (typed, command, shown) in [
        ("\x04", "./ask", "ask.gtr:1:1-8"),
        ("\x04", "garterc run ask.gtr --after anf", "ask.gtr:1:1-8"),
        ("", "./spin", "A"),
    ] {
        let mut python = folder.command("python3");
        let said =
            run(python.args(["-c", terminal, typed]).args(command.split(' ')), "").succeeds();
        assert!(said.starts_with(shown), "{command}: {said}");
    }
}
