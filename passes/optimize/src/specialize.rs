//! Copies a higher-order function for each function that it is passed, even if it is recursive.
//!
//! ```text
//!                                      let f#2 = square
//! def map(f, l):                       def map#2(l#2):
//!   ... f(h) ... map(f, t) ...    =>     ... f#2(h#2) ... map#2(t#2) ...
//! let ys = map(square, xs)             let ys = map#2(xs)
//! ```
//!
//! It works for a parameter that every recursive call passes on unchanged: the *static argument
//! transformation*. In the copy that parameter is a known function, which `inline` can then inline.

use garter_ir::anf::{Atom, Block, Function, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Place};

use crate::support::{Census, bind, calls_in, copy, kept, rebuild, size_within};

/// The largest body that is copied.
const LARGEST: usize = 200;
/// How much may be copied in all.
const BUDGET: usize = 10_000;

/// Specializes each call that passes a known function for an unchanging parameter.
pub fn specialize<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let names = program.name_supply();
    let mut specializer = Specializer { arena, names, functions: Map::default(), budget: BUDGET };
    Program { main: specializer.block(&program.main) }
}

struct Specializer<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    /// Every function met so far, and a template if it is worth copying.
    functions: Map<Name, Option<Template<'a>>>,
    budget: usize,
}

#[derive(Clone)]
struct Template<'a> {
    function: Function<'a>,
    size: usize,
    /// For each parameter, whether it never changes and is used for more than being passed on.
    is_unchanging: Vec<bool>,
}

impl<'a> Specializer<'a> {
    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let arena = self.arena;
        rebuild(arena, block, |out| {
            for statement in block.statements {
                let statement = match statement.map_blocks(arena, &mut |inner| self.block(inner)) {
                    Statement::Let(name, Op::Call(callee, arguments), place) => {
                        let (callee, arguments) = self.call(callee, arguments, place, out);
                        Statement::Let(name, Op::Call(callee, arguments), place)
                    }
                    Statement::Functions(group) => {
                        self.functions.extend(group.iter().map(|it| (it.name, template(it))));
                        Statement::Functions(group)
                    }
                    other => other,
                };
                out.push(statement);
            }
            match block.tail.map_blocks(arena, &mut |inner| self.block(inner)) {
                Tail::Call(callee, arguments, place) => {
                    let (callee, arguments) = self.call(callee, arguments, place, out);
                    Tail::Call(callee, arguments, place)
                }
                other => other,
            }
        })
    }

    /// Defines a specialized copy if this call deserves one, and gives the call to make.
    fn call(
        &mut self,
        callee: Atom,
        arguments: &'a [Atom],
        place: Place,
        out: &mut Vec<Statement<'a>>,
    ) -> (Atom, &'a [Atom]) {
        let Some(Some(template)) = callee.variable().and_then(|name| self.functions.get(&name))
        else {
            return (callee, arguments);
        };
        let is_function =
            |atom: &Atom| atom.variable().is_some_and(|it| self.functions.contains_key(&it));
        let fixed: Vec<_> = template
            .is_unchanging
            .iter()
            .zip(arguments)
            .map(|(&it, atom)| it && is_function(atom))
            .collect();
        if arguments.len() != template.is_unchanging.len()
            || !fixed.contains(&true)
            || template.size > self.budget
        {
            return (callee, arguments);
        }
        self.budget -= template.size;

        let arena = self.arena;
        let general = copy(arena, &mut self.names, &template.function);
        let name = self.names.fresh(general.name);
        let varying: Vec<_> = fixed.iter().map(|fixed| !fixed).collect();
        let shorter = |arguments| (Atom::Var(name), arena.list(kept(arguments, &varying)));
        let body = general.body.rewrite(arena, &mut |block| {
            block.map_calls(arena, |it, atoms| {
                if it == Atom::Var(general.name) { shorter(atoms) } else { (it, atoms) }
            })
        });
        let bindings: Vec<_> = bind(general.parameters, arguments, place).collect();
        out.extend(kept(&bindings, &fixed));
        let parameters = arena.list(kept(general.parameters, &varying));
        out.push(Statement::Functions(arena.list([Function {
            name,
            parameters,
            body,
            ..general
        }])));
        shorter(arguments)
    }
}

/// A function is worth copying if it is small, and uses its own name only to call itself.
fn template<'a>(function: &Function<'a>) -> Option<Template<'a>> {
    let size = size_within(&function.body, LARGEST)?;
    let mut recursive_calls = vec![];
    function.body.walk(&mut |block| {
        recursive_calls.extend(calls_in(block).filter(|&(callee, arguments)| {
            callee == function.name && arguments.len() == function.parameters.len()
        }))
    });
    let census = Census::of(&function.body);
    let is_unchanging = function.parameters.iter().enumerate().map(|(index, &parameter)| {
        recursive_calls.iter().all(|(_, arguments)| arguments[index] == Atom::Var(parameter))
            && census.uses(parameter) > recursive_calls.len()
    });
    let is_unchanging = is_unchanging.collect();
    (census.uses(function.name) == recursive_calls.len()).then_some(Template {
        function: *function,
        size,
        is_unchanging,
    })
}
