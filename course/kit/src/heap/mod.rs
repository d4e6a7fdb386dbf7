//! The questions for a collector, which is no pass: a heap goes in, and what survives comes out.
//! Both are JSON, with the words as `garter_ir::x86::layout` has them.
//!
//! `drawing.rs` is how people write a heap, and `judge.rs` says whether an answer is right.

mod drawing;
mod judge;

use std::fmt;

use garter_ir::x86::layout;
use serde::{Deserialize, Serialize};

use crate::{Finding, Test};
use drawing::Drawing;
pub(crate) use judge::judge;

const WORD: i64 = layout::WORD as i64;

/// A heap that is to be collected.
#[derive(Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Heap {
    /// The values that the program still has.
    pub roots: Vec<i64>,
    /// The address of the first of `words`. The new space must end just below it.
    pub bottom: i64,
    /// The old space, from the lowest address up.
    pub words: Vec<i64>,
    /// The address of the first of `statics`.
    pub statics_bottom: i64,
    /// What lies outside the heap: the functions' code, and the words before it.
    pub statics: Vec<i64>,
}

/// What a collector makes of a [`Heap`].
#[derive(Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Survivors {
    /// The roots, in the same order.
    pub roots: Vec<i64>,
    /// The new space, from the lowest address up.
    pub words: Vec<i64>,
}

/// A collector. An error says why it could not go on.
pub(crate) type Collect = fn(&Heap) -> Result<Survivors, String>;

impl Survivors {
    /// These roots, and this new space.
    pub fn new(roots: Vec<i64>, words: Vec<i64>) -> Self {
        Survivors { roots, words }
    }
}

impl Test {
    /// The test of a collector on the heap that `text` draws. Its expected answer is a drawing too.
    #[doc(hidden)]
    pub fn of_heap(name: &str, text: &str) -> Result<Test, String> {
        let drawing = Drawing::read(text)?;
        Ok(Test {
            name: name.into(),
            text: drawing.to_string(),
            question: serde_json::to_string(&drawing.heap()).expect("a heap can be written") + "\n",
            expected: drawing.alive().to_string(),
            is_at_fault: false,
            inputs: vec![],
        })
    }

    /// Whether it is for a collector.
    pub(crate) fn is_heap(&self) -> bool {
        self.question.starts_with("{\"roots\":")
    }
}

/// The answer to a heap. For a drawing, it is the two spaces and the judge's word, for a person.
pub(crate) fn answer(question: &str, collect: Collect) -> Result<String, String> {
    let json = |it: Survivors| serde_json::to_string(&it).expect("words can be written") + "\n";
    if question.trim_start().starts_with('{') {
        let heap = serde_json::from_str(question).map_err(|error| error.to_string())?;
        return collect(&heap).map(json);
    }
    let (test, heap) = (Test::of_heap("", question)?, Drawing::read(question)?.heap());
    let survivors = collect(&heap)?;
    let spaces = spaces(&heap, &survivors);
    judge(&test, &json(survivors)).map_err(|finding| finding.explain(&test))?;
    Ok(spaces + "That is right.\n")
}

/// A smaller heap on which the collector fails in the same way.
pub(crate) fn shrink(
    mut smallest: (Test, Finding),
    mut fails: impl FnMut(&Test) -> Option<Finding>,
) -> (Test, Finding) {
    loop {
        let smaller = Drawing::read(&smallest.0.text).map(|it| it.smaller()).unwrap_or_default();
        let failure = smaller.iter().find_map(|drawing| {
            let test = Test::of_heap(&smallest.0.name, &drawing.to_string()).ok()?;
            fails(&test).map(|finding| (test, finding))
        });
        let Some(failure) = failure else { return smallest };
        smallest = failure;
    }
}

fn spaces(heap: &Heap, survivors: &Survivors) -> String {
    let old = Words { roots: &heap.roots, bottom: heap.bottom, words: &heap.words };
    let bottom = heap.bottom - WORD * survivors.words.len() as i64;
    let new = Words { roots: &survivors.roots, bottom, words: &survivors.words };
    crate::section("Before", &old.to_string()) + &crate::section("After", &new.to_string())
}

/// A space as a debugger would show it.
struct Words<'w> {
    roots: &'w [i64],
    bottom: i64,
    words: &'w [i64],
}

impl fmt::Display for Words<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const IN_A_ROW: usize = 4;
        let row = |words: &[i64]| {
            let hex =
                |it: &i64| format!("{}{:#x}", ["", "-"][usize::from(*it < 0)], it.unsigned_abs());
            String::from_iter(words.iter().map(|it| format!(" {:>10}", hex(it))))
        };
        writeln!(f, "roots:    {}", row(self.roots))?;
        let addresses = (self.bottom..).step_by(IN_A_ROW * WORD as usize);
        let mut rows = addresses.zip(self.words.chunks(IN_A_ROW));
        rows.try_for_each(|(address, words)| writeln!(f, "{address:#x}:{}", row(words)))
    }
}
