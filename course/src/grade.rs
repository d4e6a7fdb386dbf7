//! From a submission to its report.

use std::env;
use std::path::{Path, PathBuf};

use garter_ir::dump::Format;
use garter_kit::Guide;

use crate::assignment::Assignment;
use crate::candidate::{Candidate, Lender};
use crate::class::Work;
use crate::files::Files;
use crate::marks::{self, Attempt};
use crate::report::Report;
use crate::sandbox::{Room, Sandbox};
use crate::settings::Settings;
use crate::skeleton::Code;
use crate::suite::{self, Part};
use crate::workshop::Workshop;
use crate::{Result, leaderboard, submission};

pub struct Grader<'a> {
    pub assignment: &'a Assignment,
    pub settings: &'a Settings,
    pub sandbox: Sandbox<'a>,
    pub parts: Vec<Part>,
    pub guide: Guide,
    /// Whether anybody will read why a test fails. To shrink it takes time.
    pub explains: bool,
    means: Means<'a>,
}

/// How a submission becomes a command.
enum Means<'a> {
    Shell(&'a str),
    Build { workshop: Workshop<'a>, code: Code, solution: Files },
}

impl<'a> Grader<'a> {
    pub fn new(
        assignment: &'a Assignment,
        settings: &'a Settings,
        command: Option<&'a str>,
        format: Format,
        workshop: Option<&Path>,
        sandbox: Sandbox<'a>,
    ) -> Result<Self> {
        let mut parts = suite::graded(assignment, settings, format)?;
        let means = match command {
            Some(line) => {
                parts.iter_mut().for_each(|part| part.step.tests.retain(|test| !test.is_call()));
                Means::Shell(line)
            }
            None => {
                let target = env::var_os("CARGO_TARGET_DIR").map(PathBuf::from);
                let usual = target.unwrap_or(settings.checkout.join("target")).join("course");
                let code = Code::new(assignment, settings, &assignment.open)?;
                let solution = Code::new(assignment, settings, &[])?.cut.files;
                let workshop = Workshop::open(workshop.unwrap_or(&usual), &code.frame, sandbox)?;
                Means::Build { workshop, code, solution }
            }
        };
        let guide = assignment.guide();
        let mut grader =
            Grader { assignment, settings, sandbox, parts, guide, explains: false, means };
        grader.drop_free_tests()?;
        grader.parts.retain(|part| !part.step.tests.is_empty());
        match grader.parts[..] {
            [] => Err("no test is left to grade: the open holes need none of them".into()),
            _ => Ok(grader),
        }
    }

    /// Grades one student's work. If that cannot be done, the report says why.
    pub fn grade(&self, work: &Work) -> Report<'a> {
        let mut notes = vec![];
        let tried = work.unpack().and_then(|it| self.attempt(&it.folder, &mut notes));
        notes.extend(tried.as_ref().err().map(|why| format!("Not graded: {why}.")));
        let is_graded = tried.is_ok();
        let attempts = tried.unwrap_or_else(|_| self.untried());
        let scales = matches!(self.means, Means::Shell(_));
        let (marks, note) =
            marks::award(self.assignment, self.settings, &self.parts, &attempts, scales);
        notes.extend(note);
        notes
            .extend((!work.authors.is_empty()).then(|| format!("By {}.", work.authors.join(", "))));
        let leaderboard = leaderboard::entry(self.assignment, &self.parts, &attempts);
        Report { assignment: self.assignment, is_graded, notes, marks, leaderboard }
    }

    fn attempt(&self, folder: &Path, notes: &mut Vec<String>) -> Result<Vec<Vec<Attempt>>> {
        let (workshop, code, solution) = match &self.means {
            Means::Shell(line) => return self.attempt_command(line, folder, notes),
            Means::Build { workshop, code, solution } => (workshop, code, solution),
        };
        let project = submission::project(folder, &self.assignment.name)?;
        notes.extend(submission::mismatch(&project, &code.stamp(self.assignment)));
        let built = match submission::pass(&project, &code.cut.files) {
            Ok(pass) => workshop.build(&self.assignment.name, &pass)?.map(|built| (built, pass)),
            Err(why) => Err(why),
        };
        let Ok((built, pass)) = built.map_err(|why| notes.push(why)) else {
            return Ok(self.untried());
        };
        let mut lender = Lender::new(self.assignment, workshop, (&code.cut, solution), pass);
        let attempts = self.sit(&Candidate::Built(built), Some(&mut lender))?;
        notes.extend(lender.notes());
        Ok(attempts)
    }

    fn attempt_command(
        &self,
        line: &str,
        folder: &Path,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Vec<Attempt>>> {
        let mut room = Room::of(folder);
        room.readable =
            self.sandbox.wall.map(|it| it.named_by(line, &room.folder)).unwrap_or_default();
        let attempts = self.sit(&Candidate::Shell(line, room), None)?;
        if self.sandbox.wall.is_some() && !attempts.iter().flatten().any(|it| it.has_answered) {
            let note = "The command never answered. If it needs files outside its folder, name them \
                        in it, or grade with --no-wall.";
            notes.push(note.into());
        }
        Ok(attempts)
    }

    fn untried(&self) -> Vec<Vec<Attempt>> {
        self.parts.iter().map(Attempt::none).collect()
    }

    /// With some holes closed, the skeleton may pass tests as it is. Those earn nothing.
    fn drop_free_tests(&mut self) -> Result<()> {
        let (Means::Build { workshop, code, .. }, true) =
            (&self.means, self.assignment.has_closed_holes)
        else {
            return Ok(());
        };
        let built = workshop.build(&self.assignment.name, &code.cut.files)??;
        let attempts = self.sit(&Candidate::Built(built), None)?;
        for (part, attempts) in self.parts.iter_mut().zip(attempts) {
            let mut attempts = attempts.iter();
            part.step.tests.retain(|_| attempts.next().is_some_and(|it| !it.passed()));
        }
        Ok(())
    }
}
