//! What Surface, Syntax, Core, Typed and Guarded mean.
//!
//! An expression evaluates its operands from left to right, and their values wait on the stack.
//! Then it checks them, and then it acts: that is [`eval`]. Its value goes to its [`Context`].
//!
//! `eval` does not call itself, or a deep recursion in the program would be one in the host. It
//! tells the loop in [`run_from`] what is next.
//!
//! [`patterns`] has the rest of the meaning. The other files only prepare: [`forms`] sees the
//! languages as one, and [`resolve`] and [`surface`] make an [`Expr`] of that.

mod forms;
mod lasting;
mod patterns;
mod resolve;
mod surface;

use std::ops::Range;

use super::scope::{Atom, Closure};
use super::{Machine, Promise};
use crate::machine::primitive::boolean;
use crate::machine::{Ending, Stop, World};
use crate::{Intrinsic, Place, Prim, Shape};
pub use lasting::Lasting;

/// The position of an expression among the program's.
type Id = usize;

struct Expr {
    place: Place,
    operands: Vec<Id>,
    /// For each operand that is checked: how many come after it, and the check.
    checks: Vec<(usize, Shape, Promise)>,
    kind: Kind,
    context: Context,
}

enum Kind {
    Atom(Atom),
    /// A fault for which a later pass would refuse the program.
    Error(String),
    Prim(Prim),
    /// It has so many operands.
    Intrinsic(Intrinsic, usize),
    /// Its operand is the condition. `a && b` is `if a: b else: false`.
    If(Id, Id),
    /// Its operands are the values of its names, and stay on the stack for the body.
    Let(Id),
    /// A `lambda`, or the functions of a `def`.
    Closures(Vec<Closure>),
    /// Its operands end with a closure and so many arguments.
    Call(usize),

    // Only Surface has these.
    /// Its operands are so many elements, and the rest of the list.
    List(usize),
    /// Whether a matched value fits a pattern. The names stay on the stack for the case.
    Fits(Box<patterns::Test>),
    /// Whether its operand was made by the constructor of this rank.
    Is(usize),
    /// Which of the constructors of these ranks made its operand.
    Tag(Range<usize>),
}

/// What waits for an expression's value: its continuation, as far as the end of its function.
#[derive(Clone, Copy)]
enum Context {
    /// An expression, of which it is the operand at this index.
    Operand(Id, usize),
    /// An `if`, whose second branch must be skipped. That one has the context of the `if` itself.
    Then(Id),
    /// A `let`, whose variables start at this height in the frame.
    Body(Id, usize),
    /// The function's caller.
    Tail,
}

impl Context {
    /// The context for an expression's last part. In tail position nothing is left to tidy up.
    fn unless_tail(self, inner: Context) -> Context {
        if let Context::Tail = self { self } else { inner }
    }
}

pub(in crate::machine) fn run(main: &dyn forms::Tree, world: &mut World) -> Ending {
    let (program, mut scope) = resolve::program(main, &world.header.options);
    let machine = &mut Machine::new(&mut scope, world);
    run_from(machine.functions[0].entry, &program, machine)
}

fn run_from(entry: Id, program: &[Expr], machine: &mut Machine) -> Ending {
    // An expression, and how many of its operands have their values.
    let (mut id, mut done) = (entry, 0);
    let stop = loop {
        (id, done) = match program[id].operands.get(done) {
            Some(&operand) => (operand, 0),
            None => match eval(id, &program[id], machine) {
                Ok(Some(next)) => (next, 0),
                Ok(None) => match deliver(id, program, machine) {
                    Ok(Some(waiting)) => waiting,
                    Ok(None) => return Ending::Finished,
                    Err(stop) => break stop,
                },
                Err(stop) => break stop,
            },
        };
    };
    machine.ending(stop, program[id].place)
}

/// Does what an expression means, once its operands have their values. Either that leaves its own
/// value on the stack, or it gives the expression to evaluate in its place.
#[inline(always)]
fn eval(id: Id, expr: &Expr, machine: &mut Machine) -> Result<Option<Id>, Stop> {
    for &(above, shape, promise) in &expr.checks {
        machine.check(above, shape, promise)?;
    }
    match expr.kind {
        Kind::Atom(atom) => machine.push(atom)?,
        Kind::Error(ref words) => {
            machine.step();
            return Err(Stop::Error(words.clone(), None));
        }
        Kind::Prim(prim) => machine.apply(prim)?,
        Kind::Intrinsic(intrinsic, operands) => machine.intrinsic(intrinsic, operands)?,
        Kind::If(yes, no) => return Ok(Some(if machine.test()? { yes } else { no })),
        Kind::Let(body) => return Ok(Some(body)),
        Kind::Closures(ref group) => machine.make_closures(group)?,
        Kind::Call(arguments) => {
            let return_to = if let Context::Tail = expr.context { None } else { Some(id) };
            let function = machine.call(arguments, return_to)?;
            return Ok(Some(machine.functions[function].entry));
        }
        Kind::List(elements) => {
            (0..elements).try_for_each(|_| machine.intrinsic(Intrinsic::Cons, 2))?;
        }
        Kind::Fits(ref test) => {
            let fits = test.run(machine)?;
            machine.stack.push(boolean(fits));
        }
        Kind::Is(rank) => {
            let maker = patterns::maker(machine.pop(), machine)?;
            machine.stack.push(boolean(maker == Some(rank)));
        }
        Kind::Tag(ref siblings) => {
            let tag = patterns::tag(machine.pop(), siblings, machine)?;
            machine.stack.push(tag);
        }
    }
    Ok(None)
}

/// Hands an expression's value outward, until it is an operand's. Gives the expression that waited
/// for it, and how many operands that now has, unless the program has ended.
#[inline(always)]
fn deliver(
    mut id: Id,
    program: &[Expr],
    machine: &mut Machine,
) -> Result<Option<(Id, usize)>, Stop> {
    loop {
        id = match program[id].context {
            Context::Operand(parent, index) => return Ok(Some((parent, index + 1))),
            Context::Then(parent) => {
                machine.jump()?;
                parent
            }
            Context::Body(parent, height) => {
                machine.slide(height, 1);
                parent
            }
            Context::Tail => match machine.leave()? {
                Some(call) => call,
                None => return Ok(None),
            },
        };
    }
}
