//! Finds the definition that a fault is in, and the tokens that would close it there.
//!
//! The parser says how: each likely token is offered, until one takes it further. `_` stands for
//! anything, since it is a name, a pattern and a type, and as an unbound name has every type.

use garter_ir::{Language, Place};

use crate::text::{self, Reading, Token};

/// A definition that needs more tokens to close it is left out whole.
const LONGEST_CLOSING: usize = 40;

/// The first token of the outermost definition that the parser is `stuck` in, and that of the next.
pub(super) fn definition_around(tokens: &[Token], stuck: usize) -> (usize, usize) {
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
pub(super) fn bare_definition_around(tokens: &[Token], stuck: usize) -> (usize, usize) {
    let opens = |index: usize| text::is_bare_definition(Language::Nano, &tokens[index..]);
    let follows_comma = |index: usize| tokens[index - 1].1 == ",";
    let first = (1..tokens.len().min(stuck + 1)).rfind(|&it| follows_comma(it) && opens(it));
    let first = first.unwrap_or(0);
    let may_open = |index: usize| follows_comma(index) || tokens[index].0.start.column == 1;
    (first, (first + 1..tokens.len()).find(|&it| may_open(it) && opens(it)).unwrap_or(tokens.len()))
}

/// The tokens that make a program of `start`, or a definition if more is to follow.
pub(super) fn close_definition(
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
pub(super) fn close_form(language: Language, start: &str, tokens: &[Token]) -> Option<String> {
    let closers = Some(text::closers(tokens)).filter(|closers| !closers.is_empty())?;
    let mut closings = (0..3).map(|parts| " _".repeat(parts) + &closers);
    closings
        .find(|closing| text::reading(language, &format!("{start}\n{closing}")) == Reading::Whole)
}

/// The place of the name that a definition defines first.
pub(super) fn defined_name(language: Language, tokens: &[Token]) -> Option<Place> {
    match tokens {
        [(_, "let" | "def"), name, ..] | [_, (_, "val" | "val-rec" | "define"), name, ..] => {
            Some(name.0)
        }
        _ => text::is_bare_definition(language, tokens).then(|| tokens[0].0),
    }
}
