//! Says whether an answer is right. It must pass its language's checker, and then meet each of the
//! step's [criteria](Criterion). None of them cares about names, order or registers.

mod behaviour;
mod cost;
mod outline;
mod principal;

use std::panic::{AssertUnwindSafe, catch_unwind};

use garter_ir::{Diagnostic, Header, Program, dump};
use serde::{Deserialize, Serialize};

pub use behaviour::{LIMITS, settles};
pub use cost::Cost;

use crate::{Step, Test, section};

/// Something that a right answer does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Criterion {
    /// It is our tree, but for the choice of unique names and the grouping of `let`s.
    Tree,
    /// A refusal has our messages at our places, in our order.
    Faults,
    /// Without its types it is the question, and it trusts only what the question does.
    Erases,
    /// Each definition, and the whole, has its principal type.
    Principal,
    /// It is exactly our program.
    Exact,
    /// On each input it writes what the question does, and ends in the same way.
    Behaviour,
    /// It saves enough of what our pass saves.
    Saves(Cost),
}

/// What is wrong with an answer.
type Judgement = Result<(), String>;

impl Test {
    /// The most bytes that an answer may have.
    pub fn longest_answer(&self) -> u64 {
        (1 << 20) + 20 * self.expected.len() as u64
    }

    /// The test, and then why it fails.
    pub fn explain(&self, why: &str) -> String {
        section(if self.is_call() { "The call" } else { "The program" }, &self.text) + why
    }
}

impl Step {
    /// Judges an answer to one of the step's tests. An error says what was expected, and what came.
    pub fn judge(&self, test: &Test, answer: &str) -> Judgement {
        if test.is_call() {
            let right = answer.trim() == test.expected.trim();
            return if right { Ok(()) } else { Err(contrast(&test.expected, answer)) };
        }
        let judgement = catch_unwind(AssertUnwindSafe(|| self.judge_dump(test, answer)));
        judgement.unwrap_or_else(|_| Err("The answer is too malformed to be judged.\n".into()))
    }

    fn judge_dump(&self, test: &Test, answer: &str) -> Judgement {
        let (header, question) = dump::read(&test.question).expect("a question is a dump");
        let (_, ours) = dump::read(&test.expected).expect("our answer is a dump");
        let (_, theirs) = dump::read(answer.trim_start_matches('\u{feff}')).map_err(|fault| {
            let advice = "Standard output is for the dump alone: debug with `eprintln!`.";
            let start = section("It starts", &answer[..answer.floor_char_boundary(200)]);
            format!("The answer is no dump. {}: {}\n{start}{advice}\n", fault.place, fault.message)
        })?;
        if theirs.stage() != ours.stage() || theirs == Program::Refused(vec![]) {
            return Err(contrast(&describe(&ours), &describe(&theirs)));
        }
        let with_answer = |why: String| why + &section("The whole answer", &show(&theirs));
        theirs.check().map_err(|malformed| {
            with_answer(section(
                &format!("The answer is not legal {}", ours.stage()),
                &malformed.message,
            ))
        })?;
        let trial = Trial { header: &header, question: &question, ours: &ours, theirs: &theirs };
        let mut criteria = self.criteria.iter();
        criteria.try_for_each(|&criterion| self.meets(criterion, &trial, test))
    }

    fn meets(&self, criterion: Criterion, trial: &Trial, test: &Test) -> Judgement {
        let Trial { question, ours, theirs, .. } = *trial;
        if let (Program::Refused(ours), Program::Refused(theirs)) = (ours, theirs) {
            return if criterion == Criterion::Faults { same_faults(ours, theirs) } else { Ok(()) };
        }
        let with_answer = |why: String| why + &section("The whole answer", &show(theirs));
        match criterion {
            Criterion::Tree => outline::compare(ours, theirs, true).map_err(with_answer),
            Criterion::Faults => Ok(()),
            Criterion::Erases => outline::compare(question, theirs, false)
                .map_err(|why| format!("Without its types, the answer is not the program.\n{why}")),
            Criterion::Principal => principal::compare(ours, theirs),
            Criterion::Exact if ours == theirs => Ok(()),
            Criterion::Exact => Err(first_difference(&show(ours), &show(theirs))),
            Criterion::Behaviour => {
                let mut inputs = test.inputs.iter();
                inputs.try_for_each(|input| behaviour::compare(trial, input)).map_err(with_answer)
            }
            Criterion::Saves(cost) => cost.compare(trial, self.bar).map_err(with_answer),
        }
    }
}

/// A program, and two answers to it.
struct Trial<'t, 'a> {
    header: &'t Header,
    question: &'t Program<'a>,
    ours: &'t Program<'a>,
    theirs: &'t Program<'a>,
}

fn same_faults(ours: &[Diagnostic], theirs: &[Diagnostic]) -> Judgement {
    let (ours, theirs) = (faults(ours), faults(theirs));
    if ours == theirs { Ok(()) } else { Err(contrast(&ours, &theirs)) }
}

fn faults(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|fault| format!("{}: {}\n", fault.place, fault.message)).collect()
}

fn show(program: &Program) -> String {
    catch_unwind(AssertUnwindSafe(|| program.listing().text)).unwrap_or_default()
}

fn describe(program: &Program) -> String {
    match program {
        Program::Refused(diagnostics) if diagnostics.is_empty() => {
            "a refusal with no reason".into()
        }
        Program::Refused(diagnostics) => format!("a refusal:\n{}", faults(diagnostics)),
        _ => format!("a program in {}:\n{}", program.stage(), show(program)),
    }
}

/// Two listings, from a little before the line where they part.
fn first_difference(ours: &str, theirs: &str) -> String {
    if ours == theirs {
        return "The answer reads the same as ours, but a place in it has changed.\n".into();
    }
    let alike = ours.lines().zip(theirs.lines()).take_while(|(a, b)| a == b).count();
    let rest = |text: &str| Vec::from_iter(text.lines().skip(alike.saturating_sub(3))).join("\n");
    contrast(&rest(ours), &rest(theirs))
}

fn contrast(expected: &str, came: &str) -> String {
    section("Expected", expected) + &section("What came", came)
}
