//! Whether two stages of one program behave alike.

use std::{fmt, io, io::Read};

use super::{Ending, Limit, Limits, Open, Outcome};
use crate::{AnyProgram, Header, Program};

/// A later stage may take this many steps for each of the first stage's, and a few to start with.
const STEP_FACTOR: u64 = 100;
const SPARE_STEPS: u64 = 100_000;

/// All that can be seen of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Behaviour {
    /// What it wrote.
    pub output: Vec<u8>,
    /// How it ended.
    pub outcome: Outcome,
}

impl Behaviour {
    /// Interprets a program on this input.
    pub fn of(program: &Program, header: &Header, mut input: impl Read, limits: Limits) -> Self {
        let mut output = vec![];
        let outcome = program.run(header, &mut input, &mut output, limits);
        Behaviour { output, outcome }
    }

    fn of_any(program: &AnyProgram, header: &Header, mut input: impl Read, limits: Limits) -> Self {
        let mut output = vec![];
        let outcome = program.run(header, &mut input, &mut output, limits);
        Behaviour { output, outcome }
    }
}

/// How a program must behave on one input, as its first stage shows.
#[derive(Clone, Debug)]
pub struct Reference {
    behaviour: Behaviour,
    input: Vec<u8>,
    limits: Limits,
}

/// How a behaviour compares with the [`Reference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The output and the ending are the same.
    Same,
    /// They are the same up to a point where the language leaves the rest open.
    SameUntil(Open),
    /// One of the two is wrong.
    Different,
}

impl Reference {
    /// Runs the first stage, and keeps what it reads for the others.
    pub fn new(program: &Program, header: &Header, input: impl Read, limits: Limits) -> Self {
        Self::of_any(&program.clone().into(), header, input, limits)
    }

    /// [`Reference::new`], for a program that may be in Surface.
    #[doc(hidden)]
    pub fn of_any(program: &AnyProgram, header: &Header, input: impl Read, limits: Limits) -> Self {
        let mut recorder = Recorder { input, read: vec![] };
        let mut behaviour = Behaviour::of_any(program, header, &mut recorder, limits);
        let Behaviour { output, outcome } = &mut behaviour;
        let cut_short = match outcome.ending {
            Ending::Limit(limit) => Some(Open::Limit(limit)),
            Ending::Stuck(_) => Some(Open::Stuck),
            _ => None,
        };
        outcome.open = outcome.open.or(cut_short.map(|why| (why, output.len() as u64)));
        Reference { behaviour, input: recorder.read, limits }
    }

    /// What the first stage took from its input.
    pub fn input(&self) -> &[u8] {
        &self.input
    }

    /// What the first stage did.
    pub fn behaviour(&self) -> &Behaviour {
        &self.behaviour
    }

    /// Runs a later stage on the same input, for a fixed multiple of the first stage's steps.
    ///
    /// Only Typed can tell that a trusted body lied, so show it the stages in order.
    pub fn try_stage(&mut self, program: &Program, header: &Header) -> (Behaviour, Verdict) {
        self.try_any(&program.clone().into(), header)
    }

    /// [`Reference::try_stage`], for a program that may be in Surface.
    #[doc(hidden)]
    pub fn try_any(&mut self, program: &AnyProgram, header: &Header) -> (Behaviour, Verdict) {
        let first = &mut self.behaviour.outcome;
        let steps = match first.ending {
            Ending::Limit(Limit::Steps | Limit::Output) => first.counts.steps,
            _ => first.counts.steps.saturating_mul(STEP_FACTOR).saturating_add(SPARE_STEPS),
        };
        let later =
            Behaviour::of_any(program, header, &self.input[..], Limits { steps, ..self.limits });
        // Where typed code meets the wrong kind of value, an untyped stage has a failed check.
        if let (Some(Program::Typed(_)), Some((Open::TrustBroken, _)), Ending::Error(_)) =
            (program.closed(), later.outcome.open, &first.ending)
            && later.output == self.behaviour.output
        {
            first.open = first.open.or(later.outcome.open);
        }
        let verdict = self.judge(&later.output, &later.outcome.ending);
        (later, verdict)
    }

    /// Compares a run that was made elsewhere, such as an executable's.
    pub fn judge(&self, output: &[u8], ending: &Ending) -> Verdict {
        let first = &self.behaviour.outcome;
        let settled = first.open.map_or(self.behaviour.output.len(), |(_, bytes)| bytes as usize);
        let expected = &self.behaviour.output[..settled];
        let excuse = match (ending, &first.ending) {
            (Ending::Limit(limit @ (Limit::Stack | Limit::Heap)), _) => Some(*limit),
            (Ending::Limit(limit), Ending::Limit(Limit::Steps | Limit::Output)) => Some(*limit),
            _ => None,
        };
        match (first.open, excuse) {
            (Some((why, _)), _) if output.starts_with(expected) => Verdict::SameUntil(why),
            (None, _) if output == expected && *ending == first.ending => Verdict::Same,
            (_, Some(limit)) if expected.starts_with(output) => {
                Verdict::SameUntil(Open::Limit(limit))
            }
            _ => Verdict::Different,
        }
    }

    /// The two behaviours from a little before they part: first this one's lines, then the other's.
    pub fn contrast(&self, output: &[u8], ending: &Ending) -> [Vec<String>; 2] {
        const LINES_BEFORE: usize = 2;
        let lines = |output| Vec::from_iter(<[u8]>::split_inclusive(output, |&byte| byte == b'\n'));
        let (ours, theirs) = (lines(&self.behaviour.output), lines(output));
        let same = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
        let skipped = same.saturating_sub(LINES_BEFORE);
        [excerpt(&ours, skipped, &self.behaviour.outcome.ending), excerpt(&theirs, skipped, ending)]
    }
}

struct Recorder<R> {
    input: R,
    read: Vec<u8>,
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.read.extend(&buffer[..count]);
        Ok(count)
    }
}

fn excerpt(lines: &[&[u8]], skipped: usize, ending: &Ending) -> Vec<String> {
    const LINES: usize = 6;
    let clip = |line: &str| match line.char_indices().nth(200) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.into(),
    };
    let mut shown = Vec::from_iter((skipped > 0).then(|| format!("({skipped} lines alike)")));
    for line in lines.iter().skip(skipped).take(LINES) {
        shown.push(clip(String::from_utf8_lossy(line).trim_end_matches('\n')));
    }
    if lines.len() > skipped + LINES {
        shown.push(format!("({} more lines)", lines.len() - skipped - LINES));
    }
    shown.push(match ending {
        Ending::Limit(Limit::Steps) => "(still running when its steps ran out)".into(),
        _ => clip(&ending.message().unwrap_or("(finished)".into())),
    });
    shown
}

impl fmt::Display for Open {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Open::ClosuresCompared => "two evaluations of one function were compared",
            Open::TrustBroken => "a trusted body broke a type",
            Open::Limit(Limit::Steps) => "the limit of steps was reached",
            Open::Limit(Limit::Stack) => "the limit of the stack was reached",
            Open::Limit(Limit::Heap) => "the limit of memory was reached",
            Open::Limit(Limit::Output) => "the limit of output was reached",
            Open::Stuck => "the first stage did something undefined",
        })
    }
}
