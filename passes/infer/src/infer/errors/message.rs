//! The message for a failed unification.
//!
//! The first line has the innermost pair that clashes. The first mark is on the culprit, and the
//! others are on the origins of the two types.

use garter_ir::core::{Kind, Signature};
use garter_ir::{Diagnostic, Mark, types::Type};

use super::clash::{Clash, Role, result_of};
use super::origin::Origin;
use super::words::{add_mark, count, operator, subject};
use crate::infer::{Failure, notes::Definition};

impl Clash<'_, '_> {
    pub fn diagnostic(&self) -> Diagnostic {
        let message = format!("Type error: {}", self.headline());
        let mut error = Diagnostic::new(self.constraint.site.place(), message);
        let counterpart = self.counterpart();
        error.marks.push(self.blame());
        let origin = |origin: Option<_>, part| Some(self.words.origin(origin?, part));
        let (found, definition) = match self.role {
            // The call is itself the origin of the function type that it needs.
            Role::Callee => (None, None),
            _ => (origin(self.origins.1, self.parts.1), self.definition()),
        };
        let expected = origin(self.origins.0, self.parts.0);
        for mark in [counterpart, found, expected, definition].into_iter().flatten() {
            add_mark(&mut error, mark);
        }
        let is_after = |mark: &Mark| mark.place.end <= error.marks[0].place.start;
        if error.marks[1..].iter().any(is_after) && !error.marks[0].label.contains(", but ") {
            error.marks[0].label.insert_str(0, "but ");
        }
        let notes = self.expectation().into_iter().chain(self.reason()).collect();
        Diagnostic { notes, hint: self.hint(), ..error }
    }

    fn headline(&self) -> String {
        let show = |type_| self.words.show(type_);
        match (self.arities(), self.failure) {
            (Some((takes, given)), _) => format!(
                "arity mismatch: {} takes {}, but is given {given}",
                subject(self.culprit, "the function"),
                count(takes, "argument"),
            ),
            (_, Failure::Clash(left, right)) => {
                format!("cannot unify {} and {}", show(left), show(right))
            }
            (_, Failure::Occurs(variable, type_)) => {
                let variable = show(Type::Var(variable));
                format!("occurs check fails: {variable} occurs in {}", show(type_))
            }
        }
    }

    /// The mark on the culprit.
    fn blame(&self) -> Mark {
        if let Some((_, given)) = self.arities() {
            let label = format!("this call has {}", count(given, "argument"));
            return Mark { place: self.constraint.site.place(), label };
        }
        let (words, (expected, found)) = (&self.words, self.whole);
        let this = subject(self.culprit, "this");
        let label = match self.role {
            Role::Callee if matches!(self.failure, Failure::Occurs(..)) => {
                format!("{this} is called with an argument whose type contains its own")
            }
            Role::Callee => format!("{this} {}, but it is called", words.has(expected)),
            Role::Argument(..) => {
                format!("{} {}", subject(self.culprit, "this argument"), words.has(found))
            }
            Role::Branch(_) => format!("this branch {}", words.has(found)),
            Role::Side(_) => format!("this side {}", words.has(found)),
            Role::Operand(whole) => {
                let (operator, needed) = (operator(whole), words.a(expected));
                format!("{operator} needs {needed}, but {this} {}", words.has(found))
            }
            Role::Result(function) => {
                format!("the result of `{}` {}", function.name.name.stem(), words.has(found))
            }
        };
        Mark { place: self.culprit.place, label }
    }

    /// The mark on its twin.
    fn counterpart(&self) -> Option<Mark> {
        let (noun, twin) = match self.role {
            Role::Branch(first) => ("branch", result_of(first)),
            Role::Side(left) => ("side", left),
            _ => return None,
        };
        let label = format!("this {noun} {}", self.words.has(self.whole.0));
        Some(Mark { place: twin.place, label })
    }

    /// The mark on the value of a culprit that is a name, since the slip is often there.
    fn definition(&self) -> Option<Mark> {
        let Kind::Var(name) = self.culprit.kind else { return None };
        let Definition::Value(value) = self.words.inferrer.notes.definitions.get(&name)? else {
            return None;
        };
        let label = format!("`{}` has its type from this", name.stem());
        let is_short = value.place.start.line == value.place.end.line;
        let is_marked =
            matches!(self.origins.1, Some(Origin::Value(it)) if value.place.holds(it.place));
        (is_short && !is_marked).then_some(Mark { place: value.place, label })
    }

    /// The note with the whole type that was expected, where the first line has only a part of it.
    fn expectation(&self) -> Option<String> {
        let expected = self.words.show(self.whole.0);
        let is_part = !self.whole.0.is(self.parts.0);
        match self.role {
            Role::Callee if self.arities().is_some() => {
                Some(format!("{} has the type {expected}", subject(self.culprit, "it")))
            }
            Role::Argument(function, index) => {
                let function = subject(function, "the function");
                (is_part || matches!(self.failure, Failure::Occurs(..)))
                    .then(|| format!("{function} expects {expected} as argument {}", index + 1))
            }
            Role::Branch(_) | Role::Side(_) => None,
            Role::Callee | Role::Operand(_) => is_part.then(|| format!("expected {expected}")),
            Role::Result(function) => {
                let name = function.name.name.stem();
                match function.signature {
                    Signature::Inferred => Some(format!("the uses of `{name}` expect {expected}")),
                    _ => is_part.then(|| format!("the signature of `{name}` promises {expected}")),
                }
            }
        }
    }

    /// The note that says why the two do not unify, where that is not plain.
    fn reason(&self) -> Option<String> {
        Some(match (self.failure, self.arities()) {
            (Failure::Clash(Type::Function(left, _), Type::Function(right, _)), None) => {
                let (left, right) = (count(left.len(), "parameter"), right.len());
                format!("the arity differs: one function has {left}, and the other {right}")
            }
            (Failure::Occurs(variable, _), _) => {
                let variable = self.words.show(Type::Var(variable));
                format!("the type {variable} would have to contain itself, and no type does")
            }
            _ => return None,
        })
    }
}
