//! A walk that rebuilds a Surface program, and knows which binder each variable means. A pass
//! says what becomes of each name, by the methods that it overrides.

use garter_ir::surface::{Binder, Binding, Case, Declaration, Expr, Form, Function, Kind};
use garter_ir::surface::{Pattern, Signature, Variant};
use garter_ir::{Arenas, Map, Name, Place, types::Type};

use super::library::only_calls;
use crate::scope::Scope;

/// Where the walk is.
pub struct Context<'a> {
    pub arena: &'a Arenas<'a>,
    pub scope: Scope,
    /// Whether this is a trusted body, whose signatures are ignored.
    pub trusted: bool,
}

impl<'a> Context<'a> {
    pub fn new(arena: &'a Arenas<'a>, trusted: bool) -> Self {
        Context { arena, scope: Scope::default(), trusted }
    }
}

/// What binds a variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A `let` or a `def`.
    Definition,
    Parameter,
    Pattern,
}

/// What a type is written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Within {
    Declaration,
    CheckedSignature,
    TrustedSignature,
}

/// The methods down to `finish` are for a pass to override. As they stand, they change nothing.
#[allow(unused_variables)]
pub trait Renamer<'a> {
    fn context(&mut self) -> &mut Context<'a>;

    /// What a binder becomes.
    fn binder(&mut self, binder: Binder<'a>, role: Role) -> Binder<'a> {
        binder
    }

    /// What a variable becomes that is not in scope. `call` is the place of its call, if it is called.
    fn free(&mut self, name: Name, place: Place, call: Option<Place>) -> Kind<'a> {
        Kind::Var(name)
    }

    /// What a constructor becomes. In a pattern, it is given so many `fields`.
    fn constructor(&mut self, name: Name, place: Place, fields: Option<usize>) -> Name {
        name
    }

    /// What the name of a type becomes, which is given so many `arguments`.
    fn type_name(&mut self, name: Name, arguments: usize, place: Place, within: Within) -> Name {
        name
    }

    /// Hears of a group of types, before their fields are walked.
    fn declare(&mut self, group: &'a [Declaration<'a>]) {}

    /// What the place of anything but a binder becomes.
    fn place(&mut self, place: Place) -> Place {
        place
    }

    /// What an expression becomes, once all inside it is done.
    fn finish(&mut self, expr: Expr<'a>) -> Expr<'a> {
        expr
    }

    // The walk itself follows, which no pass overrides.

    /// Rebuilds an expression. Afterwards the scope is as it was before.
    fn expr(&mut self, expr: &Expr<'a>) -> Expr<'a> {
        let (arena, outer) = (self.context().arena, self.context().scope.mark());
        let kind = match expr.kind {
            Kind::Var(name) => self.variable(name, expr.place, None),
            Kind::Call(&Expr { kind: Kind::Var(name), place, .. }, arguments) => {
                let callee =
                    Expr::new(self.place(place), self.variable(name, place, Some(expr.place)));
                let is_free = self.context().scope.resolve(name).is_none();
                let arguments = arguments.iter().enumerate().map(|(index, it)| match it.kind {
                    // `map(f, xs)` is as good as a call of `f`.
                    Kind::Var(passed) if index == 0 && is_free && only_calls(name) => {
                        let kind = self.variable(passed, it.place, Some(it.place));
                        let place = self.place(it.place);
                        self.finish(Expr::new(place, kind))
                    }
                    _ => self.expr(it),
                });
                Kind::Call(arena.node(callee), arena.list(arguments))
            }
            Kind::Constructor(name) => Kind::Constructor(self.constructor(name, expr.place, None)),
            Kind::Let(bindings, body) => {
                let bindings = arena.list(bindings.iter().map(|binding| self.binding(binding)));
                Kind::Let(bindings, arena.node(self.expr(body)))
            }
            Kind::Lambda(parameters, body) => {
                Kind::Lambda(self.parameters(parameters), arena.node(self.expr(body)))
            }
            Kind::Match(value, cases) => {
                let value = arena.node(self.expr(value));
                Kind::Match(value, arena.list(cases.iter().map(|case| self.case(case))))
            }
            _ => expr.map_children(arena, &mut |child, _| self.expr(child)).kind,
        };
        self.context().scope.restore(outer);
        let place = self.place(expr.place);
        self.finish(Expr::new(place, kind))
    }

    fn variable(&mut self, name: Name, place: Place, call: Option<Place>) -> Kind<'a> {
        self.context().scope.resolve(name).map_or_else(|| self.free(name, place, call), Kind::Var)
    }

    /// Rebuilds a binding, and leaves its names in scope.
    fn binding(&mut self, binding: &Binding<'a>) -> Binding<'a> {
        let arena = self.context().arena;
        match *binding {
            Binding::Value(binder, value) => {
                let value = self.expr(&value);
                Binding::Value(self.bind(binder, Role::Definition), value)
            }
            Binding::Group(group) => {
                let names: Vec<_> =
                    group.iter().map(|it| self.bind(it.name, Role::Definition)).collect();
                Binding::Group(
                    arena.list(group.iter().zip(names).map(|(it, name)| self.function(it, name))),
                )
            }
            Binding::Pattern(pattern, value) => {
                let value = self.expr(&value);
                Binding::Pattern(self.pattern(&pattern, &mut Map::default()), value)
            }
            Binding::Types(group) => {
                self.declare(group);
                Binding::Types(arena.list(group.iter().map(|it| self.declaration(it))))
            }
            _ => *binding,
        }
    }

    /// Rebuilds a function, which is now called `name`.
    fn function(&mut self, function: &Function<'a>, name: Binder<'a>) -> Function<'a> {
        let Context { arena, trusted, .. } = *self.context();
        let signature = match function.signature {
            Signature::Checked(place, type_) if !trusted => {
                let type_ = self.type_(*type_, place, Within::CheckedSignature);
                Signature::Checked(self.place(place), arena.node(type_))
            }
            Signature::Trusted(place, type_) if !trusted => {
                let type_ = self.type_(*type_, place, Within::TrustedSignature);
                Signature::Trusted(self.place(place), arena.node(type_))
            }
            ignored => ignored,
        };
        let outer = self.context().scope.mark();
        self.context().trusted |= function.is_trusted();
        let (parameters, body) = (self.parameters(function.parameters), self.expr(&function.body));
        self.context().trusted = trusted;
        self.context().scope.restore(outer);
        Function::new(name, parameters, signature, body)
    }

    fn parameters(&mut self, parameters: &[Binder<'a>]) -> &'a [Binder<'a>] {
        let arena = self.context().arena;
        arena.list(parameters.iter().map(|&parameter| self.bind(parameter, Role::Parameter)))
    }

    fn case(&mut self, case: &Case<'a>) -> Case<'a> {
        let outer = self.context().scope.mark();
        let pattern = self.pattern(&case.pattern, &mut Map::default());
        let case = Case::new(pattern, case.guard.map(|it| self.expr(&it)), self.expr(&case.body));
        self.context().scope.restore(outer);
        case
    }

    /// `bound` has the new names so far, since the sides of a `|` must agree on them.
    fn pattern(&mut self, pattern: &Pattern<'a>, bound: &mut Map<Name, Name>) -> Pattern<'a> {
        let mut new = pattern.map_parts(self.context().arena, |part| self.pattern(part, bound));
        let binder = pattern.binder().map(|old| match bound.get(&old.name) {
            Some(&name) => Binder { name, place: self.place(old.place), ..old },
            None => self.bind(old, Role::Pattern),
        });
        bound.extend(pattern.binder().zip(binder).map(|(old, new)| (old.name, new.name)));
        new.form = match (new.form, binder) {
            (Form::Name(_), Some(binder)) => {
                return Pattern::new(binder.place, Form::Name(binder.name));
            }
            (Form::As(inner, _), Some(binder)) => Form::As(inner, binder),
            (Form::Constructor(name, fields), _) => {
                Form::Constructor(self.constructor(name, new.place, Some(fields.len())), fields)
            }
            (form, _) => form,
        };
        Pattern::new(self.place(new.place), new.form)
    }

    /// Brings a binder into scope, and gives what it becomes. A definition that hides a name takes
    /// that name's new one, so `label` still refuses it.
    fn bind(&mut self, old: Binder<'a>, role: Role) -> Binder<'a> {
        let scope = &self.context().scope;
        let new = match scope.binder_of(old.name).and(scope.resolve(old.name)) {
            Some(name) if role == Role::Definition => Binder { name, ..old },
            _ => self.binder(old, role),
        };
        if old.name != Name::new("_") {
            self.context().scope.add(old.name, new.name, new.place);
        }
        new
    }

    fn declaration(&mut self, declaration: &Declaration<'a>) -> Declaration<'a> {
        let arena = self.context().arena;
        let variants = declaration.variants.iter().map(|variant| {
            let fields = variant.fields.iter().map(|&(place, type_)| {
                (self.place(place), self.type_(type_, place, Within::Declaration))
            });
            Variant::new(variant.name, arena.list(fields))
        });
        Declaration::new(declaration.name, declaration.parameters, arena.list(variants))
    }

    fn type_(&mut self, type_: Type<'a>, place: Place, within: Within) -> Type<'a> {
        match type_.map_parts(self.context().arena, |part| self.type_(part, place, within)) {
            Type::Ctor(name, arguments) => {
                Type::Ctor(self.type_name(name, arguments.len(), place, within), arguments)
            }
            other => other,
        }
    }
}
