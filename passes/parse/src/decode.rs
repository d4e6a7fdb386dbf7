//! Turns a file, however it was saved, into the one form of text that the readers know: UTF-8 with
//! composed accents, plain spaces, and lines that end in `\n`.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

/// The bytes are those of an executable, an image, a word processor's file or the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotText;

impl fmt::Display for NotText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "this is a binary file, not the text of a program")
    }
}

impl std::error::Error for NotText {}

/// The text of a source or a dump. Decoding that text again changes nothing.
pub fn decode(bytes: &[u8]) -> Result<String, NotText> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // With no mark, UTF-16 gives itself away by the zero half of an ASCII character.
        [1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes),
        [b'%', b'P', b'D', b'F', b'-', ..] => return Err(NotText),
        _ => utf8_or_latin1(bytes),
    };
    let controls = text.bytes().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();
    if text.contains('\0') || controls > 1 + text.len() / 32 {
        return Err(NotText);
    }
    let text = text.replace("\r\n", "\n");
    if text.bytes().all(|byte| matches!(byte, b'\n' | b'\t' | b' '..=b'~')) {
        return Ok(text);
    }
    Ok(text.chars().filter_map(plain).nfc().collect())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks(2).map(|pair| unit([pair[0], pair.get(1).copied().unwrap_or(0)]));
    char::decode_utf16(units).map(|decoded| decoded.unwrap_or('\u{FFFD}')).collect()
}

/// A byte that is not UTF-8 is read as Windows-1252, which is Latin-1 with more punctuation.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            text.push(FROM_0X80.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::from(byte)));
        }
    }
    text
}

/// What stands for a character that looks like another, or like nothing.
fn plain(character: char) -> Option<char> {
    match character {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\n' | '\t' => Some(character),
        // Equation editors write these from the mathematical alphabets.
        '𝜆' | '𝛌' | '𝝀' => Some('λ'),
        '𝛬' | '𝚲' | '𝜦' => Some('Λ'),
        // Byte-order marks, spaces of no width, the soft hyphen, and DOS's end of file.
        '\u{FEFF}' | '\u{200B}' | '\u{2060}' | '\u{AD}' | '\u{1A}' => None,
        _ if character.is_whitespace() => Some(' '),
        _ => Some(character),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "// größe\nlet é = 1 in é\n";

    #[test]
    fn every_way_of_saving_gives_the_clean_text() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        let marked = format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n"));
        let files = [
            CLEAN.into(),
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            CLEAN.replace('\n', "\r").into(),
            CLEAN.replace(' ', "\u{A0}").into(),
            CLEAN.nfd().collect::<String>().into(),
            CLEAN.chars().map(|character| character as u8).collect(),
        ];
        for file in files {
            assert_eq!(decode(&file).as_deref(), Ok(CLEAN), "{file:?}");
        }
    }

    #[test]
    fn smart_quotes_from_windows_survive_to_be_reported() {
        assert_eq!(decode(b"\x93a\x94 \x96 \x9F\xFF").as_deref(), Ok("“a” – Ÿÿ"));
    }

    #[test]
    fn binaries_are_refused() {
        for file in [&b"\x7fELF\x02\x01\x01\0\0"[..], b"PK\x03\x04\x14", b"%PDF-1.7", b"\0\0\0\0"] {
            assert_eq!(decode(file), Err(NotText), "{file:?}");
        }
    }
}
