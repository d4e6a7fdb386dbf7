//! What the peephole pass rewrites, and by which rules.

use garter_ir::{Arenas, Program, anf};

use crate::{Compilation, Failure};

/// Compiles up to `peephole`, and explains each of its rewritings, as `--show-rules` does.
pub fn rules_fired<'a>(
    arena: &'a Arenas<'a>,
    compilation: &mut Compilation<'a>,
) -> Result<String, Failure> {
    let absent = || {
        Failure::Usage(
            "--show-rules needs the pass `peephole`, which is not among those to run".into(),
        )
    };
    let before = compilation.remaining().iter().position(|step| step.name() == "peephole");
    for _ in 0..before.ok_or_else(absent)? {
        compilation.step()?;
    }
    let program = awaiting_peephole(compilation).ok_or_else(absent)?;
    let mut text = String::new();
    for rewriting in garter_optimize::peephole_steps(arena, &program) {
        let place = compilation.header().locate(rewriting.place);
        text += &format!("{place}: let {} = {}\n", rewriting.variable, rewriting.before);
        for (rule, term) in &rewriting.steps {
            text += &format!("  {rule:20} {term}\n");
        }
    }
    Ok(if text.is_empty() { "No rule makes any statement cheaper.\n".into() } else { text })
}

/// The program, if its next pass is `peephole`.
pub(crate) fn awaiting_peephole<'a>(compilation: &Compilation<'a>) -> Option<anf::Program<'a>> {
    match (compilation.remaining().first()?.pass.name, compilation.program().closed()?) {
        ("peephole", Program::Anf(program)) => Some(*program),
        _ => None,
    }
}
