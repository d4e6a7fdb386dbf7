//! What the views ask about a run of inference. On a worksheet every answer is a blank.
//!
//! A worksheet is made from a rehearsal, in which nothing is unified and nothing fails. So its rows
//! and rules cannot depend on the types.

use std::ops::Range;

use garter_infer::{Constraint, Event, Site, Step, Trace};
use garter_ir::core::{Binding, Expr, Kind};
use garter_ir::{Language, Map, Name, Place, types::Type};

use super::bindings::{binders, extent};
use super::outline::{Item, Node, Outline, Subject};
use super::source::{Sources, is_scheme};
use crate::page::BLANK;
use crate::printer::{Assignment, Printer};
use crate::solver::failure;

/// A run of inference, and the means to show it.
pub(super) struct Witness<'a> {
    pub trace: Trace<'a>,
    pub outline: Outline<'a>,
    pub sources: Sources,
    pub printer: Printer<'a>,
    pub language: Language,
    pub blank: bool,
    pub assumed: Vec<(Name, Type<'a>)>,
}

impl<'a> Witness<'a> {
    /// The step of an event.
    pub fn step(&self, event: usize) -> &Step<'a> {
        &self.trace.events[event].step
    }

    /// All that happens in `node` and its premises.
    pub fn events(&self, node: &Node) -> &[Event<'a>] {
        &self.trace.events[node.start..node.end.map_or(self.trace.events.len(), |end| end + 1)]
    }

    /// The actions of `node` itself, each with its event.
    pub fn actions<'w>(&'w self, node: &'w Node) -> impl Iterator<Item = (usize, &'w Step<'a>)> {
        node.items.iter().filter_map(Item::action).map(|event| (event, self.step(event)))
    }

    /// How many variables were assigned before an event.
    pub fn before(&self, event: usize) -> usize {
        event.checked_sub(1).map_or(0, |previous| self.trace.events[previous].assigned)
    }

    /// The same after it. What a unification that fails has assigned does not count.
    pub fn after(&self, event: usize) -> usize {
        if self.step(event).has_failed() {
            self.before(event)
        } else {
            self.trace.events[event].assigned
        }
    }

    /// An answer, or a blank in its place.
    pub fn answer(&self, find: impl FnOnce() -> String) -> String {
        if self.blank { BLANK.into() } else { find() }
    }

    /// A type, as it was known when so many variables were assigned.
    pub fn type_(&self, type_: Type<'a>, assigned: usize) -> String {
        self.answer(|| self.printer.found(|| self.trace.subst.as_of(assigned).apply(type_)))
    }

    /// The two sides of a constraint.
    pub fn sides(&self, constraint: &Constraint<'a>, assigned: usize) -> [String; 2] {
        let mut sides = [constraint.expected, constraint.found];
        if is_turned(constraint) {
            sides.reverse();
        }
        sides.map(|side| self.type_(side, assigned))
    }

    /// The assignments with these numbers, each as it stood after the last of them.
    pub fn assignments(&self, numbers: Range<usize>) -> Vec<Assignment> {
        let then = self.trace.subst.as_of(numbers.end);
        let made = self.trace.subst.assignments()[numbers].keys().map(|&variable| Assignment {
            variable: self.printer.show(Type::Var(variable)),
            type_: self.printer.found(|| then.apply(Type::Var(variable))),
        });
        made.collect()
    }

    /// Why an event fails, if it does.
    pub fn failure(&self, event: usize) -> Option<String> {
        match self.step(event) {
            Step::Unify(constraint, unification) => {
                failure(&self.printer, &self.trace.subst, unification, is_turned(constraint))
            }
            Step::Refuse(error) => Some(error.message.trim_start_matches("Type error: ").into()),
            _ => None,
        }
    }

    /// What stands between an expression and its type. Garter and Nano have other uses for `:`.
    pub fn has_type(&self) -> &'static str {
        if matches!(self.language, Language::Garter | Language::Nano) { "::" } else { ":" }
    }

    /// The names that a definition has bound, each with its scheme.
    pub fn defined(&self, node: &Node<'a>) -> Vec<(String, Type<'a>)> {
        let (Subject::Definition { binding, .. }, Some(_)) = (node.subject, node.end) else {
            return vec![];
        };
        let bound = self.actions(node).filter_map(|(_, step)| match *step {
            Step::Bind(binder, scheme) => Some((binder.name, scheme)),
            _ => None,
        });
        let schemes: Map<Name, Type> = bound.collect();
        let entry = |name: Name| Some((name.stem().to_string(), *schemes.get(&name)?));
        binders(binding).iter().filter_map(|binder| entry(binder.name)).collect()
    }

    /// Where a subject is, after the keyword that its place leaves out.
    pub fn whereabouts(&self, subject: Subject<'a>) -> (&'static str, Place) {
        let from =
            |binding: &Binding, place| (self.sources.keyword(binding), extent(binding).to(place));
        match subject {
            Subject::Expr(expr) => ("", expr.place),
            Subject::Rest(whole, binding) => from(binding, whole.place),
            Subject::Definition { binding, at_top: true } if is_scheme(self.language) => {
                ("", self.sources.form_around(binders(binding)[0].place))
            }
            Subject::Definition { binding, .. } => from(binding, extent(binding)),
            Subject::Function(function) => ("", function.name.place.to(function.body.place)),
        }
    }

    /// The text of a subject, in at most `longest` letters, and its place.
    pub fn quote(&self, subject: Subject<'a>, longest: usize) -> (String, Place) {
        let (keyword, place) = self.whereabouts(subject);
        let text = match subject {
            Subject::Expr(expr) => self.sources.expression(expr, longest),
            Subject::Function(function) => self.sources.function(function, longest),
            Subject::Rest(..) | Subject::Definition { .. } => {
                self.sources.excerpt(keyword, place, longest)
            }
        };
        (text, place)
    }
}

/// Whose rule made a constraint.
pub(super) fn maker<'a>(constraint: &Constraint<'a>) -> Subject<'a> {
    match constraint.site {
        Site::Operand(whole, _) | Site::Call(whole) => Subject::Expr(whole),
        Site::Result(function) => Subject::Function(function),
    }
}

/// Whether a constraint is written with what was found first. The lectures put an operand's type
/// before the `Int` or the `Bool` that it must be.
pub(super) fn is_turned(constraint: &Constraint) -> bool {
    match constraint.site {
        Site::Operand(&Expr { kind: Kind::If(test, ..), .. }, operand) => {
            std::ptr::eq(test, operand)
        }
        Site::Operand(..) => matches!(constraint.expected, Type::Int | Type::Bool),
        Site::Call(_) | Site::Result(_) => false,
    }
}
