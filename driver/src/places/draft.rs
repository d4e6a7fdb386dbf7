//! The user's text, with each broken definition cut short at its fault, and then closed.
//!
//! ```text
//! def f(x): g(x, * 2) + 1 in            def f(x): g(x, _ ) in
//! def h(y): y in h(1)            =>     def h(y): y in h(1)
//! ```
//!
//! What comes before the fault stays, so its names are known where one is typing.

use garter_ir::{Language, Place, Position, Set};

use super::closing::{bare_definition_around, definition_around};
use super::closing::{close_definition, close_form, defined_name};
use crate::{script, text};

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
        // The definition is the tokens from `first` up to `next`, of which those up to `kept` stay.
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
