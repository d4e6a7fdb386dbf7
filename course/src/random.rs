//! Random tests. The generator's programs are all well typed, so faults are made by mutation.

use fastrand::Rng;
use garter_generate::Program;
use garter_ir::{Arenas, dump::Format};
use garter_kit::Test;

use crate::Result;
use crate::assignment::Assignment;
use crate::question::Question;

/// How many programs may be passed over for each that makes a test.
const TRIES: usize = 500;
/// The sizes of programs, in expressions, go from the first to the second.
const SIZES: (usize, usize) = (10, 70);
/// A program that behaves alike on so many inputs is passed over.
const MOST_INPUTS: usize = 6;

/// Tests from small to large, so that the smallest failure is likely to be a short one.
pub fn tests(
    assignment: &Assignment,
    seed: u64,
    count: usize,
    format: Format,
) -> Result<Vec<Test>> {
    let mut random = Rng::with_seed(seed);
    let mut test = |index: usize| {
        let size = SIZES.0 + (SIZES.1 - SIZES.0) * index / count;
        let (name, faulty) =
            (format!("random-{}", index + 1), assignment.refuses && index % 2 == 1);
        let found = (0..TRIES).find_map(|_| {
            let program = Program::sized(random.u64(..), size);
            let source =
                if faulty { mutated(&program.text(), &mut random) } else { program.text() };
            let arena = Arenas::default();
            let question = Question::new(&arena, assignment, "test.gtr", &source).ok()?;
            let inputs = (0..MOST_INPUTS).map(|_| program.input(random.u64(..)));
            let wanted = question.is_refused() == faulty;
            wanted
                .then(|| question.test(&assignment.criteria, &name, vec![], inputs, format).ok())?
        });
        found.ok_or(format!("the generator makes no test for `{}`", assignment.name))
    };
    (0..count).map(&mut test).collect()
}

/// The source with one word replaced by another of its own, or by a constant, or by nothing.
fn mutated(source: &str, random: &mut Rng) -> String {
    let letters = Vec::from_iter(source.chars());
    let in_word = |letter: &char| letter.is_alphanumeric() || *letter == '_';
    let mut pieces =
        Vec::from_iter(letters.chunk_by(|a, b| in_word(a) && in_word(b)).map(String::from_iter));
    let mut words = Vec::from_iter(0..pieces.len());
    words.retain(|&at| pieces[at].starts_with(|letter| in_word(&letter)));
    let mut word = || words[random.usize(..words.len())];
    let (target, other) = (word(), word());
    pieces[target] = match random.u8(..5) {
        0 => "true".into(),
        1 => "0".into(),
        2 => String::new(),
        _ => pieces[other].clone(),
    };
    pieces.concat()
}
