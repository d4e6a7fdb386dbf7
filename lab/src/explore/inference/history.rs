//! What a type reads as while the substitution grows.
//!
//! ```text
//! a0   then, from the first assignment on:   a1   then, from the third:   Int
//! ```
//!
//! Two types that come to read alike do so ever after, and share the rest of their history. So a
//! chain of equated variables takes linear room.

use garter_infer::free_variables;
use garter_ir::{Map, types::Type};
use serde::Serialize;

use crate::explain::witness::Witness;
use crate::explore::types::{glimpse, write};

/// Once the readings have so many bytes, a type that changes reads `…` from then on.
const MAX_BYTES: usize = 8 << 20;

/// The index of a type's first reading.
pub type History = usize;

#[derive(Default, Serialize)]
pub struct Readings {
    /// Each has the length of the substitution from which it holds, its text, and the next.
    readings: Vec<(usize, String, Option<History>)>,
    #[serde(skip)]
    known: Map<(usize, String), History>,
    #[serde(skip)]
    bytes: usize,
}

impl Readings {
    /// The history of `type_`, from when so many variables were `assigned`.
    pub fn history<'a>(&mut self, of: &Witness<'a>, type_: Type<'a>, assigned: usize) -> History {
        let (mut state, mut new) = (Some((assigned, type_)), vec![]);
        let mut rest = None;
        while let Some((assigned, before)) = state {
            let is_spent = self.bytes > MAX_BYTES && !new.is_empty();
            let (seen, text) = read(of, if is_spent { Type::named("…") } else { before }, assigned);
            let reading = (assigned, text);
            rest = self.known.get(&reading).copied();
            if rest.is_some() {
                break;
            }
            self.bytes += size_of_val(&reading) + reading.1.len();
            new.push(reading);
            let turn = |name| of.trace.subst.assignments().get_index_of(&name);
            state =
                free_variables(seen).into_iter().filter_map(turn).min().map(|it| (it + 1, seen));
        }
        for (assigned, text) in new.into_iter().rev() {
            self.known.insert((assigned, text.clone()), self.readings.len());
            self.readings.push((assigned, text, rest));
            rest = Some(self.readings.len() - 1);
        }
        rest.expect("a type has a first reading")
    }
}

/// As much of a type as is shown, when so many variables were assigned, and its text.
pub fn read<'a>(witness: &Witness<'a>, type_: Type<'a>, assigned: usize) -> (Type<'a>, String) {
    let (subst, printer) = (&witness.trace.subst, &witness.printer);
    let seen = glimpse(printer.arena, &subst.as_of(assigned), type_);
    // A data type that shares its name has a number, which the user did not write.
    let text = write(printer.notation, printer.respelt(seen));
    let mut parts = text.split('#');
    let first = parts.next().into_iter();
    (seen, first.chain(parts.map(|it| it.trim_start_matches(char::is_numeric))).collect())
}
