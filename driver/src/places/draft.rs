//! The user's text, with each broken definition cut short at its fault, and then closed.
//!
//! ```text
//! def f(x): g(x, * 2) + 1 in            def f(x): g(x, _ ) in
//! def h(y): y in h(1)            =>     def h(y): y in h(1)
//! ```
//!
//! What comes before the fault stays, so its names are known where one is typing. The parser says
//! how to close it: each likely token is offered, until one takes it further. `_` stands for
//! anything, since it is a name, a pattern and a type, and as an unbound name has every type.

use garter_ir::{Language, Place, Position, Set};

use crate::script;
use crate::text::{self, Reading, Token};

/// A definition that needs more tokens to close it is left out whole.
const LONGEST_CLOSING: usize = 40;
/// So many cuts are made in all.
const MOST_CUTS: usize = 200;
/// It lies beyond every text.
pub(super) const END: Position = Position { line: u32::MAX, column: 1 };

pub(super) struct Draft {
    language: Language,
    text: String,
    cuts: Vec<Cut>,
    /// The words that were cut away. Some of them were being defined.
    left_out: Set<String>,
}

struct Cut {
    /// Where in the draft the closing was put, and its length. No line is added or lost.
    closing: (Position, u32),
    /// In the user's text: what was cut away, the definition, and the name that it defines.
    gap: Place,
    definition: Place,
    name: Option<Place>,
}

impl Draft {
    pub fn new(language: Language, text: &str) -> Self {
        Draft { language, text: text.into(), cuts: vec![], left_out: Set::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_cut(&self) -> bool {
        !self.cuts.is_empty()
    }

    /// Cuts at each position, the last first, so that the others stay right.
    pub fn cut(&mut self, mut positions: Vec<Position>) {
        positions.sort();
        positions.dedup();
        positions.truncate(MOST_CUTS.saturating_sub(self.cuts.len()));
        positions.into_iter().rev().for_each(|position| self.cut_at(position));
    }

    fn cut_at(&mut self, fault: Position) {
        let (language, old) = (self.language, self.text.clone());
        let tokens = garter_parse::tokens(language, &old, 0);
        let after_last = tokens.last().map_or(Place::START.end, |last| last.0.end);
        let start_of = |index: usize| tokens.get(index).map_or(after_last, |token| token.0.start);
        let stuck = tokens.partition_point(|token| token.0.end <= fault);
        let is_script = script::LANGUAGES.contains(&language);
        let is_bare = text::is_bare_definition(language, &tokens);
        let (first, next) = match is_script {
            true => (text::forms(&tokens).into_iter().find(|form| form.contains(&stuck)))
                .map_or((stuck, stuck), |form| (form.start, form.end)),
            false if is_bare => bare_definition_around(&tokens, stuck),
            false => definition_around(&tokens, stuck),
        };
        let offset = |index| text::offset(&old, start_of(index));
        let close = |kept: usize| {
            let start = &old[offset(first)..offset(kept)];
            let closing = match is_script {
                true => close_form(language, start, &tokens[first..kept]),
                false if is_bare => close_definition(language, start, &tokens[first..kept], false)
                    .map(|closing| closing + ",")
                    .filter(|_| text::is_bare_definition(language, &tokens[first..kept])),
                false => {
                    close_definition(language, start, &tokens[first..kept], next < tokens.len())
                }
            };
            Some((kept, closing?))
        };
        // A bracket that is not closed is blamed, though all after it may be right.
        let is_open = is_script && !text::closers(&tokens[first..next]).is_empty();
        let closed = is_open.then(|| close(next)).flatten().or_else(|| close(stuck.min(next)));
        // A form may only lack its last part, which is about to be typed.
        let closed = closed
            .or_else(|| close(next.checked_sub(1).filter(|&last| is_script && last > first)?));
        let nothing = if is_script || next == tokens.len() { " _ " } else { "" };
        let (kept, closing) = closed.unwrap_or((first, nothing.into()));

        let (resume, end) = match next < tokens.len() {
            true => (start_of(next), offset(next)),
            false => (END, old.len()),
        };
        // The closing follows the last token that is kept, where no comment can have begun.
        let at = if kept > first { tokens[kept - 1].0.end } else { start_of(first) };
        let start = text::offset(&old, at);
        let blank = old[start..end].replace(|character| character != '\n', " ");
        self.text = [&old[..start], &closing, &blank, &old[end..]].concat();
        self.left_out.extend(tokens[kept..next].iter().map(|token| token.1.into()));
        let from = |start| self.original(Place { source: 0, start, end: resume });
        let name = defined_name(language, &tokens[first..kept]).map(|it| self.original(it));
        let (gap, definition) = (from(at), from(start_of(first)));
        self.cuts.push(Cut { closing: (at, closing.len() as u32), gap, definition, name });
    }

    /// Notes that what `text` defines is not in the draft.
    pub fn leave_out(&mut self, text: &str) {
        let tokens = garter_parse::tokens(self.language, text, 0);
        self.left_out.extend(tokens.iter().map(|token| token.1.into()));
    }

    /// Whether a message says that a name is unbound which may have been cut away.
    pub fn has_left_out(&self, message: &str) -> bool {
        let name = message.strip_prefix("Unbound ").and_then(|rest| rest.split_once('\''));
        name.and_then(|it| it.1.strip_suffix('\'')).is_some_and(|it| self.left_out.contains(it))
    }

    /// A place of the draft, in the user's text. What lies within a closing has an empty place.
    pub fn original(&self, place: Place) -> Place {
        let undo = |position: Position, &Cut { closing: (at, length), .. }| match position {
            Position { line, column } if line == at.line && column > at.column => {
                Position { line, column: column.saturating_sub(length).max(at.column) }
            }
            _ => position,
        };
        let [start, end] = [place.start, place.end].map(|it| self.cuts.iter().rfold(it, undo));
        if place.source == 0 { Place { start, end, ..place } } else { place }
    }

    // The places below are the user's.

    /// A scope that ends at a cut goes on over what was cut away.
    pub fn widened(&self, scope: Place) -> Place {
        let cut = self.cuts.iter().find(|cut| cut.gap.start == scope.end && scope.source == 0);
        cut.map_or(scope, |cut| scope.to(cut.gap))
    }

    pub fn touches_a_cut(&self, place: Place) -> bool {
        let touches = |gap: Place| gap.start <= place.end && place.start < gap.end;
        place.source == 0 && self.cuts.iter().any(|cut| touches(cut.gap))
    }

    pub fn is_in_broken_definition(&self, place: Place) -> bool {
        self.cuts.iter().any(|cut| cut.definition.holds(place))
    }

    /// Whether this is the name of a definition that was cut.
    pub fn defines_broken(&self, place: Place) -> bool {
        self.cuts.iter().any(|cut| cut.name == Some(place))
    }
}

/// The first token of the outermost definition that the parser is `stuck` in, and that of the next.
fn definition_around(tokens: &[Token], stuck: usize) -> (usize, usize) {
    let opens = |index: usize| match (tokens.get(index), tokens.get(index + 1)) {
        (Some((_, "let" | "def")), _) => true,
        (Some((_, "type")), Some((_, name))) => name.starts_with(char::is_uppercase),
        (Some((_, "import")), Some((_, path))) => path.starts_with('"'),
        _ => false,
    };
    // The token after the `in` of the definition that starts at `first`.
    let after_in = |first: usize| {
        let mut open = 1;
        (first..tokens.len()).find_map(|index| {
            open += i32::from(index > first && opens(index)) - i32::from(tokens[index].1 == "in");
            (open == 0).then_some(index + 1)
        })
    };
    let mut first = 0;
    while let Some(next) = after_in(first).filter(|&next| opens(first) && next <= stuck) {
        first = next;
    }

    // From the fault on, an `in` may be missing or astray, so the layout is the better guide.
    let line = |index: usize| tokens[index].0.start.line;
    let leads = |index: usize| index == 0 || line(index - 1) < line(index);
    let leader = (0..tokens.len().min(first + 1)).rfind(|&index| leads(index));
    let indent = leader.map_or(1, |index| tokens[index].0.start.column);
    let by_layout = (first + 1..tokens.len())
        .find(|&index| opens(index) && leads(index) && tokens[index].0.start.column <= indent);
    let by_count = after_in(first).filter(|&next| next > stuck);
    let next = match (by_count, by_layout) {
        (Some(next), Some(later)) if next < later && opens(next) => Some(next),
        (_, Some(next)) => Some(next),
        _ => by_count.filter(|&next| opens(first) || opens(next)),
    };
    (first, next.unwrap_or(tokens.len()))
}

/// The same among Nano's definitions that have commas between them.
fn bare_definition_around(tokens: &[Token], stuck: usize) -> (usize, usize) {
    let opens = |index: usize| text::is_bare_definition(Language::Nano, &tokens[index..]);
    let follows_comma = |index: usize| tokens[index - 1].1 == ",";
    let first = (1..tokens.len().min(stuck + 1)).rfind(|&it| follows_comma(it) && opens(it));
    let first = first.unwrap_or(0);
    let may_open = |index: usize| follows_comma(index) || tokens[index].0.start.column == 1;
    (first, (first + 1..tokens.len()).find(|&it| may_open(it) && opens(it)).unwrap_or(tokens.len()))
}

/// The tokens that make a program of `start`, or a definition if more is to follow.
fn close_definition(
    language: Language,
    start: &str,
    tokens: &[Token],
    is_followed: bool,
) -> Option<String> {
    let offers: &[&str] = match (language, tokens.first()?.1) {
        // A type that lacks a constructor would make a right match wrong.
        (Language::Garter, "type" | "import") => return None,
        (_, first) if is_followed && !matches!(first, "let" | "def") => return None,
        (Language::Garter, _) => &[")", "]", "in", "else", ":", "=", "_", "end", "(", "case", "=>"],
        _ => &[")", "]", "in", "then", "else", "=", "->", ".", "_"],
    };
    let (mut closing, mut reading) = (String::new(), text::reading(language, start));
    for _ in 0..LONGEST_CLOSING {
        match reading {
            Reading::Whole if is_followed => return closing.strip_suffix('_').map(String::from),
            Reading::Whole => return Some(closing),
            Reading::Faulty => return None,
            Reading::Unfinished => {}
        }
        let longer = offers.iter().map(|offer| format!("{closing} {offer}"));
        let mut tried = longer.map(|it| (text::reading(language, &format!("{start}\n{it}")), it));
        (reading, closing) = tried.find(|(reading, _)| *reading != Reading::Faulty)?;
    }
    None
}

/// The same for an S-expression, which may lack some parts as well as its brackets.
fn close_form(language: Language, start: &str, tokens: &[Token]) -> Option<String> {
    let closers = Some(text::closers(tokens)).filter(|closers| !closers.is_empty())?;
    let mut closings = (0..3).map(|parts| " _".repeat(parts) + &closers);
    closings
        .find(|closing| text::reading(language, &format!("{start}\n{closing}")) == Reading::Whole)
}

/// The place of the name that a definition defines first.
fn defined_name(language: Language, tokens: &[Token]) -> Option<Place> {
    match tokens {
        [(_, "let" | "def"), name, ..] | [_, (_, "val" | "val-rec" | "define"), name, ..] => {
            Some(name.0)
        }
        _ => text::is_bare_definition(language, tokens).then(|| tokens[0].0),
    }
}
