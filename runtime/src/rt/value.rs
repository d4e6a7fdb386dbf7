//! A Garter value in one word. `garter_ir::x86::layout` has the other half of this contract.

pub const WORD: usize = 8;
pub const TAG_MASK: usize = 0b111;
pub const PAIR_TAG: usize = 0b001;
pub const CLOSURE_TAG: usize = 0b011;
pub const RECORD_TAG: usize = 0b101;
pub const CELL_TAG: usize = 0b111;
/// Cells share their tag with the immediates, which are all below this. No mapping is.
const LOWEST_CELL: usize = 1 << 26;
/// A header's lowest bits are the record's number of fields, and the rest are its rank.
const SIZE_BITS: u32 = 21;
/// Before a function's code: the size of its closures, in bytes.
pub const SIZE_OFFSET: isize = -16;

#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Value(pub usize);

pub enum Kind {
    Int(i64),
    Pair(Value, Value),
    Function,
    /// The rank of its constructor, and its fields. A collection may move them.
    Record(usize, &'static [Value]),
    Cell(Value, Value),
    /// `false`, `true`, the empty list, unit and the symbols, numbered in that order.
    Immediate(usize),
}

impl Value {
    pub const EMPTY: Value = Value(0b10111);
    pub const UNIT: Value = Value(0b11111);

    pub fn from_int(int: i64) -> Self {
        Value((int << 1) as usize)
    }

    pub fn as_int(self) -> i64 {
        self.0 as i64 >> 1
    }

    /// The character whose number it is, or else U+FFFD.
    pub fn as_char(self) -> char {
        let number = u32::try_from(self.as_int()).ok().filter(|_| self.0 & 1 == 0);
        number.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// The place of an immediate among them all.
    pub fn rank(self) -> usize {
        self.0 >> 3
    }

    pub fn kind(self) -> Kind {
        let object = (self.0 & !TAG_MASK) as *const Value;
        // SAFETY: a word with the tag of an object points to one that is filled.
        unsafe {
            match self.0 & TAG_MASK {
                PAIR_TAG => Kind::Pair(*object, *object.add(1)),
                CLOSURE_TAG => Kind::Function,
                RECORD_TAG => {
                    let Value(header) = *object;
                    let fields = core::slice::from_raw_parts(object.add(1), fields_in(header));
                    Kind::Record(header >> SIZE_BITS >> 1, fields)
                }
                CELL_TAG if self.0 < LOWEST_CELL => Kind::Immediate(self.rank()),
                CELL_TAG => Kind::Cell(*object, *object.add(1)),
                _ => Kind::Int(self.as_int()),
            }
        }
    }
}

/// The first word of a record.
pub fn header(rank: usize, fields: usize) -> Value {
    Value((rank << SIZE_BITS | fields) << 1)
}

pub fn fields_in(header: usize) -> usize {
    (header & ((1 << SIZE_BITS) - 1)) >> 1
}
