//! What a submission can reach, and how much memory it has.

use std::io::{Write, stderr};
use std::net::TcpListener;

use crate::support::{COURSE, Scratch, assert_has, run};

/// What a command writes to its standard error when it is graded, if there can be a wall.
fn said(scratch: &Scratch, command: &str, more: &[&str]) -> Option<String> {
    let command = format!("exec >&2; {command}; exit 1");
    let ran =
        scratch.tool(&[&["grade", "elide", "class/own", "--command", &command], more].concat());
    if more.is_empty() && ran.stderr.contains("There is no wall") {
        // Unlike `eprintln!`, this gets past the test harness.
        stderr().write_all(format!("skipped a test: {}", ran.stderr).as_bytes()).unwrap();
        return None;
    }
    Some(ran.stdout.split_once("Its standard error:").unwrap().1.split("To run it").next()?.into())
}

#[test]
fn a_submission_reaches_only_its_own_folder() {
    let scratch = Scratch::new();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    scratch.write("class/other/pass", "theirs");
    scratch.write("home/diary", "diary");
    let home = scratch.path("home").display().to_string();
    let script = format!(
        "echo own; cat ../other/pass; cat {home}/diary; head -n 1 {COURSE}/README.md
         bash -c 'echo >/dev/tcp/127.0.0.1/{port}' && echo connected"
    );
    scratch.write("class/own/pass", &script);
    let seen = |said: String| {
        ["own", "theirs", "diary", "# Teaching", "connected"].map(|it| said.contains(it))
    };
    let command = "sh pass 2>/dev/null";
    assert_eq!(said(&scratch, command, &["--no-wall"]).map(seen), Some([true; 5]));
    if let Some(said) = said(&scratch, command, &[]) {
        assert_eq!(seen(said), [true, false, false, false, false]);
    }
}

#[test]
fn the_instructors_command_may_name_a_script_outside() {
    let scratch = Scratch::new();
    scratch.write("class/own/pass", "");
    scratch.write("tools/run.sh", "cat \"$(dirname \"$0\")/beside\"");
    scratch.write("tools/beside", "it is found");
    let command = format!("sh {}", scratch.path("tools/run.sh").display());
    said(&scratch, &command, &[]).inspect(|said| assert_has(said, "it is found"));
}

#[test]
fn the_compiler_is_behind_the_wall_too() {
    let scratch = Scratch::new();
    scratch.write(
        "it/src/lib.rs",
        &format!("compile_error!(include_str!(\"{COURSE}/course.toml\"));"),
    );
    let ran = scratch.tool(&["grade", "elide", "it"]);
    assert_eq!(
        ran.stdout.contains("seed = "),
        ran.stderr.contains("There is no wall"),
        "{}",
        ran.stdout
    );
}

#[test]
fn without_bubblewrap_it_says_so_first() {
    let scratch = Scratch::new();
    let mut tool = scratch.command(&["grade", "elide", ".", "--command", "exit 1"]);
    let ran = run(tool.env("PATH", scratch.path("nowhere")));
    assert!(
        ran.stderr.starts_with("There is no wall, since bubblewrap is not installed"),
        "{}",
        ran.stderr
    );
}

#[test]
fn a_pass_has_all_the_memory_that_is_stated() {
    let scratch = Scratch::with_settings("megabytes = 200");
    let greedy = "
        static HELD: std::sync::OnceLock<Vec<u8>> = std::sync::OnceLock::new();
        HELD.get_or_init(|| Vec::with_capacity(190 << 20));
        let check = operand.check.filter(|&it| operand.known != Some(it));
        Operand { check, expr: elide_expr(arena, &operand.expr), ..*operand }";
    scratch.plant("elide", "it", &[("elide_operand", greedy)]);
    assert_has(&scratch.output(&["grade", "elide", "it"]), "100 / 100");
}
