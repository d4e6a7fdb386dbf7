//! Closure conversion: moves every function to the top, with a closure for what it captures.
//!
//! ```text
//!                            def add(y) with add[1]:
//! let x = input()              let x#2 = captured[0]
//! def add(y):                  let t = x#2 + y
//!   let t = x + y      =>      return t
//!   return t                 let x = input()
//! return add(1)              let add = closure add[x]
//!                            return add(1, add)
//! ```
//!
//! A function that is known by name is called directly. One that captures nothing, or only such
//! functions, is *static*: it allocates nothing, and nothing needs to capture it.

use garter_ir::anf::{self, Atom};
use garter_ir::flat::{Block, Callee, Closure, Function, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, OrderedSet, Place};

/// Closes every function.
pub fn close<'a>(arena: &'a Arenas<'a>, program: &anf::Program<'a>) -> Program<'a> {
    let mut closer = Closer {
        arena,
        names: program.name_supply(),
        free: program.free_variables(),
        known: Map::default(),
        functions: vec![],
    };
    let main = closer.block(&program.main, &mut Inside::new(None, Place::START));
    Program { functions: arena.list(closer.functions), main }
}

struct Closer<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    free: Map<Name, OrderedSet<Name>>,
    /// The functions met so far.
    known: Map<Name, Known>,
    /// The closed functions.
    functions: Vec<Function<'a>>,
}

struct Known {
    arity: usize,
    captures: OrderedSet<Name>,
}

/// The function being closed.
struct Inside<'a> {
    function: Option<Name>,
    place: Place,
    /// The statements so far of the block being built.
    statements: Vec<Statement<'a>>,
}

impl Inside<'_> {
    fn new(function: Option<Name>, place: Place) -> Self {
        Inside { function, place, statements: vec![] }
    }
}

impl<'a> Closer<'a> {
    fn block(&mut self, block: &anf::Block<'a>, inside: &mut Inside<'a>) -> Block<'a> {
        let start = inside.statements.len();
        for statement in block.statements {
            let closed = self.statement(statement, inside);
            inside.statements.extend(closed);
        }
        let tail = self.tail(block.tail, inside);
        Block { statements: self.arena.list(inside.statements.drain(start..)), tail }
    }

    fn statement(
        &mut self,
        statement: &anf::Statement<'a>,
        inside: &mut Inside<'a>,
    ) -> Option<Statement<'a>> {
        Some(match *statement {
            anf::Statement::Let(name, op, place) => {
                Statement::Let(name, self.op(op, inside), place)
            }
            anf::Statement::Check(shape, atom, place) => {
                Statement::Check(shape, self.atom(atom, inside), place)
            }
            anf::Statement::Functions(group) => {
                self.choose_captures(group);
                group.iter().for_each(|function| self.function(function));
                self.closures(group, inside)?
            }
            anf::Statement::Join(name, parameters, body) => {
                Statement::Join(name, parameters, self.arena.node(self.block(body, inside)))
            }
        })
    }

    fn op(&mut self, op: anf::Op<'a>, inside: &mut Inside<'a>) -> Op<'a> {
        match op {
            anf::Op::Atom(atom) => Op::Atom(self.atom(atom, inside)),
            anf::Op::Prim(prim, atoms) => Op::Prim(prim, self.atoms(atoms, inside)),
            anf::Op::Safe(prim, atoms) => Op::Safe(prim, self.atoms(atoms, inside)),
            anf::Op::Call(callee, arguments) => {
                let (callee, arguments) = self.call(callee, arguments, inside);
                Op::Call(callee, arguments)
            }
        }
    }

    fn tail(&mut self, tail: anf::Tail<'a>, inside: &mut Inside<'a>) -> Tail<'a> {
        let arena = self.arena;
        match tail {
            anf::Tail::Return(atom) => Tail::Return(self.atom(atom, inside)),
            anf::Tail::Call(callee, arguments, place) => {
                let (callee, arguments) = self.call(callee, arguments, inside);
                Tail::Call(callee, arguments, place)
            }
            anf::Tail::Jump(target, arguments) => Tail::Jump(target, self.atoms(arguments, inside)),
            anf::Tail::If(condition, then, otherwise, place) => {
                let condition = self.atom(condition, inside);
                let then = arena.node(self.block(then, inside));
                Tail::If(condition, then, arena.node(self.block(otherwise, inside)), place)
            }
            anf::Tail::Loop(name, parameters, arguments, body) => {
                let arguments = self.atoms(arguments, inside);
                Tail::Loop(name, parameters, arguments, arena.node(self.block(body, inside)))
            }
        }
    }

    /// Decides what each member of a group captures. A function finds itself in its own closure.
    fn choose_captures(&mut self, group: &[anf::Function]) {
        // hole choose_captures: put a `Known` in `self.known` for each, from `self.free`
        let members: OrderedSet<Name> = group.iter().map(|function| function.name).collect();
        let is_static = |name: &Name| self.known.get(name).is_some_and(|it| it.captures.is_empty());
        let needs =
            |name: Name| self.free[&name].iter().filter(move |&it| *it != name && !is_static(it));
        // Members that need only each other can all be static.
        let all_static = members.iter().all(|&name| needs(name).all(|it| members.contains(it)));
        let mut chosen = vec![];
        for &anf::Function { name, parameters, .. } in group {
            let captures =
                if all_static { OrderedSet::default() } else { needs(name).copied().collect() };
            chosen.push((name, Known { arity: parameters.len(), captures }));
        }
        self.known.extend(chosen);
    }

    /// Closes one function and adds it to the program. Its closure goes by its own name.
    fn function(&mut self, function: &anf::Function<'a>) {
        // hole function: close the body in a new `Inside`, and push the result to `self.functions`
        let anf::Function { name, place, parameters, body } = *function;
        let body = self.block(&body, &mut Inside::new(Some(name), place));
        let size = self.known[&name].captures.len() as u32;
        let closure = (size > 0).then_some((name, size));
        self.functions.push(Function { name, place, parameters, closure, body });
    }

    /// The statement that makes a group's closures, unless all its members are static.
    fn closures(
        &mut self,
        group: &[anf::Function],
        inside: &mut Inside<'a>,
    ) -> Option<Statement<'a>> {
        // hole closures: a `Closure` for each member that captures something
        let mut closures = vec![];
        for &anf::Function { name, .. } in group {
            let captures: Vec<_> =
                self.known[&name].captures.iter().map(|&x| Atom::Var(x)).collect();
            if !captures.is_empty() {
                closures.push(Closure {
                    name,
                    function: name,
                    captures: self.atoms(&captures, inside),
                });
            }
        }
        (!closures.is_empty())
            .then(|| Statement::Closures(self.arena.list(closures), group[0].place))
    }

    /// A direct call if the callee is a known function of this arity, else one through its closure.
    fn call(
        &mut self,
        callee: Atom,
        arguments: &[Atom],
        inside: &mut Inside<'a>,
    ) -> (Callee, &'a [Atom]) {
        // hole call: an indirect call is always right, and a direct one is quicker
        match callee.variable().and_then(|name| self.known.get_key_value(&name)) {
            Some((&name, known)) if known.arity == arguments.len() => {
                let mut arguments = arguments.to_vec();
                arguments.extend((!known.captures.is_empty()).then_some(callee));
                (Callee::Direct(name), self.atoms(&arguments, inside))
            }
            _ => (Callee::Indirect(self.atom(callee, inside)), self.atoms(arguments, inside)),
        }
    }

    /// An atom with the same value here. What is static or captured is fetched at each use, so
    /// that only the closure has to survive a call.
    fn atom(&mut self, atom: Atom, inside: &mut Inside<'a>) -> Atom {
        // hole atom: a variable is static, captured or local
        let Atom::Var(name) = atom else { return atom };
        let index = inside.function.and_then(|it| self.known[&it].captures.get_index_of(&name));
        let fetch = match (self.known.get(&name), index) {
            (Some(known), _) if known.captures.is_empty() => Op::Static(name),
            (_, Some(index)) => Op::Captured(index as u32),
            (_, None) => return atom,
        };
        let local = self.names.fresh(name);
        inside.statements.push(Statement::Let(local, fetch, inside.place));
        Atom::Var(local)
    }

    fn atoms(&mut self, atoms: &[Atom], inside: &mut Inside<'a>) -> &'a [Atom] {
        self.arena.list(atoms.iter().map(|&atom| self.atom(atom, inside)))
    }
}
