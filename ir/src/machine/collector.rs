//! A copying collector, by Cheney's algorithm.
//!
//! It copies what the roots point to into a new space. Then it *scans* the copies, and copies what
//! they point to. So the copies that are not scanned yet are the work list, and nothing recurses.
//!
//! ```text
//! root -> (a, b)   a -> (1, 2)      root -> (a', b')   a' -> (1, 2)
//!         b = a    (3, 4)      =>           b' = a'
//! ```
//!
//! An object that has moved leaves its new address behind, so what was shared stays shared. Every
//! word of an object is a value or looks like an `Int`, so the scan does not care where one ends.

use super::memory::{Downward, Memory, UNSET, WORD, Word};
use super::{Limit, Stop, stuck};
use crate::x86::layout::{CLOSURE_TAG, INT_MASK, RECORD_TAG, SIZE_OFFSET, TAG_MASK, fields_in};

/// A collection in progress.
pub(super) struct Collector<'a> {
    pub from: &'a mut Memory,
    to: Downward,
    /// How many words of roots have been looked at.
    roots: usize,
}

impl<'a> Collector<'a> {
    /// The new space starts where the old one ends.
    pub fn new(from: &'a mut Memory) -> Self {
        Collector { to: Downward { top: from.heap.bottom(), words: vec![] }, from, roots: 0 }
    }

    /// Updates places that may hold anything.
    pub fn guess(&mut self, places: &mut [Word]) -> Result<(), Stop> {
        self.roots += places.len();
        for place in places {
            *place = self.forward(*place)?;
        }
        Ok(())
    }

    /// Updates a place that a root map says holds a value.
    pub fn root(&mut self, place: &mut Word) -> Result<(), Stop> {
        if *place == UNSET {
            stuck!("a root map lists a place that is not set");
        } else if *place & INT_MASK != 0 && self.from.is_stale(*place) {
            stuck!("a root map lists a pointer that an earlier map left out");
        }
        self.guess(std::slice::from_mut(place))
    }

    /// Notes the work of walking over a frame.
    pub fn frame(&mut self, words: usize) {
        self.roots += words;
    }

    /// Copies all that the roots reach. Gives the new space, and the number of words of roots.
    pub fn finish(mut self) -> Result<(Downward, usize), Stop> {
        let mut scanned = 0;
        while let Some(&word) = self.to.words.get(scanned) {
            self.to.words[scanned] = self.forward(word)?;
            scanned += 1;
        }
        Ok((self.to, self.roots))
    }

    /// The value, with the object that it points to moved.
    fn forward(&mut self, value: Word) -> Result<Word, Stop> {
        let tag = value & TAG_MASK;
        let index = self.from.heap.index(value - tag);
        if value & INT_MASK == 0 || index >= self.from.heap.words.len() {
            return Ok(value);
        }
        // No value is both odd and negative, so that can mark an object that has moved.
        let first = self.from.heap.words[index];
        if first < 0 && first & INT_MASK != 0 {
            return Ok(-first);
        }
        let moved = self.copy(index, self.size(tag, first)?)? + tag;
        self.from.heap.words[index] = -moved;
        Ok(moved)
    }

    /// The number of words in an object, from its tag and its first word.
    fn size(&self, tag: Word, first: Word) -> Result<usize, Stop> {
        Ok(match tag {
            CLOSURE_TAG => {
                (self.from.load(first.wrapping_add(SIZE_OFFSET.into()))? / WORD) as usize
            }
            RECORD_TAG => 1 + fields_in(first),
            _ => 2,
        })
    }

    /// Copies the object whose first word is at this index, and gives its new address.
    fn copy(&mut self, index: usize, size: usize) -> Result<Word, Stop> {
        // Addresses go down as indices go up.
        let start = (index + 1).checked_sub(size).filter(|_| size > 0);
        let Some(object) = start.map(|start| &self.from.heap.words[start..=index]) else {
            stuck!("the collector meets a pointer to something that is no object")
        };
        if object.contains(&UNSET) {
            stuck!("the collector meets an object that has not been filled");
        }
        let words = &mut self.to.words;
        if words.len() > self.from.most_words || words.try_reserve(size).is_err() {
            return Err(Stop::Limit(Limit::Heap));
        }
        words.extend_from_slice(object);
        Ok(self.to.bottom())
    }
}
