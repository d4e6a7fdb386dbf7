//! X86: three-address instructions on machine words, in blocks with parameters.
//!
//! `V` is what stands for a variable. After `select` it is a [`Name`], and the program is in SSA
//! form: in each function a variable is defined once, and its definition dominates its uses. After
//! `regalloc` it is a [`Placed`] name. A variable may then be in several locations at once, and is
//! taken from one to another by a `Copy` to itself or as an extra parameter of a block.
//!
//! Any operand may be any location or immediate: `emit` has two scratch registers for what x86
//! cannot encode. A call spoils every register, and nothing else spoils any.
//!
//! The blocks of a function obey these rules:
//! - A block's label is its position. The first is the entry: it has the function's parameters,
//!   and no jump goes to it.
//! - Every other block has a predecessor before it. A jump backward goes to a block that
//!   dominates it.
//! - The target of a branch comes after it, and has no parameter and no other predecessor.

pub(crate) mod check;
pub mod layout;
mod location;
mod text;
mod walk;

use serde::{Deserialize, Serialize};

use crate::{Fault, Name, Place};
pub use location::{Location, Placed, Register};
pub(crate) use text::{described, fail_if};

/// A whole program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "V: Deserialize<'de>"))]
pub struct Program<V> {
    /// The first is the main program, which has no parameter.
    pub functions: Vec<Function<V>>,
    /// The texts of the symbols, in the order of [`layout::symbol`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub symbols: Vec<Name>,
}

/// A function. If it captures anything, its closure is its last parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function<V> {
    pub name: Name,
    pub place: Place,
    /// Present if the function has closures.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub descriptor: Option<Descriptor>,
    pub blocks: Vec<Block<V>>,
}

/// What the words before a function's code say of its closures.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Descriptor {
    pub arity: u32,
    pub captures: u32,
}

/// The position of a block in its function.
pub type Label = usize;

/// Instructions that run in order, and one way out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "V: Deserialize<'de>"))]
pub struct Block<V> {
    pub label: Label,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<V>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub instructions: Vec<(Instruction<V>, Place)>,
    pub exit: (Exit<V>, Place),
}

/// A step. It reads all its operands before it writes, and fails at the place beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Instruction<V> {
    Let(V, Op<V>),
    /// Stops the program if the condition holds. The operand is the value that the fault shows.
    FailIf(Condition<V>, Fault, Option<Operand<V>>),
    /// Lowers the heap pointer by so many bytes, after collecting garbage if need be. They must be
    /// filled in this block, before its next `Reserve` or `Call`.
    Reserve(u32),
    /// Writes a word so many bytes above the heap pointer.
    Store(u32, Operand<V>),
    Call(V, Callee, Vec<Operand<V>>),
}

/// What a `Let` computes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Op<V> {
    Copy(Operand<V>),
    /// Arithmetic modulo 2⁶⁴.
    Wrapping(Arithmetic, Operand<V>, Operand<V>),
    /// `Add`, `Subtract` or `Multiply`, which stops the program if it overflows 64 bits.
    Trapping(Arithmetic, Operand<V>, Operand<V>),
    /// The second operand if the condition holds, else the third.
    Choose(Condition<V>, Operand<V>, Operand<V>),
    /// The word at an address plus an offset.
    Load(Operand<V>, i32),
    /// The heap pointer plus so many bytes: a reserved object's offset and its tag.
    Object(u32),
    /// Calls the run time, which spoils no register and does not collect. `Input` ignores the operand.
    Runtime(Routine, Operand<V>),
}

/// An operation on two signed words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// The upper half of the 128-bit product.
    MultiplyHigh,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    /// By an immediate below 64.
    ShiftLeft,
    /// By an immediate below 64, keeping the sign.
    ShiftRight,
}

/// A comparison of two signed words.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Condition<V>(pub Comparison, pub Operand<V>, pub Operand<V>);

/// What a [`Condition`] asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// The words have no set bit in common.
    Disjoint,
    /// They have one.
    Overlap,
}

/// A part of the run time that acts as the primitive of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Routine {
    Print,
    Input,
    Write,
    WriteChar,
    Fail,
}

/// A word that an instruction reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Operand<V> {
    Var(V),
    Word(i64),
    /// The address of a function that has a descriptor.
    Code(Name),
    /// The tagged closure of a function whose descriptor says that it captures nothing.
    Static(Name),
}

/// What a call calls.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Callee {
    /// A function, or one of [`crate::assembly::link::INTRINSICS`].
    Direct(Name),
    /// The code of the closure that is the last argument. A function that captures nothing
    /// ignores that argument. Until `expand`, it may be the symbol of a [`crate::Intrinsic`].
    Indirect,
}

/// How a block ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Exit<V> {
    Return(Operand<V>),
    TailCall(Callee, Vec<Operand<V>>),
    /// Gives all the arguments to the block's parameters at once.
    Jump(Label, Vec<Operand<V>>),
    /// To the first label if the condition holds, else to the second.
    Branch(Condition<V>, Label, Label),
}

impl<V> Op<V> {
    /// Whether the result is a raw word, which is never a pointer and is hidden from the collector.
    ///
    /// Every other variable holds a Garter value. So a raw word that is not also a tagged `Int` or
    /// boolean must not be copied to another variable, stored, passed or returned.
    pub fn is_raw(&self) -> bool {
        matches!(self, Op::Wrapping(..) | Op::Trapping(..) | Op::Runtime(Routine::Input, _))
    }
}
