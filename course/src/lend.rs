//! Puts our code in the holes that a student left empty, so that one hole does not sink every step.

use std::ops::Range;

use crate::files::Files;
use crate::holes::Cut;

/// Whether a pass still has the `todo!` of a hole.
pub fn is_empty(pass: &Files, hole: &str) -> bool {
    pass.values().any(|text| todo(text, hole).is_some())
}

/// The pass with our code in these holes, and with the helpers that it needs. `solution` has the
/// modules that only our code uses.
pub fn filled(pass: &Files, holes: &[&str], cut: &Cut, solution: &Files) -> Files {
    let mut pass = pass.clone();
    for hole in cut.holes.iter().filter(|hole| holes.contains(&hole.name.as_str())) {
        for text in pass.values_mut() {
            while let Some(todo) = todo(text, &hole.name) {
                text.replace_range(todo, &format!("{{\n{}\n}}", hole.code));
            }
        }
    }
    for helper in &cut.helpers {
        if helper.holes.iter().any(|hole| holes.contains(&hole.as_str())) {
            *pass.entry(helper.file.clone()).or_default() += &format!("\n{}\n", helper.code);
        }
    }
    for (path, text) in solution.iter().filter(|(path, _)| !cut.files.contains_key(*path)) {
        pass.entry(path.clone()).or_insert(text.clone());
    }
    pass
}

/// Where the `todo!` is. rustfmt may have put its hint on a line of its own.
fn todo(text: &str, hole: &str) -> Option<Range<usize>> {
    text.match_indices(&format!("\"hole {hole}:")).find_map(|(hint, _)| {
        let before = text[..hint].trim_end().strip_suffix("todo!(")?;
        let is_comment = before.rsplit('\n').next().is_some_and(|line| line.contains("//"));
        let mut quotes = text[hint + 1..].match_indices('"').map(|(at, _)| hint + 1 + at);
        let last = quotes.find(|&at| !text[..at].ends_with('\\'))?;
        (!is_comment).then_some(before.len()..last + text[last..].find(')')? + 1)
    })
}
