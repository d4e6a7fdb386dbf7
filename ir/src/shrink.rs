//! Makes a failing program small, by cutting its text for as long as it still fails.
//!
//! ```text
//! let a = input(), b = (a, 3) in
//! if a < 0: b[1] else: a * 7 - 1   =>   input() - 1
//! ```
//!
//! It knows no grammar, only where the parts of the text are, so it serves every language. Most
//! cuts give no program at all, and those simply do not fail.

use std::cmp::Reverse;
use std::ops::Range;

use crate::{Place, Position, Set};

/// What a part may be replaced by.
const CONSTANTS: [&str; 7] = ["0", "1", "true", "false", "[]", "\"\"", "input()"];
/// A part may be replaced by one that is so many levels inside it.
const LEVELS: usize = 3;
/// A definition is a run of so many parts at most: a name, parameters, a signature and a body.
const RUN: usize = 6;
const LINE_WIDTH: usize = 72;

/// Some bytes of the text.
type Span = Range<usize>;

/// The smallest text found that still `fails`. That gives `None` to end the search.
///
/// `parse` gives the dump of a text's tree, or an empty text if it has none.
pub fn shrink(
    source: &str,
    mut parse: impl FnMut(&str) -> String,
    mut fails: impl FnMut(&str) -> Option<bool>,
) -> String {
    let (mut smallest, mut tried) = (source.to_owned(), Set::default());
    let (mut position, mut has_shrunk) = (0, false);
    let mut parts = Parts::of(source, &parse(source));
    while position < parts.all.len() || has_shrunk {
        if position >= parts.all.len() {
            (position, has_shrunk) = (0, false);
        }
        let (limit, mut found) = (size(&smallest), None);
        for (span, replacement) in parts.cuts(&smallest, position) {
            let text = [&smallest[..span.start], &replacement, &smallest[span.end..]].concat();
            if size(&text) < limit && tried.insert(fingerprint(&text)) {
                let Some(fails) = fails(&text) else { return smallest };
                if fails {
                    found = Some(text);
                    break;
                }
            }
        }
        match found {
            Some(text) => {
                parts = Parts::of(&text, &parse(&text));
                (smallest, has_shrunk) = (text, true);
            }
            None => position += 1,
        }
    }
    smallest
}

/// The parts of a text as a tree: the whole is first, and each comes before those inside it.
struct Parts {
    all: Vec<Part>,
}

struct Part {
    span: Span,
    parent: usize,
    children: Vec<usize>,
}

impl Parts {
    /// The places that the dump names, and what is in brackets. With no dump, every token too.
    fn of(text: &str, dump: &str) -> Parts {
        let lines = Vec::from_iter(text.split_inclusive('\n').map(|line| span_of(text, line)));
        let offset = |at: Position| {
            let line = lines.get(at.line as usize - 1)?;
            let letters = text[line.clone()].char_indices().map(|(offset, _)| line.start + offset);
            letters.chain([line.end]).nth(at.column as usize - 1)
        };
        let places = dump.split('"').filter_map(|it| it.parse::<Place>().ok());
        let own = places.filter(|place| place.source == 0 && !place.is_empty());
        let mut spans =
            Vec::from_iter(own.filter_map(|it| Some(offset(it.start)?..offset(it.end)?)));
        let mut open = vec![];
        for token in tokens(text) {
            let span = span_of(text, token);
            match token {
                "(" | "[" | "{" => open.push(span.start),
                ")" | "]" | "}" => spans.extend(open.pop().map(|start| start..span.end)),
                _ => spans.extend(dump.is_empty().then_some(span)),
            }
        }
        spans.sort_by_key(|span| (span.start, Reverse(span.end)));
        spans.dedup();

        let mut all = vec![Part { span: 0..text.len(), parent: 0, children: vec![] }];
        for span in spans {
            let (index, mut parent) = (all.len(), all.len() - 1);
            while all[parent].span.end < span.end {
                parent = all[parent].parent;
            }
            all[parent].children.push(index);
            all.push(Part { span, parent, children: vec![] });
        }
        Parts { all }
    }

    /// The ways to make one part smaller, the boldest first: what to cut, and what to put there.
    fn cuts(&self, text: &str, index: usize) -> Vec<(Span, String)> {
        let Part { span, parent, children } = &self.all[index];
        if index == 0 {
            return layout_cuts(text);
        }
        let mut replacements = Vec::from(CONSTANTS);
        let mut inside = children.clone();
        for _ in 0..LEVELS {
            inside.truncate(RUN * RUN);
            replacements.extend(inside.iter().map(|&it| &text[self.all[it].span.clone()]));
            inside = inside.iter().flat_map(|&it| self.all[it].children.clone()).collect();
        }
        replacements.extend(children.last().map(|&body| &text[self.all[body].span.clone()]));
        replacements.sort_by_key(|it| it.len());
        let mut cuts = Vec::from_iter(replacements.iter().map(|it| (span.clone(), it.to_string())));

        // A run of neighbours goes: an argument, a binding, a case. Its comma or its keyword may
        // be before it or after it.
        let neighbours = &self.all[*parent].children;
        let later = &neighbours[neighbours.partition_point(|&it| it <= index)..];
        let keyword = |at| text[..at].trim_end().trim_end_matches(char::is_alphabetic).len();
        let halves = (1..usize::BITS).map(|shift| later.len() >> shift).take_while(|&it| it > RUN);
        for &other in halves.chain((0..RUN).rev()).filter_map(|distance| later.get(distance)) {
            let other = &self.all[other].span;
            let runs = [
                span.start..other.start,
                span.end..other.end,
                keyword(span.start)..keyword(other.start),
            ];
            cuts.extend(runs.into_iter().filter(|run| !run.is_empty()).map(|run| (run, "".into())));
        }
        cuts.push((span.clone(), String::new()));

        // `let name = value in body` becomes the body, with the value for the name.
        if let [name, value, .., body] = children[..] {
            let [name, value, body] =
                [name, value, body].map(|it| &text[self.all[it].span.clone()]);
            let pieces = body.split_inclusive(|it| !is_in_a_word(it));
            let inlined =
                pieces.map(|piece| match piece.trim_end_matches(|it| !is_in_a_word(it)) {
                    word if word == name => value.to_owned() + &piece[word.len()..],
                    _ => piece.into(),
                });
            cuts.push((span.clone(), inlined.collect()));
        }
        if text[span.clone()].starts_with('(') {
            let callee = &text[text[..span.start].trim_end_matches(is_in_a_word).len()..span.start];
            let each = (0..children.len().min(RUN)).filter(|_| !callee.is_empty());
            cuts.extend(each.map(|index| (0..text.len(), without_argument(text, callee, index))));
        }
        cuts
    }
}

/// The text without one parameter of a function, and without that argument of each call.
fn without_argument(text: &str, callee: &str, index: usize) -> String {
    // For each bracket that is open: which argument of the callee is being read, if it is the callee's.
    let (mut open, mut kept, mut last) = (Vec::<Option<usize>>::new(), String::new(), &text[..0]);
    for token in tokens(text) {
        let was_dropping = open.contains(&Some(index));
        match (token, open.last_mut()) {
            ("(" | "[" | "{", _) => open.push((last == callee).then_some(0)),
            (")" | "]" | "}", _) => drop(open.pop()),
            (",", Some(Some(argument))) => *argument += 1,
            _ => {}
        }
        // The first argument takes the comma after it along, and any other the comma before it.
        let is_dropped = match token {
            "," if index == 0 => was_dropping,
            "," => open.contains(&Some(index)),
            _ => was_dropping && open.contains(&Some(index)),
        };
        if !is_dropped {
            let blank = &text[span_of(text, last).end..span_of(text, token).start];
            kept.extend([if kept.ends_with('(') { "" } else { blank }, token]);
        }
        last = token;
    }
    kept + "\n"
}

/// Cuts of lines, comments and blanks, which are no part of the tree.
fn layout_cuts(text: &str) -> Vec<(Span, String)> {
    let lines = || text.split_inclusive('\n');
    let bare = lines().filter_map(|line| line.split("//").next()).map(str::trim_end);
    let bare = String::from_iter(bare.filter(|it| !it.is_empty()).map(|it| format!("{it}\n")));
    let one_line = Vec::from_iter(bare.split_whitespace()).join(" ") + "\n";
    let mut cuts =
        Vec::from_iter((one_line.len() < LINE_WIDTH).then_some((0..text.len(), one_line)));
    cuts.push((0..text.len(), bare));
    cuts.extend(lines().map(|line| (span_of(text, line), String::new())));
    cuts
}

/// Fewer tokens are smaller, then fewer that are not constants, and then fewer bytes and lines.
fn size(text: &str) -> [usize; 4] {
    let others = tokens(text).filter(|token| !CONSTANTS.contains(token));
    [tokens(text).count(), others.count(), text.len(), text.lines().count()]
}

/// The words of a text, and each other sign.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let first = text.chars().next()?.len_utf8();
        let word = text.find(|it| !is_in_a_word(it)).unwrap_or(text.len());
        let token;
        (token, text) = text.split_at(word.max(first));
        Some(token)
    })
}

fn is_in_a_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Where a slice of `text` is in it.
fn span_of(text: &str, slice: &str) -> Span {
    let start = slice.as_ptr().addr() - text.as_ptr().addr();
    start..start + slice.len()
}

fn fingerprint(text: &str) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, text)
}
