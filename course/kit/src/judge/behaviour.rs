//! Whether an answer behaves as the question does, in the interpreters.

use garter_ir::machine::{Behaviour, Limits, Reference, Verdict};
use garter_ir::{AnyProgram, Header, Program};

use super::{Judgement, Trial, contrast};
use crate::Finding;

/// What an answer may use. A loop of 50,000 tail calls overflows this stack if it is not one.
pub const LIMITS: Limits =
    Limits { steps: 20_000_000, stack: 512 << 10, heap: 16 << 20, output: 1 << 20 };
/// What a question may use. It is so much less that no right answer comes near its own limits.
const QUESTION_LIMITS: Limits =
    Limits { steps: 1_000_000, stack: 16 << 10, heap: 1 << 20, output: 64 << 10 };

/// What a program does on an input, if the language and the limits allow it only one behaviour.
pub fn settles(program: &Program, header: &Header, input: &str) -> Option<Behaviour> {
    settles_any(&program.clone().into(), header, input)
}

/// [`settles`], for a program that may be in Surface.
pub fn settles_any(program: &AnyProgram, header: &Header, input: &str) -> Option<Behaviour> {
    let reference = Reference::of_any(program, header, input.as_bytes(), QUESTION_LIMITS);
    reference.behaviour().outcome.open.is_none().then(|| reference.behaviour().clone())
}

pub(super) fn compare(trial: &Trial, input: &str) -> Judgement {
    let reference =
        Reference::of_any(trial.question, trial.header, input.as_bytes(), QUESTION_LIMITS);
    let steps = LIMITS.steps.min(100_000 + 50 * reference.behaviour().outcome.counts.steps);
    let (mut output, limits) = (vec![], Limits { steps, ..LIMITS });
    let outcome = trial.theirs.run(trial.header, &mut input.as_bytes(), &mut output, limits);
    if reference.judge(&output, &outcome.ending) == Verdict::Same {
        return Ok(());
    }
    let [expected, came] = reference.contrast(&output, &outcome.ending).map(|it| it.join("\n"));
    // An error, or a step that has no meaning, says where it is.
    let file = format!("{}:", trial.header.sources[0].name);
    let place = [&came, &expected].into_iter().find_map(|text| {
        let after = text.split_once(&file)?.1;
        let mut pieces = after.split(|it: char| !it.is_ascii_digit() && it != ':' && it != '-');
        pieces.next()?.trim_end_matches(':').parse().ok()
    });
    let finding = contrast("The answer does not behave as the program does.\n", &expected, &came);
    Err(Finding { input: input.into(), ..finding.at(place) })
}

/// The numbers of an input that a program reads, and no more.
pub(crate) fn needed(program: &AnyProgram, header: &Header, input: &str) -> String {
    let run =
        |input: &str| settles_any(program, header, input).map(|it| (it.output, it.outcome.ending));
    let (numbers, whole) = (Vec::from_iter(input.split_whitespace()), run(input));
    let mut starts = (0..numbers.len()).map(|count| numbers[..count].join(" "));
    starts.find(|start| run(start) == whole).unwrap_or(input.into())
}
