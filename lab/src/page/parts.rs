//! Lays a page's blocks out, and keeps to some of its rows.
//!
//! A row is one of a table, a line of a listing, or a part of a derivation. What stands before a
//! row or after it goes with that row, and a legend keeps the names that the rows mention.

use std::ops::{Range, RangeInclusive};

use garter_ir::Set;

use super::figure::{Figure, figures};
use super::table::Fitted;
use super::{Block, Metrics};

/// What a format has to write.
pub(super) enum Part<'b> {
    Heading(&'b str, &'b str),
    Prose(&'b str),
    Program(Vec<&'b str>),
    Formulas(Vec<String>),
    Table(Fitted),
    Figure(Figure),
}

/// The parts for the `wanted` rows, or for all. If there is no such row, says how many there are.
pub(super) fn parts(
    blocks: &[Block],
    metrics: Metrics,
    wanted: Option<RangeInclusive<usize>>,
) -> Result<Vec<Part<'_>>, usize> {
    let (mut window, mut parts) = (Window { wanted, passed: 0 }, vec![]);
    for block in blocks {
        match block {
            Block::Heading(words, name) if window.has(window.passed + 1) => {
                parts.push(Part::Heading(words, name));
            }
            Block::Prose(text) if window.has(window.passed + 1) => parts.push(Part::Prose(text)),
            Block::Source(text) if window.wanted.is_none() => {
                parts.push(Part::Program(text.lines().collect()));
            }
            Block::Formulas(lines) if window.has(window.passed) => {
                parts.push(Part::Formulas(lines.clone()));
            }
            Block::Heading(..) | Block::Prose(_) | Block::Source(_) | Block::Formulas(_) => {}
            Block::Listing(text) => {
                let lines = Vec::from_iter(text.lines());
                parts.push(Part::Program(lines[window.take(lines.len())].to_vec()));
            }
            Block::Legend(lines) => parts.push(window.legend(lines, &parts)),
            Block::Table(table) => {
                let shown = window.take(table.rows.len());
                parts.extend((!shown.is_empty()).then(|| Part::Table(table.fit(shown, metrics))));
            }
            Block::Derivations(inferences, roots) => {
                let (mut figures, notes) = figures(inferences, roots, metrics);
                let shown = window.take(figures.len());
                parts.extend(figures.drain(shown).map(Part::Figure));
                parts.push(window.legend(&notes, &parts));
            }
        }
    }
    parts.retain(|part| !part.is_empty());
    match window.wanted {
        Some(wanted) if *wanted.start() > window.passed => Err(window.passed),
        _ => Ok(parts),
    }
}

struct Window {
    wanted: Option<RangeInclusive<usize>>,
    /// How many rows have gone by.
    passed: usize,
}

impl Window {
    fn has(&self, row: usize) -> bool {
        self.wanted.as_ref().is_none_or(|wanted| wanted.contains(&row))
    }

    /// Lets so many rows go by, and gives the indices of those that are wanted.
    fn take(&mut self, count: usize) -> Range<usize> {
        let before = self.passed;
        self.passed += count;
        let Some(wanted) = &self.wanted else { return 0..count };
        let end = wanted.end().saturating_sub(before).min(count);
        wanted.start().saturating_sub(before + 1).min(end)..end
    }

    /// The lines that the parts so far mention. A line may mention those before it.
    fn legend<'b>(&self, lines: &[String], parts: &[Part]) -> Part<'b> {
        if self.wanted.is_none() {
            return Part::Formulas(lines.to_vec());
        }
        let mut names = Set::from_iter(parts.iter().flat_map(Part::texts).flat_map(|it| words(it)));
        let mut kept = vec![];
        for line in lines.iter().rev() {
            if words(line).next().is_some_and(|name| names.contains(name)) {
                names.extend(words(line));
                kept.push(line.clone());
            }
        }
        kept.reverse();
        Part::Formulas(kept)
    }
}

impl Part<'_> {
    fn is_empty(&self) -> bool {
        match self {
            Part::Program(lines) => lines.is_empty(),
            Part::Formulas(lines) => lines.is_empty(),
            _ => false,
        }
    }

    /// All that may mention a name of a legend.
    fn texts(&self) -> Vec<&String> {
        match self {
            Part::Formulas(lines) => lines.iter().collect(),
            Part::Table(table) => table.rows.iter().flatten().flatten().collect(),
            Part::Figure(figure) => figure.strokes.iter().map(|stroke| &stroke.text).collect(),
            _ => vec![],
        }
    }
}

/// The words of `text`, among which are `Γ1` and `[1]`.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && !"[]".contains(letter))
        .filter(|word| !word.is_empty())
}
