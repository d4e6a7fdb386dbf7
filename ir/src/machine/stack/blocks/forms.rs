//! Anf and Flat, seen as one. They differ only in how they make functions and name callees.

use super::resolve::Resolver;
use crate::anf;
use crate::flat::{self, Callee, Op};

/// A block of either language.
pub(super) trait Source {
    fn resolve(&self, resolver: &mut Resolver);
}

impl Source for anf::Block<'_> {
    fn resolve(&self, resolver: &mut Resolver) {
        use anf::{Statement::*, Tail::*};
        for statement in self.statements {
            match *statement {
                Let(name, op, place) => resolver.bind(name, as_flat(op), place),
                Check(shape, atom, place) => resolver.check(shape, atom, place),
                Functions(group) => resolver.functions(group),
                Join(name, parameters, inner) => resolver.join(name, parameters, inner),
            }
        }
        match self.tail {
            Return(atom) => resolver.return_(atom),
            Call(callee, atoms, place) => {
                resolver.call(None, Callee::Indirect(callee), atoms, place)
            }
            Jump(name, atoms) => resolver.jump(name, atoms),
            If(condition, yes, no, place) => resolver.branch(condition, yes, no, place),
            Loop(name, parameters, atoms, body) => resolver.loop_(name, parameters, atoms, body),
        }
    }
}

impl Source for flat::Block<'_> {
    fn resolve(&self, resolver: &mut Resolver) {
        use flat::{Statement::*, Tail::*};
        for statement in self.statements {
            match *statement {
                Let(name, op, place) => resolver.bind(name, op, place),
                Check(shape, atom, place) => resolver.check(shape, atom, place),
                Closures(group, _) => resolver.closures(group),
                Join(name, parameters, inner) => resolver.join(name, parameters, inner),
            }
        }
        match self.tail {
            Return(atom) => resolver.return_(atom),
            Call(callee, atoms, place) => resolver.call(None, callee, atoms, place),
            Jump(name, atoms) => resolver.jump(name, atoms),
            If(condition, yes, no, place) => resolver.branch(condition, yes, no, place),
            Loop(name, parameters, atoms, body) => resolver.loop_(name, parameters, atoms, body),
        }
    }
}

fn as_flat(op: anf::Op) -> Op {
    match op {
        anf::Op::Atom(atom) => Op::Atom(atom),
        anf::Op::Prim(prim, atoms) => Op::Prim(prim, atoms),
        anf::Op::Safe(prim, atoms) => Op::Safe(prim, atoms),
        anf::Op::Call(callee, atoms) => Op::Call(Callee::Indirect(callee), atoms),
    }
}
