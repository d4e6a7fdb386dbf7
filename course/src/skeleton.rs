//! The students' project.

use garter_kit::Guide;
use serde::{Deserialize, Serialize};

use crate::assignment::Assignment;
use crate::files::{self, Files};
use crate::holes::{self, Cut};
use crate::settings::Settings;
use crate::{Result, handout, manifest, suite};

/// The file that says what a skeleton was cut from.
pub const STAMP: &str = "skeleton.toml";

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    pub assignment: String,
    pub version: String,
    /// Stands for the code that students are given, which may change within a version.
    pub fingerprint: String,
}

/// A skeleton's code, without its tests and its handout.
pub struct Code {
    /// What is not the student's to change: manifests, the languages, the kit and `main.rs`.
    pub frame: Files,
    /// The pass.
    pub cut: Cut,
}

impl Code {
    /// The code with these holes open.
    pub fn new(assignment: &Assignment, settings: &Settings, open: &[String]) -> Result<Code> {
        let mut frame = manifest::manifests(assignment, &settings.checkout)?;
        for (_, here, there) in manifest::SHIPPED {
            let source = settings.checkout.join(here).join("src");
            frame.extend(files::read_all(&source, &format!("{there}/src/"))?);
        }
        frame.insert("src/main.rs".into(), files::read(&assignment.folder.join("main.rs"))?);

        let library = files::read(&assignment.folder.join("lib.rs"))?;
        let modules = assignment.modules.as_deref().unwrap_or("src".as_ref());
        let source = settings.checkout.join(&assignment.source).join(modules);
        let cut = holes::cut(&library, &source, open)?;
        let is_marked = |hole: &&String| cut.holes.iter().any(|marked| marked.name == **hole);
        if let Some(hole) = assignment.open.iter().find(|hole| !is_marked(hole)) {
            return Err(format!("no `// hole {hole}: hint` is in {}", source.display()));
        }
        Ok(Code { frame, cut })
    }

    /// The stamp of the skeleton that has this code.
    pub fn stamp(&self, assignment: &Assignment) -> Stamp {
        let given = self.frame.iter().filter(|(path, _)| path.ends_with(".rs"));
        let texts = given.chain(&self.cut.files).map(|(_, text)| text.as_str());
        Stamp {
            assignment: assignment.name.clone(),
            version: env!("CARGO_PKG_VERSION").into(),
            fingerprint: format!("{:016x}", files::fingerprint(texts)),
        }
    }
}

/// All the files of a skeleton. In a `solution` the holes are filled.
pub fn project(assignment: &Assignment, settings: &Settings, solution: bool) -> Result<Files> {
    let mut code = Code::new(assignment, settings, &assignment.open)?;
    let stamp = toml::to_string(&code.stamp(assignment)).map_err(|error| error.to_string())?;
    if solution {
        code = Code::new(assignment, settings, &[])?;
    }
    let checkout = |path: &str| files::read(&settings.checkout.join(path));
    let workflow = checkout("course/skeleton/workflow.yml")?;
    let guide = serde_json::to_string_pretty(&assignment.guide()).map_err(|it| it.to_string())?;
    let mut files = Files::from([
        ("README.md".into(), handout::write(assignment, settings, &code.cut)?),
        (assignment.example(), files::read(&assignment.folder.join(assignment.example()))?),
        ("tests/steps.rs".into(), test_file(assignment, &code.cut)?),
        (Guide::FILE.into(), guide + "\n"),
        (STAMP.into(), format!("# What this project was cut from. The grader reads it.\n{stamp}")),
        (".github/workflows/test.yml".into(), workflow.replace("{{rust}}", RUST_VERSION)),
        (".gitattributes".into(), NOT_THE_STUDENTS.into()),
        (".devcontainer/Dockerfile".into(), checkout(".devcontainer/Dockerfile")?),
        (".devcontainer/devcontainer.json".into(), checkout("course/skeleton/devcontainer.json")?),
        (".gitignore".into(), "/target\n/garterc-*.tar.gz\n".into()),
        ("rustfmt.toml".into(), checkout("rustfmt.toml")?),
        ("LICENSE".into(), checkout("LICENSE")?),
    ]);
    files.extend(suite::practice(assignment, settings)?.iter().flat_map(garter_kit::Step::files));
    files.extend(code.frame);
    for (path, text) in &code.cut.files {
        let holes = open_holes(assignment, &code.cut, path);
        // The languages must not give away what is cut from them.
        let original = assignment.source.join(assignment.modules.clone().unwrap_or_default());
        let shipped = files.get_mut(&format!("{}/{path}", original.display()));
        if let Some(shipped) = shipped.filter(|_| !holes.is_empty() && !solution) {
            *shipped = format!("// Not this copy: yours is src/{path}.\n#![allow(unused)]\n{text}");
        }
        let whose = match holes.is_empty() {
            true => "Given: you need not change this file.".into(),
            false => format!("Yours: {}.", holes.join(", ")),
        };
        files.insert(format!("src/{path}"), format!("// {whose}\n\n{text}"));
    }
    Ok(files)
}

/// GitHub folds these in a diff, so that a review shows the student's own files.
const NOT_THE_STUDENTS: &str = "\
ir/** linguist-generated
kit/** linguist-generated
tests/cases/** linguist-generated
";

/// The open holes of a file below `src/`, in the order in which to fill them.
pub fn open_holes(assignment: &Assignment, cut: &Cut, file: &str) -> Vec<String> {
    let here = assignment.open.iter().filter(|hole| file_of(cut, hole) == format!("src/{file}"));
    here.map(|hole| format!("`{hole}`")).collect()
}

pub const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

/// The name of the `#[test]` for the step at `index`.
pub fn test_name(assignment: &Assignment, index: usize) -> String {
    format!("step_{}_{}", index + 1, assignment.steps[index].name.replace('-', "_"))
}

/// The file that has a hole, by its path in the skeleton.
pub fn file_of(cut: &Cut, hole: &str) -> String {
    let marked = cut.holes.iter().find(|marked| marked.name == hole);
    format!("src/{}", marked.map_or("lib.rs", |marked| &marked.file))
}

fn test_file(assignment: &Assignment, cut: &Cut) -> Result<String> {
    let holes = assignment.open.iter().map(|it| format!("    ({it:?}, {:?}),\n", file_of(cut, it)));
    let mut text = format!(
        "//! A test for each step of the handout. The questions are in `tests/cases/`.\n\n\
         const PASS: &str = env!(\"CARGO_BIN_EXE_{}\");\n\
         const SCRATCH: &str = env!(\"CARGO_TARGET_TMPDIR\");\n\
         #[rustfmt::skip]\n\
         const HOLES: &[(&str, &str)] = &[\n{}];\n",
        assignment.name,
        String::from_iter(holes)
    );
    for (index, step) in assignment.steps.iter().enumerate() {
        text += &format!(
            "\n#[test]\nfn {}() {{\n    garter_kit::practise(PASS, SCRATCH, {:?}, HOLES);\n}}\n",
            test_name(assignment, index),
            step.name
        );
    }
    let own = assignment.folder.join("tests.rs");
    Ok(if own.exists() { text + "\n" + &files::read(&own)? } else { text })
}
