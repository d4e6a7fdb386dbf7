//! What Surface, Syntax, Core, Typed and Guarded mean.
//!
//! An expression evaluates its operands from left to right, and their values wait on the stack.
//! Then it checks them, and then it acts: that is [`eval`]. Its value goes to its [`Context`].
//!
//! `eval` does not call itself, or a deep recursion in the program would be one in the host. It says
//! what is [`Next`] instead. [`forms`] sees the languages as one, and [`resolve`] makes an [`Expr`]
//! of that.

mod forms;
mod patterns;
mod resolve;
mod surface;

use std::ops::Range;

use super::scope::{Atom, Closure};
use super::{Machine, Promise};
use crate::machine::primitive::boolean;
use crate::machine::{Ending, Stop, World};
use crate::{Intrinsic, Place, Prim, Shape};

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

enum Next {
    /// Go on with an expression, of whose operands so many have their values.
    Eval(Id, usize),
    /// Hand the value on top of the stack to the context of this expression.
    Deliver(Id),
    Finish,
}

pub(in crate::machine) fn run(main: &dyn forms::Tree, world: &mut World) -> Ending {
    let (program, scope) = resolve::program(main, &world.header.options);
    let machine = &mut Machine::new(scope, world);
    let mut next = Next::Eval(machine.functions[0].entry, 0);
    loop {
        let (id, result) = match next {
            Next::Eval(id, done) => (id, eval(id, &program[id], done, machine)),
            Next::Deliver(id) => (id, deliver(program[id].context, machine)),
            Next::Finish => return Ending::Finished,
        };
        match result {
            Ok(then) => next = then,
            Err(stop) => return machine.ending(stop, program[id].place),
        }
    }
}

#[inline(always)]
fn eval(id: Id, expr: &Expr, done: usize, machine: &mut Machine) -> Result<Next, Stop> {
    if let Some(&operand) = expr.operands.get(done) {
        return Ok(Next::Eval(operand, 0));
    }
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
        Kind::If(yes, no) => return Ok(Next::Eval(if machine.test()? { yes } else { no }, 0)),
        Kind::Let(body) => return Ok(Next::Eval(body, 0)),
        Kind::Closures(ref group) => machine.make_closures(group)?,
        Kind::Call(arguments) => {
            let return_to = if let Context::Tail = expr.context { None } else { Some(id) };
            let function = machine.call(arguments, return_to)?;
            return Ok(Next::Eval(machine.functions[function].entry, 0));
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
    Ok(Next::Deliver(id))
}

#[inline(always)]
fn deliver(context: Context, machine: &mut Machine) -> Result<Next, Stop> {
    Ok(match context {
        Context::Operand(parent, index) => Next::Eval(parent, index + 1),
        Context::Then(parent) => {
            machine.jump()?;
            Next::Deliver(parent)
        }
        Context::Body(parent, height) => {
            machine.slide(height, 1);
            Next::Deliver(parent)
        }
        Context::Tail => machine.leave()?.map_or(Next::Finish, Next::Deliver),
    })
}
