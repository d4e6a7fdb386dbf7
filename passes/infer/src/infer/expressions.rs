//! The typing rules for variables, `let`, `lambda` and calls.
//!
//! A rule infers its subexpressions, unifies what must be equal, and returns its own type. It has
//! no error to pass on: [`Inferrer::unify`] notes a failure, and inference goes on to find more.

use garter_ir::core::{Binder, Expr};
use garter_ir::{Name, types::Type};

use super::inferrer::Inferrer;

impl<'a> Inferrer<'a> {
    /// `x` has a new instance of its scheme at each use.
    pub(super) fn infer_var(&mut self, name: Name) -> Type<'a> {
        // hole infer_var: `lookup`, then `instantiate`
        let scheme = self.lookup(name);
        self.instantiate(scheme)
    }

    /// `let x = value` brings `x` into scope, at the generalized type of its value.
    pub(super) fn infer_let(&mut self, binder: &'a Binder<'a>, value: &'a Expr<'a>) {
        // hole infer_let: `infer`, `generalize`, `bind`
        let type_ = self.infer(value);
        let scheme = self.generalize(binder, type_);
        self.bind(binder, scheme);
    }

    /// `lambda(parameters): body` starts by knowing nothing of its parameters.
    pub(super) fn infer_lambda(
        &mut self,
        parameters: &'a [Binder<'a>],
        body: &'a Expr<'a>,
    ) -> Type<'a> {
        // hole infer_lambda: `bind` each parameter to a `fresh` variable, then `infer` the body
        let types: Vec<Type> = parameters.iter().map(|each| self.fresh_for(each)).collect();
        for (parameter, &type_) in parameters.iter().zip(&types) {
            self.bind(parameter, type_);
        }
        let result = self.infer(body);
        Type::function(self.arena, &types, result)
    }

    /// `function(arguments)` needs a function from the arguments' types to some result.
    pub(super) fn infer_call(
        &mut self,
        function: &'a Expr<'a>,
        arguments: &'a [Expr<'a>],
    ) -> Type<'a> {
        // hole infer_call: the result is a `fresh` variable, and one `unify` settles it
        let expected = self.infer(function);
        let types: Vec<Type> = arguments.iter().map(|argument| self.infer(argument)).collect();
        let result = self.fresh();
        self.unify(expected, Type::function(self.arena, &types, result));
        result
    }
}
