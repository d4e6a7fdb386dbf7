//! The primitive operations, what each needs of its operands, and the ways in which they fail.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Intrinsic, Name};

/// The largest `Int`.
pub const MAX_INT: i64 = (1 << 62) - 1;
/// The smallest `Int`.
pub const MIN_INT: i64 = -(1 << 62);

/// An operation that is built in. All its operands are evaluated first, from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Prim {
    Add1,
    Sub1,
    Negate,
    Add,
    Subtract,
    Multiply,
    /// Rounds toward zero.
    Divide,
    /// Takes the sign of the dividend.
    Remainder,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// Pairs and functions compare by identity.
    Equal,
    NotEqual,
    Not,
    Pair,
    First,
    Second,
    /// Writes a value and a newline, and yields the value.
    Print,
    Input,

    // The lectures' other languages need these.
    /// Writes a value with no newline, and yields it. A symbol is written as its text.
    Write,
    /// Writes a code point in UTF-8 (U+FFFD if it is none), and yields it.
    WriteChar,
    /// Stops with `Error: ` and the operand.
    Fail,
    IsPair,
    IsFunction,

    // Only optimizations make these.
    /// Divides by two to this power, rounding down. Any power above 62 acts as 62.
    ShiftRight(u8),
    BitAnd,
    /// The second operand if the first is true, else the third.
    Choose,
}

/// What a dynamic check asks of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Shape {
    Int,
    Bool,
    Pair,
    /// A function of so many parameters.
    Function(u32),
}

/// A constant of the lectures' other languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Datum {
    /// The empty list.
    Empty,
    Unit,
    Symbol(Name),
}

/// A run-time error of an operation or a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fault {
    Overflow,
    DivisionByZero,
    NotInt,
    NotBool,
    NotPair,
    NotFunction,
    Arity,
}

impl Prim {
    /// One entry an operand: the shape that it must have, if any.
    pub fn operands(self) -> &'static [Option<Shape>] {
        use Prim::*;
        const INT: Option<Shape> = Some(Shape::Int);
        match self {
            Input => &[],
            Add1 | Sub1 | Negate | WriteChar | ShiftRight(_) => &[INT],
            Add | Subtract | Multiply | Divide | Remainder | BitAnd => &[INT, INT],
            Less | LessEqual | Greater | GreaterEqual => &[INT, INT],
            Equal | NotEqual | Pair => &[None, None],
            Not => &[Some(Shape::Bool)],
            First | Second => &[Some(Shape::Pair)],
            Print | Write | Fail | IsPair | IsFunction => &[None],
            Choose => &[Some(Shape::Bool), None, None],
        }
    }

    /// The shape of the result, where it is always the same.
    pub fn result(self) -> Option<Shape> {
        use Prim::*;
        match self {
            Add1 | Sub1 | Negate | Add | Subtract | Multiply | Divide | Remainder => {
                Some(Shape::Int)
            }
            Input | WriteChar | ShiftRight(_) | BitAnd => Some(Shape::Int),
            Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual => Some(Shape::Bool),
            Not | IsPair | IsFunction => Some(Shape::Bool),
            Pair => Some(Shape::Pair),
            First | Second | Print | Write | Fail | Choose => None,
        }
    }

    /// Whether it is arithmetic that can overflow or divide by zero.
    pub fn can_fail(self) -> bool {
        use Prim::*;
        match self {
            Add1 | Sub1 | Negate | Add | Subtract | Multiply | Divide | Remainder => true,
            Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual | Not => false,
            Pair | First | Second | IsPair | IsFunction | ShiftRight(_) | BitAnd | Choose => false,
            Print | Input | Write | WriteChar | Fail => false,
        }
    }

    /// Whether it reads, writes or ends the program.
    pub fn has_effect(self) -> bool {
        use Prim::*;
        match self {
            Print | Input | Write | WriteChar | Fail => true,
            Add1 | Sub1 | Negate | Add | Subtract | Multiply | Divide | Remainder => false,
            Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual | Not => false,
            Pair | First | Second | IsPair | IsFunction | ShiftRight(_) | BitAnd | Choose => false,
        }
    }

    /// The operator, or the name that it is called by in text forms.
    pub fn symbol(self) -> &'static str {
        use Prim::*;
        match self {
            Add1 => "add1",
            Sub1 => "sub1",
            Negate | Subtract => "-",
            Add => "+",
            Multiply => "*",
            Divide => "/",
            Remainder => "%",
            Less => "<",
            LessEqual => "<=",
            Greater => ">",
            GreaterEqual => ">=",
            Equal => "==",
            NotEqual => "!=",
            Not => "!",
            Pair => ",",
            First => "[0]",
            Second => "[1]",
            Print => "print",
            Input => "input",
            Write => "write",
            WriteChar => "writeChar",
            Fail => "fail",
            IsPair => "isPair",
            IsFunction => "isFunction",
            ShiftRight(_) => ">>",
            BitAnd => "&",
            Choose => "choose",
        }
    }
}

impl Fault {
    /// What follows `Error: `.
    pub fn message(self) -> &'static str {
        match self {
            Fault::Overflow => "arithmetic overflow",
            Fault::DivisionByZero => "division by zero",
            Fault::NotInt => "expected a number but got ",
            Fault::NotBool => "expected a boolean but got ",
            Fault::NotPair => "expected a tuple but got ",
            Fault::NotFunction => "expected a closure but got ",
            Fault::Arity => "function call arity mismatch",
        }
    }

    /// Whether the offending value follows the message.
    pub fn shows_value(self) -> bool {
        matches!(self, Fault::NotInt | Fault::NotBool | Fault::NotPair | Fault::NotFunction)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Int => write!(f, "Int"),
            Shape::Bool => write!(f, "Bool"),
            Shape::Pair => write!(f, "Pair"),
            Shape::Function(arity) => write!(f, "Function/{arity}"),
        }
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Datum::Empty => write!(f, "[]"),
            Datum::Unit => write!(f, "()"),
            Datum::Symbol(text) => match Intrinsic::of(*self) {
                Some(intrinsic) => write!(f, "%{}", intrinsic.name()),
                None => write!(f, "{:?}", text.to_string()),
            },
        }
    }
}
