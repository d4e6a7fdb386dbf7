//! Prepares a tree for `eval`: each name becomes the place of its value, and each expression learns
//! its context.

use super::forms::{Binding, Form, Operand, Tree};
use super::surface::Declared;
use super::{Context, Expr, Id, Kind};
use crate::anf::Atom::Var;
use crate::machine::memory::{Word, static_closure};
use crate::machine::stack::scope::{Atom, Closure, Scope};
use crate::machine::stack::{NO_LINK, Promise};
use crate::{Map, Name, Options, Place, Prim};

/// The expressions of a program, and the scope that has seen them.
pub(super) fn program(main: &dyn Tree, options: &Options) -> (Vec<Expr>, Scope) {
    let mut resolver = Resolver { options: options.clone(), ..Resolver::default() };
    resolver.function(None, &[], main);
    (resolver.exprs, resolver.scope)
}

#[derive(Default)]
pub(super) struct Resolver {
    pub options: Options,
    pub exprs: Vec<Expr>,
    pub scope: Scope,
    pub constructors: Map<Name, Declared>,
    pub is_trusted: bool,
    /// The predefined function, once it has been mentioned other than to call it.
    input: Option<Atom>,
}

impl Resolver {
    pub fn expr(&mut self, tree: &dyn Tree, context: Context) -> Id {
        let (place, form) = tree.form();
        let (id, start) = (self.blank(place, context), self.scope.mark());
        self.scope.make_room(1);
        self.exprs[id].kind = match form {
            Form::Atom(atom) => match self.scope.atom(atom) {
                Ok(atom) => Kind::Atom(atom),
                Err(name) if name == Name::new("input") => Kind::Atom(self.input(place)),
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
                let then = context.unless_tail(Context::Then(id));
                Kind::If(self.expr(yes, then), self.expr(no, context))
            }
            Form::Let(bindings, body) => {
                bindings.into_iter().for_each(|binding| self.binding(id, binding));
                Kind::Let(self.expr(body, context.unless_tail(Context::Body(id, start.height))))
            }
            Form::Lambda(parameters, body) => {
                Kind::Closures(vec![self.function(None, &parameters, body)])
            }
            Form::Call(callee, arguments) => self.call(id, callee, &arguments),
            Form::Trusted(body) => {
                let outside = std::mem::replace(&mut self.is_trusted, true);
                let body = self.expr(body, context);
                self.is_trusted = outside;
                Kind::Let(body)
            }
            Form::Surface(expr) => self.surface(id, expr).unwrap_or_else(Kind::Error),
        };
        self.scope.restore(start);
        id
    }

    pub fn binding(&mut self, parent: Id, binding: Binding) {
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
            Binding::Surface(binding) => self.surface_binding(parent, binding),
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
            Form::Atom(Var(name)) if arguments.is_empty() && self.is_input(name) => {
                return Kind::Prim(Prim::Input);
            }
            Form::Atom(atom) if let Some(intrinsic) = atom.intrinsic() => {
                self.unchecked(id, arguments.iter().copied());
                return Kind::Intrinsic(intrinsic, arguments.len());
            }
            _ => {}
        }
        if !matches!(self.exprs[id].context, Context::Tail) {
            self.constants(id, [NO_LINK]);
        }
        let mut operands = vec![callee];
        operands.extend(arguments.iter().map(|&tree| Operand { tree, check: None }));
        self.operands(id, &operands);
        Kind::Call(arguments.len())
    }

    /// Gives an expression operands whose values have no names, and their checks.
    pub fn operands(&mut self, parent: Id, operands: &[Operand]) {
        for (operand, above) in operands.iter().zip((0..operands.len()).rev()) {
            self.operand(parent, operand.tree);
            self.scope.height += 1;
            if let Some((shape, promise)) = operand.check {
                let promise = if self.options.keep_checks { Promise::Nothing } else { promise };
                self.exprs[parent].checks.push((above, shape, promise));
            }
        }
    }

    /// The same, with no checks.
    pub fn unchecked<'t>(&mut self, parent: Id, trees: impl IntoIterator<Item = &'t dyn Tree>) {
        for tree in trees {
            self.operand(parent, tree);
            self.scope.height += 1;
        }
    }

    /// The same, for values that are known already.
    pub fn constants(&mut self, parent: Id, words: impl IntoIterator<Item = Word>) {
        for word in words {
            self.extra_operand(parent, Kind::Atom(Atom::Constant(word)));
            self.scope.height += 1;
        }
        self.scope.make_room(0);
    }

    fn operand(&mut self, parent: Id, tree: &dyn Tree) {
        let operand = self.expr(tree, Context::Operand(parent, self.exprs[parent].operands.len()));
        self.exprs[parent].operands.push(operand);
    }

    /// Gives an expression an operand that is no node of the tree.
    pub fn extra_operand(&mut self, parent: Id, kind: Kind) -> Id {
        let Expr { place, ref operands, .. } = self.exprs[parent];
        let operand = self.add(place, kind, Context::Operand(parent, operands.len()));
        self.exprs[parent].operands.push(operand);
        operand
    }

    /// An expression whose kind is set once its parts, which need its position, are done.
    pub fn blank(&mut self, place: Place, context: Context) -> Id {
        self.add(place, Kind::Error(String::new()), context)
    }

    pub fn add(&mut self, place: Place, kind: Kind, context: Context) -> Id {
        self.exprs.push(Expr { place, operands: vec![], checks: vec![], kind, context });
        self.exprs.len() - 1
    }

    /// A function that is one operation, on a constant, if there is one, and on its arguments.
    pub fn built_in(
        &mut self,
        place: Place,
        first: Option<Word>,
        arity: usize,
        kind: Kind,
    ) -> Atom {
        let (number, entry) = (self.scope.declare(arity), self.add(place, kind, Context::Tail));
        self.scope.enter(number, None, &[]);
        self.constants(entry, first);
        for index in 1..=arity {
            self.extra_operand(entry, Kind::Atom(Atom::Local(index)));
        }
        self.scope.make_room((2 * arity).max(1));
        self.scope.leave(entry);
        Atom::Constant(static_closure(number))
    }

    fn is_input(&self, name: Name) -> bool {
        name == Name::new("input") && !self.scope.is_bound(name)
    }

    /// `input` as a value. It fails at the first place that mentions it so.
    fn input(&mut self, place: Place) -> Atom {
        let input =
            self.input.unwrap_or_else(|| self.built_in(place, None, 0, Kind::Prim(Prim::Input)));
        *self.input.insert(input)
    }
}
