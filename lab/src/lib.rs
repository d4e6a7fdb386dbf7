//! Tools that watch the passes of the Garter compiler.

pub mod explain;
pub mod explore;

mod explicit;
mod page;
mod printer;
mod reduce;
mod solver;
mod terms;

pub use explicit::explicit_source;
pub use reduce::{Order, Reduction};
pub use terms::{Solution, TermFault, apply, unify};
