//! Runs a pass on the tests, and turns what it does into marks.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use garter_ir::machine::Behaviour;
use garter_ir::{Arenas, Program, dump};
use garter_kit::{Runner, Test};
use garterc::Compilation;

use crate::assignment::{Assignment, Count, Leaderboard};
use crate::exam::{self, Group, Part};
use crate::marks::{self, Attempt};
use crate::report::Report;
use crate::sandbox::{self, Sandbox};
use crate::settings::{Settings, Visibility};
use crate::skeleton::Code;
use crate::workshop::Workshop;
use crate::{Result, files, submission};

/// After so many tests of one part have run out of time, its others are not tried.
const MOST_TIMEOUTS: usize = 2;
/// No test starts after this, so that the report is written within Gradescope's ten minutes.
const ALL_THE_TIME: Duration = Duration::from_secs(6 * 60);
/// A busy machine may take this many seconds for each of the processor's.
const SLOWNESS: u32 = 5;

pub struct Grader<'a> {
    pub assignment: &'a Assignment,
    settings: &'a Settings,
    sandbox: Sandbox,
    parts: Vec<Part>,
    means: Means<'a>,
}

/// How a submission becomes a command.
enum Means<'a> {
    Shell(&'a str),
    Build(Workshop, Code),
}

impl<'a> Grader<'a> {
    pub fn new(
        assignment: &'a Assignment,
        settings: &'a Settings,
        command: Option<&'a str>,
        format: dump::Format,
        workshop: Option<&Path>,
        user: Option<u32>,
    ) -> Result<Self> {
        let mut parts = exam::graded(assignment, settings, format)?;
        let means = match command {
            Some(line) => {
                parts.iter_mut().for_each(|part| part.step.tests.retain(|test| !test.is_call()));
                Means::Shell(line)
            }
            None => {
                let target = env::var_os("CARGO_TARGET_DIR").map(PathBuf::from);
                let usual = target.unwrap_or(settings.checkout.join("target")).join("course");
                let code = Code::new(assignment, settings, &assignment.open)?;
                Means::Build(Workshop::open(workshop.unwrap_or(&usual), &code.frame, user)?, code)
            }
        };
        let sandbox = Sandbox { seconds: settings.seconds, megabytes: settings.megabytes, user };
        let mut grader = Grader { assignment, settings, sandbox, parts, means };
        grader.drop_free_tests()?;
        grader.parts.retain(|part| !part.step.tests.is_empty());
        match grader.parts[..] {
            [] => Err("no test is left to grade: the open holes need none of them".into()),
            _ => Ok(grader),
        }
    }

    /// Grades the submission in a folder. Nothing that is wrong with it is an error.
    pub fn grade(&self, folder: &Path) -> Result<Report<'a>> {
        let mut notes = vec![];
        let attempts = match &self.means {
            Means::Shell(line) => self.attempt(folder, &|| self.sandbox.shell(line))?,
            Means::Build(workshop, code) => {
                let project = submission::project(folder);
                notes.extend(submission::mismatch(&project, &code.stamp(self.assignment)));
                let built = match submission::pass(&project, &code.cut.files) {
                    Ok(theirs) => {
                        let mut pass = code.cut.files.clone();
                        // `x.rs` may have become `x/mod.rs`, and Rust takes only one of the two.
                        pass.retain(|path, _| {
                            !theirs.contains_key(&path.replace(".rs", "/mod.rs"))
                        });
                        pass.extend(theirs);
                        workshop.build(&self.assignment.name, &pass)?
                    }
                    Err(why) => Err(why),
                };
                match built {
                    Ok(it) => {
                        self.attempt(it.folder.path(), &|| self.sandbox.program(&it.program))?
                    }
                    Err(why) => {
                        notes.push(why);
                        self.parts.iter().map(Attempt::none).collect()
                    }
                }
            }
        };
        let scales = matches!(self.means, Means::Shell(_));
        let (marks, note) =
            marks::award(self.assignment, self.settings, &self.parts, &attempts, scales);
        notes.extend(note);
        let board = self.assignment.leaderboard.as_ref();
        let leaderboard =
            board.and_then(|board| Some((board.name.clone(), self.figure(board, &attempts)?)));
        Ok(Report { assignment: self.assignment, notes, marks, leaderboard })
    }

    /// With some holes closed, the skeleton may pass tests as it is. Those earn nothing.
    fn drop_free_tests(&mut self) -> Result<()> {
        let (Means::Build(workshop, code), true) = (&self.means, self.assignment.has_closed_holes)
        else {
            return Ok(());
        };
        let built = workshop.build(&self.assignment.name, &code.cut.files)??;
        let attempts =
            self.attempt(built.folder.path(), &|| self.sandbox.program(&built.program))?;
        for (part, attempts) in self.parts.iter_mut().zip(attempts) {
            let mut attempts = attempts.iter();
            part.step.tests.retain(|_| attempts.next().is_some_and(|it| !it.passed()));
        }
        Ok(())
    }

    /// Puts every test to a command that runs in `folder`.
    fn attempt(&self, folder: &Path, command: &dyn Fn() -> Command) -> Result<Vec<Vec<Attempt>>> {
        let streams = tempfile::tempdir().map_err(files::cannot("write", &env::temp_dir()))?;
        let patience = Duration::from_secs((SLOWNESS * self.sandbox.seconds).into());
        let start = Instant::now();
        let mut all = Vec::from_iter(self.parts.iter().map(Attempt::none));
        // What students see runs first, so that it cannot repeat a test that they do not.
        let mut order = Vec::from_iter(self.parts.iter().zip(&mut all));
        order.sort_by_key(|(part, _)| part.group.visibility(self.settings) != Visibility::Visible);
        for (part, attempts) in order {
            let mut timeouts = 0;
            for (test, attempt) in part.step.tests.iter().zip(attempts) {
                if timeouts == MOST_TIMEOUTS || start.elapsed() > ALL_THE_TIME {
                    attempt.failure =
                        Some("It was not tried: earlier tests used up the time.\n".into());
                    continue;
                }
                let (longest_answer, end) = (test.longest_answer(), sandbox::end);
                let runner = Runner { folder: streams.path(), patience, longest_answer, end };
                let mut command = command();
                command.current_dir(folder).env("RUST_BACKTRACE", "0");
                let answer = runner.ask(&mut command, &test.question);
                *attempt = match answer.map_err(files::cannot("run a pass in", folder))? {
                    Ok(answer) => Attempt::of(&part.step, test, answer),
                    Err(trouble) => {
                        timeouts += usize::from(trouble.timed_out);
                        Attempt::failed(trouble.message)
                    }
                };
            }
        }
        Ok(all)
    }

    /// The leaderboard's figure, on the visible programs. Only a pass that passes them all has one.
    fn figure(&self, board: &Leaderboard, attempts: &[Vec<Attempt>]) -> Option<u64> {
        let visible =
            self.parts.iter().zip(attempts).filter(|(part, _)| part.group == Group::Visible);
        let tests = visible.flat_map(|(part, attempts)| part.step.tests.iter().zip(attempts));
        let programs = tests.filter(|(test, _)| !test.is_call());
        programs
            .map(|(test, attempt)| self.count(board, test, attempt.right_answer.as_ref()?))
            .sum()
    }

    fn count(&self, board: &Leaderboard, test: &Test, answer: &str) -> Option<u64> {
        let arena = Arenas::default();
        let (mut header, _) = dump::read(&test.question).ok()?;
        let mut program: Program = dump::read(answer).ok()?.1;
        if let Some(last) = &board.through {
            header.pass = self.assignment.name.clone();
            let mut compilation = Compilation::resume(&arena, header.clone(), program);
            compilation.check_every_pass(false);
            compilation.run_through(last).ok()?;
            program = compilation.program().clone();
        }
        let run =
            |input: &String| Behaviour::of(&program, &header, input.as_bytes(), garter_kit::LIMITS);
        let counts = test.inputs.iter().map(|input| run(input).outcome.counts);
        let counted = counts.map(|counts| match board.count {
            Count::Steps => counts.steps,
            Count::Checks => counts.checks,
            Count::Bytes => counts.bytes,
        });
        Some(counted.sum())
    }
}
