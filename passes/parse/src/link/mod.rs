//! The passes that make one closed program of a Surface program and all that it names.
//!
//! | pass | job |
//! |---|---|
//! | `import.rs` | Puts the definitions of imported files in the place of each `import`. |
//! | `library.rs` | Puts in front what the program uses of `library.gtr`. |
//! | `resolve.rs` | Checks types, constructors and patterns, and renames patterns' names apart. |
//!
//! Each is a [`renamer::Renamer`]. Faults of plain variables are left for `label` to report.
//! `open.rs` is one too, which a prompt uses.

mod copy;
mod faults;
mod files;
mod import;
mod library;
mod open;
mod renamer;
mod resolve;
mod survey;

pub use files::{alias, imported_files};
pub use import::import;
pub use library::library;
pub use open::{Mention, rename_open};
pub use resolve::resolve;
