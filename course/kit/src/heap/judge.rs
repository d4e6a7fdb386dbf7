//! Whether the new space has the shape of what was alive, and nothing else. It follows the drawing
//! and the answer side by side, so where each object lands is free.

use std::collections::VecDeque;

use garter_ir::x86::layout::TAG_MASK;
use garter_ir::{Map, Place, Position};

use super::{Drawing, Survivors, WORD};
use crate::{Finding, Test};

pub fn judge(test: &Test, answer: &str) -> Result<(), Finding> {
    let drawing = Drawing::read(&test.text).expect("a test has a heap");
    let survivors: Survivors = serde_json::from_str(answer).map_err(|error| {
        let advice = "Standard output is for that alone: debug with `eprintln!`.";
        Finding::new("The answer is not the JSON of roots and words")
            .and(&format!(": {error}\n{advice}\n"))
    })?;
    let heap = drawing.heap();
    let mut walk = Walk {
        drawing: &drawing,
        words: &survivors.words,
        top: heap.bottom,
        owners: vec![None; survivors.words.len()],
        moved: Map::default(),
        waiting: VecDeque::new(),
    };
    walk.all(&survivors.roots).map_err(|finding| finding.and(&super::spaces(&heap, &survivors)))
}

struct Walk<'w> {
    drawing: &'w Drawing<'w>,
    /// The new space, and the address above it.
    words: &'w [i64],
    top: i64,
    /// The object that each word of it is part of.
    owners: Vec<Option<&'w str>>,
    /// The new value for each object that has been met.
    moved: Map<&'w str, i64>,
    /// Objects whose words are yet to be compared, and where those start.
    waiting: VecDeque<(&'w str, usize)>,
}

impl<'w> Walk<'w> {
    fn all(&mut self, roots: &[i64]) -> Result<(), Finding> {
        let Walk { drawing, words, .. } = *self;
        if roots.len() != drawing.roots.len() {
            return Err(Finding::new("The number of roots has changed.\n"));
        }
        self.values(0, &drawing.roots, roots)?;
        while let Some((name, start)) = self.waiting.pop_front() {
            let (index, _, object) = drawing.objects.get_full(name).expect("it has been met");
            let copy = &words[start..start + object.size()];
            let (header, fields) = copy.split_at(object.header().iter().len());
            if header.first().copied() != object.header() {
                let why = format!(" Its first word is now {:#x}.\n", header[0]);
                return Err(Finding::new("An object has changed.")
                    .and(&why)
                    .at(self.place(index + 1, None)));
            }
            self.values(index + 1, &object.fields, fields)?;
        }
        let (all, garbage) = (words.len(), self.owners.iter().filter(|it| it.is_none()).count());
        let why = format!(" Of the new space's {all} words, {garbage} are in no live object.\n");
        if garbage == 0 { Ok(()) } else { Err(Finding::new("Garbage is left.").and(&why)) }
    }

    /// Compares the values on one line of the drawing with what they have become.
    fn values(&mut self, line: usize, values: &[&'w str], words: &[i64]) -> Result<(), Finding> {
        for (index, (value, &word)) in values.iter().zip(words).enumerate() {
            self.value(value, word).map_err(|finding| finding.at(self.place(line, Some(index))))?;
        }
        Ok(())
    }

    fn value(&mut self, value: &'w str, word: i64) -> Result<(), Finding> {
        let old = self.drawing.word(value).expect("it has been read");
        let wrong = |title, more: &str| {
            Err(Finding::new(title)
                .and(&format!(" It was {old:#x}, and is now {word:#x}.{more}\n")))
        };
        let Some(object) = self.drawing.objects.get(value) else {
            return if word == old {
                Ok(())
            } else {
                wrong("This is no object, but it has changed.", "")
            };
        };
        // How many words there are from the object's first to the top.
        let depth = usize::try_from(self.top.saturating_sub(word & !TAG_MASK) / WORD).unwrap_or(0);
        if word == old {
            return wrong("This still points into the old space.", "");
        } else if word & TAG_MASK != object.tag {
            return wrong("This has lost its tag.", "");
        } else if !(object.size()..=self.words.len()).contains(&depth) {
            return wrong("This is not wholly in the new space.", "");
        }
        match self.moved.insert(value, word) {
            Some(first) if first == word => return Ok(()),
            Some(first) => {
                return wrong(
                    "This is no longer shared.",
                    &format!(" Elsewhere it is {first:#x}."),
                );
            }
            None => {}
        }
        let start = self.words.len() - depth;
        let mut owners = self.owners[start..start + object.size()].iter_mut();
        if let Some(other) = owners.find_map(|owner| owner.replace(value)) {
            return wrong("This overlaps another object.", &format!(" The other is `{other}`."));
        }
        self.waiting.push_back((value, start));
        Ok(())
    }

    /// Where a line of the drawing is, or one value on it. Both count from 0.
    fn place(&self, line: usize, value: Option<usize>) -> Option<Place> {
        let text = self.drawing.to_string();
        let text = text.lines().nth(line)?;
        let marks = Vec::from_iter(text.match_indices(['(', ' ', ',', ')']).map(|(at, _)| at));
        let marks = &marks[marks.iter().position(|&at| text[at..].starts_with('('))?..];
        let bytes = value.map_or(0..text.len(), |index| marks[2 * index] + 1..marks[2 * index + 1]);
        let at = |byte: usize| Position {
            line: line as u32 + 1,
            column: text[..byte].chars().count() as u32 + 1,
        };
        Some(Place { source: 0, start: at(bytes.start), end: at(bytes.end) })
    }
}
