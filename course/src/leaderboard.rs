//! A pass's figure for the leaderboard, from the interpreter.

use garter_ir::machine::Counts;
use garter_ir::{Arenas, dump};
use garter_kit::{LIMITS, Measure, Test, refusal};

use crate::assignment::{Assignment, Count, Leaderboard};
use crate::marks::Attempt;
use crate::question;
use crate::suite::{Group, Part};

/// The figure's name, and its sum over the visible programs. Only a pass that passes them all by
/// itself has one.
pub fn entry(
    assignment: &Assignment,
    parts: &[Part],
    attempts: &[Vec<Attempt>],
) -> Option<(String, u64)> {
    let board = assignment.leaderboard.as_ref()?;
    let visible = parts.iter().zip(attempts).filter(|(part, _)| part.group == Group::Visible);
    let tests = visible.flat_map(|(part, attempts)| part.step.tests.iter().zip(attempts));
    let counts = tests.filter(|(test, _)| !test.is_call()).map(|(test, attempt)| {
        let answer = attempt.right_answer.as_ref().filter(|_| attempt.lent.is_none())?;
        count(board, &assignment.name, test, answer)
    });
    Some((board.name.clone(), counts.sum::<Option<u64>>()?))
}

fn count(board: &Leaderboard, pass: &str, test: &Test, answer: &str) -> Option<u64> {
    let arena = Arenas::default();
    let (mut header, question) = dump::read_any(&test.question).ok()?;
    let mut program = dump::read_any(answer).ok()?.1;
    if let Some(last) = &board.through {
        header.pass = pass.into();
        program = question::run_through(&arena, &header, &program, last).ok()?.1;
    }
    let sum = |count: fn(Counts) -> u64| {
        let run = |input: &String| program.run(&header, &mut input.as_bytes(), &mut vec![], LIMITS);
        test.inputs.iter().map(|input| count(run(input).counts)).sum()
    };
    let measure = |measure: Measure, program| measure.of(program, &header, &test.inputs);
    refusal(&program).is_none().then(|| match board.count {
        Count::Steps => sum(|counts| counts.steps),
        Count::Checks => sum(|counts| counts.checks),
        Count::Bytes => sum(|counts| counts.bytes),
        Count::Calls => measure(Measure::Calls, &program),
        // The program has comparisons of its own.
        Count::Tests => {
            measure(Measure::Tests, &program).saturating_sub(measure(Measure::Tests, &question))
        }
    })
}
