//! Replaces a call of a known function by the function's body.
//!
//! ```text
//! def head(l):                   join j(x):
//!   check l is Pair                let l#2 = xs
//!   let t = l[0]         =>        check l#2 is Pair
//!   return t                       let t#2 = l#2[0]
//! let x = head(xs)                 jump j(t#2)
//! ```
//!
//! A function that is called only once is moved there, whatever its size. Any other is copied if it
//! is small and does not call itself. The arguments are atoms, so the order of effects cannot
//! change. `joins`, `propagate` and `prune` tidy up.
//!
//! A constructor, its test and its fields are each a definition of one line around an intrinsic.
//! Those are always inlined, so the passes that follow see the intrinsics, each in a `let`.

use garter_ir::anf::{Atom, Block, Function, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Place, Set};

use crate::support::{
    Census, bind, calls_in, copy, frame_width, movable, rebuild, redirect, size_within,
};

/// The largest body that is copied into code that runs only once: no larger than a call.
const TINY: usize = 6;
/// The largest around an intrinsic that counts as one line. It has room for two tests and checks.
const ONE_LINE: usize = 12;
/// The largest that is copied into a function or a loop.
const SMALL: usize = 40;
/// The largest that is copied when an argument is a known function, whose calls then become direct.
const LARGE: usize = 100;
/// A copy may call a function that it was given, even itself, so copies within copies must end.
const DEEPEST: usize = 6;
/// Nothing is moved into more loops than this, since nested loops are slow to analyse.
const MOST_LOOPS: usize = 6;
/// No frame is widened past so many words, since a recursion may have millions of frames.
const WIDEST: usize = 12;
/// How much may be copied in all: this, and half the size of the program.
const BUDGET: usize = 500;

/// Inlines what is worth it.
pub fn inline<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Program<'a> {
    let mut inliner = Inliner {
        arena,
        names: program.name_supply(),
        movable: movable(&program.main),
        known: Map::default(),
        budget: BUDGET + size_within(&program.main, usize::MAX).unwrap_or(0) / 2,
    };
    Program { main: inliner.block(&program.main, Context::default()) }
}

struct Inliner<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    /// The functions that are to be moved to their one call.
    movable: Set<Name>,
    /// The variables that are known to be functions.
    known: Map<Name, Known<'a>>,
    budget: usize,
}

#[derive(Clone, Copy)]
enum Known<'a> {
    /// To be moved to its one call. Nothing has been inlined into it yet.
    CalledOnce(Function<'a>),
    /// May be copied. It has this size.
    Small(Function<'a>, usize),
    /// Is always copied.
    OneLine(Function<'a>),
    Other,
}

#[derive(Clone, Copy, Default)]
struct Context {
    /// Inside an inlined body, the join point that takes the place of returning.
    result_to: Option<Name>,
    in_function: bool,
    /// The number of loops that this code is inside, in its function.
    loops: usize,
    /// The number of copies that it is inside.
    depth: usize,
    /// The width of its function's frame, with those of the bodies that it is inside.
    width: usize,
}

impl<'a> Inliner<'a> {
    fn block(&mut self, block: &Block<'a>, context: Context) -> Block<'a> {
        rebuild(self.arena, block, |out| self.splice(block, context, out))
    }

    /// Adds the block's statements to `out`, with calls inlined, and gives its tail.
    fn splice(
        &mut self,
        block: &Block<'a>,
        context: Context,
        out: &mut Vec<Statement<'a>>,
    ) -> Tail<'a> {
        for statement in block.statements {
            let statement = self.statement(statement, context);
            out.extend(statement);
        }
        // hole tail: inline a tail call, or else go into the tail's blocks, and `redirect` it if need be
        if let Tail::Call(callee, arguments, place) = block.tail
            && let Some((function, context)) =
                self.body_to_inline(callee, arguments, place, context)
        {
            return self.enter(&function, arguments, place, context, out);
        }
        let loops = context.loops + usize::from(matches!(block.tail, Tail::Loop(..)));
        let tail = block
            .tail
            .map_blocks(self.arena, &mut |it| self.block(it, Context { loops, ..context }));
        match (context.result_to, tail) {
            (Some(join_point), _) => redirect(self.arena, &mut self.names, tail, join_point, out),
            (None, Tail::Call(callee, operands, place)) if callee.intrinsic().is_some() => {
                let result = self.names.named("t");
                out.push(Statement::Let(result, Op::Call(callee, operands), place));
                Tail::Return(Atom::Var(result))
            }
            (None, _) => tail,
        }
    }

    fn statement(&mut self, statement: &Statement<'a>, context: Context) -> Option<Statement<'a>> {
        let arena = self.arena;
        match *statement {
            Statement::Let(name, Op::Call(callee, arguments), place) => {
                // hole let_call: the body goes in a new join point, whose parameter is `name`
                let Some((function, context)) =
                    self.body_to_inline(callee, arguments, place, context)
                else {
                    return Some(*statement);
                };
                let join_point = self.names.named("j");
                let context = Context { result_to: Some(join_point), ..context };
                let body = rebuild(arena, &function.body, |out| {
                    self.enter(&function, arguments, place, context, out)
                });
                Some(Statement::Join(join_point, arena.list([name]), arena.node(body)))
            }
            Statement::Let(name, Op::Atom(Atom::Var(other)), _) => {
                self.known.extend(self.known.get(&other).map(|&known| (name, known)));
                Some(*statement)
            }
            Statement::Functions(group) => {
                let staying = self.group(group, context);
                (!staying.is_empty()).then(|| Statement::Functions(arena.list(staying)))
            }
            Statement::Let(..) | Statement::Check(..) | Statement::Join(..) => {
                Some(statement.map_blocks(arena, &mut |inner| self.block(inner, context)))
            }
        }
    }

    /// Inlines into the members that are not to be moved, and returns them.
    fn group(&mut self, group: &[Function<'a>], context: Context) -> Vec<Function<'a>> {
        // hole group: note in `known` how each member may be inlined
        let mut staying = vec![];
        for &function in group {
            let moves = self.movable.contains(&function.name);
            self.known.insert(
                function.name,
                if moves { Known::CalledOnce(function) } else { Known::Other },
            );
            staying.extend((!moves).then_some(function));
        }
        // A member can be copied only once it is done, so those that may be go first.
        staying.sort_by_cached_key(|function| size_if_copyable(function).is_none());
        let inside = Context { in_function: true, depth: context.depth, ..Context::default() };
        for function in &mut staying {
            let width = self.width(function);
            function.body = self.block(&function.body, Context { width, ..inside });
            if let Some(size) = size_if_copyable(function) {
                let known = match is_one_line(function) {
                    true => Known::OneLine(*function),
                    false => Known::Small(*function, size),
                };
                self.known.insert(function.name, known);
            }
        }
        staying
    }

    /// If this call is to be inlined: the function to put there, and the context of its body.
    fn body_to_inline(
        &mut self,
        callee: Atom,
        arguments: &'a [Atom],
        place: Place,
        context: Context,
    ) -> Option<(Function<'a>, Context)> {
        // hole body_to_inline: look the callee up in `known`, and `copy` a function that stays
        let is_function =
            |atom: &Atom| atom.variable().is_some_and(|it| self.known.contains_key(&it));
        match *self.known.get(&callee.variable()?)? {
            Known::CalledOnce(function)
                if (context.loops < MOST_LOOPS || is_one_line(&function))
                    && let Some(context) = self.widened(context, &function) =>
            {
                Some((function, context))
            }
            // It has left its old place already, so this gives a body that defines it and calls it.
            // That has no parameters, so `enter` binds nothing.
            Known::CalledOnce(function) => {
                self.movable.remove(&function.name);
                let statements =
                    self.arena.list([Statement::Functions(self.arena.list([function]))]);
                let body = Block { statements, tail: Tail::Call(callee, arguments, place) };
                Some((Function { parameters: &[], body, ..function }, context))
            }
            Known::Small(function, size) if function.parameters.len() == arguments.len() => {
                let limit = match context.in_function || context.loops > 0 {
                    _ if arguments.iter().any(is_function) => LARGE,
                    true => SMALL,
                    false => TINY,
                };
                if size > limit || context.depth == DEEPEST {
                    return None;
                }
                let context = self.widened(context, &function)?;
                self.budget = self.budget.checked_sub(size)?;
                let context = Context { depth: context.depth + 1, ..context };
                Some((copy(self.arena, &mut self.names, &function), context))
            }
            Known::OneLine(function) if function.parameters.len() == arguments.len() => {
                Some((copy(self.arena, &mut self.names, &function), context))
            }
            Known::Small(..) | Known::OneLine(_) | Known::Other => None,
        }
    }

    // only for body_to_inline
    /// The context inside a body that is put here, unless the frame would be too wide.
    fn widened(&self, context: Context, function: &Function) -> Option<Context> {
        // The main program has only one frame.
        let more = if context.in_function { self.width(function) } else { 0 };
        let width = context.width + more;
        (more == 0 || width <= WIDEST).then_some(Context { width, ..context })
    }

    // only for group, body_to_inline
    fn width(&self, function: &Function) -> usize {
        let is_always_inlined = |name| matches!(self.known.get(&name), Some(Known::OneLine(_)));
        frame_width(function, &|callee| callee.variable().is_some_and(|it| !is_always_inlined(it)))
    }

    /// Binds the parameters, and goes on with the body.
    fn enter(
        &mut self,
        function: &Function<'a>,
        arguments: &[Atom],
        place: Place,
        context: Context,
        out: &mut Vec<Statement<'a>>,
    ) -> Tail<'a> {
        // hole enter: `bind` gives the statements, and `splice` does the rest
        for binding in bind(function.parameters, arguments, place) {
            out.extend(self.statement(&binding, context));
        }
        self.splice(&function.body, context, out)
    }
}

// only for group
fn size_if_copyable(function: &Function) -> Option<usize> {
    let size = size_within(&function.body, LARGE)?;
    (Census::of(&function.body).uses(function.name) == 0).then_some(size)
}

// only for group, body_to_inline
/// Whether a function is so short that its copies need no budget. It calls no other, so they end.
fn is_one_line(function: &Function) -> bool {
    let Some(size) = size_within(&function.body, ONE_LINE) else { return false };
    let (mut is_simple, mut has_intrinsic) = (true, false);
    function.body.walk(&mut |block| {
        is_simple &= calls_in(block).next().is_none() && !matches!(block.tail, Tail::Loop(..));
        let atoms = block.statements.iter().flat_map(Statement::atoms).chain(block.tail.atoms());
        has_intrinsic |= atoms.filter_map(Atom::intrinsic).next().is_some();
    });
    is_simple && (size <= TINY || has_intrinsic)
}
