//! The Gradescope zip, and the wall that it grades behind. `course/try-bundle` runs the whole of it.

use std::fs::{self, File, Permissions};
use std::io::{Write, read_to_string, stderr};
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use crate::support::{Scratch, assert_has, run};

#[test]
fn the_zip_has_the_scripts_the_choices_and_the_private_tests() {
    let scratch = Scratch::with_settings("seed = 99\nprivate = 'mine'");
    scratch.write("mine/anf/let/secret.gtr", "let secret = input() in secret");
    scratch.write("mine/anf/let/README.md", "A remark is no test.");
    scratch.write("mine/infer/expressions/other.gtr", "1");
    scratch.output(&["bundle", "anf", "-o", "anf.zip"]);
    let mut zip = zip::ZipArchive::new(File::open(scratch.path("anf.zip")).unwrap()).unwrap();
    assert!(!zip.file_names().any(|name| name.contains("other.gtr") || name.contains("target/")));
    for name in ["setup.sh", "run_autograder"] {
        let script = zip.by_name(name).unwrap();
        assert_eq!(script.unix_mode().unwrap() & 0o111, 0o111);
        let text = read_to_string(script).unwrap();
        assert!(text.starts_with("#!") && text.contains("\nassignment=anf\n"));
    }
    assert_has(&read_to_string(zip.by_name("course.toml").unwrap()).unwrap(), "seed = 99");
    assert!(zip.by_name("private/anf/let/secret.gtr").is_ok());

    // `setup.sh` cuts a skeleton, with nothing but what is in the zip.
    zip.extract(scratch.path("source")).unwrap();
    let mut cut =
        scratch.command(&["skeleton", "anf", "-o", "../anf", "--course", "../course.toml"]);
    let ran = run(cut.current_dir(scratch.path("source/garterc")));
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
}

#[test]
fn a_private_test_that_is_no_test_is_refused() {
    for (path, text, words) in [
        ("anf/let/a.gtr", "let x = 1 in x", "it must read `input()`"),
        ("anf/let/a.gtr", "input() + true", "Type error"),
        ("anf/let/a.gtr", "// Saved oddly.\rinput()\u{a0}+ true", "Type error"),
        ("anf/lets/a.gtr", "input()", "in no step's folder"),
        ("afn/let/a.gtr", "input()", "those of `anf` go in anf/STEP/"),
        ("let/a.gtr", "input()", "in no assignment's folder"),
        ("anf/let/a.garter", "input()", "a test ends in .gtr"),
        ("anf/lets/a.txt", "input()", "a test ends in .gtr"),
    ] {
        let scratch = Scratch::with_settings("private = 'mine'");
        scratch.write(&format!("mine/{path}"), text);
        let ran = scratch.tool(&["bundle", "anf", "-o", "anf.zip"]);
        assert_has(&ran.stderr, words);
        assert!(ran.status == Some(2) && !scratch.path("anf.zip").exists());
    }
}

#[test]
fn another_user_cannot_read_what_only_root_can() {
    let scratch = Scratch::new();
    if fs::metadata(scratch.path("")).unwrap().uid() != 0 {
        // Unlike `eprintln!`, this gets past the test harness.
        return writeln!(stderr(), "skipped a test: only root can change user").unwrap();
    }
    scratch.write("source/solution", "the-solution");
    fs::set_permissions(scratch.path(""), Permissions::from_mode(0o755)).unwrap();
    fs::set_permissions(scratch.path("source"), Permissions::from_mode(0o700)).unwrap();
    let grade = ["grade", "elide", ".", "--no-wall", "--command", "cat source/solution"];
    assert_has(&scratch.output(&grade), "the-solution");
    assert_has(
        &scratch.output(&[&grade[..], &["--as-user", "65534"]].concat()),
        "Permission denied",
    );
}
