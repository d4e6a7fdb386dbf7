//! Golden files: what each pass makes of the programs in `tests/golden/PASS/`, as text and as RON.
//! If it refuses one, they hold the refusal.
//!
//! `UPDATE_EXPECT=1` rewrites them. No other optimization runs, unless a program names it in a
//! comment such as `// after: inline`, so a change to one pass leaves the others' files alone.

use std::{fs, path::Path};

use expect_test::expect_file;
use garter_driver::{Compilation, Failure, Step, schedule};
use garter_ir::{Arenas, Header, Language, Program, Source, Stage, dump};
use libtest_mimic::Trial;

use crate::case::directives;
use crate::support::{ROOT, files_below, relative};
use crate::trial;

pub fn trials() -> Vec<Trial> {
    let steps = schedule(&Header::new(Language::Garter, "", ""));
    let mut trials = vec![];
    let mut programs = files_below(&Path::new(ROOT).join("tests/golden"));
    programs.retain(|path| path.extension() == Some("gtr".as_ref()));
    let folder = |path: &Path| path.parent().unwrap().file_name().unwrap().display().to_string();
    for step in steps.iter().filter(|step| is_first_run(step)) {
        if programs.iter().all(|path| folder(path) != step.name()) {
            let fault = "every pass needs a golden program: add a .gtr file";
            trials.push(trial(format!("tests/golden/{}", step.name()), move || panic!("{fault}")));
        }
    }
    for path in programs {
        let (pass, steps) = (folder(&path), steps.clone());
        trials.push(trial(relative(&path, ROOT), move || test(&pass, &steps, &path)));
    }
    trials
}

fn test(pass: &str, steps: &[Step], path: &Path) {
    let text = fs::read_to_string(path).unwrap();
    let mut plain =
        Header::new(Language::Garter, path.file_name().unwrap().to_str().unwrap(), &text);
    for (_, _, name) in garter_parse::imported_files(&plain.sources[0], 0) {
        let text = fs::read_to_string(path.with_file_name(&name)).unwrap();
        plain.sources.push(Source { name, text });
    }
    let after = directives(&text, "//", &["after"]).unwrap_or_else(|slip| panic!("{slip}"));
    let kept = Vec::from_iter(after.iter().flat_map(|(_, it)| it.split_whitespace()).chain([pass]));
    for name in &kept {
        assert!(steps.iter().any(|step| step.name() == *name), "there is no pass `{name}`");
    }
    let mut header = plain.clone();
    header.options.without = (steps.iter().filter(|step| step.reads() >= Stage::Anf.into()))
        .map(|step| step.name().to_owned())
        .filter(|name| !kept.contains(&&**name))
        .collect();

    let arena = Arenas::default();
    let mut compilation = Compilation::new(&arena, header);
    while compilation.remaining()[0].name() != pass {
        compilation.step().unwrap_or_else(|failure| panic!("{failure}"));
    }
    let before = compilation.program().clone();
    let (program, text) = match compilation.step() {
        Ok(_) => {
            (compilation.program().clone(), compilation.program().listing_for(plain.language).text)
        }
        Err(ref failure @ Failure::Refused { ref diagnostics, .. }) => {
            (Program::Refused(diagnostics.clone()).into(), format!("{failure}\n"))
        }
        Err(failure) => panic!("{failure}"),
    };
    assert!(program != before, "`{pass}` changes nothing in this program");

    let header = Header { pass: pass.into(), ..plain };
    let ron = dump::write_any(&header, &program, dump::Format::Ron);
    expect_file![path.with_extension("txt")].assert_eq(&text);
    expect_file![path.with_extension("ron")].assert_eq(&ron);
}

fn is_first_run(step: &Step) -> bool {
    step.name().rsplit_once('-').is_none_or(|(_, run)| run.parse::<u32>().is_err())
}
