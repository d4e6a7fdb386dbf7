//! Propagates copies and constants, and folds the operations and branches that are then known.
//!
//! ```text
//! let a = 2
//! let b = a * 3
//! let c = b < 10       =>      let d = x + 6
//! let y = x
//! if c: let d = y + b ...
//! ```
//!
//! An operation on constants that would fail is left to do so when it is reached. Inside a branch,
//! its condition is known too.

use garter_ir::anf::{Atom, Block, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, Prim};

use crate::support::{Scoped, rebuild};

/// Replaces every variable whose value is known.
pub fn propagate<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let mut propagator = Propagator { arena, values: Scoped::new(), negations: Map::default() };
    Program { main: propagator.block(&program.main) }
}

struct Propagator<'a> {
    arena: &'a Arenas<'a>,
    values: Scoped<Name, Atom>,
    /// For each variable that is `!x`, the `x`.
    negations: Map<Name, Atom>,
}

impl<'a> Propagator<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        rebuild(self.arena, block, |out| self.splice(block, out))
    }

    fn splice(&mut self, block: &Block<'a>, out: &mut Vec<Statement<'a>>) -> Tail<'a> {
        let arena = self.arena;
        for statement in block.statements {
            match statement.map_atoms(arena, |atom| self.value(atom)) {
                Statement::Let(name, op, _) if let Some(value) = fold(op) => {
                    self.values.insert(name, value)
                }
                negation @ Statement::Let(name, Op::Prim(Prim::Not, &[operand]), _) => {
                    self.negations.insert(name, operand);
                    out.push(negation);
                }
                other => out.push(other.map_blocks(arena, &mut |inner| self.block(inner))),
            }
        }
        self.tail(block.tail, out)
    }

    fn tail(&mut self, tail: Tail<'a>, out: &mut Vec<Statement<'a>>) -> Tail<'a> {
        match tail.map_atoms(self.arena, |atom| self.value(atom)) {
            Tail::If(Atom::Bool(holds), then, otherwise, _) => {
                self.splice(if holds { then } else { otherwise }, out)
            }
            branch @ Tail::If(Atom::Var(condition), then, otherwise, place) => {
                match self.negations.get(&condition) {
                    Some(&operand) => self.tail(Tail::If(operand, otherwise, then, place), out),
                    None => {
                        let mut outcomes = [true, false].into_iter();
                        branch.map_blocks(self.arena, &mut |block| {
                            self.assuming(condition, outcomes.next() == Some(true), block)
                        })
                    }
                }
            }
            other => other.map_blocks(self.arena, &mut |inner| self.block(inner)),
        }
    }

    fn assuming(&mut self, condition: Name, holds: bool, block: &Block<'a>) -> Block<'a> {
        let mark = self.values.mark();
        self.values.insert(condition, Atom::Bool(holds));
        let block = self.block(block);
        self.values.restore(mark);
        block
    }

    /// A copy's original may have become known since, as a condition.
    fn value(&self, atom: Atom) -> Atom {
        atom.variable()
            .and_then(|name| self.values.get(name))
            .map_or(atom, |known| self.value(known))
    }
}

/// The value of an operation, if it is certain to have one and to do nothing else.
fn fold(op: Op) -> Option<Atom> {
    match op {
        Op::Atom(atom) => Some(atom),
        Op::Prim(prim @ (Prim::Equal | Prim::NotEqual), &[Atom::Datum(a), Atom::Datum(b)]) => {
            Some(Atom::Bool((a == b) == (prim == Prim::Equal)))
        }
        Op::Prim(prim, operands) | Op::Safe(prim, operands) => prim.evaluate(operands)?.ok(),
        Op::Call(..) => None,
    }
}
