//! The smallest program on which `--verify` still blames a pass.

use std::io::{self, Read};

use garter_ir::machine::Limits;
use garter_ir::{Arenas, Stage, dump};

use crate::{Failure, Request, verify};

/// The search ends after so many texts, with the smallest so far.
const MOST_TRIES: usize = 20_000;
/// A smaller program may never end, so it gets as few steps as the first needed, and at least these.
const FEWEST_STEPS: u64 = 100_000;
/// So many bytes of input are kept.
const LARGEST_INPUT: u64 = 16 << 20;

/// What [`shrink`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shrunk {
    pub text: String,
    /// What `--verify` says of it.
    pub failure: Failure,
}

/// Shrinks a source. There is no result if no pass is at fault. `input` is read only if the program
/// reads.
pub fn shrink(
    request: &Request,
    input: impl Read,
    limits: Limits,
) -> Result<Option<Shrunk>, Failure> {
    if request.open(&Arenas::default())?.program().stage() != Stage::Source.into() {
        return Err(Failure::Usage("a dump cannot be shrunk: give its source".into()));
    }
    let mut input = Kept { source: Some(input), bytes: None, at: 0, was_refused: false };
    let (pass, failure) = match try_(request, None, &mut input, limits) {
        Ok(()) => return Ok(None),
        Err(Failure::Pass { name, message }) => (name.clone(), Failure::Pass { name, message }),
        Err(other) => return Err(other),
    };
    input.source = None;
    let mut blames = |text: &str, steps| {
        let tried =
            try_(&request.with_text(text), Some(&pass), &mut input, Limits { steps, ..limits });
        let is_same = |it: &Failure| matches!(it, Failure::Pass { name, .. } if *name == pass);
        tried.err().filter(|it| is_same(it) && !input.was_refused)
    };
    let ladder = (0..).map(|rung| FEWEST_STEPS << (3 * rung)).take_while(|&it| it < limits.steps);
    let steps =
        { ladder }.find(|&steps| blames(request.text(), steps).is_some()).unwrap_or(limits.steps);

    let (mut last, mut tries) = (failure, 0..MOST_TRIES);
    let parse = |text: &str| tree(&request.with_text(text)).unwrap_or_default();
    let text = garter_ir::shrink(request.text(), parse, |text| {
        tries.next()?;
        Some(blames(text, steps).map(|failure| last = failure).is_some())
    });
    Ok(Some(Shrunk { text, failure: last }))
}

fn try_<R: Read>(
    request: &Request,
    last: Option<&str>,
    input: &mut Kept<R>,
    limits: Limits,
) -> Result<(), Failure> {
    (input.at, input.was_refused) = (0, false);
    crate::answer(|| verify(&mut request.open(&Arenas::default())?, last, input, limits).map(drop))
}

/// The dump of a source after our own `parse`.
fn tree(request: &Request) -> Result<String, Failure> {
    let (mut ours, arena) = (request.clone(), Arenas::default());
    ours.with.clear();
    let mut compilation = ours.open(&arena)?;
    compilation.run_through("parse")?;
    Ok(dump::write_any(compilation.header(), compilation.program(), dump::Format::Json))
}

/// An input that can be read many times. It is taken whole from its source when it is first read.
struct Kept<R> {
    source: Option<R>,
    bytes: Option<Vec<u8>>,
    at: usize,
    /// Whether a program has asked for input, though the first did not.
    was_refused: bool,
}

impl<R: Read> Read for Kept<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(source) = self.source.take() {
            source.take(LARGEST_INPUT).read_to_end(self.bytes.insert(vec![]))?;
        }
        self.was_refused = self.bytes.is_none();
        let count = (&self.bytes.as_deref().unwrap_or_default()[self.at..]).read(buffer)?;
        self.at += count;
        Ok(count)
    }
}
