//! Type errors: what is said of one, and how inference goes on after it.
//!
//! ```text
//! p.gtr:2:1-19: Type error: cannot unify Int and Bool
//! 1 | def double(x): x + x in
//!   |                - `x` is added here, so it is an Int
//! 2 | double(limit < 10)
//!   |        ^^^^^^^^^^ but this argument is a Bool
//! ```
//!
//! | file | its job |
//! |---|---|
//! | `clash.rs` | Finds the culprit of a failed unification, and its role. |
//! | `message.rs` | The message for that, which has a case for each role. |
//! | `signatures.rs` | The messages about signatures. |
//! | `origin.rs` | Finds where a type came from. |
//! | `words.rs` | Says that in English. |
//! | `hints.rs` | Guesses what was meant. |

mod clash;
mod hints;
mod message;
mod origin;
mod repair;
mod signatures;
mod words;

use garter_ir::Diagnostic;
use garter_ir::core::{Expr, Kind, Signature};
use garter_ir::types::Type;

use super::inferrer::Inferrer;
use super::notes::Definition;
use super::{Algorithm, Constraint, Failure, Site, Step};
use clash::Clash;
pub use repair::Repair;

/// Inference stops after so many errors.
const MOST_ERRORS: usize = 50;

impl<'a> Inferrer<'a> {
    /// Reports the constraint that was enforced last, and sees to it that no error follows from it.
    pub(super) fn report_failure(&mut self, constraint: Constraint<'a>, failure: Failure<'a>) {
        let clash = Clash::new(self, constraint, failure);
        let (error, culprit, before) = (clash.diagnostic(), clash.culprit, clash.assigned_before);
        // In `true + false` the second operand would only repeat the first one's message.
        let is_same = |it: &Diagnostic| (it.place, &it.message) == (error.place, &error.message);
        if !self.errors.iter().any(is_same) {
            self.refuse(error);
        }

        let (Site::Operand(whole, _) | Site::Call(whole)) = constraint.site else { return };
        self.notes.at_fault.insert(whole.label);
        // If a name's type was pieced together from its uses, the earlier use may be the wrong one.
        for operand in whole.children() {
            let Kind::Var(name) = operand.kind else { continue };
            let type_ = self.notes.types.get(&operand.label).copied().unwrap_or(Type::Int);
            let changed = !self.subst.as_of(before).head(type_).is(self.subst.head(type_));
            let is_called = matches!(whole.kind, Kind::Call(it, _) if it.label == operand.label);
            if self.is_unsettled(operand)
                && (changed || is_called || operand.label == culprit.label)
            {
                self.notes.in_doubt.insert(name);
            }
        }
    }

    /// Adds an error.
    pub(super) fn refuse(&mut self, mut error: Diagnostic) {
        if self.stopped {
            return;
        }
        if self.errors.len() + 1 == MOST_ERRORS {
            error = error.note(format!("inference stops here, after {MOST_ERRORS} errors"));
        }
        if !matches!(self.observer.events.last(), Some(last) if last.step.has_failed()) {
            self.report(Step::Refuse(error.clone()));
        }
        self.errors.push(error);
        // The other algorithms find a fault too late, or too often, to go on after it.
        self.stopped =
            self.errors.len() == MOST_ERRORS || self.settings.algorithm != Algorithm::Substitution;
    }

    /// Whether `expr` names a parameter, or a `def` within its own group, that has no signature.
    fn is_unsettled(&self, expr: &Expr) -> bool {
        let Kind::Var(name) = expr.kind else { return false };
        match self.notes.definitions.get(&name) {
            Some(Definition::Value(_)) => false,
            Some(Definition::Function(function)) => {
                matches!(function.signature, Signature::Inferred)
                    && !self.notes.finished.contains(&name)
            }
            None => {
                self.notes.schemes.get(&name).is_some_and(|(it, _)| it.annotation.is_none())
                    && !self.notes.signed_parameters.contains_key(&name)
            }
        }
    }
}
