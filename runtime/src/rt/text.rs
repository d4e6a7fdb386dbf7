//! What the run time does for strings. None of it touches the heap, so none of it collects.

use core::ops::Range;

use super::list::List;
use super::output::Sink;
use super::region::Region;
use super::spelling;
use super::value::{CELL_TAG, RECORD_TAG, Value, header};

/// Characters that wait for compiled code to make a string of them.
pub struct Buffer {
    pub characters: List<char>,
    most: usize,
}

impl Buffer {
    /// It takes no more than a heap of this size could: half of that, at a cell for each.
    pub fn new(heap: usize) -> Self {
        Buffer { characters: List::new(), most: heap / 2 / size_of::<Object>() }
    }
}

impl Sink for Buffer {
    fn write(&mut self, bytes: &[u8]) {
        str::from_utf8(bytes).unwrap_or_default().chars().for_each(|it| self.write_char(it));
    }

    fn write_char(&mut self, character: char) {
        if self.characters.items().len() == self.most {
            super::stop(b"out of memory");
        }
        self.characters.push(character);
    }
}

/// A cell, or a record of one field.
type Object = [Value; 2];

/// The strings of literals. Each is built when it is first needed, outside the heap, and stays.
pub struct Literals {
    /// By the rank of the literal's symbol.
    built: List<Option<Value>>,
    /// The header of a string, once it has been looked up.
    header: Option<Value>,
    free: Range<usize>,
}

impl Literals {
    pub fn new() -> Self {
        Literals { built: List::new(), header: None, free: 0..0 }
    }

    #[inline(always)]
    pub fn string(&mut self, symbol: Value) -> Value {
        match self.built.items().get(symbol.rank()) {
            Some(&Some(string)) => string,
            _ => self.build(symbol.rank()),
        }
    }

    #[cold]
    fn build(&mut self, rank: usize) -> Value {
        let list = spelling::immediate(rank).iter().rfold(Value::EMPTY, |rest, &byte| {
            self.object(CELL_TAG, [Value::from_int(byte.into()), rest])
        });
        let header = *self.header.get_or_insert_with(|| header(spelling::string_rank(), 1));
        let string = self.object(RECORD_TAG, [header, list]);
        while self.built.items().len() <= rank {
            self.built.push(None);
        }
        self.built.items()[rank] = Some(string);
        string
    }

    fn object(&mut self, tag: usize, words: Object) -> Value {
        if self.free.is_empty() {
            let region = core::mem::ManuallyDrop::new(Region::new(1 << 18));
            self.free = region.start()..region.end();
        }
        self.free.end -= size_of::<Object>();
        // SAFETY: these words are in a region that is never unmapped, and are given out once.
        unsafe { (self.free.end as *mut Object).write(words) };
        Value(self.free.end + tag)
    }
}
