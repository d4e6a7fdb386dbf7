//! Counts: how names are used, and how large code is.

use garter_ir::anf::{Atom, Block, Op, Statement, Tail};
use garter_ir::{Map, Name};

/// How often each variable is used.
pub struct Census {
    uses: Map<Name, usize>,
    /// For each function: its arity, and the uses that are calls with so many arguments.
    calls: Map<Name, (usize, usize)>,
}

impl Census {
    pub fn of(main: &Block) -> Self {
        let mut census = Census { uses: Map::default(), calls: Map::default() };
        main.walk(&mut |block| {
            census.calls.extend(block.functions().map(|it| (it.name, (it.parameters.len(), 0))));
            block.uses().for_each(|name| *census.uses.entry(name).or_default() += 1);
            for (callee, arguments) in calls_in(block) {
                if let Some((arity, calls)) = census.calls.get_mut(&callee) {
                    *calls += usize::from(*arity == arguments.len());
                }
            }
        });
        census
    }

    pub fn uses(&self, name: Name) -> usize {
        self.uses.get(&name).copied().unwrap_or(0)
    }

    /// Counts a use that a pass has added.
    pub fn add_use(&mut self, name: Name) {
        *self.uses.entry(name).or_default() += 1;
    }

    /// Whether every use of the function is a proper call, so that it never *escapes* as a value.
    pub fn is_only_called(&self, function: Name) -> bool {
        self.calls.get(&function).is_some_and(|&(_, calls)| calls == self.uses(function))
    }
}

/// The calls that a block's own statements and tail make.
pub fn calls_in<'a>(block: &Block<'a>) -> impl Iterator<Item = (Name, &'a [Atom])> + use<'a> {
    let inner = block.statements.iter().filter_map(|statement| match *statement {
        Statement::Let(_, Op::Call(Atom::Var(callee), arguments), _) => Some((callee, arguments)),
        _ => None,
    });
    inner.chain(match block.tail {
        Tail::Call(Atom::Var(callee), arguments, _) => Some((callee, arguments)),
        _ => None,
    })
}

/// Whether running a block may call a function.
pub fn makes_a_call(block: &Block) -> bool {
    let mut found = false;
    block.walk_local(&mut |inner| found |= calls_in(inner).next().is_some());
    found
}

/// The number of statements and tails in a block, unless it is above `limit`. It looks no further.
pub fn size_within(block: &Block, limit: usize) -> Option<usize> {
    let mut size = block.statements.len() + 1;
    let mut add = |inner: &Block| {
        size += size_within(inner, limit.checked_sub(size)?)?;
        Some(())
    };
    for statement in block.statements.iter().take(limit) {
        match statement {
            Statement::Let(..) | Statement::Check(..) => {}
            Statement::Functions(group) => group.iter().try_for_each(|it| add(&it.body))?,
            Statement::Join(_, _, body) => add(body)?,
        }
    }
    match block.tail {
        Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => {}
        Tail::If(_, then, otherwise, _) => add(then).and_then(|()| add(otherwise))?,
        Tail::Loop(.., body) => add(body)?,
    }
    (size <= limit).then_some(size)
}
