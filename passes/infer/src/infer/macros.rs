//! Inference by macros: polymorphism without schemes.
//!
//! A `let` is not generalized. Its value is typed afresh at each use, as if it had been written
//! there, and once where it stands, in case it is never used.
//!
//! ```text
//! let id = lambda(x): x in (id(1), id(true))      ((lambda(x): x)(1), (lambda(x): x)(true))
//! ```
//!
//! It accepts just the programs that generalizing does. But a value that uses the `let` before it
//! twice doubles the work, so this algorithm has a limit.

use garter_ir::core::{Binding, Expr, Function, Signature};
use garter_ir::{Name, types::Type};

use super::inferrer::{Inferrer, Node};
use super::{Scope, Step};

/// The definition of a macro, and the scope in which it stands.
#[derive(Clone, Copy)]
pub(super) struct Macro<'a> {
    binding: &'a Binding<'a>,
    scope: Scope,
}

impl<'a> Inferrer<'a> {
    /// Makes `name`, which the current binding defines, a macro.
    pub(super) fn define_macro(&mut self, name: Name) {
        let scope = self.frame().scope;
        if let Node::Binding(binding) = self.frame().node {
            self.macros.insert(name, Macro { binding, scope });
        }
    }

    /// While a group is being typed, its members are not macros, or that would never end.
    pub(super) fn suspend_macros(&mut self, group: &[Function]) -> Vec<(Name, Macro<'a>)> {
        group.iter().filter_map(|function| self.macros.remove_entry(&function.name.name)).collect()
    }

    /// Types the definition of `name` afresh for one `use_` of it, if it is a macro.
    pub(super) fn expand(&mut self, use_: &'a Expr<'a>, name: Name) -> Option<Type<'a>> {
        let Macro { binding, scope } = *self.macros.get(&name)?;
        self.report(Step::Expand(name));
        let outermost = self.expanding.is_none();
        self.expanding.get_or_insert(use_);
        let here = self.env.visit(scope);
        let type_ = match binding {
            Binding::Value(_, value) => self.infer(value),
            Binding::Group(group) => self.expand_group(group, name, scope),
        };
        self.env.visit(here);
        if outermost {
            self.expanding = None;
        }
        Some(type_)
    }

    /// The members without signatures are typed afresh as a whole. The others have their schemes.
    fn expand_group(&mut self, group: &'a [Function<'a>], name: Name, scope: Scope) -> Type<'a> {
        let suspended = self.suspend_macros(group);
        let unsigned: Vec<_> =
            group.iter().filter(|each| matches!(each.signature, Signature::Inferred)).collect();
        self.infer_recursive(&unsigned);
        let type_ = self.lookup(name);
        self.env.restore(scope);
        self.macros.extend(suspended);
        type_
    }
}
