//! Inference by constraints: first say what must be equal, and only then solve.
//!
//! The rules are the same as for substitution, but where one would unify, it writes down
//! `expected ~ found` with its place. An expression's constraint is the conjunction of those of
//! its subexpressions, then its own. With none at all it is the trivial constraint, `T`.
//!
//! ```text
//! lambda(f): f(1) + 1      a0 ~ (Int) => a1  ∧  Int ~ a1  ∧  Int ~ Int
//! ```
//!
//! Generating never fails. Solving unifies from left to right, so that what each constraint
//! teaches is pushed into the rest. A `let` cannot be generalized until its type is known, so it
//! solves its value's constraints on the spot.

use garter_ir::core::{Expr, Function};
use garter_ir::{Place, types::Type};

use super::inferrer::Inferrer;
use super::{Step, Unification, unify};

/// `expected ~ found`: two types that must be equal.
#[derive(Clone, Copy, Debug)]
pub struct Constraint<'a> {
    pub expected: Type<'a>,
    pub found: Type<'a>,
    pub site: Site<'a>,
}

/// Who asks for a [`Constraint`].
#[derive(Clone, Copy, Debug)]
pub enum Site<'a> {
    /// An operator, an `if` or an annotation, and the subexpression whose type was found.
    Operand(&'a Expr<'a>, &'a Expr<'a>),
    /// A call. The function's type is expected, and the arguments make the type that is found.
    Call(&'a Expr<'a>),
    /// A `def`, whose body must have the type of its result.
    Result(&'a Function<'a>),
}

impl Site<'_> {
    /// The place of the call or operation.
    pub fn place(self) -> Place {
        match self {
            Site::Operand(whole, _) | Site::Call(whole) => whole.place,
            Site::Result(function) => function.body.place,
        }
    }
}

impl<'a> Inferrer<'a> {
    /// Unifies the two sides of a constraint now.
    pub(super) fn enforce(&mut self, constraint: Constraint<'a>) {
        if self.stopped {
            return;
        }
        let Constraint { expected, found, .. } = constraint;
        self.notes.enforced.push((self.subst.assignments().len(), constraint));
        if self.settings.rehearsal {
            let nothing = Unification { comparisons: vec![], outcome: Ok(()) };
            return self.report(Step::Unify(constraint, nothing));
        }
        let outcome = if self.is_watched() {
            let unification = Unification::watch(&mut self.subst, expected, found);
            let outcome = unification.outcome;
            self.report(Step::Unify(constraint, unification));
            outcome
        } else {
            unify(&mut self.subst, expected, found)
        };
        if let Err(failure) = outcome {
            self.report_failure(constraint, failure);
        }
    }

    /// Keeps a constraint until the rule that makes it is done.
    pub(super) fn constrain(&mut self, constraint: Constraint<'a>) {
        self.frame().own.push(constraint);
    }

    /// Conjoins the current rule's own constraints to those of its subexpressions.
    pub(super) fn conjoin(&mut self) {
        for constraint in std::mem::take(&mut self.frame().own) {
            self.unsolved.push(constraint);
            self.report(Step::Constrain(constraint));
        }
    }

    /// Solves the constraints that the current rule and its subexpressions have made.
    pub(super) fn solve(&mut self) {
        self.conjoin();
        let start = self.frame().unsolved_before;
        let constraints = self.unsolved.split_off(start);
        if !constraints.is_empty() {
            self.report(Step::Solve(constraints.len()));
        }
        for constraint in constraints {
            self.enforce(constraint);
        }
    }
}
