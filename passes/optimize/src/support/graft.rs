//! Putting a function's body somewhere else: copying it, binding its parameters, and catching
//! what it returns.

use garter_ir::anf::{Atom, Block, Function, Op, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, Place};

/// A copy of a function with fresh names for its parameters and for all that it binds. Its own
/// name stays, so a recursive call still goes to the original.
pub fn copy<'a>(
    arena: &'a Arenas<'a>,
    names: &mut NameSupply,
    function: &Function<'a>,
) -> Function<'a> {
    Copier { arena, names, renamed: Map::default() }.function(function)
}

/// The statements that give each parameter its argument.
pub fn bind<'a>(
    parameters: &[Name],
    arguments: &[Atom],
    place: Place,
) -> impl Iterator<Item = Statement<'a>> {
    parameters
        .iter()
        .zip(arguments)
        .map(move |(&name, &atom)| Statement::Let(name, Op::Atom(atom), place))
}

/// If the tail leaves the function, one that takes the result to `join_point` instead.
pub fn redirect<'a>(
    arena: &'a Arenas<'a>,
    names: &mut NameSupply,
    tail: Tail<'a>,
    join_point: Name,
    out: &mut Vec<Statement<'a>>,
) -> Tail<'a> {
    let result = match tail {
        Tail::Return(result) => result,
        Tail::Call(callee, arguments, place) => {
            let result = names.named("t");
            out.push(Statement::Let(result, Op::Call(callee, arguments), place));
            Atom::Var(result)
        }
        Tail::Jump(..) | Tail::If(..) | Tail::Loop(..) => return tail,
    };
    Tail::Jump(join_point, arena.list([result]))
}

struct Copier<'a, 'n> {
    arena: &'a Arenas<'a>,
    names: &'n mut NameSupply,
    renamed: Map<Name, Name>,
}

impl<'a> Copier<'a, '_> {
    fn function(&mut self, function: &Function<'a>) -> Function<'a> {
        let (name, parameters) = (self.name(function.name), self.binders(function.parameters));
        Function { name, place: function.place, parameters, body: self.block(&function.body) }
    }

    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let arena = self.arena;
        let statements = arena.list(block.statements.iter().map(|it| self.statement(it)));
        let tail = match block.tail.map_atoms(arena, |atom| self.atom(atom)) {
            Tail::Jump(target, arguments) => Tail::Jump(self.name(target), arguments),
            Tail::Loop(name, parameters, arguments, body) => {
                Tail::Loop(self.binder(name), self.binders(parameters), arguments, body)
            }
            other => other,
        };
        Block { statements, tail: tail.map_blocks(arena, &mut |inner| self.block(inner)) }
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Statement<'a> {
        let arena = self.arena;
        match statement.map_atoms(arena, |atom| self.atom(atom)) {
            Statement::Let(name, op, place) => Statement::Let(self.binder(name), op, place),
            check @ Statement::Check(..) => check,
            Statement::Functions(group) => {
                group.iter().for_each(|function| _ = self.binder(function.name));
                Statement::Functions(arena.list(group.iter().map(|it| self.function(it))))
            }
            Statement::Join(name, parameters, body) => Statement::Join(
                self.binder(name),
                self.binders(parameters),
                arena.node(self.block(body)),
            ),
        }
    }

    fn binder(&mut self, name: Name) -> Name {
        let fresh = self.names.fresh(name);
        self.renamed.insert(name, fresh);
        fresh
    }

    fn binders(&mut self, names: &[Name]) -> &'a [Name] {
        self.arena.list(names.iter().map(|&name| self.binder(name)))
    }

    fn name(&self, name: Name) -> Name {
        self.renamed.get(&name).copied().unwrap_or(name)
    }

    fn atom(&self, atom: Atom) -> Atom {
        atom.variable().map_or(atom, |name| Atom::Var(self.name(name)))
    }
}
