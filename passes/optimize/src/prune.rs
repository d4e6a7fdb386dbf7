//! Drops the bindings, functions and parameters of join points that nothing uses.
//!
//! ```text
//! let a = (x, x)            let b = x + 1
//! let b = x + 1      =>     return x
//! return x
//! ```
//!
//! `b` stays: its addition can overflow, and that can be seen. The walk goes backward, so all the
//! uses of a name have been met by the time that its binding is.

use garter_ir::anf::{Atom, Block, Function, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, OrderedSet};

use crate::support::kept;

/// Drops all that is dead.
pub fn prune<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let mut pruner = Pruner { arena, used: OrderedSet::default(), needed: Map::default() };
    Program { main: pruner.block(&program.main) }
}

struct Pruner<'a> {
    arena: &'a Arenas<'a>,
    used: OrderedSet<Name>,
    /// For each join point, which of its parameters are used.
    needed: Map<Name, Vec<bool>>,
}

impl<'a> Pruner<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        // hole block: the tail first, and then each statement from the last to the first
        let arena = self.arena;
        let tail = match block.tail {
            Tail::Jump(target, arguments) if let Some(needed) = self.needed.get(&target) => {
                Tail::Jump(target, arena.list(kept(arguments, needed)))
            }
            other => other.map_blocks(arena, &mut |inner| self.block(inner)),
        };
        self.used.extend(tail.atoms().filter_map(Atom::variable));
        let backward: Vec<_> =
            block.statements.iter().rev().filter_map(|it| self.statement(it)).collect();
        block.with(arena, backward.into_iter().rev().collect(), tail)
    }

    /// What is left of a statement, once all that follows it has been pruned.
    fn statement(&mut self, statement: &Statement<'a>) -> Option<Statement<'a>> {
        // hole statement: drop it if it is pure and unused, and else note what it uses
        let arena = self.arena;
        match *statement {
            Statement::Let(name, op, _) if op.is_pure() && !self.used.contains(&name) => None,
            Statement::Let(..) | Statement::Check(..) => {
                self.used.extend(statement.atoms().filter_map(Atom::variable));
                Some(*statement)
            }
            Statement::Functions(group) => {
                let live = self.group(group);
                (!live.is_empty()).then(|| Statement::Functions(arena.list(live)))
            }
            Statement::Join(name, parameters, body) => {
                let needed: Vec<_> = parameters.iter().map(|it| self.used.contains(it)).collect();
                let parameters = arena.list(kept(parameters, &needed));
                self.needed.insert(name, needed);
                Some(Statement::Join(name, parameters, arena.node(self.block(body))))
            }
        }
    }

    /// The members that the rest of the block uses, and those that they use in turn.
    fn group(&mut self, group: &[Function<'a>]) -> Vec<Function<'a>> {
        // hole group: keep a list of the members that are wanted, and prune each once
        let mut waiting: Map<_, _> =
            group.iter().map(|function| (function.name, function)).collect();
        let mut wanted: Vec<_> =
            group.iter().map(|it| it.name).filter(|it| self.used.contains(it)).collect();
        let mut live = Map::default();
        while let Some(name) = wanted.pop() {
            if let Some(function) = waiting.remove(&name) {
                let known_before = self.used.len();
                live.insert(name, Function { body: self.block(&function.body), ..*function });
                if !waiting.is_empty() {
                    wanted.extend(&self.used[known_before..]);
                }
            }
        }
        group.iter().filter_map(|function| live.remove(&function.name)).collect()
    }
}
