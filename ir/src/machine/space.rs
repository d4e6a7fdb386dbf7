//! What the collector works on: spaces of words, which have addresses as a machine's do.
//!
//! ```text
//! top     ->
//!            |  2  |     the object that was allocated first
//!            |  4  |
//!            | ... |
//! bottom  -> |  6  |     the first word of the one that was allocated last
//! ```
//!
//! A space grows downward, as an executable's heap does, but an object's words go upward.

use std::fmt;

/// A machine word: a value, an address or a size.
pub type Word = i64;

/// Bytes in a word.
pub const WORD: Word = size_of::<Word>() as Word;
/// What a place holds before it is set, and after it is spoiled. It is no value, and too large to
/// be an `Int` without its tag.
pub const UNSET: Word = 0x5EAD_BEEF_DEAD_BEE5;

/// Some words that lie together.
pub struct Space {
    /// The address just above them.
    pub top: Word,
    /// From the top down, so that growing is pushing.
    pub(super) words: Vec<Word>,
    most_words: usize,
}

/// The words that the compiler wrote, such as the size of each function's closures.
pub struct Statics<'a> {
    /// The address of the first.
    pub bottom: Word,
    pub words: &'a [Word],
}

/// Why a collection cannot go on.
#[derive(Debug)]
pub enum Trouble {
    NoWord(Word),
    Unfilled(Word),
    NoSuchSize(Word),
    Full,
}

impl Space {
    /// An empty space.
    pub fn new(top: Word, most_words: usize) -> Self {
        Space { top, words: vec![], most_words }
    }

    /// The lowest address.
    #[inline]
    pub fn bottom(&self) -> Word {
        self.top - WORD * self.words.len() as Word
    }

    /// Whether one of its words is at this address.
    #[inline]
    pub fn has(&self, address: Word) -> bool {
        self.index(address) < self.words.len()
    }

    /// The word at an address.
    #[inline]
    pub fn get(&self, address: Word) -> Result<Word, Trouble> {
        match self.words.get(self.index(address)) {
            Some(&UNSET) => Err(Trouble::Unfilled(address)),
            Some(&word) => Ok(word),
            None => Err(Trouble::NoWord(address)),
        }
    }

    /// Writes the word at an address.
    #[inline]
    pub fn set(&mut self, address: Word, word: Word) -> Result<(), Trouble> {
        let index = self.index(address);
        let Some(place) = self.words.get_mut(index) else { return Err(Trouble::NoWord(address)) };
        *place = word;
        Ok(())
    }

    /// Grows by so many words, which are not yet set, and gives the address of the lowest.
    #[inline]
    pub fn allocate(&mut self, size: Word) -> Result<Word, Trouble> {
        let Ok(more @ 1..) = usize::try_from(size) else { return Err(Trouble::NoSuchSize(size)) };
        let wanted = self.words.len().saturating_add(more);
        if wanted > self.most_words || self.words.try_reserve(more).is_err() {
            return Err(Trouble::Full);
        }
        self.words.resize(wanted, UNSET);
        Ok(self.bottom())
    }

    /// Where the word at an address is, or would be.
    #[inline]
    pub(super) fn index(&self, address: Word) -> usize {
        exact_index((self.top - WORD).wrapping_sub(address), WORD)
    }
}

impl Statics<'_> {
    /// The word at an address.
    pub fn get(&self, address: Word) -> Result<Word, Trouble> {
        let word = self.words.get(exact_index(address.wrapping_sub(self.bottom), WORD));
        word.copied().filter(|&word| word != UNSET).ok_or(Trouble::NoWord(address))
    }
}

/// How many items of a size fit in a distance. It is too large for any vector if they do not fit
/// exactly, since the odd bytes are rotated to the top.
#[inline]
pub(super) fn exact_index(distance: Word, size: Word) -> usize {
    usize::try_from((distance as u64).rotate_right(size.ilog2())).unwrap_or(usize::MAX)
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the collector ")?;
        match self {
            Trouble::NoWord(at) => write!(f, "looks at {at:#x}, where that space has no word"),
            Trouble::Unfilled(at) => write!(f, "meets a word that has not been filled, at {at:#x}"),
            Trouble::NoSuchSize(size) => write!(f, "meets an object of {size} words"),
            Trouble::Full => write!(f, "fills the new space"),
        }
    }
}
