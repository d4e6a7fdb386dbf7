//! The passes that flatten a program.
//!
//! | pass | from | to | job |
//! |---|---|---|---|
//! | [`anf`] | Guarded | Anf | Flattens expressions into statements. |
//! | [`relay`] | Anf | Anf | Links the closures of functions that nest very deep. |
//! | [`close`] | Anf | Flat | Flattens nested functions into closed ones. |
//! | [`unpack`] | Flat | Flat | Empties a closure before a call, so that it keeps nothing alive. |

mod anf;
mod close;
mod relay;
mod unpack;

pub use anf::anf;
pub use close::close;
pub use relay::relay;
pub use unpack::unpack;
