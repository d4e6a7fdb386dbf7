//! From passed tests to points.
//!
//! The tests of a step share its points equally. Two rules keep a pass that does nothing from
//! earning. An answer that takes no thought counts only as far as the others beside it are right:
//! that is a refusal, or for a pass that changes nothing, the question again. And a pass that answers
//! every program by refusing it or handing it back gets at most a tenth.

use garter_ir::{AnyProgram, dump};
use garter_kit::{Demand, Finding, Test, refusal};

use crate::assignment::Assignment;
use crate::settings::{Settings, Visibility};
use crate::sitting::Outcome;
use crate::suite::{Group, Part};

/// The most that an idle pass may get.
const IDLE_SHARE: f64 = 0.1;

/// How one test went.
#[derive(Clone, Default)]
pub struct Attempt {
    pub right_answer: Option<String>,
    /// The test and why it fails, if that has been explained.
    pub failure: Option<String>,
    pub has_answered: bool,
    /// Whether the answer was a refusal, or the question again.
    pub is_idle: bool,
    /// If our code stood in some holes, the share of its points that the test can earn.
    pub lent: Option<f64>,
}

/// The marks for one part of the tests.
pub struct Mark {
    /// The step's index in the assignment.
    pub index: usize,
    pub group: Group,
    pub visibility: Visibility,
    /// In hundredths of a point, so that sums are exact.
    pub score: u64,
    pub most: u64,
    pub passed: usize,
    pub tests: usize,
    /// The smallest test that fails, and why.
    pub failure: Option<String>,
}

impl Attempt {
    /// A part whose tests have not been run.
    pub fn none(part: &Part) -> Vec<Attempt> {
        vec![Attempt::default(); part.step.tests.len()]
    }

    pub fn of(assignment: &Assignment, test: &Test, outcome: &Outcome) -> Attempt {
        let (has_answered, is_idle) = match outcome.as_ref().map_err(Finding::answer) {
            Ok(_) => (true, is_easy(assignment, test)),
            Err(None) => (false, false),
            Err(Some(answer)) => {
                let [question, answer] = [&test.question, answer].map(program);
                (true, answer.is_some_and(|it| refusal(&it).is_some() || Some(it) == question))
            }
        };
        let right_answer = outcome.as_ref().ok().cloned();
        Attempt { right_answer, has_answered, is_idle, ..Attempt::default() }
    }

    pub fn passed(&self) -> bool {
        self.right_answer.is_some()
    }
}

/// The marks, and a note if they were capped. With `scales`, the steps that have tests share the
/// points of those that have none.
pub fn award(
    assignment: &Assignment,
    settings: &Settings,
    parts: &[Part],
    attempts: &[Vec<Attempt>],
    scales: bool,
) -> (Vec<Mark>, Option<String>) {
    let points = |index: usize| f64::from(assignment.steps[index].points);
    let tests_in = |index: usize| -> usize {
        parts.iter().filter(|part| part.index == index).map(|part| part.step.tests.len()).sum()
    };
    let steps = 0..assignment.steps.len();
    let tested: f64 = steps.clone().filter(|&index| tests_in(index) > 0).map(points).sum();
    let scale = if scales && tested > 0.0 { steps.map(points).sum::<f64>() / tested } else { 1.0 };

    let all = || parts.iter().zip(attempts).flat_map(|(part, it)| part.step.tests.iter().zip(it));
    let (mut marks, mut exact, mut given) = (vec![], 0.0, 0);
    for (part, attempts) in parts.iter().zip(attempts) {
        let tests = part.step.tests.len();
        // Rounding the running total keeps the sum right.
        exact += 100.0 * scale * points(part.index) * tests as f64 / tests_in(part.index) as f64;
        let most = exact.round() as u64 - given;
        given += most;

        let each = || part.step.tests.iter().zip(attempts);
        let trust =
            hard_share(assignment, each()).or_else(|| hard_share(assignment, all())).unwrap_or(1.0);
        let passed = each().filter(|(_, attempt)| attempt.passed());
        let worth = |(test, it): (&Test, &Attempt)| {
            it.lent.unwrap_or(1.0) * if is_easy(assignment, test) { trust } else { 1.0 }
        };
        let earned: f64 = passed.map(worth).sum();
        let failure = attempts.iter().find_map(|attempt| attempt.failure.clone());
        marks.push(Mark {
            index: part.index,
            group: part.group,
            visibility: part.group.visibility(settings),
            score: (most as f64 * (earned / tests as f64)) as u64,
            most,
            passed: attempts.iter().filter(|attempt| attempt.passed()).count(),
            tests,
            failure,
        });
    }

    let mut programs = all().filter(|(test, _)| !test.is_call()).peekable();
    let is_idle = programs.peek().is_some() && programs.all(|(_, attempt)| attempt.is_idle);
    let score: u64 = marks.iter().map(|mark| mark.score).sum();
    let cut = IDLE_SHARE * given as f64 / score as f64;
    if !is_idle || cut >= 1.0 {
        return (marks, None);
    }
    marks.iter_mut().for_each(|mark| mark.score = (mark.score as f64 * cut) as u64);
    (
        marks,
        Some("The pass refuses every program, or hands it back, so it gets at most 10%.".into()),
    )
}

/// Whether a pass that does not look at the program could answer it.
fn is_easy(assignment: &Assignment, test: &Test) -> bool {
    test.is_at_fault != (assignment.demand == Some(Demand::Coverage))
}

/// Of the other programs, the share that are answered rightly, if there are any.
fn hard_share<'t>(
    assignment: &Assignment,
    tests: impl Iterator<Item = (&'t Test, &'t Attempt)>,
) -> Option<f64> {
    let hard =
        Vec::from_iter(tests.filter(|(test, _)| !test.is_call() && !is_easy(assignment, test)));
    let right = hard.iter().filter(|(_, attempt)| attempt.passed()).count();
    (!hard.is_empty()).then(|| right as f64 / hard.len() as f64)
}

fn program<'a>(text: &str) -> Option<AnyProgram<'a>> {
    dump::read_any(text).ok().map(|(_, program)| program)
}
