//! Writes types, within limits. A type that shares its parts can be exponentially long on paper.

use std::cell::Cell;

use garter_infer::free_variables;
use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Name, Notation};
use serde::Serialize;

/// The most parts that one type may have, written out.
const MAX_TYPE_PARTS: usize = 10_000;
/// The most bytes that all the types and names of one explanation may take.
const MAX_WRITTEN: usize = 8 << 20;
/// So many variables have a Greek letter on the slides.
const GREEK_LETTERS: usize = 21;

/// One entry of a substitution.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Assignment {
    pub variable: String,
    #[serde(rename = "type")]
    pub type_: String,
}

/// Writes types in one notation. Once past a limit it writes nothing, and
/// [`within_limits`](Self::within_limits) says which.
pub struct Printer<'a> {
    pub arena: &'a Arenas<'a>,
    pub notation: Notation,
    written: Cell<usize>,
    met_a_large_type: Cell<bool>,
}

impl<'a> Printer<'a> {
    pub fn new(arena: &'a Arenas<'a>, notation: Notation) -> Self {
        Printer { arena, notation, written: Cell::new(0), met_a_large_type: Cell::new(false) }
    }

    /// Writes the type that `find` gives. Past a limit, not even that is called.
    pub fn found(&self, find: impl FnOnce() -> Type<'a>) -> String {
        if self.is_spent() {
            return String::new();
        }
        let type_ = find();
        if type_.written_size(MAX_TYPE_PARTS + 1) > MAX_TYPE_PARTS {
            self.met_a_large_type.set(true);
            return String::new();
        }
        self.charged(self.notation.show(&type_.told_apart(self.arena)).to_string())
    }

    pub fn show(&self, type_: Type<'a>) -> String {
        self.found(|| type_)
    }

    /// The type with all its variables but those `kept` named as `check` would name them.
    pub fn canonical(&self, type_: Type<'a>, kept: &[Name]) -> Type<'a> {
        let spelling =
            if self.notation == Notation::Slides { Notation::Scheme } else { self.notation };
        Namer::new(
            self.arena,
            spelling,
            &Vec::from_iter(kept.iter().flat_map(|&name| [name, quoted(name)])),
        )
        .rename(type_)
    }

    /// A scheme with its variables as the notation wants them. The slides tell a quantified one
    /// from an unknown by its Greek letter, and Nano's basis is written in nano-ML.
    pub fn respelt(&self, type_: Type<'a>) -> Type<'a> {
        match (self.notation, type_) {
            (Notation::Nano, Type::Forall([first, ..], _))
                if !first.to_string().starts_with('\'') =>
            {
                type_
            }
            (Notation::Nano | Notation::Slides, Type::Forall(..)) => {
                self.canonical(type_, &free_variables(type_))
            }
            _ => type_,
        }
    }

    /// Counts `text` against the limit.
    pub fn charged(&self, text: String) -> String {
        self.written.set(self.written.get() + text.len());
        if self.is_spent() { String::new() } else { text }
    }

    pub fn is_spent(&self) -> bool {
        self.met_a_large_type.get() || self.written.get() > MAX_WRITTEN
    }

    /// Says which limit has been passed, if any.
    pub fn within_limits(&self) -> Result<(), String> {
        if self.met_a_large_type.get() {
            Err(format!("a type is too large to write out: the limit is {MAX_TYPE_PARTS} parts"))
        } else if self.is_spent() {
            Err(format!(
                "the types are too long to write out: the limit is {} MB in all",
                MAX_WRITTEN >> 20
            ))
        } else {
            Ok(())
        }
    }
}

/// A substitution as the lectures for `notation` write it.
pub fn substitution(notation: Notation, assignments: &[Assignment]) -> String {
    let [open, sign, close] = signs(notation);
    let entries = assignments.iter().map(|each| format!("{} {sign} {}", each.variable, each.type_));
    format!("{open}{}{close}", Vec::from_iter(entries).join(", "))
}

/// What opens a substitution, what stands in each of its entries, and what closes it.
pub fn signs(notation: Notation) -> [&'static str; 3] {
    match notation {
        Notation::Nano => ["[", "/", "]"],
        Notation::Slides => ["{", "↦", "}"],
        _ => ["[", ":=", "]"],
    }
}

/// `'a` for `α`, and so on: nano-ML has two spellings for each of its first variables.
pub fn quoted(variable: Name) -> Name {
    let index = (0..GREEK_LETTERS).find(|&index| Notation::Slides.variable(index) == variable);
    index.map_or(variable, |index| Notation::Scheme.variable(index))
}
