//! `--show-rules`: what the peephole pass rewrites, and by which rules.

use garter_ir::{Arenas, Program};

use crate::{Compilation, Failure};

/// Compiles up to `peephole`, and explains each of its rewritings.
pub(super) fn fired<'a>(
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
    let Program::Anf(program) = compilation.program() else { return Err(absent()) };
    let mut text = String::new();
    for rewriting in garter_optimize::peephole_steps(arena, program) {
        let place = compilation.header().locate(rewriting.place);
        text += &format!("{place}: let {} = {}\n", rewriting.variable, rewriting.before);
        for (rule, term) in &rewriting.steps {
            text += &format!("  {rule:20} {term}\n");
        }
    }
    Ok(if text.is_empty() { "No rule makes any statement cheaper.\n".into() } else { text })
}
