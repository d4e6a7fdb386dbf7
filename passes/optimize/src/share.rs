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
//! since each is equal only to itself, but making one tells what its fields are. The same goes for
//! a record or a cell. Nothing is shared with an inner function, whose closure would grow.

use std::mem::{replace, take};

use garter_ir::anf::{Atom, Block, Op, Program, Statement};
use garter_ir::{Arenas, Map, Name, Prim};

use crate::support::{Objects, Scoped};

/// Replaces each repeated operation by a copy of its first result.
pub fn share<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let (available, copies, objects) = (Scoped::new(), Map::default(), Objects::default());
    Program { main: Sharer { arena, available, copies, objects }.block(&program.main) }
}

struct Sharer<'a> {
    arena: &'a Arenas<'a>,
    available: Scoped<Op<'a>, Atom>,
    /// The copies made here, which are seen through so that what is built on them is shared too.
    copies: Map<Name, Atom>,
    objects: Objects<'a>,
}

impl<'a> Sharer<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let (arena, mark) = (self.arena, self.available.mark());
        let shared = block.map_statements(arena, |statement| match *statement {
            Statement::Let(name, op, place) => Statement::Let(name, self.op(name, op), place),
            Statement::Functions(_) => statement.map_blocks(arena, &mut |it| self.function(it)),
            Statement::Check(..) | Statement::Join(..) => {
                statement.map_blocks(arena, &mut |it| self.block(it))
            }
        });
        let tail = block.tail.map_blocks(arena, &mut |inner| self.block(inner));
        self.available.restore(mark);
        Block { tail, ..shared }
    }

    fn function(&mut self, body: &Block<'a>) -> Block<'a> {
        let available = replace(&mut self.available, Scoped::new());
        let outside = (available, take(&mut self.copies), take(&mut self.objects.made));
        let body = self.block(body);
        (self.available, self.copies, self.objects.made) = outside;
        body
    }

    fn op(&mut self, name: Name, op: Op<'a>) -> Op<'a> {
        let original = |atom: Atom| {
            atom.variable().and_then(|it| self.copies.get(&it).copied()).unwrap_or(atom)
        };
        let key = match op.map_atoms(self.arena, original) {
            Op::Safe(prim, operands) => Op::Prim(prim, operands),
            other => other,
        };
        if let Some(earlier) = self.available.get(key).or_else(|| self.objects.answer(key)) {
            self.copies.insert(name, earlier);
            return Op::Atom(earlier);
        }
        self.objects.note(name, key);
        match key {
            Op::Prim(Prim::Pair, &[first, second]) => {
                let pair = self.arena.list([Atom::Var(name)]);
                self.available.insert(Op::Prim(Prim::First, pair), first);
                self.available.insert(Op::Prim(Prim::Second, pair), second);
            }
            Op::Prim(prim, _) if !prim.has_effect() => self.available.insert(key, Atom::Var(name)),
            Op::Call(..) if key.is_pure() && !key.allocates() => {
                self.available.insert(key, Atom::Var(name))
            }
            Op::Atom(_) | Op::Prim(..) | Op::Safe(..) | Op::Call(..) => {}
        }
        op
    }
}
