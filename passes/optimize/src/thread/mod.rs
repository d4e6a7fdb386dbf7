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
//!
//! The same goes for a number that is only compared with constants. That is how a `match` says
//! which case it has found, so each of its tests comes to jump straight to a body.

mod search;

use garter_ir::anf::{Atom, Block, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Place, Set};

use crate::support::{Census, rebuild};
use search::Search;

/// Threads every join point whose parameter is only tested.
pub fn thread<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let (names, census) = (program.name_supply(), Census::of(&program.main));
    let mut given_constants = Set::default();
    program.main.walk(&mut |block| {
        if let Tail::Jump(target, [Atom::Int(_)]) = block.tail {
            given_constants.insert(target);
        }
    });
    let (forks, searches, still_needed) = Default::default();
    let mut threader =
        Threader { arena, names, census, given_constants, forks, searches, still_needed };
    Program { main: threader.block(&program.main) }
}

struct Threader<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    census: Census,
    /// The join points to which some jump passes a constant number.
    given_constants: Set<Name>,
    /// What each join point that was given a boolean has become.
    forks: Map<Name, Fork>,
    /// What followed each that is given a number.
    searches: Map<Name, Search<'a>>,
    /// Those of them to which some jump passes a number that is not known.
    still_needed: Set<Name>,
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
        if let [before @ .., Statement::Join(name, [number], body), test] = block.statements
            && self.given_constants.contains(name)
            && let rest = (Block { statements: std::slice::from_ref(test), ..*block })
            && let Some((search, arms)) =
                Search::split(arena, &mut self.names, &self.census, *number, rest)
        {
            self.statements(before, out);
            let mut so_far = self.search(*name, search, body);
            // Each arm follows a join point, around all that comes before it.
            for (arm, block) in arms {
                so_far = rebuild(arena, &block, |out| {
                    out.push(Statement::Join(arm, &[], arena.node(so_far)));
                    self.splice(&block, out)
                });
            }
            out.extend(so_far.statements);
            return so_far.tail;
        }
        self.statements(block.statements, out);
        self.tail(block.tail)
    }

    /// A join point's block with its jumps threaded, and then the search, if any jump needs it.
    fn search(&mut self, name: Name, search: Search<'a>, body: &Block<'a>) -> Block<'a> {
        let arena = self.arena;
        self.searches.insert(name, search);
        let body = self.block(body);
        if !self.still_needed.contains(&name) {
            return body;
        }
        rebuild(arena, &search.tests, |out| {
            out.push(Statement::Join(name, arena.list([search.number]), arena.node(body)));
            self.splice(&search.tests, out)
        })
    }

    fn tail(&mut self, tail: Tail<'a>) -> Tail<'a> {
        match tail {
            Tail::Jump(target, &[argument]) if let Some(&fork) = self.forks.get(&target) => {
                self.jump_for(fork, argument)
            }
            Tail::Jump(target, &[argument]) if let Some(search) = self.searches.get(&target) => {
                if let Atom::Int(value) = argument {
                    return self.tail(search.outcome(self.arena, value));
                }
                self.still_needed.insert(target);
                tail
            }
            _ => tail.map_blocks(self.arena, &mut |inner| self.block(inner)),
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
