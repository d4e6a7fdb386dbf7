//! Instruction selection: turns operations on values into operations on tagged words, and nested
//! blocks into a control-flow graph.
//!
//! ```text
//!                            b0(p):
//! check p is Pair              tag = sub p, 1
//! let x = p[0]         =>      check: fail NotPair if (tag & 7) != 0
//! let y = x + 1                x = [p - 1]
//! return y                     y = add! x, 2
//!                              return y
//! ```
//!
//! A join point becomes a block with parameters, so the result is in SSA form. The tags are in
//! [`garter_ir::x86::layout`].

mod builder;
mod prims;

use builder::Builder;
use garter_ir::flat::{self, Atom, Closure, Statement, Tail};
use garter_ir::x86::layout::{self, CLOSURE_TAG, WORD};
use garter_ir::x86::{
    Callee, Comparison, Condition, Descriptor, Exit, Function, Instruction, Op, Operand, Program,
};
use garter_ir::{Datum, Map, Name, NameSupply, OrderedSet, Place};

/// Selects instructions for every function, the main program first.
pub fn select(program: &flat::Program) -> Program<Name> {
    let mut function_names = NameSupply::default();
    program.functions.iter().for_each(|function| function_names.avoid(function.name));
    let (name, body) = (function_names.named("main"), program.main);
    let main = flat::Function { name, place: Place::START, parameters: &[], closure: None, body };

    let mut shared = Shared::default();
    let sources = || std::iter::once(&main).chain(program.functions);
    let mut functions: Vec<_> = sources().map(|it| select_function(it, &mut shared)).collect();
    for (function, source) in functions.iter_mut().zip(sources()) {
        let arity = source.parameters.len() as u32;
        let captures = source.closure.map_or(0, |(_, size)| size);
        let has_closures = shared.closed_over.contains(&source.name);
        function.descriptor = has_closures.then_some(Descriptor { arity, captures });
    }
    Program { functions, symbols: shared.symbols.into_iter().collect() }
}

/// What the functions find out together.
#[derive(Default)]
struct Shared {
    symbols: OrderedSet<Name>,
    /// The functions that have closures.
    closed_over: OrderedSet<Name>,
}

struct Selector<'s> {
    shared: &'s mut Shared,
    code: Builder,
    /// The running function's closure.
    closure: Option<Name>,
    /// Variables that are only another name for an operand.
    aliases: Map<Name, Operand<Name>>,
}

fn select_function(function: &flat::Function, shared: &mut Shared) -> Function<Name> {
    let closure = function.closure.map(|(name, _)| name);
    let parameters = function.parameters.iter().copied().chain(closure).collect();
    let code = Builder::new(function.name_supply(), parameters, function.place);
    let mut selector = Selector { shared, code, closure, aliases: Map::default() };
    selector.block(&function.body);
    let blocks = selector.code.finish();
    Function { name: function.name, place: function.place, descriptor: None, blocks }
}

impl Selector<'_> {
    fn block(&mut self, block: &flat::Block) {
        for statement in block.statements {
            match *statement {
                Statement::Let(name, op, place) => {
                    self.code.place = place;
                    self.op(name, op);
                }
                Statement::Check(shape, atom, place) => {
                    self.code.place = place;
                    let value = self.operand(atom);
                    prims::check(&mut self.code, shape, value);
                }
                Statement::Closures(closures, place) => {
                    self.code.place = place;
                    self.closures(closures);
                }
                Statement::Join(name, parameters, body) => {
                    self.block(body);
                    if !self.code.is_jumped_to(name) {
                        return;
                    }
                    self.code.start_join_point(name, parameters);
                }
            }
        }
        self.tail(block.tail);
    }

    fn op(&mut self, target: Name, op: flat::Op) {
        // hole op: one case for each `flat::Op`; `prims::prim` does the primitives
        match op {
            flat::Op::Atom(atom) => {
                let alias = self.operand(atom);
                self.aliases.insert(target, alias);
            }
            flat::Op::Prim(prim, atoms) | flat::Op::Safe(prim, atoms) => {
                let (operands, can_fail) = (self.operands(atoms), matches!(op, flat::Op::Prim(..)));
                let last_step = prims::prim(&mut self.code, prim, &operands, can_fail);
                self.code.push(Instruction::Let(target, last_step));
            }
            flat::Op::Call(callee, atoms) => {
                let (callee, arguments) = self.call(callee, atoms);
                self.code.push(Instruction::Call(target, callee, arguments));
            }
            flat::Op::Static(function) => {
                self.shared.closed_over.insert(function);
                self.aliases.insert(target, Operand::Static(function));
            }
            flat::Op::Captured(index) => {
                let closure =
                    self.closure.expect("the checker allows `Captured` only with a closure");
                let offset = (WORD * (1 + index)) as i32 - CLOSURE_TAG as i32;
                self.code.push(Instruction::Let(target, Op::Load(Operand::Var(closure), offset)));
            }
        }
    }

    /// All the addresses are known before any closure is filled, so they can hold each other.
    fn closures(&mut self, closures: &[Closure]) {
        // hole closures: one `Reserve`, then every `Object`, then every `Store`
        let size = |closure: &Closure| layout::closure_size(closure.captures.len() as u32);
        self.code.push(Instruction::Reserve(closures.iter().map(size).sum()));
        let (mut words, mut offset) = (vec![], 0);
        for closure in closures {
            self.shared.closed_over.insert(closure.function);
            self.code.push(Instruction::Let(closure.name, Op::Object(offset + CLOSURE_TAG as u32)));
            words.push(Operand::Code(closure.function));
            words.extend(self.operands(closure.captures));
            offset += size(closure);
        }
        for (index, word) in (0..).zip(words) {
            self.code.push(Instruction::Store(WORD * index, word));
        }
    }

    fn tail(&mut self, tail: Tail) {
        // hole tail: end the block; the `Builder` keeps track of labels
        match tail {
            Tail::Return(atom) => {
                let result = self.operand(atom);
                self.code.end(Exit::Return(result));
            }
            Tail::Call(callee, atoms, place) => {
                self.code.place = place;
                let (callee, arguments) = self.call(callee, atoms);
                self.code.end(Exit::TailCall(callee, arguments));
            }
            Tail::Jump(target, atoms) => {
                let arguments = self.operands(atoms);
                self.code.jump(target, arguments);
            }
            Tail::If(condition, then, otherwise, place) => {
                self.code.place = place;
                let is_true = Condition(
                    Comparison::Equal,
                    self.operand(condition),
                    Operand::Word(layout::TRUE),
                );
                let branch = self.code.branch(is_true);
                self.block(then);
                self.code.start_otherwise(branch);
                self.block(otherwise);
            }
            Tail::Loop(name, parameters, atoms, body) => {
                let arguments = self.operands(atoms);
                self.code.jump(name, arguments);
                self.code.start_join_point(name, parameters);
                self.block(body);
            }
        }
    }

    /// A closure is passed as the last argument.
    fn call(&mut self, callee: flat::Callee, atoms: &[Atom]) -> (Callee, Vec<Operand<Name>>) {
        // hole call: an indirect call also passes its closure
        let mut arguments = self.operands(atoms);
        match callee {
            flat::Callee::Direct(function) => (Callee::Direct(function), arguments),
            flat::Callee::Indirect(closure) => {
                arguments.push(self.operand(closure));
                (Callee::Indirect, arguments)
            }
        }
    }

    fn operand(&mut self, atom: Atom) -> Operand<Name> {
        // hole operand: a constant becomes its tagged word
        Operand::Word(match atom {
            Atom::Int(value) => layout::int(value),
            Atom::Bool(true) => layout::TRUE,
            Atom::Bool(false) => layout::FALSE,
            Atom::Datum(Datum::Empty) => layout::EMPTY,
            Atom::Datum(Datum::Unit) => layout::UNIT,
            Atom::Datum(Datum::Symbol(text)) => {
                layout::symbol(self.shared.symbols.insert_full(text).0)
            }
            Atom::Var(name) => {
                return self.aliases.get(&name).copied().unwrap_or(Operand::Var(name));
            }
        })
    }

    fn operands(&mut self, atoms: &[Atom]) -> Vec<Operand<Name>> {
        atoms.iter().map(|&atom| self.operand(atom)).collect()
    }
}
