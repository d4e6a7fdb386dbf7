//! What `cargo test` does in a skeleton: it runs one step's visible tests.

use std::{fs, path::Path, process::Command, time::Duration};

use crate::{CASES, Runner, Step};

const PATIENCE: Duration = Duration::from_secs(10);

/// Runs the `pass` command on a step's tests, and panics with the smallest that fails.
///
/// `holes` has each open hole's name and file, in the order in which to fill them.
#[track_caller]
pub fn practise(pass: &str, scratch: &str, step: &str, holes: &[(&str, &str)]) {
    // Cargo runs tests in the project's folder.
    let mut step = Step::read(Path::new("."), step).expect("the skeleton has the step's tests");
    step.tests.sort_by_key(|test| test.text.len());
    let folder = Path::new(scratch).join(&step.name);
    fs::create_dir_all(&folder).expect("the build folder can be written");
    let Some(failure) = crate::on_deep_stack(|| first_failure(pass, &folder, &step)) else {
        panic!("the tests could not be run");
    };
    let Some(failure) = failure else { return };
    let is_empty = |(hole, file): &&(&str, &str)| {
        fs::read_to_string(file).is_ok_and(|text| text.contains(&format!("todo!(\"hole {hole}:")))
    };
    let next = holes.iter().find(is_empty);
    let next = next.map(|(hole, file)| format!("\nThe next hole to fill is `{hole}`, in {file}."));
    panic!("{failure}{}", next.unwrap_or_default());
}

fn first_failure(pass: &str, folder: &Path, step: &Step) -> Option<String> {
    step.tests.iter().enumerate().find_map(|(passed, test)| {
        let (patience, longest_answer) = (PATIENCE, test.longest_answer());
        let runner = Runner { folder, patience, longest_answer, end: |child| drop(child.kill()) };
        let mut command = Command::new(pass);
        let answer = runner.ask(command.env("RUST_BACKTRACE", "0"), &test.question);
        let why = match answer.expect("the pass can be started") {
            Ok(answer) => step.judge(test, &answer).err()?,
            Err(trouble) => trouble.message,
        };
        Some(format!(
            "`{}` fails, after {passed} of the step's {} tests.\n{}\
             To run it alone: cargo run -q < {CASES}/{}/{}.in.ron",
            test.name,
            step.tests.len(),
            test.explain(&why),
            step.name,
            test.name
        ))
    })
}
