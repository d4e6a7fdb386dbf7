//! A Garter value in one word. `garter_ir::x86::layout` has the other half of this contract.

pub const WORD: usize = 8;
pub const TAG_MASK: usize = 0b111;
pub const PAIR_TAG: usize = 0b001;
pub const CLOSURE_TAG: usize = 0b011;
/// Tags the new address of an object, written over the first word of the old one.
pub const MOVED_TAG: usize = 0b101;
/// Before a function's code: the size of its closures, in bytes.
pub const SIZE_OFFSET: isize = -16;

#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Value(pub usize);

pub enum Kind {
    Int(i64),
    Pair(Value, Value),
    Function,
    /// `false`, `true`, the empty list, unit and the symbols, numbered in that order.
    Immediate(usize),
}

impl Value {
    pub const EMPTY: Value = Value(0b10111);

    pub fn from_int(int: i64) -> Self {
        Value((int << 1) as usize)
    }

    pub fn as_int(self) -> i64 {
        self.0 as i64 >> 1
    }

    pub fn kind(self) -> Kind {
        match self.0 & TAG_MASK {
            PAIR_TAG => {
                // SAFETY: a word with this tag points to a filled pair.
                let [first, second] = unsafe { *((self.0 - PAIR_TAG) as *const [Value; 2]) };
                Kind::Pair(first, second)
            }
            CLOSURE_TAG => Kind::Function,
            tag if tag & 1 == 0 => Kind::Int(self.as_int()),
            _ => Kind::Immediate(self.0 >> 3),
        }
    }
}
