//! Jump threading: where a join point only asks what it was given, each jump that knows the answer
//! goes straight on. So `&&` makes no boolean, and a `Some` that is matched at once is never built.
//!
//! ```text
//! join j(r):                             join arm(x#2):
//!   if a:                                  join arm#2():
//!     jump j("None")                         if a:
//!   else:                                      jump arm#2()
//!     let s = %record("Some", n)             else:
//!     jump j(s)                     =>         let s = %record("Some", n)      now dead
//! let c = r == "None"                          jump arm(n)
//! if c: NOTHING                            NOTHING
//! else:                                  SOMETHING, with x#2 for x
//!   let x = %field(r, 0)
//!   SOMETHING
//! ```
//!
//! GHC calls this *case of case*. It is also how the tests of a `match`, which yield the number of
//! a case, come to jump straight to its body. No body is copied.

mod answers;
mod questions;

use garter_ir::anf::{Atom, Block, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Set};

use crate::support::{Census, Objects, Scoped, rebuild};
use answers::Answerer;
use questions::{Arm, split};

/// An answer may be a jump to more questions. One jump goes through no more join points than this.
const MOST_HOPS: usize = 6;

/// Threads every jump that can be.
pub fn thread<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let (objects, mut given_known) = (Objects::of(&program.main), Set::default());
    program.main.walk(&mut |block| {
        if let Tail::Jump(target, &[argument]) = block.tail
            && objects.is_known(argument)
        {
            given_known.insert(target);
        }
    });
    let mut threader = Threader {
        arena,
        names: program.name_supply(),
        census: Census::of(&program.main),
        objects,
        given_known,
        questions: Map::default(),
        still_needed: Set::default(),
        renamed: Scoped::new(),
        hops: 0,
    };
    Program { main: threader.block(&program.main) }
}

struct Threader<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    census: Census,
    objects: Objects<'a>,
    /// The join points to which some jump passes a constant or a new object.
    given_known: Set<Name>,
    /// Of each that is being threaded: its parameter, and what it asks.
    questions: Map<Name, (Name, Block<'a>)>,
    /// Those of them for which some jump has no answer.
    still_needed: Set<Name>,
    /// Inside an arm, the parameter that stands for each variable of the questions.
    renamed: Scoped<Name, Name>,
    /// How many join points the current jump has gone through.
    hops: usize,
}

impl<'a> Threader<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let mark = self.renamed.mark();
        let block = rebuild(self.arena, block, |out| self.splice(*block, out));
        self.renamed.restore(mark);
        block
    }

    /// `rest` is what is left to copy. This loops, so that a long block is not a deep one.
    fn splice(&mut self, mut rest: Block<'a>, out: &mut Vec<Statement<'a>>) -> Tail<'a> {
        let arena = self.arena;
        while let Some(statement) = self.take_and_nest(&mut rest) {
            if let Statement::Join(name, &[parameter], body) = statement
                && (self.given_known.contains(&name) || is_branch_on(parameter, &rest))
                && let Some((questions, mut arms)) =
                    split(arena, &mut self.names, &mut self.census, parameter, rest)
            {
                let threaded = self.join(name, parameter, body, questions);
                let Some(last) = arms.pop() else {
                    out.extend(threaded.statements);
                    return threaded.tail;
                };
                let before = arms.iter().fold(threaded, |before, arm| self.arm(arm, before));
                // The last arm stays in this block, and the loop goes on with it.
                out.push(self.enter(&last, before));
                rest = last.block;
            } else {
                let statement = statement.map_atoms(arena, |atom| self.rename(atom));
                out.push(statement.map_blocks(arena, &mut |inner| self.block(inner)));
            }
        }
        self.tail(rest.tail, out)
    }

    /// Takes the first statement. `join a(x): A; join b(y): B` is taken as one,
    /// `join b(y): (join a(x): A; B)`, if only `B` asks about `x`.
    fn take_and_nest(&self, rest: &mut Block<'a>) -> Option<Statement<'a>> {
        let mut first = *rest.statements.split_off_first()?;
        while let Statement::Join(_, &[parameter], _) = first
            && let Some(&Statement::Join(name, parameters, body)) = rest.statements.first()
            && let Tail::If(_, yes, no, _) = body.tail
            && let uses = [body, yes, no].into_iter().flat_map(Block::uses)
            && uses.filter(|&it| it == parameter).count() == self.census.uses(parameter)
        {
            let statements = self.arena.list([&[first], body.statements].concat());
            first =
                Statement::Join(name, parameters, self.arena.node(Block { statements, ..*body }));
            rest.statements = &rest.statements[1..];
        }
        Some(first)
    }

    /// A join point's block with its jumps threaded, and then its questions, if any jump needs them.
    fn join(
        &mut self,
        name: Name,
        parameter: Name,
        body: &Block<'a>,
        questions: Block<'a>,
    ) -> Block<'a> {
        let arena = self.arena;
        self.questions.insert(name, (parameter, questions));
        let body = self.block(body);
        if !self.still_needed.contains(&name) {
            return body;
        }
        let join = Statement::Join(name, arena.list([parameter]), arena.node(body));
        let questions = self.block(&questions);
        Block { statements: arena.list([&[join], questions.statements].concat()), ..questions }
    }

    /// Arms nest: each is what follows a join point around all that comes `before` it.
    fn arm(&mut self, arm: &Arm<'a>, before: Block<'a>) -> Block<'a> {
        let mark = self.renamed.mark();
        let block = rebuild(self.arena, &arm.block, |out| {
            out.push(self.enter(arm, before));
            self.splice(arm.block, out)
        });
        self.renamed.restore(mark);
        block
    }

    /// The join point that an arm follows. From here on, its parameters are the ones to use.
    fn enter(&mut self, arm: &Arm, before: Block<'a>) -> Statement<'a> {
        let parameters = self.arena.list(arm.needs.iter().map(|&name| self.names.fresh(name)));
        arm.needs.iter().zip(parameters).for_each(|(&old, &new)| self.renamed.insert(old, new));
        Statement::Join(arm.name, parameters, self.arena.node(before))
    }

    fn tail(&mut self, tail: Tail<'a>, out: &mut Vec<Statement<'a>>) -> Tail<'a> {
        let arena = self.arena;
        if let Tail::Jump(target, &[argument]) = tail
            && let Some(&(parameter, questions)) = self.questions.get(&target)
        {
            let (names, objects) = (&mut self.names, &self.objects);
            let values = Map::from_iter([(parameter, argument)]);
            let asks = &|name| self.questions.contains_key(&name);
            let mut answerer = Answerer { arena, names, objects, asks, values, to_run: vec![] };
            // An argument that is not known gains only if a last test is copied to it.
            if self.hops < MOST_HOPS
                && let Some(tail) = answerer.tail(&questions)
                && (objects.is_known(argument) || matches!(tail, Tail::If(..)))
            {
                let statements = arena.list(answerer.to_run);
                self.hops += 1;
                let tail = self.splice(Block { statements, tail }, out);
                self.hops -= 1;
                return tail;
            }
            self.still_needed.insert(target);
        }
        let tail = tail.map_atoms(arena, |atom| self.rename(atom));
        tail.map_blocks(arena, &mut |inner| self.block(inner))
    }

    fn rename(&self, atom: Atom) -> Atom {
        atom.variable().and_then(|name| self.renamed.get(name)).map_or(atom, Atom::Var)
    }
}

fn is_branch_on(parameter: Name, block: &Block) -> bool {
    matches!(block.statements, [] | [Statement::Check(..)])
        && matches!(block.tail, Tail::If(test, ..) if test == Atom::Var(parameter))
}
