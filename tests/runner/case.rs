//! A program and what it must do, as `tests/cases/README.md` describes. It is tried through the
//! command line here, and pass by pass in `stages.rs`.

use std::{fs, path::Path};

use crate::support::{self, Folder, GARTERC, ROOT, Ran, relative};

/// The endings of sources, and how a comment starts in each.
const COMMENTS: [(&str, &str); 5] =
    [("gtr", "//"), ("nano", "--"), ("nml", ";"), ("tus", ";"), ("lam", "--")];
/// The directives of a case.
const KEYS: [&str; 7] = ["stdin", "flags", "type", "out", "error", "heavy", "from"];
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
    pub heavy: bool,
    /// What is wrong with its header.
    pub fault: Option<String>,
    benchmark: bool,
    type_: Option<String>,
    out: String,
    errors: Vec<String>,
}

impl Case {
    /// Reads a case, if the file is a source.
    pub fn from_header(path: &Path) -> Option<Case> {
        let (_, comment) = COMMENTS.iter().find(|row| path.extension() == Some(row.0.as_ref()))?;
        let mut case = Case::bare(path);
        case.fault = case.read_header(comment).err();
        Some(case)
    }

    fn read_header(&mut self, comment: &str) -> Result<(), String> {
        for (key, value) in directives(&self.text.clone(), comment, &KEYS)? {
            match key {
                "stdin" => self.stdin += &format!("{value}\n"),
                "flags" => self.flags.extend(value.split_whitespace().map(String::from)),
                "type" if self.type_.is_some() => return Err("it has two types".into()),
                "type" => self.type_ = Some(format!("{value}\n")),
                "out" => self.out += &format!("{value}\n"),
                "error" if value.trim().is_empty() => return Err("`error:` needs words".into()),
                "error" => self.errors.push(value.into()),
                "heavy" => self.heavy = true,
                _ => {}
            }
        }
        match self.out.is_empty() && self.errors.is_empty() {
            true => Err("its header must have `out:` or `error:`".into()),
            false => Ok(()),
        }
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

    /// Checks the type, and runs the program at every level, with the usual heap and a tiny one.
    pub fn test_commands(&self) {
        if let Some(type_) = &self.type_ {
            assert_eq!(&self.garterc(&["check"]).succeeds(), type_);
        }
        let first = self.run_at("-O0");
        self.judge(&first, "-O0");
        for level in ["-O1", "-O2"] {
            assert_eq!(self.run_at(level), first, "{level} differs from -O0");
        }
    }

    fn run_at(&self, level: &str) -> Ran {
        if !support::native() {
            let mut ran = self.garterc(&["run", level]);
            // An executable has no unit tests.
            let lines = ran.stdout.split_inclusive('\n');
            ran.stdout = lines.filter(|line| !line.ends_with(" tests passed.\n")).collect();
            return ran;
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
        assert!(ran.stdout == self.out, "{what} wrote:\n{}", ran.stdout);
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

/// The comments of the form `key: value` or `key`, unless one looks like a slip for such a comment.
pub fn directives<'t>(
    text: &'t str,
    comment: &str,
    keys: &[&str],
) -> Result<Vec<(&'t str, &'t str)>, String> {
    let mut found = vec![];
    for line in text.lines().filter_map(|line| line.trim_start().strip_prefix(comment)) {
        let line = line.trim_start_matches([';', ' ']);
        let (key, value) = line.split_once(':').unwrap_or((line, ""));
        let is_one_word = !key.is_empty() && key.trim_end().chars().all(char::is_alphabetic);
        if keys.contains(&key) {
            found.push((key, value.strip_prefix(' ').unwrap_or(value)));
        } else if is_one_word || keys.iter().any(|key| line.starts_with(&format!("{key} "))) {
            return Err(format!("`{line}` is none of these directives: {}", keys.join(", ")));
        }
    }
    Ok(found)
}

/// The runner's own test: each of these headers would leave something unchecked.
pub fn slips_are_refused() {
    let read = |text: &str| Case { text: text.into(), ..Case::default() }.read_header("//");
    assert_eq!(read("// Some prose: it is no directive.\n// out: 1"), Ok(()));
    assert!(read("// type: Int").is_err());
    for slip in
        ["ot: 2", "Type: Int", "type : Int", "type Int", "hevy", "error:", "type: a\n// type: b"]
    {
        assert!(read(&format!("// out: 1\n// {slip}")).is_err(), "{slip}");
    }
}
