//! A machine that outlives a run, for a prompt.
//!
//! Its main program never ends: each run adds to it, and the values that are kept stay in its
//! frame. So the heap, the code, the symbols and the constructors of earlier runs all stay right.
//! A closure has copies of what it captures, so a name that is kept again may take its old word.

use std::io::{Read, Write};
use std::mem;

use super::forms::{Binding, Form, Tree};
use super::resolve::Resolver;
use super::{Context, Id, Kind};
use crate::machine::memory::{Memory, Word};
use crate::machine::printer::Vocabulary;
use crate::machine::stack::{Machine, scope::Atom};
use crate::machine::{Ending, Limit, Limits, Stop, World};
use crate::x86::layout::UNIT;
use crate::{AnyProgram, Header, Language, Name, Place, Program, Source, surface};

/// Runs one program after another. Each may leave free the names that those before it have kept.
pub struct Lasting {
    /// It has the name of each source of each run, for the errors of code that is still there.
    header: Header,
    state: State,
}

struct State {
    resolver: Resolver,
    memory: Memory,
    vocabulary: Vocabulary,
    stack: Vec<Word>,
    /// That of the last run. It is no root, so the next run spoils it.
    value: Word,
}

impl Lasting {
    /// A machine that has kept nothing, and whose heap may have so many bytes.
    pub fn new(language: Language, heap: usize) -> Self {
        let (mut resolver, memory) = (Resolver::default(), Memory::new(heap));
        let main = resolver.scope.declare(0);
        resolver.scope.enter(main, None, &[]);
        let vocabulary =
            Vocabulary { prints_result: false, ..Vocabulary::new(language.spelling()) };
        let state = State { resolver, memory, vocabulary, stack: vec![0, 0], value: UNIT };
        Lasting { header: Header { sources: vec![], ..Header::new(language, "", "") }, state }
    }

    /// Runs a program in Surface, Syntax or Core, as [`AnyProgram::run_until`] does, but does not
    /// print its value. If it finishes, then for each pair in `keep`, the value of the outermost
    /// name on the left is kept under the name on the right.
    ///
    /// A type is declared only once, so two that are to differ must differ in their constructors.
    pub fn run(
        &mut self,
        (program, sources): (&AnyProgram, &[Source]),
        keep: &[(Name, Name)],
        (input, output): (&mut dyn Read, &mut dyn Write),
        limits: Limits,
        stop: &dyn Fn() -> bool,
    ) -> Ending {
        let main: &dyn Tree = match program {
            AnyProgram::Surface(program) => &program.main,
            AnyProgram::Closed(Program::Syntax(program)) => &program.main,
            AnyProgram::Closed(Program::Core(program)) => &program.main,
            _ => return Ending::Stuck("a lasting run takes Surface, Syntax or Core".into()),
        };
        let Lasting { header, state } = self;
        let outside = state.resolver.scope.mark();
        let entry = state.add(main, header.sources.len() as u32);
        let named = |it: &Source| Source { name: it.name.clone(), text: String::new() };
        header.sources.extend(sources.iter().map(named));
        let machine = |world: &mut World| state.run(entry, world);
        let ending = crate::machine::run(header, input, output, limits, stop, machine).ending;

        let State { resolver: Resolver { scope, .. }, stack, value, .. } = state;
        let mut kept = vec![];
        if ending == Ending::Finished {
            *value = stack[stack.len() - 2];
            kept.extend(keep.iter().map(|&(name, new)| (new, stack[1 + scope.index(name)])));
        }
        scope.restore(outside);
        stack.truncate(1 + outside.height);
        // A deep recursion has left it huge.
        stack.shrink_to(4 * stack.len() + (1 << 16));
        for (name, value) in kept {
            if !scope.is_bound(name) {
                scope.bind([name]);
                stack.push(UNIT);
            }
            stack[1 + scope.index(name)] = value;
        }
        ending
    }

    /// Writes the value of a run that has just finished. Even alone, a string has its quotes.
    pub fn write_value(&self, output: &mut dyn Write) -> Ending {
        let State { vocabulary, memory, value, .. } = &self.state;
        let mut write = |text: &str| {
            output.write_all(text.as_bytes()).map_err(|it| Stop::Unwritable(it.kind()))
        };
        match vocabulary.spell_as_literal(*value, memory, &mut write) {
            Ok(()) => Ending::Finished,
            Err(Stop::Unwritable(cause)) => Ending::Unwritable(cause),
            Err(_) => Ending::Stuck("Undefined behaviour: the value cannot be printed".into()),
        }
    }

    /// Whether a run that ended so has lost the heap, since the system had no memory to collect it.
    pub fn is_spoilt_by(&self, ending: &Ending) -> bool {
        *ending == Ending::Limit(Limit::Heap) && self.state.memory.heap.words.is_empty()
    }
}

impl State {
    /// Adds an expression whose operands are the outermost definitions of `main`, and then its
    /// value. Its first source gets the number `source`. The names are left in scope.
    fn add(&mut self, mut main: &dyn Tree, source: u32) -> Id {
        let resolver = &mut self.resolver;
        let entry = resolver.add(Place::START, Kind::Atom(Atom::Constant(UNIT)), Context::Tail);
        while let Form::Let(bindings, body) = main.form().1 {
            for binding in bindings {
                match binding {
                    Binding::Surface(surface::Binding::Types([first, ..]))
                        if resolver.constructors.contains_key(&first.variants[0].name.name) => {}
                    _ => resolver.binding(entry, binding),
                }
            }
            main = body;
        }
        resolver.unchecked(entry, [main]);
        resolver.exprs[entry..].iter_mut().for_each(|expr| expr.place.source += source);
        entry
    }

    /// Lends all that lasts to a new world, and runs there.
    fn run(&mut self, entry: Id, world: &mut World) -> Ending {
        mem::swap(&mut world.memory, &mut self.memory);
        mem::swap(&mut world.console.vocabulary, &mut self.vocabulary);
        let mut machine = Machine::new(&mut self.resolver.scope, world);
        machine.stack = mem::take(&mut self.stack);
        let ending = super::run_from(entry, &self.resolver.exprs, &mut machine);
        (self.stack, self.resolver.scope.functions) = (machine.stack, machine.functions);
        mem::swap(&mut world.memory, &mut self.memory);
        mem::swap(&mut world.console.vocabulary, &mut self.vocabulary);
        ending
    }
}
