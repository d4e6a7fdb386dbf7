//! Writes the stack machine's code, and keeps track of where each name's value will be.

use super::{Code, Function, Instruction, Source};
use crate::anf::Atom;
use crate::machine::primitive::boolean;
use crate::machine::{Ending, World};
use crate::x86::layout::{EMPTY, UNIT, int, symbol};
use crate::{Datum, Map, Name, OrderedSet, Place};

/// A word of the frame of the open function at some level of nesting.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Home {
    level: usize,
    index: u32,
}

/// A function that is being written.
#[derive(Default)]
struct Open {
    instructions: Vec<(Instruction, Place)>,
    /// Jumps name labels until the function is done. These are the labels' positions.
    labels: Vec<u32>,
    height: u32,
    highest: u32,
    /// The homes in enclosing functions that it uses.
    outer: OrderedSet<Home>,
}

pub(super) struct Writer {
    /// The place of the instructions that are written next.
    pub place: Place,
    code: Code,
    open: Vec<Open>,
    homes: Map<Name, Home>,
    /// Each name in scope, with the home that it hides.
    scope: Vec<(Name, Option<Home>)>,
    symbols: OrderedSet<Name>,
}

impl Writer {
    pub fn new() -> Self {
        Writer {
            place: Place::START,
            code: Code::default(),
            open: vec![],
            homes: Map::default(),
            scope: vec![],
            symbols: OrderedSet::default(),
        }
    }

    /// Runs what has been written.
    pub fn run(self, world: &mut World) -> Ending {
        world.console.vocabulary.immediates.extend(self.symbols.iter().map(Name::to_string));
        self.code.run(world)
    }

    fn current(&mut self) -> &mut Open {
        self.open.last_mut().expect("code is written inside a function")
    }

    /// How many words the frame has at this point.
    pub fn height(&mut self) -> u32 {
        self.current().height
    }

    pub fn set_height(&mut self, height: u32) {
        let open = self.current();
        open.height = height;
        open.highest = open.highest.max(height);
    }

    pub fn write(&mut self, instruction: Instruction) {
        let before = self.height();
        let after = match instruction {
            Instruction::Push(_) | Instruction::Prepare => before + 1,
            Instruction::Unbound(_) | Instruction::TooLarge(_) => before + 1,
            Instruction::Check(..) | Instruction::Goto(_) | Instruction::Return => before,
            Instruction::Prim(prim) | Instruction::Safe(prim) => {
                before + 1 - prim.operands().len() as u32
            }
            Instruction::Closures(group) => before + self.code.groups[group as usize].len() as u32,
            Instruction::Slide { bottom, top } if bottom + top == before => return,
            Instruction::Slide { bottom, top } => bottom + top,
            Instruction::Unless(_) => before - 1,
            Instruction::Call { arguments, .. } => before - arguments - 1,
        };
        self.set_height(after);
        let place = self.place;
        self.current().instructions.push((instruction, place));
    }

    /// A label that has no position yet.
    pub fn label(&mut self) -> u32 {
        let labels = &mut self.current().labels;
        labels.push(0);
        labels.len() as u32 - 1
    }

    /// Puts a label here, where the frame has this height.
    pub fn arrive(&mut self, label: u32, height: u32) {
        self.set_height(height);
        let open = self.current();
        open.labels[label as usize] = open.instructions.len() as u32;
    }

    /// Gives names to the words of the frame from `first` on.
    pub fn bind(&mut self, names: impl IntoIterator<Item = Name>, first: u32) {
        for (name, index) in names.into_iter().zip(first..) {
            let hidden = self.homes.insert(name, Home { level: self.open.len(), index });
            self.scope.push((name, hidden));
        }
    }

    /// Gives a name to the word on top of the stack.
    pub fn bind_top(&mut self, name: Name) {
        let top = self.height() - 1;
        self.bind([name], top);
    }

    pub fn is_bound(&self, name: Name) -> bool {
        self.homes.contains_key(&name)
    }

    /// Forgets afterwards the names that `write` binds.
    pub fn scoped(&mut self, write: impl FnOnce(&mut Self)) {
        let before = self.scope.len();
        write(self);
        for (name, hidden) in self.scope.drain(before..).rev() {
            match hidden {
                Some(home) => self.homes.insert(name, home),
                None => self.homes.remove(&name),
            };
        }
    }

    /// Where an atom's value is, unless it is an unbound name.
    pub fn source(&mut self, atom: Atom) -> Result<Source, Name> {
        Ok(Source::Constant(match atom {
            Atom::Int(value) => int(value),
            Atom::Bool(truth) => boolean(truth),
            Atom::Datum(Datum::Empty) => EMPTY,
            Atom::Datum(Datum::Unit) => UNIT,
            Atom::Datum(Datum::Symbol(text)) => symbol(self.symbols.insert_full(text).0),
            Atom::Var(name) => return Ok(self.reach(*self.homes.get(&name).ok_or(name)?)),
        }))
    }

    fn reach(&mut self, home: Home) -> Source {
        if home.level == self.open.len() {
            Source::Local(home.index)
        } else {
            Source::Captured(self.current().outer.insert_full(home).0 as u32)
        }
    }

    pub fn push(&mut self, atom: Atom) {
        let instruction = self.source(atom).map_or_else(Instruction::Unbound, Instruction::Push);
        self.write(instruction);
    }

    /// Numbers a function that will be defined. The first is the main program.
    pub fn declare(&mut self) -> u32 {
        self.code.functions.push(Function::default());
        self.code.functions.len() as u32 - 1
    }

    /// Writes a function, in which `own` names its closure. Gives the homes that it needs from the
    /// functions around it.
    pub fn define(
        &mut self,
        function: u32,
        own: Option<Name>,
        parameters: &[Name],
        body: impl FnOnce(&mut Self),
    ) -> OrderedSet<Home> {
        let arity = parameters.len() as u32;
        self.open.push(Open::default());
        self.set_height(1 + arity);
        self.scoped(|writer| {
            writer.bind(own, 0);
            writer.bind(parameters.iter().copied(), 1);
            body(writer);
        });
        let open = self.open.pop().expect("it was pushed above");
        let entry = self.code.instructions.len() as u32;
        for (mut instruction, place) in open.instructions {
            if let Instruction::Goto(target) | Instruction::Unless(target) = &mut instruction {
                *target = entry + open.labels[*target as usize];
            }
            self.code.instructions.push(instruction);
            self.code.places.push(place);
        }
        let captures = open.outer.len() as u32;
        self.code.functions[function as usize] =
            Function { entry, arity, captures, frame: open.highest };
        open.outer
    }

    /// Says how many values the closures of a function hold, where the program says so itself.
    pub fn set_captures(&mut self, function: u32, captures: u32) {
        self.code.functions[function as usize].captures = captures;
    }

    /// Writes a function that may use the names around it. Gives it with what it captures.
    pub fn nested(
        &mut self,
        own: Option<Name>,
        parameters: &[Name],
        body: impl FnOnce(&mut Self),
    ) -> (u32, Vec<Source>) {
        let function = self.declare();
        let outer = self.define(function, own, parameters, body);
        (function, outer.into_iter().map(|home| self.reach(home)).collect())
    }

    /// Pushes closures.
    pub fn closures(&mut self, group: Vec<(u32, Vec<Source>)>) {
        self.code.groups.push(group);
        self.write(Instruction::Closures(self.code.groups.len() as u32 - 1));
    }
}
