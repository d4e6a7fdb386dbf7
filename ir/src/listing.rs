//! The text form of a program, with the source that each part of it came from.

use std::{fmt, fmt::Write, ops::Range};

use crate::{Name, OrderedSet, Place, Set};

/// Deeper lines are indented no further, or a deep program would have a quadratic listing.
pub(crate) const DEEPEST_INDENT: usize = 40;

/// Text, and what the explorer needs to link it to the source. Ranges count bytes of `text`.
#[derive(Debug, Default)]
pub struct Listing {
    pub text: String,
    /// Where parts of the text came from. Ranges may nest.
    pub links: Vec<(Range<usize>, Place)>,
    /// Where each function is.
    pub functions: Vec<(Range<usize>, Name)>,
    depth: usize,
}

impl Listing {
    /// This, after a comment with those of the `names` that it mentions, and does not define.
    pub(crate) fn after_predefined(mut self, names: &[Name]) -> Self {
        let mut stems = OrderedSet::from_iter(names.iter().map(|name| name.stem().to_string()));
        if !stems.is_empty() {
            let words = Set::from_iter(self.text.split(|c: char| " \n,()[]#".contains(c)));
            stems.retain(|stem| stem != "_" && words.contains(stem.trim_matches(['(', ')'])));
        }
        let mut comment = String::new();
        for stem in &stems {
            comment += match comment.rsplit('\n').next().unwrap_or_default().len() {
                0 => "// From the library: ",
                width if width + stem.len() > 76 => ",\n//   ",
                _ => ", ",
            };
            comment += stem;
        }
        comment += if comment.is_empty() { "" } else { "\n" };
        let links = self.links.iter_mut().map(|(range, _)| range);
        for range in links.chain(self.functions.iter_mut().map(|(range, _)| range)) {
            *range = range.start + comment.len()..range.end + comment.len();
        }
        self.text.insert_str(0, &comment);
        self
    }

    /// Writes a line that comes from no place in particular.
    pub(crate) fn line(&mut self, line: impl fmt::Display) {
        let indent = 2 * self.depth.min(DEEPEST_INDENT);
        writeln!(self.text, "{:indent$}{line}", "").expect("a string takes any text");
    }

    /// Writes a line that comes from `place`.
    pub(crate) fn line_from(&mut self, place: Place, line: impl fmt::Display) {
        let start = self.text.len() + 2 * self.depth.min(DEEPEST_INDENT);
        self.line(line);
        self.links.push((start..self.text.len() - 1, place));
    }

    /// Indents the lines that `write` writes.
    pub(crate) fn indented(&mut self, write: impl FnOnce(&mut Self)) {
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }

    /// Records that the lines that `write` writes are the function `name`.
    pub(crate) fn function(&mut self, name: Name, write: impl FnOnce(&mut Self)) {
        let start = self.text.len();
        write(self);
        self.functions.push((start..self.text.len(), name));
    }
}

/// Shows the items with commas between them.
pub(crate) fn commas<T: fmt::Display>(items: &[T]) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        for (index, item) in items.iter().enumerate() {
            write!(f, "{}{item}", if index > 0 { ", " } else { "" })?;
        }
        Ok(())
    })
}
