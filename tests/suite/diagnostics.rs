//! How an error is shown.

use expect_test::expect;
use garter_ir::{Diagnostic, Source};
use garterc::Failure;
use serde_json::{Value, json};

use crate::support::{Folder, Ran, installed};

fn check(text: &str, flags: &[&str]) -> Ran {
    Folder::with("p.gtr", text).garterc(&[&["check", "p.gtr"], flags].concat())
}

fn shown(text: &str, diagnostic: Diagnostic) -> String {
    let sources = vec![Source { name: "p.gtr".into(), text: text.into() }];
    Failure::Refused { sources, diagnostics: vec![diagnostic] }.to_string()
}

#[test]
fn carets_line_up_under_tabs_and_wide_letters() {
    let expected = expect![[r#"
        p.gtr:1:18-20: Unbound variable '未知'
          |
        1 |     let 数 = 1 in    数 +未知
          |                          ^^^^
    "#]];
    expected.assert_eq(&check("\tlet 数 = 1 in\t数 +未知", &[]).stderr);
}

#[test]
fn the_first_mark_is_the_one_to_blame() {
    let at = |place: &str| place.parse().unwrap();
    let diagnostic = Diagnostic::new(at("1:1-5:2"), "Wrong")
        .mark(at("5:1-2"), "here")
        .mark(at("1:5-8"), "because of this")
        .note("a fact")
        .hint("a cure");
    let expected = expect![[r#"
        p.gtr:1:1-5:2: Wrong
          |
        1 | one two
          |     --- because of this
        ...
        5 | 5
          | ^ here
          |
          = note: a fact
          = hint: a cure"#]];
    expected.assert_eq(&shown("one two\n2\n3\n4\n5\n", diagnostic));
}

#[test]
fn a_very_long_line_is_cut() {
    let text = format!("{0}start{0}end{0}", "数 ".repeat(3000));
    let expected = expect![[r#"
        p.gtr:1:6001-12009: Wrong
          |
        1 | ...数 数 数 数 数 数 数 数 数 数 数 数 start数 数 数 数 数 数 数 数 数 数... 数 数 数 数 数 数 数 数 数 数 end数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 数 ...
          |                                        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^"#]];
    expected.assert_eq(&shown(&text, Diagnostic::new("1:6001-12009".parse().unwrap(), "Wrong")));
}

#[test]
fn a_place_outside_its_source_is_still_told() {
    for place in ["9:1-5", "1:70-80", "1:2-9:9", "1:1-2@7", "2:1-1"] {
        let first_line = format!(":{}: Wrong", place.split('@').next().unwrap());
        for text in ["", "é", "é\n"] {
            let shown = shown(text, Diagnostic::new(place.parse().unwrap(), "Wrong"));
            assert!(shown.lines().next().unwrap().ends_with(&first_line), "{shown}");
        }
    }
}

#[test]
fn every_one_of_many_errors_has_its_first_line() {
    let text: Vec<_> = (0..500).map(|n| format!("unbound{n}")).collect();
    let ran = check(&text.join(" +\n"), &[]).fails(1, "p.gtr:1:1-9: Unbound variable 'unbound0'");
    assert_eq!(ran.stderr.lines().filter(|line| line.starts_with("p.gtr:")).count(), 500);
}

#[test]
fn json_has_an_object_for_each_diagnostic() {
    let ran = check("x +\n  y", &["--error-format", "json"]).fails(1, "Unbound variable 'x'");
    let objects: Vec<Value> = ran.stderr.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(objects.len(), 2);
    assert_eq!(objects[1]["file"], "p.gtr");
    assert_eq!(objects[1]["marks"][0]["start"], json!({ "line": 2, "column": 3 }));

    let ran = check("1", &["--error-format=json", "--nonsense"]).fails(2, "--nonsense");
    assert!(ran.stderr.parse::<Value>().unwrap()["message"].is_string());
}

#[test]
fn an_error_names_the_file_as_it_was_given() {
    let folder = Folder::with("p.gtr", "x");
    let path = folder.path("p.gtr").display().to_string();
    assert!(folder.garterc(&["check", &path]).stderr.starts_with(&format!("{path}:1:1-2: ")));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it needs Linux")]
fn colour_is_only_for_a_terminal_that_wants_it() {
    assert!(!check("x", &[]).stderr.contains('\x1b'));
    if installed("script") {
        let shown = |setting: &str, line: &str| {
            let line = format!("TERM=xterm {setting} script -qc 'garterc {line}' /dev/null");
            Folder::new().shell(&line).stdout
        };
        let dump = shown("NO_COLOR=", "-e 1 --dump-after parse");
        assert!(dump.contains("\x1b[2m\"1:1-2\"\x1b[0m, \x1b[1;34mInt\x1b[0m"), "{dump:?}");
        let plain = shown("NO_COLOR=1", "-e 1 --dump-after parse");
        let without_codes = dump.split('\x1b').map(|part| match part.starts_with('[') {
            true => part.split_once('m').unwrap().1,
            false => part,
        });
        assert_eq!(String::from_iter(without_codes), plain);
        assert_eq!(shown("NO_COLOR=", "-e 1 --dump-after parse -o d.ron; cat d.ron"), plain);

        let on_a_terminal = |setting| shown(setting, "check -e x");
        assert!(on_a_terminal("NO_COLOR=").contains('\x1b'));
        let plain = on_a_terminal("NO_COLOR=1");
        assert!(plain.contains("Unbound variable") && !plain.contains('\x1b'), "{plain}");
    }
}
