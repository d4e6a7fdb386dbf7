//! Puts the tests to one candidate, within the time, and words its failures.

use std::env;
use std::path::Path;
use std::time::{Duration, Instant};

use garter_ir::{Arenas, dump};
use garter_kit::{Finding, Runner, Test};

use crate::candidate::{Candidate, Lender};
use crate::grade::Grader;
use crate::marks::Attempt;
use crate::settings::Visibility;
use crate::suite::{Group, Part};
use crate::{Result, files, question, sandbox};

/// After so many tests of one part have run out of time, its others are not tried.
const MOST_TIMEOUTS: usize = 2;
/// No test starts after this, so that the report is written within Gradescope's ten minutes.
const ALL_THE_TIME: Duration = Duration::from_secs(6 * 60);
/// A busy machine may take this many seconds for each of the processor's.
const SLOWNESS: u32 = 5;

impl<'a> Grader<'a> {
    /// How each test of each part goes. The first failure of a part is explained.
    pub fn sit(
        &self,
        own: &Candidate,
        mut lender: Option<&mut Lender>,
    ) -> Result<Vec<Vec<Attempt>>> {
        let streams = tempfile::tempdir().map_err(files::cannot("write", &env::temp_dir()))?;
        let start = Instant::now();
        let mut all = Vec::from_iter(self.parts.iter().map(Attempt::none));
        // What students see runs first, so that it cannot repeat a test that they do not.
        let mut order = Vec::from_iter(self.parts.iter().zip(&mut all));
        order.sort_by_key(|(part, _)| part.group.visibility(self.settings) != Visibility::Visible);
        for (part, attempts) in order {
            let (mut timeouts, mut is_explained) = (0, false);
            let ask = |it: &Candidate, test: &Test| self.ask(it, part, test, streams.path());
            for (test, attempt) in part.step.tests.iter().zip(attempts) {
                if timeouts == MOST_TIMEOUTS || start.elapsed() > ALL_THE_TIME {
                    attempt.failure =
                        Some(test.explain("It was not tried: earlier tests used up the time.\n"));
                    continue;
                }
                let (mut candidate, mut lent, mut outcome) = (own, None, ask(own, test)?);
                if let Some(hole) = outcome.as_ref().err().and_then(Finding::empty_hole)
                    && let Some(lender) = &mut lender
                    && let Some((other, share)) = lender.lend(part.index, hole)?
                {
                    (candidate, lent, outcome) = (other, Some(share), ask(other, test)?);
                }
                *attempt = Attempt { lent, ..Attempt::of(self.assignment, test, &outcome) };
                let Err(finding) = outcome else { continue };
                timeouts += usize::from(finding.timed_out());
                if self.explains && !std::mem::replace(&mut is_explained, true) {
                    let fails = |test: &Test| ask(candidate, test).ok()?.err();
                    let (test, finding) = match part.group {
                        Group::Random => {
                            self.guide.shrink(&part.step, (test, &finding), &ours, &fails)
                        }
                        _ => (test.clone(), finding),
                    };
                    attempt.failure = Some(self.explain(candidate, part, &test, &finding));
                }
            }
        }
        Ok(all)
    }

    fn ask(
        &self,
        candidate: &Candidate,
        part: &Part,
        test: &Test,
        folder: &Path,
    ) -> Result<Outcome> {
        let patience = Duration::from_secs((SLOWNESS * self.sandbox.seconds).into());
        let runner = Runner { folder, patience, longest_answer: 0, end: sandbox::end };
        let outcome =
            self.guide.attempt(&part.step, test, &runner, &mut candidate.command(self.sandbox));
        outcome.map_err(|error| format!("cannot run the pass: {error}"))
    }

    fn explain(
        &self,
        candidate: &Candidate,
        part: &Part,
        test: &Test,
        finding: &Finding,
    ) -> String {
        let (command, suspect) = match candidate {
            Candidate::Shell(line, _) => (*line, String::new()),
            Candidate::Built(_) => ("cargo run -q", self.guide.suspect(&part.step, test, finding)),
        };
        let rerun = match (candidate, part.group) {
            (Candidate::Built(_), Group::Visible) => {
                format!(
                    "To run it: cargo test {}\n",
                    crate::skeleton::test_name(self.assignment, part.index)
                )
            }
            _ if test.is_call() => String::new(),
            (Candidate::Shell(..), _) if self.assignment.is_collector() => {
                format!("To run it, send it this line:\n{}", test.question)
            }
            _ => {
                let file = format!("failure.{}", self.guide.ending());
                let rerun = self.guide.rerun(test, finding, &file, command);
                garter_kit::section(&format!("To run it, save that as {file}"), &rerun)
            }
        };
        finding.explain(test) + &rerun + &suspect
    }
}

/// A right answer, or what is wrong.
pub type Outcome = std::result::Result<String, Finding>;

/// Takes a dump through our passes, as far as `pass`.
fn ours(question: &str, pass: &str) -> Option<String> {
    let (arena, (header, program)) = (Arenas::default(), dump::read_any(question).ok()?);
    let (header, program) = question::run_through(&arena, &header, &program, pass).ok()?;
    Some(dump::write_any(&header, &program, dump::Format::Json))
}
