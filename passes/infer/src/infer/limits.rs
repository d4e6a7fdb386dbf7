//! Where inference gives up.
//!
//! Sharing tames a type that doubles at each `let`. It cannot tame one that is squared at each:
//! after `def f2(x): f1(f1(x)) in def f3(x): f2(f2(x)) in ...` even the shared form doubles. No
//! algorithm avoids that (Hindley-Milner is complete for exponential time), so we stop.

use garter_ir::core::Binding;
use garter_ir::{Diagnostic, Place, types::Type};

use super::inferrer::{Inferrer, Node};

/// The most parts that a polymorphic type may have, where a shared part counts once.
const MAX_SCHEME_SIZE: usize = 100_000;
/// The most parts that generalizing and instantiating may copy, beyond an allowance for each
/// expression of the program.
const MAX_PARTS_COPIED: usize = 1_000_000;
const PARTS_PER_EXPRESSION: usize = 30;
/// The most expressions that the macro algorithm may type again.
const MAX_EXPANSION: usize = 200_000;

impl<'a> Inferrer<'a> {
    /// Counts a type that has just been copied against the limits.
    pub(super) fn charge(&mut self, copy: Type<'a>) {
        let size = copy.size();
        self.notes.parts_copied += size;
        let allowed = MAX_PARTS_COPIED + PARTS_PER_EXPRESSION * self.notes.types.len();
        let message = if size > MAX_SCHEME_SIZE {
            format!("this type is too large: the limit is {MAX_SCHEME_SIZE} distinct parts")
        } else if self.notes.parts_copied > allowed {
            format!("the types are too large: the limit is {MAX_PARTS_COPIED} parts in all")
        } else {
            return;
        };
        let why = "a polymorphic type is copied at each use, so it can double with each definition";
        let hint = "give a function a signature with a smaller type";
        let error = Diagnostic::new(self.place(), format!("Type error: {message}"));
        self.give_up(error.note(why).hint(hint));
    }

    /// Whether one more expression may be inferred.
    pub(super) fn may_go_on(&mut self) -> bool {
        if let Some(use_) = self.expanding {
            self.notes.expanded += 1;
            if self.notes.expanded > MAX_EXPANSION {
                let message = format!(
                    "the macro algorithm stops at its limit of {MAX_EXPANSION} expressions"
                );
                let why = "it types a definition again at each use, so its cost is exponential";
                let hint = "`--algorithm substitution` types each definition once";
                self.give_up(Diagnostic::new(use_.place, message).note(why).hint(hint));
            }
        }
        !self.stopped
    }

    fn give_up(&mut self, error: Diagnostic) {
        self.refuse(error);
        self.stopped = true;
    }

    fn place(&mut self) -> Place {
        match self.frame().node {
            Node::Program(expr) | Node::Expr(expr) => expr.place,
            Node::Binding(Binding::Value(binder, _)) => binder.place,
            Node::Binding(Binding::Group(group)) => group[0].name.place,
            Node::Function(function) => function.name.place,
        }
    }
}
