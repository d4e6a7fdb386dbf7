//! Names every intermediate value, which fixes the order of evaluation (A-normal form).
//!
//! ```text
//!                                   join j(t):
//!                                     if c:
//!                                       jump j(1)
//! (if c: 1 else: f(x)) * 2    =>      else:
//!                                       let t#2 = f(x)
//!                                       jump j(t#2)
//!                                   let t#3 = t * 2
//!                                   return t#3
//! ```
//!
//! The branches meet at a join point, so what follows them is not copied. Afterwards every operand
//! is an atom, every function has a name, and a call in tail position is a [`Tail::Call`].

use garter_ir::anf::{Atom, Block, Function, Op, Program, Statement, Tail};
use garter_ir::guarded::{self, Binding, Expr, Kind, Operand};
use garter_ir::{Arenas, Name, NameSupply, Place};

/// Converts a program to A-normal form.
pub fn anf<'a>(arena: &'a Arenas<'a>, program: &guarded::Program<'a>) -> Program<'a> {
    let mut normalizer = Normalizer { arena, names: program.name_supply(), statements: vec![] };
    Program { main: normalizer.block(&program.main, Destination::Caller) }
}

/// Where the value of a block goes.
#[derive(Clone, Copy)]
enum Destination {
    Caller,
    JoinPoint(Name),
}

struct Normalizer<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    /// The statements so far of the block being built.
    statements: Vec<Statement<'a>>,
}

impl<'a> Normalizer<'a> {
    /// A new block that evaluates `expr` and sends its value to `destination`.
    fn block(&mut self, expr: &Expr<'a>, destination: Destination) -> Block<'a> {
        let outer = std::mem::take(&mut self.statements);
        let tail = self.tail(expr, destination);
        let statements = std::mem::replace(&mut self.statements, outer);
        Block { statements: self.arena.list(statements), tail }
    }

    /// Evaluates `expr` as the last thing in the current block.
    fn tail(&mut self, expr: &Expr<'a>, destination: Destination) -> Tail<'a> {
        // hole tail: a value goes to its destination, and an `if` passes the destination on
        match (expr.kind, destination) {
            (Kind::If(condition, then, otherwise), _) => {
                let condition = self.operands(&[*condition], expr.place)[0];
                let then = self.arena.node(self.block(then, destination));
                let otherwise = self.arena.node(self.block(otherwise, destination));
                Tail::If(condition, then, otherwise, expr.place)
            }
            (Kind::Let(bindings, body), _) => {
                self.bindings(bindings);
                self.tail(body, destination)
            }
            (Kind::Call(callee, arguments), Destination::Caller) => {
                let (callee, arguments) = self.call(callee, arguments, expr.place);
                Tail::Call(callee, arguments, expr.place)
            }
            (_, Destination::Caller) => Tail::Return(self.atom(expr)),
            (_, Destination::JoinPoint(name)) => {
                Tail::Jump(name, self.arena.list([self.atom(expr)]))
            }
        }
    }

    /// Evaluates `expr`, naming its value unless it is an atom already.
    fn atom(&mut self, expr: &Expr<'a>) -> Atom {
        // hole atom: a constant or a variable is an atom already; name anything else
        match expr.kind {
            Kind::Int(value) => Atom::Int(value),
            Kind::Bool(value) => Atom::Bool(value),
            Kind::Datum(datum) => Atom::Datum(datum),
            Kind::Var(name) => Atom::Var(name),
            Kind::Let(bindings, body) => {
                self.bindings(bindings);
                self.atom(body)
            }
            Kind::Prim(..) | Kind::If(..) | Kind::Lambda(..) | Kind::Call(..) => {
                Atom::Var(self.bind(None, expr))
            }
        }
    }

    /// Evaluates `expr`, and binds its value to `name`, or else to a fresh one. Returns that name.
    fn bind(&mut self, name: Option<Name>, expr: &Expr<'a>) -> Name {
        // hole bind: push the statement that computes `expr`, after those of its operands
        let place = expr.place;
        let op = match expr.kind {
            Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) | Kind::Var(_) => {
                Op::Atom(self.atom(expr))
            }
            Kind::Prim(prim, operands) => Op::Prim(prim, self.operands(operands, place)),
            Kind::Call(callee, arguments) => {
                let (callee, arguments) = self.call(callee, arguments, place);
                Op::Call(callee, arguments)
            }
            Kind::If(..) => {
                let name = name.unwrap_or_else(|| self.names.named("t"));
                let join_point = self.names.named("j");
                let branches =
                    self.arena.node(self.block(expr, Destination::JoinPoint(join_point)));
                self.statements.push(Statement::Join(
                    join_point,
                    self.arena.list([name]),
                    branches,
                ));
                return name;
            }
            Kind::Let(bindings, body) => {
                self.bindings(bindings);
                return self.bind(name, body);
            }
            Kind::Lambda(parameters, &body) => {
                let name = name.unwrap_or_else(|| self.names.named("fn"));
                self.functions(&[guarded::Function { name, place, parameters, body }]);
                return name;
            }
        };
        let name = name.unwrap_or_else(|| self.names.named("t"));
        self.statements.push(Statement::Let(name, op, place));
        name
    }

    /// Evaluates the bindings in order.
    fn bindings(&mut self, bindings: &[Binding<'a>]) {
        // hole bindings: a value is a `bind`, and a group is one statement
        for binding in bindings {
            match binding {
                Binding::Value(name, value) => _ = self.bind(Some(*name), value),
                Binding::Group(group) => self.functions(group),
            }
        }
    }

    /// Defines a group of functions.
    fn functions(&mut self, group: &[guarded::Function<'a>]) {
        // hole functions: each body is a block of its own, whose value goes to the caller
        let arena = self.arena;
        let group = arena.list(group.iter().map(|function| {
            let guarded::Function { name, place, parameters, body } = *function;
            Function { name, place, parameters, body: self.block(&body, Destination::Caller) }
        }));
        self.statements.push(Statement::Functions(group));
    }

    /// Evaluates all the operands, and only then checks them.
    fn operands(&mut self, operands: &[Operand<'a>], place: Place) -> &'a [Atom] {
        // hole operands: an atom for each, from left to right
        let atoms = self.arena.list(operands.iter().map(|operand| self.atom(&operand.expr)));
        for (operand, &atom) in operands.iter().zip(atoms) {
            self.check(operand, atom, place);
        }
        atoms
    }

    /// Evaluates the callee, then the arguments, and only then checks the callee.
    fn call(
        &mut self,
        callee: &Operand<'a>,
        arguments: &[Expr<'a>],
        place: Place,
    ) -> (Atom, &'a [Atom]) {
        // hole call: a call happens later, so only its atoms are made here
        let function = self.atom(&callee.expr);
        let arguments = self.arena.list(arguments.iter().map(|argument| self.atom(argument)));
        self.check(callee, function, place);
        (function, arguments)
    }

    /// Writes the operand's check, if it has one, for the atom that holds its value.
    fn check(&mut self, operand: &Operand, atom: Atom, place: Place) {
        // hole check: a check is a statement, at the place of the operation
        self.statements.extend(operand.check.map(|shape| Statement::Check(shape, atom, place)));
    }
}
