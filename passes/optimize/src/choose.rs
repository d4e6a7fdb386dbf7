//! If-conversion: runs both of two short branches and chooses between their results, so that the
//! processor has no branch to mispredict.
//!
//! ```text
//! if even:                     let t#2 = choose(even, count, 0)
//!   let t = count + 1          let t = t#2 + 1
//!   jump j(t)           =>     let t#3 = choose(even, t, count)
//! else:                        jump j(t#3)
//!   jump j(count)
//! ```
//!
//! An addition must not fail when its branch is not the chosen one. So its variables are *masked*:
//! they are zero then.
//!
//! `equal_first` makes a search test for equal first, so that its left and right can be converted.

use garter_ir::anf::{Atom, Block, Op, Program, Statement, Tail};
use garter_ir::{Arenas, MIN_INT, NameSupply, Place, Prim};

use crate::support::rebuild;

/// More statements than this, in both branches together, cost more than a bad guess does.
const MOST_STATEMENTS: usize = 2;
/// And so do more results that differ.
const MOST_CHOICES: usize = 2;

/// Converts each `if` whose branches are short, harmless, and go on to the same place.
pub fn choose<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let mut names = program.name_supply();
    let main = program.main.rewrite(arena, &mut |block| equal_first(arena, block).unwrap_or(block));
    let main = main.rewrite(arena, &mut |block| match block.tail {
        Tail::If(condition, then, otherwise, place) if is_worth_converting(then, otherwise) => {
            rebuild(arena, &block, |out| {
                out.extend(block.statements);
                Converter { arena, names: &mut names, condition, place, out }
                    .convert(then, otherwise)
            })
        }
        _ => block,
    });
    Program { main }
}

/// `if a < b: A else: if a > b: B else: C` as `if a != b: (if a < b: A else: B) else: C`.
fn equal_first<'a>(arena: &'a Arenas<'a>, block: Block<'a>) -> Option<Block<'a>> {
    use Prim::{Greater, Less};
    let Tail::If(first, one_way, rest, place) = block.tail else { return None };
    let Tail::If(second, other_way, equal, _) = rest.tail else { return None };
    let (
        &Statement::Let(first_name, Op::Prim(one, operands), _),
        &[Statement::Let(name, Op::Prim(other, same), at)],
    ) = (block.statements.last()?, rest.statements)
    else {
        return None;
    };
    let is_search = [first, second] == [first_name, name].map(Atom::Var)
        && (matches!((one, other), (Less, Greater) | (Greater, Less)) && operands == same
            || matches!((one, other), (Less, Less) | (Greater, Greater))
                && operands.iter().rev().eq(same));
    if !is_search || !is_worth_converting(one_way, other_way) {
        return None;
    }
    // The second test's variable can serve: it is still true in `B`, and false in `C`.
    let differ = Statement::Let(name, Op::Prim(Prim::NotEqual, operands), at);
    let either_way = arena.node(Block::only(Tail::If(first, one_way, other_way, place)));
    let statements = arena.list([block.statements, &[differ]].concat());
    Some(Block { statements, tail: Tail::If(second, either_way, equal, place) })
}

fn is_worth_converting(then: &Block, otherwise: &Block) -> bool {
    let meet = match (then.tail, otherwise.tail) {
        (Tail::Return(_), Tail::Return(_)) => true,
        (Tail::Jump(one, _), Tail::Jump(other, _)) => one == other,
        _ => false,
    };
    let choices = then.tail.atoms().zip(otherwise.tail.atoms()).filter(|(a, b)| a != b);
    meet && then.statements.len() + otherwise.statements.len() <= MOST_STATEMENTS
        && then.statements.iter().chain(otherwise.statements).all(can_run_early)
        && choices.count() <= MOST_CHOICES
}

/// Only a sum or difference may, which is quick, and which masking keeps from failing.
fn can_run_early(statement: &Statement) -> bool {
    let Statement::Let(_, Op::Prim(prim, operands) | Op::Safe(prim, operands), _) = statement
    else {
        return false;
    };
    // Masked, `0 - MIN_INT` would still overflow.
    let is_harmless = |atom: &Atom| {
        matches!(*atom, Atom::Var(_)) || matches!(*atom, Atom::Int(it) if it != MIN_INT)
    };
    matches!(prim, Prim::Add | Prim::Subtract | Prim::Add1 | Prim::Sub1)
        && operands.iter().all(is_harmless)
        && operands.iter().any(|atom| atom.variable().is_some())
}

struct Converter<'a, 'c> {
    arena: &'a Arenas<'a>,
    names: &'c mut NameSupply,
    condition: Atom,
    place: Place,
    out: &'c mut Vec<Statement<'a>>,
}

impl<'a> Converter<'a, '_> {
    fn convert(&mut self, then: &Block<'a>, otherwise: &Block<'a>) -> Tail<'a> {
        then.statements.iter().for_each(|statement| self.run_early(statement, true));
        otherwise.statements.iter().for_each(|statement| self.run_early(statement, false));
        let mut others = otherwise.tail.atoms();
        then.tail.map_atoms(self.arena, |yes| match others.next() {
            Some(no) if no != yes => self.choice(yes, no),
            _ => yes,
        })
    }

    /// `taken` is the value that the condition has in the statement's own branch.
    fn run_early(&mut self, statement: &Statement<'a>, taken: bool) {
        let masked = statement.map_atoms(self.arena, |atom| match atom {
            Atom::Var(_) if taken => self.choice(atom, Atom::Int(0)),
            Atom::Var(_) => self.choice(Atom::Int(0), atom),
            constant => constant,
        });
        self.out.push(masked);
    }

    fn choice(&mut self, yes: Atom, no: Atom) -> Atom {
        let (name, operands) = (self.names.named("t"), self.arena.list([self.condition, yes, no]));
        self.out.push(Statement::Let(name, Op::Prim(Prim::Choose, operands), self.place));
        Atom::Var(name)
    }
}
