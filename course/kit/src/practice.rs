//! What `cargo test` does in a skeleton: it runs one step's visible tests.

use std::{env, fs, path::Path, process::Command, time::Duration};

use crate::{CASES, Finding, Guide, Runner, Step, Test, installed};

const PATIENCE: Duration = Duration::from_secs(10);

/// Runs the `pass` command on a step's tests, and panics with the smallest that fails.
///
/// `holes` has each open hole's name and file, in the order in which to fill them.
#[track_caller]
pub fn practise(pass: &str, scratch: &str, step: &str, holes: &[(&str, &str)]) {
    let step = read(step);
    let folder = Path::new(scratch).join(&step.name);
    fs::create_dir_all(&folder).expect("the build folder can be written");
    let guide = fs::read_to_string(Guide::FILE).ok().and_then(|it| serde_json::from_str(&it).ok());
    let end = |child: &mut std::process::Child| drop(child.kill());
    let runner = Runner { folder: &folder, patience: PATIENCE, longest_answer: 0, end };
    let practice = Practice { pass, runner, step, guide: guide.unwrap_or_default(), holes };
    match crate::on_deep_stack(|| practice.run()).expect("the tests could not be run") {
        // `cargo test -- --nocapture` shows this.
        Ok(remarks) => eprint!("{remarks}"),
        Err(failure) => panic!("{failure}"),
    }
}

/// A step's visible tests, the smallest first, for a test that looks inside the pass.
pub fn questions(step: &str) -> Vec<Test> {
    read(step).tests
}

fn read(step: &str) -> Step {
    // Cargo runs tests in the project's folder.
    let mut step = Step::read(Path::new("."), step).expect("the skeleton has the step's tests");
    step.tests.sort_by_key(|test| test.text.len());
    step
}

struct Practice<'p> {
    pass: &'p str,
    runner: Runner<'p>,
    step: Step,
    guide: Guide,
    holes: &'p [(&'p str, &'p str)],
}

impl Practice<'_> {
    /// What the pass wrote to its standard error, or the report of the first failure.
    fn run(&self) -> Result<String, String> {
        let mut remarks = String::new();
        for (passed, test) in self.step.tests.iter().enumerate() {
            let (name, all) = (&test.name, self.step.tests.len());
            if let Some(finding) = self.fails(test) {
                let report = self.report(test, finding);
                return Err(format!(
                    "`{name}` fails, after {passed} of the step's {all} tests.\n{report}"
                ));
            }
            let said = self.runner.remarks().ok().filter(|said| !said.is_empty());
            remarks.extend(said.map(|said| format!("`{name}` passes. {said}")));
        }
        Ok(remarks)
    }

    fn fails(&self, test: &Test) -> Option<Finding> {
        let outcome =
            self.guide.attempt(&self.step, test, &self.runner, &mut Command::new(self.pass));
        outcome.expect("the pass can be started").err()
    }

    fn report(&self, test: &Test, finding: Finding) -> String {
        let mut question = format!("{CASES}/{}/{}.in.ron", self.step.name, test.name);
        let (mut failure, mut text) = ((test.clone(), finding), String::new());
        if test.name.starts_with("random-") && failure.1.empty_hole().is_none() {
            if test.is_heap() || installed::is_there() {
                let (ours, fails) = (&installed::run_through, &|test: &Test| self.fails(test));
                failure = self.guide.shrink(&self.step, (test, &failure.1), ours, fails);
                question = self.save("shrunk.in.ron", &failure.0.question);
                let file = self.save(&format!("shrunk.{}", self.guide.ending()), &failure.0.text);
                text = format!("It has been shrunk, to {file}.\n");
            } else {
                text = "With `garterc` on the PATH, this program would be shrunk.\n".into();
            }
        }
        let (test, finding) = &failure;
        text += &finding.explain(test);
        text += &format!("To run it alone: cargo run -q \"{question}\"\n");
        text + &self.guide.suspect(&self.step, test, finding) + &self.next_hole(finding)
    }

    /// Writes a file in the build folder, and gives its path from the project.
    fn save(&self, name: &str, text: &str) -> String {
        let path = self.runner.folder.join(name);
        fs::write(&path, text).expect("the build folder can be written");
        let project = env::current_dir().unwrap_or_default();
        path.strip_prefix(project).unwrap_or(&path).display().to_string()
    }

    /// The empty hole that the pass stopped at, unless an earlier step has one too.
    fn next_hole(&self, finding: &Finding) -> String {
        let Some(reached) = self.holes.iter().find(|it| Some(it.0) == finding.empty_hole()) else {
            return String::new();
        };
        let is_empty = |(hole, file): &&(&str, &str)| {
            fs::read_to_string(file).is_ok_and(|text| text.contains(&format!("\"hole {hole}:")))
        };
        let step_of = |hole: &(&str, &str)| self.guide.step_of(hole.0);
        match self.holes.iter().find(is_empty).filter(|first| step_of(first) < step_of(reached)) {
            Some(first) => {
                let number = step_of(first).unwrap_or_default() + 1;
                format!(
                    "An earlier step has an empty hole too: start with `cargo test step_{number}`."
                )
            }
            None => format!("The next hole to fill is `{}`, in {}.", reached.0, reached.1),
        }
    }
}
