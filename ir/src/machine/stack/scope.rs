//! Where each name's value will be, so that a running program looks up no name.
//!
//! This is *lexical addressing*. A function's own variables are in its frame, in the order in which
//! they are bound, and those that it uses of the functions around it are copied into its closure.

use crate::machine::World;
use crate::machine::memory::Word;
use crate::machine::primitive::boolean;
use crate::x86::layout::{EMPTY, UNIT, int, symbol};
use crate::{Datum, Map, Name, OrderedSet, anf};

/// A value that takes no work to find.
#[derive(Clone, Copy)]
pub(super) enum Atom {
    Constant(Word),
    /// A word of the frame, counting from the closure.
    Local(usize),
    /// A value in the closure.
    Captured(usize),
}

/// What to make a closure of.
pub(super) struct Closure {
    pub function: usize,
    pub captures: Vec<Atom>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Function {
    /// Where its body is.
    pub entry: usize,
    pub arity: u32,
    pub captures: u32,
    /// The most words that its frame has.
    pub frame: usize,
}

/// A word in the frame of the open function at some level of nesting.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Home {
    level: usize,
    index: usize,
}

/// A function whose body is being read.
struct Open {
    number: usize,
    /// The scope around it.
    outside: Mark,
    /// The homes that it uses in the functions around it.
    captured: OrderedSet<Home>,
}

/// A point that the scope can be taken back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub height: usize,
    names: usize,
}

#[derive(Default)]
pub(super) struct Scope {
    /// How many words the innermost frame has at this point.
    pub height: usize,
    /// The first is the main program.
    pub functions: Vec<Function>,
    open: Vec<Open>,
    homes: Map<Name, Home>,
    /// Each name in scope, with the home that it hides.
    names: Vec<(Name, Option<Home>)>,
    symbols: Vec<Name>,
    words: Map<Name, Word>,
    /// How many symbols and functions the world has been told of.
    loaded: (usize, usize),
}

impl Scope {
    /// Where an atom's value is, unless it is an unbound name.
    pub fn atom(&mut self, atom: anf::Atom) -> Result<Atom, Name> {
        Ok(Atom::Constant(match atom {
            anf::Atom::Int(value) => int(value),
            anf::Atom::Bool(truth) => boolean(truth),
            anf::Atom::Datum(Datum::Empty) => EMPTY,
            anf::Atom::Datum(Datum::Unit) => UNIT,
            anf::Atom::Datum(Datum::Symbol(text)) => self.symbol(text),
            anf::Atom::Var(name) => return Ok(self.reach(*self.homes.get(&name).ok_or(name)?)),
        }))
    }

    pub fn symbol(&mut self, text: Name) -> Word {
        self.words.get(&text).copied().unwrap_or_else(|| self.new_symbol(text))
    }

    /// A symbol that differs from all before it, even from one with the same text.
    pub fn new_symbol(&mut self, text: Name) -> Word {
        let word = symbol(self.symbols.len());
        self.symbols.push(text);
        self.words.insert(text, word);
        word
    }

    /// Where in its frame a bound name is.
    pub fn index(&self, name: Name) -> usize {
        self.homes[&name].index
    }

    pub fn is_bound(&self, name: Name) -> bool {
        self.homes.contains_key(&name)
    }

    /// Gives these names to the next words of the frame.
    pub fn bind(&mut self, names: impl IntoIterator<Item = Name>) {
        for name in names {
            let home = Home { level: self.open.len(), index: self.height };
            self.names.push((name, self.homes.insert(name, home)));
            self.height += 1;
        }
        self.make_room(0);
    }

    /// Notes that the frame will have so many more words than it has now.
    pub fn make_room(&mut self, words: usize) {
        let number = self.open.last().expect("all code is in a function").number;
        self.functions[number].frame = self.functions[number].frame.max(self.height + words);
    }

    pub fn mark(&self) -> Mark {
        Mark { height: self.height, names: self.names.len() }
    }

    /// Forgets the words and names that were added since the mark.
    pub fn restore(&mut self, mark: Mark) {
        self.height = mark.height;
        for (name, hidden) in self.names.drain(mark.names..).rev() {
            match hidden {
                Some(home) => self.homes.insert(name, home),
                None => self.homes.remove(&name),
            };
        }
    }

    /// Numbers a function.
    pub fn declare(&mut self, arity: usize) -> usize {
        self.functions.push(Function { arity: arity as u32, ..Function::default() });
        self.functions.len() - 1
    }

    /// Starts a function's body, in which `own` names its closure.
    pub fn enter(&mut self, number: usize, own: Option<Name>, parameters: &[Name]) {
        self.open.push(Open { number, outside: self.mark(), captured: OrderedSet::default() });
        self.height = if own.is_some() { 0 } else { 1 };
        self.bind(own.into_iter().chain(parameters.iter().copied()));
    }

    /// Ends the body, which is at `entry`.
    pub fn leave(&mut self, entry: usize) -> Closure {
        let Open { number, outside, captured } = self.open.pop().expect("it was entered");
        self.restore(outside);
        self.functions[number].entry = entry;
        self.functions[number].captures = captured.len() as u32;
        let captures = captured.into_iter().map(|home| self.reach(home)).collect();
        Closure { function: number, captures }
    }

    /// Tells the world of the symbols and functions that it has not heard of, and gives all functions.
    pub fn load(&mut self, world: &mut World) -> Vec<Function> {
        let (symbols, functions) = self.loaded;
        self.loaded = (self.symbols.len(), self.functions.len());
        let texts = self.symbols[symbols..].iter().map(Name::to_string);
        world.console.vocabulary.immediates.extend(texts);
        for function in &self.functions[functions..] {
            world.memory.add_function(function.arity, function.captures);
        }
        std::mem::take(&mut self.functions)
    }

    fn reach(&mut self, home: Home) -> Atom {
        let level = self.open.len();
        match self.open.last_mut() {
            Some(inner) if home.level < level => Atom::Captured(inner.captured.insert_full(home).0),
            _ => Atom::Local(home.index),
        }
    }
}
