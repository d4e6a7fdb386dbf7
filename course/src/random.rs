//! Random tests. The generator's programs are all well typed, so faults are made by mutation.

use fastrand::Rng;
use garter_generate::{Match, Program};
use garter_ir::{Arenas, dump::Format};
use garter_kit::{Demand, Test};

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
        if assignment.is_collector() {
            return Test::of_heap(&name, &heap(size / 3, &mut random));
        }
        let found = (0..TRIES).find_map(|_| {
            let (source, program) = generated(assignment, index, size, faulty, &mut random);
            let arena = Arenas::default();
            let question = Question::new(&arena, assignment, "test.gtr", &source).ok()?;
            let inputs = (0..MOST_INPUTS).map(|_| match &program {
                Some(program) => program.input(random.u64(..)),
                None => random.u8(..100).to_string(),
            });
            let wanted = question.is_refused() == faulty;
            wanted.then(|| question.test(assignment, &name, vec![], inputs, format).ok())?
        });
        found.ok_or(format!("the generator makes no test for `{}`", assignment.name))
    };
    (0..count).map(&mut test).collect()
}

/// A source, and the program that knows what it reads, unless any one number will do.
fn generated(
    assignment: &Assignment,
    index: usize,
    size: usize,
    faulty: bool,
    random: &mut Rng,
) -> (String, Option<Program>) {
    let seed = random.u64(..);
    let program = match assignment.demand {
        Some(Demand::Coverage) if faulty => return (Match::new(seed).plain_text(1), None),
        Some(Demand::Coverage) => return (Match::new(seed).mended().plain_text(1), None),
        // A lone match is tried on most of its values, and one in a program among other code.
        Some(Demand::Decided) if index % 5 < 4 => {
            return (Match::new(seed).mended().plain_text(size), None);
        }
        Some(Demand::Decided) => Program::with_data(seed, size),
        _ => Program::sized(seed, size),
    };
    (if faulty { mutated(&program.text(), random) } else { program.text() }, Some(program))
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

/// The drawing of a heap of so many objects, with whatever sharing, cycles and garbage come about.
fn heap(objects: usize, random: &mut Rng) -> String {
    let values = |count: usize, random: &mut Rng| {
        let value = |_| match random.u8(..10) {
            0..5 => format!("o{}", random.usize(..objects)),
            5 => format!("&o{}", random.usize(..objects)),
            6 => ["true", "false", "[]", "static"][random.usize(..4)].into(),
            _ => random.i64(-50..50).to_string(),
        };
        Vec::from_iter((0..count).map(value)).join(", ")
    };
    let mut text =
        format!("roots(o{}, {})\n", random.usize(..objects), values(objects / 4 + 1, random));
    for index in 0..objects {
        let kinds = [
            ("pair", 2),
            ("cell", 2),
            ("record", random.usize(1..6)),
            ("closure", random.usize(..5)),
        ];
        let (kind, fields) = kinds[random.usize(..kinds.len())];
        text += &format!("o{index} = {kind}({})\n", values(fields, random));
    }
    text
}
