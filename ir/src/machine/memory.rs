//! The machines' memory: a static area, and a heap with a copying collector (Cheney's algorithm).
//!
//! Values are words as in [`crate::x86::layout`]. Each collection moves the heap to addresses that
//! were never used before, so a pointer that it was not told of leads nowhere afterwards. The
//! first collections come after a few objects, so that a small program shows this too.

use super::{Limit, Stop, stuck};
use crate::x86::layout::{
    CLOSURE_TAG, INT_MASK, PAIR_TAG, SIZE_OFFSET, TAG_MASK, closure_size, int,
};

pub(super) type Word = i64;

/// Bytes in a word.
pub(super) const WORD: Word = size_of::<Word>() as Word;
/// What a place holds before it is set, and after it is spoiled. It is no value, and too large to
/// be an `Int` without its tag.
pub(super) const UNSET: Word = 0x5EAD_BEEF_DEAD_BEE5;
/// Where the static area starts.
pub(super) const STATICS: Word = 0x40_0000;
/// Where the heap starts. No `Int` is this large without its tag, so no raw word is mistaken for a
/// pointer, and a machine that has no root maps can offer the collector every word that it holds.
const FIRST_HEAP: Word = 0x7A3C_9E51_0000_0000;
/// The tag of the address that a moved object leaves behind.
const MOVED_TAG: Word = 0b101;
/// The least free space after a collection, in words, grows from nothing to this.
const ROOMIEST: usize = 1 << 15;
/// Each function has these static words: its closures' size, its arity, its code, its one closure.
const FUNCTION_BYTES: Word = 4 * WORD;

pub(super) struct Memory {
    pub statics: Vec<Word>,
    /// The lowest address in use in the heap.
    pub pointer: Word,
    pub collections: u64,
    heap: Downward,
    most_words: usize,
}

/// Words at addresses that go down from `top`, so that growing is pushing.
pub(super) struct Downward {
    pub top: Word,
    pub words: Vec<Word>,
}

impl Downward {
    /// Where the word at an address is, or would be.
    #[inline]
    pub fn index(&self, address: Word) -> usize {
        // Rotating makes the index of a misaligned address too large for any vector.
        ((self.top - WORD).wrapping_sub(address) as u64).rotate_right(3) as usize
    }

    /// The lowest address.
    #[inline]
    pub fn bottom(&self) -> Word {
        self.top - WORD * self.words.len() as Word
    }
}

impl Memory {
    pub fn new(most_bytes: usize) -> Self {
        Memory {
            statics: vec![],
            pointer: FIRST_HEAP,
            collections: 0,
            heap: Downward { top: FIRST_HEAP, words: vec![] },
            most_words: most_bytes / WORD as usize,
        }
    }

    /// Lays out the static words of the next function.
    pub fn add_function(&mut self, arity: u32, captures: u32) {
        let code = code_address(self.statics.len() / (FUNCTION_BYTES / WORD) as usize);
        self.statics.extend([closure_size(captures).into(), int(arity.into()), UNSET, code]);
    }

    /// The word at an address.
    #[inline]
    pub fn load(&self, address: Word) -> Result<Word, Stop> {
        let word = (self.heap.words.get(self.heap.index(address)))
            .or_else(|| self.statics.get(static_index(address)));
        match word {
            Some(&word) if word != UNSET => Ok(word),
            _ => Err(self.bad_address(address, word.is_some())),
        }
    }

    /// Writes a word of the heap.
    #[inline]
    pub fn store(&mut self, address: Word, value: Word) -> Result<(), Stop> {
        let index = self.heap.index(address);
        let Some(word) = self.heap.words.get_mut(index) else {
            stuck!("a write to {address:#x}, which is not in the heap")
        };
        *word = value;
        Ok(())
    }

    #[cold]
    fn bad_address(&self, address: Word, exists: bool) -> Stop {
        Stop::Stuck(if exists {
            "a read of a word of memory that was never set".into()
        } else if self.is_stale(address) {
            "a pointer is used after a collection that did not have it as a root".into()
        } else {
            format!("a read from {address:#x}, where there is no word")
        })
    }

    fn is_stale(&self, address: Word) -> bool {
        (self.heap.top..FIRST_HEAP).contains(&address)
    }

    /// How many words there are in all.
    pub fn words(&self) -> usize {
        self.statics.len() + self.heap.words.len()
    }

    /// The heap pointer may not go below this.
    #[inline]
    pub fn limit(&self) -> Word {
        self.heap.bottom()
    }

    /// Lowers the heap pointer. If there is no room it collects first, and then `roots` must show
    /// the collector every place outside the heap that holds a value.
    #[inline]
    pub fn reserve(
        &mut self,
        bytes: u32,
        roots: impl FnOnce(&mut Collector) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        if self.pointer - Word::from(bytes) < self.limit() {
            self.collect(bytes, roots)?;
        }
        self.pointer -= Word::from(bytes);
        Ok(())
    }

    /// Collects garbage, and leaves room for at least so many bytes.
    #[cold]
    pub fn collect(
        &mut self,
        bytes: u32,
        roots: impl FnOnce(&mut Collector) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let to = Downward { top: self.heap.bottom(), words: vec![] };
        let mut collector = Collector { from: self, to, roots: 0 };
        roots(&mut collector)?;
        let mut scanned = 0;
        while let Some(&word) = collector.to.words.get(scanned) {
            collector.to.words[scanned] = collector.forward(word)?;
            scanned += 1;
        }
        let Collector { to, roots, .. } = collector;
        self.pointer = to.bottom();
        self.heap = to;
        self.collections += 1;

        // Free space in proportion to the work just done keeps the total work linear.
        let needed = scanned + bytes.div_ceil(WORD as u32) as usize;
        let free = (scanned + roots / 2).max((2 * self.collections as usize).min(ROOMIEST));
        let size = (needed + free).min(self.most_words);
        if needed + needed / 8 > self.most_words
            || self.heap.words.try_reserve_exact(size - scanned).is_err()
        {
            return Err(Stop::Limit(Limit::Heap));
        }
        self.heap.words.resize(size, UNSET);
        Ok(())
    }
}

/// A collection in progress.
pub(super) struct Collector<'a> {
    pub from: &'a mut Memory,
    to: Downward,
    roots: usize,
}

impl Collector<'_> {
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

    /// The value, with the object that it points to moved.
    fn forward(&mut self, value: Word) -> Result<Word, Stop> {
        let tag = value & TAG_MASK;
        let index = self.from.heap.index(value - tag);
        if tag != PAIR_TAG && tag != CLOSURE_TAG || index >= self.from.heap.words.len() {
            return Ok(value);
        }
        let first = self.from.heap.words[index];
        if first != UNSET && first & TAG_MASK == MOVED_TAG {
            return Ok(first - MOVED_TAG + tag);
        }
        let bytes = match tag {
            PAIR_TAG => 2 * WORD,
            _ => self.from.load(first.wrapping_add(SIZE_OFFSET.into()))?,
        };
        let start = (index + 1).checked_sub((bytes / WORD) as usize).filter(|_| bytes >= WORD);
        let Some(object) = start.map(|start| &self.from.heap.words[start..=index]) else {
            stuck!("the collector meets a pointer to something that is no object")
        };
        if object.contains(&UNSET) {
            stuck!("the collector meets an object that has not been filled");
        }
        let words = &mut self.to.words;
        if words.len() > self.from.most_words || words.try_reserve(object.len()).is_err() {
            return Err(Stop::Limit(Limit::Heap));
        }
        words.extend_from_slice(object);
        self.from.heap.words[index] = self.to.bottom() + MOVED_TAG;
        Ok(self.to.bottom() + tag)
    }
}

/// Where in the static area the word at an address is, or would be.
#[inline]
pub(super) fn static_index(address: Word) -> usize {
    (address.wrapping_sub(STATICS) as u64).rotate_right(3) as usize
}

/// The address of the code of the function that was added at this position.
pub(super) fn code_address(function: usize) -> Word {
    STATICS + FUNCTION_BYTES * function as Word + 2 * WORD
}

/// The position of the function whose code is at this address. It is huge if there is none.
#[inline]
pub(super) fn function_at(code: Word) -> usize {
    (code.wrapping_sub(code_address(0)) as u64).rotate_right(FUNCTION_BYTES.ilog2()) as usize
}

/// The one closure of a function that captures nothing.
pub(super) fn static_closure(function: usize) -> Word {
    code_address(function) + WORD + CLOSURE_TAG
}
