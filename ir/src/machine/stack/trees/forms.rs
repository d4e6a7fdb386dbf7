//! The tree-shaped languages, seen as one: what is left of a node when only running it counts.
//!
//! Types and labels are gone. The languages differ only in their checks: Guarded has those that are
//! written, and the others check every operand for the shape that its operation needs.

use crate::anf::Atom;
use crate::machine::stack::Promise;
use crate::syntax::Binder;
use crate::{Name, Place, Prim, Shape, core, guarded, surface, syntax, typed};

pub(in crate::machine) trait Tree {
    fn form(&self) -> (Place, Form<'_>);
}

pub(in crate::machine) enum Form<'a> {
    Atom(Atom),
    TooLarge(Name),
    Prim(Prim, Vec<Operand<'a>>),
    If(Operand<'a>, &'a dyn Tree, &'a dyn Tree),
    Let(Vec<Binding<'a>>, &'a dyn Tree),
    Lambda(Vec<Name>, &'a dyn Tree),
    Call(Operand<'a>, Vec<&'a dyn Tree>),
    /// The body of an `as` definition in Surface.
    Trusted(&'a dyn Tree),
    /// A form that only Surface has.
    Surface(&'a surface::Expr<'a>),
}

pub(in crate::machine) struct Operand<'a> {
    pub tree: &'a dyn Tree,
    pub(super) check: Option<(Shape, Promise)>,
}

pub(in crate::machine) enum Binding<'a> {
    Value(Name, &'a dyn Tree),
    Group(Vec<Member<'a>>),
    Surface(&'a surface::Binding<'a>),
}

/// A function's name, parameters and body.
type Member<'a> = (Name, Vec<Name>, &'a dyn Tree);

impl Tree for surface::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        use surface::{Binding::*, Kind::*};
        let form = match self.kind {
            Int(value) => Form::Atom(Atom::Int(value)),
            TooLarge(digits) => Form::TooLarge(digits),
            Bool(truth) => Form::Atom(Atom::Bool(truth)),
            Datum(datum) => Form::Atom(Atom::Datum(datum)),
            Var(name) => Form::Atom(Atom::Var(name)),
            Prim(prim, operands) => UNTYPED.prim(prim, operands),
            And(left, right) => UNTYPED.branch(left, right, &false),
            Or(left, right) => UNTYPED.branch(left, &true, right),
            If(condition, yes, no) => UNTYPED.branch(condition, yes, no),
            Let(bindings, body) => {
                let bindings = bindings.iter().map(|binding| match binding {
                    Value(binder, value) => Binding::Value(binder.name, value),
                    Group(group) => Binding::Group(Vec::from_iter(
                        group.iter().map(|f| member(&f.name, f.parameters, f)),
                    )),
                    Pattern(..) | Types(_) | Import(..) => Binding::Surface(binding),
                });
                Form::Let(bindings.collect(), body)
            }
            Lambda(parameters, body) => Form::Lambda(names(parameters), body),
            Call(callee, arguments) => UNTYPED.call(callee, arguments),
            String(_) | List(..) | Constructor(_) | Match(..) => Form::Surface(self),
            Is(..) | Field(..) | Tag(..) | NoCase(_) => Form::Surface(self),
            Pin(_, _, inner) => return inner.form(),
        };
        (self.place, form)
    }
}

/// Its body.
impl Tree for surface::Function<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        if self.is_trusted() {
            (self.body.place, Form::Trusted(&self.body))
        } else {
            self.body.form()
        }
    }
}

impl Tree for syntax::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        use syntax::{Binding::*, Function, Kind::*};
        let form = match self.kind {
            Int(value) => Form::Atom(Atom::Int(value)),
            TooLarge(digits) => Form::TooLarge(digits),
            Bool(truth) => Form::Atom(Atom::Bool(truth)),
            Datum(datum) => Form::Atom(Atom::Datum(datum)),
            Var(name) => Form::Atom(Atom::Var(name)),
            Prim(prim, operands) => UNTYPED.prim(prim, operands),
            And(left, right) => UNTYPED.branch(left, right, &false),
            Or(left, right) => UNTYPED.branch(left, &true, right),
            If(condition, yes, no) => UNTYPED.branch(condition, yes, no),
            Let(bindings, body) => {
                let bindings = bindings.iter().map(|binding| match binding {
                    Value(binder, value) => Binding::Value(binder.name, value),
                    Group(group) => Binding::Group(Vec::from_iter(group.iter().map(
                        |Function { name, parameters, body, .. }| member(name, parameters, body),
                    ))),
                });
                Form::Let(bindings.collect(), body)
            }
            Lambda(parameters, body) => Form::Lambda(names(parameters), body),
            Call(callee, arguments) => UNTYPED.call(callee, arguments),
            Annotate(inner, _) | TypeLambda(_, inner) | TypeApply(inner, _) => return inner.form(),
        };
        (self.place, form)
    }
}

impl Tree for core::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        use core::{Binding::*, Function, Kind::*};
        let form = match self.kind {
            Int(value) => Form::Atom(Atom::Int(value)),
            Bool(truth) => Form::Atom(Atom::Bool(truth)),
            Datum(datum) => Form::Atom(Atom::Datum(datum)),
            Var(name) => Form::Atom(Atom::Var(name)),
            Prim(prim, operands) => UNTYPED.prim(prim, operands),
            And(left, right) => UNTYPED.branch(left, right, &false),
            Or(left, right) => UNTYPED.branch(left, &true, right),
            If(condition, yes, no) => UNTYPED.branch(condition, yes, no),
            Let(bindings, body) => {
                let bindings = bindings.iter().map(|binding| match binding {
                    Value(binder, value) => Binding::Value(binder.name, value),
                    Group(group) => Binding::Group(Vec::from_iter(group.iter().map(
                        |Function { name, parameters, body, .. }| member(name, parameters, body),
                    ))),
                });
                Form::Let(bindings.collect(), body)
            }
            Lambda(parameters, body) => Form::Lambda(names(parameters), body),
            Call(callee, arguments) => UNTYPED.call(callee, arguments),
            Annotate(inner, _) | TypeLambda(_, inner) | TypeApply(inner, _) => return inner.form(),
        };
        (self.place, form)
    }
}

impl Tree for typed::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        use typed::{Binding::*, Kind::*};
        let form = match self.kind {
            Int(value) => Form::Atom(Atom::Int(value)),
            Bool(truth) => Form::Atom(Atom::Bool(truth)),
            Datum(datum) => Form::Atom(Atom::Datum(datum)),
            Var(name) => Form::Atom(Atom::Var(name)),
            Prim(prim, operands) => TYPED.prim(prim, operands),
            And(left, right) => TYPED.branch(left, right, &false),
            Or(left, right) => TYPED.branch(left, &true, right),
            If(condition, yes, no) => TYPED.branch(condition, yes, no),
            Let(bindings, body) => {
                let bindings = bindings.iter().map(|binding| match binding {
                    Value(binder, value) => Binding::Value(binder.name, value),
                    Group(group) => Binding::Group(group.iter().map(typed_member).collect()),
                });
                Form::Let(bindings.collect(), body)
            }
            Lambda(binders, body) => Form::Lambda(binders.iter().map(|b| b.name).collect(), body),
            Call(callee, arguments) => TYPED.call(callee, arguments),
            Annotate(inner, _) | TypeLambda(_, inner) | TypeApply(inner, _) => return inner.form(),
            Trusted(_, untyped) => return untyped.form(),
        };
        (self.place, form)
    }
}

impl Tree for guarded::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        use guarded::{Binding::*, Kind::*};
        let form = match self.kind {
            Int(value) => Form::Atom(Atom::Int(value)),
            Bool(truth) => Form::Atom(Atom::Bool(truth)),
            Datum(datum) => Form::Atom(Atom::Datum(datum)),
            Var(name) => Form::Atom(Atom::Var(name)),
            Prim(prim, operands) => Form::Prim(prim, operands.iter().map(written).collect()),
            If(condition, yes, no) => Form::If(written(condition), yes, no),
            Let(bindings, body) => {
                let bindings = bindings.iter().map(|binding| match binding {
                    Value(name, value) => Binding::Value(*name, value),
                    Group(group) => Binding::Group(Vec::from_iter(
                        group.iter().map(|f| (f.name, f.parameters.to_vec(), &f.body as _)),
                    )),
                });
                Form::Let(bindings.collect(), body)
            }
            Lambda(parameters, body) => Form::Lambda(parameters.to_vec(), body),
            Call(callee, arguments) => Form::Call(written(callee), trees(arguments)),
        };
        (self.place, form)
    }
}

/// The missing branches of `&&` and `||`.
impl Tree for bool {
    fn form(&self) -> (Place, Form<'_>) {
        (Place::START, Form::Atom(Atom::Bool(*self)))
    }
}

pub(super) const UNTYPED: Promise = Promise::Nothing;
const TYPED: Promise = Promise::Trusted;

/// The operations of a language that does not write its checks.
impl Promise {
    fn prim<T: Tree>(self, prim: Prim, operands: &[T]) -> Form<'_> {
        let operands = operands.iter().zip(prim.operands());
        Form::Prim(prim, operands.map(|(tree, &shape)| self.operand(tree, shape)).collect())
    }

    fn branch<'a>(self, condition: &'a dyn Tree, yes: &'a dyn Tree, no: &'a dyn Tree) -> Form<'a> {
        Form::If(self.operand(condition, Some(Shape::Bool)), yes, no)
    }

    fn call<'a, T: Tree>(self, callee: &'a T, arguments: &'a [T]) -> Form<'a> {
        let shape = Shape::Function(arguments.len() as u32);
        Form::Call(self.operand(callee, Some(shape)), trees(arguments))
    }

    pub(super) fn operand(self, tree: &dyn Tree, shape: Option<Shape>) -> Operand<'_> {
        Operand { tree, check: shape.map(|shape| (shape, self)) }
    }
}

fn written<'a>(operand: &'a guarded::Operand) -> Operand<'a> {
    let promise = if operand.known == operand.check { Promise::Checked } else { Promise::Nothing };
    promise.operand(&operand.expr, operand.check)
}

fn member<'a>(name: &Binder, parameters: &[Binder], body: &'a dyn Tree) -> Member<'a> {
    (name.name, names(parameters), body)
}

fn typed_member<'a>((binder, lambda): &'a (typed::Binder, typed::Expr)) -> Member<'a> {
    let Form::Lambda(parameters, body) = lambda.form().1 else {
        unreachable!("the checker holds that each member of a group is a lambda")
    };
    (binder.name, parameters, body)
}

fn names(binders: &[Binder]) -> Vec<Name> {
    binders.iter().map(|binder| binder.name).collect()
}

fn trees<T: Tree>(nodes: &[T]) -> Vec<&dyn Tree> {
    nodes.iter().map(|node| node as _).collect()
}
