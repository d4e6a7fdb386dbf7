//! A submission as something that answers tests: a shell command, or a pass that has been built,
//! and built again where a step needs holes that are empty.

use std::collections::BTreeMap;
use std::process::Command;

use crate::assignment::Assignment;
use crate::files::Files;
use crate::holes::Cut;
use crate::sandbox::{Room, Sandbox};
use crate::workshop::{Built, Workshop};
use crate::{Result, lend};

/// What answers a test.
pub enum Candidate<'a> {
    Shell(&'a str, Room),
    Built(Built),
}

impl Candidate<'_> {
    pub fn command(&self, sandbox: Sandbox) -> Command {
        match self {
            Candidate::Shell(line, room) => sandbox.shell(line, room),
            Candidate::Built(it) => sandbox.program(&it.program, &Room::of(it.folder.path())),
        }
    }
}

/// Builds one student's pass with our code in some of its empty holes.
pub struct Lender<'a> {
    assignment: &'a Assignment,
    build: Box<Build<'a>>,
    empty: Vec<&'a str>,
    /// By the holes that are filled. There is none if our code does not fit the student's.
    built: BTreeMap<Vec<&'a str>, Option<Candidate<'a>>>,
    /// The steps that needed a loan, by whether it fitted.
    steps: [Vec<usize>; 2],
}

type Build<'a> = dyn Fn(&[&str]) -> Result<Option<Built>> + 'a;

impl<'a> Lender<'a> {
    pub fn new(
        assignment: &'a Assignment,
        workshop: &'a Workshop,
        (cut, solution): (&'a Cut, &'a Files),
        pass: Files,
    ) -> Self {
        let open = assignment.open.iter().map(String::as_str);
        let empty = open.filter(|hole| lend::is_empty(&pass, hole)).collect();
        let build = Box::new(move |holes: &[&str]| {
            Ok(workshop.build(&assignment.name, &lend::filled(&pass, holes, cut, solution))?.ok())
        });
        Lender { assignment, build, empty, built: BTreeMap::new(), steps: Default::default() }
    }

    /// The pass for a test of a step that stopped at an empty `hole`, and the share of its points
    /// that the test can then earn.
    ///
    /// A step is never lent its own holes, and is lent nothing until one of those is written. A step
    /// with no holes tests them all, so it earns as far as they are written.
    pub fn lend(&mut self, index: usize, hole: &str) -> Result<Option<(&Candidate<'a>, f64)>> {
        let (open, own) = (&self.assignment.open, &self.assignment.steps[index].holes);
        let is_written =
            |hole: &&String| open.contains(hole) && !self.empty.contains(&hole.as_str());
        let share = match own.is_empty() {
            true => open.iter().filter(is_written).count() as f64 / open.len() as f64,
            false => f64::from(own.iter().any(|hole| is_written(&hole))),
        };
        let mut holes = self.empty.clone();
        holes.retain(|hole| !own.iter().any(|it| it == hole));
        if share == 0.0 || !holes.contains(&hole) {
            return Ok(None);
        }
        if !self.built.contains_key(&holes) {
            self.built.insert(holes.clone(), (self.build)(&holes)?.map(Candidate::Built));
        }
        let built = self.built[&holes].as_ref();
        self.steps[usize::from(built.is_some())].push(index);
        Ok(built.map(|built| (built, share)))
    }

    /// What the report says of the loans.
    pub fn notes(&self) -> Vec<String> {
        let holes = Vec::from_iter(self.empty.iter().map(|hole| format!("`{hole}`"))).join(", ");
        let [unfit, lent] = self.steps.each_ref().map(|indices| {
            let steps = self.assignment.steps.iter().enumerate();
            Vec::from_iter(steps.filter(|(at, _)| indices.contains(at)).map(|(_, step)| step))
        });
        let names = |steps: &[&crate::assignment::Step]| {
            Vec::from_iter(steps.iter().map(|step| step.name.as_str())).join(", ")
        };
        let mut notes = vec![];
        if !lent.is_empty() {
            let steps = names(&lent);
            let mut note = format!(
                "Left empty: {holes}. These steps were graded with our code in the empty holes of \
                 other steps: {steps}."
            );
            let (all, empty) = (self.assignment.open.len(), self.empty.len());
            for step in lent.iter().filter(|step| step.holes.is_empty()) {
                let (name, written) = (&step.name, all - empty);
                note += &format!(
                    "\nSuch a test of {name} earns {written}/{all}, the share of holes written."
                );
            }
            notes.push(note);
        }
        if !unfit.is_empty() {
            notes.push(format!(
                "Left empty: {holes}. Our code does not compile there, since the code around it \
                 has changed. So these steps lose the tests that need it: {}.",
                names(&unfit)
            ));
        }
        notes
    }
}
