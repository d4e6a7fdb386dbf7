//! What inference writes down as it goes, for System F and for error messages.

use std::{cell::OnceCell, rc::Rc};

use garter_ir::core::{Binder, Binding, Expr, Function};
use garter_ir::{Map, Name, OrderedMap, Set, types::Type};

use super::Constraint;
use super::errors::{Finding, Phrases};

/// Types are kept as the rules made them, with the substitution not applied.
#[derive(Default)]
pub(super) struct Notes<'a> {
    /// The type of each expression, by its label.
    pub types: Map<u32, Type<'a>>,
    /// The scheme that each name was last bound to.
    pub schemes: Map<Name, (&'a Binder<'a>, Type<'a>)>,
    /// The type that the body of each `def` was checked against.
    pub functions: Map<Name, Type<'a>>,
    /// What each `let` and `def` is defined as.
    pub definitions: OrderedMap<Name, Definition<'a>>,
    /// Each constraint that was enforced, and how many variables were assigned before it.
    pub enforced: Vec<(usize, Constraint<'a>)>,

    /// The closed scheme of each `(e : σ)`, by its label.
    pub annotations: Map<u32, Type<'a>>,
    /// Those of them that a parameter takes whole.
    pub passed_on: Map<u32, Type<'a>>,
    /// Those parameters.
    pub given: Map<Name, Type<'a>>,
    /// The unknown type that each variable in a parameter's annotation stands for.
    pub unknowns: Map<Name, Type<'a>>,

    /// The parameters of the `def`s that have `::` signatures.
    pub signed_parameters: Map<Name, &'a Function<'a>>,
    /// The `let`s and `def`s whose types are complete.
    pub finished: Set<Name>,
    /// The labels of the expressions whose own rule failed.
    pub at_fault: Set<u32>,
    /// The names whose types an error has put in doubt. From then on they have every type.
    pub in_doubt: Set<Name>,
    /// The errors that are failed unifications, in the order in which they were met.
    pub findings: Vec<Finding>,
    /// The program as the user wrote it, once an error has needed that.
    pub phrases: OnceCell<Rc<Phrases<'a>>>,

    /// The parts of schemes that have been copied.
    pub parts_copied: usize,
    /// The expressions that have been typed inside a macro's expansion.
    pub expanded: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Definition<'a> {
    Value(&'a Expr<'a>),
    Function(&'a Function<'a>),
}

impl<'a> Notes<'a> {
    pub fn define(&mut self, binding: &'a Binding<'a>) {
        match binding {
            Binding::Value(binder, value) => {
                self.definitions.insert(binder.name, Definition::Value(value));
            }
            Binding::Group(group) => self.definitions.extend(
                group.iter().map(|member| (member.name.name, Definition::Function(member))),
            ),
        }
    }
}
