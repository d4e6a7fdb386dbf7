//! Measures lines, and breaks those that are too long.

use super::BLANK;

/// A derivation of this height leaves room on a frame of Beamer for a title and a legend.
const TALLEST_ON_A_SLIDE: usize = 36;

/// How much room a format has, and how much of it things take. The unit is a column.
#[derive(Clone, Copy)]
pub(super) struct Metrics {
    pub columns: usize,
    /// The height of a line of a derivation, where the bar of a rule has height 1.
    pub line: usize,
    /// The height of the tallest derivation.
    pub tallest: usize,
    pub letter: fn(char) -> usize,
    /// Whether a row of underscores is a blank, which may be made longer or shorter.
    pub worksheet: bool,
    /// Whether all the parts of a derivation have numbers, by which they can be asked for.
    pub numbers_roots: bool,
}

impl Metrics {
    /// The same, for a page that is shown a few rows at a time.
    pub fn on_a_slide(self) -> Self {
        Metrics { tallest: self.tallest.min(TALLEST_ON_A_SLIDE), numbers_roots: true, ..self }
    }

    pub fn width(self, text: &str) -> usize {
        text.chars().map(self.letter).sum()
    }

    /// Breaks `text` into lines of at most `width`: at spaces, or else within a word. Those after
    /// the first start with `indent` spaces.
    pub fn wrap(self, mut text: &str, width: usize, indent: usize) -> Vec<String> {
        let mut lines = vec![];
        let mut margin = 0;
        loop {
            let (line, rest) = text.split_at(self.break_in(text, width.saturating_sub(margin)));
            lines.push(format!("{:margin$}{}", "", line.trim_end()));
            // A blank is cut short, not broken.
            let is_in_a_blank = self.worksheet && line.ends_with('_');
            let rest = if is_in_a_blank { rest.trim_start_matches('_') } else { rest };
            (text, margin) = (rest.trim_start(), indent);
            if text.is_empty() {
                return lines;
            }
        }
    }

    /// The end of the first line of `text`. The best place for it is the space that parts the
    /// largest things, unless that leaves most of the line empty.
    fn break_in(self, text: &str, width: usize) -> usize {
        let (mut used, mut depth, mut best, mut in_margin) = (0, 0, None, true);
        for (at, letter) in text.char_indices() {
            match letter {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth -= 1,
                ' ' if !in_margin => {
                    let sign = ['>', '→', ',', '.', '~']
                        .iter()
                        .position(|&sign| text[..at].ends_with(sign));
                    let is_late = 3 * used > width;
                    best = best.max(Some(if is_late {
                        (true, -depth, sign, at)
                    } else {
                        (false, 0, None, at)
                    }));
                }
                _ => {}
            }
            in_margin &= letter == ' ';
            used += (self.letter)(letter);
            if used > width && at > 0 {
                return best.map_or(at, |(.., space)| space);
            }
        }
        text.len()
    }

    /// The lines of a formula, or of one line of a program. A blank that ends it takes all the room
    /// that is left.
    pub fn flow(self, line: &str) -> Vec<String> {
        let text = line.trim_start();
        let indent = (line.len() - text.len()).min(self.columns / 2);
        let mut lines = self.wrap(&format!("{:indent$}{text}", ""), self.columns, indent + 4);
        if let Some(last) = lines.last_mut().filter(|it| self.worksheet && it.ends_with(BLANK)) {
            *last += &"_".repeat(self.columns.saturating_sub(self.width(last)));
        }
        lines
    }
}
