//! Between an editor's positions and the compiler's.
//!
//! The compiler counts the characters of a text that it has tidied, with accents composed and
//! invisible characters dropped. An editor counts code units of the text as it is, from 0.

use garter_ir::Position;

/// What an editor's columns count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// An emoji is two of these.
    #[default]
    Utf16,
    /// Characters.
    Utf32,
}

impl Encoding {
    fn width(self, character: char) -> u32 {
        match self {
            Encoding::Utf8 => character.len_utf8() as u32,
            Encoding::Utf16 => character.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }

    /// The byte of `text` at an editor's line and column. One beyond the end of its line, or of the
    /// text, means that end.
    pub fn offset(self, text: &str, (line, mut column): (u32, u32)) -> usize {
        let Some((start, line)) = lines(text).nth(line as usize) else { return text.len() };
        let before = line.chars().take_while(|&it| {
            column.checked_sub(self.width(it)).map(|rest| column = rest).is_some()
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }
}

/// The positions of one text, both ways.
pub struct Columns {
    /// For each line of the tidied text, the editor's line, and the editor's column of each of its
    /// characters and of its end.
    lines: Vec<(u32, Vec<u32>)>,
}

impl Columns {
    /// Measures a text as an editor has it.
    pub fn new(text: &str, encoding: Encoding) -> Self {
        let tidied = |text: &str| garter_parse::decode(text.as_bytes()).unwrap_or(text.into());
        let mut all = vec![];
        for ((_, line), number) in lines(text).zip(0..) {
            // The characters since `start` may yet take an accent. They have become so many.
            let (mut columns, mut column, mut start, mut count) = (vec![], 0, 0, 0);
            for (byte, character) in line.char_indices() {
                if character.is_ascii() && character != '\u{1A}' {
                    (start, count) = (byte, 1);
                    columns.push(column);
                } else {
                    let now = tidied(&line[start..byte + character.len_utf8()]);
                    let grown = now.chars().count().saturating_sub(count);
                    columns.extend(std::iter::repeat_n(column, grown));
                    count += grown;
                    if now.ends_with('\n') {
                        all.push((number, std::mem::take(&mut columns)));
                        (start, count) = (byte + character.len_utf8(), 0);
                    } else if byte - start > LONGEST_CLUSTER
                        || grown > 0 && character.is_alphanumeric()
                    {
                        (start, count) = (byte, grown);
                    }
                }
                column += encoding.width(character);
            }
            columns.push(column);
            all.push((number, columns));
        }
        Columns { lines: all }
    }

    /// The editor's line and column. A position beyond the text is its end.
    pub fn outer(&self, Position { line, column }: Position) -> (u32, u32) {
        let index = (line as usize).clamp(1, self.lines.len()) - 1;
        let (number, columns) = &self.lines[index];
        let column = if index + 1 < line as usize { usize::MAX } else { column as usize };
        (*number, columns[column.clamp(1, columns.len()) - 1])
    }

    /// The position of the character that has an editor's line and column.
    pub fn inner(&self, at: (u32, u32)) -> Position {
        let index = self.lines.partition_point(|(line, columns)| (*line, columns[0]) <= at);
        let own = self.lines.partition_point(|(line, _)| *line < at.0);
        let index = index.saturating_sub(1).max(own).min(self.lines.len() - 1);
        let (line, columns) = &self.lines[index];
        let column = columns.partition_point(|&column| (*line, column) <= at).max(1);
        Position { line: index as u32 + 1, column: column as u32 }
    }
}

/// No letter has more bytes of accents than this.
const LONGEST_CLUSTER: usize = 32;

/// The lines as an editor sees them, each with the byte at which it starts.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let (start, rest) = (next?, &text[next?..]);
        let end = rest.find(['\n', '\r']);
        next = end.map(|end| start + end + 1 + usize::from(rest[end..].starts_with("\r\n")));
        Some((start, &rest[..end.unwrap_or(rest.len())]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_x_is_found_where_an_editor_has_it() {
        let text = "\u{FEFF}x😀x\r\ne\u{301}x\u{200B}x\u{2028}😀😀x\r\u{1100}\u{1161}\u{A0}x\n";
        let tidied = garter_parse::decode(text.as_bytes()).unwrap();
        let positions = Vec::from_iter(tidied.split('\n').zip(1..).flat_map(|(text, line)| {
            let xs = text.chars().zip(1..).filter(|it| it.0 == 'x');
            xs.map(move |(_, column)| Position { line, column })
        }));
        let bytes = Vec::from_iter(text.match_indices('x').map(|it| it.0));
        for encoding in [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32] {
            let columns = Columns::new(text, encoding);
            let outer = Vec::from_iter(positions.iter().map(|&it| columns.outer(it)));
            assert_eq!(Vec::from_iter(outer.iter().map(|&it| encoding.offset(text, it))), bytes);
            assert_eq!(Vec::from_iter(outer.iter().map(|&it| columns.inner(it))), positions);
        }
        assert_eq!(Columns::new(text, Encoding::Utf16).outer(positions[1]), (0, 4));
    }
}
