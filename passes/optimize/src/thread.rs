//! Jump threading: where a join point's only job is to branch on its parameter, each jump goes
//! straight to the branch that it would choose. So `&&` and `||` become jumps and make no boolean.
//!
//! ```text
//! join j(c):                    join no():
//!   if a:                         join yes():
//!     jump j(b)                     if a:
//!   else:                 =>          if b: jump yes() else: jump no()
//!     jump j(false)                 else:
//! if c: THEN                          jump no()
//! else: OTHERWISE                 THEN
//!                               OTHERWISE
//! ```

use garter_ir::anf::{Atom, Block, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Place};

use crate::support::{Census, rebuild};

/// Threads every join point whose parameter is only tested.
pub fn thread<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let (names, census) = (program.name_supply(), Census::of(&program.main));
    Program { main: Threader { arena, names, census, forks: Map::default() }.block(&program.main) }
}

struct Threader<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    census: Census,
    /// What each threaded join point has become.
    forks: Map<Name, Fork>,
}

#[derive(Clone, Copy)]
struct Fork {
    yes: Name,
    no: Name,
    place: Place,
}

impl<'a> Threader<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        rebuild(self.arena, block, |out| self.splice(block, out))
    }

    fn splice(&mut self, block: &Block<'a>, out: &mut Vec<Statement<'a>>) -> Tail<'a> {
        let arena = self.arena;
        if let [before @ .., Statement::Join(name, [parameter], body)] = block.statements
            && let Tail::If(condition, then, otherwise, place) = block.tail
            && condition == Atom::Var(*parameter)
            && self.census.uses(*parameter) == 1
        {
            self.statements(before, out);
            let fork = Fork { yes: self.names.named("yes"), no: self.names.named("no"), place };
            self.forks.insert(*name, fork);
            let up_to_otherwise = rebuild(arena, then, |out| {
                out.push(Statement::Join(fork.yes, &[], arena.node(self.block(body))));
                self.splice(then, out)
            });
            out.push(Statement::Join(fork.no, &[], arena.node(up_to_otherwise)));
            return self.splice(otherwise, out);
        }
        self.statements(block.statements, out);
        match block.tail {
            Tail::Jump(target, &[argument]) if self.forks.contains_key(&target) => {
                self.jump_for(self.forks[&target], argument)
            }
            tail => tail.map_blocks(arena, &mut |inner| self.block(inner)),
        }
    }

    fn statements(&mut self, statements: &[Statement<'a>], out: &mut Vec<Statement<'a>>) {
        let arena = self.arena;
        out.extend(
            statements.iter().map(|it| it.map_blocks(arena, &mut |inner| self.block(inner))),
        );
    }

    /// What a jump with this argument becomes.
    fn jump_for(&self, Fork { yes, no, place }: Fork, argument: Atom) -> Tail<'a> {
        let to = |target| self.arena.node(Block::only(Tail::Jump(target, &[])));
        match argument {
            Atom::Bool(true) => to(yes).tail,
            Atom::Bool(false) => to(no).tail,
            _ => Tail::If(argument, to(yes), to(no), place),
        }
    }
}
