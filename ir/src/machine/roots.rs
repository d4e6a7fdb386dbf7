//! How a machine shows the collector its roots, and is told of a root map that is wrong.

use super::collector::Collector;
use super::memory::{Memory, STATICS};
use super::space::{Space, Statics, Trouble, UNSET, Word};
use super::{Limit, Stop, stuck};
use crate::x86::layout::INT_MASK;

/// A collection that is waiting for its roots.
pub(super) struct Collection<'a> {
    /// All but the heap, which the collector has.
    pub memory: &'a Memory,
    collector: Collector<'a>,
    /// How many words of roots have been looked at.
    roots: usize,
}

impl<'a> Collection<'a> {
    /// The new space starts where the old one ends.
    pub fn new(memory: &'a Memory, from: Space) -> Self {
        let to = Space::new(from.bottom(), memory.most_words);
        let statics = Statics { bottom: STATICS, words: &memory.statics };
        Collection { memory, collector: Collector::new(from, to, statics), roots: 0 }
    }

    /// Updates places that may hold anything.
    pub fn guess(&mut self, places: &mut [Word]) -> Result<(), Stop> {
        self.roots += places.len();
        for place in places {
            *place = self.collector.forward(*place)?;
        }
        Ok(())
    }

    /// Updates a place that a root map says holds a value.
    pub fn root(&mut self, place: &mut Word) -> Result<(), Stop> {
        if *place == UNSET {
            stuck!("a root map lists a place that is not set");
        } else if *place & INT_MASK != 0 && self.memory.is_stale(*place) {
            stuck!("a root map lists a pointer that an earlier map left out");
        }
        self.guess(std::slice::from_mut(place))
    }

    /// Notes the work of walking over a frame.
    pub fn frame(&mut self, words: usize) {
        self.roots += words;
    }

    /// Gives the new space, and the number of words of roots.
    pub fn finish(self) -> Result<(Space, usize), Stop> {
        Ok((self.collector.finish()?, self.roots))
    }
}

impl From<Trouble> for Stop {
    fn from(trouble: Trouble) -> Stop {
        match trouble {
            Trouble::Full => Stop::Limit(Limit::Heap),
            _ => Stop::Stuck(trouble.to_string()),
        }
    }
}
