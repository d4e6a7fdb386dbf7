//! The little that RON and JSON have in common: brackets, separators, and words between them.

use std::{iter, ops::Range};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Comma,
    Colon,
    /// A string, a comment, or any other run of text.
    Word,
}

impl Token {
    /// How it changes the number of open brackets.
    pub(super) fn nesting(self) -> isize {
        isize::from(self == Token::Open) - isize::from(self == Token::Close)
    }
}

/// Cuts any text into tokens, each with its range of bytes.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Range<usize>, Token)> {
    let mut start = 0;
    iter::from_fn(move || {
        let rest = &text[start..];
        let through = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let (length, token) = match rest.as_bytes() {
            [] => return None,
            [b'(' | b'[' | b'{', ..] => (1, Token::Open),
            [b')' | b']' | b'}', ..] => (1, Token::Close),
            [b',', ..] => (1, Token::Comma),
            [b':', ..] => (1, Token::Colon),
            [b'"', ..] => (string_length(rest), Token::Word),
            [b'/', b'/', ..] => (through("\n"), Token::Word),
            [b'/', b'*', ..] => (through("*/"), Token::Word),
            [_, others @ ..] => {
                let plain = others.iter().take_while(|byte| !b"()[]{},:\"/".contains(byte));
                (1 + plain.count(), Token::Word)
            }
        };
        start += length;
        Some((start - length..start, token))
    })
}

/// The length of the string that `text` starts with, quotes and all.
fn string_length(text: &str) -> usize {
    let mut escaped = true;
    let closes = |byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    };
    text.bytes().position(closes).map_or(text.len(), |quote| quote + 1)
}
