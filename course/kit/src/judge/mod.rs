//! Says whether an answer is right. It must pass its language's checker, and then meet each of the
//! step's [criteria](Criterion), and the assignment's [`Demand`]. None of them cares about names, order or registers.

mod behaviour;
mod cost;
mod coverage;
mod decided;
mod measure;
mod outline;
mod principal;

use std::panic::{AssertUnwindSafe, catch_unwind};

use garter_ir::{AnyProgram, Diagnostic, Header, Listing, Program, dump};
use serde::{Deserialize, Serialize};

pub(crate) use behaviour::needed;
pub use behaviour::{LIMITS, settles, settles_any};
pub use cost::Cost;
pub use measure::Measure;

use crate::{Finding, Step, Test, heap, section};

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

/// Something more that a right answer does. Unlike [`Criterion`], this may gain variants.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Demand {
    /// It is the question, or a refusal with our faults, whose missing patterns are true ones.
    Coverage,
    /// It has no match, and no `let` that shadows another.
    Decided,
    /// It saves enough of what our pass saves.
    Saves(Measure),
    /// The question is a heap. The answer has the shape of what is alive, and no garbage.
    Survivors,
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
        let title = match self {
            _ if self.is_call() => "The call",
            _ if self.is_heap() => "The heap",
            _ => "The program",
        };
        section(title, &self.text) + why
    }
}

impl Step {
    /// Judges an answer to one of the step's tests. An error says what was expected, and what came.
    pub fn judge(&self, test: &Test, answer: &str) -> Result<(), String> {
        self.examine(None, test, answer).map_err(|finding| finding.why)
    }

    pub(crate) fn examine(&self, demand: Option<Demand>, test: &Test, answer: &str) -> Judgement {
        if test.is_call() {
            let right = answer.trim() == test.expected.trim();
            return if right { Ok(()) } else { Err(contrast("", &test.expected, answer)) };
        }
        let judgement = catch_unwind(AssertUnwindSafe(|| match test.is_heap() {
            true => heap::judge(test, answer),
            false if answer == test.expected => Ok(()),
            false => self.judge_dump(demand, test, answer),
        }));
        judgement
            .unwrap_or_else(|_| Err(Finding::new("The answer is too malformed to be judged.\n")))
    }

    fn judge_dump(&self, demand: Option<Demand>, test: &Test, answer: &str) -> Judgement {
        let (header, question) = dump::read_any(&test.question).expect("a question is a dump");
        let (_, ours) = dump::read_any(&test.expected).expect("our answer is a dump");
        let (_, theirs) =
            dump::read_any(answer.trim_start_matches('\u{feff}')).map_err(|fault| {
                let advice = "Standard output is for the dump alone: debug with `eprintln!`.";
                let start = section("It starts", &answer[..answer.floor_char_boundary(200)]);
                let why = format!(" {}: {}\n{start}{advice}\n", fault.place, fault.message);
                Finding::new("The answer is no dump.").and(&why)
            })?;
        if theirs.stage() != ours.stage() || refusal(&theirs) == Some(&[]) {
            return Err(wrong_language(&ours, &theirs));
        }
        theirs.check().map_err(|malformed| {
            let title = format!("The answer is not legal {}", ours.stage());
            let finding = Finding::new("").and(&section(&title, &malformed.message));
            Finding { kind: "illegal", ..finding }.at(malformed.place).and(&whole(&theirs))
        })?;
        let trial = Trial { header: &header, question: &question, ours: &ours, theirs: &theirs };
        let mut criteria = self.criteria.iter();
        criteria.try_for_each(|&criterion| self.meets(criterion, &trial, test))?;
        demand.map_or(Ok(()), |demand| self.satisfies(demand, &trial, test))
    }

    fn meets(&self, criterion: Criterion, trial: &Trial, test: &Test) -> Judgement {
        if let (Some(ours), Some(theirs)) = (refusal(trial.ours), refusal(trial.theirs)) {
            return if criterion == Criterion::Faults { same_faults(ours, theirs) } else { Ok(()) };
        }
        let with_answer = |finding: Finding| finding.and(&whole(trial.theirs));
        let [question, ours, theirs] = trial.programs().map(closed);
        match criterion {
            Criterion::Tree => outline::compare("", ours, theirs, true).map_err(with_answer),
            Criterion::Faults => Ok(()),
            Criterion::Erases => {
                let title = "Without its types, the answer is not the program.\n";
                outline::compare(title, question, theirs, false)
            }
            Criterion::Principal => principal::compare(ours, theirs),
            Criterion::Exact if trial.ours == trial.theirs => Ok(()),
            Criterion::Exact => Err(first_difference(&trial.ours.listing(), &show(trial.theirs))),
            Criterion::Behaviour => {
                let mut inputs = test.inputs.iter();
                inputs.try_for_each(|input| behaviour::compare(trial, input)).map_err(with_answer)
            }
            Criterion::Saves(cost) => cost.compare(trial, self.bar).map_err(with_answer),
        }
    }

    fn satisfies(&self, demand: Demand, trial: &Trial, test: &Test) -> Judgement {
        let with_answer = |finding: Finding| finding.and(&whole(trial.theirs));
        match (demand, trial.programs()) {
            (Demand::Coverage, [AnyProgram::Surface(question), ours, theirs])
                if let (Some(ours), Some(theirs)) = (refusal(ours), refusal(theirs)) =>
            {
                coverage::compare(question, ours, theirs)
            }
            (Demand::Coverage, _) => self.meets(Criterion::Exact, trial, test),
            (Demand::Decided, [_, AnyProgram::Surface(ours), AnyProgram::Surface(theirs)]) => {
                decided::compare(ours, theirs).map_err(with_answer)
            }
            (Demand::Saves(measure), _) => {
                measure.compare(trial, &test.inputs, self.bar).map_err(with_answer)
            }
            (Demand::Decided | Demand::Survivors, _) => Ok(()),
        }
    }
}

/// Why a program, with our answer to it, cannot tell a right pass from an idle one, if it cannot.
pub fn unfairness(
    (criteria, demand): (&[Criterion], Option<Demand>),
    header: &Header,
    [before, after]: [&AnyProgram; 2],
    inputs: &[String],
) -> Option<&'static str> {
    const SAVES_NOTHING: &str = "our own pass saves nothing on it";
    let has_match = |program: &garter_ir::surface::Program| {
        let mut found = false;
        program.main.walk(|expr| found |= !expr.patterns().is_empty());
        found
    };
    let by_criterion = criteria.iter().find_map(|criterion| match criterion {
        Criterion::Saves(cost) if cost.of(closed(after)) >= cost.of(closed(before)) => {
            Some(SAVES_NOTHING)
        }
        Criterion::Exact if before == after => Some("our own pass does not change it"),
        _ => None,
    });
    by_criterion.or_else(|| match demand? {
        Demand::Saves(it) => {
            (it.of(after, header, inputs) >= it.of(before, header, inputs)).then_some(SAVES_NOTHING)
        }
        _ if matches!(before, AnyProgram::Surface(program) if has_match(program)) => None,
        _ => Some("it has no match"),
    })
}

/// The faults, if the program is a refusal.
pub fn refusal<'p>(program: &'p AnyProgram) -> Option<&'p [Diagnostic]> {
    if let Some(Program::Refused(faults)) = program.closed() { Some(faults) } else { None }
}

/// Most criteria are only for the closed languages.
fn closed<'p, 'a>(program: &'p AnyProgram<'a>) -> &'p Program<'a> {
    program.closed().unwrap_or(&Program::Source)
}

/// A program, and two answers to it.
struct Trial<'t, 'a> {
    header: &'t Header,
    question: &'t AnyProgram<'a>,
    ours: &'t AnyProgram<'a>,
    theirs: &'t AnyProgram<'a>,
}

impl<'t, 'a> Trial<'t, 'a> {
    fn programs(&self) -> [&'t AnyProgram<'a>; 3] {
        [self.question, self.ours, self.theirs]
    }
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
fn wrong_language(ours: &AnyProgram, theirs: &AnyProgram) -> Finding {
    let (title, faults) = match (refusal(ours), refusal(theirs)) {
        (Some(faults), _) => ("The program is at fault, and must be refused.\n", faults),
        (_, Some(faults)) => ("The program is right, but it is refused.\n", faults),
        _ => ("", &[][..]),
    };
    let blamed = faults.first().map(|it| it.marks.first().map_or(it.place, |mark| mark.place));
    let illegal = theirs.check().err().map(|it| section("That is not even legal", &it.message));
    contrast(title, &describe(ours), &describe(theirs)).at(blamed).and(&illegal.unwrap_or_default())
}

fn whole(answer: &AnyProgram) -> String {
    section("The whole answer", &show(answer))
}

fn faults(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|fault| format!("{}: {}\n", fault.place, fault.message)).collect()
}

fn show(program: &AnyProgram) -> String {
    catch_unwind(AssertUnwindSafe(|| program.listing().text)).unwrap_or_default()
}

fn describe(program: &AnyProgram) -> String {
    match refusal(program) {
        Some([]) => "a refusal with no reason".into(),
        Some(diagnostics) => format!("a refusal:\n{}", faults(diagnostics)),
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
