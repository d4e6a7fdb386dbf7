//! The driver of the Garter compiler: it puts the passes in a row, and does all the I/O.
//!
//! | file | job |
//! |---|---|
//! | `passes.rs` | The table of passes. Start here. |
//! | `schedule.rs` | Which rows run for a program, and what each run is called. |
//! | `compilation.rs` | Takes one program through that table, a pass at a time. |
//! | `replace.rs` | Runs a command in the place of a pass. |
//! | `verify.rs` | Interprets the program after every pass, and finds the pass that changed it. |
//! | `link.rs` | Makes an executable, with `as` and `ld`. |
//! | `failure.rs`, `render/` | Who is at fault, and how that is shown. |
//! | `stack.rs` | The large stack that the passes need. |
//! | `cli/` | The command line: a file a verb. |

mod cli;
mod compilation;
mod failure;
mod interrupt;
mod link;
mod passes;
mod render;
mod replace;
mod schedule;
mod script;
mod stack;
mod verify;

pub use cli::main;
pub use compilation::Compilation;
pub use failure::Failure;
pub use link::link;
pub use schedule::{Step, schedule};
pub use stack::on_large_stack;
pub use verify::{Verified, verify};

/// Has the example in the guide for contributors compiled as a test.
#[cfg(doctest)]
#[doc = include_str!("../CONTRIBUTING.md")]
struct Contributing;
