//! Prepares a tree for `eval`: each name becomes the place of its value, and each expression learns
//! its context.

use super::forms::{Binding, Form, Operand, Tree};
use super::{Context, Expr, Id, Kind};
use crate::anf::Atom::Var;
use crate::machine::memory::static_closure;
use crate::machine::stack::scope::{Atom, Closure, Scope};
use crate::machine::stack::{NO_LINK, Promise};
use crate::{Name, Options, Place, Prim};

/// The expressions of a program, and the scope that has seen them.
pub(super) fn program(main: &dyn Tree, options: &Options) -> (Vec<Expr>, Scope) {
    let mut resolver = Resolver {
        options,
        exprs: vec![],
        scope: Scope::default(),
        input: Name::new("input"),
        reader: None,
    };
    resolver.function(None, &[], main);
    (resolver.exprs, resolver.scope)
}

struct Resolver<'a> {
    options: &'a Options,
    exprs: Vec<Expr>,
    scope: Scope,
    /// The predefined name, and the function that it stands for where it is not called at once.
    input: Name,
    reader: Option<usize>,
}

impl Resolver<'_> {
    fn expr(&mut self, tree: &dyn Tree, context: Context) -> Id {
        let (place, form) = tree.form();
        let id = self.add(place, Kind::Atom(NO_LINK), context);
        let start = self.scope.mark();
        self.scope.make_room(1);
        // An expression in tail position need not tidy up after itself: its frame is about to go.
        let unless_tail = |inner| if let Context::Tail = context { context } else { inner };
        self.exprs[id].kind = match form {
            Form::Atom(Var(name)) if self.is_input(name) => Kind::Atom(self.reader(place)),
            Form::Atom(atom) => match self.scope.atom(atom) {
                Ok(atom) => Kind::Atom(atom),
                Err(name) => Kind::Error(format!("Unbound variable '{name}'")),
            },
            Form::TooLarge(digits) => Kind::Error(format!("Number '{digits}' is too large")),
            Form::Prim(prim, operands) => {
                self.operands(id, &operands);
                Kind::Prim(prim)
            }
            Form::If(condition, yes, no) => {
                self.operands(id, &[condition]);
                self.scope.restore(start);
                Kind::If(self.expr(yes, unless_tail(Context::Then(id))), self.expr(no, context))
            }
            Form::Let(bindings, body) => {
                bindings.into_iter().for_each(|binding| self.binding(id, binding));
                Kind::Let(self.expr(body, unless_tail(Context::Body(id, start.height))))
            }
            Form::Lambda(parameters, body) => {
                Kind::Closures(vec![self.function(None, &parameters, body)])
            }
            Form::Call(callee, arguments) => self.call(id, callee, &arguments),
        };
        self.scope.restore(start);
        id
    }

    fn binding(&mut self, parent: Id, binding: Binding) {
        match binding {
            Binding::Value(name, value) => {
                self.operand(parent, value);
                self.scope.bind([name]);
            }
            Binding::Group(group) => {
                self.scope.bind(group.iter().map(|&(name, ..)| name));
                let closures =
                    Vec::from_iter(group.iter().map(|(name, parameters, body)| {
                        self.function(Some(*name), parameters, *body)
                    }));
                self.extra_operand(parent, Kind::Closures(closures));
            }
        }
    }

    fn function(&mut self, own: Option<Name>, parameters: &[Name], body: &dyn Tree) -> Closure {
        let number = self.scope.declare(parameters.len());
        self.scope.enter(number, own, parameters);
        let entry = self.expr(body, Context::Tail);
        self.scope.leave(entry)
    }

    fn call(&mut self, id: Id, callee: Operand, arguments: &[&dyn Tree]) -> Kind {
        match callee.tree.form().1 {
            Form::Atom(Var(name)) if self.is_input(name) && arguments.is_empty() => {
                return Kind::Prim(Prim::Input);
            }
            _ => {}
        }
        if !matches!(self.exprs[id].context, Context::Tail) {
            self.extra_operand(id, Kind::Atom(NO_LINK));
            self.scope.height += 1;
        }
        let mut operands = vec![callee];
        operands.extend(arguments.iter().map(|&tree| Operand { tree, check: None }));
        self.operands(id, &operands);
        Kind::Call(arguments.len())
    }

    /// Gives an expression operands whose values have no names, and their checks.
    fn operands(&mut self, parent: Id, operands: &[Operand]) {
        for (operand, above) in operands.iter().zip((0..operands.len()).rev()) {
            self.operand(parent, operand.tree);
            self.scope.height += 1;
            if let Some((shape, promise)) = operand.check {
                let promise = if self.options.keep_checks { Promise::Nothing } else { promise };
                self.exprs[parent].checks.push((above, shape, promise));
            }
        }
    }

    fn operand(&mut self, parent: Id, tree: &dyn Tree) {
        let operand = self.expr(tree, Context::Operand(parent, self.exprs[parent].operands.len()));
        self.exprs[parent].operands.push(operand);
    }

    /// Gives an expression an operand that is no node of the tree.
    fn extra_operand(&mut self, parent: Id, kind: Kind) {
        let Expr { place, ref operands, .. } = self.exprs[parent];
        let operand = self.add(place, kind, Context::Operand(parent, operands.len()));
        self.exprs[parent].operands.push(operand);
    }

    fn add(&mut self, place: Place, kind: Kind, context: Context) -> Id {
        self.exprs.push(Expr { place, operands: vec![], checks: vec![], kind, context });
        self.exprs.len() - 1
    }

    fn is_input(&self, name: Name) -> bool {
        name == self.input && !self.scope.is_bound(name)
    }

    /// `input` as a value. It fails at the first place that mentions it so.
    fn reader(&mut self, place: Place) -> Atom {
        let function = self.reader.unwrap_or_else(|| {
            let number = self.scope.declare(0);
            self.scope.enter(number, None, &[]);
            self.scope.make_room(1);
            let entry = self.add(place, Kind::Prim(Prim::Input), Context::Tail);
            self.scope.leave(entry).function
        });
        self.reader = Some(function);
        Atom::Constant(static_closure(function))
    }
}
