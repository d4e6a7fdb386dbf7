//! Tools that watch the passes of the Garter compiler.

mod explicit;
mod reduce;

pub use explicit::explicit_source;
pub use reduce::{Order, Reduction};
