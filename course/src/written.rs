//! The tests that people wrote. A step's are in `STEP.gtr`, `STEP.calls` or `STEP.heap`, or in
//! files below `STEP/`.
//!
//! In a `.gtr` file, `// test: NAME` starts another program, and `// stdin: 1 2` gives it an input.
//! A first line `// flags: -O0` is for all the programs of its file.
//! A `.calls` file has a call a line: `FUNCTION ARGUMENT; ARGUMENT ==> EXPECTED`.
//! A `.heap` file has drawings of heaps, each after a `// test: NAME`.

use std::path::Path;

use fastrand::Rng;
use garter_ir::{Arenas, Notation, dump::Format};
use garter_kit::{Argument, Call, Test};

use crate::assignment::Assignment;
use crate::question::Question;
use crate::{Result, files};

/// So many random inputs are tried on a program, so that no seed is unlucky.
const MOST_INPUTS: usize = 100;

/// The step that a file of tests is for, given its relative path.
pub fn step_of(path: &str) -> &str {
    path.split(['/', '.']).next().unwrap_or_default()
}

/// A step's tests in a folder. Each program is also run on inputs that come from the seed.
pub fn tests(
    assignment: &Assignment,
    folder: &Path,
    step: &str,
    seed: u64,
    format: Format,
) -> Result<Vec<Test>> {
    let mut tests = vec![];
    let paths = if folder.is_dir() { files::below(folder)? } else { vec![] };
    for path in paths.iter().filter(|path| step_of(path) == step).map(|path| folder.join(path)) {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let fault = |name: &str, why: String| format!("{}, test `{name}`: {why}", path.display());
        match path.extension().and_then(|ending| ending.to_str()) {
            Some(ending @ ("gtr" | "heap")) if ending != assignment.guide().ending() => {
                return Err(format!("{} is no test of `{}`", path.display(), assignment.name));
            }
            Some("heap") => {
                for Written { name, source, .. } in programs(&stem, &read(&path)?) {
                    tests.push(Test::of_heap(&name, &source).map_err(|why| fault(&name, why))?);
                }
            }
            Some("gtr") => {
                for Written { name, source, inputs } in programs(&stem, &read(&path)?) {
                    let mut random = Rng::with_seed(seed ^ files::fingerprint([source.as_str()]));
                    let more = (0..MOST_INPUTS).map(|_| random_input(&mut random));
                    let arena = Arenas::default();
                    let test = Question::new(&arena, assignment, "test.gtr", &source)
                        .and_then(|it| it.test(assignment, &name, inputs, more, format));
                    tests.push(test.map_err(|why| fault(&name, why))?);
                }
            }
            Some("calls") => {
                let text = read(&path)?;
                let is_call = |(_, line): &(_, &str)| !line.is_empty() && !line.starts_with("//");
                for (number, line) in (1..).zip(text.lines()).filter(is_call) {
                    let name = format!("{stem}-{number}");
                    tests.push(call(&name, line).map_err(|why| fault(&name, why))?);
                }
            }
            _ => {}
        }
    }
    Ok(tests)
}

struct Written {
    name: String,
    source: String,
    inputs: Vec<String>,
}

/// The programs of one file. Their inputs are taken out of the source, which the pass is sent.
fn programs(stem: &str, text: &str) -> Vec<Written> {
    let flags = text.split_inclusive('\n').next().filter(|line| line.starts_with("// flags:"));
    let flags = flags.unwrap_or_default();
    let start =
        |name: &str| Written { name: name.trim().into(), source: flags.into(), inputs: vec![] };
    let (mut all, mut current) = (vec![], start(stem));
    for line in text[flags.len()..].lines() {
        if let Some(name) = line.strip_prefix("// test:") {
            all.push(std::mem::replace(&mut current, start(name)));
        } else if let Some(input) = line.strip_prefix("// stdin:") {
            current.inputs.push(input.trim().into());
        } else {
            current.source += &format!("{line}\n");
        }
    }
    all.push(current);
    all.retain(|program| !program.source[flags.len()..].trim().is_empty());
    all.iter_mut().for_each(|program| program.source = format!("{}\n", program.source.trim_end()));
    all
}

/// A test is read as `garterc` reads a source, however it was saved.
fn read(path: &Path) -> Result<String> {
    let text = garter_parse::decode(files::read(path)?.as_bytes());
    text.map_err(|why| format!("{}: {why}", path.display()))
}

fn random_input(random: &mut Rng) -> String {
    Vec::from_iter((0..8).map(|_| random.i64(-9..30).to_string())).join(" ")
}

fn call(name: &str, line: &str) -> Result<Test> {
    let (text, expected) = line.split_once("==>").ok_or("a call needs `==>` and its result")?;
    let (function, arguments) = text.split_once(' ').unwrap_or((text, ""));
    let arena = Arenas::default();
    let arguments = arguments.split(';').map(|argument| {
        let label_end = [":=", ":"].iter().find_map(|sign| Some(argument.find(sign)? + sign.len()));
        let (label, type_) = argument.split_at(label_end.unwrap_or(0));
        match garter_parse::read_type(&arena, Notation::Garter, type_) {
            Ok(type_) => Argument { label: label.trim().into(), type_: Some(type_) },
            Err(_) => Argument { label: argument.trim().into(), type_: None },
        }
    });
    let call = Call { function: function.into(), arguments: arguments.collect() };
    let (question, expected) = (call.question(), expected.trim().into());
    Ok(Test {
        name: name.into(),
        text: text.trim().into(),
        question,
        expected,
        is_at_fault: false,
        inputs: vec![],
    })
}
