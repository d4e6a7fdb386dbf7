//! The passes that make one closed program of a Surface program and all that it names.
//!
//! | pass | job |
//! |---|---|
//! | `import.rs` | Puts the definitions of imported files in the place of each `import`. |
//! | `library.rs` | Puts in front what the program uses of `library.gtr`. |
//! | `resolve.rs` | Checks types, constructors and patterns, and renames patterns' names apart. |
//!
//! Each is a [`renamer::Renamer`], and first takes a [`survey::Survey`] of the names that are in
//! use, so read those two first. Faults of plain variables are left for `label` to report.
//! `files.rs` serves `import`, and `faults.rs` serves `resolve`. `open.rs` is for a prompt.

mod copier;
mod copy;
mod faults;
mod files;
mod import;
mod library;
mod open;
mod renamer;
mod resolve;
mod survey;

use garter_ir::Name;

pub use files::{alias, imported_files};
pub use import::import;
pub use library::library;
pub use open::{Mention, rename_open};
pub use resolve::resolve;

/// No Garter name has a prime, so this one is none of the user's.
fn primed(name: Name) -> Name {
    Name::new(&format!("{name}'"))
}

/// What a predefined type or constructor is called: `Some`, or `Some#2` if that name `is_taken`.
fn numbered(name: Name, is_taken: bool) -> Name {
    if is_taken { Name::new(&format!("{name}#2")) } else { name }
}
