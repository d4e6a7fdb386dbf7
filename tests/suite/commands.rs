//! The command line: verbs, flags, and the mistakes that are made with them.

use crate::support::{Folder, GARTERC, can_link, garterc, native, run};

const DOUBLE: &str = "def double(x): x + x in\ndouble(input())\n";

#[test]
fn an_executable_is_named_after_its_source_and_put_in_the_current_folder() {
    if !can_link() {
        return;
    }
    let folder = Folder::with("src/double.gtr", DOUBLE);
    assert_eq!(folder.garterc(&["src/double.gtr"]).succeeds(), "");
    folder.garterc(&["-o", "twice", "src/double.gtr"]).succeeds();
    folder.garterc(&["-e", "7"]).succeeds();
    assert_eq!(folder.files(), ["a.out", "double", "src/double.gtr", "twice"]);
    assert_eq!(folder.shell("echo 2 | ./double | ./twice; ./a.out").succeeds(), "8\n7\n");
}

#[test]
fn run_passes_the_streams_and_the_status_through_and_leaves_no_file() {
    let folder = Folder::with("p.gtr", "print(input()) / 0");
    let ran =
        run(folder.command(GARTERC).args(["run", "p.gtr"]).env("TMPDIR", folder.path("")), "5");
    assert_eq!(ran.fails(1, "p.gtr:1:1-19: Error: division by zero").stdout, "5\n");
    assert_eq!(folder.files(), ["p.gtr"]);
}

#[test]
fn text_and_standard_input_stand_in_for_a_file() {
    assert_eq!(garterc(&["run", "-e", "-3 * 2"]).succeeds(), "-6\n");
    assert_eq!(
        Folder::new().garterc_reading(&["check", "-"], "(1, true)").succeeds(),
        "(Int, Bool)\n"
    );
}

#[test]
fn flags_go_anywhere_in_either_form_and_the_last_wins() {
    let folder = Folder::with("p.gtr", DOUBLE);
    let dump = |arguments: &[&str]| folder.garterc(arguments).succeeds();
    let expected = dump(&["p.gtr", "-O", "1", "--dump-after", "label"]);
    assert!(expected.contains("level: 1"), "{expected}");
    assert_eq!(dump(&["--dump-after=label", "-O1", "p.gtr"]), expected);
    assert_eq!(dump(&["-O0", "--dump-after", "label", "-O1", "--", "p.gtr"]), expected);
    assert_eq!(folder.garterc_reading(&["-O0", "run", "p.gtr"], "4").succeeds(), "8\n");
}

#[test]
fn a_file_may_be_named_like_a_verb() {
    let folder = Folder::with("run", "1 + 1");
    assert_eq!(folder.garterc(&["run", "run"]).succeeds(), "2\n");
    assert!(folder.garterc(&["-S", "--", "run"]).succeeds().contains("garter.main"));
}

#[test]
fn help_shows_examples_and_the_version_is_told() {
    for arguments in [&["--help"][..], &["-h"], &["help", "run"], &["check", "--help"]] {
        assert!(garterc(arguments).succeeds().contains("Examples:\n  garterc "), "{arguments:?}");
    }
    assert!(garterc(&["--help", "run"]).succeeds().starts_with("Usage: garterc run "));
    let version = format!("garterc {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(garterc(&["--version"]).succeeds(), version);
}

fn passes(flags: &[&str]) -> Vec<String> {
    let list = garterc(&[&["--list-passes"], flags].concat()).succeeds();
    list.lines().map(|line| line.split(' ').next().unwrap().into()).collect()
}

#[test]
fn the_promised_passes_come_in_their_order() {
    let promised =
        ["parse", "label", "infer", "guard", "elide", "anf", "peephole", "regalloc", "emit"];
    let mut all = passes(&[]);
    all.retain(|name| promised.contains(&&**name));
    assert_eq!(all, promised);
    assert!(passes(&["-O0"]).len() < passes(&["-O1"]).len());
    assert!(passes(&["-O1"]).len() < passes(&["-O2"]).len());
}

#[test]
fn without_leaves_out_all_runs_of_a_pass_or_one_later_run() {
    let all = passes(&[]);
    let but =
        |gone: &dyn Fn(&str) -> bool| all.iter().filter(|name| !gone(name)).cloned().collect();
    let second = all.iter().find(|name| name.ends_with("-2")).unwrap();
    let expected: [Vec<_>; 2] =
        [but(&|name| name.starts_with("peephole")), but(&|name| name == second)];
    assert_eq!([passes(&["--without", "peephole"]), passes(&["--without", second])], expected);
}

#[test]
fn keep_checks_and_untyped_leave_the_checks_in() {
    let checks = |flags: &[&str]| {
        let dump = ["-e", "input() + input()", "--dump-after", "elide", "--format", "text"];
        garterc(&[&dump, flags].concat()).succeeds().matches("check").count()
    };
    assert_eq!(checks(&[]), 0);
    assert!(checks(&["--keep-checks"]) >= 2 && checks(&["--untyped"]) >= 2);
}

#[test]
fn a_wrong_command_has_status_2_and_offers_the_nearest_right_one() {
    let folder = Folder::with("p.gtr", "1");
    for (line, words) in [
        ("p.gtr --dump-afer anf", "did you mean `--dump-after`?"),
        ("p.gtr -untyped", "did you mean `--untyped`?"),
        ("p.gtr --dump-after infre", "did you mean `infer`?"),
        ("p.gtr --with regaloc=cat", "did you mean `regalloc`?"),
        ("p.gtr --without pephole", "did you mean `peephole`?"),
        ("p.gtr --lang nanoml", "did you mean `nano-ml`?"),
        ("chek p.gtr", "did you mean `check`?"),
        ("compile p.gtr", "`compile` is neither a file nor a verb"),
        ("p.gtr —dump-after anf", "typographic dash: type `--dump-after`"),
        ("p.gtr –O1", "typographic dash: type `-O1`"),
        ("run p.gtr 5", "takes no arguments"),
        ("run p", "did you mean p.gtr?"),
        ("run P.grt", "did you mean p.gtr?"),
        ("check p.gtr --assume=x:Int,y:Int", "an --assume of its own"),
        ("p.gtr run", "the verb comes first"),
        ("p.gtr --bindings", "--bindings goes with `garterc check`"),
        ("p.gtr -O3", "-O takes one of 0, 1, 2"),
        ("p.gtr -o", "-o needs a value"),
        ("p.gtr --untyped=yes", "--untyped takes no value"),
        ("p.gtr -O0 --dump-after peephole", "`peephole` does not run at -O0"),
        ("p.gtr --without peephole --dump-after peephole", "left out by --without"),
        ("p.gtr --without anf", "`anf` cannot be left out"),
        ("p.gtr --dump-after all", "needs a folder"),
        ("p.gtr --dump-after anf --format yaml", "ron, text, json"),
        ("p.gtr --brief", "--brief goes with --dump-after"),
        ("p.gtr --dump-after anf --brief --format json", "--brief writes only RON"),
        ("p.gtr --with anf", "PASS=COMMAND"),
        ("p.gtr -e 1", "give one program"),
        ("run", "no program was given"),
        ("missing.gtr", "cannot read missing.gtr"),
        ("run p.gtr -o p", "-o goes with `garterc FILE`"),
        ("run .", ". is a folder"),
    ] {
        let ran = folder.garterc(&line.split(' ').collect::<Vec<_>>()).fails(2, words);
        assert_eq!(ran.stdout, "");
    }
    folder.garterc(&[]).fails(2, "no program was given");
    assert_eq!(folder.files(), ["p.gtr"]);
}

#[test]
fn a_host_that_cannot_link_says_why_and_interprets() {
    let bare = |words: &[&str]| run(Folder::new().command(GARTERC).args(words).env("PATH", ""), "");
    bare(&["-e", "1"]).fails(2, if native() { "the package `binutils`" } else { "x86-64 Linux" });
    assert_eq!(bare(&["run", "-e", "6 * 7"]).succeeds(), "42\n");
    assert!(bare(&["-S", "-e", "1"]).succeeds().contains("garter.main"));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it needs Linux")]
fn the_compiler_starts_under_a_cap_on_memory() {
    let folder = Folder::with("p.gtr", format!("{}1{}", "-(".repeat(2000), ")".repeat(2000)));
    for megabytes in [768, 2048] {
        let line = format!("ulimit -v {}; garterc run p.gtr", megabytes * 1024);
        assert_eq!(folder.shell(&line).succeeds(), "1\n");
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it needs Linux")]
fn running_out_of_memory_is_a_limit_and_no_signal() {
    let folder = Folder::with("p.gtr", format!("let {}_=0 in 0", "_=0,".repeat(900_000)));
    folder.shell("ulimit -v 150000; garterc p.gtr").fails(1, "memory allocation");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it needs Linux")]
fn what_is_too_deep_for_a_capped_stack_is_refused() {
    let folder = Folder::with("p.gtr", "add1(".repeat(110_000));
    let dump = garterc(&["-e", "1", "--dump-after", "parse"]).succeeds();
    let nots = "(\"1:1-2\", Prim(Not, [".repeat(110_000);
    folder.write("d.ron", dump.replace("main: ", &format!("main: {nots}")));
    for file in ["p.gtr", "d.ron"] {
        folder
            .shell(&format!("ulimit -v 300000; garterc run {file}"))
            .fails(1, "nested too deeply");
    }
}

#[test]
fn gdb_shows_source_lines_and_the_users_functions() {
    if !can_link() || !crate::support::installed("gdb") {
        return;
    }
    let text =
        "def inner(x):\n  print(x) + 1 in\ndef outer(x):\n  inner(x) * 2 in\nouter(20) + 1\n";
    let folder = Folder::with("p.gtr", text);
    folder.garterc(&["p.gtr", "-g", "-O0"]).succeeds();
    let session =
        folder.shell("gdb -nx -batch -ex 'break p.gtr:2' -ex run -ex backtrace ./p").stdout;
    let frames: Vec<_> = session.lines().filter(|line| line.starts_with('#')).collect();
    assert!(session.contains("print(x) + 1 in") && frames.len() >= 3, "{session}");
    assert!(frames[0].contains("inner") && frames[0].ends_with("p.gtr:2"), "{session}");
    assert!(frames[1].contains("outer") && frames[1].ends_with("p.gtr:4"), "{session}");
    assert!(frames[2].ends_with("p.gtr:5") && !session.contains("??"), "{session}");
}
