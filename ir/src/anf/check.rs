//! The rules of Anf:
//!
//! - No name is bound twice in the program, whether to a variable, a function or a join point.
//! - A name is used only in its scope. That of a join point is its own block.
//! - A join point is no value, and nothing else is jumped to.
//! - A jump stays in its function. It, and the start of a loop, has an atom for each parameter.
//! - A primitive or an intrinsic has the right number of operands, and only a primitive that can
//!   fail is marked `Safe`.
//! - An integer has 63 bits, and no list of parameters or operands is absurdly long.

use super::scope::Scope;
use super::{Block, Function, Op, Program, Statement, Tail};
use crate::{Malformed, listing::commas};

impl Program<'_> {
    /// Finds the first statement that breaks a rule of Anf.
    pub fn check(&self) -> Result<(), Malformed> {
        check_block(&mut Scope::default(), &self.main)
    }
}

fn check_block(scope: &mut Scope, block: &Block) -> Result<(), Malformed> {
    let mark = scope.enter();
    for &statement in block.statements {
        check_statement(scope, statement)?;
    }
    check_tail(scope, block.tail)?;
    scope.leave(mark);
    Ok(())
}

fn check_statement(scope: &mut Scope, statement: Statement) -> Result<(), Malformed> {
    match statement {
        Statement::Let(name, op, place) => {
            scope.at(format_args!("let {name} = {op}"), Some(place), |scope| {
                match op {
                    Op::Atom(atom) => scope.atoms(&[atom]),
                    Op::Prim(prim, atoms) => scope.prim(prim, atoms),
                    Op::Safe(prim, atoms) => scope.safe(prim, atoms),
                    Op::Call(callee, atoms) => scope.call(callee, atoms),
                }?;
                scope.bind(&[name])
            })
        }
        Statement::Check(shape, atom, place) => scope.check(shape, atom, place),
        Statement::Functions(group) => {
            for &Function { name, place, .. } in group {
                scope.at(format_args!("def {name}"), Some(place), |scope| scope.bind(&[name]))?;
            }
            group.iter().try_for_each(|function| check_function(scope, function))
        }
        Statement::Join(name, parameters, body) => {
            scope.join(name, parameters, |scope| check_block(scope, body))
        }
    }
}

fn check_function(scope: &mut Scope, function: &Function) -> Result<(), Malformed> {
    let &Function { name, place, parameters, ref body } = function;
    let (mark, outer) = (scope.enter(), scope.function.replace(name));
    let heading = format_args!("def {name}({})", commas(parameters));
    scope.at(heading, Some(place), |scope| scope.bind(parameters))?;
    check_block(scope, body)?;
    scope.leave(mark);
    scope.function = outer;
    Ok(())
}

fn check_tail(scope: &mut Scope, tail: Tail) -> Result<(), Malformed> {
    match tail {
        Tail::Return(atom) => scope.operand("return", atom, None),
        Tail::Call(callee, atoms, place) => {
            let text = format_args!("return {}", Op::Call(callee, atoms));
            scope.at(text, Some(place), |scope| scope.call(callee, atoms))
        }
        Tail::Jump(name, atoms) => scope.jump(name, atoms),
        Tail::If(condition, yes, no, place) => {
            scope.operand("if", condition, Some(place))?;
            check_block(scope, yes)?;
            check_block(scope, no)
        }
        Tail::Loop(name, parameters, atoms, body) => {
            scope.start_loop(name, parameters, atoms)?;
            check_block(scope, body)
        }
    }
}
