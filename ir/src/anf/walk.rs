//! Ways to look through an Anf program that many passes need.

use super::{Atom, Block, Function, Op, Program, Statement, Tail};
use crate::{Intrinsic, Map, Name, NameSupply, OrderedSet, Prim};

impl Atom {
    /// The variable, if it is one.
    pub fn variable(self) -> Option<Name> {
        if let Atom::Var(name) = self { Some(name) } else { None }
    }

    /// The intrinsic that it stands for as a callee, if any.
    pub fn intrinsic(self) -> Option<Intrinsic> {
        if let Atom::Datum(datum) = self { Intrinsic::of(datum) } else { None }
    }
}

impl<'a> Op<'a> {
    /// The intrinsic that it calls, if any, and the operands.
    pub fn intrinsic(self) -> Option<(Intrinsic, &'a [Atom])> {
        let Op::Call(callee, operands) = self else { return None };
        Some((callee.intrinsic()?, operands))
    }

    /// Its operands, with a callee first.
    pub fn atoms(self) -> impl Iterator<Item = Atom> {
        let (first, rest) = match self {
            Op::Atom(atom) => (Some(atom), &[][..]),
            Op::Prim(_, atoms) | Op::Safe(_, atoms) => (None, atoms),
            Op::Call(callee, arguments) => (Some(callee), arguments),
        };
        first.into_iter().chain(rest.iter().copied())
    }

    /// Whether it makes a pair, a record or a cell.
    pub fn allocates(self) -> bool {
        matches!(self, Op::Prim(Prim::Pair, _))
            || self.intrinsic().is_some_and(|(intrinsic, _)| intrinsic.allocates())
    }

    /// Whether nothing but its result shows that it ran.
    pub fn is_pure(self) -> bool {
        match self {
            Op::Atom(_) => true,
            Op::Prim(prim, _) => !prim.can_fail() && !prim.has_effect(),
            Op::Safe(prim, _) => !prim.has_effect(),
            Op::Call(callee, _) => callee.intrinsic().is_some_and(|it| !it.has_effect()),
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

impl Program<'_> {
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
