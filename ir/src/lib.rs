//! The languages that a Garter program passes through. No pass lives here.
//!
//! | language | written by | what is new in it |
//! |---|---|---|
//! | [`surface`] | `parse` | Declared types, `match`, lists, strings and imports, which the rest lack. |
//! | [`syntax`] | `parse` | The text as a tree, with places. |
//! | [`core`] | `label` | Numbered nodes and unique names. |
//! | [`typed`] | `infer` | Explicit System F over [`types`]. |
//! | [`guarded`] | `guard`, `elide` | Dynamic checks, written out. |
//! | [`anf`] | `anf`, the optimizations | Every intermediate value has a name. |
//! | [`flat`] | `close` | Closed functions and explicit closures. |
//! | [`x86`] | `select`, `regalloc` | Machine words, in variables and then in locations. |
//! | [`framed`] | `frame` | Frames, moves and root maps. |
//! | [`assembly`] | `emit` | What the assembler reads. |
//!
//! Each folder has the data type (`mod.rs`), its text form and its checker. The interpreters
//! are in [`machine`].
//! [`AnyProgram`] is a program in any of them, and [`dump`] writes and reads one as RON or JSON.
//! [`Program`] has those from Syntax on, which are closed: they never get a new variant or field.

pub mod anf;
pub mod assembly;
pub mod core;
pub mod dump;
pub mod flat;
pub mod framed;
pub mod guarded;
pub mod machine;
pub mod stack;
pub mod surface;
pub mod syntax;
pub mod typed;
pub mod types;
pub mod x86;

mod any;
mod arena;
mod code;
mod diagnostic;
mod header;
mod intrinsic;
mod listing;
mod name;
mod notation;
mod own;
mod place;
mod prim;
mod program;
mod shrink;
mod spelling;

pub use any::{AnyProgram, AnyStage};
pub use arena::{Arenas, Holds};
pub use diagnostic::{Diagnostic, Malformed, Mark};
pub use header::{FORMAT_VERSION, Header, Language, Options, Source};
pub use intrinsic::Intrinsic;
pub use listing::Listing;
pub use name::{Name, NameSupply};
pub use notation::Notation;
pub use place::{Place, Position};
pub use prim::{Datum, Fault, MAX_INT, MIN_INT, Prim, Shape};
pub use program::{Program, Stage};
pub use spelling::Spelling;
#[doc(hidden)]
pub use {name::with_own_names, shrink::shrink};

/// A quick hash map. Never iterate over one: the order differs between a source and its dump.
pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
/// A quick hash set. Never iterate over one.
pub type Set<T> = rustc_hash::FxHashSet<T>;
/// A map that iterates in the order of insertion.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that iterates in the order of insertion.
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
