//! Numbers every node, gives every binder a name of its own, and reports all faults of names.
//!
//! ```text
//! let x = 1 in                  let x = 1 in
//! (lambda(x): x + 1)(x)   =>    (lambda(x#2): x#2 + 1)(x)
//! ```
//!
//! Afterwards a name says which binder it means, so no later pass needs to think about scope.
//! Nodes are numbered in preorder. The predefined `input` stays free.

mod faults;

use garter_ir::syntax::{self, Binder};
use garter_ir::{Arenas, Diagnostic, Language, Name, NameSupply, Place, Set, core};

use crate::scope::Scope;
use faults::Faults;

/// The `label` pass. The faults come in source order.
pub fn label<'a>(
    arena: &'a Arenas<'a>,
    program: &syntax::Program<'a>,
    language: Language,
) -> Result<core::Program<'a>, Vec<Diagnostic>> {
    label_assuming(arena, program, language, &[])
}

/// Labels an open program: like `input`, the `assumed` names stay free, and may be bound again.
pub fn label_assuming<'a>(
    arena: &'a Arenas<'a>,
    program: &syntax::Program<'a>,
    language: Language,
    assumed: &[Name],
) -> Result<core::Program<'a>, Vec<Diagnostic>> {
    let (program, faults) = label_anyway(arena, program, language, assumed);
    if faults.is_empty() { Ok(program) } else { Err(faults) }
}

/// The faults, and the program even so, for an editor. An unbound name stays free.
pub fn label_anyway<'a>(
    arena: &'a Arenas<'a>,
    program: &syntax::Program<'a>,
    language: Language,
    assumed: &[Name],
) -> (core::Program<'a>, Vec<Diagnostic>) {
    let mut labeller = Labeller::new(arena, language, assumed);
    let main = labeller.expr(&program.main);
    (core::Program { main }, labeller.faults.finish(&labeller.scope).err().unwrap_or_default())
}

struct Labeller<'a> {
    arena: &'a Arenas<'a>,
    language: Language,
    /// The number of the next node.
    next_label: u32,
    /// Hands out the unique names: `x`, then `x#2`.
    names: NameSupply,
    scope: Scope,
    faults: Faults,
}

impl<'a> Labeller<'a> {
    fn new(arena: &'a Arenas<'a>, language: Language, assumed: &[Name]) -> Self {
        let input = Name::new("input");
        let mut free = assumed.to_vec();
        free.extend((language == Language::Garter).then_some(input));
        // No binder may be given a free name, or a use of that name would seem to mean it.
        let mut names = NameSupply::default();
        names.avoid(input);
        free.iter().for_each(|name| names.avoid(*name));
        let (scope, faults) = (Scope::new(free), Faults::new(language));
        Labeller { arena, language, next_label: 0, names, scope, faults }
    }

    /// Labels an expression. Afterwards the scope is as it was before.
    fn expr(&mut self, expr: &syntax::Expr<'a>) -> core::Expr<'a> {
        // hole expr: take the next label, then rebuild the node from its labelled children
        use {core::Kind as Core, syntax::Kind as Syntax};
        let label = self.next_label;
        self.next_label += 1;
        let kind = match expr.kind {
            Syntax::Int(value) => Core::Int(value),
            Syntax::TooLarge(digits) => {
                self.faults.too_large(expr.place, digits);
                Core::Int(0)
            }
            Syntax::Bool(value) => Core::Bool(value),
            Syntax::Datum(datum) => Core::Datum(datum),
            Syntax::Var(name) => Core::Var(self.variable(expr.place, name)),
            Syntax::Prim(prim, operands) => Core::Prim(prim, self.children(operands)),
            Syntax::And(left, right) => Core::And(self.child(left), self.child(right)),
            Syntax::Or(left, right) => Core::Or(self.child(left), self.child(right)),
            Syntax::If(condition, then, otherwise) => {
                Core::If(self.child(condition), self.child(then), self.child(otherwise))
            }
            Syntax::Let(bindings, body) => self.let_run(bindings, body),
            Syntax::Lambda(parameters, body) => {
                let (parameters, body) = self.function(parameters, body);
                Core::Lambda(parameters, self.arena.node(body))
            }
            Syntax::Call(callee, arguments) => {
                Core::Call(self.child(callee), self.children(arguments))
            }
            Syntax::Annotate(inner, type_) => Core::Annotate(self.child(inner), type_),
            Syntax::TypeLambda(variables, body) => Core::TypeLambda(variables, self.child(body)),
            Syntax::TypeApply(inner, types) => Core::TypeApply(self.child(inner), types),
        };
        core::Expr { label, place: expr.place, kind }
    }

    /// The unique name of the binder that `name` means here.
    fn variable(&mut self, place: Place, name: Name) -> Name {
        // hole variable: ask the scope, and tell `faults` if it does not know
        self.scope.resolve(name).unwrap_or_else(|| {
            self.faults.unbound(place, name, &self.scope);
            name
        })
    }

    /// Each binding is in scope in those after it and in the body, and no further.
    fn let_run(
        &mut self,
        bindings: &[syntax::Binding<'a>],
        body: &syntax::Expr<'a>,
    ) -> core::Kind<'a> {
        // hole let_run: `mark` the scope first, and `restore` it last
        let outer = self.scope.mark();
        let bindings = self.arena.list(bindings.iter().map(|binding| match binding {
            syntax::Binding::Value(binder, value) => self.value(binder, value),
            syntax::Binding::Group(functions) => self.group(functions),
        }));
        let body = self.child(body);
        self.scope.restore(outer);
        core::Kind::Let(bindings, body)
    }

    /// A `let` comes into scope after its value.
    fn value(&mut self, binder: &Binder<'a>, value: &syntax::Expr<'a>) -> core::Binding<'a> {
        // hole value: mind the order: the value cannot see the name
        let value = self.expr(value);
        core::Binding::Value(self.define(binder), value)
    }

    /// The functions of a group all come into scope before any of their bodies.
    fn group(&mut self, functions: &[syntax::Function<'a>]) -> core::Binding<'a> {
        // hole group: define all the names, and only then label the bodies
        let names: Vec<_> = functions.iter().map(|function| self.define(&function.name)).collect();
        core::Binding::Group(self.arena.list(functions.iter().zip(names).map(
            |(function, name)| {
                let (parameters, body) = self.function(function.parameters, &function.body);
                core::Function { name, parameters, signature: function.signature, body }
            },
        )))
    }

    /// Parameters are in scope in the body. They may hide other names, but not each other.
    fn function(
        &mut self,
        parameters: &[Binder<'a>],
        body: &syntax::Expr<'a>,
    ) -> (&'a [Binder<'a>], core::Expr<'a>) {
        // hole function: `bind` the parameters in a scope of their own
        let outer = self.scope.mark();
        let mut seen = Set::default();
        let parameters = self.arena.list(parameters.iter().map(|parameter| {
            if !seen.insert(parameter.name)
                && let Some(first) = self.scope.binder_of(parameter.name)
            {
                self.faults.duplicate(parameter, first);
            }
            self.bind(parameter)
        }));
        let body = self.expr(body);
        self.scope.restore(outer);
        (parameters, body)
    }

    /// Binds the name of a `let` or a `def`, which in Garter may not hide another.
    fn define(&mut self, binder: &Binder<'a>) -> Binder<'a> {
        // hole define: a name that already has a binder in scope is a fault
        if self.language == Language::Garter
            && let Some(first) = self.scope.binder_of(binder.name)
        {
            self.faults.shadow(binder, first);
        }
        self.bind(binder)
    }

    /// Gives a binder its unique name, and brings it into scope unless it is `_`.
    fn bind(&mut self, binder: &Binder<'a>) -> Binder<'a> {
        // hole bind: a `fresh` name from the supply, which the scope must remember
        let unique = self.names.fresh(binder.name);
        if !self.is_wildcard(binder.name) {
            self.scope.add(binder.name, unique, binder.place);
        }
        Binder { name: unique, ..*binder }
    }

    /// Whether `name` is the `_` that binds nothing. In S-expressions that is a name like any other.
    fn is_wildcard(&self, name: Name) -> bool {
        !matches!(self.language, Language::NanoMl | Language::TypedUscheme)
            && name == Name::new("_")
    }

    fn child(&mut self, expr: &syntax::Expr<'a>) -> &'a core::Expr<'a> {
        self.arena.node(self.expr(expr))
    }

    fn children(&mut self, exprs: &[syntax::Expr<'a>]) -> &'a [core::Expr<'a>] {
        self.arena.list(exprs.iter().map(|expr| self.expr(expr)))
    }
}
