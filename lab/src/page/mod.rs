//! A page of tables, formulas and derivations, and how it is set in text or in LaTeX.
//!
//! Both formats use type of a fixed width. So there is one layout, done here, and a line that fits
//! its [`Metrics`] fits the terminal or the paper.

mod figure;
mod latex;
mod letters;
mod shape;
mod table;
mod text;

pub use figure::Inference;
pub use table::Table;

/// Where a worksheet leaves an answer out.
pub const BLANK: &str = "________";
/// Marks the step that fails.
pub const CROSS: &str = "✗";

/// `text`, with more room to write if it ends in a blank. That is where a type goes.
pub fn roomier(text: &str) -> String {
    if text.ends_with(BLANK) { format!("{text}____") } else { text.into() }
}

/// What is to be shown, from top to bottom.
pub struct Page {
    /// Only paper has a title.
    pub title: &'static str,
    /// Whether there is to be room to write between the lines.
    pub worksheet: bool,
    pub blocks: Vec<Block>,
}

/// One part of a [`Page`].
pub enum Block {
    /// Some words, and then a name from the program.
    Heading(&'static str, String),
    /// A program, whose lines are kept.
    Listing(String),
    /// One formula a line.
    Formulas(Vec<String>),
    Table(Table),
    /// Inferences, each before its premises, and the indices of those that are nobody's premise.
    Derivations(Vec<Inference>, Vec<usize>),
}

/// How much room a format has, and how much of it things take. The unit is a column.
#[derive(Clone, Copy)]
struct Metrics {
    columns: usize,
    /// The height of a line of a derivation, where the bar of a rule has height 1.
    line: usize,
    /// The height of the tallest derivation.
    tallest: usize,
    letter: fn(char) -> usize,
}

impl Metrics {
    fn width(self, text: &str) -> usize {
        text.chars().map(self.letter).sum()
    }

    /// Breaks `text` into lines of at most `width`: at spaces, or else within a word. Those after
    /// the first start with `indent` spaces.
    fn wrap(self, mut text: &str, width: usize, indent: usize) -> Vec<String> {
        let mut lines = vec![];
        let mut margin = 0;
        loop {
            let (line, rest) = text.split_at(self.break_in(text, width.saturating_sub(margin)));
            lines.push(format!("{:margin$}{}", "", line.trim_end()));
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

    /// The lines of a formula, or of one line of a program.
    fn flow(self, line: &str) -> Vec<String> {
        let text = line.trim_start();
        let indent = (line.len() - text.len()).min(self.columns / 2);
        self.wrap(&format!("{:indent$}{text}", ""), self.columns, indent + 4)
    }
}
