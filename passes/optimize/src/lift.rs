//! Lambda lifting: a function that is only ever called gets its free variables as extra arguments,
//! and so needs no closure.
//!
//! ```text
//! let n = input()               let n = input()
//! def scale(x):           =>    def scale(x, n#2):
//!   let t = x * n                 let t = x * n#2
//!   return t                      return t
//! return scale(3)               return scale(3, n)
//! ```
//!
//! The function stays where it is. `close` sees that it captures nothing.

use garter_ir::anf::{Atom, Block, Function, Program, Statement};
use garter_ir::{Arenas, Map, Name, NameSupply, OrderedMap, OrderedSet};

use crate::support::{Census, Scoped};

/// With more free variables than this, passing one closure is cheaper.
const MOST_EXTRAS: usize = 4;

/// Lifts every group that does not escape and has few free variables.
pub fn lift<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let mut lifter = Lifter {
        arena,
        names: program.name_supply(),
        census: Census::of(&program.main),
        free: program.free_variables(),
        extras: Map::default(),
        renamed: Scoped::new(),
    };
    Program { main: lifter.block(&program.main) }
}

struct Lifter<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    census: Census,
    free: Map<Name, OrderedSet<Name>>,
    /// For each function that needs no closure, the variables that its calls pass as well.
    extras: Map<Name, &'a [Name]>,
    /// Inside a lifted function, the parameter that stands for each of its extras.
    renamed: Scoped<Name, Name>,
}

impl<'a> Lifter<'a> {
    /// Renaming goes last, since the extras that calls now pass need it too.
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let block = self.lift_inside(block);
        self.rename(&self.pass_extras(&block))
    }

    fn lift_inside(&mut self, block: &Block<'a>) -> Block<'a> {
        let arena = self.arena;
        let lifted = block.map_statements(arena, |statement| match statement {
            Statement::Functions(group) => {
                self.choose_extras(group);
                Statement::Functions(arena.list(group.iter().map(|it| self.function(it))))
            }
            _ => statement.map_blocks(arena, &mut |inner| self.block(inner)),
        });
        Block { tail: block.tail.map_blocks(arena, &mut |inner| self.block(inner)), ..lifted }
    }

    fn pass_extras(&self, block: &Block<'a>) -> Block<'a> {
        block.map_calls(self.arena, |callee, arguments| {
            let extras = callee.variable().and_then(|name| self.extras.get(&name).copied());
            let extras = extras.unwrap_or_default().iter().map(|&name| Atom::Var(name));
            (callee, self.arena.list(arguments.iter().copied().chain(extras)))
        })
    }

    fn rename(&self, block: &Block<'a>) -> Block<'a> {
        let arena = self.arena;
        let rename = |atom: Atom| {
            atom.variable().and_then(|it| self.renamed.get(it)).map_or(atom, Atom::Var)
        };
        let renamed = block.map_statements(arena, |statement| statement.map_atoms(arena, rename));
        Block { tail: block.tail.map_atoms(arena, rename), ..renamed }
    }

    /// To call a lifted function is to need that function's extras. A member gets only those that
    /// it needs, or a closure that calls it would keep the others alive.
    fn choose_extras(&mut self, group: &[Function]) {
        let members: OrderedSet<_> = group.iter().map(|function| function.name).collect();
        let mut needed: OrderedMap<Name, OrderedSet<Name>> = OrderedMap::default();
        let mut callers: Map<Name, Vec<Name>> = Map::default();
        for &member in &members {
            for name in &self.free[&member] {
                if members.contains(name) {
                    callers.entry(*name).or_default().push(member);
                    continue;
                }
                for &extra in self.extras.get(name).copied().unwrap_or(std::slice::from_ref(name)) {
                    needed.entry(extra).or_default().insert(member);
                }
            }
        }
        let can_lift =
            needed.len() <= MOST_EXTRAS && members.iter().all(|&it| self.census.is_only_called(it));
        if !can_lift && !needed.is_empty() {
            return;
        }
        for users in needed.values_mut() {
            let mut visited = 0;
            while let Some(user) = users.get_index(visited) {
                users.extend(callers.get(user).into_iter().flatten());
                visited += 1;
            }
        }
        for member in members {
            let extras = needed.iter().filter(|(_, users)| users.contains(&member));
            self.extras.insert(member, self.arena.list(extras.map(|(&extra, _)| extra)));
        }
    }

    fn function(&mut self, function: &Function<'a>) -> Function<'a> {
        let (mark, mut parameters) = (self.renamed.mark(), function.parameters.to_vec());
        for &extra in self.extras.get(&function.name).copied().unwrap_or_default() {
            let parameter = self.names.fresh(extra);
            self.renamed.insert(extra, parameter);
            parameters.push(parameter);
        }
        let body = self.block(&function.body);
        self.renamed.restore(mark);
        Function { parameters: self.arena.list(parameters), body, ..*function }
    }
}
