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
//! inlined. Values of different shapes are unequal, so some comparisons are settled too.

use std::mem::discriminant;

use garter_ir::anf::{Atom, Block, Op, Program, Statement};
use garter_ir::{Arenas, Intrinsic, Name, Prim, Shape};

use crate::support::Scoped;

/// Drops the checks that cannot fail.
pub fn settle<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    Program { main: Settler { arena, shapes: Scoped::new() }.block(&program.main) }
}

struct Settler<'a> {
    arena: &'a Arenas<'a>,
    shapes: Scoped<Name, Shape>,
}

impl<'a> Settler<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let (arena, mark) = (self.arena, self.shapes.mark());
        let statements = block.statements.iter().filter_map(|it| self.statement(it)).collect();
        let tail = block.tail.map_blocks(arena, &mut |inner| self.block(inner));
        self.shapes.restore(mark);
        block.with(arena, statements, tail)
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Option<Statement<'a>> {
        match *statement {
            Statement::Let(
                name,
                op @ (Op::Prim(prim, operands) | Op::Safe(prim, operands)),
                place,
            ) => {
                self.learn(Atom::Var(name), prim.result());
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
            Statement::Let(name, Op::Call(callee, _), _) => {
                self.learn(Atom::Var(name), callee.intrinsic().and_then(Intrinsic::result))
            }
            Statement::Join(..) => {}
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
