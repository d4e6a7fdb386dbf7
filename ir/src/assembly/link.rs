//! The symbols that a program and the run time share.
//!
//! A routine of the run time is entered by `call`, with any alignment of the stack. It may change
//! `rax`, `rdx` and the flags, and keeps every other register. A *text* is the address of a
//! [`super::Line::Text`].

use crate::Intrinsic;

// The run time defines these.

/// Writes the value in `rax` and a newline, and leaves the value in `rax`.
pub const PRINT: &str = "garter.print";
/// The same without the newline.
pub const WRITE: &str = "garter.write";
/// Writes the code point that is the `Int` in `rax`, and leaves it there.
pub const WRITE_CHAR: &str = "garter.write_char";
/// Reads an `Int` into `rax`. If it cannot, its error starts with the text in `rax`, which is
/// `file:place: Error: `.
pub const INPUT: &str = "garter.input";
/// Stops with the text in `rax` as the error.
pub const FAIL: &str = "garter.fail";
/// Stops with the text in `rax`, whatever is in the buffer, and the value in `rdx`.
pub const FAIL_WITH: &str = "garter.fail_with";
/// Collects garbage and updates the roots, then reserves as many bytes as `rax` says: `r15` comes
/// back pointing at them. Its return address needs a root map.
pub const COLLECT: &str = "garter.collect";
/// The intrinsics that the run time does. Unlike its other routines these are called as functions
/// are, and spoil every register. They never collect. In X86 and Framed, a direct callee with the
/// name of such an intrinsic's symbol stands for its routine.
pub const INTRINSICS: &[(Intrinsic, &str)] = &[
    (Intrinsic::Text, "garter.text"),
    (Intrinsic::Spell, "garter.spell"),
    (Intrinsic::ReadAll, "garter.read_all"),
    (Intrinsic::Pop, "garter.pop"),
];
/// A word: `r15` may not go below it.
pub const HEAP_LIMIT: &str = "garter.heap_limit";

// The program defines these.

/// The main program: a function of no parameters.
pub const MAIN: &str = "garter.main";
/// A count, and then for each call that may collect two words: its return address, and the address
/// of its root map. They are sorted by return address.
///
/// A root map is words too: the frame's size in bytes; a mask of the registers that are roots, by
/// their encoding; and a mask of the slots that are roots, in as many words as the frame needs at
/// 64 slots a word. Slot `n` is at `[rsp + 8n]`, and the caller's return address follows the last.
pub const ROOT_MAPS: &str = "garter.root_maps";
/// Words that follow [`crate::Spelling`]: 1 if the result is printed, else 0; the texts `function`,
/// `open`, `separator`, `close` and `dot`; then a text for each immediate value in order: `false`,
/// `true`, the empty list, unit, and the symbols.
pub const SPELLING: &str = "garter.spelling";
