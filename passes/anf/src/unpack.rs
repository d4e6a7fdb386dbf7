//! Reads at a function's start the captured values that it would read after a call or in a loop.
//!
//! ```text
//! def f() with f[2]:              def f() with f[2]:
//!   let xs = captured[0]            let d = captured[1]
//!   let n = walk(xs)        =>      let xs = captured[0]
//!   let d = captured[1]             let n = walk(xs)
//!   return g(n, d)                  return g(n, d)
//! ```
//!
//! A live closure keeps all that it holds: on the left, all of `xs` until `walk` returns. Before
//! `inline`, that call may have been in a function that had no such closure. So this pass makes
//! `inline` *safe for space*: it does not make a program hold on to more memory.

use garter_ir::flat::{Atom, Block, Callee, Function, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, OrderedMap, Set};

/// Each value may take a word of the frame, where the closure took one for them all. So no function
/// unpacks more than this,
const MOST_VALUES: usize = 64;
/// or this, in a recursion whose frames all have the same closure, which then holds little.
const MOST_IN_A_RECURSION: usize = 12;

/// Unpacks every closure that would outlast a call. It gives `None` if there is none.
pub fn unpack<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Option<Program<'a>> {
    let reads = Vec::from_iter(program.functions.iter().map(Reads::of));
    let recurring = recurring(program.functions, &reads);
    let mut functions = program.functions.to_vec();
    let mut has_changed = false;
    for (function, reads) in functions.iter_mut().zip(&reads) {
        let most =
            if recurring.contains(&function.name) { MOST_IN_A_RECURSION } else { MOST_VALUES };
        if (1..=most).contains(&reads.late.len()) {
            (*function, has_changed) = (unpack_function(arena, function, reads), true);
        }
    }
    has_changed.then(|| Program { functions: arena.list(functions), ..*program })
}

/// The functions whose calls lead back to them, but not to the function that makes their closure.
///
/// `close` puts a function after those that it calls, but for the rest of its group and the functions
/// around it. So it is enough to know the position of the last function that each leads to.
fn recurring(functions: &[Function], reads: &[Reads]) -> Set<Name> {
    let made_by =
        |(maker, it): (usize, &Reads)| Vec::from_iter(it.makes.iter().map(|&it| (it, maker)));
    let makers = Map::from_iter(reads.iter().enumerate().flat_map(made_by));
    let mut reach = Map::from_iter(functions.iter().map(|it| it.name).zip(0..));
    let mut recurring = Set::default();
    for (position, (function, reads)) in functions.iter().zip(reads).enumerate() {
        let last_of = |callees: &[Name]| callees.iter().map(|it| reach[it]).max();
        let (last, maker) = (last_of(&reads.calls), makers.get(&function.name));
        if last.is_some_and(|last| position <= last && maker.is_none_or(|&maker| last < maker)) {
            recurring.insert(function.name);
        }
        let last = last.max(last_of(&reads.tail_calls)).unwrap_or(0);
        reach.insert(function.name, position.max(last));
    }
    recurring
}

fn unpack_function<'a>(
    arena: &'a Arenas<'a>,
    function: &Function<'a>,
    reads: &Reads,
) -> Function<'a> {
    let first = reads
        .late
        .iter()
        .map(|(&index, &name)| Statement::Let(name, Op::Captured(index), function.place));
    let body = reads.replace(arena, &function.body);
    let statements = arena.list(first.chain(body.statements.iter().copied()));
    Function { body: Block { statements, ..body }, ..*function }
}

/// A function's reads of its closure. One is *late* if a call may come before it, or it is in a loop.
#[derive(Default)]
struct Reads {
    /// The index of each value that is read late, and a name that it is given there.
    late: OrderedMap<u32, Name>,
    /// The functions that it calls by name.
    calls: Vec<Name>,
    tail_calls: Vec<Name>,
    /// The functions whose closures it makes.
    makes: Vec<Name>,
}

impl Reads {
    fn of(function: &Function) -> Self {
        let mut reads = Reads::default();
        reads.find(&function.body, false);
        reads
    }

    /// Notes the late reads of a block. It gives whether a read after the block would be late.
    fn find(&mut self, block: &Block, mut is_late: bool) -> bool {
        for statement in block.statements {
            match *statement {
                Statement::Let(name, Op::Captured(index), _) if is_late => {
                    self.late.entry(index).or_insert(name);
                }
                // An intrinsic only looks like a call.
                Statement::Let(_, Op::Call(Callee::Indirect(callee), _), _)
                    if callee.intrinsic().is_some() => {}
                Statement::Let(_, Op::Call(Callee::Indirect(_), _), _) => is_late = true,
                Statement::Let(_, Op::Call(Callee::Direct(callee), _), _) => {
                    self.calls.push(callee);
                    is_late = true;
                }
                Statement::Join(_, _, body) => is_late = self.find(body, is_late),
                Statement::Closures(made, _) => {
                    self.makes.extend(made.iter().map(|it| it.function))
                }
                Statement::Let(..) | Statement::Check(..) => {}
            }
        }
        match block.tail {
            Tail::Call(Callee::Direct(callee), ..) => {
                self.tail_calls.push(callee);
                is_late
            }
            Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => is_late,
            // `|` and not `||`, since both arms must be searched.
            Tail::If(_, then, otherwise, _) => {
                self.find(then, is_late) | self.find(otherwise, is_late)
            }
            Tail::Loop(.., body) => self.find(body, true),
        }
    }

    /// The block, with a copy in the place of each read that has moved to the start.
    fn replace<'a>(&self, arena: &'a Arenas<'a>, block: &Block<'a>) -> Block<'a> {
        let inner = |block| arena.node(self.replace(arena, block));
        let statements = block.statements.iter().filter_map(|statement| match *statement {
            Statement::Let(name, Op::Captured(index), place)
                if let Some(&early) = self.late.get(&index) =>
            {
                // The read whose name was taken just goes.
                (name != early).then_some(Statement::Let(name, Op::Atom(Atom::Var(early)), place))
            }
            Statement::Join(name, parameters, body) => {
                Some(Statement::Join(name, parameters, inner(body)))
            }
            other => Some(other),
        });
        let statements = arena.list(statements);
        let tail = match block.tail {
            Tail::If(test, then, otherwise, place) => {
                Tail::If(test, inner(then), inner(otherwise), place)
            }
            Tail::Loop(name, parameters, arguments, body) => {
                Tail::Loop(name, parameters, arguments, inner(body))
            }
            other => other,
        };
        Block { statements, tail }
    }
}
