//! What the kit is told of an assignment: its demand, its holes, and the usual mistakes.

use garter_ir::dump::{self, Format};
use serde::{Deserialize, Serialize};

use crate::{Demand, Finding, Step, Test};

/// An assignment, as far as the judge and a failure's report need it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Guide {
    /// The name of the pass.
    pub pass: String,
    /// The pass whose result is the question, unless that is the source.
    pub after: Option<String>,
    /// The passes between the two, which a question has not been through.
    pub without: Vec<String>,
    /// What an answer must meet besides its step's criteria.
    pub demand: Option<Demand>,
    /// Each step's name, and the open holes that are written or extended in it.
    pub steps: Vec<(String, Vec<String>)>,
    /// The first of these that fits a failure is shown.
    pub hints: Vec<Hint>,
}

/// A usual mistake, and how it shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Hint {
    /// The hole that it is in.
    pub hole: String,
    /// The written tests that are there to catch it.
    #[serde(default)]
    pub(crate) tests: Vec<String>,
    /// Words that a failure of any test has, when this is the cause.
    #[serde(default)]
    pub(crate) words: Vec<String>,
    /// What to ask oneself.
    pub(crate) ask: String,
}

impl Guide {
    /// Where a skeleton has it.
    pub const FILE: &str = "tests/cases/guide.json";

    /// The index of the step in which a hole is first written.
    pub(crate) fn step_of(&self, hole: &str) -> Option<usize> {
        self.steps.iter().position(|(_, holes)| holes.iter().any(|it| it == hole))
    }

    /// A line that names the hole which is likely at fault, or none.
    pub fn suspect(&self, step: &Step, test: &Test, finding: &Finding) -> String {
        if finding.empty_hole().is_some() {
            return String::new();
        }
        let by_words =
            self.hints.iter().find(|it| it.words.iter().any(|it| finding.why.contains(it)));
        let by_test = || self.hints.iter().find(|hint| hint.tests.contains(&test.name));
        if let Some(Hint { hole, ask, .. }) = by_words.or_else(by_test) {
            return format!("The likely hole is `{hole}`. {ask}\n");
        }
        let own = self.steps.iter().filter(|(name, _)| *name == step.name).flat_map(|it| &it.1);
        match Vec::from_iter(own.map(|hole| format!("`{hole}`"))).join(", ").as_str() {
            "" => String::new(),
            holes => format!("If the steps before this one pass, look at {holes}.\n"),
        }
    }

    /// What the name of a file with a test's text ends in.
    pub fn ending(&self) -> &'static str {
        if self.demand == Some(Demand::Survivors) { "heap" } else { "gtr" }
    }

    /// The command that runs a failing test, saved as `file`, with `command` for the pass.
    /// It has double quotes and no `<`, so that sh, PowerShell and cmd all take it.
    pub fn rerun(&self, test: &Test, finding: &Finding, file: &str, command: &str) -> String {
        let Ok((header, _)) = dump::read_any(&test.question) else {
            return format!("{command} {file}");
        };
        let (pass, options) = (&self.pass, header.options);
        let input = finding.input_for(test);
        let verb = match input.is_empty() {
            true => format!("garterc {file} --dump-after {pass} --format text"),
            false => format!("echo {input} | garterc run {file} --verify"),
        };
        let is_json = Format::of(&test.question) == Format::Json && !command.starts_with("cargo ");
        let flags = [
            (options.untyped, " --untyped"),
            (options.keep_checks, " --keep-checks"),
            (is_json, " --with-format json"),
        ];
        let flags = String::from_iter(flags.iter().filter(|it| it.0).map(|it| it.1));
        let without = String::from_iter(self.without.iter().map(|it| format!(" --without {it}")));
        format!("{verb} -O{}{flags}{without} --with \"{pass}={command}\"", options.level)
    }
}
