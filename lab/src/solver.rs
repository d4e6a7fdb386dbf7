//! Tells what the compiler's `unify` did with each pair of types that it looked at.
//!
//! ```text
//! (a) => Int ~ (Bool) => b     split into its parts
//! a ~ Bool                     a := Bool
//! Int ~ b                      b := Int
//! ```

use garter_infer::{Comparison, Failure, Subst, Unification};
use garter_ir::{Notation, types::Type};
use serde::Serialize;

use crate::page::CROSS;
use crate::printer::{Assignment, Printer};

/// One pair of types, under the substitution so far, and what came of it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Move {
    pub left: String,
    pub right: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// What [`garter_infer::unify`] does with a pair of types.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "outcome", rename_all = "lowercase")]
pub enum Outcome {
    /// Nothing is needed.
    Equal,
    /// They have the same shape, and their parts come next.
    Split,
    /// One is a variable.
    Assign(Assignment),
    /// They cannot be made equal.
    Fail { cause: &'static str },
}

impl Move {
    /// The pair and its outcome, as two cells of a table.
    pub(crate) fn cells(&self, assigns: &str) -> [String; 2] {
        let outcome = match &self.outcome {
            Outcome::Equal => "already equal".into(),
            Outcome::Split => "split into parts".into(),
            Outcome::Assign(Assignment { variable, type_ }) => {
                format!("{variable} {assigns} {type_}")
            }
            Outcome::Fail { cause } => format!("{CROSS} fails: {cause}"),
        };
        [format!("{} ~ {}", self.left, self.right), outcome]
    }
}

/// The moves of one unification, with their sides swapped if it is `turned`. `subst` is the
/// substitution at any time after it.
pub fn moves<'a>(
    printer: &Printer<'a>,
    subst: &Subst<'a>,
    unification: &Unification<'a>,
    turned: bool,
) -> Vec<Move> {
    let comparisons = &unification.comparisons;
    let describe = |(index, &Comparison { left, right, assigned }): (usize, &Comparison<'a>)| {
        let then = subst.as_of(assigned);
        let show = |type_| printer.found(|| then.apply(type_));
        let next = comparisons.get(index + 1);
        let leads_to = |whole: Type<'a>, part| {
            whole.parts().next().is_some_and(|first| then.head(first).is(part))
        };
        let outcome = match (left, right) {
            _ if let (None, Err(failure)) = (next, unification.outcome) => {
                Outcome::Fail { cause: cause(failure, printer.notation) }
            }
            _ if left.is(right) => Outcome::Equal,
            (variable @ Type::Var(_), other) | (other, variable @ Type::Var(_)) => {
                Outcome::Assign(Assignment { variable: show(variable), type_: show(other) })
            }
            _ if next
                .is_some_and(|next| leads_to(left, next.left) && leads_to(right, next.right)) =>
            {
                Outcome::Split
            }
            _ => Outcome::Equal,
        };
        let (left, right) = if turned { (right, left) } else { (left, right) };
        Move { left: show(left), right: show(right), outcome }
    };
    comparisons.iter().enumerate().map(describe).collect()
}

/// Why a unification failed, if it did.
pub fn failure<'a>(
    printer: &Printer<'a>,
    subst: &Subst<'a>,
    unification: &Unification<'a>,
) -> Option<String> {
    let failure = unification.outcome.err()?;
    let then = subst.as_of(unification.comparisons.last()?.assigned);
    let show = |type_| printer.found(|| then.apply(type_));
    let (left, right) = match failure {
        Failure::Occurs(variable, type_) => {
            return Some(format!(
                "occurs check fails: {} occurs in {}",
                show(Type::Var(variable)),
                show(type_)
            ));
        }
        Failure::Clash(left, right) => (left, right),
    };
    let details = match (left, right) {
        (Type::Function(these, _), Type::Function(those, _)) => {
            format!("{} and {}", these.len(), those.len())
        }
        (Type::Ctor(this, these), Type::Ctor(that, those)) if this == that => {
            format!("{} and {}", these.len(), those.len())
        }
        (Type::Ctor(this, _), Type::Ctor(that, _)) if printer.notation == Notation::Prolog => {
            format!("{this} and {that}")
        }
        _ => return Some(format!("cannot unify {} and {}", show(left), show(right))),
    };
    Some(format!(
        "cannot unify {} and {}: {}, {details}",
        show(left),
        show(right),
        cause(failure, printer.notation)
    ))
}

fn cause(failure: Failure, notation: Notation) -> &'static str {
    match (failure, notation == Notation::Prolog) {
        (Failure::Occurs(..), _) => "occurs check",
        (Failure::Clash(Type::Function(..), Type::Function(..)), _) => "different arity",
        (Failure::Clash(Type::Ctor(this, _), Type::Ctor(that, _)), true) if this == that => {
            "different numbers of children"
        }
        (Failure::Clash(Type::Ctor(this, _), Type::Ctor(that, _)), false) if this == that => {
            "different numbers of arguments"
        }
        (Failure::Clash(..), true) => "different names",
        (Failure::Clash(..), false) => "different types",
    }
}
