//! Cuts text into tokens, and drops the spaces and comments between them.
//!
//! ```text
//! let x=f(12) // a call    =>    let  x  =  f  (  12  )
//! ```
//!
//! The lexer never fails. What it does not know becomes a [`Class::Stray`] token, which no grammar
//! accepts: so faults are reported in source order, by a parser that knows what it wanted instead.

use garter_ir::{Place, Position};
use unicode_normalization::char::is_combining_mark;

/// The words and signs of one language.
pub struct Lexicon {
    pub keywords: &'static [&'static str],
    /// The first that fits is taken, so `==` must come before `=`.
    pub symbols: &'static [&'static str],
    pub line_comments: &'static [&'static str],
    /// What opens and what closes a block comment.
    pub block_comment: Option<(&'static str, &'static str)>,
    /// What a name may go on with, besides letters and digits.
    pub name_signs: &'static [char],
    /// What opens and closes a literal, in which a backslash takes the next character with it.
    pub quotes: &'static [char],
}

/// The kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Number,
    Name,
    /// A word that starts with an upper-case letter, and is no keyword.
    Capitalized,
    Keyword,
    Symbol,
    /// A string or a character, with its quotes.
    Quoted,
    /// A character that starts no token, or the opener of a comment or a literal that is not closed.
    Stray,
    /// The empty token after the last one.
    End,
}

/// A token, and its text in the source.
#[derive(Clone, Copy, Debug)]
pub struct Token<'s> {
    pub class: Class,
    pub text: &'s str,
    pub place: Place,
}

impl Token<'_> {
    /// Whether it is a word that is not reserved, in either case.
    pub fn is_word(self) -> bool {
        matches!(self.class, Class::Name | Class::Capitalized)
    }
}

/// The tokens of `text`, which is the header's source number `source`.
pub fn lex<'s>(
    lexicon: &'static Lexicon,
    text: &'s str,
    source: u32,
) -> impl Iterator<Item = Token<'s>> {
    let mut scanner = Scanner::new(text, source);
    std::iter::from_fn(move || {
        while let Some(length) = blank_length(lexicon, scanner.rest) {
            scanner.take(length);
        }
        let quoted = quoted_length(lexicon, scanner.rest).map(|length| (Class::Quoted, length));
        let (class, length) = quoted.or_else(|| first_token(lexicon, scanner.rest))?;
        let (text, place) = scanner.take(length);
        Some(Token { class, text, place })
    })
}

/// The length in bytes of the space or the comment that `text` starts with, if it does.
fn blank_length(lexicon: &Lexicon, text: &str) -> Option<usize> {
    // hole blank_length: white space, a line comment, or a block comment that is closed
    if text.starts_with(char::is_whitespace) {
        return Some(length_while(text, char::is_whitespace));
    }
    if lexicon.line_comments.iter().any(|opener| text.starts_with(opener)) {
        return Some(length_while(text, |character| character != '\n'));
    }
    let (opener, closer) = lexicon.block_comment?;
    let inside = text.strip_prefix(opener)?.find(closer)?;
    Some(opener.len() + inside + closer.len())
}

/// The class and the length in bytes of the token that `text` starts with, unless it is empty.
fn first_token(lexicon: &Lexicon, text: &str) -> Option<(Class, usize)> {
    // hole first_token: a symbol, a number or a `word`; anything else is a stray
    let first = text.chars().next()?;
    let unclosed = lexicon.block_comment.filter(|(opener, _)| text.starts_with(opener));
    Some(if let Some((opener, _)) = unclosed {
        (Class::Stray, opener.len())
    } else if let Some(symbol) = lexicon.symbols.iter().find(|symbol| text.starts_with(**symbol)) {
        (Class::Symbol, symbol.len())
    } else if first.is_ascii_digit() {
        (Class::Number, length_while(text, |character| character.is_ascii_digit()))
    } else if first.is_alphabetic() || first == '_' {
        word(lexicon, text)
    } else {
        (Class::Stray, first.len_utf8())
    })
}

/// The class and the length in bytes of the word that `text` starts with.
fn word(lexicon: &Lexicon, text: &str) -> (Class, usize) {
    // `λ` is a letter in Garter, but a symbol in the λ-calculi.
    let is_symbol = |letter: char| {
        !letter.is_ascii() && lexicon.symbols.iter().any(|symbol| symbol.starts_with(letter))
    };
    let length = length_while(text, |character| {
        character.is_alphanumeric() && !is_symbol(character)
            || lexicon.name_signs.contains(&character)
            || !character.is_ascii() && is_combining_mark(character)
    });
    if lexicon.keywords.contains(&&text[..length]) {
        (Class::Keyword, length)
    } else if text.starts_with(char::is_uppercase) {
        (Class::Capitalized, length)
    } else {
        (Class::Name, length)
    }
}

/// The length in bytes of the literal that `text` starts with, if it does, and it ends on its line.
fn quoted_length(lexicon: &Lexicon, text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|first| lexicon.quotes.contains(first))?;
    let mut escaped = true;
    let (end, last) = text.char_indices().find(|&(_, character)| {
        let closes = character == quote && !escaped;
        escaped = character == '\\' && !escaped;
        closes || character == '\n'
    })?;
    (last == quote).then_some(end + 1)
}

/// The length in bytes of the longest start of `text` whose characters all pass `test`.
pub fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

/// Walks through a text, counting lines and columns.
pub struct Scanner<'s> {
    /// What is still to be read.
    pub rest: &'s str,
    source: u32,
    position: Position,
}

impl<'s> Scanner<'s> {
    pub fn new(text: &'s str, source: u32) -> Self {
        Scanner { rest: text, source, position: Place::START.start }
    }

    /// Passes over `length` bytes, and gives them with their place.
    pub fn take(&mut self, length: usize) -> (&'s str, Place) {
        let (taken, rest) = self.rest.split_at(length);
        let start = self.position;
        for character in taken.chars() {
            self.position = match character {
                '\n' => Position { line: self.position.line + 1, column: 1 },
                _ => Position { column: self.position.column + 1, ..self.position },
            };
        }
        self.rest = rest;
        (taken, Place { source: self.source, start, end: self.position })
    }
}
