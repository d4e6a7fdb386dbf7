//! A pass's figure for the leaderboard, from the interpreter.

use garter_ir::machine::Behaviour;
use garter_ir::{Arenas, Program, dump};
use garter_kit::Test;
use garterc::Compilation;

use crate::assignment::{Assignment, Count, Leaderboard};
use crate::marks::Attempt;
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
    let (mut header, _) = dump::read(&test.question).ok()?;
    let mut program: Program = dump::read(answer).ok()?.1;
    if let Some(last) = &board.through {
        header.pass = pass.into();
        let mut compilation = Compilation::resume(&arena, header.clone(), program);
        compilation.check_every_pass(false);
        compilation.run_through(last).ok()?;
        program = compilation.program().clone();
    }
    let run =
        |input: &String| Behaviour::of(&program, &header, input.as_bytes(), garter_kit::LIMITS);
    let counts = test.inputs.iter().map(|input| run(input).outcome.counts);
    let counted = counts.map(|counts| match board.count {
        Count::Steps => counts.steps,
        Count::Checks => counts.checks,
        Count::Bytes => counts.bytes,
    });
    Some(counted.sum())
}
