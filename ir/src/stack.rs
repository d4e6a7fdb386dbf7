//! A gauge of this thread's stack, so that a reader can refuse a deep input and not crash on it.
//!
//! The limits on nesting suit the stack that `garterc` asks for. Under a cap on memory it gets less.

use std::cell::Cell;

thread_local! {
    /// Readers stop below this address. The stack grows down.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
}

/// Says that this thread has about so many bytes of stack left.
pub fn declare(bytes: usize) {
    // The rest is a margin for the passes, whose frames may be larger than the reader's.
    FLOOR.set(here().saturating_sub(bytes / 3 * 2));
}

/// Whether a reader should go no deeper. It never should if no size has been declared.
pub fn is_short() -> bool {
    here() < FLOOR.get()
}

fn here() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}
