//! What can be said of a text before it parses, and of a message before it is shown.

use std::ops::Range;

use garter_ir::{Arenas, Diagnostic, Header, Language, Place, Position};

use crate::Failure;

/// A token's place and its text.
pub(crate) type Token<'t> = (Place, &'t str);

/// How far a text is a program.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    Whole,
    /// The parser wants more.
    Unfinished,
    Faulty,
}

/// Asks the parser how far `text` is a program.
pub(crate) fn reading(language: Language, text: &str) -> Reading {
    let header = Header::new(language, "", text);
    let Err(faults) = garter_parse::read(&Arenas::default(), &header, &[]) else {
        return Reading::Whole;
    };
    let Diagnostic { place, message, .. } = &faults[0];
    match garter_parse::tokens(language, text, 0).last() {
        Some(&(last, word)) if last == *place && ["/*", "{-"].contains(&word) => {
            Reading::Unfinished
        }
        Some(&(last, _)) if place.start < last.end && !message.ends_with("the end of the text") => {
            Reading::Faulty
        }
        _ => Reading::Unfinished,
    }
}

/// The brackets that would close the S-expressions that `tokens` leave open.
pub(crate) fn closers(tokens: &[Token]) -> String {
    let mut open = String::new();
    for (_, token) in tokens {
        match *token {
            "(" => open.push(')'),
            "[" => open.push(']'),
            ")" | "]" => _ = open.pop(),
            _ => {}
        }
    }
    open.chars().rev().collect()
}

/// The tokens of each outermost S-expression. If one is never closed, then from there on a bracket
/// at the start of a line is taken to start the next.
pub(crate) fn forms(tokens: &[Token]) -> Vec<Range<usize>> {
    let end_of = |start: usize, by_layout: bool| {
        let mut depth = 0;
        (start..tokens.len()).find(|&index| {
            let (word, next) = (tokens[index].1, tokens.get(index + 1));
            depth += i32::from(matches!(word, "(" | "[")) - i32::from(matches!(word, ")" | "]"));
            depth <= 0 && word != "'"
                || by_layout && next.is_none_or(|next| next.1 == "(" && next.0.start.column == 1)
        })
    };
    let (mut forms, mut start, mut by_layout) = (vec![], 0, false);
    while start < tokens.len() {
        match end_of(start, by_layout) {
            Some(last) => forms.push(std::mem::replace(&mut start, last + 1)..last + 1),
            None => by_layout = true,
        }
    }
    forms
}

/// Whether `tokens` start as one of Nano's definitions does that have no `let`: `name {name} =`.
pub(crate) fn is_bare_definition(language: Language, tokens: &[Token]) -> bool {
    let is_name = |word: &str| {
        word.starts_with(|first: char| first.is_alphabetic() && first != 'λ' || first == '_')
            && !["let", "in", "if", "then", "else"].contains(&word)
    };
    let after_names = tokens.iter().position(|token| !is_name(token.1));
    language == Language::Nano && after_names.is_some_and(|it| it > 0 && tokens[it].1 == "=")
}

/// The tokens within a place.
pub(crate) fn within<'s, 't>(tokens: &'s [Token<'t>], place: Place) -> &'s [Token<'t>] {
    let rest = &tokens[tokens.partition_point(|token| token.0.start < place.start)..];
    &rest[..rest.partition_point(|token| token.0.end <= place.end)]
}

/// The byte of `text` at a position, or its length if the position lies beyond it.
pub(crate) fn offset(text: &str, position: Position) -> usize {
    let before = text.split_inclusive('\n').take(position.line as usize - 1);
    let start: usize = before.map(str::len).sum();
    let columns = text[start..].chars().take(position.column as usize - 1);
    start + columns.map(char::len_utf8).sum::<usize>()
}

/// `text` with `Option` for `Option#2`. Passes number the types and constructors that share a name,
/// as a session does, and the user never wrote those numbers.
pub(crate) fn unnumbered(language: Language, text: &str) -> String {
    if language != Language::Garter {
        return text.into();
    }
    let mut parts = text.split('#');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let word = plain.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next();
        let is_ours =
            part.starts_with('0') || word.is_some_and(|it| it.starts_with(char::is_uppercase));
        if rest.len() == part.len() || !is_ours {
            plain.push('#');
            plain += part;
        } else {
            plain += rest;
        }
    }
    plain
}

/// The same for diagnostics. Where that makes two types look alike, a note says that they are not.
pub(crate) fn unnumbered_failure(language: Language, mut failure: Failure) -> Failure {
    let Failure::Refused { diagnostics, .. } = &mut failure else { return failure };
    for Diagnostic { message, marks, notes, hint, .. } in diagnostics {
        let mut words = Vec::from_iter(
            message.split(|it: char| !it.is_alphanumeric() && !"_#".contains(it)).map(String::from),
        );
        words.sort();
        words.dedup();
        let plain = Vec::from_iter(words.iter().map(|word| unnumbered(language, word)));
        notes.extend(plain.array_windows().find(|[a, b]| a == b).map(|[name, _]| {
            format!("two types are called `{name}`: a `type` makes a new one, and hides the other")
        }));
        let labels = marks.iter_mut().map(|mark| &mut mark.label);
        for words in [message].into_iter().chain(labels).chain(notes).chain(hint) {
            *words = unnumbered(language, words);
        }
    }
    failure
}
