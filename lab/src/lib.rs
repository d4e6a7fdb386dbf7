//! Tools that watch the passes of the Garter compiler.
//!
//! | folder or file | its job |
//! |---|---|
//! | [`explain`](mod@explain) | Shows the steps of inference, as tables, derivations and constraints. |
//! | `terms/` | [`unify`] and [`apply`], for types that are typed in. |
//! | `solver.rs`, `printer.rs` | Describe a unification, and write types within limits, for both of those. |
//! | `watch.rs` | Compares a replacement of `infer` with ours, for `explain` and `explore`. |
//! | [`page`] | Sets what they show in text or LaTeX. |
//! | `explicit/` | Writes System F as source: [`explicit_source`]. |
//! | `reduce/` | Reduces λ-terms: [`Reduction`], and [`check_elsa`]. |
//! | [`explore`](mod@explore) | Makes the page that follows a program through every pass. |

pub mod explain;
pub mod explore;
#[doc(hidden)]
pub mod page;

mod explicit;
mod printer;
mod reduce;
mod solver;
mod terms;
mod watch;

pub use explicit::explicit_source;
pub use reduce::{Order, Reduction};
pub use terms::{Solution, TermFault, apply, unify};
#[doc(hidden)]
pub use {
    reduce::{Checked, check_elsa},
    terms::Solving,
    watch::Watched,
};
