//! The program's table of how its values are spelt.

/// The name of the constructor of strings.
pub const STRING: &[u8] = b"% String";

/// A length, and then so many bytes.
#[repr(C, packed)]
pub struct Text {
    length: usize,
}

impl Text {
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: every text comes from the program's data, where its bytes follow it.
        unsafe { core::slice::from_raw_parts((&raw const *self).add(1).cast(), self.length) }
    }
}

#[repr(C)]
pub struct Spelling {
    pub prints_result: usize,
    pub function: &'static Text,
    pub open: &'static Text,
    pub separator: &'static Text,
    pub close: &'static Text,
    /// Empty, unless chains of pairs print as lists.
    pub dot: &'static Text,
    immediates: [&'static Text; 0],
}

unsafe extern "C" {
    #[link_name = "garter.spelling"]
    pub safe static SPELLING: Spelling;
}

/// The whole text of the immediate of this rank.
pub fn immediate(rank: usize) -> &'static [u8] {
    let texts = (&raw const SPELLING.immediates).cast::<&Text>();
    // SAFETY: the table has a text for every immediate that the program can make.
    unsafe { *texts.add(rank) }.bytes()
}

/// An immediate as it is printed. Garter's symbols are constructors, whose numbers are left out.
pub fn name(rank: usize) -> &'static [u8] {
    let (text, is_garter) = (immediate(rank), SPELLING.dot.bytes().is_empty());
    text.split(|&byte| is_garter && byte == b'#').next().unwrap_or(text)
}

/// A program that makes a string has its constructor in the table.
pub fn string_rank() -> usize {
    (0..).take_while(|&rank| immediate(rank) != STRING).count()
}
