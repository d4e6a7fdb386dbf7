//! What a skeleton has in it, and what it must not.

use std::fs;
use std::path::Path;

use crate::support::{COURSE, Scratch, assert_has, files_below};

fn all_text(folder: &Path) -> String {
    files_below(folder).iter().map(|file| fs::read_to_string(file).unwrap()).collect()
}

/// The code after each `// hole` in the passes, with the hole's file.
fn solutions() -> Vec<(String, String)> {
    let mut solutions = vec![];
    for file in files_below(&Path::new(COURSE).join("../passes")) {
        let text = fs::read_to_string(&file).unwrap_or_default();
        for (at, _) in text.match_indices("// hole ") {
            let indent = &text[text[..at].rfind('\n').unwrap() + 1..at];
            let lines = text[at..].lines().skip(1).take_while(|line| line.starts_with(indent));
            solutions.push((file.display().to_string(), Vec::from_iter(lines).join("\n")));
        }
    }
    solutions
}

#[test]
fn no_skeleton_has_a_solution_or_a_hidden_test() {
    let (scratch, solutions) = (Scratch::new(), solutions());
    assert!(solutions.len() > 60);
    for line in scratch.output(&["list"]).lines() {
        let name = line.split(' ').next().unwrap();
        scratch.output(&["skeleton", name, "-o", name]);
        let text = all_text(&scratch.path(name));
        for (file, solution) in solutions.iter().filter(|(_, solution)| solution.len() > 60) {
            assert!(!text.contains(solution), "{name} has this, of {file}:\n{solution}");
        }
        let hidden = all_text(&Path::new(COURSE).join("assignments").join(name).join("hidden"));
        let longest =
            hidden.lines().filter(|line| !line.starts_with("//")).max_by_key(|it| it.len());
        assert!(!text.contains(longest.unwrap()), "{name} has a hidden test");
        assert!(!text.contains("// only for ") && !text.contains(COURSE));
        assert!(!scratch.read(&format!("{name}/README.md")).contains("{{"));
        assert_has(&scratch.read(&format!("{name}/.github/workflows/test.yml")), " test");
        let image = format!("FROM rust:{}-", env!("CARGO_PKG_RUST_VERSION"));
        assert_has(&scratch.read(&format!("{name}/.devcontainer/Dockerfile")), &image);
        let container = scratch.read(&format!("{name}/.devcontainer/devcontainer.json"));
        let container: serde_json::Value = serde_json::from_str(&container).unwrap();
        assert_eq!(container["build"]["dockerfile"], "Dockerfile");
    }
    assert_eq!(files_below(&scratch.path("regalloc/src/regalloc")).len(), 1);
    assert!(!scratch.path("anf/src/close.rs").exists());
}

#[test]
fn a_folder_that_is_not_empty_is_left_alone() {
    let scratch = Scratch::new();
    scratch.write("mine/work.rs", "precious");
    let ran = scratch.tool(&["skeleton", "anf", "-o", "mine"]);
    assert_eq!(ran.status, Some(2));
    assert_has(&ran.stderr, "mine is not empty");
    assert_eq!(all_text(&scratch.path("mine")), "precious");
}

#[test]
fn the_lock_file_has_the_checkouts_versions() {
    let scratch = Scratch::new();
    scratch.output(&["skeleton", "elide", "-o", "elide"]);
    let ours = fs::read_to_string(Path::new(COURSE).join("../Cargo.lock")).unwrap();
    let theirs = scratch.read("elide/Cargo.lock");
    let mut checksums = theirs.lines().filter(|line| line.starts_with("checksum")).peekable();
    assert!(checksums.peek().is_some() && checksums.all(|line| ours.contains(line)));
    assert!(!theirs.contains("\"garterc\""));
}

#[test]
fn a_fault_in_the_instructors_file_is_named() {
    for (settings, words) in [
        ("sead = 1", "unknown field `sead`"),
        ("seconds = 0", "`seconds` must be from 1"),
        ("private = 'nowhere'", "nowhere is not there"),
        ("[assignments.infr]", "there is no assignment `infr`"),
        ("[assignments.anf]\nopen = ['tale']", "there is no hole `tale`: there are tail,"),
        ("[assignments.anf]\npoints = { lets = 3 }", "there is no step `lets`"),
    ] {
        let scratch = Scratch::with_settings(settings);
        let ran = scratch.tool(&["skeleton", "anf", "-o", "anf"]);
        assert_eq!(ran.status, Some(2));
        assert_has(&ran.stderr, words);
        assert!(!scratch.path("anf").exists());
    }
}

#[test]
fn the_default_file_says_the_defaults() {
    let scratch = Scratch::new();
    scratch.write("empty.toml", "");
    let default = format!("{COURSE}/course.toml");
    for (file, zip) in [("empty.toml", "a.zip"), (&default, "b.zip")] {
        scratch.output(&["bundle", "elide", "-o", zip, "--course", file]);
    }
    assert!(fs::read(scratch.path("a.zip")).unwrap() == fs::read(scratch.path("b.zip")).unwrap());
}

#[test]
fn the_instructors_file_may_be_saved_by_windows() {
    let (scratch, text) =
        (Scratch::new(), "# é\r\n[assignments.anf]\r\npoints = { random = 77 }\r\n");
    for saved in [
        Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes)),
        Vec::from_iter(text.chars().map(|letter| letter as u8)),
    ] {
        std::fs::write(scratch.path("course.toml"), saved).unwrap();
        assert_has(&scratch.output(&["list", "anf"]), "77 points");
    }
}

#[test]
fn a_long_word_is_not_echoed() {
    let said = Scratch::with_settings(&"x".repeat(50_000)).tool(&["list", "anf"]).stderr;
    assert!(said.len() < 2000 && said.contains("course.toml"), "{}", said.len());
}
