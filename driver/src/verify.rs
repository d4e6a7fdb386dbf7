//! Finds the first pass after which a program is malformed, or behaves differently.

use std::io::Read;

use garter_ir::machine::{Behaviour, Counts, Limits, Open, Reference, Verdict};
use garter_ir::{AnyProgram, Arenas, Stage};

use crate::{Compilation, Failure, catch_panic};

/// What [`verify`] saw, when no pass was at fault.
#[derive(Clone, Debug)]
pub struct Verified {
    /// How the program behaves.
    pub reference: Reference,
    /// The work that it did after each pass.
    pub counts: Vec<(String, Counts)>,
    /// The first pass whose result could be compared only up to a point, and why.
    pub open: Option<(String, Open)>,
}

/// Takes a compilation through the pass `last`, or through all. After each pass it checks the
/// program, and interprets it on the same input.
pub fn verify(
    compilation: &mut Compilation,
    last: Option<&str>,
    input: impl Read,
    limits: Limits,
) -> Result<Verified, Failure> {
    // A replacement of the first pass is compared with our own.
    let arena = Arenas::default();
    let mut own = Compilation::new(&arena, compilation.header().clone());
    let has_own = is_source(compilation) && own.step().is_ok();
    let mut stages = Vec::from_iter(has_own.then(|| stage(&own).ok()).flatten());

    // All passes run first, so that a program which is refused is never started.
    let compiled = compile(compilation, last, &mut stages);
    let mut stages = stages.into_iter();
    let (first_name, mut previous) = match (&compiled, stages.next()) {
        (Ok(()) | Err(Failure::Pass { .. }), Some(first)) => first,
        _ => return Err(compiled.expect_err("a pass that succeeds leaves a stage")),
    };

    let header = compilation.header();
    let mut reference = Reference::of_any(&previous, header, input, limits);
    let mut counts = vec![(first_name.clone(), reference.behaviour().outcome.counts)];
    let mut open = reference.behaviour().outcome.open.map(|(why, _)| (first_name, why));
    for (name, program) in stages {
        let mut work = counts[counts.len() - 1].1;
        if program != previous {
            let (later, verdict) = catch_panic(None, || Ok(reference.try_any(&program, header)))?;
            match verdict {
                Verdict::Same => {}
                Verdict::SameUntil(why) => _ = open.get_or_insert((name.clone(), why)),
                Verdict::Different => return Err(blame(&reference, name, &later)),
            }
            (previous, work) = (program, later.outcome.counts);
        }
        counts.pop_if(|(pass, _)| *pass == name);
        counts.push((name, work));
    }
    compiled.map(|()| Verified { reference, counts, open })
}

fn is_source(compilation: &Compilation) -> bool {
    compilation.program().stage() == Stage::Source.into()
}

fn stage<'a>(compilation: &Compilation<'a>) -> Result<(String, AnyProgram<'a>), Failure> {
    Ok((compilation.header().pass.clone(), compilation.runnable()?.into_owned()))
}

/// Runs and checks the passes, and keeps the program as it stands after each.
fn compile<'a: 's, 's>(
    compilation: &mut Compilation<'a>,
    last: Option<&str>,
    stages: &mut Vec<(String, AnyProgram<'s>)>,
) -> Result<(), Failure> {
    let coming = compilation.remaining();
    let count = match last {
        None => coming.len(),
        Some(last) => match coming.iter().position(|step| step.name() == last) {
            Some(position) => position + 1,
            // It has just run, or else this says what is wrong with the name.
            None => compilation.run_through(last).map(|()| 0)?,
        },
    };
    compilation.check_every_pass(true);
    stages.extend((!is_source(compilation)).then(|| stage(compilation)).transpose()?);
    for _ in 0..count {
        if compilation.step()?.is_some_and(|step| compilation.is_written_by(&step)) {
            stages.push(stage(compilation)?);
        }
    }
    Ok(())
}

fn blame(reference: &Reference, name: String, later: &Behaviour) -> Failure {
    let [before, after] =
        reference.contrast(&later.output, &later.outcome.ending).map(|lines| lines.join("\n    "));
    let message = format!(
        "changed what the program does\n  before it:\n    {before}\n  after it:\n    {after}"
    );
    Failure::Pass { name, message }
}
