//! The steps of inference, for those who watch it: `explain` and the explorer.
//!
//! Steps nest like the program. Between the `Enter` and the `Leave` of an expression are the steps
//! of its rule, and the expressions entered directly there are the rule's premises.
//!
//! A type is recorded as the rule saw it. To read it under the substitution of its moment, use
//! `trace.subst.as_of(event.assigned).apply(type_)`.

use garter_ir::core::{Binder, Binding, Expr, Function};
use garter_ir::{Diagnostic, Name, typed::Typing, types::Type};

use super::inferrer::Inferrer;
use super::{Comparison, Constraint, Env, Failure, Scope, Subst, unify};

/// All that one run of inference did.
pub struct Trace<'a> {
    /// The steps, up to and including the first that fails.
    pub events: Vec<Event<'a>>,
    /// Whether there were more steps than were asked for.
    pub cut_short: bool,
    /// The substitution, with the history of its assignments.
    pub subst: Subst<'a>,
    /// Every scope that an event names.
    pub env: Env<'a>,
    /// What `check` answers.
    pub outcome: Result<Typing<'a>, Vec<Diagnostic>>,
}

/// A step, and the state just after it.
#[derive(Clone, Debug)]
pub struct Event<'a> {
    pub step: Step<'a>,
    /// The environment. See [`Env::entries_of`].
    pub scope: Scope,
    /// How many of [`Subst::assignments`] have been made.
    pub assigned: usize,
}

/// One step of inference.
#[derive(Clone, Debug)]
pub enum Step<'a> {
    /// The rule for this expression starts.
    Enter(&'a Expr<'a>),
    /// The rule for this expression ends, with its type.
    Leave(&'a Expr<'a>, Type<'a>),
    /// One `let` or one group starts.
    EnterBinding(&'a Binding<'a>),
    /// It ends, and its names stay in scope.
    LeaveBinding(&'a Binding<'a>),
    /// The body of a `def` starts to be checked against this function type.
    EnterFunction(&'a Function<'a>, Type<'a>),
    /// That ends.
    LeaveFunction(&'a Function<'a>, Type<'a>),
    /// A rule takes a fresh variable. Those of an instantiation are not reported apart.
    Fresh(Type<'a>),
    /// A name comes into scope.
    Bind(&'a Binder<'a>, Type<'a>),
    /// A scheme that has a `forall` is instantiated.
    Instantiate { scheme: Type<'a>, instance: Type<'a> },
    /// A type is generalized for a name, or at the very end for the whole program. The scheme has
    /// no `forall` if there was no variable to generalize.
    Generalize { name: Option<&'a Binder<'a>>, type_: Type<'a>, scheme: Type<'a> },
    /// A constraint is enforced. It made the assignments since the event before.
    Unify(Constraint<'a>, Unification<'a>),
    /// Under [`Algorithm::Constraints`](super::Algorithm): a constraint is written down.
    Constrain(Constraint<'a>),
    /// The same: the last so many unsolved constraints are now solved, with a `Unify` for each.
    Solve(usize),
    /// Under [`Algorithm::Macro`](super::Algorithm): this name's definition is typed afresh.
    Expand(Name),
    /// The program is refused for a reason other than a unification, such as a signature.
    Refuse(Diagnostic),
}

impl Step<'_> {
    /// Whether this is the step at which the program is refused.
    pub fn has_failed(&self) -> bool {
        matches!(self, Step::Refuse(_) | Step::Unify(_, Unification { outcome: Err(_), .. }))
    }
}

/// What one call of [`unify`] did.
#[derive(Clone, Debug)]
pub struct Unification<'a> {
    /// The two types, and then their parts, in the order in which they were looked at.
    pub comparisons: Vec<Comparison<'a>>,
    pub outcome: Result<(), Failure<'a>>,
}

impl<'a> Unification<'a> {
    /// Unifies two types, and records how.
    pub fn watch(subst: &mut Subst<'a>, left: Type<'a>, right: Type<'a>) -> Self {
        subst.comparisons = Some(vec![]);
        let outcome = unify(subst, left, right);
        Unification { comparisons: subst.comparisons.take().unwrap_or_default(), outcome }
    }
}

/// Collects events, up to a limit.
#[derive(Default)]
pub(super) struct Observer<'a> {
    pub events: Vec<Event<'a>>,
    pub limit: usize,
    pub cut_short: bool,
    /// Whether it goes on watching after an error.
    pub persists: bool,
}

impl<'a> Inferrer<'a> {
    /// Whether the observer still takes steps.
    pub(super) fn is_watched(&self) -> bool {
        self.observer.events.len() < self.observer.limit
            && (self.errors.is_empty() || self.observer.persists)
    }

    /// Tells the observer of a step.
    pub(super) fn report(&mut self, step: Step<'a>) {
        if self.is_watched() {
            let (scope, assigned) = (self.env.scope(), self.subst.assignments().len());
            self.observer.events.push(Event { step, scope, assigned });
        } else if self.errors.is_empty() {
            self.observer.cut_short = true;
        }
    }
}
