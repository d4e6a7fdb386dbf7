//! Writes a value as its source language spells it. It keeps its own stack, since a value can be
//! nested as deep as the heap is large.

use core::slice;

use super::output::Output;
use super::region::Region;
use super::value::{Kind, Value};

/// A length, and then so many bytes.
#[repr(C, packed)]
pub struct Text {
    length: usize,
}

impl Text {
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: every text comes from the program's data, where its bytes follow it.
        unsafe { slice::from_raw_parts((&raw const *self).add(1).cast(), self.length) }
    }
}

#[repr(C)]
struct Spelling {
    prints_result: usize,
    function: &'static Text,
    open: &'static Text,
    separator: &'static Text,
    close: &'static Text,
    /// Empty, unless chains of pairs print as lists.
    dot: &'static Text,
    immediates: [&'static Text; 0],
}

unsafe extern "C" {
    #[link_name = "garter.spelling"]
    safe static SPELLING: Spelling;
}

pub fn prints_result() -> bool {
    SPELLING.prints_result != 0
}

/// What is left to write of a pair.
#[derive(Clone, Copy)]
enum Pending {
    Second(Value),
    Close,
}

pub fn value(out: &mut Output, value: Value) {
    let mut pending = PendingStack::get();
    open_all(out, value, &mut pending);
    let as_list = !SPELLING.dot.bytes().is_empty();
    while let Some(next) = pending.pop() {
        match next {
            Pending::Close => out.write(SPELLING.close.bytes()),
            Pending::Second(Value::EMPTY) if as_list => out.write(SPELLING.close.bytes()),
            Pending::Second(rest) => {
                let (between, item, after) = match rest.kind() {
                    Kind::Pair(head, tail) if as_list => {
                        (SPELLING.separator, head, Pending::Second(tail))
                    }
                    _ => (
                        if as_list { SPELLING.dot } else { SPELLING.separator },
                        rest,
                        Pending::Close,
                    ),
                };
                out.write(between.bytes());
                pending.push(after);
                open_all(out, item, &mut pending);
            }
        }
    }
}

/// Writes a value up to its first part that is no pair.
fn open_all(out: &mut Output, mut value: Value, pending: &mut PendingStack) {
    loop {
        match value.kind() {
            Kind::Int(int) => return out.write_int(int),
            Kind::Function => return out.write(SPELLING.function.bytes()),
            Kind::Immediate(index) => {
                let texts = (&raw const SPELLING.immediates).cast::<&Text>();
                // SAFETY: the table has a text for every immediate that the program can make.
                return out.write(unsafe { *texts.add(index) }.bytes());
            }
            Kind::Pair(first, second) => {
                out.write(SPELLING.open.bytes());
                pending.push(Pending::Second(second));
                value = first;
            }
        }
    }
}

/// A stack that doubles when it is full. Its memory is kept from one value to the next.
struct PendingStack {
    memory: &'static mut Region,
    length: usize,
}

impl PendingStack {
    fn get() -> Self {
        static mut MEMORY: Option<Region> = None;
        let memory = &raw mut MEMORY;
        // SAFETY: there is one thread, and one value is written at a time.
        let memory = unsafe { &mut *memory }.get_or_insert_with(|| Region::new(1));
        PendingStack { memory, length: 0 }
    }

    fn push(&mut self, item: Pending) {
        // SAFETY: the region is grown, by a copy into a fresh one, before it is overrun.
        unsafe {
            if (self.length + 1) * size_of::<Pending>() > self.memory.size() {
                let larger = Region::new(2 * self.memory.size());
                self.items().copy_to_nonoverlapping(larger.start() as *mut Pending, self.length);
                *self.memory = larger;
            }
            self.items().add(self.length).write(item);
        }
        self.length += 1;
    }

    fn pop(&mut self) -> Option<Pending> {
        self.length = self.length.checked_sub(1)?;
        // SAFETY: it was pushed.
        Some(unsafe { *self.items().add(self.length) })
    }

    fn items(&self) -> *mut Pending {
        self.memory.start() as *mut Pending
    }
}
