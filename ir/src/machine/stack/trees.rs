//! The stack machine's code for Syntax, Core, Typed and Guarded.

use super::forms::{Binding, Check, Form, Operand, Tree, bare};
use super::writer::Writer;
use super::{Instruction, Promise, Source};
use crate::anf::Atom;
use crate::machine::memory::static_closure;
use crate::machine::{Ending, World};
use crate::{Name, Place, Prim, Shape};

pub(in crate::machine) fn run_tree(main: &dyn Tree, world: &mut World) -> Ending {
    let mut writer = Writer::new();
    let (start, input) = (writer.declare(), writer.declare());
    let mut trees = Trees {
        keep_checks: world.header.options.keep_checks,
        input: (Name::new("input"), input),
        first_mention: None,
    };
    writer.define(start, None, &[], |writer| trees.write(writer, main, true));
    writer.define(input, None, &[], |writer| {
        writer.place = trees.first_mention.unwrap_or(Place::START);
        writer.write(Instruction::Prim(Prim::Input));
        writer.write(Instruction::Return);
    });
    writer.run(world)
}

struct Trees {
    keep_checks: bool,
    /// The predefined name, and its function.
    input: (Name, u32),
    /// Where that function fails: the first place that mentions it without calling it.
    first_mention: Option<Place>,
}

impl Trees {
    /// Writes code that pushes the tree's value, or in tail position returns it.
    fn write(&mut self, writer: &mut Writer, tree: &dyn Tree, tail: bool) {
        let (place, form) = tree.form();
        let height = writer.height();
        writer.place = place;
        match form {
            Form::Atom(Atom::Var(name)) if self.is_input(writer, name) => {
                self.first_mention.get_or_insert(place);
                let closure = static_closure(self.input.1 as usize);
                writer.write(Instruction::Push(Source::Constant(closure)));
            }
            Form::Atom(atom) => writer.push(atom),
            Form::TooLarge(digits) => writer.write(Instruction::TooLarge(digits)),
            Form::Prim(prim, operands) => {
                for operand in &operands {
                    self.write(writer, operand.tree, false);
                }
                writer.place = place;
                for (index, (operand, &shape)) in operands.iter().zip(prim.operands()).enumerate() {
                    self.check(writer, operand, shape, operands.len() - 1 - index);
                }
                writer.write(Instruction::Prim(prim));
            }
            Form::If(condition, yes, no) => {
                let (otherwise, end) = (writer.label(), writer.label());
                self.write(writer, condition.tree, false);
                writer.place = place;
                self.check(writer, &condition, Some(Shape::Bool), 0);
                writer.write(Instruction::Unless(otherwise));
                self.write(writer, yes, tail);
                if !tail {
                    writer.write(Instruction::Goto(end));
                }
                writer.arrive(otherwise, height);
                self.write(writer, no, tail);
                return writer.arrive(end, height + 1);
            }
            Form::Let(bindings, body) => {
                writer.scoped(|writer| {
                    bindings.into_iter().for_each(|binding| self.bind(writer, binding));
                    self.write(writer, body, tail);
                });
                if !tail {
                    writer.write(Instruction::Slide { bottom: height, top: 1 });
                }
                return;
            }
            Form::Lambda(parameters, body) => {
                let closure = writer.nested(None, &parameters, |w| self.write(w, body, true));
                writer.closures(vec![closure]);
            }
            Form::Call(callee, arguments)
                if arguments.is_empty() && self.reads(writer, &callee) =>
            {
                writer.write(Instruction::Prim(Prim::Input));
            }
            Form::Call(callee, arguments) => {
                if !tail {
                    writer.write(Instruction::Prepare);
                }
                self.write(writer, callee.tree, false);
                arguments.iter().for_each(|&argument| self.write(writer, argument, false));
                writer.place = place;
                let count = arguments.len() as u32;
                self.check(writer, &callee, Some(Shape::Function(count)), arguments.len());
                return writer.write(Instruction::Call { arguments: count, tail, callee: None });
            }
            Form::Around(inner) => return self.write(writer, inner, tail),
        }
        if tail {
            writer.write(Instruction::Return);
        }
    }

    fn bind(&mut self, writer: &mut Writer, binding: Binding) {
        match binding {
            Binding::Value(name, value) => {
                self.write(writer, value, false);
                writer.bind_top(name);
            }
            Binding::Group(group) => {
                let height = writer.height();
                writer.bind(group.iter().map(|&(name, ..)| name), height);
                let closures = Vec::from_iter(group.iter().map(|(name, parameters, body)| {
                    writer.nested(Some(*name), parameters, |writer| self.write(writer, *body, true))
                }));
                writer.closures(closures);
            }
        }
    }

    /// Writes the check, if any, of an operand that has so many others above it.
    fn check(&self, writer: &mut Writer, operand: &Operand, needed: Option<Shape>, above: usize) {
        let (shape, promise) = match (operand.check, needed) {
            (Check::Written(shape, promise), _) | (Check::Needed(promise), Some(shape)) => {
                (shape, promise)
            }
            _ => return,
        };
        let promise = if self.keep_checks { Promise::Nothing } else { promise };
        writer.write(Instruction::Check(shape, above as u32, promise));
    }

    fn is_input(&self, writer: &Writer, name: Name) -> bool {
        name == self.input.0 && !writer.is_bound(name)
    }

    /// Whether a callee is the predefined `input`.
    fn reads(&self, writer: &Writer, callee: &Operand) -> bool {
        matches!(bare(callee.tree).1, Form::Atom(Atom::Var(name)) if self.is_input(writer, name))
    }
}
