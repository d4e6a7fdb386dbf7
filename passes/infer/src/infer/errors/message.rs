//! The message for a failed unification, as seen from where inference met it.
//!
//! The first line has the innermost pair that clashes. The first mark is on the culprit, and the
//! others are on the origins of the two types. `blame/` may then find a likelier culprit.

use garter_ir::{Diagnostic, Mark, types::Type};

use super::clash::Clash;
use super::origin::Origin;
use super::words::{add_mark, count, subject};
use crate::infer::Failure;

impl Clash<'_, '_> {
    pub fn diagnostic(&self) -> Diagnostic {
        let mut error = Diagnostic::new(self.place(), format!("Type error: {}", self.headline()));
        error.marks.push(self.blame());
        let origin = |origin: Option<_>, part| Some(self.words.origin(origin?, part));
        let twin = self.twin.map(|twin| Mark {
            place: twin.expr.place,
            label: format!("{} {}", self.words.this(twin), self.words.has(self.whole.0)),
        });
        // A call is itself the origin of the function type that it needs.
        let is_news = |origin: &Origin| match origin {
            Origin::Mention(name, _) => !self.culprit.expr.place.holds(name.place),
            _ => self.callee.is_none(),
        };
        let found = origin(self.origins.1.filter(is_news), self.parts.1);
        for mark in [twin, origin(self.origins.0, self.parts.0), found].into_iter().flatten() {
            add_mark(&mut error, mark);
        }
        let notes = self.expectation().into_iter().chain(self.reason()).collect();
        Diagnostic { notes, hint: self.hint(), ..error }
    }

    fn headline(&self) -> String {
        let show = |type_| self.words.show(type_);
        match (self.callee.zip(self.arities()), self.failure) {
            (Some((callee, (takes, given))), _) => format!(
                "arity mismatch: {} takes {}, but is given {given}",
                subject(callee, "the function"),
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
        let (words, (expected, found)) = (&self.words, self.whole);
        let Some(callee) = self.callee else {
            let label = words.complaint(self.culprit, expected, found);
            return Mark { place: self.culprit.expr.place, label };
        };
        let this = subject(callee, "this");
        let (place, label) = match (self.arities(), self.failure) {
            (Some((_, given)), _) => {
                (self.place(), format!("this call has {}", count(given, "argument")))
            }
            (_, Failure::Occurs(..)) => {
                let why = "is called with an argument whose type contains its own";
                (callee.place, format!("{this} {why}"))
            }
            _ => (callee.place, format!("{this} {}, but it is called", words.has(expected))),
        };
        Mark { place, label }
    }

    /// The note with the type of a function that is given too few arguments, or too many.
    fn expectation(&self) -> Option<String> {
        let (callee, _) = self.callee.zip(self.arities())?;
        Some(format!("{} has the type {}", subject(callee, "it"), self.words.show(self.whole.0)))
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
