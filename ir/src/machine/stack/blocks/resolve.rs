//! Prepares Anf or Flat for `eval`: each variable becomes the place of its value, and each join
//! point a label.

use super::forms::Source;
use super::{Block, Call, Label, Statement, Tail};
use crate::flat::{self, Callee, Op};
use crate::machine::memory::static_closure;
use crate::machine::stack::scope::{Atom, Closure, Scope};
use crate::{Map, Name, Place, Shape, anf};

/// The blocks of a program, and the scope that has seen them.
pub(super) fn anf(program: &anf::Program) -> (Vec<Block>, Scope) {
    let mut resolver = Resolver::default();
    let main = resolver.scope.declare(0);
    resolver.function(main, None, &[], &program.main);
    (resolver.blocks, resolver.scope)
}

/// The same for Flat, whose functions say themselves what they capture.
pub(super) fn flat(program: &flat::Program) -> (Vec<Block>, Scope) {
    let mut resolver = Resolver::default();
    let main = resolver.scope.declare(0);
    for function in program.functions {
        let number = resolver.scope.declare(function.parameters.len());
        resolver.functions.insert(function.name, (number, function.closure.is_some()));
    }
    resolver.function(main, None, &[], &program.main);
    for (function, number) in program.functions.iter().zip(main + 1..) {
        let (own, captures) = function.closure.unzip();
        resolver.function(number, own, function.parameters, &function.body);
        resolver.scope.functions[number].captures = captures.unwrap_or(0);
    }
    (resolver.blocks, resolver.scope)
}

#[derive(Default)]
pub(super) struct Resolver {
    blocks: Vec<Block>,
    /// The block that is being filled.
    current: Label,
    /// The last place that was seen, which serves for what has none.
    place: Option<Place>,
    scope: Scope,
    /// Each join point's label, and the height of the frame below its parameters.
    joins: Map<Name, (Label, usize)>,
    /// Each function of Flat, and whether it captures anything.
    functions: Map<Name, (usize, bool)>,
}

impl Resolver {
    pub fn bind(&mut self, name: Name, op: Op, place: Place) {
        self.place = Some(place);
        let statement = match op {
            Op::Atom(atom) => Statement::Atom(self.atom(atom)),
            Op::Prim(prim, atoms) => Statement::Prim(prim, self.atoms(atoms)),
            Op::Safe(prim, atoms) => Statement::Safe(prim, self.atoms(atoms)),
            Op::Call(callee, atoms) => return self.call(Some(name), callee, atoms, place),
            Op::Static(name) => Statement::Atom(self.static_closure(name)),
            Op::Captured(index) => Statement::Atom(Atom::Captured(index as usize)),
        };
        self.add(statement);
        self.scope.bind([name]);
    }

    pub fn check(&mut self, shape: Shape, atom: anf::Atom, place: Place) {
        // An intrinsic is no closure, but it can be called.
        if matches!(shape, Shape::Function(_)) && atom.intrinsic().is_some() {
            return;
        }
        self.place = Some(place);
        let atom = self.atom(atom);
        self.add(Statement::Check(shape, atom));
    }

    pub fn functions(&mut self, group: &[anf::Function]) {
        self.scope.bind(group.iter().map(|function| function.name));
        let closures = Vec::from_iter(group.iter().map(|function| {
            let number = self.scope.declare(function.parameters.len());
            self.function(number, Some(function.name), function.parameters, &function.body)
        }));
        self.add(Statement::Closures(closures));
    }

    pub fn closures(&mut self, group: &[flat::Closure]) {
        self.scope.bind(group.iter().map(|closure| closure.name));
        let closures = Vec::from_iter(group.iter().map(|closure| Closure {
            function: self.functions[&closure.function].0,
            captures: self.atoms(closure.captures),
        }));
        self.add(Statement::Closures(closures));
    }

    pub fn join(&mut self, name: Name, parameters: &[Name], inner: &dyn Source) {
        let rest = self.label();
        self.joins.insert(name, (rest, self.scope.height));
        self.fill(self.current, inner);
        self.scope.bind(parameters.iter().copied());
        self.current = rest;
    }

    pub fn return_(&mut self, atom: anf::Atom) {
        let atom = self.atom(atom);
        self.end(Tail::Return(atom));
    }

    /// A call whose result has a name, or else a tail call.
    pub fn call(
        &mut self,
        result: Option<Name>,
        callee: Callee,
        mut atoms: &[anf::Atom],
        place: Place,
    ) {
        self.place = Some(place);
        let (closure, direct) = match callee {
            Callee::Indirect(callee) if let Some(intrinsic) = callee.intrinsic() => {
                let operands = self.atoms(atoms);
                self.add(Statement::Intrinsic(intrinsic, operands));
                if result.is_none() {
                    self.scope.make_room(2);
                    self.end(Tail::Return(Atom::Local(self.scope.height)));
                }
                return self.scope.bind(result);
            }
            Callee::Indirect(closure) => (self.atom(closure), None),
            Callee::Direct(name) => match self.functions[&name] {
                (number, true) => {
                    let closure =
                        atoms.split_off_last().expect("the checker holds that it is passed");
                    (self.atom(*closure), Some(number))
                }
                (number, false) => (self.static_closure(name), Some(number)),
            },
        };
        let return_to = result.map(|_| self.label());
        let arguments = self.atoms(atoms);
        self.scope.make_room(usize::from(result.is_some()) + 1 + arguments.len());
        self.end(Tail::Call(Call { closure, arguments, direct, return_to }));
        self.current = return_to.unwrap_or(self.current);
        self.scope.bind(result);
    }

    pub fn jump(&mut self, name: Name, atoms: &[anf::Atom]) {
        let ((label, height), arguments) = (self.joins[&name], self.atoms(atoms));
        self.end(Tail::Jump(label, height, arguments));
    }

    pub fn branch(
        &mut self,
        condition: anf::Atom,
        yes: &dyn Source,
        no: &dyn Source,
        place: Place,
    ) {
        self.place = Some(place);
        let (condition, first, second) = (self.atom(condition), self.label(), self.label());
        self.end(Tail::If(condition, first, second));
        self.fill(first, yes);
        self.fill(second, no);
    }

    pub fn loop_(
        &mut self,
        name: Name,
        parameters: &[Name],
        atoms: &[anf::Atom],
        body: &dyn Source,
    ) {
        let (top, arguments) = (self.label(), self.atoms(atoms));
        self.end(Tail::Loop(top, arguments));
        self.joins.insert(name, (top, self.scope.height));
        self.scope.bind(parameters.iter().copied());
        self.fill(top, body);
    }

    fn function(
        &mut self,
        number: usize,
        own: Option<Name>,
        parameters: &[Name],
        body: &dyn Source,
    ) -> Closure {
        self.scope.enter(number, own, parameters);
        let entry = self.label();
        self.fill(entry, body);
        self.scope.leave(entry)
    }

    /// Resolves a block under a label, and comes back to the current label and scope.
    fn fill(&mut self, label: Label, block: &dyn Source) {
        let (outer, start) = (self.current, self.scope.mark());
        self.current = label;
        block.resolve(self);
        self.current = outer;
        self.scope.restore(start);
    }

    fn label(&mut self) -> Label {
        self.blocks.push(Block::default());
        self.blocks.len() - 1
    }

    fn add(&mut self, statement: Statement) {
        self.blocks[self.current].statements.push((statement, self.place.unwrap_or(Place::START)));
    }

    fn end(&mut self, tail: Tail) {
        self.blocks[self.current].tail = Some((tail, self.place.unwrap_or(Place::START)));
    }

    fn atom(&mut self, atom: anf::Atom) -> Atom {
        self.scope.make_room(1);
        self.scope.atom(atom).expect("the checker holds that it is bound")
    }

    fn atoms(&mut self, atoms: &[anf::Atom]) -> Vec<Atom> {
        self.scope.make_room(atoms.len());
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn static_closure(&self, name: Name) -> Atom {
        Atom::Constant(static_closure(self.functions[&name].0))
    }
}
