//! The orders of reduction. They differ in two choices:
//!
//! | | goes under λ | stops at λ |
//! |---|---|---|
//! | the outermost redex first | normal | name |
//! | the arguments first | applicative | value |
//!
//! In all of them an `if` whose condition is known takes its branch at once.

use super::term::{Form, Term};

/// Which redex is reduced next. Of two that the order does not rank, the leftmost is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The outermost. It finds the normal form if there is one.
    Normal,
    /// The innermost.
    Applicative,
    /// Call by name: the outermost, but never under a λ nor in an argument.
    Name,
    /// Call by value: the innermost, but never under a λ.
    Value,
}

impl Order {
    /// The path from the root to the next redex, as the index of a part at each level.
    pub(super) fn next_redex(self, term: &Term, work: &mut u64) -> Option<Vec<usize>> {
        let mut path = vec![];
        self.search(term, &mut path, work).then_some(path)
    }

    fn search(self, term: &Term, path: &mut Vec<usize>, work: &mut u64) -> bool {
        *work += 1;
        let (form, parts) = term.split();
        let is_redex = is_redex(form, parts);
        if is_redex && (matches!(self, Order::Normal | Order::Name) || form == Form::If) {
            return true;
        }
        let reachable = match (self, form) {
            (Order::Normal | Order::Applicative, _)
            | (_, Form::Add)
            | (Order::Value, Form::Apply) => parts.len(),
            (_, Form::Apply | Form::If | Form::Let(_)) => 1,
            _ => 0,
        };
        for (index, part) in parts[..reachable].iter().enumerate() {
            path.push(index);
            if self.search(part, path, work) {
                return true;
            }
            path.pop();
        }
        is_redex
    }
}

fn is_redex(form: Form, parts: &[Term]) -> bool {
    let part = |index: usize| parts[index].split().0;
    match form {
        Form::Apply => matches!(part(0), Form::Lambda(_)),
        Form::Let(_) => true,
        Form::If => matches!(part(0), Form::Bool(_)),
        Form::Add => matches!((part(0), part(1)), (Form::Int(_), Form::Int(_))),
        Form::Var(_) | Form::Int(_) | Form::Bool(_) | Form::Unit | Form::Lambda(_) => false,
    }
}
