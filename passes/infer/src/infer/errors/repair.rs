//! A change to the source that mends a type error.

use garter_ir::Place;

/// A change that was tried, and after which the error is gone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Repair {
    /// The index of its error among the diagnostics.
    pub diagnostic: usize,
    /// What it does, in a few words, such as "Swap the arguments".
    pub title: String,
    /// Each place, and the text that goes there. An empty place is an insertion. None overlap.
    pub edits: Vec<(Place, String)>,
}

impl Repair {
    /// The repair of the diagnostic at this index.
    pub fn new(diagnostic: usize, title: impl Into<String>, edits: Vec<(Place, String)>) -> Self {
        Repair { diagnostic, title: title.into(), edits }
    }
}
