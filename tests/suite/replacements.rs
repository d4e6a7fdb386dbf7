//! `--with PASS=COMMAND`.

use crate::support::{Folder, ROOT, Ran, garterc, installed, usual_passes};

/// Runs `1 + 2` with one pass replaced.
fn with(replacement: &str) -> Ran {
    garterc(&["run", "-e", "1 + 2", "--with", replacement])
}

#[test]
fn the_compiler_can_stand_in_for_each_of_its_own_passes() {
    let folder = Folder::with("p.gtr", "def f(n): if n < 1: (n, 0) else: f(n - 1) in f(input())");
    let mut arguments = ["p.gtr", "-S", "-O1"].map(String::from).to_vec();
    let assembly = |arguments: &[String]| {
        folder.garterc(&arguments.iter().map(String::as_str).collect::<Vec<_>>()).succeeds()
    };
    let expected = assembly(&arguments);
    let passes = garterc(&["--list-passes", "-O1"]).succeeds();
    for pass in passes.lines().filter_map(|line| line.split(' ').next()) {
        let command = format!("echo {pass} >>log; garterc - --dump-after {pass} --format json");
        arguments.push(format!("--with={pass}={command}"));
    }
    assert_eq!(assembly(&arguments), expected);
    let log = folder.read("log");
    assert!(usual_passes(1).iter().all(|pass| log.lines().any(|line| line == pass)), "{log}");
}

#[test]
fn the_answer_is_what_goes_on() {
    assert_eq!(with("elide=sed s/Add/Subtract/").succeeds(), "-1\n");
}

#[test]
fn parse_is_sent_the_header_alone_in_the_format_asked_for() {
    let folder = Folder::new();
    let with = "parse=tee sent | garterc - --dump-after parse";
    folder.garterc(&["check", "-e", "1", "--with", with, "--with-format", "json"]).succeeds();
    let sent: serde_json::Value = folder.read("sent").parse().unwrap();
    assert_eq!(sent["program"], "Source");
    assert_eq!(sent["header"]["sources"][0]["text"][0], "1");
}

#[test]
fn the_python_example_folds_constants_but_keeps_an_overflow() {
    if !installed("python3") {
        return;
    }
    let with = format!("--with=peephole=python3 '{ROOT}/examples/passes/fold.py'");
    let text = "print((1 + 2) * 14) + 4611686018427387903 * 2";
    let folded = |flags: &[&str]| {
        // With the other optimizations left out, only the script can have done it.
        let passes = garterc(&["--list-passes", "-O1"]).succeeds();
        let others = (passes.lines().filter(|line| line.contains("Anf -> Anf")))
            .filter_map(|line| line.split(' ').next().filter(|name| *name != "peephole"));
        let mut arguments = [flags, &["-O1", "-e", text, "--with-format=json", &with]].concat();
        arguments.extend(others.flat_map(|name| ["--without", name]));
        garterc(&arguments)
    };
    let listing = folded(&["--dump-after", "peephole", "--format", "text"]).succeeds();
    assert!(listing.contains("print(42)"), "{listing}");
    assert_eq!(folded(&["run"]).fails(1, ":1:23-46: Error: arithmetic overflow").stdout, "42\n");
}

#[test]
fn a_refusal_is_shown_as_the_programs_fault() {
    let refusal = r#"program: Refused([(place: "1:3-4", message: "No sums", hint: "subtract")]))"#;
    let command = format!("infer=sed '/program:/,$d'; echo '{refusal}'");
    let ran = with(&command).fails(1, "<expression>:1:3-4: No sums");
    assert!(ran.stderr.contains("1 + 2") && ran.stderr.contains("hint: subtract"), "{ran:?}");
    with(&format!("{command}; exit 1")).fails(3, "pass `infer` crashed");
}

#[test]
fn remarks_on_standard_output_are_sent_to_standard_error() {
    for command in ["elide=echo starting; cat", "elide=cat; echo done"] {
        let ran = with(command).fails(3, "did not answer with a dump");
        assert!(ran.stderr.contains("print all else to standard error"), "{}", ran.stderr);
    }
}

#[test]
fn a_command_that_goes_wrong_is_blamed_and_heard() {
    for (command, words) in [
        ("exit 7", "crashed (exit status: 7)"),
        ("kill -KILL $$", "crashed (signal: 9"),
        ("./no-such-command", "crashed (exit status: 127)"),
        ("true", "gave no answer"),
        ("echo hello", "did not answer with a dump"),
        (r"printf '\377'", "did not answer in UTF-8"),
        ("garterc - --dump-after anf", "answered in Anf, but must write Guarded"),
        ("sed 's/Int(1)/Var(\"ghost\")/'", "made a malformed program"),
        ("sed '/program:/,$d'; echo 'program: Refused([]))'", "refused the program, but gave no"),
        ("yes", "answered with more than"),
    ] {
        let ran = with(&format!("elide=echo $((6 * 7)) remarks >&2; {command}"));
        let ran = ran.fails(3, &format!("pass `elide` {words}"));
        assert!(ran.stderr.contains("42 remarks"), "{ran:?}");
    }
}

#[test]
fn full_pipes_stall_nothing() {
    let text: String = (0..2000).map(|n| format!("let x{n} = {n} in\n")).collect();
    let folder = Folder::with("p.gtr", text + "x1999");
    let noisy = "elide=head -c 300000 /dev/zero >&2; cat";
    assert_eq!(folder.garterc(&["run", "-O0", "p.gtr", "--with", noisy]).stdout, "1999\n");
    folder.garterc(&["run", "p.gtr", "--with", "elide=exit 1"]).fails(3, "crashed");
}
