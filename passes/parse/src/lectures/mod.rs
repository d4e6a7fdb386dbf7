//! The lectures' other languages. Each is a reader that writes Syntax, and perhaps a basis.
//!
//! | language | reader | basis |
//! |---|---|---|
//! | Nano | `nano.rs` | `basis/nano.basis` |
//! | nano-ML, Typed uScheme | `sexp.rs`, `scheme/` | `basis/scheme.basis`, `basis/predefined.nml` |
//! | the λ-calculi | `lambda.rs` | none |
//!
//! `types.rs` reads the notations for types that are not S-expressions, and `elsa.rs` reductions that are to be checked.

pub mod basis;
pub mod elsa;
pub mod lambda;
pub mod nano;
pub mod scheme;
pub mod sexp;
pub mod types;

use garter_ir::{Arenas, Name, types::Type};

/// One of the constructors `List`, `Unit` and `Symbol`, applied to its arguments.
fn constructed<'a, const N: usize>(
    arena: &'a Arenas<'a>,
    name: &str,
    arguments: [Type<'a>; N],
) -> Type<'a> {
    Type::Ctor(Name::new(name), arena.list(arguments))
}
