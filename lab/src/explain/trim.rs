//! Takes the comments out of a text, and cuts one short with its brackets still balanced.

use garter_ir::Language;

/// The text with spaces for its comments.
pub(super) fn without_comments(mut text: &str, language: Language) -> String {
    let comments: &[(&str, &str)] = match language {
        Language::Garter => &[("//", "\n"), ("/*", "*/")],
        Language::Nano => &[("--", "\n"), ("#", "\n"), ("{-", "-}")],
        Language::NanoMl | Language::TypedUscheme => &[(";", "\n")],
        Language::Lambda => &[("--", "\n")],
    };
    let mut kept = String::new();
    while let Some(letter) = text.chars().next() {
        let mut length = letter.len_utf8();
        match comments.iter().find(|(open, _)| text.starts_with(open)) {
            None => {
                length = length.max(if language == Language::Garter { quoted(text) } else { 0 });
                kept += &text[..length];
            }
            Some((open, close)) => {
                length = text[open.len()..]
                    .find(close)
                    .map_or(text.len(), |at| open.len() + at + close.len());
                kept.extend(
                    text[..length].chars().map(|letter| if letter == '\n' { letter } else { ' ' }),
                );
            }
        }
        text = &text[length..];
    }
    kept
}

/// The length of the string or the character that `text` starts with, or else 0.
fn quoted(text: &str) -> usize {
    let mut letters = text.char_indices();
    let Some((_, quote @ ('"' | '\''))) = letters.next() else { return 0 };
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => _ = letters.next(),
            '\n' => break,
            _ if letter == quote && (quote == '"' || is_character(&text[1..at])) => return at + 1,
            _ if letter == quote => break,
            _ => {}
        }
    }
    0
}

/// Other languages have primes and quoted lists, which are not taken for one.
fn is_character(inside: &str) -> bool {
    inside.starts_with('\\') || inside.chars().count() == 1
}

/// `text`, or if it has more than `longest` letters, its first words and `…`.
pub(super) fn shortened(text: &str, longest: usize) -> String {
    let starts: Vec<usize> = text.char_indices().map(|(at, _)| at).take(longest + 1).collect();
    if starts.len() <= longest {
        return balanced(text);
    }
    // Brackets that are left open take room to close.
    let cut = |&at: &usize| balanced(&format!("{}…", &text[..at]));
    let after_a_word = |&&at: &&usize| at > longest / 3 && text[..at].ends_with([' ', '(', '[']);
    let candidates = starts.iter().rev().filter(after_a_word).chain(starts.iter().rev());
    candidates.map(cut).find(|cut| cut.chars().count() <= longest).unwrap_or("…".into())
}

/// Closes the brackets that `text` leaves open, and drops those that it never opened. A place
/// does not take in the brackets around its first or last part.
pub(super) fn balanced(text: &str) -> String {
    let mut closers = vec![];
    let mut quoted_to = 0;
    let is_kept = |(at, letter): &(usize, char)| {
        match letter {
            _ if *at < quoted_to => {}
            '"' | '\'' => quoted_to = at + quoted(&text[*at..]),
            '(' => closers.push(')'),
            '[' => closers.push(']'),
            ')' | ']' => return closers.pop_if(|closer| closer == letter).is_some(),
            _ => {}
        }
        true
    };
    let kept: String = text.char_indices().filter(is_kept).map(|(_, letter)| letter).collect();
    kept + &String::from_iter(closers.into_iter().rev())
}
