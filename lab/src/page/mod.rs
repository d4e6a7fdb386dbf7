//! A page of tables, formulas and derivations, and how it is set in text or in LaTeX.
//!
//! Both formats use type of a fixed width. So there is one layout, and a line that fits its
//! `Metrics` fits the terminal, the paper or the slide.
//!
//! | file | its job |
//! |---|---|
//! | `metrics.rs` | Measures and breaks lines. |
//! | `table.rs`, `figure.rs`, `shape.rs` | Lay out tables and derivations. |
//! | `parts.rs` | Keeps to the rows that were asked for. |
//! | `text.rs`, `latex.rs`, `letters.rs` | Write the result. |

mod figure;
mod latex;
mod letters;
mod metrics;
mod parts;
mod shape;
mod table;
mod text;

use std::ops::RangeInclusive;

pub(crate) use figure::Inference;
use metrics::Metrics;
pub(crate) use table::Table;

/// Where a worksheet leaves an answer out.
pub(crate) const BLANK: &str = "________";
/// The room for a type that is written by hand, in columns. On paper it is 6 cm.
pub(crate) const ROOM_FOR_A_TYPE: usize = 36;
/// The same inside a program or an environment, where types are many and short.
pub(crate) const ROOM_IN_PASSING: usize = 16;
/// Marks the step that fails.
pub(crate) const CROSS: &str = "✗";

/// `text`, with so many columns for each of its blanks.
pub(crate) fn widened(text: &str, columns: usize) -> String {
    text.replace(BLANK, &"_".repeat(columns))
}

/// What is to be shown, from top to bottom.
pub struct Page {
    /// Only a document has a title.
    pub(crate) title: &'static str,
    /// Whether there is to be room to write between the lines.
    pub(crate) worksheet: bool,
    pub(crate) blocks: Vec<Block>,
}

/// One part of a [`Page`].
pub(crate) enum Block {
    /// Some words, and then a name.
    Heading(String, String),
    /// Sentences, with code between backticks.
    Prose(String),
    /// The program that the page is about.
    Source(String),
    /// A program that is an answer, or the steps of one. Each line is a row.
    Listing(String),
    /// One formula a line.
    Formulas(Vec<String>),
    /// Formulas that each say what their first word stands for.
    Legend(Vec<String>),
    Table(Table),
    /// Inferences, each before its premises, and the indices of those that are nobody's premise.
    Derivations(Vec<Inference>, Vec<usize>),
}

/// What a page is set as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Text,
    /// A whole document, for `pdflatex`.
    Document,
    /// LaTeX for `\input`. It needs no package.
    Fragment,
}

impl Format {
    /// The widths that a page may have, in columns.
    pub fn widths(self) -> RangeInclusive<usize> {
        40..=if self == Format::Document { 100 } else { 200 }
    }

    /// How many columns fit a line of so many points. Text has no points.
    pub fn columns_in(self, points: f64) -> Option<usize> {
        (self != Format::Text).then(|| (points / latex::column(latex::size(self))) as usize)
    }
}

impl Page {
    /// An empty page. A `worksheet` has room to write between its lines.
    pub fn new(title: &'static str, worksheet: bool) -> Page {
        Page { title, worksheet, blocks: vec![] }
    }

    /// Adds a heading: some words, and then a name.
    pub fn heading(&mut self, words: &str, name: &str) {
        self.blocks.push(Block::Heading(words.into(), name.into()));
    }

    /// Adds sentences, with code between backticks.
    pub fn prose(&mut self, text: &str) {
        self.blocks.push(Block::Prose(text.into()));
    }

    /// Adds a program.
    pub fn listing(&mut self, text: &str) {
        self.blocks.push(Block::Listing(text.into()));
    }

    /// Adds so many lines to write on.
    pub fn lines(&mut self, count: usize) {
        self.blocks.push(Block::Formulas(vec![BLANK.into(); count]));
    }

    /// Adds a table of questions and their answers. A worksheet has blanks for the answers.
    pub fn answers(&mut self, headings: &'static [&'static str; 2], rows: Vec<[String; 2]>) {
        let row = |[question, answer]: [String; 2]| match self.worksheet && !answer.is_empty() {
            true => vec![question, "_".repeat(ROOM_FOR_A_TYPE)],
            false => vec![question, answer],
        };
        self.blocks.push(Block::Table(Table::new(headings, rows.into_iter().map(row).collect())));
    }

    /// Adds all that is on another page.
    pub fn append(&mut self, other: Page) {
        self.blocks.extend(other.blocks);
    }

    /// The whole page, at the format's own width.
    pub fn set(&self, format: Format) -> String {
        self.fitted(format, None, None).expect("no row is asked for")
    }

    /// The page within so many columns, or only some of its rows, which count from 1. If it has
    /// none of those, this says how many it has.
    pub fn fitted(
        &self,
        format: Format,
        columns: Option<usize>,
        rows: Option<RangeInclusive<usize>>,
    ) -> Result<String, usize> {
        let mut metrics = match format {
            Format::Text => text::TERMINAL,
            _ => latex::metrics(format, self.worksheet),
        };
        metrics.worksheet = self.worksheet;
        if columns.is_some() || rows.is_some() {
            let (least, most) = format.widths().into_inner();
            metrics.columns = columns.unwrap_or(metrics.columns).clamp(least, most);
            metrics = metrics.on_a_slide();
        }
        let parts = parts::parts(&self.blocks, metrics, rows)?;
        Ok(match format {
            Format::Text => text::write(&parts, metrics),
            Format::Fragment => latex::fragment(&parts, metrics, format),
            Format::Document => latex::document(self.title, &parts, metrics),
        })
    }
}
