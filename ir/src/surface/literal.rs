//! The text of a string literal, and its escapes.

use std::{fmt, ops::Range, str::FromStr};

use crate::{Name, arena::dump_as_string};

/// What stands between the quotes of a literal, with its escapes as they were written. A dump is
/// tidied like a source when it is read, and in this form tidying changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text(Name);

/// A backslash that starts no escape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadEscape {
    /// The bytes of the text that it takes up.
    pub bytes: Range<usize>,
    pub why: &'static str,
}

const ESCAPES: [(char, char); 5] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('\\', '\\'), ('"', '"')];

impl Text {
    /// The literal that stands for these characters.
    pub fn of(characters: impl IntoIterator<Item = char>) -> Text {
        let escape = |character: char| match ESCAPES.iter().find(|it| it.1 == character) {
            Some((letter, _)) => format!("\\{letter}"),
            None if matches!(character, ' '..='~') => character.into(),
            None => character.escape_unicode().to_string(),
        };
        Text(Name::new(&String::from_iter(characters.into_iter().map(escape))))
    }

    /// The characters that it stands for.
    pub fn value(self) -> String {
        unescape(&self.0.to_string()).expect("a text has only good escapes")
    }

    /// The symbol that [`crate::Intrinsic::Text`] makes this string of. There is none for a text
    /// that a dump would tidy, or that could be taken for an intrinsic or a constructor.
    pub fn symbol(self) -> Option<Name> {
        let value = self.value();
        let is_plain = value.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t'));
        Some(Name::new(&value))
            .filter(|it| is_plain && !value.starts_with("% ") && it.stem() == *it)
    }
}

fn unescape(text: &str) -> Result<String, BadEscape> {
    let (mut value, mut rest) = (String::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let start = text.len() - escape.len() - 1;
        let bad = |length: usize, why| BadEscape { bytes: start..start + 1 + length, why };
        let letter = escape.chars().next();
        let (character, length) = match ESCAPES.iter().find(|it| Some(it.0) == letter) {
            Some(&(_, character)) => (character, 1),
            None if letter == Some('u') => {
                let digits = escape.strip_prefix("u{").and_then(|it| Some(it.split_once('}')?.0));
                let is_hex =
                    |it: &&str| !it.is_empty() && it.bytes().all(|b| b.is_ascii_hexdigit());
                let digits =
                    digits.filter(is_hex).ok_or(bad(1, "needs hexadecimal digits in braces"))?;
                let length = "u{}".len() + digits.len();
                let scalar = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
                (scalar.ok_or(bad(length, "is no Unicode scalar value"))?, length)
            }
            None => return Err(bad(letter.map_or(0, char::len_utf8), "is no escape")),
        };
        value.extend(plain.chars().chain([character]));
        rest = &escape[length..];
    }
    Ok(value + rest)
}

impl FromStr for Text {
    type Err = BadEscape;

    fn from_str(text: &str) -> Result<Self, BadEscape> {
        unescape(text).map(|_| Text(Name::new(text)))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl fmt::Display for BadEscape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "what follows a backslash in this text {}", self.why)
    }
}

dump_as_string!(Text);
