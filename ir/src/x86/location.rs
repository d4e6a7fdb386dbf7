//! Where a word can be kept, and the calling convention.

use std::{fmt, str::FromStr};

use crate::{Name, arena::dump_as_string};

/// A 64-bit register, in the order of the instruction encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Register {
    Rax,
    Rcx,
    Rdx,
    Rbx,
    Rsp,
    Rbp,
    Rsi,
    Rdi,
    R8,
    R9,
    R10,
    R11,
    R12,
    R13,
    R14,
    R15,
}
use Register::*;

impl Register {
    /// Every register, in order.
    pub const ALL: [Register; 16] =
        [Rax, Rcx, Rdx, Rbx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11, R12, R13, R14, R15];
    /// The registers that may hold variables. They also carry a call's arguments, in this order.
    /// `rax` and `rdx` are left as scratch, since division needs just those.
    pub const ALLOCATABLE: [Register; 12] =
        [Rdi, Rsi, Rcx, Rbx, Rbp, R8, R9, R10, R11, R12, R13, R14];
    /// Carries a function's result.
    pub const RESULT: Register = Rdi;
    /// The lowest byte in use in the nursery, which fills downward.
    pub const HEAP: Register = R15;
}

/// A home for one word, written `rbx`, `slot3` or `extra0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Location {
    Register(Register),
    /// A word of the function's frame.
    Slot(u32),
    /// A word of one static area, for the arguments that the registers have no room for. Nothing
    /// is passed on the stack, so a tail call may have any width. Only `frame` uses these.
    Extra(u32),
}

impl Location {
    /// Where a call passes the argument at `index`.
    pub fn argument(index: usize) -> Location {
        match Register::ALLOCATABLE.get(index) {
            Some(&register) => Location::Register(register),
            None => Location::Extra((index - Register::ALLOCATABLE.len()) as u32),
        }
    }
}

/// A variable in a location, written `x@rbx`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placed {
    pub name: Name,
    pub location: Location,
}

const REGISTER_NAMES: [&str; 16] = [
    "rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi", "r8", "r9", "r10", "r11", "r12", "r13",
    "r14", "r15",
];

/// Slots and extras are numbered below this, so that their offsets fit an instruction.
const MOST_WORDS: u32 = 1 << 20;

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(REGISTER_NAMES[*self as usize])
    }
}

impl FromStr for Register {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let index = REGISTER_NAMES.iter().position(|&name| name == text);
        index.map(|index| Register::ALL[index]).ok_or_else(|| format!("{text:?} is not a register"))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Location::Register(register) => write!(f, "{register}"),
            Location::Slot(index) => write!(f, "slot{index}"),
            Location::Extra(index) => write!(f, "extra{index}"),
        }
    }
}

impl FromStr for Location {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let index = |prefix| text.strip_prefix(prefix)?.parse().ok().filter(|&n| n < MOST_WORDS);
        (text.parse().ok().map(Location::Register))
            .or_else(|| index("slot").map(Location::Slot))
            .or_else(|| index("extra").map(Location::Extra))
            .ok_or_else(|| format!("{text:?} is not a location, such as \"rbx\" or \"slot3\""))
    }
}

impl fmt::Display for Placed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{}", self.name, self.location)
    }
}

impl FromStr for Placed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, location) = (text.rsplit_once('@'))
            .ok_or_else(|| format!("{text:?} lacks its location, as in \"x@rbx\""))?;
        Ok(Placed { name: Name::new(name), location: location.parse()? })
    }
}

dump_as_string!(Register);
dump_as_string!(Location);
dump_as_string!(Placed);
