//! Cheney's algorithm: copies everything that the roots reach out of one space into another.
//!
//! The copies that have not been scanned yet are the work list, so nothing recurses. Every word of
//! an object is a value, or a header or an address of code that looks like an `Int`, so the scan
//! does not care where one object ends.

use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
use core::ops::Range;

use super::value::{CLOSURE_TAG, RECORD_TAG, SIZE_OFFSET, TAG_MASK, WORD, fields_in};

/// No value is both odd and negative. So an object that has moved can start with its new address,
/// negated.
const MOVED: usize = 1 << 63 | 1;

/// The scan asks the cache for the object that it will meet so many words later.
const AHEAD: usize = 24;

pub struct Copier {
    from_start: usize,
    from_size: usize,
    scanned: *mut usize,
    free: *mut usize,
}

impl Copier {
    /// # Safety
    /// There must be room at `to` for all of `from`, and every word of its objects must be a value.
    pub unsafe fn new(from: Range<usize>, to: usize) -> Self {
        let to = to as *mut usize;
        Copier { from_start: from.start, from_size: from.len(), scanned: to, free: to }
    }

    /// Copies the object that `root` points to, if it is in the old place, and updates `root`.
    ///
    /// The second field of a pair or a cell is followed at once. So a list ends up in one piece,
    /// and takes fewer cache lines to read.
    #[inline(always)]
    pub fn forward(&mut self, mut root: &mut usize) {
        while *root & 1 == 1 && root.wrapping_sub(self.from_start) < self.from_size {
            let (tag, object) = (*root & TAG_MASK, (*root & !TAG_MASK) as *mut usize);
            // SAFETY: the word points to an object in the space being emptied, and `new` was
            // promised room for each object once.
            unsafe {
                let (first, copy) = (*object, self.free);
                if first & MOVED == MOVED {
                    *root = first.wrapping_neg();
                    return;
                }
                // Every object has two words: a closure that captures nothing is never allocated.
                (*copy, *copy.add(1)) = (first, *object.add(1));
                *root = copy as usize + tag;
                *object = root.wrapping_neg();
                if tag == RECORD_TAG || tag == CLOSURE_TAG {
                    let words = match tag {
                        RECORD_TAG => 1 + fields_in(first),
                        _ => *(first as *const usize).byte_offset(SIZE_OFFSET) / WORD,
                    };
                    // Volatile, or this short loop becomes a slow call to `memcpy`.
                    (2..words).for_each(|index| copy.add(index).write_volatile(*object.add(index)));
                    self.free = copy.add(words);
                    return;
                }
                self.free = copy.add(2);
                root = &mut *copy.add(1);
            }
        }
    }

    /// Copies all that the copies so far reach, and gives the end of the last.
    pub fn finish(mut self) -> usize {
        while self.scanned < self.free {
            // SAFETY: every word below `free` has been written, and any address may be prefetched.
            unsafe {
                let word = self.scanned;
                _mm_prefetch::<_MM_HINT_T0>(
                    *word.wrapping_add(AHEAD).min(self.free.sub(1)) as *const i8
                );
                self.scanned = word.add(1);
                self.forward(&mut *word);
            }
        }
        self.free as usize
    }
}
