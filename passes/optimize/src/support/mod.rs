//! What several optimizations need.

mod bounds;
mod census;
mod graft;
mod interval;
mod movable;
mod objects;
mod scoped;
mod width;

pub use bounds::operand_bounds;
pub use census::{Census, calls_in, makes_a_call, size_within};
pub use graft::{bind, copy, redirect};
pub use interval::Interval;
pub use movable::movable;
pub use objects::{Objects, fold, opened};
pub use scoped::Scoped;
pub use width::frame_width;

use garter_ir::Arenas;
use garter_ir::anf::{Block, Statement, Tail};

/// A block in the place of `old`, whose statements `write` pushes, and whose tail it returns.
pub fn rebuild<'a>(
    arena: &'a Arenas<'a>,
    old: &Block<'a>,
    write: impl FnOnce(&mut Vec<Statement<'a>>) -> Tail<'a>,
) -> Block<'a> {
    let mut statements = vec![];
    let tail = write(&mut statements);
    old.with(arena, statements, tail)
}

/// The items for which `keep` is true.
pub fn kept<'i, T: Copy>(items: &'i [T], keep: &'i [bool]) -> impl Iterator<Item = T> + 'i {
    items.iter().zip(keep).filter(|(_, keep)| **keep).map(|(item, _)| *item)
}
