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
//! a record or a cell. Nothing is shared with an inner function, whose closure would grow, and only
//! a few values across a call, since each takes a word of the frame.

use std::mem::{replace, take};

use garter_ir::anf::{Atom, Block, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, Set};

use crate::support::{Objects, Scoped, makes_a_call, opened};

/// The most values that one function shares across calls.
const MOST_ACROSS_CALLS: usize = 4;

/// Replaces each repeated operation by a copy of its first result.
pub fn share<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    Program { main: Sharer::new(arena, Objects::default()).block(&program.main) }
}

struct Sharer<'a> {
    arena: &'a Arenas<'a>,
    /// The variable that has the result of each operation, and how many calls came before it.
    available: Scoped<Op<'a>, (Name, usize)>,
    calls: usize,
    across_calls: Set<Name>,
    /// The copies made here, which are seen through so that what is built on them is shared too.
    copies: Map<Name, Atom>,
    objects: Objects<'a>,
    /// How many calls came before each of those.
    made_after: Map<Atom, usize>,
}

impl<'a> Sharer<'a> {
    fn new(arena: &'a Arenas<'a>, objects: Objects<'a>) -> Self {
        let (across_calls, copies, made_after) = Default::default();
        Sharer {
            arena,
            available: Scoped::new(),
            calls: 0,
            across_calls,
            copies,
            objects,
            made_after,
        }
    }

    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let (arena, mark) = (self.arena, self.available.mark());
        let shared = block.map_statements(arena, |statement| match *statement {
            Statement::Let(name, op, place) => Statement::Let(name, self.op(name, op), place),
            Statement::Functions(_) => statement.map_blocks(arena, &mut |it| self.function(it)),
            Statement::Check(..) | Statement::Join(..) => {
                statement.map_blocks(arena, &mut |it| self.block(it))
            }
        });
        // A call anywhere in a loop comes before the next turn.
        self.calls += usize::from(matches!(block.tail, Tail::Loop(.., it) if makes_a_call(it)));
        let before = self.calls;
        let tail = block.tail.map_blocks(arena, &mut |inner| {
            let elsewhere = replace(&mut self.calls, before);
            let inner = self.block(inner);
            self.calls = self.calls.max(elsewhere);
            inner
        });
        self.available.restore(mark);
        Block { tail, ..shared }
    }

    fn function(&mut self, body: &Block<'a>) -> Block<'a> {
        let made = take(&mut self.objects.made);
        let mut inside = Sharer::new(self.arena, take(&mut self.objects));
        let body = inside.block(body);
        self.objects = inside.objects;
        self.objects.made = made;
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
        if let Some(earlier) = self.earlier(key) {
            self.copies.insert(name, earlier);
            return Op::Atom(earlier);
        }
        self.objects.note(name, key);
        self.made_after.extend(key.allocates().then_some((Atom::Var(name), self.calls)));
        let is_repeatable = match key {
            Op::Prim(prim, _) => !prim.has_effect(),
            Op::Call(..) => key.is_pure(),
            Op::Atom(_) | Op::Safe(..) => false,
        };
        if is_repeatable && !key.allocates() {
            self.available.insert(key, (name, self.calls));
        }
        self.calls += usize::from(matches!(key, Op::Call(Atom::Var(_), _)));
        op
    }

    fn earlier(&mut self, op: Op<'a>) -> Option<Atom> {
        let (name, calls) = match self.objects.answer(op) {
            Some(Atom::Var(field)) => (field, self.made_after[&opened(op)?]),
            Some(constant) => return Some(constant),
            None => self.available.get(op)?,
        };
        if calls < self.calls && self.across_calls.len() < MOST_ACROSS_CALLS {
            self.across_calls.insert(name);
        }
        (calls == self.calls || self.across_calls.contains(&name)).then_some(Atom::Var(name))
    }
}
