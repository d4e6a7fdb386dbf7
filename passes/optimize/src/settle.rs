//! Drops each dynamic check that an earlier check, or the value's definition, already settles.
//!
//! ```text
//! check l is Pair           check l is Pair
//! let h = l[0]              let h = l[0]
//! check l is Pair     =>    let t = l[1]
//! let t = l[1]              let empty = false
//! let empty = l == false
//! ```
//!
//! `elide` could not touch these, since they are in trusted bodies. They meet once those are
//! inlined. Values of different shapes are unequal, so some comparisons are settled too. A test of
//! a value's shape is as good as a check.

use std::mem::discriminant;

use garter_ir::anf::{Atom, Block, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Intrinsic, Map, Name, Prim, Shape};

use crate::support::Scoped;

/// Drops the checks that cannot fail.
pub fn settle<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let (tests, passed) = Default::default();
    Program { main: Settler { arena, shapes: Scoped::new(), tests, passed }.block(&program.main) }
}

struct Settler<'a> {
    arena: &'a Arenas<'a>,
    shapes: Scoped<Name, Shape>,
    /// The conditions that say whether some value has some shape.
    tests: Map<Atom, (Atom, Shape)>,
    /// For each join point, the shapes on which all the jumps so far agree.
    passed: Map<Name, Vec<Option<Shape>>>,
}

impl<'a> Settler<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let (arena, mark) = (self.arena, self.shapes.mark());
        let statements = block.statements.iter().filter_map(|it| self.statement(it)).collect();
        let tail = self.tail(block.tail);
        self.shapes.restore(mark);
        block.with(arena, statements, tail)
    }

    fn tail(&mut self, tail: Tail<'a>) -> Tail<'a> {
        let mut shown = None;
        match tail {
            Tail::If(condition, ..) => shown = self.tests.get(&condition).copied(),
            Tail::Jump(target, arguments) => {
                let shapes: Vec<_> = arguments.iter().map(|&it| self.shape(it)).collect();
                let agreed = self.passed.entry(target).or_insert_with(|| shapes.clone());
                agreed
                    .iter_mut()
                    .zip(shapes)
                    .for_each(|(all, it)| _ = all.take_if(|all| it != Some(*all)));
            }
            Tail::Return(_) | Tail::Call(..) | Tail::Loop(..) => {}
        }
        tail.map_blocks(self.arena, &mut |inner| {
            let mark = self.shapes.mark();
            // It holds in the first branch only.
            if let Some((value, shape)) = shown.take() {
                self.learn(value, Some(shape));
            }
            let inner = self.block(inner);
            self.shapes.restore(mark);
            inner
        })
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Option<Statement<'a>> {
        match *statement {
            Statement::Let(
                name,
                op @ (Op::Prim(prim, operands) | Op::Safe(prim, operands)),
                place,
            ) => {
                self.learn(Atom::Var(name), prim.result());
                if prim == Prim::IsPair {
                    self.tests.insert(Atom::Var(name), (operands[0], Shape::Pair));
                }
                let op = self.answer(prim, operands).map_or(op, |it| Op::Atom(Atom::Bool(it)));
                return Some(Statement::Let(name, op, place));
            }
            Statement::Let(name, Op::Atom(atom), _) => {
                self.learn(Atom::Var(name), self.shape(atom))
            }
            Statement::Check(shape, atom, _) if self.shape(atom) == Some(shape) => return None,
            Statement::Check(shape, atom, _) => self.learn(atom, Some(shape)),
            Statement::Functions(group) => {
                for function in group {
                    self.shapes
                        .insert(function.name, Shape::Function(function.parameters.len() as u32));
                }
            }
            Statement::Let(name, op @ Op::Call(callee, _), place) => {
                if let Some((Intrinsic::IsInt, &[value])) = op.intrinsic() {
                    if self.shape(value) == Some(Shape::Int) {
                        return self.statement(&Statement::Let(
                            name,
                            Op::Atom(Atom::Bool(true)),
                            place,
                        ));
                    }
                    self.tests.insert(Atom::Var(name), (value, Shape::Int));
                }
                self.learn(Atom::Var(name), callee.intrinsic().and_then(Intrinsic::result))
            }
            Statement::Join(name, parameters, _) => {
                let join = statement.map_blocks(self.arena, &mut |inner| self.block(inner));
                let shapes = self.passed.remove(&name).unwrap_or_default();
                parameters
                    .iter()
                    .zip(shapes)
                    .for_each(|(&it, shape)| self.learn(Atom::Var(it), shape));
                return Some(join);
            }
        }
        Some(statement.map_blocks(self.arena, &mut |inner| self.block(inner)))
    }

    /// The result of a test, if the shapes of its operands decide it.
    fn answer(&self, prim: Prim, operands: &[Atom]) -> Option<bool> {
        let kind = |atom| self.shape(atom).map(|shape| discriminant(&shape));
        match (prim, operands) {
            (Prim::Equal | Prim::NotEqual, &[value, Atom::Datum(_)]) => {
                kind(value).map(|_| prim == Prim::NotEqual)
            }
            (Prim::Equal | Prim::NotEqual, &[left, right]) => {
                (kind(left)? != kind(right)?).then_some(prim == Prim::NotEqual)
            }
            (Prim::IsPair, &[value]) => Some(self.shape(value)? == Shape::Pair),
            (Prim::IsFunction, &[value]) => Some(matches!(self.shape(value)?, Shape::Function(_))),
            _ => None,
        }
    }

    fn shape(&self, atom: Atom) -> Option<Shape> {
        match atom {
            Atom::Int(_) => Some(Shape::Int),
            Atom::Bool(_) => Some(Shape::Bool),
            Atom::Datum(_) => None,
            Atom::Var(name) => self.shapes.get(name),
        }
    }

    fn learn(&mut self, atom: Atom, shape: Option<Shape>) {
        if let (Atom::Var(name), Some(shape)) = (atom, shape) {
            self.shapes.insert(name, shape);
        }
    }
}
