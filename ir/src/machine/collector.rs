//! A copying collector, by Cheney's algorithm.
//!
//! It copies what the roots point to into a new space. Then it *scans* the copies, and copies what
//! they point to. So the copies that are not scanned yet are the work list, and nothing recurses.
//! What was never copied is garbage, and goes with the old space, without ever being looked at.
//!
//! ```text
//! root -> (a, b)   a -> (1, 2)      root -> (a', b')   a' -> (1, 2)
//!         b = a    (3, 4)      =>           b' = a'
//! ```
//!
//! An object that has moved leaves its new address behind, so what was shared stays shared, and a
//! cycle is gone round once. Every word of an object is a value or looks like an `Int`, so the scan
//! does not care where one ends. [`crate::x86::layout`] has the tags.

use super::space::{Space, Statics, Trouble, WORD, Word};
use crate::x86::layout::{CLOSURE_TAG, INT_MASK, RECORD_TAG, SIZE_OFFSET, TAG_MASK, fields_in};

/// A collection in progress. It is asked to `forward` each root, and then to `finish`.
pub struct Collector<'a> {
    from: Space,
    to: Space,
    statics: Statics<'a>,
}

impl<'a> Collector<'a> {
    /// Starts to move what is alive in `from` to `to`, which is empty.
    pub fn new(from: Space, to: Space, statics: Statics<'a>) -> Self {
        Collector { from, to, statics }
    }

    /// Moves all that the roots reach, and gives the new space.
    pub fn finish(mut self) -> Result<Space, Trouble> {
        self.scan()?;
        Ok(self.to)
    }

    /// The value, with the object that it points to moved. Only what is in the old space moves.
    pub fn forward(&mut self, value: Word) -> Result<Word, Trouble> {
        // hole forward: if it points into `from`, copy the object, unless that has been done
        let (tag, address) = (value & TAG_MASK, value & !TAG_MASK);
        if value & INT_MASK == 0 || !self.from.has(address) {
            return Ok(value);
        }
        // No value is both odd and negative, so that can mark an object that has moved.
        let first = self.from.get(address)?;
        if first < 0 && first & INT_MASK != 0 {
            return Ok(-first);
        }
        let moved = self.copy(address, self.size(tag, first)?)? + tag;
        self.from.set(address, -moved)?;
        Ok(moved)
    }

    /// Forwards each word of the new space, which grows meanwhile.
    fn scan(&mut self) -> Result<(), Trouble> {
        // hole scan: go down from `to.top`, until you catch up with `to.bottom()`
        let mut scanned = self.to.top;
        while scanned > self.to.bottom() {
            scanned -= WORD;
            let moved = self.forward(self.to.get(scanned)?)?;
            self.to.set(scanned, moved)?;
        }
        Ok(())
    }

    /// Copies so many words from the old space to the new, and gives their address there.
    fn copy(&mut self, address: Word, size: Word) -> Result<Word, Trouble> {
        // hole copy: `allocate` in `to`, then `get` and `set` each word
        let copy = self.to.allocate(size)?;
        for index in 0..size {
            self.to.set(copy + WORD * index, self.from.get(address + WORD * index)?)?;
        }
        Ok(copy)
    }

    /// The number of words in an object, from its tag and its first word.
    fn size(&self, tag: Word, first: Word) -> Result<Word, Trouble> {
        // hole size: a closure's is near its code, a record's is in its header, and the rest have two
        Ok(match tag {
            CLOSURE_TAG => self.statics.get(first.wrapping_add(SIZE_OFFSET.into()))? / WORD,
            RECORD_TAG => 1 + fields_in(first) as Word,
            _ => 2,
        })
    }
}
