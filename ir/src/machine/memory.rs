//! The machines' memory: a static area, the strings of literals, and a heap that is collected.
//!
//! Values are words as in [`crate::x86::layout`]. Each collection moves the heap to addresses that
//! were never used before, so a pointer that it was not told of leads nowhere afterwards. The
//! first collections come after a few objects, so that a small program shows this too.

use super::roots::Collection;
use super::space::{Space, exact_index};
pub(super) use super::space::{UNSET, WORD, Word};
use super::{Limit, Stop, stuck};
use crate::Map;
use crate::x86::layout::{CLOSURE_TAG, TAG_MASK, closure_size, int};

/// Where the static area starts.
pub(super) const STATICS: Word = 0x40_0000;
/// Where the heap starts. No `Int` is this large without its tag, so no raw word is mistaken for a
/// pointer, and a machine that has no root maps can offer the collector every word that it holds.
const FIRST_HEAP: Word = 0x7A3C_9E51_0000_0000;
/// Where the objects start that are never collected.
const CONSTANTS: Word = 0x1000_0000_0000;
/// The least free space after a collection, in words, grows from nothing to this.
const ROOMIEST: usize = 1 << 15;
/// Each function has these static words: its closures' size, its arity, its code, its one closure.
const FUNCTION_BYTES: Word = 4 * WORD;

pub(super) struct Memory {
    pub statics: Vec<Word>,
    /// The lowest address in use in the heap.
    pub pointer: Word,
    pub collections: u64,
    pub heap: Space,
    pub most_words: usize,
    /// The string of each symbol that has been asked for. It is among the constants.
    pub texts: Map<Word, Word>,
    constants: Space,
}

impl Memory {
    pub fn new(most_bytes: usize) -> Self {
        let most_words = most_bytes / WORD as usize;
        Memory {
            statics: vec![],
            pointer: FIRST_HEAP,
            collections: 0,
            heap: Space::new(FIRST_HEAP, most_words),
            most_words,
            texts: Map::default(),
            constants: Space::new(CONSTANTS, usize::MAX),
        }
    }

    /// Lays out the static words of the next function.
    pub fn add_function(&mut self, arity: u32, captures: u32) {
        let code = code_address(self.statics.len() / (FUNCTION_BYTES / WORD) as usize);
        self.statics.extend([closure_size(captures).into(), int(arity.into()), UNSET, code]);
    }

    /// The address of a new object that never moves, and so may point to none that does.
    pub fn constant(&mut self, [first, second]: [Word; 2]) -> Word {
        self.constants.words.extend([second, first]);
        self.constants.bottom()
    }

    /// The word at this index in the object that a value points to.
    #[inline]
    pub fn word(&self, value: Word, index: usize) -> Result<Word, Stop> {
        self.load((value & !TAG_MASK).wrapping_add(WORD * index as Word))
    }

    /// The word at an address.
    #[inline]
    pub fn load(&self, address: Word) -> Result<Word, Stop> {
        let word = (self.heap.words.get(self.heap.index(address)))
            .or_else(|| self.statics.get(static_index(address)))
            .or_else(|| self.constants.words.get(self.constants.index(address)));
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

    /// Whether an address was in the heap before some collection.
    pub fn is_stale(&self, address: Word) -> bool {
        (self.heap.top..FIRST_HEAP).contains(&address)
    }

    /// How many words there are in all.
    pub fn words(&self) -> usize {
        self.statics.len() + self.constants.words.len() + self.heap.words.len()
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
        roots: impl FnOnce(&mut Collection) -> Result<(), Stop>,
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
        roots: impl FnOnce(&mut Collection) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let empty = Space::new(self.heap.top, 0);
        let from = std::mem::replace(&mut self.heap, empty);
        let mut collection = Collection::new(self, from);
        roots(&mut collection)?;
        let (to, roots) = collection.finish()?;
        let scanned = to.words.len();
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

/// How many words fit exactly in a distance, or else a huge number.
#[inline]
pub(super) fn word_index(distance: Word) -> usize {
    exact_index(distance, WORD)
}

/// Where in the static area the word at an address is, or would be.
#[inline]
pub(super) fn static_index(address: Word) -> usize {
    word_index(address.wrapping_sub(STATICS))
}

/// The address of the code of the function that was added at this position.
pub(super) fn code_address(function: usize) -> Word {
    STATICS + FUNCTION_BYTES * function as Word + 2 * WORD
}

/// The position of the function whose code is at this address. It is huge if there is none.
#[inline]
pub(super) fn function_at(code: Word) -> usize {
    exact_index(code.wrapping_sub(code_address(0)), FUNCTION_BYTES)
}

/// The one closure of a function that captures nothing.
pub(super) fn static_closure(function: usize) -> Word {
    code_address(function) + WORD + CLOSURE_TAG
}
