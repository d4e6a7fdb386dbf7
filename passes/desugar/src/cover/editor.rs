//! The cases that an editor adds to a match that misses some.

use garter_ir::Arenas;
use garter_ir::surface::{Constructors, Expr, Kind, Program};

use super::{useful, witness};

/// So many cases are added at a time.
const MOST_ADDED: usize = 50;
/// One waits for this as one types, so it gets a small part of what `cover` may spend.
const MOST_WORK: usize = super::MOST_WORK / 50;

/// The patterns that a match of `program` lacks, as the user would write them. The program is one
/// that [`cover`](super::cover) may be given, and `is_wanted` picks the matches.
pub fn missing_cases<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    is_wanted: impl Fn(&Expr) -> bool,
) -> Vec<(Expr<'a>, Vec<String>)> {
    let (constructors, mut budget, mut found) = (Constructors::of(program), MOST_WORK, vec![]);
    program.main.walk(|expr| {
        if let Kind::Match(_, cases) = expr.kind
            && is_wanted(expr)
            && let Ok(findings) = useful::search(cases, &constructors, MOST_ADDED, &mut budget)
        {
            let written = |it| witness::pattern(arena, it, &constructors).to_string();
            found.push((*expr, findings.missing.iter().map(written).collect()));
        }
    });
    found
}
