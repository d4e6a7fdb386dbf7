//! The optimizations. Each takes Anf to Anf, does one thing, and can be left out.
//!
//! | pass | job |
//! |---|---|
//! | [`loops`] | Turns self tail calls into loops. |
//! | [`inline`] | Replaces a call by the function's body. |
//! | [`specialize`] | Copies a recursive function for the function that it is given. |
//! | [`unroll`] | Inlines a recursive function into itself. |
//! | [`joins`] | Removes the join points that are not needed. |
//! | [`thread`] | Jumps straight to the branch that a jump would choose. |
//! | [`propagate`] | Propagates copies and constants, and folds what is then known. |
//! | [`share`] | Reuses values that have been computed already. |
//! | [`settle`] | Drops the dynamic checks whose answer is known. |
//! | [`unbox`] | Passes a pair or a record to a loop as its fields. |
//! | [`ranges`] | Finds arithmetic that cannot fail. |
//! | [`peephole`] | Replaces statements by cheaper ones, with egg. |
//! | [`choose`] | Computes both of two short branches, and chooses a result. |
//! | [`sink`] | Moves an allocation or a load into the branch that needs it. |
//! | [`lift`] | Passes a function's free variables as arguments. |
//! | [`prune`] | Drops what nothing uses. |
//!
//! Most leave work for the others: `inline` leaves copies for `propagate`, which leaves dead
//! bindings for `prune`. What several of them need is in `support/`.

mod choose;
mod inline;
mod joins;
mod lift;
mod loops;
mod peephole;
mod propagate;
mod prune;
mod ranges;
mod settle;
mod share;
mod sink;
mod specialize;
mod support;
mod thread;
mod unbox;
mod unroll;

pub use choose::choose;
pub use inline::inline;
pub use joins::joins;
pub use lift::lift;
pub use loops::loops;
pub use peephole::{Rewriting, peephole, peephole_steps};
pub use propagate::propagate;
pub use prune::prune;
pub use ranges::ranges;
pub use settle::settle;
pub use share::share;
pub use sink::sink;
pub use specialize::specialize;
pub use thread::thread;
pub use unbox::unbox;
pub use unroll::unroll;
