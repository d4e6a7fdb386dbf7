//! Colours a dump for a terminal, so that its variants stand out and its places do not.

use super::tokens::{Token, tokens};
use crate::Place;

const VARIANT: &str = "\x1b[1;34m";
const STRING: &str = "\x1b[32m";
const CONSTANT: &str = "\x1b[35m";
const DIM: &str = "\x1b[2m";
const PLAIN: &str = "\x1b[0m";

/// The same text, RON or JSON, with escape codes around its words.
pub fn colour(dump: &str) -> String {
    let mut coloured = String::new();
    let mut tokens = tokens(dump).peekable();
    while let Some((range, _)) = tokens.next() {
        let (space, word) =
            dump[range.clone()].split_at(range.len() - dump[range].trim_start().len());
        coloured += space;
        match style(word, tokens.peek().is_some_and(|(_, next)| *next == Token::Colon)) {
            Some(style) => coloured.extend([style, word, PLAIN]),
            None => coloured += word,
        }
    }
    coloured
}

/// A word before a colon is a field, unless it is a variant of JSON.
fn style(word: &str, is_key: bool) -> Option<&'static str> {
    let content = word.trim_matches('"');
    let is_string = content.len() < word.len();
    match content.chars().next() {
        Some('A'..='Z') if is_key || !is_string => Some(VARIANT),
        _ if is_key => None,
        _ if is_string && content.parse::<Place>().is_ok() => Some(DIM),
        _ if is_string => Some(STRING),
        Some('0'..='9' | '-') => Some(CONSTANT),
        _ => matches!(word.trim_end(), "true" | "false").then_some(CONSTANT),
    }
}
