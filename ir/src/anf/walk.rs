//! Ways over an Anf program that many passes need.

use super::{Atom, Block, Function, Op, Program, Statement, Tail};
use crate::{Arenas, Map, Name, NameSupply, OrderedSet};

impl Atom {
    /// The variable, if it is one.
    pub fn variable(self) -> Option<Name> {
        if let Atom::Var(name) = self { Some(name) } else { None }
    }
}

impl<'a> Op<'a> {
    /// Its operands, with a callee first.
    pub fn atoms(self) -> impl Iterator<Item = Atom> {
        let (first, rest) = match self {
            Op::Atom(atom) => (Some(atom), &[][..]),
            Op::Prim(_, atoms) | Op::Safe(_, atoms) => (None, atoms),
            Op::Call(callee, arguments) => (Some(callee), arguments),
        };
        first.into_iter().chain(rest.iter().copied())
    }

    /// The same operation on other operands.
    pub fn map_atoms(self, arena: &'a Arenas<'a>, mut f: impl FnMut(Atom) -> Atom) -> Self {
        match self {
            Op::Atom(atom) => Op::Atom(f(atom)),
            Op::Prim(prim, atoms) => Op::Prim(prim, map_all(arena, atoms, f)),
            Op::Safe(prim, atoms) => Op::Safe(prim, map_all(arena, atoms, f)),
            Op::Call(callee, atoms) => Op::Call(f(callee), map_all(arena, atoms, f)),
        }
    }

    /// Whether nothing but its result shows that it ran.
    pub fn is_pure(self) -> bool {
        match self {
            Op::Atom(_) => true,
            Op::Prim(prim, _) => !prim.can_fail() && !prim.has_effect(),
            Op::Safe(prim, _) => !prim.has_effect(),
            Op::Call(..) => false,
        }
    }
}

impl Statement<'_> {
    /// Its operands, without those of the blocks inside it.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        let op = match *self {
            Statement::Let(_, op, _) => Some(op),
            Statement::Check(_, atom, _) => Some(Op::Atom(atom)),
            Statement::Functions(_) | Statement::Join(..) => None,
        };
        op.into_iter().flat_map(Op::atoms)
    }
}

impl Tail<'_> {
    /// Its operands, without those of the blocks inside it.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        let (first, rest) = match *self {
            Tail::Return(atom) | Tail::If(atom, ..) => (Some(atom), &[][..]),
            Tail::Call(callee, arguments, _) => (Some(callee), arguments),
            Tail::Jump(_, arguments) | Tail::Loop(_, _, arguments, _) => (None, arguments),
        };
        first.into_iter().chain(rest.iter().copied())
    }
}

impl<'a> Block<'a> {
    /// A block with no statement.
    pub fn only(tail: Tail<'a>) -> Self {
        Block { statements: &[], tail }
    }

    /// Visits this block and then every block inside it, except the bodies of functions.
    pub fn walk_local(&self, visit: &mut impl FnMut(&Block<'a>)) {
        visit(self);
        for statement in self.statements {
            if let Statement::Join(_, _, body) = statement {
                body.walk_local(visit);
            }
        }
        match self.tail {
            Tail::If(_, then, otherwise, _) => {
                then.walk_local(visit);
                otherwise.walk_local(visit);
            }
            Tail::Loop(.., body) => body.walk_local(visit),
            Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => {}
        }
    }

    /// Visits this block and then every block inside it.
    pub fn walk(&self, visit: &mut dyn FnMut(&Block<'a>)) {
        self.walk_local(&mut |block| {
            visit(block);
            block.functions().for_each(|function| function.body.walk(visit));
        });
    }

    /// Rebuilds the block with `f` of each block directly inside it, bodies of functions too.
    pub fn map_blocks(&self, arena: &'a Arenas<'a>, f: &mut dyn FnMut(&Self) -> Self) -> Self {
        let statements = self.statements.iter().map(|statement| statement.map_blocks(arena, f));
        Block { statements: arena.list(statements), tail: self.tail.map_blocks(arena, f) }
    }

    /// Rebuilds this block and every block inside it with `f`, the innermost first.
    pub fn rewrite(&self, arena: &'a Arenas<'a>, f: &mut dyn FnMut(Self) -> Self) -> Self {
        let rebuilt = self.map_blocks(arena, &mut |inner| inner.rewrite(arena, f));
        f(rebuilt)
    }

    /// The same, but the bodies of functions stay as they are.
    pub fn rewrite_local(&self, arena: &'a Arenas<'a>, f: &mut dyn FnMut(Self) -> Self) -> Self {
        let inner = &mut |inner: &Self| inner.rewrite_local(arena, f);
        let statements = arena.list(self.statements.iter().map(|statement| match statement {
            Statement::Functions(_) => *statement,
            _ => statement.map_blocks(arena, inner),
        }));
        let tail = self.tail.map_blocks(arena, inner);
        f(Block { statements, tail })
    }

    /// Gives its own calls, in statements and in the tail, another callee and other arguments.
    pub fn map_calls(
        &self,
        arena: &'a Arenas<'a>,
        mut f: impl FnMut(Atom, &'a [Atom]) -> (Atom, &'a [Atom]),
    ) -> Self {
        let statements = arena.list(self.statements.iter().map(|statement| match *statement {
            Statement::Let(name, Op::Call(callee, arguments), place) => {
                let (callee, arguments) = f(callee, arguments);
                Statement::Let(name, Op::Call(callee, arguments), place)
            }
            other => other,
        }));
        let Tail::Call(callee, arguments, place) = self.tail else {
            return Block { statements, tail: self.tail };
        };
        let (callee, arguments) = f(callee, arguments);
        Block { statements, tail: Tail::Call(callee, arguments, place) }
    }

    /// The functions that its own statements define.
    pub fn functions(&self) -> impl Iterator<Item = &'a Function<'a>> + use<'a> {
        self.statements.iter().flat_map(|statement| match *statement {
            Statement::Functions(functions) => functions,
            _ => &[],
        })
    }

    /// The variables that its own statements and tail use.
    pub fn uses(&self) -> impl Iterator<Item = Name> {
        let atoms = self.statements.iter().flat_map(Statement::atoms).chain(self.tail.atoms());
        atoms.filter_map(Atom::variable)
    }

    /// Visits the names that its own statements and tail bind, without functions' parameters.
    fn for_each_binder(&self, mut visit: impl FnMut(Name)) {
        let mut all = |name: Name, more: &[Name]| {
            visit(name);
            more.iter().copied().for_each(&mut visit);
        };
        for statement in self.statements {
            match *statement {
                Statement::Let(name, ..) => all(name, &[]),
                Statement::Check(..) => {}
                Statement::Functions(group) => group.iter().for_each(|f| all(f.name, &[])),
                Statement::Join(name, parameters, _) => all(name, parameters),
            }
        }
        if let Tail::Loop(name, parameters, ..) = self.tail {
            all(name, parameters);
        }
    }
}

impl<'a> Statement<'a> {
    /// The same statement on other operands. The blocks inside it stay as they are.
    pub fn map_atoms(&self, arena: &'a Arenas<'a>, mut f: impl FnMut(Atom) -> Atom) -> Self {
        match *self {
            Statement::Let(name, op, place) => Statement::Let(name, op.map_atoms(arena, f), place),
            Statement::Check(shape, atom, place) => Statement::Check(shape, f(atom), place),
            Statement::Functions(_) | Statement::Join(..) => *self,
        }
    }

    /// Rebuilds the statement with `f` of each block directly inside it.
    pub fn map_blocks(
        &self,
        arena: &'a Arenas<'a>,
        f: &mut dyn FnMut(&Block<'a>) -> Block<'a>,
    ) -> Self {
        match *self {
            Statement::Let(..) | Statement::Check(..) => *self,
            Statement::Functions(group) => Statement::Functions(
                arena.list(group.iter().map(|old| Function { body: f(&old.body), ..*old })),
            ),
            Statement::Join(name, parameters, body) => {
                Statement::Join(name, parameters, arena.node(f(body)))
            }
        }
    }
}

impl<'a> Tail<'a> {
    /// The same tail on other operands. The blocks inside it stay as they are.
    pub fn map_atoms(&self, arena: &'a Arenas<'a>, mut f: impl FnMut(Atom) -> Atom) -> Self {
        match *self {
            Tail::Return(result) => Tail::Return(f(result)),
            Tail::Call(callee, atoms, place) => {
                Tail::Call(f(callee), map_all(arena, atoms, f), place)
            }
            Tail::Jump(target, atoms) => Tail::Jump(target, map_all(arena, atoms, f)),
            Tail::If(condition, then, otherwise, place) => {
                Tail::If(f(condition), then, otherwise, place)
            }
            Tail::Loop(name, parameters, atoms, body) => {
                Tail::Loop(name, parameters, map_all(arena, atoms, f), body)
            }
        }
    }

    /// Rebuilds the tail with `f` of each block directly inside it.
    pub fn map_blocks(
        &self,
        arena: &'a Arenas<'a>,
        f: &mut dyn FnMut(&Block<'a>) -> Block<'a>,
    ) -> Self {
        match *self {
            Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => *self,
            Tail::If(condition, then, otherwise, place) => {
                Tail::If(condition, arena.node(f(then)), arena.node(f(otherwise)), place)
            }
            Tail::Loop(name, parameters, arguments, body) => {
                Tail::Loop(name, parameters, arguments, arena.node(f(body)))
            }
        }
    }
}

impl<'a> Program<'a> {
    /// Rebuilds every function with `f`, the innermost first.
    pub fn map_functions(
        &self,
        arena: &'a Arenas<'a>,
        mut f: impl FnMut(&Function<'a>) -> Function<'a>,
    ) -> Self {
        let main = self.main.rewrite(arena, &mut |block| {
            let statements = block.statements.iter().map(|statement| match statement {
                Statement::Functions(group) => {
                    Statement::Functions(arena.list(group.iter().map(&mut f)))
                }
                other => *other,
            });
            Block { statements: arena.list(statements), ..block }
        });
        Program { main }
    }

    /// A supply of names that the program does not have.
    pub fn name_supply(&self) -> NameSupply {
        let mut supply = NameSupply::default();
        self.main.walk(&mut |block| {
            block.for_each_binder(|name| supply.avoid(name));
            block.functions().flat_map(|f| f.parameters).for_each(|&name| supply.avoid(name));
        });
        supply
    }

    /// For each function, the variables that it uses and does not bind. A recursive function's own
    /// name is among them.
    pub fn free_variables(&self) -> Map<Name, OrderedSet<Name>> {
        let mut all = Map::default();
        free_in(&[], &self.main, &mut all);
        all
    }
}

fn map_all<'a>(arena: &'a Arenas<'a>, atoms: &[Atom], f: impl FnMut(Atom) -> Atom) -> &'a [Atom] {
    arena.list(atoms.iter().copied().map(f))
}

/// Names are unique, so what is bound anywhere in a function is free nowhere in it.
fn free_in(
    parameters: &[Name],
    body: &Block,
    all: &mut Map<Name, OrderedSet<Name>>,
) -> OrderedSet<Name> {
    let mut bound: crate::Set<Name> = parameters.iter().copied().collect();
    let mut free = OrderedSet::default();
    body.walk_local(&mut |block| {
        block.for_each_binder(|name| _ = bound.insert(name));
        free.extend(block.uses().filter(|name| !bound.contains(name)));
        for function in block.functions() {
            let inner = free_in(function.parameters, &function.body, all);
            free.extend(inner.iter().filter(|name| !bound.contains(name)));
            all.insert(function.name, inner);
        }
    });
    free
}
