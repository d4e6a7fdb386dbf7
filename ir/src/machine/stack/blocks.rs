//! The stack machine's code for Anf and Flat.

use super::writer::Writer;
use super::{Instruction, Promise, Source};
use crate::anf::{self, Atom};
use crate::flat::{self, Callee};
use crate::machine::memory::static_closure;
use crate::machine::{Ending, World};
use crate::{Map, Name, Place, Shape};

pub(in crate::machine) fn run_anf(program: &anf::Program, world: &mut World) -> Ending {
    let mut writer = Writer::new();
    let main = writer.declare();
    writer.define(main, None, &[], |writer| Blocks::default().anf(writer, &program.main));
    writer.run(world)
}

pub(in crate::machine) fn run_flat(program: &flat::Program, world: &mut World) -> Ending {
    let mut writer = Writer::new();
    let mut blocks = Blocks::default();
    let main = writer.declare();
    for function in program.functions {
        blocks.functions.insert(function.name, (writer.declare(), function.closure.is_some()));
    }
    writer.define(main, None, &[], |writer| blocks.flat(writer, &program.main));
    for function in program.functions {
        let (index, _) = blocks.functions[&function.name];
        let (own, captures) = function.closure.unzip();
        writer
            .define(index, own, function.parameters, |writer| blocks.flat(writer, &function.body));
        writer.set_captures(index, captures.unwrap_or(0));
    }
    writer.run(world)
}

#[derive(Default)]
struct Blocks {
    /// Each join point's label, and the height of the frame below its parameters.
    joins: Map<Name, (u32, u32)>,
    /// Each function of Flat, and whether it captures anything.
    functions: Map<Name, (u32, bool)>,
}

/// Writes a block, with the cases that Anf and Flat share. `$callee` makes a [`Callee`] of the
/// language's own, and the other operations and statements follow.
macro_rules! block {
    (
        $self:ident.$language:ident($writer:ident, $block:ident), $callee:expr,
        operations { $($op:pat => $on_op:expr,)* }
        statements { $($statement:pat => $on_statement:expr,)* }
    ) => {{
        use $language::{Op, Statement, Tail};
        for statement in $block.statements {
            match *statement {
                Statement::Let(name, op, place) => {
                    $writer.place = place;
                    match op {
                        Op::Atom(atom) => $writer.push(atom),
                        Op::Prim(prim, atoms) => apply($writer, atoms, Instruction::Prim(prim)),
                        Op::Safe(prim, atoms) => apply($writer, atoms, Instruction::Safe(prim)),
                        Op::Call(callee, atoms) => $self.call($writer, $callee(callee), atoms, false),
                        $($op => $on_op,)*
                    }
                    $writer.bind_top(name);
                }
                Statement::Check(shape, atom, place) => check($writer, shape, atom, place),
                Statement::Join(name, parameters, inner) => {
                    let (label, height) = $self.join($writer, name);
                    $self.$language($writer, inner);
                    arrive($writer, label, height, parameters);
                }
                $($statement => $on_statement,)*
            }
        }
        match $block.tail {
            Tail::Return(atom) => apply($writer, &[atom], Instruction::Return),
            Tail::Call(callee, atoms, place) => {
                $writer.place = place;
                $self.call($writer, $callee(callee), atoms, true);
            }
            Tail::Jump(name, atoms) => $self.jump($writer, name, atoms),
            Tail::If(condition, yes, no, place) => {
                let (otherwise, height) = ($writer.label(), $writer.height());
                $writer.place = place;
                apply($writer, &[condition], Instruction::Unless(otherwise));
                $self.$language($writer, yes);
                $writer.arrive(otherwise, height);
                $self.$language($writer, no);
            }
            Tail::Loop(name, parameters, atoms, inner) => {
                let (label, height) = $self.join($writer, name);
                atoms.iter().for_each(|&atom| $writer.push(atom));
                arrive($writer, label, height, parameters);
                $self.$language($writer, inner);
            }
        }
    }};
}

impl Blocks {
    fn anf(&mut self, writer: &mut Writer, block: &anf::Block) {
        block!(self.anf(writer, block), Callee::Indirect,
            operations {}
            statements {
                Statement::Functions(group) => self.functions(writer, group),
            }
        )
    }

    fn flat(&mut self, writer: &mut Writer, block: &flat::Block) {
        block!(self.flat(writer, block), Callee::from,
            operations {
                Op::Static(name) => self.push_static(writer, name),
                Op::Captured(index) => writer.write(Instruction::Push(Source::Captured(index))),
            }
            statements {
                Statement::Closures(group, _) => self.closures(writer, group),
            }
        )
    }

    fn functions(&mut self, writer: &mut Writer, group: &[anf::Function]) {
        let height = writer.height();
        writer.bind(group.iter().map(|function| function.name), height);
        let closures = Vec::from_iter(group.iter().map(|function| {
            let body = |writer: &mut Writer| self.anf(writer, &function.body);
            writer.nested(Some(function.name), function.parameters, body)
        }));
        writer.closures(closures);
    }

    fn closures(&self, writer: &mut Writer, group: &[flat::Closure]) {
        let height = writer.height();
        writer.bind(group.iter().map(|closure| closure.name), height);
        let closures = Vec::from_iter(group.iter().map(|closure| {
            let source = |&atom| writer.source(atom).expect("the checker holds that it is bound");
            (self.functions[&closure.function].0, closure.captures.iter().map(source).collect())
        }));
        writer.closures(closures);
    }

    fn push_static(&self, writer: &mut Writer, name: Name) {
        let closure = static_closure(self.functions[&name].0 as usize);
        writer.write(Instruction::Push(Source::Constant(closure)));
    }

    fn call(&self, writer: &mut Writer, callee: Callee, mut atoms: &[Atom], tail: bool) {
        if !tail {
            writer.write(Instruction::Prepare);
        }
        let callee = match callee {
            Callee::Indirect(closure) => {
                writer.push(closure);
                None
            }
            Callee::Direct(name) => {
                let (function, captures) = self.functions[&name];
                match atoms.split_last() {
                    Some((&closure, arguments)) if captures => {
                        writer.push(closure);
                        atoms = arguments;
                    }
                    _ => self.push_static(writer, name),
                }
                Some(function)
            }
        };
        apply(writer, atoms, Instruction::Call { arguments: atoms.len() as u32, tail, callee });
    }

    fn join(&mut self, writer: &mut Writer, name: Name) -> (u32, u32) {
        let join = (writer.label(), writer.height());
        self.joins.insert(name, join);
        join
    }

    fn jump(&self, writer: &mut Writer, name: Name, atoms: &[Atom]) {
        let (label, bottom) = self.joins[&name];
        apply(writer, atoms, Instruction::Slide { bottom, top: atoms.len() as u32 });
        writer.write(Instruction::Goto(label));
    }
}

fn apply(writer: &mut Writer, atoms: &[Atom], instruction: Instruction) {
    atoms.iter().for_each(|&atom| writer.push(atom));
    writer.write(instruction);
}

fn check(writer: &mut Writer, shape: Shape, atom: Atom, place: Place) {
    let bottom = writer.height();
    writer.place = place;
    apply(writer, &[atom], Instruction::Check(shape, 0, Promise::Nothing));
    writer.write(Instruction::Slide { bottom, top: 0 });
}

fn arrive(writer: &mut Writer, label: u32, height: u32, parameters: &[Name]) {
    writer.arrive(label, height + parameters.len() as u32);
    writer.bind(parameters.iter().copied(), height);
}
