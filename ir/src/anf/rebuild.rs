//! Ways to rebuild an Anf program with some parts changed.
//!
//! They keep the old storage of whatever comes out the same. An arena frees nothing, and most
//! passes change little, so otherwise thirty passes would leave thirty copies of the program.

use std::ptr;

use super::{Atom, Block, Function, Op, Program, Statement, Tail};
use crate::Arenas;

impl<'a> Program<'a> {
    /// Rebuilds every function with `f`, the innermost first.
    pub fn map_functions(
        &self,
        arena: &'a Arenas<'a>,
        mut f: impl FnMut(&Function<'a>) -> Function<'a>,
    ) -> Self {
        let main = self.main.rewrite(arena, &mut |block| {
            block.map_statements(arena, |statement| match *statement {
                Statement::Functions(group) => {
                    Statement::Functions(map_group(arena, group, &mut f))
                }
                other => other,
            })
        });
        Program { main }
    }
}

impl<'a> Block<'a> {
    /// A block to take the place of this one.
    pub fn with(
        &self,
        arena: &'a Arenas<'a>,
        statements: Vec<Statement<'a>>,
        tail: Tail<'a>,
    ) -> Self {
        let is_same = statements.len() == self.statements.len()
            && statements.iter().zip(self.statements).all(|(new, old)| new.is_same(old));
        Block { statements: if is_same { self.statements } else { arena.list(statements) }, tail }
    }

    /// Rebuilds the block with `f` of each of its own statements.
    pub fn map_statements(
        &self,
        arena: &'a Arenas<'a>,
        f: impl FnMut(&Statement<'a>) -> Statement<'a>,
    ) -> Self {
        self.with(arena, self.statements.iter().map(f).collect(), self.tail)
    }

    /// Rebuilds the block with `f` of each block directly inside it, bodies of functions too.
    pub fn map_blocks(&self, arena: &'a Arenas<'a>, f: &mut dyn FnMut(&Self) -> Self) -> Self {
        let block = self.map_statements(arena, |statement| statement.map_blocks(arena, f));
        Block { tail: self.tail.map_blocks(arena, f), ..block }
    }

    /// Rebuilds this block and every block inside it with `f`, the innermost first.
    pub fn rewrite(&self, arena: &'a Arenas<'a>, f: &mut dyn FnMut(Self) -> Self) -> Self {
        let rebuilt = self.map_blocks(arena, &mut |inner| inner.rewrite(arena, f));
        f(rebuilt)
    }

    /// The same, but the bodies of functions stay as they are.
    pub fn rewrite_local(&self, arena: &'a Arenas<'a>, f: &mut dyn FnMut(Self) -> Self) -> Self {
        let inner = &mut |inner: &Self| inner.rewrite_local(arena, f);
        let block = self.map_statements(arena, |statement| match statement {
            Statement::Functions(_) => *statement,
            _ => statement.map_blocks(arena, inner),
        });
        let tail = self.tail.map_blocks(arena, inner);
        f(Block { tail, ..block })
    }

    /// Gives its own calls, in statements and in the tail, another callee and other arguments.
    pub fn map_calls(
        &self,
        arena: &'a Arenas<'a>,
        mut f: impl FnMut(Atom, &'a [Atom]) -> (Atom, &'a [Atom]),
    ) -> Self {
        let block = self.map_statements(arena, |statement| match *statement {
            Statement::Let(name, Op::Call(callee, arguments), place) => {
                let (callee, arguments) = f(callee, arguments);
                Statement::Let(name, Op::Call(callee, arguments), place)
            }
            other => other,
        });
        let Tail::Call(callee, arguments, place) = self.tail else { return block };
        let (callee, arguments) = f(callee, arguments);
        Block { tail: Tail::Call(callee, arguments, place), ..block }
    }

    /// Like `==`, but it compares what is inside by address, and so takes no time.
    fn is_same(&self, other: &Self) -> bool {
        let same_tail = match (self.tail, other.tail) {
            (Tail::If(a, then, otherwise, at), Tail::If(b, then_b, otherwise_b, at_b)) => {
                (a, at) == (b, at_b) && ptr::eq(then, then_b) && ptr::eq(otherwise, otherwise_b)
            }
            (Tail::Loop(a, names, atoms, body), Tail::Loop(b, names_b, atoms_b, body_b)) => {
                (a, names, atoms) == (b, names_b, atoms_b) && ptr::eq(body, body_b)
            }
            (a, b) => a == b,
        };
        same_tail && ptr::eq(self.statements, other.statements)
    }
}

impl<'a> Statement<'a> {
    /// The same statement on other operands. The blocks inside it stay as they are.
    pub fn map_atoms(&self, arena: &'a Arenas<'a>, mut f: impl FnMut(Atom) -> Atom) -> Self {
        match *self {
            Statement::Let(name, op, place) => Statement::Let(name, op.map_atoms(arena, f), place),
            Statement::Check(shape, atom, place) => Statement::Check(shape, f(atom), place),
            Statement::Functions(_) | Statement::Join(..) => *self,
        }
    }

    /// Rebuilds the statement with `f` of each block directly inside it.
    pub fn map_blocks(
        &self,
        arena: &'a Arenas<'a>,
        f: &mut dyn FnMut(&Block<'a>) -> Block<'a>,
    ) -> Self {
        match *self {
            Statement::Let(..) | Statement::Check(..) => *self,
            Statement::Functions(group) => Statement::Functions(map_group(arena, group, |old| {
                Function { body: f(&old.body), ..*old }
            })),
            Statement::Join(name, parameters, body) => {
                Statement::Join(name, parameters, map_block(arena, body, f))
            }
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Statement::Functions(a), Statement::Functions(b)) => ptr::eq(a, b),
            (Statement::Join(a, names, body), Statement::Join(b, names_b, body_b)) => {
                (a, names) == (b, names_b) && ptr::eq(body, body_b)
            }
            (a, b) => a == b,
        }
    }
}

impl<'a> Op<'a> {
    /// The same operation on other operands.
    pub fn map_atoms(self, arena: &'a Arenas<'a>, mut f: impl FnMut(Atom) -> Atom) -> Self {
        match self {
            Op::Atom(atom) => Op::Atom(f(atom)),
            Op::Prim(prim, atoms) => Op::Prim(prim, map_all(arena, atoms, f)),
            Op::Safe(prim, atoms) => Op::Safe(prim, map_all(arena, atoms, f)),
            Op::Call(callee, atoms) => Op::Call(f(callee), map_all(arena, atoms, f)),
        }
    }
}

impl<'a> Tail<'a> {
    /// The same tail on other operands. The blocks inside it stay as they are.
    pub fn map_atoms(&self, arena: &'a Arenas<'a>, mut f: impl FnMut(Atom) -> Atom) -> Self {
        match *self {
            Tail::Return(result) => Tail::Return(f(result)),
            Tail::Call(callee, atoms, place) => {
                Tail::Call(f(callee), map_all(arena, atoms, f), place)
            }
            Tail::Jump(target, atoms) => Tail::Jump(target, map_all(arena, atoms, f)),
            Tail::If(condition, then, otherwise, place) => {
                Tail::If(f(condition), then, otherwise, place)
            }
            Tail::Loop(name, parameters, atoms, body) => {
                Tail::Loop(name, parameters, map_all(arena, atoms, f), body)
            }
        }
    }

    /// Rebuilds the tail with `f` of each block directly inside it.
    pub fn map_blocks(
        &self,
        arena: &'a Arenas<'a>,
        f: &mut dyn FnMut(&Block<'a>) -> Block<'a>,
    ) -> Self {
        match *self {
            Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => *self,
            Tail::If(condition, then, otherwise, place) => Tail::If(
                condition,
                map_block(arena, then, f),
                map_block(arena, otherwise, f),
                place,
            ),
            Tail::Loop(name, parameters, arguments, body) => {
                Tail::Loop(name, parameters, arguments, map_block(arena, body, f))
            }
        }
    }
}

fn map_block<'a>(
    arena: &'a Arenas<'a>,
    old: &'a Block<'a>,
    f: &mut dyn FnMut(&Block<'a>) -> Block<'a>,
) -> &'a Block<'a> {
    let new = f(old);
    if new.is_same(old) { old } else { arena.node(new) }
}

fn map_group<'a>(
    arena: &'a Arenas<'a>,
    old: &'a [Function<'a>],
    f: impl FnMut(&Function<'a>) -> Function<'a>,
) -> &'a [Function<'a>] {
    let new: Vec<_> = old.iter().map(f).collect();
    let is_same = |(a, b): (&Function<'a>, &Function<'a>)| {
        (a.name, a.place, a.parameters) == (b.name, b.place, b.parameters)
            && a.body.is_same(&b.body)
    };
    if new.iter().zip(old).all(is_same) { old } else { arena.list(new) }
}

fn map_all<'a>(
    arena: &'a Arenas<'a>,
    old: &'a [Atom],
    mut f: impl FnMut(Atom) -> Atom,
) -> &'a [Atom] {
    for (index, &atom) in old.iter().enumerate() {
        let new = f(atom);
        if new != atom {
            let rest = old[index + 1..].iter().map(|&atom| f(atom));
            return arena.list(old[..index].iter().copied().chain([new]).chain(rest));
        }
    }
    old
}
