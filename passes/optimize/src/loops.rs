//! Turns a function's tail calls to itself into a loop.
//!
//! ```text
//! def sum(i, n, s):                  def sum(i#2, n, s#2):
//!   ...                        =>      loop sum#2(i = i#2, s = s#2):
//!   return sum(t, n, t#2)                ...
//!                                        jump sum#2(t, t#2)
//! ```
//!
//! A parameter that every turn passes on unchanged stays outside the loop. A function that is no
//! longer recursive can then be inlined.

use garter_ir::anf::{Atom, Block, Function, Program, Tail};
use garter_ir::{Arenas, NameSupply};

use crate::support::kept;

/// Gives a loop to every function that tail calls itself.
pub fn loops<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let mut names = program.name_supply();
    program.map_functions(arena, |function| match changing_parameters(function) {
        Some(changes) => with_loop(arena, &mut names, function, &changes),
        None => *function,
    })
}

/// For each parameter, whether some self tail call changes it. `None` if there is no such call.
fn changing_parameters(function: &Function) -> Option<Vec<bool>> {
    let mut changes = None;
    function.body.walk_local(&mut |block| {
        if let Some(arguments) = self_tail_call(function, block.tail) {
            let changes = changes.get_or_insert_with(|| vec![false; arguments.len()]);
            for (index, &argument) in arguments.iter().enumerate() {
                changes[index] |= argument != Atom::Var(function.parameters[index]);
            }
        }
    });
    changes
}

/// The loop takes over the names of the changing parameters, so the body needs no renaming.
fn with_loop<'a>(
    arena: &'a Arenas<'a>,
    names: &mut NameSupply,
    function: &Function<'a>,
    changes: &[bool],
) -> Function<'a> {
    let name = names.fresh(function.name);
    let body = function.body.rewrite_local(arena, &mut |block| match self_tail_call(
        function, block.tail,
    ) {
        Some(arguments) => {
            Block { tail: Tail::Jump(name, arena.list(kept(arguments, changes))), ..block }
        }
        None => block,
    });
    let outer = function.parameters.iter().zip(changes);
    let parameters =
        arena.list(outer.map(|(&old, &changes)| if changes { names.fresh(old) } else { old }));
    let first_values = arena.list(kept(parameters, changes).map(Atom::Var));
    let changing = arena.list(kept(function.parameters, changes));
    let body = Block::only(Tail::Loop(name, changing, first_values, arena.node(body)));
    Function { parameters, body, ..*function }
}

fn self_tail_call<'a>(function: &Function, tail: Tail<'a>) -> Option<&'a [Atom]> {
    let Tail::Call(Atom::Var(callee), arguments, _) = tail else { return None };
    (callee == function.name && arguments.len() == function.parameters.len()).then_some(arguments)
}
