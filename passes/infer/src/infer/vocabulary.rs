//! The words in which the rules are written: `fresh`, `unify`, `lookup`, `bind` and the rest.
//!
//! Each also takes notes and tells the observer, which is why the rules need not.

use garter_ir::{Name, core::Binder, types::Type};

use super::inferrer::Inferrer;
use super::{Algorithm, Constraint, Step, generalize, instantiate};

impl<'a> Inferrer<'a> {
    /// Runs `rule`, and then forgets the names that it bound.
    pub fn scoped<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.env.scope();
        let result = rule(self);
        self.env.restore(scope);
        result
    }

    /// A new variable, for a type that is not yet known.
    pub fn fresh(&mut self) -> Type<'a> {
        let variable = self.subst.fresh();
        self.report(Step::Fresh(variable));
        variable
    }

    /// Makes two types equal, or reports an error. `found` is the type of what was just inferred.
    pub fn unify(&mut self, expected: Type<'a>, found: Type<'a>) {
        let constraint = Constraint { expected, found, site: self.frame().site() };
        match self.settings.algorithm {
            Algorithm::Substitution | Algorithm::Macro => self.enforce(constraint),
            Algorithm::Constraints => self.constrain(constraint),
        }
    }

    /// The scheme of a name in scope.
    pub fn lookup(&mut self, name: Name) -> Type<'a> {
        let scheme = self.env.get(name).filter(|_| !self.notes.in_doubt.contains(&name));
        scheme.unwrap_or_else(|| self.predefined(name))
    }

    /// Brings a name into scope, until the end of the expression or the body being inferred.
    pub fn bind(&mut self, binder: &'a Binder<'a>, scheme: Type<'a>) {
        self.env.bind(&mut self.subst, binder.name, scheme);
        self.notes.schemes.insert(binder.name, (binder, scheme));
        self.report(Step::Bind(binder, scheme));
    }

    /// See [`instantiate`].
    pub fn instantiate(&mut self, scheme: Type<'a>) -> Type<'a> {
        let instance = instantiate(&mut self.subst, scheme);
        if let Type::Forall(..) = scheme {
            self.charge(instance);
            self.report(Step::Instantiate { scheme, instance });
        }
        instance
    }

    /// The scheme for a `let` or `def` whose value has `type_`. See [`generalize`].
    pub fn generalize(&mut self, binder: &'a Binder<'a>, type_: Type<'a>) -> Type<'a> {
        self.notes.finished.insert(binder.name);
        if self.errors.len() > self.frame().errors_before {
            self.notes.in_doubt.insert(binder.name);
        }
        if self.settings.monomorphic || self.stopped {
            return type_;
        }
        if self.settings.algorithm == Algorithm::Macro {
            self.define_macro(binder.name);
            return type_;
        }
        let scheme = self.most_general(type_);
        self.report(Step::Generalize { name: Some(binder), type_, scheme });
        scheme
    }

    /// The most general scheme that `type_` can have in this environment. See [`generalize`].
    pub fn most_general(&mut self, type_: Type<'a>) -> Type<'a> {
        self.solve();
        match generalize(&mut self.subst, &self.env, type_) {
            Type::Forall([], &body) => body,
            scheme @ Type::Forall(..) => {
                self.charge(scheme);
                scheme
            }
            type_ => type_,
        }
    }
}
