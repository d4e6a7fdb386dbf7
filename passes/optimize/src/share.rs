//! Common subexpression elimination: reuses a value that has been computed on the way here.
//!
//! ```text
//! let a = x * y             let a = x * y
//! let p = (a, 1)      =>    let p = (a, 1)
//! let b = x * y             let b = a
//! let c = p[1]              let c = 1
//! ```
//!
//! Arithmetic that can fail may be shared, since the first one would have failed. A pair may not,
//! since each is equal only to itself, but making one tells what its fields are. Nothing is shared
//! with an inner function, whose closure would grow.

use garter_ir::anf::{Atom, Block, Op, Program, Statement};
use garter_ir::{Arenas, Map, Name, Prim};

use crate::support::Scoped;

/// Replaces each repeated operation by a copy of its first result.
pub fn share<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    Program { main: Sharer::new(arena).block(&program.main) }
}

struct Sharer<'a> {
    arena: &'a Arenas<'a>,
    available: Scoped<(Prim, &'a [Atom]), Atom>,
    /// The copies made here, which are seen through so that what is built on them is shared too.
    copies: Map<Name, Atom>,
}

impl<'a> Sharer<'a> {
    fn new(arena: &'a Arenas<'a>) -> Self {
        Sharer { arena, available: Scoped::new(), copies: Map::default() }
    }

    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let (arena, mark) = (self.arena, self.available.mark());
        let shared = block.map_statements(arena, |statement| match *statement {
            Statement::Let(name, op, place) => Statement::Let(name, self.op(name, op), place),
            Statement::Functions(_) => {
                statement.map_blocks(arena, &mut |it| Sharer::new(arena).block(it))
            }
            Statement::Check(..) | Statement::Join(..) => {
                statement.map_blocks(arena, &mut |it| self.block(it))
            }
        });
        let tail = block.tail.map_blocks(arena, &mut |inner| self.block(inner));
        self.available.restore(mark);
        Block { tail, ..shared }
    }

    fn op(&mut self, name: Name, op: Op<'a>) -> Op<'a> {
        let original = |atom: Atom| {
            atom.variable().and_then(|it| self.copies.get(&it).copied()).unwrap_or(atom)
        };
        match op.map_atoms(self.arena, original) {
            Op::Prim(Prim::Pair, &[first, second]) => {
                let pair = self.arena.list([Atom::Var(name)]);
                self.available.insert((Prim::First, pair), first);
                self.available.insert((Prim::Second, pair), second);
            }
            Op::Prim(prim, operands) | Op::Safe(prim, operands) if !prim.has_effect() => {
                if let Some(earlier) = self.available.get((prim, operands)) {
                    self.copies.insert(name, earlier);
                    return Op::Atom(earlier);
                }
                self.available.insert((prim, operands), Atom::Var(name));
            }
            Op::Atom(_) | Op::Prim(..) | Op::Safe(..) | Op::Call(..) => {}
        }
        op
    }
}
