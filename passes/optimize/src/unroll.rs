//! Inlines a small recursive function into itself, so that one frame does the work of several and
//! the base case is met without a call.
//!
//! ```text
//! def length(l):                 def length(l):
//!   ...                            ...
//!   let n = length(t)     =>       join j(n):
//!   ...                              let l#2 = t
//!                                    ... a copy of the body, which jumps to j ...
//! ```

use garter_ir::anf::{Atom, Block, Function, Op, Program, Statement};
use garter_ir::{Arenas, NameSupply};

use crate::support::{bind, copy, frame_width, rebuild, redirect, size_within};

/// No function is unrolled to more than this size.
const LARGEST: usize = 130;
/// Or to more than so many levels of its recursion.
const DEEPEST: usize = 8;
/// Or to a frame of more words than this, since the deepest recursion may go by another call.
const WIDEST: usize = 16;
/// How much may be added in all.
const BUDGET: usize = 5000;

/// Unrolls each function that calls itself outside tail position, as far as it stays small.
pub fn unroll<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let (mut names, mut budget) = (program.name_supply(), BUDGET);
    program.map_functions(arena, |original| {
        let Some(size) = size_within(&original.body, LARGEST) else { return *original };
        // Copies of a lambda are more code for its callers to mispredict.
        let mut makes_closures = false;
        original.body.walk_local(&mut |block| makes_closures |= block.functions().next().is_some());
        if makes_closures {
            return *original;
        }
        let (mut function, mut total) = (*original, size);
        for _ in 1..DEEPEST {
            let mut growth = 0;
            function.body.walk_local(&mut |block| {
                growth +=
                    size * block.statements.iter().filter(|it| is_self_call(original, it)).count()
            });
            if growth == 0 || total + growth > LARGEST || growth > budget {
                break;
            }
            let body = function.body.rewrite_local(arena, &mut |block| {
                block.map_statements(arena, |it| expand(arena, &mut names, original, it))
            });
            let unrolled = Function { body, ..function };
            if frame_width(&unrolled, &|callee| callee.variable().is_some()) > WIDEST {
                break;
            }
            (function, total, budget) = (unrolled, total + growth, budget - growth);
        }
        function
    })
}

fn is_self_call(function: &Function, statement: &Statement) -> bool {
    matches!(*statement, Statement::Let(_, Op::Call(Atom::Var(callee), arguments), _)
        if callee == function.name && arguments.len() == function.parameters.len())
}

/// The statement, or a copy of the function's body if it is a call of the function.
fn expand<'a>(
    arena: &'a Arenas<'a>,
    names: &mut NameSupply,
    function: &Function<'a>,
    statement: &Statement<'a>,
) -> Statement<'a> {
    let &Statement::Let(result, Op::Call(_, arguments), place) = statement else {
        return *statement;
    };
    if !is_self_call(function, statement) {
        return *statement;
    }
    let (Function { parameters, body, .. }, join_point) =
        (copy(arena, names, function), names.named("j"));
    let statements =
        arena.list(bind(parameters, arguments, place).chain(body.statements.iter().copied()));
    let body = Block { statements, ..body }.rewrite_local(arena, &mut |block| {
        rebuild(arena, &block, |out| {
            out.extend(block.statements);
            redirect(arena, names, block.tail, join_point, out)
        })
    });
    Statement::Join(join_point, arena.list([result]), arena.node(body))
}
