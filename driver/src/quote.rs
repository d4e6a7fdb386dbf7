//! Keeps messages short, however long what they quote is.

use garter_ir::Diagnostic;

/// A line of a message keeps so many letters of its start, and of its end.
const HEAD: usize = 320;
const TAIL: usize = 160;
/// The same for the lines of a message.
const FIRST_LINES: usize = 40;
const LAST_LINES: usize = 20;

/// `text`, without the middle of a long line or of many lines.
pub fn shortened(text: &str) -> String {
    let mut lines = Vec::from_iter(text.split('\n'));
    if lines.len() > FIRST_LINES + 1 + LAST_LINES {
        lines.splice(FIRST_LINES..lines.len() - LAST_LINES, ["…"]);
    }
    Vec::from_iter(lines.iter().map(|line| elided(line, HEAD, TAIL))).join("\n")
}

/// `text`, with `…` for what is not among its first `head` letters or its last `tail`.
pub(crate) fn elided(text: &str, head: usize, tail: usize) -> String {
    let mut starts = text.char_indices().map(|(at, _)| at);
    match (starts.nth(head), starts.nth_back(tail.saturating_sub(1))) {
        (Some(end), Some(start)) => format!("{}…{}", &text[..end], &text[start..]),
        _ => text.into(),
    }
}

/// The diagnostic with all its words shortened.
pub(crate) fn brief(mut diagnostic: Diagnostic) -> Diagnostic {
    let Diagnostic { message, marks, notes, hint, .. } = &mut diagnostic;
    let labels = marks.iter_mut().map(|mark| &mut mark.label);
    for words in labels.chain(notes).chain(hint).chain([message]) {
        *words = shortened(words);
    }
    diagnostic
}
