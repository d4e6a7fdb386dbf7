//! What is wrong with a pass's answer to one test, and how that is shown.

use std::{io, process::Command};

use garter_ir::{Place, dump};

use crate::{Guide, Runner, Step, Test, judge, section};

/// Why a pass fails a test.
#[derive(Clone, Debug, Default)]
pub struct Finding {
    /// Findings of one kind are taken for one fault, when a test is shrunk.
    pub(crate) kind: &'static str,
    /// What was expected and what came, or how the pass failed.
    pub(crate) why: String,
    /// The part of the program that went wrong.
    pub(crate) place: Option<Place>,
    /// The input on which it did.
    pub(crate) input: String,
    pub(crate) answer: Option<String>,
}

const CRASH: &str = "crash";
const TIME: &str = "time";

impl Guide {
    /// Puts a step's test to a command, and gives its answer if that is right.
    pub fn attempt(
        &self,
        step: &Step,
        test: &Test,
        runner: &Runner,
        command: &mut Command,
    ) -> io::Result<Result<String, Finding>> {
        let runner = Runner { longest_answer: test.longest_answer(), ..*runner };
        Ok(match runner.ask(command.env("RUST_BACKTRACE", "0"), &test.question)? {
            Ok(answer) => match step.examine(self.demand, test, &answer) {
                Ok(()) => Ok(answer),
                Err(it) => Err(Finding { answer: Some(answer), ..it.and(&runner.remarks()?) }),
            },
            Err(trouble) => {
                let kind = if trouble.timed_out { TIME } else { CRASH };
                Err(Finding { kind, why: trouble.message, ..Finding::default() })
            }
        })
    }
}

impl Finding {
    /// A finding that starts with these words.
    pub(crate) fn new(title: &'static str) -> Finding {
        Finding { kind: title, why: title.into(), ..Finding::default() }
    }

    pub(crate) fn and(mut self, more: &str) -> Finding {
        self.why += more;
        self
    }

    pub(crate) fn at(self, place: Option<Place>) -> Finding {
        Finding { place, ..self }
    }

    /// The wrong answer, if the pass gave one.
    pub fn answer(&self) -> Option<&str> {
        self.answer.as_deref()
    }

    /// Whether the pass ran out of time.
    pub fn timed_out(&self) -> bool {
        self.kind == TIME
    }

    /// The hole whose `todo!` the pass stopped at.
    pub fn empty_hole(&self) -> Option<&str> {
        let rest =
            self.why.rsplit_once("not yet implemented: hole ").filter(|_| self.kind == CRASH);
        Some(rest?.1.split_once(':')?.0)
    }

    /// The numbers that the program reads on the way to the failure, if it was run.
    pub(crate) fn input_for(&self, test: &Test) -> String {
        let read = dump::read_any(&test.question).ok().filter(|_| !self.input.is_empty());
        read.map(|(header, program)| judge::needed(&program, &header, &self.input))
            .unwrap_or_default()
    }

    /// The test, with carets under the part that went wrong, and then why it fails.
    pub fn explain(&self, test: &Test) -> String {
        let mut text = String::new();
        for (number, line) in (1..).zip(test.text.lines()) {
            text += &format!("{line}\n");
            if let Some(Place { start, end, .. }) = self.place.filter(|it| it.start.line == number)
            {
                let past_the_end = line.chars().count() + 1;
                let end = if end.line == number { end.column as usize } else { past_the_end };
                let [start, end] = [start.column as usize, end].map(|it| it.min(past_the_end));
                let carets = "^".repeat(end.saturating_sub(start).max(1));
                text += &format!("{}{carets}\n", " ".repeat(start - 1));
            }
        }
        let input = match self.input_for(test).as_str() {
            "" => String::new(),
            input => section("Run on the input", input),
        };
        Test { text, ..test.clone() }.explain(&(input + &self.why))
    }
}
