//! Takes one jump through a join point's questions, at compile time: a *partial evaluation*.

use garter_ir::anf::{Atom, Block, Op, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Prim, Shape};

use crate::support::{Objects, fold};

/// The most statements that one jump may have to run for itself.
const MOST_TO_RUN: usize = 24;
/// The most, if it must then copy a test too, and so gains only a jump.
const MOST_BEFORE_A_TEST: usize = 1;

pub struct Answerer<'a, 's> {
    pub arena: &'a Arenas<'a>,
    pub names: &'s mut NameSupply,
    pub objects: &'s Objects<'a>,
    /// Whether a join point has questions of its own.
    pub asks: &'s dyn Fn(Name) -> bool,
    /// What each variable of the questions is, on this jump.
    pub values: Map<Name, Atom>,
    /// The statements that must still be run, such as reads of fields.
    pub to_run: Vec<Statement<'a>>,
}

impl<'a> Answerer<'a, '_> {
    /// The tail that the questions come to, unless they meet a branch that could go either way.
    pub fn tail(&mut self, block: &Block<'a>) -> Option<Tail<'a>> {
        for statement in block.statements {
            match statement.map_atoms(self.arena, |atom| self.value(atom)) {
                Statement::Let(name, op, place) => {
                    let value = fold(op).or_else(|| self.objects.answer(op)).unwrap_or_else(|| {
                        let fresh = self.names.fresh(name);
                        self.to_run.push(Statement::Let(fresh, op, place));
                        Atom::Var(fresh)
                    });
                    self.values.insert(name, value);
                }
                Statement::Check(shape, value, _) if self.has_shape(value, shape) => {}
                Statement::Join(_, parameters, body) => {
                    let Tail::Jump(_, arguments) = self.tail(body)? else { return None };
                    self.values.extend(parameters.iter().copied().zip(arguments.iter().copied()));
                }
                other => self.to_run.push(other),
            }
        }
        match block.tail.map_atoms(self.arena, |atom| self.value(atom)) {
            Tail::If(Atom::Bool(holds), yes, no, _) => self.tail(if holds { yes } else { no }),
            // A last test of what is not known can be copied.
            Tail::If(test, yes, no, place)
                if self.only_jumps_out(yes) && self.only_jumps_out(no) =>
            {
                let leaf = |it: &Block<'a>| it.tail.map_atoms(self.arena, |atom| self.value(atom));
                let [yes, no] = [yes, no].map(|it| self.arena.node(Block::only(leaf(it))));
                Some(Tail::If(test, yes, no, place))
                    .filter(|_| self.to_run.len() <= MOST_BEFORE_A_TEST)
            }
            Tail::If(..) => None,
            tail => (self.to_run.len() <= MOST_TO_RUN).then_some(tail),
        }
    }

    fn value(&self, atom: Atom) -> Atom {
        atom.variable().and_then(|name| self.values.get(&name).copied()).unwrap_or(atom)
    }

    fn only_jumps_out(&self, block: &Block) -> bool {
        block.statements.is_empty()
            && matches!(block.tail, Tail::Jump(target, _) if !(self.asks)(target))
    }

    fn has_shape(&self, value: Atom, shape: Shape) -> bool {
        matches!(
            (shape, value, self.objects.maker(value)),
            (Shape::Int, Atom::Int(_), _)
                | (Shape::Bool, Atom::Bool(_), _)
                | (Shape::Pair, _, Some(Op::Prim(Prim::Pair, _)))
        )
    }
}
