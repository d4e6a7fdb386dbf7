//! The `garterc` command: all of the Garter compiler that needs an operating system. The rest is
//! [`garter_driver`], where the table of passes is.
//!
//! | file | job |
//! |---|---|
//! | `cli/` | The command line: a file a verb. |
//! | `files.rs`, `host.rs` | The user's files, and the commands that replace passes. |
//! | `lsp/` | The language server. |
//! | `link.rs` | Makes an executable, with `as` and `ld`. |
//! | `interrupt.rs`, `stack.rs` | Signals, and the large stack that the passes need. |
//! | `closed.rs` | [`Compilation`]: the driver, for those who know only the closed languages. |

mod cli;
mod closed;
mod files;
mod host;
mod interrupt;
mod link;
mod lsp;
mod stack;

pub use cli::main;
pub use closed::{Compilation, Step, schedule, verify};
pub use garter_driver::{Failure, Verified};
pub use link::link;
pub use stack::on_large_stack;

/// Has the example in the guide for contributors compiled as a test.
#[cfg(doctest)]
#[doc = include_str!("../CONTRIBUTING.md")]
struct Contributing;
