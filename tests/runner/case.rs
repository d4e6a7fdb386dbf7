//! A program and what it must do, as `tests/cases/README.md` describes. It is tried through the
//! command line here, and pass by pass in `stages.rs`.

use std::{fs, path::Path};

use crate::support::{self, Folder, GARTERC, ROOT, Ran, relative};

/// The endings of sources, and how a comment starts in each.
const COMMENTS: [(&str, &str); 5] =
    [("gtr", "//"), ("nano", "--"), ("nml", ";"), ("tus", ";"), ("lam", "--")];
/// A nursery of so few bytes keeps the collector running all the time.
const TINY_NURSERY: &str = "256";
/// A heavy case allocates gigabytes, and collects many thousands of times even with this.
const SMALL_NURSERY: &str = "8192";

#[derive(Clone, Default)]
pub struct Case {
    /// Its path in the checkout.
    pub name: String,
    pub text: String,
    pub stdin: String,
    pub flags: Vec<String>,
    heavy: bool,
    benchmark: bool,
    type_: Option<String>,
    out: String,
    errors: Vec<String>,
}

impl Case {
    /// Reads a case. A Garter file must say what it does; a file in another language may.
    pub fn from_header(path: &Path) -> Option<Case> {
        let (ending, comment) =
            COMMENTS.iter().find(|row| path.extension() == Some(row.0.as_ref()))?;
        let mut case = Case::bare(path);
        for (key, value) in directives(&case.text.clone(), comment) {
            match key {
                "stdin" => case.stdin += &format!("{value}\n"),
                "flags" => case.flags.extend(value.split_whitespace().map(String::from)),
                "type" => case.type_ = Some(format!("{value}\n")),
                "out" => case.out += &format!("{value}\n"),
                "error" => case.errors.push(value.into()),
                "heavy" => case.heavy = true,
                _ => {}
            }
        }
        (case.expects_something() || *ending == "gtr").then_some(case)
    }

    /// A benchmark, on its small input.
    pub fn from_benchmark(path: &Path) -> Option<Case> {
        let beside = |name| fs::read_to_string(path.with_file_name(name)).unwrap();
        (path.extension()? == "gtr").then(|| Case {
            stdin: beside("small.input"),
            out: beside("small.expected"),
            benchmark: true,
            ..Case::bare(path)
        })
    }

    fn bare(path: &Path) -> Case {
        let text = garter_parse::decode(&fs::read(path).unwrap()).unwrap();
        Case { name: relative(path, ROOT), text, ..Case::default() }
    }

    /// Whether the interpreters are quick enough for it.
    pub fn is_light(&self) -> bool {
        !self.heavy && !self.benchmark
    }

    fn expects_something(&self) -> bool {
        self.type_.is_some() || !self.out.is_empty() || !self.errors.is_empty()
    }

    /// Checks the type, and runs the program at every level, with the usual heap and a tiny one.
    pub fn test_commands(&self) {
        assert!(self.expects_something(), "its header must have `type:`, `out:` or `error:`");
        if let Some(type_) = &self.type_ {
            assert_eq!(&self.garterc(&["check"]).succeeds(), type_);
        }
        if self.heavy && !support::native() {
            return;
        }
        let first = self.run_at("-O0");
        self.judge(&first, "-O0");
        for level in ["-O1", "-O2"] {
            assert_eq!(self.run_at(level), first, "{level} differs from -O0");
        }
    }

    fn run_at(&self, level: &str) -> Ran {
        if !support::native() {
            return self.garterc(&["run", level]);
        }
        let folder = Folder::new();
        let executable = folder.path("program");
        let compiled = self.garterc(&[level, "-o", executable.to_str().unwrap()]);
        if compiled.status != Some(0) {
            return compiled;
        }
        assert_eq!(compiled.succeeds(), "");
        let run = |command: &mut _| support::run(command, &self.stdin);
        let ran = run(&mut folder.command(&executable));
        let nursery = if self.heavy { SMALL_NURSERY } else { TINY_NURSERY };
        let cramped = run(folder.command(&executable).env("GARTER_NURSERY", nursery));
        assert_eq!(cramped, ran, "a tiny heap makes a difference at {level}");
        ran
    }

    pub fn garterc(&self, arguments: &[&str]) -> Ran {
        let mut command = std::process::Command::new(GARTERC);
        command.current_dir(ROOT).args(arguments).arg(&self.name).args(&self.flags);
        support::run(&mut command, &self.stdin)
    }

    /// Asserts that a run did what the header says.
    pub fn judge(&self, ran: &Ran, what: &str) {
        let status = if self.errors.is_empty() { 0 } else { 1 };
        assert_eq!(ran.status, Some(status), "{what}: {}", ran.stderr);
        assert!(self.out.is_empty() || ran.stdout == self.out, "{what} wrote:\n{}", ran.stdout);
        assert!(status == 1 || ran.stderr.is_empty(), "{what}: {}", ran.stderr);
        let quotes_source = |line: &str| {
            line.split_once(" |").is_some_and(|(number, _)| number.trim().parse::<u32>().is_ok())
        };
        for error in &self.errors {
            let said = ran.stderr.lines().any(|line| line.contains(error) && !quotes_source(line));
            assert!(said, "{what} did not say `{error}`, but:\n{}", ran.stderr);
        }
    }
}

/// The comments of the form `key: value` or `key`.
pub fn directives<'t>(text: &'t str, comment: &'t str) -> impl Iterator<Item = (&'t str, &'t str)> {
    let comments = text.lines().filter_map(move |line| line.strip_prefix(comment));
    comments.map(|line| line.trim_start_matches([';', ' '])).map(|line| {
        let (key, value) = line.split_once(':').unwrap_or((line, ""));
        (key, value.strip_prefix(' ').unwrap_or(value))
    })
}
