//! The lines of a source that a diagnostic shows, with the very long ones cut short.

use std::ops::Range;

/// A line of more characters than this is cut.
const LONGEST: usize = 120;
/// So many characters of it stay on each side of a mark's start and end.
const MARGIN: usize = 24;

/// Gives the lines that `spans` touch, and moves the spans to where they lie in those.
pub(super) fn excerpt(text: &str, spans: &mut [Range<usize>]) -> String {
    let mut points: Vec<_> =
        spans.iter_mut().flat_map(|span| [&mut span.start, &mut span.end]).collect();
    points.sort();
    let mut start =
        points.first().and_then(|first| text[..**first].rfind('\n')).map_or(0, |at| at + 1);
    let mut points = points.into_iter().peekable();

    let mut shown = String::new();
    for line in text[start..].split('\n') {
        let long = line.chars().nth(LONGEST).is_some();
        let mut copied = 0;
        while let Some(point) = points.next_if(|point| **point <= start + line.len()) {
            let column = *point - start;
            let (head, tail) = (if copied > 0 { MARGIN } else { 0 }, MARGIN);
            copy(&mut shown, &line[copied..column], long.then_some((head, tail)));
            (copied, *point) = (column, shown.len());
        }
        copy(&mut shown, &line[copied..], long.then_some((2 * MARGIN, 0)));
        if points.peek().is_none() {
            break;
        }
        shown.push('\n');
        start += line.len() + 1;
    }
    shown
}

/// Appends `part`, or if `keep` says so, only so many characters of its start and of its end.
fn copy(shown: &mut String, part: &str, keep: Option<(usize, usize)>) {
    let length = part.chars().count();
    match keep {
        Some((head, tail)) if length > head + tail + 3 => {
            shown.extend(part.chars().take(head).chain("...".chars()));
            shown.extend(part.chars().skip(length - tail));
        }
        _ => shown.push_str(part),
    }
}
