//! The tests of an assignment, step by step.

use garter_ir::dump::Format;
use garter_kit::Test;

use crate::assignment::{Assignment, Step};
use crate::settings::{Settings, Visibility};
use crate::{Result, private, random, written};

/// A skeleton's tests come from this seed, so that they tell nothing of the instructor's.
const PRACTICE_SEED: u64 = 0x0070_7261_6374_6963;
const PRACTICE_PROGRAMS: usize = 20;

/// Where a test comes from. They run in this order, so no hidden test has run before a visible one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Visible,
    Random,
    Hidden,
}

impl Group {
    pub fn name(self) -> &'static str {
        match self {
            Group::Visible => "visible",
            Group::Random => "random",
            Group::Hidden => "hidden",
        }
    }

    pub fn visibility(self, settings: &Settings) -> Visibility {
        match self {
            Group::Visible => settings.visibility.visible,
            Group::Random => settings.visibility.random,
            Group::Hidden => settings.visibility.hidden,
        }
    }
}

/// The tests of one step that are in one group.
pub struct Part {
    /// The step's index in the assignment.
    pub index: usize,
    pub group: Group,
    pub step: garter_kit::Step,
}

/// The tests that a skeleton has.
pub fn practice(assignment: &Assignment, settings: &Settings) -> Result<Vec<garter_kit::Step>> {
    let tests = |step: &Step| {
        let folder = assignment.folder.join("visible");
        let mut tests =
            written::tests(assignment, &folder, &step.name, PRACTICE_SEED, Format::Ron)?;
        if step.random {
            let count = settings.random.min(PRACTICE_PROGRAMS);
            tests.extend(random::tests(assignment, PRACTICE_SEED, count, Format::Ron)?);
        }
        Ok(judged(assignment, step, tests))
    };
    assignment.steps.iter().map(tests).collect()
}

/// The tests that are graded.
pub fn graded(assignment: &Assignment, settings: &Settings, format: Format) -> Result<Vec<Part>> {
    let private = private::folder(assignment, settings)?;
    let mut parts = vec![];
    for (index, step) in assignment.steps.iter().enumerate() {
        let written =
            |folder| written::tests(assignment, folder, &step.name, settings.seed, format);
        let (visible, hidden) =
            (assignment.folder.join("visible"), assignment.folder.join("hidden"));
        let mut hidden = written(&hidden)?;
        hidden.extend(private.as_deref().map_or(Ok(vec![]), written)?);
        let count = if step.random { settings.random } else { 0 };
        let random = random::tests(assignment, settings.seed, count, format)?;
        let groups = [Group::Visible, Group::Random, Group::Hidden];
        for (group, tests) in groups.into_iter().zip([written(&visible)?, random, hidden]) {
            parts.push(Part { index, group, step: judged(assignment, step, tests) });
        }
    }
    parts.retain(|part| !part.step.tests.is_empty());
    Ok(parts)
}

/// A step as the judge knows it, with the smallest test first.
fn judged(assignment: &Assignment, step: &Step, mut tests: Vec<Test>) -> garter_kit::Step {
    tests.sort_by_key(|test| test.text.len());
    let criteria = assignment.criteria.clone();
    garter_kit::Step { name: step.name.clone(), criteria, bar: step.bar, tests }
}
