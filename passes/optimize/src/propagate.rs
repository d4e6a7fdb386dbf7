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
//! its condition is known too. Nothing is reached after an error.

use garter_ir::anf::{Atom, Block, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Intrinsic, Map, Name, Prim, Shape};

use crate::support::{Scoped, fold, rebuild};

/// Replaces every variable whose value is known.
pub fn propagate<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let (negations, arities) = Default::default();
    let mut propagator = Propagator { arena, values: Scoped::new(), negations, arities };
    Program { main: propagator.block(&program.main) }
}

struct Propagator<'a> {
    arena: &'a Arenas<'a>,
    values: Scoped<Name, Atom>,
    /// For each variable that is `!x`, the `x`, which is no negation itself.
    negations: Map<Name, Atom>,
    /// Of each function. A check of one would keep it from being moved to its only call.
    arities: Map<Name, u32>,
}

impl<'a> Propagator<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        rebuild(self.arena, block, |out| self.splice(block, out))
    }

    fn splice(&mut self, block: &Block<'a>, out: &mut Vec<Statement<'a>>) -> Tail<'a> {
        let arena = self.arena;
        for statement in block.statements {
            if let Statement::Functions(group) = statement {
                self.arities.extend(group.iter().map(|it| (it.name, it.parameters.len() as u32)));
            }
            match statement.map_atoms(arena, |atom| self.value(atom)) {
                Statement::Let(name, op, _) if let Some(value) = fold(op) => {
                    self.values.insert(name, value)
                }
                negation @ Statement::Let(name, Op::Prim(Prim::Not, &[operand]), _) => {
                    match operand.variable().and_then(|it| self.negations.get(&it)) {
                        Some(&original) => self.values.insert(name, original),
                        None => {
                            self.negations.insert(name, operand);
                            out.push(negation);
                        }
                    }
                }
                failure @ Statement::Let(name, op, _) if is_failure(op) => {
                    out.push(failure);
                    return Tail::Return(Atom::Var(name));
                }
                Statement::Check(Shape::Function(arity), Atom::Var(name), _)
                    if self.arities.get(&name) == Some(&arity) => {}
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

/// Whether an operation stops the program.
fn is_failure(op: Op) -> bool {
    matches!(op, Op::Prim(Prim::Fail, _))
        || matches!(op.intrinsic(), Some((Intrinsic::FailWith, _)))
}
