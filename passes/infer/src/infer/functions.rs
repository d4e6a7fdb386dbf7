//! The typing rules for `def`: recursion, and signatures.
//!
//! A function without a signature has one type throughout its group, and is generalized after it.
//! One with a signature has its whole scheme from the start, even in its own body.
//! `infer_group`, in `annotations.rs`, sorts a group into the two kinds and calls these rules.

use garter_ir::core::Function;
use garter_ir::types::Type;

use super::annotations::same_scheme;
use super::inferrer::Inferrer;

impl<'a> Inferrer<'a> {
    /// Brings the members of a group that have no signature into scope, generalized.
    pub(super) fn infer_recursive(&mut self, group: &[&'a Function<'a>]) {
        // hole infer_recursive: in a `scoped` block, `bind` all and `check` all; then generalize
        let types = self.scoped(|this| {
            let mut types = vec![];
            for function in group {
                let parameters: Vec<Type> =
                    function.parameters.iter().map(|each| this.fresh_for(each)).collect();
                let type_ = Type::function(this.arena, &parameters, this.fresh());
                this.bind(&function.name, type_);
                types.push(type_);
            }
            for (function, &type_) in group.iter().zip(&types) {
                this.check(function, type_);
            }
            types
        });
        for (function, type_) in group.iter().zip(types) {
            let scheme = self.generalize(&function.name, type_);
            self.bind(&function.name, scheme);
        }
    }

    /// Makes the parameters and the body of `function` fit `type_`, which is a function type with
    /// as many parameters. Rules reach this through [`Inferrer::check`].
    pub(super) fn check_body(&mut self, function: &'a Function<'a>, type_: Type<'a>) {
        // hole check_body: `bind` the parameters, `infer` the body, `unify` the result
        let Type::Function(parameters, &result) = type_ else { unreachable!("a function type") };
        for (parameter, &type_) in function.parameters.iter().zip(parameters) {
            self.bind(parameter, type_);
        }
        let found = self.infer(&function.body);
        self.unify(result, found);
    }

    /// Whether `function` has the whole of `scheme`. It is given fresh variables for those of the
    /// scheme, and must leave them unknown, apart, and not tied to the environment.
    pub(super) fn has_scheme(&mut self, function: &'a Function<'a>, scheme: Type<'a>) -> bool {
        // hole has_scheme: `check` an instance, then compare its `most_general` by `same_scheme`
        let instance = self.instantiate(scheme);
        self.check(function, instance);
        same_scheme(self.arena, self.most_general(instance), scheme)
    }
}
