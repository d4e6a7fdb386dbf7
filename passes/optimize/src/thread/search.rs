//! The tests by which a program finds out which number a join point was given.

use garter_ir::anf::{Atom, Block, Op, Statement, Tail};
use garter_ir::{Arenas, Name, NameSupply, Prim};

use crate::support::Census;

/// Each jump is taken through the tests, so a chain of them that is longer than this is left alone.
const DEEPEST: usize = 32;

/// A tree of comparisons of one variable with constants. Each leaf is only a jump.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub number: Name,
    pub tests: Block<'a>,
}

impl<'a> Search<'a> {
    /// Parts a block into a search and its *arms*, each with the name by which the search jumps to
    /// it. The arms may not use the number, unless all that one does is to pass it on.
    pub fn split(
        arena: &'a Arenas<'a>,
        names: &mut NameSupply,
        census: &Census,
        number: Name,
        block: Block<'a>,
    ) -> Option<(Self, Vec<(Name, Block<'a>)>)> {
        as_test(number, &block)?;
        let mut splitter = Splitter { arena, names, census, number, uses: 0, arms: vec![] };
        let tests = splitter.block(&block, 0);
        (splitter.uses == census.uses(number) && !splitter.arms.is_empty())
            .then_some((Search { number, tests }, splitter.arms))
    }

    /// The jump in which the search ends for this number.
    pub fn outcome(&self, arena: &'a Arenas<'a>, value: i64) -> Tail<'a> {
        let mut block = &self.tests;
        while let Some(Test { prim, constant, then, otherwise, .. }) = as_test(self.number, block) {
            let holds = prim.evaluate(&[Atom::Int(value), constant]) == Some(Ok(Atom::Bool(true)));
            block = if holds { then } else { otherwise };
        }
        block.tail.map_atoms(arena, |_| Atom::Int(value))
    }
}

struct Splitter<'a, 's> {
    arena: &'a Arenas<'a>,
    names: &'s mut NameSupply,
    census: &'s Census,
    number: Name,
    /// How many of the number's uses are in the search.
    uses: usize,
    arms: Vec<(Name, Block<'a>)>,
}

impl<'a> Splitter<'a, '_> {
    fn block(&mut self, block: &Block<'a>, depth: usize) -> Block<'a> {
        let is_test =
            as_test(self.number, block).is_some_and(|it| self.census.uses(it.condition) == 1);
        let passes_it_on = block.statements.is_empty()
            && matches!(block.tail, Tail::Jump(_, &[Atom::Var(it)]) if it == self.number);
        if passes_it_on || is_test && depth < DEEPEST {
            self.uses += 1;
            return block.map_blocks(self.arena, &mut |inner| self.block(inner, depth + 1));
        }
        let name = self.names.named("arm");
        self.arms.push((name, *block));
        Block::only(Tail::Jump(name, &[]))
    }
}

/// A block that does nothing but branch on a comparison of the number with a constant.
struct Test<'a> {
    condition: Name,
    prim: Prim,
    constant: Atom,
    then: &'a Block<'a>,
    otherwise: &'a Block<'a>,
}

fn as_test<'a>(number: Name, block: &Block<'a>) -> Option<Test<'a>> {
    use Prim::*;
    let &[Statement::Let(condition, Op::Prim(prim, &[left, constant @ Atom::Int(_)]), _)] =
        block.statements
    else {
        return None;
    };
    let Tail::If(tested, then, otherwise, _) = block.tail else { return None };
    let compares = matches!(prim, Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual);
    (compares && left == Atom::Var(number) && tested == Atom::Var(condition)).then_some(Test {
        condition,
        prim,
        constant,
        then,
        otherwise,
    })
}
