//! The ways of `garterc run` that interpret: `--after`, `--stats` and `--verify`.

use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::{env, fmt::Write as _};

use garter_driver::{Failure, Request};
use garter_ir::machine::{Counts, Ending, Limit, Limits, Open};
use garter_ir::{Arenas, Header};

/// `--verify` compares so many steps of the first stage, and so many bytes of its output.
const VERIFIED_STEPS: u64 = 50_000_000;
const VERIFIED_OUTPUT: u64 = 64 << 20;
/// As in an executable, the stack and the heap have at least so many bytes.
const SMALLEST_LIMIT: usize = 64 << 10;

/// Interprets the program after a pass. Gives its header, and whether it ended well.
pub(super) fn run(
    request: &Request,
    after: Option<&str>,
    stats: bool,
) -> Result<(Header, bool), Failure> {
    let input = &mut io::stdin().lock();
    // Nothing need stop it: Ctrl-C ends the process.
    let ran = garter_driver::run(request, after, input, &mut output(), limits()?, &|| false)?;
    let ended_well = end(&ran.outcome.ending);
    count_collections(ran.outcome.counts);
    if stats {
        say(&table(&[(ran.header.pass.clone(), ran.outcome.counts)]));
    }
    Ok((ran.header, ended_well))
}

/// Compares the stages, and if they agree does as [`run`] does.
pub(super) fn verify(
    request: &Request,
    last: Option<&str>,
    stats: bool,
) -> Result<(Header, bool), Failure> {
    let arena = Arenas::default();
    let mut compilation = request.open(&arena)?;
    let bounded = verified_limits()?;
    let verified = garter_driver::verify(&mut compilation, last, io::stdin().lock(), bounded)?;
    let header = compilation.header();
    let first = verified.reference.behaviour();
    let mut counts = verified.counts.last().map_or(first.outcome.counts, |(_, counts)| *counts);
    let ending = match &first.outcome.ending {
        // These limits are not the program's, so it gets a run without them.
        Ending::Limit(Limit::Steps | Limit::Output) => {
            note_open(verified.open.as_ref());
            let input = &mut verified.reference.input().chain(io::stdin().lock());
            let outcome = compilation.runnable()?.run(header, input, &mut output(), limits()?);
            counts = outcome.counts;
            outcome.ending
        }
        ending => {
            let mut output = io::stdout().lock();
            let written = output.write_all(&first.output).and_then(|()| output.flush());
            note_open(verified.open.as_ref());
            written.map_or_else(|error| Ending::Unwritable(error.kind()), |()| ending.clone())
        }
    };
    let ended_well = end(&ending);
    count_collections(counts);
    if stats {
        say(&table(&verified.counts));
    } else if verified.open.is_none() && io::stderr().is_terminal() {
        say(&format!("garterc: it behaves alike at all {} stages", verified.counts.len()));
    }
    Ok((header.clone(), ended_well))
}

pub(super) fn verified_limits() -> Result<Limits, Failure> {
    Ok(Limits { steps: VERIFIED_STEPS, output: VERIFIED_OUTPUT, ..limits()? })
}

fn note_open(open: Option<&(String, Open)>) {
    if let Some((pass, why)) = open {
        say(&format!(
            "garterc: {why} (seen after `{pass}`), which leaves the rest open: \
             the stages agree up to that point, and no pass is at fault"
        ));
    }
}

/// Standard output. On a terminal, each line shows as soon as it is written.
fn output() -> impl Write {
    let stdout = io::stdout().lock();
    BufWriter::with_capacity(if stdout.is_terminal() { 0 } else { 1 << 16 }, stdout)
}

/// The limits, with the stack and the heap set as they are for an executable.
pub(super) fn limits() -> Result<Limits, Failure> {
    let bytes = |variable: &str, default: usize| {
        let Some(text) = env::var_os(variable).filter(|text| !text.is_empty()) else {
            return Ok(default);
        };
        let text = text.to_string_lossy().to_ascii_uppercase();
        let units = [("K", 1 << 10), ("M", 1 << 20), ("G", 1 << 30), ("", 1)];
        let size =
            |(unit, bytes)| text.strip_suffix(unit)?.parse::<usize>().ok()?.checked_mul(bytes);
        let wrong = || format!("{variable} must be a number of bytes, such as 65536, 64K or 2G");
        let size = units.into_iter().find_map(size).ok_or_else(|| Failure::Usage(wrong()))?;
        Ok(size.max(SMALLEST_LIMIT))
    };
    let default = Limits::default();
    let (stack, heap) =
        (bytes("GARTER_STACK", default.stack)?, bytes("GARTER_HEAP", default.heap)?);
    Ok(Limits { stack, heap, ..default })
}

/// Says what an executable would say as it ends, and whether all went well.
fn end(ending: &Ending) -> bool {
    match ending.message() {
        Some(message) if *ending != Ending::Unwritable(io::ErrorKind::BrokenPipe) => {
            say(&message);
            false
        }
        _ => true,
    }
}

/// What an executable says under `GARTER_STATS=1`. Here each collection is of the whole heap.
fn count_collections(counts: Counts) {
    if env::var_os("GARTER_STATS").is_some_and(|value| value == "1") {
        say(&format!("collections: 0 minor, {} major", counts.collections));
    }
}

fn table(rows: &[(String, Counts)]) -> String {
    let width = rows.iter().map(|(pass, _)| pass.len()).fold("after".len(), usize::max);
    let mut table = format!("{:width$}", "after");
    for heading in ["steps", "allocations", "bytes", "checks"] {
        write!(table, " {heading:>12}").expect("a string takes any text");
    }
    for (pass, Counts { steps, allocations, bytes, checks, .. }) in rows {
        write!(table, "\n{pass:width$} {steps:12} {allocations:12} {bytes:12} {checks:12}")
            .expect("a string takes any text");
    }
    table
}

/// Writes a line to standard error. If that fails there is nobody left to tell.
pub(super) fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
