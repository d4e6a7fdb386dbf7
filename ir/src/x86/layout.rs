//! How values are laid out in machine words. `runtime/` holds the other half of this contract.
//!
//! | low bits | the word is |
//! |---|---|
//! | `..0` | an `Int`, shifted left by one, so the processor's overflow is Garter's |
//! | `001` | the address of a pair: its two values, with no header |
//! | `011` | the address of a closure: the address of its code, then the captured values |
//! | `101` | the address of a record: a header, then the fields |
//! | `111` | `false`, `true`, the empty list, unit or a symbol; or, from [`LOWEST_CELL`] up, the address of a cell: a head and a tail |
//!
//! Code is aligned and a header is even, so both look like an `Int`, and every word in the heap is
//! a value.

/// Bytes in a word.
pub const WORD: u32 = 8;
/// The bits that hold the tag of anything but an `Int`.
pub const TAG_MASK: i64 = 0b111;
/// The bit that is clear in an `Int`.
pub const INT_MASK: i64 = 0b1;
pub const PAIR_TAG: i64 = 0b001;
pub const CLOSURE_TAG: i64 = 0b011;
/// A constructor with fields, which follow a [`header`].
pub const RECORD_TAG: i64 = 0b101;
/// A list's head and tail.
pub const CELL_TAG: i64 = 0b111;
/// Cells share their tag with the immediates, which are all below this. No heap is.
pub const LOWEST_CELL: i64 = 1 << 26;

pub const FALSE: i64 = 0b00111;
pub const TRUE: i64 = 0b01111;
/// The one bit in which the booleans differ.
pub const TRUTH_BIT: i64 = TRUE ^ FALSE;
pub const EMPTY: i64 = 0b10111;
pub const UNIT: i64 = 0b11111;

/// The rank of the first symbol.
pub const FIRST_RANK: usize = 4;
/// A header's lowest bits are the record's number of fields, and the rest are the rank of its
/// constructor. Each is an `Int`, so one instruction gets it out.
pub const SIZE_BITS: u32 = 21;
/// The bits of a header that hold the number of fields.
pub const SIZE_MASK: i64 = (1 << SIZE_BITS) - 1;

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

/// The place of an immediate among them all: 0 for `false`.
pub const fn rank(immediate: i64) -> usize {
    (immediate >> 3) as usize
}

/// The first word of a record.
pub const fn header(rank: usize, fields: usize) -> i64 {
    int(rank as i64) << SIZE_BITS | int(fields as i64)
}

pub(crate) const fn rank_in(header: i64) -> usize {
    (header >> SIZE_BITS >> 1) as u32 as usize
}

/// The number of fields of the record that has this header.
pub const fn fields_in(header: i64) -> usize {
    (header & SIZE_MASK) as usize >> 1
}

/// Whether a value is `false`, `true`, the empty list, unit or a symbol.
pub const fn is_immediate(value: i64) -> bool {
    value & TAG_MASK == CELL_TAG && 0 < value && value < LOWEST_CELL
}

pub(crate) const fn is_cell(value: i64) -> bool {
    value & TAG_MASK == CELL_TAG && value >= LOWEST_CELL
}
