//! The four tree-shaped languages, seen as one: what is left of a node when only running it counts.

use super::Promise;
use crate::anf::Atom;
use crate::{Name, Place, Prim, Shape, core, guarded, syntax, typed};

/// An expression of Syntax, Core, Typed or Guarded.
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
    /// A node that does nothing at run time, around this one.
    Around(&'a dyn Tree),
}

pub(in crate::machine) struct Operand<'a> {
    pub tree: &'a dyn Tree,
    pub(super) check: Check,
}

#[derive(Clone, Copy)]
pub(super) enum Check {
    None,
    /// For whatever shape the operation needs.
    Needed(Promise),
    Written(Shape, Promise),
}

pub(in crate::machine) enum Binding<'a> {
    Value(Name, &'a dyn Tree),
    Group(Vec<(Name, Vec<Name>, &'a dyn Tree)>),
}

/// The missing branches of `&&` and `||`.
impl Tree for bool {
    fn form(&self) -> (Place, Form<'_>) {
        (Place::START, Form::Atom(Atom::Bool(*self)))
    }
}

/// The form of a node, with the cases that Syntax, Core and Typed share, and then the others.
macro_rules! form {
    ($node:ident in $language:ident, $promise:expr, $($pattern:pat => $form:expr,)*) => {{
        use $language::Kind::*;
        let operand = |tree| Operand { tree, check: Check::Needed($promise) };
        let form = match $node.kind {
            Int(value) => Form::Atom(Atom::Int(value)),
            Bool(truth) => Form::Atom(Atom::Bool(truth)),
            Datum(datum) => Form::Atom(Atom::Datum(datum)),
            Var(name) => Form::Atom(Atom::Var(name)),
            Prim(prim, operands) => Form::Prim(prim, trees(operands).map(operand).collect()),
            And(left, right) => Form::If(operand(left), right, &false),
            Or(left, right) => Form::If(operand(left), &true, right),
            If(condition, yes, no) => Form::If(operand(condition), yes, no),
            Lambda(binders, body) => Form::Lambda(binders.iter().map(|b| b.name).collect(), body),
            Call(callee, arguments) => Form::Call(operand(callee), trees(arguments).collect()),
            Annotate(inner, _) | TypeLambda(_, inner) | TypeApply(inner, _) => Form::Around(inner),
            $($pattern => $form,)*
        };
        ($node.place, form)
    }};
}

/// The bindings of a `let` of Syntax or Core.
macro_rules! bindings {
    ($bindings:ident in $language:ident) => {
        Vec::from_iter($bindings.iter().map(|binding| match binding {
            $language::Binding::Value(binder, value) => Binding::Value(binder.name, value),
            $language::Binding::Group(group) => {
                Binding::Group(Vec::from_iter(group.iter().map(|f| {
                    let parameters = f.parameters.iter().map(|binder| binder.name).collect();
                    (f.name.name, parameters, &f.body as &dyn Tree)
                })))
            }
        }))
    };
}

fn trees<T: Tree>(nodes: &[T]) -> impl Iterator<Item = &dyn Tree> {
    nodes.iter().map(|node| node as &dyn Tree)
}

impl Tree for syntax::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        form!(self in syntax, Promise::Nothing,
            TooLarge(digits) => Form::TooLarge(digits),
            Let(bindings, body) => Form::Let(bindings!(bindings in syntax), body),
        )
    }
}

impl Tree for core::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        form!(self in core, Promise::Nothing,
            Let(bindings, body) => Form::Let(bindings!(bindings in core), body),
        )
    }
}

impl Tree for typed::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        form!(self in typed, Promise::Trusted,
            Let(bindings, body) => Form::Let(bindings.iter().map(typed_binding).collect(), body),
            Trusted(_, inner) => Form::Around(inner),
        )
    }
}

fn typed_binding<'a>(binding: &'a typed::Binding) -> Binding<'a> {
    match binding {
        typed::Binding::Value(binder, value) => Binding::Value(binder.name, value),
        typed::Binding::Group(group) => {
            Binding::Group(Vec::from_iter(group.iter().map(|(binder, lambda)| {
                let Form::Lambda(parameters, body) = bare(lambda).1 else {
                    unreachable!("the checker holds that each member of a group is a lambda")
                };
                (binder.name, parameters, body)
            })))
        }
    }
}

/// The form of a node, without those around it that do nothing.
pub(super) fn bare(mut tree: &dyn Tree) -> (Place, Form<'_>) {
    loop {
        match tree.form() {
            (_, Form::Around(inner)) => tree = inner,
            found => return found,
        }
    }
}

impl Tree for guarded::Expr<'_> {
    fn form(&self) -> (Place, Form<'_>) {
        use guarded::Kind::*;
        let form = match self.kind {
            Int(value) => Form::Atom(Atom::Int(value)),
            Bool(truth) => Form::Atom(Atom::Bool(truth)),
            Datum(datum) => Form::Atom(Atom::Datum(datum)),
            Var(name) => Form::Atom(Atom::Var(name)),
            Prim(prim, operands) => Form::Prim(prim, operands.iter().map(guarded).collect()),
            If(condition, yes, no) => Form::If(guarded(condition), yes, no),
            Let(bindings, body) => Form::Let(bindings.iter().map(guarded_binding).collect(), body),
            Lambda(parameters, body) => Form::Lambda(parameters.to_vec(), body),
            Call(callee, arguments) => Form::Call(guarded(callee), trees(arguments).collect()),
        };
        (self.place, form)
    }
}

fn guarded<'a>(operand: &'a guarded::Operand) -> Operand<'a> {
    let check = match operand.check {
        None => Check::None,
        Some(shape) if operand.known == Some(shape) => Check::Written(shape, Promise::Checked),
        Some(shape) => Check::Written(shape, Promise::Nothing),
    };
    Operand { tree: &operand.expr, check }
}

fn guarded_binding<'a>(binding: &'a guarded::Binding) -> Binding<'a> {
    match binding {
        guarded::Binding::Value(name, value) => Binding::Value(*name, value),
        guarded::Binding::Group(group) => Binding::Group(
            group.iter().map(|f| (f.name, f.parameters.to_vec(), &f.body as &dyn Tree)).collect(),
        ),
    }
}
