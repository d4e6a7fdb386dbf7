//! The third question: what each pass makes of a program, for the explorer to show.

use garter_ir::{AnyProgram, Arenas, Program, Stage};
use garter_lab::explore::{AnyPass, Exploration, Rewrite};

use crate::{Compilation, Detail, Failure, Inference, Request, Step, analyse, rules};

/// What [`explore`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explored {
    /// All that the page draws, as JSON that only the page's own script need understand.
    pub data: String,
    /// Why the passes stopped early, if they did. The data says so too.
    pub outcome: Result<(), Failure>,
}

/// Runs every pass. A program at fault is explored as far as it goes. `command` is only shown, and
/// `input` is read by the small run whose heap is drawn.
pub fn explore(request: &Request, command: &str, input: &[u8]) -> Result<Explored, Failure> {
    // An editor's types leave out the code that passes make up. Those of a dump, or of a replacement
    // of `infer`, come with its steps.
    let mut plain = request.clone();
    plain.with.retain(|(pass, _)| ["parse", "infer"].contains(&&**pass));
    let types = plain
        .is_plain_source()
        .then(|| analyse(&plain, &Inference::default(), Detail::Places).types);
    crate::answer(|| {
        let arena = &Arenas::default();
        let mut compilation = request.open(arena)?;
        let header = compilation.header().clone();
        let (mut passes, mut rewrites) = (Vec::from_iter(starting_dump(&compilation)), vec![]);
        let mut for_types = compilation.clone();
        let outcome = run_passes(arena, request, &mut compilation, &mut passes, &mut rewrites);

        // Inference is clearer without the code that prints nano-ML's answers. That means starting
        // again, which must not run a command of the user's a second time.
        let is_reread = request.with.is_empty() && for_types.run_for_types().is_ok();
        let programs = passes.iter().filter_map(|pass| pass.program.as_ref());
        let mut programs = is_reread.then(|| for_types.program()).into_iter().chain(programs);
        let core = programs.find_map(|program| match program.closed() {
            Some(Program::Core(program)) => Some(*program),
            _ => None,
        });
        let error = outcome.as_ref().err().map(Failure::to_string);
        let blamed = match &outcome {
            Err(Failure::Refused { diagnostics, .. }) => {
                diagnostics.iter().map(|it| it.place).collect()
            }
            _ => vec![],
        };
        let command = command.into();
        let rest = Exploration { header, command, passes: vec![], core, rewrites, error, blamed };
        Ok(Explored {
            data: garter_lab::explore::data(arena, &rest, &passes, input, types),
            outcome,
        })
    })
}

/// A dump comes before the passes that are to run, under the name of the pass that wrote it.
fn starting_dump<'a>(compilation: &Compilation<'a>) -> Option<AnyPass<'a>> {
    let (program, job) = (compilation.program(), "Wrote the dump that this page starts from");
    (program.stage() != Stage::Source.into()).then(|| {
        AnyPass::new(&compilation.header().pass, job, program.stage(), Some(program.clone()))
    })
}

/// Adds each pass that had something to do, or else the one that failed and those not reached.
fn run_passes<'a>(
    arena: &'a Arenas<'a>,
    request: &Request,
    compilation: &mut Compilation<'a>,
    passes: &mut Vec<AnyPass<'a>>,
    rewrites: &mut Vec<Rewrite>,
) -> Result<(), Failure> {
    let unrun = |step: &Step| AnyPass::new(step.name(), step.job(), step.writes(), None);
    while let Some(step) = compilation.remaining().first().cloned() {
        let before = rules::awaiting_peephole(compilation);
        let outcome = compilation.step();
        let is_watched = step.name() == "infer" && request.replaces("infer");
        let watched = is_watched.then(|| compilation.watched(&outcome));
        if outcome.is_err() || compilation.is_written_by(&step) {
            let mut pass = unrun(&step);
            if outcome.is_ok() {
                let program = compilation.program().clone();
                (pass.writes, pass.program) = (program.stage(), Some(program));
            } else if let Some((program, fault)) =
                compilation.seen.illegal.take().filter(|it| can_be_drawn(&it.0))
            {
                (pass.program, pass.fault) = (Some(program), Some(fault));
            }
            pass.watched = watched;
            passes.push(pass);
        }
        if let Err(failure) = outcome {
            let later = compilation.remaining()[1..].iter().filter(|step| !step.is_occasional());
            passes.extend(later.map(unrun));
            return Err(failure);
        }
        let fired = before.iter().flat_map(|it| garter_optimize::peephole_steps(arena, it));
        rewrites.extend(fired.map(|it| Rewrite {
            pass: step.name().into(),
            place: it.place,
            before: it.before,
            steps: it.steps,
        }));
    }
    Ok(())
}

/// Whether a program is an allocation whose blocks hang together, whatever else is wrong with it.
fn can_be_drawn(program: &AnyProgram) -> bool {
    let Some(Program::Allocated(program)) = program.closed() else { return false };
    program.functions.iter().all(|function| {
        function.blocks.iter().enumerate().all(|(index, block)| {
            block.label == index && block.exit.0.successors().all(|it| it < function.blocks.len())
        })
    })
}
