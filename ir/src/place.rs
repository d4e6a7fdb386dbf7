//! Places in the source.

use std::{cell::Cell, fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// A point in a source. Both count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// A stretch of one source, whose end is one past its last character.
///
/// It is written `3:5-12`, or `3:5-4:2` over several lines. In any source but the first, the
/// source's index follows: `3:5-12@1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// An index into the header's sources.
    pub source: u32,
    pub start: Position,
    pub end: Position,
}

impl Place {
    /// The empty place where the user's file starts.
    pub const START: Place = {
        let start = Position { line: 1, column: 1 };
        Place { source: 0, start, end: start }
    };

    /// Whether it covers no text, as for a binder that a reader adds and no user wrote.
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether `inner` lies within this place.
    pub fn holds(self, inner: Place) -> bool {
        self.source == inner.source && self.start <= inner.start && inner.end <= self.end
    }

    /// From the start of this place to the end of `last`.
    pub fn to(self, last: Place) -> Place {
        Place { end: last.end, ..self }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}-", self.start.line, self.start.column)?;
        if self.end.line != self.start.line {
            write!(f, "{}:", self.end.line)?;
        }
        write!(f, "{}", self.end.column)?;
        if self.source > 0 { write!(f, "@{}", self.source) } else { Ok(()) }
    }
}

impl FromStr for Place {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let position = |line: &str, column: &str| {
            let position = Position { line: line.parse().ok()?, column: column.parse().ok()? };
            let counts = 1..1 << 30;
            (counts.contains(&position.line) && counts.contains(&position.column))
                .then_some(position)
        };
        let read = || {
            let (range, source) = text.split_once('@').unwrap_or((text, "0"));
            let (start, end) = range.split_once('-')?;
            let (line, column) = start.split_once(':')?;
            let (end_line, end_column) = end.split_once(':').unwrap_or((line, end));
            let (start, end) = (position(line, column)?, position(end_line, end_column)?);
            (start <= end).then_some(Place { source: source.parse().ok()?, start, end })
        };
        read().ok_or_else(|| format!("{text:?} is not a place, such as \"3:5-12\" or \"3:5-4:2\""))
    }
}

/// What a hidden place is written as. It has no quotes, so no name of the user's can pass for it.
pub(crate) const HIDDEN: &str = "HiddenPlace";

thread_local! {
    static ARE_HIDDEN: Cell<bool> = const { Cell::new(false) };
}

/// Has `write` serialize each place as [`HIDDEN`].
pub(crate) fn hidden<T>(write: impl FnOnce() -> T) -> T {
    ARE_HIDDEN.set(true);
    let written = write();
    ARE_HIDDEN.set(false);
    written
}

impl Serialize for Place {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        match ARE_HIDDEN.get() {
            true => writer.serialize_unit_variant("Place", 0, HIDDEN),
            false => writer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Place {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        String::deserialize(reader)?.parse().map_err(Error::custom)
    }
}
