//! Type errors: what is said of one, and how inference goes on after it.
//!
//! ```text
//! p.gtr:2:1-19: Type error: cannot unify Int and Bool
//! 1 | def double(x): x + x in
//!   |                - `x` is added here, so it is an Int
//! 2 | double(limit < 10)
//!   |        ^^^^^^^^^^ this argument is a Bool, but an Int is needed
//! ```
//!
//! | file | its job |
//! |---|---|
//! | `phrases.rs` | Reads back what the user wrote, from under the code that passes made. |
//! | `clash.rs` | Finds the phrase at which a unification failed. |
//! | `message.rs` | The message for that. |
//! | `signatures.rs` | The messages about signatures. |
//! | `origin.rs` | Finds where a type came from. |
//! | `words.rs` | Says that in English. |
//! | `hints.rs` | The rule of the language that was broken. |
//! | `blame/` | Once inference is over, looks for the real cause of each clash, and for a repair. |

mod blame;
mod clash;
mod hints;
mod message;
mod origin;
mod phrases;
mod signatures;
mod words;

use std::rc::Rc;

use garter_ir::core::{Expr, Kind, Signature};
use garter_ir::types::Type;
use garter_ir::{Diagnostic, Name};

use super::inferrer::{Inferrer, Node};
use super::notes::Definition;
use super::{Algorithm, Constraint, Failure, Site, Step};
pub use blame::Repair;
pub(super) use blame::{Finding, Trial, blame};
use clash::Clash;
pub(super) use phrases::Phrases;

/// Inference stops after so many errors.
const MOST_ERRORS: usize = 50;

impl<'a> Inferrer<'a> {
    /// Reports the constraint that was enforced last, and sees to it that no error follows from it.
    pub(super) fn report_failure(&mut self, constraint: Constraint<'a>, failure: Failure<'a>) {
        let spot = blame::Spot::of(constraint.site);
        if let Some(trial) = &mut self.trial {
            return trial.clashes.push(spot);
        }
        let clash = Clash::new(self, constraint, failure);
        let (error, culprit) = (clash.diagnostic(), clash.culprit.expr);
        let finding =
            Finding { spot, error: error.clone(), has_sure_hint: clash.namesakes().is_some() };
        let before = self.notes.enforced.last().map_or(0, |&(before, _)| before);
        // In `true + false` the second operand would only repeat the first one's message.
        if !self.errors.iter().any(|it| blame::is_same(it, &error)) {
            self.notes.findings.push(finding);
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
        if let Some(trial) = &mut self.trial {
            return trial.clashes.push(blame::Spot::NOWHERE);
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

    /// The program as the user wrote it. It is read when the first error needs it.
    fn phrases(&self) -> &Phrases<'a> {
        self.notes.phrases.get_or_init(|| {
            let Node::Program(main) = self.frames[0].node else {
                unreachable!("the first frame is that of the whole program")
            };
            Rc::new(Phrases::read(main, self.language))
        })
    }

    /// Whether a `let` or a pattern binds `name`.
    fn is_value(&self, name: Name) -> bool {
        matches!(self.notes.definitions.get(&name), Some(Definition::Value(_)))
    }

    /// Whether `name` has a definition, and its type from that alone.
    fn has_own_type(&self, name: Name) -> bool {
        self.notes.definitions.contains_key(&name)
            && !self.notes.in_doubt.contains(&name)
            && !self.phrases().in_patterns.contains(&name)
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
