//! Numbers the places in the source, and turns them into offsets that a script can use.
//!
//! An offset counts UTF-16 units, as JavaScript does. The sources are taken to lie end to end, so
//! one place is inside another exactly when its offsets are.

use garter_ir::{OrderedSet, Place, Position, Source};
use serde::Serialize;

/// A place's position in the [`Table`].
pub type PlaceId = usize;

/// The places that the page has mentioned so far.
pub struct Places<'e> {
    sources: &'e [Source],
    /// The lines of each source.
    lines: Vec<Vec<&'e str>>,
    mentioned: OrderedSet<Place>,
}

/// The sources, and each place's start, end and written form.
#[derive(Serialize)]
pub struct Table<'e> {
    sources: Vec<Located<'e>>,
    places: Vec<(usize, usize, String)>,
}

#[derive(Serialize)]
struct Located<'e> {
    name: &'e str,
    text: &'e str,
    start: usize,
    /// For each line, the offset of each character and then of the line's end.
    #[serde(skip)]
    lines: Vec<Vec<usize>>,
}

impl<'e> Places<'e> {
    pub fn new(sources: &'e [Source]) -> Self {
        let lines = sources.iter().map(|source| source.text.lines().collect()).collect();
        Places { sources, lines, mentioned: OrderedSet::default() }
    }

    /// The text at a place that is within one line.
    pub fn text(&self, Place { source, start, end }: Place) -> String {
        let line = self.lines.get(source as usize).filter(|_| start.line == end.line);
        let line = line.and_then(|lines| lines.get((start.line as usize).checked_sub(1)?));
        let letters = (1..end.column).zip(line.unwrap_or(&"").chars());
        letters.filter(|&(column, _)| column >= start.column).map(|(_, letter)| letter).collect()
    }

    /// The number of `place`, unless it has no text to point at, as in a language's basis.
    pub fn number(&mut self, place: Place) -> Option<PlaceId> {
        let has_text = place.start < place.end && (place.source as usize) < self.sources.len();
        has_text.then(|| self.mentioned.insert_full(place).0)
    }

    pub fn table(&self) -> Table<'e> {
        let mut next = 0;
        let locate = |Source { name, text }: &'e Source| {
            let start = next;
            let lines = text.split('\n').map(|line| {
                let widths = line.chars().map(char::len_utf16).chain([1]);
                widths.map(|width| (next, next += width).0).collect()
            });
            Located { name, text, start, lines: lines.collect() }
        };
        let sources: Vec<Located> = self.sources.iter().map(locate).collect();
        let places = self.mentioned.iter().map(|place| {
            let source = &sources[place.source as usize];
            (source.offset(place.start), source.offset(place.end), place.to_string())
        });
        Table { places: places.collect(), sources }
    }
}

impl Located<'_> {
    /// A position beyond the text, which an edited dump can have, is taken to be at its edge.
    fn offset(&self, position: Position) -> usize {
        let nearest = |counted: u32, length: usize| (counted as usize).clamp(1, length) - 1;
        let line = &self.lines[nearest(position.line, self.lines.len())];
        line[nearest(position.column, line.len())]
    }
}

/// Turns offsets in the bytes of `text` into offsets in its UTF-16 units.
pub fn utf16_offsets(text: &str) -> impl Fn(usize) -> usize + use<> {
    // Where each wide character starts, and by how much the two counts differ after it.
    let mut surplus = 0;
    let wide = text.char_indices().filter(|(_, c)| !c.is_ascii()).map(|(at, c)| {
        surplus += c.len_utf8() - c.len_utf16();
        (at, surplus)
    });
    let wide: Vec<(usize, usize)> = wide.collect();
    move |byte| {
        let before = &wide[..wide.partition_point(|&(at, _)| at < byte)];
        byte - before.last().map_or(0, |&(_, surplus)| surplus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_count_utf16_units_across_sources() {
        let source = |text: &str| Source { name: "p".into(), text: text.into() };
        let sources = [source("é𝓍 + 1\nx"), source("y")];
        let mut places = Places::new(&sources);
        let numbers = ["1:4-5", "2:1-9:9", "1:1-2@1", "1:4-5", "1:1-1", "1:1-2@2"]
            .map(|place| places.number(place.parse().unwrap()));
        assert_eq!(numbers, [Some(0), Some(1), Some(2), Some(0), None, None]);
        let offsets: Vec<_> = places.table().places.iter().map(|it| (it.0, it.1)).collect();
        assert_eq!(offsets, [(4, 5), (8, 9), (10, 11)]);
        assert_eq!([0, 2, 6, 7].map(utf16_offsets("é𝓍 + 1")), [0, 1, 3, 4]);
    }
}
