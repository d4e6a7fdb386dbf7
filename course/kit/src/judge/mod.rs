//! Says whether an answer is right. It must pass its language's checker, and then meet each of the
//! step's [criteria](Criterion). None of them cares about names, order or registers.

mod behaviour;
mod cost;
mod outline;
mod principal;

use std::panic::{AssertUnwindSafe, catch_unwind};

use garter_ir::{Diagnostic, Header, Listing, Program, dump};
use serde::{Deserialize, Serialize};

pub(crate) use behaviour::needed;
pub use behaviour::{LIMITS, settles};
pub use cost::Cost;

use crate::{Finding, Step, Test, section};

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
type Judgement = Result<(), Finding>;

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
    pub fn judge(&self, test: &Test, answer: &str) -> Result<(), String> {
        self.examine(test, answer).map_err(|finding| finding.why)
    }

    pub(crate) fn examine(&self, test: &Test, answer: &str) -> Judgement {
        if test.is_call() {
            let right = answer.trim() == test.expected.trim();
            return if right { Ok(()) } else { Err(contrast("", &test.expected, answer)) };
        }
        let judgement = catch_unwind(AssertUnwindSafe(|| self.judge_dump(test, answer)));
        judgement
            .unwrap_or_else(|_| Err(Finding::new("The answer is too malformed to be judged.\n")))
    }

    fn judge_dump(&self, test: &Test, answer: &str) -> Judgement {
        let (header, question) = dump::read(&test.question).expect("a question is a dump");
        let (_, ours) = dump::read(&test.expected).expect("our answer is a dump");
        let (_, theirs) = dump::read(answer.trim_start_matches('\u{feff}')).map_err(|fault| {
            let advice = "Standard output is for the dump alone: debug with `eprintln!`.";
            let start = section("It starts", &answer[..answer.floor_char_boundary(200)]);
            let why = format!(" {}: {}\n{start}{advice}\n", fault.place, fault.message);
            Finding::new("The answer is no dump.").and(&why)
        })?;
        if theirs.stage() != ours.stage() || theirs == Program::Refused(vec![]) {
            return Err(wrong_language(&ours, &theirs));
        }
        theirs.check().map_err(|malformed| {
            let title = format!("The answer is not legal {}", ours.stage());
            let finding = Finding::new("").and(&section(&title, &malformed.message));
            Finding { kind: "illegal", ..finding }.at(malformed.place).and(&whole(&theirs))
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
        let with_answer = |finding: Finding| finding.and(&whole(theirs));
        match criterion {
            Criterion::Tree => outline::compare("", ours, theirs, true).map_err(with_answer),
            Criterion::Faults => Ok(()),
            Criterion::Erases => {
                let title = "Without its types, the answer is not the program.\n";
                outline::compare(title, question, theirs, false)
            }
            Criterion::Principal => principal::compare(ours, theirs),
            Criterion::Exact if ours == theirs => Ok(()),
            Criterion::Exact => Err(first_difference(&ours.listing(), &show(theirs))),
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
    let is_same =
        |(a, b): &(&Diagnostic, &Diagnostic)| (a.place, &a.message) == (b.place, &b.message);
    let alike = ours.iter().zip(theirs).take_while(is_same).count();
    match ours.get(alike).or(theirs.get(alike)) {
        Some(first) => Err(contrast("", &faults(ours), &faults(theirs)).at(Some(first.place))),
        None => Ok(()),
    }
}

/// Most often, one of the two is a refusal.
fn wrong_language(ours: &Program, theirs: &Program) -> Finding {
    let (title, faults) = match (ours, theirs) {
        (Program::Refused(faults), _) => {
            ("The program is at fault, and must be refused.\n", &faults[..])
        }
        (_, Program::Refused(faults)) => {
            ("The program is right, but it is refused.\n", &faults[..])
        }
        _ => ("", &[][..]),
    };
    let blamed = faults.first().map(|it| it.marks.first().map_or(it.place, |mark| mark.place));
    let illegal = theirs.check().err().map(|it| section("That is not even legal", &it.message));
    contrast(title, &describe(ours), &describe(theirs)).at(blamed).and(&illegal.unwrap_or_default())
}

fn whole(answer: &Program) -> String {
    section("The whole answer", &show(answer))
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
fn first_difference(ours: &Listing, theirs: &str) -> Finding {
    if ours.text == theirs {
        return Finding::new("The answer reads the same as ours, but a place in it has changed.\n");
    }
    let alike = ours.text.lines().zip(theirs.lines()).take_while(|(a, b)| a == b).count();
    let rest = |text: &str| Vec::from_iter(text.lines().skip(alike.saturating_sub(3))).join("\n");
    let at = ours.text.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
    let around = ours.links.iter().filter(|(range, _)| range.contains(&at));
    let innermost = around.min_by_key(|(range, _)| range.len()).map(|&(_, place)| place);
    contrast("", &rest(&ours.text), &rest(theirs)).at(innermost)
}

fn contrast(title: &'static str, expected: &str, came: &str) -> Finding {
    Finding::new(title).and(&section("Expected", expected)).and(&section("What came", came))
}
