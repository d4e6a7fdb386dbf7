//! Runs the commands that the README and the docs show, and compares their outputs.
//!
//! In a `console` block, a line that starts with `$ ` goes to the shell, and the lines after it are
//! its output. A line `...` stands for any lines. A block with `file=NAME` after its language is
//! written to that file. `UPDATE_EXPECT=1` rewrites the outputs that do not match.

use std::path::{Path, PathBuf};
use std::{fs, thread};

use crate::support::{Folder, ROOT, can_link, files_below, refreshing, relative};

#[test]
fn the_commands_give_the_outputs_shown() {
    if !can_link() {
        return;
    }
    let pages = pages();
    let faults: Vec<String> = thread::scope(|scope| {
        let tests: Vec<_> = pages.iter().map(|page| scope.spawn(|| test_page(page))).collect();
        tests.into_iter().flat_map(|test| test.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "{}\nUPDATE_EXPECT=1 rewrites the outputs", faults.join("\n"));
}

#[test]
fn the_links_lead_to_files() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let found = link.contains("://") || page.parent().unwrap().join(link).exists();
            assert!(found, "{} links to {link}, which is not there", page.display());
        }
    }
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(ROOT);
    let mut pages = [files_below(&root.join("docs")), files_below(&root.join("examples"))].concat();
    pages.extend(
        ["README.md", "CONTRIBUTING.md", "course/README.md", "editors/README.md"]
            .map(|name| root.join(name)),
    );
    pages.retain(|page| page.extension() == Some("md".as_ref()));
    pages
}

/// Runs a page from top to bottom in a folder of its own, and says what does not match.
fn test_page(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let mut session = Session::new(&text);
    let mut fresh = String::new();
    let mut lines = text.split_inclusive('\n');
    while let Some(line) = lines.next() {
        fresh += line;
        let Some(info) = line.strip_prefix("```") else { continue };
        let body: String = lines.by_ref().take_while(|line| line.trim_end() != "```").collect();
        if let Some((_, name)) = info.split_once("file=") {
            session.folder.write(name.trim(), &body);
        }
        fresh += &if info.trim() == "console" { session.replay(&body) } else { body };
        fresh += "```\n";
    }
    if refreshing() && !session.faults.is_empty() {
        fs::write(page, fresh).unwrap();
        return vec![];
    }
    session.faults.iter().map(|fault| format!("{}: {fault}", relative(page, ROOT))).collect()
}

struct Session {
    folder: Folder,
    /// The last command's, for `$?`.
    status: i32,
    faults: Vec<String>,
}

impl Session {
    /// Starts with copies of the checkout's folders that the page mentions.
    fn new(page: &str) -> Session {
        let folder = Folder::new();
        let mentioned =
            ["examples/", "bench/", "tests/"].into_iter().filter(|name| page.contains(name));
        for file in mentioned.flat_map(|name| files_below(&Path::new(ROOT).join(name))) {
            let copy = folder.path(&relative(&file, ROOT));
            fs::create_dir_all(copy.parent().unwrap())
                .and_then(|()| fs::copy(&file, copy))
                .unwrap();
        }
        Session { folder, status: 0, faults: vec![] }
    }

    /// Runs a block, and gives it as it should be.
    fn replay(&mut self, block: &str) -> String {
        let mut fresh = String::new();
        for exchange in format!("\n{block}").split("\n$ ").skip(1) {
            let lines: Vec<_> = exchange.lines().collect();
            let length = 1 + lines.iter().take_while(|line| line.ends_with('\\')).count();
            let (command, shown) = (lines[..length].join("\n"), &lines[length..]);
            let ran = self.folder.shell(&format!("exec 2>&1; (exit {}); {command}", self.status));
            self.status = ran.status.expect("no signal ends a command of the docs");
            let given: Vec<_> = ran.stdout.trim_end().lines().collect();
            let right = matches(shown, &given);
            if !right {
                self.faults.push(format!("`{command}` gives:\n{}", ran.stdout));
            }
            fresh += &format!("$ {command}\n");
            fresh.extend(if right { shown } else { &given }.iter().map(|line| format!("{line}\n")));
        }
        fresh
    }
}

fn matches(shown: &[&str], given: &[&str]) -> bool {
    let same = |a: &str, b: &str| a.trim_end() == b.trim_end();
    match (shown, given) {
        ([dots, rest @ ..], _) if dots.trim() == "..." => {
            (0..=given.len()).any(|skipped| matches(rest, &given[skipped..]))
        }
        ([line, rest @ ..], [other, others @ ..]) => same(line, other) && matches(rest, others),
        _ => given.is_empty() && shown.iter().all(|line| line.is_empty()),
    }
}

#[test]
fn dots_stand_for_any_lines_and_nothing_else_does() {
    assert!(matches(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "...", "c"], &["a", "b", "c", "d"]));
    assert!(!matches(&["a"], &["a", "b"]) && !matches(&["a", "b"], &["a"]));
}
