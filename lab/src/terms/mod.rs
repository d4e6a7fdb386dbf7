//! `unify` and `apply`: the compiler's own operations on types, for terms that are typed in.

mod read;
mod solving;

use garter_ir::{Arenas, Diagnostic, Notation, Set, types::Type};

use crate::printer::Printer;
use read::{Piece, entries, read_all};
pub use solving::Solving;

/// Why [`unify`] or [`apply`] has no answer.
#[derive(Clone, Debug, PartialEq)]
pub enum TermFault {
    /// The argument with this index is at fault, at a place in it.
    Unreadable(usize, Box<Diagnostic>),
    /// A limit has been passed, as the message says.
    TooLarge(String),
}

/// What [`unify`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// A table of the steps, and then a line with the most general unifier if there is one.
    pub text: String,
    /// Why there is none.
    pub failure: Option<String>,
}

/// Solves `left = right` for each equation in turn. Without a `notation`, the first that reads all
/// the terms is taken.
pub fn unify<'a>(
    arena: &'a Arenas<'a>,
    notation: Option<Notation>,
    equations: &[[String; 2]],
) -> Result<Solution, TermFault> {
    Solving::new(arena, notation, equations).map(|solving| solving.solution())
}

/// Applies a substitution such as `[a := Int]` to a type or a scheme, and writes the result. All
/// its entries apply at once, and a bound variable is neither replaced nor allowed to capture.
pub fn apply<'a>(
    arena: &'a Arenas<'a>,
    notation: Option<Notation>,
    substitution: &str,
    type_: &str,
) -> Result<String, TermFault> {
    let mut pieces = entries(Piece::whole(0, substitution))?;
    pieces.push(Piece::whole(1, type_));
    let (notation, terms) = read_all(arena, notation, &pieces)?;
    let (mut replacements, mut replaced) = (vec![], Set::default());
    for (entry, piece) in terms.chunks_exact(2).zip(pieces.iter().step_by(2)) {
        let Type::Var(variable) = entry[0] else {
            return Err(piece
                .fault("this is not a variable", "the variable comes first, as in `[a := Int]`"));
        };
        if !replaced.insert(variable) {
            return Err(
                piece.fault("this variable is replaced twice", "leave one of its entries out")
            );
        }
        replacements.push((variable, entry[1]));
    }
    let result = terms[terms.len() - 1].substitute(arena, replacements);

    // A bound variable that had to give way is `a#2` by now, which no notation can read.
    let (printer, mut written) = (Printer::new(arena, notation), vec![]);
    terms.iter().for_each(|term| term.visit_variables(&mut |variable| written.push(variable)));
    let text = printer.show(printer.canonical(result, &written));
    printer.within_limits().map_err(TermFault::TooLarge)?;
    Ok(text)
}
