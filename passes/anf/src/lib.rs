//! The two passes that flatten a program.
//!
//! | pass | from | to | job |
//! |---|---|---|---|
//! | [`anf`] | Guarded | Anf | Flattens expressions into statements. |
//! | [`close`] | Anf | Flat | Flattens nested functions into closed ones. |

mod anf;
mod close;

pub use anf::anf;
pub use close::close;
