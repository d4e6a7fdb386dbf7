//! Moves an allocation or a load down into the one branch that uses it, so that other paths do not pay.
//!
//! ```text
//! def retry(): ...             if found:
//! if found:                      def retry(): ...
//!   return k(x, retry)    =>     return k(x, retry)
//! else:                        else:
//!   return 0                     return 0
//! ```
//!
//! Making an object has no effect and cannot fail, so it may happen later or not at all.
//! Nothing is moved into a loop or a function, where it would happen more than once. Nor past a call,
//! through which its operands would then stay alive, each in a word of the frame.

use garter_ir::anf::{Atom, Block, Program, Statement, Tail};
use garter_ir::{Arenas, Name, Set};

use crate::support::{makes_a_call, opened, size_within};

/// A block that is larger than this is not searched, which keeps the pass linear.
const LARGEST: usize = 150;
/// The operands of all that moves are live at the branch, so more would not fit in registers.
const MOST_MOVED: usize = 12;

/// Sinks every allocation and load as far as it can go.
pub fn sink<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    Program { main: sink_in(arena, &program.main) }
}

fn sink_in<'a>(arena: &'a Arenas<'a>, block: &Block<'a>) -> Block<'a> {
    let mut block = *block;
    if let Tail::If(condition, then, otherwise, place) = block.tail
        && block.statements.iter().any(|statement| !movable(statement, true).is_empty())
        && size_within(&block, LARGEST).is_some()
    {
        let mut parts =
            [Part::of(&Block::only(Tail::Return(condition))), Part::of(then), Part::of(otherwise)];
        let before = then.statements.len() + otherwise.statements.len();
        // A join point may hold a long loop, which the object of a load must not outlast either.
        let (mut call_follows, mut join_follows) = (false, false);
        for statement in block.statements.iter().rev() {
            let moved = parts[1].backward.len() + parts[2].backward.len() - before;
            let stays = call_follows || moved == MOST_MOVED;
            let names = if stays { vec![] } else { movable(statement, !join_follows) };
            call_follows |= makes_a_call(&alone(statement));
            join_follows |= matches!(statement, Statement::Join(..));
            let users =
                parts.each_ref().map(|part| names.iter().any(|name| part.uses.contains(name)));
            match users {
                [false, true, false] => parts[1].prepend(statement),
                [false, false, true] => parts[2].prepend(statement),
                _ => parts[0].prepend(statement),
            }
        }
        let [here, then, otherwise] = parts.map(|part| part.finish(arena));
        block = Block {
            tail: Tail::If(condition, arena.node(then), arena.node(otherwise), place),
            ..here
        };
    }
    block.map_blocks(arena, &mut |inner| sink_in(arena, inner))
}

/// The names that a statement binds, if all that it does is allocate, or else load.
fn movable(statement: &Statement, loads_too: bool) -> Vec<Name> {
    match *statement {
        Statement::Let(name, op, _) if op.allocates() || loads_too && opened(op).is_some() => {
            vec![name]
        }
        Statement::Functions(group) => group.iter().map(|function| function.name).collect(),
        Statement::Let(..) | Statement::Check(..) | Statement::Join(..) => vec![],
    }
}

fn alone<'a>(statement: &'a Statement<'a>) -> Block<'a> {
    Block { statements: std::slice::from_ref(statement), tail: Tail::Return(Atom::Int(0)) }
}

/// A block that is growing at its front, and every variable that it uses.
struct Part<'a> {
    backward: Vec<Statement<'a>>,
    tail: Tail<'a>,
    uses: Set<Name>,
}

impl<'a> Part<'a> {
    fn of(block: &Block<'a>) -> Self {
        let backward = block.statements.iter().rev().copied().collect();
        let mut part = Part { backward, tail: block.tail, uses: Set::default() };
        block.walk(&mut |inner| part.uses.extend(inner.uses()));
        part
    }

    fn prepend(&mut self, statement: &'a Statement<'a>) {
        alone(statement).walk(&mut |inner| self.uses.extend(inner.uses()));
        self.backward.push(*statement);
    }

    fn finish(self, arena: &'a Arenas<'a>) -> Block<'a> {
        Block { statements: arena.list(self.backward.into_iter().rev()), tail: self.tail }
    }
}
