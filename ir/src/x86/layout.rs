//! How values are laid out in machine words. `runtime/` holds the other half of this contract.
//!
//! | low bits | the word is |
//! |---|---|
//! | `..0` | an `Int`, shifted left by one, so the processor's overflow is Garter's |
//! | `001` | the address of a pair: its two values, with no header |
//! | `011` | the address of a closure: the address of its code, then the captured values |
//! | `101` | no value: the collector's mark on an object that has moved |
//! | `111` | `false`, `true`, the empty list, unit or a symbol |
//!
//! Code is aligned, so its address looks like an `Int`, and every word in the heap is a value.

/// Bytes in a word.
pub const WORD: u32 = 8;
/// The bits that hold the tag of anything but an `Int`.
pub const TAG_MASK: i64 = 0b111;
/// The bit that is clear in an `Int`.
pub const INT_MASK: i64 = 0b1;
pub const PAIR_TAG: i64 = 0b001;
pub const CLOSURE_TAG: i64 = 0b011;

pub const FALSE: i64 = 0b00111;
pub const TRUE: i64 = 0b01111;
/// The one bit in which the booleans differ.
pub const TRUTH_BIT: i64 = TRUE ^ FALSE;
pub const EMPTY: i64 = 0b10111;
pub const UNIT: i64 = 0b11111;

/// Where a function's arity is, as a tagged `Int`, from the address of its code.
pub const ARITY_OFFSET: i32 = -8;
/// Where the size of its closures is, in bytes.
pub const SIZE_OFFSET: i32 = -16;

/// The word for an `Int`.
pub const fn int(value: i64) -> i64 {
    value << 1
}

/// The word for the symbol at this index in the program's list.
pub const fn symbol(index: usize) -> i64 {
    UNIT + 8 * (index as i64 + 1)
}

/// The size in bytes of a closure with so many captured values.
pub const fn closure_size(captures: u32) -> u32 {
    WORD * (1 + captures)
}
