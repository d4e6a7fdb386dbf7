//! What Anf and Flat mean.
//!
//! Every operand is an atom, so nothing waits for a value but a call's caller. [`eval`] runs a block
//! from top to bottom, and says which is next. Each `let` leaves its value on the stack.
//!
//! The other files only prepare: [`forms`] sees the two languages as one, and [`resolve`] makes a
//! [`Block`] of that. It ends one at each call and join point, so that the rest has a label.

mod forms;
mod resolve;

use super::scope::{Atom, Closure, Scope};
use super::{Machine, NO_LINK, Promise};
use crate::machine::{Ending, Stop, World, stuck};
use crate::{Intrinsic, Place, Prim, Shape, anf, flat};

/// The position of a block among the program's.
type Label = usize;

#[derive(Default)]
struct Block {
    statements: Vec<(Statement, Place)>,
    tail: Option<(Tail, Place)>,
}

enum Statement {
    /// `let x = atom`
    Atom(Atom),
    Prim(Prim, Vec<Atom>),
    Safe(Prim, Vec<Atom>),
    Intrinsic(Intrinsic, Vec<Atom>),
    Check(Shape, Atom),
    Closures(Vec<Closure>),
}

enum Tail {
    Return(Atom),
    Call(Call),
    /// To a join point, whose parameters start at this height in the frame.
    Jump(Label, usize, Vec<Atom>),
    If(Atom, Label, Label),
    Loop(Label, Vec<Atom>),
}

struct Call {
    closure: Atom,
    arguments: Vec<Atom>,
    /// The function that a direct call names.
    direct: Option<usize>,
    /// The rest of the block, unless it is a tail call.
    return_to: Option<Label>,
}

pub(in crate::machine) fn run_anf(program: &anf::Program, world: &mut World) -> Ending {
    run(resolve::anf(program), world)
}

pub(in crate::machine) fn run_flat(program: &flat::Program, world: &mut World) -> Ending {
    run(resolve::flat(program), world)
}

fn run((program, mut scope): (Vec<Block>, Scope), world: &mut World) -> Ending {
    let machine = &mut Machine::new(&mut scope, world);
    let mut next = Some(machine.functions[0].entry);
    while let Some(label) = next {
        match eval(&program[label], machine) {
            Ok(then) => next = then,
            Err((stop, place)) => return machine.ending(stop, place),
        }
    }
    Ending::Finished
}

#[inline(always)]
fn eval(block: &Block, machine: &mut Machine) -> Result<Option<Label>, (Stop, Place)> {
    for (statement, place) in &block.statements {
        eval_statement(statement, machine).map_err(|stop| (stop, *place))?;
    }
    let (tail, place) = block.tail.as_ref().expect("every block has been ended");
    eval_tail(tail, machine).map_err(|stop| (stop, *place))
}

#[inline(always)]
fn eval_statement(statement: &Statement, machine: &mut Machine) -> Result<(), Stop> {
    match *statement {
        Statement::Atom(atom) => machine.push(atom),
        Statement::Prim(prim, ref operands) => {
            push_all(operands, machine)?;
            machine.apply(prim)
        }
        Statement::Safe(prim, ref operands) => {
            push_all(operands, machine)?;
            match machine.apply(prim) {
                Err(Stop::Fault(fault, _)) => {
                    stuck!("`{}` is marked safe, and meets {}", prim.symbol(), fault.message())
                }
                other => other,
            }
        }
        Statement::Intrinsic(intrinsic, ref operands) => {
            push_all(operands, machine)?;
            machine.intrinsic(intrinsic, operands.len())
        }
        Statement::Check(shape, atom) => {
            machine.push(atom)?;
            machine.check(0, shape, Promise::Nothing)?;
            machine.pop();
            Ok(())
        }
        Statement::Closures(ref group) => machine.make_closures(group),
    }
}

/// Gives the block to run next, unless the program has ended.
#[inline(always)]
fn eval_tail(tail: &Tail, machine: &mut Machine) -> Result<Option<Label>, Stop> {
    match *tail {
        Tail::Return(atom) => {
            machine.push(atom)?;
            machine.leave()
        }
        Tail::Call(Call { closure, ref arguments, direct, return_to }) => {
            if return_to.is_some() {
                machine.push(Atom::Constant(NO_LINK))?;
            }
            machine.push(closure)?;
            push_all(arguments, machine)?;
            let function = machine.call(arguments.len(), return_to)?;
            if direct.is_some_and(|named| named != function) {
                stuck!("a direct call passes the closure of another function");
            }
            Ok(Some(machine.functions[function].entry))
        }
        Tail::Jump(label, height, ref arguments) => {
            push_all(arguments, machine)?;
            machine.slide(height, arguments.len());
            machine.jump()?;
            Ok(Some(label))
        }
        Tail::If(condition, yes, no) => {
            machine.push(condition)?;
            Ok(Some(if machine.test()? { yes } else { no }))
        }
        Tail::Loop(label, ref arguments) => {
            push_all(arguments, machine)?;
            Ok(Some(label))
        }
    }
}

#[inline(always)]
fn push_all(atoms: &[Atom], machine: &mut Machine) -> Result<(), Stop> {
    atoms.iter().try_for_each(|&atom| machine.push(atom))
}
