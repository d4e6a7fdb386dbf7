//! Removes the join points that are not needed.
//!
//! ```text
//! join j(x):                  let t = p[0]
//!   let t = p[0]        =>    let x = t
//!   jump j(t)                 return x
//! return x
//! ```
//!
//! What follows a join point is its *continuation*. With one jump it moves to that jump, where more
//! is known. If it only returns or jumps, every jump does that itself. With no jump it is dead.

use garter_ir::anf::{Atom, Block, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, Place};

use crate::support::{bind, rebuild};

/// Removes every join point that can go without copying a statement.
pub fn joins<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let mut remover =
        Remover { arena, jumps: Map::default(), removed: Map::default(), place: Place::START };
    count_jumps(&program.main, 0, &mut remover.jumps);
    Program { main: remover.block(&program.main) }
}

struct Remover<'a> {
    arena: &'a Arenas<'a>,
    jumps: Map<Name, Jumps>,
    /// The parameters and continuation of each join point that has gone.
    removed: Map<Name, (&'a [Name], Block<'a>)>,
    /// The last place seen, which is lent to the bindings of parameters.
    place: Place,
}

#[derive(Clone, Copy)]
struct Jumps {
    /// How many loops the join point is inside.
    loop_depth: usize,
    count: usize,
    /// Whether one of them leaves a loop. The continuation is not moved into that, to keep it tight.
    leaves_loop: bool,
}

impl<'a> Remover<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        rebuild(self.arena, block, |out| self.splice(*block, out))
    }

    /// `block` is what is left to copy. A removed join point's body takes its place, and a jump to
    /// it goes on with its continuation. This loops, so that a long chain is not a deep one.
    fn splice(&mut self, mut block: Block<'a>, out: &mut Vec<Statement<'a>>) -> Tail<'a> {
        let arena = self.arena;
        loop {
            while let [statement, statements @ ..] = block.statements {
                block.statements = statements;
                match *statement {
                    Statement::Join(name, parameters, body)
                        if self.remove(name, parameters, block) =>
                    {
                        block = *body
                    }
                    Statement::Let(.., place) => {
                        self.place = place;
                        out.push(*statement);
                    }
                    _ => out.push(statement.map_blocks(arena, &mut |inner| self.block(inner))),
                }
            }
            let (parameters, arguments, next) = match self.shortcut(block.tail) {
                Tail::Jump(name, arguments) if self.removed.contains_key(&name) => {
                    (self.removed[&name].0, arguments, self.removed[&name].1)
                }
                Tail::Loop(name, parameters, arguments, body) if self.jumps[&name].count == 0 => {
                    (parameters, arguments, *body)
                }
                tail => return tail.map_blocks(arena, &mut |inner| self.block(inner)),
            };
            out.extend(bind(parameters, arguments, self.place));
            block = next;
        }
    }

    /// Removes the join point if it can, and says whether it did.
    fn remove(&mut self, name: Name, parameters: &'a [Name], mut continuation: Block<'a>) -> bool {
        let Jumps { count, leaves_loop, .. } = self.jumps[&name];
        if continuation.statements.is_empty() {
            continuation.tail = self.shortcut(continuation.tail);
        }
        let can_go = count == 0 || (count == 1 && !leaves_loop) || self.is_trivial(&continuation);
        self.removed.extend(can_go.then_some((name, (parameters, continuation))));
        can_go
    }

    /// A jump to a continuation that is being moved is not trivial, since that must not be copied.
    fn is_trivial(&self, continuation: &Block) -> bool {
        continuation.statements.is_empty()
            && match continuation.tail {
                Tail::Return(_) => true,
                Tail::Jump(target, _) => !self.removed.contains_key(&target),
                Tail::Call(..) | Tail::If(..) | Tail::Loop(..) => false,
            }
    }

    /// A jump to a trivial continuation becomes that continuation.
    fn shortcut(&self, tail: Tail<'a>) -> Tail<'a> {
        if let Tail::Jump(target, arguments) = tail
            && let Some((parameters, continuation)) = self.removed.get(&target)
            && self.is_trivial(continuation)
        {
            let given: Map<_, _> =
                parameters.iter().map(|&it| Atom::Var(it)).zip(arguments).collect();
            return continuation
                .tail
                .map_atoms(self.arena, |atom| **given.get(&atom).unwrap_or(&&atom));
        }
        tail
    }
}

fn count_jumps(block: &Block, loop_depth: usize, jumps: &mut Map<Name, Jumps>) {
    let none_yet = Jumps { loop_depth, count: 0, leaves_loop: false };
    for statement in block.statements {
        if let Statement::Join(name, _, body) = *statement {
            jumps.insert(name, none_yet);
            count_jumps(body, loop_depth, jumps);
        }
    }
    block.functions().for_each(|function| count_jumps(&function.body, 0, jumps));
    match block.tail {
        Tail::Return(_) | Tail::Call(..) => {}
        Tail::Jump(target, _) => {
            let jumps = jumps.get_mut(&target).expect("the checker keeps join points in scope");
            jumps.count += 1;
            jumps.leaves_loop |= loop_depth > jumps.loop_depth;
        }
        Tail::If(_, then, otherwise, _) => {
            count_jumps(then, loop_depth, jumps);
            count_jumps(otherwise, loop_depth, jumps);
        }
        Tail::Loop(name, _, _, body) => {
            jumps.insert(name, none_yet);
            count_jumps(body, loop_depth + 1, jumps);
        }
    }
}
