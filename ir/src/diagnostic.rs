//! What is wrong with a program, as data. The driver renders it.

use serde::{Deserialize, Serialize};

use crate::Place;

/// A fault in the user's program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Diagnostic {
    /// The place on the first line.
    pub place: Place,
    /// The rest of the first line.
    pub message: String,
    /// The places to underline, the likeliest to blame first. With none, `place` is underlined.
    #[serde(default)]
    pub marks: Vec<Mark>,
    /// Further facts, a line each.
    #[serde(default)]
    pub notes: Vec<String>,
    /// What would mend it.
    #[serde(default)]
    pub hint: Option<String>,
}

/// An underlined place, and the words beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mark {
    pub place: Place,
    pub label: String,
}

impl Diagnostic {
    /// A diagnostic that has only its first line.
    pub fn new(place: Place, message: impl Into<String>) -> Self {
        Diagnostic { place, message: message.into(), marks: vec![], notes: vec![], hint: None }
    }

    /// Underlines one more place.
    pub fn mark(mut self, place: Place, label: impl Into<String>) -> Self {
        self.marks.push(Mark { place, label: label.into() });
        self
    }

    /// Adds a fact.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Says what would mend it.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }
}

/// A checker's finding: the program breaks a rule of its language.
#[derive(Clone, Debug, PartialEq)]
pub struct Malformed {
    /// Names the function, the statement and the rule.
    pub message: String,
    /// The source that the statement came from.
    pub place: Option<Place>,
}
