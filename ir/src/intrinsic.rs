//! The operations on constructed values, lists and strings.
//!
//! An *intrinsic* is called like a function, but its callee is a reserved symbol. Text forms show
//! the call as `%field(tree, 0)`. So it is no new node of any language, and goes through every pass
//! that knows calls. Only the trusted bodies that the front end writes call intrinsics, and such a
//! callee is never checked. "Constant" means that the operand is written there.

use serde::{Deserialize, Serialize};

use crate::{Datum, Name, Shape};

/// An operation that is built in, and reached by a call. A *record* is a constructor with its
/// fields, a *cell* is a list that is not empty, and a constructor with no fields is its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Intrinsic {
    /// `(symbols...)`, all constant. The program's first effect: it lists every constructor in
    /// declared order. Garter prints a symbol such as `None#2` as its stem. Yields unit.
    Constructors,
    /// `(constant symbol, fields...)`: a new record. It has at least one field.
    Record,
    /// `(record, index)`, unchecked.
    Field,
    /// `(record)`, unchecked: its number of fields.
    Size,
    /// `(record)`, unchecked: the rank of its constructor.
    Tag,
    /// `(immediate)`, unchecked: 0 for `false`, 1 for `true`, 2 for `[]`, 3 for unit, and from 4 on
    /// the listed symbols in their order.
    Rank,
    IsInt,
    /// Whether a value is a boolean, the empty list, unit or a symbol.
    IsImmediate,
    IsCell,
    IsRecord,
    /// `(head, tail)`: a new cell.
    Cons,
    /// `(cell)`, unchecked.
    Head,
    /// `(cell)`, unchecked.
    Tail,
    /// `(symbol)`, unchecked: the string of its whole text, which is ASCII. It is built only once.
    Text,
    /// `(value)`: fills the run time's buffer with what `print` would write, less the newline.
    /// Yields unit.
    Spell,
    /// `()`: fills the buffer with the rest of the input. Yields unit.
    ReadAll,
    /// `()`: takes the last character off the buffer, or yields -1 if it is empty.
    Pop,
    /// `(constant symbol, value)`: stops with `Error: `, and then both as `print` writes them.
    FailWith,
}
use Intrinsic::*;

/// What starts a reserved symbol. No reader makes a symbol with a space in it.
const RESERVED: &str = "% ";

impl Intrinsic {
    /// The text of [`Intrinsic::string`], by which the printers know a string.
    pub(crate) const STRING: &str = "% String";

    /// Every intrinsic.
    #[rustfmt::skip]
    pub const ALL: &[Intrinsic] = &[
        Constructors, Record, Field, Size, Tag, Rank, IsInt, IsImmediate, IsCell, IsRecord, Cons,
        Head, Tail, Text, Spell, ReadAll, Pop, FailWith,
    ];

    /// What follows the `%` in text forms.
    pub fn name(self) -> &'static str {
        match self {
            Constructors => "constructors",
            Record => "record",
            Field => "field",
            Size => "size",
            Tag => "tag",
            Rank => "rank",
            IsInt => "isInt",
            IsImmediate => "isImmediate",
            IsCell => "isCell",
            IsRecord => "isRecord",
            Cons => "cons",
            Head => "head",
            Tail => "tail",
            Text => "text",
            Spell => "spell",
            ReadAll => "readAll",
            Pop => "pop",
            FailWith => "failWith",
        }
    }

    /// The callee that stands for it.
    pub fn symbol(self) -> Datum {
        Datum::Symbol(self.callee())
    }

    /// The name of that symbol.
    pub fn callee(self) -> Name {
        Name::new(&format!("{RESERVED}{}", self.name()))
    }

    /// The intrinsic that a callee stands for, if any.
    pub fn of(callee: Datum) -> Option<Intrinsic> {
        let Datum::Symbol(symbol) = callee else { return None };
        let named = |text: &str| {
            let name = text.strip_prefix(RESERVED)?;
            Intrinsic::ALL.iter().copied().find(|intrinsic| intrinsic.name() == name)
        };
        symbol.read_stem(named).filter(|_| symbol == symbol.stem())
    }

    /// The constructor of strings, whose one field is a list of Unicode scalar values. A program
    /// that makes a string lists it.
    pub fn string() -> Name {
        Name::new(Intrinsic::STRING)
    }

    /// Its number of operands, unless that varies.
    pub(crate) fn arity(self) -> Option<usize> {
        match self {
            Constructors | Record => None,
            ReadAll | Pop => Some(0),
            Size | Tag | Rank | Head | Tail | Text | Spell => Some(1),
            IsInt | IsImmediate | IsCell | IsRecord => Some(1),
            Field | Cons | FailWith => Some(2),
        }
    }

    /// Whether a call may have so many operands.
    pub(crate) fn takes(self, operands: usize) -> bool {
        self.arity().map_or(self != Record || operands > 1, |arity| arity == operands)
    }

    /// Whether anything but its result shows that it ran.
    pub(crate) fn has_effect(self) -> bool {
        matches!(self, Constructors | Spell | ReadAll | Pop | FailWith)
    }

    /// Whether each call makes a new object.
    pub fn allocates(self) -> bool {
        matches!(self, Record | Cons)
    }

    /// The shape of the result, where it is always the same.
    pub fn result(self) -> Option<Shape> {
        match self {
            Size | Tag | Rank | Pop => Some(Shape::Int),
            IsInt | IsImmediate | IsCell | IsRecord => Some(Shape::Bool),
            Constructors | Record | Field | Cons | Head | Tail | Text => None,
            Spell | ReadAll | FailWith => None,
        }
    }
}
