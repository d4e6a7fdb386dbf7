//! The names that the library gives a program.

use crate::Name;

/// The functions that a program may name without defining them, besides `input`.
#[rustfmt::skip]
pub const PREDEFINED: &[&str] = &[
    "error", "show", "compare", "chars", "fromChars", "inputText", "join", "abs", "min", "max",
    "length", "sum", "reverse", "sort", "sortBy", "append", "concat", "range", "take", "drop", "zip",
    "map", "filter", "foldl", "foldr", "all", "any", "find", "contains", "lookup",
];

/// The function that `a ++ b` calls. No source can spell its name.
pub const CONCATENATE: &str = "(++)";
/// The function that `a == b` calls once the library is in. `Prim::Equal` is then identity.
pub const EQUAL: &str = "(==)";
/// The same for `a != b`.
pub const UNEQUAL: &str = "(!=)";

/// The constructor of the empty list. It is in lower case, so it is none of the user's.
pub fn nil() -> Name {
    Name::new("nil")
}

/// The constructor of a list's head and tail.
pub fn cons() -> Name {
    Name::new("cons")
}
